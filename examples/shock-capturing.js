// Sod's shock tube under five schemes. Between the rarefaction and the shock the exact pressure is 0.30313.
import { convexEno, createSimulation, deconvolutionEno, eno, euler, grid, muscl, weno } from 'sharpwave';

const tube = {
  equation: euler({ gamma: 1.4 }),
  grid: grid({ x: { from: 0, to: 1, cells: 200 } }),
  initial: ({ x }) => (x < 0.5 ? { density: 1, pressure: 1 } : { density: 0.125, pressure: 0.1 }),
  boundary: 'outflow',
  until: 0.2,
};

for (const scheme of [weno(), eno(), convexEno(), muscl(), deconvolutionEno()]) {
  const sim = createSimulation({ ...tube, scheme });
  await sim.run();
  console.log(`Pressure with ${scheme.name}: ${sim.sample('pressure', { x: 0.75 }).toFixed(5)}`);
}
