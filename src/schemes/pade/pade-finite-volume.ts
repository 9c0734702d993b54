import { parseOptions } from '../../core/options.js';
import { part } from '../../core/part.js';
import { builtInStepper } from '../../steppers/built-in.js';
import { rungeKutta } from '../../steppers/runge-kutta.js';
import type { Integrator, Stepper } from '../../steppers/stepper.js';
import { WholeStepIntegrator } from '../../steppers/whole-step.js';
import type { Scheme } from '../scheme.js';
import { characteristicStep, thetaStep } from './line-steps.js';
import type { PadeFiniteVolumeOptions, ResolvedPadeOptions } from './method.js';
import { orderOn, padeSchema } from './method.js';
import { PadeOperator, refuse } from './operator.js';

/** How far the stability regions of Runge-Kutta methods of order 1 to 4 reach along the imaginary and real axes. */
const [IMAGINARY_REACH, REAL_REACH] = [
  [0, 0, Math.sqrt(3), 2 * Math.SQRT2],
  [2, 2, 2.51, 2.78],
];
/** Closures stiffen diffusion, so the default step is this share of the periodic limit. */
const SAFE_SHARE = 0.4;

interface Stepping {
  readonly stepper: Stepper;
  readonly integrator: Integrator;
  readonly defaultCfl: number;
}

function alongCharacteristics(operator: PadeOperator, variant: 'parabola' | 'hermite'): Stepping {
  const { grid, model, source, stepper, warn } = operator.context;
  if (model.physics.law !== 'advection' || grid.dimensions > 1 || grid.kind !== 'cartesian' || source) {
    refuse(
      'follows characteristics only for a constant velocity on a uniform line, without a source',
      'Leave characteristic out',
    );
  }
  if (variant === 'hermite')
    warn('characteristic', "The characteristic 'hermite' is unstable at any step. Use 'parabola'.");
  return {
    stepper: builtInStepper('characteristics', 3, 'padeFiniteVolume', stepper),
    integrator: new WholeStepIntegrator(operator, characteristicStep(operator, variant === 'hermite' ? 2 : 1), 1),
    defaultCfl: 0.8,
  };
}

function implicitly(operator: PadeOperator, stepper: Stepper): Stepping {
  const { theta, firstStep } = stepper.options;
  if (stepper.name !== 'thetaMethod' || typeof theta !== 'number' || theta < 0.5 || firstStep !== undefined) {
    refuse('takes implicit steps only with a fixed theta from 0.5 to 1', 'Use one such as thetaMethod({ theta: 1 })');
  }
  if (!operator.linear || operator.fluxes.length > 1) {
    refuse('takes implicit steps only for a linear equation on a line, without a source', 'Use rungeKutta()');
  }
  return { stepper, integrator: new WholeStepIntegrator(operator, thetaStep(operator, theta)), defaultCfl: 1 };
}

function explicitly(operator: PadeOperator, stepper: Stepper): Stepping {
  const { terms, stiffness, context } = operator;
  if (!Number.isFinite(stepper.order)) return { stepper, integrator: stepper.bind(operator), defaultCfl: 8 };
  const [imaginary, real] = [IMAGINARY_REACH, REAL_REACH].map((reach) => reach[Math.min(stepper.order, 4) - 1]);
  if (imaginary === 0 && !terms.diffusion) {
    context.warn(
      'centred',
      `${stepper.description} lets every wave of a centred scheme grow. Use rungeKutta() or sspRk3().`,
    );
  }
  const reach = imaginary === 0 || !terms.convection ? real : terms.diffusion ? Math.min(imaginary, real) : imaginary;
  const integrator = Object.assign(stepper.bind(operator), { courantLimit: reach / stiffness });
  return { stepper, integrator, defaultCfl: (SAFE_SHARE * reach) / stiffness };
}

/** Enough to integrate given data to the order of the scheme. On a line they are cheap, so steep data get more. */
function quadraturePointsOf(options: ResolvedPadeOptions, cells: readonly number[]): number {
  return cells.length === 1 ? 24 : Math.max(...cells.map((count) => orderOn(options, count))) / 2 + 1;
}

/** Cell means, with faces from the compact formulas of Kobayashi (1999). It has no dissipation, so it rings at jumps. */
export function padeFiniteVolume(options: PadeFiniteVolumeOptions = {}): Scheme {
  const resolved = parseOptions('padeFiniteVolume', padeSchema, options);
  return {
    ...part('scheme', 'padeFiniteVolume', resolved),
    bind(context) {
      const operator = new PadeOperator(context, resolved);
      const { stepper = rungeKutta(), grid, sides, source, model } = context;
      const stepping = resolved.characteristic
        ? alongCharacteristics(operator, resolved.characteristic)
        : (stepper.isImplicit ? implicitly : explicitly)(operator, stepper);
      return {
        ...stepping,
        quadraturePoints: quadraturePointsOf(
          resolved,
          grid.axes.map(({ cells }) => cells),
        ),
        isForced:
          Boolean(source ?? model.velocityField) || sides.some(({ condition }) => typeof condition !== 'string'),
        keepsPositivity: false,
        saferScheme: undefined,
      };
    },
  };
}
