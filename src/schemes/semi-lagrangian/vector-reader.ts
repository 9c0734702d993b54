import { CallSite, readList } from '../../core/callbacks.js';
import type { Point } from '../../core/point.js';
import type { Grid } from '../../grids/grid.js';

export type VectorReader = (point: Point, time: number) => Float64Array;

/** Calls a user's vector field over space, and checks the result. The array is the same each time. */
export function vectorReader(
  subject: string,
  field: (point: Point, time: number) => unknown,
  { axes }: Grid,
): VectorReader {
  const site = new CallSite(subject, axes);
  const names = axes.map(({ name }) => `its ${name} component`);
  const vector = new Float64Array(axes.length);
  return (point, time) => {
    let result: unknown;
    try {
      result = field(point, time);
    } catch (error) {
      throw site.threw(error, point, time);
    }
    const complaint = readList(result, names, vector);
    if (complaint !== undefined) throw site.invalid(complaint, point, time);
    return vector;
  };
}
