// Saves and restores a state of 3 GB. It needs 7 GB of memory, and 3 GB in the temporary folder.
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { advection, createSimulation, grid, sspRk1 } from 'sharpwave';

import { printTable } from './timing.js';

const MOST_EXTRA_BYTES = 400e6;
const axis = { from: 0, to: 1, cells: 722 };
const sim = createSimulation({
  equation: advection({ velocity: [1, 1, 1] }),
  grid: grid({ x: axis, y: axis, z: axis }),
  initial: ({ x, y, z }) => x + 2 * y + 4 * z,
  boundary: 'outflow',
  stepper: sspRk1(),
});
const samples = () => [0.001, 0.3, 0.7, 0.999].map((x) => sim.sample('u', { x, y: x, z: x })).join();

async function secondsOf(work) {
  const start = performance.now();
  await work();
  return ((performance.now() - start) / 1000).toFixed(1);
}

// A step touches all the memory that the run itself needs.
sim.step();
const [resident, saved] = [process.memoryUsage.rss(), samples()];
const folder = mkdtempSync(join(tmpdir(), 'sharpwave-'));
try {
  const path = join(folder, 'state.h5');
  const saving = await secondsOf(() => sim.save(path));
  sim.step();
  const restoring = await secondsOf(() => sim.restore(path));
  const extra = 1024 * process.resourceUsage().maxRSS - resident;
  const size = (statSync(path).size / 1e9).toFixed(2);
  printTable(
    ['', 'GB', 'save, s', 'restore, s', 'extra MB at the peak'],
    [['A snapshot', size, saving, restoring, (extra / 1e6).toFixed(0)]],
  );
  if (samples() !== saved) throw new Error('The restored state differs from the saved one.');
  if (extra > MOST_EXTRA_BYTES) process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true });
}
