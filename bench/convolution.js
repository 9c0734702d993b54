// What one convolution sweep and a whole kernel-based step cost for each point, on one thread.
import { createSimulation, kernelBased } from 'sharpwave';
import { drum, heatPlate, hjBurgers2d, inflowWave } from 'sharpwave/problems';

import { selectKernels } from '../dist/kernels/backend.js';
import { LineSweep } from '../dist/schemes/convolution/line-sweep.js';

import { bestTimes, printTable } from './timing.js';

/** The second has ten times the points of the first. */
const SIZES = [512, 1620];

function sweepOf(n, axis, quadrature, backend) {
  const { kernels } = selectKernels({ backend, threads: 1 });
  const row = 8 * Math.ceil(n / 8) + 8;
  const [stride, across] = axis === 0 ? [1, row] : [row, 1];
  const positions = new Float64Array(n).map((_, i) => i);
  const segments = Array.from(positions, (line) => ({ start: line * across, first: 0, count: n, ends: [0, n] }));
  const lines = { stride, positions, spacing: 1, isPeriodic: true, segments };
  const sweep = new LineSweep(kernels, lines, { points: quadrature === 'weno3' ? 4 : 6, tension: 0 });
  sweep.setAlpha(0.5);
  const [input, output] = [kernels.allocate(n * row), kernels.allocate(n * row)];
  input.forEach((_, at) => (input[at] = Math.sin((7 * (at % row)) / n + (5 * at) / row / n)));
  const sum = { kind: 'forward', terms: 1, quadrature, unit: 0, filter: false, damping: false, scale: 1, adds: false };
  return () => sweep.apply(sum, input, output);
}

const nanoseconds = (seconds, n) => ((1e9 * seconds) / n ** 2).toFixed(2);

const sweeps = ['linear', 'weno3', 'weno5', 'exponential-weno', 'eno'].map((quadrature) => {
  const native = SIZES.flatMap((n) =>
    [0, 1].map((axis) => nanoseconds(bestTimes([sweepOf(n, axis, quadrature, 'native')], n > 1000 ? 15 : 60)[0], n)),
  );
  return [quadrature, ...native, nanoseconds(bestTimes([sweepOf(512, 0, quadrature, 'reference')], 4)[0], 512)];
});
console.log('Nanoseconds per point for one periodic sweep');
printTable(['', ...SIZES.flatMap((n) => [`${n}², x`, `${n}², y`]), 'reference'], sweeps);

function stepOf(problem) {
  const simulation = createSimulation({ ...problem, until: undefined }, { threads: 1 });
  return () => simulation.step();
}

const cases = [
  ['heat-plate', heatPlate],
  ['inflow-wave', inflowWave],
  ['drum', drum],
  ['hj-burgers-2d', (options) => ({ ...hjBurgers2d(options), scheme: kernelBased() })],
  ['hj-burgers-2d by hjWeno', hjBurgers2d],
];
console.log('\nNanoseconds per point for one step of three stages');
printTable(
  ['', ...SIZES.map((n) => `${n}²`)],
  cases.map(([name, make]) => [
    name,
    ...SIZES.map((cells) => nanoseconds(bestTimes([stepOf(make({ cells }))], cells > 1000 ? 4 : 15)[0], cells)),
  ]),
);
