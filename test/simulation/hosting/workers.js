// Only workers import the package, and each meets another end while it runs on threads. Prints a line for each round.
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { setTimeout } from 'node:timers/promises';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';

import { countThreads } from './threads.js';

async function round(before) {
  const workers = ['finish', 'throw', 'exit', 'terminate'].map((fate) =>
    new Worker(new URL(import.meta.url), { workerData: fate }).on('error', () => {}),
  );
  const statuses = Promise.all(workers.map((worker) => new Promise((resolve) => worker.on('exit', resolve))));
  await Promise.all(workers.map((worker) => once(worker, 'message')));
  const during = countThreads() - before;
  for (const worker of workers) worker.postMessage('go on');
  await once(workers[3], 'message');
  await workers[3].terminate();
  await statuses;
  // The system lists a thread for a moment after it has been joined.
  for (let waits = 0; waits < 100 && countThreads() > before; waits++) await setTimeout(10);
  return { statuses: await statuses, during, after: countThreads() - before };
}

if (isMainThread) {
  // Starts Node's own pool for files.
  await readFile(new URL(import.meta.url));
  const before = countThreads();
  for (let count = 0; count < Number(process.argv[2]); count++) console.log(JSON.stringify(await round(before)));
} else {
  const { createSimulation } = await import('sharpwave');
  const { isentropicVortex } = await import('sharpwave/problems');
  const sim = createSimulation(isentropicVortex({ cells: 96 }), { backend: 'native', threads: 3 });
  sim.step();
  parentPort.postMessage('ready');
  await once(parentPort, 'message');
  if (workerData === 'terminate') {
    parentPort.postMessage('running');
    for (;;) sim.step();
  }
  function meetFate({ steps }) {
    if (steps < 3) return;
    if (workerData === 'throw') throw new Error('on purpose');
    if (workerData === 'exit') process.exit(3);
  }
  await sim.run({ until: 4 * sim.time, observers: [meetFate] });
}
