import { truncateSync } from 'node:fs';
import { join } from 'node:path';

import { grid, readAirfoil, readCsv, readMesh, readPlot3d, sweep } from 'sharpwave';
import { describe, expect, test } from 'vitest';

import { fileWith, folderWith } from '../support/folders.js';
import { command, execute, projectFolder } from '../support/processes.js';
import { expectRefusal } from '../support/runs.js';

/** The file system stores none of the zeros at the end. */
function sparseFile(bytes) {
  const path = fileWith('1 2\n', 'large');
  truncateSync(path, bytes);
  return path;
}

describe('beyond a stated limit', () => {
  test.each([
    ['readMesh', readMesh, 2.1e9, /has 2.1 GB, but such a file may have 2 GB/],
    ['readPlot3d', readPlot3d, 2.1e9, /has 2.1 GB, but such a file may have 2 GB/],
    ['readCsv', readCsv, 6e8, /has 0.6 GB, but such a file may have 0.5 GB/],
    ['readAirfoil', readAirfoil, 6e8, /has 0.6 GB, but such a file may have 0.5 GB/],
  ])('%s refuses a file', (_, read, bytes, message) =>
    expectRefusal(() => read(sparseFile(bytes)), 'TOO_LARGE', message),
  );

  test('a stretched axis is refused', () =>
    expectRefusal(() => grid({ x: { from: 0, to: 1, cells: 2 ** 24 + 1, map: (s) => s } }), 'TOO_LARGE', /Use fewer/));

  test('a sweep is refused before its runs are listed', () => {
    const values = Array.from({ length: 2000 }, (_, index) => 0.1 + index / 1e4);
    const options = { vary: { cfl: values, until: values, gamma: values }, out: join(projectFolder(), 'out') };
    return expectRefusal(() => sweep('sod', options), 'TOO_LARGE', /8000000000 runs are more than 1000000/);
  });
});

describe.runIf(process.platform === 'linux')('under a memory cap of 1 GB', () => {
  const capped = (args, cwd) =>
    execute('sh', ['-c', 'ulimit -d 1000000 && exec "$@"', 'sh', process.execPath, ...args], { cwd });

  /** What a script that awaits the expression is refused, and the most memory that it held, in MB. */
  async function refusalOf(expression) {
    const source = `
      import * as sharpwave from 'sharpwave';
      import * as problems from 'sharpwave/problems';
      try {
        await ${expression};
      } catch ({ code, message }) {
        console.log(JSON.stringify({ code, message, peak: process.resourceUsage().maxRSS / 1024 }));
      }`;
    const { stdout, ...rest } = await capped(['--input-type=module', '-e', source], projectFolder());
    expect(rest).toMatchObject({ status: 0, stderr: '' });
    return JSON.parse(stdout);
  }

  const simulationOf = (problem, cells) => `sharpwave.createSimulation(problems.${problem}({ cells: [${cells}] }))`;

  test.each([
    ['a gas whose state does not fit', () => simulationOf('isentropicVortex', [6000, 6000])],
    ['a gas whose state fits, but not its stages', () => simulationOf('isentropicVortex', [3200, 3200])],
    ['a long line', () => simulationOf('sod', [1e8])],
    ['phase space', () => simulationOf('landauDamping', [12000, 12000])],
    ['a mesh', () => simulationOf('meshAdvection', [3000, 3000])],
    ['a file', () => `sharpwave.readMesh(${JSON.stringify(sparseFile(7e8))})`],
  ])('%s is refused before it fills memory', async (_, expression) => {
    const { code, message, peak } = await refusalOf(expression());
    expect(message).toMatch(/takes at least [\d.]+ GB, but 0.89 GB of memory is available\. Use/);
    expect(code).toBe('TOO_LARGE');
    expect(peak).toBeLessThan(250);
  });

  test('the command line runs what fits, and refuses what does not', async () => {
    const run = (cells) =>
      capped([command, 'run', 'isentropic-vortex', '--cells', cells, '--until', '1e-4'], folderWith());
    expect(await run('1000x1000')).toMatchObject({ status: 0 });
    expect(await run('6000x6000')).toMatchObject({ status: 2, stderr: expect.stringMatching(/Use fewer cells/) });
  });
});

test('a text file that would exhaust the heap is refused, with the flag that raises it', async () => {
  const cwd = folderWith({ 'large.csv': `x,u\n${'0,1\n'.repeat(2e6)}` });
  const source =
    "import { readCsv } from 'sharpwave'; await readCsv('large.csv').catch((e) => console.log(e.message));";
  const { stdout } = await execute(process.execPath, ['--max-old-space-size=64', '--input-type=module', '-e', source], {
    cwd,
  });
  expect(stdout).toMatch(/heap is limited to .* NODE_OPTIONS=--max-old-space-size/);
});
