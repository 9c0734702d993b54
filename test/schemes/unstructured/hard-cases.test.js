// The shocks and faults that break solvers on grids, under the defaults of a mesh.
import { createSimulation, euler, triangleMesh } from 'sharpwave';
import { expect, test } from 'vitest';

import { square } from '../../support/meshes.js';
import { largestDifference, least } from '../../support/numbers.js';
import { expectRefusal, fingerprint, solve } from '../../support/runs.js';

const gas = (density, velocityX, pressure) => ({ density, velocityX, pressure });

function tube(from, to, cells, { rows = 2, jitter = 0.2 } = {}) {
  const y = { from: 0, to: (rows * (to - from)) / cells, cells: rows };
  const grid = triangleMesh({ x: { from, to, cells }, y, jitter });
  return { equation: euler(), grid, boundary: { x: 'outflow', y: 'periodic' } };
}

const leastOfGas = (sim) => Math.min(least(sim.field('density')), least(sim.field('pressure')));

test('a gas that is torn apart stays positive, and loses only what flows out', async () => {
  const sim = await solve({ ...tube(-1, 1, 100), initial: ({ x }) => gas(1, 4 * Math.sign(x), 0.4), until: 0.1 });
  expect(leastOfGas(sim)).toBeGreaterThan(0);
  expect(sim.totals().mass / 0.04).toBeCloseTo(1.2, 10);
});

test.each([
  [
    'Le Blanc',
    { ...tube(0, 9, 45), equation: euler({ gamma: 5 / 3 }), until: 6 },
    ({ x }) => (x < 3 ? gas(1, 0, 2 / 30) : gas(1e-3, 0, 2e-10 / 3)),
  ],
  [
    'Woodward and Colella',
    { ...tube(0, 1, 40), until: 0.038 },
    ({ x }) => gas(1, 0, x < 0.1 ? 1000 : x > 0.9 ? 100 : 0.01),
  ],
  ['Sedov', { ...tube(-2, 2, 41), until: 1e-3 }, ({ x }) => gas(1, 0, Math.abs(x) < 2 / 41 ? 1.28e7 : 4e-13)],
])('the extreme ratios of %s stay positive and conserved', async (_, problem, initial) => {
  const sim = createSimulation({ ...problem, initial, boundary: 'wall' });
  const before = sim.totals();
  await sim.run();
  expect(leastOfGas(sim)).toBeGreaterThan(0);
  for (const name of ['mass', 'energy']) expect(sim.totals()[name] / before[name]).toBeCloseTo(1, 12);
});

test('rows behind a strong shock do not decouple', async () => {
  const initial = ({ x, y }) => {
    const nudge = 1 + 1e-6 * (-1) ** Math.floor(y);
    return x < 5 ? gas(7.37561 * nudge, 4.86111, 41.8333) : gas(1.4 * nudge, 0, 1);
  };
  const density = (await solve({ ...tube(0, 70, 70, { rows: 4, jitter: 0 }), initial, until: 10 })).field('density');
  expect(largestDifference(density.subarray(140), density.subarray(0, -140))).toBeLessThan(1e-6);
});

test("Sod's tube is the same in astrophysical units", async () => {
  const sod = async (length, density, speed) => {
    const pressure = density * speed * speed;
    const initial = ({ x }) => (x < length / 2 ? gas(density, 0, pressure) : gas(density / 8, 0, pressure / 10));
    const sim = await solve({ ...tube(0, length, 30), initial, until: (0.2 * length) / speed });
    return sim.field('density').map((value) => value / density);
  };
  expect(largestDifference(await sod(1, 1, 1), await sod(3.086e18, 1.67e-24, 1e6))).toBeLessThan(1e-10);
});

test('a NaN is reported with its place, and the last good state survives', async () => {
  const grid = square(6, 0);
  const problem = { equation: euler(), grid, initial: ({ x }) => gas(1, 0, 2 - x), boundary: 'wall', dt: 0.01 };
  const source = (_, { x, y }, t) => [t > 0.055 && x > 0.9 && y < 0.05 ? NaN : 0, 0, 0, 0];
  const [sim, healthy] = [source, () => [0, 0, 0, 0]].map((each) => createSimulation({ ...problem, source: each }));
  await expectRefusal(() => sim.run({ until: 1 }), 'INVALID_DATA', /Step 6.*t = 0\.05.*x = 0\.9.*density.*NaN/is);
  while (healthy.steps < 5) healthy.step();
  expect(fingerprint(sim)).toBe(fingerprint(healthy));

  const ones = grid.volumes().fill(1);
  const initial = { density: ones, pressure: ones.with(-1, NaN) };
  await expectRefusal(() => createSimulation({ ...problem, initial }), 'INVALID_DATA', /pressure.*NaN/);
});
