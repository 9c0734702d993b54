import { advection, createSimulation, laxWendroff, tvd } from 'sharpwave';
import { advectedSine, sod } from 'sharpwave/problems';
import { describe, expect, test } from 'vitest';

import { largestDifference, orders, seededRandom, totalVariation } from '../support/numbers.js';
import { box, expectRefusal, solve } from '../support/runs.js';

/** Yee (1987). */
const compressive = (left, right) => Math.max(0, Math.min(2, 2 * left, 2 * right, (left + right) / 2));
const clipped = (r) => Math.max(0, Math.min(1, r));

describe.each([tvd, laxWendroff])('the weight of %o', (scheme) => {
  test.each([
    ['two-sided', (left, right) => Math.min(clipped(left), clipped(right))],
    ['symmetric', (left, right) => clipped(left) + clipped(right) - 1],
  ])('can be that of the %s form', async (form, weight) => {
    const densityBy = async (options) =>
      (await solve({ ...sod({ cells: 50 }), scheme: scheme(options) })).field('density');
    expect(largestDifference(await densityBy({ weight }), await densityBy({ form, limiter: 'minmod' }))).toBeLessThan(
      1e-12,
    );
  });

  test('gives second order, and less error than minmod', async () => {
    const errorOf = async (cells, options) =>
      (await solve({ ...advectedSine({ cells }), scheme: scheme(options) })).errors().u.l1;
    const errors = [await errorOf(100, { weight: compressive }), await errorOf(200, { weight: compressive })];
    expect(orders(errors)[0]).toBeGreaterThan(1.8);
    expect(errors[1]).toBeLessThan(await errorOf(200, { form: 'two-sided' }));
  });

  test.each([
    [{ weight: compressive, limiter: 'mc' }, 'INVALID_OPTION', /weight must be left out with a limiter/],
    [{ weight: compressive, form: 'upwind' }, 'INVALID_OPTION', /any form but 'two-sided'/],
    [
      { weight: (left, right) => left / right },
      'INVALID_DATA',
      /weight function at r = -1 and 0: the result is -Infinity/,
    ],
    [{ weight: (left) => left.x.y }, 'CALLBACK_FAILED', /weight function at r = -1 and -1 threw/],
  ])('is refused as %o', (options, code, message) => expectRefusal(() => scheme(options), code, message));
});

function stepOfNoise(scheme, velocity = 1, cfl = 0.5) {
  const random = seededRandom(3);
  const initial = () => Math.floor(8 * random()) * random();
  const sim = createSimulation({
    equation: advection({ velocity: [velocity] }),
    grid: box(0, 1, 400),
    initial,
    boundary: 'periodic',
    scheme,
    cfl,
  });
  const before = sim.field('u');
  sim.step();
  return [before, sim.field('u')];
}

test.each([1, -1])('left and right are those of the grid, at the velocity %i', (velocity) => {
  const weight = (left, right) => clipped(velocity > 0 ? left : right);
  const [[, own], [, upwind]] = [{ weight }, { limiter: 'minmod' }].map((options) =>
    stepOfNoise(laxWendroff(options), velocity),
  );
  expect(largestDifference(own, upwind)).toBeLessThan(1e-13);
});

test('a weight with kinks between the nodes of its table stays TVD', () => {
  const [before, after] = stepOfNoise(laxWendroff({ weight: compressive }), 1, 0.9);
  const isBounded = (u, n) => n === 0 || (u - before[n]) * (u - before[n - 1]) < 1e-13;
  expect(after.every(isBounded)).toBe(true);
  expect(totalVariation(after)).toBeLessThan(totalVariation(before));
});
