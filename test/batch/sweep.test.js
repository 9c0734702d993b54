import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { readSnapshot, sweep, weno } from 'sharpwave';
import { sod } from 'sharpwave/problems';
import { describe, expect, it } from 'vitest';

import { readRunsFile } from '../../dist/batch/runs-file.js';
import { parseList } from '../../dist/batch/value-list.js';
import { fileWith, folderWith } from '../support/folders.js';
import { command, script, sharpwave } from '../support/processes.js';
import { expectRefusal, solve } from '../support/runs.js';

const CASE = `
import { existsSync } from 'node:fs';
import { burgers, grid } from 'sharpwave';

export default async ({ level = 1, fate }) => {
  console.log('chatter');
  if (!existsSync(new URL('mended', import.meta.url))) {
    if (fate === 'throw') throw new Error('no luck');
    if (fate === 'exit') process.exit(0);
    if (fate === 'crash') await new Promise(() => setTimeout(() => { throw new Error('stray'); }));
    while (fate === 'spin');
  }
  const line = grid({ x: { from: 0, to: 1, cells: 8 } });
  return { equation: burgers(), grid: line, initial: () => level, boundary: 'periodic', until: 0.1 };
};
export const measure = (simulation, { fate }) => ({ first: simulation.field('u').subarray(0, 1), fate: fate === 'nan' ? NaN : 0 });
`;

function project() {
  const folder = folderWith({ 'case.mjs': CASE.replace("console.log('chatter');", '') });
  const out = join(folder, 'out');
  const run = (options) => sweep(join(folder, 'case.mjs'), { out, workers: 1, ...options });
  return { folder, out, run, file: join(out, 'results.jsonl') };
}
const parseLines = (text) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
const linesIn = (file) => parseLines(readFileSync(file, 'utf8'));
const levels = (...level) => ({ vary: { level } });

describe('sweep', () => {
  it('runs every combination, with the results of single runs', async () => {
    const { results, warnings } = await sweep('sod', {
      parameters: { until: 0.1 },
      runs: [{ cfl: 0.3 }, { cfl: 0.4, until: 0.05 }],
      vary: { cells: [20, 30, '20'], gamma: [1.3] },
      workers: 2,
    });
    expect(results.map(({ parameters: { cfl, cells, until } }) => [cfl, cells, until].join())).toEqual([
      '0.3,20,0.1',
      '0.3,30,0.1',
      '0.4,20,0.05',
      '0.4,30,0.05',
    ]);
    expect(warnings).toEqual([expect.stringMatching(/2 of the runs repeat/)]);
    const single = await solve({ ...sod({ cells: 30, gamma: 1.3 }), cfl: 0.4, until: 0.05 });
    expect(results[3]).toMatchObject({ status: 'done', threads: 1, steps: single.steps, errors: single.errors() });
  });

  it('outlives runs that throw, exit or crash, and retries only those', async () => {
    const { folder, run, file } = project();
    const vary = { fate: ['throw', 'exit', 'live', 'crash', 'nan'] };
    const first = await run({ vary });
    expect(first).toMatchObject({ done: 2, failed: 3, skipped: 0 });
    expect(first.results.map(({ error, measured }) => error?.message ?? measured)).toEqual([
      expect.stringMatching(/no luck/),
      expect.stringMatching(/ended its worker.*exited/),
      { first: [1], fate: 0 },
      expect.stringMatching(/stray/),
      { first: [1], fate: null },
    ]);
    expect(first.results[4].warnings).toEqual([expect.stringMatching(/NaN/)]);
    expect(linesIn(file)).toEqual(first.results);

    writeFileSync(join(folder, 'mended'), '');
    const second = await run({ vary });
    expect(second).toMatchObject({ done: 3, failed: 0, skipped: 2 });
    expect(second.results[2]).toEqual(first.results[2]);
  });

  it('mends a last line that was cut anywhere', async () => {
    const { run, file } = project();
    await run(levels(1, 2));
    const whole = readFileSync(file, 'utf8');
    const firstEnd = whole.indexOf('\n') + 1;
    for (const tail of ['{', '{"id":"12', whole.slice(firstEnd, -2), '{"id\0\0\0']) {
      writeFileSync(file, whole + tail);
      expect(await run(levels(1, 2))).toMatchObject({ done: 0, skipped: 2 });
      expect(readFileSync(file, 'utf8')).toBe(whole);
    }
    for (const [cut, skipped] of [
      [-1, 2],
      [-20, 1],
    ]) {
      writeFileSync(file, whole.slice(0, cut));
      expect(await run(levels(1, 2, 3))).toMatchObject({ done: 3 - skipped, skipped });
      expect(linesIn(file).map(({ totals }) => totals.u)).toEqual([1, 2, 3]);
    }
  });

  it("leaves another case's results, and a stranger's file, as they are", async () => {
    const { folder, out, run, file } = project();
    await run(levels(1));
    const before = readFileSync(file, 'utf8');
    await expectRefusal(() => sweep('sod', { out, shard: '1/2' }), 'FILE_EXISTS', /results of case.mjs/);
    appendFileSync(join(folder, 'case.mjs'), '// edited');
    await expectRefusal(() => run(levels(1)), 'FILE_EXISTS', /another version/);
    expect(await run({ ...levels(1), acceptEdits: true })).toMatchObject({ done: 0, skipped: 1 });
    expect([readdirSync(out), readFileSync(file, 'utf8')]).toEqual([['results.jsonl'], before]);

    writeFileSync(file, 'my notes');
    await expectRefusal(() => run(levels(1)), 'INVALID_FILE', /line 1: this is no result/);
    expect(readFileSync(file, 'utf8')).toBe('my notes');
  });

  it('runs again when the initial file has changed', async () => {
    const { folder, run } = project();
    const initial = join(folder, 'u.csv');
    for (const level of [2, 3]) {
      writeFileSync(initial, `u${`\n${level}`.repeat(8)}`);
      expect((await run({ parameters: { initial } })).results[0].totals.u).toBe(level);
    }
  });

  it('keeps a snapshot of each run, and runs again where one is missing', async () => {
    const { out, run } = project();
    await run(levels(2));
    const options = { ...levels(2, 3), snapshots: true, workers: 2 };
    const { results, done } = await run(options);
    expect(done).toBe(2);
    for (const { snapshot, parameters } of results) {
      const stored = await readSnapshot(join(out, snapshot));
      expect([stored.time, stored.field('u')[0]]).toEqual([0.1, parameters.level]);
    }
    expect(await run(options)).toMatchObject({ done: 0, skipped: 2 });
  });

  it('splits the runs among shards that work at once', async () => {
    const { out, run } = project();
    const all = levels(1, 2, 3, 4, 5);
    await Promise.all(['1/2', '2/2'].map((shard) => run({ ...all, shard })));
    const totals = readdirSync(out).map((name) => linesIn(join(out, name)).map((result) => result.totals.u));
    expect(totals).toEqual([
      [1, 3, 5],
      [2, 4],
    ]);
    expect(await run(all)).toMatchObject({ done: 0, skipped: 5 });
    expect(await run({ ...all, shard: '7/7' })).toMatchObject({ results: [] });
  });

  it('stops on a signal or a throwing callback, even in a run that never yields', async () => {
    const { run, file } = project();
    const controller = new AbortController();
    const vary = { fate: ['live', 'spin', 'later'] };
    const onResult = () => void setTimeout(() => controller.abort('enough'), 50);
    await expect(run({ vary, signal: controller.signal, onResult })).rejects.toBe('enough');
    expect(linesIn(file).map(({ parameters }) => parameters.fate)).toEqual(['live']);
    await expect(run({ vary, workers: 2, onResult: () => Promise.reject('mine') })).rejects.toBe('mine');
  });

  it('is silent in a script, and lets it end', async () => {
    const source = `import { sweep } from 'sharpwave'; process.exitCode = (await sweep('sod')).done + 10;`;
    expect(await script(source)).toMatchObject({ status: 11, stdout: '', stderr: '' });
  });

  it.each([
    [{ vary: { gama: [1.4] } }, /Did you mean 'gamma'/],
    [{ vary: { cfl: [] } }, /none of them empty/],
    [{ vary: { cfl: [NaN] } }, /cfl is NaN/],
    [{ vary: { scheme: [weno()] } }, /as text/],
    [{ vary: { cfl: [1] }, runs: [{ cfl: 2 }] }, /both varied and set/],
    [{ shard: '0/4' }, /K from 1 to N/],
    [{ shard: '5/4' }, /K from 1 to N/],
    [{ snapshots: true }, /need a folder/],
  ])('refuses %j before it runs anything', async (options, message) => {
    await expectRefusal(() => sweep('sod', options), 'INVALID_OPTION', message);
  });
});

describe('lists and ranges', () => {
  it.each([
    ['0.1..0.5:0.1', [0.1, 0.2, 0.3, 0.4, 0.5]],
    ['0.3..-0.35:-0.1', [0.3, 0.2, 0.1, 0, -0.1, -0.2, -0.3]],
    ['1..3, 7', [1, 2, 3, 7]],
    ['1e-1..1e-4:x0.1', [0.1, 0.01, 0.001, 0.0001]],
    ['[1,0],"a,b",true,64x32', [[1, 0], 'a,b', true, '64x32']],
    ['weno,weno:weights=z,positivity=false,weno:order=5', ['weno', 'weno:weights=z,positivity=false', 'weno:order=5']],
  ])('reads %s', (text, values) => expect(parseList(text)).toEqual(values));

  it.each(['1..2:0', '2..1', '0..1:x2', '0.1..0.5', '1:0.1:2', '1..', '1,,2', '0..1:1e-9'])('refuses %s', (text) =>
    expectRefusal(() => parseList(text), 'INVALID_OPTION', /range|list/),
  );
});

describe('a file of runs', () => {
  const read = (text, name) => readRunsFile(fileWith(text, name), 'sod');
  const runs = [
    { cells: 100, cfl: 0.25, scheme: 'weno' },
    { cells: '64x32', scheme: 'weno:weights=z,positivity=false' },
  ];

  it('is a table or JSON', async () => {
    expect(await read(`My runs\nCells;CFL;Scheme\n100;0,25;weno\n64x32;;${runs[1].scheme}\n`)).toEqual({ runs });
    expect(await read(Buffer.from(`\ufeff${JSON.stringify(runs)}`, 'utf16le'))).toEqual({ runs });
    expect(await read('{ "cfl": [1, 2], "until": 3 }')).toEqual({ vary: { cfl: [1, 2], until: [3] } });
    expect(await read('mode,kind\na,b\nc,TRUE')).toEqual({
      runs: [
        { mode: 'a', kind: 'b' },
        { mode: 'c', kind: true },
      ],
    });
  });

  it.each([
    ['cfl,gamma\n0.2,1.4\nTotal,1.4', 'a.csv', /line 3: cfl is 'Total'/],
    ['cfl,CFL\n1,2', 'a.csv', /two columns are cfl/],
    ['[{"cfl": 1},]', 'a.json', /is not JSON/],
    ['[]', 'a.json', /lists no runs/],
  ])('refuses %j', (text, name, message) => expectRefusal(() => read(text, name), 'INVALID_FILE', message));
});

describe('sharpwave sweep', () => {
  it('prints only JSON lines, and fails if a run did', async () => {
    const cwd = folderWith({ 'case.mjs': CASE, 'runs.csv': 'fate\nlive\nexit\n' });
    const run = (flags) => sharpwave(['sweep', 'case.mjs', ...flags.split(' ')], { cwd });
    const flags = '--runs runs.csv --set level=2..3 --cfl 0.2,0.4 --out out --workers 2';
    const first = await run(flags);
    expect(first).toMatchObject({ status: 1, stderr: expect.stringMatching(/chatter[^]*4 done, 4 failed, 0 skipped/) });
    expect(parseLines(first.stdout)).toEqual(linesIn(join(cwd, 'out', 'results.jsonl')));
    writeFileSync(join(cwd, 'mended'), '');
    expect(await run(flags)).toMatchObject({ status: 0, stderr: expect.stringMatching(/4 done, 0 failed, 4 skipped/) });
    expect((await run('--shard 3/2')).status).toBe(2);
  });

  it.skipIf(process.platform === 'win32')(
    'stops on SIGINT in the middle of a run, and keeps what is done',
    async () => {
      const cwd = folderWith();
      const flags = 'sweep sod --cells 10,100000 --workers 2 --out out'.split(' ');
      const child = spawn(process.execPath, [command, ...flags], { cwd });
      await once(child.stdout, 'data');
      setTimeout(() => child.kill('SIGINT'), 300);
      expect(await once(child, 'close')).toEqual([75, null]);
      expect(linesIn(join(cwd, 'out', 'results.jsonl'))).toMatchObject([{ status: 'done', cells: [10] }]);
    },
  );

  it.skipIf(process.platform === 'win32')('does not claim that it can go on when it has no folder', async () => {
    const child = spawn(process.execPath, [command, ...'sweep sod --cells 10,100000 --workers 1'.split(' ')]);
    await once(child.stdout, 'data');
    child.kill('SIGTERM');
    expect(await once(child, 'close')).toEqual([143, null]);
  });
});
