// The scheme of Wang and Huang (2002), and the two linear schemes that they compare it with.
import { SharpwaveError } from '../../core/errors.js';
import { flag, numberWhere, oneOf, optionsOf, parseOptions } from '../../core/options.js';
import { part } from '../../core/part.js';
import type { Scheme } from '../scheme.js';
import type { FluxMethod } from '../shock-capturing/flux-operator.js';
import { bindFluxMethod } from '../shock-capturing/flux-scheme.js';
import type { CompactFormula, CompactRow } from './compact-sweep.js';
import { CompactSweep } from './compact-sweep.js';

/** Options of `enoPade`. */
export interface EnoPadeOptions {
  /** The factor by which the central stencil is favoured. By default 1.5; 3 is more accurate on smooth data. */
  bias?: number;
  /**
   * The flux of a gas. The default, `'roe'`, solves the Riemann problem between interpolated conserved states.
   * `'central'` adds the dissipation of the primitive states to the flux of a central one.
   */
  flux?: 'roe' | 'central';
  /** Whether a sonic expansion gets Lax-Friedrichs dissipation, so that it cannot stand as a shock. By default it does. */
  entropyFix?: boolean;
  /** Whether a gas falls back to its cell's state where density or pressure at a face is 80% off. By default it does. */
  guard?: boolean;
}

/** Equation 2, in which the difference across three cells is the sum of the differences across each. */
function staggered(alpha: number, a: number, b: number): CompactRow {
  return { left: [alpha, 1, alpha], right: [b / 3, a + b / 3, b / 3] };
}

/** Equation 4. */
const ONE_SIDED: CompactRow = { left: [0, 1, -1], right: [0, 1, -1] };

/** The second row corrects equation 6, whose derivation drops the third in equation 2. */
export const STAGGERED_PADE: CompactFormula = {
  interior: staggered(9 / 62, 63 / 62, 17 / 62),
  ends: [ONE_SIDED, staggered(37 / 406, 429 / 406, 51 / 406)],
};

/** Lele (1992), on faces that hold the mean of two cells. */
const COLLOCATED_PADE: CompactFormula = {
  interior: { left: [1 / 3, 1, 1 / 3], right: [1 / 18, 14 / 9, 1 / 18] },
  ends: [
    { left: [0, 1, 0], right: [0, 1, 0] },
    { left: [1 / 4, 1, 1 / 4], right: [0, 3 / 2, 0] },
  ],
};

function compact(formula: CompactFormula): Omit<FluxMethod, 'faceFlux' | 'ghosts'> {
  return {
    positivity: false,
    isReversible: false,
    createSweep: (plan, context) => new CompactSweep(plan, context, formula),
  };
}

const schema = optionsOf({
  bias: numberWhere('a number from 1 up', (bias) => bias >= 1).default(1.5),
  flux: oneOf('roe', 'central').default('roe'),
  entropyFix: flag.default(true),
  guard: flag.default(true),
}).default({});

/** One-sided stencils amplify short waves, so explicit steps must be short. */
const [ENO_PADE_CFL, ENO_PADE_LIMIT] = [0.1, 0.13];

/** Biased ENO interpolation of the face fluxes, and a sixth-order staggered compact derivative of them. */
export function enoPade(options?: EnoPadeOptions): Scheme {
  const resolved = parseOptions('enoPade', schema, options);
  const { bias, flux, entropyFix, guard } = resolved;
  const faceFlux = {
    method: 'eno-pade',
    projection: 'roe',
    splitting: entropyFix ? 'roe-convex' : 'roe',
    speed: 0,
    bias,
    isCentral: flux === 'central',
    isGuarded: guard,
  } as const;
  return {
    ...part('scheme', 'enoPade', resolved),
    bind(context) {
      if (faceFlux.isCentral && context.model.physics.law !== 'euler') {
        throw new SharpwaveError('INCOMPATIBLE', "enoPade: flux: 'central' is for a gas. Use flux: 'roe'.");
      }
      const method = { ...compact(STAGGERED_PADE), faceFlux, ghosts: 6, courantLimit: ENO_PADE_LIMIT };
      return bindFluxMethod(context, method, ENO_PADE_CFL);
    },
  };
}

const noOptions = optionsOf({}).optional();

/** The sixth-order collocated compact scheme. It has no dissipation, so it rings at any jump. */
export function centralPade(options?: Record<string, never>): Scheme {
  parseOptions('centralPade', noOptions, options);
  const faceFlux = { method: 'central', projection: 'roe' } as const;
  // Its largest wavenumber is 1.99, and third-order Runge-Kutta is stable up to the root of 3.
  const method = { ...compact(COLLOCATED_PADE), faceFlux, ghosts: 1, courantLimit: 0.87 };
  return { ...part('scheme', 'centralPade'), bind: (context) => bindFluxMethod(context, method) };
}

/** The fifth-order upwind-biased scheme with fixed weights. It rings at any jump. */
export function linearUpwind(options?: Record<string, never>): Scheme {
  parseOptions('linearUpwind', noOptions, options);
  const faceFlux = { method: 'linear-upwind', projection: 'roe', splitting: 'roe-convex', speed: 0 } as const;
  const method = { faceFlux, ghosts: 3, positivity: true, isReversible: true };
  return { ...part('scheme', 'linearUpwind'), bind: (context) => bindFluxMethod(context, method) };
}
