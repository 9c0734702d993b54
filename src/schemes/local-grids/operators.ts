import { SharpwaveError } from '../../core/errors.js';
import { finite, oneOf, optionsOf, parseOptions, positive } from '../../core/options.js';
import { correctMoments } from '../../math/moment-correction.js';
import { valuesSchema } from '../shock-capturing/operators.js';

/** Options of `matchMoments`. */
export interface MatchMomentsOptions {
  /** The first and last of the equally spaced velocities. */
  from: number;
  to: number;
  /** The sums, times the spacing, of f, v f and v² f / 2. */
  mass: number;
  momentum: number;
  energy: number;
  /** By default `'maxwellian'`, which spares the tails. `'uniform'` often makes them negative. */
  weight?: 'maxwellian' | 'uniform';
}

const schema = optionsOf({
  from: finite,
  to: finite,
  mass: positive,
  momentum: finite,
  energy: positive,
  weight: oneOf('maxwellian', 'uniform').default('maxwellian'),
}).refine(({ from, to }) => to > from, { path: ['to'], message: "greater than 'from'" });

/** The distribution that has these moments and is nearest to `values`, by weighted least squares. */
export function matchMoments(values: ArrayLike<number>, options: MatchMomentsOptions): Float64Array {
  const { from, to, mass, momentum, energy, weight } = parseOptions('matchMoments', schema, options);
  const matched = Float64Array.from(parseOptions('matchMoments', valuesSchema, values));
  const [count, velocity] = [matched.length, momentum / mass];
  const [spacing, thermal] = [(to - from) / (count - 1), Math.sqrt((2 * energy) / mass - velocity ** 2)];
  const [z0, dz] = [(from - velocity) / thermal, spacing / thermal];
  const weights = matched.map((_, k) => (weight === 'uniform' ? 1 : Math.exp(-((z0 + k * dz) ** 2) / 2)));
  correctMoments({ values: matched, first: 0, stride: 1, count, z0, dz }, weights, mass / spacing);
  const reached = matched.reduce((sum, value, k) => sum + value * spacing * (z0 + k * dz) ** 2, 0);
  if (count > 2 && Math.abs(reached / mass - 1) < 1e-9) return matched;
  const remedy = 'Give a positive temperature, and at least three velocities within a few thermal speeds of the mean.';
  throw new SharpwaveError('INVALID_DATA', `matchMoments: no values on these velocities have such moments. ${remedy}`);
}
