// A vector of triangles, in coordinates that are centred on each and scaled by its size.
#pragma once

#include "kernels/mesh-polynomials-plan.h"
#include "simd/vector.h"

namespace sharpwave::SHARPWAVE_TARGET {

// Of a table that holds all its rows for one widest vector of cells after another.
template <class Entry>
SHARPWAVE_INLINE const Entry* blockOf(const Entry* table, int rows, ptrdiff_t cell) {
  return table + (cell - cell % kWidestVector) * rows + cell % kWidestVector;
}

SHARPWAVE_INLINE Vec rowOf(const double* block, int row) { return load(block + row * kWidestVector); }

// Asks memory for the block after this one. The processor does not foresee so many short streams by itself.
template <class Entry>
SHARPWAVE_INLINE void prefetchNext(const Entry* block, int rows) {
  constexpr int kEntryBytes = sizeof(Entry), kRowsPerLine = sizeof(double) / kEntryBytes;
  for (int row = rows; row < 2 * rows; row += kRowsPerLine) __builtin_prefetch(block + row * kWidestVector);
}

// a! b! for each monomial, which turns its coefficient into a derivative.
constexpr double kFactorials[kMostTerms] = {1, 1, 2, 1, 2, 6, 2, 2, 6};

class Shapes {
 public:
  SHARPWAVE_INLINE Shapes(const MeshPolynomialsPlan& plan, ptrdiff_t cell)
      : plan_(plan), block_(blockOf(plan.shapes, plan.kMeans + plan.terms, cell)) {
    prefetchNext(block_, plan.kMeans + plan.terms);
  }

  SHARPWAVE_INLINE Vec inverseSize() const { return rowOf(block_, plan_.kInverseSize); }
  SHARPWAVE_INLINE Vec mean(int term) const { return rowOf(block_, plan_.kMeans + term); }
  SHARPWAVE_INLINE Vec along(int edge, int axis) const { return corner((edge + 1) % 3, axis) - corner(edge, axis); }

  // All of them, whatever the degree.
  SHARPWAVE_INLINE void monomialsAt(int edge, int point, Vec* monomials) const {
    const double share = 0.5 + plan_.places[point];
    const Vec x = corner(edge, 0) + share * along(edge, 0), y = corner(edge, 1) + share * along(edge, 1);
    const Vec xx = x * x, yy = y * y, all[kMostTerms] = {x, y, xx, x * y, yy, xx * x, xx * y, x * yy, yy * y};
    SHARPWAVE_UNROLL
    for (int term = 0; term < kMostTerms; term++) monomials[term] = all[term];
  }

  // The monomials less their means, at each Gauss point of each edge.
  template <int Terms>
  SHARPWAVE_INLINE void basis(Vec (*values)[kMostTerms]) const {
    for (int edge = 0; edge < 3; edge++) {
      for (int point = 0; point < plan_.points; point++, values++) {
        monomialsAt(edge, point, *values);
        for (int term = 2; term < Terms; term++) (*values)[term] -= mean(term);
      }
    }
  }

  SHARPWAVE_INLINE Vec centreValue(Vec average, const Vec* coefficients) const {
    for (int term = 2; term < plan_.terms; term++) average -= coefficients[term] * mean(term);
    return average;
  }

 private:
  SHARPWAVE_INLINE Vec corner(int index, int axis) const { return rowOf(block_, 3 * axis + index); }

  const MeshPolynomialsPlan& plan_;
  const double* const block_;
};

SHARPWAVE_INLINE Vec dot(const Vec* a, const Vec* b, int count) {
  Vec sum = a[0] * b[0];
  for (int n = 1; n < count; n++) sum += a[n] * b[n];
  return sum;
}

}  // namespace sharpwave::SHARPWAVE_TARGET
