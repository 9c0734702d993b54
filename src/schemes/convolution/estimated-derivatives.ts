import { derivativeWeights } from '../../math/basis-polynomials.js';
import type { LineSweep } from './line-sweep.js';

/** In lengths of the kernel. Closer points would act as an explicit stencil, with its limit on the step. */
const POINTS_APART = 3;

/** The least that keeps the order, except that a Laplacian stops at second order. Each degree more feeds back more. */
export function fitDegree(rank: number, order: number): number {
  return rank === 1 || order === 1 ? order - 1 : 3;
}

interface Fit {
  readonly skip: number;
  readonly offsets: readonly number[];
  /** For each order, on the end's value and then the points. */
  readonly weights: readonly (readonly number[])[];
}

/** Derivatives at the ends that nothing else gives, from a polynomial through the end and some points inside. */
export class EstimatedDerivatives {
  private readonly fits: (Fit | undefined)[] = [];

  constructor(private readonly sweep: LineSweep) {}

  /** Fills in the outward derivatives of `jet` from the order `lowest` up to `degree`, given its value. */
  fill(end: number, input: Float64Array, alpha: number, lowest: number, degree: number, jet: Float64Array): void {
    const { offsets, weights } = this.fitAt(end, POINTS_APART / alpha, degree);
    for (let order = lowest; order <= offsets.length; order++) {
      let sum = 0;
      for (let k = 0; k < offsets.length; k++) sum += weights[order][k + 1] * (input[offsets[k]] - jet[0]);
      jet[order] = sum;
    }
  }

  private fitAt(end: number, apart: number, degree: number): Fit {
    const { positions, segments } = this.sweep.lines;
    const { first, count, ends } = segments[end >> 1];
    const skip = Math.ceil((apart * count) / (ends[1] - ends[0]));
    const known = this.fits[end];
    if (known?.skip === skip) return known;

    const distanceAt = (depth: number): number =>
      end % 2 === 0 ? positions[first + depth] - ends[0] : ends[1] - positions[first + count - 1 - depth];
    const width = (ends[1] - ends[0]) / count;
    const depths: number[] = [];
    for (let depth = 0, reached = 0; depth < count && depths.length < degree; depth++) {
      if (distanceAt(depth) - reached < (skip - 0.25) * width) continue;
      depths.push(depth);
      reached = distanceAt(depth);
    }
    const weights = derivativeWeights([0, ...depths.map((depth) => -distanceAt(depth))]);
    return (this.fits[end] = { skip, offsets: depths.map((depth) => this.sweep.offsetAt(end, depth)), weights });
  }
}
