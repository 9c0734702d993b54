// Slope limiters. `across` is the difference across the face that the slope points at, and `upwind` the one before it.
import type { LimiterFormula, SlopeLimiter } from '../limiter-options.js';
import { LIMITER_INTERVALS } from '../limiter-options.js';
import { WEIGHT_INTERVALS } from '../tvd-options.js';
import { minmod } from './eno.js';

export function ratioOrZero(numerator: number, denominator: number): number {
  return denominator !== 0 ? numerator / denominator : 0;
}

/** Engquist and Sjogreen (1995), equation 2.13. */
function powerSlope(power: number, epsilon: number, upwind: number, across: number): number {
  // Without an epsilon only the ratio matters, and sizes up to 1 cannot overflow.
  const unit = epsilon > 0 ? 1 : Math.max(Math.abs(upwind), Math.abs(across));
  const upwindSize = ratioOrZero(Math.abs(upwind), unit);
  const acrossSize = ratioOrZero(Math.abs(across), unit);
  let upwindWeight = acrossSize;
  let acrossWeight = upwindSize;
  for (let n = 1; n < power; n++) {
    upwindWeight *= acrossSize;
    acrossWeight *= upwindSize;
  }
  upwindWeight += epsilon;
  acrossWeight += epsilon;
  return ratioOrZero(upwindWeight * upwind + acrossWeight * across, upwindWeight + acrossWeight);
}

function tabulatedSlope(table: Float64Array, upwind: number, across: number): number {
  const size = Math.abs(upwind) + Math.abs(across);
  const signedSize = (across !== 0 ? across : upwind) < 0 ? -size : size;
  const place = ratioOrZero(upwind, signedSize) * LIMITER_INTERVALS;
  // Interpolating away from r = 0 keeps the digits of a small ratio.
  const node = Math.trunc(place);
  const rest = place - node;
  const near = LIMITER_INTERVALS + node;
  return (table[near] + Math.abs(rest) * (table[near + Math.sign(rest)] - table[near])) * signedSize;
}

/**
 * A tabulated weight of left / across and right / across, times across. It is linear on triangles, so it keeps any bound
 * that is linear in the differences, as those for TVD are.
 */
export function weightedDifference(table: Float64Array, left: number, across: number, right: number): number {
  const side = 2 * WEIGHT_INTERVALS + 1;
  const isMiddle = Math.abs(across) >= Math.abs(left) && Math.abs(across) >= Math.abs(right);
  const square = isMiddle ? 0 : Math.abs(left) >= Math.abs(right) ? 1 : 2;
  const largest = isMiddle ? across : square === 1 ? left : right;
  if (largest === 0) return 0;
  const u = ((isMiddle ? left : across) / largest) * WEIGHT_INTERVALS;
  const v = ((square === 2 ? left : right) / largest) * WEIGHT_INTERVALS;
  const near = (square * side + WEIGHT_INTERVALS + Math.trunc(u)) * side + WEIGHT_INTERVALS + Math.trunc(v);
  const [restU, restV] = [Math.abs(u % 1), Math.abs(v % 1)];
  const [stepU, stepV] = [Math.sign(u % 1) * side, Math.sign(v % 1)];
  const between = table[near + (restU > restV ? stepU : stepV)];
  const rise = Math.max(restU, restV) * (between - table[near]);
  return (table[near] + rise + Math.min(restU, restV) * (table[near + stepU + stepV] - between)) * largest;
}

/** psi(upwind / across) * across. */
export function limitedSlope(limiter: LimiterFormula, upwind: number, across: number): number {
  const product = upwind * across;
  const squares = upwind * upwind + across * across;
  switch (limiter.kind) {
    case 'minmod':
      return minmod(upwind, across);
    case 'van-leer':
      return ratioOrZero(upwind * Math.abs(across) + Math.abs(upwind) * across, Math.abs(upwind) + Math.abs(across));
    case 'van-albada':
      return ratioOrZero(product, squares) * (upwind + across);
    case 'superbee':
      return minmod(Math.abs(upwind) > Math.abs(across) ? upwind : across, 2 * minmod(upwind, across));
    case 'mc':
      return minmod(0.5 * (upwind + across), 2 * minmod(upwind, across));
    case 'power':
      return powerSlope(limiter.power, limiter.epsilon, upwind, across);
    case 'spekreijse':
      return ratioOrZero(product, 1.5 * squares) * (upwind + 2 * across);
    case 'koren-hemker':
      return ratioOrZero(product, 2 * squares - product) * (upwind + 2 * across);
    case 'third-order':
      return minmod((upwind + 2 * across) * (1 / 3), 2 * minmod(upwind, across));
    case 'davis':
      return minmod(2 * upwind, across);
    case 'eno':
      return Math.abs(upwind) <= Math.abs(across) ? upwind : across;
    case 'arora-roe':
      return minmod(
        across + ((1 + limiter.courant) / 3) * (upwind - across),
        minmod((2 / limiter.courant) * upwind, (2 / (1 - limiter.courant)) * across),
      );
    case 'table':
      return tabulatedSlope(limiter.table, upwind, across);
  }
}

/**
 * The slope in a cell from the four differences around it, upwind first. Only UNO uses the outer two, to move the inner
 * two to the cell's centre (Harten and Osher 1987).
 */
export function cellSlope(
  limiter: SlopeLimiter,
  farUpwind: number,
  upwind: number,
  across: number,
  beyond: number,
): number {
  if (!limiter.uno) return limitedSlope(limiter, upwind, across);
  const curvature = across - upwind;
  return limitedSlope(
    limiter,
    upwind + 0.5 * minmod(upwind - farUpwind, curvature),
    across - 0.5 * minmod(curvature, beyond - across),
  );
}
