import type { MutablePoint } from '../../core/point.js';
import type { Triangulation } from './triangulation.js';

const ROOT = Math.sqrt(15);

/** Radon's seven points, exact to degree 5. Each is a `share` of the way from the centroid to a corner. */
export const TRIANGLE_RULE: readonly { corner: number; share: number; weight: number }[] = [
  { corner: 0, share: 0, weight: 9 / 40 },
  ...[ROOT, -ROOT].flatMap((root) =>
    [0, 1, 2].map((corner) => ({ corner, share: (1 + root) / 7, weight: (155 - root) / 1200 })),
  ),
];

/** Moves `point` to one of the rule's points in a cell. */
export function locateInTriangle(mesh: Triangulation, cell: number, index: number, point: MutablePoint): void {
  const { corner, share } = TRIANGLE_RULE[index];
  const { x, y, corners, centroids } = mesh;
  const node = corners[3 * cell + corner];
  point.x = centroids[0][cell] + share * (x[node] - centroids[0][cell]);
  point.y = centroids[1][cell] + share * (y[node] - centroids[1][cell]);
}
