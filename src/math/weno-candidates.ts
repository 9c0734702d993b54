// The coefficients of WENO reconstruction, derived from the stencils. Cells have width 1, and the upwind one is at 0.
import type { Polynomial } from './polynomial.js';
import { derivative, evaluate, integral, interpolant, multiply } from './polynomial.js';

/** One stencil, in terms of the differences between its cells. */
export interface WenoCandidate {
  /** Its linear weight. */
  readonly weight: number;
  /** Its factor in the global indicator of the Z weights. */
  readonly contrast: number;
  /** The factors of its face value, less the value of the upwind cell. */
  readonly value: readonly number[];
  /** An upper triangular matrix. The indicator of Jiang and Shu (1996) is the squared norm of its product. */
  readonly roughness: readonly (readonly number[])[];
}

/** For each gap of a stencil, the polynomial whose means step up by 1 there and vanish in cell 0. */
export function stepResponses(first: number, cells: number): Polynomial[] {
  const faces = Array.from({ length: cells + 1 }, (_, n) => first + n - 0.5);
  return faces.slice(1, -1).map((gap) => {
    const primitive = faces.map((face) => Math.max(0, gap > 0 ? face - gap : gap - face));
    return derivative(interpolant(faces, primitive));
  });
}

export function derivativeProducts(a: Polynomial, b: Polynomial): number {
  if (a.length < 2) return 0;
  const [da, db] = [derivative(a), derivative(b)];
  return integral(multiply(da, db), -0.5, 0.5) + derivativeProducts(da, db);
}

/** The upper triangular U whose transpose times U is the matrix. */
export function choleskyFactor(matrix: readonly (readonly number[])[]): number[][] {
  const factor: number[][] = [];
  matrix.forEach((entries, row) => {
    const rest = entries.map((entry, n) => factor.reduce((left, above) => left - above[row] * above[n], entry));
    factor.push(rest.map((entry, n) => (n < row ? 0 : entry / Math.sqrt(rest[row]))));
  });
  return factor;
}

/** The combinations of indicators that cancel to the highest order (Castro, Costa and Don 2011). */
const CONTRASTS: Readonly<Record<number, readonly number[]>> = {
  2: [1, -1],
  3: [1, 0, -1],
  4: [1, 3, -3, -1],
  5: [1, 2, -6, 2, 1],
};

function deriveCandidates(count: number): WenoCandidate[] {
  const atFace = (response: Polynomial): number => evaluate(response, 0.5);
  // Each stencil is the last to hold its first gap, so the linear weights follow one by one.
  const unexplained = stepResponses(1 - count, 2 * count - 1).map(atFace);
  return CONTRASTS[count].map((contrast, k) => {
    const responses = stepResponses(k + 1 - count, count);
    const value = responses.map(atFace);
    const weight = unexplained[k] / value[0];
    value.forEach((factor, n) => (unexplained[k + n] -= weight * factor));
    const roughness = choleskyFactor(responses.map((a) => responses.map((b) => derivativeProducts(a, b))));
    return { weight, contrast, value, roughness };
  });
}

/** Deriving them takes longer than a small run. */
const derived: (WenoCandidate[] | undefined)[] = [];

/** The `count` stencils of the reconstruction of order 2 * count - 1, upwind first. Callers share them. */
export function wenoCandidates(count: number): WenoCandidate[] {
  return (derived[count] ??= deriveCandidates(count));
}
