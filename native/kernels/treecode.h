#pragma once

#include "kernels/treecode-plan.h"

namespace sharpwave::SHARPWAVE_TARGET {

void expandCluster(const TreeSum& sum, size_t cluster, double* scratch);
void sumOnBatch(const TreeSum& sum, size_t batch, double* scratch);

}  // namespace sharpwave::SHARPWAVE_TARGET
