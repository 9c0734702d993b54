// Polynomials on triangles (Harten and Chakravarthy 1991). `first` is a whole number of the widest vectors.
#pragma once

#include "kernels/mesh-polynomials-plan.h"

namespace sharpwave::SHARPWAVE_TARGET {

void fitPolynomials(const MeshPolynomialsPlan& plan, const MeshFit& fit, ptrdiff_t first, int count, double* scratch);
// Returns the number of cells that had to be limited.
int workOnSeries(const MeshPolynomialsPlan& plan, const SeriesWork& work, ptrdiff_t first, int count);

}  // namespace sharpwave::SHARPWAVE_TARGET
