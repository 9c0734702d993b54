// Slope limiters. `across` is the difference across the face that the slope points at, and `upwind` the one before it.
#pragma once

#include "kernels/eno.h"
#include "kernels/tvd-options.h"

namespace sharpwave::SHARPWAVE_TARGET {

SHARPWAVE_INLINE const Limiter& limiterOf(const LimiterSet& limiters, int variable) {
  return limiters.distinct[limiters.choices[variable]];
}

// Zero where the denominator is.
SHARPWAVE_INLINE Vec ratioOrZero(Vec numerator, Vec denominator) {
  return denominator != 0.0 ? numerator / denominator : Vec{};
}

SHARPWAVE_INLINE Vec vanLeer(Vec upwind, Vec across) {
  return ratioOrZero(upwind * abs(across) + abs(upwind) * across, abs(upwind) + abs(across));
}

SHARPWAVE_INLINE Vec monotonizedCentral(Vec upwind, Vec across) {
  return minmod(0.5 * (upwind + across), 2.0 * minmod(upwind, across));
}

// Out of line, which keeps the code of its callers small.
Vec anySlope(const Limiter& limiter, Vec upwind, Vec across);

// A tabulated weight of left / across and right / across, times across.
Vec weightedDifference(const double* table, Vec left, Vec across, Vec right);

// psi(upwind / across) * across. It ignores `limiter.uno`.
SHARPWAVE_INLINE Vec limitedSlope(const Limiter& limiter, Vec upwind, Vec across) {
  if (limiter.kind == LimiterKind::kMinmod) return minmod(upwind, across);
  if (limiter.kind == LimiterKind::kVanLeer) return vanLeer(upwind, across);
  return anySlope(limiter, upwind, across);
}

// The slope in a cell from the four differences around it, upwind first. Only UNO uses the outer two, to move the inner
// two to the cell's centre (Harten and Osher 1987).
SHARPWAVE_INLINE Vec limitedSlope(const Limiter& limiter, Vec farUpwind, Vec upwind, Vec across, Vec beyond) {
  if (limiter.uno) {
    const Vec curvature = across - upwind;
    upwind += 0.5 * minmod(upwind - farUpwind, curvature);
    across -= 0.5 * minmod(curvature, beyond - across);
  }
  return limitedSlope(limiter, upwind, across);
}

}  // namespace sharpwave::SHARPWAVE_TARGET
