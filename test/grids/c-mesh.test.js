import { join } from 'node:path';

import * as sharpwave from 'sharpwave';
import { expect, test } from 'vitest';

import { withCells } from '../../dist/batch/case.js';
import { greatest, largestDifference } from '../support/numbers.js';
import { projectFolder } from '../support/processes.js';
import { expectRefusal, fingerprint } from '../support/runs.js';

const { airfoil, cMesh, createSimulation, curvilinearGrid, euler, farField, naca, readSnapshot } = sharpwave;

const halfThickness = (x) =>
  0.6 * (0.2969 * Math.sqrt(x) - 0.126 * x - 0.3516 * x ** 2 + 0.2843 * x ** 3 - 0.1036 * x ** 4);
const small = (name = '2412') => cMesh({ airfoil: naca(name), cells: [40, 8], wallSpacing: 0.03, farField: 2 });
const nodeOf = (grid, i, j = 0) => ['x', 'y'].map((name) => grid.nodes(name)[i + j * (grid.axes[0].cells + 1)]);
const heightAt = (grid, i) => Math.hypot(...nodeOf(grid, i, 1).map((value, d) => value - nodeOf(grid, i)[d]));
const stream = { density: 1, velocityX: 0.5, velocityY: 0.2, pressure: 1 };

test('NACA sections have the thickness and camber of their name', () => {
  const { x, y } = naca('0012');
  expect(largestDifference(y.map(Math.abs), x.map(halfThickness))).toBeLessThan(1e-15);
  const cambered = naca('NACA 4415');
  const meanLine = cambered.y.map((value, k) => (value + cambered.y.at(-1 - k)) / 2);
  expect(greatest(meanLine)).toBeCloseTo(0.04, 5);
  expect(cambered.x[meanLine.indexOf(greatest(meanLine))]).toBeCloseTo(0.4, 2);
  expect(greatest(cambered.y.map((value, k) => value - cambered.y.at(-1 - k)))).toBeCloseTo(0.15, 3);
});

test('a C-mesh lies on the section between its points, with the spacings that were asked for', () => {
  const every = (values) => values.filter((_, k) => k % 5 === 0);
  const section = airfoil({ x: every(naca('0012').x), y: every(naca('0012').y) });
  const spacings = { wallSpacing: 6e-6, trailingEdgeSpacing: 0.003 };
  const grid = cMesh({ airfoil: section, cells: [160, 30], bodyCells: 120, farField: 10, ...spacings });
  expect(grid.wakeCells).toBe(20);
  for (let i = 20; i <= 140; i++) {
    const [x, y] = nodeOf(grid, i);
    // The distance is taken along the normal, since the nose is vertical.
    const slope = (halfThickness(x + 1e-8) - halfThickness(x)) / 1e-8;
    expect((y - Math.sign(i - 80) * halfThickness(x)) / Math.hypot(1, slope)).toBeCloseTo(0, 5);
    expect(heightAt(grid, i) / 6e-6).toBeCloseTo(1, 3);
  }
  for (let i = 0; i <= 20; i++) expect(nodeOf(grid, i)).toEqual(nodeOf(grid, 160 - i));
  expect(nodeOf(grid, 0)).toEqual([11, 0]);
  expect(nodeOf(grid, 80, 30)[0]).toBeLessThan(-10);
  expect(heightAt(grid, 0)).toBeCloseTo(0.02, 4);
  expect((1 - nodeOf(grid, 21)[0]) / 0.003).toBeCloseTo(1.2, 1);
});

test('a nose that falls between two points is rounded as the section was', () => {
  const places = [0.003, 0.02, 0.045, 0.07, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1];
  const x = [...places.toReversed(), ...places];
  const y = x.map((along, k) => (k < places.length ? 1 : -1) * halfThickness(along));
  const grid = cMesh({ airfoil: airfoil({ x, y }), cells: [256, 8], wallSpacing: 1e-5 });
  expect(nodeOf(grid, 128)).toEqual([expect.closeTo(-0.003, 3), expect.closeTo(0, 12)]);
});

test('other numbers of cells keep the trailing edge a node, also from given nodes', () => {
  const made = small();
  const nodes = { x: made.nodes('x'), y: made.nodes('y') };
  for (const grid of [made, curvilinearGrid({ cells: [40, 8], nodes, wakeCells: 4 })]) {
    const finer = withCells({ grid }, [67, 16]).grid;
    expect([finer.wakeCells, nodeOf(finer, 7), nodeOf(finer, 60)]).toEqual([7, [1, 0], [1, 0]]);
    expect(heightAt(finer, 7) / heightAt(grid, 4)).toBeCloseTo(0.5, 2);
  }
});

const schemes = ['weno', 'eno', 'convexEno', 'linearUpwind', 'firstOrder', 'muscl', 'finiteVolumeEno', 'tvd'];

test.each(schemes)('%s keeps a uniform stream, and the mass that crosses the cut', (name) => {
  const problem = { equation: euler(), grid: small(), scheme: sharpwave[name]() };
  const uniform = createSimulation({ ...problem, initial: () => stream, boundary: farField(stream) });
  const initial = ({ x, y }) => ({ ...stream, density: 1 + Math.exp(-((x - 2) ** 2) - 9 * (y + 0.3) ** 2) });
  const closed = createSimulation({ ...problem, initial, boundary: 'wall' });
  const before = closed.totals();
  for (let step = 0; step < 20; step++) for (const sim of [uniform, closed]) sim.step();
  expect(greatest(uniform.field('velocityY').map((value) => Math.abs(value - 0.2)))).toBeLessThan(1e-13);
  expect(closed.totals().mass / before.mass).toBeCloseTo(1, 14);
  expect(closed.totals().energy / before.energy).toBeCloseTo(1, 14);
  // A wall would have stopped the stream there.
  expect(closed.field('velocityY')[1]).toBeGreaterThan(0.19);
});

test('a snapshot keeps the cut, and restarts on its own grid', async () => {
  const problem = { equation: euler(), initial: () => stream, boundary: { x: 'outflow', y: 'wall' } };
  const [sim, path] = [createSimulation({ ...problem, grid: small() }), join(projectFolder(), 'foil.h5')];
  sim.step();
  await sim.save(path);
  const { grid } = await readSnapshot(path);
  expect(grid.wakeCells).toBe(4);
  const again = createSimulation({ ...problem, grid });
  await again.restore(path);
  for (const each of [sim, again]) each.step();
  expect(fingerprint(again)).toBe(fingerprint(sim));
  const uncut = curvilinearGrid({ cells: [40, 8], nodes: { x: grid.nodes('x'), y: grid.nodes('y') } });
  await expectRefusal(() => createSimulation({ ...problem, grid: uncut }).restore(path), 'INCOMPATIBLE', /wake cut/);
});

test('what cannot be a section or a C-mesh is refused', async () => {
  await expectRefusal(() => naca(12), 'INVALID_OPTION', /four digits/);
  await expectRefusal(() => naca('2012'), 'INVALID_OPTION', /second digit/);
  await expectRefusal(() => naca('2400'), 'INVALID_OPTION', /no thickness/);
  const { x, y } = naca('0012');
  await expectRefusal(() => airfoil({ x, y: y.with(7, NaN) }), 'INVALID_DATA', /index 7/);
  await expectRefusal(() => airfoil({ x, y: y.slice(1) }), 'INVALID_DATA', /as many/);
  await expectRefusal(() => cMesh({ airfoil: '0012' }), 'INVALID_OPTION', /naca\('0012'\)/);
  await expectRefusal(() => cMesh({ airfoil: naca('0012'), bodyCells: 201 }), 'INVALID_OPTION', /even/);
  const nodes = { x: small().nodes('x'), y: small().nodes('y') };
  await expectRefusal(() => curvilinearGrid({ cells: [40, 8], nodes, wakeCells: 5 }), 'INVALID_OPTION', /only 4/);
});
