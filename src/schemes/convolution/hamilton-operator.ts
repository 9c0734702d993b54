import type { Moment } from '../../core/moment.js';
import { sameMoment } from '../../core/moment.js';
import type { HamiltonPhysics } from '../../equations/hamilton-jacobi.js';
import type { State } from '../../grids/state.js';
import type { Fault, Stage } from '../../steppers/stepper.js';
import { HamiltonianTerm } from '../hamilton-jacobi/hamiltonian-term.js';
import type { SchemeContext } from '../scheme.js';
import { closeEnd, JET_LENGTH, openEnd } from './closures.js';
import { EndData } from './end-data.js';
import { EnteringWaves } from './entering-waves.js';
import { EstimatedDerivatives, fitDegree } from './estimated-derivatives.js';
import { gridLines } from './grid-lines.js';
import type { SweptAxis } from './kernel-operator.js';
import { KernelOperator } from './kernel-operator.js';
import { LineSweep } from './line-sweep.js';
import type { Mapping } from './mapping.js';
import { mappingOf } from './mapping.js';
import type { Method } from './method.js';
import { betaOf, stencilOf, sumOf } from './method.js';
import type { Derivative } from './stability.js';

/** A stage whose speed exceeds by this factor the one that its kernel was made for gets a longer kernel. */
const MOST_SPEED_UP = 1.2;
/** Where nothing moves along an axis, the kernel still needs a length, in cells. */
const SHORTEST_KERNEL = 1e-3;

interface HamiltonAxis extends SweptAxis {
  readonly mapping: Mapping | undefined;
  readonly estimates: EstimatedDerivatives;
  /** The derivative that leans backward, and the one that leans forward. */
  readonly planes: readonly Float64Array[];
}

/** One-sided derivatives by convolution, fed to a numerical Hamiltonian (Christlieb, Sands and Yang 2020). */
export class HamiltonOperator extends KernelOperator {
  protected readonly axes: readonly HamiltonAxis[];
  private readonly term: HamiltonianTerm;
  private readonly sum: ReturnType<typeof sumOf>;
  private readonly beta: number;
  private readonly entering: EnteringWaves;
  private readonly outside: Uint32Array;
  private readonly jet = new Float64Array(JET_LENGTH);
  /** The speeds at the start of the step, from first differences. */
  private surveyed: { state: State; revision: number; time: number; speeds: readonly number[] } | undefined;
  private prepared: { state: State; revision: number; moment: Moment; rate: number } | undefined;

  constructor(context: SchemeContext, method: Method) {
    super(context, method);
    const { layout } = this;
    const { quadrature = 'exponential-weno', flux = 'llf' } = method;
    this.term = new HamiltonianTerm(context, layout, { derivatives: { method: 'given' }, flux });
    this.sum = sumOf(method, { quadrature, filter: true, adds: false });
    const { values } = this.term.derivatives;
    this.axes = context.grid.axes.map((_, axis) => {
      const lines = gridLines(context, layout, axis, ({ condition }) => (condition === 'outflow' ? 1 : 3));
      const mapping = method.stretching === 'mapped' ? mappingOf(lines) : undefined;
      const sweep = new LineSweep(context.kernels, mapping?.lines ?? lines, stencilOf(quadrature, method));
      const data = new EndData(context, lines, method.order, undefined);
      const planes = [2 * axis, 2 * axis + 1].map((n) =>
        values.subarray(n * layout.planeLength, (n + 1) * layout.planeLength),
      );
      return { lines, mapping, sweep, data, estimates: new EstimatedDerivatives(sweep), planes };
    });
    const isEstimated = this.axes.some(({ lines }) => !lines.isPeriodic);
    this.beta = betaOf(method, 'transport', this.axes.length, isEstimated);
    const ends = this.axes.flatMap(({ lines }) => lines.ends);
    this.entering = new EnteringWaves((context.model.physics as HamiltonPhysics).hamiltonian, context.grid, ends);
    this.outside = this.outsideOffsets();
  }

  override get isForced(): boolean {
    return super.isForced || this.term.isForced;
  }

  frozen(): { derivatives: Derivative[]; rate: number } {
    const stencil = stencilOf(this.sum.quadrature, this.method);
    const alphaFor = (step: number): number => this.beta / step;
    return {
      derivatives: this.axes.map(() => ({ rank: 1, coefficient: 1, spacing: 1, stencil, alphaFor })),
      rate: this.axes.length,
    };
  }

  /** Within a step, this also prepares the stage from this state. */
  rate(state: State, moment: Moment): number {
    const { prepared } = this;
    if (moment.step === 0) return this.rateAt(this.survey(state, moment));
    const isSame = prepared?.state === state && prepared.revision === state.revision;
    if (isSame && sameMoment(prepared.moment, moment) && prepared.moment.step === moment.step) return prepared.rate;

    const expected = this.surveyed?.time === moment.start ? this.surveyed.speeds : this.survey(state, moment);
    this.prepared = undefined;
    this.moveDataTo(moment);
    this.axes.forEach((axis, n) => this.differentiate(axis, state.values, expected[n] * moment.step));
    let speeds = this.term.prepare(state, moment.time);
    if (speeds.some((speed, n) => speed > MOST_SPEED_UP * expected[n])) {
      this.axes.forEach((axis, n) =>
        this.differentiate(axis, state.values, Math.max(speeds[n], expected[n]) * moment.step),
      );
      speeds = this.term.prepare(state, moment.time);
    }
    this.prepared = { state, revision: state.revision, moment, rate: this.rateAt(speeds) };
    return this.prepared.rate;
  }

  stage(stage: Stage): Fault | undefined {
    this.rate(stage.input, stage.moment);
    const fault = this.term.stage(stage);
    for (const offset of this.outside) stage.output.values[offset] = 0;
    return fault && this.inspect(stage.output);
  }

  private rateAt(speeds: readonly number[]): number {
    return this.axes.reduce((sum, { lines }, axis) => sum + speeds[axis] / lines.finest, 0);
  }

  private survey(state: State, moment: Moment): readonly number[] {
    const { surveyed } = this;
    if (surveyed?.state === state && surveyed.revision === state.revision && surveyed.time === moment.start)
      return surveyed.speeds;
    this.prepared = undefined;
    this.moveDataTo(moment);
    for (const axis of this.axes) firstDifferences(axis, state.values);
    const speeds = [...this.term.prepare(state, moment.time)];
    this.entering.update(this.term.derivatives, moment.time);
    this.surveyed = { state, revision: state.revision, time: moment.start, speeds };
    return speeds;
  }

  /** `travel` is how far the fastest wave goes in the step. */
  private differentiate(axis: HamiltonAxis, phi: Float64Array, travel: number): void {
    const { sum } = this;
    const { lines, mapping, sweep, planes } = axis;
    const length = Math.max(travel / this.beta, SHORTEST_KERNEL * lines.finest);
    const alpha = (mapping ? lines.finest : 1) / length;
    sweep.setAlpha(alpha);
    planes.forEach((plane, side) => {
      for (let end = side; end < lines.ends.length; end += 2) {
        closeEnd(sweep, end, 'start', this.jetAt(axis, end, phi, alpha), sum.terms, alpha);
        openEnd(sweep, end ^ 1, phi);
      }
      sum.kind = side === 0 ? 'forward' : 'backward';
      sum.scale = side === 0 ? alpha : -alpha;
      sweep.apply(sum, phi, plane);
      mapping?.toPhysical(plane);
    });
  }

  private jetAt(axis: HamiltonAxis, end: number, phi: Float64Array, alpha: number): Float64Array {
    const { lines, mapping, sweep, data, estimates } = axis;
    const jet = this.jet.fill(0);
    if (lines.ends[end].condition === 'outflow') {
      if (this.entering.isEntering(lines.ends[end])) return jet.fill(phi[sweep.offsetAt(end)], 0, 1);
      jet[0] = sweep.extrapolate(end, phi);
      estimates.fill(end, phi, alpha, 1, 1, jet);
      return jet;
    }
    const hasValue = data.hasValue(end);
    if (!hasValue) jet[1] = data.datum(end) * (mapping?.stretchAt(end) ?? 1);
    jet[0] = hasValue ? this.givenValue(axis, end, phi) : sweep.valueForSlope(end, phi, jet[1]);
    if (!data.fillDerivatives(end, 1, jet)) {
      // Even order 1 needs the slope: a kink at the boundary could open into a fan of its own.
      estimates.fill(end, phi, alpha, hasValue ? 1 : 2, Math.max(1, fitDegree(1, this.method.order)), jet);
    }
    return jet;
  }
}

/**
 * Leaves out the cell next to a prescribed value. A kink within a kernel's length of it leaves a jump there, which the
 * convolution spreads out, but whose difference would stand for a speed that no wave has.
 */
function firstDifferences({ lines, data, planes: [backward, forward] }: HamiltonAxis, phi: Float64Array): void {
  const { stride, positions, segments, isPeriodic } = lines;
  for (let segment = 0; segment < segments.length; segment++) {
    const { start, first, count, ends } = segments[segment];
    const [low, high] = [start + first * stride, start + (first + count - 1) * stride];
    backward[high] = forward[low] = 0;
    for (let i = first, at = low; at < high; i++, at += stride) {
      forward[at] = backward[at + stride] = (phi[at + stride] - phi[at]) / (positions[i + 1] - positions[i]);
    }
    if (count > 3 && data.hasValue(2 * segment)) forward[low] = backward[low + stride] = forward[low + stride];
    if (count > 3 && data.hasValue(2 * segment + 1)) backward[high] = forward[high - stride] = backward[high - stride];
    const wrapped = (phi[low] - phi[high]) / (positions[first] - ends[0] + (ends[1] - positions[first + count - 1]));
    backward[low] = isPeriodic ? wrapped : forward[low];
    forward[high] = isPeriodic ? wrapped : backward[high];
  }
}
