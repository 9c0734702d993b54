import type { CentralTables } from '../math/central-candidates.js';

export type Quadruple = readonly [number, number, number, number];

/** Points on up to four axes, of which the first is contiguous. Missing axes have one point. */
export interface Lattice {
  readonly counts: Quadruple;
  readonly strides: Quadruple;
}

/** What lies beyond an end of a line. A mirror shows the line at the opposite index of another axis. */
export type LineEnd = 'periodic' | 'copy' | 'zero' | 'given' | 'mirror';

export type ShiftWeights = 'jiang-shu' | 'z' | 'linear';

export interface TrigonometricTables {
  readonly linearWeights: readonly number[];
  /** For each stencil, the factors of its two other cells' differences from the upwind cell. */
  readonly faceValues: readonly (readonly number[])[];
}

export type ShiftMethod =
  | { readonly kind: 'weno'; readonly weights: ShiftWeights }
  | ({ readonly kind: 'trigonometric'; readonly weights: ShiftWeights } & TrigonometricTables)
  | ({ readonly kind: 'central'; readonly weights: ShiftWeights } & CentralTables)
  | { readonly kind: 'parabola' }
  | { readonly kind: 'slope'; readonly steepness: number }
  | { readonly kind: 'pointwise'; readonly radius: 2 | 3 };

export interface ShiftedAxis {
  readonly axis: number;
  readonly ends: readonly [LineEnd, LineEnd];
  /** A later axis, where an end is a mirror. */
  readonly mirrorAxis?: number;
  /** How a line finds its speed. They are zero along the axes that the speed does not depend on. */
  readonly speedStrides: Quadruple;
}

export interface ShiftPlan {
  readonly lattice: Lattice;
  readonly method: ShiftMethod;
  /** One axis shifts lines. Two shift planes, by the central method of radius 1, and have no given or mirror ends. */
  readonly axes: readonly ShiftedAxis[];
}

/** `output = weight * shifted(input)`, or that added to the output. */
export interface Shift {
  readonly input: Float64Array;
  /** May be the input itself, unless an end is a mirror. */
  readonly output: Float64Array;
  /** For each shifted axis. A line moves towards higher indices by its speed times `cellsPerSpeed`. */
  readonly speeds: readonly Float64Array[];
  readonly cellsPerSpeed: readonly number[];
  /** For each given end, layers with a value for every line, earlier axes fastest. The last layer goes on for ever. */
  readonly ghosts: readonly (Float64Array | undefined)[];
  readonly weight: number;
  readonly accumulates: boolean;
  /** A power of two near the size of the data. The three below are for the data over this. */
  readonly unit: number;
  /** A limiter works where either is finite. */
  readonly lower: number;
  readonly upper: number;
  readonly epsilon: number;
}

export interface Shifter {
  /** Returns how many fluxes or cells were limited. */
  shift(shift: Shift): number;
}

export interface LatticeSums {
  /**
   * At each point of space, the sum over velocity of the values times weights. The lattice has `dimensions` axes of
   * each. `weights` holds one set after another, and `sums` gets a field over space for each set.
   */
  moments(dimensions: number, values: Float64Array, weights: Float64Array, sums: Float64Array): void;
  /** Writes the least and the greatest value, or NaN twice if any is not finite. */
  extrema(values: Float64Array, range: Float64Array): void;
}

/** The lattice with these counts whose rows lie `rowStride` apart. */
export function latticeWith(counts: readonly number[], rowStride = counts[0]): Lattice {
  const [a, b = 1, c = 1, d = 1] = counts;
  return { counts: [a, b, c, d], strides: [1, rowStride, rowStride * b, rowStride * b * c] };
}

export function offsetOf(index: readonly number[], strides: readonly number[]): number {
  return index[0] * strides[0] + index[1] * strides[1] + index[2] * strides[2] + index[3] * strides[3];
}

/** Visits the first point of every line or plane along these axes, in the order in which ghosts are numbered. */
export function forEachStart(
  { counts }: Lattice,
  axes: readonly number[],
  visit: (index: readonly number[], number: number) => void,
): void {
  const [a, b, c, d] = counts.map((count, axis) => (axes.includes(axis) ? 1 : count));
  const index = [0, 0, 0, 0];
  let number = 0;
  for (index[3] = 0; index[3] < d; index[3]++) {
    for (index[2] = 0; index[2] < c; index[2]++) {
      for (index[1] = 0; index[1] < b; index[1]++) {
        for (index[0] = 0; index[0] < a; index[0]++) visit(index, number++);
      }
    }
  }
}

/** The strides that give each line along an axis its number. */
export function lineNumbering({ counts }: Lattice, axis: number): { strides: Quadruple; lines: number } {
  let lines = 1;
  const [a, b, c, d] = counts.map((count, other) => (other === axis ? 0 : (lines *= count) / count));
  return { strides: [a, b, c, d], lines };
}
