// The problems of Kobayashi (1999).
import { dirichlet, neumann } from '../boundaries/conditions.js';
import { flag, oneOf, positive } from '../core/options.js';
import type { Point } from '../core/point.js';
import { kortewegDeVries } from '../equations/korteweg-de-vries.js';
import { advection } from '../equations/scalar.js';
import { convectionDiffusion } from '../equations/second-order.js';
import type { CartesianGrid } from '../grids/cartesian.js';
import { grid } from '../grids/cartesian.js';
import { padeFiniteVolume } from '../schemes/pade/pade-finite-volume.js';
import { thetaMethod } from '../steppers/theta-method.js';
import { catalogueEntry } from './entry.js';
import { wrap } from './smooth.js';

const unitLine = (cells: number): CartesianGrid => grid({ x: { from: 0, to: 1, cells } });

function bell(x: number): number {
  return x > 1 / 4 && x < 3 / 4 ? Math.exp(16 - 1 / ((x - 1 / 4) * (3 / 4 - x))) : 0;
}

export const advectedBell = catalogueEntry({
  id: 'advected-bell',
  summary: 'A smooth bell or a square, around a periodic line or out through its end (Kobayashi 1999)',
  cells: [64],
  parameters: { shape: oneOf('bell', 'square').default('bell'), periodic: flag.default(true) },
  create([cells], { shape, periodic }) {
    const profile = shape === 'bell' ? bell : (x: number): number => Number(Math.abs(x - 1 / 2) < 1 / 8);
    const exact = ({ x }: Point, time: number): number =>
      profile(periodic ? 1 / 2 + wrap(x - time - 1 / 2, 1) : x - time);
    return {
      equation: advection({ velocity: [1] }),
      grid: unitLine(cells),
      initial: exact,
      exact,
      boundary: periodic ? 'periodic' : { xMin: dirichlet(0), xMax: 'outflow' },
      scheme: padeFiniteVolume({ order: 4 }),
      cfl: 0.1,
      until: periodic ? 1 / 4 : 1 / 2,
    };
  },
});

export const spreadingBell = catalogueEntry({
  id: 'spreading-bell',
  summary: 'A bell that spreads and fades in the velocity x (Kobayashi 1999)',
  cells: [64],
  parameters: {},
  create([cells]) {
    const exact = ({ x }: Point, time: number): number => Math.exp(-time) * bell(x * Math.exp(-time));
    const equation = advection({ velocity: ({ x }) => [x] });
    return {
      equation,
      grid: unitLine(cells),
      initial: exact,
      exact,
      boundary: 'outflow',
      scheme: padeFiniteVolume(),
      until: 1 / 4,
    };
  },
});

export const outflowLayer = catalogueEntry({
  id: 'outflow-layer',
  summary: 'The steady layer of convection and diffusion at an outlet, in a few huge implicit steps (Kobayashi 1999)',
  cells: [32],
  parameters: { peclet: positive.default(10) },
  create: ([cells], { peclet }) => ({
    equation: convectionDiffusion({ velocity: [1], diffusivity: 1 / peclet }),
    grid: unitLine(cells),
    initial: () => 0,
    exact: ({ x }) => (Math.exp(peclet * (x - 1)) - Math.exp(-peclet)) / -Math.expm1(-peclet),
    boundary: { xMin: dirichlet(0), xMax: neumann(peclet / -Math.expm1(-peclet)) },
    scheme: padeFiniteVolume(),
    stepper: thetaMethod({ theta: 1 }),
    dt: 1e6,
    until: 4e6,
  }),
});

export const soliton = catalogueEntry({
  id: 'soliton',
  summary: 'A solitary wave of the Korteweg-de Vries equation',
  cells: [100],
  parameters: { speed: positive.default(1) },
  create([cells], { speed }) {
    const exact = ({ x }: Point, time: number): number =>
      (1.5 * speed) / Math.cosh((Math.sqrt(speed) * wrap(x - speed * time, 60)) / 2) ** 2;
    return {
      equation: kortewegDeVries(),
      grid: grid({ x: { from: -30, to: 30, cells } }),
      initial: exact,
      exact,
      boundary: 'periodic',
      until: 5,
    };
  },
});
