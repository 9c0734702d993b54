// ENO interpolation of point values: (1.3) of Osher and Shu (1991), and algorithm 1 of Wang and Huang (2002).
import { SharpwaveError } from '../../core/errors.js';
import { numberWhere, oneOf, optionsOf, parseOptions, satisfying } from '../../core/options.js';
import { cellAt } from '../../kernels/banded-plan.js';
import { LONGEST_REACH } from '../../kernels/face-flux.js';
import { EnoChoice } from '../../kernels/reference/eno.js';
import { biasSchema } from './eno.js';
import { valuesSchema } from './operators.js';

/** Options of `interpolate`. */
export interface InterpolateOptions {
  /** The points in a stencil, from 2 to 12. By default 3. */
  order?: number;
  /** The factor by which the central stencil is favoured. By default 1. */
  bias?: number;
  /**
   * What a stencil grows from: by default both ends of the `'interval'`, which makes the result continuous, or only the
   * point to the `'left'` or `'right'`, which continues that side up to a jump.
   */
  start?: 'interval' | 'left' | 'right';
  /** By default `'bounded'`, where stencils stay within the data. */
  boundary?: 'bounded' | 'periodic';
}

const schema = optionsOf({
  order: numberWhere(
    `a whole number from 2 to ${LONGEST_REACH}`,
    (n) => Number.isInteger(n) && n >= 2 && n <= LONGEST_REACH,
  ).default(3),
  bias: biasSchema.default(1),
  start: oneOf('interval', 'left', 'right').default('interval'),
  boundary: oneOf('bounded', 'periodic').default('bounded'),
}).default({});
const placesSchema = satisfying<ArrayLike<number>>(
  'an array of finite places',
  (places) =>
    (Array.isArray(places) || places instanceof Float64Array) && Array.from<unknown>(places).every(Number.isFinite),
);

function checkWithin(length: number, order: number, places: Float64Array): void {
  if (length < order) {
    const cause = `order ${order} needs as many values, but got ${length}`;
    throw new SharpwaveError('INVALID_OPTION', `interpolate: ${cause}. Give more, or lower the order.`);
  }
  const outside = places.find((place) => place < 0 || place > length - 1);
  if (outside === undefined) return;
  const remedy = `Give places from 0 to ${length - 1}, or set boundary: 'periodic'.`;
  throw new SharpwaveError('INVALID_OPTION', `interpolate: the place ${outside} is beyond the values. ${remedy}`);
}

/** From values at equally spaced points, the ENO interpolant at `places`, which count those points from 0. */
export function interpolate(
  values: ArrayLike<number>,
  places: ArrayLike<number>,
  options?: InterpolateOptions,
): Float64Array {
  const { order, bias, start, boundary } = parseOptions('interpolate', schema, options);
  const { length } = parseOptions('interpolate', valuesSchema, values);
  const wanted = Float64Array.from(parseOptions('interpolate', placesSchema, places));
  const isPeriodic = boundary === 'periodic';
  if (!isPeriodic) checkWithin(length, order, wanted);

  const startsDownwind = start === 'interval';
  const choice = new EnoChoice({ order, data: 'points', bias, preferredUpwind: (order - 1) >> 1, startsDownwind });
  const differences = new Float64Array(2 * choice.side);
  const wind = start === 'right' ? -1 : 1;
  const holds = (point: number): boolean => isPeriodic || (point >= 0 && point < length);
  const valueAt = (point: number): number => values[cellAt(point, length, true)];
  return wanted.map((given) => {
    const place = given % length;
    const nearest = wind * Math.floor(wind * place);
    const first = startsDownwind && !holds(nearest + 1) ? nearest - 1 : nearest;
    for (let n = 0, point = first - wind * choice.side; n < differences.length; n++, point += wind) {
      // Alternating infinities stay infinite in all higher differences, so no stencil crosses an end.
      differences[n] =
        holds(point) && holds(point + wind) ? valueAt(point + wind) - valueAt(point) : (-1) ** n * Infinity;
    }
    return valueAt(first) + choice.reconstruct(differences, wind * (place - first));
  });
}
