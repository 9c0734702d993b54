import type { Moment } from '../../core/moment.js';
import type { RepairCounts } from '../../core/repairs.js';
import type { ModelPhysics } from '../../equations/equation.js';
import type { State } from '../../grids/state.js';
import type { Quadrature } from '../../kernels/convolution-plan.js';
import { added, planes } from '../../kernels/formulas/formula.js';
import type { Advance } from '../../steppers/combinations.js';
import { advanceOf } from '../../steppers/combinations.js';
import type { Fault, Stage } from '../../steppers/stepper.js';
import type { SchemeContext } from '../scheme.js';
import { SourceTerm } from '../source-term.js';
import { clear, closeEnd, JET_LENGTH, openEnd } from './closures.js';
import { EndData } from './end-data.js';
import { EstimatedDerivatives, fitDegree } from './estimated-derivatives.js';
import { gridLines } from './grid-lines.js';
import type { ConstantLaw } from './implied-derivatives.js';
import type { SweptAxis } from './kernel-operator.js';
import { KernelOperator } from './kernel-operator.js';
import { LineSweep } from './line-sweep.js';
import type { Method } from './method.js';
import { betaOf, stencilOf, sumOf } from './method.js';
import type { Derivative } from './stability.js';
import { VaryingVelocity } from './varying-velocity.js';

/** The first or second derivative along one axis. */
interface Part extends SweptAxis {
  readonly rank: 1 | 2;
  readonly estimates: EstimatedDerivatives;
  readonly sum: ReturnType<typeof sumOf>;
}

const ESTIMATED =
  'The equation does not determine the derivatives on the boundary, so they are estimated, which lowers the order ' +
  'in time to between 1 and 2. Give dirichlet or neumann its derivatives, or take shorter steps.';
/** As a share of the greatest speed. */
const BRISK_OUTFLOW = 0.25;

function laplacianCoefficient(physics: ModelPhysics): number {
  return physics.law === 'wave' ? physics.speed ** 2 : 'diffusivity' in physics ? physics.diffusivity : 0;
}

/** Advection, diffusion and waves (Christlieb, Gong and Yang). */
export class LinearOperator extends KernelOperator {
  protected readonly axes: readonly Part[];
  private readonly isWave: boolean;
  private readonly laplacian: number;
  private readonly velocity: readonly number[];
  private readonly varying: VaryingVelocity | undefined;
  private readonly source: SourceTerm | undefined;
  /** The rate of the last field, and then a flux if the velocity varies. */
  private readonly rates: Float64Array;
  private readonly flux: Float64Array | undefined;
  private readonly advance: Advance;
  private readonly isFed: boolean;
  private readonly jet = new Float64Array(JET_LENGTH);

  constructor(context: SchemeContext, method: Method) {
    super(context, method);
    const { grid, model, kernels, source } = context;
    const { physics, velocityField } = model;
    this.isWave = physics.law === 'wave';
    this.laplacian = laplacianCoefficient(physics);
    this.velocity = ('velocity' in physics ? physics.velocity : undefined) ?? grid.axes.map(() => 0);
    const law = source || velocityField ? undefined : this.constantLaw();
    const isSmooth = (method.quadrature ?? (this.laplacian > 0 ? 'linear' : 'weno5')) === 'linear';
    const lines = grid.axes.map((_, axis) =>
      gridLines(context, this.layout, axis, ({ place }) => (isSmooth && place !== 'embedded' ? 5 : 3)),
    );
    this.axes = lines.flatMap((along, axis) => {
      const isUpwind = (end: number): boolean => (end % 2 === 0 ? 1 : -1) * this.velocity[axis] > 0;
      const isRead = this.laplacian > 0 || velocityField ? undefined : isUpwind;
      const data = new EndData(context, along, method.order, law, isRead);
      const partOf = (rank: 1 | 2, usual: Quadrature): Part => {
        const quadrature = method.quadrature ?? usual;
        const sweep = new LineSweep(kernels, along, stencilOf(quadrature, method));
        const sum = sumOf(method, { quadrature, filter: false, adds: true });
        return { rank, lines: along, data, sweep, estimates: new EstimatedDerivatives(sweep), sum };
      };
      const isCarried = velocityField !== undefined || this.velocity[axis] !== 0;
      return [...(isCarried ? [partOf(1, 'weno5')] : []), ...(this.laplacian > 0 ? [partOf(2, 'linear')] : [])];
    });
    const estimating = this.axes.filter(({ lines: { ends }, data }) =>
      ends.some((_, end) => !data.hasDerivatives(end)),
    );
    this.isFed = estimating.length > 0 || velocityField !== undefined;
    if (!this.isWave && method.order > 1 && estimating.some(({ rank }) => rank === 2)) {
      context.warn('boundary-derivatives', ESTIMATED);
    }
    this.varying = velocityField && new VaryingVelocity(velocityField, grid, lines, this.createState(grid.dimensions));
    this.flux = velocityField && this.createState(1).values;
    this.rates = this.createState(1).values;
    this.source = source && new SourceTerm(source, grid, model.fields, this.createState());
    // Points outside the domain hold zeros, and keep them.
    this.advance = advanceOf(kernels, this.layout, model.fields.length, (input, array) => {
      const own = [...input.slice(1), ...planes(array, 1)];
      return source ? added(own, planes(array + 1, own.length)) : own;
    });
  }

  override get isForced(): boolean {
    return super.isForced || this.varying !== undefined;
  }

  frozen(): { derivatives: Derivative[]; rate: number } {
    const speeds = this.varying ? this.velocity.map(() => 1) : this.velocity.map(Math.abs);
    const derivatives = this.axes.map(({ rank, lines, sum }): Derivative => {
      const coefficient = rank === 1 ? speeds[lines.axis] : this.laplacian;
      const stencil = stencilOf(sum.quadrature, this.method);
      return {
        rank,
        coefficient,
        spacing: lines.finest,
        stencil,
        alphaFor: (step) => this.alphaOf(rank, coefficient, step),
      };
    });
    return { derivatives, rate: this.rateAt(speeds) };
  }

  rate(_state: State, moment: Moment): number {
    this.varying?.moveTo(moment.time);
    this.moveDataTo(moment);
    return this.rateAt(this.varying?.speeds ?? this.velocity);
  }

  stage(stage: Stage, repairs: RepairCounts): Fault | undefined {
    const { input, moment } = stage;
    const { rates, varying } = this;
    varying?.moveTo(moment.time);
    this.moveDataTo(moment, repairs);
    rates.fill(0);
    for (const part of this.axes) {
      if (part.rank === 2) this.addLaplacian(part, input.values, moment.step);
      else if (varying) this.addSplitFlux(part, varying, input.values, moment.step);
      else this.addAdvection(part, input.values, moment.step);
    }

    const source = this.source?.evaluate(input, moment.time);
    return this.advance(stage, rates, source ?? rates) ? undefined : this.inspect(stage.output);
  }

  override evaluateAt(time: number): void {
    this.varying?.moveEndsTo(time);
    super.evaluateAt(time);
  }

  /** Where nothing diffuses, a value can be prescribed only on the inflow. */
  protected override holdsValue({ data, lines }: SweptAxis, end: number): boolean {
    return data.hasValue(end) && (this.laplacian > 0 || this.isInflow(lines.axis, end));
  }

  private isInflow(axis: number, end: number): boolean {
    return (end % 2 === 0 ? 1 : -1) * (this.varying?.atEnds[axis][end] ?? this.velocity[axis]) > 0;
  }

  /** Diffusion has no speed of its own, so it counts as the one at which it crosses the domain. */
  private rateAt(velocity: ArrayLike<number>): number {
    return this.context.grid.axes.reduce((sum, { from, to }, axis) => {
      const finest = this.axes.find(({ lines }) => lines.axis === axis)?.lines.finest ?? Infinity;
      const spreading = this.isWave ? Math.sqrt(this.laplacian) : this.laplacian / (to - from);
      return sum + (Math.abs(velocity[axis]) + spreading) / finest;
    }, 0);
  }

  private alphaOf(rank: 1 | 2, coefficient: number, step: number): number {
    const kind = rank === 1 ? 'transport' : this.isWave ? 'wave' : 'diffusion';
    const beta = betaOf(this.method, kind, this.axes.length, this.isFed);
    const alphaToRank = beta / (coefficient * step);
    return rank === 1 ? alphaToRank : Math.sqrt(alphaToRank / (this.isWave ? (this.method.timeScale ?? step) : 1));
  }

  private constantLaw(): ConstantLaw | undefined {
    const { laplacian, velocity, isWave } = this;
    if (laplacian > 0 && velocity.some((part) => part !== 0)) return undefined;
    const rank = laplacian > 0 ? 2 : 1;
    const coefficients = velocity.map((part) => (rank === 2 ? laplacian : -part));
    const { timeScale } = this.method;
    return {
      timeRank: isWave ? 2 : 1,
      rank,
      coefficients,
      reach: (axis, step) => 1 / this.alphaOf(rank, Math.abs(coefficients[axis]), step),
      window: timeScale === undefined ? undefined : (step) => 2 * Math.sqrt(step * timeScale),
    };
  }

  /** Starts the jet of an end with the value of u there, and its slope if that is given. */
  private startJet(part: Part, end: number, u: Float64Array): Float64Array {
    const jet = clear(this.jet);
    const { data, sweep, lines } = part;
    if (this.holdsValue(part, end)) jet[0] = this.givenValue(part, end, u);
    else if (this.laplacian === 0 && !this.isInflow(lines.axis, end)) jet[0] = this.outflowValue(part, end, u);
    else jet[0] = sweep.valueForSlope(end, u, (jet[1] = data.datum(end)));
    return jet;
  }

  /** Where little flows out, nothing flushes the errors of a high-order extrapolation, so it fades to a straight one. */
  private outflowValue({ sweep, lines: { axis } }: Part, end: number, u: Float64Array): number {
    const { varying } = this;
    const trust = varying
      ? Math.min(1, Math.abs(varying.atEnds[axis][end]) / (BRISK_OUTFLOW * varying.speeds[axis]))
      : 1;
    return trust * sweep.extrapolate(end, u) + (1 - trust) * sweep.extrapolate(end, u, true);
  }

  private finishJet({ data, estimates, rank }: Part, end: number, u: Float64Array, alpha: number): void {
    if (data.fillDerivatives(end, rank, this.jet)) return;
    estimates.fill(end, u, alpha, data.hasValue(end) ? 1 : 2, fitDegree(rank, this.method.order), this.jet);
  }

  private addLaplacian(part: Part, u: Float64Array, step: number): void {
    const { sweep, data, sum } = part;
    const alpha = this.alphaOf(2, this.laplacian, step);
    sweep.setAlpha(alpha);
    for (let end = 0; end < part.lines.ends.length; end++) {
      const jet = this.startJet(part, end, u);
      this.finishJet(part, end, u, alpha);
      closeEnd(sweep, end, data.hasValue(end) ? 'value' : 'slope', jet, sum.terms, alpha);
    }
    sum.scale = -this.laplacian * alpha * alpha;
    sweep.apply(sum, u, this.rates);
  }

  private addAdvection(part: Part, u: Float64Array, step: number): void {
    const { sweep, lines, sum } = part;
    const speed = Math.abs(this.velocity[lines.axis]);
    const alpha = this.alphaOf(1, speed, step);
    sweep.setAlpha(alpha);
    for (let end = this.velocity[lines.axis] > 0 ? 0 : 1; end < lines.ends.length; end += 2) {
      const jet = this.startJet(part, end, u);
      this.finishJet(part, end, u, alpha);
      closeEnd(sweep, end, 'start', jet, sum.terms, alpha);
      openEnd(sweep, end ^ 1, u);
    }
    sum.kind = this.velocity[lines.axis] > 0 ? 'forward' : 'backward';
    sum.scale = -speed * alpha;
    sweep.apply(sum, u, this.rates);
  }

  /** Lax-Friedrichs splitting: the flux is that which moves forward less that which moves backward. */
  private addSplitFlux(part: Part, varying: VaryingVelocity, u: Float64Array, step: number): void {
    const { sweep, lines, sum, data, estimates } = part;
    const { flux = u } = this;
    const speed = varying.speeds[lines.axis];
    if (speed === 0) return;
    const alpha = this.alphaOf(1, speed, step);
    const velocity = varying.planes.values.subarray(lines.axis * flux.length);
    sweep.setAlpha(alpha);
    for (let side = 0, sign = 1; side < 2; side++, sign = -1) {
      for (let at = 0; at < flux.length; at++) flux[at] = 0.5 * (speed + sign * velocity[at]) * u[at];
      for (let end = side; end < lines.ends.length; end += 2) {
        const jet = this.startJet(part, end, u);
        const share = 0.5 * (speed + sign * varying.atEnds[lines.axis][end]);
        jet[0] *= share;
        jet[1] *= share;
        // An inflow that is extrapolated would feed on itself.
        const isLoose = this.isInflow(lines.axis, end) && !data.hasValue(end);
        if (!isLoose) estimates.fill(end, flux, alpha, 1, fitDegree(1, this.method.order), jet);
        closeEnd(sweep, end, 'start', jet, sum.terms, alpha);
        openEnd(sweep, end ^ 1, flux);
      }
      sum.kind = side === 0 ? 'forward' : 'backward';
      sum.scale = -alpha;
      sweep.apply(sum, flux, this.rates);
    }
  }
}
