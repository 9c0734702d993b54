import { SharpwaveError } from '../core/errors.js';
import { exactly } from '../core/moment.js';
import { optionsOf, parseOptions } from '../core/options.js';
import { part } from '../core/part.js';
import type { State } from '../grids/state.js';
import type { SemiDiscrete, Stepper } from './stepper.js';
import type { WholeStep } from './whole-step.js';
import { WholeStepIntegrator } from './whole-step.js';

/** A part of a step has at most this CFL number, so that the terms of its series hardly cancel. */
const CFL_OF_A_PART = 0.25;
const MOST_TERMS = 80;

function refuse(cause: string): never {
  throw new SharpwaveError('INCOMPATIBLE', `exponential() ${cause}. Use rungeKutta().`);
}

function exponentialStep(operator: SemiDiscrete): WholeStep {
  const { linear } = operator;
  if (!linear) refuse('needs a linear equation without a source, under padeFiniteVolume()');
  let [term, next] = [operator.createState(), operator.createState()];

  function advance(sum: State, time: number, dt: number): void {
    linear?.apply(sum, exactly(time), term);
    for (let power = 1, isFelt = true; isFelt && power <= MOST_TERMS; power++) {
      let [size, change] = [0, 0];
      for (let at = 0; at < sum.values.length; at++) {
        change = Math.max(change, Math.abs((term.values[at] *= dt / power)));
        size = Math.max(size, Math.abs((sum.values[at] += term.values[at])));
      }
      isFelt = change > 1e-18 * size;
      linear?.apply(term, undefined, next);
      [term, next] = [next, term];
    }
  }

  return (start, time, dt, end) => {
    const parts = Math.max(1, Math.ceil((dt * operator.rate(start, exactly(time))) / CFL_OF_A_PART));
    end.values.set(start.values);
    for (let done = 0; done < parts; done++) advance(end, time, dt / parts);
    linear.apply(end, exactly(time), term);
    for (const share of [0.618, 1]) {
      linear.apply(end, exactly(time + share * dt), next);
      if (next.values.some((value, at) => !Object.is(value, term.values[at])))
        refuse('needs a velocity and boundary data that do not change in time');
    }
  };
}

/** The exact solution in time of a linear scheme, by the series of its exponential. Only the error in space is left. */
export function exponential(options?: Record<string, never>): Stepper {
  parseOptions('exponential', optionsOf({}).optional(), options);
  return {
    ...part('stepper', 'exponential'),
    order: Infinity,
    bind: (operator) => new WholeStepIntegrator(operator, exponentialStep(operator)),
  };
}
