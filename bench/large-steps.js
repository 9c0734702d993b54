// When the long steps of the kernel-based scheme repay their cost: error against time, on one thread.
import { createSimulation, grid, hamiltonians, hamiltonJacobi, hjEno, hjWeno, kernelBased } from 'sharpwave';
import { hjBurgers2d } from 'sharpwave/problems';

import { printTable } from './timing.js';

/** A smooth wave that passes through a grid whose cells at the centre are 1/200 of the mean. */
function throughFineCells() {
  const map = (s) => s + (0.995 * Math.sin(2 * Math.PI * s)) / (2 * Math.PI);
  const axis = { from: 0, to: 1, cells: 96, map };
  const exact = ({ x, y }, time) => Math.sin(2 * Math.PI * (x + y - 2 * time));
  const equation = hamiltonJacobi({ hamiltonian: hamiltonians.linear({ velocity: [1, 1] }) });
  return { equation, grid: grid({ x: axis, y: axis }), initial: exact, exact, boundary: 'periodic', until: 0.1 };
}

const cases = [
  ['smooth, even 256²', { ...hjBurgers2d({ cells: 256 }), until: 0.5 / Math.PI ** 2 }, [0.5, 2, 5]],
  ['kinked, even 256²', hjBurgers2d({ cells: 256 }), [0.5, 2, 5, 20]],
  ['smooth, stretched 96²', throughFineCells(), [5, 20, 100]],
];

async function measure(problem, scheme, cfl) {
  let [seconds, simulation] = [Infinity, undefined];
  for (let round = 0; round < 3; round++) {
    simulation = createSimulation({ ...problem, scheme, cfl }, { threads: 1 });
    seconds = Math.min(seconds, (await simulation.run()).seconds);
  }
  return [
    scheme.name,
    cfl,
    simulation.steps,
    simulation.errors().phi.max.toExponential(1),
    (1000 * seconds).toFixed(0),
  ];
}

const rows = [];
for (const [name, problem, cfls] of cases) {
  for (const scheme of [hjWeno(), hjEno()]) rows.push([name, ...(await measure(problem, scheme, 0.9))]);
  for (const cfl of cfls) rows.push([name, ...(await measure(problem, kernelBased(), cfl))]);
}
printTable(['', 'scheme', 'CFL', 'steps', 'largest error', 'ms'], rows);
