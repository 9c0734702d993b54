import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import {
  converge,
  createSimulation,
  interpolated,
  plot,
  readCsv,
  readSnapshot,
  recordHistory,
  recordProbes,
  writeCsv,
  writeVtk,
} from 'sharpwave';
import { landauDamping, landauDamping2d } from 'sharpwave/problems';
import { expect, test } from 'vitest';

import { folderWith } from '../support/folders.js';
import { largestDifference } from '../support/numbers.js';
import { expectRefusal, solve } from '../support/runs.js';

const line = { ...landauDamping({ amplitude: 0.3, cells: [12, 20] }), until: 0.5 };
const plane = { ...landauDamping2d({ cells: [5, 4, 12, 11] }), until: 0.2 };
const headerOf = (path) => readFileSync(path, 'utf8').split('\n')[0];

test.each([line, plane])('a snapshot of $name holds f and the fields over space', async (problem) => {
  const [sim, path] = [await solve(problem), join(folderWith({}), 'state.h5')];
  await sim.save(path);
  const snapshot = await readSnapshot(path);
  expect(snapshot.grid.axes).toEqual(sim.grid.axes);
  expect(snapshot.spaceFields).toEqual(sim.spaceFields);
  for (const name of ['f', ...sim.spaceFields]) expect(snapshot.field(name)).toEqual(sim.field(name));
  expect(createSimulation({ ...problem, initial: snapshot }).field('f')).toEqual(sim.field('f'));
});

test('a CSV file holds f or the fields over space, and f reads back', async () => {
  const [sim, path] = [await solve(line), join(folderWith({}), 'f.csv')];
  await writeCsv(sim, path);
  expect(headerOf(path)).toBe('x,v,f');
  const again = createSimulation({ ...line, initial: await readCsv(path) });
  expect([again.field('f'), again.status().warnings]).toEqual([sim.field('f'), []]);
  await writeCsv(sim, path, { field: ['electricFieldX', 'density'] });
  expect((await readCsv(path)).column('density')).toEqual(sim.field('density'));
  await expectRefusal(() => writeCsv(sim, path, { field: ['f', 'density'] }), 'INCOMPATIBLE', /two files/);
});

test('in 2+2 dimensions VTK gets the fields over space, and a plot any slice', async () => {
  const [sim, folder] = [await solve(plane), folderWith({})];
  await writeVtk(sim, join(folder, 'a.vti'));
  expect(readFileSync(join(folder, 'a.vti'), 'latin1')).toMatch(/WholeExtent="0 5 0 4 0 0"[^]*"electricFieldY"/);
  await expectRefusal(() => writeVtk(sim, join(folder, 'b.vti'), { field: ['f'] }), 'INCOMPATIBLE', /four axes/);
  await plot(sim, join(folder, 'f.svg'), { slice: { y: 1, vy: 0 } });
  expect(readFileSync(join(folder, 'f.svg'), 'utf8')).toMatch(/>vx</);
  await plot(sim, join(folder, 'density.svg'), { field: 'density', slice: { y: 1 } });
  expect(readFileSync(join(folder, 'density.svg'), 'utf8')).toMatch(/>density</);
});

test('samples, probes and histories take both kinds of field', async () => {
  const [sim, folder] = [createSimulation(line), folderWith({})];
  const [x, v] = ['x', 'v'].map((name) => sim.grid.coordinates(name)[100]);
  expect(sim.sample('f', { x, v })).toBe(sim.field('f')[100]);
  expect([sim.sample('density', { x }), sim.sample('density', { x, v })]).toEqual(
    Array(2).fill(sim.field('density')[4]),
  );
  await expectRefusal(() => sim.sample('f', { x }), 'INVALID_OPTION', /v must be a finite number/);
  const [probes, history] = ['probes.csv', 'history.csv'].map((name) => join(folder, name));
  await sim.run({
    observers: [recordProbes({ path: probes, points: { a: { x } } }), recordHistory({ path: history })],
  });
  expect(headerOf(probes)).toBe('step,time,a.density,a.electricFieldX');
  const table = await readCsv(history);
  expect(table.column('electricL2Norm').at(-1)).toBe(sim.diagnostics().electricL2Norm);
  expect(table.column('max.density').at(-1)).toBe(Math.max(...sim.field('density')));
});

test('a run goes on from a coarser grid, and a field over space converges', async () => {
  const coarse = createSimulation(landauDamping({ cells: [32, 64] }));
  const finer = landauDamping({ cells: [48, 96] });
  const start = createSimulation({ ...finer, initial: interpolated(coarse) });
  expect(largestDifference(start.field('f'), createSimulation(finer).field('f'))).toBeLessThan(2e-3);
  const { rows } = await converge({ ...line, cfl: 2 }, { cells: [24, 48, 96], field: 'density' });
  expect(rows.at(-1).orders.density.l1).toBeGreaterThan(1.8);
});
