import type { Lattice, LatticeSums } from '../shift-plan.js';
import { forEachStart, offsetOf } from '../shift-plan.js';

export class ReferenceLatticeSums implements LatticeSums {
  constructor(private readonly lattice: Lattice) {}

  moments(dimensions: number, values: Float64Array, weights: Float64Array, sums: Float64Array): void {
    const { counts, strides } = this.lattice;
    const [columns, rows] = [counts[0], dimensions === 2 ? counts[1] : 1];
    const velocities = dimensions === 2 ? counts[2] * counts[3] : counts[1];
    const count = weights.length / velocities;
    sums.fill(0, 0, count * rows * columns);
    forEachStart(this.lattice, dimensions === 2 ? [0, 1] : [0], (index, velocity) => {
      const first = offsetOf(index, strides);
      for (let moment = 0, to = 0; moment < count; moment++) {
        const weight = weights[moment * velocities + velocity];
        for (let j = 0; j < rows; j++) {
          for (let i = 0; i < columns; i++) sums[to++] += weight * values[first + j * strides[1] + i];
        }
      }
    });
  }

  extrema(values: Float64Array, range: Float64Array): void {
    const { counts, strides } = this.lattice;
    let [least, most] = [Infinity, -Infinity];
    forEachStart(this.lattice, [0], (index) => {
      for (let at = offsetOf(index, strides), end = at + counts[0]; at < end; at++) {
        least = Math.min(least, values[at]);
        most = Math.max(most, values[at]);
      }
    });
    range.set(Number.isFinite(least) && Number.isFinite(most) ? [least + 0, most + 0] : [NaN, NaN]);
  }
}
