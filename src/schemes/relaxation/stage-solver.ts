// The implicit part of a stage: collisions, and a user's source.
import type { RepairCounts } from '../../core/repairs.js';
import { teamOf } from '../../grids/partition.js';
import type { State } from '../../grids/state.js';
import type { SchemeContext } from '../scheme.js';
import { SourceTerm } from '../source-term.js';
import type { Failure, RelaxationSystem } from './system.js';

/** Solves `state = known + duration * rates(state, time)` in place, where the state starts as the known part. */
export type StageSolver = (
  state: State,
  duration: number,
  time: number,
  rates: State | undefined,
  repairs: RepairCounts,
) => Failure | undefined;

const MOST_ITERATIONS = 50;
/** As a share of the largest value. */
const TOLERANCE = 1e-12;

/** Collisions are solved exactly, and the source by a fixed-point iteration around them. */
export function stageSolver(system: RelaxationSystem, { source, grid, model }: SchemeContext): StageSolver {
  if (!source) return (state, duration, _, rates, repairs) => system.relax(state, duration, rates, repairs);
  const [known, used, latest] = [0, 1, 2].map(() => system.createState());
  const term = new SourceTerm(source, grid, model.fields, latest);
  const { waves } = system;
  const fields = waves && system.createState();

  function evaluate(state: State, time: number): void {
    if (fields) waves.toFields(state, fields);
    term.evaluate(fields ?? state, time);
    waves?.fromFields(latest, latest);
  }

  function hasSettled(state: State, duration: number): boolean {
    let [change, size] = [0, 0];
    for (let at = 0; at < state.values.length; at++) {
      change = Math.max(change, Math.abs(latest.values[at] - used.values[at]));
      size = Math.max(size, Math.abs(state.values[at]));
    }
    [change, size] = teamOf(grid).max([change, size]);
    return duration * change <= TOLERANCE * size;
  }

  return (state, duration, time, rates, repairs) => {
    const { values } = state;
    known.values.set(values);
    evaluate(state, time);
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      used.values.set(latest.values);
      for (let at = 0; at < values.length; at++) values[at] = known.values[at] + duration * used.values[at];
      const failure = system.relax(state, duration, rates, repairs);
      if (failure) return failure;
      evaluate(state, time);
      if (!hasSettled(state, duration)) continue;
      for (let at = 0; rates && at < values.length; at++) rates.values[at] += system.rateUnit * used.values[at];
      return undefined;
    }
    return { cause: 'The source changes too fast with the state for a stage to settle.' };
  };
}
