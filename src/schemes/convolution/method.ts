import type { ConvolutionSum, Quadrature } from '../../kernels/convolution-plan.js';
import type { HamiltonianFlux } from '../../kernels/hamiltonian-plan.js';
import type { Stencil } from './weights.js';

/** The options of the scheme, with the defaults that do not depend on the equation. */
export interface Method {
  readonly order: 1 | 2 | 3;
  readonly beta?: number;
  readonly damping: boolean;
  readonly quadrature?: Quadrature;
  readonly tension?: number;
  readonly filter?: boolean;
  readonly flux?: HamiltonianFlux;
  readonly stretching?: 'direct' | 'mapped';
  readonly timeScale?: number;
  readonly resetBoundary?: boolean;
}

/**
 * For each order. At order 3 the limits are 1.243 for transport, 1 for waves and 0.8375 for diffusion. Near its limits
 * diffusion leaves the shortest waves to ring, so it has the values that damp them most.
 */
const USUAL_BETAS = { transport: [2, 1, 1.2], wave: [2, 1, 0.8], diffusion: [1, 0.5, 0.5] };

/** Transport of orders 1 and 2 does not damp the shortest waves, and estimates or varying speeds would feed them. */
const DAMPING_SHARE = 0.8;

/** The derivatives of an equation share the stepper's region of stability, so each gets its part of beta. */
export function betaOf(
  { beta, order }: Method,
  kind: keyof typeof USUAL_BETAS,
  derivatives: number,
  isFed: boolean,
): number {
  const share = isFed && kind === 'transport' && order < 3 ? DAMPING_SHARE : 1;
  return beta ?? (share * USUAL_BETAS[kind][order - 1]) / derivatives;
}

export function stencilOf(quadrature: Quadrature, { tension = 0 }: Method): Stencil {
  return { points: quadrature === 'weno3' ? 4 : 6, tension };
}

/** A sum whose kind and scale are set before each use. */
export function sumOf(
  { order, damping, filter }: Method,
  defaults: Pick<ConvolutionSum, 'quadrature' | 'filter' | 'adds'>,
): { -readonly [Key in keyof ConvolutionSum]: ConvolutionSum[Key] } {
  return { ...defaults, kind: 'central', terms: order, unit: 0, filter: filter ?? defaults.filter, damping, scale: 1 };
}
