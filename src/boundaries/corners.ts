import type { Layout } from '../grids/layout.js';
import type { Side } from './sides.js';

/** Fills the ghosts beyond two sides at once, which only cross derivatives read. */
export class Corners {
  /** For each ghost, its offset and the shifts to its images along the two axes. */
  private readonly ghosts: Float64Array;

  constructor(
    private readonly layout: Layout,
    sides: readonly Side[],
    layers: number,
  ) {
    const { dimensions, cells, strides, origin } = layout;
    const beyond = (axis: number): { place: number; shift: number }[] =>
      Array.from({ length: 2 * layers }, (_, n) => {
        const count = cells[axis];
        const index = n < layers ? -1 - n : count + n - layers;
        const isPeriodic = sides[2 * axis].condition === 'periodic';
        const image = isPeriodic ? ((index % count) + count) % count : index < 0 ? 0 : count - 1;
        return { place: index * strides[axis], shift: (image - index) * strides[axis] };
      });
    const ghosts: number[] = [];
    for (const third of dimensions === 3 ? [0, 1, 2] : dimensions === 2 ? [2] : []) {
      const [first, second] = [0, 1, 2].filter((axis) => axis !== third).map(beyond);
      for (let cell = 0; cell < cells[third]; cell++) {
        for (const a of first) {
          for (const b of second) ghosts.push(origin + cell * strides[third] + a.place + b.place, a.shift, b.shift);
        }
      }
    }
    this.ghosts = Float64Array.from(ghosts);
  }

  /** Completes the parallelogram, which is exact for linear data and across a periodic side. */
  fill(values: Float64Array, planes: number): void {
    const { ghosts, layout } = this;
    for (let plane = 0; plane < planes; plane++) {
      for (let n = 0; n < ghosts.length; n += 3) {
        const at = ghosts[n] + plane * layout.planeLength;
        const a = ghosts[n + 1];
        const b = ghosts[n + 2];
        values[at] = values[at + a] + values[at + b] - values[at + a + b];
      }
    }
  }
}
