// Sums over velocity, and the extrema of a lattice.
#pragma once

#include "kernels/shift-plan.h"

namespace sharpwave::SHARPWAVE_TARGET {

// For `width` neighbouring points of space from `offset` on, adds up f times each of `count` weights, which have one
// number for each velocity. The sums of consecutive weights lie `points` apart.
void sumMoments(const MomentPlan& plan, const double* values, int width, const double* weights, int count, double* sums,
                ptrdiff_t points);

// Widens `range` to hold a row. It becomes NaN if a value is not finite.
void surveyRow(const double* row, int length, double* range);

}  // namespace sharpwave::SHARPWAVE_TARGET
