import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { readSnapshot } from 'sharpwave';
import { describe, expect, onTestFinished, test, vi } from 'vitest';

import { main } from '../../dist/cli/main.js';
import { parseWallTime } from '../../dist/cli/wall-time.js';
import { command, projectFolder, sharpwave } from '../support/processes.js';
import { readColumns, seriesIn } from '../support/solutions.js';

// The case signals its own process at a given step, which leaves nothing to timing.
const CASE = `
  import { sod } from 'sharpwave/problems';
  const [signal, step] = (process.env.SIGNAL_AT ?? '').split(' ');
  export default ({ dt = 0.002 }) => ({
    ...sod({ cells: 40 }),
    dt({ steps }) {
      if (steps === Number(step)) process.kill(process.pid, signal);
      // Long enough for the run loop to pause, and so to hear the signal.
      if (steps === Number(step)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
      return dt;
    },
  });`;
const SERIES = '--probe mid=0.6 --history-every 8steps --vtk-every 0.05 --csv-at 0.1,0.15 --snapshot-every 40steps';

function project() {
  const cwd = projectFolder();
  writeFileSync(join(cwd, 'case.mjs'), CASE);
  const run = (line, SIGNAL_AT = '') => sharpwave(line.split(' '), { cwd, env: { ...process.env, SIGNAL_AT } });
  return { cwd, run, path: (...names) => join(cwd, ...names) };
}

test('a finished steady run stays as it is, until its case is edited', async () => {
  const { run, path } = project();
  const writeCase = (tolerance) =>
    writeFileSync(
      path('steady.mjs'),
      `import { advection, dirichlet, grid } from 'sharpwave';
       export default {
         equation: advection({ velocity: [1] }),
         grid: grid({ x: { from: 0, to: 1, cells: 10 } }),
         initial: () => 0,
         boundary: { xMin: dirichlet(1), xMax: 'outflow' },
         steady: { tolerance: ${tolerance} },
       };`,
    );
  const reportOf = async (line) => JSON.parse((await run(`${line} --json`)).stdout);
  writeCase(1e-3);
  const { steps, totals } = await reportOf('run steady.mjs --out out');
  const files = readdirSync(path('out'));
  expect(await reportOf('resume out')).toMatchObject({ steps, totals });
  expect(readdirSync(path('out'))).toEqual(files);
  writeCase(1e-8);
  expect((await reportOf('resume out')).steps).toBeGreaterThan(steps + 1);
});

test('a run stopped by SIGINT, SIGTERM, the wall time and SIGKILL ends with the files of an unbroken one', async () => {
  const { cwd, run, path } = project();
  const unbroken = run(`run case.mjs --out whole ${SERIES}`);

  const interrupted = await run(`run case.mjs --out out ${SERIES} --json`, 'SIGINT 12');
  expect(interrupted).toMatchObject({ status: 75, stderr: expect.stringMatching(/SIGINT.*sharpwave resume out\n$/) });
  expect(JSON.parse(interrupted.stdout)).toMatchObject({ steps: 13, stopped: { by: 'SIGINT', folder: 'out' } });
  expect(await run('resume out --threads 1', 'SIGTERM 29')).toMatchObject({ status: 75 });
  const limited = await run('resume out --wall-time 0.001 --json');
  expect([limited.status, JSON.parse(limited.stdout)]).toMatchObject([75, { steps: 31, stopped: { by: 'wall-time' } }]);
  expect(await run('resume out', 'SIGKILL 60')).toMatchObject({ signal: 'SIGKILL' });
  expect(existsSync(path('out', 'final.h5'))).toBe(false);

  const last = await sharpwave(['resume', path('out'), '--json'], { cwd: join(cwd, 'node_modules') });
  expect(last).toMatchObject({ status: 0, stderr: '' });
  expect(JSON.parse(last.stdout)).toMatchObject({
    time: 0.2,
    steps: 100,
    files: expect.arrayContaining([path('out', 'final.h5')]),
  });
  expect((await unbroken).status).toBe(0);
  const stops = [13, 30, 31].map((step) => `snapshot-0000000${step}.h5`);
  expect(await seriesIn(path('out'), stops)).toEqual(await seriesIn(path('whole')));
  expect(Object.keys(await seriesIn(path('whole')))).toEqual([
    ...['000.vti', '025.vti', '050.csv', '050.vti', '075.csv', '075.vti', '100.vti'].map(
      (end) => `fields-000000${end}`,
    ),
    ...['fields.csv', 'fields.pvd', 'final.csv', 'final.h5', 'final.png', 'history.csv', 'probes.csv'],
    ...['000', '040', '080'].map((step) => `snapshot-000000${step}.h5`),
  ]);
  expect(readColumns(path('out', 'history.csv')).step.slice(-3)).toEqual([88, 96, 100]);
});

test('without --out, a stopped run makes a folder and says which', async () => {
  const { run, path } = project();
  const { status, stderr } = await run('run case.mjs', 'SIGTERM 5');
  const folder = /sharpwave resume (stopped-case-\w+)\n$/.exec(stderr)?.[1];
  expect([status, readdirSync(path(folder))]).toEqual([75, ['run.json', 'snapshot-000000006.h5']]);
  expect(await run(`resume ${folder} --wall-time 0.001`)).toMatchObject({
    status: 75,
    stdout: expect.stringMatching(/in 7 steps/),
  });
});

test('a breakdown exits with 1 and keeps the last good state', async () => {
  const { run, path } = project();
  const source = 'source: (u, { x }, t) => [0, 0, t > 0.05 && x > 0.98 ? NaN : 0], dt(';
  writeFileSync(path('case.mjs'), CASE.replace('dt(', source));
  const { status, stderr } = await run('run case.mjs --out out');
  const snapshot = await readSnapshot(path(/energy is NaN.*last good state is in '(.*)'/.exec(stderr)[1]));
  expect([status, snapshot.time]).toEqual([1, expect.closeTo(0.05, 2)]);
  expect(snapshot.field('energy').every(Number.isFinite)).toBe(true);
  expect(readdirSync(path('out')).filter((name) => !name.startsWith('snapshot'))).toEqual(['run.json']);
});

test('--format and --field choose the final fields, and a second run exits with 2', async () => {
  const { run, path } = project();
  expect(await run('run double-mach --cells 16 --out out --format csv --field pressure')).toMatchObject({ status: 0 });
  const columns = readColumns(path('out', 'final.csv'));
  expect(Object.keys(columns)).toEqual(['x', 'y', 'pressure']);
  expect(columns.pressure).toEqual([...(await readSnapshot(path('out', 'final.h5'))).field('pressure')]);
  expect(await run('run sod --out out')).toMatchObject({ status: 2, stderr: expect.stringMatching(/--overwrite/) });
});

test('a run is refused while another works in the folder, even with --overwrite', async () => {
  const { cwd, run } = project();
  const waiting =
    "dt({ steps }) { console.log('running'); Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);";
  writeFileSync(join(cwd, 'case.mjs'), CASE.replace('dt({ steps }) {', waiting));
  const first = spawn(process.execPath, [command, 'run', 'case.mjs', '--out', 'out'], { cwd });
  onTestFinished(() => first.kill('SIGKILL'));
  await once(first.stdout, 'data');
  for (const result of await Promise.all([run('run sod --out out --overwrite'), run('resume out')])) {
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(`process ${first.pid} on`) });
  }
});

test.each([
  ['run sod --history', /--history needs a folder.*--out/],
  ['run sod --out DIR --vtk-every 10m', /as in 0.05, or steps as in 100steps/],
  ['run sod --out DIR --snapshot-at 0.1,-1', /Give times from zero up/],
  ['run sod --out DIR --probe a=0.1 --probe a=0.2', /Another probe has that name/],
  ['run sod --out DIR --probe x=0.1,y=0.2', /one coordinate for each axis/],
  ['run sod --out DIR --probe-every 0.1', /Add a position with --probe/],
  ['resume DIR', /There is no run in/],
])('%s is bad input, and makes no folder', async (line, message) => {
  const folder = join(projectFolder(), 'out');
  const printed = [];
  const spies = [vi.spyOn(console, 'error'), vi.spyOn(process.stderr, 'write')];
  for (const spy of spies) spy.mockImplementation((text) => printed.push(text));
  const words = line.split(' ').map((word) => (word === 'DIR' ? folder : word));
  const status = await main(['node', 'sharpwave', ...words]).finally(() => vi.restoreAllMocks());
  expect([status, printed.join(''), existsSync(folder)]).toEqual([2, expect.stringMatching(message), false]);
});

describe('--wall-time', () => {
  const forms = {
    90: 90,
    0.5: 0.5,
    '45s': 45,
    '30m': 1800,
    '1.5h': 5400,
    '1h30m': 5400,
    '59:30': 3570,
    '01:30:00': 5400,
    '2-12:00:00': 216_000,
  };
  test.each(Object.entries(forms))('reads %s', (text, seconds) => expect(parseWallTime(text)).toBe(seconds));
  test.each(['', '0', '-5', '2x', '1h30', '1:75', 'h', '1e3'])('refuses %j', (text) => {
    expect(() => parseWallTime(text)).toThrow(/Give a positive time/);
  });
});
