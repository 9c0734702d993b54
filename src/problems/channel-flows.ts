// The 2D gas flows of Wang and Huang (2002), and the flow over a ramp.
import { dirichlet } from '../boundaries/conditions.js';
import { SharpwaveError } from '../core/errors.js';
import { numberWhere, positive } from '../core/options.js';
import type { Point } from '../core/point.js';
import { euler } from '../equations/euler.js';
import { grid } from '../grids/cartesian.js';
import { curvilinearGrid } from '../grids/curvilinear.js';
import { bisect } from '../math/bisect.js';
import { catalogueEntry } from './entry.js';

const GAMMA = 1.4;

interface Gas {
  density: number;
  velocityX: number;
  velocityY: number;
  pressure: number;
}

export const convectedVortex = catalogueEntry({
  id: 'convected-vortex',
  summary: 'Weak vortex in a stream at Mach 0.1; its exact solution is the incompressible one (Wang and Huang 2002)',
  cells: [60, 30],
  parameters: {},
  create([nx, ny]) {
    const stream = { density: 1, velocityX: 1, pressure: 100 / GAMMA };
    const exact = ({ x, y }: Point, time: number): Gas => {
      const swirl = 0.02 * Math.exp(-((x - time) ** 2 + y * y) / 2);
      const pressure = stream.pressure - (swirl * swirl) / 2;
      return { density: 1, velocityX: 1 - swirl * y, velocityY: swirl * (x - time), pressure };
    };
    return {
      equation: euler({ gamma: GAMMA }),
      grid: grid({ x: { from: -6, to: 18, cells: nx }, y: { from: -6, to: 6, cells: ny } }),
      initial: exact,
      exact,
      boundary: dirichlet(stream),
      until: 12,
    };
  },
});

/** The gas behind a standing shock whose normal, which points downstream, has this angle to the x axis. */
function behindShock({ density, velocityX, velocityY, pressure }: Gas, angle: number): Gas {
  const normal = velocityX * Math.cos(angle) + velocityY * Math.sin(angle);
  const machSquared = (density * normal * normal) / (GAMMA * pressure);
  const compression = ((GAMMA + 1) * machSquared) / ((GAMMA - 1) * machSquared + 2);
  const loss = normal * (1 - 1 / compression);
  return {
    density: density * compression,
    velocityX: velocityX - loss * Math.cos(angle),
    velocityY: velocityY - loss * Math.sin(angle),
    pressure: pressure + density * normal * loss,
  };
}

export const shockReflection = catalogueEntry({
  id: 'shock-reflection',
  summary: 'Oblique shock at Mach 2.9 reflected by a wall; its exact solution is the steady one (Wang and Huang 2002)',
  cells: [80, 30],
  parameters: {},
  create([nx, ny]) {
    const inflow = { density: 1, velocityX: 2.9, velocityY: 0, pressure: 1 / GAMMA };
    const incidence = (29 * Math.PI) / 180;
    const top = behindShock(inflow, Math.PI / 2 - incidence);
    // The reflected shock is the weak one that turns the flow back along the wall.
    const behindReflection = (slope: number): Gas => behindShock(top, slope - Math.PI / 2);
    const reflection = bisect(0.3, 0.6, (slope) => behindReflection(slope).velocityY > 0);
    const [foot, last] = [1 / Math.tan(incidence), behindReflection(reflection)];
    return {
      equation: euler({ gamma: GAMMA }),
      grid: grid({ x: { from: 0, to: 4.1, cells: nx }, y: { from: 0, to: 1, cells: ny } }),
      initial: () => inflow,
      exact: ({ x, y }: Point) => (x < foot * (1 - y) ? inflow : y > (x - foot) * Math.tan(reflection) ? top : last),
      boundary: { xMin: dirichlet(inflow), xMax: 'outflow', yMin: 'wall', yMax: dirichlet(top) } as const,
      until: 6,
    };
  },
});

export const ramp = catalogueEntry({
  id: 'ramp',
  summary: 'Oblique shock on a ramp, on a curvilinear grid; its exact solution is the steady one (NACA Report 1135)',
  cells: [120, 60],
  parameters: {
    mach: numberWhere('a number above 1', (mach) => mach > 1).default(2),
    angle: positive.default(15),
  },
  create([nx, ny], { mach, angle: degrees }) {
    const inflow = { density: 1, velocityX: mach, velocityY: 0, pressure: 1 / GAMMA };
    const slope = Math.tan((degrees * Math.PI) / 180);
    const behind = (angle: number): Gas => behindShock(inflow, angle - Math.PI / 2);
    const isSubsonic = ({ density, velocityX, velocityY, pressure }: Gas): boolean =>
      density * (velocityX ** 2 + velocityY ** 2) < GAMMA * pressure;
    const turn = (angle: number): number =>
      Math.atan2(behind(angle).velocityY, behind(angle).velocityX) * (180 / Math.PI);
    const machAngle = Math.asin(1 / mach);
    const sonic = bisect(machAngle, Math.PI / 2, (angle) => isSubsonic(behind(angle)));
    if (degrees >= turn(sonic)) {
      const cause = `at Mach ${mach} the flow behind the shock is supersonic only below ${turn(sonic).toFixed(2)} degrees`;
      throw new SharpwaveError('INVALID_OPTION', `ramp: ${cause}. Lower angle, or raise mach.`);
    }
    const shock = bisect(machAngle, sonic, (angle) => turn(angle) > degrees);
    // The corner is at the origin and on a grid line, and the shock leaves through the right side.
    const [before, height] = [Math.floor(nx / 4), 1.25 * Math.tan(shock)];
    return {
      equation: euler({ gamma: GAMMA }),
      grid: curvilinearGrid({
        x: { from: -before / (nx - before), to: 1, cells: nx },
        y: { from: 0, to: 1, cells: ny },
        map: ({ x, y }) => ({ x, y: y * height + (1 - y) * slope * Math.max(x, 0) }),
      }),
      initial: () => inflow,
      exact: ({ x, y }: Point) => (y > x * Math.tan(shock) ? inflow : behind(shock)),
      boundary: { xMin: dirichlet(inflow), xMax: 'outflow', yMin: 'wall', yMax: dirichlet(inflow) } as const,
      until: 5 / mach,
    };
  },
});
