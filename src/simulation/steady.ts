import { SharpwaveError } from '../core/errors.js';
import type { z } from '../core/options.js';
import { optionsOf, parseOptions } from '../core/options.js';
import type { State } from '../grids/state.js';
import { fieldScales, largestMagnitudes, raiseScales, relativeSize } from '../steppers/field-scales.js';
import type { SteadyLimits } from './problem.js';
import { steadyLimits } from './problem.js';
import type { Goal, RunOptions } from './run-loop.js';
import { watchingOptions } from './run-loop.js';
import type { RunSummary, Simulation } from './simulation.js';

/** Options of a simulation's `runToSteady`. */
export interface RunToSteadyOptions<Field extends string = string>
  extends Omit<RunOptions<Field>, 'until'>, SteadyLimits {}

/** Where a search for a steady state ended, and why. */
export interface SteadySummary extends RunSummary {
  readonly converged: boolean;
  /** A run that has stalled or diverged goes back to its best state. An unfinished one stays where it is. */
  readonly outcome: 'converged' | 'unfinished' | 'stalled' | 'diverged';
  /** That of the state which the simulation now holds. */
  readonly residual: number;
  /** After each step of this call, how fast the fields change, relative to their sizes. */
  readonly residuals: readonly number[];
}

const schema = optionsOf({ ...steadyLimits, ...watchingOptions }).default({});

export function checkSteadyOptions(options: unknown): z.output<typeof schema> {
  return parseOptions('runToSteady', schema, options);
}

/** A step counts as no longer than this CFL number makes it, or any change would look slow after a long enough one. */
const MOST_COURANT = 1000;
/** Progress is a residual below this share of that at the last progress. */
const PROGRESS = 0.99;
/** A run that ends at `maxSteps` has stalled if it made no progress in its second half, and that is this long. */
const FEWEST_IDLE_STEPS = 100;
/** A run has diverged once a field has grown this much since the first step. */
const MOST_GROWTH = 1e30;
/** A run that ends with a residual this much above its least has diverged, and not stalled. */
const MOST_RISE = 1e3;

const REMEDIES = {
  unfinished: 'Allow more steps.',
  stalled: 'The flow may be unsteady or the stencils may be switching: try a lower order or cfl.',
  diverged: 'Lower cfl or the order, or start from a better state.',
};

/** The goal of a steady run: test (73) of Wilcoxson and Manousiouthakis (1994), on scales that are never zero. */
export class SteadySearch implements Goal {
  readonly until = Infinity;
  readonly signal: Goal['signal'];
  readonly observers: Goal['observers'];
  private readonly limits: Required<SteadyLimits>;
  private readonly residuals: number[] = [];
  private earlier: { values: Float64Array; time: number; scales: Float64Array } | undefined;
  private best: { residual: number; step: number; values: Float64Array[]; ragged?: Float64Array[] } | undefined;
  private progress = { residual: Infinity, count: 0 };
  private firstSize = 0;
  private outcome: SteadySummary['outcome'] = 'unfinished';
  private breakdown = '';

  constructor(
    private readonly simulation: Simulation,
    options: unknown,
  ) {
    const { integrator, wholeGrid: grid, problem } = simulation;
    const { signal, observers, ...given } = checkSteadyOptions(options);
    const own = typeof problem.steady === 'object' ? problem.steady : {};
    const isExplicit = integrator.iterations === undefined;
    // An explicit run makes no progress while its waves cross the grid.
    const crossings = isExplicit ? 100 * Math.max(...grid.axes.map(({ cells }) => cells)) : 0;
    this.limits = {
      tolerance: given.tolerance ?? own.tolerance ?? (isExplicit ? 1e-6 : 1e-9),
      maxSteps: given.maxSteps ?? own.maxSteps ?? 10_000,
      patience: given.patience ?? own.patience ?? 1000 + crossings,
    };
    this.signal = signal;
    this.observers = observers;
  }

  isReached(): boolean {
    const { earlier, residuals, limits } = this;
    const { integrator, model, time, team } = this.simulation;
    const { state } = integrator;
    if (!earlier) {
      this.earlier = { values: state.values.slice(), time, scales: fieldScales(model, state, team) };
      return false;
    }
    const size = Math.max(...raiseScales(earlier.scales, model, state, team));
    const residual = integrator.residual?.(time) ?? this.changePerTime(earlier);
    const count = residuals.push(residual);
    this.firstSize ||= size;
    if (residual <= limits.tolerance) return this.end('converged');
    if (!Number.isFinite(residual) || size > MOST_GROWTH * this.firstSize) return this.end('diverged');
    if (residual < (this.best?.residual ?? Infinity)) this.remember(residual);
    if (residual < PROGRESS * this.progress.residual) this.progress = { residual, count };
    const [idle, isLast] = [count - this.progress.count, count >= limits.maxSteps];
    if (idle < (isLast ? Math.min(limits.patience, Math.max(FEWEST_IDLE_STEPS, count / 2)) : limits.patience))
      return isLast;
    return this.end(residual > MOST_RISE * this.progress.residual ? 'diverged' : 'stalled');
  }

  /** A breakdown ends the search as a divergence, if there is a state to go back to. Anything else is thrown on. */
  fail(error: unknown): void {
    if (!(error instanceof SharpwaveError && error.code === 'BREAKDOWN' && this.best)) throw error;
    this.breakdown = ` ${error.message}`;
    this.end('diverged');
  }

  summarise(summary: RunSummary): SteadySummary {
    const { residuals, outcome, best } = this;
    const last = residuals[residuals.length - 1];
    if (outcome === 'converged') return { ...summary, converged: true, outcome, residual: last, residuals };
    const kept = outcome === 'unfinished' ? undefined : best;
    const verdict = outcome === 'unfinished' ? 'the residual is' : `the run ${outcome}, with a residual of`;
    const keeping =
      kept && ` The best state is kept: that of step ${kept.step}, with ${kept.residual.toExponential(2)}.`;
    const warning =
      `No steady state was reached in ${residuals.length} steps: ${verdict} ${last.toExponential(2)}, and the ` +
      `tolerance is ${this.limits.tolerance}.${this.breakdown}${keeping ?? ''} ${REMEDIES[outcome]}`;
    const warnings = [...summary.warnings, warning];
    return { ...summary, warnings, converged: false, outcome, residual: kept?.residual ?? last, residuals };
  }

  private changePerTime(earlier: NonNullable<SteadySearch['earlier']>): number {
    const { integrator, time, team } = this.simulation;
    const change = relativeSize(largestMagnitudes(integrator.state, earlier.values, team), earlier.scales);
    const span = Math.min(time - earlier.time, MOST_COURANT / integrator.rate(time));
    earlier.values.set(integrator.state.values);
    earlier.time = time;
    return change / span;
  }

  private states(): State[] {
    const { state, history } = this.simulation.integrator;
    return [state, ...history.states];
  }

  private remember(residual: number): void {
    const { integrator, steps } = this.simulation;
    const values = this.best?.values ?? this.states().map((state) => new Float64Array(state.values.length));
    this.states().forEach((state, n) => values[n].set(state.values));
    this.best = { residual, step: steps, values, ragged: integrator.history.ragged?.save() };
  }

  private end(outcome: SteadySummary['outcome']): true {
    const { best } = this;
    this.outcome = outcome;
    if (outcome === 'converged' || !best) return true;
    this.states().forEach((state, n) => {
      state.values.set(best.values[n]);
      state.touch();
    });
    this.simulation.integrator.history.ragged?.restore(best.ragged ?? []);
    return true;
  }
}
