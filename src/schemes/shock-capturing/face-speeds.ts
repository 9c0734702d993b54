// What a tabulated law needs to know about each face, beyond the values of its two cells.
import type { LawTable } from '../../kernels/law-table.js';
import type { LawCalls } from './law-calls.js';

/** A scalar's speed may peak between two cells. A jump across the whole range is sampled at this many steps. */
const SAMPLES_PER_RANGE = 16;

const CONVEXITY_STEPS = 16;

/** Only a difference above this share of the range, and this many times a neighbouring one, is taken for a jump. */
const JUMP = { share: 1 / 64, contrast: 1.5 };

/** The planes of one axis. The point of `calls` is at the face, and `left` and `right` are the offsets of its cells. */
export class FaceSpeeds {
  lowest = 0;
  range = 0;
  private readonly atLeft: Float64Array;
  private readonly atRight: Float64Array;

  constructor(
    private readonly calls: LawCalls,
    private readonly table: LawTable,
    private readonly planes: Float64Array,
    private readonly planeLength: number,
    private readonly axis: number,
  ) {
    [this.atLeft, this.atRight] = [new Float64Array(table.fields), new Float64Array(table.fields)];
  }

  /** Replaces the bound of a scalar's left cell by the largest up to the right one, and returns it. */
  raiseBound(values: Float64Array, left: number, right: number): number {
    const { calls, planes } = this;
    const steps = this.stepsBetween(values[left], values[right]);
    const plane = this.table.bound * this.planeLength;
    let bound = Math.max(planes[plane + left], planes[plane + right]);
    for (let step = 1; step < steps; step++) {
      calls.u[0] = ((steps - step) * values[left] + step * values[right]) / steps;
      bound = Math.max(bound, calls.maxSpeed(this.axis));
    }
    return (planes[plane + left] = bound);
  }

  /**
   * WENO can hold a jump across a change of convexity that ought to open into a fan. A first-order flux there restores
   * the entropy solution (Qiu and Shu 2008). Returns whether the face is such a one, and marks it.
   */
  markChangeOfConvexity(values: Float64Array, left: number, right: number): boolean {
    const from = values[left];
    const to = values[right];
    const before = Math.abs(from - values[2 * left - right]);
    const after = Math.abs(values[2 * right - left] - to);
    if (Math.abs(to - from) <= Math.max(JUMP.share * this.range, JUMP.contrast * Math.min(before, after))) return false;
    let [size, leastBend, mostBend, previous, earlier] = [0, Infinity, -Infinity, NaN, NaN];
    for (let step = 0; step <= CONVEXITY_STEPS; step++) {
      const flux = this.fluxOf(((CONVEXITY_STEPS - step) * from + step * to) / CONVEXITY_STEPS);
      const bend = flux + earlier - 2 * previous;
      if (bend < leastBend) leastBend = bend;
      if (bend > mostBend) mostBend = bend;
      size = Math.max(size, Math.abs(flux));
      earlier = previous;
      previous = flux;
    }
    const noise = 1e-12 * size;
    if (!(leastBend < -noise && mostBend > noise)) return false;
    this.planes[this.table.bound * this.planeLength + left] *= -1;
    return true;
  }

  /** A scalar's signed speeds, from slopes of its flux. */
  fillSigned(values: Float64Array, left: number, right: number): void {
    const from = values[left];
    const to = values[right];
    const nudge = Math.max(1e-7 * this.range, 1e-9 * Math.abs(from), 1e-9 * Math.abs(to)) || 1e-9;
    const fromFlux = this.fluxOf(from);
    const toFlux = this.fluxOf(to);
    const atLeft = this.slopeAt(from, fromFlux, nudge);
    const atRight = this.slopeAt(to, toFlux, nudge);
    const atFace = Math.abs(to - from) > nudge ? (toFlux - fromFlux) / (to - from) : (atLeft + atRight) / 2;
    this.setSpeeds(0, right, atLeft, atFace, atRight);

    const steps = Math.abs(to - from) > nudge ? this.stepsBetween(from, to) : 0;
    const slowest = this.table.slowest * this.planeLength + right;
    const fastest = this.table.fastest * this.planeLength + right;
    for (let step = 1, previous = fromFlux; step <= steps; step++) {
      const flux = step === steps ? toFlux : this.fluxOf(((steps - step) * from + step * to) / steps);
      const slope = ((flux - previous) * steps) / (to - from);
      this.planes[slowest] = Math.min(this.planes[slowest], slope);
      this.planes[fastest] = Math.max(this.planes[fastest], slope);
      previous = flux;
    }
  }

  /** A system's speeds in its two cells, and its waves at their mean. */
  fillWaves(values: Float64Array, left: number, right: number): void {
    const { calls, table, planes, planeLength, axis } = this;
    const { fields } = table;
    const { atLeft, atRight } = this;
    this.loadMean(values, left, left);
    atLeft.set(calls.waveSpeeds(axis));
    this.loadMean(values, right, right);
    atRight.set(calls.waveSpeeds(axis));
    this.loadMean(values, left, right);
    const atFace = calls.eigenvectors(axis);
    for (let wave = 0; wave < fields; wave++) this.setSpeeds(wave, right, atLeft[wave], atFace[wave], atRight[wave]);
    for (let entry = 0; entry < fields * fields; entry++) {
      planes[(table.projection + entry) * planeLength + right] = calls.projection[entry];
      planes[(table.combination + entry) * planeLength + right] = calls.combination[entry];
    }
  }

  private loadMean(values: Float64Array, first: number, second: number): void {
    const { calls, planeLength } = this;
    for (let field = 0; field < this.table.fields; field++) {
      calls.u[field] = 0.5 * (values[first + field * planeLength] + values[second + field * planeLength]);
    }
  }

  private stepsBetween(from: number, to: number): number {
    return from === to ? 0 : Math.ceil(SAMPLES_PER_RANGE * Math.min(1, Math.abs(to - from) / this.range));
  }

  private fluxOf(value: number): number {
    this.calls.u[0] = value;
    return this.calls.flux(this.axis)[0];
  }

  /** Looks toward the middle of the data, beyond whose ends the flux may not be defined. */
  private slopeAt(value: number, flux: number, nudge: number): number {
    const other = value > this.lowest + this.range / 2 ? value - nudge : value + nudge;
    return (this.fluxOf(other) - flux) / (other - value);
  }

  private setSpeeds(wave: number, face: number, atLeft: number, atFace: number, atRight: number): void {
    const { table, planes, planeLength } = this;
    planes[(table.faceSpeeds + wave) * planeLength + face] = atFace;
    planes[(table.slowest + wave) * planeLength + face] = Math.min(atLeft, atRight);
    planes[(table.fastest + wave) * planeLength + face] = Math.max(atLeft, atRight);
    planes[(table.expansion + wave) * planeLength + face] = atRight - atLeft;
  }
}
