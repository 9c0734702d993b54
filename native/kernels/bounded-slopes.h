// The steepest of three planes through a triangle's neighbours that makes no new extremum (Liu 1991).
#pragma once

#include "kernels/bounded-slopes-plan.h"

namespace sharpwave::SHARPWAVE_TARGET {

void boundVertices(const BoundedSlopesPlan& plan, const double* values, ptrdiff_t first, int count);
// Follows boundVertices on all vertices. `first` is a whole number of the widest vectors.
void chooseSlopes(const BoundedSlopesPlan& plan, const double* values, double* traces, ptrdiff_t first, int count);

}  // namespace sharpwave::SHARPWAVE_TARGET
