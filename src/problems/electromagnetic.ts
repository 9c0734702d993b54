// The three problems of Cheng, Christlieb, Guo and Ong (section 5), and a cavity that is no box.
import { silverMueller } from '../boundaries/silver-mueller.js';
import { positive } from '../core/options.js';
import type { Point } from '../core/point.js';
import { maxwell } from '../equations/maxwell.js';
import { grid } from '../grids/cartesian.js';
import { embeddedGrid } from '../grids/embedded.js';
import { catalogueEntry } from './entry.js';

const { PI, SQRT2, sin, cos } = Math;
const parameters = { epsilon: positive.default(1) };

function cube(cells: readonly number[], from = 0) {
  const [x, y, z] = cells.map((count) => ({ from, to: 1, cells: count }));
  return { x, y, z };
}

export const cubicCavity = catalogueEntry({
  id: 'cubic-cavity',
  summary: 'A standing electromagnetic wave in a conducting cube (Cheng et al.)',
  cells: [20, 20, 20],
  parameters,
  create(cells, { epsilon }) {
    const exact = ({ x, y, z }: Point, time: number) => {
      const phase = (Math.sqrt(6) * PI * time) / epsilon;
      const [electric, magnetic] = [cos(phase), Math.sqrt(1.5) * sin(phase) * cos(2 * PI * z)];
      return {
        electricFieldX: -electric * cos(PI * x) * sin(PI * y) * sin(2 * PI * z),
        electricFieldY: -electric * sin(PI * x) * cos(PI * y) * sin(2 * PI * z),
        electricFieldZ: electric * sin(PI * x) * sin(PI * y) * cos(2 * PI * z),
        magneticFieldX: -magnetic * sin(PI * x) * cos(PI * y),
        magneticFieldY: magnetic * cos(PI * x) * sin(PI * y),
      };
    };
    return {
      equation: maxwell({ epsilon }),
      grid: grid(cube(cells)),
      initial: exact,
      exact,
      boundary: 'wall',
      until: epsilon,
    };
  },
});

export const waveguide = catalogueEntry({
  id: 'waveguide',
  summary: 'An electromagnetic wave that travels along a square guide with open ends (Cheng et al.)',
  cells: [12, 12, 12],
  parameters,
  create(cells, { epsilon }) {
    const frequency = (SQRT2 * PI) / epsilon;
    const exact = ({ y, z }: Point, time: number) => ({
      electricFieldX: sin(PI * y) * sin(PI * z - frequency * time),
      magneticFieldY: (sin(PI * y) * sin(PI * z - frequency * time)) / SQRT2,
      magneticFieldZ: (cos(PI * y) * cos(PI * z - frequency * time)) / SQRT2,
    });
    const end = (size: number) => silverMueller(({ y }, time) => [size * sin(PI * y) * sin(frequency * time), 0, 0]);
    return {
      equation: maxwell({ epsilon }),
      grid: grid(cube(cells)),
      initial: exact,
      exact,
      boundary: { x: 'wall', y: 'wall', zMin: end(-1 - 1 / SQRT2), zMax: end(1 - 1 / SQRT2) },
      until: 1.5 * epsilon,
    };
  },
});

export const lineCurrent = catalogueEntry({
  id: 'line-current',
  summary: 'An alternating current in a wire, which radiates through open sides (Cheng et al.)',
  cells: [16, 16, 16],
  parameters,
  create(cells, { epsilon }) {
    // The wire is shared among the nearest columns of cells.
    const share = (place: number, count: number): number => count * Math.max(0, 1 - count * Math.abs(place - 0.5));
    return {
      equation: maxwell({
        epsilon,
        current: ({ x, y }, time) => [0, 0, share(x, cells[0]) * share(y, cells[1]) * cos(2 * PI * time)],
      }),
      grid: grid(cube(cells)),
      initial: () => ({}),
      boundary: { x: 'outflow', y: 'outflow', z: 'wall' },
      dt: 3 / Math.max(...cells),
      until: 1,
    };
  },
});

/** The first zero of the spherical Bessel function j₁. */
const WAVE_NUMBER = 4.493409457909064;

export const sphericalCavity = catalogueEntry({
  id: 'spherical-cavity',
  summary: 'The lowest transverse electric mode of a conducting sphere',
  cells: [16, 16, 16],
  parameters,
  create(cells, { epsilon }) {
    const exact = ({ x, y, z }: Point, time: number) => {
      const [s, phase] = [WAVE_NUMBER * Math.hypot(x, y, z), (WAVE_NUMBER * time) / epsilon];
      // j₁(s) / s and j₂(s) / s².
      const first = s < 1e-2 ? 1 / 3 - s ** 2 / 30 : (sin(s) - s * cos(s)) / s ** 3;
      const second = s < 1e-2 ? 1 / 15 - s ** 2 / 210 : (3 * first - sin(s) / s) / s ** 2;
      const [electric, magnetic] = [WAVE_NUMBER * first * cos(phase), WAVE_NUMBER ** 2 * second * sin(phase)];
      return {
        electricFieldX: -electric * y,
        electricFieldY: electric * x,
        magneticFieldX: -magnetic * x * z,
        magneticFieldY: -magnetic * y * z,
        magneticFieldZ: magnetic * (x * x + y * y) - 2 * first * sin(phase),
      };
    };
    const ball = embeddedGrid({ ...cube(cells, -1), levelSet: ({ x, y, z }) => Math.hypot(x, y, z) - 1 });
    return { equation: maxwell({ epsilon }), grid: ball, initial: exact, exact, boundary: 'wall', until: epsilon };
  },
});
