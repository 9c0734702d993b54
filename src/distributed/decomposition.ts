import { SharpwaveError } from '../core/errors.js';
import type { Cuts } from '../grids/partition.js';
import { blockCount } from '../grids/partition.js';

/** Kernels run along the first axis, so a cut there shortens their rows, and its ghosts lie scattered. */
const COST_OF_FIRST_AXIS = 1.5;

/** Every way of writing `ranks` as a product of one number for each axis, none above that axis's cells. */
function arrangements(ranks: number, cells: readonly number[]): number[][] {
  if (cells.length === 0) return ranks === 1 ? [[]] : [];
  return Array.from({ length: Math.min(ranks, cells[0]) }, (_, n) => n + 1)
    .filter((blocks) => ranks % blocks === 0)
    .flatMap((blocks) => arrangements(ranks / blocks, cells.slice(1)).map((rest) => [blocks, ...rest]));
}

/** Cuts a box into one block for each rank, with the least area between them. Their widths differ by one at most. */
export function cutsFor(cells: readonly number[], ranks: number): Cuts {
  const costOf = (blocks: readonly number[]): number =>
    blocks.reduce((sum, count, axis) => sum + ((count - 1) / cells[axis]) * (axis === 0 ? COST_OF_FIRST_AXIS : 1), 0);
  const best = arrangements(ranks, cells)
    .sort((a, b) => costOf(a) - costOf(b))
    .at(0);
  if (!best) {
    const cause = `${cells.join(' x ')} cells of space cannot be cut into ${ranks} blocks`;
    throw new SharpwaveError('INCOMPATIBLE', `${cause}. Use fewer ranks, or a number with smaller factors.`);
  }
  return best.map((count, axis) => Array.from({ length: count + 1 }, (_, n) => Math.floor((n * cells[axis]) / count)));
}

/** The ranks whose blocks lie along an axis through that of `rank`, in their order. */
export function ranksAlong(cuts: Cuts, rank: number, axis: number): number[] {
  const stride = blockCount(cuts.slice(0, axis));
  const count = cuts[axis].length - 1;
  const start = rank - (Math.floor(rank / stride) % count) * stride;
  return Array.from({ length: count }, (_, place) => start + place * stride);
}
