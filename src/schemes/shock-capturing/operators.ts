// The reconstructions of the schemes, on a bare array.
import { resolveSides } from '../../boundaries/sides.js';
import { SharpwaveError } from '../../core/errors.js';
import { oneOf, optionsOf, parseOptions, positive, satisfying } from '../../core/options.js';
import { partSchema } from '../../core/part.js';
import { advection } from '../../equations/scalar.js';
import { grid } from '../../grids/cartesian.js';
import { selectKernels } from '../../kernels/backend.js';
import type { Scheme } from '../scheme.js';
import { weno } from './weno.js';

/** Options of `reconstruct`. */
export interface ReconstructOptions {
  /** `weno`, `eno` or `convexEno`, with its options. By default `weno()`. */
  scheme?: Scheme;
  /** By default `'outflow'`, which repeats the data at each end. */
  boundary?: 'outflow' | 'periodic';
}

/** Options of `differentiate`. */
export interface DifferentiateOptions extends ReconstructOptions {
  /** By default 1. */
  spacing?: number;
}

const shape = {
  scheme: partSchema<Scheme>('scheme', 'weno()').optional(),
  boundary: oneOf('outflow', 'periodic').default('outflow'),
};
export const valuesSchema = satisfying<ArrayLike<number>>(
  'an array of at least two finite numbers',
  (values) =>
    (Array.isArray(values) || values instanceof Float64Array) &&
    values.length > 1 &&
    Array.from<unknown>(values).every(Number.isFinite),
);

/** A flux of velocity ±1 is the value from one side. */
function facesFrom(side: 1 | -1, means: Float64Array, { scheme = weno(), boundary }: ReconstructOptions): Float64Array {
  const line = grid({ x: { from: 0, to: 1, cells: means.length } });
  const model = advection({ velocity: [side] }).bind(1);
  const { kernels } = selectKernels();
  const sides = resolveSides(line, boundary);
  const { integrator, faceFluxes } = scheme.bind({
    model,
    grid: line,
    sides,
    source: undefined,
    stepper: undefined,
    kernels,
    warn: () => undefined,
  });
  if (!faceFluxes || !['weno', 'eno', 'convexEno'].includes(scheme.name) || scheme.options.sharpening) {
    throw new SharpwaveError(
      'INCOMPATIBLE',
      `${scheme.description} is no bare reconstruction. Use weno, convexEno or plain eno.`,
    );
  }
  integrator.state.writeRange(0, 0, means);
  return faceFluxes(integrator.state).map((flux) => side * flux);
}

/** From the means of n equal cells, the values at their n + 1 faces as seen from the left and from the right. */
export function reconstruct(
  means: ArrayLike<number>,
  options: ReconstructOptions = {},
): { left: Float64Array; right: Float64Array } {
  const checked = parseOptions('reconstruct', optionsOf(shape), options);
  const data = Float64Array.from(parseOptions('reconstruct', valuesSchema, means));
  return { left: facesFrom(1, data, checked), right: facesFrom(-1, data, checked) };
}

/** From values at equally spaced points, the derivatives there from stencils that lean backward and forward. */
export function differentiate(
  values: ArrayLike<number>,
  options: DifferentiateOptions = {},
): { backward: Float64Array; forward: Float64Array } {
  const { spacing, ...checked } = parseOptions(
    'differentiate',
    optionsOf({ ...shape, spacing: positive.default(1) }),
    options,
  );
  const { length } = parseOptions('differentiate', valuesSchema, values);
  // A slope between two points is the mean of the derivative.
  const slopes = new Float64Array(checked.boundary === 'periodic' ? length : length - 1).map(
    (_, n) => (values[(n + 1) % length] - values[n]) / spacing,
  );
  return {
    backward: facesFrom(1, slopes, checked).slice(0, length),
    forward: facesFrom(-1, slopes, checked).slice(0, length),
  };
}
