// One over the widths of cells, whether or not their axis is stretched.
#pragma once

#include "kernels/flux-plan.h"
#include "simd/vector.h"

namespace sharpwave::SHARPWAVE_TARGET {

// Along one axis, for the row of cells that starts at `offset`.
class InverseWidths {
 public:
  SHARPWAVE_INLINE InverseWidths(const FluxPlan& plan, int axis, ptrdiff_t offset)
      : first_(plan.inverseSpacing + axis) {
    if (plan.inverseWidths[axis] == nullptr || *first_ == 0) return;
    const Layout& layout = plan.layout;
    const ptrdiff_t within = axis == 2 ? offset - layout.origin : (offset - layout.origin) % layout.strides[axis + 1];
    first_ = plan.inverseWidths[axis] + 1 + within / layout.strides[axis];
    step_ = 1;
    variesInRow_ = axis == 0;
  }

  SHARPWAVE_INLINE Vec ofCells(int index) const { return read(first_, index); }

  // Of the narrower cell at the face before each cell.
  SHARPWAVE_INLINE Vec ofFaces(int index) const { return max(read(first_ - step_, index), ofCells(index)); }

 private:
  SHARPWAVE_INLINE Vec read(const double* from, int index) const {
    return variesInRow_ ? load(from + index) : splat(*from);
  }

  const double* first_;
  int step_ = 0;
  bool variesInRow_ = false;
};

}  // namespace sharpwave::SHARPWAVE_TARGET
