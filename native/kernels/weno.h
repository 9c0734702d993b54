// Fifth-order WENO reconstruction, as a correction to the fourth-order central value (Jiang and Wu 1999).
#pragma once

#include "kernels/flux-plan.h"
#include "simd/vector.h"

namespace sharpwave::SHARPWAVE_TARGET {

// What the three stencils of a cell weigh, but for their linear weights, and how they curve. It serves both faces.
struct WenoStencils {
  Vec w0, w1, w2, curve0, curve1, curve2;

  SHARPWAVE_INLINE WenoStencils mirrored() const { return {w2, w1, w0, curve2, curve1, curve0}; }

  // Twelve times the correction at the downwind face.
  SHARPWAVE_INLINE Vec correction() const {
    const Vec upwind = w0 + 6.0 * w1, downwind = 3.0 * w2;
    return (4.0 * w0 * (curve0 - curve1) + (downwind - upwind) * (curve1 - curve2)) / (upwind + downwind);
  }
};

// a to d are successive differences, upwind first.
template <WenoWeights Weights>
SHARPWAVE_INLINE WenoStencils wenoStencils(Vec a, Vec b, Vec c, Vec d, Vec epsilon) {
  const Vec curve0 = a - b, curve1 = b - c, curve2 = c - d;
  const Vec slope0 = a - 3.0 * b, slope1 = b + c, slope2 = 3.0 * c - d;
  // Four times the indicators of Jiang and Shu (1996).
  const Vec rough0 = (13.0 / 3) * (curve0 * curve0) + slope0 * slope0;
  const Vec rough1 = (13.0 / 3) * (curve1 * curve1) + slope1 * slope1;
  const Vec rough2 = (13.0 / 3) * (curve2 * curve2) + slope2 * slope2;

  // Scaled into [1e-12, 2], the indicators can be multiplied together in any units, which leaves one division.
  const Vec total = (rough0 + rough2) + rough1;
  const Vec floor = epsilon + 1e-12 * total;
  const Vec scale = inversePowerOfTwo(total + floor);
  const Vec b0 = (rough0 + floor) * scale, b1 = (rough1 + floor) * scale, b2 = (rough2 + floor) * scale;

  Vec w0 = b1 * b2, w1 = b0 * b2, w2 = b0 * b1;
  if constexpr (Weights == WenoWeights::kZ) {
    // Borges, Carmona, Costa and Don (2008), with the power 1.
    const Vec tau = abs(b0 - b2);
    w0 *= b0 + tau, w1 *= b1 + tau, w2 *= b2 + tau;
  } else {
    w0 *= w0, w1 *= w1, w2 *= w2;
  }
  return {w0, w1, w2, curve0, curve1, curve2};
}

template <WenoWeights Weights>
SHARPWAVE_INLINE Vec wenoCorrection(Vec a, Vec b, Vec c, Vec d, Vec epsilon) {
  return wenoStencils<Weights>(a, b, c, d, epsilon).correction();
}

}  // namespace sharpwave::SHARPWAVE_TARGET
