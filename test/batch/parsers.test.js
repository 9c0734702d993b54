// Seeded properties of all that reads flags and the files of a batch.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { Command, CommanderError, InvalidArgumentError } from 'commander';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

import { loadCase } from '../../dist/batch/case.js';
import { parseAssignment } from '../../dist/batch/named-parts.js';
import { readRunRecord } from '../../dist/batch/run-record.js';
import { readRunsFile } from '../../dist/batch/runs-file.js';
import { planRuns } from '../../dist/batch/sweep-plan.js';
import { ResultsFolder } from '../../dist/batch/sweep-results.js';
import { parseList } from '../../dist/batch/value-list.js';
import { withOutputFlags } from '../../dist/cli/output-flags.js';
import { parseWallTime } from '../../dist/cli/wall-time.js';
import { Collection } from '../../dist/io/series/collection.js';
import { Table } from '../../dist/io/series/table.js';
import { fileWith, folderWith } from '../support/folders.js';
import { expectSoundOrRefused, spoilt } from '../support/spoilt.js';

const holds = (...property) => fc.assert(fc.asyncProperty(...property), { seed: 1, numRuns: 100 });
const spoiltText = (...texts) => spoilt(...texts).map(String);
const json = fc.jsonValue({ maxDepth: 2 }).map((value) => JSON.parse(JSON.stringify(value)));
const numbersIn = (value) =>
  typeof value === 'number' ? [value] : value instanceof Object ? Object.values(value).flatMap(numbersIn) : [];
const expectFinite = (value) => expect(numbersIn(value).filter((number) => !Number.isFinite(number))).toEqual([]);

describe('flags', () => {
  test('a list and a setting give back any JSON', () =>
    holds(fc.array(json, { minLength: 1 }), async (values) => {
      expect(parseList(values.map((value) => JSON.stringify(value)).join())).toEqual(values);
      expect(parseAssignment(`name=${JSON.stringify(values)}`)).toEqual(['name', values]);
    }));

  test('a range gives the numbers that one would type, with both ends', () => {
    const [from, step] = [fc.integer({ min: -999, max: 999 }), fc.integer({ min: -99, max: 99 }).filter(Boolean)];
    return holds(from, step, fc.nat(40), fc.integer({ min: -9, max: 9 }), async (first, by, steps, exponent) => {
      const typed = (count) => `${count}e${exponent}`;
      const expected = Array.from({ length: steps + 1 }, (_, n) => Number(typed(first + n * by)));
      expect(parseList(`${typed(first)}..${typed(first + steps * by)}:${typed(by)}`)).toEqual(expected);
    });
  });

  test('a spoilt range has finite values or is refused', () =>
    expectSoundOrRefused(spoiltText('1.2..1.6:0.1', '20..320:x2', '-3..3'), (text) => {
      const values = parseList(text);
      expect(values.length).toBeGreaterThan(0);
      if (!text.includes(',') && values.length > 1) expectFinite(values);
    }));

  test.each([
    ['scheme', 'weno:order=7,weights=z,epsilon=1e-6', 'muscl:limiter=minmod', 'eno', 'weno:epsilon=0.125'],
    ['stepper', 'thetaMethod:theta=0.6', 'ssp-rk3'],
    ['cells', '12x8', '40'],
  ])('a spoilt --%s gives a problem or is refused', (name, ...texts) =>
    expectSoundOrRefused(spoiltText(...texts), async (text) => {
      const { problem } = await loadCase('riemann-2d', { [name]: text });
      if (name === 'cells') expect(problem.grid.axes.every(({ cells }) => cells >= 1 && cells % 1 === 0)).toBe(true);
      else expect(problem[name].role).toBe(name);
    }),
  );

  test('a time is the same in every spelling', () =>
    holds(fc.nat(30), fc.nat(23), fc.nat(59), fc.integer({ min: 1, max: 59 }), async (d, h, m, s) => {
      const seconds = ((24 * d + h) * 60 + m) * 60 + s;
      const clock = [h, m, s].map((count) => String(count).padStart(2, '0')).join(':');
      for (const text of [`${seconds}`, `${d}d${h}h${m}m${s}s`, `${d}-${clock}`])
        expect(parseWallTime(text)).toBe(seconds);
    }));

  test('a spoilt time is positive or is refused', () => {
    const check = (text) => expect(parseWallTime(text)).toBeGreaterThan(0);
    return expectSoundOrRefused(spoiltText('1h30m', '2-12:00:00', '11s'.repeat(60)), check, InvalidArgumentError);
  });

  test.each([
    ['--snapshot-every', '100steps', '0.05'],
    ['--vtk-at', '0.1,0.25'],
    ['--keep-snapshots', '12'],
    ['--probe', 'inlet=0.5,0.2'],
  ])('a spoilt %s has finite numbers or is refused', (flag, ...texts) => {
    function check(text) {
      const command = withOutputFlags(new Command())
        .exitOverride()
        .configureOutput({ writeErr() {} });
      const given = command.parse([flag, text], { from: 'user' }).opts();
      expect(numbersIn(given).length).toBeGreaterThan(0);
      expectFinite(given);
    }
    return expectSoundOrRefused(spoiltText(...texts), check, CommanderError);
  });
});

describe('files', () => {
  test.each([
    ['runs.csv', 'cells,cfl,scheme\n40,0.5,weno\n"80",0.25,\n', 'cells;cfl\n40;0,5\n80;0,25\n'],
    ['runs.json', '[{"cells":40,"cfl":0.5},{"scheme":"eno"}]', '{"cells":[40,80],"cfl":0.5}'],
  ])('a spoilt %s gives distinct runs or is refused', (name, ...texts) => {
    const path = fileWith('', name);
    return expectSoundOrRefused(spoilt(...texts), async (bytes) => {
      writeFileSync(path, bytes);
      const { runs } = await planRuns('sod', {
        parameters: {},
        vary: {},
        runs: [{}],
        ...(await readRunsFile(path, 'sod')),
      });
      expect(new Set(runs.map(({ id }) => id)).size).toBe(runs.length);
      expectFinite(runs);
    });
  });

  test('a spoilt run.json describes a run or is refused', () => {
    const folder = folderWith();
    const outputs = { snapshots: { everySteps: 50 }, probes: { points: { inlet: { x: 0.5 } }, every: 0.25 } };
    const record = { formatVersion: 1, runId: 'abc', case: 'sod', parameters: { cells: 40 }, backend: {}, outputs };
    return expectSoundOrRefused(spoilt(JSON.stringify(record, undefined, 2)), (bytes) => {
      writeFileSync(join(folder, 'run.json'), bytes);
      const found = readRunRecord(folder);
      expect(found).toMatchObject({ runId: expect.any(String), case: expect.any(String) });
      expectFinite(found.outputs);
    });
  });

  const results = ['a', 'b', 'c'].map((id) => `${JSON.stringify({ id, case: 'sod', status: 'done', note: 'é' })}\n`);
  async function doneIn(folder, more) {
    const opened = new ResultsFolder(folder);
    await opened.open({ case: 'sod' }, false);
    if (more) await opened.append({ id: more, case: 'sod', status: 'done' });
    return [...opened.done.keys()];
  }

  test("a sweep's spoilt results can be added to without loss, or are refused untouched", () => {
    const folder = folderWith();
    const path = join(folder, 'results.jsonl');
    return expectSoundOrRefused(spoilt(results.join('')), async (bytes) => {
      writeFileSync(path, bytes);
      const before = await doneIn(folder, 'new').catch((error) => {
        expect(readFileSync(path)).toEqual(bytes);
        throw error;
      });
      expect(await doneIn(folder).catch(String)).toEqual([...before, 'new']);
    });
  });

  test('a table that is cut anywhere goes on from its last whole row', () => {
    const path = fileWith('');
    const rows = ['step,time,u\n', ...[0, 5, 10, 15].map((step) => `${step},${step / 8},1\n`)];
    return holds(fc.nat(rows.join('').length), fc.nat(16), async (end, step) => {
      writeFileSync(path, rows.join('').slice(0, end));
      const table = new Table(path, ['u'], step);
      table.add(20, 2.5, [7]);
      table.close();
      const kept = rows.filter(
        (row, n) => n === 0 || (rows.slice(0, n + 1).join('').length <= end && parseInt(row) <= step),
      );
      expect(readFileSync(path, 'utf8')).toBe(`${kept.join('')}20,2.5,7\n`);
    });
  });

  test('a collection keeps just the files up to a step, whatever they are named', () => {
    const path = fileWith('', 'fields.pvd');
    const property = fc.asyncProperty(
      fc.string({ unit: fc.constantFrom(...'a1-<&"\' >') }),
      fc.nat(2),
      async (stem, step) => {
        async function written(last) {
          writeFileSync(path, '');
          const collection = new Collection(path, 0);
          for (let n = 0; n <= last; n++) await collection.add(n, n / 4, `${stem}-0000000${n}.vti`);
          return readFileSync(path, 'utf8');
        }
        const expected = await written(step);
        await written(2);
        await new Collection(path, step).write();
        expect(readFileSync(path, 'utf8')).toBe(expected);
      },
    );
    return fc.assert(property, { seed: 1, numRuns: 20 });
  });
});
