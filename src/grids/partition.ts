// What a grid that is one block of a larger one knows of the rest. For any other grid these functions cost nothing.
import { SharpwaveError } from '../core/errors.js';
import type { Team } from '../core/team.js';
import { SOLO } from '../core/team.js';
import type { Axis, CartesianGrid, StretchedGrid } from './cartesian.js';
import type { Grid } from './grid.js';
import type { Layout } from './layout.js';

/** For each axis, the cells at which its blocks start, and then their total. Blocks are numbered first axis fastest. */
export type Cuts = readonly (readonly number[])[];

/** Fills the ghosts that are the cells of other blocks, in the first so many planes. */
export type HaloExchange = (values: Float64Array, planes: number) => void;

export interface Partition {
  /** Each rank has the block of its own number. */
  readonly team: Team;
  readonly whole: CartesianGrid | StretchedGrid;
  readonly cuts: Cuts;
  /** With `corners`, the ghosts along the other axes go too, and must have been filled. */
  haloOf(layout: Layout, isPeriodic: readonly boolean[], corners: boolean): HaloExchange;
}

export function partitionOf(grid: Grid): Partition | undefined {
  return 'partition' in grid ? grid.partition : undefined;
}

export function teamOf(grid: Grid): Team {
  return partitionOf(grid)?.team ?? SOLO;
}

export function wholeOf<Kind extends Grid>(grid: Kind): Kind {
  return (partitionOf(grid)?.whole ?? grid) as Kind;
}

/** The whole of an axis, and the index there of this one's first cell. */
export function spanOf(axis: Axis): { readonly whole: Axis; readonly first: number } {
  return axis.span ?? { whole: axis, first: 0 };
}

/** The index in a field of the whole grid. */
export function indexInWhole({ axes }: Grid, index: number): number {
  let [rest, stride, result] = [index, 1, 0];
  for (const axis of axes) {
    const { whole, first } = spanOf(axis);
    result += (first + (rest % axis.cells)) * stride;
    rest = Math.floor(rest / axis.cells);
    stride *= whole.cells;
  }
  return result;
}

/** The inverse, if the point is in this block. */
export function indexInBlock({ axes }: Grid, index: number): number | undefined {
  let [rest, stride, result] = [index, 1, 0];
  for (const axis of axes) {
    const { whole, first } = spanOf(axis);
    const cell = (rest % whole.cells) - first;
    if (cell < 0 || cell >= axis.cells) return undefined;
    result += cell * stride;
    rest = Math.floor(rest / whole.cells);
    stride *= axis.cells;
  }
  return result;
}

/** Of the points that the ranks have found in their blocks, if any, the first in the whole grid, by its index there. */
export function firstInWhole(grid: Grid, index: number | undefined): number | undefined {
  const partition = partitionOf(grid);
  if (!partition) return index;
  const [found] = partition.team.max([index === undefined ? -Infinity : -indexInWhole(grid, index)]);
  return found === -Infinity ? undefined : -found;
}

export function blockCount(cuts: Cuts): number {
  return cuts.reduce((product, { length }) => product * (length - 1), 1);
}

/** The cells of a block along each axis. */
export function rangesOf(cuts: Cuts, block: number): { first: number; cells: number }[] {
  return cuts.map((edges, axis) => {
    const place = Math.floor(block / blockCount(cuts.slice(0, axis))) % (edges.length - 1);
    return { first: edges[place], cells: edges[place + 1] - edges[place] };
  });
}

/** For what needs a whole grid in one process. */
export function refuseBlock(owner: string, grid: Grid, remedy = 'Save a snapshot, and use readSnapshot on it'): void {
  if (!partitionOf(grid)) return;
  const cause = 'the simulation is distributed, and no rank holds the whole grid';
  throw new SharpwaveError('INCOMPATIBLE', `${owner}: ${cause}. ${remedy}.`);
}
