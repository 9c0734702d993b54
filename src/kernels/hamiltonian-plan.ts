import type { Layout } from '../grids/layout.js';

/** H is a function of the sum of the gradient's components and `shift`. */
export interface RidgeForm {
  readonly form: 'ridge';
  readonly profile: 'quadratic' | 'quartic' | 'sine' | 'cosine';
  readonly shift: number;
}

/** H = speed * sqrt(lift + |p|²) + velocity · p + constant, where |p| takes the axes from `firstNormAxis` on. */
export interface FrontForm {
  readonly form: 'front';
  readonly lift: number;
  readonly firstNormAxis: number;
  /** The constant, the speed and three components of the velocity. */
  readonly coefficients: readonly number[];
  /** For each of those, the coefficient plane that takes its place, or -1. */
  readonly planes: readonly number[];
}

export const [CONSTANT, SPEED, VELOCITY, FRONT_COEFFICIENTS] = [0, 1, 2, 5];

/** With `'tabulated'`, the one coefficient plane holds the numerical Hamiltonian itself. */
export type HamiltonianForm = RidgeForm | FrontForm | { readonly form: 'tabulated' };

export const HAMILTONIAN_FLUXES = ['llf', 'lf', 'lllf', 'godunov', 'godunov-reordered', 'roe-fixed', 'roe'] as const;
export type HamiltonianFlux = (typeof HAMILTONIAN_FLUXES)[number];

/** Where one-sided derivatives come from. `curvature` is M of Osher and Shu (1991), equation 2.22, or infinite. */
export type DerivativeRule =
  | { readonly method: 'given' }
  | { readonly method: 'eno'; readonly order: number; readonly bias: number; readonly curvature: number }
  | {
      readonly method: 'weno';
      readonly weights: 'z' | 'jiang-shu';
      readonly epsilon: number;
      readonly curvature: number;
    };

export function ghostsOf(rule: DerivativeRule): number {
  return rule.method === 'given' ? 0 : rule.method === 'eno' ? rule.order : 3;
}

/** What stays the same from stage to stage. */
export interface HamiltonianPlan {
  readonly layout: Layout;
  readonly inverseSpacing: readonly number[];
  /** On a stretched grid, a plane for each axis: the mean spacing over the local one. Not for given derivatives. */
  readonly metrics?: Float64Array;
  readonly hamiltonian: HamiltonianForm;
  readonly derivatives: DerivativeRule;
  readonly flux: HamiltonianFlux;
  /** Algorithm 2.2 of Osher and Shu (1991). It needs derivatives that are not given. */
  readonly upwindFirst: boolean;
}

/** The extremes of each of the three components of the gradient. Missing axes have zeros. */
export interface GradientRange {
  readonly lowest: readonly number[];
  readonly highest: readonly number[];
}

/** The largest extent of the range along an axis. */
export function spreadOf({ lowest, highest }: GradientRange): number {
  return Math.max(highest[0] - lowest[0], highest[1] - lowest[1], highest[2] - lowest[2]);
}

/** What the derivatives of one state are measured against. */
export interface DerivativeScales {
  readonly range: GradientRange;
  /** Derivatives fade to first order as the gap between the two sides nears 1 over this. Zero for never. */
  readonly kinkScale: number;
}

/** `output = base + weight * (input + dt * (source - numerical Hamiltonian) - base)`, on the interior. */
export interface HamiltonianStage extends DerivativeScales {
  /** With its ghost cells filled, unless the derivatives are given. */
  readonly input: Float64Array;
  readonly base: Float64Array;
  /** May not overlap any other array. */
  readonly output: Float64Array;
  readonly source: Float64Array | undefined;
  readonly coefficients: Float64Array | undefined;
  /** If they are given: plane `2 * axis` leans backward, and the next one forward. */
  readonly derivatives: Float64Array | undefined;
  readonly weight: number;
  /** Negative for a step back in time, which swaps the two sides. */
  readonly dt: number;
  /** The dissipation of `'lf'` along each axis. */
  readonly speeds: readonly number[];
}

export interface HamiltonianSweep {
  /** The range of the planes of derivatives if they are given, and otherwise of the first differences of a state. */
  survey(values: Float64Array): GradientRange;
  /** Writes the planes of derivatives of a state, with no regard to `upwindFirst`. */
  differentiate(input: Float64Array, scales: DerivativeScales, derivatives: Float64Array): void;
  /** Returns the lowest offset at which the output is not finite, or -1. */
  stage(stage: HamiltonianStage): number;
}
