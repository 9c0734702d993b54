// Cuts a curvilinear grid or a mesh along a line or a plane of physical space.
import { SharpwaveError } from '../../core/errors.js';
import { CellFinder } from '../../grids/cell-finder.js';
import type { CurvilinearGrid } from '../../grids/curvilinear.js';
import { TriangleFinder } from '../../grids/triangles/finder.js';
import { surfaceOver } from '../../grids/triangles/interpolation.js';
import type { TriangleMesh } from '../../grids/triangles/mesh.js';
import { blend } from '../../math/resample.js';
import type { Curve, Raster, Section, Slice, Span } from './section.js';
import { typeset } from './text.js';
import type { Window } from './window.js';
import { clip } from './window.js';

/** Along the longer side of a map. Its shorter side has at least a quarter as many, since it may be stretched. */
const PIXELS = 800;
const LINE_SAMPLES = 16384;

interface Cut {
  readonly grid: CurvilinearGrid | TriangleMesh;
  readonly field: Float64Array;
  /** The axes that are left, and a point in the cut. */
  readonly free: readonly number[];
  readonly point: number[];
  /** What is shown of each axis. */
  readonly spans: readonly Span[];
}

function finderOf(grid: Cut['grid']): CellFinder | TriangleFinder {
  return grid.kind === 'triangles' ? TriangleFinder.of(grid) : CellFinder.of(grid.mesh);
}

/** Gives the field at the cut's point, from the cell that was last found around it. */
function interpolantOf({ grid, field, point }: Cut, isBounded: boolean): (cell: number) => number {
  const valueAt = (cell: number): number => field[cell];
  if (grid.kind === 'curvilinear') return () => blend(CellFinder.of(grid.mesh).taps(point, [], isBounded), valueAt);
  const surface = surfaceOver(grid, valueAt, isBounded);
  return (cell) => surface(cell, point);
}

function lineOf({ grid, field }: Cut): Curve {
  const [coordinates, values] = [grid.coordinates('x'), field.slice()];
  if (coordinates[0] > coordinates[grid.size - 1]) for (const list of [coordinates, values]) list.reverse();
  return { kind: 'curve', axis: grid.bounds[0], coordinates, values };
}

/** One point in the middle of each cell's piece of the line. */
function curveOf(cut: Cut): Curve {
  const { grid, free, point, spans } = cut;
  const [finder, interpolate] = [finderOf(grid), interpolantOf(cut, true)];
  const axis = spans[free[0]];
  const cellAt = (sample: number): number => {
    point[free[0]] = axis.from + ((sample + 0.5) / LINE_SAMPLES) * (axis.to - axis.from);
    return finder.findNext(point);
  };
  const cells = Array.from({ length: LINE_SAMPLES }, (_, sample) => cellAt(sample));
  const [coordinates, values]: number[][] = [[], []];
  const breaks = new Set<number>();
  for (let [first, next] = [0, 1]; next <= LINE_SAMPLES; next++) {
    if (cells[next] === cells[first]) continue;
    const middle = cells[first] < 0 ? -1 : cellAt((first + next - 1) / 2);
    if (middle >= 0) {
      coordinates.push(point[free[0]]);
      values.push(interpolate(middle));
    }
    if (cells[first] < 0) breaks.add(values.length);
    first = next;
  }
  return {
    kind: 'curve',
    axis,
    breaks,
    coordinates: Float64Array.from(coordinates),
    values: Float64Array.from(values),
  };
}

function rasterOf(cut: Cut, isSmooth: boolean): Raster {
  const { grid, field, free, point } = cut;
  const [finder, interpolate] = [finderOf(grid), interpolantOf(cut, false)];
  const { centroids } = grid.kind === 'triangles' ? grid.triangulation : grid.mesh;
  const spans = free.map((axis) => cut.spans[axis]);
  const longest = Math.max(...spans.map(({ from, to }) => to - from));
  const [across, up] = spans.map((span) => ({
    ...span,
    cells: Math.round(PIXELS * Math.max(0.25, (span.to - span.from) / longest)),
  }));
  const values = new Float64Array(across.cells * up.cells);
  const outside = new Float64Array(values.length);
  // In 2D, cells that fall between the pixels still count.
  const isShown = (cell: number): boolean =>
    spans.every(({ from, to }, d) => centroids[d][cell] >= from && centroids[d][cell] <= to);
  const isCut = new Uint8Array(grid.size).map((_, cell) => Number(grid.dimensions === 2 && isShown(cell)));
  for (let index = 0; index < values.length; index++) {
    point[free[0]] = across.from + (((index % across.cells) + 0.5) / across.cells) * (across.to - across.from);
    point[free[1]] = up.from + ((Math.floor(index / across.cells) + 0.5) / up.cells) * (up.to - up.from);
    const cell = finder.findNext(point);
    if (cell < 0) outside[index] = 1;
    else isCut[cell] = 1;
    values[index] = cell < 0 ? NaN : isSmooth ? interpolate(cell) : field[cell];
  }
  const cellValues = field.filter((_, cell) => isCut[cell] === 1);
  if (isSmooth) {
    // Extrapolating to the rim must not leave the field's range, as below zero on a log scale.
    const finite = cellValues.filter(Number.isFinite).sort();
    values.forEach((value, index) => {
      if (Number.isFinite(value)) values[index] = Math.max(finite[0], Math.min(value, finite[finite.length - 1]));
    });
  }
  return { kind: 'raster', axes: [across, up], isSpatial: true, values, outside, cellValues };
}

export function curvilinearSection(
  grid: Cut['grid'],
  field: Float64Array,
  slice: Slice,
  isSmooth: boolean,
  window: Window,
): Section {
  const bounds: readonly Span[] = grid.bounds;
  const free = [...bounds.keys()].filter((axis) => !(bounds[axis].name in slice)).slice(0, 2);
  const point = bounds.map(({ name, from, to }) => (name in slice ? slice[name] : (from + to) / 2));
  const place = bounds.flatMap(({ name }, axis) => (free.includes(axis) ? [] : [`${name} = ${typeset(point[axis])}`]));
  const cut = { grid, field, free, point, spans: bounds.map((span) => clip(span, window)) };
  const shape = free.length === 2 ? rasterOf(cut, isSmooth) : grid.dimensions === 1 ? lineOf(cut) : curveOf(cut);
  if ((shape.kind === 'raster' ? shape.cellValues : shape.values)?.length === 0) {
    const subject = place.length > 0 ? `slice ${place.join(', ')}` : 'window';
    throw new SharpwaveError('OUT_OF_RANGE', `The ${subject} meets no cell. Move it into the grid.`);
  }
  return { ...shape, place };
}
