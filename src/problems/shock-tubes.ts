// Riemann problems, which have exact solutions.
import type { GasField } from '../equations/euler.js';
import { euler, gammaSchema } from '../equations/euler.js';
import type { ExactRiemannOptions } from '../equations/riemann.js';
import { exactRiemann } from '../equations/riemann.js';
import { grid } from '../grids/cartesian.js';
import type { CatalogueEntry } from './entry.js';
import { catalogueEntry } from './entry.js';

interface Tube extends ExactRiemannOptions {
  id: string;
  summary: string;
  from: number;
  to: number;
  cells: number;
  until: number;
}

function shockTube({
  id,
  summary,
  from,
  to,
  cells,
  until,
  ...jump
}: Tube): CatalogueEntry<GasField, { gamma: number }> {
  return catalogueEntry({
    id,
    summary,
    cells: [cells],
    parameters: { gamma: gammaSchema.default(jump.gamma ?? 1.4) },
    create([count], { gamma }) {
      const exact = exactRiemann({ ...jump, gamma });
      const tube = grid({ x: { from, to, cells: count } });
      return { equation: euler({ gamma }), grid: tube, initial: exact, exact, boundary: 'outflow', until };
    },
  });
}

export const sod = shockTube({
  id: 'sod',
  summary: 'Shock tube of Sod (1978)',
  from: 0,
  to: 1,
  position: 0.5,
  cells: 200,
  until: 0.2,
  left: { density: 1, pressure: 1 },
  right: { density: 0.125, pressure: 0.1 },
});

export const lax = shockTube({
  id: 'lax',
  summary: 'Shock tube of Lax (1954), with a strong contact',
  from: 0,
  to: 1,
  position: 0.5,
  cells: 200,
  until: 0.13,
  left: { density: 0.445, velocityX: 0.698, pressure: 3.528 },
  right: { density: 0.5, pressure: 0.571 },
});

export const leBlanc = shockTube({
  id: 'le-blanc',
  summary: 'Shock tube of Le Blanc, with a pressure ratio of a billion',
  from: 0,
  to: 9,
  position: 3,
  cells: 900,
  until: 6,
  gamma: 5 / 3,
  left: { density: 1, pressure: 2 / 30 },
  right: { density: 1e-3, pressure: 2e-10 / 3 },
});

export const doubleRarefaction = shockTube({
  id: 'double-rarefaction',
  summary: 'Two rarefactions that leave a vacuum between them',
  from: -1,
  to: 1,
  position: 0,
  cells: 400,
  until: 0.1,
  left: { density: 1, velocityX: -4, pressure: 0.4 },
  right: { density: 1, velocityX: 4, pressure: 0.4 },
});

export const lowDensity = shockTube({
  id: 'low-density',
  summary: 'Two rarefactions that nearly empty the tube, of Einfeldt et al. (1991)',
  from: 0,
  to: 1,
  position: 0.5,
  cells: 200,
  until: 0.15,
  left: { density: 1, velocityX: -2, pressure: 0.4 },
  right: { density: 1, velocityX: 2, pressure: 0.4 },
});

export const movingContact = shockTube({
  id: 'moving-contact',
  summary: 'An isolated contact discontinuity, of Liu and Osher (1998)',
  from: 0,
  to: 1,
  position: 0.5,
  cells: 200,
  until: 0.2,
  left: { density: 1, velocityX: 1, pressure: 0.2 },
  right: { density: 2, velocityX: 1, pressure: 0.2 },
});

export const expansionShock = shockTube({
  id: 'expansion-shock',
  summary: 'A standing Mach 2 shock in reverse, which has to open into a fan',
  from: 0,
  to: 1,
  position: 0.5,
  cells: 200,
  until: 0.1,
  left: { density: 8 / 3, velocityX: 0.75 * Math.sqrt(1.4), pressure: 4.5 },
  right: { density: 1, velocityX: 2 * Math.sqrt(1.4), pressure: 1 },
});
