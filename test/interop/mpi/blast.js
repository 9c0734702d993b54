// A case file in which the rank that holds the top right corner meets the fate that FATE names, at the time FATE_TIME.
import { euler, grid } from 'sharpwave';

const { FATE, FATE_TIME } = process.env;
const fates = {
  error() {
    throw new Error('the valve is stuck');
  },
  kill: () => process.kill(process.pid, 'SIGKILL'),
  signal: () => process.kill(process.pid, 'SIGUSR2'),
};

console.error('The case is loaded.');

export default {
  equation: euler(),
  grid: grid({ x: { from: 0, to: 1, cells: 23 }, y: { from: 0, to: 1, cells: 25 } }),
  initial: ({ x, y }) => ({ density: 1, pressure: Math.hypot(x - 0.4, y - 0.3) < 0.2 ? 10 : 1 }),
  boundary: { x: 'wall', y: 'periodic' },
  source([density, , momentumY], { x, y }, t) {
    if (x > 0.97 && y > 0.97 && t >= Number(FATE_TIME)) fates[FATE]();
    return [0, 0, -density, -momentumY];
  },
  until: 0.2,
};
