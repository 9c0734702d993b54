// The dissipative and dispersive steps for ε² w_tt - Δw = f (Cheng, Christlieb, Guo and Ong, 3.1 to 3.4).
import { brief } from '../../core/text.js';
import { rowLayoutOf } from '../../grids/layout.js';
import type { State } from '../../grids/state.js';
import { isBefore } from '../../math/instants.js';
import type { Attempt, History, Integrator } from '../../steppers/stepper.js';
import { allocateState } from '../allocate.js';
import type { SchemeContext } from '../scheme.js';
import type { Domain } from './domain-potentials.js';
import { ScreenedSolver } from './screened-solver.js';

/** All that a system keeps of one time: unknowns, forcing and data on the walls. Levels combine linearly. */
export type Level = Float64Array[];

export interface ImplicitStep {
  /** At the end of the step. */
  readonly time: number;
  readonly solver: ScreenedSolver;
  /** The solve is for the new level plus its `partner`, with their forcing plus κ² times `inertia` as its source. */
  readonly partner: Level;
  readonly inertia: Level;
  /** The new level's rate of change is `lead` times itself, less `behind`. */
  readonly lead: number;
  readonly behind: Level;
  /** The new level as the last ones foretell it. */
  readonly guess: Level;
}

export interface WaveSystem {
  /** One over the speed. */
  readonly epsilon: number;
  /** The first level and its rate of change, and the two levels before it if they are known. */
  begin(fields: Float64Array[], time: number, dt: number): { level: Level; rate: Level; past?: Level[] };
  advance(step: ImplicitStep): Level;
  fieldsOf(level: Level, rate: Level): Float64Array[];
}

/** Beyond this κh the kernel decays within a cell, and the sums no longer carry waves at their speed. */
const MOST_DEPTH = 1.5;

export function combine(weights: readonly number[], levels: readonly Level[]): Level {
  return levels[0].map((part, n) => {
    const sum = new Float64Array(part.length);
    weights.forEach((weight, k) => {
      const term = levels[k][n];
      for (let i = 0; i < sum.length; i++) sum[i] += weight * term[i];
    });
    return sum;
  });
}

/** Three levels a step apart, the newest first, which is `steps` steps after `start`. */
interface Levels {
  readonly start: number;
  readonly steps: number;
  readonly dt: number;
  readonly levels: readonly Level[];
}

const timeOf = ({ start, steps, dt }: Levels): number => start + steps * dt;

/** The parabola through the levels, `s` steps after the newest. */
const valueAt = ({ levels }: Levels, s: number): Level =>
  combine([((s + 1) * (s + 2)) / 2, -s * (s + 2), (s * (s + 1)) / 2], levels);

/** A new step size means new operators, so the levels keep their spacing, and a time between them is interpolated. */
export class ImplicitWaveIntegrator implements Integrator {
  readonly state: State;
  readonly history: History;
  readonly courantLimit = Infinity;
  /** The level at the time of the state, once a step has been taken. */
  shown: Level | undefined;
  private known: Levels | undefined;
  private solver: ScreenedSolver | undefined;

  constructor(
    private readonly context: SchemeContext,
    private readonly domain: Domain,
    private readonly system: WaveSystem,
    private readonly isDissipative: boolean,
  ) {
    this.state = allocateState(context.kernels, rowLayoutOf(context.grid), context.model.fields.length);
    const ragged = { save: () => this.save(), restore: (lists: readonly Float64Array[]) => this.restore(lists) };
    this.history = { states: [], numbers: new Float64Array(0), ragged };
  }

  get iterations(): number {
    return this.domain.tally.iterations;
  }

  rate(): number {
    return this.domain.cells.spacings.reduce((sum, spacing) => sum + 1 / (this.system.epsilon * spacing), 0);
  }

  attempt(time: number, dt: number, _largestRate: number, uncut = dt): Attempt {
    const { cells } = this.domain;
    let known = this.known ? this.respaced(this.known, uncut) : this.begin(time, uncut);
    while (isBefore(timeOf(known), time + dt)) known = this.step(known);
    const s = (time + dt - timeOf(known)) / known.dt;
    const shown = valueAt(known, s);
    const rate = combine(
      [s + 1.5, -2 * s - 2, s + 0.5].map((weight) => weight / known.dt),
      known.levels,
    );
    const fields = this.system.fieldsOf(shown, rate);
    const cell = Math.max(...fields.map((values) => values.findIndex((value) => !Number.isFinite(value))));
    if (cell >= 0) return { outcome: 'unsolved', cause: 'the fields have overflowed.', index: cells.indices[cell] };
    fields.forEach((values, field) => this.state.writeRange(field, 0, cells.spread(values)));
    [this.known, this.shown] = [known, shown];
    return { outcome: 'taken', repairs: {} };
  }

  /** The first step stands on the first level and its rate alone, and has the same κ as all others. */
  private begin(start: number, dt: number): Levels {
    const fields = this.context.model.fields.map((_, field) => this.domain.cells.read(this.state, field));
    const { level, rate, past } = this.system.begin(fields, start, dt);
    if (past) return { start, steps: 0, dt, levels: [level, ...past] };
    const inertia = combine([1, dt], [level, rate]);
    const next = this.system.advance({
      time: start + dt,
      solver: this.solverFor(dt),
      partner: combine([], [level]),
      inertia,
      lead: 2 / dt,
      behind: combine([2 / dt, 1], [level, rate]),
      guess: inertia,
    });
    return { start, steps: 1, dt, levels: [next, level, combine([1, -2 * dt], [next, rate])] };
  }

  private step(known: Levels): Levels {
    const { dt, levels } = known;
    const later = { ...known, steps: known.steps + 1 };
    const next = this.system.advance({
      time: timeOf(later),
      solver: this.solverFor(dt),
      partner: combine(this.isDissipative ? [] : [0, 1], levels),
      inertia: combine(this.isDissipative ? [2.5, -2, 0.5] : [2], levels),
      lead: 1.5 / dt,
      behind: combine([2 / dt, -0.5 / dt], levels),
      guess: combine([2, -1], levels),
    });
    return { ...later, levels: [next, levels[0], levels[1]] };
  }

  private respaced(known: Levels, dt: number): Levels {
    if (Math.abs(dt - known.dt) <= 1e-9 * dt) return known;
    return {
      start: timeOf(known),
      steps: 0,
      dt,
      levels: [0, 1, 2].map((back) => valueAt(known, (-back * dt) / known.dt)),
    };
  }

  private solverFor(dt: number): ScreenedSolver {
    const screening = (Math.SQRT2 * this.system.epsilon) / dt;
    if (this.solver?.screening === screening) return this.solver;
    const depth = screening * Math.max(...this.domain.cells.spacings);
    if (depth > MOST_DEPTH) {
      const cause = `A step of ${brief(dt)} is too short for boundaryIntegral(), whose kernel then decays within a cell.`;
      this.context.warn('short-step', `${cause} Waves will lag; take at least ${brief((dt * depth) / MOST_DEPTH)}.`);
    }
    return (this.solver = new ScreenedSolver(this.domain, screening));
  }

  private save(): Float64Array[] {
    const { known, shown = [], iterations } = this;
    return known
      ? [Float64Array.of(known.start, known.steps, known.dt, iterations), ...shown, ...known.levels.flat()]
      : [];
  }

  private restore([numbers, ...parts]: readonly Float64Array[]): void {
    const [start, steps, dt, iterations = 0] = parts.length > 0 ? numbers : [];
    const count = parts.length / 4;
    const [shown, ...levels] = [0, 1, 2, 3].map((k) => parts.slice(k * count, (k + 1) * count));
    [this.known, this.shown] = count > 0 ? [{ start, steps, dt, levels }, shown] : [];
    this.domain.tally.iterations = iterations;
  }
}
