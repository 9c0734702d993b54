import { isRecord, satisfying } from '../core/options.js';
import type { Team } from '../core/team.js';
import type { Model } from '../equations/equation.js';
import type { Grid } from '../grids/grid.js';
import type { Scheme, SchemeContext } from '../schemes/scheme.js';
import type { Problem } from './problem.js';

/** The processes that a launcher such as `mpirun` has started together. */
export interface Communicator {
  readonly role: 'communicator';
  /** Of this process, from 0. */
  readonly rank: number;
  /** The number of ranks. */
  readonly size: number;
  /** The largest of the ranks' numbers. Every rank must make the call, and all get the result. */
  max(value: number): number;
  min(value: number): number;
  /** The sum of the numbers of all ranks, rounded once, so that it does not depend on how they are shared out. */
  sum(values: number | ArrayLike<number>): number;
  /** @internal */
  readonly team: Team;
  /** @internal This rank's share of its machine. */
  readonly processors: number;
  /** @internal This one included. */
  readonly ranksOnMachine: number;
  /** @internal Throws `INCOMPATIBLE` for a problem that is not distributed. */
  blockOf(problem: Problem, scheme: Scheme, model: Model): Grid;
  /** @internal */
  readonly acrossBlocks: SchemeContext['acrossBlocks'];
}

export const communicatorSchema = satisfying<Communicator>(
  "the result of communicator() from 'sharpwave/mpi'",
  (value) => isRecord(value) && value.role === 'communicator',
);
