// One diagonally implicit step of u_t + c u_x = 0 along paths. It mirrors native/kernels/transpose-plan.h.
//
// A stage whose input is v has the value v - D[v], with the D of the convolution sweep. All stages of a path are taken
// while it is in the cache, and each is kept as its D.
import { CELL } from './convolution-plan.js';

export const MOST_STAGES = 4;
export const MOST_DEGREE = 4;

/** The weights of one stage at one speed. They begin with a row of {@link CELL}. */
export const STAGE = {
  /** Across the half cell between a boundary and the first point. */
  halfDecay: CELL.length,
  /** The integral over that half cell of the kernel times the slope of each Newton polynomial. */
  halfCell: CELL.length + 1,
  length: CELL.length + 1 + MOST_DEGREE,
} as const;

/** On the boundary where a path starts: the value before and after the step, and the D of each stage. */
export const INFLOW = { before: 0, after: 1, stages: 2, length: 2 + MOST_STAGES } as const;

/** WENO extrapolation in Newton's form. Each matrix is flat, with a column for every degree from 1 up. */
export interface Extrapolation {
  /** Row r takes the later values, less the first, to the divided difference of degree r + 1. */
  readonly differences: readonly number[];
  /** The smoothness indicator as a lower triangle of factors on products of the divided differences. */
  readonly roughness: readonly number[];
  /** The Newton polynomials at the near and the far ghost. */
  readonly ghosts: readonly number[];
  /** The linear weight of each degree, from 0 up. */
  readonly shares: readonly number[];
}

/** One line of each path: the offset of its first point, and the step to the next, which may be negative. */
export interface Leg {
  readonly starts: Uint32Array;
  readonly stride: number;
}

export interface TransposePlan {
  /** A path is one line, or two that meet at a specular wall. */
  readonly legs: readonly Leg[];
  /** Of each leg. */
  readonly points: number;
  /** For each path, which of the speeds is its own. */
  readonly speedOfPath: Uint32Array;
  /** The end points of a path lie on its boundaries (`'nodes'`), or half a cell inside them. */
  readonly ends: 'periodic' | 'nodes' | 'cells';
  readonly quadrature: 'linear' | 'weno3' | 'weno5';
  /** Whether a periodic path regains its mass where the nonlinear weights lost it, and not where it starts. */
  readonly correctsLocally: boolean;
  readonly stages: number;
  /** Row i holds the multiples of each D that are taken off the data after stage i. Rows are {@link MOST_STAGES} long. */
  readonly mix: readonly number[];
  /** Of the extrapolation. */
  readonly degree: number;
  /** From the points alone, and from a boundary value half a cell before them. */
  readonly fromPoints: Extrapolation;
  readonly fromBoundary: Extrapolation;
}

export interface TransposeNumbers {
  /** Smoothness is judged on differences times this. */
  readonly gauge: number;
  /** The smoothness indicator of the extrapolation by a constant. */
  readonly flatRoughness: number;
  /** A smaller D is dropped. Tails would otherwise decay into subnormal numbers, which are a hundred times slower. */
  readonly negligible: number;
  /** A limiter works where either is finite. */
  readonly lower: number;
  readonly upper: number;
  /** `output = weight * moved(input)`, or that added to the output. */
  readonly weight: number;
  readonly accumulates: boolean;
}

export interface TransposeStep {
  /**
   * `winds` has a number for each speed: its paths move forward if it is positive, backward if it is negative, and
   * otherwise stay. `weights` has a {@link STAGE} for each stage of each speed, and `inflows` an {@link INFLOW} for each
   * path. The output may be the input itself. Returns how many points were limited.
   */
  take(
    numbers: TransposeNumbers,
    input: Float64Array,
    output: Float64Array,
    winds: Float64Array,
    weights: Float64Array,
    inflows: Float64Array,
  ): number;
}
