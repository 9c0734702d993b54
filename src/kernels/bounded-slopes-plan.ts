// The steepest of three planes through a triangle's neighbours that makes no new extremum (Liu 1991).

/**
 * The first of three planes of the geometry, one for each edge: the way from the centroid to that of the neighbour, the
 * way to the edge's midpoint, and the inverse determinant of the candidate that omits the edge, or 0 if there is none.
 */
export const GEOMETRY = { neighbourX: 0, neighbourY: 3, midpointX: 6, midpointY: 9, inverse: 12, planes: 15 } as const;

/** A plane over the cells is padded to whole vectors. */
export interface BoundedSlopesPlan {
  readonly cells: number;
  readonly vertexCount: number;
  /** Otherwise the limiter is that of Durlofsky, Engquist and Osher, which heeds no bounds. */
  readonly isBounded: boolean;
  /** Three planes each: the cell across each edge, which on the boundary is the cell itself, and the vertices. */
  readonly neighbours: Int32Array;
  readonly vertices: Int32Array;
  /** The cells around vertex v are `fanCells` from `fanStarts[v]` up to the next start. */
  readonly fanStarts: Int32Array;
  readonly fanCells: Int32Array;
  readonly geometry: Float64Array;
}

export interface BoundedSlopes {
  /** Writes three planes, with the value at the midpoint of each edge. */
  reconstruct(values: Float64Array, traces: Float64Array): void;
}
