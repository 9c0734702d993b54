// The BGK collision: moments, Maxwellian and relaxation, with one read and one write of the distribution.
#pragma once

#include "kernels/collision-plan.h"

namespace sharpwave::SHARPWAVE_TARGET {

// Works on `width` points of one row of space. Returns at how many no entropic Maxwellian was found.
int64_t collide(const CollisionPlan& plan, const Collision& collision, ptrdiff_t row, int first, int width,
                double* scratch);

}  // namespace sharpwave::SHARPWAVE_TARGET
