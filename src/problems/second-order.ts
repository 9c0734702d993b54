// The examples of Christlieb, Gong and Yang (2024), all with exact solutions.
import { dirichlet, neumann } from '../boundaries/conditions.js';
import { oneOf } from '../core/options.js';
import type { Point } from '../core/point.js';
import type { PointValues } from '../equations/equation.js';
import { advection } from '../equations/scalar.js';
import type { WaveField } from '../equations/second-order.js';
import { convectionDiffusion, heat, wave } from '../equations/second-order.js';
import { grid } from '../grids/cartesian.js';
import { embeddedGrid } from '../grids/embedded.js';
import { kernelBased } from '../schemes/convolution/kernel-based.js';
import { catalogueEntry } from './entry.js';

const { PI, sin, cos, exp } = Math;
const SOURCE = '(Christlieb, Gong and Yang 2024)';

const fadingSine = (x: number, time: number): number => sin(PI * x) * exp(-PI * PI * time);

export const heatRing = catalogueEntry({
  id: 'heat-ring',
  summary: `Sine wave that diffuses on a periodic line ${SOURCE}`,
  cells: [80],
  parameters: {},
  create([cells]) {
    const exact = ({ x }: Point, time: number): number => sin(x) * exp(-time);
    const ring = grid({ x: { from: -PI, to: PI, cells } });
    return { equation: heat(), grid: ring, initial: exact, exact, boundary: 'periodic', until: 2 };
  },
});

export const heatRod = catalogueEntry({
  id: 'heat-rod',
  summary: `Heat in a rod whose ends are fixed, or follow Dirichlet or Neumann data in time ${SOURCE}`,
  cells: [81],
  parameters: { ends: oneOf('fixed', 'dirichlet', 'neumann').default('dirichlet') },
  create([nodes], { ends }) {
    const exact = ({ x }: Point, time: number): number => fadingSine(x, time) + (ends === 'fixed' ? x : exp(x + time));
    const slope = ({ x }: Point, time: number): number => (2 * x - 1) * exp(x + time) - PI * exp(-PI * PI * time);
    return {
      equation: heat(),
      grid: grid({ x: { from: 0, to: 1, nodes } }),
      initial: exact,
      exact,
      boundary: {
        fixed: { xMin: dirichlet(0), xMax: dirichlet(1) },
        dirichlet: dirichlet(exact),
        neumann: neumann(slope),
      }[ends],
      until: 0.5,
    };
  },
});

export const heatPlate = catalogueEntry({
  id: 'heat-plate',
  summary: `Heat in a square whose sides warm up ${SOURCE}`,
  cells: [80, 80],
  parameters: {},
  create([nx, ny]) {
    const exact = ({ x, y }: Point, time: number): number => fadingSine(x, time) * sin(PI * y) + exp(x + y + time);
    return {
      equation: heat({ diffusivity: 0.5 }),
      grid: grid({ x: { from: 0, to: 1, cells: nx }, y: { from: 0, to: 1, cells: ny } }),
      initial: exact,
      exact,
      boundary: dirichlet(exact),
      until: 0.5,
    };
  },
});

export const convectedHeat = catalogueEntry({
  id: 'convected-heat',
  summary: `Convection and diffusion between Dirichlet ends ${SOURCE}`,
  cells: [81],
  parameters: {},
  create([nodes]) {
    const [size, phase] = [Math.hypot(0.5, PI), Math.atan2(PI, 0.5)];
    const derivatives = ({ x }: Point, time: number, _axis: number, order: number): number =>
      exp(x / 2 - time / 4) * size ** order * fadingSine(x + (order * phase) / PI, time);
    const exact = (point: Point, time: number): number => derivatives(point, time, 0, 0);
    return {
      equation: convectionDiffusion({ velocity: [1] }),
      grid: grid({ x: { from: -0.5, to: 0.5, nodes } }),
      initial: exact,
      exact,
      boundary: dirichlet(exact, { derivatives }),
      until: 0.5,
    };
  },
});

export const inflowWave = catalogueEntry({
  id: 'inflow-wave',
  summary: `Diagonal wave that enters a square through two sides ${SOURCE}`,
  cells: [81, 81],
  parameters: {},
  create([nx, ny]) {
    const exact = ({ x, y }: Point, time: number): number => -cos(PI * ((x + y) / 2 - time));
    return {
      equation: advection({ velocity: [1, 1] }),
      grid: grid({ x: { from: -2, to: 2, nodes: nx }, y: { from: -2, to: 2, nodes: ny } }),
      initial: exact,
      exact,
      boundary: { xMin: dirichlet(exact), yMin: dirichlet(exact), xMax: 'outflow', yMax: 'outflow' },
      scheme: kernelBased(),
      until: 2,
    };
  },
});

export const drivenString = catalogueEntry({
  id: 'driven-string',
  summary: `Standing wave on a string whose ends are shaken ${SOURCE}`,
  cells: [81],
  parameters: {},
  create([nodes]) {
    const exact = ({ x }: Point, time: number): PointValues<WaveField> => ({
      u: x - sin(PI * x) * sin(PI * time),
      dudt: -PI * sin(PI * x) * cos(PI * time),
    });
    const line = grid({ x: { from: 0.5, to: 1.5, nodes } });
    return { equation: wave(), grid: line, initial: exact, exact, boundary: dirichlet(exact), until: 1 };
  },
});

export const travellingWave = catalogueEntry({
  id: 'travelling-wave',
  summary: `Solution of the wave equation that goes round a periodic line ${SOURCE}`,
  cells: [80],
  parameters: {},
  create([cells]) {
    const exact = ({ x }: Point, time: number): PointValues<WaveField> => ({
      u: cos(PI * (x + time)),
      dudt: -PI * sin(PI * (x + time)),
    });
    const ring = grid({ x: { from: -1 / cells, to: 2 - 1 / cells, cells } });
    return { equation: wave(), grid: ring, initial: exact, exact, boundary: 'periodic', until: 1 };
  },
});

/** The first zeros of the Bessel function J0. */
const DRUM_PITCHES = [2.404825557695773, 5.520078110286311];
/** J0(pitch r) is the mean of plane waves in all directions, and within the disk these few give it to rounding. */
const DIRECTIONS = Array.from({ length: 16 }, (_, n) => [cos((PI * n) / 16), sin((PI * n) / 16)]);

function drumShape(pitch: number, { x, y }: Point, axis = 0, order = 0): number {
  let sum = 0;
  for (const direction of DIRECTIONS) {
    sum += (pitch * direction[axis]) ** order * cos(pitch * (x * direction[0] + y * direction[1]) + (order * PI) / 2);
  }
  return sum / DIRECTIONS.length;
}

export const drum = catalogueEntry({
  id: 'drum',
  summary: `The first or second round mode of a drumhead, on a disk embedded in a grid ${SOURCE}`,
  cells: [81, 81],
  parameters: { mode: oneOf(1, 2).default(1) },
  create([nx, ny], { mode }) {
    const pitch = DRUM_PITCHES[mode - 1];
    const exact = (point: Point, time: number): PointValues<WaveField> => {
      const shape = drumShape(pitch, point);
      return { u: shape * cos(pitch * time), dudt: -pitch * shape * sin(pitch * time) };
    };
    return {
      equation: wave(),
      grid: embeddedGrid({
        x: { from: -1, to: 1, nodes: nx },
        y: { from: -1, to: 1, nodes: ny },
        levelSet: ({ x, y }) => x * x + y * y - 1,
      }),
      initial: exact,
      exact,
      boundary: dirichlet(0, {
        derivatives: (point, time, axis, order) => drumShape(pitch, point, axis, order) * cos(pitch * time),
      }),
      until: 1,
    };
  },
});
