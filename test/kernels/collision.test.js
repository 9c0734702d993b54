import fc from 'fast-check';
import { expect, test } from 'vitest';

import { selectKernels, supportedTargets } from '../../dist/kernels/backend.js';
import { exponential, logarithm } from '../../dist/kernels/reference/exponential.js';
import { latticeWith } from '../../dist/kernels/shift-plan.js';
import { seededRandom } from '../support/numbers.js';

const BACKENDS = supportedTargets().flatMap((simd) => [1, 3].map((threads) => ({ backend: 'native', simd, threads })));

test('the exponential and the logarithm are good to two units in the last place', () => {
  const random = seededRandom(1);
  let worst = 0;
  for (let n = 0; n < 20000; n++) {
    const x = (2 * random() - 1) * (n % 2 ? 708 : 2);
    const power = Math.exp(x);
    worst = Math.max(worst, Math.abs(exponential(x) / power - 1), Math.abs(logarithm(power) / Math.log(power) - 1));
  }
  expect(worst).toBeLessThanOrEqual(2 * Number.EPSILON);
  expect([0, -709, -Infinity, NaN].map(exponential)).toEqual([1, 0, 0, NaN]);
});

function planOf(cells, counts, maxwellian, exponent = 0) {
  return {
    lattice: latticeWith([...cells, ...counts], cells[0] + 3),
    velocities: counts.map((count) => new Float64Array(count).map((_, n) => ((n - count / 3) * 8) / count)),
    spacings: counts.map((count) => 8 / count),
    maxwellian,
    gasConstant: 1.7,
    densityExponent: -exponent,
    temperatureExponent: 0.19 * exponent,
  };
}

/** Values over many decades, so that some points are hot, and some too cold to have a Maxwellian. */
function collide(plan, seed, decades, backend) {
  const { counts, strides } = plan.lattice;
  const points = counts[0] * (plan.spacings.length === 2 ? counts[1] : 1);
  const random = seededRandom(seed);
  const values = new Float64Array(strides[3] * counts[3]).map(() => 10 ** (-decades * random()));
  const [rates, gas] = [values.map(() => 0), new Float64Array(5 * points)];
  const knudsen = new Float64Array(points).map(() => 10 ** (2 - 6 * random()));
  const collider = selectKernels(backend).kernels.collider(plan);
  const skipped = collider.relax(values, knudsen, gas, 0.1, rates);
  const after = gas.slice();
  collider.measure(values, knudsen, after);
  return { values, rates, gas, after, skipped, points };
}

const bitsOf = ({ values, rates, gas, skipped }) =>
  [values, rates, gas].map((array) => Buffer.from(array.buffer).toString('base64')).join() + skipped;

function expectSameEverywhere(...setting) {
  const expected = collide(...setting, { backend: 'reference' });
  for (const backend of BACKENDS)
    expect(bitsOf(collide(...setting, backend)) === bitsOf(expected), backend.simd).toBe(true);
  return expected;
}

test('every target gives the bits of the twin, and keeps the moments', () => {
  const [count, kind] = [fc.integer({ min: 3, max: 12 }), fc.constantFrom('sampled', 'projected', 'entropic')];
  const property = fc.property(
    fc.integer({ min: 1, max: 19 }),
    count,
    count,
    fc.boolean(),
    kind,
    fc.nat(),
    (nx, a, b, isPlane, maxwellian, seed) => {
      const plan = isPlane ? planOf([nx, 2], [a, b], maxwellian, seed % 2) : planOf([nx], [a], maxwellian, seed % 2);
      const { gas, after, points } = expectSameEverywhere(plan, seed, 3);
      if (maxwellian === 'sampled') return;
      for (let n = 0; n < 4 * points; n++) expect(Math.abs(after[n] - gas[n])).toBeLessThan(1e-13);
    },
  );
  fc.assert(property, { seed: 5, numRuns: 40 });
});

test('a gas on one velocity is left as it is, and any other stays positive, whatever the threads', () => {
  const { skipped, points, values } = expectSameEverywhere(planOf([2100], [9], 'entropic'), 2, 12);
  expect(skipped).toBeGreaterThan(0);
  expect(skipped).toBeLessThan(points / 10);
  expect(values.every((value) => value >= 0)).toBe(true);
});

test('the binding refuses short and overlapping arrays', () => {
  const collider = selectKernels({ backend: 'native' }).kernels.collider(planOf([5], [4], 'entropic'));
  const [values, knudsen, gas] = [32, 5, 25].map((length) => new Float64Array(length));
  expect(() => collider.relax(values.subarray(4), knudsen, gas, 1)).toThrow(/values/);
  expect(() => collider.relax(values, knudsen.subarray(1), gas, 1)).toThrow(/knudsen/);
  expect(() => collider.measure(values, knudsen, gas.subarray(1))).toThrow(/gas/);
  expect(() => collider.relax(values, knudsen, gas, 1, gas)).toThrow(/rates/);
  expect(() => collider.relax(values, knudsen, gas, 1, values)).toThrow(/overlap/);
});
