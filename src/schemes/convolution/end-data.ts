import type { Dirichlet, Neumann } from '../../boundaries/conditions.js';
import { DirichletData } from '../../boundaries/dirichlet-data.js';
import { CallSite, notFinite } from '../../core/callbacks.js';
import type { Moment } from '../../core/moment.js';
import { exactly } from '../../core/moment.js';
import type { Point } from '../../core/point.js';
import { readState } from '../../equations/point-reader.js';
import type { SchemeContext } from '../scheme.js';
import type { GridLines } from './grid-lines.js';
import type { ConstantLaw } from './implied-derivatives.js';
import { ImpliedDerivatives } from './implied-derivatives.js';

/** The ends on one side, or on the embedded boundary, that share a condition with data. */
interface Patch {
  readonly condition: Dirichlet | Neumann;
  readonly site: CallSite;
  readonly ends: number[];
  implied?: ImpliedDerivatives;
}

/** What the boundary conditions say at the ends of the lines along one axis. */
export class EndData {
  readonly dependsOnTime: boolean;
  private readonly patches: Patch[] = [];
  private readonly places: ({ patch: Patch; member: number } | undefined)[];
  private readonly staged: DirichletData;
  private readonly state: Float64Array;
  private values: Float64Array = new Float64Array(0);
  private moment = exactly(0);

  /** `law` is given if the equation determines the derivatives. `isRead` says whether an end's data are of any use. */
  constructor(
    private readonly context: SchemeContext,
    private readonly lines: GridLines,
    private readonly terms: number,
    private readonly law: ConstantLaw | undefined,
    isRead: (end: number) => boolean = () => true,
  ) {
    const { grid, model } = context;
    const byPlace = new Map<string, Map<unknown, Patch>>();
    this.places = lines.ends.map(({ place, condition }, end) => {
      if (typeof condition === 'string' || !isRead(end)) return undefined;
      const known = byPlace.get(place) ?? new Map<unknown, Patch>();
      const site = new CallSite(`The ${condition.name} data of ${place}`, grid.axes);
      const patch = known.get(condition) ?? { condition, site, ends: [] };
      if (patch.ends.length === 0) this.patches.push(patch);
      byPlace.set(place, known.set(condition, patch));
      return { patch, member: patch.ends.push(end) - 1 };
    });
    this.state = new Float64Array(model.fields.length);
    const sample = (end: number, time: number, into: Float64Array): void => void (into[0] = this.sample(end, time));
    this.staged = new DirichletData(lines.ends.length, 1, sample, () => true);
    this.dependsOnTime = this.patches.some(({ condition }) => typeof dataOf(condition) === 'function');
    for (const patch of this.patches) patch.implied = this.impliedOn(patch);
  }

  /** Evaluates the data for a stage. Returns the number of points where they are too rough to differentiate. */
  moveTo(moment: Moment): number {
    this.moment = moment;
    this.values = this.staged.statesAt(moment);
    let roughPoints = 0;
    for (const { implied } of moment.step > 0 ? this.patches : []) {
      implied?.moveTo(moment);
      roughPoints += implied?.roughPoints ?? 0;
    }
    return roughPoints;
  }

  /** Whether the datum of an end is its value. Otherwise it is its outward slope, which is zero where none is given. */
  hasValue(end: number): boolean {
    return this.places[end]?.patch.condition.name === 'dirichlet';
  }

  /** Whether the user or the equation gives the derivatives at an end. */
  hasDerivatives(end: number): boolean {
    const isImplied = this.law !== undefined && this.lines.ends[end].place !== 'embedded';
    return isImplied || this.places[end]?.patch.condition.derivatives !== undefined;
  }

  datum(end: number): number {
    return this.values[end];
  }

  /**
   * Fills in the outward derivatives of `jet` that a sum for the `rank`-th derivative reads, above the datum. Returns
   * false if neither the user nor the equation gives them.
   */
  fillDerivatives(end: number, rank: number, jet: Float64Array): boolean {
    const { moment, terms } = this;
    const place = this.places[end];
    const given = place?.patch.condition.derivatives;
    if (!this.hasDerivatives(end)) return false;
    const extra = this.hasValue(end) ? 0 : 1;
    for (let level = 1; level <= (rank === 1 ? terms - extra : terms); level++) {
      const order = rank * level + extra;
      if (given) {
        const along = this.call(place.patch.site, end, moment.time, (point, time) =>
          given(point, time, this.lines.axis, order),
        );
        jet[order] = end % 2 === 0 && order % 2 === 1 ? -along : along;
      } else jet[order] = place?.patch.implied?.at(place.member, level, moment) ?? 0;
    }
    return true;
  }

  private sample(end: number, time: number): number {
    const patch = this.places[end]?.patch;
    if (!patch) return 0;
    const { condition, site } = patch;
    const data = dataOf(condition);
    const dataAt = typeof data === 'function' ? data : () => data;
    if (condition.name === 'neumann') return this.call(site, end, time, dataAt);
    readState(this.context.model, site, dataAt, this.lines.ends[end].point, time, this.state);
    return this.state[0];
  }

  private call(site: CallSite, end: number, time: number, numberAt: (point: Point, time: number) => unknown): number {
    const { point } = this.lines.ends[end];
    let result: unknown;
    try {
      result = numberAt(point, time);
    } catch (error) {
      throw site.threw(error, point, time);
    }
    if (typeof result === 'number' && Number.isFinite(result)) return result;
    throw site.invalid(notFinite('the derivative', result), point, time);
  }

  /** Data that are constant imply derivatives of zero, and need nothing. */
  private impliedOn({ condition, ends }: Patch): ImpliedDerivatives | undefined {
    const { law, lines } = this;
    const isVarying = typeof dataOf(condition) === 'function';
    if (!law || !isVarying || condition.derivatives || lines.ends[ends[0]].place === 'embedded') return undefined;
    const across = (ends[0] % 2 === 0 && law.rank === 1 ? -1 : 1) * law.coefficients[lines.axis];
    const side = { axis: lines.axis, across, indices: ends.map((end) => lines.ends[end].index) };
    return new ImpliedDerivatives(law, this.context.grid, side, this.terms, (member, time) =>
      this.sample(ends[member], time),
    );
  }
}

function dataOf(condition: Dirichlet | Neumann): Dirichlet['state'] {
  return condition.name === 'dirichlet' ? condition.state : condition.slope;
}
