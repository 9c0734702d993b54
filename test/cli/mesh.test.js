import { readdirSync } from 'node:fs';
import { join } from 'node:path';

import { maximumPrinciple, readSnapshot } from 'sharpwave';
import { meshSine } from 'sharpwave/problems';
import { expect, test } from 'vitest';

import { projectFolder, sharpwave } from '../support/processes.js';
import { fingerprint, solve } from '../support/runs.js';
import { readColumns } from '../support/solutions.js';

test('a run on a mesh takes cells and a scheme, records a probe and a series, and resumes bit for bit', async () => {
  const cwd = projectFolder();
  const flags = '--cells 6 --dt 0.0078125 --until 0.0625 --scheme maximumPrinciple:limiter=original';
  const outputs = '--probe 0.3,0.2 --vtk-every 8steps --out results';
  for (const line of [`run mesh-sine ${flags} ${outputs}`, 'resume results --until 0.125']) {
    expect(await sharpwave(line.split(' '), { cwd })).toMatchObject({ status: 0 });
  }
  const scheme = maximumPrinciple({ limiter: 'original' });
  const whole = await solve({ ...meshSine({ cells: 6 }), scheme, dt: 2 ** -7, until: 0.125 });
  const results = join(cwd, 'results');
  expect(fingerprint(await readSnapshot(join(results, 'final.h5')))).toBe(fingerprint(whole));
  const names = readdirSync(results, { recursive: true });
  expect(names.filter((name) => /\d\.vtu$/.test(name))).toHaveLength(3);
  const probe = Object.values(
    readColumns(
      join(
        results,
        names.find((name) => /probe.*csv$/.test(name)),
      ),
    ),
  ).at(-1);
  expect([probe.length, probe.at(-1)]).toEqual([17, whole.sample('u', { x: 0.3, y: 0.2 })]);
});
