import { spacingAt } from '../grids/cartesian.js';
import type { SchemeContext } from './scheme.js';

/**
 * Of the cells along a stretched axis, from the ghost before the first to the one after the last. Those two make the
 * ends of a periodic axis one face.
 */
export function inverseWidthsAlong({ grid, sides }: SchemeContext, axis: number): Float64Array | undefined {
  const line = grid.axes[axis];
  if (!line.stretching) return undefined;
  const { cells } = line;
  const isPeriodic = sides[2 * axis].condition === 'periodic';
  return new Float64Array(cells + 2).map(
    (_, n) => 1 / spacingAt(line, isPeriodic ? (n - 1 + cells) % cells : Math.max(0, Math.min(n - 1, cells - 1))),
  );
}
