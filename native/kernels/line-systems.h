// Banded systems along the lines of a grid.
#pragma once

#include "kernels/banded-plan.h"

namespace sharpwave::SHARPWAVE_TARGET {

// Solves `width` neighbouring lines, `across` apart from `offset` on. The scratch holds two vectors for each cell.
void solveCompact(const GridLines& lines, const CompactSolve& solve, ptrdiff_t offset, ptrdiff_t across, int width,
                  double* scratch);

// Likewise. The scratch holds a vector for each row and cell, and `4 reach` more.
void solveFaces(const GridLines& lines, const FaceSolve& solve, ptrdiff_t offset, ptrdiff_t across, int width,
                double* scratch);

void assembleLines(const GridLines& lines, const FaceJacobian& jacobian, const BandedMatrix& matrix);

}  // namespace sharpwave::SHARPWAVE_TARGET
