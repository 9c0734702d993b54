import {
  advection,
  backwardTracing,
  burgers,
  createSimulation,
  dirichlet,
  fourierShift,
  grid,
  semiLagrangianWeno,
  slidingAverage,
  splitting,
  sspRk3,
  trigonometricWeno,
  weno,
} from 'sharpwave';
import { diagonalWave, rigidRotation, warpedSine } from 'sharpwave/problems';
import { describe, expect, test } from 'vitest';

import { largestDifference, orders } from '../../support/numbers.js';
import { box, expectRefusal, solve } from '../../support/runs.js';
import { TRANSPORTS } from '../../support/transports.js';

const TURN = 2 * Math.PI;
const errorOf = async (problem) => (await solve(problem)).errors().u.l1;

function wave(velocity, cells, more) {
  const exact = ({ x, y, z }, t) =>
    2 + Math.sin([x, y, z].slice(0, velocity.length).reduce((phase, at, d) => phase + at - velocity[d] * t, 0));
  return {
    equation: advection({ velocity }),
    grid: box(0, TURN, ...velocity.map(() => cells)),
    initial: exact,
    exact,
    boundary: 'periodic',
    scheme: semiLagrangianWeno(),
    until: 2,
    ...more,
  };
}

test.each(TRANSPORTS.filter(({ order }) => order))('$name is of order $order', async ({ make, order }) => {
  const errors = await Promise.all(
    [32, 64].map((cells) =>
      errorOf(wave([1, -0.6], cells, { scheme: make(), stepper: splitting({ method: 'lie' }), dt: 16 / cells / 2 })),
    ),
  );
  expect(orders(errors)[0]).toBeGreaterThan(order - 0.3);
});

test.each([
  ['on a line', (cells) => warpedSine({ cells })],
  ['across a square', (cells) => ({ ...diagonalWave({ shape: 'warped-sine', cells }), cfl: 2.2, until: 1 })],
])('the warped sine of the catalogue converges at fifth order %s', async (_, problemOf) => {
  const errors = await Promise.all([32, 64].map((cells) => errorOf(problemOf(cells))));
  expect(orders(errors)[0]).toBeGreaterThan(4.7);
});

test('a wave moves alike along x, y and z, far beyond the CFL limit', async () => {
  const lines = await Promise.all(
    [0, 1, 2].map(async (axis) => {
      const initial = (point) => Math.sign(Math.sin(point['xyz'[axis]]));
      const problem = wave([0, 0, 0].with(axis, -1.3), 1, {
        grid: box(0, TURN, ...[1, 1, 1].with(axis, 30)),
        initial,
        stepper: splitting({ method: 'lie' }),
        cfl: 7.3,
      });
      return (await solve(problem)).field('u');
    }),
  );
  expect(lines[1]).toEqual(lines[0]);
  expect(lines[2]).toEqual(lines[0]);
});

describe.each([
  ['lie', 1],
  ['strang', 2],
  ['ruth3', 3],
  ['yoshida4', 4],
  ['rkn4', 4],
  ['yoshida6', 6],
])('the splitting %s', (method, order) => {
  test.each(['x', 'y'])(
    `is of order ${order} for a shear that changes in time, with a source, from %s`,
    async (outer) => {
      // The source makes this the solution, and the grid holds the few waves in it.
      const exact = ({ x, y }, t) => Math.sin(x + y - t);
      const velocity = ({ x, y }, t) => [Math.cos(t) * Math.sin(y), (1 + t) * Math.cos(x)];
      const source = ([u], point, t) => [
        (velocity(point, t).reduce((a, b) => a + b) - 1) * Math.cos(point.x + point.y - t) +
          0.05 * (exact(point, t) - u),
      ];
      const problem = {
        equation: advection({ velocity }),
        grid: box(0, TURN, 16, 16),
        initial: exact,
        exact,
        source,
        boundary: 'periodic',
        scheme: fourierShift(),
        until: 0.5,
      };
      const errors = await Promise.all(
        [0.25, 0.125].map((dt) => errorOf({ ...problem, dt, stepper: splitting({ method, outer }) })),
      );
      expect(orders(errors)[0]).toBeGreaterThan(order - 0.3);
    },
  );
});

test('data from outside come in at fifth order, in long steps', async () => {
  const exact = ({ x }, t) => Math.exp(x - t);
  const problem = {
    equation: advection({ velocity: [1] }),
    initial: exact,
    exact,
    boundary: dirichlet(exact),
    scheme: semiLagrangianWeno({ weights: 'linear' }),
    cfl: 4.4,
    until: 0.55,
  };
  const errors = await Promise.all([16, 32, 64].map((cells) => errorOf({ ...problem, grid: box(0, 1, cells) })));
  for (const order of orders(errors)) expect(order).toBeGreaterThan(4.7);
  const filled = await solve({
    ...problem,
    grid: box(0, 1, 9),
    boundary: { xMin: dirichlet(7), xMax: 'outflow' },
    until: 4,
    cfl: 2,
  });
  expect(largestDifference(filled.field('u'), Array(9).fill(7))).toBeLessThan(1e-13);
});

test('backward tracing finds the feet by itself, and is of third order', async () => {
  const problem = (cells, options) => ({
    ...rigidRotation({ shape: 'ellipse', cells }),
    scheme: backwardTracing({ reconstruction: 'polynomial', ...options }),
    until: 1,
    dt: 8 / cells,
  });
  expect(orders(await Promise.all([32, 64].map((cells) => errorOf(problem(cells)))))[0]).toBeGreaterThan(2.7);
  const foot = ({ x, y }, _, dt) => [x * Math.cos(dt) + y * Math.sin(dt), y * Math.cos(dt) - x * Math.sin(dt)];
  const [traced, given] = await Promise.all([{}, { foot }].map((options) => solve(problem(32, options))));
  expect(largestDifference(traced.field('u'), given.field('u'))).toBeLessThan(1e-5);
});

test('what cannot work is refused, with what would', async () => {
  const refusal = (change, message, code = 'INCOMPATIBLE') =>
    expectRefusal(() => solve(wave([1, 1], 8, change)), code, message);
  const squeezing = advection({ velocity: ({ x }) => [Math.sin(x), 0] });
  await refusal({ equation: burgers() }, /cannot solve burgers.*weno\(\)/);
  await refusal({ equation: squeezing }, /velocity along x varies with x.*weno/);
  await refusal({ equation: advection({ velocity: ({ x }, t) => [t * x, 0] }) }, /velocity along x varies with x/);
  await refusal({ equation: squeezing, scheme: backwardTracing() }, /without divergence/);
  await refusal({ stepper: sspRk3() }, /Use splitting\(\)/);
  await refusal({ scheme: weno(), stepper: splitting() }, /semiLagrangianWeno/);
  await refusal({ stepper: splitting({ method: 'vlasov6' }) }, /'rkn6'/);
  await refusal({ boundary: 'wall' }, /wall at xMin/);
  await refusal({ boundary: 'outflow', scheme: fourierShift() }, /periodic/);
  await refusal({ boundary: dirichlet(1), scheme: slidingAverage({ planes: true }) }, /Leave planes out/);
  await refusal({ scheme: semiLagrangianWeno({ poisson: 2 }) }, /no electric field/);
  await refusal({ grid: grid({ x: { from: 0, to: 1, nodes: 9 }, y: { from: 0, to: 1, cells: 9 } }) }, /axis of nodes/);
  await refusal(
    { source: (_, { x }, t) => [t > 1 && x > 3 ? NaN : 0] },
    /Step 2.*The source at x = 3.5/,
    'INVALID_DATA',
  );
});

test('a step that overflows is an error, and leaves the last good state', async () => {
  const sim = createSimulation(wave([1], 8, { source: () => [1e308], dt: 1, until: 9 }));
  await expectRefusal(() => sim.run(), 'BREAKDOWN', /At x = .*u is/);
  expect(sim.field('u').every(Number.isFinite)).toBe(true);
});

test('an unstable basis, and bounds that the data break, get warnings', () => {
  const warningsOf = (scheme) =>
    createSimulation(wave([1], 40, { scheme }))
      .status()
      .warnings.join();
  expect(warningsOf(trigonometricWeno({ waveNumber: 'grid' }))).toMatch(/unstable/);
  expect(warningsOf(trigonometricWeno({ waveNumber: 'grid', basis: 'polynomial' }))).toBe('');
  expect(warningsOf(semiLagrangianWeno({ max: 2 }))).toMatch(/beyond the limiter's bounds/);
});
