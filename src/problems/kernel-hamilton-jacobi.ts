// The examples of Christlieb, Sands and Yang (2020). The other five are those of Osher and Shu (1991).
import { dirichlet, piecewise } from '../boundaries/conditions.js';
import { oneOf } from '../core/options.js';
import type { Point } from '../core/point.js';
import { hamiltonJacobi } from '../equations/hamilton-jacobi.js';
import { hamiltonians } from '../equations/hamiltonians.js';
import type { AxisOptions, StretchedAxisOptions } from '../grids/cartesian.js';
import { grid } from '../grids/cartesian.js';
import { embeddedGrid } from '../grids/embedded.js';
import type { Grid } from '../grids/grid.js';
import { bisect } from '../math/bisect.js';
import { kernelBased } from '../schemes/convolution/kernel-based.js';
import type { CatalogueEntry } from './entry.js';
import { catalogueEntry } from './entry.js';
import { hjBurgers2d, hjRiemann2d } from './hamilton-jacobi.js';
import { wrap } from './smooth.js';

const { PI, sin, cos, abs, hypot } = Math;
const SOURCE = '(Christlieb, Sands and Yang 2020)';

/** A periodic axis whose first point is `first`. */
function ringFrom(first: number, period: number, cells: number): AxisOptions {
  const from = first - period / cells / 2;
  return { from, to: from + period, cells };
}

/** 2 up to 0.1 from the middle of the unit interval or square, and 0 from `foot` on. */
const plateau = (distance: number, foot: number): number =>
  2 * Math.max(0, Math.min((foot - distance) / (foot - 0.1), 1));

export const hjAdvection = catalogueEntry({
  id: 'hj-advection',
  summary: `Sine or trapezoid under a linear Hamiltonian ${SOURCE}`,
  cells: [80],
  parameters: { shape: oneOf('sine', 'trapezoid').default('trapezoid') },
  create([cells], { shape }) {
    const exact = ({ x }: Point, time: number): number =>
      shape === 'sine' ? sin(2 * PI * (x - time)) : plateau(abs(wrap(x - time - 0.5, 1)), 0.25);
    return {
      equation: hamiltonJacobi({ hamiltonian: hamiltonians.linear({ velocity: [1] }) }),
      grid: grid({ x: ringFrom(0, 1, cells) }),
      initial: exact,
      exact,
      boundary: 'periodic',
      scheme: kernelBased(),
      until: 1,
    };
  },
});

export const hjAdvection2d = catalogueEntry({
  id: 'hj-advection-2d',
  summary: `Diagonal sine or flat-topped pyramid under a linear Hamiltonian ${SOURCE}`,
  cells: [100, 100],
  parameters: { shape: oneOf('sine', 'pyramid').default('pyramid') },
  create(counts, { shape }) {
    const isSine = shape === 'sine';
    const profile = (x: number, y: number): number =>
      isSine ? -cos((PI * (x + y)) / 2) : plateau(Math.max(abs(wrap(x - 0.5, 1)), abs(wrap(y - 0.5, 1))), 0.3);
    const exact = (point: Point, time: number): number => profile(point.x - time, point.y - time) - time;
    const [x, y] = counts.map((cells) => (isSine ? ringFrom(-2, 4, cells) : ringFrom(0, 1, cells)));
    return {
      equation: hamiltonJacobi({ hamiltonian: hamiltonians.linear({ velocity: [1, 1], constant: 1 }) }),
      grid: grid({ x, y }),
      initial: exact,
      exact,
      boundary: 'periodic',
      scheme: kernelBased(),
      until: isSine ? 2 : 1,
    };
  },
});

/** Hopf's formula: the least of p x - t H(p) for p in [-2, 2], at an end or where H is concave. */
function quarticFan({ x }: Point, time: number): number {
  const inflection = Math.sqrt(5 / 6);
  const p = bisect(-inflection, inflection, (trial) => x >= time * (trial ** 3 - 2.5 * trial));
  return Math.min(-2 * abs(x), p * x - (time * (p * p - 1) * (p * p - 4)) / 4);
}

export const hjRiemann = catalogueEntry({
  id: 'hj-riemann',
  summary: `Riemann problem for the non-convex H = (p² - 1)(p² - 4) / 4 ${SOURCE}`,
  cells: [81],
  parameters: {},
  create: ([nodes]) => ({
    equation: hamiltonJacobi({ hamiltonian: hamiltonians.quartic() }),
    grid: grid({ x: { from: -1, to: 1, nodes } }),
    initial: quarticFan,
    exact: quarticFan,
    boundary: dirichlet(-2),
    scheme: kernelBased(),
    until: 1,
  }),
});

const COMPASS = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
];

/**
 * The height of a surface that has risen along its normal at unit speed: the top of all spheres about its points. Every
 * summit on a coarse lattice of centres is climbed. The lattice resolves features 0.2 wide.
 */
function risenSurface(height: (x: number, y: number) => number, { x, y }: Point, time: number): number {
  if (time === 0) return height(x, y);
  const top = (dx: number, dy: number): number =>
    hypot(dx, dy) <= time
      ? height(x + dx, y + dy) + Math.sqrt(Math.max(time * time - dx * dx - dy * dy, 0))
      : -Infinity;
  const reach = Math.ceil(time / 0.1);
  const [width, spacing] = [2 * reach + 3, time / reach];
  const centreOf = (index: number): number[] =>
    [index % width, Math.floor(index / width)].map((n) => (n - reach - 1) * spacing);
  const lattice = new Float64Array(width * width).map((_, index) => top(...(centreOf(index) as [number, number])));
  let highest = -Infinity;
  lattice.forEach((start, index) => {
    if (start === -Infinity || COMPASS.some(([i, j]) => lattice[index + i + j * width] > start)) return;
    let [best, [dx, dy]] = [start, centreOf(index)];
    for (let step = spacing / 2; step > 1e-6 * time;) {
      const before = best;
      for (const [i, j] of COMPASS) {
        const trial = top(dx + i * step, dy + j * step);
        if (trial > best) [best, dx, dy] = [trial, dx + i * step, dy + j * step];
      }
      if (best === before) step /= 2;
    }
    highest = Math.max(highest, best);
  });
  return highest;
}

function surfaceEntry(id: string, summary: string, rise: 1 | -1, until: number): CatalogueEntry<'phi'> {
  const dimple = (x: number, y: number): number => 1 - 0.25 * (cos(2 * PI * x) - 1) * (cos(2 * PI * y) - 1);
  const exact = (point: Point, time: number): number => rise * risenSurface(dimple, point, time);
  return catalogueEntry({
    id,
    summary: `${summary} ${SOURCE}`,
    cells: [60, 60],
    parameters: {},
    create: ([nx, ny]) => ({
      equation: hamiltonJacobi({ hamiltonian: hamiltonians.surfaceMotion({ speed: -rise }) }),
      grid: grid({ x: ringFrom(0, 1, nx), y: ringFrom(0, 1, ny) }),
      initial: exact,
      exact,
      boundary: 'periodic',
      scheme: kernelBased(),
      until,
    }),
  });
}

export const optics = surfaceEntry('optics', 'Wavefront that focuses to a cusp, in geometric optics', -1, 0.6);
export const risingSurface = surfaceEntry('rising-surface', 'Dimpled surface that rises along its normal', 1, 0.9);

export const hjBurgersMapped = catalogueEntry({
  id: 'hj-burgers-mapped',
  summary: `Smooth diagonal wave under a convex Hamiltonian, on a mapped grid ${SOURCE}`,
  cells: [80, 80],
  parameters: {},
  create(counts) {
    const [x, y] = [sin, cos].map((ripple, axis): StretchedAxisOptions => {
      const cells = counts[axis];
      const place = (s: number): number => 4 * (s - 0.5 / cells) - 2 + 0.2 * ripple(2 * PI * (s - 0.5 / cells));
      return { from: place(0), to: place(0) + 4, cells, map: (s) => (place(s) - place(0)) / 4 };
    });
    const { equation, initial, exact } = hjBurgers2d();
    const scheme = kernelBased({ stretching: 'mapped', flux: 'lllf' });
    return { equation, grid: grid({ x, y }), initial, exact, boundary: 'periodic', scheme, until: 0.5 / PI ** 2 };
  },
});

export const hjRiemannGraded = catalogueEntry({
  id: 'hj-riemann-graded',
  summary: `Riemann problem for H = sin(p + q), on a grid that is seven times finer at its centre ${SOURCE}`,
  cells: [61, 61],
  parameters: {},
  create(counts) {
    const steepness = Math.acosh(7);
    const map = (s: number): number => (1 + Math.sinh(steepness * (2 * s - 1)) / Math.sinh(steepness)) / 2;
    const [x, y] = counts.map((nodes) => ({ from: -1, to: 1, nodes, map }));
    const { equation, initial, boundary, until } = hjRiemann2d();
    return { equation, grid: grid({ x, y }), initial, boundary, scheme: kernelBased(), until };
  },
});

function within([nx, ny]: readonly number[], levelSet: (radius: number) => number): Grid {
  const [x, y] = [nx, ny].map((cells) => ({ from: -1, to: 1, cells }));
  return embeddedGrid({ x, y, levelSet: (point) => levelSet(hypot(point.x, point.y)) });
}

export const risingBowl = catalogueEntry({
  id: 'rising-bowl',
  summary: `Surface that rises along its normal, over a disk embedded in a grid ${SOURCE}`,
  cells: [60, 60],
  parameters: {},
  create(counts) {
    const bowl = (x: number, y: number): number => sin((PI / 2) * Math.min(x * x + y * y, 1));
    const exact = (point: Point, time: number): number => risenSurface(bowl, point, time);
    return {
      equation: hamiltonJacobi({ hamiltonian: hamiltonians.surfaceMotion({ speed: -1 }) }),
      grid: within(counts, (radius) => radius - 1),
      initial: exact,
      exact,
      boundary: dirichlet((_, time) => 1 + time),
      until: 1.2,
    };
  },
});

export const annulusDistance = catalogueEntry({
  id: 'annulus-distance',
  summary: `Reinitialisation that must keep the distance from the hole of an embedded annulus ${SOURCE}`,
  cells: [60, 60],
  parameters: {},
  create(counts) {
    const exact = ({ x, y }: Point): number => hypot(x, y) - 0.5;
    const zero = dirichlet(0);
    return {
      equation: hamiltonJacobi({
        hamiltonian: hamiltonians.reinitialisation({ sign: (point) => Math.sign(exact(point)) }),
      }),
      grid: within(counts, (radius) => Math.max(radius - 1, 0.5 - radius)),
      initial: exact,
      exact,
      boundary: piecewise((point) => (exact(point) < 0.25 ? zero : 'outflow')),
      until: 1,
    };
  },
});
