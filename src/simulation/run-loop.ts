import { setImmediate } from 'node:timers/promises';

import { SharpwaveError } from '../core/errors.js';
import { nonNegative, optionsOf, parseOptions, satisfying } from '../core/options.js';
import { isTrueOnAny } from '../core/team.js';
import { isBefore } from '../math/instants.js';
import type { Observer } from './observer.js';
import { checkObserver, isDue, nextStop } from './observer.js';
import type { Progress } from './progress.js';
import type { Simulation } from './simulation.js';
import type { StepControl } from './step-control.js';

/** Options of a simulation's `run`. */
export interface RunOptions<Field extends string = string> {
  /** By default the problem's own. */
  until?: number;
  /** Stops the run after the step under way. The run then rejects with the signal's reason. */
  signal?: AbortSignal;
  observers?: readonly (Observer<Field> | ((simulation: Simulation<Field>) => unknown))[];
}

/** Where a run ends: at a time, which may be infinite, or when a test says so. */
export interface Goal {
  readonly until: number;
  readonly signal?: AbortSignal;
  readonly observers?: readonly unknown[];
  /** Asked at the start and after each step. */
  isReached?(): boolean;
}

export const watchingOptions = {
  signal: satisfying<AbortSignal>('an AbortSignal', (value) => value instanceof AbortSignal).optional(),
  observers: satisfying<readonly unknown[]>('an array of observers', Array.isArray).optional(),
};
const schema = optionsOf({ until: nonNegative.optional(), ...watchingOptions }).default({});

export function checkRunOptions(options: unknown): Partial<Goal> {
  return parseOptions('run', schema, options);
}

/** Short enough for a server to stay responsive, and long enough for the pauses to cost nothing. */
const MILLISECONDS_BETWEEN_PAUSES = 10;

/** Steps a simulation to a time, and calls its observers on the way. */
export class RunLoop {
  /** The step that each observer last saw, so that one run's end and the next one's start are observed once. */
  private seen = new WeakMap<object, number>();

  constructor(
    private readonly simulation: Simulation,
    private readonly control: StepControl,
    private readonly progress: Progress,
  ) {}

  /** Call when the state has been replaced. */
  forgetObservations(): void {
    this.seen = new WeakMap();
  }

  async run(options: unknown, defaultUntil: number | undefined): Promise<void> {
    const { until = defaultUntil, signal, observers } = checkRunOptions(options);
    if (until === undefined) {
      throw new SharpwaveError('INVALID_OPTION', 'run: until is missing. Give it here or in the problem.');
    }
    if (isBefore(until, this.progress.time)) {
      const cause = `until is ${until}, but the time is already ${this.progress.time}`;
      throw new SharpwaveError('OUT_OF_RANGE', `run: ${cause}. Give a later time, or start a new simulation.`);
    }
    await this.pursue({ until, signal, observers });
  }

  async pursue(goal: Goal): Promise<void> {
    const { signal, observers: given = [] } = goal;
    const observers = new Map(given.map((key, position) => [key as object, checkObserver(key, position)]));
    const { simulation } = this;
    const { team } = simulation;
    this.stopIfAborted(signal);

    const started: Observer[] = [];
    const failures: unknown[] = [];
    try {
      for (const observer of observers.values()) {
        await team.awaitTogether(() => observer.start?.(simulation));
        started.push(observer);
      }
      await team.awaitTogether(() => this.advance(goal, observers));
    } catch (error) {
      failures.push(error);
    }
    for (const observer of started) {
      try {
        await team.awaitTogether(() => observer.finish?.(simulation));
      } catch (error) {
        failures.push(error);
      }
    }
    if (failures.length > 0) throw failures[0];
  }

  private async advance(goal: Goal, observers: ReadonlyMap<object, Observer>): Promise<void> {
    const { until, signal } = goal;
    const { progress, simulation } = this;
    for (let lastPause = -Infinity; ;) {
      const isTimeUp = !isBefore(progress.time, until);
      if (isTimeUp) progress.landOn(until);
      const ended = isTimeUp || goal.isReached?.() === true;
      let stop = until;
      for (const [key, observer] of observers) {
        if (this.seen.get(key) !== progress.steps && isDue(observer, progress.time, progress.steps, ended)) {
          await simulation.team.awaitTogether(() => observer.observe(simulation));
          this.seen.set(key, progress.steps);
        }
        const next = nextStop(observer, progress.time);
        if (isBefore(next, stop)) stop = next;
      }
      if (ended) return;

      if (performance.now() - lastPause > MILLISECONDS_BETWEEN_PAUSES) {
        await setImmediate();
        lastPause = performance.now();
      }
      this.stopIfAborted(signal);
      this.control.step(stop, until);
    }
  }

  /** A signal on one rank stops them all, after the same step. */
  private stopIfAborted(signal: AbortSignal | undefined): void {
    if (!isTrueOnAny(this.simulation.team, signal?.aborted === true)) return;
    signal?.throwIfAborted();
    throw new DOMException('The run was aborted on another rank.', 'AbortError');
  }
}
