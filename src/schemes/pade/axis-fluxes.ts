// The fluxes through the faces across one axis.
import type { Side } from '../../boundaries/sides.js';
import type { Moment } from '../../core/moment.js';
import { createPoint } from '../../core/point.js';
import type { Axis } from '../../grids/cartesian.js';
import { edgesOf, grid, spacingAt } from '../../grids/cartesian.js';
import type { Layout } from '../../grids/layout.js';
import { interiorOf, layoutOf, lineStarts, offsetOfCell } from '../../grids/layout.js';
import type { Value } from '../../kernels/formulas/formula.js';
import { planes, plus, times } from '../../kernels/formulas/formula.js';
import type { Pointwise } from '../../kernels/formulas/pointwise.js';
import { pointwise } from '../../kernels/formulas/pointwise.js';
import type { SchemeContext } from '../scheme.js';
import type { VectorReader } from '../semi-lagrangian/vector-reader.js';
import { FaceSystem, faceEquations, stretched } from './face-system.js';
import type { EndKind, LineMethod } from './method.js';
import type { PointValues } from './point-values.js';
import { sideData } from './side-data.js';
import type { Terms } from './terms.js';

export interface AxisSetting {
  readonly context: SchemeContext;
  readonly axes: readonly Axis[];
  readonly layout: Layout;
  readonly terms: Terms;
  /** Whether the ends are closed by value or slope whatever the wind, as they are with diffusion. */
  readonly isElliptic: boolean;
  readonly points: readonly PointValues[];
  readonly velocityAt: VectorReader | undefined;
}

export class AxisFluxes {
  /** A face is at the offset of the cell that follows it. */
  readonly fluxes: Float64Array;
  readonly widths: Float64Array;
  readonly starts: Uint32Array;
  readonly isPeriodic: boolean;
  /** Those of the last call of `writeFaces`. */
  systems: readonly FaceSystem[] = [];
  private readonly faces: Float64Array;
  private readonly data: Float64Array;
  private readonly sides: readonly Side[];
  private readonly sideData: readonly ((moment: Moment) => Float64Array)[];
  /** The layout whose cells are these faces. */
  private readonly faceLayout: Layout;
  private readonly convect: Pointwise;
  private readonly addDerivative: Pointwise | undefined;
  private readonly systemsByEnds = new Map<string, FaceSystem[]>();
  private readonly speeds: Float64Array | undefined;
  private speedsTime = NaN;
  private fastest: number;

  constructor(
    private readonly setting: AxisSetting,
    private readonly axis: number,
    private readonly methods: readonly LineMethod[],
  ) {
    const { context, axes, layout, terms } = setting;
    const [a, b, c] = layout.cells.map((count, other) => count + Number(other === axis));
    this.faceLayout = { ...layout, cells: [a, b, c] };
    this.starts = lineStarts(layout, axis);
    this.widths = new Float64Array(axes[axis].cells).map((_, cell) => spacingAt(axes[axis], cell));
    this.faces = context.kernels.allocate(2 * layout.planeLength);
    this.fluxes = this.faces.subarray(0, layout.planeLength);
    this.data = context.kernels.allocate(layout.planeLength);
    this.sides = context.sides.filter((side) => side.axis === axis);
    this.isPeriodic = this.sides[0].condition === 'periodic';
    this.sideData = this.sides.map((side) => sideData(side, axes, context.model));
    this.speeds = setting.velocityAt && new Float64Array(layout.planeLength);
    this.fastest = Math.abs(terms.velocity?.[axis] ?? 0) / Math.min(...new Set(this.widths));

    const [value, derivative] = planes(0, 2);
    const replaceWith = (flux: Value): Pointwise =>
      pointwise(context.kernels, layout, {
        assignments: [{ to: value, value: flux }],
        box: interiorOf(this.faceLayout),
      });
    const speed = this.speeds ? planes(1, 1)[0] : (terms.velocity?.[axis] ?? 0);
    this.convect = replaceWith(times(value, plus(speed, times(value, terms.square))));
    const ofDerivative = terms.dispersion ? 1 / axes[axis].spacing ** 2 : -terms.diffusivity / axes[axis].spacing;
    this.addDerivative = ofDerivative === 0 ? undefined : replaceWith(plus(value, times(derivative, ofDerivative)));
  }

  /** The largest speed over spacing, of the part of the flux that is linear. */
  rate(time: number): number {
    this.moveSpeedsTo(time);
    return this.fastest;
  }

  speedAt(offset: number): number {
    return this.speeds?.[offset] ?? this.setting.terms.velocity?.[this.axis] ?? 0;
  }

  /** Leaves the values at the faces in `fluxes`. Without a moment, the boundary's data are zero. */
  writeFaces(means: Float64Array, moment: Moment | undefined): void {
    const { faces, data, starts } = this;
    if (moment) this.moveSpeedsTo(moment.time);
    const ends = this.isPeriodic ? undefined : this.sides.map((side, end) => this.prepareEnd(side, end, means, moment));
    if (ends?.includes('mixed')) {
      // Where the flow leaves, the datum is what the open formula gives.
      for (const system of this.systemsFor(['open', 'open'])) system.solve(means, data, faces);
      this.sides.forEach((side, end) => {
        if (ends[end] !== 'mixed') return;
        for (const start of starts) {
          const at = start + this.offsetOfEnd(end);
          if (!this.entersAt(side, end, start, means)) data[at] = faces[at];
        }
      });
    }
    this.systems = this.systemsFor(ends?.map((end) => (end === 'mixed' ? 'value' : end)));
    for (const system of this.systems) system.solve(means, data, faces);
  }

  write(means: Float64Array, moment: Moment | undefined): void {
    const { setting, axis, fluxes, faces, speeds, faceLayout } = this;
    this.writeFaces(means, moment);
    const across = speeds || setting.terms.square !== 0 ? setting.points.filter((_, other) => other !== axis) : [];
    for (const values of across) values.convert('points', faceLayout, fluxes);
    this.convect([faces, speeds ?? faces]);
    for (const values of across) values.convert('means', faceLayout, fluxes);
    this.addDerivative?.([faces]);
    for (const start of this.isPeriodic ? this.starts : []) fluxes[start + this.offsetOfEnd(1)] = fluxes[start];
    this.sides.forEach(({ condition }, end) => {
      for (const start of condition === 'wall' ? this.starts : []) fluxes[start + this.offsetOfEnd(end)] = 0;
    });
  }

  private offsetOfEnd(end: number): number {
    return end * this.widths.length * this.setting.layout.strides[this.axis];
  }

  private entersAt({ outward, condition }: Side, end: number, start: number, means: Float64Array): boolean {
    const { terms, layout } = this.setting;
    const at = start + this.offsetOfEnd(end);
    const speed = this.speedAt(at) + terms.square * (this.data[at] + means[at - end * layout.strides[this.axis]]);
    return condition !== 'wall' && outward * speed < 0;
  }

  /** Writes an end's data, and says how it is closed. */
  private prepareEnd(side: Side, end: number, means: Float64Array, moment: Moment | undefined): EndKind | 'mixed' {
    const { data, starts, setting } = this;
    const hasValue = typeof side.condition !== 'string' && side.condition.name === 'dirichlet';
    const given = moment && this.sideData[end](moment);
    const [offset, inwards] = [this.offsetOfEnd(end), end * setting.layout.strides[this.axis]];
    let entering = 0;
    starts.forEach((start, line) => {
      data[start + offset] = hasValue || setting.isElliptic ? (given?.[line] ?? 0) : means[start + offset - inwards];
      if (this.entersAt(side, end, start, means)) entering++;
    });
    if (setting.isElliptic) return hasValue ? 'value' : 'slope';
    return entering === 0 ? 'open' : entering < starts.length ? 'mixed' : hasValue ? 'value' : 'copy';
  }

  private systemsFor(ends: readonly EndKind[] | undefined): FaceSystem[] {
    const { context, layout, axes } = this.setting;
    const { axis, widths, isPeriodic: periodic } = this;
    const systems =
      this.systemsByEnds.get(String(ends)) ??
      this.methods.map((method) => {
        const equations = faceEquations(method, widths.length, ends);
        return new FaceSystem(
          context.kernels,
          { layout, axis, periodic },
          axes[axis].stretching ? stretched(equations, widths, this.slopesBy(method)) : equations,
        );
      });
    this.systemsByEnds.set(String(ends), systems);
    return systems;
  }

  /** dx per cell at each face, by the same formulas as any value, which keeps a uniform state uniform. */
  private slopesBy(method: LineMethod): Float64Array {
    const { widths, isPeriodic: periodic } = this;
    const layout = layoutOf(grid({ x: { from: 0, to: 1, cells: widths.length } }), 1);
    const [means, faces] = [new Float64Array(layout.planeLength), new Float64Array(2 * layout.planeLength)];
    means.set(widths, layout.origin);
    const equations = faceEquations(method, widths.length, periodic ? undefined : ['open', 'open']);
    new FaceSystem(this.setting.context.kernels, { layout, axis: 0, periodic }, equations).solve(means, means, faces);
    return faces.subarray(layout.origin);
  }

  private moveSpeedsTo(time: number): void {
    const { speeds, axis, faceLayout, widths } = this;
    const { velocityAt, points, axes } = this.setting;
    if (!speeds || !velocityAt || time === this.speedsTime) return;
    const [xs, ys = [0], zs = [0]] = points.map(({ coordinates }, other) =>
      other === axis ? edgesOf(axes[axis]) : coordinates,
    );
    const point = createPoint();
    [this.speedsTime, this.fastest] = [NaN, 0];
    for (let k = 0; k < zs.length; k++) {
      for (let j = 0; j < ys.length; j++) {
        for (let i = 0; i < xs.length; i++) {
          point.x = xs[i];
          point.y = ys[j];
          point.z = zs[k];
          const speed = (speeds[offsetOfCell(faceLayout, i, j, k)] = velocityAt(point, time)[axis]);
          const cell = Math.min(axis === 0 ? i : axis === 1 ? j : k, widths.length - 1);
          this.fastest = Math.max(this.fastest, Math.abs(speed) / widths[cell]);
        }
      }
    }
    this.speedsTime = time;
  }
}
