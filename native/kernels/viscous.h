// The viscous fluxes of a gas, by central differences about each face.
#pragma once

#include "kernels/viscous-plan.h"

namespace sharpwave::SHARPWAVE_TARGET {

// Returns the row's largest stiffness when it gathers, and otherwise 0.
double viscousRow(const ViscousPlan& plan, const ViscousWork& work, const ViscousRow& row);

}  // namespace sharpwave::SHARPWAVE_TARGET
