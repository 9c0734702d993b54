import type { LineEnd } from './shift-plan.js';

export const MOST_VELOCITIES = 2 ** 22;
/** The most cells that a particle may cross in a step. */
export const LONGEST_FLIGHT = 2 ** 20;

/** Where each number lies in a cell's grid. Its nodes begin at `offset`, right after those of the cell before. */
export const GRID = { first: 0, spacing: 1, count: 2, offset: 3, size: 4 } as const;
/** A node has the means, and the slopes per cell, of f, v f and v² f. */
export const NODE = { means: 0, slopesV: 3, slopesX: 6, size: 9 } as const;
/** The moments are the integrals of f, v f and v² f. */
export const RECORD = { moments: 0, isFirstOrder: 3, share: 4, floor: 5, below: 6, above: 7, size: 8 } as const;

/** A distribution with a velocity grid of its own in every cell. */
export interface LocalLevel {
  readonly grids: Float64Array;
  readonly nodes: Float64Array;
}

/**
 * - `slopes-v`, then `slopes-x`, complete the target's nodes from their f.
 * - `predict` writes the moments of what arrives within each cell's old grids.
 * - `grow` writes how many nodes `below` and `above` the target's grid needs, to miss no more mass than the `floor`.
 * - `transport` writes f and its moments. Where two levels give no gas, it takes one and sets `isFirstOrder`.
 * - `relax` moves f by its `share` towards the Maxwellian of the moments.
 */
export type LocalTask = 'slopes-v' | 'slopes-x' | 'predict' | 'grow' | 'transport' | 'relax';

export interface LocalWork {
  readonly task: LocalTask;
  readonly cells: number;
  /** Periodic, copies or mirrors. */
  readonly ends: readonly LineEnd[];
  /** The present level and the one before it, which is not read where its weight is zero. */
  readonly earlier: readonly LocalLevel[];
  readonly cellsPerSpeed: readonly number[];
  readonly weights: readonly number[];
  readonly target: LocalLevel;
  readonly records: Float64Array;
  /** Of the minmod slopes. Zero leaves the profiles constant. */
  readonly steepness: number;
  /** Whether f and the Maxwellian are given the moments exactly. */
  readonly corrects: boolean;
}
