import fc from 'fast-check';
import { yukawaSum } from 'sharpwave/operators';
import { expect, test } from 'vitest';

import { selectKernels, supportedTargets } from '../../../dist/kernels/backend.js';
import { Series } from '../../../dist/kernels/reference/treecode.js';
import { Treecode } from '../../../dist/schemes/maxwell/treecode.js';
import { seededRandom } from '../../support/numbers.js';
import { expectRefusal } from '../../support/runs.js';

function cloud(count, seed = 1, place = (share) => share) {
  const random = seededRandom(seed);
  const [x, y, z] = [0, 1, 2].map(() => new Float64Array(count).map(() => place(random())));
  return { sources: { x, y, z }, charges: x.map(() => 2 * random() - 1) };
}

const distance = (a, b) => Math.hypot(...a.map((value, k) => value - b[k])) / Math.hypot(...b);
const outputsOf = ({ potential, gradient, hessian }) => [potential, ...Object.values({ ...gradient, ...hessian })];

test('the recurrence gives the Taylor coefficients of exp(-r) / r at (1, 2, 2)', () => {
  const coefficients = new Series(3).at(1, 2, 2, 1);
  expect(coefficients[0]).toBeCloseTo(Math.exp(-3) / 3, 15);
  expect(coefficients[2]).toBeCloseTo(7.37586198e-3, 12);
  expect(coefficients[15]).toBeCloseTo(-1.092720293e-3, 12);
});

test('one charge gives the kernel, and derivatives that agree with differences of it', () => {
  const kernel = (point) => (-2 * Math.exp(-1.5 * Math.hypot(...point))) / (4 * Math.PI * Math.hypot(...point));
  const slope = (f, axis) => (point) => {
    const moved = (by) => f(point.map((value, d) => value + (d === 'xyz'.indexOf(axis) ? by : 0)));
    return (moved(1e-4) - moved(-1e-4)) / 2e-4;
  };
  const [sources, targets] = [
    { x: [0], y: [0], z: [0] },
    { x: [0.3, 0], y: [-0.5, 0], z: [0.7, 0] },
  ];
  const sum = yukawaSum([2], { sources, targets, screening: 1.5, derivatives: 2 });
  const point = [0.3, -0.5, 0.7];
  expect(sum.potential[0]).toBeCloseTo(kernel(point), 15);
  for (const [axes, values] of Object.entries({ ...sum.gradient, ...sum.hessian })) {
    expect(values[0]).toBeCloseTo([...axes].reduce(slope, kernel)(point), 7);
  }
  expect(outputsOf(sum).map((values) => values[1])).toEqual(Array(10).fill(0));
});

test.each([0, 4])('with screening %d the error of every output falls with the order, and is reported', (screening) => {
  const { sources, charges } = cloud(3000);
  const targets = cloud(400, 2, (share) => 3 * share - 1).sources;
  const options = { sources, targets, screening, derivatives: 2 };
  const exact = outputsOf(yukawaSum(charges, { ...options, openingAngle: 0 }));
  const sums = [3, 6, 9, 16].map((order) => yukawaSum(charges, { ...options, seriesOrder: order, openingAngle: 0.5 }));
  const errors = sums.map((sum) => outputsOf(sum).map((values, n) => distance(values, exact[n])));
  for (let level = 1; level < 4; level++) {
    errors[level].forEach((error, n) => expect(error).toBeLessThan(errors[level - 1][n] / 5));
  }
  expect(Math.max(...errors[2])).toBeLessThan(1e-4);
  expect(Math.max(...errors[3])).toBeLessThan(1e-6);
  sums.forEach(({ sampledError }, level) => {
    expect(Math.abs(Math.log10(sampledError / Math.max(...errors[level])))).toBeLessThan(1);
  });
});

test.each([
  ['a cube', (share) => share],
  ['a crowded corner', (share) => share ** 8],
  ['a lattice with repeated points', (share) => Math.floor(6 * share)],
  ['tiny units', (share) => 1e-60 * share],
  ['huge units', (share) => 1e60 * share],
])('the default is good to 1e-4 on %s', (_, place) => {
  const { sources, charges } = cloud(4000, 3, place);
  const [fast, exact] = [{}, { openingAngle: 0 }].map(
    (options) => yukawaSum(charges, { sources, ...options }).potential,
  );
  expect(distance(fast, exact)).toBeLessThan(1e-4);
  expect(distance(fast, exact)).toBeGreaterThan(0);
});

test('no sources give zeros, and no targets nothing', () => {
  const [none, one] = [cloud(0), cloud(1)];
  expect(yukawaSum([], { sources: none.sources, targets: one.sources })).toEqual({
    potential: Float64Array.of(0),
    sampledError: 0,
  });
  expect(yukawaSum([1], { sources: one.sources, targets: none.sources }).potential).toHaveLength(0);
});

test('every target and thread count gives the bits of the twin', () => {
  const backends = supportedTargets().flatMap((simd) =>
    [1, 3].map((threads) => ({ backend: 'native', simd, threads })),
  );
  const cases = fc.record({
    sources: fc.integer({ min: 1, max: 700 }),
    targets: fc.integer({ min: 1, max: 70 }),
    order: fc.integer({ min: 0, max: 16 }),
    theta: fc.constantFrom(0, 0.5, 0.9),
    screening: fc.constantFrom(0, 0.7, 40),
    derivatives: fc.constantFrom(0, 1, 2),
  });
  const agrees = ({ sources, targets, screening, derivatives, ...accuracy }) => {
    const random = seededRandom(sources);
    const [from, charges] = [3 * sources, sources].map((length) => new Float64Array(length).map(random));
    const to = new Float64Array(3 * targets).map((_, k) => random() + (k % 3 === 0 ? 0.8 : 0));
    const sumOn = (backend) =>
      new Treecode(selectKernels(backend).kernels, from, to, accuracy).sum(charges, screening, derivatives);
    const twin = sumOn({ backend: 'reference' });
    for (const backend of backends) expect(sumOn(backend)).toEqual(twin);
  };
  fc.assert(fc.property(cases, agrees), { seed: 5, numRuns: 30 });
});

test('the binding refuses clusters and arrays that would take it out of bounds', () => {
  const { kernels } = selectKernels({ backend: 'native' });
  const sum = {
    ...{ screening: 0, theta: 0.5, order: 1, derivatives: 0, clusters: Float64Array.of(0, 0, 0, 1, 0, 2, 1) },
    ...{ sources: new Float64Array(8), targets: new Float64Array(3), moments: new Float64Array(4) },
    output: new Float64Array(1),
  };
  kernels.sumOverTree(sum);
  for (const tail of [
    [1, 2, 1],
    [0, 2, 0],
    [0, 2, 2],
    [NaN, 2, 1],
    [0, 1.5, 1],
  ]) {
    expect(() => kernels.sumOverTree({ ...sum, clusters: Float64Array.of(0, 0, 0, 1, ...tail) })).toThrow(/cluster/);
  }
  expect(() => kernels.sumOverTree({ ...sum, order: 2 })).toThrow(/moments/);
  expect(() => kernels.sumOverTree({ ...sum, order: 17 })).toThrow(/order/);
  expect(() => kernels.sumOverTree({ ...sum, output: new Float64Array(0) })).toThrow(/output/);
  expect(() => kernels.sumOverTree({ ...sum, output: sum.clusters })).toThrow(/overlaps/);
});

test('bad input is refused with its cause', async () => {
  const { sources } = cloud(2);
  const refuses = (charges, options, code, message) =>
    expectRefusal(() => yukawaSum(charges, { sources, ...options }), code, message);
  await refuses([1], {}, 'INVALID_DATA', /1 charges for 2 sources/);
  await refuses([1, NaN], {}, 'INVALID_OPTION', /finite numbers/);
  await refuses([1, 1], { targets: { ...sources, z: [0] } }, 'INVALID_DATA', /targets has 2, 2 and 1/);
  await refuses([1, 1], { openingAngle: 1 }, 'INVALID_OPTION', /openingAngle/);
  await refuses([1e308, 1], { sources: { x: [0, 1e-9], y: [0, 0], z: [0, 0] } }, 'INVALID_DATA', /target 1 overflows/);
});
