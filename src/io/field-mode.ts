import { SharpwaveError } from '../core/errors.js';
import { createPoint } from '../core/point.js';
import { show } from '../core/text.js';
import { selectFields } from './field-selection.js';
import type { Solution } from './solution.js';
import { gridOf } from './solution.js';

/** The size of the Fourier coefficient with so many waves along each axis, so that cos(kx) gives 1/2. */
export function fieldMode<Field extends string>(
  solution: Solution<Field>,
  name: NoInfer<Field>,
  waves: number | readonly number[],
): number {
  selectFields('fieldMode', solution, { fields: [name] });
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
  let [real, imaginary, volume] = [0, 0, 0];
  solution.field(name).forEach((value, index) => {
    grid.locate(index, point);
    const turns = grid.axes.reduce((sum, axis, d) => sum + (counts[d] * point[axis.name]) / (axis.to - axis.from), 0);
    const share = grid.volumeOf(index);
    real += value * share * Math.cos(2 * Math.PI * turns);
    imaginary += value * share * Math.sin(2 * Math.PI * turns);
    volume += share;
  });
  return Math.hypot(real, imaginary) / volume;
}
