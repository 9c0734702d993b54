// Shifts each line of a lattice by its own displacement.
#pragma once

#include "kernels/shift-plan.h"
#include "simd/vector.h"

namespace sharpwave::SHARPWAVE_TARGET {

// Returns how many fluxes or cells were limited. The scratch holds `lineScratch` doubles.
int64_t shiftLines(const ShiftPlan& plan, const Shift& shift, const ShiftSite& site, double* scratch);

SHARPWAVE_INLINE ptrdiff_t offsetOf(const int* index, const ptrdiff_t* strides) {
  ptrdiff_t offset = 0;
  for (int axis = 0; axis < kLatticeAxes; axis++) offset += index[axis] * strides[axis];
  return offset;
}

// Splits a displacement into whole cells and a fraction from 0 to 1. Whole cells that change nothing are dropped.
ptrdiff_t splitDisplacement(double cells, const ShiftedAxis& axis, ptrdiff_t count, ptrdiff_t ghostDepth,
                            double& fraction);

// Where the value of a cell comes from, which may lie beyond the ends of its line.
struct CellSource {
  enum { kLine, kZero, kLowGhosts, kHighGhosts } kind;
  ptrdiff_t cell;
  bool isMirrored;
};

SHARPWAVE_INLINE CellSource sourceOf(ptrdiff_t cell, const LineEnd* ends, ptrdiff_t count) {
  for (bool isMirrored = false;; isMirrored = !isMirrored) {
    if (cell >= 0 && cell < count) return {CellSource::kLine, cell, isMirrored};
    const bool isHigh = cell >= count;
    switch (ends[isHigh]) {
      case LineEnd::kPeriodic:
        while (cell < 0) cell += count;
        while (cell >= count) cell -= count;
        return {CellSource::kLine, cell, isMirrored};
      case LineEnd::kCopy:
        return {CellSource::kLine, isHigh ? count - 1 : 0, isMirrored};
      case LineEnd::kZero:
        return {CellSource::kZero, 0, isMirrored};
      case LineEnd::kGiven:
        return {isHigh ? CellSource::kHighGhosts : CellSource::kLowGhosts, isHigh ? cell - count : -1 - cell,
                isMirrored};
      case LineEnd::kMirror:
        cell = isHigh ? 2 * count - 1 - cell : -1 - cell;
    }
  }
}

}  // namespace sharpwave::SHARPWAVE_TARGET
