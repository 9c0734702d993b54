// Derivatives along one axis, on the stencil of each cell. Equations are those of Harten and Chakravarthy (1991).
import { derivativeWeights } from '../../math/basis-polynomials.js';
import { invert } from '../../math/inverse.js';
import type { Fields, Value } from '../../kernels/formulas/formula.js';
import {
  along,
  fetched,
  greatest,
  lean,
  magnitude,
  minus,
  mirroredSum,
  neighbour,
  plus,
} from '../../kernels/formulas/formula.js';
import { ratio, subtracted, times } from '../../kernels/formulas/formula.js';
import { binomial, factorial, integralOver, OVER_CELL } from './series.js';

export interface StencilRule {
  readonly order: number;
  readonly stencil: 'adaptive' | 'central' | 'hybrid';
  /** The factor by which the more central stencil is favoured. */
  readonly bias: number;
  readonly dimensions: number;
}

/** A linear change of variables that is fixed within a cell, (8.1). */
export interface Basis {
  readonly project: (change: Fields) => Fields;
  readonly combine: (variables: Fields) => Fields;
}

export const UNCHANGED: Basis = { project: (change) => change, combine: (variables) => variables };

/** The data around a cell. Sample 0 is the cell's own. */
export interface Samples {
  /** Sample `n + 1` less sample `n`. */
  readonly gap: (n: number) => Fields;
  /** Whether the odd samples are values on faces, between the means of the cells. */
  readonly hasFaces: boolean;
}

export function cellSamples(values: Fields, axis: number): Samples {
  return { hasFaces: false, gap: (n) => subtracted(neighbour(values, axis, n + 1), neighbour(values, axis, n)) };
}

export function projected({ gap, hasFaces }: Samples, { project }: Basis): Samples {
  const known = new Map<number, Fields>();
  const projectedGap = (n: number): Fields => {
    const result = known.get(n) ?? project(gap(n));
    known.set(n, result);
    return result;
  };
  return { hasFaces, gap: projectedGap };
}

/** The weights of means and face values in a derivative of the sliding average. */
function interleavedWeights(nodes: readonly number[], order: number): number[] {
  const { length } = nodes;
  const powersAt = (node: number): number[] =>
    nodes.map((_, power) => (node % 2 ? (node / 2) ** power : integralOver((node - 1) / 2, (node + 1) / 2)(power)));
  const inverse = new Float64Array(length ** 2);
  invert(Float64Array.from(nodes.flatMap(powersAt)), inverse, length);
  return nodes.map((_, sample) => {
    let weight = 0;
    for (let power = order; power < length; power++) {
      const derivative = (factorial(power) / factorial(power - order)) * OVER_CELL(power - order);
      weight += inverse[power * length + sample] * derivative;
    }
    return weight;
  });
}

/** A derivative at the centre, from `count` samples of which `behind` lie before the cell's own. */
function differentiate(samples: Samples, order: number, behind: number, count: number): Fields {
  if (!samples.hasFaces && order === count - 1) {
    if (order === 1) return samples.gap(-behind);
    const lower = (shift: number): Fields => differentiate(samples, order - 1, behind - shift, count - 1);
    return subtracted(lower(1), lower(0));
  }
  // A stencil and its mirror image share their weights, so that both round alike.
  const ahead = count - 1 - behind;
  const [near, far] = [Math.min(behind, ahead), Math.max(behind, ahead)];
  const nodes = Array.from({ length: count }, (_, n) => n - near);
  const weights = samples.hasFaces ? interleavedWeights(nodes, order) : derivativeWeights(nodes)[order];
  const ofGap = (n: number): number => weights.slice(near + n + 1).reduce((all, weight) => all + weight);
  const weightOf = (n: number): number => {
    const isMirrored = behind === ahead ? n < 0 : behind > ahead;
    return isMirrored ? (-1) ** (order + 1) * ofGap(-1 - n) : ofGap(n);
  };
  const gaps = Array.from({ length: 2 * far }, (_, n) => n - far);
  return samples
    .gap(behind > 0 ? -1 : 0)
    .map((_, field) =>
      mirroredSum(gaps.map((n) => (n >= -behind && n < ahead ? times(samples.gap(n)[field], weightOf(n)) : 0))),
    );
}

export class Stencil {
  /** By the number of samples and then by the number behind, the share of each stencil for each variable. */
  private readonly shares: Fields[][] = [];

  /** `gauge` decides the stencils. `merge` makes one number of a difference of it, if all variables share one. */
  constructor(
    private readonly rule: StencilRule,
    private readonly axis: number,
    private readonly basis: Basis,
    private readonly gauge: Samples,
    private readonly merge?: (difference: Fields) => Value,
  ) {}

  /** On the part of the stencil that has `count` samples. */
  derivative(data: Samples, order: number, count: number): Fields {
    const samples = projected(data, this.basis);
    if (this.rule.stencil !== 'adaptive') {
      const side = count >> 1;
      return this.basis.combine(differentiate(samples, order, side, 2 * side + 1));
    }
    const shares = this.sharesOf(count);
    const candidates = shares.map((_, behind) => differentiate(samples, order, behind, count));
    return this.basis.combine(
      candidates[0].map((_, n) => mirroredSum(shares.map((share, behind) => times(share[n], candidates[behind][n])))),
    );
  }

  /** The factor 1 - θ of the hybrid reconstruction, (A1.12) and (A1.17). */
  damp(derivative: Fields, order: number): Fields {
    if (this.rule.stencil !== 'hybrid') return derivative;
    const { project, combine } = this.basis;
    const switches = this.switchesOf(order);
    return combine(project(derivative).map((value, n) => times(value, minus(1, switches[n]))));
  }

  private roughness(behind: number, count: number): Fields {
    const difference = differentiate(this.gauge, count - 1, behind, count);
    const merged = this.merge?.(difference);
    return merged === undefined ? difference : difference.map(() => merged);
  }

  /** The ENO choice. A tie shares the cell between both candidates, which keeps symmetric data symmetric. */
  private sharesOf(count: number): Fields[] {
    if (count === 1) return [this.gauge.gap(0).map(() => 1)];
    if (count in this.shares) return this.shares[count];
    const { bias } = this.rule;
    const moves = this.sharesOf(count - 1).map((shares, behind) => {
      const [backward, forward] = [this.roughness(behind + 1, count), this.roughness(behind, count)];
      const ahead = count - 2 - behind;
      return shares.map((share, n) => {
        const [favoured, other] = behind > ahead ? [forward[n], backward[n]] : [backward[n], forward[n]];
        const taken = times(share, lean(favoured, other, behind === ahead ? 1 : bias));
        const rest = minus(share, taken);
        return behind > ahead ? { back: rest, on: taken } : { back: taken, on: rest };
      });
    });
    return (this.shares[count] = Array.from({ length: count }, (_, behind) =>
      moves[0].map((_, n) => plus(behind > 0 ? moves[behind - 1][n].back : 0, moves.at(behind)?.[n].on ?? 0)),
    ));
  }

  /**
   * (A1.3). Its numerator and its denominator are each the largest across the rows of the stencil. The largest of their
   * ratios, as in (A1.17), is of order one beside a row where the function vanishes, which costs the scheme its order.
   */
  private switchesOf(order: number): Fields {
    const { order: top, dimensions } = this.rule;
    const side = top / 2;
    const others = [0, 1, 2].filter((axis) => axis < dimensions && axis !== this.axis);
    const largestAlong = (value: Value, axis: number): Value =>
      Array.from({ length: top + 1 }, (_, n) => fetched(value, along(axis, n - side))).reduce(greatest);
    const lower = Array.from({ length: top - order + 1 }, (_, n) => this.roughness(side - n, order + 1));
    return this.roughness(side, top + 1).map((highest, variable) => {
      const terms = lower.map((difference, n) => times(magnitude(difference[variable]), binomial(top - order, n)));
      return ratio(others.reduce(largestAlong, magnitude(highest)), others.reduce(largestAlong, mirroredSum(terms)));
    });
  }
}
