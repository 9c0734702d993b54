import { SharpwaveError } from '../../core/errors.js';
import { flag, oneOf, optionsOf, parseOptions, positive } from '../../core/options.js';
import { part } from '../../core/part.js';
import type { Quadrature } from '../../kernels/convolution-plan.js';
import { QUADRATURES } from '../../kernels/convolution-plan.js';
import type { HamiltonianFlux } from '../../kernels/hamiltonian-plan.js';
import { HAMILTONIAN_FLUXES } from '../../kernels/hamiltonian-plan.js';
import { sspRk1, sspRk2, sspRk3 } from '../../steppers/ssp.js';
import type { Integrator } from '../../steppers/stepper.js';
import type { Discretisation, Scheme, SchemeContext } from '../scheme.js';
import { HamiltonOperator } from './hamilton-operator.js';
import type { KernelOperator } from './kernel-operator.js';
import { LinearOperator } from './linear-operator.js';
import type { Method } from './method.js';
import { checkTension, tensionSchema } from './operators.js';
import { courantLimitOf } from './stability.js';

/** Options of `kernelBased`. */
export interface KernelBasedOptions {
  /** The number of terms, and the order in time. By default 3. */
  order?: 1 | 2 | 3;
  /** Shortens the kernel, which lowers the error. The default is stable at every step size. */
  beta?: number;
  /** Whether a first derivative of order 3 has the extra term that makes it stable. By default it has. */
  damping?: boolean;
  /**
   * For the first term. By default `'exponential-weno'` for a Hamiltonian, `'weno5'` for advection, and `'linear'` for
   * a Laplacian.
   */
  quadrature?: Quadrature;
  /** For `'exponential-weno'`: the rate of the exponentials in its basis, times the spacing. By default 0. */
  tension?: number;
  /** Whether a first derivative falls back on its first term at kinks. By default only for a Hamiltonian. */
  filter?: boolean;
  /** The numerical Hamiltonian, as for `hjWeno`. By default `'llf'`. */
  flux?: HamiltonianFlux;
  /** For a Hamiltonian on a stretched axis. `'direct'`, the default, suits any points; `'mapped'` needs smooth ones. */
  stretching?: 'direct' | 'mapped';
  /** For waves: the kernel's length is the speed times the root of this times the step over beta. By default the step. */
  timeScale?: number;
  /**
   * By default boundary data are matched to each stage, and nodes on a Dirichlet boundary take them after each step.
   * If false, stages get the exact data of their times and the nodes are left to drift, as in the publication.
   */
  resetBoundary?: boolean;
}

const schema = optionsOf({
  order: oneOf(1, 2, 3).default(3),
  beta: positive.optional(),
  damping: flag.default(true),
  quadrature: oneOf(...QUADRATURES).optional(),
  tension: tensionSchema.optional(),
  filter: flag.optional(),
  flux: oneOf(...HAMILTONIAN_FLUXES).optional(),
  stretching: oneOf('direct', 'mapped').optional(),
  timeScale: positive.optional(),
  resetBoundary: flag.optional(),
}).default({});

const refusal = (message: string): SharpwaveError => new SharpwaveError('INCOMPATIBLE', `kernelBased: ${message}`);

function checkProblem({ grid, model, stepper }: SchemeContext, method: Method): void {
  const { law } = model.physics;
  if (grid.kind === 'curvilinear') throw refusal('the grid is not Cartesian. Make one with grid() or embeddedGrid().');
  if (stepper?.isImplicit)
    throw refusal(`it takes long steps explicitly, and not with ${stepper.name}. Leave the stepper out.`);
  const isHamiltonian = law === 'hamilton-jacobi';
  const applies = {
    flux: isHamiltonian,
    stretching: isHamiltonian,
    timeScale: law === 'wave',
    filter: law !== 'wave' && law !== 'heat',
  };
  for (const name of Object.keys(applies) as (keyof typeof applies)[]) {
    if (!applies[name] && method[name] !== undefined)
      throw refusal(`${name} has no meaning for this equation. Leave it out.`);
  }
  checkTension(
    'kernelBased',
    method.quadrature ?? (isHamiltonian ? 'exponential-weno' : undefined),
    method.tension ?? 0,
  );
}

/** Adds the reset of the boundary to each step. */
function resetting(integrator: Integrator, operator: KernelOperator, courantLimit: number): Integrator {
  return {
    get state() {
      return integrator.state;
    },
    history: integrator.history,
    courantLimit,
    rate: (time) => integrator.rate(time),
    attempt(time, dt, largestRate) {
      operator.evaluateAt(time + dt);
      const attempt = integrator.attempt(time, dt, largestRate);
      if (attempt.outcome === 'taken') operator.resetBoundary(integrator.state);
      return attempt;
    },
  };
}

function bind(context: SchemeContext, method: Method): Discretisation {
  checkProblem(context, method);
  const { law } = context.model.physics;
  // The first two steppers let every oscillation grow.
  const usual = [sspRk1, sspRk2, sspRk3][law === 'wave' ? 2 : method.order - 1]();
  const stepper = context.stepper ?? usual;
  const operator =
    law === 'hamilton-jacobi' ? new HamiltonOperator(context, method) : new LinearOperator(context, method);
  const integrator = stepper.bind(operator);
  const { beta, timeScale, damping, tension = 0 } = method;
  const isKnownStable = stepper.name === usual.name && damping && tension === 0 && (beta ?? timeScale) === undefined;
  const { derivatives, rate } = operator.frozen();
  const isFree = isKnownStable || derivatives.length === 0;
  const courantLimit = isFree ? Infinity : courantLimitOf(derivatives, rate, law === 'wave' ? 2 : 1, method, stepper);
  return {
    stepper,
    integrator: resetting(integrator, operator, courantLimit),
    // Fine detail diffuses much faster than it crosses the domain.
    defaultCfl: 'diffusivity' in context.model.physics ? 0.1 : 0.5,
    isForced: operator.isForced,
    keepsPositivity: false,
    saferScheme: undefined,
  };
}

/**
 * Derivatives made of exponential convolutions, whose explicit steps are stable at any size. It solves advection, heat,
 * convection-diffusion, wave and Hamilton-Jacobi equations.
 */
export function kernelBased(options?: KernelBasedOptions): Scheme {
  const method = parseOptions('kernelBased', schema, options);
  return { ...part('scheme', 'kernelBased', method), bind: (context) => bind(context, method) };
}
