// Scalar problems on triangles: those of Liu (1991), on equilateral ones, and one on irregular ones.
import { dirichlet, piecewise } from '../boundaries/conditions.js';
import { oneOf } from '../core/options.js';
import type { Point } from '../core/point.js';
import { incompressibleTransport } from '../equations/incompressible.js';
import { advection, burgers } from '../equations/scalar.js';
import { checkMeshFits, triangleMesh } from '../grids/triangles/generate.js';
import { TriangleMesh } from '../grids/triangles/mesh.js';
import { maximumPrinciple } from '../schemes/unstructured/maximum-principle.js';
import { catalogueEntry } from './entry.js';
import { wrap } from './smooth.js';

const HEIGHT = Math.sqrt(3) / 2;

/**
 * Rows of triangles over x from 0 to 1, with ragged ends. Triangle p of row r is centred on x = p / (2 columns), and
 * points up if r + p is even. The rows are made even, so that they can be periodic. With a `well`, x is from -1 to 1,
 * and the three triangles at the origin are left out.
 */
function equilateral([columns, wanted]: readonly number[], well = false): TriangleMesh {
  const rows = wanted + (wanted % 2);
  const [first, end] = well ? [1 - 2 * columns, 2 * columns] : [0, 2 * columns];
  checkMeshFits(end - first, rows / 2);
  const stride = end - first + 2;
  const places = new Float64Array(stride * (rows + 1));
  const x = places.map((_, node) => ((node % stride) + first - 1) / (2 * columns));
  const y = places.map((_, node) => (HEIGHT * Math.floor(node / stride)) / rows);
  const triangles: number[] = [];
  const [xMin, xMax]: number[][] = [[], []];
  for (let row = 0; row < rows; row++) {
    for (let p = first; p < end; p++) {
      if (well && row === 0 && Math.abs(p) < 2) continue;
      const isUp = (row + p + Number(well)) % 2 === 0;
      const [base, apex] = (isUp ? [row, row + 1] : [row + 1, row]).map((line) => line * stride + p - first + 1);
      triangles.push(base - 1, base + 1, apex);
      if (p === first) xMin.push(base - 1, apex);
      if (p === end - 1) xMax.push(base + 1, apex);
    }
  }
  const { triangulation } = triangleMesh({ nodes: { x, y }, triangles, boundaries: { xMin, xMax } });
  return new TriangleMesh(triangulation, { cells: [columns, rows], withCells: (cells) => equilateral(cells, well) });
}

const sine = ({ x, y }: Point, time = 0): number =>
  Math.sin(2 * Math.PI * (x + time)) * Math.sin((2 * Math.PI * y) / HEIGHT);

/** Four triangles of the published mesh of 22 rows. */
function spot({ x, y }: Point, time = 0): number {
  const [across, up] = [44 * (0.5 + wrap(x + time - 0.5, 1)), (22 * y) / HEIGHT];
  const [left, row] = [Math.floor(across), Math.floor(up)];
  const p = across - left < ((row + left) % 2 === 0 ? row + 1 - up : up - row) ? left : left + 1;
  return row === 11 && p >= 20 && p <= 22 ? 0 : row === 10 && p === 20 ? 0.5 : 1;
}

const common = { cells: [22, 22], parameters: {} };

export const meshSpot = catalogueEntry({
  ...common,
  id: 'mesh-spot',
  summary: 'A hole of four triangles, carried around a periodic mesh (Liu 1991)',
  create: (cells) => ({
    ...{ equation: advection({ velocity: [-1, 0] }), grid: equilateral(cells) },
    ...{ initial: spot, exact: spot, boundary: 'periodic', scheme: maximumPrinciple(), until: 0.24 },
  }),
});

export const meshSine = catalogueEntry({
  ...common,
  id: 'mesh-sine',
  summary: 'A product of sines, carried around a periodic mesh (Liu 1991)',
  create: (cells) => ({
    ...{ equation: advection({ velocity: [-1, 0] }), grid: equilateral(cells) },
    ...{ initial: sine, exact: sine, boundary: 'periodic', scheme: maximumPrinciple(), until: 0.72 },
  }),
});

export const meshBurgers = catalogueEntry({
  ...common,
  id: 'mesh-burgers',
  summary: "A product of sines that breaks under Burgers' equation, on a periodic mesh (Liu 1991)",
  create: (cells) => ({
    ...{ equation: burgers(), grid: equilateral(cells), initial: sine, boundary: 'periodic' },
    ...{ scheme: maximumPrinciple({ flux: 'engquist-osher' }), until: 0.24 },
  }),
});

export const meshCone = catalogueEntry({
  ...common,
  id: 'mesh-cone',
  summary: 'A cone that turns through one radian on a mesh (Liu 1991)',
  create(cells) {
    const exact = ({ x, y }: Point, time: number): number =>
      Math.max(0, 1 - Math.hypot(x - 0.5 - 0.25 * Math.cos(time), y - 0.5 - 0.25 * Math.sin(time)) / 0.15);
    const equation = incompressibleTransport({ streamFunction: ({ x, y }) => -((x - 0.5) ** 2 + (y - 0.5) ** 2) / 2 });
    return { equation, grid: equilateral(cells), initial: exact, exact, boundary: dirichlet(0), until: 1 };
  },
});

const SHAPES = {
  sines: (x: number, y: number): number => Math.sin(2 * Math.PI * x) * Math.sin(2 * Math.PI * y),
  disc: (x: number, y: number): number => Number(Math.hypot(wrap(x - 0.5, 1), wrap(y - 0.5, 1)) < 0.3),
};

export const meshAdvection = catalogueEntry({
  id: 'mesh-advection',
  summary: 'A product of sines or a disc, carried obliquely around a periodic mesh of irregular triangles',
  cells: [24, 24],
  parameters: { shape: oneOf('sines', 'disc').default('sines') },
  create(cells, { shape }) {
    const [x, y] = cells.map((count) => ({ from: 0, to: 1, cells: count }));
    const exact = (point: Point, time: number): number => SHAPES[shape](point.x - time, point.y - time / 2);
    return {
      ...{ equation: advection({ velocity: [1, 0.5] }), grid: triangleMesh({ x, y, jitter: 0.2 }) },
      ...{ initial: exact, exact, boundary: 'periodic', until: 0.1 },
    };
  },
});

const waterShare = (u: number): number => (u * u) / (u * u + 0.2 * (1 - u) * (1 - u));
const shareSlope = (u: number): number => (0.4 * u * (1 - u)) / (u * u + 0.2 * (1 - u) * (1 - u)) ** 2;

/** Behind the shock, r² = 0.02 t f'(u). */
function saturation({ x, y }: Point, time: number): number {
  const slope = (x * x + y * y) / (0.02 * time);
  let [low, high] = [1 / Math.sqrt(6), 1];
  if (!(slope < shareSlope(low))) return 0;
  while (high - low > 1e-14) {
    const middle = (low + high) / 2;
    if (shareSlope(middle) > slope) low = middle;
    else high = middle;
  }
  return low;
}

export const waterFlood = catalogueEntry({
  ...common,
  id: 'water-flood',
  summary: 'Buckley-Leverett flow from a well into half a plane, on a mesh (Liu 1991)',
  create(cells) {
    const injection = dirichlet(1);
    return {
      equation: incompressibleTransport({
        streamFunction: ({ x, y }) => 0.01 * Math.atan2(y, x),
        flux: waterShare,
        maxSlope: 2.454,
      }),
      grid: equilateral(cells, true),
      initial: () => 0,
      exact: saturation,
      boundary: piecewise(({ x, y }) => (y === 0 ? 'wall' : Math.hypot(x, y) < 0.8 ? injection : 'outflow')),
      until: 15,
    };
  },
});
