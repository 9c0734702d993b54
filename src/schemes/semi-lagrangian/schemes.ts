// The schemes that shift whole lines.
import { SharpwaveError } from '../../core/errors.js';
import { flag, numberWhere, oneOf, optionsOf, parseOptions, satisfying } from '../../core/options.js';
import { part } from '../../core/part.js';
import { brief } from '../../core/text.js';
import type { ShiftMethod } from '../../kernels/shift-plan.js';
import { centralTables } from '../../math/central-candidates.js';
import { trigonometricStencils, trigonometricWeights } from '../../math/trigonometric-candidates.js';
import type { Scheme } from '../scheme.js';
import { bindTransport } from './bind.js';
import type { BoundOptions } from './bound-options.js';
import { boundShape, checkBoundOptions } from './bound-options.js';
import { fourierMover } from './fourier-mover.js';
import type { Epsilon } from './kernel-transport.js';
import { epsilonSchema, kernelMover } from './kernel-transport.js';
import type { PoissonOptions } from './poisson.js';
import { poissonShape } from './poisson.js';
import type { Transport } from './transport.js';

export interface TransportScheme extends Scheme {
  readonly transport: Transport;
}

export function transportScheme(
  name: string,
  options: BoundOptions & PoissonOptions & Record<string, unknown>,
  movers: Omit<Transport, keyof BoundOptions>,
): Scheme {
  checkBoundOptions(name, options);
  const { min, max, limiter = false } = options;
  const transport = { min, max, limiter, ...movers };
  const scheme: TransportScheme = {
    ...part('scheme', name, options),
    transport,
    bind: (context) => bindTransport(context, transport, options),
  };
  return scheme;
}

function alongLinesBy(method: ShiftMethod, epsilon: Epsilon | undefined): Pick<Transport, 'alongLines'> {
  return { alongLines: (axis, context) => kernelMover(method, epsilon, [axis], context) };
}

export interface ShiftSchemeOptions extends BoundOptions, PoissonOptions {
  /** Added to the smoothness indicators. By default 1e-6 times the square of the data's range. */
  epsilon?: Epsilon;
}

const shiftShape = { epsilon: epsilonSchema, ...boundShape, ...poissonShape };

/** Options of `semiLagrangianWeno`. */
export interface SemiLagrangianWenoOptions extends ShiftSchemeOptions {
  /** By default `'z'`, which smears less than the published `'jiang-shu'`. */
  weights?: 'z' | 'jiang-shu' | 'linear';
}

/** The conservative fifth-order shift of Xiong, Qiu, Xu and Christlieb (2014), with their flux limiter. */
export function semiLagrangianWeno(options: SemiLagrangianWenoOptions = {}): Scheme {
  const schema = optionsOf({ weights: oneOf('z', 'jiang-shu', 'linear').default('z'), ...shiftShape });
  const resolved = parseOptions('semiLagrangianWeno', schema, options);
  const { weights, epsilon } = resolved;
  return transportScheme('semiLagrangianWeno', resolved, alongLinesBy({ kind: 'weno', weights }, epsilon));
}

/** Options of `trigonometricWeno`. */
export interface TrigonometricWenoOptions extends ShiftSchemeOptions {
  /** Of the basis, by default 1. `'grid'` is one over the spacing, as published, and loses the fifth order. */
  waveNumber?: number | 'grid';
  /** The basis of the three small stencils, by default `'trigonometric'`. */
  basis?: 'trigonometric' | 'polynomial';
  /** By default `'z'`. With `'jiang-shu'` and a wave number of 0 it is the scheme of Qiu and Christlieb (2010). */
  weights?: 'z' | 'jiang-shu';
  /** By default `'spacing-squared'`. */
  epsilon?: Epsilon;
}

/** From here on the gain of a shift can pass 1.0001. */
const UNSTABLE_ANGLE = 0.55;
/** Beyond this a linear weight turns negative. */
const LARGEST_ANGLE = 2;

/** The shift of Christlieb, Link, Yang and Chang (2021), whose leading flux term has a trigonometric basis. */
export function trigonometricWeno(options: TrigonometricWenoOptions = {}): Scheme {
  const schema = optionsOf({
    waveNumber: satisfying<number | 'grid'>(
      "a number that is zero or more, or 'grid'",
      (value) => value === 'grid' || (typeof value === 'number' && value >= 0 && value < Infinity),
    ).default(1),
    basis: oneOf('trigonometric', 'polynomial').default('trigonometric'),
    weights: oneOf('z', 'jiang-shu').default('z'),
    ...shiftShape,
  });
  const resolved = parseOptions('trigonometricWeno', schema, options);
  const { waveNumber, weights, epsilon = 'spacing-squared' } = resolved;
  const isPolynomial = resolved.basis === 'polynomial';
  return transportScheme('trigonometricWeno', resolved, {
    alongLines(axis, context) {
      const angle = waveNumber === 'grid' ? 1 : waveNumber * axis.spacing;
      const subject = `trigonometricWeno: the basis turns by ${brief(angle)} radians a cell`;
      if (angle > LARGEST_ANGLE) {
        throw new SharpwaveError('INCOMPATIBLE', `${subject}, and ${LARGEST_ANGLE} is the most. Lower waveNumber.`);
      }
      if (angle > UNSTABLE_ANGLE && !isPolynomial) {
        const remedy = "Lower waveNumber, or use basis: 'polynomial'.";
        context.warn('trigonometric', `${subject}, at which the scheme is unstable and of first order. ${remedy}`);
      }
      const faceValues = trigonometricStencils(isPolynomial ? 0 : angle).map((row, n) => row.toSpliced(2 - n, 1));
      const linearWeights = trigonometricWeights(angle, isPolynomial);
      return kernelMover({ kind: 'trigonometric', weights, linearWeights, faceValues }, epsilon, [axis], context);
    },
  });
}

/** Options of `slidingAverage`. */
export interface SlidingAverageOptions extends ShiftSchemeOptions {
  /** The piecewise polynomial that is averaged, by default `'cweno'`. `'polynomial'` is that with linear weights. */
  reconstruction?: 'cweno' | 'cweno-z' | 'polynomial' | 'parabola' | 'minmod' | 'constant';
  /** Of the first three reconstructions. By default 5, or 3 with `planes`. */
  order?: 3 | 5 | 7;
  /** Of the minmod slope, from 1 to 2. By default 1. */
  steepness?: number;
  /** Shifts along x and y at once, and along vx and vy, over the quadratic of `'cweno'` or `'polynomial'`. */
  planes?: boolean;
}

const slidingSchema = optionsOf({
  reconstruction: oneOf('cweno', 'cweno-z', 'polynomial', 'parabola', 'minmod', 'constant').default('cweno'),
  order: oneOf(3, 5, 7).optional(),
  steepness: numberWhere('a number from 1 to 2', (value) => value >= 1 && value <= 2).optional(),
  planes: flag.optional(),
  ...shiftShape,
});

const CENTRAL_WEIGHTS = { cweno: 'jiang-shu', 'cweno-z': 'z', polynomial: 'linear' } as const;

/** The mean, over the cell that arrives, of a piecewise polynomial (Cho, Boscarino, Russo and Yun 2021). */
export function slidingAverage(options: SlidingAverageOptions = {}): Scheme {
  const given = parseOptions('slidingAverage', slidingSchema, options);
  const { reconstruction, steepness, planes = false, epsilon } = given;
  const refuseIf = (isWrong: boolean, option: string, needs: string): void => {
    if (isWrong)
      throw new SharpwaveError('INVALID_OPTION', `slidingAverage: ${option} needs ${needs}. Change one of them.`);
  };
  refuseIf(steepness !== undefined && reconstruction !== 'minmod', 'steepness', "the reconstruction 'minmod'");
  const isQuadratic = ['cweno', 'polynomial'].includes(reconstruction) && (given.order ?? 3) === 3;
  refuseIf(planes && !isQuadratic, 'planes', "'cweno' or 'polynomial' of order 3");
  if (reconstruction === 'parabola' || reconstruction === 'minmod' || reconstruction === 'constant') {
    refuseIf(given.order !== undefined, 'order', "the reconstruction 'cweno', 'cweno-z' or 'polynomial'");
    const slope = { kind: 'slope', steepness: reconstruction === 'constant' ? 0 : (steepness ?? 1) } as const;
    return transportScheme(
      'slidingAverage',
      given,
      reconstruction === 'parabola'
        ? { ...alongLinesBy({ kind: 'parabola' }, epsilon), widensBounds: true }
        : alongLinesBy(slope, epsilon),
    );
  }
  const order = given.order ?? (planes ? 3 : 5);
  const weights = CENTRAL_WEIGHTS[reconstruction];
  const method = { kind: 'central', weights, ...centralTables((order - 1) / 2, weights === 'linear') } as const;
  return transportScheme(
    'slidingAverage',
    { ...given, order },
    {
      ...alongLinesBy(method, epsilon),
      overPlanes: planes ? (axes, context) => kernelMover(method, epsilon, axes, context) : undefined,
    },
  );
}

/** Options of `pointwiseWeno`. */
export interface PointwiseWenoOptions extends PoissonOptions {
  /** By default 6. */
  order?: 4 | 6;
  /** Added to the smoothness indicators. By default 1e-6 times the square of the data's range. */
  epsilon?: Epsilon;
}

/** The generalised WENO interpolation of Carlini, Ferretti and Russo (2005). It does not conserve: it is a baseline. */
export function pointwiseWeno(options: PointwiseWenoOptions = {}): Scheme {
  const schema = optionsOf({ order: oneOf(4, 6).default(6), epsilon: epsilonSchema, ...poissonShape });
  const resolved = parseOptions('pointwiseWeno', schema, options);
  const method = { kind: 'pointwise', radius: resolved.order === 4 ? 2 : 3 } as const;
  return transportScheme('pointwiseWeno', resolved, alongLinesBy(method, resolved.epsilon));
}

/** Exact shifts of the Fourier series, for smooth periodic data. It is a baseline, without a native kernel. */
export function fourierShift(options: PoissonOptions = {}): Scheme {
  const resolved = parseOptions('fourierShift', optionsOf(poissonShape), options);
  return transportScheme('fourierShift', resolved, { alongLines: fourierMover });
}
