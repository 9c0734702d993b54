// Polynomials on triangles (Harten and Chakravarthy 1991). Each is in coordinates that are centred on its cell and
// scaled by its size, with the terms 1, x, y, x², xy, y², x³ and so on.
import { VECTOR_DOUBLES } from '../grids/layout.js';

export type Selection = 'central' | 'hybrid' | 'weighted' | 'sector' | 'term-by-term' | 'hierarchical';

/** The monomials in x and y up to a degree, without the constant. */
export const termsUpTo = (degree: number): number => (degree * (degree + 3)) / 2;

/** Where a table has row 0 of a cell. It holds all its rows for one vector of cells after another. */
export const blockOf = (rows: number, cell: number): number =>
  (cell - (cell % VECTOR_DOUBLES)) * rows + (cell % VECTOR_DOUBLES);

export const MOST_STENCILS = 5;
/** The first rows of `shapes`: three for each coordinate of the corners, and one for each monomial's mean. */
export const SHAPE = { cornerX: 0, cornerY: 3, inverseSize: 6, means: 7 } as const;
/** The first planes of `walk`, unscaled: from the centroid to those beyond the edges, and the means of the monomials. */
export const WALK = { stepX: 0, stepY: 3, moments: 6 } as const;
/** a! b! for each monomial, which turns its coefficient into a derivative. */
export const FACTORIALS = [1, 1, 2, 1, 2, 6, 2, 2, 6] as const;

/** The powers of x, y and t in each term of a series. */
export function powersOf(degree: number, hasTime: boolean): [number, number, number][] {
  const powers: [number, number, number][] = [];
  for (let t = 0; t <= (hasTime ? degree : 0); t++) {
    for (let sum = 0; sum + t <= degree; sum++) for (let b = 0; b <= sum; b++) powers.push([sum - b, b, t]);
  }
  return powers;
}

export interface MeshPolynomialsPlan {
  readonly cells: number;
  readonly fields: number;
  /** From 1 to 3. */
  readonly degree: number;
  /** Whether a series has terms in time, as a share of the step, after those in space. */
  readonly hasTime: boolean;
  /** Of states, series and all other planes over the cells. */
  readonly planeLength: number;
  readonly tracePlaneLength: number;
  /** The one or two Gauss points of an edge, from its middle. */
  readonly places: readonly number[];
  readonly law: 'euler' | 'advection' | 'burgers' | 'tabulated';
  readonly gamma: number;
  readonly velocity: readonly number[];
  /** Whether a gas keeps a share of its density and pressure on the edges, and not merely their signs. */
  readonly positivity: boolean;

  readonly selection: Selection;
  /** The variables in which stencils are chosen. All but `'none'` and `'given'` are those of a gas. */
  readonly frame: 'none' | 'scaled' | 'characteristic' | 'primitive' | 'given';
  /** Whether all variables take one stencil. */
  readonly isShared: boolean;
  /** Whether a hierarchy compares all coefficients, or only the last. */
  readonly isFullNorm: boolean;
  /** The factor by which the central stencil is favoured. */
  readonly bias: number;
  /** A cell adapts only if the switch of some field is above this. */
  readonly threshold: number;

  /** The cells in each stencil. The first is the central least-squares one, which gives the switch. */
  readonly widths: readonly number[];
  /** The central candidate, which is that stencil or the next. The sectors follow it. */
  readonly firstCandidate: 0 | 1;
  /** A table with a row for each cell of each stencil. */
  readonly neighbours: Int32Array;
  /** A table with, for each of those rows, what that cell's rise above this one adds to each coefficient. */
  readonly weights: Float64Array;
  /** The same for values at the centroids. */
  readonly pointWeights?: Float64Array;
  /** A table: 1 for each usable stencil of {@link MOST_STENCILS}, then the triangle R of the first one's QR factors. */
  readonly gauges: Float64Array;
  readonly shapes: Float64Array;
  /** For a hierarchy: three planes with the cell beyond each edge, or the cell itself, and the planes of {@link WALK}. */
  readonly sides?: Int32Array;
  readonly walk?: Float64Array;
  /** For a given frame: a plane for each entry of the matrix to its variables, and then of the matrix back. */
  readonly frames?: Float64Array;
}

/**
 * `series` has a plane for each term of each field, and `fluxes` is one series for each axis. `traces` has a table for
 * each field, with a row for each point of each edge.
 */
export interface MeshPolynomials {
  /** Fits the averages `guide`, or else fits `values` on the stencils that the guide's field `leader` chooses. */
  fit(guide: Float64Array, series: Float64Array, values?: Float64Array, leader?: number): void;
  /** Gives the series the means `values`, and scales a gas's to be physical. Returns how many cells were scaled. */
  trace(values: Float64Array, series: Float64Array, traces: Float64Array): number;
  /** For a gas, whose primitive variables are density, velocity and internal energy. The arrays may be the same. */
  convert(to: 'primitive' | 'conserved', input: Float64Array, output: Float64Array, isSeries: boolean): void;
  /** Fills the terms with one power of time: of the series by the equation, and of the fluxes by the chain rule. */
  expand(series: Float64Array, fluxes: Float64Array, level: number, step: number): void;
  /** Replaces the fluxes' terms in space, for one power of time, by interpolation on the guide's stencils (5.4). */
  interpolate(guide: Float64Array, fluxes: Float64Array, level: number): void;
  /**
   * Writes the mean state on each edge, and in further fields how far the mean outward flux exceeds that state's. A gas
   * that is not physical there takes its cell's `values`. Returns in how many cells it did.
   */
  edgeMeans(values: Float64Array, series: Float64Array, fluxes: Float64Array, traces: Float64Array): number;
}
