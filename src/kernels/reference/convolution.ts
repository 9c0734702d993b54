import type { ConvolutionPlan, ConvolutionSum, ConvolutionSweep, Quadrature } from '../convolution-plan.js';
import { CELL, CLOSURE, END, END_TAPS, LINE, SEGMENT_LENGTH } from '../convolution-plan.js';
import { CellStencil, LEAST_TAIL } from './cell-integrals.js';

const GHOSTS = 3;
/** Relative to the data. Tails would otherwise decay into subnormal numbers, which are a hundred times slower. */
const LEAST_CARRY = 2 ** -130;
const LEAST_UNIT = 2 ** -800;

/** One term on a segment, with its values at the low and high ends. Point i lies at `i + GHOSTS`. */
interface Term {
  readonly points: Float64Array;
  readonly ends: Float64Array;
}

/** Side 0 is the low end, from which a forward sweep starts. */
export class ReferenceConvolutionSweep implements ConvolutionSweep {
  private readonly terms: readonly Term[];
  private readonly stencil: CellStencil;
  private readonly isPeriodic: boolean;
  /** The places in a term of the segment's first and last point. */
  private readonly edge = [0, 0];
  private readonly inward = [0, 0];
  private readonly outward = [0, 0];
  private readonly endDecay = [0, 0];
  private cells: Float64Array = new Float64Array(0);
  private shapes = this.cells;
  private lines = this.cells;
  private segment = 0;
  private leastCarry = 0;

  constructor(private readonly plan: ConvolutionPlan) {
    const length = plan.points + 2 * GHOSTS;
    this.terms = Array.from({ length: 5 }, () => ({ points: new Float64Array(length), ends: new Float64Array(2) }));
    this.stencil = new CellStencil(plan.rows === 'cell');
    this.isPeriodic = plan.ends === 'periodic';
  }

  apply(...[sum, input, output, cells, shapes, lines]: Parameters<ConvolutionSweep['apply']>): void {
    const { edge } = this;
    const { segments, stride } = this.plan;
    [this.cells, this.shapes, this.lines] = [cells, shapes, lines];
    for (let segment = 0, at = 0; at < segments.length; segment++, at += SEGMENT_LENGTH) {
      const direction = sum.kind === 'each' ? lines[segment * LINE.length + LINE.direction] : 1;
      if (!(Math.abs(direction) > 0)) continue;
      this.segment = segment;
      edge[0] = segments[at + 1] + GHOSTS;
      edge[1] = edge[0] + segments[at + 2] - 1;
      const origin = segments[at] - GHOSTS * stride;
      this.gather(input, origin, sum.unit);
      const side = sum.kind === 'backward' || direction < 0 ? 1 : 0;
      const total = sum.kind === 'central' ? this.centralSum(sum) : this.oneSidedSum(sum, side);
      for (let i = edge[0], to = origin + i * stride; i <= edge[1]; i++, to += stride) {
        output[to] = sum.adds ? output[to] + sum.scale * total[i] : sum.scale * total[i];
      }
    }
  }

  private oneSidedSum({ terms, quadrature, filter, damping }: ConvolutionSum, side: number): Float64Array {
    const [input, first, second, opposite, third] = this.terms;
    const [from, to] = this.edge;
    this.extend(input, this.plan.ends === 'ghosts');
    this.sweep(input, first, side, this.closure(side, CLOSURE.targets), quadrature);
    if (terms === 1) return first.points;
    this.extend(first, false);
    this.sweep(first, second, side, this.closure(side, CLOSURE.targets + 1), 'linear');
    if (terms === 3) {
      this.extend(second, false);
      this.sweep(second, third, side, this.closure(side, CLOSURE.targets + 2), 'linear');
      if (damping) {
        this.sweep(second, opposite, 1 - side, 0, 'linear');
        const slope = this.closure(1 - side, CLOSURE.targets + 2);
        this.centre(third, opposite, opposite, [1 - 2 * side, 2 * side - 1], side === 0 ? [0, slope] : [slope, 0]);
      }
      for (let i = from; i <= to; i++) second.points[i] += third.points[i] - (damping ? opposite.points[i] : 0);
    }
    const kinks = opposite.points;
    if (filter) this.findKinks(input, side, kinks);
    for (let i = from; i <= to; i++) first.points[i] += filter ? (1 - kinks[i]) * second.points[i] : second.points[i];
    return first.points;
  }

  /**
   * How much of the later terms to drop. They remember a kink for as long as the kernel does, and so must this: a filter
   * that ended abruptly would leave a cliff as high as the step is long.
   */
  private findKinks(input: Term, side: number, kinks: Float64Array): void {
    const { cells, stencil } = this;
    const [step, first, last] = [1 - 2 * side, this.edge[side], this.edge[1 - side]];
    let trail = 0;
    for (let lap = 0; lap < (this.isPeriodic ? 2 : 1); lap++) {
      for (let i = first; i !== last + step; i += step) {
        const row = this.rowAt(side, i);
        if (lap === 0) stencil.read(input.points, i, step, cells, row);
        const behind = trail > LEAST_TAIL ? trail * cells[row + CELL.decay] : 0;
        kinks[i] = trail = Math.max(behind, lap === 0 ? 1 - stencil.kinkFilter() : kinks[i]);
      }
    }
  }

  private centralSum({ terms, quadrature }: ConvolutionSum): Float64Array {
    const [term, forward, backward, { points: total }] = this.terms;
    const [from, to] = this.edge;
    const atBothEnds = (entry: number): number[] => [this.closure(0, entry), this.closure(1, entry)];
    for (let p = 0; p < terms; p++) {
      const rule = p === 0 ? quadrature : 'linear';
      this.extend(term, p === 0 && this.plan.ends === 'ghosts');
      this.sweep(term, forward, 0, 0, rule);
      this.sweep(term, backward, 1, 0, rule);
      this.centre(forward, backward, term, atBothEnds(CLOSURE.reflection), atBothEnds(CLOSURE.targets + p));
      for (let i = from; i <= to; i++) total[i] = p === 0 ? term.points[i] : total[i] + term.points[i];
    }
    return total;
  }

  /** The mean of two opposite sweeps, plus the two exponentials that make it meet its targets. */
  private centre(one: Term, other: Term, mean: Term, reflections: number[], targets: number[]): void {
    for (let i = this.edge[0]; i <= this.edge[1]; i++) mean.points[i] = 0.5 * (one.points[i] + other.points[i]);
    if (this.isPeriodic) return;
    const across = 1 - this.leak;
    for (let side = 0; side < 2; side++) mean.ends[side] = 0.5 * (one.ends[side] + other.ends[side]);
    const missing = targets.map((target, side) => target - reflections[side] * mean.ends[side]);
    const echo = reflections.map((reflection) => reflection * across);
    const amplitude = missing.map((own, side) => (own - echo[side] * missing[1 - side]) / (1 - echo[0] * echo[1]));
    for (let side = 0; side < 2; side++) {
      mean.ends[side] += amplitude[side] + across * amplitude[1 - side];
      this.addTail(mean.points, side, amplitude[side], this.endDecay[side]);
    }
  }

  private addTail(points: Float64Array, side: number, amplitude: number, firstDecay: number): void {
    const step = 1 - 2 * side;
    for (let i = this.edge[side], factor = firstDecay; factor > LEAST_TAIL; i += step) {
      points[i] += amplitude * factor;
      if (i === this.edge[1 - side]) return;
      factor *= this.cells[this.rowAt(side, i + step) + CELL.decay];
    }
  }

  /** Fills the ghosts of a term, and integrates it over the end cells. */
  private extend({ points, ends }: Term, hasGhosts: boolean): void {
    const { shapes, edge } = this;
    for (let k = 1; this.isPeriodic && k <= GHOSTS; k++) {
      points[edge[0] - k] = points[edge[1] + 1 - k];
      points[edge[1] + k] = points[edge[0] - 1 + k];
    }
    for (let side = 0, step = 1; !this.isPeriodic && side < 2; side++, step = -1) {
      const shape = this.plan.segments[this.segment * SEGMENT_LENGTH + 3 + side] * END.length;
      const at = edge[side];
      const nearest = points[at];
      let [near, far, inward, outward] = [0, 0, 0, 0];
      for (let k = 0; k < END_TAPS; k++) {
        const inside = k <= edge[1] - edge[0] ? points[at + k * step] : nearest;
        const value = k === 0 ? ends[side] : k === END_TAPS - 1 ? ends[1 - side] : inside;
        near += shapes[shape + END.nearGhost + k] * (value - nearest);
        far += shapes[shape + END.farGhost + k] * (value - nearest);
        inward += shapes[shape + END.inward + k] * (value - nearest);
        outward += shapes[shape + END.outward + k] * (value - nearest);
      }
      if (!hasGhosts) points[at - step] = nearest + near;
      if (!hasGhosts) points[at - 2 * step] = nearest + far;
      points[at - 3 * step] = nearest + 3 * (points[at - 2 * step] - points[at - step]);
      this.inward[side] = inward;
      this.outward[side] = outward;
      this.endDecay[side] = shapes[shape + END.decay];
    }
  }

  private sweep(from: Term, to: Term, side: number, start: number, rule: Quadrature): void {
    const { cells, stencil, isPeriodic, leastCarry, endDecay } = this;
    const [step, first, last] = [1 - 2 * side, this.edge[side], this.edge[1 - side]];
    let carry = isPeriodic ? 0 : endDecay[side] * start + this.inward[side];
    to.points[first] = carry;
    for (let i = isPeriodic ? first : first + step; i !== last + step; i += step) {
      const row = this.rowAt(side, i);
      stencil.read(from.points, i, step, cells, row);
      carry = (Math.abs(carry) < leastCarry ? 0 : cells[row + CELL.decay] * carry) + stencil.integral(rule, cells, row);
      to.points[i] = carry;
    }
    if (isPeriodic) {
      this.addTail(to.points, side, carry / this.leak, cells[this.rowAt(side, first) + CELL.decay]);
    } else {
      to.ends[side] = start;
      to.ends[1 - side] = endDecay[1 - side] * carry + this.outward[1 - side];
    }
  }

  private gather(input: Float64Array, origin: number, givenUnit: number): void {
    const { points, ends } = this.terms[0];
    const [from, to] = this.edge;
    const reach = this.plan.ends === 'ghosts' ? 2 : 0;
    for (let i = from - reach; i <= to + reach; i++) points[i] = input[origin + i * this.plan.stride];
    for (let side = 0; side < 2; side++) ends[side] = this.closure(side, CLOSURE.value);
    let least = this.isPeriodic ? points[from] : Math.min(ends[0], ends[1]);
    let most = this.isPeriodic ? points[from] : Math.max(ends[0], ends[1]);
    for (let i = from; i <= to; i++) {
      least = Math.min(points[i], least);
      most = Math.max(points[i], most);
    }
    const unit = givenUnit > 0 ? givenUnit : Math.max(0.5 * most - 0.5 * least, LEAST_UNIT);
    this.stencil.gauge = 1 / unit;
    this.leastCarry = LEAST_CARRY * unit;
  }

  private get leak(): number {
    return this.lines[this.segment * LINE.length + LINE.leak];
  }

  private closure(side: number, entry: number): number {
    return this.lines[this.segment * LINE.length + (side === 0 ? LINE.low : LINE.high) + entry];
  }

  private rowAt(side: number, place: number): number {
    const { rows, points } = this.plan;
    return CELL.length * (rows === 'shared' ? 0 : rows === 'segment' ? this.segment : side * points + place - GHOSTS);
  }
}
