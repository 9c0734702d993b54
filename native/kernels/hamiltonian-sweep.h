#pragma once

#include "kernels/hamiltonian-plan.h"

namespace sharpwave::SHARPWAVE_TARGET {

GradientRange surveyGradients(const HamiltonianPlan&, const double* values, const double* metrics, const Box&);
// Reads the stage's input, range and kinkScale, and writes the planes of derivatives to its output.
void writeDerivatives(const HamiltonianPlan&, const HamiltonianStage&, const Box&, double* scratch);
// Returns the lowest offset at which the output is not finite, or kNoOffset.
ptrdiff_t hamiltonianStage(const HamiltonianPlan&, const HamiltonianStage&, const Box&, double* scratch);

}  // namespace sharpwave::SHARPWAVE_TARGET
