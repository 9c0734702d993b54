// One-sided derivatives. A slope between two points is the mean of the derivative, so they are reconstructions.
#include "kernels/one-sided.h"

#include "kernels/eno.h"
#include "kernels/weno.h"

namespace sharpwave::SHARPWAVE_TARGET {
namespace {

// Osher and Shu (1991), equation 2.16. The usual order is fixed at compile time; 0 stands for any.
template <int Order>
void enoRow(const DerivativeRule& options, const DerivativeRow row, bool needsBoth) {
  const EnoRule rule{Order > 0 ? Order : options.order, options.bias};
  const int reach = rule.order;
  for (int i = 0; i < row.count; i += kLanes) {
    Vec slopes[2 * kLongestReach];
    for (int n = 0; n < 2 * reach; n++) {
      const double* behind = row.values + i + (n - reach) * row.stride;
      slopes[n] = (load(behind + row.stride) - load(behind)) * row.inverseSpacing;
    }
    const auto derive = [&](const Vec* farthest, int side) __attribute__((always_inline)) {
      Vec differences[2 * kLongestReach];
      for (int n = 0; n < 2 * (reach - 1); n++) differences[n] = farthest[side * (n + 1)] - farthest[side * n];
      return farthest[side * (reach - 1)] + enoChoice(differences, rule).offset;
    };
    const Vec wind = needsBoth ? Vec{} : load(row.winds + i);
    store(row.backward + i, lanesGreater(wind, splat(-1)) != 0 ? derive(slopes, 1) : Vec{});
    store(row.forward + i, lanesGreater(splat(1), wind) != 0 ? derive(slopes + 2 * reach - 1, -1) : Vec{});
  }
}

// Jiang and Peng (2000). One set of weights gives the forward derivative here and the backward one at the next point.
template <WenoWeights Weights>
void wenoPairs(const double* values, ptrdiff_t stride, double inverseSpacing, int count, double epsilon,
               double* forward, double* nextBackward) {
  for (int i = 0; i < count; i += kLanes) {
    Vec s[5];
    for (int n = 0; n < 5; n++) {
      s[n] = (load(values + i + (n - 1) * stride) - load(values + i + (n - 2) * stride)) * inverseSpacing;
    }
    const Vec a = s[1] - s[0], b = s[2] - s[1], c = s[3] - s[2], d = s[4] - s[3];
    const WenoShape shape(a, b, c, d);
    const WenoStencils stencils = wenoStencils<Weights>(shape, {shape.size(), splat(epsilon)});
    store(nextBackward + i, 0.5 * (s[2] + s[3]) + ((b - d) - stencils.correction()) * (1.0 / 12));
    store(forward + i, 0.5 * (s[2] + s[1]) + ((a - c) - stencils.mirrored().correction()) * (1.0 / 12));
  }
}

void wenoRow(const DerivativeRule& rule, const GradientRange& range, const DerivativeRow& row) {
  double spread = 0;
  for (int axis = 0; axis < 3; axis++) {
    const double extent = range.highest[axis] - range.lowest[axis];
    if (extent > spread) spread = extent;
  }
  const auto pairs = [&](const double* values, int count, double* forward, double* nextBackward) {
    (rule.weights == WenoWeights::kZ ? wenoPairs<WenoWeights::kZ>
                                     : wenoPairs<WenoWeights::kJiangShu>)(values, row.stride, row.inverseSpacing, count,
                                                                          4 * rule.epsilon * (spread * spread) + 1e-300,
                                                                          forward, nextBackward);
  };
  if (row.stride == 1) return pairs(row.values - 1, row.count + 1, row.forward - 1, row.backward);
  if (!row.follows) pairs(row.values - row.stride, row.count, row.forward, row.carried);
  for (int i = 0; i < row.count; i += kLanes) store(row.backward + i, load(row.carried + i));
  pairs(row.values, row.count, row.forward, row.carried);
}

// The stretch, the fade to first order at kinks, the projection of Osher and Shu (1991), equation 2.22, and then the
// winds.
void constrain(double kinkScale, double leeway, const DerivativeRow row) {
  for (int i = 0; i < row.count; i += kLanes) {
    const Vec here = load(row.values + i), wind = row.winds == nullptr ? Vec{} : load(row.winds + i);
    const Vec metric = row.metrics == nullptr ? splat(1) : load(row.metrics + i);
    const Vec behind = (here - load(row.values + i - row.stride)) * row.inverseSpacing * metric;
    const Vec ahead = (load(row.values + i + row.stride) - here) * row.inverseSpacing * metric;
    Vec backward = load(row.backward + i) * metric, forward = load(row.forward + i) * metric;
    if (kinkScale > 0) {
      const Vec gap = (forward - backward) * kinkScale, fade = min(gap * gap, splat(1));
      backward += fade * (behind - backward), forward += fade * (ahead - forward);
    }
    backward = min(behind + leeway, max(behind - leeway, backward));
    forward = min(ahead + leeway, max(ahead - leeway, forward));
    store(row.backward + i, wind < 0.0 ? forward : backward);
    store(row.forward + i, wind > 0.0 ? backward : forward);
  }
}

}  // namespace

void oneSidedDerivatives(const DerivativeRule& rule, const HamiltonianStage& stage, const DerivativeRow& row) {
  if (rule.method == DerivativeMethod::kWeno) {
    wenoRow(rule, stage.range, row);
  } else {
    (rule.order == 3 ? enoRow<3> : enoRow<0>)(rule, row, row.winds == nullptr || stage.kinkScale > 0);
  }
  if (row.metrics != nullptr || row.winds != nullptr || rule.curvature < kInfinity || stage.kinkScale > 0) {
    constrain(stage.kinkScale, rule.curvature / row.inverseSpacing, row);
  }
}

}  // namespace sharpwave::SHARPWAVE_TARGET
