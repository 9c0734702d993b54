// Plain data shared by all targets. It mirrors src/kernels/bounded-slopes-plan.ts, which documents each member.
#pragma once

#include <cstddef>
#include <cstdint>

namespace sharpwave {

struct BoundedSlopesPlan {
  // The first of three planes of the geometry, one for each edge.
  enum Plane { kNeighbourX = 0, kNeighbourY = 3, kMidpointX = 6, kMidpointY = 9, kInverse = 12, kPlanes = 15 };

  bool isBounded;
  ptrdiff_t stride;
  const int32_t *neighbours, *vertices, *fanStarts, *fanCells;
  const double* geometry;
  // The least and the greatest value around each vertex.
  double *least, *greatest;
};

}  // namespace sharpwave
