import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import * as sharpwave from 'sharpwave';
import { drum, heatPlate, risingBowl } from 'sharpwave/problems';
import { expect, test } from 'vitest';

import { sectionOf } from '../../dist/io/plot/section.js';
import { projectFolder } from '../support/processes.js';
import { stateOf, takeSteps } from '../support/restarts.js';
import { expectRefusal, solve } from '../support/runs.js';

const { createSimulation, dirichlet, embeddedGrid, heat, readSnapshot } = sharpwave;
const axis = (cells, more) => ({ from: -1, to: 1, cells, ...more });
const disk = (cells, radius = 1) =>
  embeddedGrid({ x: axis(cells), y: axis(cells), levelSet: ({ x, y }) => Math.hypot(x, y) - radius });
const dome = ({ x, y }) => Math.sqrt(1 - x * x - y * y);
const problem = { equation: heat(), grid: disk(40), initial: dome, exact: dome, boundary: { embedded: dirichlet(0) } };

test('points outside have no volume, hold zero, and are never asked for', () => {
  const sim = createSimulation(problem);
  expect(sim.grid.description).toBe('1264 points of 40 x 40 cells on [-1, 1] x [-1, 1]');
  expect(sim.totals().u).toBeCloseTo((2 * Math.PI) / 3, 2);
  expect(sim.errors().u.max).toBe(0);
  const volumes = sim.grid.volumes();
  expect(
    new Set(
      takeSteps(sim, 3)
        .field('u')
        .filter((_, n) => volumes[n] === 0),
    ),
  ).toEqual(new Set([0]));
});

test('a sample near the edge takes only the points inside', async () => {
  const sim = createSimulation({ ...problem, initial: () => 5 });
  expect(sim.sample('u', { x: 0.7, y: 0.7 })).toBeCloseTo(5, 12);
  await expectRefusal(() => sim.sample('u', { x: 0.72, y: 0.72 }), 'OUT_OF_RANGE', /outside the embedded domain/);
});

test('a hole in a stretched box, with a condition of its own, holds a linear steady state', async () => {
  const exact = ({ x, y }) => 2 * x - y;
  const stretched = axis(20, { map: (s) => (s + s * s) / 2 });
  const sim = await solve({
    equation: heat(),
    grid: embeddedGrid({
      x: stretched,
      y: axis(21),
      levelSet: ({ x, y }) => (Math.abs(x) + Math.abs(y) < 0.5 ? 1 : -1),
    }),
    initial: () => 0,
    exact,
    boundary: { x: sharpwave.neumann(({ x }) => 2 * x), y: dirichlet(exact), embedded: dirichlet(exact) },
    dt: 0.05,
    until: 6,
  });
  expect(sim.errors().u.max).toBeLessThan(1e-6);
});

test('pictures and VTK files leave out what lies outside', async () => {
  const sim = createSimulation({ ...problem, grid: disk(4) });
  const corners = [1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 1];
  const { outside, values } = sectionOf(sim.grid, sim.field('u'), {});
  expect([[...outside], [...values.map(Number.isNaN)]]).toEqual([corners, corners]);
  expect([...sectionOf(sim.grid, sim.field('u'), { y: 0.8 }).coordinates]).toEqual([-0.25, 0.25]);
  const path = join(projectFolder(), 'disk.vti');
  await sharpwave.writeVtk(sim, path);
  expect(readFileSync(path).includes('Name="vtkGhostType"')).toBe(true);
  expect(readFileSync(path).includes(Buffer.from(corners.map((flag) => 32 * flag)))).toBe(true);
});

test.each([drum, risingBowl, heatPlate].map((entry) => [entry.id, entry]))(
  '%s restarts bit for bit',
  async (_, entry) => {
    const path = join(projectFolder(), 'state.h5');
    const start = () => createSimulation({ ...entry({ cells: 12 }), exact: undefined, until: 100 });
    await takeSteps(start(), 7).save(path);
    const resumed = takeSteps(start(), 2);
    await resumed.restore(path);
    expect(stateOf(takeSteps(resumed, 13))).toEqual(stateOf(takeSteps(start(), 20)));
    expect((await readSnapshot(path)).grid.volumes()).toEqual(resumed.grid.volumes());
  },
);

test('a snapshot of another domain is refused, and so is a run on a stored grid', async () => {
  const path = join(projectFolder(), 'state.h5');
  await createSimulation(problem).save(path);
  await expectRefusal(
    () => createSimulation({ ...problem, grid: disk(40, 0.9) }).restore(path),
    'INCOMPATIBLE',
    /cut to a domain/,
  );
  const { grid } = await readSnapshot(path);
  await expectRefusal(() => createSimulation({ ...problem, grid }), 'INCOMPATIBLE', /not its level set/);
});

test.each([
  [{ grid: disk(8, 1.2) }, 'INVALID_OPTION', /the domain reaches xMin, which has no condition/],
  [{ boundary: { x: dirichlet(0) } }, 'INVALID_OPTION', /the domain reaches embedded/],
  [{ boundary: 'wall' }, 'INCOMPATIBLE', /no wall condition on embedded.*Use dirichlet\./],
  [{ boundary: { x: 'periodic', embedded: dirichlet(0) } }, 'INCOMPATIBLE', /cuts lines of the periodic axis x/],
  [{ equation: sharpwave.burgers() }, 'INCOMPATIBLE', /No scheme solves burgers\(\) on an embedded domain/],
  [
    { equation: sharpwave.advection({ velocity: [1, 0] }), scheme: sharpwave.weno() },
    'INCOMPATIBLE',
    /use kernelBased/,
  ],
])('what an embedded domain cannot do is refused, case %#', async (change, code, message) => {
  await expectRefusal(() => createSimulation({ ...problem, ...change }), code, message);
});

test('a level set that is empty or gives no number is refused', async () => {
  await expectRefusal(() => disk(8, -1), 'INVALID_DATA', /negative at none/);
  await expectRefusal(
    () => embeddedGrid({ x: axis(4), levelSet: ({ x }) => x < 0 }),
    'INVALID_DATA',
    /level set at x = -0.75/,
  );
});

test('a ball keeps its shape when it is refined, and its lowest mode rings at the right pitch', async () => {
  const ball = embeddedGrid({ x: axis(4), y: axis(4), z: axis(4), levelSet: ({ x, y, z }) => Math.hypot(x, y, z) - 1 });
  const exact = ({ x, y, z }, t) => {
    const phase = Math.PI * Math.hypot(x, y, z);
    return (Math.sin(phase) / phase) * Math.cos(Math.PI * t);
  };
  const grid = ball.withCells([20, 20, 20]);
  const sim = await solve({
    equation: sharpwave.wave(),
    grid,
    initial: exact,
    exact,
    boundary: dirichlet(0),
    cfl: 1,
    until: 0.5,
  });
  expect(sim.errors().u.max).toBeLessThan(1e-3);
});
