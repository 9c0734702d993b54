// Upwind fluxes for a user's scalar law, whose flux is known only by its values and need not be convex.
import type { RiemannSolver } from '../../kernels/tvd-options.js';
import { goldenSection } from '../../math/golden-section.js';
import type { LawCalls } from './law-calls.js';

export const SCALAR_SOLVERS: readonly RiemannSolver[] = ['godunov', 'engquist-osher', 'roe'];

/** Shares of the jump at which the flux is sampled. Those beside the ends find a turn within the outer steps. */
const PLACES = [0, 1e-7, ...Array.from({ length: 15 }, (_, n) => (n + 1) / 16), 1 - 1e-7, 1];
/** The flux is flat at a smooth turn, so this finds its value there to rounding. */
const PLACE_TOLERANCE = 1e-8;
const ROUNDING = 1e-14;

/** The flux through a face between two values, at the point and time of `calls`. */
export type ScalarSolver = (axis: number, left: number, right: number) => number;

/** Undefined for the Lax-Friedrichs fluxes, which serve systems too. */
export function scalarSolver(calls: LawCalls, solver: RiemannSolver): ScalarSolver | undefined {
  if (!SCALAR_SOLVERS.includes(solver)) return undefined;
  const fluxOf = (axis: number, u: number): number => {
    calls.u[0] = u;
    return calls.flux(axis)[0];
  };
  if (solver === 'roe') {
    return (axis, left, right) => {
      const [atLeft, atRight] = [fluxOf(axis, left), fluxOf(axis, right)];
      return left <= right ? Math.min(atLeft, atRight) : Math.max(atLeft, atRight);
    };
  }

  const values = new Float64Array(PLACES.length);
  return (axis, left, right) => {
    if (left === right) return fluxOf(axis, left);
    // With this sign, the flux falls on the way from left to right wherever its waves run to the left.
    const sign = left < right ? 1 : -1;
    const signed = (share: number): number => sign * fluxOf(axis, (1 - share) * left + share * right);
    for (let n = 0; n < PLACES.length; n++) values[n] = signed(PLACES[n]);
    for (let n = 1; n < PLACES.length - 1; n++) {
      const [rise, next] = [values[n] - values[n - 1], values[n + 1] - values[n]];
      const side = rise < 0 && next >= 0 ? 1 : rise > 0 && next <= 0 ? -1 : 0;
      if (side === 0 || Math.abs(rise - next) <= ROUNDING * Math.abs(values[n])) continue;
      const turn = goldenSection(PLACES[n - 1], PLACES[n + 1], PLACE_TOLERANCE, (share) => side * signed(share));
      values[n] = side * Math.min(side * values[n], turn);
    }
    let flux = values[0];
    for (let n = 1; n < PLACES.length; n++)
      flux = solver === 'godunov' ? Math.min(flux, values[n]) : flux + Math.min(0, values[n] - values[n - 1]);
    return sign * flux;
  };
}
