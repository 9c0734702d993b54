// The cost of a shift and of a Vlasov step, in nanoseconds for each point of phase space.
import { createSimulation, semiLagrangianWeno, slidingAverage, trigonometricWeno } from 'sharpwave';
import { landauDamping, landauDamping2d } from 'sharpwave/problems';

import { selectKernels } from '../dist/kernels/backend.js';
import { latticeWith } from '../dist/kernels/shift-plan.js';
import { bestTimes, printTable } from './timing.js';

const CELLS = 512;
const nanoseconds = (seconds, points) => ((1e9 * seconds) / points).toFixed(2);

function shiftAlong(axis, scheme, lower) {
  const { kernels } = selectKernels({ threads: 1 });
  const lattice = latticeWith([CELLS, CELLS], CELLS + 8);
  const values = kernels.allocate(lattice.strides[2]);
  values.forEach((_, n) => (values[n] = 1 + 0.2 * Math.sin(0.05 * (n % 520) + 0.05 * Math.floor(n / 520))));
  const speeds = new Float64Array(CELLS).map((_, line) => 3 * Math.sin((2 * Math.PI * line) / CELLS));
  const moving = { axis, spacing: 0.1, speeds, speedStrides: [axis, 1 - axis, 0, 0], ends: ['periodic', 'periodic'] };
  const mover = scheme.transport.alongLines(moving, { lattice, kernels });
  return () =>
    mover.move({ input: values, output: values, time: 0, duration: 0.1, range: [0.8, 1.2], bounds: [lower, Infinity] });
}

const SCHEMES = [
  semiLagrangianWeno(),
  semiLagrangianWeno({ weights: 'jiang-shu' }),
  trigonometricWeno(),
  slidingAverage(),
];
console.log(`One shift of ${CELLS} x ${CELLS} points, on one thread`);
printTable(
  ['scheme', 'along x', 'along v', 'x, limited', 'v, limited'],
  SCHEMES.map((scheme) => {
    const shifts = [-Infinity, 0].flatMap((lower) => [0, 1].map((axis) => shiftAlong(axis, scheme, lower)));
    return [
      `${scheme.name}, ${scheme.options.weights ?? 'cweno'}`,
      ...shifts.map((shift) => nanoseconds(bestTimes([shift], 300)[0], CELLS ** 2)),
    ];
  }),
);

console.log('\nA default step of strong Landau damping');
const PROBLEMS = [
  [landauDamping({ amplitude: 0.5, cells: [CELLS, CELLS] }), 20, 10],
  [landauDamping2d({ cells: [32, 32, 64, 64] }), 1, 6],
];
printTable(
  ['grid', '1 thread', '2 threads', 'speed-up'],
  PROBLEMS.map(([problem, steps, rounds]) => {
    const runs = [1, 2].map((threads) => createSimulation(problem, { threads }));
    const [one, two] = bestTimes(
      runs.map((run) => () => Array.from({ length: steps }, () => run.step())),
      rounds,
    );
    const points = steps * problem.grid.size;
    return [
      problem.grid.axes.map(({ cells }) => cells).join(' x '),
      nanoseconds(one, points),
      nanoseconds(two, points),
      (one / two).toFixed(2),
    ];
  }),
);
