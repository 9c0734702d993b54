#pragma once

#include "simd/vector.h"

namespace sharpwave::SHARPWAVE_TARGET {

// Eliminates a positive definite matrix in place, one in each lane. Only the upper triangle is read.
template <int Size>
SHARPWAVE_INLINE void factorSymmetric(Vec (&matrix)[Size][Size]) {
  for (int pivot = 0; pivot < Size; pivot++) {
    matrix[pivot][pivot] = 1 / matrix[pivot][pivot];
    for (int row = pivot + 1; row < Size; row++) {
      const Vec factor = matrix[row][pivot] = matrix[pivot][row] * matrix[pivot][pivot];
      for (int column = row; column < Size; column++) matrix[row][column] -= factor * matrix[pivot][column];
    }
  }
}

// Replaces a right-hand side with the solution.
template <int Size>
SHARPWAVE_INLINE void solveSymmetric(const Vec (&factors)[Size][Size], Vec (&values)[Size]) {
  for (int row = 1; row < Size; row++) {
    for (int column = 0; column < row; column++) values[row] -= factors[row][column] * values[column];
  }
  for (int row = Size - 1; row >= 0; row--) {
    for (int column = row + 1; column < Size; column++) values[row] -= factors[row][column] * values[column];
    values[row] *= factors[row][row];
  }
}

}  // namespace sharpwave::SHARPWAVE_TARGET
