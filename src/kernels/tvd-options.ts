// The options of the finite-volume and TVD fluxes.
import type { Projection } from './face-flux.js';
import type { SlopeLimiter } from './limiter-options.js';

export const MOST_LIMITERS = 6;
/** For each sign. It puts a node on every ratio 1 / n up to n = 6. */
export const WEIGHT_INTERVALS = 60;

export interface LimiterSet {
  readonly distinct: readonly SlopeLimiter[];
  /** For each variable, the index of its limiter. */
  readonly choices: readonly number[];
}

/** The first-order fluxes that are the mean of two cells' less a viscosity in each wave. */
export type ViscousFlux = 'roe' | 'roe-fixed' | 'llf' | 'lf';
export type RiemannSolver = ViscousFlux | 'hll' | 'hllc' | 'engquist-osher' | 'godunov';

/**
 * A Riemann solver between reconstructed states. On a tabulated law it is only for `FluxSweep.faces`, and gives the
 * states: the left one in place of the fluxes, and then the right one.
 */
export interface FiniteVolumeFaceFlux {
  readonly method: 'finite-volume';
  readonly projection: Projection;
  /** 1 reconstructs nothing. ENO by the primitive function is of this order, and by deconvolution of one less. */
  readonly reach: number;
  readonly flux: RiemannSolver;
  readonly reconstruction: 'slopes' | 'primitive-function' | 'deconvolution';
  /** Whether a gas is reconstructed in density, velocity and pressure, and not in waves. */
  readonly isPrimitive: boolean;
  readonly bias: number;
  readonly limiters: LimiterSet;
}

/** How much of the first-order flux's viscosity is taken back. The last three limit by a first-order prediction. */
export type TvdForm =
  | 'none'
  | 'unlimited'
  | 'linearised'
  | 'upwind'
  | 'symmetric'
  | 'nonlinear-symmetric'
  | 'jameson'
  | 'two-sided'
  | 'weighted'
  | 'flux-ratio'
  | 'harten'
  | 'fct'
  | 'boris-book'
  | 'compression';

export interface TvdFaceFlux {
  readonly method: 'tvd';
  readonly projection: Projection;
  readonly reach: number;
  readonly flux: ViscousFlux | 'viscosity';
  /** For the flux of that name, Q as a polynomial in the size of the Courant number, from the constant term up. */
  readonly viscosity: readonly number[];
  readonly form: TvdForm;
  /** Whether the second-order flux is that of Lax and Wendroff, and not the mean. */
  readonly isOneStep: boolean;
  /** Whether neighbouring jumps are split into this face's waves, and not into their own. */
  readonly isFrozen: boolean;
  /**
   * In place of the limiters of the two-sided form: a weight times the difference across the face. That is odd and of
   * degree one in the three differences, so three squares hold it. On each, one difference is 1 and the others run from
   * -1 to 1, the second fastest: left and right where it is the middle one, then middle and right, then middle and left.
   */
  readonly weightTable?: Float64Array;
  readonly limiters: LimiterSet;
}
