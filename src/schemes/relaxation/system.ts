// The seam between the DIRK and BDF driver and the models that it solves.
import type { RepairCounts } from '../../core/repairs.js';
import type { State } from '../../grids/state.js';
import type { Range } from '../semi-lagrangian/transport.js';

/** `index` is that of a point in the whole of space. */
export interface Failure {
  readonly cause: string;
  readonly index?: number;
}

/** The repair of leaving a point as it is, because no equilibrium has its moments. */
export const SKIPPED = 'skippedCollisions';

/** One term of a stage: `weight` times values that have moved along their characteristics. */
export interface Term {
  readonly input: State;
  /** That of the input. */
  readonly time: number;
  /** May be negative. */
  readonly duration: number;
  readonly weight: number;
  /** The scale of the nonlinear weights. */
  readonly range: Range;
  /** Rates are neither limited nor fed from outside. */
  readonly isRate: boolean;
}

export interface Survey {
  readonly failure?: Failure;
  readonly range: Range;
  /** The largest speed over spacing, along any axis, of the waves that the fluid limit is made of. */
  readonly signalRate: number;
  /** The shortest. */
  readonly relaxationTime: number;
}

export interface RelaxationSystem {
  /** The sum, across axes, of the largest speed over spacing. */
  readonly rate: number;
  /** The longest duration of a term. */
  readonly longestMove: number;
  /** Rates are held times this. It matters only beside an absolute epsilon, and follows each model's paper. */
  readonly rateUnit: number;
  /** Linear maps between the fields and what moves along characteristics. They are absent where those are the same. */
  readonly waves?: { fromFields(from: State, to: State): void; toFields(from: State, to: State): void };
  createState(): State;
  rangeOf(state: State): Range;
  /** Of the fields. */
  survey(state: State): Survey;
  /** What an initial state must meet besides. */
  findInitialFailure?(state: State): Failure | undefined;
  /** Of the fields. Gives the model's own warnings. */
  review(state: State, time: number): void;
  /** The same moments, in a state from which backward Euler cannot fail. The result holds until the next call. */
  withoutNegatives?(state: State): State;
  /** Returns how many fluxes or cells were limited. */
  move(term: Term, output: State, accumulates: boolean): number;
  /** A backward Euler step of the collisions in place, whose rates go to `rates`. */
  relax(state: State, duration: number, rates: State | undefined, repairs: RepairCounts): Failure | undefined;
}

/** Keeps the result for a state until that changes. */
export function remembering<Result>(compute: (state: State) => Result): (state: State) => Result {
  const known = new WeakMap<State, { revision: number; result: Result }>();
  return (state) => {
    let entry = known.get(state);
    if (entry?.revision !== state.revision)
      known.set(state, (entry = { revision: state.revision, result: compute(state) }));
    return entry.result;
  };
}
