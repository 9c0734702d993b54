import { exactly } from '../../core/moment.js';
import type { Moment } from '../../core/moment.js';
import type { RepairCounts } from '../../core/repairs.js';
import { countRepairs } from '../../core/repairs.js';
import { isInDomain } from '../../grids/embedded.js';
import type { Layout } from '../../grids/layout.js';
import { layoutOf, offsetOfPoint } from '../../grids/layout.js';
import type { State } from '../../grids/state.js';
import type { Kernels } from '../../kernels/kernels.js';
import type { Fault, SemiDiscrete, Stage } from '../../steppers/stepper.js';
import { allocateState, checkStateFits } from '../allocate.js';
import { finiteCheck } from '../finite-check.js';
import type { SchemeContext } from '../scheme.js';
import type { EndData } from './end-data.js';
import type { GridLines } from './grid-lines.js';
import type { LineSweep } from './line-sweep.js';
import type { Method } from './method.js';
import type { Derivative } from './stability.js';

/** The lines along one axis, their boundary data and one sweep over them. */
export interface SweptAxis {
  readonly lines: GridLines;
  readonly data: EndData;
  readonly sweep: LineSweep;
}

/** What the kernel-based operators for all equations share. */
export abstract class KernelOperator implements SemiDiscrete {
  readonly courantLimit = Infinity;
  readonly isReversible = false;
  readonly kernels: Kernels;
  readonly inspect: SemiDiscrete['inspect'];
  protected readonly layout: Layout;
  protected abstract readonly axes: readonly SweptAxis[];
  /** Offsets and values in turn. */
  private readonly resets: number[] = [];
  private resetsLength = 0;

  constructor(
    protected readonly context: SchemeContext,
    protected readonly method: Method,
  ) {
    this.kernels = context.kernels;
    this.layout = layoutOf(context.grid, 0);
    checkStateFits(this.layout, context.model.fields.length);
    this.inspect = finiteCheck(context.kernels, this.layout, context.model.fields.length);
  }

  get isForced(): boolean {
    return this.context.source !== undefined || this.axes.some(({ data }) => data.dependsOnTime);
  }

  /** The equation with its coefficients frozen, for the analysis of stability. */
  abstract frozen(): { derivatives: Derivative[]; rate: number };
  abstract rate(state: State, moment: Moment): number;
  abstract stage(stage: Stage, repairs: RepairCounts): Fault | undefined;

  createState(planes = this.context.model.fields.length): State {
    return allocateState(this.context.kernels, this.layout, planes);
  }

  /** Finds what the points on the boundary must be at a time. Doing so before a step lets a failure leave it untaken. */
  evaluateAt(time: number): void {
    this.resetsLength = 0;
    if (this.method.resetBoundary === false) return;
    for (const axis of this.axes) {
      axis.data.moveTo(exactly(time));
      for (let end = 0; end < axis.lines.ends.length; end++) {
        if (axis.sweep.isOnPoint(end) && this.holdsValue(axis, end)) {
          this.resets[this.resetsLength++] = axis.sweep.offsetAt(end);
          this.resets[this.resetsLength++] = axis.data.datum(end);
        }
      }
    }
  }

  resetBoundary(state: State): void {
    const { resets } = this;
    for (let n = 0; n < this.resetsLength; n += 2) state.values[resets[n]] = resets[n + 1];
    state.touch();
  }

  protected holdsValue({ data }: SweptAxis, end: number): boolean {
    return data.hasValue(end);
  }

  /** The prescribed value at an end, unless a point lies there and is left to the stepper. */
  protected givenValue({ data, sweep }: SweptAxis, end: number, input: Float64Array): number {
    return this.method.resetBoundary === false && sweep.isOnPoint(end) ? input[sweep.offsetAt(end)] : data.datum(end);
  }

  protected moveDataTo(moment: Moment, repairs?: RepairCounts): void {
    const seen = this.method.resetBoundary === false ? { ...moment, drift: 0 } : moment;
    for (const { data } of this.axes) {
      const roughPoints = data.moveTo(seen);
      if (repairs && moment.time === moment.start) countRepairs(repairs, 'roughBoundaryData', roughPoints);
    }
  }

  /** The offsets of the points beyond an embedded boundary. */
  protected outsideOffsets(): Uint32Array {
    const { grid } = this.context;
    const offsets = [];
    for (let index = 0; index < grid.size; index++) {
      if (!isInDomain(grid, index)) offsets.push(offsetOfPoint(this.layout, index));
    }
    return Uint32Array.from(offsets);
  }
}
