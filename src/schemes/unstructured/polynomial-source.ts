import { ListSite } from '../../core/callbacks.js';
import { createPoint } from '../../core/point.js';
import { TRIANGLE_RULE } from '../../grids/triangles/quadrature.js';
import type { MeshPolynomialsPlan } from '../../kernels/mesh-polynomials-plan.js';
import { termsUpTo } from '../../kernels/mesh-polynomials-plan.js';
import { monomialsOf } from '../../kernels/reference/mesh-shapes.js';
import type { State } from '../../grids/state.js';
import type { Source } from '../scheme.js';
import type { MeshContext } from './mesh-operator.js';

/** For each degree from 1, a rule that is exact for it. */
const RULES = [
  [{ corner: 0, share: 0, weight: 1 }],
  [0, 1, 2].map((corner) => ({ corner, share: 0.5, weight: 1 / 3 })),
  TRIANGLE_RULE,
];

/** The mean of a user's source over each cell. Its value at the centroid would be only second order. */
export class PolynomialSource {
  private readonly rates: Float64Array;
  private readonly site: ListSite;

  constructor(
    private readonly context: MeshContext,
    private readonly source: Source,
    private readonly plan: MeshPolynomialsPlan,
    private readonly series: Float64Array,
  ) {
    this.site = new ListSite('The source', 2, context.model.fields);
    this.rates = context.kernels.allocate(plan.fields * plan.planeLength);
  }

  /** For the state that was last reconstructed. Returns planes in its layout, which the next call overwrites. */
  evaluate({ values }: State, time: number): Float64Array {
    const { rates, series, site, source } = this;
    const { grid, model } = this.context;
    const { fields, planeLength, degree } = this.plan;
    const { x, y, corners, centroids, areas } = grid.triangulation;
    const [point, state, monomials] = [createPoint(), new Float64Array(fields), new Float64Array(termsUpTo(3))];
    const u = Array.from(state);
    rates.fill(0);
    for (let cell = 0; cell < grid.size; cell++) {
      const given = grid.order.points[cell];
      const inverseSize = 1 / Math.sqrt(areas[given]);
      for (const { corner, share, weight } of RULES[degree - 1]) {
        const offsetX = share * (x[corners[3 * given + corner]] - centroids[0][given]);
        const offsetY = share * (y[corners[3 * given + corner]] - centroids[1][given]);
        point.x = centroids[0][given] + offsetX;
        point.y = centroids[1][given] + offsetY;
        monomialsOf(offsetX * inverseSize, offsetY * inverseSize, monomials);
        for (let field = 0, at = cell; field < fields; field++, at += series.length / fields) {
          state[field] = series[at];
          for (let term = 0; term < termsUpTo(degree); term++) {
            state[field] += monomials[term] * series[at + (term + 1) * planeLength];
          }
        }
        const isPhysical = model.findFault(state) === undefined;
        for (let field = 0; field < fields; field++)
          u[field] = isPhysical ? state[field] : values[field * planeLength + cell];
        site.readAt(source, u, point, time, state);
        for (let field = 0; field < fields; field++) rates[field * planeLength + cell] += weight * state[field];
      }
    }
    return rates;
  }
}
