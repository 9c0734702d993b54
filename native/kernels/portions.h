// What a shift by the fraction θ of a cell carries over the cell's right face, less θ times the cell's value.
#pragma once

#include "kernels/shift-plan.h"
#include "simd/vector.h"

namespace sharpwave::SHARPWAVE_TARGET {

// Vectors of cells, one after another, whose neighbours along the line are `step` doubles away.
struct Strip {
  const double* values;
  double* excess;
  ptrdiff_t step;
  ptrdiff_t vectors;
  Vec fraction;
  double lower, upper, epsilon;
  // The doubles from `values` on that are cells of the line, and the lanes that hold a line. Only those are counted.
  ptrdiff_t countFrom, countTo;
  unsigned lanes;

  SHARPWAVE_INLINE int countOf(unsigned marked, ptrdiff_t at) const {
    if (at + kLanes <= countFrom || at >= countTo) return 0;
    if (at < countFrom) marked &= ~0u << (countFrom - at);
    if (at + kLanes > countTo) marked &= (1u << (countTo - at)) - 1;
    return __builtin_popcount(marked & lanes);
  }
};

// Returns how many cells a limiter of the method itself has changed.
int64_t writePortions(const ShiftMethod& method, const Strip& strip);

// Zhang and Shu (2010): the factor that brings deviations from `least` to `most` within the bounds.
SHARPWAVE_INLINE Vec shrinkage(Vec value, Vec least, Vec most, double lower, double upper) {
  const Vec zero{}, one = splat(1);
  const Vec below = max(value - lower, zero), above = max(upper - value, zero);
  if ((lanesGreater(-least, below) | lanesGreater(most, above)) == 0) return one;
  return min(-least > below ? below / -least : one, most > above ? above / most : one);
}

}  // namespace sharpwave::SHARPWAVE_TARGET
