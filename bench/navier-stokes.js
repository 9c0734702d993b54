// What an iteration of the residual-based scheme costs, on one thread.
import { createSimulation, sspRk1 } from 'sharpwave';
import { naca0012, rae2822, shockOnPlate } from 'sharpwave/problems';

import { bestTimes, printTable } from './timing.js';

const cases = [
  ['Shock on a plate, implicit', shockOnPlate()],
  ['NACA 0012, implicit', naca0012()],
  ['NACA 0012, explicit', { ...naca0012(), stepper: sspRk1(), cfl: 0.5 }],
  ['RAE 2822, implicit, Baldwin-Lomax', rae2822()],
];

const rows = cases.map(([name, problem]) => {
  const steps = ['native', 'reference'].map((backend) => {
    const sim = createSimulation(problem, { backend, threads: 1 });
    // The first step finds its residual already made.
    sim.step();
    return () => sim.step();
  });
  const times = [bestTimes([steps[0]], 40), bestTimes([steps[1]], 3)];
  return [name, problem.grid.size, ...times.map(([seconds]) => ((1e9 * seconds) / problem.grid.size).toFixed(0))];
});
console.log('Nanoseconds per cell and iteration');
printTable(['', 'cells', 'native', 'reference'], rows);
