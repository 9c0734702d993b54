// The integral of the kernel times the slope over one cell, by each quadrature.
#pragma once

#include "kernels/convolution-plan.h"
#include "simd/vector.h"

namespace sharpwave::SHARPWAVE_TARGET {

constexpr double kSmoothnessFloor = 1e-6;
// An exponential is dropped once it is below the rounding of what it is added to.
constexpr double kLeastTail = 0x1p-70;

SHARPWAVE_INLINE Vec square(Vec a) { return a * a; }

// Jiang and Shu's indicator of a cubic, from its difference, its bend at the middle and its third difference.
SHARPWAVE_INLINE Vec cubicRoughness(Vec common, Vec twiceBend, Vec third) {
  return square(common + (13.0 / 48 * square(twiceBend) + 781.0 / 720 * square(third)));
}

// `rise` is the difference across the cell and `bend` the four jumps of slope. Smoothness is judged on them times
// `gauge`.
template <Quadrature Rule, class Number>
SHARPWAVE_INLINE Vec cellIntegral(const CellRow<Number>& row, Vec rise, const Vec* bend, Vec gauge) {
  const Vec chord = row.chord * rise;
  if constexpr (Rule == Quadrature::kLinear) {
    return chord +
           ((row.linear[0] * bend[0] + row.linear[1] * bend[1]) + (row.linear[2] * bend[2] + row.linear[3] * bend[3]));
  }
  Vec part[3], share[3];
  SHARPWAVE_UNROLL
  for (int r = 0; r < 3; r++) part[r] = row.candidates[2 * r] * bend[r] + row.candidates[2 * r + 1] * bend[r + 1];
  if constexpr (Rule == Quadrature::kEno) {
    SHARPWAVE_UNROLL
    for (int r = 0; r < 3; r++) share[r] = abs(row.thirds[2 * r + 1] * bend[r + 1] - row.thirds[2 * r] * bend[r]);
    const Vec outer = share[2] < share[0] ? part[2] : part[0];
    return chord + (min(share[0], share[2]) < share[1] ? outer : part[1]);
  }

  const Vec a = gauge * bend[0], b = gauge * bend[1], c = gauge * bend[2], d = gauge * bend[3];
  const Vec common = kSmoothnessFloor + square(gauge * rise);
  if constexpr (Rule == Quadrature::kWeno3) {
    share[0] = row.ideal[0] * square(common + 13.0 / 12 * square(c));
    share[2] = row.ideal[2] * square(common + 13.0 / 12 * square(b));
    return chord + (share[0] * part[0] + share[2] * part[2]) / (share[0] + share[2]);
  } else if constexpr (Rule == Quadrature::kWeno5) {
    const Vec r0 = cubicRoughness(common, 3.0 * b - a, b - a), r1 = cubicRoughness(common, b + c, c - b),
              r2 = cubicRoughness(common, 3.0 * c - d, d - c);
    share[0] = row.ideal[0] * (r1 * r2);
    share[1] = row.ideal[1] * (r0 * r2);
    share[2] = row.ideal[2] * (r0 * r1);
  } else {
    // Christlieb, Sands and Yang (2020), (3.22), over a common denominator.
    const Vec beta[3] = {square(2.0 * b - a) + square(b - a), square(c) + square(c - b), square(c) + square(d - c)};
    const Vec tau = abs(beta[0] - beta[2]), twice = 2.0 * square(kSmoothnessFloor + tau);
    const Vec r[3] = {kSmoothnessFloor + beta[0], kSmoothnessFloor + beta[1], kSmoothnessFloor + beta[2]};
    const Vec others[3] = {r[1] * r[2], r[0] * r[2], r[0] * r[1]};
    SHARPWAVE_UNROLL
    for (int k = 0; k < 3; k++) share[k] = row.ideal[k] * others[k] * (r[k] * (twice + square(beta[k])) + tau * twice);
  }
  return chord + (share[0] * part[0] + share[1] * part[1] + share[2] * part[2]) / (share[0] + share[1] + share[2]);
}

// 1 where the four parabolas about a point agree, and 0 at a kink: Christlieb, Sands and Yang (2020), (3.24)-(3.25).
SHARPWAVE_INLINE Vec kinkFilter(const Vec* rise, const Vec* bend, Vec gauge) {
  const Vec a = abs(rise[1] + 1.5 * bend[0]) + abs(bend[0]), b = abs(rise[2] + 0.5 * bend[1]) + abs(bend[1]),
            c = abs(rise[2] + 0.5 * bend[2]) + abs(bend[2]), d = abs(rise[3] - 0.5 * bend[3]) + abs(bend[3]);
  const Vec theta =
      (gauge * min(min(a, b), min(c, d)) + kSmoothnessFloor) / (gauge * max(max(a, b), max(c, d)) + kSmoothnessFloor);
  // The integral of the cubic B-spline, which is odd about its middle.
  const Vec y = min(8.0 * square(theta), splat(4)), near = min(y, 4.0 - y);
  const Vec tail = (square(square(near)) - 4.0 * square(square(max(near - 1.0, Vec{})))) * (1.0 / 24);
  return y > 2.0 ? 1.0 - tail : tail;
}

}  // namespace sharpwave::SHARPWAVE_TARGET
