import type { Box, Layout } from '../grids/layout.js';
import type { Physics } from './flux-plan.js';
import type { FiniteVolumeFaceFlux } from './tvd-options.js';

/** What an instruction makes of its operands a, b, c and d, in every cell of a row. */
export const OPERATIONS = [
  'copy',
  'add',
  'subtract',
  'multiply',
  'divide',
  /** a / b, or 0 where b is 0. */
  'ratio',
  'root',
  'magnitude',
  'least',
  'greatest',
  /** a b + c, rounded twice. */
  'multiplyAdd',
  /** a b + c d. */
  'dot',
  /** b where a is positive, and otherwise c. */
  'select',
  /** 1 where |a| < c |b|, 1/2 where they are equal, and otherwise 0. */
  'lean',
  /** Copies a to the place b, in the cells of the box alone. */
  'store',
  /** Counts the cells where a is positive. */
  'tally',
  /**
   * A Riemann problem along the axis that stands in place of the target. The first registers hold the fields on the
   * left and then those on the right, and the flux replaces the former.
   */
  'solve',
] as const;
export type Operation = (typeof OPERATIONS)[number];

/** The operation's index, the target register, and the indices of four places. */
export const INSTRUCTION_LENGTH = 6;

/** In place of the index of an array. */
export const REGISTER = -1;
export const SCALAR = -2;

/** Straight-line code that is the same in every cell of a box. */
export interface RowProgramPlan {
  readonly layout: Layout;
  readonly box: Box;
  readonly instructions: readonly number[];
  /** Pairs: `REGISTER` or `SCALAR` and an index, or the index of an array and a distance from the cell's offset. */
  readonly places: readonly number[];
  readonly registers: number;
  /** For a program that solves Riemann problems. */
  readonly riemann?: { readonly physics: Physics; readonly faceFlux: FiniteVolumeFaceFlux };
}

export interface RowProgram {
  /** The first three scalars are the largest speed along each axis. Returns the tally. */
  run(scalars: Float64Array, ...arrays: Float64Array[]): number;
}
