// Plain data shared by all targets. It mirrors src/kernels/shift-plan.ts.
#pragma once

#include <cstddef>
#include <cstdint>

#include "kernels/layout.h"

namespace sharpwave {

constexpr int kLatticeAxes = 4;
constexpr int kMostDegree = 6;

struct Lattice {
  int counts[kLatticeAxes];
  ptrdiff_t strides[kLatticeAxes];
};

enum class LineEnd { kPeriodic, kCopy, kZero, kGiven, kMirror };
enum class ShiftKind { kWeno, kTrigonometric, kCentral, kParabola, kSlope, kPointwise };
enum class ShiftWeights { kJiangShu, kZ, kLinear };

struct CentralTables {
  double central[kMostDegree][kMostDegree];
  double candidates[kMostDegree / 2 + 1][kMostDegree / 2][kMostDegree / 2];
  double weights[kMostDegree / 2 + 1], contrasts[kMostDegree / 2 + 1];
  double roughness[kMostDegree][kMostDegree];
};

struct ShiftMethod {
  ShiftKind kind;
  ShiftWeights weights;
  int radius;
  double steepness;
  double linearWeights[3], faceValues[3][2];
  CentralTables tables;
};

struct ShiftedAxis {
  int axis;
  LineEnd ends[2];
  int mirrorAxis;
  ptrdiff_t speedStrides[kLatticeAxes];
};

struct ShiftPlan {
  Lattice lattice;
  ShiftMethod method;
  // One for lines, and two for planes.
  int axisCount;
  ShiftedAxis axes[2];
};

struct Shift {
  const double* input;
  double* output;
  const double* speeds[2];
  double cellsPerSpeed[2];
  const double* ghosts[2];
  ptrdiff_t ghostDepths[2];
  double weight;
  bool accumulates;
  // A power of two. The kernel works on the data over this, and the three below are in those terms.
  double unit;
  double lower, upper, epsilon;
};

// Where a line or plane starts. Across the first axis, it stands for up to `width` neighbours.
struct ShiftSite {
  int index[kLatticeAxes];
  int width;
};

// Cells beyond each end of a line that a shift may read.
constexpr int kShiftHalo = 8;

constexpr size_t lineScratch(size_t cells, bool isAcross) {
  return 4 * (cells + 4 * kShiftHalo) / kWidestVector * kWidestVector * (isAcross ? kWidestVector : 1) + 64;
}

constexpr size_t planeScratch(size_t columns, size_t rows, bool isAcross) {
  return (columns + 2 * kShiftHalo) * (rows + 12) * (isAcross ? kWidestVector : 1) + 64;
}

// Sums over the velocity axes, which are the later half of `axes`.
struct MomentPlan {
  Lattice lattice;
  int axes;
};

}  // namespace sharpwave
