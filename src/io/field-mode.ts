import { SharpwaveError } from '../core/errors.js';
import { createPoint } from '../core/point.js';
import { show } from '../core/text.js';
import { teamOf, wholeOf } from '../grids/partition.js';
import { ExactSum } from '../math/exact-sum.js';
import { selectFields } from './field-selection.js';
import type { Solution } from './solution.js';
import { gridOf } from './solution.js';

/** The size of the Fourier coefficient with so many waves along each axis, so that cos(kx) gives 1/2. */
export function fieldMode<Field extends string>(
  solution: Solution<Field>,
  name: NoInfer<Field>,
  waves: number | readonly number[],
): number {
  selectFields('fieldMode', solution, { field: [name] });
  const grid = gridOf(solution, name);
  if (grid.kind !== 'cartesian') {
    throw new SharpwaveError(
      'INCOMPATIBLE',
      'fieldMode: the grid is not uniform. Interpolate the field to one that is.',
    );
  }
  const counts = [waves].flat();
  if (counts.length !== grid.dimensions || !counts.every(Number.isInteger)) {
    const expectation = `one whole number for each of the field's ${grid.dimensions} axes`;
    throw new SharpwaveError('INVALID_OPTION', `fieldMode: give ${expectation}, but got ${show(waves)}.`);
  }
  const point = createPoint();
  const sums = [new ExactSum(), new ExactSum(), new ExactSum()];
  const { axes } = wholeOf(grid);
  solution.field(name).forEach((value, index) => {
    grid.locate(index, point);
    const turns = axes.reduce((sum, axis, d) => sum + (counts[d] * point[axis.name]) / (axis.to - axis.from), 0);
    const share = grid.volumeOf(index);
    sums[0].add(value * share * Math.cos(2 * Math.PI * turns));
    sums[1].add(value * share * Math.sin(2 * Math.PI * turns));
    sums[2].add(share);
  });
  const [real, imaginary, volume] = sums.map((sum) => sum.over(teamOf(grid)));
  return Math.hypot(real, imaginary) / volume;
}
