// The treecode against the direct sum, on one thread, for random charges of both signs in a cube.
import { yukawaSum } from 'sharpwave/operators';

import { bestTimes, printTable } from './timing.js';

process.env.SHARPWAVE_THREADS = '1';
// Order 7 is the lowest whose error is below 1e-4, and 9 is the default.
// The direct sum costs the same at every target, so it is timed at this many.
const DIRECT_TARGETS = 4000;

let seed = 1;
const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;

function measure(count, screening, order) {
  const [x, y, z, shares] = [0, 1, 2, 3].map(() => new Float64Array(count).map(random));
  const [sources, charges] = [{ x, y, z }, shares.map((share) => 2 * share - 1)];
  const targets = { x: x.slice(0, DIRECT_TARGETS), y: y.slice(0, DIRECT_TARGETS), z: z.slice(0, DIRECT_TARGETS) };
  let fast, exact;
  const [tree, direct] = bestTimes(
    [
      () => (fast = yukawaSum(charges, { sources, screening, seriesOrder: order }).potential),
      () => (exact = yukawaSum(charges, { sources, targets, screening, openingAngle: 0 }).potential),
    ],
    count > 1e6 ? 1 : 3,
  );
  const error = Math.hypot(...exact.map((value, k) => fast[k] - value)) / Math.hypot(...exact);
  const whole = (direct * count) / DIRECT_TARGETS;
  return [
    count,
    screening,
    order,
    tree.toFixed(2),
    whole.toFixed(1),
    (whole / tree).toFixed(1),
    error.toExponential(1),
  ];
}

printTable(
  ['points', 'screening', 'order', 'treecode, s', 'direct, s', 'gain', 'error'],
  [measure(200_000, 0, 7), ...[7, 9].flatMap((order) => [2e4, 2e5, 2e6].map((count) => measure(count, 1, order)))],
);
