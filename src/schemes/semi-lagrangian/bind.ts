// Joins a transport to the model of a problem.
import { SharpwaveError } from '../../core/errors.js';
import type { VlasovPhysics } from '../../equations/vlasov.js';
import type { Integrator, Stepper } from '../../steppers/stepper.js';
import { bindRelaxation } from '../relaxation/bind.js';
import type { Discretisation, SchemeContext } from '../scheme.js';
import { advectionSystem } from './advection-system.js';
import { ShiftDomain } from './domain.js';
import { Plasma } from './plasma.js';
import type { PoissonOptions } from './poisson.js';
import type { SplitSystem } from './split-integrator.js';
import { SplitIntegrator, splittingOf } from './split-integrator.js';
import type { Transport } from './transport.js';
import { boundsOf, lineRateOf, moverOf } from './transport.js';

/** No shift limits the step, and fewer shifts smear less. These keep the error of the splitting small. */
const [ADVECTION_CFL, VLASOV_CFL] = [2, 4];

export function wholeStep(domain: ShiftDomain, stepper: Stepper, integrator: Integrator, cfl: number): Discretisation {
  const { model, source } = domain.context;
  return {
    stepper,
    integrator,
    defaultCfl: Math.min(cfl, integrator.courantLimit),
    isForced: domain.isFed || source !== undefined || model.velocityField !== undefined,
    keepsPositivity: false,
    saferScheme: undefined,
  };
}

function vlasovSystem(plasma: Plasma, domain: ShiftDomain, transport: Transport): SplitSystem {
  const [drift, kick] = [plasma.spaceAxes, plasma.velocityAxes].map((axes) => moverOf(transport, axes, domain));
  return {
    flows: [
      { advance: (move) => drift.move(move) },
      {
        advance(move, input, frozenTime) {
          plasma.accelerate(input, frozenTime);
          return kick.move(move);
        },
      },
    ],
    bounds: boundsOf(transport, 0),
    courantLimit: transport.courantLimit,
    rate: plasma.rate.bind(plasma),
    lineRates: () => domain.team.max([plasma.spaceAxes, plasma.velocityAxes].map(lineRateOf)),
    stiffness: plasma.stiffness.bind(plasma),
    accurateStep: plasma.accurateStep.bind(plasma),
    review: plasma.review.bind(plasma),
  };
}

function checkPlainVlasov({ grid, sides, source }: SchemeContext, physics: VlasovPhysics | undefined): void {
  if (physics && !physics.externalField && !source && grid.dimensions === 2 && sides[0].condition === 'periodic')
    return;
  const cause =
    "The splitting 'vlasov6' holds only for periodic vlasovPoisson() in 1+1 dimensions, with no source or external field";
  throw new SharpwaveError('INCOMPATIBLE', `${cause}. Use 'rkn6'.`);
}

export function bindTransport(context: SchemeContext, transport: Transport, field: PoissonOptions): Discretisation {
  const { physics } = context.model;
  const vlasov = physics.law === 'vlasov' ? physics : undefined;
  if (!vlasov && (field.poisson !== undefined || field.gradient !== undefined)) {
    throw new SharpwaveError('INCOMPATIBLE', 'This equation has no electric field. Leave poisson and gradient out.');
  }

  if (physics.law === 'bgk' || physics.law === 'relaxation') {
    const domain = new ShiftDomain(context);
    const parts = bindRelaxation(domain, physics, domain.spread(transport));
    return { ...wholeStep(domain, parts.stepper, parts.integrator, parts.defaultCfl), ...parts };
  }
  const stepper = splittingOf(context.stepper);
  if (stepper.options.method === 'vlasov6') checkPlainVlasov(context, vlasov);
  const domain = new ShiftDomain(context, transport.takesSlopes);
  const usualCfl = ({ longestShare }: SplitIntegrator): number | undefined =>
    transport.usualCourant && transport.usualCourant / longestShare;
  if (!vlasov) {
    const integrator = new SplitIntegrator(advectionSystem(domain, domain.spread(transport)), stepper, domain);
    return wholeStep(domain, stepper, integrator, usualCfl(integrator) ?? ADVECTION_CFL);
  }
  const plasma = new Plasma(domain, vlasov, field);
  const integrator = new SplitIntegrator(vlasovSystem(plasma, domain, domain.spread(transport)), stepper, domain);
  return {
    ...wholeStep(domain, stepper, integrator, usualCfl(integrator) ?? VLASOV_CFL),
    spaceView: plasma.viewOf(() => integrator.state),
  };
}
