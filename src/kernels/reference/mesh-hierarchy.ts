// A stencil that grows by one side neighbour at a time: Gauss elimination with adaptive pivots (Harten and Chakravarthy
// 1991, 7.6 to 7.12).
import type { MeshPolynomialsPlan } from '../mesh-polynomials-plan.js';
import { FACTORIALS, termsUpTo, WALK } from '../mesh-polynomials-plan.js';
import type { Frame } from './mesh-frames.js';
import type { Shape } from './mesh-shapes.js';
import { dot, rowsOf } from './mesh-shapes.js';

const LEAST_PIVOT = 1e-8;

/** Rows of `terms` unknowns and then right-hand sides, reduced one column at a time. */
export class Elimination {
  readonly rows: Float64Array[];
  private readonly pivots: Float64Array[];
  private readonly solution: Float64Array;

  constructor(
    private readonly terms: number,
    rows: number,
    private readonly columns: number,
  ) {
    [this.rows, this.pivots] = [rowsOf(rows, columns), rowsOf(terms, columns)];
    this.solution = new Float64Array(terms);
  }

  eliminate(row: Float64Array, step: number): void {
    for (let column = step + 1; column < this.columns; column++) row[column] -= row[step] * this.pivots[step][column];
  }

  /** Makes one of the first `count` rows the pivot. With -1 for none, this term stays zero. */
  pivotOn(chosen: number, step: number, count: number): void {
    const { rows, pivots, columns } = this;
    for (let column = step + 1; column < columns; column++) {
      pivots[step][column] = chosen < 0 ? 0 : rows[chosen][column] / rows[chosen][step];
    }
    for (let row = 0; row < count; row++) this.eliminate(rows[row], step);
  }

  /** Solves for the first `unknown` of `terms` coefficients. The others are given. */
  substitute(column: number, solution: Float64Array, unknown = this.terms, terms = this.terms): void {
    const { pivots } = this;
    for (let term = unknown - 1; term >= 0; term--) {
      solution[term] = pivots[term][column];
      for (let later = term + 1; later < terms; later++) solution[term] -= pivots[term][later] * solution[later];
    }
  }

  /** Of the solutions for some columns, if this row were the next pivot. It is infinite if the row cannot be. */
  normWith(row: Float64Array, step: number, from: number, to: number, isFullNorm: boolean): number {
    if (!(Math.abs(row[step]) > LEAST_PIVOT)) return Infinity;
    const { solution } = this;
    let norm = 0;
    for (let column = from; column < to; column++) {
      solution[step] = row[column] / row[step];
      if (isFullNorm) this.substitute(column, solution, step, step + 1);
      for (let term = isFullNorm ? 0 : step; term <= step; term++) norm += FACTORIALS[term] * Math.abs(solution[term]);
    }
    return norm;
  }
}

/** Turns the means of the monomials over a cell into those about an origin from which the cell lies at (x, y). */
export function moveMoments(moments: Float64Array, degree: number, x: number, y: number): void {
  // Pascal's rule, along one axis and then the other. Where a + b = sum, the term is sum (sum + 1) / 2 - 1 + b.
  for (let axis = 0; axis < 2; axis++) {
    for (let pass = 0; pass < degree; pass++) {
      for (let sum = degree; sum > pass; sum--) {
        const first = (sum * (sum + 1)) / 2 - 1 + axis * (pass + 1);
        for (let term = first; term < first + sum - pass; term++) {
          moments[term] += (axis === 0 ? x : y) * (sum === 1 ? 1 : moments[term - sum - axis]);
        }
      }
    }
  }
}

interface Place {
  cell: number;
  x: number;
  y: number;
}

export class Hierarchy {
  /** With a bias, the monomials of the next degree follow the unknowns. Their solutions are a stencil's errors (7.15). */
  private readonly degree: number;
  private readonly monomials: number;
  /** How many variables share a stencil. */
  private readonly count: number;
  private readonly system: Elimination;
  private readonly places: Place[];
  private readonly rises: Float64Array;

  constructor(
    private readonly plan: MeshPolynomialsPlan & Required<Pick<MeshPolynomialsPlan, 'sides' | 'walk'>>,
    private readonly shape: Shape,
    private readonly frame: Frame,
  ) {
    this.degree = plan.degree + Number(plan.bias > 1);
    this.monomials = termsUpTo(this.degree);
    this.count = plan.isShared ? plan.fields : 1;
    this.system = new Elimination(shape.terms, 3 * shape.terms, this.monomials + this.count);
    this.places = this.system.rows.map(() => ({ cell: 0, x: 0, y: 0 }));
    this.rises = new Float64Array(plan.fields);
  }

  fit(values: Float64Array, cell: number, result: readonly Float64Array[]): void {
    const { plan, system, places, monomials, count } = this;
    const { sides, walk, planeLength } = plan;
    const { terms, inverseSize } = this.shape;
    for (let first = 0; first < plan.fields; first += count) {
      let last = { cell, x: 0, y: 0 };
      for (let step = 0; step < terms; step++) {
        for (let edge = 0, row = 3 * step; edge < 3; edge++, row++) {
          places[row].cell = sides[edge * planeLength + last.cell];
          places[row].x = last.x + walk[(WALK.stepX + edge) * planeLength + last.cell] * inverseSize;
          places[row].y = last.y + walk[(WALK.stepY + edge) * planeLength + last.cell] * inverseSize;
          this.fill(system.rows[row], places[row], values, cell, first);
          for (let earlier = 0; earlier < step; earlier++) system.eliminate(system.rows[row], earlier);
        }
        const central = monomials > terms ? this.best(step, terms, monomials, true, -1) : -1;
        const chosen = this.best(step, monomials, monomials + count, plan.isFullNorm, central);
        if (chosen >= 0) last = places[chosen];
        system.pivotOn(chosen, step, 3 * (step + 1));
      }
      for (let n = 0; n < count; n++) system.substitute(monomials + n, result[first + n]);
    }
  }

  /** The means of the monomials over a cell, and then the rise of each variable. */
  private fill(row: Float64Array, place: Place, values: Float64Array, cell: number, first: number): void {
    const { shape, rises, degree } = this;
    const { walk, planeLength, fields, frame } = this.plan;
    for (let sum = 1, term = 0, scale = 1; sum <= degree; sum++) {
      scale *= shape.inverseSize;
      for (let b = 0; b <= sum; b++, term++) row[term] = walk[(WALK.moments + term) * planeLength + place.cell] * scale;
    }
    moveMoments(row, degree, place.x, place.y);
    for (let term = 0; term < shape.terms; term++) row[term] -= shape.mean(term);
    for (let field = 0; field < fields; field++) {
      rises[field] = values[field * planeLength + place.cell] - values[field * planeLength + cell];
    }
    for (let n = first; n < first + this.count; n++) {
      row[this.monomials + n - first] = frame === 'none' ? rises[n] : dot(this.frame.left[n], rises, fields);
    }
  }

  /** The row whose solutions for these columns are least, or -1. The favourite's count for less. */
  private best(step: number, from: number, to: number, isFullNorm: boolean, favourite: number): number {
    let [chosen, least] = [-1, Infinity];
    for (let row = 0; row < 3 * (step + 1); row++) {
      let norm = this.system.normWith(this.system.rows[row], step, from, to, isFullNorm);
      if (row === favourite) norm /= this.plan.bias;
      if (norm < least) [chosen, least] = [row, norm];
    }
    return chosen;
  }
}
