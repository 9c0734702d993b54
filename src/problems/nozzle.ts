// Table II of Wilcoxson and Manousiouthakis (1994). The conserved fields are products with the area.
import { dirichlet } from '../boundaries/conditions.js';
import { boundaryFunction } from '../boundaries/responsive.js';
import { oneOf } from '../core/options.js';
import type { Point } from '../core/point.js';
import { createPoint } from '../core/point.js';
import { euler } from '../equations/euler.js';
import { nozzleFlow } from '../equations/nozzle.js';
import type { GasState } from '../equations/riemann.js';
import { grid } from '../grids/cartesian.js';
import { eno } from '../schemes/shock-capturing/eno.js';
import { linearisedImplicit } from '../steppers/linearised-implicit.js';
import { catalogueEntry } from './entry.js';

const [GAMMA, LENGTH] = [1.4, 10];

interface Conserved {
  density: number;
  momentumX: number;
  energy: number;
}

function primitive({ density, momentumX, energy }: Conserved): GasState {
  return { density, velocityX: momentumX / density, pressure: (GAMMA - 1) * (energy - momentumX ** 2 / (2 * density)) };
}

const DIVERGING = {
  area: (x: number) => 1.398 + 0.347 * Math.tanh(0.8 * x - 4),
  inlet: { density: 0.5277, momentumX: 0.6855, energy: 1.4465 },
  throat: 0,
};

const CASES = {
  1: { ...DIVERGING, outletEnergy: 3.4354 },
  2: { ...DIVERGING, outletEnergy: 3.985 },
  3: {
    // Equation 72 misprints the argument.
    area: (x: number) => 1.75 - 0.75 * Math.cos(Math.PI * (x / 5 - 1)),
    inlet: { density: 1.255, momentumX: 3.263, energy: 6.6225 },
    throat: 5,
    outletEnergy: 31.3,
  },
};

export const nozzle = catalogueEntry({
  id: 'nozzle',
  summary: 'Standing shock in a nozzle, for `steady`; fields include the area (Wilcoxson and Manousiouthakis 1994)',
  cells: [21],
  parameters: { column: oneOf(1, 2, 3).default(3) },
  create([nodes], { column }) {
    const { area, inlet, throat, outletEnergy } = CASES[column];
    const { exact, source } = nozzleFlow({
      area,
      from: 0,
      to: LENGTH,
      inlet: primitive(inlet),
      outletEnergy,
      gamma: GAMMA,
    });
    const outletDensity = exact({ ...createPoint(), x: LENGTH }).density;
    const initial = ({ x }: Point): Conserved => {
      const share = Math.max(0, x - throat) / (LENGTH - throat);
      const density = inlet.density + share * (outletDensity - inlet.density);
      return { density, momentumX: inlet.momentumX, energy: inlet.energy + share * (outletEnergy - inlet.energy) };
    };
    return {
      equation: euler({ gamma: GAMMA }),
      grid: grid({ x: { from: 0, to: LENGTH, nodes } }),
      initial,
      exact,
      source,
      boundary: {
        xMin: dirichlet(inlet),
        xMax: boundaryFunction(({ density, velocityX }) => ({
          density,
          momentumX: density * velocityX,
          energy: outletEnergy,
        })),
      },
      scheme: eno({ flux: 'roe-convex' }),
      stepper: linearisedImplicit(),
      until: 1000,
    };
  },
});
