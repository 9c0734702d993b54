// The advection problems on which the semi-Lagrangian schemes were published.
import { dirichlet } from '../boundaries/conditions.js';
import { oneOf } from '../core/options.js';
import type { Point } from '../core/point.js';
import { advection } from '../equations/scalar.js';
import { grid } from '../grids/cartesian.js';
import { semiLagrangianWeno, trigonometricWeno } from '../schemes/semi-lagrangian/schemes.js';
import { catalogueEntry } from './entry.js';

const { PI } = Math;

/** One minus the regularised incomplete beta function I(9, 8): it falls from 1 to 0 with seven smooth derivatives. */
function smoothStep(s: number): number {
  if (s <= 0 || s >= 1) return s <= 0 ? 1 : 0;
  let [sum, choices] = [0, 1];
  for (let k = 0; k <= 8; choices *= (16 - k) / ++k) sum += choices * s ** k * (1 - s) ** (16 - k);
  return sum;
}

/** LeVeque's (1996) slotted disc, cone and hump. */
function threeBodies(x: number, y: number): number {
  const distance = (a: number, b: number): number => Math.hypot(x - a, y - b) / (0.3 * PI);
  if (distance(0, PI / 2) <= 1) return Math.abs(x) < 0.05 * PI && y < 0.7 * PI ? 0 : 1;
  return Math.max(0, 1 - distance(0, -PI / 2)) + (1 + Math.cos(PI * Math.min(distance(-PI / 2, 0), 1))) / 4;
}

function layeredDisc(x: number, y: number): number {
  const distance = Math.hypot(x - PI / 2, y) / (0.3 * PI);
  return distance > 1 ? 0 : distance > 0.5 ? 0.5 : 1;
}

/** Each shape, with half the side of its square. */
const SHAPES = {
  'three-bodies': [threeBodies, PI],
  'four-bodies': [(x: number, y: number) => threeBodies(x, y) + layeredDisc(x, y), PI],
  'cosine-bell': [(x: number, y: number) => (Math.hypot(x, y) < PI / 2 ? Math.cos(Math.hypot(x, y)) ** 6 : 0), PI],
  ellipse: [(x: number, y: number) => Math.exp(-x * x - 5 * y * y), PI],
  plateau: [(x: number, y: number) => smoothStep(Math.hypot(x, y - 1.5) - 0.25), PI],
  gaussian: [(x: number, y: number) => Math.exp(-x * x - y * y), 2 * PI],
  cross: [
    (x: number, y: number) =>
      Number(Math.min(Math.abs(x), Math.abs(y)) <= 1 && Math.max(Math.abs(x), Math.abs(y)) <= 4),
    2 * PI,
  ],
} as const;

export const rigidRotation = catalogueEntry({
  id: 'rigid-rotation',
  summary: 'Shapes that turn once about the middle of a square, by shifts along each axis',
  cells: [100, 100],
  parameters: {
    shape: oneOf('three-bodies', 'four-bodies', 'cosine-bell', 'ellipse', 'plateau', 'gaussian', 'cross').default(
      'three-bodies',
    ),
  },
  create([nx, ny], { shape }) {
    const [profile, half] = SHAPES[shape];
    const exact = ({ x, y }: Point, time: number): number => {
      const angle = time % (2 * PI);
      return profile(x * Math.cos(angle) + y * Math.sin(angle), y * Math.cos(angle) - x * Math.sin(angle));
    };
    return {
      equation: advection({ velocity: ({ x, y }) => [-y, x] }),
      grid: grid({ x: { from: -half, to: half, cells: nx }, y: { from: -half, to: half, cells: ny } }),
      initial: exact,
      exact,
      boundary: shape === 'plateau' || shape === 'four-bodies' ? dirichlet(0) : 'periodic',
      scheme: semiLagrangianWeno({ min: 0, max: 1 }),
      until: 2 * PI,
    };
  },
});

const warped = (phase: number): number => Math.sin(phase + Math.cos(phase) / PI);

export const warpedSine = catalogueEntry({
  id: 'warped-sine',
  summary: 'A sine of uneven phase, once around a periodic line (Christlieb, Link, Yang and Chang 2021)',
  cells: [80],
  parameters: {},
  create([cells]) {
    const exact = ({ x }: Point, time: number): number => warped(PI * (x - time));
    return {
      equation: advection({ velocity: [1] }),
      grid: grid({ x: { from: -1, to: 1, cells } }),
      initial: exact,
      exact,
      boundary: 'periodic',
      scheme: trigonometricWeno(),
      cfl: 1.2,
      until: 2,
    };
  },
});

/** Each wave of the phase x + y, with its final time. */
const WAVES = {
  sine: [Math.sin, 3],
  'sine-fourth': [(phase: number) => Math.sin(phase) ** 4, 1],
  'warped-sine': [warped, PI],
} as const;

export const diagonalWave = catalogueEntry({
  id: 'diagonal-wave',
  summary: 'A smooth wave carried diagonally across a periodic square, by shifts along each axis',
  cells: [80, 80],
  parameters: { shape: oneOf('sine', 'sine-fourth', 'warped-sine').default('sine') },
  create([nx, ny], { shape }) {
    const [wave, until] = WAVES[shape];
    const exact = ({ x, y }: Point, time: number): number => wave(x + y - 2 * time);
    return {
      equation: advection({ velocity: [1, 1] }),
      grid: grid({ x: { from: -PI, to: PI, cells: nx }, y: { from: -PI, to: PI, cells: ny } }),
      initial: exact,
      exact,
      boundary: 'periodic',
      scheme: semiLagrangianWeno(),
      until,
    };
  },
});
