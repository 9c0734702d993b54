import { SharpwaveError } from '../../core/errors.js';
import { widenRanges } from '../../core/team.js';
import type { UserLaw } from '../../equations/equation.js';
import type { Layout } from '../../grids/layout.js';
import { teamOf } from '../../grids/partition.js';
import type { State } from '../../grids/state.js';
import type { FaceFlux } from '../../kernels/face-flux.js';
import type { LawTable } from '../../kernels/law-table.js';
import type { SchemeContext } from '../scheme.js';
import { FaceSpeeds } from './face-speeds.js';
import { LawCalls } from './law-calls.js';
import type { RowLoop } from './row-loop.js';
import { compileRowLoop } from './row-loop.js';

/** A user's law, evaluated into the planes that the kernels reconstruct from. Each kind of grid says where. */
export abstract class LawPlanes {
  readonly speeds = new Float64Array(3);
  readonly ranges: Float64Array;
  /** How many faces were last given a first-order flux. */
  monotoneFaces = 0;
  protected readonly layout: Layout;
  protected readonly calls: LawCalls;
  /** How many faces beyond each side the face flux reads. */
  protected readonly outerFaces: number;
  private readonly guardsEntropy: boolean;
  private readonly lowest: Float64Array;
  private readonly highest: Float64Array;
  private readonly loop: RowLoop;

  constructor(
    private readonly law: UserLaw,
    protected readonly table: LawTable,
    faceFlux: FaceFlux,
    readonly planes: State,
    protected readonly context: SchemeContext,
  ) {
    const { model, grid } = context;
    this.layout = planes.layout;
    this.outerFaces = faceFlux.method === 'tvd' ? faceFlux.reach - 1 : 0;
    [this.ranges, this.lowest, this.highest] = [0, 1, 2].map(() => new Float64Array(table.fields));
    this.guardsEntropy = faceFlux.method === 'weno' && table.fields === 1;
    this.loop = compileRowLoop(table.fields, grid.kind === 'curvilinear');
    this.calls = new LawCalls(law, model.fields, grid.dimensions);
  }

  /** The state's ghosts must be filled. */
  moveTo(time: number, { values }: State): void {
    this.calls.time = time;
    this.monotoneFaces = 0;
    const { lowest, highest, speeds } = this;
    const planesAlong = this.context.grid.axes.map((_, axis) =>
      this.planes.values.subarray(axis * this.table.planesPerAxis * this.layout.planeLength),
    );
    lowest.fill(Infinity);
    highest.fill(-Infinity);
    planesAlong.forEach((planes, axis) => (speeds[axis] = this.fillCells(axis, values, planes)));
    widenRanges(teamOf(this.context.grid), lowest, highest);
    highest.forEach((value, field) => (this.ranges[field] = value - lowest[field]));
    planesAlong.forEach(
      (planes, axis) => (speeds[axis] = Math.max(speeds[axis], this.fillFaces(axis, values, planes))),
    );
  }

  /** Each fills the planes of one axis, and returns a speed along it. The step goes by the larger. */
  protected abstract fillCells(axis: number, values: Float64Array, planes: Float64Array): number;
  protected abstract fillFaces(axis: number, values: Float64Array, planes: Float64Array): number;

  /** See `Row`. Returns the largest bound. */
  protected fillRow(
    axis: number,
    values: Float64Array,
    planes: Float64Array,
    first: number,
    count: number,
    places: Float64Array,
  ): number {
    const { calls, lowest, highest } = this;
    const row = { axis, values, planes, planeLength: this.layout.planeLength, first, count, places, lowest, highest };
    let cause: unknown;
    try {
      const largest = this.loop(this.law, row, calls.u, calls.point, calls.time);
      if (!Number.isNaN(largest)) return largest;
    } catch (error) {
      cause = error;
    }
    // The checked calls say what was wrong.
    calls.flux(axis);
    calls.maxSpeed(axis);
    const remedy = 'Make flux and maxSpeed depend on their arguments alone, and leave those unchanged.';
    throw new SharpwaveError('CALLBACK_FAILED', `The law failed, but not when called again. ${remedy}`, { cause });
  }

  protected faceSpeeds(axis: number, planes: Float64Array): FaceSpeeds {
    const faces = new FaceSpeeds(this.calls, this.table, planes, this.layout.planeLength, axis);
    [faces.lowest, faces.range] = [this.lowest[0], this.ranges[0]];
    return faces;
  }

  /** Returns the bound of a scalar between the two cells, or 0 for a system. */
  protected fillFace(faces: FaceSpeeds, values: Float64Array, left: number, right: number, isCounted = true): number {
    if (this.table.kind === 'eigenvectors') {
      faces.fillWaves(values, left, right);
      return 0;
    }
    const bound = faces.raiseBound(values, left, right);
    if (this.guardsEntropy && faces.markChangeOfConvexity(values, left, right) && isCounted) this.monotoneFaces++;
    if (this.table.kind === 'signed') faces.fillSigned(values, left, right);
    return bound;
  }
}
