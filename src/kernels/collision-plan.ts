import type { Lattice } from './shift-plan.js';

export type MaxwellianKind = 'sampled' | 'projected' | 'entropic';

/** The velocities of a discrete Maxwellian: one or two evenly spaced axes. */
export interface VelocityAxes {
  readonly velocities: readonly Float64Array[];
  readonly spacings: readonly number[];
  readonly maxwellian: MaxwellianKind;
}

export interface CollisionPlan extends VelocityAxes {
  /** As many axes of space as of velocity, which come last. */
  readonly lattice: Lattice;
  readonly gasConstant: number;
  readonly densityExponent: number;
  readonly temperatureExponent: number;
}

/** The fields over space that a collider writes to `gas`, one after another. */
export const GAS_PLANES = ['density', 'velocityX', 'velocityY', 'temperature', 'relaxationTime'] as const;

/**
 * Times the speed squared, the least RT that is measured. Beside a vacuum nearly all particles can have one velocity, and
 * the sign of a smaller one would be that of its rounding.
 */
export const VARIANCE_ROUNDING = 2 ** -46;

/** Where density or temperature is not positive, `gas` says so, and the other results mean nothing. */
export interface Collider {
  /** `knudsen` has a number for each point of space. */
  measure(values: Float64Array, knudsen: Float64Array, gas: Float64Array): void;
  /**
   * A backward Euler step of (M - f) / tau in place, whose rate goes to `rates`. Returns at how many points no entropic
   * Maxwellian was found. Those are left as they are: a positive f is then as cold as the grid allows.
   */
  relax(values: Float64Array, knudsen: Float64Array, gas: Float64Array, duration: number, rates?: Float64Array): number;
}
