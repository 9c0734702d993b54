// Fits a polynomial on each of a cell's fixed stencils, and chooses among them.
#include <new>

#include "kernels/mesh-hierarchy.h"
#include "kernels/mesh-polynomials.h"

namespace sharpwave::SHARPWAVE_TARGET {
namespace {

using Plan = MeshPolynomialsPlan;
using Selection = Plan::Selection;

// The share of the variation that the central fit must miss for the switch to reach 1.
constexpr double kRoughShare = 0.1;
// The bounds hold in full from a switch of 0.1. With less, shocks overshoot; with more, smooth peaks are clipped.
constexpr double kBoundingGain = 100;
constexpr double kRoundOff = 1e-13, kTiny = 1e-300;
// These make the sum of the squared coefficients that of all derivatives, which no rotation changes.
constexpr double kSquareWeights[kMostTerms] = {1, 1, 4, 2, 4, 36, 12, 12, 36};

struct Rises {
  Vec squares, least, greatest;
};

template <int Terms>
class CellFit {
 public:
  CellFit(const Plan& plan, const MeshFit& fit) : plan_(plan), fit_(fit), fields_(plan.fields) {}

  void run(ptrdiff_t cell) {
    cell_ = cell;
    const Shapes shapes(plan_, cell);
    gauges_ = blockOf(plan_.gauges, kGaugeRows, cell);
    prefetchNext(gauges_, kGaugeRows);
    prefetchNext(blockOf(plan_.neighbours, plan_.rows, cell), plan_.rows);
    roughest_ = measureRoughness(fit_.guide, plan_.planeLength);
    isAdaptive_ = plan_.selection >= Selection::kWeighted && lanesGreater(roughest_, splat(plan_.threshold)) != 0;
    if (isAdaptive_) frame_.moveTo(plan_, cell, own_, result_);
    if (plan_.firstCandidate > 0) apply(1, plan_.weights, fit_.guide, plan_.planeLength, result_);
    if (isAdaptive_ && plan_.selection == Selection::kHierarchical) {
      Hierarchy& hierarchy = *new (room_) Hierarchy(plan_, fit_.guide, own_, frame_, cell);
      const int count = plan_.isShared ? fields_ : 1;
      for (int field = 0; field < fields_; field += count) hierarchy.grow(field, count, candidates_[0]);
      adopt(candidates_[0]);
    } else if (isAdaptive_) {
      fitCandidates(plan_.weights, fit_.guide, plan_.planeLength);
      choose();
      blend(-1);
    }
    findDamping(shapes);

    if (fit_.values != nullptr) {
      if (fit_.isInterpolation) spareSmoothFluxes();
      const double* weights = fit_.isInterpolation ? plan_.pointWeights : plan_.weights;
      apply(plan_.firstCandidate, weights, fit_.values, fit_.valueStride, result_);
      if (isAdaptive_) {
        fitCandidates(weights, fit_.values, fit_.valueStride);
        blend(fit_.leader);
      }
    }
    for (int field = 0; field < fields_; field++) {
      double* series = fit_.series + field * plan_.seriesTerms * plan_.planeLength + cell;
      Vec* result = result_[field];
      for (int term = 0; term <= fit_.writtenTerms; term++)
        __builtin_prefetch(series + term * plan_.planeLength + 2 * kWidestVector, 1);
      for (int term = 0; term < Terms; term++) result[term] *= damping_[fit_.leader < 0 ? field : fit_.leader];
      for (int term = 0; term < fit_.writtenTerms; term++) store(series + (term + 1) * plan_.planeLength, result[term]);
      if (fit_.isInterpolation) continue;
      const Vec own = fit_.values == nullptr ? own_[field] : load(fit_.values + field * fit_.valueStride + cell);
      store(series, shapes.centreValue(own, result));
    }
  }

 private:
  static constexpr int kGaugeRows = kMostStencils + Terms * (Terms + 1) / 2;

  __attribute__((noinline)) void apply(int stencil, const double* table, const double* values, ptrdiff_t stride,
                                       Polynomials& result, Rises* rises = nullptr) const {
    int first = 0;
    for (int earlier = 0; earlier < stencil; earlier++) first += plan_.widths[earlier];
    const int32_t* neighbours = blockOf(plan_.neighbours, plan_.rows, cell_) + first * kWidestVector;
    const double* weights = blockOf(table, plan_.rows * Terms, cell_) + first * Terms * kWidestVector;
    for (int field = 0; field < fields_; field++, values += stride) {
      const Vec own = load(values + cell_);
      Vec sums[Terms] = {};
      Rises seen{};
      for (int row = 0, width = plan_.widths[stencil]; row < width; row++) {
        const Vec rise = gather(values, neighbours + row * kWidestVector) - own;
        SHARPWAVE_UNROLL
        for (int term = 0; term < Terms; term++) sums[term] += rowOf(weights, row * Terms + term) * rise;
        // The weights come from memory, and the next cells' can arrive while these are worked on.
        for (int term = field; term < Terms; term += fields_)
          __builtin_prefetch(weights + ((plan_.rows + row) * Terms + term) * kWidestVector, 0, 2);
        seen = {seen.squares + rise * rise, min(rise, seen.least), max(rise, seen.greatest)};
      }
      SHARPWAVE_UNROLL
      for (int term = 0; term < Terms; term++) result[field][term] = sums[term];
      if (rises != nullptr) rises[field] = seen;
    }
  }

  // Makes the least-squares fit, and the switch of (6.3) from what that leaves unexplained. Returns the largest.
  Vec measureRoughness(const double* values, ptrdiff_t stride) {
    for (int field = 0; field < fields_; field++) own_[field] = load(values + field * stride + cell_);
    apply(0, plan_.weights, values, stride, result_, rises_);
    Vec roughest{};
    for (int field = 0; field < fields_; field++) {
      const Vec noise = kRoundOff * own_[field];
      Vec missed = rises_[field].squares - noise * noise;
      for (int row = 0, at = kMostStencils; row < Terms; row++) {
        Vec explained{};
        for (int term = row; term < Terms; term++) explained += rowOf(gauges_, at++) * result_[field][term];
        missed -= explained * explained;
      }
      roughness_[field] = missed > 0.0 ? min(missed / (kRoughShare * rises_[field].squares), splat(1)) : Vec{};
      roughest = max(roughness_[field], roughest);
    }
    return roughest;
  }

  int candidateCount() const { return plan_.stencils - plan_.firstCandidate; }

  __attribute__((noinline)) void transform(const Vec* matrix, const Polynomials& from, Polynomials& to) const {
    for (int field = 0; field < fields_; field++) {
      Vec sums[Terms] = {};
      for (int other = 0; other < fields_; other++) {
        SHARPWAVE_UNROLL
        for (int term = 0; term < Terms; term++) sums[term] += matrix[field * fields_ + other] * from[other][term];
      }
      SHARPWAVE_UNROLL
      for (int term = 0; term < Terms; term++) to[field][term] = sums[term];
    }
  }

  // The central one is taken from the result.
  void fitCandidates(const double* weights, const double* values, ptrdiff_t stride) {
    const bool isPlain = plan_.frame == Plan::Frame::kNone;
    for (int n = 0; n < candidateCount(); n++) {
      if (n > 0) apply(plan_.firstCandidate + n, weights, values, stride, isPlain ? candidates_[n] : spare_);
      if (!isPlain) transform(frame_.left, n > 0 ? spare_ : result_, candidates_[n]);
    }
    for (int field = 0; isPlain && field < fields_; field++)
      for (int term = 0; term < Terms; term++) candidates_[0][field][term] = result_[field][term];
  }

  // Each candidate's share in each term of each variable.
  void choose() {
    const bool isWeighted = plan_.selection == Selection::kWeighted, isEach = plan_.selection == Selection::kTermByTerm;
    const int group = plan_.isShared ? fields_ : 1, span = isEach ? 1 : Terms, count = candidateCount();
    for (int first = 0; first < fields_; first += group) {
      for (int start = 0; start < Terms; start += span) {
        const int lowest = plan_.selection == Selection::kSector ? termsUpTo(plan_.degree - 1) : start;
        Vec sizes[kMostStencils], least = splat(kInfinity), total{};
        for (int n = 0; n < count; n++) {
          Vec size{};
          for (int field = first; field < first + group; field++) {
            for (int term = lowest; term < start + span; term++) {
              const Vec value = candidates_[n][field][term];
              size += isWeighted ? kSquareWeights[term] * (value * value) : kFactorials[term] * abs(value);
            }
          }
          if (n == 0) size /= isWeighted ? plan_.bias * plan_.bias : plan_.bias;
          sizes[n] = rowOf(gauges_, plan_.firstCandidate + n) > 0.0 ? size + kTiny : splat(kInfinity);
          least = min(sizes[n], least);
        }
        for (int n = 0; n < count; n++) {
          const Vec ratio = least / sizes[n], square = ratio * ratio;
          sizes[n] = isWeighted ? square * square : (sizes[n] == least ? 1.0 - total : Vec{});
          total += sizes[n];
        }
        const Vec inverse = 1.0 / total;
        for (int n = 0; n < count; n++)
          for (int field = first; field < first + group; field++)
            for (int term = start; term < start + span; term++) shares_[n][field][term] = sizes[n] * inverse;
      }
    }
  }

  void blend(int leader) {
    for (int field = 0; field < fields_; field++) {
      for (int term = 0; term < Terms; term++) {
        Vec sum{};
        for (int n = 0; n < candidateCount(); n++)
          sum += shares_[n][leader < 0 ? field : leader][term] * candidates_[n][field][term];
        candidates_[0][field][term] = sum;
      }
    }
    adopt(candidates_[0]);
  }

  // Smooth cells keep their central polynomials, whatever their neighbours in the vector do.
  void adopt(const Polynomials& chosen) {
    const bool isPlain = plan_.frame == Plan::Frame::kNone;
    if (!isPlain) transform(frame_.right, chosen, spare_);
    for (int field = 0; field < fields_; field++)
      for (int term = 0; term < Terms; term++)
        result_[field][term] =
            roughest_ > plan_.threshold ? (isPlain ? chosen : spare_)[field][term] : result_[field][term];
  }

  // As the switch rises, a hybrid goes to the constant (6.2). A weighted polynomial, which may have had no smooth
  // stencil, goes only as far as it must to stay within the averages around it.
  void findDamping(const Shapes& shapes) {
    for (int field = 0; field < fields_; field++)
      damping_[field] = plan_.selection == Selection::kHybrid ? 1.0 - strength(field) : splat(1);
    if (plan_.selection != Selection::kWeighted || !isAdaptive_) return;
    Vec basis[3 * kMostEdgePoints][kMostTerms];
    shapes.basis<Terms>(basis);
    for (int field = 0; field < fields_; field++) {
      Vec lowest{}, highest{};
      for (int point = 0; point < 3 * plan_.points; point++) {
        const Vec rise = dot(result_[field], basis[point], Terms);
        lowest = min(rise, lowest);
        highest = max(rise, highest);
      }
      const Rises& rises = rises_[field];
      const Vec within = min(lowest < rises.least ? rises.least / lowest : splat(1),
                             highest > rises.greatest ? rises.greatest / highest : splat(1));
      damping_[field] = roughest_ > plan_.threshold ? 1.0 - strength(field) * (1.0 - within) : splat(1);
    }
  }

  Vec strength(int field) const {
    const Vec roughness = roughness_[field];
    return plan_.selection == Selection::kHybrid ? roughness : min(kBoundingGain * (roughness * roughness), splat(1));
  }

  // A field that is all but constant may be rough while its flux is large and smooth, and must not be flattened.
  void spareSmoothFluxes() {
    measureRoughness(fit_.values, fit_.valueStride);
    for (int field = 0; field < fields_; field++) damping_[field] = max(damping_[field], 1.0 - strength(field));
  }

  const Plan& plan_;
  const MeshFit& fit_;
  const int fields_;
  ptrdiff_t cell_;
  const double* gauges_;
  bool isAdaptive_;
  Vec own_[kMostFields], roughness_[kMostFields], damping_[kMostFields], roughest_;
  Rises rises_[kMostFields];
  Polynomials result_, spare_, candidates_[kMostStencils - 1], shares_[kMostStencils - 1];
  Frame frame_;
  alignas(Hierarchy) char room_[sizeof(Hierarchy)];
};

template <int Terms>
void fitCells(const Plan& plan, const MeshFit& fit, ptrdiff_t first, int count, double* scratch) {
  static_assert(sizeof(CellFit<Terms>) <= kMeshFitScratch * sizeof(double));
  CellFit<Terms>& cells = *new (scratch) CellFit<Terms>(plan, fit);
  for (ptrdiff_t cell = first; cell < first + count; cell += kLanes) cells.run(cell);
}

}  // namespace

void fitPolynomials(const Plan& plan, const MeshFit& fit, ptrdiff_t first, int count, double* scratch) {
  (plan.degree == 1 ? fitCells<2> : plan.degree == 2 ? fitCells<5> : fitCells<9>)(plan, fit, first, count, scratch);
}

}  // namespace sharpwave::SHARPWAVE_TARGET
