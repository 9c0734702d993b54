// What a whole DIRK2 step of BGK costs for each point of phase space.
import { bgk, createSimulation, grid } from 'sharpwave';

import { bestTimes, printTable } from './timing.js';

const [side, speeds] = [(cells) => ({ from: 0, to: 1, cells }), (cells) => ({ from: -8, to: 8, cells })];
const GRIDS = {
  '512 x 512': grid({ x: side(512), v: speeds(512) }),
  '4096 x 64': grid({ x: side(4096), v: speeds(64) }),
  '4096 x 12': grid({ x: side(4096), v: speeds(12) }),
  '64² x 24²': grid({ x: side(64), y: side(64), vx: speeds(24), vy: speeds(24) }),
};

function stepOn(phaseSpace, options) {
  const wave = ({ x, y }) => Math.sin(2 * Math.PI * (x + y));
  const initial = (point) => ({ density: 1 + 0.2 * wave(point), velocityX: 0.3 * wave(point), temperature: 1 });
  const sim = createSimulation(
    { equation: bgk({ knudsen: 1e-3 }), grid: phaseSpace, initial, boundary: 'periodic' },
    options,
  );
  return () => sim.step();
}

const rows = Object.entries(GRIDS).map(([name, phaseSpace]) => {
  const steps = [1, 2].map((threads) => stepOn(phaseSpace, { backend: 'native', threads }));
  const [one, two] = bestTimes(steps, phaseSpace.size > 1e6 ? 12 : 100);
  const [reference] = bestTimes([stepOn(phaseSpace, { backend: 'reference' })], 2);
  const nanoseconds = [one, two, reference].map((seconds) => ((1e9 * seconds) / phaseSpace.size).toFixed(2));
  return [name, ...nanoseconds, (one / two).toFixed(2)];
});
console.log('Nanoseconds per point of phase space for one default BGK step');
printTable(['', 'one thread', 'two threads', 'reference', 'speed-up'], rows);
