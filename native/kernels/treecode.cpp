// Sums of exp(-κr)/r by Cartesian Taylor series (Cheng, Christlieb, Guo and Ong, 4.4 to 4.6).
#include "kernels/treecode.h"

#include "kernels/exponential.h"

namespace sharpwave::SHARPWAVE_TARGET {
namespace {

constexpr int kDerivatives[kMostTreeOutputs][3] = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {2, 0, 0},
                                                   {0, 2, 0}, {0, 0, 2}, {1, 1, 0}, {1, 0, 1}, {0, 1, 1}};
constexpr int kVectors = kTargetsInBatch / kLanes;

// Moments by their three powers, with that of x fastest and room for whole vectors.
struct Cube {
  double* values;
  int side, row;

  double& operator()(int x, int y, int z) const { return values[(z * side + y) * row + x]; }
  size_t size() const { return static_cast<size_t>(side) * side * row; }
  void clear() const { std::memset(values, 0, size() * sizeof(double)); }
};

void addMoments(const TreeSum& sum, const Cluster& cluster, const Cube& moments) {
  const int order = sum.order;
  const double scale = 1 / cluster.radius;
  const auto* source = sum.sources + static_cast<size_t>(cluster.first);
  double powers[kMostTreeOrder + 1 + kWidestVector] = {1};
  for (const auto* end = source + static_cast<size_t>(cluster.count); source != end; source++) {
    double offset[3];
    for (int axis = 0; axis < 3; axis++) offset[axis] = ((*source)[axis] - cluster.centre[axis]) * scale;
    for (int x = 1; x <= order; x++) powers[x] = powers[x - 1] * offset[0];
    for (int x = 0; x <= order; x += kLanes) {
      const Vec along = load(powers + x);
      double plane = (*source)[3];
      for (int z = 0; x + z <= order; z++, plane *= offset[2]) {
        double line = plane, *to = &moments(x, 0, z);
        for (int y = 0; x + y + z <= order; y++, line *= offset[1], to += moments.row)
          store(to, load(to) + line * along);
      }
    }
  }
}

// The kernel obeys ΔG = κ²G, so a term with two derivatives in z can be handed to three others.
void fold(const Cube& moments, int degree, double screening) {
  for (int z = degree; z >= 2; z--) {
    for (int y = 0; y + z <= degree; y++) {
      for (int x = 0; x + y + z <= degree; x++) {
        const double share = moments(x, y, z) / (z * (z - 1));
        moments(x, y, z - 2) += screening * screening * share;
        moments(x + 2, y, z - 2) -= (x + 2) * (x + 1) * share;
        moments(x, y + 2, z - 2) -= (y + 2) * (y + 1) * share;
      }
    }
  }
}

struct Coefficients {
  Vec a, b;
};

// The Taylor coefficients with no or one derivative in z, by degree and then by the power of x.
class Series {
 public:
  Series(int degree, double* scratch) : degree_(degree), row_(degree + 3), plane_(row_ * row_) {
    Coefficients* table = reinterpret_cast<Coefficients*>(scratch);
    for (int k = 0; k < 2 * plane_; k++) table[k] = Coefficients{Vec{}, Vec{}};
    origin_ = table + row_ + 2;
    for (int n = 1; n <= degree; n++) inverses_[n] = 1.0 / n;
  }

  // Hands each coefficient over as it is found, so that the chain of the caller's sum hides behind the recurrence.
  template <bool IsScreened, class Use>
  SHARPWAVE_INLINE void forEach(const Vec* offset, double screening, Use use) const {
    const Vec squared = offset[0] * offset[0] + offset[1] * offset[1] + offset[2] * offset[2];
    const Vec inverse = 1.0 / sqrt(squared), inverseSquared = inverse * inverse;
    const Vec dx = offset[0], dy = offset[1], dz = offset[2];
    const Vec decay = IsScreened ? exponential(-screening * (squared * inverse)) : splat(1);
    const int row = row_, plane = plane_;
    use(origin_->a = decay * inverse);
    origin_->b = decay;
    for (int n = 1; n <= degree_; n++) {
      const double share = inverses_[n], first = 2 - share, second = 1 - share, rate = screening * share;
      SHARPWAVE_UNROLL
      for (int z = 0; z < 2; z++) {
        Coefficients* term = origin_ + z * plane + n * row;
        for (int x = 0; x + z <= n; x++, term++) {
          const Coefficients *near = term - row, *far = near - row;
          Vec onceA = dx * near[-1].a + dy * near[0].a;
          if (z == 1) onceA += dz * near[-plane].a;
          const Vec twiceA = far[-2].a + far[0].a;
          Vec scaled = first * onceA - second * twiceA;
          if (IsScreened) {
            Vec onceB = dx * near[-1].b + dy * near[0].b;
            if (z == 1) onceB += dz * near[-plane].b;
            scaled += rate * (onceB - (far[-2].b + far[0].b));
            term->b = rate * (onceA - twiceA);
          }
          use(term->a = scaled * inverseSquared);
        }
      }
    }
  }

 private:
  const int degree_, row_, plane_;
  Coefficients* origin_;
  double inverses_[kMostTreeOrder + 3];
};

template <int Derivatives, bool IsScreened>
class Batch {
 public:
  Batch(const TreeSum& sum, size_t batch, double* scratch)
      : sum_(sum), first_(batch * kTargetsInBatch), series_(sum.order + Derivatives, scratch) {
    for (int k = 0; k < kTargetsInBatch; k++) {
      const size_t target = first_ + k < sum.targetCount ? first_ + k : sum.targetCount - 1;
      for (int axis = 0; axis < 3; axis++) points_[k / kLanes][axis][k % kLanes] = sum.targets[3 * target + axis];
    }
  }

  void run() {
    // A series costs about as much as one source for every four terms.
    const double fewest = __builtin_floor(static_cast<double>(treeTerms(sum_.order + Derivatives)) / 4);
    for (size_t index = 0; index < sum_.clusterCount;) {
      const Cluster& cluster = sum_.clusters[index];
      const size_t next = static_cast<size_t>(cluster.next);
      if (cluster.radius > 0 && cluster.count > fewest && isFar(cluster)) {
        addSeries(cluster, index);
      } else if (next == index + 1) {
        addSources(cluster);
      } else {
        index++;
        continue;
      }
      index = next;
    }
    for (int k = 0; k < kTargetsInBatch && first_ + k < sum_.targetCount; k++) {
      for (int n = 0; n < kOutputs; n++)
        sum_.output[n * sum_.targetCount + first_ + k] = sums_[k / kLanes][n][k % kLanes];
    }
  }

 private:
  static constexpr int kOutputs = treeOutputs(Derivatives);

  bool isFar(const Cluster& cluster) const {
    const Vec reach = splat(cluster.radius * cluster.radius);
    for (const auto& point : points_) {
      const Vec dx = point[0] - cluster.centre[0], dy = point[1] - cluster.centre[1], dz = point[2] - cluster.centre[2];
      if (lanesGreater(sum_.theta * sum_.theta * (dx * dx + dy * dy + dz * dz), reach) != kAllLanes) return false;
    }
    return true;
  }

  __attribute__((noinline)) void addSeries(const Cluster& cluster, size_t index) {
    const size_t terms = treeTerms(sum_.order + Derivatives);
    const double scale = 1 / cluster.radius, *moments = sum_.moments + index * kOutputs * terms;
    for (int v = 0; v < kVectors; v++) {
      Vec offset[3], totals[kOutputs] = {};
      for (int axis = 0; axis < 3; axis++) offset[axis] = (points_[v][axis] - cluster.centre[axis]) * scale;
      const double* moment = moments;
      series_.forEach<IsScreened>(offset, sum_.screening * cluster.radius, [&](Vec coefficient) {
        SHARPWAVE_UNROLL
        for (int n = 0; n < kOutputs; n++) totals[n] += coefficient * *moment++;
      });
      for (int n = 0; n < kOutputs; n++) sums_[v][n] += totals[n];
    }
  }

  __attribute__((noinline)) void addSources(const Cluster& cluster) {
    const auto* begin = sum_.sources + static_cast<size_t>(cluster.first);
    const auto* end = begin + static_cast<size_t>(cluster.count);
    const double screening = sum_.screening;
    // Two vectors at once, because the chain of one exponential leaves most of the processor idle.
    for (int v = 0; v < kVectors; v += 2) {
      Vec totals[2][kOutputs] = {};
      for (const auto* source = begin; source != end; source++) {
        SHARPWAVE_UNROLL
        for (int k = 0; k < 2; k++) addSource(points_[v + k], *source, screening, totals[k]);
      }
      for (int k = 0; k < 2; k++) {
        for (int n = 0; n < kOutputs; n++) sums_[v + k][n] += totals[k][n];
      }
    }
  }

  static SHARPWAVE_INLINE void addSource(const Vec* point, const double* source, double screening, Vec* totals) {
    const Vec d[3] = {point[0] - source[0], point[1] - source[1], point[2] - source[2]};
    const Vec squared = d[0] * d[0] + d[1] * d[1] + d[2] * d[2], distance = sqrt(squared);
    const Vec inverse = squared > 0.0 ? 1.0 / distance : Vec{}, depth = screening * distance;
    const Vec value = IsScreened ? source[3] * inverse * exponential(-depth) : source[3] * inverse;
    totals[0] += value;
    if constexpr (Derivatives > 0) {
      const Vec perSquare = value * (inverse * inverse), slope = (1.0 + depth) * perSquare;
      for (int axis = 0; axis < 3; axis++) totals[1 + axis] -= slope * d[axis];
      if constexpr (Derivatives > 1) {
        const Vec bend = (3.0 + depth * (3.0 + depth)) * perSquare * (inverse * inverse);
        for (int axis = 0; axis < 3; axis++) totals[4 + axis] += bend * d[axis] * d[axis] - slope;
        totals[7] += bend * d[0] * d[1], totals[8] += bend * d[0] * d[2], totals[9] += bend * d[1] * d[2];
      }
    }
  }

  const TreeSum& sum_;
  const size_t first_;
  const Series series_;
  Vec points_[kVectors][3] = {}, sums_[kVectors][kOutputs] = {};
};

template <int Derivatives>
void runBatch(const TreeSum& sum, size_t batch, double* scratch) {
  sum.screening > 0 ? Batch<Derivatives, true>(sum, batch, scratch).run()
                    : Batch<Derivatives, false>(sum, batch, scratch).run();
}

}  // namespace

void expandCluster(const TreeSum& sum, size_t index, double* scratch) {
  const Cluster& cluster = sum.clusters[index];
  if (!(cluster.radius > 0)) return;
  const int degree = sum.order + sum.derivatives, outputs = treeOutputs(sum.derivatives);
  const int row = (degree + kWidestVector) / kWidestVector * kWidestVector;
  const Cube moments{scratch, degree + 1, row}, derived{scratch + moments.size(), degree + 1, row};
  moments.clear();
  addMoments(sum, cluster, moments);
  for (int output = 0; output < outputs; output++) {
    const int* by = kDerivatives[output];
    derived.clear();
    for (int z = 0; z <= sum.order; z++) {
      for (int y = 0; y + z <= sum.order; y++) {
        for (int x = 0; x + y + z <= sum.order; x++) {
          const int powers[3] = {x, y, z};
          double moment = moments(x, y, z) / cluster.radius;
          for (int axis = 0; axis < 3; axis++) {
            for (int k = 1; k <= by[axis]; k++) moment *= -(powers[axis] + k) / cluster.radius;
          }
          derived(x + by[0], y + by[1], z + by[2]) = moment;
        }
      }
    }
    fold(derived, degree, sum.screening * cluster.radius);
    double* to = sum.moments + index * outputs * treeTerms(degree) + output;
    for (int n = 0; n <= degree; n++) {
      for (int z = 0; z < 2; z++) {
        for (int x = 0; x + z <= n; x++, to += outputs) *to = derived(x, n - x - z, z);
      }
    }
  }
}

void sumOnBatch(const TreeSum& sum, size_t batch, double* scratch) {
  (sum.derivatives == 0 ? runBatch<0> : sum.derivatives == 1 ? runBatch<1> : runBatch<2>)(sum, batch, scratch);
}

}  // namespace sharpwave::SHARPWAVE_TARGET
