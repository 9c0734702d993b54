// Equations 12 to 14 of Wang and Huang (2002), for steps of varying size.
import { exactly } from '../core/moment.js';
import type { z } from '../core/options.js';
import { numberWhere, optionsOf, parseOptions, positive, positiveInteger } from '../core/options.js';
import { part } from '../core/part.js';
import type { RepairCounts } from '../core/repairs.js';
import type { Model } from '../equations/equation.js';
import type { State } from '../grids/state.js';
import { fieldScales, largestMagnitudes, raiseScales, relativeSize } from './field-scales.js';
import type { UpwindFactors } from './implicit.js';
import { addToInterior, linearisationsOf, SINGULAR, unconverged, unphysical } from './implicit.js';
import type { Attempt, History, Integrator, SemiDiscrete, Stepper } from './stepper.js';

/** Options of `bdf2`. */
export interface Bdf2Options {
  /** The most iterations of a step. By default 10. */
  maxIterations?: number;
  /** The share that is applied of each correction after the first. By default 0.5; the paper's 1 diverges at shocks. */
  underRelaxation?: number;
  /** The iteration stops early at a correction of this share of each field's size. By default 1e-9. */
  tolerance?: number;
}

const schema = optionsOf({
  maxIterations: positiveInteger.default(10),
  underRelaxation: numberWhere('above 0 and at most 1', (share) => share > 0 && share <= 1).default(0.5),
  tolerance: positive.default(1e-9),
}).default({});

const [ITERATIONS, LAST_STEP] = [0, 1];
/** A last correction this large, relative to the state, is a failure and no longer the noise of switching stencils. */
const MOST_LEFT = 0.1;

/** The formula is stable at any step, but the capped iteration is not to be trusted beyond so many explicit ones. */
const MOST_EXPLICIT_STEPS = 20;

/** `output = base + weight * (a - b)`. */
function addDifference(output: State, base: State, weight: number, a: State, b: State): void {
  const [to, from, plus, minus] = [output.values, base.values, a.values, b.values];
  for (let at = 0; at < to.length; at++) to[at] = from[at] + weight * (plus[at] - minus[at]);
  output.touch();
}

class Bdf2Integrator implements Integrator {
  readonly courantLimit: number;
  readonly defaultCfl = 0.5;
  state: State;
  private previous: State;
  private iterate: State;
  /** What the earlier states contribute to the new one. */
  private readonly known: State;
  private readonly correction: State;
  private readonly numbers = new Float64Array(2);
  private readonly model: Model;
  private readonly factors: UpwindFactors;

  constructor(
    private readonly operator: SemiDiscrete,
    private readonly options: z.output<typeof schema>,
  ) {
    const linearisations = linearisationsOf('bdf2', operator);
    this.model = linearisations.model;
    this.courantLimit = MOST_EXPLICIT_STEPS * operator.courantLimit;
    this.factors = linearisations.upwindFactors();
    [this.state, this.previous, this.iterate, this.known, this.correction] = Array.from({ length: 5 }, () =>
      operator.createState(),
    );
  }

  get history(): History {
    return { states: [this.previous], numbers: this.numbers };
  }

  get iterations(): number {
    return this.numbers[ITERATIONS];
  }

  rate(time: number): number {
    return this.operator.rate(this.state, exactly(time));
  }

  attempt(time: number, dt: number, largestRate: number): Attempt {
    const { operator, model, state, previous, iterate, known, numbers } = this;
    const { maxIterations, underRelaxation, tolerance } = this.options;
    // A ratio of zero makes the first step backward Euler.
    const ratio = numbers[LAST_STEP] > 0 ? dt / numbers[LAST_STEP] : 0;
    const weightedStep = (dt * (1 + ratio)) / (1 + 2 * ratio);
    addDifference(known, state, (ratio * ratio) / (1 + 2 * ratio), state, previous);
    // From the old state, a capped iteration would lag by a fixed share of every step, however small.
    addDifference(iterate, state, ratio, state, previous);
    if (operator.inspect(iterate)) addDifference(iterate, state, 0, state, state);
    if (!this.factors.factor(iterate, time + dt, weightedStep)) return SINGULAR;

    const scales = fieldScales(model, state);
    const repairs: RepairCounts = {};
    let [iterations, change] = [0, Infinity];
    while (iterations < maxIterations && change > tolerance) {
      // A whole first correction settles the smooth part, of which damped ones would always leave a share.
      this.correct(time + dt, weightedStep, iterations === 0 ? 1 : underRelaxation, repairs);
      iterations++;
      const fault = operator.inspect(iterate);
      if (fault) return unphysical(model, fault);
      if (iterations === 1) raiseScales(scales, model, iterate);
      change = relativeSize(largestMagnitudes(this.correction), scales);
    }
    if (change > MOST_LEFT) return unconverged(iterations, change);
    const rate = operator.rate(iterate, exactly(time + dt));
    if (rate > largestRate) return { outcome: 'too-fast', rate };

    [this.previous, this.state, this.iterate] = [state, iterate, previous];
    numbers[ITERATIONS] += iterations;
    numbers[LAST_STEP] = dt;
    return { outcome: 'taken', repairs: change > tolerance ? { ...repairs, cappedIterations: 1 } : repairs };
  }

  private correct(time: number, dt: number, share: number, repairs: RepairCounts): void {
    const { iterate, correction } = this;
    const stage = { input: iterate, base: iterate, start: iterate, output: correction, weight: 1, dt };
    // The output is no state of the flow, so it need not be physical.
    this.operator.stage({ ...stage, moment: exactly(time) }, repairs);
    const [values, current, known] = [correction.values, iterate.values, this.known.values];
    for (let at = 0; at < values.length; at++) values[at] = values[at] - current[at] + (known[at] - current[at]);
    this.factors.solve(values);
    addToInterior(iterate, share, correction);
  }
}

/** Second-order backward differences in 1D to 3D, solved by deferred correction on first-order upwinding. */
export function bdf2(options?: Bdf2Options): Stepper {
  const resolved = parseOptions('bdf2', schema, options);
  return {
    ...part('stepper', 'bdf2', resolved),
    order: 2,
    isImplicit: true,
    bind: (operator) => new Bdf2Integrator(operator, resolved),
  };
}
