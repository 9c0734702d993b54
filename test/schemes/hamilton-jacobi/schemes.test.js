import fc from 'fast-check';
import {
  bdf2,
  burgers,
  createSimulation,
  curvilinearGrid,
  dirichlet,
  grid,
  hamiltonians,
  hamiltonJacobi,
  hjEno,
  hjWeno,
  rungeKutta,
  sspRk1,
  tvdRk4,
  weno,
} from 'sharpwave';
import { oneSidedGradient } from 'sharpwave/operators';
import { hjBurgers, hjBurgers2d, hjCosine } from 'sharpwave/problems';
import { expect, test } from 'vitest';

import { greatest, largestDifference, least, orders } from '../../support/numbers.js';
import { box, expectRefusal, solve } from '../../support/runs.js';

const { abs, sin, cos, exp, PI } = Math;
const equationOf = (hamiltonian) => hamiltonJacobi({ hamiltonian });

async function orderOf(counts, problemOn) {
  const errors = [];
  for (const cells of counts) errors.push((await solve(problemOn(cells))).errors().phi.l1);
  return least(orders(errors));
}

test('the default is fifth order in 3D', async () => {
  const wave = hjBurgers().exact;
  const exact = ({ x, y, z }, t) => wave({ x: (x + y + z) / 3, y: 0 }, t);
  const equation = equationOf(hamiltonians.burgers());
  const problem = { equation, initial: exact, exact, boundary: 'periodic', until: 0.004, dt: 0.002 };
  expect(createSimulation({ ...problem, grid: box(-3, 3, 4) }).scheme.name).toBe('hjWeno');
  expect(await orderOf([14, 28], (cells) => ({ ...problem, grid: box(-3, 3, cells, cells, cells) }))).toBeGreaterThan(
    4.3,
  );
});

test.each([
  ['own', ([p, q], { x }, t) => (1 + x + t) * Math.hypot(p, q) + p / 2],
  ['built-in', hamiltonians.normalMotion({ speed: ({ x }, t) => 1 + x + t, velocity: [0.5, 0] })],
])('an H of position and time, a source and Dirichlet data keep the order: %s', async (_, hamiltonian) => {
  const exact = ({ x, y }, t) => exp(x + 2 * y - t);
  const source = ([phi], { x }, t) => [phi * ((1 + x + t) * Math.sqrt(5) - 0.5)];
  const problem = { equation: equationOf(hamiltonian), initial: exact, exact, source, boundary: dirichlet(exact) };
  const problemOn = (cells) => ({
    ...problem,
    grid: box(0, 1, cells, cells),
    dt: 0.2 * cells ** (-5 / 3),
    until: 0.02,
  });
  expect(await orderOf([12, 24], problemOn)).toBeGreaterThan(4.5);
});

test('outflow continues a plane exactly, even where it flows in', async () => {
  const exact = ({ x, y, z }, t) => 2 * x - y + 2 * z - 3 * t;
  const equation = equationOf(hamiltonians.normalMotion());
  const sim = await solve({ equation, grid: box(0, 1, 7, 2, 5), initial: exact, exact, boundary: 'outflow', until: 1 });
  expect(sim.errors().phi.max).toBeLessThan(1e-12);
});

test.each([
  ['own', (p) => (p[0] + p[1] + 1) ** 2 / 2],
  ['built-in', hamiltonians.burgers()],
])('stretched axes keep the order, and a plane at an outflow: %s', async (_, hamiltonian) => {
  const map = (s) => s + 0.05 * sin(2 * PI * s);
  const gridOf = (cells) =>
    grid({ x: { from: -2, to: 2, cells, map }, y: { from: -2, to: 2, cells, map: (s) => 2 * s - map(s) } });
  const equation = equationOf(hamiltonian);
  const wave = { ...hjBurgers2d(), equation, until: 0.004, dt: 0.002 };
  expect(await orderOf([24, 48], (cells) => ({ ...wave, grid: gridOf(cells) }))).toBeGreaterThan(4.3);

  const exact = ({ x, y }, t) => 2 * x - y - 2 * t;
  const curved = grid({
    x: { from: 0, to: 1, nodes: 24, map: (s) => (s * (1 + s)) / 2 },
    y: { from: 0, to: 1, cells: 3 },
  });
  const plane = await solve({ equation, grid: curved, initial: exact, exact, boundary: 'outflow', until: 0.2 });
  expect(plane.errors().phi.max).toBeLessThan(1e-10);
});

test('a wall is a mirror', async () => {
  // Epsilon would follow the range of the gradient, which the mirror doubles.
  const parts = { equation: equationOf(hamiltonians.surfaceMotion()), scheme: hjWeno({ epsilon: 0 }) };
  const problem = { ...parts, initial: ({ x }) => cos(PI * x), until: 0.5 };
  const half = await solve({ ...problem, grid: box(0, 1, 20), boundary: 'wall' });
  const whole = await solve({ ...problem, grid: box(-1, 1, 40), boundary: 'periodic' });
  expect(largestDifference(half.field('phi'), whole.field('phi').slice(20))).toBeLessThan(1e-13);
});

test('reinitialisation as an equation settles on the distance', async () => {
  const hamiltonian = hamiltonians.reinitialisation({ sign: ({ x }) => Math.sign(x) });
  const line = grid({ x: { from: -1, to: 1, nodes: 21 } });
  const problem = { equation: equationOf(hamiltonian), grid: line, boundary: 'outflow', until: 4 };
  const sim = await solve({ ...problem, initial: ({ x }) => 3 * x + x ** 3, exact: ({ x }) => x });
  expect(sim.errors().phi.max).toBeLessThan(1e-6);
});

test.each([
  ['own', (p) => abs(p[0]) + p[0] / 2],
  ['built-in', hamiltonians.normalMotion({ velocity: [0.5] })],
])('units do not matter, and zero stays zero: %s', async (_, hamiltonian) => {
  const run = async (height, length) => {
    const initial = ({ x }) => height * Math.max(0, 0.3 - abs(x / length - 0.5));
    const problem = { equation: equationOf(hamiltonian), grid: box(0, length, 50), boundary: 'periodic' };
    return (await solve({ ...problem, initial, until: 0.2 * length })).field('phi').map((phi) => phi / (height || 1));
  };
  const usual = await run(1, 1);
  for (const scale of [2 ** -40, 2 ** 40]) {
    expect(largestDifference(await run(scale, 1), usual)).toBeLessThan(1e-10);
    expect(largestDifference(await run(1, scale), usual)).toBeLessThan(1e-10);
  }
  expect(greatest((await run(0, 1)).map(abs))).toBe(0);
});

test('a step back in time takes the other side, so tvdRk4 makes no new extremum of the slope', async () => {
  const slopeAfter = async (stepper) => {
    const sim = await solve({
      equation: equationOf(hamiltonians.linear({ velocity: [1] })),
      grid: box(-1, 1, 40),
      initial: ({ x }) => abs(x),
      boundary: 'outflow',
      scheme: hjEno({ order: 1 }),
      stepper,
      dt: 1 / 30,
      until: 1 / 30,
    });
    return sim.field('phi');
  };
  const [adjoint, plain] = [await slopeAfter(tvdRk4()), await slopeAfter(rungeKutta())];
  expect(greatest(adjoint.slice(1).map((phi, n) => abs(phi - adjoint[n]) * 20))).toBeLessThan(1 + 1e-12);
  expect(largestDifference(adjoint, plain)).toBeGreaterThan(1e-4);
});

/** The numerical Hamiltonian of these backward and forward slopes, from one tiny step at a corner. */
function atCorner(hamiltonian, flux, slopes) {
  const names = ['x', 'y', 'z'].slice(0, slopes.length);
  const sim = createSimulation({
    equation: equationOf(hamiltonian),
    grid: grid(Object.fromEntries(names.map((name) => [name, { from: -1, to: 1, nodes: 3 }]))),
    initial: (point) => names.reduce((sum, name, n) => sum + point[name] * slopes[n][point[name] > 0 ? 1 : 0], 0),
    boundary: 'outflow',
    scheme: hjEno({ order: 1, flux }),
    stepper: sspRk1(),
    dt: 2 ** -60,
  });
  sim.step();
  return -sim.field('phi')[(sim.grid.size - 1) / 2] * 2 ** 60;
}

const sum = (p) => p[0] + (p[1] ?? 0) + (p[2] ?? 0);
const TWINS = [
  [hamiltonians.burgers(), (p) => (sum(p) + 1) ** 2 / 2],
  [hamiltonians.cosine(), (p) => -cos(sum(p) + 1)],
  [hamiltonians.sine(), (p) => sin(sum(p))],
  [hamiltonians.quartic(), (p) => ((sum(p) ** 2 - 1) * (sum(p) ** 2 - 4)) / 4],
  [hamiltonians.surfaceMotion({ speed: -2 }), (p) => -2 * Math.hypot(1, ...p)],
];
const slope = fc.integer({ min: -20, max: 20 }).map((tenths) => tenths / 10);
const slopesIn = (minLength, maxLength) => fc.array(fc.tuple(slope, slope), { minLength, maxLength });

test("the closed forms of Godunov's Hamiltonian agree with a search", () => {
  const agree = ([builtIn, own], flux, slopes) => {
    expect(atCorner(builtIn, flux, slopes)).toBeCloseTo(atCorner(own, flux, slopes), 3);
  };
  const [twins, fluxes] = [fc.constantFrom(...TWINS), fc.constantFrom('godunov', 'godunov-reordered')];
  fc.assert(fc.property(twins, fluxes, slopesIn(1, 2), agree), { seed: 3, numRuns: 60 });
  agree(TWINS[3], 'godunov', [
    [0.4, -0.2],
    [-0.3, 0.1],
    [1, 1.2],
  ]);
});

test('the monotone Hamiltonians fall with a forward slope, and rise with a backward one', () => {
  const isMonotone = ([builtIn], flux, slopes, side) => {
    const raised = slopes.with(0, slopes[0].with(side, slopes[0][side] + 0.3));
    const change = atCorner(builtIn, flux, raised) - atCorner(builtIn, flux, slopes);
    expect(side === 0 ? change : -change).toBeGreaterThan(-1e-12);
  };
  const twins = fc.constantFrom(...TWINS);
  const sides = fc.constantFrom(0, 1);
  const settings = { seed: 4, numRuns: 80 };
  fc.assert(fc.property(twins, fc.constantFrom('llf', 'roe-fixed'), slopesIn(1, 1), sides, isMonotone), settings);
  fc.assert(
    fc.property(twins, fc.constantFrom('godunov', 'godunov-reordered'), slopesIn(2, 3), sides, isMonotone),
    settings,
  );
});

test.each([1, 2, 3, 4, 6, 9])('ENO derivatives of order %i are exact for that degree, up to a kink', (order) => {
  const plane = grid({ x: { from: 0, to: 1, cells: 2 }, y: { from: -1, to: 1, nodes: 41 } });
  const phi = ({ x, y }) => (y / 2) ** order + 9 * abs(y) + 3 * x;
  const [x, y] = [plane.coordinates('x'), plane.coordinates('y')];
  const options = { grid: plane, scheme: hjEno({ order }), boundary: dirichlet(phi) };
  const [alongX, { backward, forward }] = oneSidedGradient(
    x.map((_, n) => phi({ x: x[n], y: y[n] })),
    options,
  );
  const slopes = (side) => y.map((at) => (order / 2) * (at / 2) ** (order - 1) + 9 * (Math.sign(at) || side));
  expect(largestDifference(backward, slopes(-1))).toBeLessThan(1e-9);
  expect(largestDifference(forward, slopes(1))).toBeLessThan(1e-9);
  expect(greatest(alongX.forward.map((value) => abs(value - 3)))).toBeLessThan(1e-9);
});

test('what cannot work is refused, with what can', async () => {
  const problem = hjBurgers({ cells: 8 });
  const curved = curvilinearGrid({ x: { from: 0, to: 1, cells: 8 }, map: ({ x }) => x + x * x });
  for (const [parts, message] of [
    [{ scheme: weno() }, /weno\(\) cannot solve hamiltonJacobi\(\).*hjWeno\(\), hjEno\(\)/],
    [{ equation: burgers(), scheme: hjEno() }, /hjEno\(\) cannot solve burgers/],
    [{ stepper: bdf2() }, /no implicit form for bdf2.*sspRk1/],
    [{ grid: curved, boundary: 'outflow', scheme: hjWeno() }, /cannot run on a curvilinear grid/],
    [{ equation: equationOf(hamiltonians.optimalControl()) }, /the grid is 1D. Use a 2D grid/],
  ]) {
    await expectRefusal(() => createSimulation({ ...problem, ...parts }), 'INCOMPATIBLE', message);
  }
  await expectRefusal(() => hjWeno({ flux: 'upwind' }), 'INVALID_OPTION', /flux must be one of 'llf'/);
  await expectRefusal(() => oneSidedGradient([1, 2], { grid: problem.grid }), 'INVALID_DATA', /2 values.* 8 points/);
  const late = await solve({ ...hjCosine({ cells: 8 }), until: 1 });
  await expectRefusal(() => late.errors(), 'CALLBACK_FAILED', /known only up to/);
});

test('an overflow names its place, and keeps the last good state', async () => {
  const source = (_, { x }) => [x > 0.5 ? 1.7e308 : 0];
  const equation = equationOf(hamiltonians.linear({ velocity: [0] }));
  const sim = createSimulation({ equation, grid: box(0, 1, 4), initial: () => 1, boundary: 'wall', source, dt: 9 });
  await expectRefusal(() => sim.step(), 'BREAKDOWN', /At x = 0.625, phi is Infinity/);
  expect([...sim.field('phi')]).toEqual([1, 1, 1, 1]);
});
