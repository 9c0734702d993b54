import { join } from 'node:path';

import {
  advection,
  createSimulation,
  dirichlet,
  grid,
  linesTranspose,
  neumann,
  splitting,
  vlasovPoisson,
} from 'sharpwave';
import { bgkPulses, inflowProfile, landauDamping, plasmaSheath } from 'sharpwave/problems';
import { expect, test } from 'vitest';

import { supportedTargets } from '../../dist/kernels/backend.js';
import { CELL } from '../../dist/kernels/convolution-plan.js';
import { CellRule } from '../../dist/schemes/convolution/weights.js';
import { folderWith } from '../support/folders.js';
import { greatest, largestDifference, least, orders, seededRandom } from '../support/numbers.js';
import { box, expectRefusal, fingerprint, solve } from '../support/runs.js';

const errorsOn = (sizes, create) => Promise.all(sizes.map(async (n) => (await solve(create(n))).errors().u.l1));
const phaseSpace = (x, cells) => grid({ x, v: { from: -6, to: 6, cells } });

test('the linear weights at nu = 1 are those of the closed forms', () => {
  const row = new Float64Array(CELL.length);
  new CellRule({ points: 6, tension: 0 }).write(1, row, 0);
  expect(
    largestDifference(row.subarray(CELL.ideal, CELL.ideal + 3), [0.1739141419, 0.6329320219, 0.1931538362]),
  ).toBeLessThan(1e-10);
});

test('the splittings are (3.39) and (3.40)', () => {
  const alpha = (2 ** (1 / 3) + 2 ** (-1 / 3) - 1) / 6;
  const half = [alpha + 1 / 2, 2 * alpha + 1, -alpha];
  for (const [method, first, weights] of [
    ['ruth3', 0, [7 / 24, 2 / 3, 3 / 4, -2 / 3, -1 / 24, 1]],
    ['yoshida4', 1, [...half, -4 * alpha - 1, ...half.toReversed()]],
  ]) {
    const expected = weights.map((weight, n) => ({ flow: (first + n) % 2, weight: expect.closeTo(weight, 14) }));
    expect(splitting({ method }).substeps(2, 0)).toEqual(expected);
  }
});

const CASES = Object.entries({ 'backward-euler': 1, midpoint: 2, dirk3: 3, dirk4: 4 }).flatMap(([method, order]) =>
  ['dirichlet', 'neumann'].flatMap((end) => ['cells', 'nodes'].map((points) => ({ method, order, end, points }))),
);

test.each(CASES)('$method keeps its order at a $end end of $points', async ({ method, order, end, points }) => {
  for (const speed of [1, -1]) {
    const exact = ({ x }, t) => Math.exp(2 * (speed * x - t));
    const errors = await errorsOn([80, 160], (n) => ({
      equation: advection({ velocity: [speed] }),
      grid: grid({ x: { from: 0, to: 1, [points]: n } }),
      initial: exact,
      exact,
      boundary: end === 'dirichlet' ? dirichlet(exact) : neumann((point, t) => -2 * exact(point, t)),
      scheme: linesTranspose({ method, order: order === 3 ? 3 : 5 }),
      until: 0.7,
    }));
    expect(orders(errors)[0]).toBeGreaterThan(order - 0.3);
  }
});

test('an oblique inflow keeps the order through a split step', async () => {
  const exact = ({ x, y }, t) => Math.exp(x + y - 1.5 * t);
  const problem = { equation: advection({ velocity: [1, 0.5] }), initial: exact, exact, boundary: dirichlet(exact) };
  const errors = await errorsOn([40, 80], (n) => ({
    ...problem,
    grid: box(0, 1, n, n),
    scheme: linesTranspose(),
    until: 0.5,
  }));
  expect(orders(errors)[0]).toBeGreaterThan(3.5);
});

test.each([3, 5])('a square stays within its bounds at order %i', async (order) => {
  for (const inflow of ['periodic', 'dirichlet']) {
    const u = (await solve({ ...inflowProfile({ shape: 'square', inflow }), scheme: linesTranspose({ order }) })).field(
      'u',
    );
    expect(Math.max(-least(u), greatest(u) - 1)).toBeLessThan(0.01);
  }
});

test.each([3, 5])('a jump enters an axis of cells in full at order %i', async (order) => {
  for (const cfl of [0.1, 1.5]) {
    const problem = {
      equation: advection({ velocity: [1] }),
      grid: box(0, 1, 60),
      initial: () => 0,
      boundary: dirichlet(1),
    };
    const sim = await solve({ ...problem, scheme: linesTranspose({ order }), cfl, until: 0.5 });
    expect(Math.abs(greatest(sim.field('u')) - 1)).toBeLessThan(0.01);
    expect(Math.abs(sim.totals().u - 0.5)).toBeLessThan(1 / 60);
  }
});

test('the local correction keeps the mass, and does not heat a coarse plasma', async () => {
  const problem = { ...landauDamping({ cells: 32, amplitude: 0.5 }), scheme: linesTranspose(), until: 10 };
  const [before, after] = [createSimulation(problem).totals(), (await solve(problem)).totals()];
  expect(after.mass / before.mass).toBeCloseTo(1, 13);
  expect(Math.abs(after.energy / before.energy - 1)).toBeLessThan(0.02);
});

test('specular walls reflect as the mirror image of the plasma would', async () => {
  const run = (from, cells, x) =>
    solve({
      equation: vlasovPoisson({ background: 0 }),
      grid: phaseSpace({ from, to: 4, cells }, 21),
      initial: ({ x, v }) => 1e-9 * Math.exp(-x * x - v * v),
      boundary: { x: dirichlet(0), ...x },
      scheme: linesTranspose(),
      dt: 0.05,
      until: 0.5,
    });
  const [half, whole] = [await run(0, 20, { xMin: 'wall' }), await run(-4, 40)];
  expect(largestDifference(half.field('density'), whole.field('density').subarray(20))).toBeLessThan(1e-14);
});

test('the field between earthed walls is that of the net charge', () => {
  for (const [background, net] of [
    [1, 2],
    [undefined, 0],
  ]) {
    const sim = createSimulation({
      equation: vlasovPoisson({ background }),
      grid: phaseSpace({ from: 0, to: 1, nodes: 101 }, 8),
      initial: ({ x }) => (3 + Math.cos(Math.PI * x)) / 12,
      boundary: dirichlet(0),
      scheme: linesTranspose(),
    });
    const exact = sim.grid.space
      .coordinates('x')
      .map((x) => net * (x - 0.5) + (Math.sin(Math.PI * x) - 2 / Math.PI) / Math.PI);
    expect(largestDifference(sim.field('electricFieldX'), exact)).toBeLessThan(1e-4);
  }
});

test.each([
  ['periodic', 'cells', {}],
  ['periodic', 'cells', { order: 3, massCorrection: 'edge' }],
  ['wall', 'cells', { max: 1 }],
  [{ xMin: 'outflow', xMax: 'wall', v: neumann(0.1) }, 'cells', { weights: 'linear' }],
  [dirichlet(({ v }, t) => Math.sin(v + t) ** 2), 'nodes', { method: 'midpoint' }],
])('every backend gives the same bits (%#)', async (boundary, points, options) => {
  const prints = [];
  for (const backend of [{ backend: 'reference' }, ...supportedTargets().map((simd) => ({ simd, threads: 2 }))]) {
    const random = seededRandom(1);
    const problem = {
      equation: vlasovPoisson(),
      grid:
        boundary === 'wall'
          ? phaseSpace({ from: 0, to: 9, cells: 131 }, 67)
          : phaseSpace({ from: 0, to: 3, [points]: 19 }, 21),
      initial: () => Math.max(0, random() - 0.4),
      stepper: splitting({ method: 'ruth3' }),
    };
    prints.push(
      fingerprint(await solve({ ...problem, boundary, scheme: linesTranspose(options), until: 0.05 }, backend)),
    );
  }
  expect(new Set(prints).size).toBe(1);
});

test('a sheath restarts bit for bit', async () => {
  const path = join(folderWith(), 'sheath.h5');
  const [first, second] = [0, 1].map(() => createSimulation(plasmaSheath({ cells: 16 })));
  await first.run({ until: 2 });
  await first.save(path);
  await second.restore(path);
  for (const sim of [first, second]) await sim.run({ until: 4 });
  expect(fingerprint(second)).toBe(fingerprint(first));
});

test('a step beyond the limit along some line is warned of, and no other', async () => {
  const warningsAt = async (cfl, options, ...counts) => {
    const equation = advection({ velocity: counts.map(() => 1) });
    const problem = {
      equation,
      grid: box(0, 1, ...counts),
      initial: ({ x }) => x,
      boundary: 'periodic',
      cfl,
      until: 1,
    };
    return (await createSimulation({ ...problem, scheme: linesTranspose(options) }).run()).warnings.join();
  };
  expect(await warningsAt(2.9, {}, 30)).toMatch(/safe only up to 2\.86/);
  expect(await warningsAt(1.9, { order: 3 }, 30)).toMatch(/safe only up to 1\.78/);
  expect(await warningsAt(5.6, {}, 20, 20)).toBe('');
  expect(await warningsAt(5.8, {}, 20, 20)).toMatch(/safe only up to 5\.72/);
  expect(await warningsAt(20, { method: 'midpoint' }, 30)).toBe('');
});

test('bad input is refused', async () => {
  await expectRefusal(
    () => createSimulation({ ...bgkPulses(), scheme: linesTranspose() }),
    'INCOMPATIBLE',
    /cannot solve bgk/,
  );
  await expectRefusal(() => createSimulation(inflowProfile({ cells: 3 })), 'INCOMPATIBLE', /4 points.*more cells/);
  await expectRefusal(() => linesTranspose({ metod: 'dirk3' }), 'INVALID_OPTION', /Did you mean 'method'/);
  await expectRefusal(
    () => solve({ ...inflowProfile(), boundary: neumann(() => NaN) }),
    'INVALID_DATA',
    /neumann data of xMin/,
  );
});
