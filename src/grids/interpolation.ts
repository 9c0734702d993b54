// Where the points of a grid lie, and the values between them. Sampling, convergence studies and initial data know a
// grid's kind only through this file.
import { SharpwaveError } from '../core/errors.js';
import type { AxisName, Point } from '../core/point.js';
import { createPoint, describePoint } from '../core/point.js';
import { lagrangeWeights, lagrangeWeightsAt } from '../math/lagrange.js';
import type { Tap } from '../math/resample.js';
import { blend, resample } from '../math/resample.js';
import type { Axis } from './cartesian.js';
import { cellAround, cellCentre, pointsOf } from './cartesian.js';
import { CellFinder } from './cell-finder.js';
import type { CurvilinearGrid } from './curvilinear.js';
import type { Grid } from './grid.js';
import { wholeOf } from './partition.js';
import { fieldOver } from './triangles/interpolation.js';
import type { TriangleMesh } from './triangles/mesh.js';
import type { Shift } from './triangles/periodic.js';

/** The value at a position, from the value of the point with each index. It refuses a position off the grid. */
export type Interpolant = (point: Point, valueAt: (index: number) => number) => number;

/** One axis of a grid whose points are the product of its axes. */
export interface LatticeAxis {
  readonly name: AxisName;
  readonly from: number;
  readonly to: number;
  /** In rising order. */
  readonly points: Float64Array;
}

/** On a curvilinear grid, these are the logical points. A block has its own points, and the ends of the whole. */
export function latticeOf(grid: Grid): LatticeAxis[] {
  return wholeOf(grid).axes.map(({ name, from, to }, axis) => ({ name, from, to, points: pointsOf(grid.axes[axis]) }));
}

/** `coordinate` is within the axis. */
function stretchedTaps(axis: Axis, coordinate: number, isPeriodic: boolean, width: number): Tap[] {
  const { from, to, cells } = axis;
  const own = cellAround(axis, coordinate);
  if (coordinate === cellCentre(axis, own)) return [{ cell: own, weight: 1 }];
  const count = isPeriodic ? width : Math.min(width, cells);
  const centred = own - ((count - Number(coordinate > cellCentre(axis, own))) >> 1);
  const first = isPeriodic ? centred : Math.max(0, Math.min(centred, cells - count));
  const stencil = Array.from({ length: count }, (_, node) => {
    const laps = Math.floor((first + node) / cells);
    const cell = first + node - laps * cells;
    return { cell, place: cellCentre(axis, cell) + laps * (to - from) };
  });
  const weights = lagrangeWeightsAt(
    stencil.map(({ place }) => place),
    coordinate,
  );
  return stencil.map(({ cell }, node) => ({ cell, weight: weights[node] }));
}

function tapsAlong(axis: Axis, coordinate: number, isPeriodic: boolean, width: number): Tap[] {
  const { name, from, to, cells, spacing } = axis;
  const rounding = 4 * Number.EPSILON * Math.max(Math.abs(from), Math.abs(to));
  let inside = coordinate;
  if (coordinate < from - rounding || coordinate > to + rounding) {
    if (!isPeriodic) {
      const cause = `${name} = ${coordinate} is outside the grid`;
      throw new SharpwaveError('OUT_OF_RANGE', `${cause}. Choose ${name} from ${from} to ${to}.`);
    }
    inside = from + ((coordinate - from) % (to - from));
    if (axis.stretching && inside < from) inside += to - from;
  }
  if (axis.stretching) return stretchedTaps(axis, inside, isPeriodic, width);
  const wrapped = (cell: number): number => ((cell % cells) + cells) % cells;
  const position = (inside - cellCentre(axis, 0)) / spacing;
  const nearest = Math.round(position);
  // A point of the grid gives its own value, to the bit.
  if (cells === 1 || Math.abs(inside - cellCentre(axis, nearest)) <= rounding) {
    return [{ cell: wrapped(nearest), weight: 1 }];
  }

  const count = isPeriodic ? width : Math.min(width, cells);
  const centred = Math.floor(position + 1 - count / 2);
  const first = isPeriodic ? centred : Math.max(0, Math.min(centred, cells - count));
  return lagrangeWeights(count, position - first).map((weight, node) => ({ cell: wrapped(first + node), weight }));
}

/** The multilinear weights of the centroids around a physical point; see {@link CellFinder.taps}. */
export function tapsAround(
  grid: CurvilinearGrid,
  point: Point,
  isPeriodic: readonly boolean[],
  isBounded = false,
): Tap[] {
  const finder = CellFinder.of(grid.mesh);
  const position = grid.axes.map(({ name }) => point[name]);
  const cell = finder.find(position);
  if (cell < 0) {
    const cause = `The point ${describePoint(point, grid.dimensions)} is outside the grid of ${grid.description}`;
    throw new SharpwaveError('OUT_OF_RANGE', `${cause}. Choose one within a cell; their edges are straight.`);
  }
  const isCentroid = position.every((value, d) => value === grid.mesh.centroids[d][cell]);
  return isCentroid ? [{ cell, weight: 1 }] : finder.taps(position, isPeriodic, isBounded);
}

/**
 * Interpolates through the nearest `width` points along each axis, so `width` is also the order. The stencil wraps
 * around a periodic axis and leans inwards at the ends of any other, where it extrapolates over the last half cell.
 * A curvilinear grid always has a width of 2, and so has a mesh, which wraps around by its `shifts`.
 */
export function interpolantOn(
  grid: Grid,
  isPeriodic: readonly boolean[],
  width: number,
  shifts?: readonly Shift[],
): Interpolant {
  if (grid.kind === 'triangles') return (point, valueAt) => fieldOver(grid, valueAt, { shifts })(point);
  if (grid.kind === 'curvilinear') return (point, valueAt) => blend(tapsAround(grid, point, isPeriodic), valueAt);
  const { axes } = grid;
  return (point, valueAt) => {
    const taps = axes.map((axis, index) => tapsAlong(axis, point[axis.name], isPeriodic[index], width));
    const along = (axis: number, outer: number): number =>
      axis < 0 ? valueAt(outer) : blend(taps[axis], (cell) => along(axis - 1, outer * axes[axis].cells + cell));
    return along(axes.length - 1, 0);
  };
}

/** A whole field of a mesh at the points of any grid within it. */
export function meshRegridder(
  source: TriangleMesh,
  target: Grid,
  isBounded: boolean,
): (field: Float64Array) => Float64Array {
  return (field) => {
    const [valueAt, point] = [fieldOver(source, (cell) => field[cell], { isBounded }), createPoint()];
    return new Float64Array(target.size).map((_, index) => valueAt(target.locate(index, point)));
  };
}

/** A whole field of `source` at the points of `target`, by the rule of {@link interpolantOn} on the logical axes. */
export function regridder(
  source: Grid,
  target: Grid,
  isPeriodic: readonly boolean[],
  width: number,
): (field: Float64Array) => Float64Array {
  if (source.kind === 'triangles') return meshRegridder(source, target, false);
  const maps = latticeOf(target).map(({ points }, index) => ({
    count: source.axes[index].cells,
    taps: Array.from(points, (coordinate) => tapsAlong(source.axes[index], coordinate, isPeriodic[index], width)),
  }));
  return (field) => resample(field, maps);
}
