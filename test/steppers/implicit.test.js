import { join } from 'node:path';

import {
  advection,
  bdf2,
  burgers,
  conservationLaw,
  createSimulation,
  dirichlet,
  eno,
  enoPade,
  euler,
  finiteVolumeEno,
  grid,
  linearisedImplicit,
  shallowWater,
  sspRk1,
  thetaMethod,
  weno,
} from 'sharpwave';
import { advectedStep, slowFront, sod } from 'sharpwave/problems';
import { describe, expect, test } from 'vitest';

import { supportedTargets } from '../../dist/kernels/backend.js';
import { greatest, largestDifference, orders, seededRandom, totalVariation } from '../support/numbers.js';
import { projectFolder } from '../support/processes.js';
import { box, expectRefusal, fingerprint, solve } from '../support/runs.js';

function stepped(problem, steps, options) {
  const sim = createSimulation(problem, options);
  for (let step = 0; step < steps; step++) sim.step();
  return sim;
}

/** A gas with a sonic point, and noise that sends the stencils every way. */
function noisyGas(cells, boundary, size = 0.1) {
  const random = seededRandom(7);
  const initial = ({ x, y }) => ({
    density: 1 + size * random(),
    velocityX: (boundary === 'wall' ? 0 : 1.2) + 0.3 * Math.sin(6.283 * (x + y)),
    pressure: 1 + size * random(),
  });
  return { equation: euler(), grid: box(0, 1, ...cells), initial, boundary };
}

describe('thetaMethod', () => {
  test.each(['roe', 'roe-fixed', 'llf', 'lf'].flatMap((flux) => [1, 3, 6].map((order) => ({ flux, order }))))(
    'with theta = 0 is forward Euler on eno(%o)',
    (options) => {
      const problem = () => ({
        ...noisyGas([300], 'periodic'),
        scheme: eno({ ...options, positivity: false }),
        dt: 2e-4,
      });
      const [a, b] = [thetaMethod({ theta: 0 }), sspRk1()].map((stepper) => stepped({ ...problem(), stepper }, 2));
      expect(largestDifference(a.field('energy'), b.field('energy'))).toBeLessThan(1e-12);
    },
  );

  // With an exact Jacobian one iteration solves linear equations, and the second finds nothing left.
  test.each(['periodic', 'outflow', 'wall', dirichlet(2)].flatMap((side) => [1, 2, 5, 30].map((n) => [side, n])))(
    'has the exact Jacobian of a linear problem with %j on %d cells',
    (boundary, cells) => {
      const problem = {
        equation: advection({ velocity: ({ x }) => [Math.cos(5 * x)] }),
        grid: box(0, 1, cells),
        initial: ({ x }) => Math.exp(x),
        source: ([u], { x }) => [1 - x * u],
        boundary,
        stepper: thetaMethod({ theta: 1, tolerance: 1e-6 }),
        dt: 0.5,
      };
      for (const scheme of [eno({ order: 1, flux: 'llf' }), eno({ order: 3, bias: 1e9 })]) {
        expect(stepped({ ...problem, scheme }, 1).status().iterations).toBe(2);
      }
    },
  );

  test.each(['periodic', 'wall'])('conserves a gas between %s sides with a theta at each face', (boundary) => {
    const problem = () => ({ ...noisyGas([40], boundary, 0.01), scheme: eno(), stepper: thetaMethod(), cfl: 3 });
    const [before, after] = [0, 10].map((steps) => stepped(problem(), steps));
    for (const total of ['mass', 'energy']) expect(after.totals()[total]).toBeCloseTo(before.totals()[total], 12);
    expect(after.status().repairsByKind.retakenSteps).toBeUndefined();
  });

  test.each([eno(), eno({ order: 2, limiter: 'minmod' }), eno({ variables: 'conserved', flux: 'llf' }), weno()])(
    "solves Sod's problem at CFL 2 with $description",
    async (scheme) => {
      const sim = await solve({ ...sod({ cells: 100 }), scheme, stepper: thetaMethod(), cfl: 2 });
      expect(sim.errors().density.l1).toBeLessThan(0.02);
      expect(sim.steps).toBeLessThan(30);
    },
  );

  test("'smallest' keeps a step from oscillating at any CFL number, and stays explicit up to 0.5", async () => {
    const stepper = thetaMethod({ theta: 'smallest' });
    for (const cfl of [0.5, 1, 5, 20]) {
      const sim = await solve({ ...advectedStep(), scheme: eno({ flux: 'roe' }), stepper, cfl });
      expect(totalVariation(sim.field('u'))).toBeLessThan(0.5 + 1e-9);
      expect(sim.status()).toMatchObject({ warnings: [] });
      expect(sim.status().iterations === 0).toBe(cfl === 0.5);
    }
    const trapezoidal = await solve({ ...advectedStep(), scheme: eno(), stepper: thetaMethod({ theta: 0.5 }), cfl: 5 });
    expect(trapezoidal.status().warnings).toEqual([expect.stringMatching(/safe only up to 2/)]);
  });

  test('stencils that are frozen far from the solution ruin it, which the safeguard prevents', async () => {
    const problem = { ...advectedStep(), scheme: eno({ flux: 'roe' }), cfl: 20 };
    const run = (safeguard) => solve({ ...problem, stepper: thetaMethod({ safeguard }) });
    expect(totalVariation((await run(false)).field('u'))).toBeGreaterThan(10);
    expect(totalVariation((await run(true)).field('u'))).toBeLessThan(0.5);
  });

  test('holds end nodes, and keeps its stencils within them', async () => {
    const exact = ({ x }, t) => (x - t + 2) ** 3;
    const sim = await solve({
      equation: advection({ velocity: [1] }),
      grid: grid({ x: { from: 0, to: 1, nodes: 6 } }),
      initial: exact,
      exact,
      boundary: dirichlet((point, t) => (point.x < -0.1 || point.x > 1.1 ? 0 : exact(point, t))),
      scheme: eno({ order: 4 }),
      stepper: thetaMethod(),
      dt: 1e-3,
      until: 0.1,
    });
    expect(sim.errors().u.max).toBeLessThan(1e-6);
  });

  test('a step that cannot be solved is retaken, or else explained and left untaken', async () => {
    const problem = { ...sod({ cells: 50 }), scheme: eno(), stepper: thetaMethod() };
    expect((await solve({ ...problem, cfl: 20 })).status().repairsByKind.retakenSteps).toBeGreaterThan(0);
    const sim = createSimulation({ ...problem, stepper: thetaMethod({ maxIterations: 1 }), dt: 1e-3 });
    const before = fingerprint(sim);
    await expectRefusal(() => sim.step(), 'BREAKDOWN', /After 1 iterations .* lower dt/);
    expect(fingerprint(sim)).toBe(before);
  });
});

test.each([thetaMethod(), bdf2()])('%s names the node that a source empties', (stepper) => {
  const source = (_, { x }) => [Math.abs(x - 0.3) < 0.01 ? -1e6 : 0, 0, 0];
  const nodes = grid({ x: { from: 0, to: 1, nodes: 11 } });
  const sim = createSimulation({ ...sod(), grid: nodes, source, stepper, dt: 2e-6 });
  return expectRefusal(() => sim.step(), 'BREAKDOWN', /At x = 0.3, density is -/);
});

describe('bdf2', () => {
  test.each([[[24]], [[12, 9]], [[5, 6, 7]]])('conserves a gas on %j cells, between walls too', (cells) => {
    for (const boundary of ['periodic', 'wall']) {
      const problem = () => ({ ...noisyGas(cells, boundary), stepper: bdf2({ maxIterations: 3 }) });
      const [before, after] = [0, 4].map((steps) => stepped(problem(), steps).totals());
      for (const total of ['mass', 'energy']) expect(after[total]).toBeCloseTo(before[total], 13);
    }
  });

  test('solves first-order upwinding in one iteration, with a stiff source and at any step', () => {
    const problem = {
      equation: advection({ velocity: [-1] }),
      grid: box(0, 1, 20),
      initial: ({ x }) => x,
      source: ([u]) => [-1e4 * (u - 1)],
      boundary: 'outflow',
      scheme: eno({ order: 1 }),
      stepper: bdf2({ underRelaxation: 1, tolerance: 1e-6 }),
      dt: 1,
    };
    expect(stepped(problem, 1).status().iterations).toBe(2);
    expect(
      greatest(
        stepped(problem, 4)
          .field('u')
          .map((u) => Math.abs(u - 1)),
      ),
    ).toBeLessThan(1e-7);
  });

  test('an iteration that diverges is reported', async () => {
    const problem = { ...advectedStep(), scheme: enoPade(), stepper: bdf2({ underRelaxation: 1 }), dt: 0.1 };
    await expectRefusal(() => solve(problem), 'BREAKDOWN', /After 10 iterations .* CFL number was 10/);
  });
});

test.each([
  [thetaMethod({ theta: 0.5 }), 2],
  [thetaMethod({ theta: 1 }), 1],
  [bdf2(), 2],
])('%s has order %d on uneven steps, with a source and moving boundary data', async (stepper, order) => {
  const exact = ({ x }, t) => 2 + Math.sin(x - 3 * t);
  const source = ([u], { x }, t) => [(u - 3) * Math.cos(x - 3 * t)];
  const errors = [];
  for (const steps of [80, 160]) {
    const problem = { equation: burgers(), grid: box(0, 2, 32), initial: exact, exact, source, until: 0.5 };
    const dt = (sim) => (sim.steps % 2 === 0 ? 0.4 : 0.6) / steps;
    errors.push((await solve({ ...problem, boundary: dirichlet(exact), stepper, dt })).errors().u.l1);
  }
  expect(orders(errors)[0]).toBeCloseTo(order, 0.7);
});

const LAKE = {
  equation: shallowWater(),
  grid: box(0, 1, 30),
  initial: ({ x }) => ({ depth: 1 - (x * x) / 2, bed: (x * x) / 2 }),
  boundary: 'wall',
};

test('bdf2 keeps a lake at rest, and follows a wave on it', async () => {
  const {
    conservedFields: [depth, discharge],
  } = createSimulation(LAKE);
  expect(
    greatest(
      stepped({ ...LAKE, stepper: bdf2() }, 5)
        .field(discharge)
        .map(Math.abs),
    ),
  ).toBeLessThan(1e-13);
  const initial = ({ x }) => ({ depth: 1 - (x * x) / 2 + 0.1 * Math.cos(Math.PI * x), bed: (x * x) / 2 });
  const [a, b] = await Promise.all(
    [bdf2(), undefined].map((stepper) => solve({ ...LAKE, initial, stepper, until: 0.1 })),
  );
  expect(largestDifference(a.field(depth), b.field(depth))).toBeLessThan(1e-3);
});

test.each(
  [thetaMethod(), bdf2()].flatMap((stepper) =>
    [eno(), weno()].map((scheme) => [stepper.name, scheme.name, stepper, scheme]),
  ),
)("%s solves a user's system with %s", async (_, __, stepper, scheme) => {
  const law = { fields: ['p', 'v'], flux: ([p, v]) => [v, p], maxSpeed: () => 1 };
  const eigenvectors = () => ({
    speeds: [-1, 1],
    right: [
      [1, -1],
      [1, 1],
    ],
  });
  const exact = ({ x }, t) => ({ p: Math.sin(x) * Math.cos(t), v: -Math.cos(x) * Math.sin(t) });
  for (const equation of [conservationLaw(law), conservationLaw({ ...law, eigenvectors })]) {
    const problem = { equation, grid: box(0, 2 * Math.PI, 64), initial: exact, exact, boundary: 'periodic' };
    expect((await solve({ ...problem, scheme, stepper, cfl: 0.9, until: 1 })).errors().p.l1).toBeLessThan(5e-3);
  }
});

const RUNS = {
  'growing steps': () => ({ ...slowFront(), scheme: eno(), stepper: thetaMethod({ firstStep: 1e-4 }), dt: 5e-3 }),
  'a gas on many blocks': () => ({ ...noisyGas([270], 'periodic'), scheme: eno(), stepper: thetaMethod(), cfl: 1 }),
  'a rising CFL number': () => ({ ...noisyGas([31], 'wall'), scheme: eno(), stepper: linearisedImplicit() }),
  'bdf2 in 2D': () => ({ ...noisyGas([11, 9], 'outflow'), scheme: enoPade(), stepper: bdf2() }),
  'bdf2 in 3D': () => ({ ...noisyGas([4, 5, 3], 'wall'), scheme: eno({ order: 1 }), stepper: bdf2() }),
};

test.each(Object.keys(RUNS))('%s: every backend and a restart give the same bits', async (name) => {
  const problem = RUNS[name];
  const unbroken = stepped(problem(), 4, { backend: 'reference' });
  for (const simd of supportedTargets())
    expect(fingerprint(stepped(problem(), 4, { simd }))).toBe(fingerprint(unbroken));

  const path = join(projectFolder(), 'half.h5');
  await stepped(problem(), 2).save(path);
  const resumed = createSimulation(problem());
  await resumed.restore(path);
  for (let step = 0; step < 2; step++) resumed.step();
  expect(fingerprint(resumed)).toBe(fingerprint(unbroken));
  expect(resumed.status()).toEqual(unbroken.status());
});

test.each([
  [() => ({ ...noisyGas([4, 4], 'wall'), stepper: thetaMethod() }), 'INCOMPATIBLE', /only in 1D.*Use bdf2/],
  [() => ({ ...sod(), scheme: enoPade(), stepper: linearisedImplicit() }), 'INCOMPATIBLE', /no band. Use bdf2/],
  [() => ({ ...advectedStep({ cells: 3 }), stepper: thetaMethod() }), 'INCOMPATIBLE', /at least 4 nodes/],
  [() => ({ ...LAKE, stepper: thetaMethod() }), 'INCOMPATIBLE', /force of the bed.*Use bdf2/],
  [() => ({ ...sod(), scheme: eno({ sharpening: 'subcell' }), stepper: bdf2() }), 'INCOMPATIBLE', /size of the step/],
  [() => ({ ...sod(), scheme: finiteVolumeEno(), stepper: thetaMethod() }), 'INCOMPATIBLE', /frozen.*Use bdf2/],
  [() => thetaMethod({ theta: 2 }), 'INVALID_OPTION', /theta must be a number from 0 to 1, 'smallest'/],
  [() => thetaMethod({ stepGrowth: 2 }), 'INVALID_OPTION', /firstStep must be given/],
  [() => bdf2({ underRelaxation: 0 }), 'INVALID_OPTION', /underRelaxation must be above 0/],
])('refusal %#', (problem, code, message) => expectRefusal(() => createSimulation(problem()), code, message));
