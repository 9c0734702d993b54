// One-sided derivatives. A slope between two points is the mean of the derivative, so they are reconstructions.
#include "kernels/one-sided.h"

#include "kernels/eno.h"
#include "kernels/weno.h"

namespace sharpwave::SHARPWAVE_TARGET {
namespace {

// `derive` gets the 2 * reach slopes around a point, and 1 for the backward side or -1 for the forward one.
template <class Derive>
SHARPWAVE_INLINE void deriveRow(const DerivativeRow row, int reach, double curvature, Derive derive) {
  const double leeway = curvature / row.inverseSpacing;
  for (int i = 0; i < row.count; i += kLanes) {
    Vec slopes[2 * kLongestReach];
    Vec behind = load(row.values + i - reach * row.stride);
    for (int n = 0; n < 2 * reach; n++) {
      const Vec ahead = load(row.values + i + (n + 1 - reach) * row.stride);
      slopes[n] = (ahead - behind) * row.inverseSpacing;
      behind = ahead;
    }
    const Vec wind = row.winds == nullptr ? Vec{} : load(row.winds + i);
    Vec backward = lanesGreater(wind, splat(-1)) != 0 ? derive(slopes, 1) : Vec{};
    Vec forward = lanesGreater(splat(1), wind) != 0 ? derive(slopes, -1) : Vec{};
    if (leeway < kInfinity) {
      backward = min(slopes[reach - 1] + leeway, max(slopes[reach - 1] - leeway, backward));
      forward = min(slopes[reach] + leeway, max(slopes[reach] - leeway, forward));
    }
    store(row.backward + i, wind < 0.0 ? forward : backward);
    store(row.forward + i, wind > 0.0 ? backward : forward);
  }
}

// Osher and Shu (1991), equation 2.16. The usual order is fixed at compile time; 0 stands for any.
template <int Order>
void enoRow(const DerivativeRule& options, const DerivativeRow& row) {
  const EnoRule rule{Order > 0 ? Order : options.order, options.bias};
  deriveRow(
      row, rule.order, options.curvature, [&](const Vec* slopes, int side) __attribute__((always_inline)) {
        const Vec* farthest = side > 0 ? slopes : slopes + 2 * rule.order - 1;
        Vec differences[2 * kLongestReach];
        for (int n = 0; n < 2 * (rule.order - 1); n++) differences[n] = farthest[side * (n + 1)] - farthest[side * n];
        return farthest[side * (rule.order - 1)] + enoChoice(differences, rule).offset;
      });
}

// Jiang and Peng (2000).
template <WenoWeights Weights>
void wenoRow(const DerivativeRule& rule, double spread, const DerivativeRow& row) {
  const Vec epsilon = splat(4 * rule.epsilon * (spread * spread) + 1e-300);
  deriveRow(
      row, 3, rule.curvature, [&](const Vec* slopes, int side) __attribute__((always_inline)) {
        const Vec* farthest = side > 0 ? slopes : slopes + 5;
        const Vec a = farthest[0], b = farthest[side], c = farthest[2 * side], d = farthest[3 * side];
        const Vec e = farthest[4 * side];
        const Vec correction = wenoCorrection<Weights>(b - a, c - b, d - c, e - d, epsilon);
        return 0.5 * (c + d) + (((c - b) - (e - d)) - correction) * (1.0 / 12);
      });
}

}  // namespace

void oneSidedDerivatives(const DerivativeRule& rule, const GradientRange& range, const DerivativeRow& row) {
  if (rule.method == DerivativeMethod::kEno) return rule.order == 3 ? enoRow<3>(rule, row) : enoRow<0>(rule, row);
  double spread = 0;
  for (int axis = 0; axis < 3; axis++) {
    const double extent = range.highest[axis] - range.lowest[axis];
    if (extent > spread) spread = extent;
  }
  if (rule.weights == WenoWeights::kZ) return wenoRow<WenoWeights::kZ>(rule, spread, row);
  wenoRow<WenoWeights::kJiangShu>(rule, spread, row);
}

}  // namespace sharpwave::SHARPWAVE_TARGET
