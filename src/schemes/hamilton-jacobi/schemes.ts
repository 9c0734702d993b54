import { SharpwaveError } from '../../core/errors.js';
import { flag, nonNegative, numberWhere, oneOf, optionsOf, parseOptions } from '../../core/options.js';
import { part } from '../../core/part.js';
import type { DerivativeRule, HamiltonianFlux } from '../../kernels/hamiltonian-plan.js';
import { HAMILTONIAN_FLUXES } from '../../kernels/hamiltonian-plan.js';
import { sspRk3 } from '../../steppers/ssp.js';
import type { Scheme } from '../scheme.js';
import { enoOrderSchema } from '../shock-capturing/eno.js';
import { HamiltonianOperator } from './hamiltonian-operator.js';

interface HjSchemeOptions {
  /**
   * The numerical Hamiltonian: global, local or wholly local Lax-Friedrichs; Godunov's, in either order of its extrema;
   * or Roe's, with or without its entropy fix. By default `'godunov'` for a built-in front, and otherwise `'llf'`.
   */
  flux?: HamiltonianFlux;
  /** Takes only the upwind derivatives wherever the first differences show no sonic point. */
  upwindFirst?: boolean;
  /**
   * Fades to first order at kinks, without which a non-convex H can lead to a wrong solution. By default it does so
   * while H is neither convex nor concave over the gradients present.
   */
  monotoneKinks?: boolean;
  /** Keeps each derivative within this times the spacing of the first difference on its side. */
  curvatureBound?: number;
}

/** Options of `hjWeno`. */
export interface HjWenoOptions extends HjSchemeOptions {
  /** By default `'z'`, which is sharper than `'jiang-shu'`. */
  weights?: 'z' | 'jiang-shu';
  /** Kinks below about its square root, relative to the range of the gradient, count as smooth. By default 1e-6. */
  epsilon?: number;
}

/** Options of `hjEno`. */
export interface HjEnoOptions extends HjSchemeOptions {
  /** From 1, which is the monotone scheme, to 12. By default 3. */
  order?: number;
  /** The factor by which the more central stencil is favoured. By default 2; with 1, convergence can stall. */
  bias?: number;
}

/** A scheme whose derivatives can also be taken from a bare array. */
export interface DerivativeScheme extends Scheme {
  readonly derivatives: DerivativeRule;
}

const sharedShape = {
  flux: oneOf(...HAMILTONIAN_FLUXES).optional(),
  upwindFirst: flag.optional(),
  monotoneKinks: flag.optional(),
  curvatureBound: nonNegative.optional(),
};
const wenoSchema = optionsOf({
  weights: oneOf('z', 'jiang-shu').default('z'),
  epsilon: nonNegative.default(1e-6),
  ...sharedShape,
}).default({});
const enoSchema = optionsOf({
  order: enoOrderSchema,
  bias: numberWhere('a number from 1 up', (bias) => bias >= 1).default(2),
  ...sharedShape,
}).default({});

function schemeOf(name: string, options: HjSchemeOptions, derivatives: DerivativeRule): DerivativeScheme {
  const { flux, upwindFirst, monotoneKinks } = options;
  return {
    ...part('scheme', name, { ...options }),
    derivatives,
    bind(context) {
      if (context.grid.kind === 'curvilinear') {
        const remedy = 'Use grid({ x, y }), whose axes may each have a map.';
        throw new SharpwaveError('INCOMPATIBLE', `${name} cannot run on a curvilinear grid. ${remedy}`);
      }
      const stepper = context.stepper ?? sspRk3();
      if (stepper.isImplicit) {
        const remedy = 'Leave the stepper out, or use sspRk1() to sspRk4(), tvdRk4() or rungeKutta().';
        throw new SharpwaveError('INCOMPATIBLE', `${name} has no implicit form for ${stepper.name}. ${remedy}`);
      }
      const operator = new HamiltonianOperator(context, { derivatives, flux, upwindFirst, monotoneKinks });
      return {
        stepper,
        integrator: stepper.bind(operator),
        defaultCfl: 0.5,
        isForced: operator.isForced,
        keepsPositivity: false,
        saferScheme: undefined,
      };
    },
  };
}

/** Fifth-order WENO derivatives (Jiang and Peng 2000): the default scheme for Hamilton-Jacobi equations. */
export function hjWeno(options?: HjWenoOptions): Scheme {
  const resolved = parseOptions('hjWeno', wenoSchema, options);
  const { weights, epsilon, curvatureBound: curvature = Infinity } = resolved;
  return schemeOf('hjWeno', resolved, { method: 'weno', weights, epsilon, curvature });
}

/** ENO derivatives of any order, for Hamilton-Jacobi equations (Osher and Shu 1991). */
export function hjEno(options?: HjEnoOptions): Scheme {
  const resolved = parseOptions('hjEno', enoSchema, options);
  const { order, bias, curvatureBound: curvature = Infinity } = resolved;
  return schemeOf('hjEno', resolved, { method: 'eno', order, bias, curvature });
}
