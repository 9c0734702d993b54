// Plain data shared by all targets. It mirrors src/kernels/face-loop-plan.ts, which documents each member.
#pragma once

#include <cstddef>
#include <cstdint>

#include "kernels/flux-plan.h"

namespace sharpwave {

constexpr int kMostFacePoints = 4;
// Rows for the turned states, what the law derives from them on both sides, a point's fluxes and their sums.
constexpr size_t kFaceLoopScratch = 48 * 2 * kTileWidth;

struct FaceLoopPlan {
  // The law, the Riemann solver and the plane length of a state. A tabulated law is surveyed as so many scalars.
  FluxPlan line;
  int fields;
  int points;
  double weights[kMostFacePoints];
  ptrdiff_t cellStride, faceStride, tracePlaneLength;
  const int32_t *traceOffsets, *facesAround;
  const double *normalX, *normalY, *lengths, *openness, *inverseAreas;
};

struct MeshSolve {
  const double* traces;
  const double* velocities;  // or null
  double* fluxes;
  double globalSpeed;
};

struct CellUpdate {
  const double *fluxes, *input, *base;
  const double* source;  // or null
  double* output;
  double weight, dt;
};

}  // namespace sharpwave
