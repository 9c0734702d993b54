/** A column counts as dependent if less than this share of it is left by the earlier ones. */
const LEAST_SHARE = 1e-9;
/** With less than this left, as around a thin cell, rounding has spoilt the column's right angles. */
const SECOND_PASS_SHARE = 0.02;

/** The pseudo-inverses of many small matrices, by modified Gram-Schmidt. It allocates nothing. */
export class LeastSquares {
  /** Column by column, each `stride` long. `invert` turns it into the transpose of its pseudo-inverse. */
  readonly matrix: Float64Array;
  /** The factor R, row by row. */
  readonly triangle: Float64Array;

  constructor(
    readonly stride: number,
    readonly columns: number,
  ) {
    this.matrix = new Float64Array(stride * columns);
    this.triangle = new Float64Array(columns * columns);
  }

  /** Unknowns past the first `used`, and any whose column depends on earlier ones, are zero. Returns the rank. */
  invert(rows: number, used: number): number {
    const { matrix, triangle, stride, columns } = this;
    let rank = 0;
    triangle.fill(0);
    for (let column = 0, at = 0; column < columns; column++, at += stride) {
      const whole = this.dot(at, at, rows);
      let left = this.orthogonalise(column, rows);
      if (left < SECOND_PASS_SHARE ** 2 * whole) left = this.orthogonalise(column, rows);
      const isKept = column < used && left > LEAST_SHARE * LEAST_SHARE * whole;
      const scale = isKept ? 1 / (triangle[column * columns + column] = Math.sqrt(left)) : 0;
      for (let row = 0; row < rows; row++) matrix[at + row] *= scale;
      if (isKept) rank++;
    }
    for (let column = columns - 1, at = column * stride; column >= 0; column--, at -= stride) {
      if (triangle[column * columns + column] === 0) continue;
      for (let later = column + 1; later < columns; later++) {
        const share = triangle[column * columns + later];
        for (let row = 0; row < rows; row++) matrix[at + row] -= share * matrix[later * stride + row];
      }
      const scale = 1 / triangle[column * columns + column];
      for (let row = 0; row < rows; row++) matrix[at + row] *= scale;
    }
    return rank;
  }

  /** Takes the earlier columns out of one, and returns the square of what is left. */
  private orthogonalise(column: number, rows: number): number {
    const { matrix, triangle, stride, columns } = this;
    const at = column * stride;
    for (let earlier = 0; earlier < column; earlier++) {
      const share = this.dot(earlier * stride, at, rows);
      triangle[earlier * columns + column] += share;
      for (let row = 0; row < rows; row++) matrix[at + row] -= share * matrix[earlier * stride + row];
    }
    return this.dot(at, at, rows);
  }

  private dot(first: number, second: number, rows: number): number {
    const { matrix } = this;
    let sum = 0;
    for (let row = 0; row < rows; row++) sum += matrix[first + row] * matrix[second + row];
    return sum;
  }
}
