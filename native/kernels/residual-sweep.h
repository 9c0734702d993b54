// The residual-based compact scheme of Lerat and Corre (2001), as finite volumes.
#pragma once

#include "kernels/residual-plan.h"

namespace sharpwave::SHARPWAVE_TARGET {

// One pass over one row, which may be of ghosts. `blocks` may be null.
void sweepResidual(const ResidualPlan& plan, ResidualPass pass, int row, double* planes, double* blocks);

}  // namespace sharpwave::SHARPWAVE_TARGET
