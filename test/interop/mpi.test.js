// Needs Debian's cmake, libopenmpi-dev, openmpi-bin, python3-h5py and python3-vtk9. It is one file, so that the addon is
// built once and no two jobs compete for the cores.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

import { afterAll, beforeAll, describe, expect, test } from 'vitest';

import { onRanks } from '../support/mpi.js';
import { sharpwave } from '../support/processes.js';
import { cases, digestOf, measuresOf, simulate } from './mpi/cases.js';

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
