import { SharpwaveError } from '../../core/errors.js';
import { finite, flag } from '../../core/options.js';

export interface BoundOptions {
  /** The limiter keeps values from this up. By default 0 for Vlasov, and otherwise there is no bound. */
  min?: number;
  /** Give the greatest value of the initial function, and not of its samples, or the order is lost at the peak. */
  max?: number;
  /** False switches the limiter off. */
  limiter?: boolean;
}

export const boundShape = { min: finite.optional(), max: finite.optional(), limiter: flag.default(true) };

export function checkBoundOptions(owner: string, { min, max, limiter }: BoundOptions): void {
  if (limiter === false && (min !== undefined || max !== undefined)) {
    throw new SharpwaveError('INVALID_OPTION', `${owner}: min and max need the limiter. Leave them or limiter out.`);
  }
  if ((min ?? -Infinity) > (max ?? Infinity)) {
    throw new SharpwaveError('INVALID_OPTION', `${owner}: min is ${min}, which is above max. Swap them.`);
  }
}
