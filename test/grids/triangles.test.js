import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import * as sharpwave from 'sharpwave';
import { describe, expect, test } from 'vitest';

import { contentOf, nodesOf, square, triplesOf, turned } from '../support/meshes.js';
import { greatest, largestDifference, least } from '../support/numbers.js';
import { projectFolder } from '../support/processes.js';
import { box, expectRefusal, fingerprint, solve as solveWith } from '../support/runs.js';

const { advection, burgers, createSimulation, dirichlet, euler, interpolated, triangleMesh } = sharpwave;

const scheme = sharpwave.firstOrder();
const solve = (problem) => solveWith({ scheme, ...problem });
const plane = ({ x, y }) => 2 * x - 3 * y + 1;
const wave = ({ x, y }) => Math.sin(2 * Math.PI * x) * Math.cos(2 * Math.PI * y);
const still = (grid, initial, boundary = 'outflow') =>
  createSimulation({ equation: burgers(), grid, initial, boundary, scheme });
const atCentroids = (grid, formula) => {
  const y = grid.coordinates('y');
  return grid.coordinates('x').map((x, n) => formula({ x, y: y[n] }));
};
const blast = (grid) => ({
  equation: euler(),
  grid,
  initial: ({ x, y }) => ({ density: 1, pressure: Math.hypot(x - 0.4, y - 0.3) < 0.2 ? 10 : 0.1 }),
  boundary: { x: 'wall', y: 'periodic' },
  until: 0.05,
});

describe('geometry', () => {
  test('a jittered rectangle is covered exactly, and its seed chooses it', () => {
    const options = { x: { from: -1, to: 2, cells: 7 }, y: { from: 0, to: 2, cells: 4 }, jitter: 0.249 };
    const mesh = triangleMesh(options);
    expect(`${mesh}`).toBe('56 triangles within [-1, 2] x [0, 2]');
    expect(mesh.boundaryNames).toEqual(['xMax', 'xMin', 'yMax', 'yMin']);
    expect(mesh.volumes().reduce((sum, area) => sum + area)).toBeCloseTo(6, 13);
    expect(greatest(mesh.volumes()) / least(mesh.volumes())).toBeGreaterThan(2);
    expect(contentOf(triangleMesh(options))).toEqual(contentOf(mesh));
    expect(triangleMesh({ ...options, seed: 2 }).nodes('x')).not.toEqual(mesh.nodes('x'));
  });

  test('initial and exact data are averaged exactly to degree 5', () => {
    const quintic = ({ x, y }) => x ** 3 * y ** 2 + y ** 5;
    const sim = createSimulation({
      equation: burgers(),
      grid: square(2),
      initial: quintic,
      exact: quintic,
      boundary: 'outflow',
    });
    expect(sim.totals().u).toBeCloseTo(1 / 12 + 1 / 6, 14);
    expect(sim.errors().u.max).toBe(0);
  });

  test('fields are in the given order, and are stored with neighbours close together', () => {
    const mesh = square(32);
    const shuffled = triplesOf(mesh).map((_, cell, all) => all[(cell * 1031) % all.length]);
    const grid = triangleMesh({ nodes: nodesOf(mesh), triangles: shuffled });
    expect(triplesOf(grid)).toEqual(shuffled);
    expect(largestDifference(still(grid, plane).field('u'), atCentroids(grid, plane))).toBeLessThan(1e-14);
    const { offsets } = grid.order;
    const gaps = [...grid.triangulation.twins].flatMap((twin, edge) =>
      twin < 0 ? [] : [Math.abs(offsets[Math.floor(twin / 3)] - offsets[Math.floor(edge / 3)])],
    );
    expect(gaps.sort((a, b) => a - b)[gaps.length >> 1]).toBeLessThan(8);
  });

  test('the sense in which triangles are listed changes no bit', async () => {
    const mesh = square(8);
    const runs = [() => false, () => true, (cell) => cell % 2 === 0].map(async (isReversed) => {
      const triangles = triplesOf(mesh).map((corners, cell) => (isReversed(cell) ? corners.reverse() : corners));
      return fingerprint(
        await solveWith({ ...blast(triangleMesh({ nodes: nodesOf(mesh), triangles })), boundary: 'wall' }),
      );
    });
    expect(new Set(await Promise.all(runs)).size).toBe(1);
  });

  const nodes = { x: [0, 1, 1, 0, 0.1 + 0.2], y: [0, 0, 1, 1, 0.3] };
  const side = { from: 0, to: 1, cells: 2 };
  test.each([
    [{ nodes, triangles: [0, 1, 2, 0, 4, 2] }, /triangle 1 is flat: its corners \(0, 0\), \(0.3, 0.3\), \(1, 1\)/],
    [{ nodes, triangles: [0, 1, 2, 0, 1, 3] }, /triangles 0 and 1 overlap at the edge from \(0, 0\) to \(1, 0\)/],
    [{ nodes, triangles: [0, 1, 5] }, /triangles\[2\] is 5, but must be the index of a node, from 0 to 4/],
    [{ nodes, triangles: [[0, 1, 2, 3]] }, /triangles\[0\] is \[ 0, 1, 2, 3 \], but must be 3 indices/],
    [{ nodes, triangles: [0, 1] }, /has 2 numbers/],
    [{ nodes, triangles: [] }, /is empty/],
    [{ nodes, triangles: [0, 1, 2], boundaries: { a: [0, 3] } }, /from \(0, 0\) to \(0, 1\) in 'a' is no edge/],
    [{ nodes: { x: [0, NaN], y: [0, 1] }, triangles: [0, 1, 2] }, /nodes.x\[1\] is NaN/],
    [{ x: side, y: side, jitter: 0.3 }, /jitter must be/],
    [{ x: side, y: side, jiter: 0.1 }, /Did you mean 'jitter'/],
  ])('bad mesh %# is refused', (options, message) =>
    expectRefusal(() => triangleMesh(options), 'INVALID_OPTION', message),
  );

  test('a mesh beyond memory is refused', () => expectRefusal(() => square(1e5), 'TOO_LARGE', /Use fewer cells/));
});

describe('boundaries', () => {
  const grid = triangleMesh({
    nodes: { x: [0, 1, 1, 0], y: [0, 0, 1, 1] },
    triangles: [0, 1, 2, 0, 2, 3],
    boundaries: { Inlet: [[0, 3]], lid: [[2, 3]], open: [0, 3, 1, 2], diagonal: [[0, 2]] },
  });

  test('groups inside the domain are no boundaries', () => {
    expect(grid.boundaryNames).toEqual(['Inlet', 'lid', 'open', 'default']);
  });

  test.each([
    [{ inlet: 'outflow' }, /no group 'inlet'. Did you mean 'Inlet'\? Choose from: Inlet, lid, open, default/],
    [{ open: 'outflow' }, /'lid' has no condition/],
    [{ open: 'outflow', lid: 'outflow' }, /no group covers 1 of the edges, such as the one from \(0, 0\) to \(1, 0\)/],
    [{ open: 'outflow', Inlet: dirichlet(1), default: 'outflow' }, /'Inlet' and 'open' share the edge/],
  ])('bad boundary %# is refused', (boundary, message) =>
    expectRefusal(() => still(grid, plane, boundary), 'INVALID_OPTION', message),
  );

  test.each([
    [{ lid: 'periodic', default: 'outflow' }, /'lid' is periodic, but no periodic edge is a translate/],
    ['wall', /cannot be a wall: u has no direction/],
    [sharpwave.neumann(0), /neumann cannot hold on a mesh/],
  ])('impossible boundary %# is refused', (boundary, message) =>
    expectRefusal(() => still(grid, plane, boundary), 'INCOMPATIBLE', message),
  );

  test('a crack is reported, unless it is a named wall', () => {
    const cracked = { nodes: { x: [0, 1, 1, 0, 1 + 1e-13, 0], y: [0, 0, 1, 0, 1, 1] }, triangles: [0, 1, 2, 3, 4, 5] };
    const warningsOf = (options) => still(triangleMesh(options), plane).status().warnings;
    expect(warningsOf(cracked)).toEqual([expect.stringMatching(/crack from \(\d, \d\) to .*Coherence/)]);
    expect(warningsOf({ ...cracked, boundaries: { plate: [0, 2, 3, 4] } })).toEqual([]);
    expect(still(grid, plane).status().warnings).toEqual([]);
  });

  test('periodic sides are paired by their groups in any direction, and by the box without groups', async () => {
    const mesh = square(6);
    const run = async (on, velocity) => {
      const initial = { u: atCentroids(mesh, wave) };
      return (
        await solve({ equation: advection({ velocity }), grid: on, initial, boundary: 'periodic', until: 0.5 })
      ).field('u');
    };
    const expected = await run(mesh, [1, 0]);
    const bare = triangleMesh({ nodes: nodesOf(mesh), triangles: mesh.triangles() });
    expect(largestDifference(await run(bare, [1, 0]), expected)).toBeLessThan(1e-13);
    expect(largestDifference(await run(turned(mesh, 0.7), [Math.cos(0.7), Math.sin(0.7)]), expected)).toBeLessThan(
      1e-13,
    );
  });
});

test('the sides of a periodic parallelogram are paired whole, though they also match in part', () => {
  const mesh = square(4, 0);
  const { x, y } = nodesOf(mesh);
  const { groups } = mesh.triangulation;
  const boundaries = Object.fromEntries([...groups].map(([name, edges]) => [name, mesh.triangulation.endsOf(edges)]));
  const grid = triangleMesh({
    nodes: { x: x.map((at, n) => at + y[n] / 2), y },
    triangles: mesh.triangles(),
    boundaries,
  });
  const sim = still(grid, plane, 'periodic');
  expect(sim.sample('u', { x: 1.1, y: 1.4 })).toBeCloseTo(plane({ x: 0.6, y: 0.4 }), 13);
});

describe('sampling', () => {
  test('is exact for a plane up to the corners, and refuses points beyond', async () => {
    const sim = still(square(5), plane);
    for (const x of [0, 0.013, 0.4, 0.77, 1]) {
      for (const y of [0, 0.31, 0.5, 1]) expect(sim.sample('u', { x, y })).toBeCloseTo(plane({ x, y }), 12);
    }
    await expectRefusal(
      () => sim.sample('u', { x: 1.01, y: 0.5 }),
      'OUT_OF_RANGE',
      /x = 1.01, y = 0.5 is outside the mesh/,
    );
  });

  test('gives a cell its own value, wraps around, and makes no extremum inside', () => {
    const sim = still(square(8), ({ x, y }) => Number(x + y / 3 < 0.6), 'periodic');
    const at = (point) => sim.sample('u', point);
    expect(atCentroids(sim.grid, at)).toEqual(sim.field('u'));
    expect(at({ x: -0.55, y: 3.4 })).toBeCloseTo(at({ x: 0.45, y: 0.4 }), 13);
    const line = Array.from({ length: 101 }, (_, n) => at({ x: 0.2 + 0.006 * n, y: 0.5 }));
    expect([least(line), greatest(line)]).toEqual([0, 1]);
  });

  test('carries initial data to and from a grid', () => {
    const [mesh, inner] = [square(6), box(0.3, 0.7, 3, 3)];
    const onGrid = still(inner, interpolated(still(mesh, plane))).field('u');
    expect(largestDifference(onGrid, atCentroids(inner, plane))).toBeLessThan(1e-13);
    const onMesh = still(mesh, interpolated(still(box(-1, 2, 9, 9), plane))).field('u');
    expect(largestDifference(onMesh, atCentroids(mesh, plane))).toBeLessThan(1e-13);
  });
});

describe('files', () => {
  test('a snapshot holds the mesh, restarts bit for bit, and refuses another mesh', async () => {
    const path = join(projectFolder(), 'a.h5');
    const whole = await solve(blast(square(7)));
    await whole.save(path);
    const snapshot = await sharpwave.readSnapshot(path);
    expect(contentOf(snapshot.grid)).toEqual(contentOf(whole.grid));
    expect(snapshot.field('pressure')).toEqual(whole.field('pressure'));
    const resumed = createSimulation({ ...blast(snapshot.grid), scheme }, { backend: 'reference' });
    await resumed.restore(path);
    for (const sim of [whole, resumed]) await sim.run({ until: 0.1 });
    expect(fingerprint(resumed)).toBe(fingerprint(whole));
    await expectRefusal(
      () => createSimulation(blast(square(7, 0.1))).restore(path),
      'INCOMPATIBLE',
      /98 triangles, whose/,
    );
  });

  test('a CSV file has the centroids, and serves as initial data', async () => {
    const path = join(projectFolder(), 'a.csv');
    const sim = still(square(4), wave);
    await sharpwave.writeCsv(sim, path);
    const data = await sharpwave.readCsv(path);
    expect(data.column('y')).toEqual(sim.grid.coordinates('y'));
    expect(still(square(4), data).field('u')).toEqual(sim.field('u'));
  });

  test('maps, contours and slices are drawn', async () => {
    const path = join(projectFolder(), 'a.svg');
    const sim = still(turned(square(6), 0.5), plane);
    await sharpwave.plot(sim, path, { contours: [0.5] });
    expect(readFileSync(path, 'utf8')).toContain('1 contour of u at 0.5');
    await sharpwave.plot(sim, path, { slice: { y: 0.6 } });
    expect(readFileSync(path, 'utf8')).toContain('y = 0.6');
  });
});

test('cells refines a generated mesh and no other', async () => {
  const exact = ({ x, y }, t) => wave({ x: x - t, y: y - t / 2 });
  const problem = {
    equation: advection({ velocity: [1, 0.5] }),
    grid: square(4),
    initial: exact,
    exact,
    boundary: 'periodic',
    until: 0.1,
  };
  for (const against of ['exact', 'finer']) {
    const { rows } = await sharpwave.converge({ ...problem, scheme }, { cells: [12, 24, 48], against });
    expect(rows[1].cells).toEqual([24, 24]);
    expect(Math.abs(rows.at(-1).orders.u.l1 - 1)).toBeLessThan(0.25);
  }
  const own = { ...problem, grid: turned(square(4), 0) };
  await expectRefusal(() => sharpwave.converge(own, { cells: [4, 8] }), 'INCOMPATIBLE', /cells cannot change a mesh/);
});
