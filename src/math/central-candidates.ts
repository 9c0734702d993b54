// The polynomials of central WENO reconstruction (Levy, Puppo and Russo 2000), derived from the stencils.
import { choleskyFactor, derivativeProducts, stepResponses } from './weno-candidates.js';

type Matrix = readonly (readonly number[])[];

/** Each polynomial is a matrix, from the differences between its cells to its coefficients of ξ, ξ² and so on. */
export interface CentralTables {
  /** The stencil reaches this many cells to each side. */
  readonly radius: number;
  /** Has the linear weight 1/2, unless it is the whole reconstruction. */
  readonly central: Matrix;
  /** Those of half the degree, from left to right. */
  readonly candidates: readonly Matrix[];
  readonly linearWeights: readonly number[];
  /** The candidates' factors in the global indicator of the Z weights. */
  readonly contrasts: readonly number[];
  /** An upper triangular matrix. The indicator of Jiang and Shu (1996) is the squared norm of its product. */
  readonly roughness: Matrix;
}

const LINEAR_WEIGHTS = [[], [1 / 4, 1 / 4], [1 / 8, 1 / 4, 1 / 8], [1 / 12, 1 / 6, 1 / 6, 1 / 12]];
const CONTRASTS = [[], [1, -1], [1, 0, -1], [1, 3, -3, -1]];

function polynomialOn(first: number, cells: number): number[][] {
  const responses = stepResponses(first, cells);
  return responses.map((_, power) => responses.map((response) => response[power + 1]));
}

export function centralTables(radius: number, isLinear: boolean): CentralTables {
  const linearWeights = LINEAR_WEIGHTS[radius];
  const candidates = linearWeights.map((_, n) => polynomialOn(n - radius, radius + 1));
  const optimal = polynomialOn(-radius, 2 * radius + 1);
  const explained = (power: number, gap: number): number =>
    candidates.reduce((sum, rows, n) => sum + (gap < n ? 0 : linearWeights[n] * (rows.at(power)?.at(gap - n) ?? 0)), 0);
  const powers = optimal.map((_, power) => [...Array<number>(power + 1).fill(0), 1]);
  return {
    radius,
    central: isLinear ? optimal : optimal.map((row, power) => row.map((all, gap) => 2 * (all - explained(power, gap)))),
    candidates,
    linearWeights,
    contrasts: CONTRASTS[radius],
    roughness: choleskyFactor(powers.map((a) => powers.map((b) => derivativeProducts(a, b)))),
  };
}
