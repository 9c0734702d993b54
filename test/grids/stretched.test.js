import { join } from 'node:path';

import {
  advection,
  burgers,
  converge,
  createSimulation,
  curvilinearGrid,
  grid,
  interpolated,
  readCsv,
  readSnapshot,
  weno,
  writeCsv,
  writeVtk,
} from 'sharpwave';
import { expect, test } from 'vitest';

import { edgesOf, spacingAt } from '../../dist/grids/cartesian.js';
import { sectionOf } from '../../dist/io/plot/section.js';
import { checkSpacing } from '../../dist/schemes/suitability.js';
import { greatest, largestDifference } from '../support/numbers.js';
import { projectFolder } from '../support/processes.js';
import { expectRefusal, fingerprint } from '../support/runs.js';
import { growing, stretchedBox, wavy } from '../support/stretched.js';

const square = (s) => s * s;
const sum = (values) => values.reduce((total, value) => total + value);
const holding = (mesh, initial, boundary = 'outflow') =>
  createSimulation({ equation: burgers(), grid: mesh, initial, boundary });
const mixed = (map = growing) =>
  grid({
    x: { from: -1, to: 2, cells: 9, map },
    y: { from: 0, to: 1, cells: 4 },
    z: { from: 1, to: 3, nodes: 7, map: wavy },
  });

test('the map places the edges of cells, and a point is the mean over its cell', () => {
  const mesh = grid({ x: { from: 1, to: 10, cells: 3, map: square } });
  expect([mesh.kind, mesh.description]).toEqual(['stretched', '3 cells on [1, 10], stretched along x']);
  expect(largestDifference(edgesOf(mesh.axes[0]), [1, 2, 5, 10])).toBeLessThan(1e-14);
  expect(largestDifference(mesh.volumes(), [1, 3, 5])).toBeLessThan(1e-14);
  expect(largestDifference(mesh.coordinates('x'), [4 / 3, 10 / 3, 22 / 3])).toBeLessThan(1e-14);
  expect(sum(mixed().volumes())).toBeCloseTo(6, 13);
});

test('the map places nodes, and the spacing at each is its slope', () => {
  const mesh = grid({ x: { from: 0, to: 1, nodes: 21, map: growing } });
  mesh.coordinates('x').forEach((x, node) => {
    expect(x).toBe(growing(node / 20));
    expect(20 * spacingAt(mesh.axes[0], node)).toBeCloseTo(Math.exp(node / 20) / Math.expm1(1), 8);
  });
});

test.each([{ cells: 1 }, { cells: 2 }, { cells: 30 }, { nodes: 2 }, { nodes: 30 }])(
  'flat ends and kinks leave every width positive, also of ghosts, on %j',
  (count) => {
    for (const map of [
      (s) => (1 - Math.cos(Math.PI * s)) / 2,
      Math.sqrt,
      (s) => s ** 6,
      (s) => Math.max(s / 50, 50 * s - 49),
    ]) {
      const mesh = grid({ x: { from: 0, to: 1, ...count, map } });
      for (let cell = -12; cell < mesh.size + 12; cell++) expect(spacingAt(mesh.axes[0], cell)).toBeGreaterThan(0);
      expect(sum(mesh.volumes())).toBeCloseTo(1, 14);
    }
  },
);

test.each([
  [
    (s) => s + Math.sin(2 * Math.PI * s) / 4,
    'INVALID_OPTION',
    /map of the x axis must be increasing, but gives .* at s = 0\.\d+/,
  ],
  [(s) => Math.min(2 * s, 1), 'INVALID_OPTION', /must be increasing/],
  [(s) => 2 * s, 'INVALID_OPTION', /must take 0 to 0 and 1 to 1, but gives 0 and 2/],
  [(s) => s / s, 'INVALID_DATA', /x axis at s = 0: the result is NaN/],
  [(s) => s.x.y, 'CALLBACK_FAILED', /x axis at s = 0 threw/],
  [2, 'INVALID_OPTION', /map/],
])('the map %s is refused', (map, code, message) => expectRefusal(() => mixed(map), code, message));

test('whatever would ignore a map refuses it', async () => {
  const x = { from: 0, to: 1, cells: 4, map: square };
  await expectRefusal(() => curvilinearGrid({ x, map: (point) => point.x }), 'INVALID_OPTION', /map of its own/);
  await expectRefusal(() => grid({ x, v: x }), 'INVALID_OPTION', /phase space must be uniform/);
  const check = () => checkSpacing({ ...weno(), name: 'even' }, grid({ x }), burgers().bind(1));
  await expectRefusal(check, 'INCOMPATIBLE', /even\(\) cannot run on stretched axes.*weno\(\)/);
});

test('samples are exact for a linear field, and wrap around a periodic axis', () => {
  const linear = ({ x, y, z }) => x + 2 * y - 3 * z;
  const sim = holding(mixed(), linear);
  for (const point of [
    { x: -1, y: 0.3, z: 3 },
    { x: 0.77, y: 1, z: 1.4 },
  ])
    expect(sim.sample('u', point)).toBeCloseTo(linear(point), 12);
  const wave = ({ x }) => Math.sin(2 * Math.PI * x);
  const ring = holding(stretchedBox([wavy], 200), wave, 'periodic');
  for (const x of [-0.3, 0, 0.9999, 2.4]) expect(ring.sample('u', { x })).toBeCloseTo(wave({ x }), 3);
});

test('a snapshot holds the grid, restarts to the bit, and refuses another map', async () => {
  const path = join(projectFolder(), 'state.h5');
  const initial = ({ x, y, z }) => Math.sin(x + y * z);
  const sim = holding(mixed(), initial);
  sim.step();
  await sim.save(path);
  sim.step();
  const stored = (await readSnapshot(path)).grid;
  expect([stored.description, stored.volumes()]).toEqual([sim.grid.description, sim.grid.volumes()]);
  expect(sum(stored.withCells([18, 4, 13]).volumes())).toBeCloseTo(6, 13);
  for (const mesh of [mixed(), stored]) {
    const resumed = holding(mesh, () => 0);
    await resumed.restore(path);
    resumed.step();
    expect(fingerprint(resumed)).toBe(fingerprint(sim));
  }
  await expectRefusal(() => holding(mixed(square), initial).restore(path), 'INCOMPATIBLE', /stretched to places/);
});

test('CSV has the points, and serves as initial data on this grid or another', async () => {
  const folder = projectFolder();
  const sim = holding(stretchedBox([growing, wavy], 12, 9), ({ x, y }) => x + 2 * y);
  await writeCsv(sim, join(folder, 'u.csv'));
  const data = await readCsv(join(folder, 'u.csv'));
  expect(data.column('y')).toEqual(sim.grid.coordinates('y'));
  expect(holding(sim.grid, data).field('u')).toEqual(sim.field('u'));
  const other = holding(stretchedBox([wavy], 3, 3), interpolated(sim));
  expect(largestDifference(other.field('u'), holding(other.grid, ({ x, y }) => x + 2 * y).field('u'))).toBeLessThan(
    1e-14,
  );
  await expectRefusal(() => writeVtk(sim, join(folder, 'u.vti')), 'INVALID_OPTION', /End it in \.vtr/);
});

test('pictures put each cell where it is', () => {
  const mesh = grid({ x: { from: 0, to: 16, cells: 4, map: square }, y: { from: 0, to: 2, cells: 2 } });
  const field = Float64Array.of(0, 1, 2, 3, 4, 5, 6, 7);
  const { axes, values } = sectionOf(mesh, field, {});
  const at = (x, row) => values[Math.floor((x / 16) * axes[0].cells) + row * axes[0].cells];
  expect([at(0.9, 0), at(1.1, 0), at(8.9, 1), at(9.1, 1)]).toEqual([0, 1, 6, 7]);
  expect([...sectionOf(mesh, field, { x: 3.9 }).values]).toEqual([1, 5]);
  expect(sectionOf(mesh, field, { y: 0.5 }).coordinates).toEqual(mesh.coordinates('x').slice(0, 4));
  const smooth = sectionOf(mesh, mesh.coordinates('x'), {}, true);
  expect(smooth.values[axes[0].cells / 2]).toBeCloseTo(8 + 8 / axes[0].cells, 12);
});

test('converge keeps the map, and finds the order without an exact solution', async () => {
  const problem = {
    equation: advection({ velocity: [1] }),
    grid: stretchedBox([wavy], 20),
    initial: ({ x }) => Math.sin(2 * Math.PI * x),
    boundary: 'periodic',
    until: 0.2,
  };
  const { rows } = await converge(problem, { cells: [40, 80, 160], stepPower: 5 / 3 });
  expect(greatest(rows.map(({ orders }) => orders?.u.l1 ?? 0))).toBeCloseTo(5, 0);
});
