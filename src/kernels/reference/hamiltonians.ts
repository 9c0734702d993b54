// The built-in Hamiltonians: their values, the ranges of their derivatives over a box, and Godunov's extrema.
import { symmetricSum } from '../../math/symmetric-sum.js';
import type { FrontForm, RidgeForm } from '../hamiltonian-plan.js';
import { CONSTANT, SPEED, VELOCITY } from '../hamiltonian-plan.js';

export interface Span {
  least: number;
  greatest: number;
}

/** A Hamiltonian at one point. */
export interface PointHamiltonian {
  value(gradient: Float64Array): number;
  /** The range of the derivative along an axis over a box of gradients, valid until the next call. */
  slopes(axis: number, lower: Float64Array, upper: Float64Array): Span;
  /** The largest magnitude in that range. */
  speed(axis: number, lower: Float64Array, upper: Float64Array): number;
  /** In 2D the extremum over x is the outer one, and otherwise the minimum is; `isReordered` says the opposite. */
  godunov(backward: Float64Array, forward: Float64Array, isReordered: boolean): number;
}

export interface BuiltInHamiltonian extends PointHamiltonian {
  moveTo(planes: Float64Array, offset: number): void;
}

// These treat signed zeros and NaN as the processor's instructions do.
export const min = (a: number, b: number): number => (a < b ? a : b);
export const max = (a: number, b: number): number => (a > b ? a : b);
export const clamp = (value: number, low: number, high: number): number => min(max(value, low), high);
export const magnitudeOf = ({ least, greatest }: Span): number => max(-least, greatest);

const ROUNDER = 1.5 * 2 ** 52;
const nearestInteger = (value: number): number => value + ROUNDER - ROUNDER;

/** sin(x + phase * pi), by its own series: libraries round differently. */
function wave(x: number, phase: number): number {
  const turns = nearestInteger(x * (1 / Math.PI) + phase);
  const r = x - (turns - phase) * 3.141592651605606 - (turns - phase) * 1.984187159361081e-9;
  const square = r * r;
  const fourth = square * square;
  const even =
    1 + fourth * (1 / 120 + fourth * (1 / 362880 + fourth * (1 / 6227020800 + fourth * (1 / 355687428096000))));
  const odd =
    1 / 6 +
    fourth * (1 / 5040 + fourth * (1 / 39916800 + fourth * (1 / 1307674368000 + fourth * (1 / 121645100408832000))));
  const series = even - square * odd;
  return (1 - 2 * Math.abs(turns - 2 * nearestInteger(0.5 * turns))) * (r * series);
}

/** The nearest x at which x + phase * pi is a multiple of 2 pi. */
function nearestPeriod(x: number, phase: number): number {
  return (2 * nearestInteger(0.5 * (x * (1 / Math.PI) + phase)) - phase) * Math.PI;
}

/** Sets the span to the range of a wave over an interval. */
function waveSpan(from: number, to: number, phase: number, span: Span): Span {
  const middle = 0.5 * (from + to);
  const half = 0.5 * (to - from);
  const pastCrest = Math.abs(nearestPeriod(middle, phase - 0.5) - middle);
  const first = wave(from, phase);
  const last = wave(to, phase);
  span.least = Math.PI - pastCrest > half ? min(first, last) : -1;
  span.greatest = pastCrest > half ? max(first, last) : 1;
  return span;
}

/** The largest magnitude in that range, for the price of one wave at most. */
function waveHeight(from: number, to: number, phase: number): number {
  const middle = 0.5 * (from + to);
  const extremum = (nearestInteger(middle * (1 / Math.PI) + (phase - 0.5)) - (phase - 0.5)) * Math.PI;
  const shortfall = Math.abs(middle - extremum) - 0.5 * (to - from);
  return shortfall > 0 ? wave(shortfall, 0.5) : 1;
}

export class Ridge implements BuiltInHamiltonian {
  private readonly isWave: boolean;
  private readonly phase: number;
  private readonly span: Span = { least: 0, greatest: 0 };
  private readonly means = new Float64Array(3);
  private readonly rises = new Float64Array(3);
  private readonly falls = new Float64Array(3);
  private readonly places = new Float64Array(5);

  constructor(
    private readonly form: RidgeForm,
    private readonly dimensions: number,
  ) {
    this.isWave = form.profile === 'sine' || form.profile === 'cosine';
    this.phase = form.profile === 'cosine' ? -0.5 : 0;
  }

  moveTo(): void {
    // It is the same everywhere.
  }

  value(gradient: Float64Array): number {
    const sum = this.sumOf(gradient);
    return this.isWave ? wave(sum, this.phase) : this.polynomialAt(sum, false);
  }

  slopes(_axis: number, lower: Float64Array, upper: Float64Array): Span {
    return this.spanOver(this.sumOf(lower), this.sumOf(upper), true);
  }

  speed(axis: number, lower: Float64Array, upper: Float64Array): number {
    if (this.isWave) return waveHeight(this.sumOf(lower), this.sumOf(upper), this.phase + 0.5);
    return magnitudeOf(this.slopes(axis, lower, upper));
  }

  /** The inner extremum is over a window, which the outer one slides. It is best at an end, or with level edges. */
  godunov(backward: Float64Array, forward: Float64Array, isReordered: boolean): number {
    const { dimensions, means, rises, falls, places } = this;
    const { profile } = this.form;
    for (let axis = 0; axis < dimensions; axis++) {
      means[axis] = 0.5 * (backward[axis] + forward[axis]);
      rises[axis] = max(0.5 * (forward[axis] - backward[axis]), 0);
      falls[axis] = max(0.5 * (backward[axis] - forward[axis]), 0);
    }
    const centre = this.sumOf(means);
    const outer = isReordered ? 1 : 0;
    const isMinimum = dimensions === 2 ? backward[outer] <= forward[outer] : !isReordered;
    const slide = symmetricSum(isMinimum ? rises : falls, dimensions);
    const window = symmetricSum(isMinimum ? falls : rises, dimensions);
    places[0] = centre - slide;
    places[1] = centre + slide;
    if (profile === 'quartic') {
      places[3] = Math.sqrt(max(2.5 - window * window, 0));
      places[4] = -places[3];
    } else if (this.isWave) {
      places[2] = nearestPeriod(centre, this.phase + (isMinimum ? 0.5 : -0.5));
    }
    let best = isMinimum ? Infinity : -Infinity;
    for (let n = 0; n < (profile === 'quartic' ? 5 : 3); n++) {
      const place = clamp(places[n], places[0], places[1]);
      const inner = this.spanOver(place - window, place + window, false);
      best = isMinimum ? min(best, inner.greatest) : max(best, inner.least);
    }
    return best;
  }

  private sumOf(parts: Float64Array): number {
    return symmetricSum(parts, this.dimensions) + this.form.shift;
  }

  private polynomialAt(s: number, isSlope: boolean): number {
    if (this.form.profile === 'quadratic') return isSlope ? s : 0.5 * (s * s);
    return isSlope ? s * (s * s - 2.5) : 0.25 * ((s * s - 1) * (s * s - 4));
  }

  private spanOver(from: number, to: number, isSlope: boolean): Span {
    const { span } = this;
    if (this.isWave) return waveSpan(from, to, isSlope ? this.phase + 0.5 : this.phase, span);
    const first = this.polynomialAt(from, isSlope);
    const last = this.polynomialAt(to, isSlope);
    span.least = min(first, last);
    span.greatest = max(first, last);
    this.include(0, from, to, isSlope);
    if (this.form.profile === 'quartic') {
      const turn = Math.sqrt(isSlope ? 2.5 / 3 : 2.5);
      this.include(turn, from, to, isSlope);
      this.include(-turn, from, to, isSlope);
    }
    return span;
  }

  private include(place: number, from: number, to: number, isSlope: boolean): void {
    if (clamp(place, from, to) !== place) return;
    const value = this.polynomialAt(place, isSlope);
    this.span.least = min(this.span.least, value);
    this.span.greatest = max(this.span.greatest, value);
  }
}

export class Front implements BuiltInHamiltonian {
  private readonly coefficients: Float64Array;
  private readonly span: Span = { least: 0, greatest: 0 };
  private readonly normal = new Float64Array(3);
  private readonly carried = new Float64Array(3);
  private readonly squares = new Float64Array(3);
  private readonly products = new Float64Array(3);

  constructor(
    private readonly form: FrontForm,
    private readonly dimensions: number,
    private readonly planeLength: number,
  ) {
    this.coefficients = Float64Array.from(form.coefficients);
  }

  moveTo(values: Float64Array, offset: number): void {
    const { planes } = this.form;
    for (let n = 0; n < planes.length; n++) {
      if (planes[n] >= 0) this.coefficients[n] = values[offset + planes[n] * this.planeLength];
    }
  }

  value(gradient: Float64Array): number {
    return this.combine(gradient, gradient);
  }

  slopes(axis: number, lower: Float64Array, upper: Float64Array): Span {
    const { span, coefficients } = this;
    const { firstNormAxis } = this.form;
    const velocity = coefficients[VELOCITY + axis];
    span.least = span.greatest = velocity;
    if (axis < firstNormAxis) return span;
    let nearest = 0;
    let farthest = 0;
    for (let other = firstNormAxis; other < this.dimensions; other++) {
      if (other === axis) continue;
      const near = clamp(0, lower[other], upper[other]);
      const far = max(-lower[other], upper[other]);
      nearest += near * near;
      farthest += far * far;
    }
    const first = velocity - coefficients[SPEED] * this.steepest(-lower[axis], nearest, farthest);
    const last = velocity + coefficients[SPEED] * this.steepest(upper[axis], nearest, farthest);
    span.least = min(first, last);
    span.greatest = max(first, last);
    return span;
  }

  speed(axis: number, lower: Float64Array, upper: Float64Array): number {
    return magnitudeOf(this.slopes(axis, lower, upper));
  }

  /** Each of the two terms is upwinded by itself (Rouy and Tourin 1992). */
  godunov(backward: Float64Array, forward: Float64Array): number {
    const { coefficients, normal, carried } = this;
    for (let axis = 0; axis < this.dimensions; axis++) {
      const b = backward[axis];
      const f = forward[axis];
      normal[axis] = max(coefficients[SPEED] > 0 ? max(b, -f) : max(f, -b), 0);
      carried[axis] = coefficients[VELOCITY + axis] > 0 ? b : f;
    }
    return this.combine(normal, carried);
  }

  /** The largest component of the normal. Where there is no normal, any will do. */
  private steepest(part: number, nearest: number, farthest: number): number {
    const length = Math.sqrt(part * part + (part > 0 ? nearest : farthest) + this.form.lift);
    return length > 0 ? part / length : 1;
  }

  private combine(normal: Float64Array, carried: Float64Array): number {
    const { coefficients, dimensions, squares, products, form } = this;
    for (let axis = 0; axis < dimensions; axis++) {
      squares[axis] = axis < form.firstNormAxis ? 0 : normal[axis] * normal[axis];
      products[axis] = coefficients[VELOCITY + axis] * carried[axis];
    }
    const length = Math.sqrt(symmetricSum(squares, dimensions) + form.lift);
    return coefficients[SPEED] * length + symmetricSum(products, dimensions) + coefficients[CONSTANT];
  }
}
