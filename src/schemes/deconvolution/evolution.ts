// The state, its fluxes and its source as polynomials in space and time. Harten and Chakravarthy (1991), §5 and §10.
import type { Triple } from '../../grids/layout.js';
import { derivativeWeights } from '../../math/basis-polynomials.js';
import type { Fields, Site, Value } from '../../kernels/formulas/formula.js';
import { added, ifPositive, parameter, scaled, subtracted } from '../../kernels/formulas/formula.js';
import type { Law } from './laws.js';
import type { Reconstruction, ReconstructionRule } from './reconstruction.js';
import type { Polynomials, Series } from './series.js';
import { CONSTANT, factorial, memoised, raised, seriesOf, termOf, TIME } from './series.js';

export interface Method extends ReconstructionRule {
  readonly faceMeans: 'chain-rule' | 'interpolation' | 'quadrature';
  readonly law: Law;
  readonly source: ((u: Fields, site: Site) => Fields) | undefined;
  readonly polynomials: Polynomials;
  readonly spacings: readonly number[];
}

/** The part of a step that a polynomial covers, and where its cell's centre lies. */
export interface Span {
  readonly from: number;
  readonly share: number;
  readonly centre: Triple;
}

export const WHOLE_STEP: Span = { from: 0, share: 1, centre: [0, 0, 0] };

/** Time is the last variable of each series, and costs nothing unless a term in it is asked for. */
export class Evolution {
  readonly state: readonly Series[];
  /** Along each axis. */
  readonly fluxes: readonly (readonly Series[])[];
  readonly source: readonly Series[] | undefined;
  /** The time that is covered, and that over the spacing of each axis. */
  readonly step: Value;
  readonly ratios: Fields;

  constructor(
    private readonly method: Method,
    private readonly means: Fields,
    private readonly reconstruction: Reconstruction,
    initial: readonly Series[],
    private readonly span: Span,
  ) {
    const { law, source, spacings, faceMeans } = method;
    this.step = parameter(({ dt }) => span.share * dt);
    this.ratios = spacings.map((spacing) => parameter(({ dt }) => (span.share * dt) / spacing));
    // The Cauchy-Kowalewski procedure, (10.7).
    this.state = seriesOf(means.length, (powers) => {
      if (powers[TIME] === 0) return termOf(initial, powers);
      const earlier = raised(powers, TIME, -1);
      const changes = this.fluxes.map((flux, axis) =>
        scaled(scaled(termOf(flux, raised(earlier, axis)), this.ratios[axis]), -(earlier[axis] + 1) / powers[TIME]),
      );
      if (this.source) changes.push(scaled(scaled(termOf(this.source, earlier), this.step), 1 / powers[TIME]));
      return changes.reduce(added);
    });
    const centre = seriesOf(means.length, (powers) =>
      powers[TIME] === 0 ? this.admitted(termOf(this.state, powers)) : termOf(this.state, powers),
    );
    this.fluxes = spacings.map((_, axis) => {
      if (!law.flux) return this.interpolated(this.sampled((u, site) => law.fluxAt(u, axis, site)));
      return faceMeans === 'interpolation' ? this.interpolated(law.flux(centre, axis)) : law.flux(this.state, axis);
    });
    this.source = source && this.interpolated(this.sampled(source));
  }

  /** The cell's mean stands in for a state that is not physical. */
  private admitted(u: Fields): Fields {
    const test = this.method.law.admits?.(u);
    return test === undefined ? u : u.map((value, n) => ifPositive(test, value, this.means[n]));
  }

  /** Takes the terms in time at each centre, and finds those in space by interpolation: (5.4) and (10.8). */
  private interpolated(atCentre: readonly Series[]): Series[] {
    const inSpace = memoised((powers) =>
      this.reconstruction.interpolate(termOf(atCentre, powers), this.method.order - powers[TIME]),
    );
    return seriesOf(atCentre.length, (powers) =>
      termOf(inSpace(raised(CONSTANT, TIME, powers[TIME])), powers.with(TIME, 0)),
    );
  }

  /** The terms in time of a function that can only be evaluated, from its values at several times within the step. */
  private sampled(evaluate: (u: Fields, site: Site) => Fields): Series[] {
    const { from, share, centre } = this.span;
    const { order } = this.method;
    const times = Array.from({ length: order }, (_, n) => n / (order - 1));
    return seriesOf(this.means.length, (powers) => {
      const degree = powers[TIME];
      const at = (time: number): Fields => {
        let u = termOf(this.state, CONSTANT);
        for (let power = 1; power <= degree; power++)
          u = added(u, scaled(termOf(this.state, raised(CONSTANT, TIME, power)), time ** power));
        return evaluate(this.admitted(u), { place: centre, time: from + share * time });
      };
      if (degree === 0) return at(0);
      const weights = derivativeWeights(times)[degree].slice(1);
      return weights
        .map((weight, n) => scaled(subtracted(at(times[n + 1]), at(0)), weight / factorial(degree)))
        .reduce(added);
    });
  }
}
