// The rate of change of the cell means, from compact face values.
import { ListSite } from '../../core/callbacks.js';
import { SharpwaveError } from '../../core/errors.js';
import type { Moment } from '../../core/moment.js';
import { createPoint } from '../../core/point.js';
import type { Axis } from '../../grids/cartesian.js';
import type { Layout } from '../../grids/layout.js';
import { layoutOf, lineStarts, offsetOfPoint } from '../../grids/layout.js';
import type { State } from '../../grids/state.js';
import type { Value } from '../../kernels/formulas/formula.js';
import { along, fetched, minus, planes, times } from '../../kernels/formulas/formula.js';
import type { Pointwise } from '../../kernels/formulas/pointwise.js';
import { assigned, pointwise } from '../../kernels/formulas/pointwise.js';
import type { Kernels } from '../../kernels/kernels.js';
import type { Advance } from '../../steppers/combinations.js';
import { advanceOf } from '../../steppers/combinations.js';
import type { Fault, LinearOperator, SemiDiscrete, Stage } from '../../steppers/stepper.js';
import { allocateState, checkStateFits } from '../allocate.js';
import { finiteCheck } from '../finite-check.js';
import type { SchemeContext, Source } from '../scheme.js';
import { vectorReader } from '../semi-lagrangian/vector-reader.js';
import { AxisFluxes } from './axis-fluxes.js';
import { LEAST_CELLS } from './face-system.js';
import type { ResolvedPadeOptions } from './method.js';
import { isCoupled, lineMethods, orderOn } from './method.js';
import { PointValues } from './point-values.js';
import { largestPowers } from './symbols.js';
import type { Terms } from './terms.js';
import { termsOf } from './terms.js';

export function refuse(cause: string, remedy: string): never {
  throw new SharpwaveError('INCOMPATIBLE', `padeFiniteVolume() ${cause}. ${remedy}.`);
}

function checkGrid({ grid, sides }: SchemeContext, terms: Terms, isElliptic: boolean): void {
  if (grid.kind === 'curvilinear' || grid.axes.some(({ centring }) => centring === 'node')) {
    refuse('holds the means over the cells of straight axes', 'Use grid() with cells');
  }
  if (grid.kind === 'stretched' && isElliptic) refuse('takes only convection on stretched axes', 'Leave the map out');
  for (const { name, axis, condition } of sides.filter((side) => side.condition !== 'periodic')) {
    if (terms.dispersion) refuse('has no closure for a third derivative', "Use 'periodic'");
    if (grid.axes[axis].cells < LEAST_CELLS)
      refuse(`needs ${LEAST_CELLS} cells between two boundaries`, `Give ${grid.axes[axis].name} more`);
    if (!isElliptic && typeof condition !== 'string' && condition.name === 'neumann') {
      refuse(`has no slope to prescribe at ${name}`, "Use 'outflow', or coupled: true");
    }
  }
}

export class PadeOperator implements SemiDiscrete {
  readonly courantLimit = Infinity;
  readonly isReversible = true;
  readonly linear: LinearOperator | undefined;
  readonly kernels: Kernels;
  readonly inspect: SemiDiscrete['inspect'];
  readonly terms: Terms;
  readonly layout: Layout;
  readonly fluxes: readonly AxisFluxes[];
  /** The largest eigenvalue of the operator is at most this times the rate. */
  readonly stiffness: number;
  private readonly axes: readonly Axis[];
  private readonly points: readonly PointValues[];
  private readonly rates: Float64Array;
  private readonly inverseWidths: readonly Float64Array[];
  private readonly inverseWidthPlanes: Float64Array;
  private readonly advance: Advance;
  private readonly sumTerms: Pointwise;
  /** The part of the rate that comes from higher derivatives, as the speed that would need the same step. */
  private readonly derivativeRate: number;

  constructor(
    readonly context: SchemeContext,
    options: ResolvedPadeOptions,
  ) {
    const { grid, model, sides, kernels } = context;
    const terms = (this.terms = termsOf(model));
    const isElliptic = terms.diffusion || isCoupled(options, terms);
    checkGrid(context, terms, isElliptic);
    const axes = (this.axes = grid.axes);
    const layout = (this.layout = layoutOf(grid, 1));
    checkStateFits(layout, 1);
    const points = (this.points = axes.map(
      (line, axis) =>
        new PointValues(line, axis, orderOn(options, line.cells), sides[2 * axis].condition === 'periodic'),
    ));
    const velocityAt = terms.velocityField && vectorReader('The velocity', terms.velocityField, grid);
    const methods = axes.map(({ cells }) => lineMethods(options, terms, cells));
    const setting = { context, axes, layout, terms, isElliptic, points, velocityAt };
    this.fluxes = methods.map((own, axis) => new AxisFluxes(setting, axis, own));
    this.inverseWidths = this.fluxes.map(({ widths }) => widths.map((width) => 1 / width));
    this.inspect = finiteCheck(kernels, layout, 1);
    this.rates = kernels.allocate(layout.planeLength);
    this.kernels = kernels;
    this.inverseWidthPlanes = this.spreadInverseWidths();
    this.advance = advanceOf(kernels, layout, 1, (_, array) => [this.rateOf(array)]);
    this.sumTerms = pointwise(kernels, layout, { assignments: assigned(planes(0, 1), [this.rateOf(0)]) });

    const [first, second, third] = largestPowers(methods.flat().map(({ interior }) => interior));
    this.stiffness = terms.convection ? first : second;
    const eigenvalues = axes.map(({ spacing }) => (terms.diffusivity * second) / spacing ** 2 + third / spacing ** 3);
    this.derivativeRate = eigenvalues.reduce((sum, value) => sum + value) / this.stiffness;
    const isLinear = terms.square === 0 && !context.source;
    this.linear = isLinear
      ? { apply: (input, moment, output) => this.apply(input.values, moment, output.values) }
      : undefined;
  }

  createState(): State {
    return allocateState(this.context.kernels, this.layout, 1);
  }

  rate({ values }: State, { time }: Moment): number {
    const { square } = this.terms;
    let largest = 0;
    for (let at = 0; square !== 0 && at < values.length; at++) largest = Math.max(largest, Math.abs(values[at]));
    const nonlinear = (inverse: Float64Array): number =>
      square === 0 ? 0 : 2 * square * largest * inverse.reduce((a, b) => Math.max(a, b));
    return this.fluxes.reduce(
      (sum, fluxes, axis) => sum + fluxes.rate(time) + nonlinear(this.inverseWidths[axis]),
      this.derivativeRate,
    );
  }

  stage(stage: Stage): Fault | undefined {
    const { rates, fluxes, inverseWidthPlanes } = this;
    this.writeTerms(stage.input.values, stage.moment, rates);
    const isFinite = this.advance(stage, rates, inverseWidthPlanes, ...fluxes.map((axis) => axis.fluxes));
    return isFinite ? undefined : this.inspect(stage.output);
  }

  /** Without a moment, the boundary's data are zero. */
  apply(means: Float64Array, moment: Moment | undefined, rates: Float64Array): void {
    this.writeTerms(means, moment, rates);
    this.sumTerms([rates, this.inverseWidthPlanes, ...this.fluxes.map((axis) => axis.fluxes)]);
  }

  private writeTerms(means: Float64Array, moment: Moment | undefined, sources: Float64Array): void {
    const { source } = this.context;
    if (source && moment) this.writeSource(source, means, moment.time, sources);
    else if (source) sources.fill(0);
    for (const axis of this.fluxes) axis.write(means, moment);
  }

  /** From the arrays of the source, the inverse widths and each axis' fluxes, of which `first` is the first. */
  private rateOf(first: number): Value {
    const { axes, context, inverseWidths } = this;
    const ofPlanes = planes(first + 1, axes.length);
    return axes.reduce<Value>(
      (rate, { stretching }, axis) => {
        const [flux] = planes(first + 2 + axis, 1);
        const difference = minus(fetched(flux, along(axis, 1)), flux);
        return minus(rate, times(difference, stretching ? ofPlanes[axis] : inverseWidths[axis][0]));
      },
      context.source ? planes(first, 1)[0] : 0,
    );
  }

  /** A plane for each axis, on a stretched grid. */
  private spreadInverseWidths(): Float64Array {
    const { layout, axes, inverseWidths, context } = this;
    if (context.grid.kind !== 'stretched') return new Float64Array(0);
    const { values } = allocateState(context.kernels, layout, axes.length);
    inverseWidths.forEach((inverse, axis) => {
      for (const start of lineStarts(layout, axis))
        inverse.forEach(
          (value, cell) => (values[axis * layout.planeLength + start + cell * layout.strides[axis]] = value),
        );
    });
    return values;
  }

  private writeSource(source: Source, means: Float64Array, time: number, rates: Float64Array): void {
    const { layout, points, axes } = this;
    const site = new ListSite('The source', axes, this.context.model.fields);
    const [point, u, rate] = [createPoint(), [0], new Float64Array(1)];
    rates.set(means);
    for (const values of points) values.convert('points', layout, rates);
    for (let index = 0; index < this.context.grid.size; index++) {
      for (let axis = 0, rest = index; axis < axes.length; rest = Math.floor(rest / axes[axis++].cells)) {
        point[axes[axis].name] = points[axis].coordinates[rest % axes[axis].cells];
      }
      const at = offsetOfPoint(layout, index);
      u[0] = rates[at];
      site.readAt(source, u, point, time, rate);
      rates[at] = rate[0];
    }
    for (const values of points) values.convert('means', layout, rates);
  }
}
