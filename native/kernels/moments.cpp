#include "kernels/moments.h"

#include "simd/vector.h"

namespace sharpwave::SHARPWAVE_TARGET {

void sumMoments(const MomentPlan& plan, const double* values, int width, const double* weights, int count, double* sums,
                ptrdiff_t points) {
  const auto& [counts, strides] = plan.lattice;
  const int first = plan.axes / 2;
  const ptrdiff_t inner = counts[first], outer = plan.axes == 4 ? counts[3] : 1;
  for (int moment = 0; moment < count; moment++) {
    for (int i = 0; i < width; i++) sums[moment * points + i] = 0;
  }
  for (ptrdiff_t velocity = 0; velocity < inner * outer; velocity++) {
    const double* row = values + velocity % inner * strides[first] + velocity / inner * strides[3];
    for (int moment = 0; moment < count; moment++) {
      const double weight = weights[moment * inner * outer + velocity];
      double* sum = sums + moment * points;
      int i = 0;
      for (; i + kLanes <= width; i += kLanes) store(sum + i, load(sum + i) + weight * load(row + i));
      for (; i < width; i++) sum[i] += weight * row[i];
    }
  }
}

void surveyRow(const double* row, int length, double* range) {
  Vec least = splat(range[0]), most = splat(range[1]);
  Mask faults{};
  for (int i = 0; i < length; i += kLanes) {
    const Vec value = loadUpTo(row + i, length - i);
    least = min(value, least), most = max(value, most);
    faults |= (Mask)(value - value);  // NOLINT(misc-redundant-expression): it is zero only if finite.
  }
  range[0] = smallestLane(least), range[1] = largestLane(most);
  if (lanesGreater(splat(1), abs((Vec)faults)) != kAllLanes) range[0] = range[1] = __builtin_nan("");
}

}  // namespace sharpwave::SHARPWAVE_TARGET
