// Traffic runs into a queue. The queue's tail is a shock, which moves back at the speed 1 - 0.4 - 1 = -0.4.
import { conservationLaw, createSimulation, grid } from 'sharpwave';

const traffic = conservationLaw({
  fields: ['cars'],
  flux: (u) => [u[0] * (1 - u[0])],
  maxSpeed: (u) => Math.abs(1 - 2 * u[0]),
});
const sim = createSimulation({
  equation: traffic,
  grid: grid({ x: { from: -1, to: 1, cells: 400 } }),
  initial: ({ x }) => (x < 0 ? 0.4 : 1),
  boundary: 'outflow',
});
await sim.run({ until: 1 });

const tail = sim.field('cars').findIndex((cars) => cars > 0.7);
console.log(`Tail of the queue: ${sim.grid.coordinates('x')[tail].toFixed(4)}`);
