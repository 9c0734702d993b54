import { closeSync, openSync, readFileSync } from 'node:fs';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

import fc from 'fast-check';
import { expect, test } from 'vitest';

import { labelsOf } from '../native/calls.js';
import { addon } from '../native/corpus.js';
import { exercises, SHORTEST } from '../native/problems.js';
import { projectFolder, root } from '../support/processes.js';

test.each([...exercises])('%s has the bits of the twins on every target, at any length', async (_, exercise) => {
  const lengths = fc.noBias(fc.integer({ min: SHORTEST, max: SHORTEST + 15 }));
  const property = fc.asyncProperty(lengths, async (length) => {
    const expected = await exercise(length, { backend: 'reference' });
    for (const simd of addon.targets) expect(await exercise(length, { simd, threads: 2 }), simd).toEqual(expected);
  });
  await fc.assert(property, { seed: 1, numRuns: 5, examples: [[15], [16], [17]] });
});

test('no argument crashes the addon, however it is spoilt', () => {
  // Most overruns show only under the sanitizers, so the time is spent there.
  const seeds = process.env.ASAN_OPTIONS ? '20000' : '2000';
  // A file, because a full pipe would fail the writes that name each call.
  const log = join(projectFolder(), 'calls.txt');
  const output = openSync(log, 'w');
  const { status, stderr } = spawnSync(process.execPath, [join(root, 'test/native/spoil-calls.js'), '0', seeds], {
    stdio: ['ignore', output, 'pipe'],
    encoding: 'utf8',
    timeout: 110_000,
  });
  closeSync(output);
  const last = readFileSync(log, 'utf8').trimEnd().split('\n').at(-1);
  expect({ status, stderr }, last).toEqual({ status: 0, stderr: '' });

  const tally = JSON.parse(last);
  const untried = labelsOf(addon).filter((label) => !(tally[label].accepted > 0 && tally[label].refused > 0));
  expect(untried, 'These need a problem in test/native/problems.js').toEqual([]);
});

test('a method refuses an object of another class', () => {
  const solver = new addon.BandedSolver({ size: 1, lower: 0, upper: 0 }, 'baseline');
  expect(() => addon.FluxSweep.prototype.stage.call(solver)).toThrow(/Illegal invocation/);
});
