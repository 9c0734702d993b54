import type { Point } from '../core/point.js';
import { createPoint } from '../core/point.js';
import { gaussPoints } from '../math/quadrature.js';
import { cellCentre, spacingAt } from './cartesian.js';
import type { Grid } from './grid.js';
import type { TriangleMesh } from './triangles/mesh.js';
import { locateInTriangle, TRIANGLE_RULE } from './triangles/quadrature.js';

/** Leaves in `u` the fields at a point, or their averages over the cell around it. A mesh needs its `index`. */
export type FieldReader = (point: Point, time: number, u: Float64Array, index?: number) => void;

/**
 * A weighted mean whose rounding depends neither on the order of the values nor on their common sign, so symmetric data
 * stay symmetric to the bit. A constant is its own mean. The values are overwritten.
 */
function symmetricMean(values: Float64Array, weights: Float64Array): number {
  let [low, high] = [values[0], values[0]];
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  if (low === high) return low;
  const middle = 0.5 * low + 0.5 * high;
  for (let n = 0; n < values.length; n++) {
    const term = weights[n] * (values[n] - middle);
    let at = n;
    for (; at > 0 && Math.abs(values[at - 1]) > Math.abs(term); at--) values[at] = values[at - 1];
    values[at] = term;
  }
  let [above, below] = [0, 0];
  for (const term of values) {
    if (term > 0) above += term;
    else below += term;
  }
  return middle + (above + below);
}

function averagingOverTriangles(read: FieldReader, { triangulation }: TriangleMesh, fields: number): FieldReader {
  const weights = Float64Array.from(TRIANGLE_RULE, ({ weight }) => weight);
  const samples = Array.from({ length: fields }, () => new Float64Array(weights.length));
  const point = createPoint();
  return (_centroid, time, u, index = NaN) => {
    for (let node = 0; node < weights.length; node++) {
      locateInTriangle(triangulation, index, node, point);
      read(point, time, u);
      for (let field = 0; field < fields; field++) samples[field][node] = u[field];
    }
    for (let field = 0; field < fields; field++) u[field] = symmetricMean(samples[field], weights);
  };
}

/** Turns a reader of points into one of cell averages, by Gauss quadrature with this many points along each axis. */
export function averaging(read: FieldReader, grid: Grid, fields: number, points = 1): FieldReader {
  // Schemes are of second order on a curvilinear grid, and so is the value at the centroid.
  if (points === 1 || grid.kind === 'curvilinear') return read;
  if (grid.kind === 'triangles') return averagingOverTriangles(read, grid, fields);
  const rule = gaussPoints(points);
  const nodes = Array.from({ length: points ** grid.dimensions }, (_, index) =>
    grid.axes.map((_, axis) => rule[Math.floor(index / points ** axis) % points]),
  );
  const weights = Float64Array.from(nodes, (node) =>
    node
      .map(({ weight }) => weight)
      .sort((a, b) => a - b)
      .reduce((product, weight) => product * weight),
  );
  const places = nodes.map((node) => [0, 1, 2].map((axis) => node.at(axis)?.place ?? 0));
  const widths = [0, 1, 2].map((axis) => grid.axes.at(axis)?.spacing ?? 0);
  const centre = createPoint();
  const samples = Array.from({ length: fields }, () => new Float64Array(nodes.length));
  const point = createPoint();
  return (given, time, u) => {
    [centre.x, centre.y, centre.z] = [given.x, given.y, given.z];
    grid.axes.forEach((line, axis) => {
      if (!line.stretching) return;
      const cell = line.stretching.pointBelow(given[line.name]);
      widths[axis] = spacingAt(line, cell);
      centre[line.name] = cellCentre(line, cell - 0.5) + widths[axis] / 2;
    });
    for (let node = 0; node < places.length; node++) {
      point.x = centre.x + places[node][0] * widths[0];
      point.y = centre.y + places[node][1] * widths[1];
      point.z = centre.z + places[node][2] * widths[2];
      read(point, time, u);
      for (let field = 0; field < fields; field++) samples[field][node] = u[field];
    }
    for (let field = 0; field < fields; field++) u[field] = symmetricMean(samples[field], weights);
  };
}
