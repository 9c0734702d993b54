// Walls to which a viscous gas sticks.
import { SharpwaveError } from '../core/errors.js';
import { optionsOf, parseOptions, positive, satisfying } from '../core/options.js';
import { fieldFormula } from '../equations/fields.js';
import type { BoundaryCondition } from './conditions.js';
import type { Responsive } from './responsive.js';

/** Options of `adiabaticWall`. */
export interface AdiabaticWallOptions {
  /** One number for each axis. The wall slides within itself, so only the part along it counts. By default at rest. */
  velocity?: readonly number[];
}

/** Options of `isothermalWall`. */
export interface IsothermalWallOptions extends AdiabaticWallOptions {
  temperature: number;
}

/** It has a temperature unless it is adiabatic. */
export interface NoSlipWall extends Responsive, Readonly<Partial<IsothermalWallOptions>> {}

const velocity = satisfying<readonly number[]>(
  'an array of one finite number for each axis',
  (value) => Array.isArray(value) && value.every(Number.isFinite),
).optional();

/** The velocity of the gas on a face of the wall with this unit normal. */
export function slidingVelocity({ velocity }: NoSlipWall, normal: readonly number[]): number[] {
  const across = normal.reduce((sum, part, d) => sum + part * (velocity?.[d] ?? 0), 0);
  return normal.map((part, d) => (velocity?.[d] ?? 0) - across * part);
}

function noSlipWall(name: 'adiabaticWall' | 'isothermalWall', options: Partial<IsothermalWallOptions>): NoSlipWall {
  const wall: NoSlipWall = {
    role: 'boundary',
    name,
    ...options,
    mirrors: true,
    bind(model) {
      const { transport, primitives = [], fields } = model;
      if (!transport) throw new SharpwaveError('INCOMPATIBLE', `boundary: ${name} is for navierStokes(). Use 'wall'.`);
      const dimensions = fields.length - 2;
      if (wall.velocity && wall.velocity.length !== dimensions) {
        const cause = `the velocity has ${wall.velocity.length} components, but the grid is ${dimensions}D`;
        throw new SharpwaveError('INCOMPATIBLE', `${name}: ${cause}. Give one for each axis.`);
      }
      const [pressureOf, temperatureOf] = [fieldFormula(model, 'pressure'), fieldFormula(model, 'temperature')];
      const ghost: Record<string, number> = {};
      return (interior, _point, _time, normal) => {
        // The wall's temperature is the geometric mean of the cell's and the ghost's, which keeps the ghost's positive.
        const ratio = wall.temperature === undefined ? 1 : temperatureOf(interior) / wall.temperature;
        ghost.density = interior[0] * ratio * ratio;
        slidingVelocity(wall, normal).forEach((part, d) => {
          ghost[primitives[1 + d]] = 2 * part - interior[1 + d] / interior[0];
        });
        ghost.pressure = pressureOf(interior);
        return ghost;
      };
    },
  };
  return wall;
}

/** A no-slip wall that no heat crosses. */
export function adiabaticWall(options?: AdiabaticWallOptions): Responsive {
  return noSlipWall('adiabaticWall', parseOptions('adiabaticWall', optionsOf({ velocity }).default({}), options));
}

/** A no-slip wall that is held at a temperature. */
export function isothermalWall(options: IsothermalWallOptions): Responsive {
  const schema = optionsOf({ temperature: positive, velocity });
  return noSlipWall('isothermalWall', parseOptions('isothermalWall', schema, options));
}

export function isNoSlipWall(condition: BoundaryCondition): condition is NoSlipWall {
  return typeof condition === 'object' && (condition.name === 'adiabaticWall' || condition.name === 'isothermalWall');
}
