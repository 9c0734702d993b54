// The only part of plotting that knows a grid. Each kind of grid is cut down here to a curve or a uniform raster.
import { SharpwaveError } from '../../core/errors.js';
import { isVelocity } from '../../core/point.js';
import { suggestName } from '../../core/text.js';
import type { CartesianGrid, StretchedGrid } from '../../grids/cartesian.js';
import { asCells, cellAround, cellCentre, pointsOf } from '../../grids/cartesian.js';
import { isEmbedded } from '../../grids/embedded.js';
import type { Grid } from '../../grids/grid.js';
import { curvilinearSection } from './curvilinear-section.js';
import { evenRaster } from './stretched-raster.js';
import { typeset } from './text.js';
import type { Window } from './window.js';
import { checkWindow, cropCurve } from './window.js';

export interface Span {
  readonly name: string;
  readonly from: number;
  readonly to: number;
}

export interface Curve {
  readonly kind: 'curve';
  readonly axis: Span;
  readonly coordinates: Float64Array;
  /** The points at which the line comes back into the domain. */
  readonly breaks?: ReadonlySet<number>;
  readonly values: Float64Array;
}

export interface RasterAxis extends Span {
  readonly cells: number;
}

/** Equal cells, the first axis fastest and the second upwards. */
export interface Raster {
  readonly kind: 'raster';
  readonly axes: readonly [RasterAxis, RasterAxis];
  /** Whether both axes are lengths, so that the domain has a true shape. */
  readonly isSpatial: boolean;
  readonly values: Float64Array;
  /** Where the domain does not fill the axes: above zero beyond it, where the values are NaN. */
  readonly outside?: Float64Array;
  /** The values of the grid's cells in the cut, where those are not the raster's. */
  readonly cellValues?: Float64Array;
}

/** `place` states the coordinates that were held fixed, such as `z = 0.3`. */
export type Section = (Curve | Raster) & { readonly place: readonly string[] };

export type Slice = Readonly<Record<string, number>>;

function checkSlice(axes: readonly Span[], slice: Slice): void {
  const known = axes.map(({ name }) => name);
  for (const [name, at] of Object.entries(slice)) {
    const axis = axes.find((candidate) => candidate.name === name);
    if (!axis) {
      throw new SharpwaveError(
        'INVALID_OPTION',
        `The grid has no axis '${name}' to slice. ${suggestName(name, known)}`,
      );
    }
    if (at < axis.from || at > axis.to) {
      const remedy = `Choose ${name} from ${axis.from} to ${axis.to}.`;
      throw new SharpwaveError('OUT_OF_RANGE', `The slice ${name} = ${at} lies outside the grid. ${remedy}`);
    }
  }
  if (known.every((name) => name in slice)) {
    throw new SharpwaveError(
      'INVALID_OPTION',
      'The slice fixes every axis. Leave one free for a line, or two for a map.',
    );
  }
}

function cartesianSection(
  { axes }: CartesianGrid | StretchedGrid,
  field: Float64Array,
  slice: Slice,
  isSmooth: boolean,
  window: Window,
): Section {
  const free = axes.filter(({ name }) => !(name in slice)).slice(0, 2);
  const place: string[] = [];
  const strides: number[] = [];
  let [start, stride] = [0, 1];
  for (const axis of axes) {
    if (free.includes(axis)) strides.push(stride);
    else {
      const middle = axis.stretching ? cellAround(axis, (axis.from + axis.to) / 2) : axis.cells >> 1;
      const cell = axis.name in slice ? cellAround(axis, slice[axis.name]) : middle;
      start += cell * stride;
      place.push(`${axis.name} = ${typeset(cellCentre(axis, cell))}`);
    }
    stride *= axis.cells;
  }

  const [{ cells: columns }, { cells: rows } = { cells: 1 }] = free;
  const [across, up = 0] = strides;
  const values =
    place.length === 0
      ? field
      : new Float64Array(columns * rows).map(
          (_, index) => field[start + (index % columns) * across + Math.floor(index / columns) * up],
        );
  if (free.length === 1) return { kind: 'curve', axis: free[0], coordinates: pointsOf(free[0]), values, place };
  const isSpatial = !free.some(isVelocity);
  if (free.some(({ name, stretching }) => stretching !== undefined || name in window))
    return { kind: 'raster', ...evenRaster(free, values, isSmooth, window), isSpatial, place };
  return { kind: 'raster', axes: [asCells(free[0]), asCells(free[1])], isSpatial, values, place };
}

function cutGrid(grid: Grid, field: Float64Array, slice: Slice, isSmooth: boolean, window: Window): Section {
  if (grid.kind === 'curvilinear' || grid.kind === 'triangles')
    return curvilinearSection(grid, field, slice, isSmooth, window);
  if (!isEmbedded(grid)) return cartesianSection(grid, field, slice, isSmooth, window);
  const cut = (values: Float64Array): Section => cartesianSection(grid, values, slice, isSmooth, window);
  const section = cut(field.map((value, index) => (grid.mask[index] === 1 ? value : NaN)));
  const outside = cut(field.map((_, index) => 1 - grid.mask[index])).values;
  if (section.kind === 'raster') return { ...section, outside, cellValues: undefined };
  const kept = [...outside.keys()].filter((point) => outside[point] === 0);
  const pick = (values: Float64Array): Float64Array => Float64Array.from(kept, (point) => values[point]);
  const breaks = new Set([...kept.keys()].filter((n) => n > 0 && kept[n] > kept[n - 1] + 1));
  return { ...section, coordinates: pick(section.coordinates), values: pick(section.values), breaks };
}

/**
 * Cuts a field at the coordinates in `slice`. Where over two axes are left, the later ones are cut in the middle.
 * `isSmooth` asks for values that can be differentiated or contoured, where the raster is finer than the cells.
 */
export function sectionOf(
  grid: Grid,
  field: Float64Array,
  slice: Slice,
  isSmooth = false,
  window: Window = {},
): Section {
  const spans: readonly Span[] = grid.kind === 'curvilinear' ? grid.bounds : grid.axes;
  checkSlice(spans, slice);
  checkWindow(spans.filter(({ name }) => !(name in slice)).slice(0, 2), window);
  const section = cutGrid(grid, field, slice, isSmooth, window);
  return section.kind === 'curve' ? { ...section, ...cropCurve(section, window) } : section;
}
