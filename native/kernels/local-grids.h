// BGK on a velocity grid of its own in every cell (Boscarino, Cho and Russo 2022).
#pragma once

#include "kernels/local-grid-plan.h"

namespace sharpwave::SHARPWAVE_TARGET {

// The scratch holds the cell's velocities and one more vector.
void workOnLocalGrid(const LocalWork& work, ptrdiff_t cell, double* scratch);

}  // namespace sharpwave::SHARPWAVE_TARGET
