#pragma once

#include "kernels/convolution-plan.h"

namespace sharpwave::SHARPWAVE_TARGET {

// Sweeps `count` segments from the index `first`. They are at most `plan.linesAtOnce`.
void convolveSegments(const ConvolutionPlan& plan, const ConvolutionSum& sum, size_t first, int count, double* scratch);

}  // namespace sharpwave::SHARPWAVE_TARGET
