import { ListSite } from '../../core/callbacks.js';
import type { Point } from '../../core/point.js';
import { createPoint } from '../../core/point.js';
import type { Grid } from '../../grids/grid.js';
import type { PackedPoints } from './treecode.js';

/** One of the user's functions at each point, checked, as a plane for each name. A function that is absent gives zeros. */
export function samplePoints(
  { subject, names, grid }: { subject: string; names: readonly string[]; grid: Grid },
  valuesAt: ((point: Point, time: number, index: number) => unknown) | undefined,
  points: PackedPoints,
  time: number,
): Float64Array[] {
  const [site, point, values] = [
    new ListSite(subject, grid.axes, names),
    createPoint(),
    new Float64Array(names.length),
  ];
  const planes = names.map(() => new Float64Array(points.length / 3));
  if (!valuesAt) return planes;
  let index = 0;
  const ask = (): unknown => valuesAt(point, time, index);
  for (; index < planes[0].length; index++) {
    [point.x, point.y, point.z] = [points[3 * index], points[3 * index + 1], points[3 * index + 2]];
    site.read(ask, point, time, values);
    for (let n = 0; n < planes.length; n++) planes[n][index] = values[n];
  }
  return planes;
}
