import { CallSite, notFinite } from '../../core/callbacks.js';
import type { Point } from '../../core/point.js';
import { brief, show } from '../../core/text.js';
import type { UserHamiltonian } from '../../equations/hamilton-jacobi.js';
import type { PointHamiltonian, Span } from '../../kernels/reference/hamiltonians.js';
import { clamp, magnitudeOf } from '../../kernels/reference/hamiltonians.js';
import { goldenSection } from '../../math/golden-section.js';

/** Samples across the whole range of the gradient. A shorter interval gets its share. */
const SAMPLES = 32;
/** A change of slope, relative to the slope, that is not told from rounding. */
const SLIGHT_BEND = 1e-4;

/** A user's Hamiltonian at one point. What a built-in one knows in closed form is found by sampling. */
export class SampledHamiltonian implements PointHamiltonian {
  /** The arguments of the user's functions. */
  readonly gradient: number[];
  readonly lower: number[];
  readonly upper: number[];
  /** The gradient of the solution here, through which one line of samples passes. */
  readonly centre = new Float64Array(3);
  readonly site: CallSite;
  time = 0;
  /** The extent of the gradients on the grid. */
  spread = 0;
  /** The shortest change of gradient that shows in H above rounding. */
  probe = 0;
  /** Set by any line of samples along which H is neither convex nor concave. */
  bendsBothWays = false;
  private readonly boundsSite: CallSite;
  private readonly span: Span = { least: 0, greatest: 0 };
  private readonly order: number[];

  constructor(
    private readonly user: UserHamiltonian,
    private readonly point: Point,
    private readonly dimensions: number,
  ) {
    // Made from fractions, so that V8 stores them unboxed.
    const create = (): number[] => [0.5, 0.5, 0.5].slice(0, dimensions);
    [this.gradient, this.lower, this.upper] = [create(), create(), create()];
    this.order = this.gradient.map((_, axis) => axis);
    this.site = new CallSite('The hamiltonian', dimensions);
    this.boundsSite = new CallSite('The derivativeBounds', dimensions);
  }

  value(gradient: ArrayLike<number>): number {
    for (let axis = 0; axis < this.dimensions; axis++) this.gradient[axis] = gradient[axis];
    const value = this.trial();
    if (Number.isFinite(value)) return value;
    throw this.unusable(value);
  }

  /** H at `gradient`, which the solution need not have: H may be undefined there, and give NaN. */
  trial(): number {
    let value: unknown;
    try {
      value = this.user.value(this.gradient, this.point, this.time);
    } catch (error) {
      throw this.site.threw(error, this.point, this.time);
    }
    if (typeof value === 'number') return value;
    throw this.unusable(value);
  }

  slopes(axis: number, lower: ArrayLike<number>, upper: ArrayLike<number>): Span {
    const { bounds } = this.user;
    const { dimensions } = this;
    if (typeof bounds === 'object') return this.readBounds(bounds[axis]);
    if (bounds) {
      for (let n = 0; n < dimensions; n++) [this.lower[n], this.upper[n]] = [lower[n], upper[n]];
      let result: unknown;
      try {
        result = bounds(this.lower, this.upper, axis, this.point, this.time);
      } catch (error) {
        throw this.boundsSite.threw(error, this.point, this.time);
      }
      return this.readBounds(result);
    }
    return this.sampleBox(axis, lower, upper);
  }

  /** Along the line through the centre, then along each edge of the box that lies apart from it. */
  sampleBox(axis: number, lower: ArrayLike<number>, upper: ArrayLike<number>): Span {
    const { span, gradient, dimensions } = this;
    span.least = Infinity;
    span.greatest = -Infinity;
    let wideAxes = 0;
    for (let n = 0; n < dimensions; n++) {
      gradient[n] = clamp(this.centre[n], lower[n], upper[n]);
      if (n !== axis && upper[n] - lower[n] > this.probe) wideAxes |= 1 << n;
    }
    this.sampleLine(axis, lower[axis], upper[axis]);
    for (let edge = 0; wideAxes > 0 && edge <= wideAxes; edge++) {
      if ((edge & ~wideAxes) !== 0) continue;
      for (let n = 0; n < dimensions; n++) gradient[n] = edge & (1 << n) ? upper[n] : lower[n];
      this.sampleLine(axis, lower[axis], upper[axis]);
    }
    if (span.least > span.greatest) span.least = span.greatest = 0;
    return span;
  }

  speed(axis: number, lower: ArrayLike<number>, upper: ArrayLike<number>): number {
    return magnitudeOf(this.slopes(axis, lower, upper));
  }

  godunov(backward: Float64Array, forward: Float64Array, isReordered: boolean): number {
    const rank = (axis: number): number => (this.dimensions === 2 ? axis : backward[axis] <= forward[axis] ? 0 : 1);
    this.order.sort((a, b) => (isReordered ? -1 : 1) * (rank(a) - rank(b)) || a - b);
    return this.extremum(backward, forward, 0);
  }

  /** Over the axis at this depth of the order, of the extremum over the later ones. */
  private extremum(backward: Float64Array, forward: Float64Array, depth: number): number {
    if (depth === this.dimensions) return this.value(this.gradient);
    const axis = this.order[depth];
    const sign = backward[axis] <= forward[axis] ? 1 : -1;
    const [from, to] = [Math.min(backward[axis], forward[axis]), Math.max(backward[axis], forward[axis])];
    const cost = (place: number): number => {
      this.gradient[axis] = place;
      return sign * this.extremum(backward, forward, depth + 1);
    };
    if (from === to) return sign * cost(from);
    if (to - from <= 2 * this.probe) return sign * Math.min(cost(from), cost(to));

    const segments = this.segmentsOver(to - from);
    const step = (to - from) / segments;
    let [best, before, here] = [Infinity, Infinity, cost(from)];
    for (let n = 0; n <= segments; n++) {
      const place = from + n * step;
      const after = n < segments ? cost(place + step) : Infinity;
      best = Math.min(best, here);
      const inward = n === 0 ? this.probe : n === segments ? -this.probe : 0;
      if (here < before && here <= after && (inward === 0 || cost(place + inward) < here)) {
        best = Math.min(
          best,
          goldenSection(Math.max(from, place - step), Math.min(to, place + step), this.probe, cost),
        );
      }
      [before, here] = [here, after];
    }
    return sign * best;
  }

  private segmentsOver(length: number): number {
    return clamp(Math.ceil((SAMPLES * length) / this.spread), 2, SAMPLES);
  }

  /** Widens the span by the chords between samples, and by the tangents at both ends. */
  private sampleLine(axis: number, from: number, to: number): void {
    const { gradient, span, probe } = this;
    const segments =
      to - from > 2 * probe ? Math.min(this.segmentsOver(to - from), Math.floor((to - from) / probe)) : 0;
    const step = (to - from) / segments;
    gradient[axis] = from - probe;
    let previous = this.trial();
    let [previousSlope, rises, falls] = [NaN, false, false];
    for (let n = 0; n <= segments + 1; n++) {
      const start = gradient[axis];
      // Measured from the middle, so that mirrored intervals get mirrored samples.
      const offset = segments > 0 ? (n - segments / 2) * step : 0;
      gradient[axis] = n > segments ? to + probe : (from + to) / 2 + offset;
      const value = this.trial();
      const slope = (value - previous) / (gradient[axis] - start);
      if (Number.isFinite(slope)) {
        if (slope < span.least) span.least = slope;
        if (slope > span.greatest) span.greatest = slope;
      }
      const noise = SLIGHT_BEND * Math.abs(slope) + (16 * Number.EPSILON * Math.abs(value)) / probe;
      rises ||= slope - previousSlope > noise;
      falls ||= previousSlope - slope > noise;
      previous = value;
      previousSlope = slope;
    }
    this.bendsBothWays ||= rises && falls;
  }

  private readBounds(result: unknown): Span {
    const [least, greatest, ...rest] = (
      typeof result === 'number' ? [-result, result] : Array.isArray(result) ? result : []
    ) as unknown[];
    if (typeof least === 'number' && typeof greatest === 'number' && rest.length === 0) {
      if (least <= greatest && greatest - least < Infinity) return Object.assign(this.span, { least, greatest });
    }
    const expected = 'a finite number from zero up, or [least, greatest]';
    throw this.boundsSite.invalid(`the result must be ${expected}, but got ${show(result)}.`, this.point, this.time);
  }

  private unusable(value: unknown): Error {
    const name = `H for the gradient [${this.gradient.map((part) => brief(part)).join(', ')}]`;
    return this.site.invalid(notFinite(name, value), this.point, this.time);
  }
}
