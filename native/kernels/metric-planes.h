// The coefficient planes on a curvilinear grid. It mirrors src/kernels/metric-planes.ts, which documents each member.
#pragma once

#include "kernels/row-kernels.h"

namespace sharpwave::SHARPWAVE_TARGET {

struct MetricPlanes {
  int dimensions, ofLaw;

  explicit MetricPlanes(const FluxPlan& plan)
      : dimensions(plan.layout.dimensions), ofLaw(rowKernelsFor(plan).coefficients) {}

  int normal(int axis) const { return ofLaw + axis * (dimensions + 2); }
  int area(int axis) const { return normal(axis) + dimensions; }
  int openness(int axis) const { return area(axis) + 1; }
  int inverseVolume() const { return normal(dimensions); }
};

}  // namespace sharpwave::SHARPWAVE_TARGET
