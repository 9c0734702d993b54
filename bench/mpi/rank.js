// One rank of ../mpi.js. Rank 0 prints the figures of the worst.
import { createSimulation } from 'sharpwave';
import { communicator } from 'sharpwave/mpi';
import { blast3d, isentropicVortex, landauDamping2d } from 'sharpwave/problems';

import { loadMpiAddon } from '../../dist/distributed/addon.js';

const problems = {
  'Euler 1024²': () => isentropicVortex({ cells: 1024 }),
  'Euler 96³': () => blast3d({ cells: 96 }),
  'Vlasov 64² × 64²': () => landauDamping2d({ cells: [64, 64, 64, 64] }),
};
const STEPS = 5;

const world = communicator();
const before = process.memoryUsage.rss();
const sim = createSimulation(problems[process.argv[2]](), { communicator: world, threads: 1 });
for (let step = 0; step < 2; step++) sim.step();
// By the wall, because waiting for another rank counts.
const start = performance.now();
for (let step = 0; step < STEPS; step++) sim.step();
const step = (performance.now() - start) / STEPS;

function processorTime() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

let tally;
const addon = loadMpiAddon();
for (const name of ['max', 'sum', 'exchange']) {
  const call = addon[name];
  addon[name] = (...args) => {
    tally[name === 'exchange' ? 'exchanges' : 'reductions']++;
    if (name === 'exchange') for (const { values } of args[0]) tally.sent += values.byteLength / 1e6;
    tally.busy += processorTime();
    call(...args);
    tally.busy -= processorTime();
  };
}
const tallies = Array.from({ length: STEPS }, () => {
  tally = { busy: -processorTime(), reductions: 0, exchanges: 0, sent: 0 };
  sim.step();
  return { ...tally, busy: tally.busy + processorTime() };
});

const peak = 1024 * process.resourceUsage().maxRSS;
const [least] = tallies.sort((a, b) => a.busy - b.busy);
const own = { ...least, step, data: (peak - before) / 1e6, process: peak / 1e6 };
const worst = Object.fromEntries(Object.entries(own).map(([name, value]) => [name, world.max(value)]));
if (world.rank === 0) console.log(JSON.stringify(worst));
