import { grid } from 'sharpwave';

/** Its slope is periodic, and varies by a factor of 3. */
export const wavy = (s) => s + Math.sin(2 * Math.PI * s + 1) / (4 * Math.PI) - Math.sin(1) / (4 * Math.PI);

/** Its slope grows by a factor of e. */
export const growing = (s) => Math.expm1(s) / Math.expm1(1);

/** The unit interval, square or cube, with the maps in turn along its axes. */
export function stretchedBox(maps, ...counts) {
  const axisOf = (cells, axis) => ['xyz'[axis], { from: 0, to: 1, cells, map: maps[axis % maps.length] }];
  return grid(Object.fromEntries(counts.map(axisOf)));
}
