import * as sharpwave from 'sharpwave';
import { hjBurgers2d, hjRiemann } from 'sharpwave/problems';
import { describe, expect, test } from 'vitest';

import { annulus, carried, sizeOf, uneven } from '../../support/kernel-based.js';
import { greatest, least, orders, seededRandom } from '../../support/numbers.js';
import { takeSteps } from '../../support/restarts.js';
import { box, solve } from '../../support/runs.js';

const { advection, convectionDiffusion, createSimulation, dirichlet, grid, heat, kernelBased, neumann, wave } =
  sharpwave;

describe.each([1, 2, 3])('order %d keeps noise bounded at CFL 20 and 2000', (order) => {
  const nodes = grid({ x: { from: 0, to: 1, nodes: 101 } });
  const zero = dirichlet(0);
  test.each([
    ['periodic advection', advection({ velocity: [1, -0.4] }), box(0, 1, 16, 12), 'periodic'],
    ['inflow', advection({ velocity: [-1] }), nodes, zero],
    ['advection through an annulus', advection({ velocity: ({ y }) => [1, 0.3 + y * y] }), annulus(16), zero],
    ['heat', heat(), box(0, 1, 16, 12), { x: zero, y: 'wall' }],
    ['heat on a stretched axis', heat(), grid({ x: uneven(60) }), neumann(0)],
    ['heat in an annulus', heat({ diffusivity: 0.01 }), annulus(16), zero],
    [
      'convection-diffusion',
      convectionDiffusion({ velocity: [1], diffusivity: 1e-3 }),
      nodes,
      { xMin: zero, xMax: 'outflow' },
    ],
    ['waves', wave(), nodes, { xMin: zero, xMax: 'wall' }],
    ['waves in an annulus', wave(), annulus(16), zero],
    ['a periodic Hamiltonian', carried([1, 0.5]), box(0, 1, 16, 12), 'periodic'],
    ['a Hamiltonian with inflow', carried([1]), nodes, { xMin: zero, xMax: 'outflow' }],
    ['a Hamiltonian in an annulus', carried([1, 0.5]), annulus(16), zero],
  ])('%s', (_, equation, domain, boundary) => {
    for (const cfl of [20, 2000]) {
      const random = seededRandom(7);
      const initial = () => 2 * random() - 1;
      const sim = takeSteps(
        createSimulation({ equation, grid: domain, boundary, initial, scheme: kernelBased({ order }), cfl }),
        60,
      );
      expect(sizeOf(sim)).toBeLessThan(5);
      expect(sim.status().warnings.join()).not.toMatch(/CFL/);
    }
  });
});

test('kinks stay within the range of the exact solution at CFL 20', async () => {
  const sim = await solve({ ...hjBurgers2d({ cells: 32 }), scheme: kernelBased(), cfl: 20, until: 5 });
  expect(least(sim.field('phi'))).toBeGreaterThan(-3.6);
  expect(greatest(sim.field('phi'))).toBeLessThan(-1.5);
});

test.each([1, 2, 3])(
  'order %d reaches the viscosity solution of a non-convex H with fixed steps of CFL 5',
  async (order) => {
    const errors = [];
    for (const cells of [240, 480]) {
      const sim = await solve({
        ...hjRiemann({ cells: cells + 1 }),
        scheme: kernelBased({ order }),
        dt: 10 / 3 / cells,
      });
      errors.push(sim.errors().phi.max);
    }
    expect(orders(errors)[0]).toBeGreaterThan(0.8);
  },
);

describe('a step beyond the limit is warned of', () => {
  const ring = { grid: box(0, 1, 128), boundary: 'periodic' };
  const runAt = (problem, cfl) => {
    const random = seededRandom(3);
    return takeSteps(createSimulation({ ...ring, initial: () => random() - 0.5, ...problem, cfl }), 200);
  };

  test.each([
    [
      'too great a beta',
      { equation: advection({ velocity: [1] }), scheme: kernelBased({ beta: 3, quadrature: 'linear' }) },
    ],
    ['too great a beta for heat', { equation: heat(), scheme: kernelBased({ beta: 1.5 }), grid: box(0, 1, 16) }],
    ['a time scale', { equation: wave(), scheme: kernelBased({ timeScale: 0.02 }) }],
  ])('%s: the limit is the real one', (_, problem) => {
    const [warning] = takeSteps(createSimulation({ ...ring, initial: () => 0, ...problem, cfl: 50 }), 1).status()
      .warnings;
    const limit = Number(/safe only up to ([\d.]*\d)/.exec(warning)[1]);
    const [below, above] = [runAt(problem, 0.95 * limit), runAt(problem, 2 * limit)];
    expect(below.status().warnings).toEqual([]);
    expect(sizeOf(below)).toBeLessThan(1);
    expect(sizeOf(above)).toBeGreaterThan(100);
  });

  test.each([
    [advection({ velocity: [1] }), 1, 2],
    [advection({ velocity: [1] }), 2, 1],
    [advection({ velocity: [1] }), 3, 1.243],
    [heat(), 3, 0.8375],
    [wave(), 3, 1],
  ])('%s of order %d has no limit at beta = %d, and has one just above', (equation, order, beta) => {
    const limitAt = (given) =>
      createSimulation({ ...ring, equation, initial: () => 0, scheme: kernelBased({ order, beta: given }) }).integrator
        .courantLimit;
    expect(limitAt(beta)).toBe(Infinity);
    expect(limitAt(1.02 * beta)).toBeLessThan(1000);
  });

  test('order 3 without its damping grows, and says so', () => {
    const sim = runAt({ equation: advection({ velocity: [1] }), scheme: kernelBased({ damping: false }) }, 5);
    expect(sim.status().warnings).toEqual([expect.stringMatching(/safe only up to 0\.15/)]);
    expect(sizeOf(sim)).toBeGreaterThan(100);
  });

  test('a stepper that lets every wave grow has no safe step', () => {
    const sim = takeSteps(
      createSimulation({ ...ring, equation: wave(), initial: () => 0, stepper: sharpwave.sspRk1() }),
      1,
    );
    expect(sim.status().warnings).toEqual([expect.stringMatching(/sspRk1\(\) is safe only up to 0\./)]);
  });
});
