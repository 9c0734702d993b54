// Plain data shared by all targets. It mirrors src/kernels/viscous-plan.ts.
#pragma once

#include "kernels/layout.h"

namespace sharpwave {

constexpr double kRoughRatio = 2;

struct ViscousPlan {
  Layout layout;
  int order;
  double inverseHeatCapacity;
  double conductivity;
  double scale;
  bool hasSutherland;
  double sutherland;
  const double* inverseGaps[3];
  const double* inverseWidths[3];
};

enum class ViscousPass { kDerive, kFaces, kGather };

// A pass has only the arrays that it needs, and a box has no metrics.
struct ViscousWork {
  ViscousPass pass;
  int axis;
  const double* state;
  double* primitives;
  double* fluxes;
  const double* metrics;
  double* rates;
};

// Neighbours along x: `count` cells or faces from this offset, the first of which has these indices.
struct ViscousRow {
  ptrdiff_t offset;
  int indices[3];
  int count;
};

}  // namespace sharpwave
