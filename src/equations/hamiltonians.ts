// The Hamiltonians that have kernels of their own.
import { SharpwaveError } from '../core/errors.js';
import { callback, finite, flag, optionsOf, parseOptions, satisfying } from '../core/options.js';
import type { Part } from '../core/part.js';
import { part } from '../core/part.js';
import type { Point } from '../core/point.js';
import type { RidgeForm } from '../kernels/hamiltonian-plan.js';

type Varying<Value> = Value | ((point: Point, time: number) => Value);

/** H = speed * sqrt(lift + |p|²) + velocity · p + constant, where |p| takes the axes from `firstNormAxis` on. */
export interface FrontTerms {
  readonly form: 'front';
  readonly lift: number;
  readonly firstNormAxis: number;
  readonly constant: Varying<number>;
  readonly speed: Varying<number>;
  readonly velocity: Varying<readonly number[]> | undefined;
  /** Whether the functions among them ignore the time. */
  readonly isSteady: boolean;
}

/** A built-in Hamiltonian, for `hamiltonJacobi`. */
export interface Hamiltonian extends Part<'hamiltonian'> {
  /** @internal */
  bind(dimensions: number): RidgeForm | FrontTerms;
}

/** Options of `hamiltonians.linear`. */
export interface LinearHamiltonianOptions {
  /** One number for each axis, or a function that gives them. */
  velocity: Varying<readonly number[]>;
  /** By default 0. */
  constant?: Varying<number>;
  /** Says that the functions ignore the time, so that they are called only once for each point. */
  timeIndependent?: boolean;
}

/** Options of `hamiltonians.normalMotion` and `hamiltonians.surfaceMotion`. */
export interface NormalMotionOptions extends Partial<LinearHamiltonianOptions> {
  /** Towards greater phi. By default 1. */
  speed?: Varying<number>;
}

const varyingNumber = satisfying<Varying<number>>(
  'a finite number, or a function (point, t) that gives one',
  (value) => typeof value === 'function' || Number.isFinite(value),
);
const velocitySchema = satisfying<Varying<readonly number[]>>(
  'an array of one finite number for each axis, or a function (point, t) that gives one',
  (value) => typeof value === 'function' || (Array.isArray(value) && value.every(Number.isFinite)),
).transform((value) => (typeof value === 'function' ? value : [...value]));
const linearShape = { velocity: velocitySchema, constant: varyingNumber.optional(), timeIndependent: flag.optional() };
const motionSchema = optionsOf({
  ...linearShape,
  velocity: velocitySchema.optional(),
  speed: varyingNumber.default(1),
}).default({});

function ridge(name: string, profile: RidgeForm['profile'], usualShift: number) {
  return (options?: { shift?: number }): Hamiltonian => {
    const schema = optionsOf({ shift: finite.default(usualShift) }).default({});
    const { shift } = parseOptions(name, schema, options);
    return { ...part('hamiltonian', name, { shift }), bind: () => ({ form: 'ridge', profile, shift }) };
  };
}

function front(
  name: string,
  printed: object,
  { constant = 0, speed = 0, velocity, timeIndependent = false }: NormalMotionOptions,
  { lift = 0, firstNormAxis = 0, onlyIn }: { lift?: number; firstNormAxis?: number; onlyIn?: number } = {},
): Hamiltonian {
  return {
    ...part('hamiltonian', name, { ...printed }),
    bind(dimensions) {
      if (onlyIn !== undefined && dimensions !== onlyIn) {
        throw new SharpwaveError('INCOMPATIBLE', `${name}: the grid is ${dimensions}D. Use a ${onlyIn}D grid.`);
      }
      if (typeof velocity === 'object' && velocity.length !== dimensions) {
        const cause = `the velocity has ${velocity.length} components, but the grid is ${dimensions}D`;
        throw new SharpwaveError('INCOMPATIBLE', `${name}: ${cause}. Give one for each axis.`);
      }
      return { form: 'front', lift, firstNormAxis, constant, speed, velocity, isSteady: timeIndependent };
    },
  };
}

/** The built-in Hamiltonians. Below, p is the gradient, and s the sum of its components and `shift`. */
export const hamiltonians = Object.freeze({
  /** speed |p| + velocity · p + constant: level sets move along their normals, and with the velocity. */
  normalMotion(options?: NormalMotionOptions): Hamiltonian {
    const given = parseOptions('normalMotion', motionSchema, options);
    return front('normalMotion', given, given);
  },

  /** speed sqrt(1 + |p|²) + velocity · p + constant: the graph of phi moves down along its normal. */
  surfaceMotion(options?: NormalMotionOptions): Hamiltonian {
    const given = parseOptions('surfaceMotion', motionSchema, options);
    return front('surfaceMotion', given, given, { lift: 1 });
  },

  /** velocity · p + constant. */
  linear(options: LinearHamiltonianOptions): Hamiltonian {
    const given = parseOptions('linear', optionsOf(linearShape), options);
    return front('linear', given, given, { firstNormAxis: 3 });
  },

  /** sign (|p| - 1), whose steady state is a signed distance (Sussman, Smereka and Osher 1994). */
  reinitialisation(options: { sign: (point: Point) => number }): Hamiltonian {
    const schema = optionsOf({ sign: callback<(point: Point) => number>('(point) that gives the sign of phi') });
    const { sign } = parseOptions('reinitialisation', schema, options);
    return front(
      'reinitialisation',
      { sign },
      { speed: sign, constant: (point) => -sign(point), timeIndependent: true },
    );
  },

  /** drift sin(y) p_x + sin(x) p_y + |p_y| - sin²(y) / 2 - 1 + cos(x) (Osher and Shu 1991). By default drift is -1. */
  optimalControl(options?: { drift?: number }): Hamiltonian {
    const { drift } = parseOptions('optimalControl', optionsOf({ drift: finite.default(-1) }).default({}), options);
    const velocity = ({ x, y }: Point): number[] => [drift * Math.sin(y), Math.sin(x)];
    const constant = ({ x, y }: Point): number => Math.cos(x) - 1 - Math.sin(y) ** 2 / 2;
    const terms = { speed: 1, velocity, constant, timeIndependent: true };
    return front('optimalControl', { drift }, terms, { firstNormAxis: 1, onlyIn: 2 });
  },

  /** s² / 2. By default the shift is 1. */
  burgers: ridge('burgers', 'quadratic', 1),
  /** -cos(s). By default the shift is 1. */
  cosine: ridge('cosine', 'cosine', 1),
  /** sin(s). By default the shift is 0. */
  sine: ridge('sine', 'sine', 0),
  /** (s² - 1)(s² - 4) / 4. By default the shift is 0. */
  quartic: ridge('quartic', 'quartic', 0),
});
