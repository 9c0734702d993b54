#pragma once

#include "simd/vector.h"

namespace sharpwave::SHARPWAVE_TARGET {

// Loads a vector from scattered places, whose offsets may carry flags in their lowest `shift` bits.
SHARPWAVE_INLINE Vec gather(const double* values, const int32_t* offsets, int shift = 0) {
  Vec result{};
  SHARPWAVE_UNROLL
  for (int lane = 0; lane < kLanes; lane++) result[lane] = values[offsets[lane] >> shift];
  return result;
}

}  // namespace sharpwave::SHARPWAVE_TARGET
