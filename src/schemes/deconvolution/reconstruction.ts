// The polynomial of each cell, from a tensor product of stencils. Equations are those of Harten and Chakravarthy (1991).
import type { Fields, Value } from '../../kernels/formulas/formula.js';
import {
  added,
  dot,
  ifPositive,
  magnitude,
  neighbour,
  ratio,
  scaled,
  subtracted,
} from '../../kernels/formulas/formula.js';
import type { Law } from './laws.js';
import type { Powers, Series } from './series.js';
import { constant, CONSTANT, degreeOf, differential, factorial, factorials, memoised, OVER_CELL } from './series.js';
import { seriesOf, termOf, termsUpTo, TIME } from './series.js';
import type { Basis, Samples, StencilRule } from './stencil.js';
import { cellSamples, projected, Stencil, UNCHANGED } from './stencil.js';

export const VARIABLES = [
  'characteristic',
  'conserved',
  'shared',
  'primitive',
  'primitive-stencils',
  'primitive-linearised',
] as const;

export interface ReconstructionRule extends StencilRule {
  readonly variables: (typeof VARIABLES)[number];
}

export interface FaceSamples extends Samples {
  /** Where this is not positive, the means serve alone. */
  readonly areKnown: Value | undefined;
}

/** Undivided derivatives, which are of the sliding average if the data are means. */
type Derivatives = (powers: Powers) => Fields;

/**
 * (9.13) and (9.14), to an error of the given order. A mixed derivative takes its lowest order last, and where two
 * orders are equal it is the mean of both ways.
 */
function derivativesOf(
  stencils: readonly Stencil[],
  values: Fields,
  accuracy: number,
  pure?: (axis: number, order: number) => Fields,
): Derivatives {
  const undamped: Derivatives = memoised((powers) => {
    const degree = degreeOf(powers);
    if (degree === 0) return values;
    const order = Math.min(...powers.filter((power) => power > 0));
    const axes = [...stencils.keys()].filter((axis) => powers[axis] === order);
    if (pure && order === degree) return pure(axes[0], order);
    const ways = axes.map((axis) => {
      const samples = cellSamples(undamped(powers.with(axis, 0)), axis);
      return stencils[axis].derivative(samples, order, accuracy - (degree - order));
    });
    return scaled(ways.reduce(added), 1 / ways.length);
  });
  return (powers) =>
    stencils.reduce((all, stencil, axis) => (powers[axis] ? stencil.damp(all, powers[axis]) : all), undamped(powers));
}

/** Back substitution in (9.12), with a weight of its own for each mixed term. */
function deconvolve(ofMeans: Derivatives, { order, dimensions }: StencilRule): Derivatives {
  const halves = [0, 1, 2, TIME].map((axis) => (axis < dimensions ? order : 0));
  const derivatives: Derivatives = memoised((powers) => {
    const higher = termsUpTo(halves, (order - 1 - degreeOf(powers)) >> 1).slice(1);
    const terms = higher.map((half) => {
      const weight = half.reduce((all, power) => (all * OVER_CELL(2 * power)) / factorial(2 * power), 1);
      return scaled(derivatives(powers.map((power, axis) => power + 2 * half[axis])), weight);
    });
    return terms.length > 0 ? subtracted(ofMeans(powers), terms.reduce(added)) : ofMeans(powers);
  });
  return derivatives;
}

const taylorSeries = (count: number, derivatives: Derivatives): Series[] =>
  seriesOf(count, (powers) => scaled(derivatives(powers), 1 / factorials(powers)));

/** The stencils of a cell, and the polynomials that they give. */
export class Reconstruction {
  /** For the conserved fields, and for whatever has their units. */
  private readonly stencils: readonly Stencil[];
  private readonly bases: readonly Basis[];
  /** Those of the means, if they choose the stencils. */
  private readonly primitives: Fields | undefined;

  constructor(
    private readonly rule: ReconstructionRule,
    private readonly law: Pick<Law, 'waves' | 'primitives' | 'scales'>,
    private readonly means: Fields,
  ) {
    const { variables, dimensions } = rule;
    if (law.primitives && (variables === 'primitive' || variables === 'primitive-stencils'))
      this.primitives = termOf(law.primitives.of(means.map(constant)), CONSTANT);
    this.bases = Array.from({ length: dimensions }, (_, axis) => this.basisAlong(axis));
    this.stencils = this.bases.map((_, axis) => this.stencilOn(axis, cellSamples(means, axis)));
  }

  /** From the means alone, or along each axis from the means and the values on the faces between them. */
  polynomials(withFaces?: (axis: number) => FaceSamples): Series[] {
    const { rule, law, means, primitives } = this;
    const { length } = means;
    const fromMeans = (stencils: readonly Stencil[], pure?: (axis: number, order: number) => Fields): Series[] =>
      taylorSeries(length, deconvolve(derivativesOf(stencils, means, rule.order, pure), rule));
    if (withFaces) {
      const compact = this.bases.map((_, axis) => this.stencilOn(axis, withFaces(axis)));
      return fromMeans(this.stencils, (axis, order) => {
        const samples = withFaces(axis);
        const [{ areKnown }, derivative] = [samples, compact[axis].derivative(samples, order, rule.order)];
        if (areKnown === undefined) return derivative;
        const wide = this.stencils[axis].derivative(cellSamples(means, axis), order, rule.order);
        return derivative.map((value, n) => ifPositive(areKnown, value, wide[n]));
      });
    }
    if (!primitives || !law.primitives) return fromMeans(this.stencils);

    const { of, toConserved } = law.primitives;
    const chosenBy = (merge?: (difference: Fields) => Value): Stencil[] =>
      this.bases.map((_, axis) => new Stencil(rule, axis, UNCHANGED, cellSamples(primitives, axis), merge));
    const series =
      rule.variables === 'primitive'
        ? taylorSeries(length, derivativesOf(chosenBy(), primitives, rule.order))
        : means.map((_, n) => of(fromMeans(chosenBy((difference) => difference[n])))[n]);
    return this.keepingMeans(toConserved(series));
  }

  /** Interpolates point values on the same stencils, (5.4). */
  interpolate(values: Fields, accuracy = this.rule.order): Series[] {
    return taylorSeries(values.length, derivativesOf(this.stencils, values, accuracy));
  }

  private keepingMeans(series: readonly Series[]): Series[] {
    const { dimensions, order } = this.rule;
    const halves = [0, 1, 2, TIME].map((axis) => (axis < dimensions ? order : 0));
    const centre = termsUpTo(halves, (order - 1) >> 1)
      .slice(1)
      .map((half) => half.map((power) => 2 * power))
      .map((even) =>
        scaled(
          termOf(series, even),
          even.reduce((all, power) => all * OVER_CELL(power), 1),
        ),
      )
      .reduce(subtracted, this.means);
    return seriesOf(series.length, (powers) => (degreeOf(powers) === 0 ? centre : termOf(series, powers)));
  }

  private basisAlong(axis: number): Basis {
    const { law, means } = this;
    const { variables } = this.rule;
    if (variables === 'characteristic') return law.waves?.(means, axis) ?? UNCHANGED;
    if (!variables.startsWith('primitive') || !law.primitives) return UNCHANGED;
    const { of, toConserved } = law.primitives;
    const at = termOf(of(means.map(constant)), CONSTANT);
    return {
      project: (change) => differential(of, means, change),
      combine: (change) => differential(toConserved, at, change),
    };
  }

  private stencilOn(axis: number, samples: Samples): Stencil {
    const { rule, law, means, primitives } = this;
    const basis = this.bases[axis];
    const gauge = projected(primitives ? cellSamples(primitives, axis) : samples, primitives ? UNCHANGED : basis);
    if (rule.variables !== 'shared') return new Stencil(rule, axis, basis, gauge);
    const sizes = (distance: number): Fields => neighbour(means, axis, distance).map(magnitude);
    const scales = law.scales?.(means) ?? added(added(sizes(-1), sizes(1)), sizes(0));
    const weights = scales.map((scale) => ratio(1, scale));
    const norm = (difference: Fields): Value => dot(difference.map(magnitude), weights);
    return new Stencil(rule, axis, basis, gauge, norm);
  }
}
