// The problems of Christlieb, Guo and Jiang (2016).
import { dirichlet, neumann } from '../boundaries/conditions.js';
import { SharpwaveError } from '../core/errors.js';
import { oneOf } from '../core/options.js';
import type { Point } from '../core/point.js';
import { advection } from '../equations/scalar.js';
import { vlasovPoisson } from '../equations/vlasov.js';
import { grid } from '../grids/cartesian.js';
import { linesTranspose } from '../schemes/transpose/lines-transpose.js';
import { catalogueEntry } from './entry.js';
import { gaussian, periodicPlasma } from './plasmas.js';
import { wrap } from './smooth.js';

const { PI } = Math;
/** Points fall on the edges of the shapes, where rounding must not choose the side. */
const SLACK = 1e-12;

/** Each shape and its slope. */
const PROFILES = {
  'cosine-fourth': [(x: number) => Math.cos(x) ** 4, (x: number) => -4 * Math.cos(x) ** 3 * Math.sin(x)],
  square: [(x: number) => Number(Math.abs(wrap(x, 2 * PI)) <= PI / 4 + SLACK), () => 0],
} as const;

export const inflowProfile = catalogueEntry({
  id: 'inflow-profile',
  summary: 'A profile that enters by its value or its slope, or goes round (Christlieb, Guo and Jiang 2016)',
  cells: [100],
  parameters: {
    shape: oneOf('cosine-fourth', 'square').default('cosine-fourth'),
    inflow: oneOf('dirichlet', 'neumann', 'periodic').default('dirichlet'),
  },
  create([cells], { shape, inflow }) {
    if (shape === 'square' && inflow === 'neumann') {
      throw new SharpwaveError('INVALID_OPTION', "inflow-profile: a square has no slope to enter by. Use 'dirichlet'.");
    }
    const [profile, slope] = PROFILES[shape];
    const exact = ({ x }: Point, time: number): number => profile(x - time);
    const xMin = inflow === 'neumann' ? neumann(({ x }, time) => -slope(x - time)) : dirichlet(exact);
    const isPeriodic = inflow === 'periodic';
    return {
      equation: advection({ velocity: [1] }),
      grid: grid({
        x: isPeriodic
          ? { from: -PI - PI / cells, to: PI - PI / cells, cells }
          : { from: -PI, to: PI, nodes: cells + 1 },
      }),
      initial: exact,
      exact,
      boundary: isPeriodic ? inflow : { xMin, xMax: 'outflow' },
      scheme: linesTranspose({ min: 0 }),
      until: 2 * PI,
    };
  },
});

const bell = (radius: number): number => (radius < PI / 2 ? Math.cos(radius) ** 6 : 0);
const bar = (x: number, y: number): boolean => Math.abs(x) <= 0.75 + SLACK && Math.abs(y) <= 0.25 + SLACK;

/** Each shape, with half the side of its square. */
const CROSSES = {
  smooth: [
    (x: number, y: number) => (bell(Math.hypot(x, y * 8 ** 0.5)) + bell(Math.hypot(y, x * 8 ** 0.5))) / 2,
    PI / 2,
  ],
  sharp: [(x: number, y: number) => Number(bar(x, y) || bar(y, x)), 1],
} as const;

export const rotatingCross = catalogueEntry({
  id: 'rotating-cross',
  summary: 'A smooth or a sharp cross that turns once, with nothing flowing in (Christlieb, Guo and Jiang 2016)',
  cells: [100, 100],
  parameters: { shape: oneOf('smooth', 'sharp').default('sharp') },
  create([nx, ny], { shape }) {
    const [profile, half] = CROSSES[shape];
    const exact = ({ x, y }: Point, time: number): number =>
      profile(x * Math.cos(time) - y * Math.sin(time), y * Math.cos(time) + x * Math.sin(time));
    return {
      equation: advection({ velocity: ({ x, y }) => [y, -x] }),
      grid: grid({ x: { from: -half, to: half, nodes: nx + 1 }, y: { from: -half, to: half, nodes: ny + 1 } }),
      initial: exact,
      exact,
      boundary: dirichlet(0),
      scheme: linesTranspose({ min: 0 }),
      until: 2 * PI,
    };
  },
});

export const twoStreamDip = catalogueEntry({
  id: 'two-stream-dip',
  summary: 'Two electron streams with none at rest between them (Christlieb, Guo and Jiang 2016)',
  cells: [64, 128],
  parameters: {},
  create: (cells) =>
    periodicPlasma(
      cells,
      { waveNumber: 0.5, fastest: 2 * PI, until: 20 },
      ({ x, v }) => (1 + 0.05 * Math.cos(x / 2)) * v * v * gaussian(v),
    ),
});

export const bumpOnTail = catalogueEntry({
  id: 'bump-on-tail',
  summary: 'A weak beam that drives a wave and is trapped by it (Christlieb, Guo and Jiang 2016)',
  cells: [64, 128],
  parameters: {},
  create: (cells) =>
    periodicPlasma(cells, { waveNumber: 0.3, fastest: 10, until: 20 }, ({ x, v }) => {
      const beam = (0.2 * Math.exp(-4 * (v - 4.5) ** 2)) / Math.sqrt(2 * PI);
      // The published box begins half a wavelength before zero.
      return (1 - 0.04 * Math.cos(0.3 * x)) * (0.9 * gaussian(v) + beam);
    }),
});

export const plasmaSheath = catalogueEntry({
  id: 'plasma-sheath',
  summary: 'Electrons that are lost to two earthed walls until a sheath holds them (Christlieb, Guo and Jiang 2016)',
  cells: [64, 128],
  parameters: {},
  create: ([nx, nv]) => ({
    equation: vlasovPoisson({ background: 1 }),
    grid: grid({ x: { from: 0, to: 1, nodes: nx + 1 }, v: { from: -0.2, to: 0.2, nodes: nv + 1 } }),
    initial: ({ v }) => gaussian(v, Math.sqrt(0.0005526350206 / 2)),
    boundary: { x: dirichlet(0), v: dirichlet(0) },
    scheme: linesTranspose(),
    until: 140,
  }),
});
