// The error and the cost of each scheme with its defaults, on one thread.
import * as sharpwave from 'sharpwave';
import { isentropicVortex, shuOsher, sod } from 'sharpwave/problems';

import { bestTimes, printTable } from './timing.js';

const { createSimulation } = sharpwave;

const SCHEMES = [
  ['firstOrder'],
  ['fct'],
  ['laxWendroff'],
  ['tvd'],
  ['muscl'],
  ['finiteVolumeEno'],
  ['convexEno'],
  ['eno'],
  ['eno', { sharpening: 'compression' }],
  ['enoPade'],
  ['weno', { order: 3 }],
  ['weno', { weights: 'jiang-shu' }],
  ['weno'],
  ['weno', { hybrid: true }],
  ['weno', { weights: 'teno' }],
  ['weno', { order: 7 }],
  ['weno', { order: 9 }],
];

function solve(problem) {
  const sim = createSimulation(problem, { threads: 1 });
  while (sim.time < problem.until) sim.step();
  return sim;
}

/** The mean density error against point values, and the milliseconds of the run. */
function measure(problem, densityAt) {
  let sim;
  const [seconds] = bestTimes([() => (sim = solve(problem))], 7);
  const x = sim.grid.coordinates('x');
  const error = sim.field('density').reduce((sum, value, n) => sum + Math.abs(value - densityAt(x[n])), 0) / x.length;
  return [error.toExponential(2), (1e3 * seconds).toFixed(1)];
}

/** Per cell and step in 2D. */
function nanoseconds(scheme) {
  const sim = createSimulation({ ...isentropicVortex({ cells: 512 }), scheme }, { threads: 1 });
  return ((1e9 * bestTimes([() => sim.step()], 7)[0]) / sim.grid.size).toFixed(0);
}

const [tube, converged] = [sod(), solve(shuOsher({ cells: 12_800 }))];
const rows = SCHEMES.map(([name, options]) => {
  const scheme = sharpwave[name](options);
  return [
    `${name}(${options ? JSON.stringify(options) : ''})`,
    ...measure({ ...tube, scheme }, (x) => tube.exact({ x }, tube.until).density),
    ...measure({ ...shuOsher(), scheme }, (x) => converged.sample('density', { x })),
    nanoseconds(scheme),
  ];
});
printTable(['', 'Sod error', 'ms', 'Shu-Osher error', 'ms', '2D ns per step'], rows);
