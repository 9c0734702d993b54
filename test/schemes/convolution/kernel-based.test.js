import * as sharpwave from 'sharpwave';
import { drum, heatPlate, heatRing, heatRod, hjAdvection, hjRiemann } from 'sharpwave/problems';
import { describe, expect, test } from 'vitest';

import { annulus, carried, sizeOf, uneven, unit } from '../../support/kernel-based.js';
import { greatest, largestDifference, least, orders } from '../../support/numbers.js';
import { takeSteps } from '../../support/restarts.js';
import { box, expectRefusal, fingerprint, solve } from '../../support/runs.js';

const { advection, convectionDiffusion, createSimulation, dirichlet, grid, heat } = sharpwave;
const { hamiltonians, hamiltonJacobi, kernelBased, neumann, piecewise, wave } = sharpwave;
const { sin, cos, exp, log, PI } = Math;

describe('the order holds up to the boundary', () => {
  const warming = ({ x }, t) => exp(x + t);
  const warming2d = ({ x, y }, t) => exp(x - y + 2 * t);
  const passing = ({ x }, t) => sin(3 * (x - t));
  const ripple = ({ x, y }, t) => ({ u: sin(1.2 * x + 1.6 * y - 2 * t), dudt: -2 * cos(1.2 * x + 1.6 * y - 2 * t) });
  const spreading = ({ x }, t) => sin(3 * (log(1 + x) - t)) / (1 + x);
  const blown = ({ x, y }, t) => sin(2 * x + y - 1.5 * t);
  const settling = ({ x }, t) => exp(2 * x + 2 * t);
  const line = (n) => box(0, 1, 2 * n);
  const square = (n) => box(0, 1, n, n);
  const outward = (solution) => neumann((point, t) => Math.sign(point.x - 0.5) * solution(point, t));
  const along = (solution, rates) => ({
    derivatives: (point, t, axis, order) => rates[axis] ** order * solution(point, t),
  });
  const mixed = piecewise(({ y }) => (y < 0.5 ? fixed : sloped));
  const [fixed, sloped] = [dirichlet(warming2d), outward(warming2d)];

  test.each([
    ['heat with Dirichlet data', heat(), line, warming],
    ['heat with Neumann data', heat(), line, warming, outward(warming)],
    ['heat on a stretched axis', heat(), (n) => grid({ x: uneven(2 * n) }), warming, outward(warming)],
    ['heat in a square', heat(), square, warming2d, { x: outward(warming2d), y: dirichlet(warming2d) }],
    ['heat with both conditions on a side', heat(), square, warming2d, { x: mixed, y: fixed }],
    ['heat in a cube', heat(), (n) => box(0, 1, n, n / 2, n / 2), ({ x, y, z }, t) => exp(x - y + z / 2 + 2.25 * t)],
    ['heat in an annulus', heat(), annulus, warming2d, dirichlet(warming2d, along(warming2d, [1, -1]))],
    [
      'convection-diffusion',
      convectionDiffusion({ velocity: [1] }),
      line,
      settling,
      dirichlet(settling, along(settling, [2])),
    ],
    ['waves in a square', wave(), square, ripple],
    ['waves in an annulus', wave(), annulus, ripple],
    ['advection', advection({ velocity: [1] }), line, passing],
    [
      'advection with a Neumann inflow',
      advection({ velocity: [1] }),
      line,
      passing,
      neumann((_, t) => -3 * cos(3 * t)),
    ],
    ['advection that varies', advection({ velocity: ({ x }) => [1 + x] }), line, spreading],
    ['advection through a square', advection({ velocity: [1, -0.5] }), square, blown],
    ['advection through an annulus', advection({ velocity: [1, -0.5] }), annulus, blown],
    ['a Hamiltonian', carried([1]), (n) => box(0, 1, 4 * n), passing],
  ])(
    '%s',
    async (
      _,
      equation,
      gridOf,
      exact,
      boundary = dirichlet(exact),
      until = equation.options.diffusivity ? 0.05 : 0.4,
    ) => {
      const errors = [];
      for (const count of [24, 48]) {
        const sim = await solve({
          equation,
          grid: gridOf(count),
          initial: exact,
          exact,
          boundary,
          scheme: kernelBased(),
          until,
        });
        expect(sim.status()).toMatchObject({ warnings: [], repairs: 0 });
        errors.push(sim.errors()[sim.conservedFields[0]].max);
      }
      expect(orders(errors)[0]).toBeGreaterThan(2.6);
    },
  );

  test.each([
    ['eno', 'heat-plate', (cells) => heatPlate({ cells })],
    // A wave's kernel shrinks faster than that of heat, which costs a four-point quadrature an order.
    ['eno', 'drum', (cells) => drum({ cells: cells + 1 }), 2],
    ['weno5', 'heat-rod', (cells) => heatRod({ cells: cells + 1 })],
    ['weno5', 'heat-rod with Neumann data', (cells) => heatRod({ cells: cells + 1, ends: 'neumann' })],
    ['linear', 'heat-ring', (cells) => heatRing({ cells: 2 * cells })],
  ])('the %s quadrature under the Laplacian of %s', async (quadrature, _, problemOf, order = 3) => {
    const errors = [];
    for (const cells of [24, 48]) {
      const sim = await solve({ ...problemOf(cells), scheme: kernelBased({ quadrature }) });
      expect(sim.status()).toMatchObject({ warnings: [], repairs: 0 });
      errors.push(sim.errors().u.max);
    }
    expect(orders(errors)[0]).toBeGreaterThan(order - 0.4);
  });

  test('with a source, heat warns that it estimates the derivatives, and is of second order', async () => {
    const exact = ({ x }, t) => sin(x + t);
    const source = (_, { x }, t) => [cos(x + t) + 0.05 * sin(x + t)];
    const problem = {
      equation: heat({ diffusivity: 0.05 }),
      initial: exact,
      exact,
      source,
      boundary: dirichlet(exact),
      until: 1,
    };
    const runs = [
      await solve({ ...problem, grid: line(40), dt: 0.01 }),
      await solve({ ...problem, grid: line(80), dt: 0.005 }),
    ];
    expect(runs[0].status().warnings).toEqual([expect.stringMatching(/estimated/)]);
    expect(orders(runs.map((sim) => sim.errors().u.max))[0]).toBeGreaterThan(1.8);
  });
});

test('boundary data that jump are not differentiated, and that is counted', async () => {
  const boundary = dirichlet(({ y }, t) => Number(t > 0.107 && y > 0.4));
  for (const equation of [heat(), advection({ velocity: [1, 0.3] })]) {
    const sim = await solve({
      equation,
      grid: box(0, 1, 24, 24),
      initial: () => 0,
      boundary,
      scheme: kernelBased(),
      until: 0.3,
    });
    expect(least(sim.field('u'))).toBeGreaterThan(-0.1);
    expect(greatest(sim.field('u'))).toBeCloseTo(1, 0.7);
    expect(sim.status().repairsByKind.roughBoundaryData).toBeGreaterThan(0);
  }
});

test('a wall that is suddenly hot does not make heat ring', () => {
  const sim = createSimulation({ equation: heat(), grid: box(0, 1, 100), initial: () => 0, boundary: dirichlet(1) });
  for (let step = 0; step < 5; step++) expect(sizeOf(takeSteps(sim, 1))).toBeLessThan(1);
  expect(least(sim.field('u'))).toBeGreaterThan(-0.01);
});

test.each(['wall', 'outflow'])('a vortex that stagnates at %s sides stirs without growth', async (boundary) => {
  const equation = advection({ velocity: ({ x, y }) => [sin(PI * x) * cos(PI * y), -cos(PI * x) * sin(PI * y)] });
  const sim = await solve({
    equation,
    grid: box(0, 1, 14, 14),
    initial: ({ x }) => x,
    boundary,
    scheme: kernelBased(),
    until: 8,
  });
  expect(sizeOf(sim)).toBeLessThan(1);
  expect(sim.totals().u).toBeCloseTo(0.5, 2);
});

test.each([
  ['a built-in Hamiltonian', hamiltonians.normalMotion()],
  ["a user's", (p) => Math.hypot(p[0], p[1])],
])('with %s, nothing comes in through an embedded outflow', async (_, hamiltonian) => {
  const problem = { equation: hamiltonJacobi({ hamiltonian }), grid: annulus(24), boundary: 'outflow', until: 5 };
  const sim = await solve({ ...problem, initial: ({ x }) => 1 + x });
  // The least value in the domain spreads over all of it.
  expect(sizeOf(sim)).toBeLessThan(0.15);
});

test('insulated heat keeps its integral, and so does periodic advection with the linear quadrature', async () => {
  const initial = ({ x }) => 1 + exp(cos(2 * PI * x) + cos(PI * 4 * x));
  const swirl = advection({ velocity: ({ x }) => [0.2 + sin(2 * PI * x)] });
  for (const [equation, boundary, margin] of [
    [heat(), 'wall', 1e-6],
    [swirl, 'periodic', 1e-13],
  ]) {
    const sim = createSimulation({
      equation,
      boundary,
      grid: box(0, 1, 80),
      initial,
      scheme: kernelBased({ quadrature: 'linear' }),
    });
    const before = sim.totals().u;
    await sim.run({ until: 0.05 });
    expect(Math.abs(sim.totals().u / before - 1)).toBeLessThan(margin);
  }
});

test.each([
  ['heat', (length, time) => heat({ diffusivity: (0.05 * length ** 2) / time })],
  ['waves', (length, time) => wave({ speed: length / time })],
  ['advection', (length, time) => advection({ velocity: [length / time] })],
  ['a Hamiltonian', (length, time) => carried([length / time])],
])('%s does not depend on units, and a constant stays constant', async (_, equationOf) => {
  const runIn = async (length, time, height, shape) => {
    const state = ({ x }, t) => height * shape(x / length, t / time);
    const problem = {
      equation: equationOf(length, time),
      grid: box(0, length, 40),
      scheme: kernelBased(),
      until: 0.3 * time,
    };
    const sim = await solve({ ...problem, initial: state, boundary: dirichlet(state) });
    return sim.field(sim.conservedFields[0]).map((value) => value / height);
  };
  const tent = (x, t) => Math.max(0, 0.2 - Math.abs(x - 0.4)) + sin(t);
  const plain = await runIn(1, 1, 1, tent);
  expect(largestDifference(await runIn(2 ** 30, 2 ** -20, 2 ** -40, tent), plain)).toBeLessThan(1e-10);
  expect(new Set(await runIn(3, 7, 1, () => 0.1))).toEqual(new Set([0.1]));
});

test('the filter keeps a trapezoid within its range, which the tension alone does not', async () => {
  const [filtered, bare] = [
    await solve(hjAdvection()),
    await solve({ ...hjAdvection(), scheme: kernelBased({ filter: false, tension: 1 }) }),
  ];
  expect(least(filtered.field('phi'))).toBeGreaterThan(-0.005);
  expect(least(bare.field('phi'))).toBeCloseTo(-0.04, 2);
});

test('a Hamiltonian of the user, which starts at rest, is driven by its boundary', async () => {
  const exact = ({ x }, t) => Math.min(0, x - t / 2);
  const equation = hamiltonJacobi({ hamiltonian: (p) => (p[0] * p[0]) / 2 });
  const boundary = { xMin: dirichlet(exact), xMax: 'wall' };
  const sim = await solve({
    equation,
    grid: box(0, 1, 100),
    initial: exact,
    exact,
    boundary,
    scheme: kernelBased(),
    until: 1,
  });
  expect(sim.errors().phi.max).toBeLessThan(0.01);
});

test('both backends give the same bits', async () => {
  for (const problem of [drum({ cells: 15 }), hjRiemann({ cells: 21 })]) {
    const [native, reference] = [await solve(problem), await solve(problem, { backend: 'reference' })];
    expect(fingerprint(native)).toBe(fingerprint(reference));
  }
});

test('data that fail leave the last good state', async () => {
  const boundary = dirichlet((_, t) => (t > 0.25 ? NaN : t));
  const sim = createSimulation({ equation: heat(), grid: box(0, 1, 10), initial: () => 0, boundary, dt: 0.1 });
  await sim.run({ until: 0.2 });
  const before = fingerprint(sim);
  await expectRefusal(() => sim.step(), 'INVALID_DATA', /Step 3.*dirichlet data of xMin at x = 0, t = 0.3: u is NaN/);
  expect(fingerprint(sim)).toBe(before);
});

test.each([
  [{ scheme: sharpwave.weno() }, /weno\(\) cannot solve heat\(\).*kernelBased/],
  [{ stepper: sharpwave.bdf2() }, /not with bdf2/],
  [{ scheme: kernelBased({ flux: 'lf' }) }, /flux has no meaning/],
  [{ equation: wave(), boundary: 'outflow' }, /no outflow condition on xMin.*dirichlet or neumann or wall/],
  [{ equation: convectionDiffusion({ velocity: [1] }), boundary: 'wall' }, /would cross it/],
  [{ equation: advection({ velocity: [1] }), boundary: neumann(0) }, /no neumann condition. Use kernelBased/],
  [{ equation: sharpwave.burgers(), scheme: kernelBased() }, /cannot solve burgers/],
  [{ grid: grid({ x: { from: 0, to: 1, nodes: 9 } }), boundary: 'periodic' }, /cells in place of nodes/],
  [{ grid: sharpwave.curvilinearGrid({ x: unit(8), map: ({ x }) => x }) }, /not Cartesian/],
])('what makes no sense is refused, case %#', async (change, message) => {
  const problem = { equation: heat(), grid: box(0, 1, 8), initial: () => 0, boundary: dirichlet(0), ...change };
  await expectRefusal(() => createSimulation(problem), 'INCOMPATIBLE', message);
});

test('bad options and bad data are named', async () => {
  await expectRefusal(() => heat({ diffusivity: -1 }), 'INVALID_OPTION', /diffusivity must be a positive number/);
  await expectRefusal(() => neumann('1'), 'INVALID_OPTION', /a finite number, or a function/);
  await expectRefusal(() => dirichlet(0, { derivative: () => 0 }), 'INVALID_OPTION', /Did you mean 'derivatives'/);
  const problem = {
    equation: wave(),
    grid: box(0, 1, 8),
    initial: () => 0,
    boundary: dirichlet(0, { derivatives: () => [0] }),
  };
  await expectRefusal(() => createSimulation(problem).step(), 'INVALID_DATA', /the derivative is \[ 0 \]/);
  await expectRefusal(
    () => createSimulation({ ...problem, initial: () => ({ u: 0, dut: 1 }) }),
    'INVALID_DATA',
    /'dudt'/,
  );
});

test.each([1, 2, 3, 5])('a line of %d cells holds a straight steady state', async (cells) => {
  const exact = ({ x }) => 1 + 2 * x;
  const boundary = { xMin: dirichlet(1), xMax: neumann(2) };
  const sim = await solve({
    equation: heat(),
    grid: box(0, 1, cells),
    initial: () => 0,
    exact,
    boundary,
    dt: 0.1,
    until: 15,
  });
  expect(sim.errors().u.max).toBeLessThan(1e-6);
});
