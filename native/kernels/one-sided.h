#pragma once

#include "kernels/hamiltonian-plan.h"

namespace sharpwave::SHARPWAVE_TARGET {

// A run of points along x, and where their derivatives along one axis go. Each output has a vector to spare at both
// ends.
struct DerivativeRow {
  const double* values;
  ptrdiff_t stride;
  double inverseSpacing;
  int count;
  // Null on a uniform grid.
  const double* metrics;
  // Null, or for each point: 1 if the backward derivative stands for both, -1 if the forward one does, else 0.
  const double* winds;
  double* backward;
  double* forward;
  // Work that the next row along the axis can use, and whether this row follows the one that left it.
  double* carried;
  bool follows;
};

void oneSidedDerivatives(const DerivativeRule&, const HamiltonianStage&, const DerivativeRow&);

}  // namespace sharpwave::SHARPWAVE_TARGET
