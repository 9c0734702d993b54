import { notFinite } from '../core/callbacks.js';
import { SharpwaveError } from '../core/errors.js';
import { isRecord, optionsOf, parseOptions, satisfying } from '../core/options.js';
import { part } from '../core/part.js';
import type { Point } from '../core/point.js';
import { AXIS_NAMES } from '../core/point.js';
import { suggestName } from '../core/text.js';
import type { Equation, Model } from './equation.js';

/** Options of `advection`. */
export interface AdvectionOptions {
  /** One number for each axis, or a function that gives them. */
  velocity: readonly number[] | ((point: Point, time: number) => readonly number[]);
}

/** What all equations for one field share. */
export const scalarModel = (field: string): Omit<Model, 'physics' | 'refuseWall'> => ({
  fields: [field],
  derived: new Map(),
  totals: [field],
  vectors: [],
  toConserved(values, u) {
    let value = values;
    if (isRecord(values)) {
      for (const name in values)
        if (name !== field) return `there is no field '${name}'. ${suggestName(name, [field])}`;
      value = values[field];
    }
    if (typeof value !== 'number' || !Number.isFinite(value)) return notFinite(field, value);
    u[0] = value;
    return undefined;
  },
  findFault: (u) => (Number.isFinite(u[0]) ? undefined : notFinite(field, u[0])),
});

export const advectionSchema = optionsOf({
  velocity: satisfying<AdvectionOptions['velocity']>(
    'an array of one finite number for each axis, or a function (point, t) that gives one',
    (value) =>
      typeof value === 'function' || (Array.isArray(value) && value.length > 0 && value.every(Number.isFinite)),
  ),
});

function constantAdvection(velocity: readonly number[], dimensions: number): Model {
  if (velocity.length !== dimensions) {
    throw new SharpwaveError(
      'INCOMPATIBLE',
      `advection: the velocity has ${velocity.length} components, but the grid is ${dimensions}D. Give one for each axis.`,
    );
  }
  return {
    ...scalarModel('u'),
    physics: { law: 'advection', velocity },
    refuseWall(axis, normals) {
      if (!normals) return velocity[axis] === 0 ? undefined : `the velocity along ${AXIS_NAMES[axis]} would cross it`;
      const across = (normal: readonly number[]): number =>
        normal.reduce((sum, part, d) => sum + part * velocity[d], 0);
      const isAlong = normals.every((normal) => Math.abs(across(normal)) <= 1e-9 * Math.hypot(...velocity));
      return isAlong ? undefined : 'the velocity would cross it';
    },
  };
}

/** Transport in conservative form: du/dt + div(velocity u) = 0. */
export function advection(options: AdvectionOptions): Equation<'u'> {
  const given = parseOptions('advection', advectionSchema, options).velocity;
  const velocity = typeof given === 'function' ? given : Object.freeze([...given]);
  return {
    ...part('equation', 'advection', { velocity }),
    bind: (dimensions) =>
      typeof velocity === 'function'
        ? {
            ...scalarModel('u'),
            physics: { law: 'variable-advection' },
            velocityField: velocity,
            refuseWall: () => undefined,
          }
        : constantAdvection(velocity, dimensions),
  };
}

/** The inviscid Burgers equation, with the flux u²/2 along every axis. */
export function burgers(options?: Record<string, never>): Equation<'u'> {
  parseOptions('burgers', optionsOf({}).optional(), options);
  return {
    ...part('equation', 'burgers'),
    bind: () => ({
      ...scalarModel('u'),
      physics: { law: 'burgers' },
      refuseWall: () => 'u has no direction to reflect',
    }),
  };
}
