import { SharpwaveError } from '../../core/errors.js';
import { finite, flag, optionsOf, parseOptions, positive } from '../../core/options.js';
import { partSchema } from '../../core/part.js';
import { grid } from '../../grids/cartesian.js';
import { layoutOf } from '../../grids/layout.js';
import { selectKernels } from '../../kernels/backend.js';
import type { Scheme } from '../scheme.js';
import { valuesSchema } from '../shock-capturing/operators.js';
import { FaceSystem, faceEquations, LEAST_CELLS } from './face-system.js';
import type { EndKind, ResolvedPadeOptions } from './method.js';
import { isCoupled, lineMethods } from './method.js';
import { padeFiniteVolume } from './pade-finite-volume.js';

/** What is known at an end: its value, its slope towards higher indices, or nothing. */
export interface EndDatum {
  value?: number;
  slope?: number;
}

/** Options of `faceValues`. */
export interface FaceValuesOptions {
  /** By default `padeFiniteVolume()`. */
  scheme?: Scheme;
  /** By default 1. */
  spacing?: number;
  /** Whether to find the slopes too, for which each end needs its value or its slope. */
  slopes?: boolean;
  /** With neither end, the line is periodic. */
  low?: EndDatum;
  high?: EndDatum;
}

const endSchema = optionsOf({ value: finite.optional(), slope: finite.optional() })
  .refine(({ value, slope }) => value === undefined || slope === undefined, 'a value or a slope, and not both')
  .optional();
const schema = optionsOf({
  scheme: partSchema<Scheme>('scheme', 'padeFiniteVolume()').optional(),
  spacing: positive.default(1),
  slopes: flag.default(false),
  low: endSchema,
  high: endSchema,
});

function refuse(cause: string, remedy: string): never {
  throw new SharpwaveError('INCOMPATIBLE', `faceValues: ${cause}. ${remedy}.`);
}

/** From the means of n equal cells, the compact values at their n + 1 faces, and the slopes there if asked for. */
export function faceValues(
  means: ArrayLike<number>,
  options: FaceValuesOptions = {},
): { values: Float64Array; slopes?: Float64Array } {
  const { scheme = padeFiniteVolume(), spacing, slopes, low, high } = parseOptions('faceValues', schema, options);
  const cells = parseOptions('faceValues', valuesSchema, means).length;
  if (scheme.name !== 'padeFiniteVolume')
    refuse(`${scheme.description} has no compact face values`, 'Use padeFiniteVolume()');
  const method = scheme.options as unknown as ResolvedPadeOptions;
  const needs = { convection: true, diffusion: slopes, dispersion: false };
  const given = (low ?? high) ? [low ?? {}, high ?? {}] : undefined;
  const ends = given?.map(({ value, slope }): EndKind =>
    value !== undefined ? 'value' : slope !== undefined ? 'slope' : 'open',
  );
  if (ends && cells < LEAST_CELLS)
    refuse(`the closures need ${LEAST_CELLS} cells`, 'Give more, or leave low and high out');
  if (ends?.includes('open') && (slopes || isCoupled(method, needs)))
    refuse('slopes need a datum at each end', 'Give a value or a slope');

  const layout = layoutOf(grid({ x: { from: 0, to: 1, cells } }), 1);
  const { origin, planeLength } = layout;
  const [input, data, faces] = [1, 1, 2].map((planes) => new Float64Array(planes * planeLength));
  input.set(means, origin);
  given?.forEach(({ value, slope = 0 }, end) => (data[origin + end * cells] = value ?? slope * spacing));
  for (const each of lineMethods(method, needs, cells)) {
    new FaceSystem(
      selectKernels().kernels,
      { layout, axis: 0, periodic: !ends },
      faceEquations(each, cells, ends),
    ).solve(input, data, faces);
  }
  const planeOf = (plane: number, scale: number): Float64Array =>
    new Float64Array(cells + 1).map(
      (_, face) => faces[plane * planeLength + origin + (ends ? face : face % cells)] / scale,
    );
  return slopes ? { values: planeOf(0, 1), slopes: planeOf(1, spacing) } : { values: planeOf(0, 1) };
}
