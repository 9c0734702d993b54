// Plain data shared by all targets. It mirrors src/kernels/local-grid-plan.ts.
#pragma once

#include "kernels/shift-plan.h"

namespace sharpwave {

constexpr int kMostVelocities = 1 << 22;

struct VelocityGrid {
  double first, spacing, count, offset;
};

// The profiles of f, v f and v² f over one cell of phase space. Slopes are per cell.
struct VelocityNode {
  double means[3], slopesV[3], slopesX[3];
};

struct LocalLevel {
  const VelocityGrid* grids;
  VelocityNode* nodes;
};

struct CellRecord {
  double moments[3], isFirstOrder, share, floor, below, above;
};

enum class LocalTask { kSlopesV, kSlopesX, kPredict, kGrow, kTransport, kRelax };

struct LocalWork {
  LocalTask task;
  ptrdiff_t cells;
  LineEnd ends[2];
  // The present level and the one before it, which is not read where its weight is zero.
  LocalLevel earlier[2];
  double cellsPerSpeed[2], weights[2];
  // No node of those levels reaches beyond this speed.
  double fastest;
  LocalLevel target;
  CellRecord* records;
  double steepness;
  bool corrects;
};

}  // namespace sharpwave
