import { advection, createSimulation, dirichlet, euler, linearUpwind, sspRk4, weno } from 'sharpwave';
import { advectedSine, burgersSine, isentropicVortex, lax, sod } from 'sharpwave/problems';
import { describe, expect, test } from 'vitest';

import { greatest, largestDifference, least, orders, totalVariation } from '../support/numbers.js';
import { box, solve } from '../support/runs.js';

const VARIANTS = [
  {},
  { weights: 'jiang-shu' },
  { variables: 'conserved' },
  { variables: 'conserved', weights: 'jiang-shu' },
  { hybrid: true },
];

async function ordersOf(counts, problemOn, field, norm = 'l1') {
  const errors = [];
  for (const cells of counts) errors.push((await solve(problemOn(cells))).errors()[field][norm]);
  return orders(errors);
}

describe.each([undefined, weno({ hybrid: true })])('%s is no worse than established WENO5 codes', (scheme) => {
  test.each([
    ['Sod', sod(), 2.5e-3],
    ['Lax', lax(), 9.8e-3],
    ['the vortex', { ...isentropicVortex(), dt: 2 / 227 }, 9.6e-7],
  ])('on %s', async (_, problem, bound) => {
    expect((await solve({ ...problem, scheme })).errors().density.l1).toBeLessThanOrEqual(bound);
  });
});

describe.each(VARIANTS)('weno(%o)', (options) => {
  const scheme = weno(options);

  test('is fifth order on a density wave in 3D', async () => {
    const exact = ({ x, y, z }, t) => {
      const density = 1 + 0.2 * Math.sin(Math.PI * (x + y + z - 0.8 * t));
      return { density, velocityX: 1, velocityY: -0.5, velocityZ: 0.3, pressure: 1 };
    };
    const problem = {
      equation: euler(),
      initial: exact,
      exact,
      boundary: 'periodic',
      scheme,
      stepper: sspRk4(),
      until: 0.05,
    };
    const [order] = await ordersOf([16, 32], (n) => ({ ...problem, grid: box(0, 2, n, n, n) }), 'density');
    expect(order).toBeGreaterThan(4.5);
  });

  test('captures the Sod tube with little ringing', async () => {
    const sim = await solve({ ...sod(), scheme });
    expect(sim.errors().density.l1).toBeLessThan(3.5e-3);
    expect(totalVariation(sim.field('density'))).toBeLessThan(0.875 * 1.05);
  });
});

test('Z weights are sharper than those of Jiang and Shu, and waves ring less than components', async () => {
  const [z, jiangShu, component] = await Promise.all(
    VARIANTS.slice(0, 3).map((options) => solve({ ...lax(), scheme: weno(options) })),
  );
  expect(z.errors().density.l1).toBeLessThan(jiangShu.errors().density.l1);
  expect(totalVariation(z.field('density'))).toBeLessThan(totalVariation(component.field('density')));
});

test('the hybrid is the linear scheme on a smooth wave, and the weighted one where nothing counts as smooth', async () => {
  const solved = async (problem, scheme) => (await solve({ ...problem, scheme })).field('u');
  const wave = { ...advectedSine(), stepper: sspRk4(), dt: 0.01 };
  const linear = await solved(wave, linearUpwind());
  expect(largestDifference(await solved(wave, weno({ hybrid: true })), linear)).toBeLessThan(1e-13);
  const weighted = await solved(wave, weno({ epsilon: 0 }));
  expect(largestDifference(weighted, linear)).toBeGreaterThan(1e-10);
  expect(await solved(wave, weno({ hybrid: true, epsilon: 0 }))).toEqual(weighted);
});

test.each([false, true])('keeps fifth order at smooth extrema, in the maximum norm (hybrid: %s)', async (hybrid) => {
  const problemOn = (cells) => ({
    ...advectedSine({ cells }),
    scheme: weno({ hybrid }),
    dt: 0.5 * (2 / cells) ** (5 / 3),
  });
  for (const order of await ordersOf([40, 80, 160], problemOn, 'u', 'max')) expect(order).toBeCloseTo(5, 0.8);
});

test.each([false, true])("keeps fifth order on Burgers' equation in 2D (hybrid: %s)", async (hybrid) => {
  const problemOn = (cells) => ({
    ...burgersSine({ cells }),
    scheme: weno({ hybrid }),
    dt: 0.5 * (2 / cells) ** (5 / 3),
  });
  for (const order of await ordersOf([80, 160], problemOn, 'u')) expect(Math.abs(order - 5)).toBeLessThan(0.5);
});

test("converges to the entropy solution of Burgers' equation after the shock forms", async () => {
  const problemOn = (cells) => ({ ...burgersSine({ cells }), until: 1.3 });
  for (const order of await ordersOf([40, 80, 160], problemOn, 'u')) expect(order).toBeCloseTo(1, 1);
});

test.each([false, true])('keeps fifth order with a varying velocity and a source (hybrid: %s)', async (hybrid) => {
  const exact = ({ x }, t) => 2 + Math.sin(x - t);
  const speed = (x, t) => (1.5 + Math.sin(x)) * (1 + t);
  const problemOn = (cells) => ({
    equation: advection({ velocity: ({ x }, t) => [speed(x, t)] }),
    grid: box(0, 2 * Math.PI, cells),
    initial: exact,
    exact,
    source: ([u], { x }, t) => [(speed(x, t) - 1) * Math.cos(x - t) + Math.cos(x) * (1 + t) * u],
    boundary: 'periodic',
    scheme: weno({ hybrid }),
    dt: 0.2 * ((2 * Math.PI) / cells) ** (5 / 3),
    until: 0.5,
  });
  for (const order of await ordersOf([40, 80, 160], problemOn, 'u')) expect(order).toBeGreaterThan(4.5);
});

test('a gas with gravity as a source falls freely', async () => {
  const sim = await solve({
    equation: euler(),
    grid: box(0, 1, 4, 6),
    initial: { density: 2, pressure: 1 },
    source: ([density, , momentumY]) => [0, 0, -3 * density, -3 * momentumY],
    boundary: 'periodic',
    until: 0.5,
  });
  expect(largestDifference(sim.field('velocityY'), new Float64Array(24).fill(-1.5))).toBeLessThan(1e-13);
  expect(largestDifference(sim.field('pressure'), new Float64Array(24).fill(1))).toBeLessThan(1e-13);
});

describe('the order at a boundary, for u = exp(x - t) fed in at the left', () => {
  const exact = ({ x }, t) => Math.exp(x - t);
  const ordersWith = (xMax, stepOf, scheme) => {
    const problem = { equation: advection({ velocity: [1] }), initial: exact, exact, scheme, until: 0.5 };
    const boundary = { xMin: dirichlet(exact), xMax };
    return ordersOf(
      [20, 40, 80, 160],
      (n) => ({ ...problem, grid: box(0, 1, n), boundary, dt: stepOf(1 / n) }),
      'u',
      'max',
    );
  };

  test.each([weno(), weno({ hybrid: true })])('is five for Dirichlet data, with $description', async (scheme) => {
    for (const order of await ordersWith(dirichlet(exact), (h) => h ** (5 / 3), scheme))
      expect(order).toBeGreaterThan(4.5);
  });

  test('is that of the stepper when the step is proportional to the spacing', async () => {
    for (const order of await ordersWith(dirichlet(exact), (h) => h / 2)) expect(Math.abs(order - 3)).toBeLessThan(0.2);
  });

  test('is one next to an outflow', async () => {
    for (const order of await ordersWith('outflow', (h) => h ** (5 / 3))) expect(order).toBeCloseTo(1, 0.5);
  });
});

test('epsilon decides how weak a jump is taken for smooth', async () => {
  const overshoot = async (jump, epsilon) => {
    const sim = createSimulation({
      equation: euler(),
      grid: box(0, 1, 200),
      initial: ({ x }) => ({ density: x < 0.3 ? 1 + jump : 1, velocityX: 1, pressure: 1 }),
      boundary: 'outflow',
      scheme: weno({ epsilon }),
    });
    await sim.run({ until: 0.4 });
    return Math.max(greatest(sim.field('density')) - 1 - jump, 1 - least(sim.field('density'))) / jump;
  };
  const found = [await overshoot(0.1), await overshoot(0.01), await overshoot(0.001), await overshoot(0.001, 0)];
  expect(found[0]).toBeLessThan(0.002);
  expect(found[1]).toBeLessThan(0.03);
  expect(found[2]).toBeGreaterThan(0.03);
  expect(found[3]).toBeLessThan(0.001);
});
