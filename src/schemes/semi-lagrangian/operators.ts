// The shifts of the schemes, on a bare array.
import { SharpwaveError } from '../../core/errors.js';
import { finite, oneOf, optionsOf, parseOptions, positive, positiveInteger, satisfying } from '../../core/options.js';
import { partSchema } from '../../core/part.js';
import { selectKernels } from '../../kernels/backend.js';
import { latticeWith } from '../../kernels/shift-plan.js';
import type { Scheme } from '../scheme.js';
import { valuesSchema } from '../shock-capturing/operators.js';
import type { TransportScheme } from './schemes.js';
import { semiLagrangianWeno } from './schemes.js';
import type { MovingAxis } from './transport.js';
import { boundsOf, moverOf } from './transport.js';

/** Options of `shift`. */
export interface ShiftOptions {
  /** A semi-Lagrangian scheme, with its options. By default `semiLagrangianWeno()`. */
  scheme?: Scheme;
  /** What comes in. By default `'periodic'`; `'outflow'` repeats the data at each end. */
  boundary?: 'periodic' | 'outflow' | 'zero';
  /** For the options of a scheme that depend on it. By default 1. */
  spacing?: number;
  /** Of a plane: the number of points along its two axes, the first fastest. */
  shape?: readonly [number, number];
}

const schema = optionsOf({
  scheme: partSchema<Scheme>('scheme', 'semiLagrangianWeno()').optional(),
  boundary: oneOf('periodic', 'outflow', 'zero').default('periodic'),
  spacing: positive.default(1),
  shape: satisfying<readonly [number, number]>(
    'an array of two whole numbers from 1 up',
    (counts) =>
      Array.isArray(counts) && counts.length === 2 && counts.every((n) => positiveInteger.safeParse(n).success),
  ).optional(),
});

const cellsSchema = satisfying<number | readonly number[]>(
  'a finite number of cells, or two of them for a plane',
  (value) =>
    [value].flat().every((cells) => finite.safeParse(cells).success) && (!Array.isArray(value) || value.length === 2),
);

/** Moves equally spaced values towards higher indices by any number of cells. A plane, row by row, takes two numbers. */
export function shift(
  values: ArrayLike<number>,
  displacement: number | readonly [number, number],
  options: ShiftOptions = {},
): Float64Array {
  const { scheme = semiLagrangianWeno(), boundary, spacing, shape } = parseOptions('shift', schema, options);
  const data = Float64Array.from(parseOptions('shift', valuesSchema, values));
  const displacements = [parseOptions('shift', cellsSchema, displacement)].flat();
  const { transport } = scheme as Partial<TransportScheme>;
  if (!transport) {
    throw new SharpwaveError(
      'INCOMPATIBLE',
      `shift: ${scheme.description} shifts no lines. Use one such as slidingAverage().`,
    );
  }
  if (displacements.length === 2 ? shape === undefined || shape[0] * shape[1] !== data.length : shape !== undefined) {
    const remedy = `Give two numbers of cells with a shape of ${data.length} points, or one without.`;
    throw new SharpwaveError('INVALID_OPTION', `shift: the displacement does not fit the shape of the data. ${remedy}`);
  }

  const end = boundary === 'outflow' ? 'copy' : boundary;
  const axes = displacements.map((moved, axis): MovingAxis => ({
    axis,
    spacing,
    speeds: Float64Array.of(moved),
    speedStrides: [0, 0, 0, 0],
    ends: [end, end],
  }));
  const lattice = latticeWith(shape ?? [data.length]);
  const { kernels } = selectKernels();
  const range = new Float64Array(2);
  kernels.latticeSums(lattice).extrema(data, range);
  const mover = moverOf(transport, axes, { lattice, kernels, warn: (_, message) => process.emitWarning(message) });
  mover.move({
    input: data,
    output: data,
    time: 0,
    duration: spacing,
    range: [range[0], range[1]],
    bounds: boundsOf(transport),
  });
  return data;
}
