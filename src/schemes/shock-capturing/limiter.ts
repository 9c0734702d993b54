// The `limiter` option, which every scheme that limits slopes shares.
import { notFinite } from '../../core/callbacks.js';
import { messageOf, SharpwaveError } from '../../core/errors.js';
import type { z } from '../../core/options.js';
import { isRecord, nonNegative, numberWhere, oneOf, optionsOf, parseOptions, satisfying } from '../../core/options.js';
import { brief } from '../../core/text.js';
import type { SlopeLimiter } from '../../kernels/limiter-options.js';
import { HIGHEST_LIMITER_POWER, LIMITER_INTERVALS, PLAIN_LIMITERS } from '../../kernels/limiter-options.js';

/**
 * A name; a name with parameters; or a function psi(r), where r is the upwind difference over the one across the face,
 * and the slope is psi(r) times the latter.
 */
export type Limiter =
  | 'minmod'
  | 'van-leer'
  | 'van-albada'
  | 'superbee'
  | 'mc'
  | 'spekreijse'
  | 'koren-hemker'
  | 'third-order'
  | 'davis'
  | 'eno'
  | 'arora-roe'
  | 'uno'
  | { readonly name: 'power'; readonly power: number; readonly epsilon?: number }
  | { readonly name: 'arora-roe'; readonly cfl?: number }
  | { readonly name: 'uno'; readonly base?: Limiter }
  | ((r: number) => number);

const NAMES: readonly unknown[] = [...PLAIN_LIMITERS, 'arora-roe', 'uno'];

export const LIMITER_EXPECTATION =
  `one of '${NAMES.join("', '")}', a function psi(r), ` + "or an object whose name is 'power', 'arora-roe' or 'uno'";

export function isLimiter(value: unknown): value is Limiter {
  if (isRecord(value)) return value.name === 'power' || value.name === 'arora-roe' || value.name === 'uno';
  return typeof value === 'function' || NAMES.includes(value);
}

/** Checks the form only; {@link resolveLimiter} checks the rest. */
export const limiterSchema: z.ZodType<Limiter> = satisfying(LIMITER_EXPECTATION, isLimiter);

const powerSchema = optionsOf({
  name: oneOf('power'),
  power: numberWhere(
    `a whole number from 1 to ${HIGHEST_LIMITER_POWER}`,
    (n) => Number.isInteger(n) && n >= 1 && n <= HIGHEST_LIMITER_POWER,
  ),
  epsilon: nonNegative.default(0),
});
const aroraRoeSchema = optionsOf({
  name: oneOf('arora-roe'),
  cfl: numberWhere('a number between 0 and 1', (cfl) => cfl > 0 && cfl < 1).default(0.75),
});
const unoSchema = optionsOf({ name: oneOf('uno'), base: limiterSchema.default('minmod') });

/** Stands for an infinite ratio. */
export const HUGE_RATIO = 2 ** 80;

/** Calls one of the user's functions of ratios, and checks the result. */
export function evaluateAtRatios(
  owner: string,
  option: string,
  given: (...ratios: number[]) => unknown,
  ratios: readonly number[],
): number {
  const site = (): string => {
    const name = ['', 'limiter', 'weight'].includes(given.name) ? '' : ` ${given.name}`;
    return `${owner}: ${option} function${name} at r = ${ratios.map((r) => brief(r)).join(' and ')}`;
  };
  let value: unknown;
  try {
    value = given(...ratios);
  } catch (cause) {
    throw new SharpwaveError('CALLBACK_FAILED', `${site()} threw: ${messageOf(cause)}`, { cause });
  }
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  throw new SharpwaveError('INVALID_DATA', `${site()}: ${notFinite('the result', value)}`);
}

function tabulate(psi: (r: number) => number): Float64Array {
  return Float64Array.from({ length: 2 * LIMITER_INTERVALS + 1 }, (_, index) => {
    const node = index - LIMITER_INTERVALS;
    const rest = LIMITER_INTERVALS - Math.abs(node);
    if (rest > 0) return (psi(node / rest) * rest) / LIMITER_INTERVALS;
    // A bounded psi must give no slope at all next to a flat stretch.
    const limit = psi(Math.sign(node) * HUGE_RATIO) / HUGE_RATIO;
    return Math.abs(limit) < Number.EPSILON ? 0 : limit;
  });
}

/** What the kernels take. A function is tabulated here, and never called again. `owner` and `option` name it in errors. */
export function resolveLimiter(owner: string, limiter: Limiter, option = 'limiter'): SlopeLimiter {
  const subject = `${owner}: ${option}`;
  if (typeof limiter === 'function') {
    return { kind: 'table', table: tabulate((r) => evaluateAtRatios(owner, option, limiter, [r])), uno: false };
  }
  if (limiter === 'uno') return resolveLimiter(owner, { name: limiter }, option);
  if (limiter === 'arora-roe') return resolveLimiter(owner, { name: limiter }, option);
  if (typeof limiter === 'string') return { kind: limiter, uno: false };
  switch (limiter.name) {
    case 'power': {
      const { power, epsilon } = parseOptions(subject, powerSchema, limiter);
      return { kind: 'power', power, epsilon, uno: false };
    }
    case 'arora-roe':
      return { kind: 'arora-roe', courant: parseOptions(subject, aroraRoeSchema, limiter).cfl, uno: false };
    case 'uno':
      return { ...resolveLimiter(owner, parseOptions(subject, unoSchema, limiter).base, `${option}.base`), uno: true };
  }
}
