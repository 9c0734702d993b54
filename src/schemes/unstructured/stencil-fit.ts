// The weights that turn the data on one stencil into a polynomial (Harten and Chakravarthy 1991, section 3).
import { termsUpTo } from '../../kernels/mesh-polynomials-plan.js';
import { Elimination, moveMoments } from '../../kernels/reference/mesh-hierarchy.js';
import { monomialsOf, rowsOf } from '../../kernels/reference/mesh-shapes.js';
import { LeastSquares } from '../../math/least-squares.js';
import type { StencilSearch } from './stencil-search.js';

export type Fit = 'least-squares' | 'square' | 'merged' | 'automatic';

/** A square stencil takes the nearest cell whose pivot is this share of the largest. With less, noise grows fast. */
const LEAST_PIVOT_SHARE = 0.8;

export class StencilFit {
  readonly solver: LeastSquares;
  /** Of each cell of the stencil: the means of the monomials up to one degree more, less those of the centre. */
  private readonly rows: Float64Array[];
  private readonly elimination: Elimination;
  /** The equation that each cell is part of, or -1. */
  private readonly groups: Int32Array;
  private readonly groupSizes: Int32Array;
  private readonly seeds: Int32Array;
  private readonly corners = rowsOf(3, termsUpTo(3));
  private readonly own: Float64Array;
  private readonly terms: number;
  private count = 0;
  private equations = 0;

  /** `moments` has those of each cell up to `momentDegree`, which is one more than the degree for an automatic fit. */
  constructor(
    private readonly search: StencilSearch,
    private readonly moments: Float64Array,
    degree: number,
    private readonly momentDegree: number,
  ) {
    const widest = Math.max(...search.members.map(({ length }) => length));
    this.terms = termsUpTo(degree);
    this.solver = new LeastSquares(widest, this.terms);
    this.elimination = new Elimination(this.terms, widest, termsUpTo(momentDegree));
    this.rows = rowsOf(widest, termsUpTo(momentDegree));
    [this.groups, this.groupSizes, this.seeds] = [0, 1, 2].map(() => new Int32Array(widest));
    this.own = new Float64Array(termsUpTo(momentDegree));
  }

  /** Returns the means of the monomials over the centre. */
  centreOn(cell: number, inverseSize: number, cornerX: Float64Array, cornerY: Float64Array): Float64Array {
    this.scaledMoments(cell, inverseSize, this.own);
    for (let k = 0; k < 3; k++) {
      monomialsOf(cornerX[3 * cell + k] * inverseSize, cornerY[3 * cell + k] * inverseSize, this.corners[k]);
      for (let term = 0; term < this.terms; term++) this.corners[k][term] -= this.own[term];
    }
    return this.own;
  }

  /** The equations (3.6) of a stencil, or (3.15) for values at the centroids. */
  load(stencil: number, inverseSize: number, isPoints: boolean): void {
    const { search, rows, own } = this;
    const members = search.members[stencil];
    this.count = search.counts[stencil];
    for (let n = 0; n < this.count; n++) {
      const row = rows[n];
      if (isPoints) row.fill(0);
      else this.scaledMoments(search.cells[members[n]], inverseSize, row);
      moveMoments(row, this.momentDegree, search.x[members[n]] * inverseSize, search.y[members[n]] * inverseSize);
      for (let term = 2; !isPoints && term < row.length; term++) row[term] -= own[term];
    }
  }

  /** Decides which of the loaded cells make up each equation. */
  group(stencil: number, fit: Fit): void {
    const { groups, groupSizes, seeds, count } = this;
    this.equations = fit === 'least-squares' ? count : 0;
    for (let n = 0; n < count; n++) groups[n] = fit === 'least-squares' ? n : -1;
    groupSizes.fill(1);
    if (fit === 'least-squares') return;
    for (let n = 0; n < count; n++) this.elimination.rows[n].set(this.rows[n]);
    for (let step = 0; step < this.terms; step++) {
      const chosen = this.choosePivot(step, fit === 'automatic');
      this.elimination.pivotOn(chosen, step, count);
      if (chosen >= 0) seeds[(groups[chosen] = this.equations++)] = chosen;
    }
    if (fit === 'merged' && this.equations > 0) this.merge(stencil);
  }

  /** Each spare cell joins the nearest equation, unless that would make the fit magnify its data more. */
  private merge(stencil: number): void {
    const { groups, groupSizes, seeds, terms } = this;
    const { x, y, members } = this.search;
    const rank = this.solve(terms);
    for (let n = 0, best = this.amplification(); n < this.count; n++) {
      if (groups[n] >= 0) continue;
      for (let group = 0, least = Infinity; group < this.equations; group++) {
        const [seed, cell] = [members[stencil][seeds[group]], members[stencil][n]];
        const distance = Math.hypot(x[seed] - x[cell], y[seed] - y[cell]);
        if (distance < (1 - 1e-6) * least) [groups[n], least] = [group, distance];
      }
      groupSizes[groups[n]]++;
      const merged = this.solve(terms) < rank ? Infinity : this.amplification();
      if (merged < (1 + 1e-6) * best) {
        best = merged;
      } else {
        groupSizes[groups[n]]--;
        groups[n] = -1;
      }
    }
  }

  /** For the first `used` terms. Returns the rank. */
  solve(used: number): number {
    const { groups, groupSizes, rows, terms } = this;
    const { matrix, stride } = this.solver;
    matrix.fill(0);
    for (let n = 0; n < this.count; n++) {
      if (groups[n] < 0) continue;
      const share = 1 / groupSizes[groups[n]];
      for (let term = 0; term < terms; term++) matrix[term * stride + groups[n]] += rows[n][term] * share;
    }
    return this.solver.invert(this.equations, used);
  }

  weight(n: number, term: number): number {
    const group = n < this.count ? this.groups[n] : -1;
    return group < 0 ? 0 : this.solver.matrix[term * this.solver.stride + group] / this.groupSizes[group];
  }

  /** The most that data which differ by 1 from the centre's can move a corner of it. */
  amplification(): number {
    const { matrix, stride } = this.solver;
    let most = 0;
    for (const corner of this.corners) {
      let sum = 0;
      for (let equation = 0; equation < this.equations; equation++) {
        let value = 0;
        for (let term = 0; term < this.terms; term++) value += corner[term] * matrix[term * stride + equation];
        sum += Math.abs(value);
      }
      most = Math.max(most, sum);
    }
    return most;
  }

  /** The nearest cell that will do, or the one with the least error on the monomials of the next degree (7.15). */
  private choosePivot(step: number, isAutomatic: boolean): number {
    const { elimination, groups, count, terms } = this;
    const { rows } = elimination;
    let [largest, chosen, least] = [0, -1, Infinity];
    for (let n = 0; n < count; n++) largest = Math.max(largest, Math.abs(rows[n][step]));
    for (let n = 0; n < count; n++) {
      if (groups[n] >= 0 || Math.abs(rows[n][step]) < LEAST_PIVOT_SHARE * largest) continue;
      const error = elimination.normWith(rows[n], step, terms, isAutomatic ? rows[n].length : terms, true);
      if (error < (1 - 1e-6) * least) [chosen, least] = [n, error];
    }
    return chosen;
  }

  private scaledMoments(cell: number, inverseSize: number, into: Float64Array): void {
    const first = cell * into.length;
    for (let sum = 1, term = 0, scale = inverseSize; sum <= this.momentDegree; sum++, scale *= inverseSize) {
      for (let b = 0; b <= sum; b++, term++) into[term] = this.moments[first + term] * scale;
    }
  }
}
