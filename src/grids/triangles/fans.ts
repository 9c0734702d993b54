// The cells around each vertex. Nodes that periodic edges join are one vertex.
import type { MeshFaces } from './faces.js';
import { padded } from './faces.js';
import { cellOfEdge, nextEdge } from './triangulation.js';

/** Cells are counted in their order of storage, and vertices as those cells meet them. */
export interface Fans {
  readonly vertexCount: number;
  /** Three padded planes over the cells, with the vertex at each corner. */
  readonly vertices: Int32Array;
  /** The cells around vertex v are `fanCells` from `fanStarts[v]` up to the next start. */
  readonly fanStarts: Int32Array;
  readonly fanCells: Int32Array;
}

export function fansOf({ mesh, joins: { twins } }: MeshFaces): Fans {
  const { points, offsets } = mesh.order;
  const stride = padded(mesh.size);
  const [vertices, fanCells] = [new Int32Array(3 * stride), new Int32Array(twins.length)];
  const [starts, isMet] = [new Int32Array(twins.length + 1), new Uint8Array(twins.length)];
  let [vertexCount, filled] = [0, 0];
  const meet = (edge: number): boolean => {
    if (edge < 0 || isMet[edge] === 1) return false;
    isMet[edge] = 1;
    const cell = (fanCells[filled++] = offsets[cellOfEdge(edge)]);
    vertices[(edge % 3) * stride + cell] = vertexCount;
    return true;
  };
  for (const cell of points) {
    for (let start = 3 * cell; start < 3 * cell + 3; start++) {
      if (isMet[start] === 1) continue;
      for (let edge = start; meet(edge);) edge = twins[nextEdge(nextEdge(edge))];
      for (let edge = twins[start]; edge >= 0 && meet(nextEdge(edge));) edge = twins[nextEdge(edge)];
      starts[++vertexCount] = filled;
    }
  }
  return { vertexCount, vertices, fanStarts: starts.slice(0, vertexCount + 1), fanCells };
}
