// The rate of change of the cell means, from compact face values.
import { CallSite, readList } from '../../core/callbacks.js';
import { SharpwaveError } from '../../core/errors.js';
import type { Moment } from '../../core/moment.js';
import { createPoint } from '../../core/point.js';
import type { Axis } from '../../grids/cartesian.js';
import type { Layout } from '../../grids/layout.js';
import { layoutOf, lineStarts, offsetOfPoint, pointOfOffset } from '../../grids/layout.js';
import type { State } from '../../grids/state.js';
import type { Fault, LinearOperator, SemiDiscrete, Stage } from '../../steppers/stepper.js';
import { allocateState, checkStateFits } from '../allocate.js';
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
  readonly terms: Terms;
  readonly layout: Layout;
  readonly fluxes: readonly AxisFluxes[];
  /** The largest eigenvalue of the operator is at most this times the rate. */
  readonly stiffness: number;
  private readonly axes: readonly Axis[];
  private readonly points: readonly PointValues[];
  private readonly rows: Uint32Array;
  private readonly rates: Float64Array;
  private readonly inverseWidths: readonly Float64Array[];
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
      (along, axis) =>
        new PointValues(along, axis, orderOn(options, along.cells), sides[2 * axis].condition === 'periodic'),
    ));
    const velocityAt = terms.velocityField && vectorReader('The velocity', terms.velocityField, grid);
    const methods = axes.map(({ cells }) => lineMethods(options, terms, cells));
    const setting = { context, axes, layout, terms, isElliptic, points, velocityAt };
    this.fluxes = methods.map((own, axis) => new AxisFluxes(setting, axis, own));
    this.inverseWidths = this.fluxes.map(({ widths }) => widths.map((width) => 1 / width));
    this.rows = lineStarts(layout, 0);
    this.rates = kernels.allocate(layout.planeLength);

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

  inspect(state: State): Fault | undefined {
    const { layout } = this;
    for (const row of this.rows) {
      for (let at = row; at < row + layout.cells[0]; at++) {
        if (!Number.isFinite(state.values[at])) return { state, index: pointOfOffset(layout, at) };
      }
    }
    return undefined;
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

  stage({ input, base, output, weight, dt, moment }: Stage): Fault | undefined {
    const { rates } = this;
    const [from, start, to] = [input.values, base.values, output.values];
    this.apply(from, moment, rates);
    for (const row of this.rows) {
      for (let at = row, end = row + this.layout.cells[0]; at < end; at++)
        to[at] = start[at] + weight * (from[at] - start[at] + dt * rates[at]);
    }
    output.touch();
    return this.inspect(output);
  }

  /** Without a moment, the boundary's data are zero. */
  apply(means: Float64Array, moment: Moment | undefined, rates: Float64Array): void {
    const { source } = this.context;
    const { cells, strides } = this.layout;
    if (source && moment) this.writeSource(source, means, moment.time, rates);
    else rates.fill(0);
    this.fluxes.forEach((along, axis) => {
      along.write(means, moment);
      const [{ fluxes }, inverse, stride] = [along, this.inverseWidths[axis], strides[axis]];
      for (let number = 0; number < this.rows.length; number++) {
        const ofRow = inverse[axis === 0 ? 0 : axis === 1 ? number % cells[1] : Math.floor(number / cells[1])];
        for (let i = 0, at = this.rows[number]; i < cells[0]; i++, at++) {
          rates[at] -= (fluxes[at + stride] - fluxes[at]) * (axis === 0 ? inverse[i] : ofRow);
        }
      }
    });
  }

  private writeSource(source: Source, means: Float64Array, time: number, rates: Float64Array): void {
    const { layout, points, axes } = this;
    const site = new CallSite('The source', axes);
    const [point, u, rate] = [createPoint(), [0], new Float64Array(1)];
    rates.set(means);
    for (const values of points) values.convert('points', layout, rates);
    for (let index = 0; index < this.context.grid.size; index++) {
      for (let axis = 0, rest = index; axis < axes.length; rest = Math.floor(rest / axes[axis++].cells)) {
        point[axes[axis].name] = points[axis].coordinates[rest % axes[axis].cells];
      }
      const at = offsetOfPoint(layout, index);
      u[0] = rates[at];
      let result: unknown;
      try {
        result = source(u, point, time);
      } catch (error) {
        throw site.threw(error, point, time);
      }
      const complaint = readList(result, this.context.model.fields, rate);
      if (complaint !== undefined) throw site.invalid(complaint, point, time);
      rates[at] = rate[0];
    }
    for (const values of points) values.convert('means', layout, rates);
  }
}
