import type { Layout } from '../grids/layout.js';

/** A square matrix with so many diagonals below and above the main one. */
export interface BandShape {
  readonly size: number;
  readonly lower: number;
  readonly upper: number;
}

/** Stored row by row. Each row has room for the `lower` further diagonals that pivoting fills, which start as zeros. */
export function rowLength({ lower, upper }: BandShape): number {
  return 2 * lower + upper + 1;
}

/** The entry of this row in column `j` is at the result plus `j`. */
export function rowStart({ lower, upper }: BandShape, row: number): number {
  return row * (2 * lower + upper) + lower;
}

/** Numbering a ring from both ends in turn keeps neighbours within two places, so a cyclic system is a band. */
export function placeOf(cell: number, count: number, periodic: boolean): number {
  if (!periodic) return cell;
  return 2 * cell < count ? 2 * cell : 2 * (count - cell) - 1;
}

/** The cell that an index stands for, or -1 beyond the ends of a line that is not periodic. */
export function cellAt(index: number, count: number, periodic: boolean): number {
  if (index >= 0 && index < count) return index;
  return periodic ? ((index % count) + count) % count : -1;
}

/** `pivots` has two numbers for each row: how far down it was swapped, and how far right its factor reaches. */
export interface BandedSolver {
  /** Factors in place, with partial pivoting. Returns the first column without a usable pivot, or -1. */
  factor(entries: Float64Array, pivots: Float64Array): number;
  /** Replaces a right-hand side by the solution. */
  solve(entries: Float64Array, pivots: Float64Array, values: Float64Array): void;
}

/** All lines of a grid along one axis. A face is stored at the offset of the cell that follows it. */
export interface GridLines {
  readonly layout: Layout;
  readonly axis: number;
  readonly fields: number;
  /** How many neighbours on either side an equation couples. */
  readonly reach: number;
  readonly periodic: boolean;
}

/**
 * Where each number lies in a row of a face solve: the face and plane of its unknown, the first and the count of the
 * cells whose means it weights, and the weights of the two ends' data. There is room for `2 reach` weights of means.
 */
export const FACE_ROW = { face: 0, plane: 1, first: 2, count: 3, data: 4, weights: 6 } as const;

/** Banded systems along the lines of a grid. The cells of a line are in the order of {@link placeOf}. */
export interface LineSystems {
  /**
   * Solves `left output = right (differences of faces)` on every line of every field. `left` is one line's matrix,
   * already factored, and `right` has `2 reach + 1` weights for each cell in turn.
   */
  solveCompact(
    entries: Float64Array,
    pivots: Float64Array,
    right: Float64Array,
    faces: Float64Array,
    output: Float64Array,
  ): void;
  /**
   * Solves for the faces of every line of one field, with one factored matrix and a {@link FACE_ROW} for each of its
   * rows. Means wrap around. `data` holds a datum at each end face, and `faces` has two planes.
   */
  solveFaces(
    entries: Float64Array,
    pivots: Float64Array,
    rows: Float64Array,
    means: Float64Array,
    data: Float64Array,
    faces: Float64Array,
  ): void;
  /**
   * Writes one matrix for all lines, fields fastest: the identity, plus `diagonal`, plus the difference across each cell
   * of `weights` times `blocks`. Plane `(k fields + a) fields + b` of `blocks` is the derivative of a face's flux `a` by
   * field `b` of the `k`th of the `2 reach` cells around it. Cells beyond the ends of a line are left out.
   */
  assemble(entries: Float64Array, blocks: Float64Array, weights: Float64Array, diagonal?: Float64Array): void;
}
