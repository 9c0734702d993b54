// One triangle, in coordinates that are centred on it and scaled by its size.
import { VECTOR_DOUBLES } from '../../grids/layout.js';
import type { MeshPolynomialsPlan } from '../mesh-polynomials-plan.js';
import { blockOf, SHAPE, termsUpTo } from '../mesh-polynomials-plan.js';

export const rowsOf = (count: number, length: number): Float64Array[] =>
  Array.from({ length: count }, () => new Float64Array(length));

export function dot(a: Float64Array, b: Float64Array, count: number): number {
  let sum = a[0] * b[0];
  for (let n = 1; n < count; n++) sum += a[n] * b[n];
  return sum;
}

/** All of them up to the third degree. */
export function monomialsOf(x: number, y: number, into: Float64Array): Float64Array {
  into[0] = x;
  into[1] = y;
  into[2] = x * x;
  into[3] = x * y;
  into[4] = y * y;
  into[5] = into[2] * x;
  into[6] = into[2] * y;
  into[7] = x * into[4];
  into[8] = into[4] * y;
  return into;
}

export class Shape {
  readonly terms: number;
  private block = 0;
  private readonly values: Float64Array[];

  constructor(private readonly plan: MeshPolynomialsPlan) {
    this.terms = termsUpTo(plan.degree);
    this.values = rowsOf(3 * plan.places.length, termsUpTo(3));
  }

  moveTo(cell: number): this {
    this.block = blockOf(SHAPE.means + this.terms, cell);
    return this;
  }

  get inverseSize(): number {
    return this.row(SHAPE.inverseSize);
  }

  mean(term: number): number {
    return this.row(SHAPE.means + term);
  }

  along(edge: number, axis: number): number {
    return this.row(3 * axis + ((edge + 1) % 3)) - this.row(3 * axis + edge);
  }

  monomialsAt(edge: number, point: number): Float64Array {
    const { places } = this.plan;
    const share = 0.5 + places[point];
    const x = this.row(SHAPE.cornerX + edge) + share * this.along(edge, 0);
    const y = this.row(SHAPE.cornerY + edge) + share * this.along(edge, 1);
    return monomialsOf(x, y, this.values[edge * places.length + point]);
  }

  /** The monomials less their means, at each Gauss point of each edge. */
  basis(): readonly Float64Array[] {
    for (let edge = 0; edge < 3; edge++) {
      for (let point = 0; point < this.plan.places.length; point++) {
        const values = this.monomialsAt(edge, point);
        for (let term = 2; term < this.terms; term++) values[term] -= this.mean(term);
      }
    }
    return this.values;
  }

  centreValue(average: number, coefficients: Float64Array): number {
    for (let term = 2; term < this.terms; term++) average -= coefficients[term] * this.mean(term);
    return average;
  }

  private row(row: number): number {
    return this.plan.shapes[this.block + row * VECTOR_DOUBLES];
  }
}
