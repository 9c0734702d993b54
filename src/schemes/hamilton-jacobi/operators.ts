// The derivatives of the Hamilton-Jacobi schemes, on a bare array.
import type { Boundary } from '../../boundaries/conditions.js';
import { GhostCells } from '../../boundaries/ghost-cells.js';
import { resolveSides } from '../../boundaries/sides.js';
import { SharpwaveError } from '../../core/errors.js';
import { exactly } from '../../core/moment.js';
import { isRecord, optionsOf, parseOptions, satisfying } from '../../core/options.js';
import { hamiltonJacobi } from '../../equations/hamilton-jacobi.js';
import { hamiltonians } from '../../equations/hamiltonians.js';
import type { CartesianGrid, StretchedGrid } from '../../grids/cartesian.js';
import { layoutOf } from '../../grids/layout.js';
import { selectKernels } from '../../kernels/backend.js';
import { ghostsOf } from '../../kernels/hamiltonian-plan.js';
import { allocateState } from '../allocate.js';
import type { Scheme } from '../scheme.js';
import { valuesSchema } from '../shock-capturing/operators.js';
import { metricsOf } from './metrics.js';
import type { DerivativeScheme } from './schemes.js';
import { hjWeno } from './schemes.js';

/** Options of `oneSidedGradient`. */
export interface OneSidedGradientOptions {
  grid: CartesianGrid | StretchedGrid;
  /** `hjWeno` or `hjEno`, with its options. By default `hjWeno()`. */
  scheme?: Scheme;
  /** As in a problem, at time zero. By default `'outflow'`, which extrapolates linearly. */
  boundary?: Boundary<'phi'>;
}

const uniformGridSchema = satisfying<CartesianGrid>(
  'the result of a call such as grid({ x, y }), with no map and no velocity axes',
  (value) => isRecord(value) && value.role === 'grid' && value.kind === 'cartesian' && value.space === value,
);

export const fieldShape = {
  grid: uniformGridSchema,
  boundary: satisfying<Boundary>('a condition', () => true).default('outflow'),
};

/** Checks that there is one finite number for each point of the grid. */
export function readField(owner: string, values: unknown, grid: { size: number }): Float64Array {
  const field = Float64Array.from(parseOptions(owner, valuesSchema, values));
  if (field.length === grid.size) return field;
  const cause = `there are ${field.length} values, but the grid has ${grid.size} points`;
  throw new SharpwaveError('INVALID_DATA', `${owner}: ${cause}. Give one for each, first axis fastest.`);
}

const schema = optionsOf({
  ...fieldShape,
  grid: satisfying<OneSidedGradientOptions['grid']>(
    'the result of a call such as grid({ x, y }), with no velocity axes',
    (value) => isRecord(value) && (value.kind === 'stretched' || uniformGridSchema.safeParse(value).success),
  ),
  scheme: satisfying<DerivativeScheme>(
    'the result of hjWeno() or hjEno()',
    (value) => isRecord(value) && isRecord(value.derivatives),
  ).optional(),
});

/** For each axis, the derivatives of a field from stencils that lean backward and forward. */
export function oneSidedGradient(
  values: ArrayLike<number>,
  options: OneSidedGradientOptions,
): { backward: Float64Array; forward: Float64Array }[] {
  const { grid, boundary, scheme = hjWeno() as DerivativeScheme } = parseOptions('oneSidedGradient', schema, options);
  const { derivatives } = scheme;
  const { kernels } = selectKernels();
  const layout = layoutOf(grid, ghostsOf(derivatives));
  const state = allocateState(kernels, layout, 1);
  state.writeRange(0, 0, readField('oneSidedGradient', values, grid));
  const model = hamiltonJacobi({ hamiltonian: hamiltonians.normalMotion() }).bind(grid.dimensions);
  new GhostCells(grid, layout, model, resolveSides(grid, boundary)).fill(state.values, exactly(0));

  const sweep = kernels.hamiltonianSweep({
    layout,
    inverseSpacing: grid.axes.map(({ spacing }) => 1 / spacing),
    metrics: metricsOf(grid, layout, kernels),
    hamiltonian: { form: 'tabulated' },
    derivatives,
    flux: 'llf',
    upwindFirst: false,
  });
  const planes = allocateState(kernels, layout, 2 * grid.dimensions);
  sweep.differentiate(state.values, { range: sweep.survey(state.values), kinkScale: 0 }, planes.values);
  return grid.axes.map((_, axis) => {
    const [backward, forward] = [new Float64Array(grid.size), new Float64Array(grid.size)];
    planes.readRange(2 * axis, 0, backward);
    planes.readRange(2 * axis + 1, 0, forward);
    return { backward, forward };
  });
}
