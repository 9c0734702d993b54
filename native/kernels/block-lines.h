// Block-tridiagonal systems along lines of cells. The recurrence is serial, so a vector holds a column of a block.
#pragma once

#include "kernels/residual-plan.h"

namespace sharpwave::SHARPWAVE_TARGET {

void factorBlockLine(const BlockLines& lines, int line);
// Takes the cells beside the line as they stand. `scratch` holds the fields of every cell of the line.
void solveBlockLine(const BlockLines& lines, int line, double* scratch);

}  // namespace sharpwave::SHARPWAVE_TARGET
