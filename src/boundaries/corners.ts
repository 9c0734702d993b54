import type { Layout } from '../grids/layout.js';
import type { Side } from './sides.js';

/** Fills the ghosts beyond two sides at once, which only cross derivatives read. Those of other blocks are left alone. */
export class Corners {
  /** For each ghost, its offset and the shifts to its images along the two axes, and whether the first is periodic. */
  private readonly ghosts: Float64Array;

  constructor(
    private readonly layout: Layout,
    sides: readonly Side[],
    layers: number,
  ) {
    const { dimensions, cells, strides, origin } = layout;
    const beyond = (axis: number): { place: number; shift: number; isPeriodic: boolean }[] =>
      Array.from({ length: 2 * layers }, (_, n) => {
        const count = cells[axis];
        const index = n < layers ? -1 - n : count + n - layers;
        const isPeriodic = sides[2 * axis].condition === 'periodic';
        const image = isPeriodic ? ((index % count) + count) % count : index < 0 ? 0 : count - 1;
        return { place: index * strides[axis], shift: (image - index) * strides[axis], isPeriodic };
      }).filter((_, n) => !sides[2 * axis + Number(n >= layers)].isShared);
    const ghosts: number[] = [];
    for (const third of dimensions === 3 ? [0, 1, 2] : dimensions === 2 ? [2] : []) {
      const [first, second] = [0, 1, 2].filter((axis) => axis !== third).map(beyond);
      for (let cell = 0; cell < cells[third]; cell++) {
        for (const a of first) {
          for (const b of second) {
            const [one, other] = b.isPeriodic ? [b, a] : [a, b];
            const at = origin + cell * strides[third] + a.place + b.place;
            ghosts.push(at, one.shift, other.shift, Number(one.isPeriodic));
          }
        }
      }
    }
    this.ghosts = Float64Array.from(ghosts);
  }

  /** Completes the parallelogram, which is exact for linear data. Across a periodic side it is a copy, to the bit. */
  fill(values: Float64Array, planes: number): void {
    const { ghosts, layout } = this;
    for (let plane = 0; plane < planes; plane++) {
      for (let n = 0; n < ghosts.length; n += 4) {
        const at = ghosts[n] + plane * layout.planeLength;
        const a = ghosts[n + 1];
        const b = ghosts[n + 2];
        values[at] =
          ghosts[n + 3] === 1
            ? values[at + a] - (values[at + a + b] - values[at + b])
            : values[at + a] + values[at + b] - values[at + a + b];
      }
    }
  }
}
