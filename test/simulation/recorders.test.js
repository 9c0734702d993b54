import { appendFileSync, existsSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import {
  advection,
  createSimulation,
  dirichlet,
  readSnapshot,
  recordCsv,
  recordHistory,
  recordProbes,
  recordSnapshots,
  recordVtk,
} from 'sharpwave';
import { sod } from 'sharpwave/problems';
import { describe, expect, test } from 'vitest';

import { projectFolder, scriptWithSmallFiles } from '../support/processes.js';
import { box, expectRefusal } from '../support/runs.js';
import { readColumns, seriesIn } from '../support/solutions.js';

const DT = 0.002;
const tube = (changes) => createSimulation({ ...sod({ cells: 40 }), dt: DT, ...changes });
const outFolder = () => join(projectFolder(), 'out');
const range = (count, stride = 1) => Array.from({ length: count }, (_, index) => index * stride);

const makers = {
  'state.h5': (options) => recordSnapshots({ everySteps: 20, ...options }),
  'flow.pvd': (options) => recordVtk({ everySteps: 25, ...options }),
  'profile.csv': (options) => recordCsv({ everySteps: 20, field: 'density', ...options }),
  'probes.csv': (options) => recordProbes({ points: { middle: { x: 0.6 } }, ...options }),
  'history.csv': (options) => recordHistory({ everySteps: 8, ...options }),
};
const allIn = (folder, options) =>
  Object.entries(makers).map(([name, make]) => make({ path: join(folder, name), ...options }));

/** Stops without landing on a time, as a signal does. */
async function runToStep(sim, step, observers) {
  const controller = new AbortController();
  const stop = () => sim.steps >= step && controller.abort('stop');
  await expect(sim.run({ until: 1, signal: controller.signal, observers: [...observers, stop] })).rejects.toBe('stop');
}

test('probes and history hold the values of an exact solution', async () => {
  const folder = outFolder();
  const exact = ({ x }, t) => 2 * (x - t) + 1;
  const problem = { equation: advection({ velocity: [1] }), grid: box(0, 1, 10), initial: exact };
  const observers = [
    recordProbes({ path: join(folder, 'named.csv'), points: { inlet: { x: 0 }, mid: { x: 0.43 } }, every: 0.1 }),
    recordProbes({ path: join(folder, 'listed.csv'), points: [{ x: 1 }], at: [0, 0.1 + 0.2, 0.3] }),
    recordHistory({ path: join(folder, 'history.csv'), at: [0.25], atEnd: true }),
  ];
  await createSimulation({ ...problem, boundary: dirichlet(exact) }).run({ until: 0.3, observers });
  const near = (...values) => values.map((value) => expect.closeTo(value, 9));
  expect(readColumns(join(folder, 'named.csv'))).toMatchObject({
    time: [0, 0.1, 0.2, 0.3],
    'inlet.u': near(1, 0.8, 0.6, 0.4),
    'mid.u': near(1.86, 1.66, 1.46, 1.26),
  });
  expect(readColumns(join(folder, 'listed.csv'))).toMatchObject({ time: [0, 0.3], 'probe1.u': near(3, 2.4) });
  expect(readColumns(join(folder, 'history.csv'))).toMatchObject({
    time: [0.25, 0.3],
    'total.u': near(1.5, 1.4),
    'min.u': near(0.6, 0.5),
    'max.u': near(2.4, 2.3),
  });
});

test('series are named by step and indexed by time, once each across calls of run', async () => {
  const folder = outFolder();
  const sim = tube();
  for (const until of [0.05, 0.05, 0.1]) {
    const observers = [
      recordVtk({ path: join(folder, 'a&b.pvd'), every: 0.05 }),
      recordCsv({ path: join(folder, 'c.csv'), every: 0.05, field: ['pressure'] }),
      recordSnapshots({ path: join(folder, 's.h5'), everySteps: 10, keep: 2 }),
    ];
    await sim.run({ until, observers });
  }
  const entries = readFileSync(join(folder, 'a&b.pvd'), 'utf8').match(/timestep.*vti/g);
  expect(entries).toEqual(
    [0, 25, 50].map((n) => `timestep="${n / 500}" part="0" file="a&#38;b-${`${n}`.padStart(9, 0)}.vti`),
  );
  expect(readFileSync(join(folder, 'c.csv'), 'utf8')).toBe(
    'step,time,file\n0,0,c-000000000.csv\n25,0.05,c-000000025.csv\n50,0.1,c-000000050.csv\n',
  );
  expect(readColumns(join(folder, 'c-000000050.csv')).pressure).toEqual([...sim.field('pressure')]);
  expect(readdirSync(folder).filter((name) => name.endsWith('.h5'))).toEqual(['s-000000040.h5', 's-000000050.h5']);
});

describe('after a restart', () => {
  async function unbroken(steps) {
    const folder = outFolder();
    await runToStep(tube(), steps, allIn(folder));
    return seriesIn(folder);
  }

  async function resume(folder, toStep) {
    const sim = tube();
    await sim.restore(join(folder, 'state-000000040.h5'));
    await runToStep(sim, toStep, allIn(folder));
  }

  test('snapshot at 40, stop at 60, and resume to 100 twice: the series equal the unbroken ones', async () => {
    const [folder, expected] = [outFolder(), await unbroken(100)];
    await runToStep(tube(), 60, allIn(folder));
    for (let round = 0; round < 2; round++) {
      await resume(folder, 100);
      expect(await seriesIn(folder)).toEqual(expected);
    }
    expect(readColumns(join(folder, 'probes.csv')).step).toEqual(range(101));
    await resume(folder, 45);
    expect(await seriesIn(folder)).toEqual(await unbroken(45));
  });

  test.each([
    ['half a later row', (path) => appendFileSync(path, '4')],
    ['half the row of the snapshot', (path) => truncateSync(path, readFileSync(path).length - 3)],
    ['zeros from a power cut', (path) => appendFileSync(path, Buffer.alloc(70_000))],
    [
      'a long tail',
      (path) =>
        appendFileSync(
          path,
          range(20_000)
            .map((n) => `${n + 41},0,0\n`)
            .join(''),
        ),
    ],
  ])('a table that ends in %s is mended', async (_, damage) => {
    const folder = outFolder();
    await runToStep(tube(), 40, allIn(folder));
    for (const name of ['probes.csv', 'history.csv', 'profile.csv']) damage(join(folder, name));
    await resume(folder, 50);
    expect(await seriesIn(folder)).toEqual(await unbroken(50));
  });

  test('a probe that has moved does not continue the old column', async () => {
    const path = join(outFolder(), 'probes.csv');
    const sim = tube();
    await sim.run({ until: 0.01, observers: [recordProbes({ path, points: [{ x: 0.5 }] })] });
    const observers = [recordProbes({ path, points: [{ x: 0.6 }] })];
    await expectRefusal(() => sim.run({ observers }), 'FILE_EXISTS', /other fields or points of this run/);
  });
});

describe.each(Object.keys(makers))('%s', (name) => {
  test("refuses another run's files, and with overwrite removes those alone", async () => {
    const [folder, fresh] = [outFolder(), outFolder()];
    const record = (where, options) => [makers[name]({ path: join(where, name), ...options })];
    await tube().run({ until: 50 * DT, observers: record(folder) });
    const before = await seriesIn(folder);
    const sim = tube({ dt: DT / 2 });
    await expectRefusal(
      () => sim.run({ observers: record(folder) }),
      'FILE_EXISTS',
      /not from this run.*overwrite: true/,
    );
    expect([sim.steps, await seriesIn(folder)]).toEqual([0, before]);

    const dated = name.replace('.', '-20250131.').replace('.pvd', '.vti');
    writeFileSync(join(folder, dated), 'mine');
    await sim.run({ until: 5 * DT, observers: record(folder, { overwrite: true }) });
    await tube({ dt: DT / 2 }).run({ until: 5 * DT, observers: record(fresh) });
    expect(readFileSync(join(folder, dated), 'utf8')).toBe('mine');
    expect(await seriesIn(folder, [dated])).toEqual(await seriesIn(fresh));
  });
});

test("a user's own file is refused, and the attempt leaves nothing that would bar the next", async () => {
  const folder = projectFolder();
  writeFileSync(join(folder, 'history.csv'), 'mine');
  await expectRefusal(() => tube().run({ observers: allIn(folder) }), 'FILE_EXISTS', /history.csv' exists/);
  expect(readdirSync(folder).sort()).toEqual(['history.csv', 'node_modules']);
  expect(readFileSync(join(folder, 'history.csv'), 'utf8')).toBe('mine');
});

test('two observers cannot share a path, in one process or in two', async () => {
  const folder = outFolder();
  const path = join(folder, 'a.csv');
  const observers = [recordHistory({ path }), recordHistory({ path })];
  await expectRefusal(() => tube().run({ observers }), 'BUSY', /Another observer is writing/);
  const takeOver = { at: [0.01], observe: () => writeFileSync(join(folder, '.a.csv.run'), '{"runId":"other"}') };
  await expectRefusal(() => tube().run({ observers: [observers[0], takeOver] }), 'BUSY', /Another run has started/);
});

test('after a breakdown the files are whole, and the last snapshot restarts', async () => {
  const folder = outFolder();
  const source = (_, { x }, t) => [0, 0, t > 0.05 && x > 0.98 ? NaN : 0];
  const sim = tube({ source });
  await expect(sim.run({ observers: allIn(folder) })).rejects.toThrow(/energy is NaN/);
  expect(readColumns(join(folder, 'probes.csv')).step).toEqual(range(sim.steps + 1));
  expect(readFileSync(join(folder, 'flow.pvd'), 'utf8')).toMatch(/<\/VTKFile>\n$/);
  expect((await readSnapshot(join(folder, 'state-000000020.h5'))).time).toBeCloseTo(20 * DT, 14);
});

test('a table that runs out of room fails the run, and ends with a whole row', async () => {
  const cwd = projectFolder();
  const source = `
    import { createSimulation, recordHistory } from 'sharpwave';
    import { sod } from 'sharpwave/problems';
    const sim = createSimulation(sod());
    await sim.run({ observers: [recordHistory({ path: 'h.csv' })] }).catch(({ code }) => console.log(code, sim.steps));`;
  const { stdout } = await scriptWithSmallFiles(source, 4096, { cwd });
  expect(stdout).toBe(`IO_FAILED ${readColumns(join(cwd, 'h.csv')).step.length}\n`);
  expect(readFileSync(join(cwd, 'h.csv'), 'utf8')).toMatch(/\d\n$/);
});

test('bad options are refused before any file is made', async () => {
  const folder = outFolder();
  const path = join(folder, 'a.csv');
  const run = (observer) => tube().run({ observers: [observer] });
  await expectRefusal(() => recordVtk({ path }), 'INVALID_OPTION', /path must be a path that ends in .pvd/);
  await expectRefusal(() => recordCsv({ path, evry: 1 }), 'INVALID_OPTION', /Did you mean 'every'/);
  await expectRefusal(() => recordProbes({ path, points: { x: 0.5 } }), 'INVALID_OPTION', /positions by name/);
  await expectRefusal(() => run(recordProbes({ path, points: { far: { x: 1.01 } } })), 'OUT_OF_RANGE', /probe 'far'/);
  await expectRefusal(() => run(recordHistory({ path, field: ['u'] })), 'UNKNOWN_FIELD', /no field 'u'/);
  expect(existsSync(folder)).toBe(false);
});
