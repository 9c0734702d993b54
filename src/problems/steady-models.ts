// The model problems of section 7 of Lerat and Corre (2001). Their cells are nodes.
import { dirichlet } from '../boundaries/conditions.js';
import type { Point } from '../core/point.js';
import { advection, burgers } from '../equations/scalar.js';
import { convectionDiffusion } from '../equations/second-order.js';
import { grid } from '../grids/cartesian.js';
import { residualBased } from '../schemes/residual-based/residual-based.js';
import { catalogueEntry } from './entry.js';

const REYNOLDS = 10;
const unit = (nodes: number): { from: number; to: number; nodes: number } => ({ from: 0, to: 1, nodes });
const common = { scheme: residualBased(), steady: { tolerance: 1e-13 } };

export const circularAdvection = catalogueEntry({
  id: 'circular-advection',
  summary: 'Steady Gaussian profile that turns through a right angle (Lerat and Corre 2001)',
  cells: [81, 81],
  parameters: {},
  create([nx, ny]) {
    const exact = ({ x, y }: Point): number => Math.exp(-50 * (Math.hypot(x - 1, y) - 0.5) ** 2);
    return {
      ...common,
      equation: advection({ velocity: ({ x, y }) => [y, 1 - x] }),
      grid: grid({ x: unit(nx), y: unit(ny) }),
      initial: () => 0,
      // The paper's zeros on two sides differ from this by 4e-6, which would spoil the order on fine grids.
      boundary: { x: dirichlet(exact), y: dirichlet(exact), xMax: 'outflow' },
      exact,
    };
  },
});

export const boundaryLayerModel = catalogueEntry({
  id: 'boundary-layer-model',
  summary: 'Steady layer of convection and diffusion in 1D (Lerat and Corre 2001)',
  cells: [21],
  parameters: {},
  create: ([nodes]) => ({
    ...common,
    equation: convectionDiffusion({ velocity: [1], diffusivity: 1 / REYNOLDS }),
    grid: grid({ x: unit(nodes) }),
    initial: () => 0,
    boundary: { xMin: dirichlet(0), xMax: dirichlet(1) },
    exact: ({ x }) => Math.expm1(REYNOLDS * x) / Math.expm1(REYNOLDS),
  }),
});

export const poiseuilleModel = catalogueEntry({
  id: 'poiseuille-model',
  summary: 'Steady profile that is carried along a channel and diffuses across it (Lerat and Corre 2001)',
  cells: [21, 21],
  parameters: {},
  create([nx, ny]) {
    const exact = ({ x, y }: Point): number => Math.exp((-(Math.PI ** 2) * x) / REYNOLDS) * Math.sin(Math.PI * y);
    return {
      ...common,
      equation: convectionDiffusion({ velocity: [1, 0], diffusivity: [0, 1 / REYNOLDS] }),
      grid: grid({ x: unit(nx), y: unit(ny) }),
      initial: () => 1,
      boundary: { xMin: dirichlet(exact), xMax: 'outflow', y: dirichlet(0) },
      exact,
    };
  },
});

export const burgersSteadyShock = catalogueEntry({
  id: 'burgers-steady-shock',
  summary: 'A ramp that steepens into a shock at rest (Lerat and Corre 2001)',
  cells: [21],
  parameters: {},
  create: ([nodes]) => ({
    ...common,
    equation: burgers(),
    grid: grid({ x: unit(nodes) }),
    initial: ({ x }) => 1 - 2 * x,
    boundary: { xMin: dirichlet(1), xMax: dirichlet(-1) },
    exact: ({ x }) => Math.sign(0.5 - x),
  }),
});
