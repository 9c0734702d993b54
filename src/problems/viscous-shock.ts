import { dirichlet } from '../boundaries/conditions.js';
import { finite, numberWhere, positive } from '../core/options.js';
import type { Point } from '../core/point.js';
import type { PointValues } from '../equations/equation.js';
import type { GasField } from '../equations/euler.js';
import { navierStokes } from '../equations/navier-stokes.js';
import { grid } from '../grids/cartesian.js';
import { bisect } from '../math/bisect.js';
import { catalogueEntry } from './entry.js';

const GAMMA = 1.4;

export const viscousShock = catalogueEntry({
  id: 'viscous-shock',
  summary: 'The inner structure of a moving shock, exact at a Prandtl number of 3/4 (Becker 1922)',
  cells: [160],
  parameters: {
    mach: numberWhere('a number above 1', (value) => value > 1).default(2),
    viscosity: positive.default(0.1),
    speed: finite.default(0.3),
  },
  create([cells], { mach, viscosity, speed }) {
    // In the frame of the shock the total enthalpy is constant, and the speed of sound ahead is 1.
    const [massFlux, enthalpy] = [GAMMA * mach, 1 / (GAMMA - 1) + mach ** 2 / 2];
    const behind = (2 * (GAMMA - 1) * enthalpy) / ((GAMMA + 1) * mach);
    const length = ((8 / 3) * viscosity * GAMMA) / ((GAMMA + 1) * massFlux * (mach - behind));
    const placeOf = (u: number): number => length * (mach * Math.log(mach - u) - behind * Math.log(u - behind));
    const exact = ({ x }: Point, time: number): PointValues<GasField> => {
      const u = bisect(behind, mach, (trial) => placeOf(trial) < x - speed * time);
      const density = massFlux / u;
      return { density, velocityX: u + speed, pressure: density * (1 - 1 / GAMMA) * (enthalpy - u ** 2 / 2) };
    };
    return {
      equation: navierStokes({ gamma: GAMMA, viscosity, prandtl: 0.75 }),
      grid: grid({ x: { from: -1, to: 1, cells } }),
      initial: (point) => exact(point, 0),
      exact,
      boundary: dirichlet(exact),
      until: 0.3,
    };
  },
});
