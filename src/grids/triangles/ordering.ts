// An order of storage in which cells that are near in space are near in memory.
import type { PointOrder } from '../layout.js';

const BITS = 16;
const SIDE = 2 ** BITS;

export function rangeOf(values: Float64Array): { from: number; to: number } {
  let [from, to] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < from) from = value;
    if (value > to) to = value;
  }
  return { from, to };
}

/** Moves bit n to place 2 n. */
function spread(bits: number): number {
  let result = (bits | (bits << 8)) & 0x00ff00ff;
  result = (result | (result << 4)) & 0x0f0f0f0f;
  result = (result | (result << 2)) & 0x33333333;
  return (result | (result << 1)) & 0x55555555;
}

/** Along Morton's Z-shaped curve, by a radix sort. */
export function orderAlongCurve(x: Float64Array, y: Float64Array): PointOrder {
  const [across, up] = [rangeOf(x), rangeOf(y)];
  const scale = (SIDE - 1) / Math.max(across.to - across.from, up.to - up.from);
  const keys = new Int32Array(x.length).map(
    (_, point) => spread((x[point] - across.from) * scale) | (spread((y[point] - up.from) * scale) << 1),
  );
  let [points, spare] = [keys.map((_, point) => point), new Int32Array(keys.length)];
  for (let shift = 0; shift < 2 * BITS; shift += 8) {
    const starts = new Int32Array(257);
    for (const key of keys) starts[((key >>> shift) & 255) + 1]++;
    for (let digit = 0; digit < 256; digit++) starts[digit + 1] += starts[digit];
    for (const point of points) spare[starts[(keys[point] >>> shift) & 255]++] = point;
    [points, spare] = [spare, points];
  }
  for (let offset = 0; offset < points.length; offset++) spare[points[offset]] = offset;
  return { points, offsets: spare };
}
