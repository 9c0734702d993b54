// What is done with a cell's polynomials: their values on its edges, and Taylor arithmetic in space and time.
#include "kernels/mesh-polynomials.h"
#include "kernels/mesh-shapes.h"

namespace sharpwave::SHARPWAVE_TARGET {
namespace {

using Plan = MeshPolynomialsPlan;
using Series = Vec[kMostSeriesTerms];

constexpr int kGasFields = 4, kMostTraces = 3 * kMostEdgePoints;
constexpr double kKeptShare = 0.1;

SHARPWAVE_INLINE Vec internalEnergy(Vec density, Vec x, Vec y, Vec energy) {
  return energy - 0.5 * ((x * x + y * y) / density);
}

class CellSeries {
 public:
  CellSeries(const Plan& plan, const SeriesWork& work, ptrdiff_t cell)
      : plan_(plan), work_(work), cell_(cell), shapes_(plan, cell) {}

  // Returns the lanes that were limited.
  template <int Terms>
  unsigned trace() const {
    const int points = 3 * plan_.points;
    Vec basis[kMostTraces][kMostTerms], coefficients[kMostFields][kMostTerms], rises[kMostFields][kMostTraces + 1];
    shapes_.basis<Terms>(basis);
    for (int field = 0; field < plan_.fields; field++) {
      for (int term = 0; term <= Terms; term++) __builtin_prefetch(at(work_.series, field, term) + 4 * kWidestVector);
      prefetchNext(traceAt(field, points, 0), points);
      for (int term = 0; term < Terms; term++) coefficients[field][term] = load(at(work_.series, field, term + 1));
      for (int point = 0; point < points; point++) rises[field][point] = dot(coefficients[field], basis[point], Terms);
    }
    const Vec scale = plan_.law == Law::kEuler ? physicalScale(rises) : splat(1);
    const unsigned limited = lanesGreater(splat(1), scale);
    for (int field = 0; field < plan_.fields; field++) {
      for (int point = 0; point < points; point++)
        store(traceAt(field, points, point), mean(field) + scale * rises[field][point]);
      for (int term = 0; limited != 0 && term < Terms; term++)
        store(at(work_.series, field, term + 1), coefficients[field][term] *= scale);
      store(at(work_.series, field, 0), shapes_.centreValue(mean(field), coefficients[field]));
    }
    return limited;
  }

  // The primitive variables are density, velocity and internal energy.
  void convert(bool toPrimitive) const {
    const int count = work_.terms;
    const ptrdiff_t stride = (count == 1 ? 1 : plan_.seriesTerms) * plan_.planeLength;
    Series from[kGasFields], to[kGasFields];
    for (int field = 0; field < kGasFields; field++)
      for (int term = 0; term < count; term++)
        to[field][term] = from[field][term] = load(work_.input + field * stride + term * plan_.planeLength + cell_);
    for (int field = 1; field < 3; field++) {
      if (toPrimitive) divide(from[field], from[0], count, to[field]);
      for (int term = 0; !toPrimitive && term < count; term++) to[field][term] = product(from[0], from[field], term);
    }
    for (int term = 0; term < count; term++) {
      to[3][term] += (toPrimitive ? -0.5 : 0.5) * (product(from[1], to[1], term) + product(from[2], to[2], term));
      for (int field = 0; field < kGasFields; field++)
        store(work_.series + field * stride + term * plan_.planeLength + cell_, to[field][term]);
    }
  }

  // The terms of one power of time: those of the state by the equation (10.7a), and then those of its fluxes (10.7b).
  void expand() const {
    const int level = work_.level, fields = plan_.fields;
    const int first = plan_.termOf[0][0][level], end = first + 1 + termsUpTo(plan_.degree - level);
    Series state[kGasFields], fluxes[2 * kGasFields];
    for (int field = 0; field < fields; field++) {
      for (int term = first; level > 0 && term < end; term++) {
        const int a = plan_.powers[term][0], b = plan_.powers[term][1];
        const Vec divergence = (a + 1.0) * load(at(work_.fluxes, field, plan_.termOf[a + 1][b][level - 1])) +
                               (b + 1.0) * load(at(work_.fluxes, fields + field, plan_.termOf[a][b + 1][level - 1]));
        store(at(work_.series, field, term), (-work_.step / level) * shapes_.inverseSize() * divergence);
      }
      for (int term = 0; term < end; term++) state[field][term] = load(at(work_.series, field, term));
    }
    fluxesOf(state, end, fluxes);
    for (int n = 0; n < 2 * fields; n++)
      for (int term = first; term < end; term++) store(at(work_.fluxes, n, term), fluxes[n][term]);
  }

  // The mean state on each edge (10.6a), and by how much the mean flux (10.6b) exceeds the flux of that state.
  unsigned edgeMeans() const {
    const int fields = plan_.fields;
    unsigned limited = 0;
    for (int edge = 0; edge < 3; edge++) {
      Vec means[kMostTerms + 1] = {splat(1)}, monomials[kMostTerms], factors[kMostSeriesTerms];
      for (int point = 0; point < plan_.points; point++) {
        shapes_.monomialsAt(edge, point, monomials);
        for (int term = 0; term < plan_.terms; term++) means[term + 1] += (1.0 / plan_.points) * monomials[term];
      }
      for (int term = 0; term < plan_.seriesTerms; term++) {
        const int* powers = plan_.powers[term];
        factors[term] = means[plan_.termOf[powers[0]][powers[1]][0]] * (1.0 / (powers[2] + 1));
      }
      const auto meanOf = [&](double* series, int field) {
        Vec sum{};
        for (int term = 0; term < plan_.seriesTerms; term++) sum += factors[term] * load(at(series, field, term));
        return sum;
      };
      Series state[kGasFields], fluxes[2 * kGasFields];
      for (int field = 0; field < fields; field++) state[field][0] = meanOf(work_.series, field);
      fluxesOf(state, 1, fluxes);
      const Vec margin = plan_.law == Law::kEuler
                             ? min(state[0][0], internalEnergy(state[0][0], state[1][0], state[2][0], state[3][0]))
                             : splat(1);
      limited |= ~lanesGreater(margin, Vec{});
      const Vec x = shapes_.along(edge, 0), y = shapes_.along(edge, 1), length = sqrt(x * x + y * y);
      for (int field = 0; field < fields; field++) {
        const Vec excess = y * (meanOf(work_.fluxes, field) - fluxes[field][0]) -
                           x * (meanOf(work_.fluxes, fields + field) - fluxes[fields + field][0]);
        store(traceAt(field, 3, edge), margin > 0.0 ? state[field][0] : mean(field));
        store(traceAt(fields + field, 3, edge), margin > 0.0 ? excess / length : Vec{});
      }
    }
    return limited;
  }

 private:
  SHARPWAVE_INLINE double* at(double* series, int field, int term) const {
    return series + (field * plan_.seriesTerms + term) * plan_.planeLength + cell_;
  }

  SHARPWAVE_INLINE Vec mean(int field) const { return load(work_.input + field * plan_.planeLength + cell_); }

  SHARPWAVE_INLINE double* traceAt(int plane, int points, int point) const {
    const ptrdiff_t lane = cell_ % kWidestVector;
    return work_.traces + plane * plan_.tracePlaneLength + (cell_ - lane) * points + point * kWidestVector + lane;
  }

  // Zhang and Shu (2010). The mean is half that of the edges and half a remainder, so that must be physical too.
  Vec physicalScale(Vec (*rises)[kMostTraces + 1]) const {
    const int points = 3 * plan_.points, checked = points + plan_.positivity;
    for (int field = 0; field < kGasFields; field++) {
      Vec sum{};
      for (int point = 0; point < points; point++) sum += rises[field][point];
      rises[field][points] = sum * (-1.0 / points);
    }
    const auto shareFor = [&](Vec own, Vec least) {
      if (!plan_.positivity) return least > 0.0 ? splat(1) : Vec{};
      return least < kKeptShare * own ? (1 - kKeptShare) * own / (own - least) : splat(1);
    };
    Vec least = mean(0);
    for (int point = 0; point < checked; point++) least = min(mean(0) + rises[0][point], least);
    const Vec scale = shareFor(mean(0), least), own = least = internalEnergy(mean(0), mean(1), mean(2), mean(3));
    for (int point = 0; point < checked; point++) {
      const auto value = [&](int field) { return mean(field) + scale * rises[field][point]; };
      least = min(internalEnergy(value(0), value(1), value(2), value(3)), least);
    }
    return scale * shareFor(own, least);
  }

  Vec product(const Vec* a, const Vec* b, int term, int skipped = 0) const {
    Vec sum{};
    for (int n = skipped; n < plan_.factorCounts[term]; n++)
      sum += a[plan_.factors[term][n][0]] * b[plan_.factors[term][n][1]];
    return sum;
  }

  void divide(const Vec* above, const Vec* below, int count, Vec* quotient) const {
    for (int term = 0; term < count; term++)
      quotient[term] = (above[term] - product(below, quotient, term, 1)) / below[0];
  }

  // Those along x, and then those along y.
  __attribute__((noinline)) void fluxesOf(const Series* state, int count, Series* fluxes) const {
    if (plan_.law != Law::kEuler) {
      for (int term = 0; term < count; term++)
        for (int axis = 0; axis < 2; axis++)
          fluxes[axis][term] = plan_.law == Law::kBurgers ? 0.5 * product(state[0], state[0], term)
                                                          : plan_.velocity[axis] * state[0][term];
      return;
    }
    Series velocity[2] = {}, enthalpy = {};
    for (int axis = 0; axis < 2; axis++) divide(state[1 + axis], state[0], count, velocity[axis]);
    for (int term = 0; term < count; term++) {
      const Vec xx = product(state[1], velocity[0], term), yy = product(state[2], velocity[1], term);
      const Vec pressure = (plan_.gamma - 1) * (state[3][term] - 0.5 * (xx + yy));
      enthalpy[term] = state[3][term] + pressure;
      for (int axis = 0; axis < 2; axis++) {
        fluxes[4 * axis][term] = state[1 + axis][term];
        fluxes[4 * axis + 1 + axis][term] = (axis == 0 ? xx : yy) + pressure;
        fluxes[4 * axis + 3][term] = product(enthalpy, velocity[axis], term);
      }
      fluxes[2][term] = fluxes[5][term] = product(state[1], velocity[1], term);
    }
  }

  const Plan& plan_;
  const SeriesWork& work_;
  const ptrdiff_t cell_;
  const Shapes shapes_;
};

}  // namespace

int workOnSeries(const Plan& plan, const SeriesWork& work, ptrdiff_t first, int count) {
  using Kind = SeriesWork::Kind;
  int limited = 0;
  for (int i = 0; i < count; i += kLanes) {
    const CellSeries cells(plan, work, first + i);
    unsigned lanes = 0;
    if (work.kind == Kind::kTrace) {
      lanes = plan.degree == 1 ? cells.trace<2>() : plan.degree == 2 ? cells.trace<5>() : cells.trace<9>();
    } else if (work.kind == Kind::kEdgeMeans) {
      lanes = cells.edgeMeans();
    } else if (work.kind == Kind::kExpand) {
      cells.expand();
    } else {
      cells.convert(work.kind == Kind::kToPrimitive);
    }
    for (int lane = 0; lane < kLanes && i + lane < count; lane++) limited += (lanes >> lane) & 1;
  }
  return limited;
}

}  // namespace sharpwave::SHARPWAVE_TARGET
