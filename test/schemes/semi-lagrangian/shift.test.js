import fc from 'fast-check';
import { semiLagrangianWeno, slidingAverage, trigonometricWeno, weno } from 'sharpwave';
import { shift } from 'sharpwave/operators';
import { describe, expect, test } from 'vitest';

import { lagrangeWeights } from '../../../dist/math/lagrange.js';
import {
  trigonometricFace,
  trigonometricStencils,
  trigonometricWeights,
} from '../../../dist/math/trigonometric-candidates.js';
import { greatest, largestDifference, least, seededRandom } from '../../support/numbers.js';
import { expectRefusal } from '../../support/runs.js';
import { TRANSPORTS } from '../../support/transports.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);
const random = seededRandom(5);
const noise = new Float64Array(23).map(random);

describe.each(TRANSPORTS)('$name', ({ make, isBaseline }) => {
  test('a shift by whole cells is a rotation, either way and of any length', () => {
    for (const cells of [0, 3, -3, 23 * 1e9 + 4]) {
      const expected = noise.map((_, n) => noise[(((n - cells) % 23) + 23) % 23]);
      if (isBaseline && cells > 23) continue;
      expect(largestDifference(shift(noise, cells, { scheme: make() }), expected)).toBeLessThan(1e-14);
    }
  });

  test('the mirror image moves the other way', () => {
    const [forth, back] = [shift(noise, 2.3, { scheme: make() }), shift(noise.toReversed(), -2.3, { scheme: make() })];
    expect(largestDifference(forth, back.toReversed())).toBeLessThan(1e-14);
  });

  if (isBaseline) return;

  test('any data within bounds stay within them, and keep their sum', () => {
    const value = fc.oneof(fc.constantFrom(0.25, 2), fc.double({ min: 0.25, max: 2, noNaN: true }));
    const scheme = make({ min: 0.25, max: 2 });
    const check = (data, cells) => {
      const moved = scheme.options.planes
        ? shift(data, [cells, 0.7 - cells / 3], { scheme, shape: [4, data.length / 4] })
        : shift(data, cells, { scheme });
      expect(least(moved)).toBeGreaterThanOrEqual(0.25 - 1e-15);
      expect(greatest(moved)).toBeLessThanOrEqual(2 + 1e-15);
      expect(Math.abs(sum(moved) / sum(data) - 1)).toBeLessThan(1e-14);
    };
    const cases = [fc.array(value, { minLength: 20, maxLength: 20 }), fc.double({ min: -50, max: 50, noNaN: true })];
    fc.assert(fc.property(...cases, check), { seed: 7, numRuns: 40 });
  });
});

test.each([3, 5, 7])('with linear weights, order %i is Lagrange interpolation on one point more', (order) => {
  const weights = lagrangeWeights(order + 1, (order + 1) / 2 - 0.3);
  const expected = noise.map((_, n) =>
    sum(weights.map((weight, k) => weight * noise[(n + k - (order + 1) / 2 + 23) % 23])),
  );
  const schemes = [slidingAverage({ reconstruction: 'polynomial', order })];
  if (order === 5)
    schemes.push(semiLagrangianWeno({ weights: 'linear' }), trigonometricWeno({ waveNumber: 0, epsilon: 1e30 }));
  for (const scheme of schemes) expect(largestDifference(shift(noise, 0.3, { scheme }), expected)).toBeLessThan(1e-14);
});

test('data beyond the bounds lose no mass to the limiter', () => {
  const data = noise.map((value) => 3 * value - 1);
  for (const { make } of TRANSPORTS.filter(({ isBaseline }) => !isBaseline)) {
    expect(sum(shift(data, 0.4, { scheme: make({ min: 0, max: 1 }) }))).toBeCloseTo(sum(data), 13);
  }
});

test('the default does not depend on units, and zeros stay zero', () => {
  const square = noise.map((_, n) => Number(n > 7 && n < 15));
  const expected = shift(square, 0.4);
  expect(Math.min(least(expected), 1 - greatest(expected))).toBeGreaterThan(-1e-4);
  for (const unit of [2 ** -40, 2 ** 40, 3e-200, 7e200]) {
    const moved = shift(
      square.map((value) => value * unit),
      0.4,
    );
    expect(
      largestDifference(
        moved.map((value) => value / unit),
        expected,
      ),
    ).toBeLessThan(1e-14);
  }
  expect([...shift([0, 0, 0], 0.4)]).toEqual([0, 0, 0]);
});

test('an open end brings in zero, or the value at the edge', () => {
  expect([...shift([1, 2, 3, 4], 2, { boundary: 'zero' })]).toEqual([0, 0, 1, 2]);
  expect([...shift([1, 2, 3, 4], -2, { boundary: 'outflow' })]).toEqual([3, 4, 4, 4]);
  expect([...shift([1, 2, 3, 4], 1e300, { boundary: 'outflow' })]).toEqual([1, 1, 1, 1]);
});

test('the trigonometric coefficients are those of Appendix A of Christlieb et al. (2021)', () => {
  const stencils = [
    109 / 280,
    -478 / 471,
    1411 / 868,
    -826 / 4031,
    1973 / 2419,
    109 / 280,
    109 / 280,
    1973 / 2419,
    -826 / 4031,
  ];
  expect(
    largestDifference(trigonometricFace(1), [550 / 16403, -157 / 724, 1587 / 2057, 281 / 599, -155 / 3016]),
  ).toBeLessThan(1e-6);
  expect(largestDifference(trigonometricStencils(1).flat(), stencils)).toBeLessThan(1e-6);
  expect(largestDifference(trigonometricWeights(1, false), [0.086133, 0.631674, 0.282193])).toBeLessThan(2e-6);
  expect(largestDifference(trigonometricWeights(0.00999999, false), trigonometricWeights(0.01, false))).toBeLessThan(
    1e-9,
  );
});

test('bad input is refused', async () => {
  await expectRefusal(() => shift([1, NaN], 1), 'INVALID_OPTION', /finite numbers/);
  await expectRefusal(() => shift([1, 2], Infinity), 'INVALID_OPTION', /finite number of cells/);
  await expectRefusal(() => shift([1, 2, 3], [1, 1], { shape: [2, 2] }), 'INVALID_OPTION', /shape of 3 points/);
  await expectRefusal(() => shift([1, 2], 1, { scheme: weno() }), 'INCOMPATIBLE', /shifts no lines/);
  await expectRefusal(() => semiLagrangianWeno({ min: 1, max: 0 }), 'INVALID_OPTION', /above max/);
  await expectRefusal(() => semiLagrangianWeno({ min: 0, limiter: false }), 'INVALID_OPTION', /need the limiter/);
  await expectRefusal(() => slidingAverage({ planes: true, order: 5 }), 'INVALID_OPTION', /planes needs/);
  await expectRefusal(() => slidingAverage({ reconstruction: 'parabola', order: 5 }), 'INVALID_OPTION', /order needs/);
});
