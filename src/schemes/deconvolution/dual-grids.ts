// Averaging in turn over the cells and over the cells around their vertices. Harten and Chakravarthy (1991), Appendix 3.
import type { Triple } from '../../grids/layout.js';
import type { Method, Span } from './evolution.js';
import { Evolution } from './evolution.js';
import type { Fields, Value } from '../../kernels/formulas/formula.js';
import {
  added,
  along,
  fetched,
  ifPositive,
  least,
  neighbour,
  plus,
  scaled,
  subtracted,
} from '../../kernels/formulas/formula.js';
import type { FaceSamples } from './reconstruction.js';
import { Reconstruction } from './reconstruction.js';
import type { Measure, Series } from './series.js';
import { binomial, CONSTANT, degreeOf, differential, integralOver, seriesOf, termOf, TIME, valueAt } from './series.js';

/** What a half step leaves on the cells that it averages over. */
export interface Level {
  readonly means: Fields;
  /** For each axis, the means over the low face and over the high one. In 1D they are point values. */
  readonly faces?: readonly (readonly [Fields, Fields])[];
  /** Positive in the cells whose faces are known, if not all are. */
  readonly hasFaces?: Value;
}

const [LOWER_HALF, UPPER_HALF] = [integralOver(-0.5, 0), integralOver(0, 0.5)];

function interleaved({ means, faces = [], hasFaces }: Level, axis: number, order: number): FaceSamples {
  const sample = (n: number): Fields =>
    neighbour(n % 2 === 0 ? means : faces[axis][n < 0 ? 0 : 1], axis, Math.trunc(n / 2));
  const reach = (order - 1) >> 1;
  const around = (flag: Value): Fields =>
    Array.from({ length: 2 * reach + 1 }, (_, n) => fetched(flag, along(axis, n - reach)));
  const areKnown = hasFaces && around(hasFaces).reduce(least);
  return { hasFaces: true, areKnown, gap: (n) => subtracted(sample(n + 1), sample(n)) };
}

/** Flattens a polynomial that is not physical at the centre or at a corner of its cell. */
function flattened({ law, polynomials, dimensions }: Method, means: Fields, series: Series[]): [Series[], Value] {
  if (!law.admits) return [series, 0];
  const corners = Array.from({ length: 2 ** dimensions }, (_, corner) =>
    polynomials.measure(series, [...[0, 1, 2].map((axis) => valueAt(((corner >> axis) & 1) - 0.5)), valueAt(0)]),
  );
  const test = [termOf(series, CONSTANT), ...corners].map(law.admits).reduce(least);
  const kept = seriesOf(means.length, (powers) =>
    termOf(series, powers).map((value, n) => ifPositive(test, value, degreeOf(powers) === 0 ? means[n] : 0)),
  );
  return [kept, fetched(ifPositive(test, 0, 1))];
}

class HalfStep {
  readonly fallbacks: Value;
  private readonly evolution: Evolution;
  private readonly axes: readonly number[];

  /** Along each axis, new cell n lies between the old cells n + `first` and the next. */
  constructor(
    private readonly method: Method,
    private readonly old: Level,
    private readonly first: number,
    span: Span,
  ) {
    const reconstruction = new Reconstruction(method, method.law, old.means);
    const polynomials = reconstruction.polynomials(old.faces && ((axis) => interleaved(old, axis, method.order)));
    const [kept, fallbacks] = flattened(method, old.means, polynomials);
    this.fallbacks = fallbacks;
    this.evolution = new Evolution(method, old.means, reconstruction, kept, span);
    this.axes = [...method.spacings.keys()];
  }

  /** (A3.3). The new faces pass through the old centres, where the solution is smooth. */
  get level(): Level {
    const { axes, first } = this;
    const { state, fluxes, source, ratios, step } = this.evolution;
    const centres = [0, 1, 2].map(() => valueAt(0));
    const overCell = (series: readonly Series[], inTime: Measure): Fields =>
      this.overHalves(axes, [...centres, inTime], (measures, by) => this.measured(series, measures, by));
    const ends = (values: Fields, axis: number): [Fields, Fields] => [
      neighbour(values, axis, first),
      neighbour(values, axis, first + 1),
    ];
    const changes = axes.map((axis) => {
      const inflow = this.overFace(fluxes[axis], axis, (delay) => (power) => 1 / (power + delay + 1));
      return scaled(subtracted(...ends(inflow, axis)), ratios[axis]);
    });
    if (source) changes.push(scaled(overCell(source, integralOver(0, 1)), step));
    return {
      means: added(overCell(state, valueAt(0)), changes.reduce(added)),
      faces: axes.map((axis) =>
        ends(
          this.overFace(state, axis, () => valueAt(1)),
          axis,
        ),
      ),
    };
  }

  private measured(series: readonly Series[], measures: readonly Measure[], by: Triple): Fields {
    return this.method.polynomials.measure(series, measures).map((value) => fetched(value, by));
  }

  /** Adds up the halves of old cells that make a new one along these axes. */
  private overHalves(
    axes: readonly number[],
    measures: readonly Measure[],
    part: (measures: readonly Measure[], by: Triple) => Fields,
    by: Triple = [0, 0, 0],
  ): Fields {
    if (axes.length === 0) return part(measures, by);
    const [axis, ...others] = axes;
    const half = (measure: Measure, distance: number): Fields =>
      this.overHalves(others, measures.with(axis, measure), part, along(axis, distance, by));
    return added(half(UPPER_HALF, this.first), half(LOWER_HALF, this.first + 1));
  }

  /** `inTime` gives the measure in time of a term that is multiplied by t to the power `delay`. */
  private overFace(series: readonly Series[], axis: number, inTime: (delay: number) => Measure): Fields {
    const across = this.axes.filter((other) => other !== axis);
    const start = [valueAt(0), valueAt(0), valueAt(0), inTime(0)];
    const smooth = this.overHalves(across, start, (measures, by) => this.measured(series, measures, by));
    const swept = across.map((normal) =>
      this.overHalves(
        across.filter((other) => other !== normal),
        start,
        (measures, by) => this.sweptByJump(series, normal, (delay) => measures.with(TIME, inTime(delay)), by),
      ),
    );
    return swept.reduce(subtracted, smooth);
  }

  /**
   * (A3.8). The jump between two old cells moves along the face at the speeds of Roe's matrix. The integral over what
   * its waves sweep is a polynomial in that matrix, so no eigenvectors are needed.
   */
  private sweptByJump(
    series: readonly Series[],
    normal: number,
    measuresOf: (delay: number) => readonly Measure[],
    by: Triple,
  ): Fields {
    const { flux, roeAverage } = this.method.law;
    let swept: Fields = series.map(() => 0);
    if (!flux || !roeAverage) return swept;
    const [below, above] = [0, 1].map((n) => along(normal, this.first + n, by));
    const meansAt = (cell: Triple): Fields => this.old.means.map((value) => fetched(value, cell));
    const average = roeAverage(meansAt(below), meansAt(above));
    for (let power = this.method.order - 1; power >= 0; power--) {
      const coefficient = (end: number, cell: Triple): Fields => {
        const atEnd: Measure = (n) => (n < power ? 0 : (binomial(n, power) * end ** (n - power)) / (power + 1));
        return this.measured(series, measuresOf(power + 1).with(normal, atEnd), cell);
      };
      const jump = added(swept, subtracted(coefficient(-0.5, above), coefficient(0.5, below)));
      swept = scaled(
        differential((u) => flux(u, normal), average, jump),
        this.evolution.ratios[normal],
      );
    }
    return swept;
  }
}

/** Out to the dual cells and back, so that the state is always on the user's grid. */
export function dualStep(method: Method, start: Level): Level & { fallbacks: Value } {
  const out = new HalfStep(method, start, -1, { from: 0, share: 0.5, centre: [0, 0, 0] });
  const { means, faces } = out.level;
  const dual = { means: neighbour(means, 0, 0), faces };
  const back = new HalfStep(method, dual, 0, { from: 0.5, share: 0.5, centre: [-0.5, -0.5, -0.5] });
  return { ...back.level, fallbacks: plus(out.fallbacks, back.fallbacks) };
}
