// Scratch rows: what physics hands to a face flux. Every axis is swept with vectors along x, and the fields are
// permuted so that the swept axis comes first. One face kernel therefore serves all axes.
#pragma once

#include "kernels/flux-plan.h"
#include "simd/vector.h"

namespace sharpwave::SHARPWAVE_TARGET {

// The distance between the planes of a row: a tile, the stencil's overhang, and a vector that runs past the end.
constexpr int kRowStride = kTileWidth + 5 * kWidestVector;
static_assert(kRowStride >= kTileWidth + 2 * kLongestReach + kWidestVector);

// A vector of neighbouring cells in a scratch row.
struct Cells {
  const double* first;
  SHARPWAVE_INLINE Vec operator[](int plane) const { return load(first + plane * kRowStride); }
};

SHARPWAVE_INLINE void storePlane(double* first, int plane, Vec value) { store(first + plane * kRowStride, value); }

// Rows of the grid that are needed soon. A tile's are too short for the processor to see them coming. Asking for a few
// lines beside each vector of faces hides the wait behind the arithmetic, where asking for all at once stalls.
struct Upcoming {
  // Either may be null.
  const double* rows[2];
  ptrdiff_t planeLength;

  SHARPWAVE_INLINE void prefetch(int fields, int index) const {
    if (index % kWidestVector != 0) return;
    for (const double* row : rows) {
      for (int field = 0; row != nullptr && field < fields; field++)
        __builtin_prefetch(row + field * planeLength + index, 0, 2);
    }
  }
};

// A row of faces with the rows of cells around it, in order along the axis.
struct Faces {
  const FluxPlan& plan;
  const FluxStage& stage;
  int axis;
  int reach;
  int (*fieldInSlot)(int axis, int slot);
  const double* const* window;
  // In the arrays of the stage, the offset of the cell just past the first face.
  ptrdiff_t offset;
  int count;
  // Faces before this one belong to a neighbouring block, which counts their repairs.
  int firstOwned;
  double* fluxes;
  // Where a face flux counts the faces at which it falls back.
  ptrdiff_t* limited = nullptr;
  Upcoming upcoming = {};
  // Set by a face flux that has found the limiter's work done, which it can tell cheaply while it holds the fluxes.
  mutable bool isKnownSafe = false;
};

// Writes a vector of faces to one plane of the output, but for those that are past the end or another block's.
SHARPWAVE_INLINE void writeFaces(const Faces& faces, int index, int plane, Vec value) {
  double* to = faces.stage.output + faces.offset + index + plane * faces.plan.layout.planeLength;
  if (index >= faces.firstOwned) return storeUpTo(to, value, faces.count - index);
  for (int lane = faces.firstOwned - index; lane < kLanes && index + lane < faces.count; lane++) to[lane] = value[lane];
}

// The steps of a sweep that depend on the equation and the scheme. Each handles one row.
struct RowKernels {
  int fields;
  int coefficients;
  int planes;
  int reach;
  int (*fieldInSlot)(int axis, int slot);
  void (*derive)(const FluxPlan&, const FluxStage&, int axis, ptrdiff_t offset, int count, double* row);
  void (*faceFluxes)(const Faces&);
  // Whether that prefetches the upcoming rows itself.
  bool prefetches;
  // Finishes the fluxes, and returns how many it limited. May be null.
  int (*limit)(const Faces&);
  // Adds what is not a flux to a row of the output. May be null.
  void (*addForce)(const FluxPlan&, const FluxStage&, int reach, ptrdiff_t offset, int count);
  void (*survey)(const FluxPlan&, const double* values, ptrdiff_t offset, int count, Survey&);
};

SHARPWAVE_INLINE void noteInadmissible(unsigned admissibleLanes, ptrdiff_t offset, Survey& survey) {
  if (admissibleLanes == kAllLanes) return;
  const ptrdiff_t first = offset + __builtin_ctz(~admissibleLanes);
  if (first < survey.firstInadmissible) survey.firstInadmissible = first;
}

SHARPWAVE_INLINE void raiseTo(double& bound, Vec values) {
  const double largest = largestLane(values);
  if (largest > bound) bound = largest;
}

}  // namespace sharpwave::SHARPWAVE_TARGET
