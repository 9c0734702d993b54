import { dirichlet, piecewise } from '../boundaries/conditions.js';
import { finite } from '../core/options.js';
import type { Point } from '../core/point.js';
import type { PointValues } from '../equations/equation.js';
import type { GasField } from '../equations/euler.js';
import { euler } from '../equations/euler.js';
import { grid } from '../grids/cartesian.js';
import { catalogueEntry } from './entry.js';

export const shuOsher = catalogueEntry({
  id: 'shu-osher',
  summary: 'Mach 3 shock through a density wave, of Shu and Osher (1989)',
  cells: [400],
  parameters: { amplitude: finite.default(0.2), waveNumber: finite.default(5) },
  create: ([cells], { amplitude, waveNumber }) => ({
    equation: euler(),
    grid: grid({ x: { from: -5, to: 5, cells } }),
    initial: ({ x }) =>
      x < -4
        ? { density: 3.857143, velocityX: 2.629369, pressure: 10.33333 }
        : { density: 1 + amplitude * Math.sin(waveNumber * x), pressure: 1 },
    boundary: 'outflow',
    until: 1.8,
  }),
});

export const riemann2d = catalogueEntry({
  id: 'riemann-2d',
  summary: 'Four meeting shocks: configuration 3 of Lax and Liu (1998)',
  cells: [400, 400],
  parameters: {},
  create: ([nx, ny]) => ({
    equation: euler(),
    grid: grid({ x: { from: 0, to: 1, cells: nx }, y: { from: 0, to: 1, cells: ny } }),
    initial({ x, y }) {
      const [isLeft, isBelow] = [x < 0.5, y < 0.5];
      const velocity = { velocityX: isLeft ? 1.206 : 0, velocityY: isBelow ? 1.206 : 0 };
      if (isLeft && isBelow) return { density: 0.138, pressure: 0.029, ...velocity };
      return isLeft || isBelow ? { density: 0.5323, pressure: 0.3, ...velocity } : { density: 1.5, pressure: 1.5 };
    },
    boundary: 'outflow',
    until: 0.3,
  }),
});

export const shockTurbulence = catalogueEntry({
  id: 'shock-turbulence',
  summary: 'Mach 8 shock through an oblique vorticity wave, of Shu and Osher (1989)',
  cells: [120, 80],
  parameters: {},
  create: ([nx, ny]) => ({
    equation: euler(),
    grid: grid({ x: { from: -1.5, to: 1.5, cells: nx }, y: { from: -1, to: 1, cells: ny } }),
    initial({ x, y }) {
      if (x < -1) return { density: 128 / 23, velocityX: (105 / 16) * Math.sqrt(1.4), pressure: 74.5 };
      const [cos, sin] = [Math.cos(Math.PI / 6), Math.sin(Math.PI / 6)];
      const wave = Math.sqrt(1.4) * Math.cos(2 * Math.PI * (x * cos + y * sin));
      return { density: 1, velocityX: -sin * wave, velocityY: cos * wave, pressure: 1 };
    },
    boundary: { x: 'outflow', y: 'periodic' },
    until: 0.2,
  }),
});

const WEDGE_TIP = 1 / 6;
const AT_REST = { density: 1.4, pressure: 1 };
const SHOCKED = { density: 8, velocityX: (8.25 * Math.sqrt(3)) / 2, velocityY: -8.25 / 2, pressure: 116.5 };

/** The Mach 10 shock, at 60 degrees to the wall, before any reflection. */
function incidentShock({ x, y }: Point, time: number): PointValues<GasField> {
  return x < WEDGE_TIP + (y + 20 * time) / Math.sqrt(3) ? SHOCKED : AT_REST;
}

export const doubleMach = catalogueEntry({
  id: 'double-mach',
  summary: 'Double Mach reflection of Woodward and Colella (1984)',
  cells: [720, 180],
  parameters: {},
  create([nx, ny]) {
    const inflow = dirichlet<GasField>(SHOCKED);
    return {
      equation: euler(),
      grid: grid({ x: { from: 0, to: 4, cells: nx }, y: { from: 0, to: 1, cells: ny } }),
      initial: incidentShock,
      boundary: {
        xMin: inflow,
        xMax: 'outflow',
        yMin: piecewise(({ x }) => (x < WEDGE_TIP ? inflow : 'wall')),
        yMax: dirichlet(incidentShock),
      },
      until: 0.2,
    };
  },
});
