import { FourierTransform } from '../../math/fourier.js';
import { AXES3, vector3 } from '../../math/vector3.js';
import { green } from './green.js';
import type { Potential, Summation } from './potentials.js';

/** The midpoint sum from cells to cells, without each one's own centre, as a convolution on a padded box. */
export function latticePotential({ cells, screening }: Summation): Potential {
  const { counts, spacings, volume } = cells;
  const sizes = vector3((axis) => 2 ** Math.ceil(Math.log2(2 * counts[axis])));
  const strides = [1, sizes[0], sizes[0] * sizes[1]];
  const transforms = sizes.map((size) => new FourierTransform(size));
  const work = new Float64Array(2 * sizes[2] * strides[2]);

  /** Lines beyond `filled` along a later axis are zeros on the way in, and not wanted on the way out. */
  function transform(isInverse: boolean, filled: readonly number[]): void {
    for (const axis of isInverse ? [2, 1, 0] : AXES3) {
      const [inner, outer] = AXES3.filter((other) => other !== axis);
      const extentOf = (other: number): number => (other > axis ? filled : sizes)[other];
      for (let j = 0; j < extentOf(outer); j++) {
        for (let i = 0; i < extentOf(inner); i++) {
          transforms[axis].apply(work, isInverse, i * strides[inner] + j * strides[outer], strides[axis]);
        }
      }
    }
  }

  const [xs, ys, zs] = sizes.map((size, axis) =>
    Float64Array.from({ length: size }, (_, k) => Math.min(k, size - k) * spacings[axis]),
  );
  let at = 0;
  for (const z of zs) {
    for (const y of ys) {
      for (const x of xs)
        work[2 * at++] = x + y + z === 0 ? 0 : volume * green(Math.sqrt(x * x + y * y + z * z), screening);
    }
  }
  transform(false, sizes);
  // The kernel is even, so its spectrum is real.
  const spectrum = new Float64Array(at).map((_, k) => work[2 * k]);
  const offsets = cells.indices.map(
    (_, cell) => 2 * cells.placeOf(cell).reduce((sum, place, axis) => sum + place * strides[axis], 0),
  );

  return (densities) => {
    work.fill(0);
    offsets.forEach((offset, cell) => (work[offset] = densities[cell]));
    transform(false, counts);
    for (let k = 0; k < work.length; k++) work[k] *= spectrum[k >> 1];
    transform(true, counts);
    return [densities.map((_, cell) => work[offsets[cell]])];
  };
}
