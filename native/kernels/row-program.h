#pragma once

#include <cstdint>

#include "kernels/row-program-plan.h"

namespace sharpwave::SHARPWAVE_TARGET {

int64_t runRowProgram(const RowProgramPlan& plan, const RowProgramData& data, const Box& box, double* scratch);

}  // namespace sharpwave::SHARPWAVE_TARGET
