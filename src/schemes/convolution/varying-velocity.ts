import type { ListSite } from '../../core/callbacks.js';
import { velocitySite } from '../../core/callbacks.js';
import type { Point } from '../../core/point.js';
import { createPoint } from '../../core/point.js';
import { isInDomain } from '../../grids/embedded.js';
import type { Grid } from '../../grids/grid.js';
import type { State } from '../../grids/state.js';
import type { GridLines } from './grid-lines.js';

/** A user's velocity at the points of the domain, and its component along each line at the ends of that line. */
export class VaryingVelocity {
  /** The largest magnitude of each component. */
  readonly speeds: Float64Array;
  readonly atEnds: readonly Float64Array[];
  private readonly velocity: Float64Array;
  private readonly site: ListSite;
  private time = NaN;

  constructor(
    private readonly velocityAt: (point: Point, time: number) => unknown,
    private readonly grid: Grid,
    private readonly lines: readonly GridLines[],
    readonly planes: State,
  ) {
    [this.speeds, this.velocity] = [new Float64Array(grid.dimensions), new Float64Array(grid.dimensions)];
    this.atEnds = lines.map(({ ends }) => new Float64Array(ends.length));
    this.site = velocitySite(grid.axes);
  }

  moveTo(time: number): void {
    if (time === this.time) return;
    const { grid } = this;
    this.time = NaN;
    this.speeds.fill(0);
    this.moveEndsTo(time);
    const point = createPoint();
    for (let index = 0; index < grid.size; index++) {
      if (isInDomain(grid, index)) this.planes.writePoint(index, this.read(grid.locate(index, point), time));
    }
    this.time = time;
  }

  /** Leaves all else stale until the next {@link moveTo}. */
  moveEndsTo(time: number): void {
    this.lines.forEach(({ ends }, axis) => {
      for (let end = 0; end < ends.length; end++) {
        this.time = NaN;
        const along = this.read(ends[end].point, time)[axis];
        this.atEnds[axis][end] = ends[end].condition === 'wall' ? 0 : along;
      }
    });
  }

  private read(point: Point, time: number): Float64Array {
    const { velocityAt, velocity, speeds } = this;
    this.site.read(velocityAt, point, time, velocity);
    for (let axis = 0; axis < speeds.length; axis++) speeds[axis] = Math.max(speeds[axis], Math.abs(velocity[axis]));
    return velocity;
  }
}
