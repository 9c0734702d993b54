// A gas expands into a thinner one, on one velocity grid and on local ones. With so many collisions it follows Euler's
// equations for gamma = 3, which give the velocity 0.6086 between the waves.
import { bgk, createSimulation, grid, localVelocityGrids, semiLagrangianWeno } from 'sharpwave';

for (const scheme of [semiLagrangianWeno(), localVelocityGrids()]) {
  const sim = createSimulation({
    equation: bgk({ knudsen: 1e-6 }),
    grid: grid({ x: { from: 0, to: 1, cells: 100 }, v: { from: -8, to: 8, cells: 32 } }),
    initial: ({ x }) => (x < 0.5 ? { density: 1, temperature: 1 } : { density: 0.125, temperature: 0.8 }),
    boundary: 'outflow',
    scheme,
  });
  await sim.run({ until: 0.15 });
  console.log(`Velocity with ${scheme.name}: ${sim.sample('velocityX', { x: 0.65 }).toFixed(4)}`);
}
