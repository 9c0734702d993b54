// Takes stored values, in their own order and on their own points, to the points of a grid.
import { SharpwaveError } from '../core/errors.js';
import { AXIS_NAMES, createPoint } from '../core/point.js';
import { brief, foldName } from '../core/text.js';
import { CellFinder } from '../grids/cell-finder.js';
import type { CurvilinearGrid } from '../grids/curvilinear.js';
import type { Grid } from '../grids/grid.js';
import type { LatticeAxis } from '../grids/interpolation.js';
import { latticeOf, meshRegridder, tapsAround } from '../grids/interpolation.js';
import { TriangleFinder } from '../grids/triangles/finder.js';
import type { TriangleMesh } from '../grids/triangles/mesh.js';
import type { CsvData } from '../io/csv/read-csv.js';
import type { Solution } from '../io/solution.js';
import type { Tap } from '../math/resample.js';
import { blend, resample } from '../math/resample.js';
import { lastNotAbove } from '../math/search.js';

export type Placement = (values: Float64Array) => Float64Array;

export interface Target {
  readonly grid: Grid;
  readonly isPeriodic: readonly boolean[];
  readonly mayInterpolate: boolean;
}

/** A coordinate in a file may be off by this share of a cell, as it is when saved with few digits. */
const ROUNDING = 0.05;
const OTHER_GRID = 'Use the grid of the data, or ask to interpolate with interpolated(data) or --interpolate.';

const refusal = (message: string): SharpwaveError => new SharpwaveError('INCOMPATIBLE', `initial: ${message}`);

/** Whether the points are not the product of the axes. */
const isScattered = (grid: Grid): grid is CurvilinearGrid | TriangleMesh =>
  grid.kind === 'curvilinear' || grid.kind === 'triangles';

function nearestPoint(points: Float64Array, coordinate: number): number {
  const below = Math.max(0, lastNotAbove(points, coordinate));
  return below + 1 < points.length && points[below + 1] - coordinate < coordinate - points[below] ? below + 1 : below;
}

function spacingAt({ from, to, points }: LatticeAxis, index: number): number {
  return points.length === 1 ? to - from : Math.abs(points[index] - points[index === 0 ? 1 : index - 1]);
}

/** Every new value is a mean of old ones, so a gas stays positive. The outer half cells therefore hold their value. */
function linearTaps(source: LatticeAxis, target: LatticeAxis, isPeriodic: boolean, subject: string): Tap[][] {
  const { name, from, to, points } = source;
  const last = points.length - 1;
  const slack = ROUNDING * spacingAt(source, 0);
  const seam = points[0] + (target.to - target.from) - points[last];
  const between = (low: number, high: number, share: number): Tap[] =>
    share === 0
      ? [{ cell: low, weight: 1 }]
      : [
          { cell: low, weight: 1 - share },
          { cell: high, weight: share },
        ];
  return Array.from(target.points, (coordinate) => {
    if (coordinate < from - slack || coordinate > to + slack) {
      const cause = `${subject} covers ${name} from ${brief(from)} to ${brief(to)}`;
      throw refusal(`${cause}, but the grid has a point at ${brief(coordinate)}. Keep the grid within the data.`);
    }
    const below = lastNotAbove(points, coordinate);
    if (below >= 0 && below < last) {
      return between(below, below + 1, (coordinate - points[below]) / (points[below + 1] - points[below]));
    }
    if (!isPeriodic || seam <= 0) return between(Math.max(below, 0), 0, 0);
    return between(last, 0, below < 0 ? 1 - (points[0] - coordinate) / seam : (coordinate - points[last]) / seam);
  });
}

function interpolation(source: readonly LatticeAxis[], { grid, isPeriodic }: Target, subject: string): Placement {
  if (isScattered(grid)) {
    const along = source.map((axis) =>
      linearTaps(axis, { ...axis, points: grid.coordinates(axis.name) }, false, subject),
    );
    return (values) =>
      new Float64Array(grid.size).map((_, index) => {
        const valueAt = (axis: number, outer: number): number =>
          axis < 0
            ? values[outer]
            : blend(along[axis][index], (cell) => valueAt(axis - 1, outer * source[axis].points.length + cell));
        return valueAt(source.length - 1, 0);
      });
  }
  const maps = latticeOf(grid).map((axis, index) => ({
    count: source[index].points.length,
    taps: linearTaps(source[index], axis, isPeriodic[index], subject),
  }));
  return (values) => resample(values, maps);
}

/** Whether two grids have their points in the same places and order. */
function hasSamePoints(own: Grid, grid: Grid): boolean {
  const hasMesh = own.kind === 'triangles' || grid.kind === 'triangles';
  if (hasMesh ? own.size !== grid.size : own.axes.some(({ cells }, axis) => cells !== grid.axes[axis].cells))
    return false;
  return grid.axes.every(({ name }) => {
    const theirs = own.coordinates(name);
    const isNear = (point: number, at: number): boolean =>
      Math.abs(point - theirs[at]) <= 1e-6 * grid.volumeOf(at) ** (1 / grid.dimensions);
    return grid.coordinates(name).every(isNear);
  });
}

function interpolationFrom(own: CurvilinearGrid, grid: Grid): Placement {
  const point = createPoint();
  const taps = Array.from({ length: grid.size }, (_, index) => tapsAround(own, grid.locate(index, point), [], true));
  return (values) => Float64Array.from(taps, (around) => blend(around, (cell) => values[cell]));
}

export function placeSolution({ grid: own }: Solution, target: Target): Placement {
  const { grid } = target;
  const cause = `the data are on ${own.description}, but the problem is on ${grid.description}.`;
  if (own.dimensions !== grid.dimensions) throw refusal(`${cause} Use a ${own.dimensions}D grid.`);
  const [theirs, ours] = [own, grid].map(({ axes }) => axes.map(({ name }) => name).join(', '));
  if (theirs !== ours) throw refusal(`${cause} Use a grid with the axes ${theirs}.`);
  if (hasSamePoints(own, grid)) return (values) => values;
  if (!target.mayInterpolate) throw refusal(`${cause} ${OTHER_GRID}`);
  if (own.kind === 'triangles') return meshRegridder(own, grid, true);
  return own.kind === 'curvilinear'
    ? interpolationFrom(own, grid)
    : interpolation(latticeOf(own), target, 'the solution');
}

/** The row for each point of a lattice, or else why the rows are not its points. */
function rowsOn(
  lattice: readonly LatticeAxis[],
  coordinates: readonly Float64Array[],
  data: CsvData,
): Int32Array | string {
  const size = lattice.reduce((product, { points }) => product * points.length, 1);
  const indices = new Float64Array(data.rows);
  const counts = lattice.map(({ points }) => points.length).join(' x ');
  if (data.rows !== size) return `it has ${data.rows} rows for ${counts} points`;
  for (let axis = lattice.length - 1; axis >= 0; axis--) {
    const { name, points } = lattice[axis];
    for (const [row, coordinate] of coordinates[axis].entries()) {
      const nearest = nearestPoint(points, coordinate);
      if (Math.abs(coordinate - points[nearest]) > ROUNDING * spacingAt(lattice[axis], nearest)) {
        return `line ${data.lineOf(row)} has ${name} = ${coordinate}, and the nearest point is at ${brief(points[nearest])}`;
      }
      indices[row] = indices[row] * points.length + nearest;
    }
  }
  const rows = new Int32Array(size).fill(-1);
  for (const [row, index] of indices.entries()) {
    if (rows[index] >= 0) return `lines ${data.lineOf(rows[index])} and ${data.lineOf(row)} are the same point`;
    rows[index] = row;
  }
  return rows;
}

/** As {@link rowsOn}, for the centroids of a curvilinear grid or a mesh. */
function rowsIn(
  grid: CurvilinearGrid | TriangleMesh,
  coordinates: readonly Float64Array[],
  data: CsvData,
): Int32Array | string {
  const { size, dimensions } = grid;
  const { centroids } = grid.kind === 'triangles' ? grid.triangulation : grid.mesh;
  const finder = grid.kind === 'triangles' ? TriangleFinder.of(grid) : CellFinder.of(grid.mesh);
  if (data.rows !== size) return `it has ${data.rows} rows for ${size} points`;
  const rows = new Int32Array(size).fill(-1);
  for (let row = 0; row < size; row++) {
    const point = coordinates.map((column) => column[row]);
    const cell = finder.findNext(point);
    const gap = cell < 0 ? Infinity : Math.hypot(...point.map((value, d) => value - centroids[d][cell]));
    if (!(gap <= ROUNDING * grid.volumeOf(cell) ** (1 / dimensions)))
      return `line ${data.lineOf(row)} is at no centroid`;
    if (rows[cell] >= 0) return `lines ${data.lineOf(rows[cell])} and ${data.lineOf(row)} are the same point`;
    rows[cell] = row;
  }
  return rows;
}

/** The distinct coordinates in a column, with half a cell beyond each end. A lone one holds along its whole axis. */
function axisThrough(coordinates: Float64Array, target: LatticeAxis): LatticeAxis {
  const sorted = coordinates.toSorted();
  const noise = 1e-12 * Math.max(-sorted[0], sorted[sorted.length - 1]);
  const points = sorted.filter((coordinate, index) => index === 0 || coordinate - sorted[index - 1] > noise);
  const last = points.length - 1;
  if (last === 0) return { ...target, points };
  const [from, to] = [1.5 * points[0] - 0.5 * points[1], 1.5 * points[last] - 0.5 * points[last - 1]];
  return { name: target.name, from, to, points };
}

const gather = (values: Float64Array, rows: Int32Array): Float64Array => Float64Array.from(rows, (row) => values[row]);

export function placeRows(data: CsvData, target: Target): Placement {
  const { grid } = target;
  const subject = `'${data.path}'`;
  const lattice = latticeOf(grid);
  const candidates = new Set([...AXIS_NAMES, ...lattice.map(({ name }) => name)]);
  const given = [...candidates].filter((name) => data.columns.some((column) => foldName(column) === name));
  for (const name of given.filter((axis) => !lattice.some((own) => own.name === axis))) {
    if (data.column(name).every((coordinate, _, all) => coordinate === all[0])) continue;
    throw refusal(`${subject} varies along ${name}, but the grid is ${grid.dimensions}D. Give the grid that axis.`);
  }

  const missing = lattice.filter(({ name }) => !given.includes(name));
  if (missing.length === lattice.length) {
    if (data.rows === grid.size) return (values) => values;
    const cause = `${subject} has ${data.rows} rows and no coordinates, but the grid has ${grid.description}`;
    throw refusal(`${cause}. Give one row for each point, or add coordinates and ask to interpolate.`);
  }
  if (missing.length > 0) {
    throw refusal(
      `${subject} has no column ${missing[0].name}. Give every coordinate of the ${grid.dimensions}D grid, or none.`,
    );
  }

  const coordinates = lattice.map(({ name }) => data.column(name));
  const rows = isScattered(grid) ? rowsIn(grid, coordinates, data) : rowsOn(lattice, coordinates, data);
  if (typeof rows !== 'string') return (values) => gather(values, rows);
  if (!target.mayInterpolate)
    throw refusal(`${subject} is not on the grid of ${grid.description}: ${rows}. ${OTHER_GRID}`);

  const source = lattice.map((axis, index) =>
    axisThrough(coordinates[index], isScattered(grid) ? { ...axis, ...grid.bounds[index] } : axis),
  );
  const ownRows = rowsOn(source, coordinates, data);
  if (typeof ownRows === 'string') {
    throw refusal(`${subject} cannot be interpolated: ${ownRows}. Give each combination of its coordinates once.`);
  }
  const interpolate = interpolation(source, target, subject);
  return (values) => interpolate(gather(values, ownRows));
}
