// A user's own Hamiltonian, with no bounds, against exact viscosity solutions.
import { createSimulation, hamiltonians, hamiltonJacobi, hjEno, hjWeno, sspRk1, tvdRk4 } from 'sharpwave';
import { hjCosine, hjRiemann2d, mergingCircles, optimalControl, reachableSet } from 'sharpwave/problems';
import { expect, test } from 'vitest';

import { greatest, largestDifference, least } from '../../support/numbers.js';
import { box, expectRefusal, solve } from '../../support/runs.js';

const { abs, sin, cos, PI } = Math;
const own = (hamiltonian, derivativeBounds) => hamiltonJacobi({ hamiltonian, derivativeBounds });

/** Hopf's formula, for any H. */
function riemann(H, left, right, cells, until) {
  const slopes = Array.from({ length: 401 }, (_, n) => left + ((right - left) * n) / 400);
  const values = slopes.map(H);
  const exact = ({ x }, t) => (left < right ? greatest : least)(slopes.map((p, n) => p * x - t * values[n]));
  const initial = ({ x }) => x * (x < 0 ? left : right);
  return { equation: own(([p]) => H(p)), grid: box(-1, 1, cells), initial, exact, boundary: 'outflow', until };
}

test.each([
  ['a quartic', (p) => ((p * p - 1) * (p * p - 4)) / 4, 2, -2, 0.25],
  ['a quartic, opening', (p) => ((p * p - 1) * (p * p - 4)) / 4, -2, 2, 0.25],
  ['|p|', abs, -1, 1, 0.5],
  ['-|p|', (p) => -abs(p), 1, -2, 0.5],
  ['a W', (p) => abs(abs(p) - 1), 2, -2, 0.5],
  ['a bump between equal, flat ends', (p) => Math.max(0, 1 - 3 * abs(p - 0.2)), 1, -1, 0.25],
  ['a ripple', (p) => sin(6 * p) / 6, -2, 3, 0.5],
])('the Riemann problem for %s converges to the viscosity solution', async (_, H, left, right, until) => {
  // The error depends on where kinks fall between points, so it is bounded by the spacing, and not given an order.
  for (const cells of [40, 320]) {
    const sim = await solve(riemann(H, left, right, cells, until));
    expect(sim.errors().phi.max).toBeLessThan(3 * (2 / cells));
  }
});

test('without the fade at kinks WENO holds a wrong kink, which the default avoids wherever H bends', async () => {
  const quartic = (p) => ((p * p - 1) * (p * p - 4)) / 4;
  const atOrigin = async (parts) =>
    (await solve({ ...riemann(quartic, 2, -2, 200, 0.1), ...parts })).sample('phi', { x: 0 });
  expect(await atOrigin({ scheme: hjWeno({ monotoneKinks: false }) })).toBeGreaterThan(-0.05);
  for (const equation of [
    own(hamiltonians.quartic()),
    own(([p]) => quartic(p), [3.5]),
    // No surveyed point lies in this strip.
    own(([p], { x }) => (abs(x) < 0.1 ? quartic(p) : 0)),
  ]) {
    expect(abs((await atOrigin({ equation })) + 0.1)).toBeLessThan(0.015);
  }
});

test('the 2D Riemann problem reaches 1 - pi / 2', async () => {
  const sim = await solve({ ...hjRiemann2d({ cells: 41 }), equation: own((p) => sin(p[0] + p[1])) });
  expect(abs(sim.sample('phi', { x: 0.5, y: 0 }) - (1 - PI / 2))).toBeLessThan(0.025);
});

test('circles merge, symmetrically to the bit', async () => {
  for (const parts of [{}, { equation: own((p) => Math.sqrt(p[0] * p[0] + p[1] * p[1])) }]) {
    const sim = await solve({ ...mergingCircles({ cells: 40 }), ...parts });
    expect(sim.errors().phi.l1).toBeLessThan(2e-3);
    const phi = sim.field('phi');
    expect(largestDifference(phi, phi.toReversed())).toBe(0);
  }
});

test('a problem that starts from zero finds its speeds', async () => {
  const H = ([p, q], { x, y }) => -sin(y) * p + sin(x) * q + abs(q) - sin(y) ** 2 / 2 - 1 + cos(x);
  const problem = optimalControl({ cells: 24 });
  const [mine, builtIn] = [await solve({ ...problem, equation: own(H) }), await solve(problem)];
  expect(largestDifference(mine.field('phi'), builtIn.field('phi'))).toBeLessThan(0.02);
  expect(mine.steps).toBeLessThan(1.2 * builtIn.steps);
});

test('a narrow region of great speed limits the step, though phi is linear', () => {
  const speed = (x) => 1 + 30 * Math.exp(-(((x - 0.43) / 0.03) ** 2));
  const equation = own(([p], { x }) => speed(x) * (p - 1));
  const sim = createSimulation({ equation, grid: box(0, 1, 400), initial: ({ x }) => x, boundary: 'outflow' });
  sim.step();
  expect(sim.time * 31 * 400).toBeLessThan(0.6);
});

test('a large constant in H does not hide the speed of a faint wave', async () => {
  const exact = ({ x }, t) => 1e-6 * sin(2 * PI * (x - t)) - 1e3 * t;
  const problem = { equation: own(([p]) => p + 1e3), grid: box(0, 1, 40), boundary: 'periodic', until: 1 };
  const sim = await solve({ ...problem, initial: exact, exact });
  expect(sim.errors().phi.max).toBeLessThan(1e-8);
  expect(abs(sim.steps - 80)).toBeLessThan(2);
});

test.each(['lf', 'llf', 'lllf', 'godunov', 'godunov-reordered', 'roe-fixed', 'roe'])(
  "with '%s', sampling H agrees with knowing it",
  async (flux) => {
    for (const parts of [
      { scheme: hjWeno({ flux }), stepper: tvdRk4() },
      { scheme: hjEno({ flux, order: 1, upwindFirst: true }), stepper: sspRk1() },
    ]) {
      const problem = { ...hjCosine({ cells: 40 }), ...parts, dt: 0.02 };
      const [mine, builtIn] = [await solve({ ...problem, equation: own(([p]) => -cos(p + 1)) }), await solve(problem)];
      expect(largestDifference(mine.field('phi'), builtIn.field('phi'))).toBeLessThan(builtIn.errors().phi.max / 10);
    }
  },
);

test('given bounds set the dissipation and the step', async () => {
  const problem = {
    grid: box(-1, 1, 12, 10),
    initial: ({ x, y }) => abs(x) + sin(PI * y),
    boundary: 'periodic',
    until: 0.1,
  };
  const H = ([p, q]) => (p + q + 1) ** 2 / 2;
  const signed = (lower, upper) => [lower[0] + lower[1] + 1, upper[0] + upper[1] + 1];
  const unsigned = (lower, upper) => Math.max(...signed(lower, upper).map(abs));
  for (const [flux, bounds] of [
    ['llf', signed],
    ['llf', unsigned],
    ['lf', unsigned],
    ['roe-fixed', signed],
  ]) {
    const run = (equation) => solve({ ...problem, equation, scheme: hjWeno({ flux }), dt: 0.005 });
    const [mine, builtIn] = [await run(own(H, bounds)), await run(own(hamiltonians.burgers()))];
    // The sampled global speed also covers the high-order derivatives, which overshoot the first differences.
    expect(largestDifference(mine.field('phi'), builtIn.field('phi'))).toBeLessThan(flux === 'lf' ? 0.01 : 1e-12);
  }
  expect((await solve({ ...problem, equation: own(H, [5, 4]) })).steps).toBe(10);
});

test('the reachable set is that of bang-bang control', async () => {
  // The least time to the origin. The states within 0.8 of it are the target, so those within 1.5 reach it in 0.7.
  const timeToRest = ({ x, y }) => {
    const side = x + (y * abs(y)) / 2 > 0 ? 1 : -1;
    return side * y + 2 * Math.sqrt(side * x + (y * y) / 2);
  };
  const sim = await solve({ ...reachableSet({ cells: 64 }), initial: (point) => timeToRest(point) - 0.8, until: 0.7 });
  const [x, y] = [sim.grid.coordinates('x'), sim.grid.coordinates('y')];
  const times = x.map((_, n) => timeToRest({ x: x[n], y: y[n] }));
  const phi = sim.field('phi');
  const reached = times.filter((_, n) => phi[n] < 0);
  expect(greatest(reached)).toBeLessThan(1.55);
  expect(reached.length / times.filter((time) => time < 1.5).length).toBeGreaterThan(0.85);
});

test('a failing function is named, with the place', async () => {
  const run = (...given) =>
    solve({ equation: own(...given), grid: box(0, 1, 10, 2), initial: ({ x }) => x, boundary: 'outflow', until: 1 });
  const isThere = ({ x }, t) => x > 0.9 && t > 0.2;
  const fail = () => {
    throw new Error('no table');
  };
  const H = ([p]) => p;
  const place = 'at x = 0.95, y = 0.\\d5, t = 0.2\\d*';
  for (const [code, message, ...given] of [
    ['CALLBACK_FAILED', `hamiltonian ${place} threw: no table`, (p, ...at) => (isThere(...at) ? fail() : p[0])],
    [
      'INVALID_DATA',
      `hamiltonian ${place}: H for the gradient \\[1, .*NaN`,
      (p, ...at) => (isThere(...at) ? NaN : p[0]),
    ],
    ['INVALID_DATA', 'H for the gradient .* is \\[ 1 \\], but must be a finite number', () => [1]],
    ['CALLBACK_FAILED', `derivativeBounds ${place} threw`, H, (_l, _u, _a, ...at) => (isThere(...at) ? fail() : 1)],
    ['INVALID_DATA', `derivativeBounds ${place}: .* got -1`, H, (_l, _u, _a, ...at) => (isThere(...at) ? -1 : 1)],
    ['INVALID_DATA', 'derivativeBounds at .* got \\[ 2, 1 \\]', H, () => [2, 1]],
    ['INCOMPATIBLE', 'derivativeBounds has 1 entries, but the grid is 2D', H, [1]],
    ['INVALID_OPTION', 'left out with a built-in', hamiltonians.sine(), [1, 1]],
    ['INVALID_OPTION', 'hamiltonian must be a function', 'burgers'],
    ['INCOMPATIBLE', 'velocity has 1 components', hamiltonians.linear({ velocity: [1] })],
    [
      'INVALID_DATA',
      `speed of the Hamiltonian ${place}`,
      hamiltonians.normalMotion({ speed: (...at) => (isThere(...at) ? NaN : 1) }),
    ],
  ]) {
    await expectRefusal(() => run(...given), code, new RegExp(message));
  }
});
