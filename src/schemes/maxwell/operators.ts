import { SharpwaveError } from '../../core/errors.js';
import { nonNegative, numberWhere, oneOf, optionsOf, parseOptions, satisfying } from '../../core/options.js';
import { selectKernels } from '../../kernels/backend.js';
import { MOST_TREE_ORDER } from '../../kernels/treecode-plan.js';
import type { PackedPoints } from './treecode.js';
import { Treecode } from './treecode.js';

/** Points in space, as one array for each coordinate. */
export interface ScatteredPoints {
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  z: ArrayLike<number>;
}

/** Options of `yukawaSum`. */
export interface YukawaSumOptions {
  sources: ScatteredPoints;
  /** By default the sources. */
  targets?: ScatteredPoints;
  /** κ in the kernel -exp(-κr) / (4πr). By default 0, which is Coulomb's. */
  screening?: number;
  /** The highest derivatives to sum as well. By default 0. */
  derivatives?: 0 | 1 | 2;
  /** Of the Taylor series, from 0 to 16. By default 9. */
  seriesOrder?: number;
  /** A series replaces a cluster whose radius is below this share of its distance. By default 0.5; 0 sums directly. */
  openingAngle?: number;
}

/** The sums at each target, as `yukawaSum` gives them. */
export interface YukawaSum {
  potential: Float64Array;
  gradient?: Record<'x' | 'y' | 'z', Float64Array>;
  hessian?: Record<'xx' | 'yy' | 'zz' | 'xy' | 'xz' | 'yz', Float64Array>;
  /** The relative L2 error against direct sums at 64 of the targets: the largest of potential, gradient and Hessian. */
  sampledError: number;
}

const SAMPLES = 64;

const list = satisfying<ArrayLike<number>>(
  'an array of finite numbers',
  (value) =>
    (Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView))) &&
    (value as number[]).findIndex((entry) => !Number.isFinite(entry)) < 0,
);
const points = optionsOf({ x: list, y: list, z: list });
export const treeOrder = numberWhere(
  `a whole number from 0 to ${MOST_TREE_ORDER}`,
  (value) => Number.isInteger(value) && value >= 0 && value <= MOST_TREE_ORDER,
);
export const treeTheta = numberWhere('at least 0 and below 1', (value) => value >= 0 && value < 1);
const schema = optionsOf({
  sources: points,
  targets: points.optional(),
  screening: nonNegative.default(0),
  derivatives: oneOf(0, 1, 2).default(0),
  seriesOrder: treeOrder.default(9),
  openingAngle: treeTheta.default(0.5),
});

function pack(name: string, { x, y, z }: ScatteredPoints): PackedPoints {
  if (y.length !== x.length || z.length !== x.length) {
    const found = `${x.length}, ${y.length} and ${z.length}`;
    throw new SharpwaveError(
      'INVALID_DATA',
      `yukawaSum: ${name} has ${found} values of x, y and z. Give as many of each.`,
    );
  }
  const axes = [x, y, z];
  return new Float64Array(3 * x.length).map((_, k) => axes[k % 3][Math.floor(k / 3)]);
}

function relativeError(sums: Float64Array[], exact: Float64Array[], sample: number[]): number {
  const size = Math.hypot(...exact.flatMap((values) => [...values]));
  const error = Math.hypot(...exact.flatMap((values, n) => sample.map((target, k) => sums[n][target] - values[k])));
  return error === 0 ? 0 : error / size;
}

/** The sum of charge times -exp(-κr) / (4πr) over the sources, at each target. A source at the target is left out. */
export function yukawaSum(charges: ArrayLike<number>, options: YukawaSumOptions): YukawaSum {
  const {
    screening,
    derivatives,
    seriesOrder: order,
    openingAngle: theta,
    ...given
  } = parseOptions('yukawaSum', schema, options);
  const sources = pack('sources', given.sources);
  const targets = given.targets ? pack('targets', given.targets) : sources;
  if (parseOptions('yukawaSum', list, charges).length !== sources.length / 3) {
    const found = `${charges.length} charges for ${sources.length / 3} sources`;
    throw new SharpwaveError('INVALID_DATA', `yukawaSum: there are ${found}. Give one for each.`);
  }
  const { kernels } = selectKernels({});
  const sums = new Treecode(kernels, sources, targets, { order, theta }).sum(charges, screening, derivatives);
  const overflow = Math.max(...sums.map((values) => values.findIndex((value) => !Number.isFinite(value))));
  if (overflow >= 0) {
    const remedy = 'Choose units in which distances and charges are nearer to 1.';
    throw new SharpwaveError('INVALID_DATA', `yukawaSum: the sum at target ${overflow} overflows. ${remedy}`);
  }

  const count = targets.length / 3;
  const length = theta === 0 ? 0 : Math.min(count, SAMPLES);
  const sample = Array.from({ length }, (_, k) => Math.floor(((k + 0.5) * count) / length));
  const sampled = Float64Array.from(sample.flatMap((target) => [...targets.subarray(3 * target, 3 * target + 3)]));
  const exact = new Treecode(kernels, sources, sampled, { order: 0, theta: 0 }).sum(charges, screening, derivatives);
  const errorOf = (from: number, to: number): number =>
    relativeError(sums.slice(from, to), exact.slice(from, to), sample);

  const [potential, x, y, z, xx, yy, zz, xy, xz, yz] = sums;
  return {
    potential,
    ...(derivatives > 0 && { gradient: { x, y, z } }),
    ...(derivatives > 1 && { hessian: { xx, yy, zz, xy, xz, yz } }),
    sampledError: Math.max(errorOf(0, 1), errorOf(1, 4), errorOf(4, 10)),
  };
}
