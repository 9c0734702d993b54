// DIRK and BDF steps along characteristics, for any model and transport.
import { SharpwaveError } from '../../core/errors.js';
import { createPoint, describePoint } from '../../core/point.js';
import type { RepairCounts } from '../../core/repairs.js';
import { countRepairs } from '../../core/repairs.js';
import { wholeOf } from '../../grids/partition.js';
import type { State } from '../../grids/state.js';
import type { RelaxationStepper } from '../../steppers/relaxation.js';
import { backwardDifferences } from '../../steppers/relaxation.js';
import type { Attempt, History, Integrator } from '../../steppers/stepper.js';
import type { Tableau } from '../../steppers/tableaus.js';
import { stageTimes, TABLEAUS } from '../../steppers/tableaus.js';
import type { SchemeContext } from '../scheme.js';
import type { Range } from '../semi-lagrangian/transport.js';
import { SAFE_SIGNAL_CFL, stabilityWatcher } from './stability-watcher.js';
import type { StageSolver } from './stage-solver.js';
import { stageSolver } from './stage-solver.js';
import type { Failure, RelaxationSystem, Term } from './system.js';
import { SKIPPED } from './system.js';

/** A BDF step that is longer than this times an earlier one would magnify the noise of the shifts. */
const MOST_GROWTH = 2;
/** What an explicit stage may add over a step, in sizes of the state. After the first step a shock alone gives about 1. */
const [MOST_EXPLICIT_AT_START, MOST_EXPLICIT] = [0.1, 10];

interface Step {
  readonly time: number;
  readonly dt: number;
  readonly repairs: RepairCounts;
}

const sizeOf = ([least, most]: Range): number => Math.max(-least, most);

export class RelaxationIntegrator implements Integrator {
  readonly courantLimit = Infinity;
  state: State;
  private work: State;
  /** The latest first, each with the step that was taken from it, or zero where there has been none. */
  private earlier: State[];
  private readonly earlierSteps: Float64Array;
  private readonly rates: readonly State[];
  private readonly waves: State | undefined;
  private readonly solve: StageSolver;
  private readonly watchStability: ReturnType<typeof stabilityWatcher>;
  /** The longest duration of a term, in steps. */
  private readonly reach: number;

  constructor(
    private readonly system: RelaxationSystem,
    private readonly stepper: RelaxationStepper,
    private readonly context: SchemeContext,
  ) {
    const create = (length: number): State[] => Array.from({ length }, () => system.createState());
    [this.state, this.work] = create(2);
    this.earlier = create(stepper.memory);
    this.earlierSteps = new Float64Array(stepper.memory);
    this.rates = create(Math.max(stepper.tableau.length - 1, Number(stepper.tableau[0][0] === 0)));
    this.waves = system.waves && system.createState();
    this.solve = stageSolver(system, context);
    this.watchStability = stabilityWatcher(stepper, context.warn);
    const times = [0, ...stageTimes(stepper.tableau)];
    this.reach = Math.max(Math.max(...times) - Math.min(...times), stepper.memory + 1);
  }

  get history(): History {
    return { states: this.earlier, numbers: this.earlierSteps };
  }

  rate(time: number): number {
    const { system, state } = this;
    const failure = system.survey(state).failure ?? (time === 0 ? system.findInitialFailure?.(state) : undefined);
    if (failure) {
      const { space } = wholeOf(this.context.grid);
      const place = describePoint(space.locate(failure.index ?? 0, createPoint()), space.axes);
      throw new SharpwaveError('INVALID_DATA', `The initial state at ${place}: ${failure.cause}`);
    }
    if (time === 0) system.review(state, time);
    return system.rate;
  }

  longestStep(): number {
    return this.system.longestMove / this.reach;
  }

  accurateStep(): number {
    return SAFE_SIGNAL_CFL / this.system.survey(this.state).signalRate;
  }

  attempt(time: number, dt: number): Attempt {
    const { system, state, work, earlier, earlierSteps } = this;
    let step: Step = { time, dt, repairs: {} };
    let failure = this.ownStep(step) ?? this.finish();
    if ((failure || SKIPPED in step.repairs) && this.stepper.order > 1) {
      // Only backward Euler adds nothing with a negative weight.
      step = { time, dt, repairs: { firstOrderSteps: 1 } };
      const start = system.withoutNegatives?.(state);
      failure = this.rungeKuttaStep(TABLEAUS['backward-euler'], step, start) ?? this.finish();
    }
    if (failure) return { outcome: 'unsolved', ...failure };

    this.watchStability(system.survey(state), dt);
    system.review(work, time + dt);
    const kept = [state, ...earlier];
    [this.state, this.earlier, this.work] = [work, kept.slice(0, -1), kept[earlier.length]];
    earlierSteps.copyWithin(1, 0).fill(dt, 0, 1);
    return { outcome: 'taken', repairs: step.repairs };
  }

  private ownStep(step: Step): Failure | undefined {
    const { tableau, memory } = this.stepper;
    const hasHistory = memory > 0 && this.earlierSteps.every((taken) => step.dt <= MOST_GROWTH * taken);
    return hasHistory ? this.multistep(step) : this.rungeKuttaStep(tableau, step);
  }

  private finish(): Failure | undefined {
    const { system, work } = this;
    system.waves?.toFields(work, work);
    work.touch();
    return system.survey(work).failure;
  }

  /** The result holds until the next call. */
  private wavesOf(state: State): State {
    if (this.waves) this.system.waves?.fromFields(state, this.waves);
    return this.waves ?? state;
  }

  private add(term: Term, isFirst: boolean, repairs: RepairCounts): void {
    countRepairs(repairs, 'limitedFluxes', this.system.move(term, this.work, !isFirst));
  }

  private rungeKuttaStep(tableau: Tableau, step: Step, start = this.state): Failure | undefined {
    const { system, work, rates } = this;
    const { time, dt, repairs } = step;
    const { range } = system.survey(this.state);
    const rateRange: Range = [range[0] / dt, range[1] / dt];
    const input = this.wavesOf(start);
    const times = stageTimes(tableau).map((share) => share * dt);
    for (const [stage, row] of tableau.entries()) {
      this.add({ input, time, duration: times[stage], weight: 1, range, isRate: false }, true, repairs);
      for (let from = 0; from < stage; from++) {
        if (row[from] === 0) continue;
        const path = { time: time + times[from], duration: times[stage] - times[from] };
        const weight = (row[from] * dt) / system.rateUnit;
        this.add({ input: rates[from], ...path, weight, range: rateRange, isRate: true }, false, repairs);
      }
      const kept = stage + 1 < tableau.length ? rates[stage] : undefined;
      const failure = this.solve(work, row[stage] * dt, time + times[stage], kept, repairs);
      if (failure) return failure;
      if (stage === 0 && row[0] === 0 && this.isTooStiffToBeExplicit(step)) return this.implicitStart(step);
    }
    return undefined;
  }

  private isTooStiffToBeExplicit({ time, dt }: Step): boolean {
    const { system, rates } = this;
    const { range, relaxationTime } = system.survey(this.state);
    rates[0].touch();
    const change = (dt * sizeOf(system.rangeOf(rates[0]))) / system.rateUnit;
    return dt > relaxationTime && change > (time === 0 ? MOST_EXPLICIT_AT_START : MOST_EXPLICIT) * sizeOf(range);
  }

  private implicitStart(step: Step): Failure | undefined {
    const cause = `The first stage of ${this.stepper.description} is explicit, and so unstable on stiff data that are far from equilibrium`;
    this.context.warn('explicit-stage', `${cause}. Such steps were taken with 'sdirk2'.`);
    countRepairs(step.repairs, 'implicitStarts', 1);
    return this.rungeKuttaStep(TABLEAUS.sdirk2, step);
  }

  private multistep({ time, dt, repairs }: Step): Failure | undefined {
    const lags = [dt];
    for (const taken of this.earlierSteps) lags.push(lags[lags.length - 1] + taken);
    const { weights, implicit } = backwardDifferences(lags);
    const { range } = this.system.survey(this.state);
    [this.state, ...this.earlier].forEach((state, back) => {
      const path = { time: Math.max(0, time - (lags[back] - dt)), duration: lags[back] };
      const term = { input: this.wavesOf(state), ...path, weight: weights[back], range, isRate: false };
      this.add(term, back === 0, repairs);
    });
    return this.solve(this.work, implicit, time + dt, undefined, repairs);
  }
}
