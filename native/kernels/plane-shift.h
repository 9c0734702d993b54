// Shifts each plane of a lattice by its own displacement, as a sliding average in two dimensions.
#pragma once

#include "kernels/shift-plan.h"

namespace sharpwave::SHARPWAVE_TARGET {

// Returns how many cells were limited. The scratch holds `planeScratch` doubles.
int64_t shiftPlanes(const ShiftPlan& plan, const Shift& shift, const ShiftSite& site, double* scratch);

}  // namespace sharpwave::SHARPWAVE_TARGET
