import { SharpwaveError } from '../core/errors.js';
import { part } from '../core/part.js';
import type { Stepper } from './stepper.js';

/** Stands for the stepper of a scheme that brings its own. */
export function builtInStepper(name: string, order: number, scheme: string, given: Stepper | undefined): Stepper {
  const refuse = (): never => {
    throw new SharpwaveError('INCOMPATIBLE', `${scheme}() has its own way through time. Leave the stepper out.`);
  };
  if (given && given.name !== name) refuse();
  return { ...part('stepper', name), order, bind: refuse };
}
