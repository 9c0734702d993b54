// Any 1D or 2D grid as finite volumes, with two layers of ghosts that go around the corners.
import type { LocalCondition } from '../../boundaries/conditions.js';
import { patchesOf } from '../../boundaries/patches.js';
import type { Side } from '../../boundaries/sides.js';
import { CartesianGrid, cellCentre } from '../../grids/cartesian.js';
import type { Grid } from '../../grids/grid.js';
import type { Layout } from '../../grids/layout.js';
import { layoutOf } from '../../grids/layout.js';
import { RESIDUAL_GHOSTS } from '../../kernels/residual-plan.js';

/** The end of a line of cells. Those on the y sides go on into the corners. */
export interface Edge {
  readonly side: Side;
  readonly condition: LocalCondition | 'periodic' | 'cut';
  /** The offset of the last cell, and the step from there outwards. */
  readonly cell: number;
  readonly step: number;
  /** The offset of the boundary face, or in a corner of the nearest one. */
  readonly face: number;
  readonly isCorner: boolean;
  /** Whether the first ghost is the grid's end node. */
  readonly isNode: boolean;
  /** Across a periodic side or a cut: the cell that the first ghost is, and the step to the second. */
  readonly link?: { readonly cell: number; readonly step: number };
}

type Pair = readonly [Float64Array, Float64Array];

const clamp = (index: number, last: number): number => Math.min(Math.max(index, 0), last);

/** Its cells are the grid's points, but for the end nodes of an axis, which the boundary sets. */
export class VolumeMesh {
  readonly layout: Layout;
  /** The steps along x and y. In 1D the second is zero. */
  readonly steps: readonly [number, number];
  /** For each axis, the grid's index of the first cell. */
  readonly first: readonly number[];
  readonly wakeCells: number;
  readonly edges: readonly Edge[];
  /** The offsets of the cells, first axis fastest, and their indices in a field. */
  readonly cells: Uint32Array;
  readonly points: Uint32Array;
  /** By offset: each cell's low corner, and its centre. */
  readonly corners: Pair;
  readonly centres: Pair;
  private readonly orientation: number;

  constructor(
    readonly grid: Grid,
    sides: readonly Side[],
  ) {
    const first = (this.first = [0, 1].map((d) => (grid.axes.at(d)?.centring === 'node' ? 1 : 0)));
    const inner = new CartesianGrid(grid.axes.map(({ cells }, d) => ({ from: 0, to: 1, cells: cells - 2 * first[d] })));
    const layout = (this.layout = layoutOf(inner, RESIDUAL_GHOSTS));
    const [nx, ny] = layout.cells;
    this.steps = [1, grid.dimensions > 1 ? layout.strides[1] : 0];
    this.wakeCells = grid.kind === 'curvilinear' ? grid.wakeCells : 0;
    this.cells = new Uint32Array(nx * ny).map((_, n) => this.offset(n % nx, Math.floor(n / nx)));
    this.points = this.cells.map((_, n) => this.pointAt(n % nx, Math.floor(n / nx)));
    this.corners = [new Float64Array(layout.planeLength), new Float64Array(layout.planeLength)];
    this.centres = [new Float64Array(layout.planeLength), new Float64Array(layout.planeLength)];
    this.edges = sides.flatMap((side) => this.edgesOf(side, sides));
    this.placeInterior();
    const [[x, y], at, up] = [this.corners, layout.origin, this.steps[1]];
    const area =
      (x[at + 1] - x[at + up]) * (y[at + 1 + up] - y[at]) - (y[at + 1] - y[at + up]) * (x[at + 1 + up] - x[at]);
    this.orientation = Math.sign(up === 0 ? x[at + 1] - x[at] : area);
    for (const side of sides) if (first[side.axis] === 0) this.placeGhostCorners(side);
    for (const edge of this.edges) if (!edge.isNode) this.placeGhostCentres(edge);
  }

  offset(i: number, j: number): number {
    return this.layout.origin + i + j * this.steps[1];
  }

  /** Visits the cells and so many layers of ghosts. */
  forEach(margin: number, visit: (at: number, i: number, j: number) => void): void {
    const [[nx, ny], rows] = [this.layout.cells, this.steps[1] === 0 ? 0 : margin];
    for (let j = -rows; j < ny + rows; j++) for (let i = -margin; i < nx + margin; i++) visit(this.offset(i, j), i, j);
  }

  /** Area times unit normal, towards the cell at this offset. */
  faceVector(axis: number, at: number): [number, number] {
    const [[x, y], end] = [this.corners, at + this.steps[1 - axis]];
    if (end === at) return [this.orientation, 0];
    const sign = axis === 0 ? this.orientation : -this.orientation;
    return [sign * (y[end] - y[at]), sign * (x[at] - x[end])];
  }

  faceCentre(axis: number, at: number): number[] {
    return this.corners.map((values) => (values[at] + values[at + this.steps[1 - axis]]) / 2);
  }

  outwardNormal({ side, face }: Edge): number[] {
    const vector = this.faceVector(side.axis, face);
    return vector.map((part) => (side.outward * part) / Math.hypot(...vector));
  }

  private pointAt(i: number, j: number): number {
    return i + this.first[0] + (j + this.first[1]) * this.grid.axes[0].cells;
  }

  private edgesOf(side: Side, sides: readonly Side[]): Edge[] {
    const { axis, outward } = side;
    const { grid, first } = this;
    const [length, count] = [this.layout.cells[axis], this.layout.cells[1 - axis]];
    const conditions = new Map<number, Edge['condition']>();
    for (const { condition, points } of patchesOf(grid, side)) {
      const width = grid.axes[0].cells;
      for (const point of points) {
        conditions.set((axis === 0 ? Math.floor(point / width) : point % width) - first[1 - axis], condition);
      }
    }
    if (side.condition === 'periodic' && grid.kind === 'curvilinear') grid.mesh.checkPeriodic(axis);
    const [margin, step, last] = [axis * RESIDUAL_GHOSTS, outward * this.steps[axis], outward < 0 ? 0 : length - 1];
    const cellAt = (along: number): number => (axis === 0 ? this.offset(last, along) : this.offset(along, last));
    return Array.from({ length: count + 2 * margin }, (_, n) => {
      const along = n - margin;
      const nearest = sides[0].condition === 'periodic' ? (along + count) % count : clamp(along, count - 1);
      const [cell, condition] = [cellAt(along), conditions.get(nearest) ?? 'cut'];
      const link =
        condition === 'periodic'
          ? { cell: cell - (length - 1) * step, step }
          : condition === 'cut'
            ? { cell: cellAt(count - 1 - along), step: -step }
            : undefined;
      const face = cellAt(nearest) + Math.max(step, 0);
      return { side, condition, cell, step, face, link, isCorner: along !== nearest, isNode: first[axis] === 1 };
    });
  }

  private placeInterior(): void {
    const { grid, first, corners, centres } = this;
    const [nx, ny] = this.layout.cells;
    this.forEach(RESIDUAL_GHOSTS, (at, i, j) => {
      for (let d = 0; d < grid.dimensions; d++) {
        if (grid.kind === 'curvilinear') {
          corners[d][at] = grid.mesh.nodes[d][clamp(i, nx) + (nx + 1) * clamp(j, ny)];
          centres[d][at] = grid.mesh.centroids[d][clamp(i, nx - 1) + nx * clamp(j, ny - 1)];
        } else {
          const index = (d === 0 ? i : j) + first[d];
          corners[d][at] = cellCentre(grid.axes[d], index - 0.5);
          centres[d][at] = cellCentre(grid.axes[d], index);
        }
      }
    });
  }

  private placeGhostCorners({ name, axis, outward, condition }: Side): void {
    const { cells } = this.layout;
    const [step, end, count] = [outward * this.steps[axis], outward < 0 ? 0 : cells[axis], cells[1 - axis]];
    const wake = name === 'yMin' && this.wakeCells > 0 ? this.wakeCells : -Infinity;
    for (let along = -axis; along <= (this.steps[1] === 0 ? 0 : count + axis); along++) {
      const at = axis === 0 ? this.offset(end, along) : this.offset(along, end);
      for (const values of this.corners) {
        const opposite = at - cells[axis] * step;
        if (Math.min(along, count - along) <= wake) values[at + step] = values[this.offset(count - along, 1)];
        else if (condition === 'periodic')
          values[at + step] = values[at] + (values[opposite + step] - values[opposite]);
        else values[at + step] = 2 * values[at] - values[at - step];
      }
    }
  }

  private placeGhostCentres(edge: Edge): void {
    const { side, cell, step, face, link, condition } = edge;
    const [normal, middle] = [this.outwardNormal(edge), this.faceCentre(side.axis, face)];
    const opposite = face - this.layout.cells[side.axis] * step;
    for (let layer = 0; layer < RESIDUAL_GHOSTS; layer++) {
      const source = link ? link.cell + layer * link.step : cell - layer * step;
      const depth = normal.reduce((sum, part, d) => sum + part * (middle[d] - this.centres[d][source]), 0);
      this.centres.forEach((values, d) => {
        const period = condition === 'periodic' ? this.corners[d][face] - this.corners[d][opposite] : 0;
        values[cell + (layer + 1) * step] = values[source] + (link ? period : 2 * depth * normal[d]);
      });
    }
  }
}
