// Schemes that reconstruct cell averages at each face, and solve a Riemann problem there.
import { SharpwaveError } from '../../core/errors.js';
import { flag, numberWhere, oneOf, optionsOf, parseOptions } from '../../core/options.js';
import { part } from '../../core/part.js';
import type { Model } from '../../equations/equation.js';
import { LONGEST_REACH } from '../../kernels/face-flux.js';
import type { FiniteVolumeFaceFlux, RiemannSolver } from '../../kernels/tvd-options.js';
import { sspRk1, sspRk2, sspRk3 } from '../../steppers/ssp.js';
import type { Stepper } from '../../steppers/stepper.js';
import type { Discretisation, Scheme, SchemeContext } from '../scheme.js';
import { bindOnMesh, isOnMesh } from '../unstructured/mesh-operator.js';
import { piecewiseConstant } from '../unstructured/reconstruction.js';
import { bindFluxMethod } from './flux-scheme.js';
import { hasWaves } from './known-waves.js';
import type { LimiterOptions } from './limiter-set.js';
import { Limiters, limiterShape } from './limiter-set.js';
import { SCALAR_SOLVERS } from './scalar-riemann.js';
import { TwoPassSweep } from './two-pass-sweep.js';

/** Options of `firstOrder`. */
export interface FirstOrderOptions {
  /**
   * The Riemann solver. By default `'hll'` for a gas or shallow water, `'godunov'` for a built-in scalar and
   * `'llf'`, which is Rusanov's, for a user's law. On a scalar `'roe'` is the upwind flux.
   */
  flux?: 'hllc' | 'hll' | 'roe' | 'roe-fixed' | 'llf' | 'lf' | 'engquist-osher' | 'godunov';
  /** Whether a conservative limiter keeps density, pressure and depth positive. By default it does. */
  positivity?: boolean;
}

type Variables = 'primitive' | 'conserved' | 'characteristic';

/** Options of `muscl`. */
export interface MusclOptions extends FirstOrderOptions, LimiterOptions {
  /** What is reconstructed. By default the primitive variables of a gas, and otherwise waves if the law has them. */
  variables?: 'primitive' | 'conserved' | 'characteristic';
}

/** Options of `finiteVolumeEno`. */
export interface FiniteVolumeEnoOptions extends FirstOrderOptions {
  /** From 2 to 11; by default 3. In more than one dimension, a flux that is not linear gives second order. */
  order?: number;
  reconstruction?: 'primitive-function' | 'deconvolution';
  /** The factor by which the more central stencil is favoured. By default 1; 2 gives modified ENO. */
  bias?: number;
  /** What is reconstructed. By default waves, if the law has them. Primitive variables give second order. */
  variables?: 'primitive' | 'conserved' | 'characteristic';
}

/** The default comes first. */
export function solversFor({ physics, fields }: Model): readonly RiemannSolver[] {
  if (physics.law === 'euler') return ['hll', 'hllc', 'roe', 'roe-fixed', 'llf', 'lf'];
  if (physics.law === 'shallow-water') return ['hll', 'llf', 'lf'];
  if (physics.law === 'tabulated') return ['llf', 'lf', ...(fields.length === 1 ? SCALAR_SOLVERS : [])];
  if (physics.law === 'incompressible') return ['godunov'];
  return ['godunov', 'engquist-osher', 'hll', 'roe', 'roe-fixed', 'llf', 'lf'];
}

/** A scalar is all three at once. */
export function variablesFor(context: SchemeContext): readonly Variables[] {
  const { physics, fields } = context.model;
  if (physics.law === 'euler' || fields.length === 1) return ['characteristic', 'conserved', 'primitive'];
  return hasWaves(context) ? ['characteristic', 'conserved'] : ['conserved'];
}

export function choose<Choice extends string>(
  owner: string,
  option: string,
  offered: readonly Choice[],
  given?: Choice,
): Choice {
  if (given === undefined || offered.includes(given)) return given ?? offered[0];
  const remedy = `Choose from: ${offered.join(', ')}.`;
  throw new SharpwaveError('INCOMPATIBLE', `${owner}: this equation cannot take ${option}: '${given}'. ${remedy}`);
}

export function chooseSolver(owner: string, model: Model, given?: RiemannSolver): RiemannSolver {
  return choose(owner, 'flux', solversFor(model), given);
}

interface Method
  extends Pick<FiniteVolumeFaceFlux, 'reach'>, Partial<Pick<FiniteVolumeFaceFlux, 'reconstruction' | 'bias'>> {
  readonly flux?: RiemannSolver;
  readonly variables?: Variables;
  readonly positivity: boolean;
  readonly order: number;
  readonly limiters?: Limiters;
  readonly stepper: Stepper;
}

function bindFiniteVolume(owner: string, context: SchemeContext, method: Method): Discretisation {
  const { model } = context;
  const {
    reach,
    reconstruction = 'slopes',
    bias = 1,
    order,
    positivity,
    limiters = new Limiters(owner, 'minmod'),
  } = method;
  const variables = choose(owner, 'variables', variablesFor(context), method.variables);
  const faceFlux: FiniteVolumeFaceFlux = {
    ...{ method: 'finite-volume', reach, reconstruction, bias, isPrimitive: variables === 'primitive' },
    projection: variables === 'characteristic' ? 'roe' : 'component',
    flux: chooseSolver(owner, model, method.flux),
    limiters: limiters.bind(model, variables === 'characteristic'),
  };
  const { userLaw } = model;
  const quadraturePoints = Math.max(2, Math.ceil(order / 2));
  const discretisation = bindFluxMethod(
    { ...context, stepper: context.stepper ?? method.stepper },
    {
      ...{ faceFlux, ghosts: reach, positivity, isReversible: false },
      // Up to second order, the value at a ghost's centre is as good as its average.
      ghostQuadraturePoints: order > 2 ? quadraturePoints : 1,
      createSweep: userLaw && ((plan) => new TwoPassSweep(plan, context, userLaw, faceFlux.flux)),
    },
  );
  return { ...discretisation, quadraturePoints };
}

const solverShape = {
  flux: oneOf('hllc', 'hll', 'roe', 'roe-fixed', 'llf', 'lf', 'engquist-osher', 'godunov').optional(),
  positivity: flag.default(true),
};
const variablesSchema = oneOf('primitive', 'conserved', 'characteristic').optional();

/** Godunov's method: a Riemann solver between the cells' own averages. */
export function firstOrder(options?: FirstOrderOptions): Scheme {
  const resolved = parseOptions('firstOrder', optionsOf(solverShape).default({}), options);
  return {
    ...part('scheme', 'firstOrder', resolved),
    bind(context) {
      if (isOnMesh(context)) {
        const flux = chooseSolver('firstOrder', context.model, resolved.flux);
        const { positivity } = resolved;
        return bindOnMesh(context, {
          flux,
          positivity,
          points: 1,
          reconstruction: piecewiseConstant,
          stepper: sspRk1(),
        });
      }
      const variables = context.model.physics.law === 'euler' ? 'primitive' : 'conserved';
      return bindFiniteVolume('firstOrder', context, { ...resolved, variables, reach: 1, order: 1, stepper: sspRk1() });
    },
  };
}

const musclSchema = optionsOf({
  ...limiterShape,
  variables: variablesSchema,
  ...solverShape,
}).default({});

/** Limited linear reconstruction and a Riemann solver (van Leer 1979): second order, and the cheapest for a gas. */
export function muscl(options?: MusclOptions): Scheme {
  const resolved = parseOptions('muscl', musclSchema, options);
  const { flux, positivity, contactLimiter } = resolved;
  const limiters = new Limiters('muscl', 'mc', resolved);
  return {
    ...part('scheme', 'muscl', resolved),
    bind(context) {
      const isPrimitive = context.model.physics.law === 'euler' && contactLimiter === undefined;
      const variables = resolved.variables ?? (isPrimitive ? 'primitive' : undefined);
      const method = { flux, positivity, variables, limiters, reach: 1 + limiters.side, order: 2, stepper: sspRk2() };
      return bindFiniteVolume('muscl', context, method);
    },
  };
}

const enoSchema = optionsOf({
  order: numberWhere(
    `a whole number from 2 to ${LONGEST_REACH - 1}`,
    (n) => Number.isInteger(n) && n >= 2 && n < LONGEST_REACH,
  ).default(3),
  reconstruction: oneOf('primitive-function', 'deconvolution').default('primitive-function'),
  bias: numberWhere('a number from 1 up', (bias) => bias >= 1).optional(),
  variables: variablesSchema,
  ...solverShape,
}).default({});

/** ENO reconstruction of cell averages and a Riemann solver (Harten, Engquist, Osher and Chakravarthy 1987). */
export function finiteVolumeEno(options?: FiniteVolumeEnoOptions): Scheme {
  const resolved = parseOptions('finiteVolumeEno', enoSchema, options);
  const reach = resolved.order + (resolved.reconstruction === 'deconvolution' ? 1 : 0);
  return {
    ...part('scheme', 'finiteVolumeEno', resolved),
    bind: (context) => bindFiniteVolume('finiteVolumeEno', context, { ...resolved, reach, stepper: sspRk3() }),
  };
}
