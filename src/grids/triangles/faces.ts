// The faces of a mesh: each edge once, in the order in which the cells are stored.
import type { MutablePoint } from '../../core/point.js';
import { gaussPoints } from '../../math/quadrature.js';
import { VECTOR_DOUBLES } from '../layout.js';
import type { TriangleMesh } from './mesh.js';
import type { Joins } from './periodic.js';
import { cellOfEdge, nextEdge } from './triangulation.js';

/** Rounds a count up to whole vectors. */
export const padded = (count: number): number => Math.ceil(count / VECTOR_DOUBLES) * VECTOR_DOUBLES;

export class MeshFaces {
  readonly count: number;
  /** The length of a plane with a number for each face. */
  readonly stride: number;
  /** For each face, the edge of the cell that its normal leaves. */
  readonly edges: Int32Array;
  /** For each edge, its face. */
  readonly ofEdge: Int32Array;
  readonly normalX: Float64Array;
  readonly normalY: Float64Array;
  readonly lengths: Float64Array;
  /** The Gauss points of every face, from the start of its edge to the end. */
  readonly rule: readonly { place: number; weight: number }[];

  constructor(
    readonly mesh: TriangleMesh,
    readonly joins: Joins,
    points: number,
  ) {
    const { twins, x, y } = joins;
    const { corners } = mesh.triangulation;
    this.rule = gaussPoints(points);
    this.count = twins.reduce((count, twin, edge) => (twin < edge ? count + 1 : count), 0);
    const stride = (this.stride = padded(this.count));
    this.edges = new Int32Array(this.count);
    this.ofEdge = new Int32Array(twins.length).fill(-1);
    this.normalX = new Float64Array(stride).fill(1);
    [this.normalY, this.lengths] = [new Float64Array(stride), new Float64Array(stride)];
    let face = 0;
    for (const cell of mesh.order.points) {
      for (let edge = 3 * cell; edge < 3 * cell + 3; edge++) {
        if (this.ofEdge[edge] >= 0) continue;
        const alongX = x[corners[nextEdge(edge)]] - x[corners[edge]];
        const alongY = y[corners[nextEdge(edge)]] - y[corners[edge]];
        const length = (this.lengths[face] = Math.sqrt(alongX * alongX + alongY * alongY));
        this.normalX[face] = alongY / length;
        this.normalY[face] = -alongX / length;
        this.edges[face] = edge;
        if (twins[edge] >= 0) this.ofEdge[twins[edge]] = face;
        this.ofEdge[edge] = face++;
      }
    }
  }

  /** Moves `point` to a Gauss point of a face. A periodic face lies where its first edge does. */
  locate(face: number, index: number, point: MutablePoint): MutablePoint {
    return this.locateAt(face, this.rule[index].place, point);
  }

  /** `place` is the share of the face's length from its middle. */
  locateAt(face: number, place: number, point: MutablePoint): MutablePoint {
    const { x, y, corners } = this.mesh.triangulation;
    const from = corners[this.edges[face]];
    const to = corners[nextEdge(this.edges[face])];
    point.x = 0.5 * (x[from] + x[to]) + place * (x[to] - x[from]);
    point.y = 0.5 * (y[from] + y[to]) + place * (y[to] - y[from]);
    return point;
  }

  /** Three planes over the stored cells, with twice the face of each edge, plus 1 if its normal points in. */
  aroundCells(): Int32Array {
    const { mesh, edges, ofEdge } = this;
    const { offsets } = mesh.order;
    const around = new Int32Array(3 * padded(mesh.size));
    ofEdge.forEach((face, edge) => {
      around[(edge % 3) * padded(mesh.size) + offsets[cellOfEdge(edge)]] = 2 * face + Number(edges[face] !== edge);
    });
    return around;
  }
}
