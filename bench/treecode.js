// The treecode against the direct sum, on one thread, for random charges of both signs in a cube.
import { yukawaSum } from 'sharpwave/operators';

import { bestTimes, printTable } from './timing.js';

process.env.SHARPWAVE_THREADS = '1';
// Order 7 is the lowest whose error is below 1e-4, and 9 is the default.
// The direct sum costs the same at every target, so it is timed at this many.
const DIRECT_TARGETS = 4000;

let seed = 1;
const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;

function cloudOf(count) {
  const [x, y, z, shares] = [0, 1, 2, 3].map(() => new Float64Array(count).map(random));
  const charges = shares.map((share) => 2 * share - 1);
  const sum = (options) => yukawaSum(charges, { sources: { x, y, z }, ...options }).potential;
  const targets = { x: x.slice(0, DIRECT_TARGETS), y: y.slice(0, DIRECT_TARGETS), z: z.slice(0, DIRECT_TARGETS) };
  return { sum, targets };
}

function gain(count, screening, seriesOrder) {
  const { sum, targets } = cloudOf(count);
  let fast, exact;
  const [tree, direct] = bestTimes(
    [() => (fast = sum({ screening, seriesOrder })), () => (exact = sum({ targets, screening, openingAngle: 0 }))],
    3,
  );
  const error = Math.hypot(...exact.map((value, k) => fast[k] - value)) / Math.hypot(...exact);
  const whole = (direct * count) / DIRECT_TARGETS;
  return [screening, seriesOrder, tree.toFixed(2), whole.toFixed(1), (whole / tree).toFixed(1), error.toExponential(1)];
}

/** Ten small sums take turns with one large one. The best of short runs would pick out the machine's quiet spells. */
function growth(count, seriesOrder, rounds) {
  const [small, large] = [count, 10 * count].map(cloudOf);
  const options = { screening: 1, seriesOrder };
  const tenSmall = () => {
    for (let run = 0; run < 10; run++) small.sum(options);
  };
  const [ten, one] = bestTimes([tenSmall, () => large.sum(options)], rounds);
  return [count, seriesOrder, (ten / 10).toFixed(2), one.toFixed(2), ((10 * one) / ten).toFixed(1)];
}

console.log('On 200,000 points');
printTable(
  ['screening', 'order', 'treecode, s', 'direct, s', 'gain', 'error'],
  [gain(2e5, 0, 7), gain(2e5, 1, 7), gain(2e5, 1, 9)],
);
console.log('\nOn ten times the points');
printTable(
  ['points', 'order', 'seconds', 'on ten times', 'ratio'],
  [7, 9].flatMap((order) => [growth(2e4, order, 5), growth(2e5, order, 2)]),
);
