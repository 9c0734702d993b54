// A line is copied to scratch, moved by whole cells on the way, and then by the fraction that is left.
import { sourceOf } from '../line-ends.js';
import type { LineEnd, Shift, Shifter, ShiftPlan } from '../shift-plan.js';
import { forEachStart, lineNumbering, offsetOf } from '../shift-plan.js';
import type { Strip } from './portions.js';
import { max, min, writePortions } from './portions.js';

/** Cells beyond each end of a line that a shift may read. */
export const SHIFT_HALO = 8;

/** The whole cells of a displacement, less those that change nothing. */
export function wholeCells(cells: number, ends: readonly LineEnd[], count: number, ghostDepth: number): number {
  const whole = Math.floor(cells);
  if (!Number.isFinite(whole)) return 0;
  if (ends[0] === 'periodic') return whole % count;
  if (ends[0] === 'mirror' && ends[1] === 'mirror') return whole % (2 * count);
  const reach = 2 * count + ghostDepth + 2 * SHIFT_HALO;
  return Math.max(-reach, Math.min(whole, reach));
}

/** Xiong, Qiu, Xu and Christlieb (2014), (2.18) to (2.23): each cell allows its faces the share that keeps it in bounds. */
function limitFluxes(strip: Strip, fallShares: Float64Array, riseShares: Float64Array): number {
  const { values, excess, fraction, lower, upper, countFrom, countTo } = strip;
  for (let at = countFrom - 1; at <= countTo; at++) {
    const low = values[at] + fraction * (values[at - 1] - values[at]);
    const fall = max(excess[at], 0) - min(excess[at - 1], 0);
    const rise = max(excess[at - 1], 0) - min(excess[at], 0);
    const below = max(low - lower, 0);
    const above = max(upper - low, 0);
    fallShares[at] = fall > below ? below / fall : 1;
    riseShares[at] = rise > above ? above / rise : 1;
  }
  let limited = 0;
  for (let at = countFrom - 1; at < countTo; at++) {
    const share = excess[at] > 0 ? min(fallShares[at], riseShares[at + 1]) : min(fallShares[at + 1], riseShares[at]);
    if (share < 1 && at >= countFrom) limited++;
    excess[at] *= share;
  }
  return limited;
}

export class ReferenceLineShifter implements Shifter {
  private readonly strip: Strip;
  private readonly shares: readonly [Float64Array, Float64Array];
  private readonly numbering: ReturnType<typeof lineNumbering>;

  constructor(private readonly plan: ShiftPlan) {
    const count = plan.lattice.counts[plan.axes[0].axis];
    const row = (): Float64Array => new Float64Array(count + 2 * SHIFT_HALO);
    const [countFrom, countTo] = [SHIFT_HALO, SHIFT_HALO + count];
    const cells = { from: countFrom - 2, to: countTo + 1, countFrom, countTo };
    this.strip = { values: row(), excess: row(), ...cells, fraction: 0, lower: 0, upper: 0, epsilon: 0 };
    this.shares = [row(), row()];
    this.numbering = lineNumbering(plan.lattice, plan.axes[0].axis);
  }

  shift(shift: Shift): number {
    const { strip } = this;
    const { lattice, method, axes } = this.plan;
    const { lower, upper, epsilon } = shift;
    Object.assign(strip, { lower, upper, epsilon });
    const isBounded = (lower > -Infinity || upper < Infinity) && method.kind !== 'pointwise';
    const limitsFluxes = isBounded && method.kind !== 'central' && method.kind !== 'parabola';
    let limited = 0;
    forEachStart(lattice, [axes[0].axis], (index) => {
      this.gather(shift, index);
      limited += writePortions(method, strip);
      if (limitsFluxes) limited += limitFluxes(strip, ...this.shares);
      this.update(shift, offsetOf(index, lattice.strides), isBounded);
    });
    return limited;
  }

  private gather({ input, speeds, cellsPerSpeed, ghosts, unit }: Shift, index: readonly number[]): void {
    const { strip, numbering } = this;
    const { counts, strides } = this.plan.lattice;
    const { axis, ends, mirrorAxis = axis, speedStrides } = this.plan.axes[0];
    const depths = ends.map((end, side) =>
      end === 'given' ? Math.floor((ghosts[side]?.length ?? 0) / numbering.lines) : 0,
    );
    const cells = speeds[0][offsetOf(index, speedStrides)] * cellsPerSpeed[0];
    const whole = wholeCells(cells, ends, counts[axis], depths[0] + depths[1]);
    strip.fraction = cells - Math.floor(cells);

    const mirrored = index.with(mirrorAxis, counts[mirrorAxis] - 1 - index[mirrorAxis]);
    const beyond = (at: number): number => {
      const { kind, cell, isMirrored } = sourceOf(at, ends, counts[axis]);
      const line = isMirrored ? mirrored : index;
      if (kind === 'line') return input[offsetOf(line, strides) + cell * strides[axis]];
      if (kind === 'zero') return 0;
      return (
        ghosts[kind]?.[Math.min(cell, depths[kind] - 1) * numbering.lines + offsetOf(line, numbering.strides)] ?? NaN
      );
    };
    const first = offsetOf(index, strides);
    for (let at = strip.from - 3; at < strip.to + 3; at++) {
      const cell = at - SHIFT_HALO - whole;
      strip.values[at] =
        (cell >= 0 && cell < counts[axis] ? input[first + cell * strides[axis]] : beyond(cell)) * (1 / unit);
    }
  }

  private update({ output, weight, unit, accumulates }: Shift, first: number, isBounded: boolean): void {
    const { values, excess, fraction, lower, upper, countFrom, countTo } = this.strip;
    const stride = this.plan.lattice.strides[this.plan.axes[0].axis];
    const isConservative = this.plan.method.kind !== 'pointwise';
    for (let at = countFrom, to = first; at < countTo; at++, to += stride) {
      const own = values[at];
      const left = values[at - 1];
      let value = own + fraction * (left - own) + (isConservative ? excess[at - 1] - excess[at] : excess[at]);
      // Only rounding is cut off here.
      if (isBounded) value = min(max(upper, max(own, left)), max(min(lower, min(own, left)), value));
      output[to] = accumulates ? output[to] + weight * unit * value : weight * unit * value;
    }
  }
}
