import { SharpwaveError } from '../../core/errors.js';
import { flag, numberWhere, oneOf, optionsOf, parseOptions } from '../../core/options.js';
import { part } from '../../core/part.js';
import type { Stepper } from '../../steppers/stepper.js';
import type { Scheme, SchemeContext } from '../scheme.js';
import { lineRelaxation } from './line-relaxation.js';
import { ResidualOperator } from './operator.js';

/** Options of `residualBased`. */
export interface ResidualBasedOptions {
  /** At a steady state. By default 3; 2 leaves out the compact correction. */
  order?: 2 | 3;
  /** An eddy viscosity for `navierStokes`, over a no-slip wall on side yMin. By default the flow is laminar. */
  turbulence?: 'baldwin-lomax';
  /** With `turbulence`: the share of the chord that stays laminar. By default 0. */
  transition?: number;
  /** Whether a gas's entropy wave is upwinded where the flow parts. By default it is; `false` is the published flux. */
  upwindEntropy?: boolean;
}

const schema = optionsOf({
  order: oneOf(2, 3).default(3),
  turbulence: oneOf('baldwin-lomax').optional(),
  transition: numberWhere('a number from 0 to 1', (share) => share >= 0 && share <= 1).optional(),
  upwindEntropy: flag.optional(),
}).default({});

/** The ghosts mirror two cells, and beyond an end node they extrapolate from five nodes. */
const FEWEST_POINTS = { cell: 2, node: 6 };

function findObstacle(
  { grid, model, source }: SchemeContext,
  stepper: Stepper,
  isTurbulent: boolean,
): string | undefined {
  if (grid.dimensions > 2) return 'it solves problems in 1D and 2D. Use weno() in 3D.';
  if (source) return 'it takes no source. Use weno().';
  for (const { name, cells, centring } of grid.axes) {
    if (cells < FEWEST_POINTS[centring])
      return `the ${name} axis is too short. Give it ${FEWEST_POINTS[centring]} ${centring}s or more.`;
    if (centring === 'node' && model.physics.law === 'euler')
      return `a gas lies in cells. Give the ${name} axis cells in place of nodes.`;
  }
  if (stepper.name !== 'lineRelaxation' && (stepper.isImplicit === true || isTurbulent)) {
    return `${isTurbulent ? 'turbulence' : 'its implicit stage'} needs lineRelaxation(). Leave the stepper out.`;
  }
  return isTurbulent && !model.transport ? 'turbulence needs viscosity. Use navierStokes().' : undefined;
}

/**
 * The residual-based compact scheme of Lerat and Corre (2001). It has no limiter and no parameter to tune. It is for
 * steady flow: in transients it is only first order.
 */
export function residualBased(options?: ResidualBasedOptions): Scheme {
  const resolved = parseOptions('residualBased', schema, options);
  const { order, turbulence, transition, upwindEntropy = true } = resolved;
  if (transition !== undefined && !turbulence) {
    throw new SharpwaveError('INVALID_OPTION', "residualBased: transition needs turbulence: 'baldwin-lomax'.");
  }
  return {
    ...part('scheme', 'residualBased', resolved),
    bind(context) {
      const { stepper = lineRelaxation() } = context;
      const obstacle = findObstacle(context, stepper, turbulence !== undefined);
      if (obstacle !== undefined) throw new SharpwaveError('INCOMPATIBLE', `residualBased: ${obstacle}`);
      const method = { theta: order - 2, transition: turbulence && (transition ?? 0), upwindsEntropy: upwindEntropy };
      return {
        stepper,
        integrator: stepper.bind(new ResidualOperator(context, method)),
        defaultCfl: 0.5,
        isForced: false,
        // A shorter implicit step changes the state less, so a step that fails is worth retaking.
        keepsPositivity: stepper.isImplicit === true,
        saferScheme: undefined,
      };
    },
  };
}
