// The package as a guest in a process that lives long and does other work.
import { once } from 'node:events';
import { createServer, get } from 'node:http';
import { fileURLToPath } from 'node:url';

import { createSimulation } from 'sharpwave';
import { isentropicVortex, landauDamping, riemann2d } from 'sharpwave/problems';
import { expect, onTestFinished, test } from 'vitest';

import { execute } from '../support/processes.js';
import { fingerprint, solve } from '../support/runs.js';

const countsThreads = test.runIf(process.platform === 'linux');

async function linesOf(name, argument) {
  const program = fileURLToPath(new URL(`hosting/${name}`, import.meta.url));
  const { status, stdout, stderr } = await execute(process.execPath, ['--expose-gc', program, argument]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

countsThreads('workers that finish, throw, exit or are terminated in mid-run leave no threads', async () => {
  // Each of the four is a thread, and has two more in its pool.
  const round = { statuses: [0, 1, 3, 1], during: 12, after: 0 };
  expect(await linesOf('workers.js', '3')).toEqual([round, round, round]);
});

countsThreads(
  'ten thousand simulations leave neither memory nor threads, even if the event loop never turns',
  async () => {
    const [, early, , , late] = await linesOf('many.js', '10000');
    const bytesEach = (name) => (late[name] - early[name]) / 6000;
    expect(late.threads).toBe(early.threads);
    // The plan of one sweep has 100 kB. Its wrapper, a few hundred bytes, does wait for the event loop.
    expect(bytesEach('rss')).toBeLessThan(5000);
    expect(bytesEach('heapUsed')).toBeLessThan(200);
    expect(bytesEach('arrayBuffers')).toBeLessThan(500);
  },
);

test('simulations that run at once take turns, and get the bits that they get alone', async () => {
  const problems = [
    { ...riemann2d({ cells: 80 }), until: 0.02 },
    { ...isentropicVortex({ cells: 70 }), until: 0.2 },
    { ...landauDamping({ cells: [128, 160] }), until: 0.5 },
  ];
  const sims = problems.map((problem) => createSimulation(problem, { threads: 2 }));
  const turns = [];
  // Holds the thread for longer than a run goes on without a pause, however fast the machine is.
  const hold = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 11);
  await Promise.all(sims.map((sim, n) => sim.run({ observers: [() => (turns.push(n), hold())] })));

  expect(turns.slice(0, 9)).toEqual([0, 1, 2, 0, 1, 2, 0, 1, 2]);
  for (const [n, problem] of problems.entries()) expect(fingerprint(sims[n])).toBe(fingerprint(await solve(problem)));
});

test('an HTTP server answers throughout a run, and can stop it', async () => {
  const sim = createSimulation(isentropicVortex({ cells: 128 }));
  const controller = new AbortController();
  const server = createServer(({ url }, response) => {
    if (url === '/stop') controller.abort(new Error('stopped by request'));
    response.end(String(sim.steps));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close());
  async function ask(path) {
    const [response] = await once(
      get({ host: '127.0.0.1', port: server.address().port, path, agent: false }),
      'response',
    );
    return Number(await response.toArray());
  }

  // A run that never paused would reach its end, thousands of steps on, before the first answer.
  const outcome = sim.run({ until: 50, signal: controller.signal }).catch((error) => error);
  const seen = [];
  for (const path of ['/', '/', '/', '/', '/stop']) seen.push(await ask(path));
  expect(await outcome).toBe(controller.signal.reason);
  expect(new Set(seen).size).toBe(seen.length);
  expect(sim.steps).toBe(seen.at(-1));
});
