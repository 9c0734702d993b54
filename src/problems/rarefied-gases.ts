// BGK problems of Li, Qiu and Russo and of Cho, Boscarino, Russo and Yun (2021). `cells` are those of space.
import { diffuseWall } from '../boundaries/diffuse-wall.js';
import { finite, oneOf, positive, positiveInteger } from '../core/options.js';
import { bgk } from '../equations/bgk.js';
import type { CartesianGrid } from '../grids/cartesian.js';
import { grid } from '../grids/cartesian.js';
import { catalogueEntry } from './entry.js';
import { gaussian } from './plasmas.js';

/** The same interval along each axis of space, and a velocity box about zero. */
function phaseSpace(
  [from, to]: readonly number[],
  cells: readonly number[],
  fastest: number,
  velocities: number,
): CartesianGrid {
  const [x, y] = cells.map((count) => ({ from, to, cells: count }));
  const v = { from: -fastest, to: fastest, cells: velocities };
  return cells.length === 1 ? grid({ x, v }) : grid({ x, y, vx: v, vy: v });
}

const maxwellian = oneOf('entropic', 'projected', 'sampled').default('entropic');

export const bgkPulses = catalogueEntry({
  id: 'bgk-pulses',
  summary: 'Two smooth pulses of velocity in a BGK gas (Li, Qiu and Russo)',
  cells: [160],
  parameters: { knudsen: positive.default(1e-2), velocities: positiveInteger.default(40), maxwellian },
  create: (cells, { knudsen, velocities, maxwellian }) => ({
    equation: bgk({ knudsen, maxwellian }),
    grid: phaseSpace([-1, 1], cells, 10, velocities),
    initial: ({ x }) => ({
      density: 1,
      velocityX: 0.1 * (Math.exp(-((10 * x - 1) ** 2)) - 2 * Math.exp(-((10 * x + 3) ** 2))),
      temperature: 1,
    }),
    boundary: 'periodic',
    until: 0.32,
  }),
});

export const bgkTwoBeams = catalogueEntry({
  id: 'bgk-two-beams',
  summary: 'A BGK gas that starts as two Maxwellians, far from equilibrium (Li, Qiu and Russo)',
  cells: [90],
  parameters: { knudsen: positive.default(1e-2), velocities: positiveInteger.default(40), maxwellian },
  create: (cells, { knudsen, velocities, maxwellian }) => ({
    equation: bgk({ knudsen, maxwellian }),
    grid: phaseSpace([-1, 1], cells, 10, velocities),
    initial({ x, v }) {
      const density = 1 + 0.2 * Math.sin(Math.PI * x);
      const thermalSpeed = 1 / Math.sqrt(density);
      return density * (0.5 * gaussian(v - 1, thermalSpeed) + 0.3 * gaussian(v + 0.5, thermalSpeed));
    },
    boundary: 'periodic',
    until: 0.1,
  }),
});

export const bgkShockTube = catalogueEntry({
  id: 'bgk-shock-tube',
  summary:
    'A BGK Riemann problem whose limit has gamma 3; publications take 1.125 and 1/6 as temperatures or pressures',
  cells: [200],
  parameters: {
    knudsen: positive.default(1e-6),
    velocities: positiveInteger.default(40),
    given: oneOf('temperature', 'pressure').default('temperature'),
    maxwellian,
  },
  create: (cells, { knudsen, velocities, given, maxwellian }) => ({
    equation: bgk({ knudsen, maxwellian }),
    grid: phaseSpace([0, 1], cells, 10, velocities),
    initial: ({ x }) => (x <= 0.5 ? { density: 2.25, [given]: 1.125 } : { density: 3 / 7, [given]: 1 / 6 }),
    boundary: 'outflow',
    until: 0.16,
  }),
});

export const bgkBump2d = catalogueEntry({
  id: 'bgk-bump-2d',
  summary: 'A smooth bump of density in a BGK gas in 2+2 dimensions (Cho et al. 2021)',
  cells: [40, 40],
  parameters: { knudsen: positive.default(1e-2), velocities: positiveInteger.default(12), maxwellian },
  create: (cells, { knudsen, velocities, maxwellian }) => ({
    equation: bgk({ knudsen, maxwellian }),
    grid: phaseSpace([0, 1], cells, 6, velocities),
    initial: ({ x, y }) => ({ density: 1 + (Math.sin(Math.PI * x) * Math.sin(Math.PI * y)) ** 2, temperature: 1 }),
    boundary: 'periodic',
    until: 0.6,
  }),
});

export const bgkExplosion2d = catalogueEntry({
  id: 'bgk-explosion-2d',
  summary: 'A dense disc of BGK gas that sends out a circular shock (Cho et al. 2021)',
  cells: [200, 200],
  parameters: { knudsen: positive.default(1e-4), velocities: positiveInteger.default(21), maxwellian },
  create: (cells, { knudsen, velocities, maxwellian }) => ({
    equation: bgk({ knudsen, maxwellian }),
    grid: phaseSpace([0, 2], cells, 15.75, velocities),
    initial: ({ x, y }) =>
      (x - 1) ** 2 + (y - 1) ** 2 <= 0.2 ? { density: 1, temperature: 5 } : { density: 0.125, temperature: 4 },
    boundary: 'outflow',
    until: 0.07,
  }),
});

export const bgkHeatedPlates = catalogueEntry({
  id: 'bgk-heated-plates',
  summary: 'Heat that crosses a BGK gas between two diffusely reflecting walls',
  cells: [50],
  parameters: { knudsen: positive.default(0.1), velocities: positiveInteger.default(40), hot: positive.default(2) },
  create: (cells, { knudsen, velocities, hot }) => ({
    equation: bgk({ knudsen }),
    grid: phaseSpace([0, 1], cells, 6 * Math.sqrt(Math.max(hot, 1)), velocities),
    initial: { density: 1, temperature: 1 },
    boundary: { xMin: diffuseWall({ temperature: 1 }), xMax: diffuseWall({ temperature: hot }) },
    until: 4,
  }),
});

export const bgkCavity = catalogueEntry({
  id: 'bgk-cavity',
  summary: 'A BGK gas in a square of diffusely reflecting walls, driven by its lid',
  cells: [48, 48],
  parameters: { knudsen: positive.default(0.1), velocities: positiveInteger.default(12), lid: finite.default(0.2) },
  create: (cells, { knudsen, velocities, lid }) => {
    const wall = diffuseWall({ temperature: 1 });
    return {
      equation: bgk({ knudsen }),
      grid: phaseSpace([0, 1], cells, 5 + Math.abs(lid), velocities),
      initial: { density: 1, temperature: 1 },
      boundary: { x: wall, yMin: wall, yMax: diffuseWall({ temperature: 1, tangentialVelocity: lid }) },
      until: 0.5,
    };
  },
});
