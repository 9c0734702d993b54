// Fifth-order WENO reconstruction, as a correction to the fourth-order central value (Jiang and Wu 1999).
#pragma once

#include "kernels/flux-plan.h"
#include "simd/vector.h"

namespace sharpwave::SHARPWAVE_TARGET {

// The two third differences around a cell, and four times the indicators of its stencils (Jiang and Shu 1996).
struct WenoShape {
  Vec third0, third1, rough0, rough1, rough2;

  WenoShape() = default;

  // a to d are successive differences, upwind first.
  SHARPWAVE_INLINE WenoShape(Vec a, Vec b, Vec c, Vec d) {
    const Vec curve0 = a - b, curve1 = b - c, curve2 = c - d;
    third0 = curve0 - curve1;
    third1 = curve1 - curve2;
    const Vec slope0 = a - 3.0 * b, slope1 = b + c, slope2 = 3.0 * c - d;
    rough0 = (13.0 / 3) * (curve0 * curve0) + slope0 * slope0;
    rough1 = (13.0 / 3) * (curve1 * curve1) + slope1 * slope1;
    rough2 = (13.0 / 3) * (curve2 * curve2) + slope2 * slope2;
  }

  // The outer stencils hold all four differences, so this bounds the middle one too.
  SHARPWAVE_INLINE Vec size() const { return rough0 + rough2; }
};

// Brings indicators to between 1e-12 and about 10, where they can be multiplied together in any units. That leaves one
// division.
struct WenoScale {
  Vec floor, factor;

  SHARPWAVE_INLINE WenoScale(Vec size, Vec epsilon)
      : floor(epsilon + 1e-12 * size), factor(inversePowerOfTwo(size + floor)) {}

  SHARPWAVE_INLINE Vec operator()(Vec rough) const { return (rough + floor) * factor; }
};

// What the three stencils of a cell weigh, but for their linear weights, and the third differences. It serves both
// faces.
struct WenoStencils {
  Vec w0, w1, w2, third0, third1;

  SHARPWAVE_INLINE WenoStencils mirrored() const { return {w2, w1, w0, -third1, -third0}; }

  // Twelve times the correction at the downwind face.
  SHARPWAVE_INLINE Vec correction() const {
    const Vec upwind = w0 + 6.0 * w1, downwind = 3.0 * w2;
    return (4.0 * w0 * third0 + (downwind - upwind) * third1) / (upwind + downwind);
  }
};

template <WenoWeights Weights>
SHARPWAVE_INLINE WenoStencils wenoStencils(const WenoShape& shape, const WenoScale& scaled) {
  const Vec b0 = scaled(shape.rough0), b1 = scaled(shape.rough1), b2 = scaled(shape.rough2);
  Vec w0 = b1 * b2, w1 = b0 * b2, w2 = b0 * b1;
  if constexpr (Weights == WenoWeights::kZ) {
    // Borges, Carmona, Costa and Don (2008), with the power 1.
    const Vec tau = abs(b0 - b2);
    w0 *= b0 + tau, w1 *= b1 + tau, w2 *= b2 + tau;
  } else {
    w0 *= w0, w1 *= w1, w2 *= w2;
  }
  return {w0, w1, w2, shape.third0, shape.third1};
}

// The hybrid scheme's sensor, which is positive where a wave needs the weights. `bend` is the sum of the flux's two
// fourth differences at a face, and `damping` the speed times the state's fifth. A jump anywhere in the stencil shows
// in both, but for one at the face itself, which shows in the second.
SHARPWAVE_INLINE Vec excessRoughness(Vec bend, Vec damping, Vec bound) {
  return (bend * bend + damping * damping) - bound;
}

}  // namespace sharpwave::SHARPWAVE_TARGET
