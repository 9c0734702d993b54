import type { Axis } from '../../grids/cartesian.js';
import { asCells, cellAround, cellCentre } from '../../grids/cartesian.js';
import type { Tap } from '../../math/resample.js';
import { resample } from '../../math/resample.js';
import type { Raster, RasterAxis } from './section.js';
import type { Window } from './window.js';
import { clip } from './window.js';

const PIXELS = 1024;

function tapsAt(axis: Axis, coordinate: number, isSmooth: boolean): Tap[] {
  const cell = cellAround(axis, coordinate);
  const offset = coordinate - cellCentre(axis, cell);
  const other = cell + Math.sign(offset);
  if (!isSmooth || other === cell || other < 0 || other === axis.cells) return [{ cell, weight: 1 }];
  const weight = offset / (cellCentre(axis, other) - cellCentre(axis, cell));
  return [
    { cell, weight: 1 - weight },
    { cell: other, weight },
  ];
}

/** Spreads the cells of stretched or windowed axes over equal pixels, and of both if they are to be interpolated. */
export function evenRaster(
  axes: readonly Axis[],
  cellValues: Float64Array,
  isSmooth: boolean,
  window: Window,
): Pick<Raster, 'axes' | 'values' | 'cellValues'> {
  const isSpread = (axis: Axis): boolean => isSmooth || axis.stretching !== undefined || axis.name in window;
  const [across, up] = axes.map((axis): RasterAxis =>
    isSpread(axis) ? { ...clip(axis, window), cells: PIXELS } : asCells(axis),
  );
  const maps = [across, up].map(({ from, to, cells }, n) => ({
    count: axes[n].cells,
    taps: Array.from({ length: cells }, (_, cell) =>
      isSpread(axes[n])
        ? tapsAt(axes[n], from + ((cell + 0.5) / cells) * (to - from), isSmooth)
        : [{ cell, weight: 1 }],
    ),
  }));
  const isShown = (n: number, cell: number): boolean =>
    !(axes[n].name in window) ||
    (cell >= cellAround(axes[n], [across, up][n].from) && cell <= cellAround(axes[n], [across, up][n].to));
  const columns = axes[0].cells;
  const shown = cellValues.filter((_, index) => isShown(0, index % columns) && isShown(1, Math.floor(index / columns)));
  return { axes: [across, up], values: resample(cellValues, maps), cellValues: shown };
}
