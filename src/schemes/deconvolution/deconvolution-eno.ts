import { SharpwaveError } from '../../core/errors.js';
import { numberWhere, oneOf, optionsOf, parseOptions } from '../../core/options.js';
import type { z } from '../../core/options.js';
import { part } from '../../core/part.js';
import { interiorOf } from '../../grids/layout.js';
import type { FluxPlan, FluxSweep } from '../../kernels/flux-plan.js';
import type { RiemannSolver } from '../../kernels/tvd-options.js';
import { sspRk1, sspRk3, sspRk4 } from '../../steppers/ssp.js';
import type { Stepper } from '../../steppers/stepper.js';
import type { Discretisation, Scheme, SchemeContext } from '../scheme.js';
import { bareRiemannSolver } from '../shock-capturing/bare-solver.js';
import { choose, solversFor, variablesFor } from '../shock-capturing/finite-volume.js';
import { FluxOperator } from '../shock-capturing/flux-operator.js';
import { dualStep } from './dual-grids.js';
import type { Method } from './evolution.js';
import { rateOfChange } from './face-fluxes.js';
import { FaceMemory, recalled, remembered } from './face-memory.js';
import type { Fields, Value } from '../../kernels/formulas/formula.js';
import { added, parameter, planes, scaled, subtracted } from '../../kernels/formulas/formula.js';
import { lawOf, sourceOf } from './laws.js';
import { schedule } from './passes.js';
import { BASE, INPUT, OUTPUT, Pipeline, REMEMBERED } from './pipeline.js';
import { VARIABLES } from './reconstruction.js';
import { Polynomials } from './series.js';

export interface StencilOptions {
  /** From 2 to 8; by default 3, or 4 for the hybrid. */
  order?: number;
  /**
   * By default each cell takes its smoothest stencil. `'central'` is fixed, and for smooth flow. `'hybrid'`, of even
   * order, keeps the central stencil and damps each derivative where the data are rough.
   */
  stencil?: 'adaptive' | 'central' | 'hybrid';
  /** The factor by which the more central of two adaptive stencils is favoured. By default 2. */
  bias?: number;
}

/** Options of `deconvolutionEno`. */
export interface DeconvolutionEnoOptions extends StencilOptions {
  /** The Riemann solver, as for `firstOrder`. `'godunov'` is the exact one, for a gas too. */
  flux?: 'hllc' | 'hll' | 'roe' | 'roe-fixed' | 'llf' | 'lf' | 'engquist-osher' | 'godunov';
  /**
   * How the mean flux over a face is found. The first two solve one Riemann problem a face, and get the derivatives of
   * the flux by the chain rule or by interpolating it. `'quadrature'` solves one at each Gauss point. By default the
   * chain rule, or interpolation where the flux is your own function.
   */
  faceMeans?: 'chain-rule' | 'interpolation' | 'quadrature';
  /** What chooses the stencils of a system. By default waves, if the law has them. */
  variables?: 'characteristic' | 'conserved' | 'shared' | 'primitive' | 'primitive-stencils' | 'primitive-linearised';
  /** By default a stepper integrates in time. The others take whole steps, by the Cauchy-Kowalewski procedure. */
  evolution?: 'stages' | 'one-step' | 'dual-grids';
}

const OWNER = 'deconvolutionEno';
/** The most that a layout may have. */
const MOST_GHOSTS = 64;

export const stencilShape = {
  order: numberWhere('a whole number from 2 to 8', (n) => Number.isInteger(n) && n >= 2 && n <= 8).optional(),
  stencil: oneOf('adaptive', 'central', 'hybrid').default('adaptive'),
  bias: numberWhere('a number from 1 up', (bias) => bias >= 1).optional(),
};

/** Checks the options against each other, and fills in the defaults. */
export function stencilRuleOf(owner: string, given: StencilOptions): Required<StencilOptions> {
  const { stencil = 'adaptive', order = stencil === 'hybrid' ? 4 : 3, bias = 2 } = given;
  if (stencil === 'hybrid' && order % 2 === 1)
    throw new SharpwaveError('INVALID_OPTION', `${owner}: order must be even for the hybrid, but got ${order}.`);
  if (stencil !== 'adaptive' && given.bias !== undefined)
    throw new SharpwaveError('INVALID_OPTION', `${owner}: a ${stencil} stencil has no bias. Leave it out.`);
  return { stencil, order, bias };
}

const schema = optionsOf({
  ...stencilShape,
  flux: oneOf('hllc', 'hll', 'roe', 'roe-fixed', 'llf', 'lf', 'engquist-osher', 'godunov').optional(),
  faceMeans: oneOf('chain-rule', 'interpolation', 'quadrature').optional(),
  variables: oneOf(...VARIABLES).optional(),
  evolution: oneOf('stages', 'one-step', 'dual-grids').default('stages'),
})
  .refine(({ variables, order = 3, stencil }) => variables !== 'primitive' || (order <= 3 && stencil !== 'hybrid'), {
    path: ['variables'],
    message: "'primitive-stencils' or 'primitive-linearised' for the hybrid and above order 3",
  })
  .refine(({ evolution, flux, faceMeans }) => evolution !== 'dual-grids' || (flux ?? faceMeans) === undefined, {
    path: ['evolution'],
    message: "'stages' or 'one-step' when flux or faceMeans is given",
  })
  .refine(({ evolution, stencil }) => evolution !== 'dual-grids' || stencil !== 'hybrid', {
    path: ['stencil'],
    message: "'adaptive' or 'central' on dual grids",
  })
  .default({});

type Resolved = z.output<typeof schema> & Required<StencilOptions>;

function refuse(cause: string, remedy: string): never {
  throw new SharpwaveError('INCOMPATIBLE', `${OWNER} ${cause}. ${remedy}.`);
}

function solverOf({ model }: SchemeContext, given: RiemannSolver | undefined): RiemannSolver {
  const offered: readonly RiemannSolver[] = model.velocityField ? ['llf', 'lf'] : solversFor(model);
  return choose(OWNER, 'flux', model.physics.law === 'euler' ? [...offered, 'godunov'] : offered, given);
}

function methodOf(context: SchemeContext, options: Resolved, solver: RiemannSolver): Method {
  const { grid, source } = context;
  const law = lawOf(context, solver);
  const isDual = options.evolution === 'dual-grids';
  if (isDual && !law.flux) refuse('has no Roe matrix of this law for its dual grids', "Use evolution: 'one-step'");
  const usual = variablesFor(context);
  const variables = VARIABLES.filter((name) => {
    if (isDual && (name === 'primitive' || name === 'primitive-stencils')) return false;
    return name === 'shared' || usual.some((kind) => name.startsWith(kind));
  });
  const faceMeans = (['chain-rule', 'interpolation', 'quadrature'] as const).slice(law.flux ? 0 : 1);
  return {
    ...options,
    variables: choose(OWNER, 'variables', variables, options.variables),
    faceMeans: choose(OWNER, 'faceMeans', faceMeans, options.faceMeans),
    law,
    source: source && sourceOf(source, context),
    dimensions: grid.dimensions,
    polynomials: new Polynomials(grid.dimensions, options.order),
    spacings: grid.axes.map(({ spacing }) => spacing),
  };
}

function stepperOf({ stepper }: SchemeContext, { evolution, order }: Resolved): Stepper {
  if (evolution !== 'stages' && stepper && stepper.name !== 'sspRk1')
    refuse(`takes whole steps with evolution: '${evolution}'`, `Leave out either that or ${stepper.description}`);
  if (stepper?.isImplicit)
    refuse(`cannot run with ${stepper.name}()`, 'Leave the stepper out, or use an explicit one such as sspRk3()');
  return stepper ?? (evolution !== 'stages' ? sspRk1() : order > 3 ? sspRk4() : sspRk3());
}

/** The new fields, what is kept for the next step, and whether the cell fell back to its mean. */
function stageOf(
  method: Method,
  { evolution }: Resolved,
  count: number,
): { fields: Fields; kept: Fields; fallbacks: Value } {
  const [input, base] = [planes(INPUT, count), planes(BASE, count)];
  if (evolution === 'dual-grids') {
    const end = dualStep(method, recalled(input, method.dimensions));
    return { fields: end.means, kept: remembered(end), fallbacks: end.fallbacks };
  }
  const { rate, fallbacks } = rateOfChange(method, input, evolution === 'one-step');
  const [dt, weight] = [parameter((stage) => stage.dt), parameter((stage) => stage.weight)];
  return { fields: added(base, scaled(added(subtracted(input, base), scaled(rate, dt)), weight)), kept: [], fallbacks };
}

/** The default CFL number, and the largest that is stable. */
function courantNumbers({ faceMeans, law }: Method, { evolution }: Resolved): [number, number] {
  if (evolution === 'dual-grids') return [0.8, 1];
  return evolution === 'one-step' && (faceMeans === 'interpolation' || !law.flux) ? [0.4, 0.5] : [0.5, 1];
}

function bind(context: SchemeContext, options: Resolved): Discretisation {
  const { model, grid, kernels } = context;
  if (grid.kind === 'curvilinear') refuse('needs equal rectangular cells', 'Use grid(), or weno() on this grid');
  if (model.transport) refuse('has no viscous terms', 'Use weno(), or solve euler()');
  const stepper = stepperOf(context, options);
  const solver = solverOf(context, options.flux);
  const method = methodOf(context, options, solver);
  const { fields, kept, fallbacks } = stageOf(method, options, model.fields.length);
  const passes = schedule([...fields, ...kept, ...(fallbacks === 0 ? [] : [fallbacks])]);
  const destinations = [...fields.map((_, n) => [OUTPUT, n] as const), ...kept.map((_, n) => [REMEMBERED, n] as const)];
  if (passes.ghosts > MOST_GHOSTS)
    refuse(`would reach ${passes.ghosts} cells in a step`, "Lower the order, or use evolution: 'stages'");

  const faceFlux = bareRiemannSolver(model, solver);
  const createSweep = (plan: FluxPlan): FluxSweep => {
    const { layout, physics } = plan;
    const pipeline = new Pipeline(context, layout, passes, destinations, method.law.flux && { physics, faceFlux });
    const firstOrder = kernels.fluxSweep(plan);
    return {
      stage(stage) {
        const limitedFaces = pipeline.run(stage, ...(memory?.prepare() ?? []));
        return { ...firstOrder.survey(stage.output, interiorOf(layout)), limitedFaces };
      },
      faces: (stage, axis) => firstOrder.faces(stage, axis),
      survey: (values, box) => firstOrder.survey(values, box),
    };
  };
  const quadraturePoints = Math.ceil(options.order / 2) + 1;
  const [defaultCfl, courantLimit] = courantNumbers(method, options);
  const operator = new FluxOperator(
    { ...context, source: undefined },
    {
      ...{ faceFlux, ghosts: passes.ghosts, hasCorners: true, ghostQuadraturePoints: quadraturePoints },
      ...{ positivity: false, isReversible: false, courantLimit, createSweep },
    },
  );
  const memory = kept.length > 0 ? new FaceMemory(context, operator.layout) : undefined;
  const integrator = stepper.bind(operator);
  return {
    stepper,
    integrator: memory?.attachTo(integrator) ?? integrator,
    defaultCfl,
    quadraturePoints,
    isForced: operator.isForced || context.source !== undefined,
    keepsPositivity: model.userLaw?.admissible !== undefined,
    saferScheme: model.physics.law === 'euler' ? 'weno({ positivity: true })' : undefined,
  };
}

/** Finite-volume ENO that keeps its order on rectangles and boxes (Harten and Chakravarthy 1991). */
export function deconvolutionEno(options?: DeconvolutionEnoOptions): Scheme {
  const given = parseOptions(OWNER, schema, options);
  const rule = stencilRuleOf(OWNER, given);
  return {
    ...part('scheme', OWNER, { ...given, order: rule.order }),
    bind: (context) => bind(context, { ...given, ...rule }),
  };
}
