// Cho, Boscarino, Russo and Yun (2021), (3.3), over the central WENO quadratic of Levy, Puppo and Russo (2000).
#include "kernels/plane-shift.h"

#include "kernels/line-shift.h"
#include "kernels/portions.h"

namespace sharpwave::SHARPWAVE_TARGET {
namespace {

// The coefficients of ξ, η, ξ² - 1/12, η² - 1/12 and ξη.
struct Quadratic {
  Vec x, y, xx, yy, xy;
};

// The means of ξ and of ξ² - 1/12 over part of a cell's width.
struct Span {
  Vec first, second;
};

SHARPWAVE_INLINE Span spanOf(Vec from, Vec to) {
  return {(from + to) / 2, ((from * from + to * to) + from * to - 0.25) / 3};
}

SHARPWAVE_INLINE Vec meanOver(const Quadratic& q, const Span& x, const Span& y) {
  return (q.x * x.first + q.y * y.first) + (q.xx * x.second + q.yy * y.second) + q.xy * (x.first * y.first);
}

SHARPWAVE_INLINE Quadratic reconstruct(const double* cell, ptrdiff_t across, ptrdiff_t up, bool isLinear,
                                       double epsilon) {
  const Vec own = load(cell);
  const Vec slopesX[2] = {own - load(cell - across), load(cell + across) - own};
  const Vec slopesY[2] = {own - load(cell - up), load(cell + up) - own};
  const Vec x = (slopesX[0] + slopesX[1]) / 2, y = (slopesY[0] + slopesY[1]) / 2;
  const Vec xx = slopesX[1] - slopesX[0], yy = slopesY[1] - slopesY[0];
  const Vec xy =
      ((load(cell + up + across) + load(cell - up - across)) - (load(cell + up - across) + load(cell - up + across))) /
      4;
  if (isLinear) return {x, y, xx / 2, yy / 2, xy};

  const Vec roughness = (x * x + y * y) + (13 * (xx * xx + yy * yy) + 14 * (xy * xy)) / 3 + epsilon;
  const Vec central = 4 / (roughness * roughness);
  Vec total = central, sumX = central * x, sumY = central * y;
  SHARPWAVE_UNROLL for (int corner = 0; corner < 4; corner++) {
    const Vec p = slopesX[corner % 2], q = slopesY[corner / 2], root = (p * p + q * q) + epsilon,
              weight = 1 / (root * root);
    total += weight, sumX += weight * p, sumY += weight * q;
  }
  const Vec inverse = 1 / total, share = central * inverse;
  return {sumX * inverse, sumY * inverse, share * xx, share * yy, 2 * share * xy};
}

struct Plane {
  ptrdiff_t columns, rows, across, up;
  Vec fractions[2];
};

// Copies one plane with a halo, moved by whole cells. The scratch starts two cells before the plane on each axis.
void gather(const ShiftPlan& plan, const Shift& shift, const int* index, Plane& plane, int lane, double* into) {
  const auto& [counts, strides] = plan.lattice;
  ptrdiff_t wholes[2];
  for (int d = 0; d < 2; d++) {
    const ShiftedAxis& axis = plan.axes[d];
    double fraction;
    const double cells = shift.speeds[d][offsetOf(index, axis.speedStrides)] * shift.cellsPerSpeed[d];
    wholes[d] = splitDisplacement(cells, axis, counts[axis.axis], 0, fraction);
    for (int n = lane; n < kLanes; n++) plane.fractions[d][n] = fraction;
  }
  const double *first = shift.input + offsetOf(index, strides), scale = 1 / shift.unit;
  const ptrdiff_t strideX = strides[plan.axes[0].axis], strideY = strides[plan.axes[1].axis];
  for (ptrdiff_t j = 0; j < plane.rows + 3; j++) {
    const CellSource row = sourceOf(j - 2 - wholes[1], plan.axes[1].ends, plane.rows);
    for (ptrdiff_t i = 0; i < plane.up / plane.across; i++) {
      const CellSource column = sourceOf(i - 2 - wholes[0], plan.axes[0].ends, plane.columns);
      const bool isZero = row.kind != CellSource::kLine || column.kind != CellSource::kLine;
      into[j * plane.up + i * plane.across] = isZero ? 0 : first[row.cell * strideY + column.cell * strideX] * scale;
    }
  }
}

int64_t shiftPlane(const ShiftPlan& plan, const Shift& shift, ShiftSite site, double* scratch) {
  const auto& [counts, strides] = plan.lattice;
  const bool isAlong = plan.axes[0].axis == 0;
  const ptrdiff_t columns = counts[plan.axes[0].axis], rows = counts[plan.axes[1].axis];
  Plane plane{columns, rows, isAlong ? 1 : kLanes, isAlong ? columns + kLanes + 3 : (columns + 3) * kLanes, {}};
  const ptrdiff_t across = plane.across, up = plane.up, origin = offsetOf(site.index, strides);
  for (int lane = 0; lane < (isAlong ? 1 : kLanes); lane++) {
    gather(plan, shift, site.index, plane, lane, scratch + lane);
    if (lane + 1 < site.width) site.index[0]++;
  }

  const Vec s = plane.fractions[0], t = plane.fractions[1], half = splat(0.5);
  const Span spansX[2] = {spanOf(-half, half - s), spanOf(half - s, half)};
  const Span spansY[2] = {spanOf(-half, half - t), spanOf(half - t, half)};
  const Vec areas[4] = {(1 - s) * (1 - t), s * (1 - t), (1 - s) * t, s * t};
  const bool isBounded = shift.lower > -kInfinity || shift.upper < kInfinity;
  const Strip counter{nullptr,
                      nullptr,
                      across,
                      0,
                      s,
                      0,
                      0,
                      0,
                      across,
                      (columns + 1) * across,
                      isAlong ? kAllLanes : (1u << site.width) - 1};
  // The four parts of each cell of a row, and the two that the row below sends up.
  double* parts[6];
  for (int n = 0; n < 6; n++) parts[n] = scratch + (rows + 3 + n) * up;

  int64_t limited = 0;
  for (ptrdiff_t j = 0; j <= rows; j++) {
    for (int n = 2; n < 4; n++) {
      double* const below = parts[n];
      parts[n] = parts[n + 2], parts[n + 2] = below;
    }
    for (ptrdiff_t at = 0; at < (columns + 1) * across; at += kLanes) {
      const double* cell = scratch + (j + 1) * up + across + at;
      const Quadratic q = reconstruct(cell, across, up, plan.method.weights == ShiftWeights::kLinear, shift.epsilon);
      Vec means[4], own = load(cell);
      SHARPWAVE_UNROLL for (int n = 0; n < 4; n++) means[n] = meanOver(q, spansX[n % 2], spansY[n / 2]);
      if (isBounded) {
        const Vec least = min(min(means[0], means[1]), min(means[2], means[3]));
        const Vec most = max(max(means[0], means[1]), max(means[2], means[3]));
        const Vec factor = shrinkage(own, least, most, shift.lower, shift.upper);
        if (j > 0) limited += counter.countOf(lanesGreater(splat(1), factor), at);
        SHARPWAVE_UNROLL for (Vec& mean : means) mean *= factor;
      }
      SHARPWAVE_UNROLL for (int n = 0; n < 4; n++) {
        Vec value = own + means[n];
        if (isBounded) value = min(max(splat(shift.upper), own), max(min(splat(shift.lower), own), value));
        store(parts[n] + at, areas[n] * value);
      }
    }
    double* output = shift.output + origin + (j - 1) * strides[plan.axes[1].axis];
    for (ptrdiff_t at = 0; j > 0 && at < columns * across; at += kLanes) {
      const Vec value =
          (load(parts[0] + at + across) + load(parts[5] + at)) + (load(parts[1] + at) + load(parts[4] + at + across));
      const int width = !isAlong ? site.width : columns - at < kLanes ? static_cast<int>(columns - at) : kLanes;
      const Vec weighted = shift.weight * shift.unit * value;
      storeUpTo(output, shift.accumulates ? loadUpTo(output, width) + weighted : weighted, width);
      output += isAlong ? kLanes : strides[plan.axes[0].axis];
    }
  }
  return limited;
}

}  // namespace

int64_t shiftPlanes(const ShiftPlan& plan, const Shift& shift, const ShiftSite& site, double* scratch) {
  int64_t limited = 0;
  for (ShiftSite part = site; part.width > 0; part.width -= kLanes, part.index[0] += kLanes) {
    ShiftSite bundle = part;
    if (bundle.width > kLanes) bundle.width = kLanes;
    limited += shiftPlane(plan, shift, bundle, scratch);
  }
  return limited;
}

}  // namespace sharpwave::SHARPWAVE_TARGET
