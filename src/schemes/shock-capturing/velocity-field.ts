import type { GhostCells, Planes } from '../../boundaries/ghost-cells.js';
import type { ListSite } from '../../core/callbacks.js';
import { velocitySite } from '../../core/callbacks.js';
import type { Point } from '../../core/point.js';
import { createPoint } from '../../core/point.js';
import type { Grid } from '../../grids/grid.js';
import type { State } from '../../grids/state.js';

/**
 * A user's velocity at every point and ghost. Its ghosts follow the boundary conditions, so periodic sides and walls
 * conserve the advected field whatever the function does beyond them.
 */
export class VelocityField implements Planes {
  readonly count: number;
  readonly vectors: readonly (readonly number[])[];
  /** The largest magnitude of each component. */
  readonly speeds: Float64Array;
  private readonly site: ListSite;
  private time = NaN;

  constructor(
    private readonly velocityAt: (point: Point, time: number) => unknown,
    private readonly grid: Grid,
    private readonly ghosts: GhostCells,
    readonly planes: State,
  ) {
    this.count = grid.dimensions;
    this.vectors = [grid.axes.map((_, axis) => axis)];
    this.speeds = new Float64Array(3);
    this.site = velocitySite(grid.axes);
  }

  moveTo(time: number): void {
    if (time === this.time) return;
    this.time = NaN;
    this.speeds.fill(0);
    const point = createPoint();
    const velocity = new Float64Array(this.count);
    for (let index = 0; index < this.grid.size; index++) {
      this.prescribe(this.grid.locate(index, point), time, velocity);
      this.planes.writePoint(index, velocity);
    }
    this.ghosts.fillPlanes(this.planes.values, time, this);
    this.time = time;
  }

  readonly prescribe = (point: Point, time: number, into: Float64Array): void => {
    const { velocityAt, speeds } = this;
    this.site.read(velocityAt, point, time, into);
    for (let axis = 0; axis < into.length; axis++) speeds[axis] = Math.max(speeds[axis], Math.abs(into[axis]));
  };
}
