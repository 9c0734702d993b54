// Measures one case in a process of its own, so that the peak of memory is its own, and sends the figures to the parent.
import { createSimulation } from 'sharpwave';

import { supportedTargets } from '../../dist/kernels/backend.js';
import { bestTimes, secondsOf } from '../timing.js';
import { CASES } from './cases.js';
import { clockKernels } from './kernel-clock.js';

const [name, extent] = process.argv.slice(2);
const { problem, sizes, stages = 1, warmUp = 1 } = CASES[name];
const [small, large, tenfold] = sizes;
const LEAST_SECONDS = 0.03;

/** `run` takes enough steps for the clock, and `updates` counts their points and stages. */
function contender(size, options) {
  const sim = createSimulation({ ...problem(size), until: undefined }, { threads: 1, ...options });
  for (let step = 0; step < warmUp; step++) sim.step();
  const steps = Math.ceil(
    LEAST_SECONDS /
      Math.max(
        1e-5,
        secondsOf(() => sim.step()),
      ),
  );
  const run = () => {
    for (let step = 0; step < steps; step++) sim.step();
  };
  return { run, points: sim.grid.size, updates: steps * stages * sim.grid.size };
}

function nanoseconds(contenders, rounds) {
  const runs = contenders.map(({ run }) => run);
  return bestTimes(runs, rounds).map((seconds, index) => (1e9 * seconds) / contenders[index].updates);
}

const idle = process.memoryUsage.rss();
const usual = contender(large);
const rounds = usual.points > 1e6 ? 3 : 8;
const figures = { points: usual.points, bytesPerPoint: (1024 * process.resourceUsage().maxRSS - idle) / usual.points };
[figures.one, figures.two] = nanoseconds([usual, contender(large, { threads: 2 })], rounds);

if (extent === 'full') {
  // Beside the large grid again, so that the ratios are from one spell of the machine.
  [figures.small, figures.large] = nanoseconds([contender(small), usual], rounds);
  const [again, larger] = nanoseconds([usual, contender(tenfold)], 3);
  figures.tenfold = (figures.large * larger) / again;
  const targets = supportedTargets().map((simd) => contender(large, { simd }));
  figures.targets = nanoseconds(targets, 3);
  [figures.reference] = nanoseconds([contender(small, { backend: 'reference' })], 3);
}

const kernelSeconds = clockKernels();
const clocked = contender(large);
for (let round = 0; round < rounds; round++) clocked.run();
for (const kernel of Object.keys(kernelSeconds)) delete kernelSeconds[kernel];
let whole = 0;
for (let round = 0; round < rounds; round++) whole += secondsOf(clocked.run);
figures.kernelShares = Object.fromEntries(
  Object.entries(kernelSeconds).map(([kernel, time]) => [kernel, time / whole]),
);
process.send(figures);
