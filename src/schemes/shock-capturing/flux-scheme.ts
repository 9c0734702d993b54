// What every scheme of face fluxes shares: its common options, and how it binds.
import { SharpwaveError } from '../../core/errors.js';
import { flag, oneOf } from '../../core/options.js';
import type { Projection } from '../../kernels/face-flux.js';
import { sspRk3 } from '../../steppers/ssp.js';
import { linearise } from '../implicit/linearise.js';
import type { Discretisation, SchemeContext } from '../scheme.js';
import type { FluxMethod } from './flux-operator.js';
import { FluxOperator } from './flux-operator.js';
import { hasWaves, wavesOr } from './known-waves.js';

export interface FluxSchemeOptions {
  /** By default a system that has eigenvectors is taken wave by wave. `'conserved'` rings at strong shocks. */
  variables?: 'characteristic' | 'conserved';
  /** Whether a conservative limiter keeps density, pressure and depth positive. By default it does. */
  positivity?: boolean;
}

export const fluxSchemeShape = {
  variables: oneOf('characteristic', 'conserved').optional(),
  positivity: flag.default(true),
};

export function projectionOf(
  { variables, average }: FluxSchemeOptions & { average?: 'roe' | 'mean' },
  context: SchemeContext,
): Projection {
  if (hasWaves(context)) return variables === 'conserved' ? 'component' : (average ?? 'roe');
  if (variables !== 'characteristic') return 'component';
  const remedy = wavesOr(context, "variables: 'conserved'");
  throw new SharpwaveError('INCOMPATIBLE', `The law has no waves to project on. ${remedy}`);
}

export function bindFluxMethod(context: SchemeContext, given: FluxMethod, defaultCfl = 0.5): Discretisation {
  const hasLimiter = ['euler', 'shallow-water'].includes(context.model.physics.law);
  const stepper = context.stepper ?? sspRk3();
  const method = { ...given, positivity: given.positivity && !stepper.isImplicit };
  const operator = new FluxOperator(context, method);
  operator.linearisations = linearise(operator, method);
  return {
    stepper,
    integrator: stepper.bind(operator),
    defaultCfl,
    faceFluxes(state) {
      const faces = operator.createState();
      operator.faceWriter(method.faceFlux, faces)(state, 0, 0);
      return faces.values.slice(faces.layout.origin, faces.layout.origin + context.grid.size + 1);
    },
    isForced: operator.isForced,
    keepsPositivity: hasLimiter ? method.positivity : context.model.userLaw?.admissible !== undefined,
    // With too little dissipation a scheme can empty a cell so fast that the limiter runs out of digits.
    saferScheme:
      hasLimiter && !(method.positivity && method.faceFlux.method === 'weno')
        ? 'weno({ positivity: true })'
        : undefined,
  };
}
