import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

import { createSimulation, plot, plotHistory, readCsv, readSnapshot } from 'sharpwave';
import { catalogue, sod } from 'sharpwave/problems';
import { GifReader } from 'omggif';
import { expect, onTestFinished, test, vi } from 'vitest';

import { main } from '../../dist/cli/main.js';
import { projectFolder, sharpwave } from '../support/processes.js';

/** Runs the first command as a user would. The others, whose paths start with @, share this process's libraries. */
async function folderAfter(first, ...others) {
  const cwd = projectFolder();
  expect(await sharpwave(first.split(' '), { cwd })).toMatchObject({ status: 0, stderr: '' });
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  for (const line of others) {
    const words = line.split(' ').map((word) => (word.startsWith('@') ? join(cwd, word.slice(1)) : word));
    expect(await main(['node', 'sharpwave', ...words])).toBe(0);
  }
  return (name) => join(cwd, name);
}

test('a run in 1D gives the pictures that a script would, and a film of its snapshots', async () => {
  const path = await folderAfter(
    'run sod --cells 40 --set gamma=1.6 --out tube --snapshot-every 0.08 --history',
    'plot @tube/history.csv --field total.momentumX --out @history.png',
    'plot @tube --out @film.gif --width 300 --height 200',
  );
  const line = 'plot tube --field density,pressure --title a<b --pixel-ratio 1';
  expect(await sharpwave(line.split(' '), { cwd: path('.') })).toMatchObject({ status: 0, stderr: '' });
  const sim = createSimulation(sod({ cells: 40, gamma: 1.6 }));
  await sim.restore(path('tube/final.h5'));
  await plot(sim, path('expected.png'), { field: ['density', 'pressure'], title: 'a<b', pixelRatio: 1 });
  expect(readFileSync(path('plot.png')).equals(readFileSync(path('expected.png')))).toBe(true);

  const table = await readCsv(path('tube/history.csv'));
  await plotHistory(
    { time: table.column('time'), 'total.momentumX': table.column('total.momentumX') },
    path('expected.png'),
  );
  expect(readFileSync(path('history.png')).equals(readFileSync(path('expected.png')))).toBe(true);

  const snapshots = readdirSync(path('tube')).filter((name) => name.endsWith('.h5'));
  expect(snapshots.length).toBeGreaterThan(2);
  expect(new GifReader(readFileSync(path('film.gif'))).numFrames()).toBe(snapshots.length);
});

test.each([
  ['forward-step', [30, 10], 0.01],
  ['mesh-sine', [8, 8], 0.1],
  ['argon-shock-tube', [12], 0.002],
])('the folder of %s is drawn, though its counts of cells are not those of its axes', async (name, cells, until) => {
  const path = await folderAfter(
    `run ${name} --cells ${cells.join('x')} --until ${until} --out run`,
    'plot @run --out @plot.svg',
  );
  const sim = createSimulation(catalogue.get(name)({ cells }));
  await sim.restore(path('run/final.h5'));
  await plot(sim, path('expected.svg'));
  expect(readFileSync(path('plot.svg'), 'utf8')).toBe(readFileSync(path('expected.svg'), 'utf8'));
});

test('a lone snapshot of a mesh gets its exact solution from the counts that are set', async () => {
  const path = await folderAfter(
    'run mesh-sine --cells 8 --until 0.1 --out run',
    'plot @run --slice y=0.3 --out @folder.svg',
    'plot @run/final.h5 --slice y=0.3 --exact mesh-sine --set cells=8 --out @lone.svg',
  );
  expect(readFileSync(path('lone.svg'), 'utf8')).toBe(readFileSync(path('folder.svg'), 'utf8'));
  expect(readFileSync(path('lone.svg'), 'utf8')).toMatch(/exact/i);
});

test('the flags of a map are the options of plot', async () => {
  const flags =
    '--field pressure --slice z=0.1 --contours 0.2,0.3 --colour-map magma --range 0.1,1 --log --pixel-ratio 1';
  const path = await folderAfter('run blast-3d --cells 12 --out cube', `plot @cube/final.h5 --out @plot.png ${flags}`);
  const options = {
    field: 'pressure',
    slice: { z: 0.1 },
    contours: [0.2, 0.3],
    colourMap: 'magma',
    range: [0.1, 1],
    log: true,
    pixelRatio: 1,
  };
  await plot(await readSnapshot(path('cube/final.h5')), path('expected.png'), options);
  expect(readFileSync(path('plot.png')).equals(readFileSync(path('expected.png')))).toBe(true);
});

test.each([
  ['missing.h5', /missing.h5/],
  ['node_modules', /holds no snapshots/],
])('plotting %s is bad input', async (input, message) => {
  expect(await sharpwave(['plot', input], { cwd: projectFolder() })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});
