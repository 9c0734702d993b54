import { join } from 'node:path';

import { contourLines, createSimulation, curvilinearGrid, readSnapshot, reinitialise } from 'sharpwave';
import { signedDistance } from 'sharpwave/operators';
import { advectedDisc, hjBurgers, mergingCircles, reachableSet, sod } from 'sharpwave/problems';
import { expect, test } from 'vitest';

import { folderWith } from '../../support/folders.js';
import { greatest, largestDifference, orders } from '../../support/numbers.js';
import { box, expectRefusal, fingerprint } from '../../support/runs.js';

const { abs, hypot, max, min, PI } = Math;

function sampled(grid, formula) {
  const [x, y, z] = grid.axes.map(({ name }) => grid.coordinates(name));
  return x.map((_, n) => formula(x[n], y?.[n] ?? 0, z?.[n] ?? 0));
}

const ball = (x, y, z) => hypot(x - 0.1, y, z) - 0.5;
const warpedBall = (x, y, z) => ball(x, y, z) * (0.1 + (x - 1) ** 2 + (y - 1) ** 2);

test.each([
  [2, [24, 30], [48, 60]],
  [3, [12, 12, 10], [24, 24, 20]],
])('the distance to a ball is fourth order in %iD', (_, ...sizes) => {
  const errors = sizes.map((counts) => {
    const grid = box(-1, 1, ...counts);
    return largestDifference(signedDistance(sampled(grid, warpedBall), { grid }), sampled(grid, ball));
  });
  expect(orders(errors)[0]).toBeGreaterThan(3.5);
});

test('corners, periodic axes, bands and tiny values', () => {
  const grid = box(-1, 1, 32, 32);
  const errorOf = (given, exact, options) =>
    largestDifference(signedDistance(sampled(grid, given), { grid, ...options }), sampled(grid, exact));
  const square = (x, y) => max(abs(x), abs(y)) - 0.41;
  const toSquare = (x, y) => hypot(max(abs(x) - 0.41, 0), max(abs(y) - 0.41, 0)) + min(square(x, y), 0);
  expect(errorOf(square, toSquare)).toBeLessThan(0.01);
  const stripes = (x, y) => Math.sin(PI * (x + y + 0.1));
  const toStripes = (x, y) => Math.asin(stripes(x, y)) / PI / Math.SQRT2;
  expect(errorOf(stripes, toStripes, { boundary: 'periodic' })).toBeLessThan(1e-4);
  const plane = (x, y) => 0.6 * x + 0.8 * y;
  const toPlane = (x, y) => max(-0.1, min(0.1, plane(x, y)));
  expect(errorOf((x, y) => 1e-200 * plane(x, y), toPlane, { band: 0.1 })).toBeLessThan(1e-9);
});

const areaOf = ({ points }) =>
  points.slice(1).reduce((sum, [x, y], n) => sum + (points[n][0] * y - x * points[n][1]) / 2, 0);

test('two circles become one closed line, which reinitialising on the way does not move', async () => {
  const sim = createSimulation(mergingCircles({ cells: 48 }));
  expect(contourLines(sim).map((line) => areaOf(line) / (PI * 0.04))).toEqual([
    expect.closeTo(1, 1),
    expect.closeTo(1, 1),
  ]);
  await sim.run({ observers: [{ every: 0.1, observe: reinitialise }] });
  const [line, ...others] = contourLines(sim);
  expect(others).toEqual([]);
  expect(line.closed).toBe(true);
  expect(line.points.at(-1)).toEqual(line.points[0]);
  const misses = line.points.filter(([x]) => abs(x) > 0.1).map(([x, y]) => abs(hypot(abs(x) - 0.35, y) - 0.5));
  expect(greatest(misses)).toBeLessThan(2e-3);
  // Left alone, phi is flat at -0.2 there.
  expect(sim.sample('phi', { x: 0.5, y: 0 })).toBeCloseTo(-0.35, 2);
});

test('open lines, lines through points, other fields and curved grids', () => {
  const problem = { ...advectedDisc(), exact: undefined, boundary: 'outflow' };
  const diagonal = createSimulation({ ...problem, grid: box(0, 3, 3, 3), initial: ({ x, y }) => x - y + 2 });
  const points = [0.5, 1.5, 2.5].map((place) => [place, place]);
  expect(contourLines(diagonal, { field: 'u', level: 2 })).toEqual([{ points, closed: false }]);

  const side = { from: 0, to: 1, cells: 9 };
  const grid = curvilinearGrid({ x: side, y: side, map: ({ x, y }) => [x + (y * y) / 3, y] });
  const [line] = contourLines(createSimulation({ ...problem, grid, initial: ({ x }) => x - 0.6 }));
  expect(line.points.length).toBeGreaterThan(8);
  expect(greatest(line.points.map(([x]) => abs(x - 0.6)))).toBeLessThan(1e-14);
});

test('a run with its own Hamiltonian restarts bit for bit, and its snapshot has the same contour', async () => {
  const path = join(folderWith(), 'set.h5');
  const [whole, resumed] = [1, 2].map((threads) => createSimulation(reachableSet({ cells: 20 }), { threads }));
  await whole.run({ until: 0.37 });
  await whole.save(path);
  expect(contourLines(await readSnapshot(path))).toEqual(contourLines(whole));
  await resumed.restore(path);
  await Promise.all([whole.run(), resumed.run()]);
  expect(fingerprint(resumed)).toBe(fingerprint(whole));
});

test('what has no contour is refused, or left with a warning', async () => {
  const sim = createSimulation({ ...hjBurgers({ cells: 4 }), initial: () => 2 });
  reinitialise(sim);
  expect(sim.status().warnings).toEqual([expect.stringMatching(/no zero contour/)]);
  await expectRefusal(() => signedDistance(sim.field('phi'), { grid: sim.grid }), 'INVALID_DATA', /never reaches zero/);
  await expectRefusal(() => contourLines(sim), 'INCOMPATIBLE', /not a field over two axes/);
  await expectRefusal(() => reinitialise(createSimulation(sod())), 'INCOMPATIBLE', /euler\(\) has no level set/);
});
