// The lines of phase space that end on one side of space.
import type { Side } from '../../boundaries/sides.js';
import type { MutablePoint } from '../../core/point.js';
import { createPoint } from '../../core/point.js';
import type { Axis } from '../../grids/cartesian.js';
import { cellCentre } from '../../grids/cartesian.js';
import { forEachStart, lineNumbering, offsetOf } from '../../kernels/shift-plan.js';
import type { ShiftDomain } from '../semi-lagrangian/domain.js';

/** A line's number is `place + places * velocity`, where places run along the side. Kernels number ghosts so too. */
export class GasSide {
  readonly along: Axis;
  readonly lines: number;
  readonly places: number;
  /** For each line, the offset of its cell beside the side, and its speed into the domain. */
  readonly edges: Uint32Array;
  readonly speeds: Float64Array;
  /** The offset from a cell to the next one inward. */
  readonly inward: number;
  private readonly point = createPoint();

  constructor(
    readonly domain: ShiftDomain,
    readonly side: Side,
  ) {
    const { grid, lattice } = domain;
    const { axis, outward } = side;
    const partner = axis + grid.space.dimensions;
    this.along = grid.axes[axis];
    this.lines = lineNumbering(lattice, axis).lines;
    this.places = grid.space.size / this.along.cells;
    this.inward = -outward * lattice.strides[axis];
    this.edges = new Uint32Array(this.lines);
    this.speeds = new Float64Array(this.lines);
    forEachStart(lattice, [axis], (index, line) => {
      this.edges[line] = offsetOf(index.with(axis, outward < 0 ? 0 : this.along.cells - 1), lattice.strides);
      this.speeds[line] = -outward * cellCentre(grid.axes[partner], index[partner]);
    });
  }

  /** The centre of a ghost cell, at the velocity of a line. The side itself is at layer -1/2. */
  locate(line: number, layer: number): MutablePoint {
    const { point, along, side } = this;
    let rest = line;
    for (const axis of this.domain.grid.axes) {
      if (axis === along) continue;
      point[axis.name] = cellCentre(axis, rest % axis.cells);
      rest = Math.floor(rest / axis.cells);
    }
    point[along.name] = cellCentre(along, side.outward < 0 ? -1 - layer : along.cells + layer);
    return point;
  }

  /** Only what comes in can be prescribed: the other lines go on as they end. */
  continueOutgoing(input: Float64Array, ghosts: Float64Array): Float64Array {
    const { lines, speeds, edges } = this;
    for (let first = 0; first < ghosts.length; first += lines) {
      for (let line = 0; line < lines; line++) if (speeds[line] <= 0) ghosts[first + line] = input[edges[line]];
    }
    return ghosts;
  }
}
