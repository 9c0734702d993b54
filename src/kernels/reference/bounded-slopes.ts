import { padded } from '../../grids/triangles/faces.js';
import type { BoundedSlopes, BoundedSlopesPlan } from '../bounded-slopes-plan.js';
import { GEOMETRY } from '../bounded-slopes-plan.js';

const { neighbourX, neighbourY, midpointX, midpointY, inverse } = GEOMETRY;

export class ReferenceBoundedSlopes implements BoundedSlopes {
  private readonly least: Float64Array;
  private readonly greatest: Float64Array;
  private readonly beyond = new Float64Array(3);
  private readonly edges = new Float64Array(3);

  constructor(private readonly plan: BoundedSlopesPlan) {
    [this.least, this.greatest] = [new Float64Array(plan.vertexCount), new Float64Array(plan.vertexCount)];
  }

  reconstruct(values: Float64Array, traces: Float64Array): void {
    const { least, greatest } = this;
    const { cells, vertexCount, fanStarts, fanCells } = this.plan;
    least.fill(Infinity);
    greatest.fill(-Infinity);
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      for (let at = fanStarts[vertex]; at < fanStarts[vertex + 1]; at++) {
        least[vertex] = Math.min(least[vertex], values[fanCells[at]]);
        greatest[vertex] = Math.max(greatest[vertex], values[fanCells[at]]);
      }
    }
    for (let cell = 0; cell < cells; cell++) this.choose(values, traces, cell);
  }

  /**
   * A candidate ranks 2 if its value on the edge that it omits lies between the two cells there (step ii of section
   * 3.2.3), and otherwise 1 (step iv). The steepest of the best rank wins, and with none the cell stays constant.
   */
  private choose(values: Float64Array, traces: Float64Array, cell: number): void {
    const { beyond, edges } = this;
    const { cells, isBounded, neighbours, vertices, geometry } = this.plan;
    const stride = padded(cells);
    const geometryOf = (plane: number): number => geometry[plane * stride + cell];
    const own = values[cell];
    let [lower, upper, bestRank, bestScore] = [own, own, 0, 0];
    for (let edge = 0, at = cell; edge < 3; edge++, at += stride) {
      beyond[edge] = values[neighbours[at]];
      lower = Math.min(lower, this.least[vertices[at]]);
      upper = Math.max(upper, this.greatest[vertices[at]]);
      traces[at] = own;
    }
    for (let omitted = 0; omitted < 3; omitted++) {
      const scale = geometryOf(inverse + omitted);
      if (scale === 0) continue;
      const a = (omitted + 1) % 3;
      const b = (omitted + 2) % 3;
      const riseA = beyond[a] - own;
      const riseB = beyond[b] - own;
      const slopeX = (riseA * geometryOf(neighbourY + b) - riseB * geometryOf(neighbourY + a)) * scale;
      const slopeY = (riseB * geometryOf(neighbourX + a) - riseA * geometryOf(neighbourX + b)) * scale;
      let isWithin = true;
      for (let edge = 0; edge < 3; edge++) {
        edges[edge] = own + (slopeX * geometryOf(midpointX + edge) + slopeY * geometryOf(midpointY + edge));
        isWithin &&= edges[edge] >= lower && edges[edge] <= upper;
      }
      if (isBounded && !isWithin) continue;
      const isBetween =
        edges[omitted] >= Math.min(own, beyond[omitted]) && edges[omitted] <= Math.max(own, beyond[omitted]);
      const rank = isBetween ? 2 : 1;
      // Without bounds, the last resort is the flattest candidate.
      const score = (isBounded || isBetween ? 1 : -1) * (slopeX * slopeX + slopeY * slopeY);
      if (!(rank > bestRank || (rank === bestRank && score > bestScore))) continue;
      bestRank = rank;
      bestScore = score;
      for (let edge = 0; edge < 3; edge++) traces[edge * stride + cell] = edges[edge];
    }
  }
}
