// The geometry of cells with straight edges, from their nodes alone.
import { SharpwaveError } from '../core/errors.js';
import { AXIS_NAMES, createPoint, describePoint } from '../core/point.js';
import type { Triple } from './layout.js';
import { Multilinear } from './multilinear.js';

/** The two-point Gauss rule is exact for the volume and centroid of a trilinear cell. */
const GAUSS = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)];
/** A corner may be flat, but may turn inside out by no more than this share of the cell's volume. */
const FLAT_CORNER = 1e-9;
/** Periodic sides may differ by this share of the cells next to them. */
const SEAM_GAP = 1e-9;

/** A cell goes by its three indices, and a face by the cell that follows it. */
export class NodeMesh {
  readonly dimensions: number;
  /** Missing axes have one cell. */
  readonly cells: Triple;
  readonly volumes: Float64Array;
  readonly centroids: readonly Float64Array[];
  private readonly nodeStrides: Triple;
  /** -1 where the logical axes are left-handed. */
  private readonly orientation: number;

  /** `nodes` has an array for each coordinate, first axis fastest. */
  constructor(
    counts: readonly number[],
    readonly nodes: readonly Float64Array[],
    owner: string,
  ) {
    const [nx, ny = 1, nz = 1] = counts;
    this.dimensions = counts.length;
    this.cells = [nx, ny, nz];
    this.nodeStrides = [1, nx + 1, (nx + 1) * (ny + 1)];
    this.volumes = new Float64Array(nx * ny * nz);
    this.centroids = counts.map(() => new Float64Array(nx * ny * nz));
    this.measureCells();
    this.orientation = this.volumes.reduce((votes, volume) => votes + Math.sign(volume), 0) < 0 ? -1 : 1;
    for (let index = 0; index < this.volumes.length; index++) this.volumes[index] *= this.orientation;
    this.checkCells(owner);
  }

  cellOf(index: number): [number, number, number] {
    const [nx, ny] = this.cells;
    return [index % nx, Math.floor(index / nx) % ny, Math.floor(index / (nx * ny))];
  }

  indexOf(cell: ArrayLike<number>): number {
    return cell[0] + this.cells[0] * (cell[1] + this.cells[1] * cell[2]);
  }

  nodeOf(cell: ArrayLike<number>): number {
    return cell[0] + cell[1] * this.nodeStrides[1] + cell[2] * this.nodeStrides[2];
  }

  loadCell(cell: ArrayLike<number>, shape: Multilinear): void {
    const { dimensions, nodes, nodeStrides } = this;
    const first = this.nodeOf(cell);
    for (let corner = 0; corner < shape.cornerCount; corner++) {
      const node = first + (corner & 1) + ((corner >> 1) & 1) * nodeStrides[1] + (corner >> 2) * nodeStrides[2];
      for (let d = 0; d < dimensions; d++) shape.corners[corner * dimensions + d] = nodes[d][node];
    }
  }

  /** The area times the unit normal, toward the cell that follows. Those of a cell's faces cancel, even if warped. */
  faceVector(axis: number, face: ArrayLike<number>): number[] {
    const { nodes, nodeStrides, orientation } = this;
    const first = this.nodeOf(face);
    if (this.dimensions === 1) return [orientation];
    if (this.dimensions === 2) {
      const [last, sign] = [first + nodeStrides[1 - axis], axis === 0 ? orientation : -orientation];
      return [sign * (nodes[1][last] - nodes[1][first]), sign * (nodes[0][first] - nodes[0][last])];
    }
    const [p, q] = [nodeStrides[(axis + 1) % 3], nodeStrides[(axis + 2) % 3]];
    const a = nodes.map((values) => values[first + p + q] - values[first]);
    const b = nodes.map((values) => values[first + q] - values[first + p]);
    return a.map((_, d) => 0.5 * orientation * (a[(d + 1) % 3] * b[(d + 2) % 3] - a[(d + 2) % 3] * b[(d + 1) % 3]));
  }

  /** The mean of a face's nodes. */
  faceCentre(axis: number, face: ArrayLike<number>): number[] {
    const first = this.nodeOf(face);
    const [p = 0, q = 0] = this.nodeStrides.slice(0, this.dimensions).filter((_, other) => other !== axis);
    return this.nodes.map((at) => 0.25 * (at[first] + at[first + p + q] + (at[first + p] + at[first + q])));
  }

  /** The face at one end of the line of cells through the one with this index. */
  endFace(index: number, axis: number, outward: number): Triple {
    const face = this.cellOf(index);
    face[axis] = outward < 0 ? 0 : this.cells[axis];
    return face;
  }

  /** What takes the low side of an axis to the high one, if they are to be joined. */
  period(axis: number): number[] {
    return this.nodes.map((values) => values[this.cells[axis] * this.nodeStrides[axis]] - values[0]);
  }

  checkPeriodic(axis: number): void {
    const { nodes, cells } = this;
    const [period, stride] = [this.period(axis), this.nodeStrides[axis]];
    for (let low = 0; low < nodes[0].length; low++) {
      if (Math.floor(low / stride) % (cells[axis] + 1) !== 0) continue;
      const high = low + cells[axis] * stride;
      const gap = Math.hypot(...nodes.map((at, d) => at[high] - at[low] - period[d]));
      const width = Math.hypot(...nodes.map((at) => at[low + stride] - at[low]));
      const size = Math.hypot(...nodes.flatMap((at) => [at[low], at[high], at[0]]));
      if (gap <= SEAM_GAP * width + 16 * Number.EPSILON * size) continue;
      const name = AXIS_NAMES[axis];
      const cause = `${name}Max is no shifted copy of ${name}Min: its node at ${this.describeNode(high)} is off by ${gap}`;
      const remedy = 'Make the two sides coincide or differ by one shift, or give them other conditions.';
      throw new SharpwaveError('INCOMPATIBLE', `boundary: ${name} cannot be periodic, because ${cause}. ${remedy}`);
    }
  }

  private describeNode(node: number): string {
    const point = createPoint();
    this.nodes.forEach((values, d) => (point[AXIS_NAMES[d]] = values[node]));
    return describePoint(point, this.dimensions);
  }

  private measureCells(): void {
    const { dimensions, volumes, centroids } = this;
    const shape = new Multilinear(dimensions);
    const [at, moment] = [new Float64Array(3), new Float64Array(3)];
    for (let index = 0; index < volumes.length; index++) {
      this.loadCell(this.cellOf(index), shape);
      moment.fill(0);
      let sum = 0;
      for (let point = 0; point < shape.cornerCount; point++) {
        for (let axis = 0; axis < 3; axis++) at[axis] = GAUSS[(point >> axis) & 1];
        shape.evaluate(at);
        const { determinant } = shape;
        sum += determinant;
        for (let d = 0; d < dimensions; d++) moment[d] += determinant * (shape.position[d] - shape.corners[d]);
      }
      volumes[index] = sum / shape.cornerCount;
      for (let d = 0; d < dimensions; d++) centroids[d][index] = shape.corners[d] + moment[d] / sum;
    }
  }

  private checkCells(owner: string): void {
    const shape = new Multilinear(this.dimensions);
    const at = new Float64Array(3);
    this.volumes.forEach((volume, index) => {
      const cell = this.cellOf(index);
      this.loadCell(cell, shape);
      let [isFolded, isCollapsed] = [volume < 0, !(volume > 0 && 1 / volume + volume < Infinity)];
      for (let corner = 0; corner < shape.cornerCount; corner++) {
        for (let axis = 0; axis < 3; axis++) at[axis] = (corner >> axis) & 1;
        shape.evaluate(at);
        isFolded ||= this.orientation * shape.determinant < -FLAT_CORNER * volume;
        isCollapsed ||= this.hasEmptyEdge(shape);
      }
      if (!isFolded && !isCollapsed) return;
      const place = `cell (${cell.slice(0, this.dimensions).join(', ')}), at ${this.describeNode(this.nodeOf(cell))},`;
      const [fault, remedy] = isFolded
        ? ['is folded or not convex', 'Keep the grid lines from crossing, or use more cells where they bend.']
        : ['is degenerate', 'Give every cell a volume and every edge a length: leave out a pole or an axis.'];
      throw new SharpwaveError('INVALID_DATA', `${owner}: the ${place} ${fault}. ${remedy}`);
    });
  }

  /** At a corner, the columns of the Jacobian are the edges that meet there. */
  private hasEmptyEdge({ jacobian, position }: Multilinear): boolean {
    const { dimensions } = this;
    const rounding = 4 * Number.EPSILON * (Math.abs(position[0]) + Math.abs(position[1]) + Math.abs(position[2]));
    for (let axis = 0; axis < dimensions; axis++) {
      let length = 0;
      for (let d = 0; d < dimensions; d++) length += Math.abs(jacobian[d * dimensions + axis]);
      if (length <= rounding) return true;
    }
    return false;
  }
}
