import { convexEno, eno, enoPade, weno } from 'sharpwave';
import { differentiate, interpolate, reconstruct } from 'sharpwave/operators';
import { describe, expect, test } from 'vitest';

import { largestDifference, orders } from '../support/numbers.js';
import { expectRefusal } from '../support/runs.js';

const sampled = (count, valueAt) => Array.from({ length: count }, (_, n) => valueAt(n));

test.each([
  ...[3, 5, 7, 9].map((order) => [weno({ order, epsilon: 1e30 }), order]),
  ...[1, 2, 3, 6, 12].map((order) => [eno({ order }), order]),
  ...[2, 3, 4, 7].map((order) => [convexEno({ order }), order]),
])('%s is exact for polynomials of degree below %i', (scheme, order) => {
  const means = sampled(30, (n) => ((n + 11) / 40) ** order - ((n + 10) / 40) ** order);
  const faces = sampled(31, (n) => (order / 40) * ((n + 10) / 40) ** (order - 1)).slice(13, 18);
  for (const values of Object.values(reconstruct(means, { scheme })))
    expect(largestDifference(values.slice(13, 18), faces)).toBeLessThan(1e-13);
});

test.each([weno(), weno({ weights: 'teno' }), eno(), convexEno()])(
  '%s takes each side of a jump from that side',
  (scheme) => {
    const { left, right } = reconstruct([0, 0, 0, 0, 1, 1, 1, 1], { scheme });
    expect(largestDifference(left, [0, 0, 0, 0, 0, 1, 1, 1, 1])).toBeLessThan(1e-4);
    expect(largestDifference(right, [0, 0, 0, 0, 1, 1, 1, 1, 1])).toBeLessThan(1e-4);
  },
);

test('derivatives are one-sided at a kink', () => {
  const { backward, forward } = differentiate(
    sampled(9, (n) => Math.abs(n - 4)),
    { scheme: convexEno(), spacing: 0.5 },
  );
  expect([[...backward], [...forward]]).toEqual([
    sampled(9, (n) => (n <= 4 ? -2 : 2)),
    sampled(9, (n) => (n < 4 ? -2 : 2)),
  ]);
});

test.each([
  [weno(), 5],
  [convexEno(), 3],
])('derivatives by %s have order %i on a periodic line', (scheme, order) => {
  const errors = [80, 160].map((count) => {
    const spacing = (2 * Math.PI) / count;
    const { backward } = differentiate(
      sampled(count, (n) => Math.sin(n * spacing)),
      { scheme, spacing, boundary: 'periodic' },
    );
    return largestDifference(
      backward,
      sampled(count, (n) => Math.cos(n * spacing)),
    );
  });
  expect(orders(errors)[0]).toBeGreaterThan(order - 0.3);
});

describe('interpolate', () => {
  const STARTS = ['interval', 'left', 'right'];

  test.each([2, 3, 6, 12])('of order %i is exact for polynomials of lower degree, up to the ends', (order) => {
    const polynomial = (x) => (x / 7 - 0.9) ** (order - 1) + x / 13;
    const places = sampled(53, (n) => n / 4);
    for (const start of STARTS) {
      const found = interpolate(sampled(14, polynomial), places, { order, start });
      expect(largestDifference(found, places.map(polynomial))).toBeLessThan(1e-12);
    }
  });

  test('keeps each cubic up to a jump, and crosses the jump monotonically or continues one side', () => {
    const [low, high] = [(x) => (x / 5) ** 3, (x) => 9 - (x / 8) ** 3];
    const broken = (x) => (x < 5.5 ? low(x) : high(x));
    const values = sampled(12, broken);
    const [beside, within] = [[3.5, 4.25, 4.9, 6.1, 6.75, 7.5], sampled(9, (n) => 5.1 + n / 10)];
    const gap = (places, start, exact) =>
      largestDifference(interpolate(values, places, { order: 4, start }), places.map(exact));
    for (const start of STARTS) expect(gap(beside, start, broken)).toBeLessThan(1e-13);
    expect(gap(within, 'left', low)).toBeLessThan(1e-13);
    expect(gap(within, 'right', high)).toBeLessThan(1e-13);
    const crossing = [values[5], ...interpolate(values, within, { order: 4 }), values[6]];
    expect(crossing).toEqual(crossing.toSorted((a, b) => a - b));
  });

  test.each(STARTS)('with a strong bias, from the %s, has the central weights around a period', (start) => {
    const values = sampled(9, (n) => Math.sin(n * n));
    const weights = [3, -25, 150, 150, -25, 3];
    const places = sampled(27, (n) => n - 8.5);
    const central = (place) =>
      weights.reduce((sum, weight, k) => sum + weight * values[(place + 15.5 + k) % 9], 0) / 256;
    const found = interpolate(values, places, { order: 6, bias: 1e9, start, boundary: 'periodic' });
    expect(largestDifference(found, places.map(central))).toBeLessThan(1e-14);
  });

  test.each([
    [[1, 2, 3], [2.5], {}, /2.5 is beyond the values. Give places from 0 to 2/],
    [[1, 2, 3], [1], { order: 4 }, /order 4 needs as many values/],
    [[1, 2, 3], [1], { order: 1 }, /from 2 to 12/],
    [[1, 2, 3], 1.5, {}, /array of finite places/],
    [[1, 2, 3], [NaN], {}, /array of finite places/],
  ])('refuses %j at %j with %j', (values, places, options, message) =>
    expectRefusal(() => interpolate(values, places, options), 'INVALID_OPTION', message),
  );
});

test('bad input is refused', async () => {
  await expectRefusal(() => reconstruct([1, NaN]), 'INVALID_OPTION', /finite numbers/);
  await expectRefusal(
    () => reconstruct(Array(20).fill(1), { scheme: enoPade() }),
    'INCOMPATIBLE',
    /no bare reconstruction/,
  );
});
