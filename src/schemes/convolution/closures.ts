// What each term of a sum must be at an end, for the sum to keep its order there: Christlieb, Gong and Yang, (4.2).
import type { LineSweep } from './line-sweep.js';

/** The most derivatives that a closure reads, the value among them. */
export const JET_LENGTH = 8;

/** (-1)^p C(m - 1, p - 1), for the term p and the power m from 1 to 3. */
const SHARES = [
  [-1, -1, -1],
  [0, 1, 2],
  [0, 0, -1],
];
const [targets, valueTargets] = [new Float64Array(3), new Float64Array(3)];

/** For a few numbers, a loop is far cheaper than a call of `fill`. */
export function clear(values: Float64Array): Float64Array {
  for (let k = 0; k < values.length; k++) values[k] = 0;
  return values;
}

function findTargets(
  into: Float64Array,
  jet: Float64Array,
  terms: number,
  length: number,
  rank: number,
  extra: number,
): void {
  clear(into);
  let power = extra === 0 ? 1 : length;
  for (let m = 1; m <= terms; m++) {
    power *= rank === 1 ? length : length * length;
    const scaled = jet[rank * m + extra] * power;
    for (let p = 0; p < m; p++) into[p] += SHARES[p][m - 1] * scaled;
  }
}

/**
 * Closes one end for a sum of `terms` terms. `jet` holds the input's value there and its outward derivatives. A
 * `'start'` is where a one-sided sum begins; a central sum has its `'value'`, its `'slope'` or `'both'` given.
 */
export function closeEnd(
  sweep: LineSweep,
  end: number,
  kind: 'start' | 'value' | 'slope' | 'both',
  jet: Float64Array,
  terms: number,
  alpha: number,
): void {
  const hasSlope = kind === 'slope' || kind === 'both';
  findTargets(targets, jet, terms, 1 / alpha, kind === 'start' ? 1 : 2, hasSlope ? 1 : 0);
  if (hasSlope) {
    for (let p = terms - 1; p >= 0; p--) targets[p] -= p === 0 ? jet[1] / alpha : targets[p - 1];
  }
  if (kind === 'both') {
    // (3.19): in the mean of the two conditions, all but the exponential of this end cancels.
    findTargets(valueTargets, jet, terms, 1 / alpha, 2, 0);
    for (let p = 0; p < terms; p++) targets[p] = (targets[p] + valueTargets[p]) / 2;
  }
  sweep.setEnd(end, kind === 'both' ? 0 : hasSlope ? -1 : 1, jet[0], targets);
}

/** The end at which a one-sided sum stops. A prescribed value there would make the stencil lean downwind. */
export function openEnd(sweep: LineSweep, end: number, input: Float64Array): void {
  sweep.setEnd(end, 0, sweep.extrapolate(end, input), clear(targets));
}
