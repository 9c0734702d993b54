// What implicit steppers ask of a scheme, and what they share.
import { SharpwaveError } from '../core/errors.js';
import { brief } from '../core/text.js';
import type { Model } from '../equations/equation.js';
import { lineStarts } from '../grids/layout.js';
import type { State } from '../grids/state.js';
import type { Attempt, Fault, SemiDiscrete } from './stepper.js';

/** The terms of a 1D operator, in planes like a state's. A face is at the offset of the cell that follows it. */
export interface LineTerms {
  readonly fluxes: Float64Array;
  readonly source: Float64Array | undefined;
}

/** A 1D operator with its exact linearisation. Its states hold the unknowns, which end nodes are not. */
export interface ImplicitLine {
  readonly operator: SemiDiscrete;
  readonly spacing: number;
  /** `spacing` over the width of each cell, from the ghost before the first to the one after the last. */
  readonly crowding: Float64Array;
  /** At each end: 1 or 0. */
  readonly endNodes: number;
  /** Takes the unknowns from a state of the whole grid. */
  enter(whole: State, unknowns: State): void;
  /** Writes them back, with the end nodes that the boundary conditions give. */
  leave(unknowns: State, time: number, whole: State): void;
  /** One plane with the fastest wave at each face, valid until the next call. */
  speeds(state: State, time: number): Float64Array;
  /** Valid until the next call. If `isFrozen`, the stencils are those of the last call. */
  terms(state: State, time: number, isFrozen: boolean): LineTerms;
  /**
   * Factors the derivative of `u + difference of (faceWeights fluxes) - cellWeights source` at the state of the last
   * `terms`, and returns whether it is regular.
   */
  factor(state: State, time: number, faceWeights: Float64Array, cellWeights: Float64Array): boolean;
  solve(values: Float64Array): void;
}

/** An approximation of `1 - dt L'` by first-order upwinding, with one factor for each axis. */
export interface UpwindFactors {
  /** Returns whether they are regular. */
  factor(state: State, time: number, dt: number): boolean;
  solve(values: Float64Array): void;
}

export interface Linearisations {
  readonly model: Model;
  readonly dimensions: number;
  /** Only in 1D. */
  line(): ImplicitLine;
  upwindFactors(): UpwindFactors;
}

export function linearisationsOf(stepper: string, { linearisations }: SemiDiscrete): Linearisations {
  if (linearisations) return linearisations;
  const remedy = 'Use eno() or weno() with it, or an explicit stepper such as sspRk3().';
  throw new SharpwaveError('INCOMPATIBLE', `${stepper}: this scheme offers no Jacobian. ${remedy}`);
}

export function addToInterior(state: State, share: number, { values: change }: State): void {
  const { layout, values, fieldCount } = state;
  for (const start of lineStarts(layout, 0)) {
    for (let field = 0, first = start; field < fieldCount; field++, first += layout.planeLength) {
      for (let at = first, end = first + layout.cells[0]; at < end; at++) values[at] += share * change[at];
    }
  }
  state.touch();
}

/** `skipped` points of the grid come before the first of the fault's state. */
export function unphysical(model: Model, { state, index }: Fault, skipped = 0): Attempt {
  const u = new Float64Array(model.fields.length);
  state.readPoint(index, u);
  return { outcome: 'unsolved', cause: model.findFault(u) ?? 'the state is not physical.', index: index + skipped };
}

export const SINGULAR: Attempt = { outcome: 'unsolved', cause: 'The matrix of the implicit step is singular.' };

export function unconverged(iterations: number, change: number): Attempt {
  const cause = `After ${iterations} iterations the implicit step still changed the state by ${brief(change)} of its size.`;
  return { outcome: 'unsolved', cause };
}
