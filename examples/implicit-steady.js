// A substance is carried through a reactor and used up at the rate u². At the steady state, u = 1 / (1 + x).
import { advection, createSimulation, dirichlet, eno, grid, linearisedImplicit } from 'sharpwave';

const sim = createSimulation({
  equation: advection({ velocity: [1] }),
  grid: grid({ x: { from: 0, to: 4, nodes: 161 } }),
  initial: () => 1,
  boundary: { xMin: dirichlet(1), xMax: 'outflow' },
  source: ([u]) => [-u * u],
  scheme: eno({ order: 2 }),
  stepper: linearisedImplicit(),
  steady: true,
});
const { steps } = await sim.run();
console.log(`Left at x = 3, after ${steps} steps: ${sim.sample('u', { x: 3 }).toFixed(4)}`);
