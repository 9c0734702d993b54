// Finds the triangle around a point, in a binary tree of boxes over the order of storage.
import type { TriangleMesh } from './mesh.js';
import { nextEdge } from './triangulation.js';

const CELLS_PER_LEAF = 8;
const finders = new WeakMap<TriangleMesh, TriangleFinder>();

export class TriangleFinder {
  /** The least x and y, then the greatest, of each box. Box n holds boxes 2 n and 2 n + 1. */
  private readonly boxes: Float64Array;
  private readonly leaves: number;
  /** How far rounding may put a point of the boundary outside. */
  private readonly slack: number;
  private last = 0;

  static of(mesh: TriangleMesh): TriangleFinder {
    const finder = finders.get(mesh) ?? new TriangleFinder(mesh);
    finders.set(mesh, finder);
    return finder;
  }

  private constructor(private readonly mesh: TriangleMesh) {
    const { x, y, corners } = mesh.triangulation;
    const slack = (this.slack = 8 * Number.EPSILON * Math.max(...mesh.axes.flatMap(({ from, to }) => [-from, to])));
    const leaves = (this.leaves = 2 ** Math.ceil(Math.log2(Math.ceil(mesh.size / CELLS_PER_LEAF))));
    const boxes = (this.boxes = new Float64Array(8 * leaves).map((_, at) => (at % 4 < 2 ? Infinity : -Infinity)));
    const grow = (box: number, left: number, bottom: number, right: number, top: number): void => {
      boxes[4 * box] = Math.min(boxes[4 * box], left);
      boxes[4 * box + 1] = Math.min(boxes[4 * box + 1], bottom);
      boxes[4 * box + 2] = Math.max(boxes[4 * box + 2], right);
      boxes[4 * box + 3] = Math.max(boxes[4 * box + 3], top);
    };
    mesh.order.points.forEach((cell, offset) => {
      for (let edge = 3 * cell; edge < 3 * cell + 3; edge++) {
        const node = corners[edge];
        const leaf = leaves + Math.floor(offset / CELLS_PER_LEAF);
        grow(leaf, x[node] - slack, y[node] - slack, x[node] + slack, y[node] + slack);
      }
    });
    for (let box = 2 * leaves - 1; box > 1; box--) {
      grow(box >> 1, boxes[4 * box], boxes[4 * box + 1], boxes[4 * box + 2], boxes[4 * box + 3]);
    }
  }

  /** The index of the triangle, or -1. */
  find(point: readonly number[]): number {
    return this.search(1, point[0], point[1]);
  }

  /** As `find`, but faster along a row of points. On an edge, the answer depends on the one before. */
  findNext(point: readonly number[]): number {
    if (this.holds(this.last, point[0], point[1])) return this.last;
    const cell = this.find(point);
    if (cell >= 0) this.last = cell;
    return cell;
  }

  private search(box: number, x: number, y: number): number {
    const { boxes, leaves, mesh } = this;
    if (!(x >= boxes[4 * box] && y >= boxes[4 * box + 1] && x <= boxes[4 * box + 2] && y <= boxes[4 * box + 3])) {
      return -1;
    }
    if (box < leaves) {
      const cell = this.search(2 * box, x, y);
      return cell >= 0 ? cell : this.search(2 * box + 1, x, y);
    }
    const { points } = mesh.order;
    const first = (box - leaves) * CELLS_PER_LEAF;
    for (let offset = first; offset < Math.min(first + CELLS_PER_LEAF, mesh.size); offset++) {
      if (this.holds(points[offset], x, y)) return points[offset];
    }
    return -1;
  }

  private holds(cell: number, pointX: number, pointY: number): boolean {
    const { x, y, corners } = this.mesh.triangulation;
    for (let edge = 3 * cell; edge < 3 * cell + 3; edge++) {
      const from = corners[edge];
      const alongX = x[corners[nextEdge(edge)]] - x[from];
      const alongY = y[corners[nextEdge(edge)]] - y[from];
      const inward = alongX * (pointY - y[from]) - alongY * (pointX - x[from]);
      if (inward < -this.slack * (Math.abs(alongX) + Math.abs(alongY))) return false;
    }
    return true;
  }
}
