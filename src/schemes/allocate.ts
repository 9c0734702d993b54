import { checkArray, checkMemory } from '../core/memory.js';
import type { Layout } from '../grids/layout.js';
import { State } from '../grids/state.js';
import type { Kernels } from '../kernels/kernels.js';

/** Refuses a grid that cannot fit, before anything of its size is made. */
export function checkStateFits(layout: Layout, planes: number): void {
  const cells = `${layout.cells.slice(0, layout.dimensions).join(' x ')} cells`;
  const values = planes * layout.planeLength;
  checkArray(`The state on ${cells}`, values);
  checkMemory(`A step on ${cells}`, 2 * 8 * values);
}

export function allocateState(kernels: Kernels, layout: Layout, planes: number): State {
  return new State(layout, planes, kernels.allocate(planes * layout.planeLength));
}
