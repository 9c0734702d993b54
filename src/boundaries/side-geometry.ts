// Where the faces of a side lie, and which way they look. A face goes by the index of the cell next to it.
import type { MutablePoint } from '../core/point.js';
import { AXIS_NAMES } from '../core/point.js';
import { cellCentre } from '../grids/cartesian.js';
import type { Grid } from '../grids/grid.js';
import type { Side } from './sides.js';

export function outwardNormal(grid: Grid, { axis, outward }: Side, index: number): readonly number[] {
  if (grid.kind !== 'curvilinear') return Object.freeze(grid.axes.map((_, d) => (d === axis ? outward : 0)));
  const vector = grid.mesh.faceVector(axis, grid.mesh.endFace(index, axis, outward));
  const area = Math.hypot(...vector);
  return Object.freeze(vector.map((part) => (outward * part) / area));
}

export function locateFace(grid: Grid, { axis, outward }: Side, index: number, point: MutablePoint): MutablePoint {
  if (grid.kind !== 'curvilinear') {
    const { name, from, to } = grid.axes[axis];
    grid.locate(index, point)[name] = outward < 0 ? from : to;
  } else {
    const centre = grid.mesh.faceCentre(axis, grid.mesh.endFace(index, axis, outward));
    centre.forEach((value, d) => (point[AXIS_NAMES[d]] = value));
  }
  return point;
}

/** Layer 0 is next to the side. On a curvilinear grid, ghosts continue the line from the centroid through the face. */
export function locateGhost(grid: Grid, side: Side, index: number, layer: number, point: MutablePoint): MutablePoint {
  if (grid.kind !== 'curvilinear') {
    const axis = grid.axes[side.axis];
    grid.locate(index, point)[axis.name] = cellCentre(axis, side.outward < 0 ? -1 - layer : axis.cells + layer);
  } else {
    locateFace(grid, side, index, point);
    grid.mesh.centroids.forEach((values, d) => {
      point[AXIS_NAMES[d]] += (2 * layer + 1) * (point[AXIS_NAMES[d]] - values[index]);
    });
  }
  return point;
}

/** Mirrors the vector whose components lie at `at` in these planes. It may have more than the grid has axes. */
export function mirror(values: Float64Array, at: number, planes: readonly number[], normal: readonly number[]): void {
  let across = 0;
  for (let d = 0; d < normal.length; d++) across += values[at + planes[d]] * normal[d];
  for (let d = 0; d < normal.length; d++) values[at + planes[d]] -= 2 * across * normal[d];
}
