// Splittings as tables: the weights of two flows in turn, the outer one first.
import { SharpwaveError } from '../core/errors.js';
import { oneOf, optionsOf, parseOptions } from '../core/options.js';
import { part } from '../core/part.js';
import type { Stepper } from './stepper.js';

/** Options of `splitting`. */
export interface SplittingOptions {
  /** By default `'strang'`. The digit in a name is the order. */
  method?: 'lie' | 'strang' | 'ruth3' | 'yoshida4' | 'yoshida6' | 'rkn4' | 'rkn6' | 'vlasov6';
  /** The flow that begins a step. By default `'x'` for Lie, Strang and Ruth, and otherwise the other one. */
  outer?: 'x' | 'y' | 'v';
}

/** A flow, by its number, and its share of the step. */
export interface Substep {
  readonly flow: number;
  readonly weight: number;
}

export interface Splitting extends Stepper {
  /** @internal `stiffness` is the square of the step times the plasma frequency. */
  substeps(flows: number, stiffness: number): Substep[];
}

const sum = (terms: readonly number[]): number => terms.reduce((total, term) => total + term, 0);

/** Completes the first weights to a palindrome in which each flow's add up to 1. The two in the middle follow. */
function palindrome(start: readonly number[]): number[] {
  const restOf = (index: number): number => 1 - 2 * sum(start.filter((_, n) => n % 2 === index % 2));
  const half = [...start, restOf(start.length) / 2];
  return [...half, restOf(start.length + 1), ...half.toReversed()];
}

/** Yoshida (1990): three steps of a symmetric method raise its order by two. */
function tripleJump(weights: readonly number[], order: number): number[] {
  const outer = 1 / (2 - 2 ** (1 / (order + 1)));
  const joined = [0];
  for (const share of [outer, 1 - 2 * outer, outer]) {
    joined[joined.length - 1] += share * weights[0];
    joined.push(...weights.slice(1).map((weight) => share * weight));
  }
  return joined;
}

/** Casas, Crouseilles, Faou and Mehrenberger (2017). The commutators of Vlasov-Poisson in 1D only rescale the field. */
function vlasov6(s: number): number[] {
  const half = [
    0.04908646097611625 + 2 * -0.0000697287150553051 * s,
    0.16873595056343743,
    0.2641776098889767 + 2 * -0.0006257048274300472 * s + 4 * -2.916600457689848e-6 * s ** 2,
    0.3778515892209283,
    0.18673592913490705 +
      2 * -0.0022130851240453257 * s +
      4 * 3.0484802617000387e-5 * s ** 2 -
      8 * 4.985549387875067e-7 * s ** 3,
  ];
  return [...half, 1 - 2 * (half[1] + half[3]), ...half.toReversed()];
}

const STRANG = [1 / 2, 1, 1 / 2];

const METHODS: Record<
  Required<SplittingOptions>['method'],
  { order: number; weights: (stiffness: number) => number[] }
> = {
  lie: { order: 1, weights: () => [1, 1] },
  strang: { order: 2, weights: () => STRANG },
  ruth3: { order: 3, weights: () => [7 / 24, 2 / 3, 3 / 4, -2 / 3, -1 / 24, 1] },
  yoshida4: { order: 4, weights: () => tripleJump(STRANG, 2) },
  yoshida6: { order: 6, weights: () => tripleJump(tripleJump(STRANG, 2), 4) },
  // Blanes and Moan (2002).
  rkn4: {
    order: 4,
    weights: () =>
      palindrome([0.0829844064174052, 0.245298957184271, 0.396309801498368, 0.60487266571108, -0.0390563049223486]),
  },
  rkn6: {
    order: 6,
    weights: () =>
      palindrome([
        0.0414649985182624, 0.123229775946271, 0.198128671918067, 0.290553797799558, -0.0400061921041533,
        -0.127049212625417, 0.0752539843015807, -0.246331761062075, -0.0115113874206879, 0.357208872795928,
      ]),
  },
  vlasov6: { order: 6, weights: vlasov6 },
};

/** A table for two flows is a run of sweeps forth and back, and sweeps may pass any number of flows (McLachlan 1995). */
function substepsOf(weights: readonly number[], order: readonly number[]): Substep[] {
  if (order.length === 1) return [{ flow: 0, weight: 1 }];
  const substeps: Substep[] = [];
  let share = 0;
  weights.forEach((weight, turn) => {
    const sweep = turn % 2 === 0 ? order : order.toReversed();
    share = weight - share;
    substeps.push({ flow: sweep[0], weight });
    if (turn < weights.length - 1) substeps.push(...sweep.slice(1, -1).map((flow) => ({ flow, weight: share })));
  });
  return substeps;
}

const schema = optionsOf({
  method: oneOf('lie', 'strang', 'ruth3', 'yoshida4', 'yoshida6', 'rkn4', 'rkn6', 'vlasov6').default('strang'),
  outer: oneOf('x', 'y', 'v').optional(),
}).default({});

/** Moves along one axis, or one group of axes, at a time. It is the stepper of the semi-Lagrangian schemes. */
export function splitting(options?: SplittingOptions): Stepper {
  const resolved = parseOptions('splitting', schema, options);
  const { order, weights } = METHODS[resolved.method];
  const startsWithX = resolved.outer === undefined ? order <= 3 : resolved.outer === 'x';
  if (resolved.method === 'vlasov6' && startsWithX) {
    throw new SharpwaveError('INVALID_OPTION', "splitting: 'vlasov6' begins with a shift in v. Leave outer out.");
  }
  const stepper: Splitting = {
    ...part('stepper', 'splitting', resolved),
    order,
    bind() {
      const remedy = 'Use a scheme such as semiLagrangianWeno(), or a stepper such as sspRk3().';
      throw new SharpwaveError('INCOMPATIBLE', `splitting() needs a scheme that shifts whole lines. ${remedy}`);
    },
    substeps(flows, stiffness) {
      const numbers = Array.from({ length: flows }, (_, flow) => flow);
      return substepsOf(weights(stiffness), startsWithX ? numbers : numbers.toReversed());
    },
  };
  return stepper;
}

export function isSplitting(stepper: Stepper): stepper is Splitting {
  return stepper.name === 'splitting';
}
