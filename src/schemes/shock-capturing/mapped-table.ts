import type { GhostCells } from '../../boundaries/ghost-cells.js';
import type { Point } from '../../core/point.js';
import { createPoint } from '../../core/point.js';
import type { UserLaw } from '../../equations/equation.js';
import type { Layout } from '../../grids/layout.js';
import { lineStarts, offsetOfCell } from '../../grids/layout.js';
import type { State } from '../../grids/state.js';
import type { FaceFlux } from '../../kernels/face-flux.js';
import type { LawTable } from '../../kernels/law-table.js';
import { allocateState } from '../allocate.js';
import type { SchemeContext } from '../scheme.js';
import type { FaceFrames } from './face-frames.js';
import { LawPlanes } from './law-planes.js';

/** Of every cell and ghost, in three planes. A ghost that copies a cell takes that cell's position. */
function positionsOf({ grid, kernels }: SchemeContext, layout: Layout, ghosts: GhostCells): Float64Array {
  const positions = allocateState(kernels, layout, 3);
  const prescribe = ({ x, y, z }: Point, _: number, into: Float64Array): void => into.set([x, y, z]);
  const [point, position] = [createPoint(), new Float64Array(3)];
  for (let index = 0; index < grid.size; index++) {
    prescribe(grid.locate(index, point), 0, position);
    positions.writePoint(index, position);
  }
  ghosts.fillPlanes(positions.values, 0, { count: 3, vectors: [], prescribe });
  return positions.values;
}

/**
 * A user's law on a curvilinear grid. Each cell and ghost has its flux along every Cartesian axis, which the sweep
 * projects on the normal of each face. What belongs to a scalar's face is found along that normal here.
 */
export class MappedTable extends LawPlanes {
  private readonly positions: Float64Array;
  private readonly lines: readonly Uint32Array[];
  /** The bound of each cell along each Cartesian axis, which a scalar's faces overwrite in the table. */
  private readonly bounds: Float64Array;

  constructor(
    law: UserLaw,
    table: LawTable,
    faceFlux: FaceFlux,
    planes: State,
    context: SchemeContext,
    ghosts: GhostCells,
    private readonly frames: FaceFrames,
  ) {
    super(law, table, faceFlux, planes, context);
    const { layout } = planes;
    this.positions = positionsOf(context, layout, ghosts);
    this.lines = context.grid.axes.map((_, axis) => lineStarts(layout, axis));
    this.bounds = allocateState(context.kernels, layout, layout.dimensions).values;
  }

  protected fillCells(axis: number, values: Float64Array, planes: Float64Array): number {
    const { layout } = this;
    const { cells, ghosts, dimensions, planeLength } = layout;
    const [ghostsY, ghostsZ] = [dimensions > 1 ? ghosts : 0, dimensions > 2 ? ghosts : 0];
    this.calls.normal = undefined;
    for (let k = -ghostsZ; k < cells[2] + ghostsZ; k++) {
      for (let j = -ghostsY; j < cells[1] + ghostsY; j++) {
        const sidesBeyond = Number(j < 0 || j >= cells[1]) + Number(k < 0 || k >= cells[2]);
        if (sidesBeyond > 1) continue;
        const margin = sidesBeyond === 0 ? ghosts : 0;
        this.fillRow(axis, values, planes, offsetOfCell(layout, -margin, j, k), cells[0] + 2 * margin, this.positions);
      }
    }
    const bound = this.table.bound * planeLength;
    this.bounds.set(planes.subarray(bound, bound + planeLength), axis * planeLength);
    return 0;
  }

  protected fillFaces(axis: number, values: Float64Array, planes: Float64Array): number {
    const { layout, table, outerFaces } = this;
    const [stride, bound] = [layout.strides[axis], table.bound * layout.planeLength];
    const faces = this.faceSpeeds(axis, planes);
    let largest = 0;
    for (const first of this.lines[axis]) {
      for (let face = -outerFaces; face <= layout.cells[axis] + outerFaces; face++) {
        const right = first + face * stride;
        const left = right - stride;
        const normal = this.frames.moveTo(this.calls, axis, first, face);
        const leftBound = this.boundAlong(normal, left);
        const rightBound = this.boundAlong(normal, right);
        largest = Math.max(largest, leftBound, rightBound);
        if (table.fields > 1) continue;
        planes[bound + left] = leftBound;
        planes[bound + right] = rightBound;
        largest = Math.max(largest, this.fillFace(faces, values, left, right));
      }
    }
    return largest;
  }

  private boundAlong(normal: Float64Array, cell: number): number {
    let sum = 0;
    for (let d = 0; d < normal.length; d++)
      sum += Math.abs(normal[d]) * this.bounds[cell + d * this.layout.planeLength];
    return sum;
  }
}
