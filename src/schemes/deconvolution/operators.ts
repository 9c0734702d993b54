// The reconstruction of `deconvolutionEno`, on a bare array.
import { CornerGhosts } from '../../boundaries/corner-ghosts.js';
import { GhostCells } from '../../boundaries/ghost-cells.js';
import { resolveSides } from '../../boundaries/sides.js';
import { SharpwaveError } from '../../core/errors.js';
import { exactly } from '../../core/moment.js';
import { oneOf, optionsOf, parseOptions, positiveInteger, satisfying } from '../../core/options.js';
import { burgers } from '../../equations/scalar.js';
import { grid } from '../../grids/cartesian.js';
import { layoutOf } from '../../grids/layout.js';
import { selectKernels } from '../../kernels/backend.js';
import { allocateState } from '../allocate.js';
import { valuesSchema } from '../shock-capturing/operators.js';
import type { StencilOptions } from './deconvolution-eno.js';
import { stencilRuleOf, stencilShape } from './deconvolution-eno.js';
import { planes, times } from '../../kernels/formulas/formula.js';
import { schedule } from './passes.js';
import { INPUT, OUTPUT, Pipeline } from './pipeline.js';
import { Reconstruction } from './reconstruction.js';
import { factorials, Polynomials, TIME } from './series.js';

/** Options of `cellDerivatives`. */
export interface CellDerivativesOptions extends StencilOptions {
  /** The number of cells along each of up to three axes, the first fastest. By default the array is one line. */
  shape?: readonly number[];
  /** By default the data are means over the cells. */
  data?: 'means' | 'points';
  /** By default `'outflow'`, which repeats the data at each end. */
  boundary?: 'outflow' | 'periodic';
}

const OWNER = 'cellDerivatives';

const schema = optionsOf({
  ...stencilShape,
  shape: satisfying<readonly number[]>(
    'an array of one to three whole numbers from 1 up',
    (cells) =>
      Array.isArray(cells) &&
      [1, 2, 3].includes(cells.length) &&
      cells.every((n) => positiveInteger.safeParse(n).success),
  ).optional(),
  data: oneOf('means', 'points').default('means'),
  boundary: oneOf('outflow', 'periodic').default('outflow'),
});

/**
 * The value and the derivatives below the order at the centre of each cell, in cell widths. They are named `u`, `ux`,
 * `uy`, `uxx`, `uxy` and so on.
 */
export function cellDerivatives(
  values: ArrayLike<number>,
  options: CellDerivativesOptions = {},
): Record<string, Float64Array> {
  const { length } = parseOptions(OWNER, valuesSchema, values);
  const { shape: cells = [length], data, boundary, ...given } = parseOptions(OWNER, schema, options);
  if (cells.reduce((all, count) => all * count) !== length) {
    const cause = `${OWNER}: shape is ${cells.join(' x ')}, but there are ${length} values`;
    throw new SharpwaveError('INVALID_OPTION', `${cause}. Give one value for each cell.`);
  }
  const [x, y, z] = cells.map((count) => ({ from: 0, to: count, cells: count }));
  const box = grid(cells.length === 1 ? { x } : cells.length === 2 ? { x, y } : { x, y, z });
  const rule = { ...stencilRuleOf(OWNER, given), dimensions: cells.length, variables: 'conserved' } as const;

  const input = planes(INPUT, 1);
  const reconstruction = new Reconstruction(rule, {}, input);
  const [series] = data === 'means' ? reconstruction.polynomials() : reconstruction.interpolate(input);
  const terms = new Polynomials(cells.length, rule.order).terms.filter((term) => term[TIME] === 0);
  const passes = schedule(terms.map((term) => times(series(term), factorials(term))));

  const [{ kernels }, sides, model] = [selectKernels(), resolveSides(box, boundary), burgers().bind(cells.length)];
  const layout = layoutOf(box, passes.ghosts);
  const [state, result] = [1, terms.length].map((count) => allocateState(kernels, layout, count));
  state.writeRange(0, 0, Float64Array.from(values));
  for (const Ghosts of [GhostCells, CornerGhosts]) new Ghosts(box, layout, model, sides).fill(state.values, exactly(0));
  const destinations = terms.map((_, plane) => [OUTPUT, plane] as const);
  const arrays = { input: state.values, base: state.values, output: result.values };
  new Pipeline({ grid: box, sides, kernels }, layout, passes, destinations).run({
    ...arrays,
    ...{ speeds: [], time: 0, dt: 0, weight: 1 },
  });
  return Object.fromEntries(
    terms.map((term, plane) => {
      const derivative = new Float64Array(length);
      result.readRange(plane, 0, derivative);
      return [`u${'x'.repeat(term[0])}${'y'.repeat(term[1])}${'z'.repeat(term[2])}`, derivative];
    }),
  );
}
