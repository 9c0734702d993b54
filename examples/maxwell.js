// A current rises slowly in a conducting box, and light crosses the box 2,500 times in a step. The magnetic field is
// then that of a steady current, whose x component at the probe is cos(π/4) / 2π = 0.1125.
import { createSimulation, grid, maxwell } from 'sharpwave';

const side = { from: 0, to: 1, cells: 8 };
const sim = createSimulation({
  equation: maxwell({
    epsilon: 1e-4,
    current: ({ x, y }, t) => [0, 0, t * Math.sin(Math.PI * x) * Math.sin(Math.PI * y)],
  }),
  grid: grid({ x: side, y: side, z: side }),
  initial: () => ({}),
  boundary: 'wall',
  dt: 0.25,
});
await sim.run({ until: 1 });
console.log(`Magnetic field: ${sim.sample('magneticFieldX', { x: 0.5, y: 0.25, z: 0.5 }).toFixed(4)}`);
