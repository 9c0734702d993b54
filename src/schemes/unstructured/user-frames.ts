import type { UserLaw } from '../../equations/equation.js';
import type { Surroundings } from '../../grids/triangles/surroundings.js';
import { surroundingsOf } from '../../grids/triangles/surroundings.js';
import { LawCalls } from '../shock-capturing/law-calls.js';
import type { MeshContext } from './mesh-operator.js';

/** The waves of a user's system in each cell. They are known only along the axes, so it takes the steeper one's. */
export class UserFrames {
  readonly planes: Float64Array;
  private readonly calls: LawCalls;
  private readonly around: Surroundings;

  constructor(
    private readonly context: MeshContext,
    law: UserLaw,
    private readonly planeLength: number,
  ) {
    const { grid, model, kernels, meshBoundary } = context;
    this.calls = new LawCalls(law, model.fields, 2);
    this.around = surroundingsOf(grid, meshBoundary.joins.twins);
    this.planes = kernels.allocate(2 * model.fields.length ** 2 * planeLength);
  }

  moveTo(values: Float64Array, time: number): void {
    const { calls, planes, planeLength } = this;
    const { grid } = this.context;
    const { beyond, cornerX, cornerY } = this.around;
    const { u, projection, combination } = calls;
    calls.time = time;
    for (let cell = 0; cell < grid.size; cell++) {
      let lean = 0;
      for (let field = 0, plane = 0; field < u.length; field++, plane += planeLength) {
        u[field] = values[plane + cell];
        // The gradient by the divergence theorem, but for a factor.
        let [x, y] = [0, 0];
        for (let k = 0, edge = 3 * cell; k < 3; k++, edge++) {
          const rise = beyond[edge] < 0 ? 0 : values[plane + beyond[edge]] - u[field];
          x += rise * (cornerY[3 * cell + ((k + 1) % 3)] - cornerY[edge]);
          y += rise * (cornerX[3 * cell + ((k + 1) % 3)] - cornerX[edge]);
        }
        lean += Math.abs(y) - Math.abs(x);
      }
      grid.locate(grid.order.points[cell], calls.point);
      calls.eigenvectors(lean > 0 ? 1 : 0);
      for (let at = 0; at < projection.length; at++) {
        planes[at * planeLength + cell] = projection[at];
        planes[(projection.length + at) * planeLength + cell] = combination[at];
      }
    }
  }
}
