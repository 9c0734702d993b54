// Supersonic streams that meet a body, on unstructured meshes.
import { dirichlet } from '../boundaries/conditions.js';
import { numberWhere } from '../core/options.js';
import type { GasField } from '../equations/euler.js';
import { euler } from '../equations/euler.js';
import { catalogueEntry } from './entry.js';
import type { Curve, Outline } from './outline-mesh.js';
import { outlineMesh, polygon } from './outline-mesh.js';

/** Its speed of sound is 1. */
const streamAt = (mach: number): Partial<Record<GasField, number>> => ({ density: 1.4, velocityX: mach, pressure: 1 });

const TUNNEL: Outline = {
  corner: [0, 0],
  extent: [3, 1],
  loops: [
    polygon(['wall', 0, 0], ['wall', 0.6, 0], ['wall', 0.6, 0.2], ['outlet', 3, 0.2], ['wall', 3, 1], ['inlet', 0, 1]),
  ],
  contains: (x, y) => x > 0 && x < 3 && y < 1 && y > (x < 0.6 ? 0 : 0.2),
};

export const forwardStep = catalogueEntry({
  id: 'forward-step',
  summary: 'Mach 3 wind tunnel with a step of Woodward and Colella (1984), on an unstructured mesh',
  cells: [240, 80],
  parameters: {},
  create: (cells) => ({
    ...{ equation: euler(), grid: outlineMesh(TUNNEL, cells), initial: () => streamAt(3), until: 4 },
    boundary: { inlet: dirichlet<GasField>(streamAt(3)), outlet: 'outflow', wall: 'wall' },
  }),
});

const RADIUS = 0.5;

/** In quarters, so that the coarsest mesh still has a body. */
const CIRCLE = [0, 1, 2, 3].map((quarter): Curve => {
  const angle = (share: number): number => (Math.PI / 2) * (quarter + share);
  const at = (share: number): [number, number] => [RADIUS * Math.cos(angle(share)), RADIUS * Math.sin(angle(share))];
  return { name: 'cylinder', length: (Math.PI / 2) * RADIUS, at };
});

const AROUND_CYLINDER: Outline = {
  corner: [-1.5, -2],
  extent: [4.5, 4],
  loops: [polygon(['outlet', -1.5, -2], ['outlet', 3, -2], ['outlet', 3, 2], ['inlet', -1.5, 2]), CIRCLE],
  contains: (x, y) => x > -1.5 && x < 3 && Math.abs(y) < 2 && x * x + y * y > RADIUS * RADIUS,
};

export const supersonicCylinder = catalogueEntry({
  id: 'supersonic-cylinder',
  summary: 'A bow shock ahead of a cylinder, and the near vacuum behind it, on an unstructured mesh',
  cells: [180, 160],
  // A slower stream would push the shock to the inlet.
  parameters: { mach: numberWhere('a number from 2 to 100', (mach) => mach >= 2 && mach <= 100).default(3) },
  create: (cells, { mach }) => ({
    ...{ equation: euler(), grid: outlineMesh(AROUND_CYLINDER, cells), initial: () => streamAt(mach), until: 9 / mach },
    boundary: { inlet: dirichlet<GasField>(streamAt(mach)), outlet: 'outflow', cylinder: 'wall' },
  }),
});
