// Landau damping at the wave number 0.4, by two schemes. Linear theory gives the rate -0.0661.
import { createSimulation, fitDamping, grid, linesTranspose, semiLagrangianWeno, vlasovPoisson } from 'sharpwave';

const k = 0.4;
for (const scheme of [semiLagrangianWeno(), linesTranspose()]) {
  const sim = createSimulation({
    equation: vlasovPoisson(),
    grid: grid({ x: { from: 0, to: (2 * Math.PI) / k, cells: 32 }, v: { from: -6, to: 6, cells: 96 } }),
    initial: ({ x, v }) => ((1 + 0.001 * Math.cos(k * x)) * Math.exp(-(v * v) / 2)) / Math.sqrt(2 * Math.PI),
    boundary: 'periodic',
    scheme,
  });
  const [times, norms] = [[], []];
  const record = () => {
    times.push(sim.time);
    norms.push(sim.diagnostics().electricL2Norm);
  };
  await sim.run({ until: 25, observers: [record] });
  console.log(`Rate with ${scheme.name}: ${fitDamping(times, norms, { from: 4 }).rate.toFixed(4)}`);
}
