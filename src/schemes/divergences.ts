import type { Layout } from '../grids/layout.js';
import type { FluxStage } from '../kernels/flux-plan.js';
import { symmetricSum } from '../math/symmetric-sum.js';

/** Finishes a stage from the flux divergence along each axis. `rows` are the offsets at which rows of cells start. */
export function applyDivergences(
  { dimensions, cells, planeLength }: Layout,
  rows: Uint32Array,
  [alongX, alongY, alongZ]: readonly Float64Array[],
  { input, base, output, source, weight, dt }: FluxStage,
): void {
  const parts = new Float64Array(3);
  for (let plane = 0; plane < alongX.length; plane += planeLength) {
    for (const row of rows) {
      for (let at = plane + row, end = at + cells[0]; at < end; at++) {
        let loss = alongX[at];
        if (dimensions === 2) loss += alongY[at];
        if (dimensions === 3) {
          parts[0] = loss;
          parts[1] = alongY[at];
          parts[2] = alongZ[at];
          loss = symmetricSum(parts, 3);
        }
        if (source) loss -= source[at];
        output[at] = base[at] + weight * (input[at] - base[at] - dt * loss);
      }
    }
  }
}

/** Multiplies planes like a state's by a factor for each cell along an axis. `lines` are its `lineStarts`. */
export function scaleAlong(
  { cells, strides, planeLength }: Layout,
  lines: Uint32Array,
  axis: number,
  factors: Float64Array,
  values: Float64Array,
): void {
  const [count, stride] = [cells[axis], strides[axis]];
  for (let plane = 0; plane < values.length; plane += planeLength) {
    for (const first of lines) {
      for (let cell = 0, at = plane + first; cell < count; cell++, at += stride) values[at] *= factors[cell];
    }
  }
}
