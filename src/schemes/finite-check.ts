import type { Layout } from '../grids/layout.js';
import { lineStarts, pointOfOffset } from '../grids/layout.js';
import { planes } from '../kernels/formulas/formula.js';
import { pointwise } from '../kernels/formulas/pointwise.js';
import type { Kernels } from '../kernels/kernels.js';
import type { SemiDiscrete } from '../steppers/stepper.js';

/** Inspects the states of an equation for which any finite value will do. */
export function finiteCheck(kernels: Kernels, layout: Layout, fieldCount: number): SemiDiscrete['inspect'] {
  const countFaults = pointwise(kernels, layout, { assignments: [], checked: planes(0, fieldCount) });
  return (state) => {
    if (countFaults([state.values]) === 0) return undefined;
    for (let field = 0; field < fieldCount; field++) {
      const plane = state.values.subarray(field * layout.planeLength);
      for (const first of lineStarts(layout, 0)) {
        for (let at = first; at < first + layout.cells[0]; at++) {
          if (!Number.isFinite(plane[at])) return { state, index: pointOfOffset(layout, at) };
        }
      }
    }
    return undefined;
  };
}
