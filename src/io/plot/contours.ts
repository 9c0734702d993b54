// The charting library's marching squares traces filled polygons, so it would also draw lines round the frame and
// round missing values, and it passes over the raster once for each level.
import { traceLevels } from '../../math/marching-squares.js';
import type { Raster } from './section.js';

/** An SVG path for each of the ascending levels, over an area of this size. Lines join the centres of cells. */
export function contourPaths(raster: Raster, levels: readonly number[], width: number, height: number): string[] {
  const [columns, rows] = raster.axes.map(({ cells }) => cells);
  const remedy = 'Ask for fewer contours, or set a range.';
  return traceLevels({ values: raster.values, columns, rows }, levels, remedy, ({ from, to, share }) => {
    const isUpward = to - from === columns;
    const x = ((from % columns) + 0.5 + (isUpward ? 0 : share)) / columns;
    const y = (Math.floor(from / columns) + 0.5 + (isUpward ? share : 0)) / rows;
    return `${(x * width).toFixed(2)},${((1 - y) * height).toFixed(2)}`;
  }).map((lines) => lines.map(({ places }) => `M${places.join('L')}`).join(''));
}
