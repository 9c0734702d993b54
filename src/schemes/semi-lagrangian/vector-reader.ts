import { ListSite } from '../../core/callbacks.js';
import type { Point } from '../../core/point.js';
import type { Grid } from '../../grids/grid.js';

export type VectorReader = (point: Point, time: number) => Float64Array;

/** Calls a user's vector field over space, and checks the result. The array is the same each time. */
export function vectorReader(
  subject: string,
  field: (point: Point, time: number) => unknown,
  { axes }: Grid,
): VectorReader {
  const site = new ListSite(
    subject,
    axes,
    axes.map(({ name }) => `its ${name} component`),
  );
  const vector = new Float64Array(axes.length);
  return (point, time) => {
    site.read(field, point, time, vector);
    return vector;
  };
}
