import { exactly } from '../core/moment.js';
import type { State } from '../grids/state.js';
import type { Attempt, History, Integrator, SemiDiscrete } from './stepper.js';

/** Fills `end` with the state that follows `start` after a step. */
export type WholeStep = (start: State, time: number, dt: number, end: State) => void;

/** Drives a method that remembers nothing from step to step. */
export class WholeStepIntegrator implements Integrator {
  state: State;
  readonly history: History = { states: [], numbers: new Float64Array(0) };
  private work: State;

  constructor(
    private readonly operator: SemiDiscrete,
    private readonly step: WholeStep,
    readonly courantLimit = Infinity,
  ) {
    [this.state, this.work] = [operator.createState(), operator.createState()];
  }

  rate(time: number): number {
    return this.operator.rate(this.state, exactly(time));
  }

  attempt(time: number, dt: number): Attempt {
    const { state, work } = this;
    this.step(state, time, dt, work);
    work.touch();
    const fault = this.operator.inspect(work);
    if (fault) return { outcome: 'inadmissible', fault };
    [this.state, this.work] = [work, state];
    return { outcome: 'taken', repairs: {} };
  }
}
