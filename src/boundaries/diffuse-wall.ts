import { SharpwaveError } from '../core/errors.js';
import { finite, optionsOf, parseOptions, positive, satisfying } from '../core/options.js';
import type { Point } from '../core/point.js';
import type { BoundaryCondition } from './conditions.js';
import type { Responsive } from './responsive.js';

type WallValue = number | ((point: Point, time: number) => number);

/** Options of `diffuseWall`. */
export interface DiffuseWallOptions {
  temperature: WallValue;
  /** Along the wall, towards higher x or y. By default 0. */
  tangentialVelocity?: WallValue;
}

export interface DiffuseWall extends Responsive, Readonly<Required<DiffuseWallOptions>> {}

const schema = optionsOf({
  temperature: satisfying<WallValue>(
    'a positive number, or a function (point, t) that gives one',
    (value) => typeof value === 'function' || positive.safeParse(value).success,
  ),
  tangentialVelocity: satisfying<WallValue>(
    'a finite number, or a function (point, t) that gives one',
    (value) => typeof value === 'function' || finite.safeParse(value).success,
  ).default(0),
});

/** A wall that sends every particle of a BGK gas back, as from a Maxwellian with its own temperature and velocity. */
export function diffuseWall(options: DiffuseWallOptions): Responsive {
  const wall: DiffuseWall = {
    role: 'boundary',
    name: 'diffuseWall',
    ...parseOptions('diffuseWall', schema, options),
    mirrors: false,
    bind() {
      throw new SharpwaveError('INCOMPATIBLE', "boundary: diffuseWall is for bgk(). Use 'wall'.");
    },
  };
  return wall;
}

export function isDiffuseWall(condition: BoundaryCondition): condition is DiffuseWall {
  return typeof condition === 'object' && condition.name === 'diffuseWall';
}
