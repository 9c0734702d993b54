import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  appendFileSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';

import { readSnapshot } from 'sharpwave';
import { describe, expect, onTestFinished, test } from 'vitest';

import { lockFolder } from '../../dist/batch/folder-lock.js';
import { createJob, runJob } from '../../dist/batch/job.js';
import { resumeJob } from '../../dist/batch/resume.js';
import { projectFolder, script } from '../support/processes.js';
import { expectRefusal } from '../support/runs.js';
import { readColumns, seriesIn } from '../support/solutions.js';

const TUBE = { cells: 40, dt: 0.002 };
const outputs = { snapshots: { everySteps: 20 }, probes: { points: [{ x: 0.6 }] }, vtk: { everySteps: 30 } };
const outFolder = () => join(projectFolder(), 'out');
const snapshotsIn = (folder) => readdirSync(folder).filter((name) => /^[^.]+\.h5/.test(name));

async function runTo(step, job) {
  const controller = new AbortController();
  return runJob(await job, controller.signal, [{ observe: ({ steps }) => steps >= step && controller.abort() }]);
}

async function stoppedAt(step, options) {
  const folder = outFolder();
  await runTo(step, createJob('sod', TUBE, { folder, outputs, ...options }));
  return folder;
}

describe('a new run', () => {
  test("is refused in another's folder; with overwrite it removes that run's files and no others", async () => {
    const folder = await stoppedAt(50);
    const mine = ['notes.txt', 'history.csv', 'fields.csv', 'fields-000000030.csv', 'snapshot-1.h5', 'final.txt'];
    for (const name of mine) writeFileSync(join(folder, name), 'mine');
    writeFileSync(join(folder, '.snapshot-000000060.h5.0123456789ab.tmp'), 'left by a kill');
    const before = readdirSync(folder);
    await expectRefusal(() => createJob('sod', TUBE, { folder }), 'FILE_EXISTS', /resume.*--overwrite/);
    expect(readdirSync(folder)).toEqual(before);
    await runTo(1, createJob('sod', TUBE, { folder, overwrite: true }));
    expect(readdirSync(folder).sort()).toEqual([...mine, 'run.json', 'snapshot-000000001.h5'].sort());
  });

  test("refuses to write over a user's file of the same name", async () => {
    const folder = projectFolder();
    writeFileSync(join(folder, 'probes.csv'), 'mine');
    await expectRefusal(() => createJob('sod', TUBE, { folder, outputs }), 'FILE_EXISTS', /such as probes.csv/);
  });

  test('with a mistake in its input removes nothing', async () => {
    const folder = await stoppedAt(10);
    const before = await seriesIn(folder);
    const attempt = (parameters, changes) => () =>
      createJob('sod', { ...TUBE, ...parameters }, { folder, overwrite: true, outputs: { ...outputs, ...changes } });
    await expectRefusal(attempt({}, { probes: { points: [{ x: 2 }] } }), 'OUT_OF_RANGE', /probe 'probe1'/);
    await expectRefusal(attempt({}, { fields: ['rho'] }), 'UNKNOWN_FIELD', /no field 'rho'/);
    await expectRefusal(attempt({ initial: join(folder, 'snapshot-000000010.h5') }), 'FILE_EXISTS', /own initial data/);
    expect(await seriesIn(folder)).toEqual(before);
  });
});

describe('resuming', () => {
  test('a finished run changes nothing, and a later until goes on and is remembered', async () => {
    const folder = await stoppedAt(Infinity, { outputs: { ...outputs, keepSnapshots: 2 } });
    const finished = await seriesIn(folder);
    expect((await runTo(Infinity, resumeJob(folder))).stoppedIn).toBeUndefined();
    await expectRefusal(() => resumeJob(folder, { until: 0.1 }), 'OUT_OF_RANGE', /already at t = 0.2/);
    expect(await seriesIn(folder)).toEqual(finished);

    await runTo(105, resumeJob(folder, { until: 0.22, backend: { backend: 'reference' } }));
    expect(readdirSync(folder).filter((name) => name.startsWith('final'))).toEqual([]);
    expect(snapshotsIn(folder)).toEqual(['snapshot-000000100.h5', 'snapshot-000000105.h5']);
    const { report } = await runTo(Infinity, resumeJob(folder));
    expect(report).toMatchObject({ time: 0.22, steps: 110, backend: 'reference', warnings: [] });
    expect(readColumns(join(folder, 'probes.csv')).step).toEqual([...Array(111).keys()]);
    expect((await readSnapshot(join(folder, 'final.h5'))).time).toBe(0.22);
  });

  test('falls back from a damaged snapshot with a warning, and keeps it', async () => {
    const folder = await stoppedAt(50);
    truncateSync(join(folder, 'snapshot-000000050.h5'), 5000);
    const { report } = await runTo(70, resumeJob(folder));
    expect(report.warnings).toEqual([expect.stringMatching(/back to step 40.*000000050.h5.*cut short/)]);
    expect(await seriesIn(folder, ['snapshot-000000050.h5.damaged'])).toEqual(await seriesIn(await stoppedAt(70)));
    expect(snapshotsIn(folder)).toContain('snapshot-000000050.h5.damaged');
  });

  test('is refused when every snapshot is damaged, or the newest is of another run', async () => {
    const [folder, other] = [await stoppedAt(10), await stoppedAt(15)];
    for (const name of snapshotsIn(folder)) appendFileSync(join(folder, name), 'x');
    const before = readdirSync(folder);
    await expectRefusal(() => resumeJob(folder), 'INVALID_FILE', /no whole snapshot.*checksum does not match/);
    expect(readdirSync(folder)).toEqual(before);
    copyFileSync(join(other, 'snapshot-000000015.h5'), join(folder, 'snapshot-000000015.h5'));
    await expectRefusal(() => resumeJob(folder), 'INCOMPATIBLE', /from another run/);
  });

  test('starts again with a warning when no snapshot was written, but not when the run had ended', async () => {
    const folder = await stoppedAt(10);
    for (const name of snapshotsIn(folder)) rmSync(join(folder, name));
    const { report } = await runTo(5, resumeJob(folder));
    expect(report.warnings).toEqual([expect.stringMatching(/no snapshot, so it starts again/)]);
    expect(await seriesIn(folder)).toEqual(await seriesIn(await stoppedAt(5)));
    for (const name of snapshotsIn(folder)) rmSync(join(folder, name));
    writeFileSync(join(folder, 'final.csv'), '');
    await expectRefusal(() => resumeJob(folder), 'INVALID_FILE', /snapshots are gone/);
  });

  test('works in a moved project without hidden files or the initial file, and notices an edited case', async () => {
    const root = projectFolder();
    const [here, there] = [join(root, 'here'), join(root, 'there')];
    mkdirSync(here);
    writeFileSync(join(here, 'case.mjs'), "export { sod as default } from 'sharpwave/problems';\n");
    const initial = join(await stoppedAt(3), 'snapshot-000000003.h5');
    await runTo(10, createJob(join(here, 'case.mjs'), { ...TUBE, initial }, { folder: join(here, 'out'), outputs }));
    rmSync(initial);
    renameSync(here, there);
    const folder = join(there, 'out');
    for (const name of readdirSync(folder)) if (name.startsWith('.')) rmSync(join(folder, name));
    appendFileSync(join(there, 'case.mjs'), '// Edited.\n');
    const { report } = await runTo(20, resumeJob(folder));
    expect(report.warnings).toEqual([expect.stringMatching(/there.case.mjs has changed/)]);
    expect(report.errors).toBeUndefined();
    expect(readColumns(join(folder, 'probes.csv')).step).toEqual([...Array(21).keys()]);
  });

  test.each([
    ['"formatVersion": 1', '"formatVersion": 2', 'INCOMPATIBLE', /format version 2.*Upgrade/],
    ['"everySteps": 20', '"everySteps": 0', 'INVALID_FILE', /outputs.snapshots.everySteps is missing or wrong/],
    ['{', '', 'INVALID_FILE', /does not describe a run/],
  ])('refuses a run.json with %s changed', async (before, after, code, message) => {
    const path = join(await stoppedAt(1), 'run.json');
    writeFileSync(path, readFileSync(path, 'utf8').replace(before, after));
    await expectRefusal(() => resumeJob(join(path, '..')), code, message);
  });
});

describe("a folder's lock", () => {
  const deadPid = () => spawnSync('true').pid;

  function leaveLock(holder, minutesAgo) {
    const folder = projectFolder();
    const path = join(folder, 'run.lock');
    writeFileSync(path, JSON.stringify(holder));
    const touched = new Date(Date.now() - minutesAgo * 60_000);
    utimesSync(path, touched, touched);
    return { folder, path };
  }

  test.each([
    ['a live process, however silent', { pid: process.ppid, host: hostname() }, 60, false],
    ['another machine, lately', { pid: 1, host: 'elsewhere' }, 9, false],
    ['another machine, long ago', { pid: 1, host: 'elsewhere' }, 11, true],
    ['an earlier process with this id', { pid: process.pid, host: hostname() }, 600, true],
  ])('of %s', async (_, holder, minutesAgo, isTaken) => {
    const { folder, path } = leaveLock(holder, minutesAgo);
    if (isTaken) lockFolder(folder)();
    else await expectRefusal(() => lockFolder(folder), 'BUSY', /If it has died, delete .*run.lock/);
    expect(existsSync(path)).toBe(!isTaken);
  });

  test.runIf(process.platform === 'linux')('of a dead process that nobody has collected', async () => {
    const parent = spawn('sh', ['-c', 'sleep 0.1 & echo $!; exec sleep 60']);
    onTestFinished(() => void parent.kill());
    const pid = Number(await once(parent.stdout, 'data'));
    await expect.poll(() => readFileSync(`/proc/${pid}/status`, 'utf8'), { timeout: 20_000 }).toMatch(/zombie/);
    const { folder, path } = leaveLock({ pid, host: hostname() }, 0);
    lockFolder(folder)();
    expect(existsSync(path)).toBe(false);
  });

  test('goes to one of several processes that ask at once, whether it is free or abandoned', async () => {
    const abandoned = () => leaveLock({ pid: deadPid(), host: hostname() }, 0).folder;
    const folders = Array.from({ length: 12 }, (_, index) => (index % 2 ? abandoned() : projectFolder()));
    // The processes meet before each folder, and once more so that none ends while its locks are tested.
    const source = `
      import { appendFileSync, statSync } from 'node:fs';
      import { setImmediate } from 'node:timers/promises';
      import { lockFolder } from '${new URL('../../dist/batch/folder-lock.js', import.meta.url)}';
      async function meet(path) {
        appendFileSync(path, '.');
        while (statSync(path).size < 3) await setImmediate();
      }
      for (const folder of ${JSON.stringify(folders)}) {
        await meet(folder + '/ready');
        try { lockFolder(folder); console.log(folder); } catch (error) { if (error.code !== 'BUSY') console.error(error); }
      }
      await meet('done');`;
    const results = await Promise.all([0, 1, 2].map(() => script(source, { cwd: folders[0] })));
    expect(results.map(({ stderr }) => stderr).join('')).toBe('');
    expect(results.flatMap(({ stdout }) => stdout.split('\n').slice(0, -1)).sort()).toEqual(folders.toSorted());
  });
});
