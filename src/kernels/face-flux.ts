// The options of every face flux.
import type { WenoCandidate } from '../math/weno-candidates.js';
import type { SlopeLimiter } from './limiter-options.js';
import type { FiniteVolumeFaceFlux, TvdFaceFlux } from './tvd-options.js';

/** The most cells that a stencil may take from either side of a face. */
export const LONGEST_REACH = 12;

/** A system is split into waves at the Roe average or the mean of two cells, or is taken by components. */
export type Projection = 'roe' | 'mean' | 'component';

export interface Upwinding {
  /**
   * By the Roe speed: everywhere, except at sonic points, or except at sonic expansions. Elsewhere, and in the last
   * two, the flux is split with a local or a global Lax-Friedrichs speed.
   */
  readonly splitting: 'roe' | 'roe-fixed' | 'roe-convex' | 'llf' | 'lf';
  /** The global speed, or 0 for the largest on the grid. */
  readonly speed: number;
}

export interface WenoFaceFlux {
  readonly method: 'weno';
  readonly projection: Projection;
  readonly weights: 'z' | 'jiang-shu' | 'teno';
  /** The floor on twelve times the smoothness indicators, as a share of a typical flux squared. */
  readonly epsilon: number;
  readonly candidates: readonly WenoCandidate[];
  /** At order 5: whether smooth faces take the linear flux. */
  readonly isHybrid?: boolean;
}

export interface EnoFaceFlux extends Upwinding {
  readonly method: 'eno';
  readonly projection: Projection;
  readonly order: number;
  /** The factor by which the more central candidate is favoured. */
  readonly bias: number;
  /** At order 2, whether differences of opposite signs give no slope. */
  readonly minmod: boolean;
  /** What is done to the contact wave. */
  readonly sharpening: 'none' | 'subcell' | 'quadratic-subcell' | 'compression';
  /** The alpha and beta of Shu and Osher (1989), equation 3.3. */
  readonly compression: number;
  readonly compressionPower: number;
}

export function enoReach({ order, sharpening }: EnoFaceFlux): number {
  return sharpening === 'none' ? order : Math.max(4, order + 1);
}

export interface ConvexEnoFaceFlux extends Upwinding {
  readonly method: 'convex-eno';
  readonly projection: Projection;
  readonly order: number;
  /** The weight of the central candidate's distance; the others' is 1. */
  readonly centralWeight: number;
  readonly limiter: SlopeLimiter;
}

export function convexEnoReach({ order, limiter }: ConvexEnoFaceFlux): number {
  return order === 2 && limiter.uno ? 3 : order;
}

/** Six-point ENO interpolation of point values: of the flux, or for a gas of the state. */
export interface EnoPadeFaceFlux extends Upwinding {
  readonly method: 'eno-pade';
  readonly projection: Projection;
  readonly bias: number;
  /** Whether the flux of a gas is that of a central state, and not the mean of two. */
  readonly isCentral: boolean;
  /** Whether a gas falls back to its cells where a face state strays far from them. */
  readonly isGuarded: boolean;
}

export interface LinearUpwindFaceFlux extends Upwinding {
  readonly method: 'linear-upwind';
  readonly projection: Projection;
}

/**
 * The ENO flux in 1D with its derivatives, for `FluxSweep.faces`. After the fluxes come these planes:
 * - the blocks that `LineSystems.assemble` takes;
 * - one that it reads. From the origin on it holds whether to keep the stencils, and how many ghosts they may use at
 *   the low and the high end;
 * - for each wave, the upwind cells in the stencil from the left and in that from the right, or -1 for none.
 */
export interface LinearisedEnoFaceFlux extends Omit<EnoFaceFlux, 'method'> {
  readonly method: 'linearised-eno';
  /** By the number of upwind cells, the weight of each cell from the upwind end on. */
  readonly stencilWeights: readonly (readonly number[])[];
}

/**
 * `'central'` is the mean of two cells' fluxes. `'split-jacobians'` is for `FluxSweep.faces`: after fluxes of zero come
 * the blocks of first-order upwinding, then a plane with the mean of the two cells' fastest waves.
 */
export interface PlainFaceFlux {
  readonly method: 'central' | 'split-jacobians';
  readonly projection: Projection;
}

export type FaceFlux =
  | EnoPadeFaceFlux
  | LinearUpwindFaceFlux
  | LinearisedEnoFaceFlux
  | FiniteVolumeFaceFlux
  | TvdFaceFlux
  | PlainFaceFlux
  | WenoFaceFlux
  | EnoFaceFlux
  | ConvexEnoFaceFlux;
