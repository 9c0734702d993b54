// A stream hits a wall, on an irregular mesh. Behind the reflected shock the exact pressure is 2.9266.
import { createSimulation, euler, triangleMesh } from 'sharpwave';

const sim = createSimulation({
  equation: euler(),
  grid: triangleMesh({ x: { from: 0, to: 1, cells: 40 }, y: { from: 0, to: 0.2, cells: 8 }, jitter: 0.2 }),
  initial: () => ({ density: 1, velocityX: 1, pressure: 1 }),
  boundary: { xMin: 'outflow', xMax: 'wall', y: 'wall' },
});
await sim.run({ until: 0.5 });
console.log(`Pressure behind the shock: ${sim.sample('pressure', { x: 0.8, y: 0.1 }).toFixed(4)}`);
