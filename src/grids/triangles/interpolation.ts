// Values between the centroids. Each node gets the value of a plane fitted to the cells around it, and the surface is
// linear from a centroid to each of its edges. It is continuous, and exact for linear fields.
import { SharpwaveError } from '../../core/errors.js';
import type { Point } from '../../core/point.js';
import { describePoint } from '../../core/point.js';
import { TriangleFinder } from './finder.js';
import type { TriangleMesh } from './mesh.js';
import type { Shift } from './periodic.js';
import type { Triangulation } from './triangulation.js';
import { cellOfEdge, nextEdge } from './triangulation.js';

type ValueAt = (cell: number) => number;

/** The cells around the node at which an edge starts, and whether they close the circle. */
function fanAround({ twins }: Triangulation, start: number): { cells: number[]; isClosed: boolean } {
  const cells: number[] = [];
  for (let edge = start; edge >= 0;) {
    cells.push(cellOfEdge(edge));
    edge = twins[nextEdge(nextEdge(edge))];
    if (edge === start) return { cells, isClosed: true };
  }
  for (let edge = twins[start]; edge >= 0; edge = twins[nextEdge(edge)]) cells.push(cellOfEdge(edge));
  return { cells, isClosed: false };
}

/** The value at a node of the least-squares plane, or the mean where the centroids lie on a line. */
function fitAt({ x, y, centroids }: Triangulation, node: number, cells: number[], values: number[]): number {
  const meanOf = (list: number[]): number =>
    list[0] + list.reduce((sum, each) => sum + (each - list[0]), 0) / list.length;
  const lists = [cells.map((cell) => centroids[0][cell]), cells.map((cell) => centroids[1][cell]), values];
  const means = lists.map(meanOf);
  const moment = (a: number, b: number): number =>
    lists[a].reduce((sum, each, n) => sum + (each - means[a]) * (lists[b][n] - means[b]), 0);
  const [xx, xy, yy, xu, yu] = [moment(0, 0), moment(0, 1), moment(1, 1), moment(0, 2), moment(1, 2)];
  const determinant = xx * yy - xy * xy;
  if (!(determinant > 1e-12 * xx * yy)) return means[2];
  const rise = (yy * xu - xy * yu) * (x[node] - means[0]) + (xx * yu - xy * xu) * (y[node] - means[1]);
  return means[2] + rise / determinant;
}

/** Within the range of the cells around the node. On the boundary it extrapolates, unless it `isBounded`. */
function cornerValue(mesh: Triangulation, edge: number, valueAt: ValueAt, isBounded: boolean): number {
  const fan = fanAround(mesh, edge);
  const wider = (cell: number): number[] => [0, 1, 2].flatMap((k) => fanAround(mesh, 3 * cell + k).cells);
  const cells = (fan.isClosed ? fan.cells : [...new Set(fan.cells.flatMap(wider))]).sort((a, b) => a - b);
  const values = cells.map((cell) => valueAt(cell));
  const value = fitAt(mesh, mesh.corners[edge], cells, values);
  if (!fan.isClosed && !isBounded) return value;
  const [least, most] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
  return Math.max(least, Math.min(value, most));
}

/** Gives the field at a position within a known triangle. It remembers the nodes, so the field must not change. */
export function surfaceOver(
  { triangulation: mesh }: TriangleMesh,
  valueAt: ValueAt,
  isBounded: boolean,
): (cell: number, position: readonly number[]) => number {
  const { x, y, corners, centroids, areas } = mesh;
  const known = new Map<number, number>();
  const weights = new Float64Array(3);
  return (cell, position) => {
    const offX = position[0] - centroids[0][cell];
    const offY = position[1] - centroids[1][cell];
    // The barycentric coordinates, less a third.
    for (let k = 0; k < 3; k++) {
      const from = corners[3 * cell + ((k + 1) % 3)];
      const to = corners[3 * cell + ((k + 2) % 3)];
      weights[k] = ((x[to] - x[from]) * offY - (y[to] - y[from]) * offX) / (2 * areas[cell]);
    }
    const least = Math.min(weights[0], weights[1], weights[2]);
    const own = valueAt(cell);
    let value = own;
    for (let k = 0, edge = 3 * cell; k < 3; k++, edge++) {
      if (weights[k] === least) continue;
      let atNode = known.get(corners[edge]);
      if (atNode === undefined) known.set(corners[edge], (atNode = cornerValue(mesh, edge, valueAt, isBounded)));
      value += (weights[k] - least) * (atNode - own);
    }
    return value;
  };
}

/** The position itself, and then those of its periodic images that are near the mesh. */
function imagesOf({ axes }: TriangleMesh, { x, y }: Point, shifts: readonly Shift[]): number[][] {
  const [middleX, middleY] = axes.map(({ from, to }) => (from + to) / 2);
  let images = [[x, y]];
  for (const [alongX, alongY] of shifts.slice(0, 3)) {
    images = images.flatMap(([atX, atY]) => {
      const laps = Math.round(((atX - middleX) * alongX + (atY - middleY) * alongY) / (alongX ** 2 + alongY ** 2));
      return [0, laps, laps - 1, laps + 1].map((count) => [atX - count * alongX, atY - count * alongY]);
    });
  }
  return images;
}

/** Gives a field at any point of the mesh, or of its images under the shifts, and refuses other points. */
export function fieldOver(
  mesh: TriangleMesh,
  valueAt: ValueAt,
  { isBounded = false, shifts = [] }: { isBounded?: boolean; shifts?: readonly Shift[] } = {},
): (point: Point) => number {
  const [finder, surface] = [TriangleFinder.of(mesh), surfaceOver(mesh, valueAt, isBounded)];
  return (point) => {
    for (const position of imagesOf(mesh, point, shifts)) {
      const cell = finder.find(position);
      if (cell >= 0) return surface(cell, position);
    }
    const cause = `The point ${describePoint(point, 2)} is outside the mesh of ${mesh.description}`;
    throw new SharpwaveError('OUT_OF_RANGE', `${cause}. Choose one within a triangle; their edges are straight.`);
  };
}
