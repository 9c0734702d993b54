// The cost of a compact solve for the faces, and of a whole stage, in nanoseconds a cell on one thread.
import { advection, createSimulation, grid, padeFiniteVolume } from 'sharpwave';

import { layoutOf } from '../dist/grids/layout.js';
import { selectKernels } from '../dist/kernels/backend.js';
import { FaceSystem, faceEquations } from '../dist/schemes/pade/face-system.js';
import { lineMethods } from '../dist/schemes/pade/method.js';
import { bestTimes, printTable } from './timing.js';

const CELLS = 512;
const side = { from: 0, to: 1, cells: CELLS };
const square = grid({ x: side, y: side });
const { kernels } = selectKernels({ threads: 1 });

function solveAlong(axis, order, ends) {
  const layout = layoutOf(square, 1);
  const [means, faces] = [1, 2].map((planes) => kernels.allocate(planes * layout.planeLength));
  means.forEach((_, n) => (means[n] = Math.sin(n / 50)));
  const [method] = lineMethods({ order }, { convection: true }, CELLS);
  const system = new FaceSystem(kernels, { layout, axis, periodic: !ends }, faceEquations(method, CELLS, ends));
  return () => system.solve(means, means, faces);
}

function step(order) {
  const problem = {
    equation: advection({ velocity: [1, 1] }),
    grid: square,
    initial: ({ x, y }) => Math.sin(2 * Math.PI * (x + y)),
    boundary: 'periodic',
  };
  const simulation = createSimulation({ ...problem, scheme: padeFiniteVolume({ order }) }, { threads: 1 });
  return () => simulation.step();
}

const timeOf = (work, rounds, parts = 1) => ((1e9 * bestTimes([work], rounds)[0]) / parts / CELLS ** 2).toFixed(2);

printTable(
  ['order', 'x, periodic', 'y, periodic', 'x, bounded', 'y, bounded', 'stage'],
  [4, 6].map((order) => [
    order,
    ...[undefined, ['value', 'open']].flatMap((ends) =>
      [0, 1].map((axis) => timeOf(solveAlong(axis, order, ends), 200)),
    ),
    timeOf(step(order), 20, 4),
  ]),
);
