import { SharpwaveError } from '../../core/errors.js';
import { flag, numberWhere, oneOf, optionsOf, parseOptions, satisfying } from '../../core/options.js';
import { part } from '../../core/part.js';
import { createGas, gasReader, isGasState } from '../../equations/bgk.js';
import { builtInStepper } from '../../steppers/built-in.js';
import type { Scheme } from '../scheme.js';
import { wholeStep } from '../semi-lagrangian/bind.js';
import { ShiftDomain } from '../semi-lagrangian/domain.js';
import { LocalGridIntegrator } from './integrator.js';
import { localGridView } from './view.js';

/** Options of `localVelocityGrids`. */
export interface LocalVelocityGridsOptions {
  /** 2, the default, is BDF2 with limited linear profiles. 1 is implicit Euler with constant ones. */
  order?: 1 | 2;
  /** How many thermal speeds a grid reaches to each side, by default 10. */
  width?: number;
  /** Of a grid, in thermal speeds, by default 0.5. */
  spacing?: number;
  /** A grid grows until it misses less than this share of the mass that arrives, by default 1e-15. */
  tails?: number | false;
  /** False leaves out the correction of the moments, and with it conservation. */
  correction?: boolean;
}

const schema = optionsOf({
  order: oneOf(1, 2).default(2),
  width: numberWhere('a number from 3 to 40', (value) => value >= 3 && value <= 40).default(10),
  spacing: numberWhere('a positive number up to 1', (value) => value > 0 && value <= 1).default(0.5),
  tails: satisfying<number | false>(
    'a number between 0 and 1, or false',
    (value) => value === false || (typeof value === 'number' && value > 0 && value < 1),
  ).default(1e-15),
  correction: flag.default(true),
});

const [STEEPNESS, DEFAULT_CFL] = [1.5, 2];

/** BGK in 1+1 dimensions, with a velocity grid for each cell that follows its gas (Boscarino, Cho and Russo 2022). */
export function localVelocityGrids(options: LocalVelocityGridsOptions = {}): Scheme {
  const resolved = parseOptions('localVelocityGrids', schema, options);
  const { order } = resolved;
  return {
    ...part('scheme', 'localVelocityGrids', resolved),
    bind(context) {
      const { model, sides, source } = context;
      const { physics } = model;
      if (
        physics.law !== 'bgk' ||
        sides.length > 4 ||
        source ||
        sides.slice(0, 2).some(({ condition }) => typeof condition !== 'string')
      ) {
        const cause = "localVelocityGrids() takes 1+1 dimensions with 'periodic', 'outflow' or 'wall', and no source";
        throw new SharpwaveError('INCOMPATIBLE', `${cause}. Use semiLagrangianWeno().`);
      }
      const stepper = builtInStepper(`localBdf${order}`, order, 'localVelocityGrids', context.stepper);
      const domain = new ShiftDomain(context);
      const integrator = new LocalGridIntegrator(domain, physics, {
        ...resolved,
        steepness: order === 2 ? STEEPNESS : 0,
      });
      const [read, gas] = [gasReader(1, physics.gasConstant), createGas()];
      return {
        ...wholeStep(domain, stepper, integrator, DEFAULT_CFL),
        spaceView: localGridView(() => integrator.present, domain.grid.space, physics.gasConstant),
        spaceStates: {
          accepts: isGasState,
          write(cell, given) {
            const complaint = read(given, gas);
            if (complaint === undefined) integrator.startWith(cell, gas);
            return complaint;
          },
        },
      };
    },
  };
}
