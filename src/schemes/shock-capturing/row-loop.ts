import type { MutablePoint } from '../../core/point.js';
import type { UserLaw } from '../../equations/equation.js';
import { compileLoop } from '../compile-loop.js';

export interface Row {
  readonly axis: number;
  readonly values: Float64Array;
  /** Those of this axis: the fluxes, then the bound. */
  readonly planes: Float64Array;
  readonly planeLength: number;
  /** The offset of the first cell. */
  readonly first: number;
  readonly count: number;
  /** The x of each cell. On a curvilinear grid, whole planes of x, y and z. */
  readonly places: Float64Array;
  /** The extremes of each field so far, which the row widens. */
  readonly lowest: Float64Array;
  readonly highest: Float64Array;
}

/** Fills in the fluxes and bounds of a row. Returns the largest bound, or NaN with `u` and `point` at a bad result. */
export type RowLoop = (law: UserLaw, row: Row, u: number[], point: MutablePoint, time: number) => number;

const CURVED_POINT =
  'point.x = places[at]; point.y = places[at + planeLength]; point.z = places[at + 2 * planeLength];';

/**
 * Each law gets a loop of its own, with the fields unrolled. V8 inlines a function only into a loop that has seen no
 * other, and drops the array that it returns only if every index is a constant. No user's text enters the source.
 */
export function compileRowLoop(fields: number, isCurved: boolean): RowLoop {
  const forFields = (line: (field: number) => string): string =>
    Array.from({ length: fields }, (_, n) => line(n)).join('\n');
  const source = `
    const { axis, values, planes, planeLength, first, count, places, lowest, highest } = row;
    let largest = 0;
    for (let i = 0, at = first; i < count; i++, at++) {
      ${isCurved ? CURVED_POINT : 'point.x = places[i];'}
      ${forFields(
        (n) => `
        const u${n} = (u[${n}] = values[at + ${n} * planeLength]);
        if (u${n} < lowest[${n}]) lowest[${n}] = u${n};
        if (u${n} > highest[${n}]) highest[${n}] = u${n};`,
      )}
      const flux = law.flux(u, axis, point, time);
      const isBare = ${String(fields === 1)} && typeof flux === 'number';
      if (!isBare && flux.length !== ${fields}) return NaN;
      ${forFields((n) => `const f${n} = isBare ? flux : flux[${n}];`)}
      ${forFields(
        (n) => `
        if (typeof f${n} !== 'number' || f${n} - f${n} !== 0) return NaN;
        planes[at + ${n} * planeLength] = f${n};`,
      )}
      const bound = law.maxSpeed(u, axis, point, time);
      if (typeof bound !== 'number' || !(bound >= 0 && bound < Infinity)) return NaN;
      planes[at + ${fields} * planeLength] = bound;
      if (bound > largest) largest = bound;
    }
    return largest;`;
  return compileLoop(['law', 'row', 'u', 'point', 'time'], source) as RowLoop;
}
