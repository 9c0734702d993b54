#pragma once

#include "kernels/transpose-plan.h"

namespace sharpwave::SHARPWAVE_TARGET {

// Steps `count` paths from the index `first`, a vector of them at a time. Returns how many points were limited.
int64_t stepPaths(const TransposePlan& plan, const TransposeMove& move, size_t first, int count, double* scratch);

}  // namespace sharpwave::SHARPWAVE_TARGET
