// The residuals of section 2.1 of Lerat and Corre (2001) on bare arrays, and the amplification factors of the scheme.
import { SharpwaveError } from '../../core/errors.js';
import {
  finite,
  flag,
  nonNegative,
  oneOf,
  optionsOf,
  parseOptions,
  positive,
  positiveInteger,
  satisfying,
} from '../../core/options.js';
import type { z } from '../../core/options.js';
import { upwinding } from '../../kernels/reference/residual-laws.js';
import { valuesSchema } from '../shock-capturing/operators.js';

/** Options of `steadyResidual`. */
export interface SteadyResidualOptions {
  /** One count for each axis. The grid is periodic, and the first axis runs fastest. */
  shape: readonly number[];
  /** One for each axis. By default 1. */
  spacing?: readonly number[];
  /** By default `'residual-based'`, which is fourth order where the residual vanishes; `'residual-based-6'` is sixth. */
  form?: 'centred' | 'non-compact' | 'pade' | 'residual-based' | 'residual-based-6';
}

/** Options of `residualAmplification`. */
export interface ResidualAmplificationOptions {
  /** The velocity times the step over the spacing, along x and y. */
  convection: readonly number[];
  /** The diffusivity times the step over the squared spacing, along x and y. By default none. */
  diffusion?: readonly number[];
  /** Of the wave along x and y, in radians a cell. */
  angles: readonly number[];
  /** By default 3. */
  order?: 2 | 3;
  /** Whether the step has the implicit stage, solved exactly. By default it is explicit. */
  implicit?: boolean;
}

function listOf(
  item: z.ZodType<number>,
  expectation: string,
  lengths: readonly number[],
): z.ZodType<readonly number[]> {
  return satisfying(
    `an array of ${expectation}`,
    (value) =>
      Array.isArray(value) && lengths.includes(value.length) && value.every((part) => item.safeParse(part).success),
  );
}

const residualSchema = optionsOf({
  shape: listOf(positiveInteger, 'one to three whole numbers from 1 up', [1, 2, 3]),
  spacing: listOf(positive, 'one positive number for each axis', [1, 2, 3]).optional(),
  form: oneOf('centred', 'non-compact', 'pade', 'residual-based', 'residual-based-6').default('residual-based'),
});
const fluxesSchema = satisfying<readonly ArrayLike<number>[]>(
  'one array of finite numbers for each axis',
  (value) => Array.isArray(value) && value.every((flux) => valuesSchema.safeParse(flux).success),
);

/** The inverse of 1 + δ²/6 is √3 times this root to the power of the distance, which is below rounding after 30. */
const PADE_ROOT = Math.sqrt(3) - 2;
const PADE_INVERSE = Array.from({ length: 61 }, (_, tap) => Math.sqrt(3) * PADE_ROOT ** Math.abs(tap - 30));
const CENTRED = [-1 / 2, 0, 1 / 2];

/** For each form: what is applied to a flux's centred difference along its own axis, and along each of the others. */
const FORMS = {
  centred: [[1], [1]],
  'non-compact': [[-1 / 6, 4 / 3, -1 / 6], [1]],
  pade: [PADE_INVERSE, [1]],
  'residual-based': [[1], [1 / 6, 2 / 3, 1 / 6]],
  'residual-based-6': [[1], [-1 / 180, 17 / 90, 19 / 30, 17 / 90, -1 / 180]],
};

function applyStencil(
  values: Float64Array,
  cells: readonly number[],
  axis: number,
  taps: readonly number[],
): Float64Array {
  const [count, reach] = [cells[axis], (taps.length - 1) / 2];
  const stride = cells.slice(0, axis).reduce((product, earlier) => product * earlier, 1);
  return values.map((_, at) => {
    const along = Math.floor(at / stride) % count;
    const shiftOf = (tap: number): number => (((along + tap + reach * (count - 1)) % count) - along) * stride;
    return taps.reduce((sum, weight, tap) => sum + weight * values[at + shiftOf(tap)], 0);
  });
}

/** The divergence of fluxes that are given at the points of a periodic grid in 1D, 2D or 3D. */
export function steadyResidual(fluxes: readonly ArrayLike<number>[], options: SteadyResidualOptions): Float64Array {
  parseOptions('steadyResidual', fluxesSchema, fluxes);
  const { shape: cells, form } = parseOptions('steadyResidual', residualSchema, options);
  const { spacing: spacings = cells.map(() => 1) } = options;
  const size = cells.reduce((product, count) => product * count);
  if (
    fluxes.length !== cells.length ||
    spacings.length !== cells.length ||
    fluxes.some(({ length }) => length !== size)
  ) {
    const needed = `${cells.length} fluxes of ${size} numbers, and ${cells.length} spacings`;
    throw new SharpwaveError('INVALID_DATA', `steadyResidual: the arrays do not fit the shape. Give ${needed}.`);
  }
  const [own, others] = FORMS[form];
  const residual = new Float64Array(size);
  fluxes.forEach((flux, axis) => {
    const difference = applyStencil(Float64Array.from(flux), cells, axis, CENTRED);
    let term = applyStencil(difference, cells, axis, own);
    for (let other = 0; other < cells.length; other++) {
      if (other === axis) continue;
      // Section 9 adds the corrections of the two other axes. Sixth order needs their product.
      const source = form === 'residual-based' ? difference : term;
      const smoothed = applyStencil(source, cells, other, others);
      term = term.map((value, at) => value + (smoothed[at] - source[at]));
    }
    term.forEach((value, at) => (residual[at] += value / spacings[axis]));
  });
  return residual;
}

const amplificationSchema = optionsOf({
  convection: listOf(finite, 'two finite numbers', [2]),
  diffusion: listOf(nonNegative, 'two numbers that are zero or more', [2]).default([0, 0]),
  angles: listOf(finite, 'two finite numbers', [2]),
  order: oneOf(2, 3).default(3),
  implicit: flag.default(false),
});

/** What one step of `residualBased` multiplies a Fourier mode of convection and diffusion by. */
export function residualAmplification(options: ResidualAmplificationOptions): {
  real: number;
  imaginary: number;
  modulus: number;
} {
  const { convection, diffusion, angles, order, implicit } = parseOptions(
    'residualAmplification',
    amplificationSchema,
    options,
  );
  const [sines, versines, theta] = [angles.map(Math.sin), angles.map((k) => 1 - Math.cos(k)), order - 2];
  const viscous = 2 * (diffusion[0] * versines[0] + diffusion[1] * versines[1]);
  // The explicit change is -(r + i s), and the implicit stage divides it by p + i q.
  let [r, s, p, q] = [0, 0, 1, 0];
  for (const [d, e] of [
    [0, 1],
    [1, 0],
  ]) {
    const phi = upwinding(convection[d], Math.abs(convection[e]));
    const obliqueness = Math.abs(phi) * upwinding(Math.abs(convection[e]), Math.abs(convection[d]));
    const [across, layer] = [1 - (theta / 3) * versines[e], 2 * diffusion[d] * versines[d]];
    r +=
      phi * (convection[d] * versines[d] + (convection[e] * sines[0] * sines[1]) / 2) +
      layer * (across - (theta / 6) * versines[d]);
    s += sines[d] * (convection[d] * across - (phi * viscous) / 2);
    p += implicit ? phi * convection[d] * versines[d] + (1 + obliqueness) * layer : 0;
    q += implicit ? convection[d] * sines[d] : 0;
  }
  const [real, imaginary] = [1 - (r * p + s * q) / (p * p + q * q), (r * q - s * p) / (p * p + q * q)];
  return { real, imaginary, modulus: Math.hypot(real, imaginary) };
}
