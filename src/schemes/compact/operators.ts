import { SharpwaveError } from '../../core/errors.js';
import { oneOf, optionsOf, parseOptions, positive } from '../../core/options.js';
import { grid } from '../../grids/cartesian.js';
import { layoutOf } from '../../grids/layout.js';
import { selectKernels } from '../../kernels/backend.js';
import { valuesSchema } from '../shock-capturing/operators.js';
import { compactDerivative, LEAST_BOUNDED_CELLS } from './compact-sweep.js';
import { STAGGERED_PADE } from './eno-pade.js';

/** Options of `staggeredDerivative`. */
export interface StaggeredDerivativeOptions {
  /** By default 1. */
  spacing?: number;
  /** By default `'bounded'`, with one-sided rows of third order at the ends. */
  boundary?: 'bounded' | 'periodic';
}

const schema = optionsOf({
  spacing: positive.default(1),
  boundary: oneOf('bounded', 'periodic').default('bounded'),
}).default({});

/** From values at the n + 1 faces of equal cells, the sixth-order compact derivative at their n centres. */
export function staggeredDerivative(faces: ArrayLike<number>, options?: StaggeredDerivativeOptions): Float64Array {
  const { spacing, boundary } = parseOptions('staggeredDerivative', schema, options);
  const periodic = boundary === 'periodic';
  const cells = parseOptions('staggeredDerivative', valuesSchema, faces).length - 1;
  if (!periodic && cells < LEAST_BOUNDED_CELLS) {
    const cause = `the rows at the ends need ${LEAST_BOUNDED_CELLS + 1} values, but got ${cells + 1}`;
    throw new SharpwaveError(
      'INVALID_OPTION',
      `staggeredDerivative: ${cause}. Give more, or set boundary: 'periodic'.`,
    );
  }
  const layout = layoutOf(grid({ x: { from: 0, to: 1, cells } }), 1);
  const [input, output] = [new Float64Array(layout.planeLength), new Float64Array(layout.planeLength)];
  input.set(faces, layout.origin);
  const lines = { layout, axis: 0, fields: 1, periodic };
  compactDerivative(selectKernels().kernels, lines, STAGGERED_PADE, 1 / spacing)(input, output);
  return output.slice(layout.origin, layout.origin + cells);
}
