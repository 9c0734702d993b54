// Makes, steps and drops simulations in one synchronous loop. Prints what the process holds after each fifth of them.
import { burgers, createSimulation, maximumPrinciple, meshEno, triangleMesh } from 'sharpwave';
import { isentropicVortex, landauDamping, sod } from 'sharpwave/problems';

import { countThreads } from './threads.js';

const side = { from: 0, to: 1, cells: 8 };
const onMesh = {
  equation: burgers(),
  grid: triangleMesh({ x: side, y: side }),
  initial: ({ x }) => x,
  boundary: 'outflow',
};
const usual = sod({ cells: 10 });
/** One is large enough for threads, and the others have native tables of their own. */
const rare = [
  isentropicVortex({ cells: 66 }),
  landauDamping({ cells: [16, 16] }),
  { ...onMesh, scheme: maximumPrinciple() },
  { ...onMesh, scheme: meshEno() },
];

const count = Number(process.argv[2]);
for (let made = 1; made <= count; made++) {
  createSimulation(rare[made % 200] ?? usual, { backend: 'native', threads: 2 }).step();
  // Keeps the garbage that waits at any time the same, and small.
  if (made % 250 === 0) globalThis.gc();
  if (made % (count / 5) > 0) continue;
  const { rss, heapUsed, arrayBuffers } = process.memoryUsage();
  console.log(JSON.stringify({ rss, heapUsed, arrayBuffers, threads: countThreads() }));
}
