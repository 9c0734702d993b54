// A user's law and shallow water on curvilinear grids.
import {
  conservationLaw,
  convexEno,
  createSimulation,
  dirichlet,
  eno,
  linearUpwind,
  muscl,
  shallowWater,
  sspRk1,
  tvd,
  weno,
} from 'sharpwave';
import { describe, expect, test } from 'vitest';

import { supportedTargets } from '../../dist/kernels/backend.js';
import { annulus, jittered, mapped, wavy } from '../support/curvilinear.js';
import { greatest, largestDifference, least, orders } from '../support/numbers.js';
import { box, expectRefusal, fingerprint, solve } from '../support/runs.js';

function stepped(problem, steps, options) {
  const sim = createSimulation(problem, options);
  for (let step = 0; step < steps; step++) sim.step();
  return sim;
}

const ISOTHERMAL = {
  fields: ['density', 'mx', 'my', 'mz'],
  flux(u, axis) {
    const flux = u.map((value) => (value * u[1 + axis]) / u[0]);
    flux[1 + axis] += u[0];
    return flux;
  },
  maxSpeed: (u, axis) => Math.abs(u[1 + axis] / u[0]) + 1,
  vectors: [['mx', 'my', 'mz']],
};
const LEAN = [1, -0.5, 0.3];
const CUBIC = {
  fields: ['u'],
  flux: ([u], axis) => [LEAN[axis] * u ** 3],
  maxSpeed: ([u], axis) => 3 * Math.abs(LEAN[axis]) * u * u,
  vectors: [],
};
const lumpAt = ({ x, y, z }) => (Math.hypot(x - 0.9, y - 0.6, z) < 0.5 ? 1 : 0.1 * Math.sin(5 * x + y + z));
const RING = { x: 'periodic', y: 'wall' };

describe.each([
  ['a system', conservationLaw(ISOTHERMAL), (lump) => ({ density: 1 + lump, mx: 0.7, my: -0.4, mz: 0.2 }), 3],
  ['a scalar', conservationLaw(CUBIC), (lump) => lump - 0.4, 3],
  ['shallow water', shallowWater(), (lump) => ({ depth: 1 + lump, velocityX: 0.7, bed: lump / 5 }), 2],
])('%s', (_, equation, stateOf, dimensions) => {
  const lumpy = { equation, initial: (point) => stateOf(lumpAt(point)) };
  const grids = [jittered([11]), jittered([9, 5]), jittered([4, 3, 3])].slice(0, dimensions);

  describe.each([weno(), eno(), convexEno(), linearUpwind(), muscl(), tvd()])('by $name', (scheme) => {
    test('keeps a uniform flow on jittered grids, and agrees with its twin', () => {
      for (const grid of grids) {
        const uniform = { equation, scheme, grid, initial: () => stateOf(0), boundary: dirichlet(stateOf(0)) };
        const [before, after] = [stepped(uniform, 0), stepped(uniform, 2)];
        for (const name of before.conservedFields)
          expect(largestDifference(after.field(name), before.field(name))).toBeLessThan(2e-14);
        const problem = { ...uniform, ...lumpy };
        expect(fingerprint(stepped(problem, 1, { backend: 'reference' }))).toBe(fingerprint(stepped(problem, 1)));
      }
    });

    test('conserves in a ring between walls', () => {
      const [before, after] = [0, 6].map((steps) =>
        stepped({ ...lumpy, scheme, grid: annulus([16, 4]), boundary: RING }, steps),
      );
      const [total] = Object.keys(before.totals());
      expect(after.totals()[total]).toBeCloseTo(before.totals()[total], 13);
      expect(largestDifference(...[before, after].map((sim) => sim.field(sim.conservedFields[0])))).toBeGreaterThan(
        0.05,
      );
    });

    test('gives the Cartesian result for the identity map', () => {
      // No two differences are equal, so rounding sways no choice of stencil.
      const rough = ({ x, y }) => stateOf(0.5 * Math.sin(9 * x * x + 7 * y * y + x * y));
      const problem = { equation, initial: rough, scheme, boundary: 'periodic', dt: 0.002 };
      // Arrays, because a finite-volume scheme averages a function differently on the two.
      const start = createSimulation({ ...problem, grid: box(0, 1, 9, 7) });
      const initial = Object.fromEntries(start.conservedFields.map((name) => [name, start.field(name)]));
      const [even, curved] = [start.grid, mapped([9, 7], (point) => point)].map((grid) =>
        stepped({ ...problem, grid, initial }, 2),
      );
      for (const name of even.conservedFields)
        expect(largestDifference(even.field(name), curved.field(name))).toBeLessThan(1e-11);
    });
  });

  test('has the same bits on every target and thread count', () => {
    const problem = { ...lumpy, grid: annulus([270, 16]), boundary: RING, stepper: sspRk1() };
    const runs = supportedTargets().map((simd, n) => fingerprint(stepped(problem, 1, { simd, threads: 3 - n })));
    expect(new Set([...runs, fingerprint(stepped(problem, 1, { backend: 'reference' }))]).size).toBe(1);
  });
});

test.each([weno(), muscl()])('$name has second order for a flux that depends on position', async (scheme) => {
  const equation = conservationLaw({
    fields: ['u'],
    flux: ([u], axis, { x, y }) => [(axis === 0 ? -y : x) * u],
    maxSpeed: (_, axis, { x, y }) => Math.abs(axis === 0 ? y : x),
  });
  const exact = ({ x, y }, t = 0) => Math.exp(x * Math.cos(t) + y * Math.sin(t));
  const errors = [];
  for (const cells of [32, 64]) {
    const sim = await solve({
      equation,
      scheme,
      grid: wavy([cells, cells]),
      initial: exact,
      exact,
      boundary: dirichlet(exact),
      until: 0.1,
    });
    errors.push(sim.errors().u.l1);
  }
  expect(orders(errors)[0]).toBeGreaterThan(1.8);
});

test("a system's eigenvectors are left aside, and refused where they are asked for", async () => {
  const eigenvectors = () => expect.unreachable();
  const equation = conservationLaw({ ...ISOTHERMAL, eigenvectors });
  const problem = { equation, grid: jittered([5, 4]), initial: () => ({ density: 1 }), boundary: 'wall' };
  for (const scheme of [weno(), muscl(), tvd(), linearUpwind()])
    expect(stepped({ ...problem, scheme }, 1).steps).toBe(1);
  const scheme = weno({ variables: 'characteristic' });
  await expectRefusal(
    () => createSimulation({ ...problem, scheme }),
    'INCOMPATIBLE',
    /curvilinear grid.*component by component/,
  );
});

test('a law that fails is named with its physical point', async () => {
  const equation = conservationLaw({ ...CUBIC, flux: ([u], _, { x }) => [x < -1.5 ? NaN : u] });
  const problem = { equation, grid: annulus([16, 4]), initial: () => 1, boundary: RING };
  await expectRefusal(() => stepped(problem, 1), 'INVALID_DATA', /flux along x .* x = -1\.[5-9].*NaN/);
});

test.each([weno(), eno(), muscl(), tvd()])('$name keeps a lake at rest over an uneven bed', (scheme) => {
  const initial = (point) => ({ depth: 2 - lumpAt(point), bed: lumpAt(point) });
  const sim = stepped({ equation: shallowWater(), scheme, grid: annulus([24, 6]), initial, boundary: RING }, 10);
  for (const name of ['velocityX', 'velocityY']) expect(greatest(sim.field(name).map(Math.abs))).toBeLessThan(1e-13);
});

test('a steady stream over a wavy bed converges at second order', async () => {
  // With a discharge of 1, Bernoulli's law gives the bed from the depth.
  const exact = ({ x }) => {
    const depth = 2 + 0.3 * Math.sin(2 * Math.PI * x);
    return { depth, velocityX: 1 / depth, bed: 3 - depth - 0.5 / depth ** 2 };
  };
  const problem = { equation: shallowWater({ gravity: 1 }), initial: exact, exact, boundary: 'periodic', until: 0.1 };
  const errors = [];
  for (const cells of [24, 48])
    errors.push((await solve({ ...problem, grid: wavy([cells, cells]) })).errors().depth.l1);
  expect(orders(errors)[0]).toBeGreaterThan(1.8);
});

test('a dam that breaks onto a thin film keeps its depth positive', async () => {
  const initial = ({ x }) => ({ depth: x > 0.5 ? 1 : 1e-8 });
  const sim = await solve({ equation: shallowWater(), grid: annulus([40, 6]), initial, boundary: RING, until: 0.2 });
  expect(least(sim.field('depth'))).toBeGreaterThan(0);
});
