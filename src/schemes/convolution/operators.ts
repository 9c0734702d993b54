// The convolution and the derivatives that are made of it, on bare arrays.
import { SharpwaveError } from '../../core/errors.js';
import { flag, numberWhere, oneOf, optionsOf, parseOptions, positive, satisfying } from '../../core/options.js';
import { selectKernels } from '../../kernels/backend.js';
import type { ConvolutionSum, Quadrature } from '../../kernels/convolution-plan.js';
import { QUADRATURES } from '../../kernels/convolution-plan.js';
import { valuesSchema } from '../shock-capturing/operators.js';
import { closeEnd, JET_LENGTH } from './closures.js';
import type { Lines } from './line-sweep.js';
import { LineSweep } from './line-sweep.js';
import { MOST_TENSION } from './weights.js';

interface LineOptions {
  /** By default 1. */
  spacing?: number;
  /** In place of `spacing`, the rising coordinates of the points. A periodic line adds that of its first point's copy. */
  positions?: ArrayLike<number>;
  /** By default `'bounded'`: the line ends at its first and last points. */
  boundary?: 'bounded' | 'periodic';
  /** By default `'linear'`, which is of sixth order. The others are for rough data. */
  quadrature?: Quadrature;
  /** For `'exponential-weno'`: the rate of the exponentials in its basis, times the spacing. By default 0. */
  tension?: number;
}

/** Options of `convolve`. */
export interface ConvolveOptions extends LineOptions {
  /** The rate at which the kernel decays: one for all lines, or one for each. */
  alpha: number | ArrayLike<number>;
  /** By default `'left'`, which gathers what lies before each point. `'both'` is the mean of the other two. */
  side?: 'left' | 'right' | 'both';
  /** The number of points along each axis, first axis fastest. By default the values are one line. */
  shape?: readonly number[];
  /** The axis of `shape` along which the lines run. By default 0. */
  axis?: number;
}

/** Options of `kernelDerivative`. */
export interface KernelDerivativeOptions extends LineOptions {
  /** The error is of the size of `alpha` to the power `-order`, or twice that power for `'second'`. */
  alpha: number;
  /** By default `'backward'`, the first derivative from what lies before each point. */
  derivative?: 'backward' | 'forward' | 'second';
  /** By default 3. */
  order?: 1 | 2 | 3;
  /** The derivatives at the first point, from the first derivative up. Those left out are zero. */
  low?: readonly number[];
  /** Those at the last point. */
  high?: readonly number[];
  /** Whether `'second'` is closed with the even derivatives, as it is by default, with the odd ones, or with all. */
  closure?: 'dirichlet' | 'neumann' | 'general';
  /** Whether a first derivative of order 3 has the extra term that makes time steps stable. By default it has. */
  damping?: boolean;
}

export const tensionSchema = numberWhere(`from 0 to ${MOST_TENSION}`, (value) => value >= 0 && value <= MOST_TENSION);

function listWhere(expectation: string, test: (value: number, index: number, list: number[]) => boolean) {
  return satisfying<ArrayLike<number>>(expectation, (value) => {
    const list = Array.isArray(value) || ArrayBuffer.isView(value) ? Array.from(value as ArrayLike<number>) : [NaN];
    return list.every((entry, index) => Number.isFinite(entry) && test(entry, index, list));
  });
}

const lineShape = {
  spacing: positive.optional(),
  positions: listWhere('an array of rising numbers', (at, k, list) => k === 0 || at > list[k - 1]).optional(),
  boundary: oneOf('bounded', 'periodic').default('bounded'),
  quadrature: oneOf(...QUADRATURES).default('linear'),
  tension: tensionSchema.default(0),
};
const alphas = listWhere('', (alpha) => alpha > 0);
const convolveSchema = optionsOf({
  alpha: satisfying<ConvolveOptions['alpha']>(
    'a positive number, or one for each line',
    (value) => alphas.safeParse(typeof value === 'number' ? [value] : value).success,
  ),
  side: oneOf('left', 'right', 'both').default('left'),
  shape: listWhere('an array of whole numbers from 1 up', (count) => Number.isInteger(count) && count > 0).optional(),
  axis: numberWhere('a whole number from 0 up', (axis) => Number.isInteger(axis) && axis >= 0).default(0),
  ...lineShape,
});
const derivatives = listWhere('an array of up to seven finite numbers', (_, index) => index < JET_LENGTH - 1);
const derivativeSchema = optionsOf({
  alpha: positive,
  derivative: oneOf('backward', 'forward', 'second').default('backward'),
  order: oneOf(1, 2, 3).default(3),
  low: derivatives.default([]),
  high: derivatives.default([]),
  closure: oneOf('dirichlet', 'neumann', 'general').default('dirichlet'),
  damping: flag.default(true),
  ...lineShape,
});

const refusal = (owner: string, message: string): SharpwaveError =>
  new SharpwaveError('INVALID_OPTION', `${owner}: ${message}`);

export function checkTension(owner: string, quadrature: Quadrature | undefined, tension: number): void {
  if (tension > 0 && quadrature !== 'exponential-weno')
    throw refusal(owner, "only quadrature: 'exponential-weno' has a tension. Set that, or leave the tension out.");
}

function linesOf(owner: string, shape: readonly number[], axis: number, options: LineOptions): Lines {
  const given = options.positions;
  const periodic = options.boundary === 'periodic';
  const count = shape[axis];
  const needed = count + Number(periodic);
  if (given && options.spacing !== undefined)
    throw refusal(owner, 'spacing and positions both place the points. Give one.');
  if (given && given.length !== needed)
    throw refusal(owner, `positions must have ${needed} numbers, but it has ${given.length}.`);
  if (needed < 2) throw refusal(owner, 'a line that is not periodic needs two points. Give more.');
  const spacing = given ? undefined : (options.spacing ?? 1);
  const all = Float64Array.from(given ?? Array.from({ length: needed }, (_, index) => index * (spacing ?? 1)));
  const product = (counts: readonly number[]): number => counts.reduce((total, points) => total * points, 1);
  const stride = product(shape.slice(0, axis));
  const segments = Array.from({ length: product(shape) / count }, (_, line) => ({
    start: (line % stride) + (line - (line % stride)) * count,
    first: 0,
    count,
    ends: [all[0], all[needed - 1]] as const,
    degrees: options.quadrature === 'linear' ? ([5, 5] as const) : ([3, 3] as const),
  }));
  return { stride, positions: all.subarray(0, count), spacing, isPeriodic: periodic, segments };
}

function sweepOf(owner: string, lines: Lines, { quadrature, tension = 0 }: LineOptions, isVaried = false): LineSweep {
  checkTension(owner, quadrature, tension);
  return new LineSweep(selectKernels().kernels, lines, { points: quadrature === 'weno3' ? 4 : 6, tension, isVaried });
}

const SWEEPS = { left: 'forward', right: 'backward', both: 'central' } as const;
const PLAIN = { terms: 1, unit: 0, filter: false, damping: false, adds: true } as const;

/** At each point x, alpha times the integral of exp(-alpha |x - s|) v(s) over all s on one side, in linear time. */
export function convolve(values: ArrayLike<number>, options: ConvolveOptions): Float64Array {
  const parsed = parseOptions('convolve', convolveSchema, options);
  const input = Float64Array.from(parseOptions('convolve', valuesSchema, values));
  const { alpha, side, quadrature, axis } = parsed;
  const shape = Array.from(parsed.shape ?? [input.length]);
  if (shape.reduce((total, points) => total * points, 1) !== input.length)
    throw refusal('convolve', `the shape ${shape.join(' x ')} does not fit ${input.length} values.`);
  if (axis >= shape.length) throw refusal('convolve', `axis is ${axis}, but the shape has only ${shape.length}.`);
  const lines = linesOf('convolve', shape, axis, parsed);
  const count = lines.segments.length;
  if (typeof alpha !== 'number' && alpha.length !== count)
    throw refusal('convolve', `alpha must have a number for each of ${count} lines, but it has ${alpha.length}.`);
  if (typeof alpha !== 'number' && parsed.positions)
    throw refusal('convolve', 'lines with positions share one alpha. Give a number, or convolve them one by one.');

  const sweep = sweepOf('convolve', lines, parsed, typeof alpha !== 'number');
  if (typeof alpha === 'number') sweep.setAlpha(alpha);
  else for (let line = 0; line < count; line++) sweep.setSegmentAlpha(line, alpha[line]);
  // Nothing lies beyond an end, so there the convolution is zero and D is the value itself.
  for (let end = 0; end < 2 * count; end++) {
    const value = input[sweep.offsetAt(end)];
    sweep.setEnd(end, 0, value, [side === 'both' ? value / 2 : value]);
  }
  const output = input.slice();
  sweep.apply({ ...PLAIN, kind: SWEEPS[side], quadrature, scale: -1 }, input, output);
  return output;
}

const GIVEN_AT_ENDS = { dirichlet: 'value', neumann: 'slope', general: 'both' } as const;

/** A derivative as a sum of convolutions, which keeps its order up to the ends if it is given the derivatives there. */
export function kernelDerivative(values: ArrayLike<number>, options: KernelDerivativeOptions): Float64Array {
  const parsed = parseOptions('kernelDerivative', derivativeSchema, options);
  const input = Float64Array.from(parseOptions('kernelDerivative', valuesSchema, values));
  const { alpha, derivative, order, quadrature, damping } = parsed;
  const sweep = sweepOf('kernelDerivative', linesOf('kernelDerivative', [input.length], 0, parsed), parsed);
  sweep.setAlpha(alpha);
  const closure = derivative === 'second' ? GIVEN_AT_ENDS[parsed.closure] : 'start';
  [parsed.low, parsed.high].forEach((given, end) => {
    const jet = new Float64Array(JET_LENGTH);
    jet.set([input[sweep.offsetAt(end)], ...Array.from(given, (part, k) => (end === 0 && k % 2 === 0 ? -part : part))]);
    closeEnd(sweep, end, closure, jet, order, alpha);
  });
  const [kind, scale] = (
    { backward: [SWEEPS.left, alpha], forward: [SWEEPS.right, -alpha], second: [SWEEPS.both, -alpha * alpha] } as const
  )[derivative];
  const sum: ConvolutionSum = { ...PLAIN, kind, terms: order, quadrature, damping, scale };
  const output = new Float64Array(input.length);
  sweep.apply(sum, input, output);
  return output;
}
