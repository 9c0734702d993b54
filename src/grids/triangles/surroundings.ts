// What lies around each cell, as seen from its centroid. Cells are counted in their order of storage.
import type { TriangleMesh } from './mesh.js';
import { cellOfEdge, nextEdge } from './triangulation.js';

/** Each array has an entry for each corner or edge of each cell. */
export interface Surroundings {
  readonly cornerX: Float64Array;
  readonly cornerY: Float64Array;
  /** The cell beyond the edge, or -1. */
  readonly beyond: Int32Array;
  /** To that cell's centroid, by way of the shared midpoint, which also crosses a periodic seam. */
  readonly stepX: Float64Array;
  readonly stepY: Float64Array;
}

export function surroundingsOf(mesh: TriangleMesh, twins: Int32Array): Surroundings {
  const { triangulation, order } = mesh;
  const { x, y, corners, centroids } = triangulation;
  const storedEdge = (edge: number): number => 3 * order.offsets[cellOfEdge(edge)] + (edge % 3);
  const [cornerX, cornerY, stepX, stepY] = [0, 1, 2, 3].map(() => new Float64Array(twins.length));
  const across = new Int32Array(twins.length);
  for (let edge = 0; edge < twins.length; edge++) {
    const at = storedEdge(edge);
    cornerX[at] = x[corners[edge]] - centroids[0][cellOfEdge(edge)];
    cornerY[at] = y[corners[edge]] - centroids[1][cellOfEdge(edge)];
    across[at] = twins[edge] < 0 ? -1 : storedEdge(twins[edge]);
  }
  const beyond = across.map((twin, edge) => {
    if (twin < 0) return -1;
    stepX[edge] = 0.5 * (cornerX[edge] + cornerX[nextEdge(edge)] - (cornerX[twin] + cornerX[nextEdge(twin)]));
    stepY[edge] = 0.5 * (cornerY[edge] + cornerY[nextEdge(edge)] - (cornerY[twin] + cornerY[nextEdge(twin)]));
    return cellOfEdge(twin);
  });
  return { cornerX, cornerY, beyond, stepX, stepY };
}

/** The mean of a product of so many coordinates is this times its sum over the corners. */
const MOMENT_FACTORS = [1 / 3, 0, 1 / 12, 1 / 30, 1 / 30];

/** For each cell in turn, the means of x, y, x², xy and so on about its centroid, up to a degree of at most 4. */
export function momentsOf({ cornerX, cornerY }: Surroundings, degree: number): Float64Array {
  const terms = (degree * (degree + 3)) / 2;
  const moments = new Float64Array((cornerX.length / 3) * terms);
  const [xs, ys] = [new Float64Array(degree + 1).fill(1), new Float64Array(degree + 1).fill(1)];
  for (let corner = 0; corner < cornerX.length; corner++) {
    for (let sum = 1, at = cellOfEdge(corner) * terms; sum <= degree; sum++) {
      xs[sum] = xs[sum - 1] * cornerX[corner];
      ys[sum] = ys[sum - 1] * cornerY[corner];
      for (let b = 0; b <= sum; b++) moments[at++] += MOMENT_FACTORS[sum] * xs[sum - b] * ys[b];
    }
  }
  return moments;
}
