// Finds the cells nearest to one cell: all round it, and in the cone through each of its edges.
import type { Surroundings } from '../../grids/triangles/surroundings.js';

/** Around a longer cell, distances along it count for less, or its nearest neighbours would lie on one line. */
const LONGEST_ASPECT = 3;
/** The search ends after this many times the cells of a sector. A sector that is not full by then faces the boundary. */
const MOST_REACH = 10;
/** Squared distances are rounded to so many steps of the cell's own, so that no rounding of a node breaks a tie. */
const STEPS = Math.PI * 2 ** 18;
/** A centroid on the side of a cone is inside it. */
const SLACK = 1e-7;

/** It spreads across edges, so it goes round holes and thin walls, and may meet a periodic cell in several places. */
export class StencilSearch {
  /** The cells that were met, and where they lie. The first is the centre. */
  readonly cells: Int32Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** The central stencil and the sectors, nearest first, as indices into those. */
  readonly members: Int32Array[];
  readonly counts: Int32Array;
  private readonly reach: number;
  private readonly latestOf: Int32Array;
  private readonly earlier: Int32Array;
  /** Those that wait, with the nearest last. */
  private readonly queue: Int32Array;
  private readonly distances: Float64Array;
  private readonly metric = new Float64Array(3);
  private met = 0;
  private waiting = 0;

  constructor(
    private readonly around: Surroundings,
    private readonly widths: readonly number[],
  ) {
    this.reach = widths.length > 1 ? MOST_REACH * widths[1] : widths[0];
    const most = 3 * this.reach + 4;
    [this.cells, this.earlier, this.queue] = [0, 1, 2].map(() => new Int32Array(most));
    [this.x, this.y, this.distances] = [0, 1, 2].map(() => new Float64Array(most));
    this.members = widths.map((width) => new Int32Array(width));
    this.counts = new Int32Array(widths.length);
    this.latestOf = new Int32Array(around.beyond.length / 3).fill(-1);
  }

  moveTo(cell: number): void {
    const { cells, x, y, members, counts, widths, latestOf } = this;
    const { cornerX, cornerY } = this.around;
    this.measure(cell);
    counts.fill(0);
    cells[0] = cell;
    latestOf[cell] = 0;
    this.earlier[0] = -1;
    this.met = 1;
    this.waiting = 0;
    this.spreadFrom(0);
    const slack = SLACK * (cornerX[3 * cell] * cornerY[3 * cell + 1] - cornerY[3 * cell] * cornerX[3 * cell + 1]);
    for (let taken = 0, open = widths.length; open > 0 && this.waiting > 0 && taken < this.reach; taken++) {
      const next = this.queue[--this.waiting];
      for (let stencil = 0; stencil < widths.length; stencil++) {
        if (counts[stencil] === widths[stencil]) continue;
        if (stencil > 0) {
          const from = 3 * cell + stencil - 1;
          const to = 3 * cell + (stencil % 3);
          if (cornerX[from] * y[next] - cornerY[from] * x[next] < -slack) continue;
          if (cornerX[to] * y[next] - cornerY[to] * x[next] > slack) continue;
        }
        members[stencil][counts[stencil]++] = next;
        if (counts[stencil] === widths[stencil]) open--;
      }
      this.spreadFrom(next);
    }
    for (let n = 0; n < this.met; n++) latestOf[cells[n]] = -1;
  }

  private measure(cell: number): void {
    const { cornerX, cornerY } = this.around;
    let [xx, xy, yy] = [0, 0, 0];
    for (let corner = 3 * cell; corner < 3 * cell + 3; corner++) {
      xx += cornerX[corner] * cornerX[corner];
      xy += cornerX[corner] * cornerY[corner];
      yy += cornerY[corner] * cornerY[corner];
    }
    const major = 0.5 * (xx + yy + Math.hypot(xx - yy, 2 * xy));
    const minor = Math.max((xx / major) * yy - (xy / major) * xy, Number.EPSILON * major);
    const shrink = 1 - (LONGEST_ASPECT ** 2 * minor) / major;
    const along = shrink > 0 ? shrink / (major - minor) : 0;
    this.metric[0] = (1 - along * (xx - minor)) / minor;
    this.metric[1] = (-2 * along * xy) / minor;
    this.metric[2] = (1 - along * (yy - minor)) / minor;
  }

  private squared(x: number, y: number): number {
    return (this.metric[0] * x + this.metric[1] * y) * x + this.metric[2] * y * y;
  }

  private spreadFrom(from: number): void {
    const { cells, x, y, latestOf, earlier, queue, distances } = this;
    const { beyond, stepX, stepY } = this.around;
    for (let edge = 3 * cells[from]; edge < 3 * cells[from] + 3; edge++) {
      const cell = beyond[edge];
      if (cell < 0) continue;
      const atX = x[from] + stepX[edge];
      const atY = y[from] + stepY[edge];
      let known = latestOf[cell];
      while (known >= 0 && this.squared(x[known] - atX, y[known] - atY) > 0.01) known = earlier[known];
      if (known >= 0) continue;
      const added = this.met++;
      cells[added] = cell;
      x[added] = atX;
      y[added] = atY;
      earlier[added] = latestOf[cell];
      latestOf[cell] = added;
      const distance = Math.floor(STEPS * this.squared(atX, atY));
      let place = this.waiting++;
      for (; place > 0 && distances[place - 1] <= distance; place--) {
        queue[place] = queue[place - 1];
        distances[place] = distances[place - 1];
      }
      queue[place] = added;
      distances[place] = distance;
    }
  }
}
