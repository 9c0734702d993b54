// Fluxes through the faces of a triangle mesh, and their sums around its cells. Each function takes up to a tile of
// faces or cells, from a `first` that is a whole number of the widest vectors.
#pragma once

#include "kernels/face-loop-plan.h"

namespace sharpwave::SHARPWAVE_TARGET {

// Returns the fastest wave's speed.
double solveMeshFaces(const FaceLoopPlan& plan, const MeshSolve& solve, ptrdiff_t first, int count, double* scratch);
double rateOfCells(const FaceLoopPlan& plan, const double* fluxes, ptrdiff_t first, int count);
void updateCells(const FaceLoopPlan& plan, const CellUpdate& update, ptrdiff_t first, int count);
// Returns the first cell that is not admissible, or kNoOffset.
ptrdiff_t inspectCells(const FaceLoopPlan& plan, const double* values, ptrdiff_t first, int count);

}  // namespace sharpwave::SHARPWAVE_TARGET
