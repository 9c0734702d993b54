// One over the widths of cells, whether or not their axis is stretched.
import type { FluxPlan } from '../flux-plan.js';

/** Of the cell that is `shift` cells along the axis from the one at `offset`. */
export function inverseWidth(plan: FluxPlan, axis: number, offset: number, shift = 0): number {
  const widths = plan.inverseWidths?.[axis];
  if (!widths || plan.inverseSpacing[axis] === 0) return plan.inverseSpacing[axis];
  const { origin, strides } = plan.layout;
  const within = axis === 2 ? offset - origin : (offset - origin) % strides[axis + 1];
  return widths[1 + Math.floor(within / strides[axis]) + shift];
}

/** Of the narrower cell at a face, which is counted from the one just before `offset`. */
export function inverseWidthAtFace(plan: FluxPlan, axis: number, offset: number, face: number): number {
  return Math.max(inverseWidth(plan, axis, offset, face - 1), inverseWidth(plan, axis, offset, face));
}
