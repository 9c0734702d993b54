// Two fires spread at unit speed and merge. Their fronts cross the y axis at the root of 0.5² - 0.3², which is 0.4.
import { createSimulation, grid, hamiltonians, hamiltonJacobi } from 'sharpwave';

const side = { from: -1, to: 1, cells: 101 };
const sim = createSimulation({
  equation: hamiltonJacobi({ hamiltonian: hamiltonians.normalMotion({ speed: 1 }) }),
  grid: grid({ x: side, y: side }),
  initial: ({ x, y }) => Math.hypot(Math.abs(x) - 0.3, y) - 0.2,
  boundary: 'outflow',
});
await sim.run({ until: 0.3 });

let y = 0;
while (sim.sample('phi', { x: 0, y }) < 0) y += 0.001;
console.log(`Front on the y axis: ${y.toFixed(3)}`);
