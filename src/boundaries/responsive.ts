// Conditions whose ghost states depend on the interior.
import { SharpwaveError } from '../core/errors.js';
import { callback, isRecord, optionsOf, parseOptions, positive, satisfying } from '../core/options.js';
import type { Point } from '../core/point.js';
import type { Model, PointValues } from '../equations/equation.js';
import { fieldFormula } from '../equations/fields.js';
import type { Flow, Medium } from './characteristics.js';
import { farFieldFlow, flowOf, inflowFlow, mediumOf, outflowFlow, valuesOf } from './characteristics.js';

/** Gives a ghost's {@link PointValues} from the conserved fields of an interior cell and the outward unit normal. */
export type Response = (interior: Float64Array, point: Point, time: number, normal: readonly number[]) => unknown;

export interface Responsive<Field extends string = never> {
  readonly role: 'boundary';
  /** Never present: it carries the field names for the type checker. */
  readonly fieldType?: Field;
  readonly name:
    | 'farField'
    | 'subsonicInflow'
    | 'subsonicOutflow'
    | 'boundaryFunction'
    | 'diffuseWall'
    | 'silverMueller'
    | 'adiabaticWall'
    | 'isothermalWall';
  /** @internal Whether a ghost sees the cell that it mirrors, and not the one at the edge. */
  readonly mirrors: boolean;
  /** @internal */
  bind(model: Model): Response;
}

/** Options of `subsonicInflow`. */
export interface SubsonicInflowOptions {
  /** The pressure and density of the reservoir, where the gas is at rest. */
  totalPressure: number;
  totalDensity: number;
  /** The direction of the flow, one number for each axis. By default straight in. */
  direction?: readonly number[];
}

type Rule = (inside: Flow, normal: readonly number[], point: Point, time: number) => Flow;

function characteristic(name: Responsive['name'], ruleFor: (medium: Medium, model: Model) => Rule): Responsive {
  return {
    role: 'boundary',
    name,
    mirrors: false,
    bind(model) {
      const medium = mediumOf(model);
      if (!medium || (name !== 'farField' && medium.isWater)) {
        const cause = `${name} is for ${name === 'farField' ? 'a gas or shallow water' : 'a gas'}`;
        throw new SharpwaveError('INCOMPATIBLE', `boundary: ${cause}. Use dirichlet, 'outflow' or boundaryFunction.`);
      }
      const rule = ruleFor(medium, model);
      return (interior, point, time, normal) =>
        valuesOf(model, medium, rule(flowOf(medium, interior), normal, point, time), interior);
    },
  };
}

const stateSchema = satisfying(
  'a state, or a function (point, t) that gives one',
  (state) => typeof state === 'function' || isRecord(state),
);

/** Lets waves out, and takes those that come in from a distant state. It suits any direction and Mach number. */
export function farField<Field extends string>(
  state: PointValues<Field> | ((point: Point, time: number) => PointValues<Field>),
): Responsive<Field> {
  parseOptions('farField', stateSchema, state);
  return characteristic('farField', (medium, model) => {
    const u = new Float64Array(model.fields.length);
    return (inside, normal, point, time) => {
      const complaint =
        model.toConserved(typeof state === 'function' ? state(point, time) : state, u) ?? model.findFault(u);
      if (complaint !== undefined) throw new SharpwaveError('INVALID_DATA', complaint);
      return farFieldFlow(medium, inside, flowOf(medium, u), normal);
    };
  });
}

const inflowSchema = optionsOf({
  totalPressure: positive,
  totalDensity: positive,
  direction: satisfying<readonly number[]>(
    'one number for each axis, not all zero',
    (value) => Array.isArray(value) && value.every(Number.isFinite) && value.some((part) => part !== 0),
  ).optional(),
});

/** Gas that flows in from a reservoir, as fast as the interior draws it, up to the speed of sound. */
export function subsonicInflow(options: SubsonicInflowOptions): Responsive {
  const { totalPressure, totalDensity, direction } = parseOptions('subsonicInflow', inflowSchema, options);
  const unit = direction?.map((part) => part / Math.hypot(...direction));
  const reservoir = { density: totalDensity, pressure: totalPressure, velocity: [] };
  return characteristic('subsonicInflow', (medium) => (inside, normal) => {
    if (unit && (unit.length !== normal.length || unit.reduce((sum, part, d) => sum + part * normal[d], 0) >= 0)) {
      throw new SharpwaveError(
        'INVALID_DATA',
        'the direction must have one number for each axis, and point into the domain.',
      );
    }
    return inflowFlow(medium, inside, reservoir, unit ?? normal.map((part) => -part), normal);
  });
}

/** Gas that leaves against a back pressure. Where it leaves supersonically, the pressure has no effect. */
export function subsonicOutflow(options: { pressure: number }): Responsive {
  const { pressure } = parseOptions('subsonicOutflow', optionsOf({ pressure: positive }), options);
  return characteristic(
    'subsonicOutflow',
    (medium) => (inside, normal) => outflowFlow(medium, inside, pressure, normal),
  );
}

/**
 * Your own condition. `interior` is the cell that the ghost at `point` mirrors, in the form that a state is given in:
 * for a gas, density, velocity and pressure. `normal` points outward.
 */
export function boundaryFunction(
  ghostState: (
    interior: Readonly<Record<string, number>>,
    point: Point,
    time: number,
    normal: readonly number[],
  ) => PointValues,
): Responsive {
  parseOptions('boundaryFunction', callback('(interior, point, t, normal) that gives a state'), ghostState);
  return {
    role: 'boundary',
    name: 'boundaryFunction',
    mirrors: true,
    bind(model) {
      const formulas = (model.primitives ?? model.fields).map((name) => ({ name, formula: fieldFormula(model, name) }));
      const named: Record<string, number> = {};
      return (interior, point, time, normal) => {
        for (const { name, formula } of formulas) named[name] = formula(interior);
        return ghostState(named, point, time, normal);
      };
    },
  };
}
