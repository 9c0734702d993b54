// Needs Debian's cmake, libopenmpi-dev, openmpi-bin, python3-h5py and python3-vtk9. It is one file, so that the addon is
// built once and no two jobs compete for the cores.
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

import { readSnapshot } from 'sharpwave';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';

import { codeBlocks } from '../support/examples.js';
import { onRanks, sharpwaveOnRanks } from '../support/mpi.js';
import { mpiEnvironment } from '../support/mpirun.js';
import { projectFolder, sharpwave } from '../support/processes.js';
import { arrayOf, python, read } from '../support/python.js';
import { stateOf, takeSteps } from '../support/restarts.js';
import { fingerprint } from '../support/runs.js';
import { cases, create, digestOf, measuresOf, simulate } from './mpi/cases.js';

const scratch = mkdtempSync(join(tmpdir(), 'sharpwave-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

const program = (name) => fileURLToPath(new URL(`mpi/${name}`, import.meta.url));
const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

beforeAll(async () => {
  expect(await sharpwave(['build-mpi'])).toMatchObject({ status: 0, stderr: '' });
});

describe('1, 2, 3 and 4 ranks give the bits of a run without MPI', () => {
  const reports = [];
  beforeAll(async () => {
    for (const size of [1, 2, 3, 4]) {
      expect(await onRanks(size, [program('run-cases.js'), scratch])).toMatchObject({ status: 0, stderr: '' });
      reports.push(Array.from({ length: size }, (_, rank) => readJson(scratch, `${size}-${rank}.json`)));
    }
  });

  test.each(Object.keys(cases))('%s', (name) => {
    const sim = simulate(name);
    const measures = JSON.parse(JSON.stringify(measuresOf(sim)));
    if (cases[name].shows) expect(measures.repairsByKind).toHaveProperty(cases[name].shows);
    for (const ranks of reports) {
      const results = ranks.map((report) => report[name]);
      for (const { error, block, ...found } of results) {
        expect(error).toBeUndefined();
        expect(found, `on ${ranks.length} ranks`).toEqual({ digest: digestOf(sim, block), measures });
      }
      const sizes = results.map(({ block }) => block.reduce((product, { cells }) => product * cells, 1));
      expect(sizes.reduce((sum, size) => sum + size)).toBe(sim.grid.size);
    }
  });
});

describe('snapshots and VTK files in pieces', () => {
  const names = [
    'gas in a box',
    'burgers on a stretched grid',
    'dual grids',
    'a front',
    'plasma in 2+2',
    'bgk with earlier steps',
  ];
  const folder = (name) => join(scratch, name);
  const unbroken = (name, steps) => takeSteps(create(name), steps);

  beforeAll(async () => {
    for (const name of names) await simulate(name).save(join(folder('whole'), `${name}.h5`));
    const legs = [
      [3, { to: folder('3') }],
      [2, { from: folder('3'), to: folder('3 then 2') }],
      [4, { from: folder('whole'), to: folder('whole then 4') }],
    ];
    for (const [ranks, leg] of legs) {
      const result = await onRanks(ranks, [program('restart.js'), JSON.stringify({ ...leg, names })]);
      expect(result).toMatchObject({ status: 0, stderr: '' });
    }
  });

  describe.each(['3 then 2', 'whole then 4'])('%s, and then no MPI', (legs) => {
    test.each(names)('%s equals the unbroken run', async (name) => {
      const path = join(folder(legs), `${name}.h5`);
      expect(digestOf(await readSnapshot(path))).toBe(digestOf(unbroken(name, 6)));
      const sim = create(name);
      await sim.restore(path);
      expect(stateOf(takeSteps(sim, 2))).toEqual(stateOf(unbroken(name, 8)));
    });
  });

  test('VTK joins the pieces of an image', async () => {
    const sim = unbroken('gas in a box', 6);
    const image = await read(join(folder('whole then 4'), 'gas in a box.pvti'));
    expect(image).toMatchObject({ time: sim.time, scalars: 'density' });
    const fields = [...sim.conservedFields, ...sim.derivedFields];
    expect(image.fields).toEqual(Object.fromEntries(fields.map((name) => [name, arrayOf(sim.field(name))])));
    sim.grid.axes.forEach(({ name }, axis) => {
      const coordinates = Array.from(sim.grid.coordinates(name), (value) => expect.closeTo(value, 13));
      expect(image.centres.map((centre) => centre[axis])).toEqual(coordinates);
    });
  });

  test('VTK joins the pieces of a stretched grid', async () => {
    const name = 'burgers on a stretched grid';
    const edgesOf = (cells) => Array.from({ length: cells + 1 }, (_, n) => expect.closeTo((n / cells) ** 2, 13));
    expect(await read(join(folder('whole then 4'), `${name}.pvtr`))).toEqual({
      edges: [edgesOf(23), edgesOf(25), [0]],
      u: arrayOf(unbroken(name, 6).field('u')),
    });
  });

  test("the manual's Python joins a snapshot", async () => {
    const source = codeBlocks('docs/file-formats.md', 'python')[1];
    const path = JSON.stringify(join(folder('whole then 4'), 'gas in a box.h5'));
    const { stdout, stderr } = await python(
      '-c',
      `${source.replace('"results/final.h5"', path)}print(density.tobytes().hex())`,
    );
    expect({ stdout, stderr }).toEqual({
      stdout: `${arrayOf(unbroken('gas in a box', 6).field('density')).bytes}\n`,
      stderr: '',
    });
  });

  test('no rank of four makes an array of even half the grid', async () => {
    const { stdout, stderr } = await onRanks(4, [program('longest-array.js')], { cwd: projectFolder() });
    expect(stderr).toBe('');
    expect(JSON.parse(stdout).map((share) => share > 0.24 && share < 0.5)).toEqual([true, true]);
  });
});

describe('the command line', () => {
  const OUTPUTS = ['--snapshot-every', '5steps', '--vtk-every', '0.1', '--history', '--probe', '0.5,0.49'];
  const run = (folder) => ['run', program('blast.js'), '--out', join(scratch, folder), ...OUTPUTS, '--json'];
  const resume = (folder) => ['resume', join(scratch, folder), '--json'];
  const fated = (FATE, FATE_TIME) => ({ env: { ...mpiEnvironment, FATE, FATE_TIME } });
  const filesIn = (folder) => readdirSync(join(scratch, folder)).sort();
  let expected;

  beforeAll(async () => {
    expected = JSON.parse((await sharpwave(run('unbroken'))).stdout);
  });

  async function expectUnbroken(folder, { status, stdout }) {
    expect(status).toBe(0);
    const { time, steps, totals } = expected;
    expect(JSON.parse(stdout)).toMatchObject({ time, steps, totals, cells: [23, 25] });
    const contentOf = async (name) => [
      fingerprint(await readSnapshot(join(scratch, name, 'final.h5'))),
      ...['history.csv', 'probes.csv'].map((table) => readFileSync(join(scratch, name, table), 'utf8')),
    ];
    expect(await contentOf(folder)).toEqual(await contentOf('unbroken'));
  }

  test('a run stopped on 3 ranks resumes on 2, and only rank 0 prints', async () => {
    const stopped = await sharpwaveOnRanks(3, run('stopped'), fated('signal', '0.05'));
    expect(stopped.status).toBe(75);
    expect(JSON.parse(stopped.stdout)).toMatchObject({ blocks: [1, 3], stopped: { by: 'SIGUSR2' } });
    expect(stopped.stderr).toMatch(/^The case is loaded.\nsharpwave: stopped by SIGUSR2.* --mpi\n$/);

    await expectUnbroken('stopped', await sharpwaveOnRanks(2, resume('stopped')));
    expect(await read(join(scratch, 'stopped', 'fields.pvd'))).toEqual([0, 0.1, 0.2].map((time) => [time, time]));
  });

  test('after a rank is killed, the last complete snapshot resumes', async () => {
    const killed = await sharpwaveOnRanks(4, run('killed'), fated('kill', '0.12'));
    expect(killed).toMatchObject({ status: 137, stdout: '' });

    // As if the newest had not got its index, and a piece of the one before had been cut short.
    const [damaged, newest] = filesIn('killed')
      .filter((name) => /^snapshot.*h5$/.test(name))
      .slice(-2);
    rmSync(join(scratch, 'killed', newest));
    const pieces = join('killed', `${damaged}.pieces`);
    writeFileSync(join(scratch, pieces, filesIn(pieces)[3]), 'cut short');

    const resumed = await sharpwaveOnRanks(3, resume('killed'));
    expect(resumed.stderr).toMatch(/^The case is loaded.\nsharpwave: warning: Going back to step .*\n$/);
    await expectUnbroken('killed', resumed);
    expect(filesIn(join('killed', `${newest}.pieces`))).toHaveLength(3);
  });

  test('an error on one rank ends all with its message, and the last good state resumes without MPI', async () => {
    const failed = await sharpwaveOnRanks(3, run('failed'), fated('error', '0.05'));
    expect(failed.status).toBe(1);
    expect(failed.stderr).toMatch(
      /^The case is loaded.\nsharpwave: .*On rank 2: .*the valve is stuck.*last good state.*\n$/,
    );
    await expectUnbroken('failed', await sharpwave(resume('failed')));
  });

  test('steady finds the same state', async () => {
    const args = ['steady', 'sod', '--cells', '41', '--max-steps', '20', '--json'];
    const [alone, shared] = [await sharpwave(args), await sharpwaveOnRanks(2, args)];
    const { totals, residuals } = JSON.parse(alone.stdout);
    expect(residuals).toHaveLength(20);
    expect(JSON.parse(shared.stdout)).toMatchObject({ totals, residuals, blocks: [2] });
    expect(shared.status).toBe(alone.status);
  });

  test.each([
    [['--scheme', 'enoPade'], /^sharpwave: The scheme enoPade\(\) is not distributed: it couples .*\n$/],
    [['--colour'], /^error: unknown option '--colour'\n$/],
  ])('%j is refused once', async (flags, message) => {
    const result = await sharpwaveOnRanks(2, ['run', 'sod', ...flags]);
    expect(result).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
  });
});

describe('scripts', () => {
  test("the manual's example runs", async () => {
    const cwd = projectFolder();
    writeFileSync(join(cwd, 'example.mjs'), codeBlocks('docs/mpi.md', 'mjs')[0]);
    expect(await onRanks(2, ['example.mjs'], { cwd })).toMatchObject({ status: 0, stderr: '' });
  });

  test.each([
    ['uncaught', /Error: only here/],
    ['exit', /On rank 1: The process has ended, while other ranks wait for it/],
    ['out of step', /The ranks are out of step/],
  ])('a mistake on one rank reaches the others, and the job ends at the last: %s', async (fatal, message) => {
    const { status, stdout, stderr } = await onRanks(2, [program('mistakes.js'), fatal], { cwd: projectFolder() });
    expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(message) });
    const messages = {
      initial: /INVALID_DATA: On rank 1: .*density/,
      observer: /On rank 1: only here/,
      abort: /^AbortError/,
      breakdown: /BREAKDOWN: .*x = 0.9125.*pressure/,
      thinBlocks: /INCOMPATIBLE: The 5 cells along x are cut into 2 blocks/,
      scheme: /INCOMPATIBLE: .*enoPade\(\) is not distributed/,
      plot: /INCOMPATIBLE: plot: .*no rank holds the whole grid/,
      csv: /INCOMPATIBLE: writeCsv: .*no rank holds the whole grid/,
      missingSnapshot: /INVALID_FILE: There is no snapshot/,
    };
    const matchers = Object.entries(messages).map(([name, pattern]) => [name, expect.stringMatching(pattern)]);
    expect(JSON.parse(stdout)).toEqual({ reductions: [0, 1, 1], ...Object.fromEntries(matchers) });
  });
});
