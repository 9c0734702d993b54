// The quadrature weights, derived from the stencils. What does not depend on nu = alpha * width is worked out once.
import { CELL, END, END_TAPS } from '../../kernels/convolution-plan.js';
import { basisPolynomials, derivativeWeights } from '../../math/basis-polynomials.js';
import { invert } from '../../math/inverse.js';
import type { Polynomial } from '../../math/polynomial.js';
import { add, evaluate, multiply } from '../../math/polynomial.js';

/** Enough for the series of cosh and sinh at the greatest tension. */
const SERIES_POWERS = 32;
export const MOST_TENSION = 3;
const moments = new Float64Array(SERIES_POWERS);

/**
 * Leaves in `moments` the integrals over [0, 1] of exp(-nu s) s^k, for k below `count`. Their closed forms cancel
 * unless nu is large, so the last comes from a series of positive terms, and the others from it.
 */
function findMoments(nu: number, count: number): void {
  const decay = Math.exp(-nu);
  if (nu > 2 * count) {
    moments[0] = -Math.expm1(-nu) / nu;
    for (let k = 1; k < count; k++) moments[k] = (k * moments[k - 1] - decay) / nu;
    return;
  }
  let sum = 0;
  for (let term = 1 / count, n = count + 1; sum + term > sum; term *= nu / n++) sum += term;
  moments[count - 1] = decay * sum;
  for (let k = count - 1; k > 0; k--) moments[k - 1] = (nu * moments[k] + decay) / k;
}

/** Those integrals, in an array that the next rule to be written overwrites. */
export function kernelMoments(nu: number, count: number): Float64Array {
  findMoments(nu, count);
  return moments;
}

function againstKernel(polynomial: Polynomial): number {
  let sum = 0;
  for (let power = polynomial.length - 1; power > 0; power--) sum += polynomial[power] * moments[power];
  return sum;
}

/** Power series that span the polynomials below `size - 2`, cosh and sinh, and become monomials as the tension goes. */
function exponentialBasis(nodes: readonly number[], tension: number): number[][] {
  const size = nodes.length;
  const terms = (lowest: number, count: number): number[] => {
    const series = Array<number>(count).fill(0);
    for (let power = lowest, term = 1; power < count; power += 2) {
      series[power] = term;
      term *= lowest < size - 2 ? 0 : tension ** 2 / ((power + 1) * (power + 2));
    }
    return series;
  };
  const values = nodes.flatMap((node) => nodes.map((_, lowest) => evaluate(terms(lowest, 3 * SERIES_POWERS), node)));
  const inverse = new Float64Array(size * size);
  invert(Float64Array.from(values), inverse, size);
  return nodes.map((_, own) => [
    ...nodes.reduce<Polynomial>(
      (sum, __, lowest) => add(sum, multiply([inverse[lowest * size + own]], terms(lowest, SERIES_POWERS))),
      [],
    ),
  ]);
}

/** The points of a stencil that is centred on its cell, and the tension of its basis in units of the cell. */
export interface Stencil {
  readonly points: 4 | 6;
  readonly tension: number;
}

/** The weights of one cell. */
export class CellRule {
  /** For each weight on a bend, the interpolant of the function that has only that bend and is zero on the cell. */
  private readonly hinges: (Polynomial | undefined)[];
  private readonly fixed: readonly number[];
  private readonly powers: number;

  /** `behind` holds how far each of six points lies upwind of the cell's end, in its widths: 3, 2, 1, 0, -1 and -2. */
  constructor(
    private readonly stencil: Stencil,
    behind: readonly number[] = [3, 2, 1, 0, -1, -2],
  ) {
    const hingesOn = (first: number, count: number, bends: readonly number[]): (Polynomial | undefined)[] => {
      const nodes = behind.slice(first, first + count);
      const basis = stencil.tension > 0 ? exponentialBasis(nodes, stencil.tension) : basisPolynomials(nodes);
      return bends.map((bend) => {
        if (bend < first || bend + 3 > first + count) return undefined;
        const heights = nodes.map((node) => Math.max((bend < 2 ? 1 : -1) * (node - behind[bend + 1]), 0));
        return basis[0].map((_, power) => basis.reduce((sum, terms, k) => sum + heights[k] * terms[power], 0));
      });
    };
    const isWide = stencil.points === 6;
    const small = (r: number): (Polynomial | undefined)[] =>
      isWide ? hingesOn(r, 4, [r, r + 1]) : r === 1 ? [undefined, undefined] : hingesOn(1 + r / 2, 3, [r, r + 1]);
    this.hinges = [...hingesOn(isWide ? 0 : 1, stencil.points, [0, 1, 2, 3]), ...[0, 1, 2].flatMap(small)];
    this.powers = stencil.tension > 0 ? SERIES_POWERS : stencil.points;
    const span = (first: number, cells: number): number => behind[first] - behind[first + cells];
    this.fixed = [
      ...[0, 1, 3, 4].map((cell) => 1 / span(cell, 1)),
      ...[0, 1, 2].flatMap((r) => [r, r + 1].map((bend) => 6 / (span(bend, 2) * span(r, 3)))),
    ];
  }

  /** Writes a row of {@link CELL}. */
  write(nu: number, into: Float64Array, row: number): void {
    const { hinges } = this;
    findMoments(nu, this.powers);
    into[row + CELL.decay] = Math.exp(-nu);
    into[row + CELL.chord] = moments[0];
    for (let k = 0; k < hinges.length; k++) {
      const hinge = hinges[k];
      into[row + CELL.linear + k] = hinge ? -nu * againstKernel(hinge) : 0;
    }
    // The outermost bends belong to one small stencil each, which fixes its share.
    const inset = this.stencil.points === 6 ? 0 : 1;
    const upwind = into[row + CELL.linear + inset] / into[row + CELL.candidates + inset];
    const downwind = into[row + CELL.linear + 3 - inset] / into[row + CELL.candidates + 5 - inset];
    into[row + CELL.ideal] = upwind;
    into[row + CELL.ideal + 1] = inset === 0 ? 1 - upwind - downwind : 0;
    into[row + CELL.ideal + 2] = downwind;
    into.set(this.fixed, row + CELL.ratios);
  }
}

/** A point this close to the boundary would make the end's polynomial ill-conditioned, so the end stands in for it. */
const LEAST_GAP = 0.3;

/** Distances inward from the point nearest to an end, in units of the cell that would lie beyond that point. */
export interface EndGeometry {
  /** The width of the end cell. */
  readonly gap: number;
  /** Up to six points, from the nearest on. */
  readonly points: readonly number[];
  /** The other end, where the segment has no more points than those. */
  readonly farEnd: number | undefined;
  readonly farGhost: number;
  /** Of the polynomial that stands for the data near the end. */
  readonly degree: number;
}

/** The weights at one end of a segment. They amount to a stencil that is shifted inward. */
export class EndRule {
  /** On the points from the nearest on: the value at the end. */
  readonly extrapolation: readonly number[];
  readonly straightExtrapolation: readonly number[];
  /** On the taps of {@link END}: the inward slope at the end. */
  readonly slope: readonly number[];
  readonly gap: number;
  private readonly ghosts: readonly number[];
  /** For each tap, its polynomial less the chord, on the end cell as the inward and the outward sweep see it. */
  private readonly bulges: readonly (readonly Polynomial[])[];

  constructor({ gap, points, farEnd, farGhost, degree }: EndGeometry) {
    const candidates = [
      { tap: 0, at: -gap },
      ...points
        .map((at, k) => ({ tap: k === 0 ? -1 : k, at }))
        .filter(({ at }) => at + gap >= LEAST_GAP && (farEnd ?? Infinity) - at >= LEAST_GAP),
      ...(farEnd !== undefined && farEnd + gap >= LEAST_GAP ? [{ tap: END_TAPS - 1, at: farEnd }] : []),
    ].slice(0, degree + 1);
    const byTap = (origin: number, scale: number): Polynomial[] => {
      const basis = basisPolynomials(candidates.map(({ at }) => at - origin));
      return Array.from({ length: END_TAPS }, (_, tap) => {
        const terms = basis.find((__, k) => candidates[k].tap === tap) ?? [0];
        return terms.map((term, power) => term * scale ** power);
      });
    };
    const bulge = (terms: Polynomial): Polynomial => [
      0,
      terms[0] + (terms.at(1) ?? 0) - evaluate(terms, 1),
      ...terms.slice(2),
    ];
    this.gap = gap;
    this.ghosts = [-1, farGhost].flatMap((at) => byTap(at, 1).map((terms) => terms[0]));
    this.bulges = [byTap(0, -gap).map(bulge), byTap(-gap, gap).map(bulge)];
    this.slope = byTap(-gap, 1).map((terms) => terms.at(1) ?? 0);
    [this.extrapolation, this.straightExtrapolation] = [degree + 1, 2].map(
      (count) => derivativeWeights(points.slice(0, count).map((at) => at + gap))[0],
    );
  }

  /** Writes a row of {@link END}. */
  write(nu: number, into: Float64Array, row: number): void {
    const across = nu * this.gap;
    findMoments(across, END_TAPS - 1);
    into[row + END.decay] = Math.exp(-across);
    into.set(this.ghosts, row + END.nearGhost);
    for (let tap = 0; tap < END_TAPS; tap++) {
      const chord = tap === 0 ? moments[0] : 0;
      into[row + END.inward + tap] = -chord - across * againstKernel(this.bulges[0][tap]);
      into[row + END.outward + tap] = chord - across * againstKernel(this.bulges[1][tap]);
    }
  }
}
