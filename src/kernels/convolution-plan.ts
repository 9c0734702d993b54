// The exponential convolution sweep. It mirrors native/kernels/convolution-plan.h.
//
// A forward sweep of v gives D[v] = v - (1 + d/dx / alpha)^-1 v, and a backward one its mirror image. The recurrence
// is D(i) = decay D(i - 1) + K(i), where K integrates the kernel times dv/dx over the cell just crossed. K is made of
// differences, so a constant gives exactly zero. The convolution itself is v - D[v].

export const QUADRATURES = ['linear', 'weno3', 'weno5', 'exponential-weno', 'eno'] as const;
export type Quadrature = (typeof QUADRATURES)[number];

/** Added to every smoothness indicator. */
export const SMOOTHNESS_FLOOR = 1e-6;

/**
 * Where each weight lies in the row of a cell. With the cell from point -1 to point 0, K is `chord` times the
 * difference across it, plus weights on the four bends (jumps of slope) at the points -2 to 1.
 */
export const CELL = {
  decay: 0,
  chord: 1,
  /** Four, for the whole stencil. */
  linear: 2,
  /** Two for each of three small stencils, upwind first. */
  candidates: 6,
  /** The three shares that combine the small stencils into the whole. */
  ideal: 12,
  /** This cell's width over those of the two before and the two after it. */
  ratios: 15,
  /** Two for each small stencil, which turn its bends into its third divided difference. */
  thirds: 19,
  length: 25,
} as const;

/** The rows of {@link END} act on the end's value, the six nearest points and the far end's value, less the nearest. */
export const END_TAPS = 7;

/** Where each weight lies in the row of an end shape. The end cell lies between the boundary and the nearest point. */
export const END = { decay: 0, nearGhost: 1, farGhost: 8, inward: 15, outward: 22, length: 29 } as const;

/** What is known of one line. `low` and `high` each begin a {@link CLOSURE}. */
export const LINE = {
  /** For the kind `'each'`: forward if positive, backward if negative, and left alone if zero. */
  direction: 0,
  /** 1 - exp(-alpha length). */
  leak: 1,
  low: 2,
  high: 7,
  length: 12,
} as const;

export const CLOSURE = {
  /**
   * For a central sum: 1 if a target is the term's value at the end, -1 if it is the outward slope, over alpha, of the
   * term less the one before it, and 0 if it is the amplitude of the exponential that decays from that end.
   */
  reflection: 0,
  /** The input at the end. */
  value: 1,
  /** One for each term. A one-sided sum takes them as values, at the end where it starts. */
  targets: 2,
} as const;

/** Each segment is the offset of its line's point 0, its first point, its number of points, and its two end shapes. */
export const SEGMENT_LENGTH = 5;

export interface ConvolutionPlan {
  /** From one point of a line to the next. */
  readonly stride: number;
  /** The points of a whole line. A segment is all or part of one. */
  readonly points: number;
  readonly segments: Uint32Array;
  /** `'ghosts'` is as `'closed'`, but reads two points beyond each end of the input in place of extrapolating it. */
  readonly ends: 'periodic' | 'closed' | 'ghosts';
  /**
   * Whether one row of {@link CELL} serves all, or each segment has its own, or each cell. In the last case the rows of
   * the forward sweep come first, each under the point that it reaches, and then those of the backward one.
   */
  readonly rows: 'shared' | 'segment' | 'cell';
}

/** The sum of the first `terms` powers of D, where a central D is the mean of the two one-sided ones. */
export interface ConvolutionSum {
  readonly kind: 'forward' | 'backward' | 'each' | 'central';
  readonly terms: number;
  /** For the first term. The others are linear. */
  readonly quadrature: Quadrature;
  /** The size of the data, by which smoothness is judged. If zero, half the range of each segment. */
  readonly unit: number;
  /** Whether a one-sided sum fades its later terms where the input has a kink. */
  readonly filter: boolean;
  /**
   * Whether a one-sided sum of three terms subtracts the central D of its second, which makes it stable. That D is zero
   * where the sum starts. At the other end its slope is set by the third target: were it zero there too, it would not
   * damp a segment that is shorter than the kernel.
   */
  readonly damping: boolean;
  readonly scale: number;
  /** Whether the scaled sum is added to the output. */
  readonly adds: boolean;
}

export interface ConvolutionSweep {
  /** Writes only the points of the segments. The output overlaps no other array. */
  apply(
    sum: ConvolutionSum,
    input: Float64Array,
    output: Float64Array,
    cells: Float64Array,
    shapes: Float64Array,
    lines: Float64Array,
  ): void;
}
