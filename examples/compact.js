// A wave of eight cells goes ten times around a ring. Its amplitude should stay 1; compact schemes lose little of it.
import { advection, createSimulation, grid, padeFiniteVolume, rungeKutta, weno } from 'sharpwave';

for (const scheme of [padeFiniteVolume({ order: 6 }), weno()]) {
  const sim = createSimulation({
    equation: advection({ velocity: [1] }),
    grid: grid({ x: { from: 0, to: 1, cells: 8 } }),
    initial: ({ x }) => Math.sin(2 * Math.PI * x),
    boundary: 'periodic',
    scheme,
    stepper: rungeKutta(),
    cfl: 0.2,
  });
  const before = Math.hypot(...sim.field('u'));
  await sim.run({ until: 10 });
  console.log(`Amplitude with ${scheme.name}: ${(Math.hypot(...sim.field('u')) / before).toFixed(4)}`);
}
