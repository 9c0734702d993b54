// exp and log from the four basic operations alone, so that every target and the twin give the same bits.
#pragma once

#include "simd/vector.h"

namespace sharpwave::SHARPWAVE_TARGET {

// log 2 in two parts. The first ends in enough zeros for its product with an exponent to be exact.
constexpr double kLog2High = 0x1.62e42feep-1, kLog2Low = 0x1.a39ef35793c76p-33;

// Zero below -708, where the result would be subnormal, and held at exp(709) above.
SHARPWAVE_INLINE Vec exponential(Vec argument) {
  constexpr double kRounder = 0x1.8p52;
  const Vec x = min(splat(709), max(splat(-708), argument));
  const Vec shifted = x * 1.4426950408889634 + kRounder, twos = shifted - kRounder;
  const Vec rest = x - twos * kLog2High - twos * kLog2Low;
  double factorial = 6227020800;
  Vec series = splat(1 / factorial);
  SHARPWAVE_UNROLL
  for (int power = 13; power > 0; power--) series = series * rest + 1 / (factorial /= power);
  const Vec scale = (Vec)((((Mask)shifted + 1023) & 0x7ff) << 52);
  return argument < -708 ? Vec{} : series * scale;
}

// Of a positive normal number.
SHARPWAVE_INLINE Vec logarithm(Vec x) {
  const Vec biased = (Vec)((((Mask)x >> 52) & 0x7ff) | (Mask)splat(0x1p52)) - 0x1p52;
  const Vec mantissa = (Vec)(((Mask)x & ((int64_t{1} << 52) - 1)) | (Mask)splat(1));
  const Mask isLarge = mantissa > 1.4142135623730951;
  const Vec near = isLarge ? 0.5 * mantissa : mantissa, twos = isLarge ? biased - 1022 : biased - 1023;
  const Vec ratio = (near - 1) / (near + 1), square = ratio * ratio;
  Vec series{};
  for (int power = 21; power > 0; power -= 2) series = series * square + 2.0 / power;
  return twos * kLog2High + (twos * kLog2Low + series * ratio);
}

}  // namespace sharpwave::SHARPWAVE_TARGET
