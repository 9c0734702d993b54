// The examples of Osher and Shu (1991), and two uses of level sets.
import { SharpwaveError } from '../core/errors.js';
import { finite, flag, positive } from '../core/options.js';
import type { Point } from '../core/point.js';
import { hamiltonJacobi } from '../equations/hamilton-jacobi.js';
import type { Hamiltonian } from '../equations/hamiltonians.js';
import { hamiltonians } from '../equations/hamiltonians.js';
import type { AxisOptions } from '../grids/cartesian.js';
import { grid } from '../grids/cartesian.js';
import { bisect } from '../math/bisect.js';
import type { CatalogueEntry } from './entry.js';
import { catalogueEntry } from './entry.js';
import { wrap } from './smooth.js';

const { PI, sin, cos, abs } = Math;
const KINKED_TIME = 1.5 / PI ** 2;

/** A periodic axis whose first point is `-half`. */
function periodicNodes(half: number, cells: number): AxisOptions {
  return { from: -half - half / cells, to: half - half / cells, cells };
}

/** From -cos(pi x) with H = (p + 1)² / 2. The one kink moves at speed 1, and characteristics are in order up to it. */
function burgersWave(position: number, time: number): number {
  const x = abs(wrap(position - time, 2));
  const foot = bisect(0, 1, (s) => s + time * PI * sin(PI * s) >= x);
  return -cos(PI * foot) + (time * ((PI * sin(PI * foot)) ** 2 - 1)) / 2;
}

/** From -cos(pi x) with H = -cos(p + 1), by the first and the last of the characteristics that reach x. */
function cosineWave(x: number, time: number): number {
  if (time > KINKED_TIME * (1 + 1e-2)) {
    const cause = 'the exact solution is known only up to t = 1.5 / pi², by its characteristics';
    throw new SharpwaveError('OUT_OF_RANGE', `${cause}. Stop there, or set the parameter exact to false.`);
  }
  const pieces = 64;
  const [first, last] = [-1, 1].map((side) => {
    const isPast = (s: number): boolean => side * (s + time * sin(PI * sin(PI * s) + 1) - x) <= 0;
    const step = (-2 * side * time) / pieces;
    let s = x + side * time;
    for (let n = 0; n < pieces && !isPast(s); n++) s += step;
    const foot = bisect(Math.min(s - step, s), Math.max(s - step, s), (trial) => isPast(trial) === side < 0);
    const slope = PI * sin(PI * foot);
    return { slope, phi: -cos(PI * foot) + time * (slope * sin(slope + 1) + cos(slope + 1)) };
  });
  return first.slope > last.slope ? Math.min(first.phi, last.phi) : Math.max(first.phi, last.phi);
}

/** In 2D the wave runs along the diagonal of a square of twice the size. */
function waveEntry(
  id: string,
  summary: string,
  cells: readonly number[],
  hamiltonian: () => Hamiltonian,
  wave: (x: number, time: number) => number,
): CatalogueEntry<'phi', { exact: boolean }> {
  const phaseOf = ({ x, y }: Point): number => (x + y) / cells.length;
  return catalogueEntry({
    id,
    summary,
    cells,
    parameters: { exact: flag.default(true) },
    create(counts, { exact }) {
      const [x, y] = counts.map((count) => periodicNodes(counts.length, count));
      return {
        equation: hamiltonJacobi({ hamiltonian: hamiltonian() }),
        grid: grid({ x, y }),
        initial: (point) => -cos(PI * phaseOf(point)),
        exact: exact ? (point, time) => wave(phaseOf(point), time) : undefined,
        boundary: 'periodic',
        until: KINKED_TIME,
      };
    },
  });
}

const CONVEX = 'wave that forms a kink under a convex Hamiltonian (Osher and Shu 1991)';
const WAVY = 'wave that forms two kinks under H = -cos (Osher and Shu 1991)';
const { burgers, cosine } = hamiltonians;

export const hjBurgers = waveEntry('hj-burgers', `A ${CONVEX}`, [80], burgers, burgersWave);
export const hjBurgers2d = waveEntry('hj-burgers-2d', `Diagonal ${CONVEX}`, [80, 80], burgers, burgersWave);
export const hjCosine = waveEntry('hj-cosine', `A ${WAVY}`, [80], cosine, cosineWave);
export const hjCosine2d = waveEntry('hj-cosine-2d', `Diagonal ${WAVY}`, [80, 80], cosine, cosineWave);

export const hjRiemann2d = catalogueEntry({
  id: 'hj-riemann-2d',
  summary: 'Riemann problem for the non-convex H = sin(p + q) (Osher and Shu 1991)',
  cells: [81, 81],
  parameters: {},
  create: ([nx, ny]) => ({
    equation: hamiltonJacobi({ hamiltonian: hamiltonians.sine() }),
    grid: grid({ x: { from: -1, to: 1, nodes: nx }, y: { from: -1, to: 1, nodes: ny } }),
    initial: ({ x, y }) => PI * (abs(y) - abs(x)),
    boundary: 'outflow',
    until: 1,
  }),
});

export const optimalControl = catalogueEntry({
  id: 'optimal-control',
  summary: 'Least cost of a control problem; the control is the sign of dphi/dy (Osher and Shu 1991)',
  cells: [80, 80],
  parameters: { drift: finite.default(-1) },
  create: ([nx, ny], { drift }) => ({
    equation: hamiltonJacobi({ hamiltonian: hamiltonians.optimalControl({ drift }) }),
    grid: grid({ x: periodicNodes(PI, nx), y: periodicNodes(PI, ny) }),
    initial: () => 0,
    boundary: 'periodic',
    until: 1,
  }),
});

export const mergingCircles = catalogueEntry({
  id: 'merging-circles',
  summary: 'Two circles that grow at unit speed and merge, as a level set',
  cells: [100, 100],
  parameters: {},
  create([nx, ny]) {
    const exact = ({ x, y }: Point, time: number): number => Math.max(Math.hypot(abs(x) - 0.35, y) - time, 0) - 0.2;
    return {
      equation: hamiltonJacobi({ hamiltonian: hamiltonians.normalMotion() }),
      grid: grid({ x: { from: -1, to: 1, cells: nx }, y: { from: -1, to: 1, cells: ny } }),
      initial: exact,
      exact,
      boundary: 'outflow',
      until: 0.3,
    };
  },
});

export const reachableSet = catalogueEntry({
  id: 'reachable-set',
  summary: 'Positions x and velocities y from which a bounded force can reach a target in time: where phi < 0',
  cells: [100, 100],
  parameters: { force: positive.default(1), radius: positive.default(0.25) },
  create: ([nx, ny], { force, radius }) => ({
    // Without the maximum, the set would be of states that are on target at the end, and not at any time before.
    equation: hamiltonJacobi({ hamiltonian: (p, { y }) => Math.max(0, force * abs(p[1]) - y * p[0]) }),
    grid: grid({ x: { from: -2, to: 2, cells: nx }, y: { from: -2, to: 2, cells: ny } }),
    initial: ({ x, y }) => Math.hypot(x, y) - radius,
    boundary: 'outflow',
    until: 1,
  }),
});
