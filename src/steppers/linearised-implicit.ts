import type { z } from '../core/options.js';
import { optionsOf, parseOptions, positive } from '../core/options.js';
import { part } from '../core/part.js';
import { fieldScales, largestMagnitudes, relativeSize } from './field-scales.js';
import { SINGULAR } from './implicit.js';
import type { Attempt, History, Integrator, SemiDiscrete, Stepper } from './stepper.js';
import { ThetaEquations } from './theta-equations.js';

/** Options of `linearisedImplicit`. */
export interface LinearisedImplicitOptions {
  /** The CFL number starts here, and doubles with each step up to the problem's `cfl`. By default 5. */
  firstCfl?: number;
  /** A larger relative change is scaled down to this, and halves the CFL number. By default 0.3. */
  maxChange?: number;
}

const schema = optionsOf({ firstCfl: positive.default(5), maxChange: positive.default(0.3) }).default({});

const LEAST_COURANT = 2;
const [ITERATIONS, COURANT] = [0, 1];

class LinearisedIntegrator implements Integrator {
  readonly history: History;
  readonly courantLimit = Infinity;
  readonly defaultCfl = 1000;
  private readonly equations: ThetaEquations;

  constructor(
    operator: SemiDiscrete,
    private readonly options: z.output<typeof schema>,
  ) {
    this.equations = new ThetaEquations('linearisedImplicit', operator);
    this.history = { states: [], numbers: Float64Array.of(0, options.firstCfl) };
  }

  get state(): Integrator['state'] {
    return this.equations.state;
  }

  get iterations(): number {
    return this.history.numbers[ITERATIONS];
  }

  rate(time: number): number {
    return this.equations.rate(time);
  }

  longestStep(rate: number): number {
    return this.history.numbers[COURANT] / rate;
  }

  attempt(time: number, dt: number): Attempt {
    const { equations } = this;
    const { numbers } = this.history;
    const courant = dt * equations.rate(time);
    equations.begin(time, dt, 1);
    if (!equations.findUpdate(false)) return SINGULAR;
    const share = Math.min(1, this.options.maxChange / this.relativeChange());
    equations.applyUpdate(share);
    const failure = equations.checkIterate();
    if (failure) return failure;

    equations.accept();
    numbers[ITERATIONS]++;
    numbers[COURANT] = share < 1 ? Math.max(LEAST_COURANT, courant / 2) : Math.max(numbers[COURANT], 2 * courant);
    return { outcome: 'taken', repairs: share < 1 ? { dampedUpdates: 1 } : {} };
  }

  /** A gas is judged cell by cell, on the fields that must stay positive. Other fields may pass through zero. */
  private relativeChange(): number {
    const { model, iterate, update } = this.equations;
    if (model.physics.law !== 'euler') {
      const changes = largestMagnitudes(update);
      const scales = fieldScales(model, iterate).map((scale, field) => Math.max(scale, changes[field]));
      return relativeSize(changes, scales);
    }
    const { origin, cells, planeLength } = iterate.layout;
    let largest = 0;
    for (const first of [origin, origin + (iterate.fieldCount - 1) * planeLength]) {
      for (let at = first; at < first + cells[0]; at++) {
        largest = Math.max(largest, Math.abs(update.values[at]) / iterate.values[at]);
      }
    }
    return largest;
  }
}

/**
 * Backward Euler in 1D with one Newton iteration a step and a rising CFL number (Wilcoxson and Manousiouthakis 1994).
 * It is for steady states: the way there is not accurate in time.
 */
export function linearisedImplicit(options?: LinearisedImplicitOptions): Stepper {
  const resolved = parseOptions('linearisedImplicit', schema, options);
  return {
    ...part('stepper', 'linearisedImplicit', resolved),
    order: 1,
    isImplicit: true,
    bind: (operator) => new LinearisedIntegrator(operator, resolved),
  };
}
