// A disk cools through its rim. In the end it does so at the rate 5.783, the square of the first zero of J₀.
import { createSimulation, dirichlet, embeddedGrid, heat } from 'sharpwave';

const side = { from: -1, to: 1, cells: 40 };
const sim = createSimulation({
  equation: heat({ diffusivity: 1 }),
  grid: embeddedGrid({ x: side, y: side, levelSet: ({ x, y }) => Math.hypot(x, y) - 1 }),
  initial: ({ x, y }) => 1 - x * x - y * y,
  boundary: dirichlet(0),
  dt: 0.004, // six times the limit of explicit differences
});
await sim.run({ until: 0.3 });
const earlier = sim.totals().u;
await sim.run({ until: 0.4 });
console.log(`Rate of cooling: ${(Math.log(earlier / sim.totals().u) / 0.1).toFixed(3)}`);
