// Implicit steppers that follow the characteristics of BGK and relaxation systems.
import { SharpwaveError } from '../core/errors.js';
import { oneOf, optionsOf, parseOptions } from '../core/options.js';
import { part } from '../core/part.js';
import type { Stepper } from './stepper.js';
import type { Tableau, TableauName } from './tableaus.js';
import { orderOf, tableauOf, tableauSchema } from './tableaus.js';

/** Options of `relaxationDirk`. */
export interface RelaxationDirkOptions {
  /** A name, or the rows of a lower triangular matrix whose last row holds the weights. By default `'sdirk2'`. */
  tableau?: TableauName | Tableau;
}

/** Options of `relaxationBdf`. */
export interface RelaxationBdfOptions {
  /** By default 2. */
  order?: 2 | 3;
  /** The tableau that takes the steps for which the history is too short. By default one of the same order. */
  start?: TableauName | Tableau;
}

export interface RelaxationStepper extends Stepper {
  readonly tableau: Tableau;
  /** How many states before the present one a BDF step reads. It is 0 for a Runge-Kutta method. */
  readonly memory: number;
}

function relaxationStepper(
  name: string,
  options: Record<string, unknown>,
  method: Pick<RelaxationStepper, 'tableau' | 'order' | 'memory'>,
): RelaxationStepper {
  return {
    ...part('stepper', name, options),
    ...method,
    bind() {
      const cause = `${name}() is for bgk() and the relaxation systems`;
      throw new SharpwaveError('INCOMPATIBLE', `${cause}. Use bdf2() or thetaMethod(), or leave the stepper out.`);
    },
  };
}

/** A diagonally implicit Runge-Kutta method along characteristics (Li, Qiu and Russo; Cho et al. 2021). */
export function relaxationDirk(options: RelaxationDirkOptions = {}): Stepper {
  const resolved = parseOptions('relaxationDirk', optionsOf({ tableau: tableauSchema.default('sdirk2') }), options);
  const tableau = tableauOf(resolved.tableau);
  return relaxationStepper('relaxationDirk', resolved, { tableau, order: orderOf(tableau), memory: 0 });
}

/** Backward differences along characteristics, for steps of any sizes (Cho, Boscarino, Russo and Yun 2021). */
export function relaxationBdf(options: RelaxationBdfOptions = {}): Stepper {
  const schema = optionsOf({ order: oneOf(2, 3).default(2), start: tableauSchema.optional() });
  const resolved = parseOptions('relaxationBdf', schema, options);
  const { order, start = order === 2 ? 'sdirk2' : 'sdirk43-0.25' } = resolved;
  return relaxationStepper('relaxationBdf', resolved, { tableau: tableauOf(start), order, memory: order - 1 });
}

export function relaxationStepperOf(stepper: Stepper = relaxationDirk()): RelaxationStepper {
  if (stepper.name === 'relaxationDirk' || stepper.name === 'relaxationBdf') return stepper as RelaxationStepper;
  const cause = `Relaxation is solved along characteristics, which ${stepper.description} cannot follow`;
  throw new SharpwaveError('INCOMPATIBLE', `${cause}. Use relaxationDirk() or relaxationBdf(), or leave it out.`);
}

/**
 * The formula through states that lie `lags` before the new one: it is the sum of `weights` times them, plus `implicit`
 * times its own rate.
 */
export function backwardDifferences(lags: readonly number[]): { weights: number[]; implicit: number } {
  const implicit = 1 / lags.reduce((sum, lag) => sum + 1 / lag, 0);
  const weights = lags.map((own, node) =>
    lags.reduce((weight, lag, other) => (other === node ? weight : weight * (lag / (lag - own))), implicit / own),
  );
  // Weights that sum to one only after rounding would drain the mass, step after step.
  const older = weights.slice(1).map((weight) => 2 + weight - 2);
  return { weights: [older.reduce((rest, weight) => rest - weight, 1), ...older], implicit };
}
