import type { Moment } from '../core/moment.js';
import type { Part } from '../core/part.js';
import type { RepairCounts } from '../core/repairs.js';
import type { Grid } from '../grids/grid.js';
import { firstInWhole } from '../grids/partition.js';
import type { State } from '../grids/state.js';
import type { Kernels } from '../kernels/kernels.js';
import type { Linearisations } from './implicit.js';

/** A method of time integration. */
export interface Stepper extends Part<'stepper'> {
  readonly order: number;
  /** @internal Its stages are no forward Euler steps, so they get no limiter that relies on that. */
  readonly isImplicit?: boolean;
  /** @internal */
  bind(operator: SemiDiscrete): Integrator;
}

/** `output = base + weight * (input + dt * L(input, moment) - base)`, where the output is neither of the other two. */
export interface Stage {
  readonly input: State;
  readonly base: State;
  /** The state at the start of the step. */
  readonly start: State;
  readonly output: State;
  readonly weight: number;
  /** Negative only for an operator that is reversible. */
  readonly dt: number;
  readonly moment: Moment;
}

/** A point that is not finite or not physical. On a block, its index is that in the whole grid. */
export interface Fault {
  readonly state: State;
  readonly index: number;
}

/** Takes the index of the first such point that this rank has, if it has any, and gives all ranks the same answer. */
export function firstFault(grid: Grid, state: State, own: number | undefined): Fault | undefined {
  const index = firstInWhole(grid, own);
  return index === undefined ? undefined : { state, index };
}

export interface LinearOperator {
  /** Writes L(input). Without a moment the boundary's data are zero, and the coefficients those of the last moment. */
  apply(input: State, moment: Moment | undefined, output: State): void;
}

/** The operator L in du/dt = L(u, t). */
export interface SemiDiscrete {
  /** The CFL number beyond which a forward Euler step cannot be expected to be stable. */
  readonly courantLimit: number;
  /** Whether a stage may step backward in time, with the adjoint operator. */
  readonly isReversible: boolean;
  readonly linearisations?: Linearisations;
  /** Where L is linear in the state, apart from the boundary's data. */
  readonly linear?: LinearOperator;
  /** Those that add up its states. Without them, TypeScript does. */
  readonly kernels?: Kernels;
  createState(): State;
  /** Checks a state that no stage made. */
  inspect(state: State): Fault | undefined;
  /** The sum, across axes, of the largest speed over spacing. A step's CFL number is its size times this. */
  rate(state: State, moment: Moment): number;
  /** Adds to `repairs` those that it made. */
  stage(stage: Stage, repairs: RepairCounts): Fault | undefined;
}

export type Attempt =
  | { readonly outcome: 'taken'; readonly repairs: RepairCounts }
  | { readonly outcome: 'inadmissible'; readonly fault: Fault }
  /** `index` is that of a point in the whole of space. */
  | { readonly outcome: 'unsolved'; readonly cause: string; readonly index?: number }
  | { readonly outcome: 'too-fast'; readonly rate: number };

/** What a method remembers from earlier steps. A snapshot stores it, and a restart writes it back in place. */
export interface History {
  readonly states: readonly State[];
  readonly numbers: Float64Array;
  /** Lists whose number and lengths change from step to step. They are restored after the rest. */
  readonly ragged?: { save(): Float64Array[]; restore(lists: readonly Float64Array[]): void };
}

/** What a simulation drives: a state, and a way of moving it on. */
export interface Integrator {
  /** The state after the last step that was taken. An attempt that fails or throws leaves it as it was. */
  readonly state: State;
  readonly history: History;
  /** The largest CFL number that is known to be stable. */
  readonly courantLimit: number;
  /** Overrides the scheme's. */
  readonly defaultCfl?: number;
  /** How many iterations an implicit method has made since time zero. */
  readonly iterations?: number;
  rate(time: number): number;
  /** How far the state is from steady, for a method whose change per time does not tell. */
  residual?(time: number): number;
  /** The longest next step, for a method whose steps grow towards the problem's own. */
  longestStep?(rate: number): number;
  /** The longest step that resolves the physics, where the CFL number does not see to that. Only defaults heed it. */
  accurateStep?(): number;
  /** Gives up if a stage meets a rate above `largestRate`. `uncut` is the step before it was cut to land on a time. */
  attempt(time: number, dt: number, largestRate: number, uncut?: number): Attempt;
}
