#pragma once

#include "kernels/convolution-plan.h"

namespace sharpwave::SHARPWAVE_TARGET {

// Sweeps `count` segments from the index `first`, a vector of them at a time.
void convolveSegments(const ConvolutionPlan& plan, const ConvolutionSum& sum, size_t first, int count, double* scratch);

}  // namespace sharpwave::SHARPWAVE_TARGET
