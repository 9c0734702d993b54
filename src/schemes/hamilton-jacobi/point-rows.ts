import type { MutablePoint } from '../../core/point.js';
import { createPoint } from '../../core/point.js';
import type { Grid } from '../../grids/grid.js';
import type { Layout } from '../../grids/layout.js';
import { lineStarts } from '../../grids/layout.js';
import { indexInWhole, partitionOf, spanOf } from '../../grids/partition.js';

/** Walks a grid row by row, so that a loop over a row has to set only the point's x and y. */
export class PointRows {
  readonly point: MutablePoint = createPoint();
  readonly xs: Float64Array;
  readonly ys: Float64Array;
  /** The offset of the first point of each row. */
  readonly starts: Uint32Array;

  constructor(
    private readonly grid: Grid,
    layout: Layout,
  ) {
    this.xs = new Float64Array(layout.cells[0]).map((_, i) => grid.locate(i, this.point).x);
    this.ys = new Float64Array(layout.cells[0]);
    this.starts = lineStarts(layout, 0);
  }

  moveTo(row: number): void {
    const { grid, point, xs, ys } = this;
    ys.fill(grid.locate(row * xs.length, point).y);
    for (let i = 0; grid.kind === 'curvilinear' && i < xs.length; i++) {
      xs[i] = grid.locate(row * xs.length + i, point).x;
      ys[i] = point.y;
    }
  }

  /** A number that rises by 3 from row to row of the whole grid, and by 1 along a row, at the start of this one. */
  phaseOf(row: number): number {
    const { grid, xs } = this;
    if (!partitionOf(grid)) return 3 * row;
    const { whole, first } = spanOf(grid.axes[0]);
    return first + 3 * Math.floor(indexInWhole(grid, row * xs.length) / whole.cells);
  }

  forEach(visit: (offset: number) => void): void {
    const { point, xs, ys, starts } = this;
    for (let row = 0; row < starts.length; row++) {
      this.moveTo(row);
      for (let i = 0; i < xs.length; i++) {
        point.x = xs[i];
        point.y = ys[i];
        visit(starts[row] + i);
      }
    }
  }
}
