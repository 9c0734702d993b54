// What a step of the method of lines transpose costs for each point and stage, on one thread.
import { advection, createSimulation, dirichlet, grid, linesTranspose, splitting } from 'sharpwave';

import { bestTimes, printTable } from './timing.js';

/** The second has ten times the points of the first. */
const SIZES = [512, 1620];

function nanoseconds(cells, order, boundary) {
  const side = { from: -4, to: 4, cells };
  const problem = {
    equation: advection({ velocity: ({ x, y }) => [y, -x] }),
    grid: grid({ x: side, y: side }),
    initial: ({ x, y }) => Math.exp(-x * x - 2 * y * y),
    boundary,
    scheme: linesTranspose({ order, min: 0 }),
    stepper: splitting({ method: 'lie' }),
  };
  const sim = createSimulation(problem, { threads: 1 });
  const [seconds] = bestTimes([() => sim.step()], cells > 1000 ? 4 : 30);
  return ((1e9 * seconds) / (2 * (order - 1) * cells ** 2)).toFixed(2);
}

const rows = [3, 5].flatMap((order) =>
  Object.entries({ periodic: 'periodic', bounded: dirichlet(0) }).map(([name, boundary]) => [
    `order ${order}, ${name}`,
    ...SIZES.map((cells) => nanoseconds(cells, order, boundary)),
  ]),
);
console.log('Nanoseconds per point and stage of a rotation, with the limiter');
printTable(['', ...SIZES.map((cells) => `${cells}²`)], rows);
