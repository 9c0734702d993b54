// The restrictions on a mesh of Liu (1991, section 3.1).
import { isRecord, parseOptions, satisfying } from '../../core/options.js';
import type { TriangleMesh } from './mesh.js';
import { cellOfEdge, nextEdge } from './triangulation.js';

export const meshSchema = satisfying<TriangleMesh>(
  'the result of triangleMesh(), or the awaited result of readMesh()',
  (value) => isRecord(value) && value.kind === 'triangles',
);

/** So that a point on a side is inside, whatever the rounding. */
const SLACK = 1e-12;

/**
 * The triangles, by their index in a field, that fail Liu's test: the midpoint of each edge and the centroids beyond
 * the other two must enclose those two edges' midpoints. What needs a neighbour beyond the boundary is not tested.
 */
export function irregularTriangles(mesh: TriangleMesh): Int32Array {
  const { x, y, corners, twins, centroids, size } = parseOptions('irregularTriangles', meshSchema, mesh).triangulation;
  const middle = (nodes: Float64Array, edge: number): number =>
    (nodes[corners[edge]] + nodes[corners[nextEdge(edge)]]) / 2;

  const encloses = (edge: number): boolean => {
    const others = [nextEdge(edge), nextEdge(nextEdge(edge))];
    if (others.some((other) => twins[other] < 0)) return true;
    const [fromX, fromY] = [middle(x, edge), middle(y, edge)];
    const [ax, bx] = others.map((other) => centroids[0][cellOfEdge(twins[other])] - fromX);
    const [ay, by] = others.map((other) => centroids[1][cellOfEdge(twins[other])] - fromY);
    const cross = ax * by - ay * bx;
    return others.every((other) => {
      const [atX, atY] = [middle(x, other) - fromX, middle(y, other) - fromY];
      const [a, b] = [(atX * by - atY * bx) / cross, (ax * atY - ay * atX) / cross];
      return Math.min(a, b, 1 - a - b) >= -SLACK;
    });
  };
  return new Int32Array(size).map((_, cell) => cell).filter((cell) => ![0, 1, 2].every((k) => encloses(3 * cell + k)));
}
