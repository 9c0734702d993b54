// What is done with a cell's polynomials: their values on its edges, and Taylor arithmetic in space and time.
import { VECTOR_DOUBLES } from '../../grids/layout.js';
import type { MeshPolynomialsPlan } from '../mesh-polynomials-plan.js';
import { blockOf, powersOf, termsUpTo } from '../mesh-polynomials-plan.js';
import { dot, rowsOf, Shape } from './mesh-shapes.js';

const KEPT_SHARE = 0.1;

function internalEnergy(density: number, x: number, y: number, energy: number): number {
  return energy - 0.5 * ((x * x + y * y) / density);
}

/** The methods are those of `MeshPolynomials`. */
export class MeshSeries {
  protected readonly shape: Shape;
  protected readonly powers: readonly (readonly number[])[];
  /** One cell's series of each field, and of its fluxes along x and then along y. */
  protected readonly state: Float64Array[];
  protected readonly flux: Float64Array[];
  /** For each term, the pairs of terms whose product it is. */
  private readonly factors: number[][][];
  private readonly spare: Float64Array[];
  private readonly rises: Float64Array[];
  private readonly means: Float64Array;

  constructor(protected readonly plan: MeshPolynomialsPlan) {
    this.shape = new Shape(plan);
    const powers = (this.powers = powersOf(plan.degree, plan.hasTime));
    this.factors = powers.map((whole) =>
      powers
        .map(([a, b, t], factor) => [factor, this.termOf(whole[0] - a, whole[1] - b, whole[2] - t)])
        .filter(([, other]) => other >= 0),
    );
    const { fields, places } = plan;
    [this.state, this.flux, this.spare] = [fields, 2 * fields, 4].map((count) => rowsOf(count, powers.length));
    this.rises = rowsOf(fields, 3 * places.length + 1);
    this.means = new Float64Array(fields);
  }

  trace(values: Float64Array, series: Float64Array, traces: Float64Array): number {
    const { shape, state, rises, means } = this;
    const { cells, fields, planeLength, law } = this.plan;
    const { terms } = shape;
    let limited = 0;
    for (let cell = 0; cell < cells; cell++) {
      const basis = shape.moveTo(cell).basis();
      for (let field = 0; field < fields; field++) {
        means[field] = values[field * planeLength + cell];
        for (let term = 0; term < terms; term++) state[field][term] = series[this.at(field, term + 1, cell)];
        for (let point = 0; point < basis.length; point++) rises[field][point] = dot(state[field], basis[point], terms);
      }
      const scale = law === 'euler' ? this.physicalScale() : 1;
      if (scale < 1) limited++;
      for (let field = 0; field < fields; field++) {
        for (let point = 0; point < basis.length; point++) {
          traces[this.traceAt(field, basis.length, point, cell)] = means[field] + scale * rises[field][point];
        }
        for (let term = 0; term < terms; term++) series[this.at(field, term + 1, cell)] = state[field][term] *= scale;
        series[this.at(field, 0, cell)] = shape.centreValue(means[field], state[field]);
      }
    }
    return limited;
  }

  convert(target: 'primitive' | 'conserved', input: Float64Array, output: Float64Array, isSeries: boolean): void {
    const { state: from, spare: to } = this;
    const { cells, planeLength } = this.plan;
    const [count, stride] = isSeries ? [this.shape.terms + 1, this.powers.length * planeLength] : [1, planeLength];
    for (let cell = 0; cell < cells; cell++) {
      for (let term = 0, at = cell; term < count; term++, at += planeLength) {
        for (let field = 0; field < 4; field++) to[field][term] = from[field][term] = input[field * stride + at];
        for (let field = 1; field < 3; field++) {
          if (target === 'primitive') this.divide(from[field], from[0], term, to[field]);
          else to[field][term] = this.product(from[0], from[field], term);
        }
        const twiceKinetic = this.product(from[1], to[1], term) + this.product(from[2], to[2], term);
        to[3][term] += (target === 'primitive' ? -0.5 : 0.5) * twiceKinetic;
        for (let field = 0; field < 4; field++) output[field * stride + at] = to[field][term];
      }
    }
  }

  /** The state follows from the equation (10.7a), and then its fluxes (10.7b). */
  expand(series: Float64Array, fluxes: Float64Array, level: number, step: number): void {
    const { shape, state, flux, powers } = this;
    const { cells, fields, degree } = this.plan;
    const first = this.termOf(0, 0, level);
    const end = first + 1 + termsUpTo(degree - level);
    const alongX = powers.map(([a, b]) => this.termOf(a + 1, b, level - 1));
    const alongY = powers.map(([a, b]) => this.termOf(a, b + 1, level - 1));
    for (let cell = 0; cell < cells; cell++) {
      shape.moveTo(cell);
      for (let field = 0; field < fields; field++) {
        for (let term = first; level > 0 && term < end; term++) {
          const divergence =
            (powers[term][0] + 1) * fluxes[this.at(field, alongX[term], cell)] +
            (powers[term][1] + 1) * fluxes[this.at(fields + field, alongY[term], cell)];
          series[this.at(field, term, cell)] = (-step / level) * shape.inverseSize * divergence;
        }
        for (let term = 0; term < end; term++) state[field][term] = series[this.at(field, term, cell)];
      }
      this.fluxesOf(end, cell);
      for (let n = 0; n < 2 * fields; n++) {
        for (let term = first; term < end; term++) fluxes[this.at(n, term, cell)] = flux[n][term];
      }
    }
  }

  /** The mean state on each edge (10.6a), and by how much the mean flux (10.6b) exceeds the flux of that state. */
  edgeMeans(values: Float64Array, series: Float64Array, fluxes: Float64Array, traces: Float64Array): number {
    const { shape, state, flux, powers } = this;
    const { cells, fields, planeLength, places } = this.plan;
    const inSpace = powers.map(([a, b]) => this.termOf(a, b, 0));
    const [means, factors] = rowsOf(2, powers.length);
    const meanOf = (planes: Float64Array, field: number, cell: number): number => {
      let sum = 0;
      for (let term = 0; term < powers.length; term++) sum += factors[term] * planes[this.at(field, term, cell)];
      return sum;
    };
    let limited = 0;
    for (let cell = 0; cell < cells; cell++) {
      let isLimited = false;
      shape.moveTo(cell);
      for (let edge = 0; edge < 3; edge++) {
        means.fill(0)[0] = 1;
        for (let point = 0; point < places.length; point++) {
          const monomials = shape.monomialsAt(edge, point);
          for (let term = 0; term < shape.terms; term++) means[term + 1] += (1 / places.length) * monomials[term];
        }
        for (let term = 0; term < powers.length; term++) {
          factors[term] = means[inSpace[term]] * (1 / (powers[term][2] + 1));
        }
        for (let field = 0; field < fields; field++) state[field][0] = meanOf(series, field, cell);
        const isPhysical = this.fluxesOnEdge(cell, edge);
        isLimited ||= !isPhysical;
        const [x, y] = [shape.along(edge, 0), shape.along(edge, 1)];
        for (let field = 0; field < fields; field++) {
          const excess =
            y * (meanOf(fluxes, field, cell) - flux[field][0]) -
            x * (meanOf(fluxes, fields + field, cell) - flux[fields + field][0]);
          traces[this.traceAt(field, 3, edge, cell)] = isPhysical
            ? state[field][0]
            : values[field * planeLength + cell];
          traces[this.traceAt(fields + field, 3, edge, cell)] = isPhysical ? excess / Math.sqrt(x * x + y * y) : 0;
        }
      }
      if (isLimited) limited++;
    }
    return limited;
  }

  /** Or -1 if a series has no such term. */
  termOf(a: number, b: number, t: number): number {
    return this.powers.findIndex((powers) => powers[0] === a && powers[1] === b && powers[2] === t);
  }

  /** Fills the first terms of `flux` from those of `state`. */
  protected fluxesOf(count: number, _cell: number): void {
    const { state, flux, spare } = this;
    const { law, gamma, velocity } = this.plan;
    const enthalpy = spare[2];
    for (let term = 0; term < count; term++) {
      for (let axis = 0; axis < 2; axis++) {
        if (law === 'euler') this.divide(state[1 + axis], state[0], term, spare[axis]);
        else if (law === 'burgers') flux[axis][term] = 0.5 * this.product(state[0], state[0], term);
        else flux[axis][term] = velocity[axis] * state[0][term];
      }
      if (law !== 'euler') continue;
      const xx = this.product(state[1], spare[0], term);
      const yy = this.product(state[2], spare[1], term);
      const pressure = (gamma - 1) * (state[3][term] - 0.5 * (xx + yy));
      enthalpy[term] = state[3][term] + pressure;
      for (let axis = 0; axis < 2; axis++) {
        flux[4 * axis][term] = state[1 + axis][term];
        flux[4 * axis + 1 + axis][term] = (axis === 0 ? xx : yy) + pressure;
        flux[4 * axis + 3][term] = this.product(enthalpy, spare[axis], term);
      }
      flux[2][term] = flux[5][term] = this.product(state[1], spare[1], term);
    }
  }

  /** The same for the constant terms alone, in the middle of an edge. Returns whether the state is physical. */
  protected fluxesOnEdge(cell: number, _edge: number): boolean {
    const { state } = this;
    this.fluxesOf(1, cell);
    if (this.plan.law !== 'euler') return true;
    return state[0][0] > 0 && internalEnergy(state[0][0], state[1][0], state[2][0], state[3][0]) > 0;
  }

  private at(field: number, term: number, cell: number): number {
    return (field * this.powers.length + term) * this.plan.planeLength + cell;
  }

  private traceAt(plane: number, points: number, point: number, cell: number): number {
    return plane * this.plan.tracePlaneLength + blockOf(points, cell) + point * VECTOR_DOUBLES;
  }

  /** Zhang and Shu (2010). The mean is half that of the edges and half a remainder, so that must be physical too. */
  private physicalScale(): number {
    const { rises, means } = this;
    const points = 3 * this.plan.places.length;
    const checked = points + Number(this.plan.positivity);
    for (const rise of rises) {
      let sum = 0;
      for (let point = 0; point < points; point++) sum += rise[point];
      rise[points] = sum * (-1 / points);
    }
    let least = means[0];
    for (let point = 0; point < checked; point++) least = Math.min(means[0] + rises[0][point], least);
    const scale = this.shareFor(means[0], least);
    const own = (least = internalEnergy(means[0], means[1], means[2], means[3]));
    for (let point = 0; point < checked; point++) {
      const value = (field: number): number => means[field] + scale * rises[field][point];
      const energy = internalEnergy(value(0), value(1), value(2), value(3));
      if (energy < least) least = energy;
    }
    return scale * this.shareFor(own, least);
  }

  private shareFor(own: number, least: number): number {
    if (!this.plan.positivity) return Number(least > 0);
    return least < KEPT_SHARE * own ? ((1 - KEPT_SHARE) * own) / (own - least) : 1;
  }

  private product(a: Float64Array, b: Float64Array, term: number, skipped = 0): number {
    const pairs = this.factors[term];
    let sum = 0;
    for (let n = skipped; n < pairs.length; n++) sum += a[pairs[n][0]] * b[pairs[n][1]];
    return sum;
  }

  /** One term, from the quotient's earlier ones. */
  private divide(above: Float64Array, below: Float64Array, term: number, quotient: Float64Array): void {
    quotient[term] = (above[term] - this.product(below, quotient, term, 1)) / below[0];
  }
}
