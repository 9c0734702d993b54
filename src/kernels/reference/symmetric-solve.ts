/** Eliminates a positive definite matrix in place. Only the upper triangle is read. */
export function factorSymmetric(matrix: readonly Float64Array[]): void {
  const size = matrix.length;
  for (let pivot = 0; pivot < size; pivot++) {
    matrix[pivot][pivot] = 1 / matrix[pivot][pivot];
    for (let row = pivot + 1; row < size; row++) {
      const factor = (matrix[row][pivot] = matrix[pivot][row] * matrix[pivot][pivot]);
      for (let column = row; column < size; column++) matrix[row][column] -= factor * matrix[pivot][column];
    }
  }
}

/** Replaces a right-hand side with the solution. */
export function solveSymmetric(factors: readonly Float64Array[], values: Float64Array): void {
  const size = factors.length;
  for (let row = 1; row < size; row++) {
    for (let column = 0; column < row; column++) values[row] -= factors[row][column] * values[column];
  }
  for (let row = size - 1; row >= 0; row--) {
    for (let column = row + 1; column < size; column++) values[row] -= factors[row][column] * values[column];
    values[row] *= factors[row][row];
  }
}
