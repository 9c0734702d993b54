// Nanoseconds of processor time per point and Runge-Kutta stage, for whole steps on one thread.
import { createSimulation, grid, hamiltonians, hamiltonJacobi, hjEno } from 'sharpwave';

import { printTable } from './timing.js';

const SIDES = [512, 1620];
const ROUNDS = 8;

const ownNorm = ([p, q]) => Math.sqrt(p * p + q * q);
const cases = {
  normalMotion: [{ hamiltonian: hamiltonians.normalMotion() }],
  burgers: [{ hamiltonian: hamiltonians.burgers() }],
  cosine: [{ hamiltonian: hamiltonians.cosine() }],
  optimalControl: [{ hamiltonian: hamiltonians.optimalControl() }],
  'burgers with hjEno()': [{ hamiltonian: hamiltonians.burgers() }, hjEno()],
  '  and upwindFirst': [{ hamiltonian: hamiltonians.burgers() }, hjEno({ upwindFirst: true })],
  'own |p|': [{ hamiltonian: (p) => Math.sqrt(p[0] * p[0] + p[1] * p[1]) }],
  '  destructuring its argument': [{ hamiltonian: ownNorm }],
  'own Burgers': [{ hamiltonian: (p) => (p[0] + p[1] + 1) ** 2 / 2 }],
  'own cosine': [{ hamiltonian: (p) => -Math.cos(p[0] + p[1] + 1) }],
  '  with derivativeBounds': [{ hamiltonian: (p) => -Math.cos(p[0] + p[1] + 1), derivativeBounds: [1, 1] }],
};

function stageTime(equation, scheme, cells) {
  const side = { from: -2, to: 2, cells };
  const sim = createSimulation(
    {
      equation: hamiltonJacobi(equation),
      grid: grid({ x: side, y: side }),
      // It has kinks, where estimating bounds costs the most.
      initial: ({ x, y }) => Math.abs(Math.cos((Math.PI * (x + y)) / 4)) + Math.sin((Math.PI * y) / 2) / 2,
      boundary: 'periodic',
      scheme,
    },
    { threads: 1 },
  );
  const steps = Math.ceil(1e6 / sim.grid.size);
  let best = Infinity;
  for (let round = 0; round < ROUNDS; round++) {
    const start = process.cpuUsage();
    for (let step = 0; step < steps; step++) sim.step();
    const { user, system } = process.cpuUsage(start);
    best = Math.min(best, user + system);
  }
  return (1000 * best) / (3 * steps * sim.grid.size);
}

console.log('Hamilton-Jacobi: nanoseconds per point and stage');
printTable(
  ['', ...SIDES.map((cells) => `${cells}²`)],
  Object.entries(cases).map(([name, [equation, scheme]]) => [
    name,
    ...SIDES.map((cells) => stageTime(equation, scheme, cells).toFixed(1)),
  ]),
);
