import { spacingAt } from '../grids/cartesian.js';
import { spanOf } from '../grids/partition.js';
import type { SchemeContext } from './scheme.js';

/**
 * Of the cells along a stretched axis, from the ghost before the first to the one after the last. Those two make the
 * ends of a periodic axis one face.
 */
export function inverseWidthsAlong({ grid, sides }: SchemeContext, axis: number): Float64Array | undefined {
  const line = grid.axes[axis];
  if (!line.stretching) return undefined;
  const { whole, first } = spanOf(line);
  const { cells } = whole;
  const isPeriodic = sides[2 * axis].condition === 'periodic';
  return new Float64Array(line.cells + 2).map((_, n) => {
    const cell = first + n - 1;
    return 1 / spacingAt(whole, isPeriodic ? (cell + cells) % cells : Math.max(0, Math.min(cell, cells - 1)));
  });
}
