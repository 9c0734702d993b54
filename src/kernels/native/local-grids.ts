import type { LocalWork } from '../local-grid-plan.js';

/** The arrays of a call, in the order in which the addon takes them. */
export function arraysOfWork({ records, target, earlier }: LocalWork): Float64Array[] {
  return [records, ...[target, ...earlier].flatMap(({ grids, nodes }) => [grids, nodes])];
}
