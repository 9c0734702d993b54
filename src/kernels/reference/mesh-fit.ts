// Fits a polynomial on each of a cell's fixed stencils, and chooses among them.
import { VECTOR_DOUBLES } from '../../grids/layout.js';
import type { MeshPolynomialsPlan } from '../mesh-polynomials-plan.js';
import { blockOf, FACTORIALS, MOST_STENCILS, powersOf, termsUpTo } from '../mesh-polynomials-plan.js';
import { Frame } from './mesh-frames.js';
import { Hierarchy } from './mesh-hierarchy.js';
import { dot, rowsOf, Shape } from './mesh-shapes.js';

/** The share of the variation that the central fit must miss for the switch to reach 1. */
const ROUGH_SHARE = 0.1;
/** The bounds hold in full from a switch of 0.1. With less, shocks overshoot; with more, smooth peaks are clipped. */
const BOUNDING_GAIN = 100;
const ROUND_OFF = 1e-13;
const TINY = 1e-300;
/** These make the sum of the squared coefficients that of all derivatives, which no rotation changes. */
const SQUARE_WEIGHTS = [1, 1, 4, 2, 4, 36, 12, 12, 36];

/** The coefficients of each field. */
type Polynomials = readonly Float64Array[];

interface Data {
  readonly values: Float64Array;
  readonly stride: number;
  readonly weights: Float64Array;
}

export interface MeshFit {
  readonly guide: Float64Array;
  /** What is fitted, if not the guide. */
  readonly carried?: Data;
  readonly isInterpolation: boolean;
  /** The field of the guide whose stencils all take, or -1 if each takes its own. */
  readonly leader: number;
  readonly series: Float64Array;
  readonly writtenTerms: number;
}

export class CellFit {
  private readonly shape: Shape;
  private readonly frame: Frame;
  private readonly hierarchy: Hierarchy | undefined;
  private readonly rows: number;
  private readonly result: Polynomials;
  private readonly spare: Polynomials;
  private readonly candidates: Polynomials[];
  /** Each candidate's share in each term of each variable. */
  private readonly shares: Polynomials[];
  private readonly own: Float64Array;
  private readonly roughness: Float64Array;
  private readonly damping: Float64Array;
  /** Of each field's rises to the cells of the first stencil. */
  private readonly seen: { squares: number; least: number; greatest: number }[];
  private readonly sizes = new Float64Array(MOST_STENCILS);
  private cell = 0;
  private gauges = 0;

  constructor(private readonly plan: MeshPolynomialsPlan) {
    const { fields, widths, firstCandidate, sides, walk } = plan;
    [this.shape, this.frame] = [new Shape(plan), new Frame(plan)];
    this.hierarchy = sides && walk && new Hierarchy({ ...plan, sides, walk }, this.shape, this.frame);
    this.rows = widths.reduce((sum, width) => sum + width);
    const polynomials = (): Polynomials => rowsOf(fields, this.shape.terms);
    [this.result, this.spare] = [polynomials(), polynomials()];
    this.candidates = widths.slice(firstCandidate).map(polynomials);
    this.shares = this.candidates.map(polynomials);
    [this.own, this.roughness, this.damping] = rowsOf(3, fields);
    this.seen = this.result.map(() => ({ squares: 0, least: 0, greatest: 0 }));
  }

  run({ guide, carried, isInterpolation, leader, series, writtenTerms }: MeshFit): void {
    const { plan, shape, result, own } = this;
    const { fields, planeLength, weights } = plan;
    const data = { values: guide, stride: planeLength, weights };
    const seriesStride = powersOf(plan.degree, plan.hasTime).length * planeLength;
    for (let cell = 0; cell < plan.cells; cell++) {
      this.cell = cell;
      this.gauges = blockOf(MOST_STENCILS + (shape.terms * (shape.terms + 1)) / 2, cell);
      shape.moveTo(cell);
      const isAdaptive = this.followGuide(data);
      if (carried) {
        if (isInterpolation) this.spareSmoothFluxes({ ...carried, weights });
        this.apply(plan.firstCandidate, carried, result);
        if (isAdaptive) this.fitCandidates(carried).blend(leader);
      }
      for (let field = 0, at = cell; field < fields; field++, at += seriesStride) {
        for (let term = 0; term < shape.terms; term++) result[field][term] *= this.damping[leader < 0 ? field : leader];
        for (let term = 0; term < writtenTerms; term++) series[at + (term + 1) * planeLength] = result[field][term];
        if (isInterpolation) continue;
        series[at] = shape.centreValue(carried?.values[field * planeLength + cell] ?? own[field], result[field]);
      }
    }
  }

  /** Returns whether the cell adapts. */
  private followGuide(guide: Data): boolean {
    const { plan, cell, own, result, hierarchy, candidates } = this;
    const isRough = this.measureRoughness(guide) > plan.threshold;
    const isAdaptive = isRough && plan.selection !== 'central' && plan.selection !== 'hybrid';
    if (isAdaptive) this.frame.moveTo(cell, own, result);
    if (plan.firstCandidate > 0) this.apply(1, guide, result);
    if (isAdaptive && hierarchy) {
      hierarchy.fit(guide.values, cell, candidates[0]);
      this.transform(this.frame.right, candidates[0], result);
    } else if (isAdaptive) {
      this.fitCandidates(guide).choose().blend(-1);
    }
    this.findDamping(isAdaptive);
    return isAdaptive;
  }

  private apply(stencil: number, { values, stride, weights }: Data, result: Polynomials, seen?: CellFit['seen']): void {
    const { cell, rows } = this;
    const { fields, widths, neighbours } = this.plan;
    const { terms } = this.shape;
    let first = 0;
    for (let earlier = 0; earlier < stencil; earlier++) first += widths[earlier];
    const [cells, table] = [blockOf(rows, cell), blockOf(rows * terms, cell)];
    for (let field = 0; field < fields; field++) {
      const sums = result[field].fill(0);
      let [squares, least, greatest] = [0, 0, 0];
      for (let row = first; row < first + widths[stencil]; row++) {
        const rise = values[field * stride + neighbours[cells + row * VECTOR_DOUBLES]] - values[field * stride + cell];
        for (let term = 0; term < terms; term++) {
          sums[term] += weights[table + (row * terms + term) * VECTOR_DOUBLES] * rise;
        }
        squares += rise * rise;
        if (rise < least) least = rise;
        if (rise > greatest) greatest = rise;
      }
      if (seen) seen[field] = { squares, least, greatest };
    }
  }

  private gauge(row: number): number {
    return this.plan.gauges[this.gauges + row * VECTOR_DOUBLES];
  }

  /** Makes the least-squares fit, and the switch of (6.3) from what that leaves unexplained. Returns the largest. */
  private measureRoughness(data: Data): number {
    const { own, seen, result, roughness } = this;
    const { terms } = this.shape;
    for (let field = 0; field < own.length; field++) own[field] = data.values[field * data.stride + this.cell];
    this.apply(0, data, result, seen);
    let roughest = 0;
    for (let field = 0; field < own.length; field++) {
      const noise = ROUND_OFF * own[field];
      let missed = seen[field].squares - noise * noise;
      for (let row = 0, at = MOST_STENCILS; row < terms; row++) {
        let explained = 0;
        for (let term = row; term < terms; term++) explained += this.gauge(at++) * result[field][term];
        missed -= explained * explained;
      }
      roughness[field] = missed > 0 ? Math.min(missed / (ROUGH_SHARE * seen[field].squares), 1) : 0;
      roughest = Math.max(roughness[field], roughest);
    }
    return roughest;
  }

  private transform(matrix: Polynomials, from: Polynomials, to: Polynomials): void {
    const { fields, frame } = this.plan;
    for (let field = 0; field < fields; field++) {
      if (frame === 'none') to[field].set(from[field]);
      for (let term = 0; frame !== 'none' && term < this.shape.terms; term++) {
        let sum = 0;
        for (let other = 0; other < fields; other++) sum += matrix[field][other] * from[other][term];
        to[field][term] = sum;
      }
    }
  }

  /** The central one is taken from the result. */
  private fitCandidates(data: Data): this {
    for (let n = 0; n < this.candidates.length; n++) {
      if (n > 0) this.apply(this.plan.firstCandidate + n, data, this.spare);
      this.transform(this.frame.left, n > 0 ? this.spare : this.result, this.candidates[n]);
    }
    return this;
  }

  private choose(): this {
    const { sizes, shares } = this;
    const { selection, isShared, fields, degree, bias, firstCandidate } = this.plan;
    const isWeighted = selection === 'weighted';
    const [group, span] = [isShared ? fields : 1, selection === 'term-by-term' ? 1 : this.shape.terms];
    for (let first = 0; first < fields; first += group) {
      for (let start = 0; start < this.shape.terms; start += span) {
        const lowest = selection === 'sector' ? termsUpTo(degree - 1) : start;
        let [least, total] = [Infinity, 0];
        for (let n = 0; n < shares.length; n++) {
          let size = 0;
          for (let field = first; field < first + group; field++) {
            for (let term = lowest; term < start + span; term++) {
              const value = this.candidates[n][field][term];
              size += isWeighted ? SQUARE_WEIGHTS[term] * (value * value) : FACTORIALS[term] * Math.abs(value);
            }
          }
          if (n === 0) size /= isWeighted ? bias * bias : bias;
          sizes[n] = this.gauge(firstCandidate + n) > 0 ? size + TINY : Infinity;
          least = Math.min(sizes[n], least);
        }
        for (let n = 0; n < shares.length; n++) {
          const square = (least / sizes[n]) * (least / sizes[n]);
          total += sizes[n] = isWeighted ? square * square : sizes[n] === least ? 1 - total : 0;
        }
        for (let n = 0; n < shares.length; n++) {
          for (let field = first; field < first + group; field++) {
            shares[n][field].fill(sizes[n] * (1 / total), start, start + span);
          }
        }
      }
    }
    return this;
  }

  private blend(leader: number): void {
    const { candidates, shares } = this;
    for (let field = 0; field < this.plan.fields; field++) {
      for (let term = 0; term < this.shape.terms; term++) {
        let sum = 0;
        for (let n = 0; n < shares.length; n++) {
          sum += shares[n][leader < 0 ? field : leader][term] * candidates[n][field][term];
        }
        candidates[0][field][term] = sum;
      }
    }
    this.transform(this.frame.right, candidates[0], this.result);
  }

  /**
   * As the switch rises, a hybrid goes to the constant (6.2). A weighted polynomial, which may have had no smooth
   * stencil, goes only as far as it must to stay within the averages around it.
   */
  private findDamping(isAdaptive: boolean): void {
    const { shape, damping } = this;
    const { selection, fields } = this.plan;
    for (let field = 0; field < fields; field++) damping[field] = selection === 'hybrid' ? 1 - this.strength(field) : 1;
    if (selection !== 'weighted' || !isAdaptive) return;
    const basis = shape.basis();
    for (let field = 0; field < fields; field++) {
      let [lowest, highest] = [0, 0];
      for (const values of basis) {
        const rise = dot(this.result[field], values, shape.terms);
        if (rise < lowest) lowest = rise;
        if (rise > highest) highest = rise;
      }
      const { least, greatest } = this.seen[field];
      const within = Math.min(lowest < least ? least / lowest : 1, highest > greatest ? greatest / highest : 1);
      damping[field] = 1 - this.strength(field) * (1 - within);
    }
  }

  private strength(field: number): number {
    const roughness = this.roughness[field];
    return this.plan.selection === 'hybrid' ? roughness : Math.min(BOUNDING_GAIN * (roughness * roughness), 1);
  }

  /** A field that is all but constant may be rough while its flux is large and smooth, and must not be flattened. */
  private spareSmoothFluxes(fluxes: Data): void {
    const { damping } = this;
    this.measureRoughness(fluxes);
    for (let field = 0; field < damping.length; field++)
      damping[field] = Math.max(damping[field], 1 - this.strength(field));
  }
}
