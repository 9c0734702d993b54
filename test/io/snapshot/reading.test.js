import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

import fc from 'fast-check';
import { advection, burgers, createSimulation, dirichlet, euler, grid, readSnapshot } from 'sharpwave';
import { expect, test } from 'vitest';

import { BLANK_CHECKSUM, seal } from '../../../dist/io/snapshot/checksum.js';
import { sizeOf, slabsOf } from '../../../dist/io/snapshot/slabs.js';
import { projectFolder, sharpwave } from '../../support/processes.js';
import { simulationOf, takeSteps } from '../../support/restarts.js';
import { box, expectRefusal, fingerprint } from '../../support/runs.js';

const versionOne = fileURLToPath(new URL('version-1.h5', import.meta.url));
const versionTwo = fileURLToPath(new URL('version-2.h5', import.meta.url));

test('a snapshot reads as the simulation did, derived fields included', async () => {
  const path = join(projectFolder(), 'new folder', 'état 1.h5');
  const sim = takeSteps(simulationOf({ problem: 'driven gas' }), 9);
  await sim.save(path);
  const snapshot = await readSnapshot(path);
  const { time, steps, conservedFields, derivedFields } = sim;
  expect(snapshot).toMatchObject({ time, steps, conservedFields, derivedFields, grid: sim.grid });
  expect(snapshot.run).toMatchObject({ equation: sim.equation.description, stepper: 'sspRk3()' });
  snapshot.field('density').fill(0);
  for (const name of [...conservedFields, ...derivedFields]) expect(snapshot.field(name)).toEqual(sim.field(name));
  await expectRefusal(() => snapshot.field('presure'), 'UNKNOWN_FIELD', /Did you mean 'pressure'/);
});

test('nodes stay nodes, and an equation may hold a function', async () => {
  const path = join(projectFolder(), 'a.h5');
  const problem = { equation: advection({ velocity: ({ x }) => [x] }), initial: ({ x }) => x, boundary: 'outflow' };
  const sim = createSimulation({ ...problem, grid: grid({ x: { from: -1, to: 1, nodes: 9 } }) });
  await sim.save(path);
  const snapshot = await readSnapshot(path);
  expect(snapshot.grid.coordinates('x')).toEqual(snapshot.field('u'));
  const onCells = createSimulation({ ...problem, grid: box(-1, 1, 9) });
  await expectRefusal(() => onCells.restore(path), 'INCOMPATIBLE', /9 nodes.*9 cells/);
});

test('a field of several slabs comes back whole', async () => {
  const path = join(projectFolder(), 'a.h5');
  const problem = { equation: burgers(), grid: box(0, 1, 1031, 1021), boundary: 'periodic' };
  const sim = createSimulation({ ...problem, initial: ({ x, y }) => x + 1e4 * y });
  await sim.save(path);
  const restored = createSimulation({ ...problem, initial: () => 0 });
  await restored.restore(path);
  expect([restored, await readSnapshot(path)].map(fingerprint)).toEqual([sim, sim].map(fingerprint));
});

test('slabs are boxes that cover an array once, in order', () => {
  const shapes = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 4 });
  const property = fc.property(shapes, fc.integer({ min: 1, max: 200 }), (shape, most) => {
    const covered = [];
    for (const { offset, count, start, length } of slabsOf(shape, most)) {
      expect(length).toBeLessThanOrEqual(most);
      expect(start).toBe(covered.length);
      const along = (flat, axis) =>
        Array.from({ length: count[axis] }, (_, n) => flat * shape[axis] + offset[axis] + n);
      covered.push(...shape.reduce((flats, _, axis) => flats.flatMap((flat) => along(flat, axis)), [0]));
    }
    expect(covered).toEqual(Array.from({ length: sizeOf(shape) }, (_, index) => index));
  });
  fc.assert(property, { seed: 1 });
});

// The files hold this problem at t = 0.3. The scheme carries a linear density exactly. Never write them again.
test.each([
  [1, versionOne, [4, 3]],
  [2, versionTwo, [7, 3]],
])('a file of format version %i opens and restarts', async (_, path, cells) => {
  const exact = ({ x, y }, t) => ({ density: 2 + (x - 0.1 * t) / 2 + y, velocityX: 0.1, pressure: 0.25 });
  const sim = createSimulation({
    equation: euler({ gamma: 1.5 }),
    grid: box(0, 1, ...cells),
    dt: 0.1,
    initial: exact,
    exact,
    boundary: dirichlet(exact),
  });
  const snapshot = await readSnapshot(path);
  expect(snapshot).toMatchObject({ time: 0.3, steps: 3, grid: sim.grid });
  for (const pressure of snapshot.field('pressure')) expect(pressure).toBeCloseTo(0.25, 12);
  await sim.restore(path);
  expect(fingerprint(sim)).toBe(fingerprint(snapshot));
  expect(await sim.run({ until: 0.5 })).toMatchObject({ steps: 5 });
  expect(sim.errors().density.max).toBeLessThan(1e-12);
});

function copyInPieces() {
  const path = join(projectFolder(), 'copy.h5');
  for (const suffix of ['', '.pieces']) cpSync(versionTwo + suffix, path + suffix, { recursive: true });
  const names = readdirSync(`${path}.pieces`).sort();
  return { path, pieces: names.map((name) => join(`${path}.pieces`, name)) };
}

test.each([
  ['missing', ([, last]) => rmSync(last), /its piece .*-1.h5' is missing/],
  ['cut short', ([, last]) => writeFileSync(last, readFileSync(last).subarray(0, 9000)), /-1.h5' is not a usable/],
  ['in the place of another', ([first, last]) => cpSync(first, last), /-1.h5' is another piece/],
])('a snapshot with a piece that is %s is refused', async (_, spoil, message) => {
  const { path, pieces } = copyInPieces();
  spoil(pieces);
  await expectRefusal(() => readSnapshot(path), 'INVALID_FILE', message);
});

test('a piece is no snapshot, and saving over an index removes its pieces alone', async () => {
  const { path, pieces } = copyInPieces();
  await expectRefusal(() => readSnapshot(pieces[0]), 'INVALID_FILE', /one piece of a snapshot. Name its index/);
  writeFileSync(join(`${path}.pieces`, 'notes.txt'), '');
  await simulationOf({ problem: 'swirl' }).save(path);
  expect(readdirSync(`${path}.pieces`)).toEqual(['notes.txt']);
});

test('`sharpwave info` describes a snapshot', async () => {
  const { stdout } = await sharpwave(['info', versionTwo, '--json']);
  expect(JSON.parse(stdout)).toMatchObject({ formatVersion: 2, pieces: 2, time: 0.3, steps: 3 });
});

/** A whole file with a valid checksum, as another version might write. */
async function resealed(before, after) {
  const path = join(projectFolder(), 'other.h5');
  const text = readFileSync(versionOne, 'latin1').replace(
    /sharpwave snapshot, bytes \d+, sha256 \w{64}/,
    BLANK_CHECKSUM,
  );
  writeFileSync(path, text.replace(before, after), 'latin1');
  const handle = await open(path, 'r+');
  await seal(handle).finally(() => handle.close());
  return path;
}

test('a newer format is refused with the version that reads it', async () => {
  const path = await resealed(
    '"formatVersion":1,"writer":"sharpwave 0.1.0"',
    '"formatVersion":9,"writer":"sharpwave 9.1.0"',
  );
  await expectRefusal(() => readSnapshot(path), 'INCOMPATIBLE', /format version 9.*Upgrade to sharpwave 9.1.0/);
});

test.each([
  ['"cells":4', '"cells":5', /density is not an array of 3 x 5 doubles/],
  ['"energy"]', '"energi"]', /not a usable snapshot/],
  ['"steps":3', '"stepz":3', /run.progress.steps is not as the format has it/],
])('a description that does not fit its file is refused: %s', async (before, after, message) => {
  await expectRefusal(async () => readSnapshot(await resealed(before, after)), 'INVALID_FILE', message);
  expect((await readSnapshot(versionOne)).steps).toBe(3);
});
