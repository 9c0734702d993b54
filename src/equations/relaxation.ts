// Systems with a few constant speeds and a stiff source.
import { notFinite } from '../core/callbacks.js';
import { messageOf, SharpwaveError } from '../core/errors.js';
import { callback, isRecord, optionsOf, parseOptions, positive } from '../core/options.js';
import { part } from '../core/part.js';
import { brief, show, suggestName } from '../core/text.js';
import type { Fields, Value } from '../kernels/formulas/formula.js';
import { minus, over, plus, sum, times } from '../kernels/formulas/formula.js';
import type { Equation, Model } from './equation.js';

type Matrix = readonly (readonly number[])[];

/** Each wave moves at its own speed along every axis, and collisions add a multiple of `exchange` to the waves. */
export interface RelaxationPhysics {
  readonly law: 'relaxation';
  readonly knudsen: number;
  /** Whether the first field must be positive. */
  readonly hasDensity?: boolean;
  readonly speeds: readonly number[];
  readonly toWaves: Matrix;
  readonly toFields: Matrix;
  readonly exchange: readonly number[];
  /** The wave that a wall turns each into. */
  readonly reflections?: readonly number[];
  /** The user's function of the first field, if there is one. */
  readonly flux?: (u: number) => number;
  /**
   * Knudsen times the multiple's rate, after a backward Euler step from these waves that takes `steps` Knudsens. `flux`
   * is the result of the user's function.
   */
  imbalance(waves: Fields, steps: Value, flux: Value): Value;
  /** Says why the fluid limit of these fields is ill-posed, if it is. */
  findInstability?(u: Float64Array): string | undefined;
}

/** Options of `broadwell` and `twoVelocity`. */
export interface RelaxationOptions {
  /** The relaxation time. */
  knudsen: number;
}

/** Options of `xinJin`. */
export interface XinJinOptions extends RelaxationOptions {
  /** Of the conservation law that is the limit. By default u² / 2. */
  flux?: (u: number) => number;
  /** It must exceed the slope of the flux. By default 1. */
  speed?: number;
}

interface Definition extends Pick<Model, 'fields' | 'physics'>, Partial<Pick<Model, 'totals' | 'derived'>> {
  readonly physics: RelaxationPhysics;
  /** For each field that may be left out, its value from the fields before it. */
  readonly fallbacks: readonly (((u: Float64Array) => number) | undefined)[];
}

function relaxationModel({ fields, physics, fallbacks, ...rest }: Definition): Model {
  return {
    fields,
    physics,
    totals: rest.totals ?? fields,
    derived: rest.derived ?? new Map(),
    vectors: [],
    toConserved(values, u) {
      const given = typeof values === 'number' ? { [fields[0]]: values } : values;
      if (!isRecord(given)) return `the state must be an object { ${fields.join(', ')} }, but got ${show(values)}.`;
      for (const name in given)
        if (!fields.includes(name)) return `there is no field '${name}'. ${suggestName(name, fields)}`;
      for (let field = 0; field < fields.length; field++) {
        const value = given[fields[field]] ?? fallbacks[field]?.(u);
        if (typeof value !== 'number' || !Number.isFinite(value)) return notFinite(fields[field], value);
        u[field] = value;
      }
      return undefined;
    },
    findFault(u) {
      for (let field = 0; field < u.length; field++)
        if (!Number.isFinite(u[field])) return notFinite(fields[field], u[field]);
      return physics.hasDensity && u[0] <= 0 ? `density is ${brief(u[0])}, but must be positive.` : undefined;
    },
    refuseWall: () => (physics.reflections ? undefined : 'the system has no velocity for it to reverse'),
  };
}

function relaxationEquation<Field extends string>(
  name: string,
  options: Record<string, unknown>,
  mostDimensions: number,
  definition: Definition,
): Equation<Field> {
  return {
    ...part('equation', name, options),
    bind(dimensions) {
      if (dimensions <= mostDimensions) return relaxationModel(definition);
      const axes = mostDimensions === 1 ? 'x alone' : 'x, or x and y';
      throw new SharpwaveError('INCOMPATIBLE', `${name}() has no ${dimensions}D form. Give the grid ${axes}.`);
    },
  };
}

function checkedFlux(flux: (u: number) => unknown): (u: number) => number {
  return (u) => {
    let value: unknown;
    try {
      value = flux(u);
    } catch (cause) {
      throw new SharpwaveError('CALLBACK_FAILED', `The flux at u = ${brief(u)} threw: ${messageOf(cause)}`, { cause });
    }
    return typeof value === 'number' ? value : NaN;
  };
}

const xinJinSchema = optionsOf({
  knudsen: positive,
  flux: callback<(u: number) => number>('(u) that gives a number').optional(),
  speed: positive.default(1),
});

/** Jin and Xin (1995): u_t + v_x = 0 and v_t + speed² u_x = (flux(u) - v) / knudsen. The field `flux` is v. */
export function xinJin(options: XinJinOptions): Equation<'u' | 'flux'> {
  const resolved = parseOptions('xinJin', xinJinSchema, options);
  const { knudsen, speed } = resolved;
  const flux = resolved.flux ? checkedFlux(resolved.flux) : (u: number) => 0.5 * u * u;
  return relaxationEquation('xinJin', resolved, 2, {
    fields: ['u', 'flux'],
    fallbacks: [undefined, (u) => flux(u[0])],
    physics: {
      law: 'relaxation',
      knudsen,
      speeds: [-speed, speed],
      toWaves: [
        [1, -1 / speed],
        [1, 1 / speed],
      ],
      toFields: [
        [0.5, 0.5],
        [-0.5 * speed, 0.5 * speed],
      ],
      exchange: [-1 / speed, 1 / speed],
      flux: resolved.flux && flux,
      imbalance([left, right], steps, given) {
        const u = times(plus(left, right), 0.5);
        const equilibrium = resolved.flux ? given : times(times(u, 0.5), u);
        return over(minus(equilibrium, times(minus(right, left), 0.5 * speed)), plus(1, steps));
      },
      findInstability(u) {
        const nudge = 1e-6 * (Math.abs(u[0]) || 1);
        const slope = Math.abs(flux(u[0] + nudge) - flux(u[0] - nudge)) / (2 * nudge);
        if (!(slope > speed * (1 + 1e-5))) return undefined;
        return `the flux has a slope of ${brief(slope)}, above the speed of ${brief(speed)}. Raise speed.`;
      },
    },
  });
}

const schema = optionsOf({ knudsen: positive });

/** Broadwell (1964): particles f, g and h with speeds 1, -1 and 0, which collide at the rate (h² - fg) / knudsen. */
export function broadwell(
  options: RelaxationOptions,
): Equation<'density' | 'momentumX' | 'momentumFlux' | 'velocityX'> {
  const resolved = parseOptions('broadwell', schema, options);
  return relaxationEquation('broadwell', resolved, 1, {
    fields: ['density', 'momentumX', 'momentumFlux'],
    totals: ['mass', 'momentumX', 'momentumFlux'],
    derived: new Map([['velocityX', (u: Float64Array) => u[1] / u[0]]]),
    fallbacks: [undefined, () => 0, (u) => (u[0] === 0 ? 0 : 0.5 * (u[0] + (u[1] * u[1]) / u[0]))],
    physics: {
      law: 'relaxation',
      hasDensity: true,
      knudsen: resolved.knudsen,
      speeds: [1, -1, 0],
      toWaves: [
        [0, 0.5, 0.5],
        [0, -0.5, 0.5],
        [0.5, 0, -0.5],
      ],
      toFields: [
        [1, 1, 2],
        [1, -1, 0],
        [1, 1, 0],
      ],
      exchange: [1, 1, -1],
      reflections: [1, 0, 2],
      imbalance: ([f, g, h], steps) =>
        over(minus(times(h, h), times(f, g)), plus(1, times(steps, sum([f, g, times(h, 2)])))),
    },
  });
}

/** Two streams with speeds 1 and -1, each of which relaxes towards their mean. */
export function twoVelocity(options: RelaxationOptions): Equation<'rightward' | 'leftward' | 'density'> {
  const resolved = parseOptions('twoVelocity', schema, options);
  const identity = [
    [1, 0],
    [0, 1],
  ];
  return relaxationEquation('twoVelocity', resolved, 1, {
    fields: ['rightward', 'leftward'],
    derived: new Map([['density', (u: Float64Array) => u[0] + u[1]]]),
    fallbacks: [undefined, (u) => u[0]],
    physics: {
      law: 'relaxation',
      knudsen: resolved.knudsen,
      speeds: [1, -1],
      toWaves: identity,
      toFields: identity,
      exchange: [1, -1],
      reflections: [1, 0],
      imbalance: ([right, left], steps) => over(times(minus(left, right), 0.5), plus(1, steps)),
    },
  });
}
