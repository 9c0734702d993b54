// The shifted QR algorithm, in complex numbers. The real one of the JAMA ports can loop forever on cyclic matrices.
import { SharpwaveError } from '../core/errors.js';
import type { Complex } from './complex.js';
import { plus, times } from './complex.js';

const MOST_ITERATIONS = 300;
/** Every so many iterations take an arbitrary shift, which breaks a cycle. */
const EXCEPTIONAL_EVERY = 10;

/** The unitary map from (p, q) to (c p + s q, c q - conj(s) p). */
interface Rotation {
  readonly c: number;
  readonly s: Complex;
}

/** That which makes q zero. */
function rotationOf(p: Complex, q: Complex): Rotation {
  const [size, length] = [Math.hypot(...p), Math.hypot(...p, ...q)];
  if (length === 0) return { c: 1, s: [0, 0] };
  const phase: Complex = size === 0 ? [1, 0] : [p[0] / size, p[1] / size];
  return { c: size / length, s: times(phase, [q[0] / length, -q[1] / length]) };
}

function rootOf([real, imaginary]: Complex): Complex {
  const [size, angle] = [Math.sqrt(Math.hypot(real, imaginary)), Math.atan2(imaginary, real) / 2];
  return [size * Math.cos(angle), size * Math.sin(angle)];
}

class ComplexMatrix {
  private readonly size: number;
  private readonly real: Float64Array;
  private readonly imaginary: Float64Array;

  constructor(rows: readonly (readonly number[])[]) {
    this.size = rows.length;
    this.real = Float64Array.from(rows.flat());
    this.imaginary = new Float64Array(this.real.length);
  }

  at(row: number, column: number): Complex {
    return [this.real[row * this.size + column], this.imaginary[row * this.size + column]];
  }

  /** The similarity by a rotation of `index` and the next, applied to the columns from `first` and rows up to `last`. */
  turn({ c, s }: Rotation, index: number, [low, high]: readonly number[], first: number, last: number): void {
    const { size } = this;
    this.rotate(c, s[0], s[1], index * size + first, size, 1, high - first + 1);
    this.rotate(c, s[0], -s[1], low * size + index, 1, size, last - low + 1);
  }

  private rotate(c: number, sx: number, sy: number, start: number, gap: number, stride: number, count: number): void {
    const { real, imaginary } = this;
    for (let n = 0, p = start, q = start + gap; n < count; n++, p += stride, q += stride) {
      const px = real[p];
      const py = imaginary[p];
      real[p] = c * px + sx * real[q] - sy * imaginary[q];
      imaginary[p] = c * py + sx * imaginary[q] + sy * real[q];
      real[q] = c * real[q] - sx * px - sy * py;
      imaginary[q] = c * imaginary[q] - sx * py + sy * px;
    }
  }
}

/** Wilkinson's: the eigenvalue of the last two rows that is nearer to the corner. */
function shiftOf(matrix: ComplexMatrix, last: number): Complex {
  const corner = matrix.at(last, last);
  const half = plus([0, 0], 0.5, plus(matrix.at(last - 1, last - 1), -1, corner));
  const root = rootOf(plus(times(half, half), 1, times(matrix.at(last - 1, last), matrix.at(last, last - 1))));
  return plus(corner, 1, plus(half, half[0] * root[0] + half[1] * root[1] > 0 ? -1 : 1, root));
}

function chaseBulge(matrix: ComplexMatrix, low: number, high: number, shift: Complex): void {
  for (let index = low; index < high; index++) {
    const column = Math.max(low, index - 1);
    const pivot = plus(matrix.at(index, column), index === low ? -1 : 0, shift);
    matrix.turn(rotationOf(pivot, matrix.at(index + 1, column)), index, [low, high], column, Math.min(index + 2, high));
  }
}

/** Of a real square matrix, in no particular order. */
export function eigenvalues(rows: readonly (readonly number[])[]): Complex[] {
  const scale = Math.max(...rows.map((row) => Math.max(...row.map(Math.abs)))) || 1;
  const matrix = new ComplexMatrix(rows.map((row) => row.map((entry) => entry / scale)));
  const end = rows.length - 1;
  for (let column = 0; column < end; column++) {
    for (let index = end - 1; index > column; index--) {
      matrix.turn(rotationOf(matrix.at(index, column), matrix.at(index + 1, column)), index, [0, end], column, end);
    }
  }

  const below = (row: number): number => Math.hypot(...matrix.at(row, row - 1));
  for (let high = end; high > 0; high--) {
    for (let iteration = 1; !(below(high) <= Number.EPSILON); iteration++) {
      if (iteration > MOST_ITERATIONS) {
        throw new SharpwaveError('NOT_CONVERGED', 'The eigenvalues were not found. Try another number of cells.');
      }
      let low = high;
      while (low > 0 && below(low) > Number.EPSILON) low--;
      const isExceptional = iteration % EXCEPTIONAL_EVERY === 0;
      chaseBulge(matrix, low, high, plus(shiftOf(matrix, high), isExceptional ? below(high) : 0, [0.75, 0.4]));
    }
  }
  return rows.map((_, index) => plus([0, 0], scale, matrix.at(index, index)));
}
