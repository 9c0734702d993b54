#pragma once

#include "kernels/hamiltonian-plan.h"

namespace sharpwave::SHARPWAVE_TARGET {

// The one-sided derivatives of a run of points along x, from the one at `offset`.
struct GradientRow {
  ptrdiff_t offset;
  int count;
  const double* backward[3];
  const double* forward[3];
};

// Writes whole vectors: the numerical Hamiltonian to `values`, or else a row of winds for each axis to `winds`.
void numericalHamiltonian(const HamiltonianPlan&, const HamiltonianStage&, const GradientRow&, double* values,
                          double* winds);

}  // namespace sharpwave::SHARPWAVE_TARGET
