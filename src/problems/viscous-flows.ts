// Steady flows of air, in units of the free stream's density and speed of sound. Section 8 of Lerat and Corre (2001).
import { dirichlet, piecewise } from '../boundaries/conditions.js';
import { adiabaticWall } from '../boundaries/no-slip.js';
import { farField, subsonicOutflow } from '../boundaries/responsive.js';
import { finite, isRecord, numberWhere, optionsOf, parseOptions, positive, satisfying } from '../core/options.js';
import type { Point } from '../core/point.js';
import type { Equation } from '../equations/equation.js';
import type { ViscousGasField } from '../equations/navier-stokes.js';
import { navierStokes } from '../equations/navier-stokes.js';
import { airfoil, naca } from '../grids/airfoil.js';
import { cMesh } from '../grids/c-mesh.js';
import type { CurvilinearGrid } from '../grids/curvilinear.js';
import { curvilinearGrid } from '../grids/curvilinear.js';
import { bisect } from '../math/bisect.js';
import { residualBased } from '../schemes/residual-based/residual-based.js';
import type { Problem } from '../simulation/problem.js';
import { catalogueEntry } from './entry.js';
import { rae2822Outline } from './rae-2822.js';

const [GAMMA, SUTHERLAND_KELVINS] = [1.4, 110.4];

/** The free stream has a temperature of 1, which stands for so many kelvins. */
function air(mach: number, reynolds: number, kelvins: number): Equation<ViscousGasField> {
  const viscosity = { reference: mach / reynolds, temperature: 1, sutherland: SUTHERLAND_KELVINS / kelvins };
  return navierStokes({ gamma: GAMMA, gasConstant: 1 / GAMMA, viscosity });
}

function streamOf(mach: number, degrees = 0): Record<'density' | 'velocityX' | 'velocityY' | 'pressure', number> {
  const angle = (degrees * Math.PI) / 180;
  return { density: 1, velocityX: mach * Math.cos(angle), velocityY: mach * Math.sin(angle), pressure: 1 / GAMMA };
}

/** Takes [0, 1] to itself, so that the first of `cells` has this share and the others grow by one ratio. */
function geometric(share: number, cells: number): (s: number) => number {
  const rate = bisect(1e-9, 100, (trial) => Math.expm1(trial / cells) < share * Math.expm1(trial));
  return (s) => Math.expm1(rate * s) / Math.expm1(rate);
}

const [WALL, UNIT] = [adiabaticWall(), { from: 0, to: 1 }];
const plate = piecewise<never>(({ x }) => (x < 0 ? 'wall' : WALL));

export const flatPlate = catalogueEntry({
  id: 'flat-plate',
  summary: "Steady laminar boundary layer on a plate of length 1, to compare with Blasius's",
  cells: [80, 48],
  parameters: {
    mach: numberWhere('a number between 0 and 1', (mach) => mach > 0 && mach < 1).default(0.3),
    reynolds: positive.default(1e5),
  },
  create([nx, ny], { mach, reynolds }) {
    const stream = streamOf(mach);
    const [alongPlate, ahead, upwards] = [
      geometric(2e-3, 60),
      geometric(2e-3, 20),
      geometric(0.03 / Math.sqrt(reynolds), 48),
    ];
    // The leading edge stays a node, whatever the number of cells.
    const edge = Math.max(1, Math.round(nx / 4)) / nx;
    const place = (s: number): number => (s < edge ? -ahead(1 - s / edge) : alongPlate((s - edge) / (1 - edge)));
    return {
      equation: air(mach, reynolds, 288),
      grid: curvilinearGrid({
        x: { ...UNIT, cells: nx },
        y: { ...UNIT, cells: ny },
        map: ({ x, y }) => [place(x), upwards(y)],
      }),
      initial: () => stream,
      boundary: {
        xMin: farField(stream),
        xMax: subsonicOutflow({ pressure: stream.pressure }),
        yMin: plate,
        yMax: farField(stream),
      },
      scheme: residualBased(),
      cfl: 100,
      freeStream: stream,
      steady: true,
    };
  },
});

export const shockOnPlate = catalogueEntry({
  id: 'shock-on-plate',
  summary: 'Steady oblique shock that separates a laminar boundary layer at Mach 2.2 (Lerat and Corre 2001)',
  cells: [73, 61],
  parameters: {},
  create([nx, ny]) {
    const [mach, entry] = [2.2, 0.682];
    const stream = streamOf(mach);
    const shocked = { density: 1.17062, velocityX: 2.11971, velocityY: -0.13892, pressure: 1.24731 / GAMMA };
    const upwards = geometric(1.5e-4, 61);
    const heights = Array.from({ length: ny + 1 }, (_, node) => upwards(node / ny));
    // The face that the shock cuts gets its share of each state, or the shock would jump by whole cells.
    const inflow = ({ y }: Point): typeof stream => {
      const top = Math.max(1, heights.findLastIndex((height) => height < Math.min(y, 1)) + 1);
      const share = Math.min(1, Math.max(0, (heights[top] - entry) / (heights[top] - heights[top - 1])));
      const mixed = (name: keyof typeof stream): number => stream[name] + share * (shocked[name] - stream[name]);
      return {
        density: mixed('density'),
        velocityX: mixed('velocityX'),
        velocityY: mixed('velocityY'),
        pressure: mixed('pressure'),
      };
    };
    return {
      equation: air(mach, 98645, 149),
      grid: curvilinearGrid({
        x: { from: -0.18, to: 2.01, cells: nx },
        y: { ...UNIT, cells: ny },
        map: ({ x, y }) => [x, upwards(y)],
      }),
      initial: () => stream,
      boundary: { xMin: dirichlet(inflow), xMax: 'outflow', yMin: plate, yMax: dirichlet(shocked) },
      scheme: residualBased(),
      cfl: 20,
      freeStream: stream,
      steady: true,
    };
  },
});

/** Options of `airfoilFlow`. */
export interface AirfoilFlowOptions {
  /** A C-mesh around a section of chord 1. */
  grid: CurvilinearGrid;
  mach: number;
  /** On the chord. */
  reynolds: number;
  /** The angle of attack, in degrees. By default 0. */
  angle?: number;
  /** The share of the chord from which the boundary layer is turbulent. By default it is laminar throughout. */
  transition?: number;
  /** That of the free stream in kelvins, for Sutherland's law. By default 288. */
  temperature?: number;
}

const share = numberWhere('a number from 0 to 1', (value) => value >= 0 && value <= 1);
const flowSchema = optionsOf({
  grid: satisfying<CurvilinearGrid>(
    'a C-mesh, as from cMesh({ airfoil })',
    (value) => isRecord(value) && Number(value.wakeCells) > 0,
  ),
  mach: positive,
  reynolds: positive,
  angle: finite.default(0),
  transition: share.optional(),
  temperature: positive.default(288),
});

/** The steady flow of air around an insulated airfoil. The free stream's density, temperature and sound speed are 1. */
export function airfoilFlow(options: AirfoilFlowOptions): Problem<ViscousGasField> {
  const { grid, mach, reynolds, angle, transition, temperature } = parseOptions('airfoilFlow', flowSchema, options);
  const stream = streamOf(mach, angle);
  const isLaminar = transition === undefined;
  return {
    equation: air(mach, reynolds, temperature),
    grid,
    initial: () => stream,
    boundary: { x: subsonicOutflow({ pressure: stream.pressure }), yMin: WALL, yMax: farField(stream) },
    scheme: residualBased(isLaminar ? {} : { turbulence: 'baldwin-lomax', transition }),
    cfl: isLaminar ? 100 : 20,
    freeStream: stream,
    // With Baldwin-Lomax the residual may level off near 1e-7, long after the forces have settled.
    steady: isLaminar || { tolerance: 3e-7 },
  };
}

export const naca0012 = catalogueEntry({
  id: 'naca-0012',
  summary: 'Steady laminar flow that separates from a NACA 0012 airfoil (Lerat and Corre 2001)',
  cells: [298, 63],
  parameters: {
    angle: finite.default(0),
    mach: positive.default(0.5),
    reynolds: positive.default(5000),
    wallSpacing: positive.default(1e-4),
  },
  create(cells, { angle, mach, reynolds, wallSpacing }) {
    const mesh = cMesh({ airfoil: naca('0012'), cells: [298, 63], bodyCells: 238, wallSpacing, farField: 15 });
    return airfoilFlow({ grid: mesh.withCells(cells), angle, mach, reynolds });
  },
});

export const rae2822 = catalogueEntry({
  id: 'rae-2822',
  summary: 'Steady turbulent transonic flow around the RAE 2822 airfoil (Lerat and Corre 2001)',
  cells: [320, 63],
  parameters: { angle: finite.default(2.54), mach: positive.default(0.734), reynolds: positive.default(6.5e6) },
  create(cells, { angle, mach, reynolds }) {
    const mesh = cMesh({
      airfoil: airfoil(rae2822Outline()),
      cells: [320, 63],
      bodyCells: 260,
      wallSpacing: 6e-6,
      farField: 10,
    });
    return airfoilFlow({ grid: mesh.withCells(cells), angle, mach, reynolds, transition: 0.03 });
  },
});
