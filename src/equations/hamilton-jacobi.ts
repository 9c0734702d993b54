import { SharpwaveError } from '../core/errors.js';
import { isRecord, nonNegative, optionsOf, parseOptions, satisfying } from '../core/options.js';
import { part } from '../core/part.js';
import type { Point } from '../core/point.js';
import type { RidgeForm } from '../kernels/hamiltonian-plan.js';
import type { Equation } from './equation.js';
import type { FrontTerms, Hamiltonian } from './hamiltonians.js';
import { scalarModel } from './scalar.js';

type Gradient = readonly number[];
type BoundsFunction<Result> = (lower: Gradient, upper: Gradient, axis: number, point: Point, time: number) => Result;

/** Options of `hamiltonJacobi`. */
export interface HamiltonJacobiOptions {
  /** One of `hamiltonians`, or your own function. The gradient has one component for each axis. */
  hamiltonian: Hamiltonian | ((gradient: Gradient, point: Point, time: number) => number);
  /**
   * For your own function, bounds on its derivative by each component of the gradient; estimated when absent. Either
   * the largest magnitude for each axis, or a function that gives that, or `[least, greatest]`, over a box of gradients.
   */
  derivativeBounds?: readonly number[] | BoundsFunction<number | readonly [number, number]>;
}

/** A user's physics. Whatever it returns has yet to be checked. */
export interface UserHamiltonian {
  readonly form: 'user';
  readonly value: (gradient: Gradient, point: Point, time: number) => unknown;
  readonly bounds: readonly number[] | BoundsFunction<unknown> | undefined;
}

export interface HamiltonPhysics {
  readonly law: 'hamilton-jacobi';
  readonly hamiltonian: RidgeForm | FrontTerms | UserHamiltonian;
}

const schema = optionsOf({
  hamiltonian: satisfying<HamiltonJacobiOptions['hamiltonian']>(
    'a function (gradient, point, t) that gives a number, or the result of a call such as hamiltonians.normalMotion()',
    (value) => typeof value === 'function' || (isRecord(value) && value.role === 'hamiltonian'),
  ),
  derivativeBounds: satisfying<HamiltonJacobiOptions['derivativeBounds']>(
    'an array of one number from zero up for each axis, or a function (lower, upper, axis, point, t)',
    (value) =>
      typeof value === 'function' ||
      (Array.isArray(value) && value.every((bound) => nonNegative.safeParse(bound).success)),
  ).optional(),
}).refine(({ hamiltonian, derivativeBounds }) => typeof hamiltonian === 'function' || !derivativeBounds, {
  path: ['derivativeBounds'],
  message: 'left out with a built-in Hamiltonian, which knows its own',
});

/** The viscosity solution of dphi/dt + H(grad phi, point, t) = 0. */
export function hamiltonJacobi(options: HamiltonJacobiOptions): Equation<'phi'> {
  const { hamiltonian, derivativeBounds } = parseOptions('hamiltonJacobi', schema, options);
  const bounds = typeof derivativeBounds === 'object' ? Object.freeze([...derivativeBounds]) : derivativeBounds;
  const isOwn = typeof hamiltonian === 'function';
  const printed = { hamiltonian: isOwn ? hamiltonian : hamiltonian.name, derivativeBounds: bounds };
  return {
    ...part('equation', 'hamiltonJacobi', isOwn ? printed : { ...printed, ...hamiltonian.options }),
    bind(dimensions) {
      if (typeof bounds === 'object' && bounds.length !== dimensions) {
        const cause = `derivativeBounds has ${bounds.length} entries, but the grid is ${dimensions}D`;
        throw new SharpwaveError('INCOMPATIBLE', `hamiltonJacobi: ${cause}. Give one for each axis.`);
      }
      return {
        ...scalarModel('phi'),
        physics: {
          law: 'hamilton-jacobi',
          hamiltonian: isOwn ? { form: 'user', value: hamiltonian, bounds } : hamiltonian.bind(dimensions),
        },
        extrapolatesOutflow: true,
        refuseWall: () => undefined,
      };
    },
  };
}
