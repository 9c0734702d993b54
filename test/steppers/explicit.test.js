import { advection, eno, rungeKutta, sspRk1, sspRk2, sspRk3, sspRk4, tvdRk4 } from 'sharpwave';
import { sod } from 'sharpwave/problems';
import { expect, test } from 'vitest';

import { largestDifference, orders, seededRandom, totalVariation } from '../support/numbers.js';
import { box, expectRefusal, solve } from '../support/runs.js';

const MIDPOINT = { a: [[], [0.5]], b: [0, 1] };
const HEUN3 = {
  a: [
    [0, 0, 0],
    [1 / 3, 0, 0],
    [0, 2 / 3, 0],
  ],
  b: [1 / 4, 0, 3 / 4],
};

const ode = (stepper, source, dt) =>
  solve({
    equation: advection({ velocity: [0] }),
    grid: box(0, 1, 1),
    initial: () => 1,
    boundary: 'periodic',
    source,
    stepper,
    dt,
    until: 1,
  });

test.each([sspRk1(), sspRk2(), sspRk3(), sspRk4(), tvdRk4(), rungeKutta(), rungeKutta(MIDPOINT), rungeKutta(HEUN3)])(
  '$description has its order on a nonlinear, time-dependent equation',
  async (stepper) => {
    const errors = [];
    for (const steps of [160, 320, 640]) {
      const sim = await ode(stepper, ([u], _, t) => [u * u * Math.cos(t)], 1 / steps);
      errors.push(Math.abs(sim.field('u')[0] - 1 / (1 - Math.sin(1))));
    }
    for (const order of orders(errors)) expect(Math.abs(order - stepper.order)).toBeLessThan(0.2);
  },
);

test('the coefficients of sspRk4 integrate a cubic to rounding', async () => {
  const sim = await ode(sspRk4(), (_, __, t) => [1 + 2 * t + 3 * t ** 2 + 4 * t ** 3], 1);
  expect(Math.abs(sim.field('u')[0] - 5)).toBeLessThan(1e-13);
});

test.each([
  [sspRk1(), 1],
  [sspRk2(), 1],
  [sspRk3(), 1],
  [sspRk4(), 1.5],
])('%s keeps a decaying value positive in every stage at %d times the Euler limit', async (stepper, rate) => {
  const seen = [];
  const sim = await ode(stepper, ([u]) => (seen.push(u), [-rate * u]), 1);
  expect(Math.min(...seen, sim.field('u')[0])).toBeGreaterThanOrEqual(0);
});

test('the tableau of sspRk3 gives its result', async () => {
  const stepper = rungeKutta({ a: [[], [1], [1 / 4, 1 / 4]], b: [1 / 6, 1 / 6, 2 / 3] });
  const [fromTableau, builtIn] = [await solve({ ...sod(), stepper }), await solve(sod())];
  expect(stepper.order).toBe(3);
  expect(largestDifference(fromTableau.field('density'), builtIn.field('density'))).toBeLessThan(1e-11);
});

test.each([
  [{ a: [[0.5]], b: [1] }, /explicit/],
  [{ a: [[], [1]], b: [1] }, /one row for each/],
  [{ a: [[], [1]], b: [0.5, 0.6] }, /sum to 1/],
  [{ a: [[], [NaN]], b: [0.5, 0.5] }, /finite/],
])('the tableau %j is refused', async (tableau, message) => {
  await expectRefusal(() => rungeKutta(tableau), 'INVALID_OPTION', message);
});

test('tvdRk4 never raises the total variation at two thirds of the Euler limit, thanks to its adjoint', async () => {
  const random = seededRandom(11);
  const around = (u) => totalVariation([...u, u[0]]);
  for (let trial = 0; trial < 50; trial++) {
    const u = Array.from({ length: 12 }, () => Math.round(2 * random()));
    const problem = {
      equation: advection({ velocity: [1] }),
      grid: box(0, 12, 12),
      initial: { u },
      boundary: 'periodic',
    };
    const sim = await solve({
      ...problem,
      scheme: eno({ order: 2, limiter: 'minmod' }),
      stepper: tvdRk4(),
      dt: 4 / 9,
      until: 4 / 9,
    });
    expect(around(sim.field('u'))).toBeLessThanOrEqual(around(u) + 1e-13);
  }
});
