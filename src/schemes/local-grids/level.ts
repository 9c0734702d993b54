// A distribution with a velocity grid of its own in every cell.
import type { Axis } from '../../grids/cartesian.js';
import { cellCentre } from '../../grids/cartesian.js';
import type { State } from '../../grids/state.js';
import type { LocalLevel } from '../../kernels/local-grid-plan.js';
import { GRID, NODE } from '../../kernels/local-grid-plan.js';
import { Profile } from '../../kernels/reference/local-grids.js';

export class Level implements LocalLevel {
  readonly grids: Float64Array;
  nodes = new Float64Array(0);

  constructor(readonly cells: number) {
    this.grids = new Float64Array(GRID.size * cells);
  }

  setGrid(cell: number, first: number, spacing: number, count: number): void {
    this.grids.set([first, spacing, count], GRID.size * cell);
  }

  /** Lays the cells' nodes one after another, and gives their number. */
  arrange(): number {
    const { grids } = this;
    let total = 0;
    for (let at = 0; at < grids.length; at += GRID.size) {
      grids[at + GRID.offset] = total;
      total += grids[at + GRID.count];
    }
    return total;
  }

  /** Makes room for the nodes, with some to spare so that most steps allocate nothing. */
  reserve(): void {
    const length = NODE.size * this.arrange();
    if (length > this.nodes.length) this.nodes = new Float64Array(Math.ceil(1.25 * length));
  }

  profile(cell: number): Profile {
    return new Profile({ ends: [], cells: this.cells }, this, cell);
  }

  /** The first velocity, spacing and count of each cell in turn, and then f at every node. */
  toList(): Float64Array {
    const list = new Float64Array(3 * this.cells + this.arrange());
    for (let cell = 0; cell < this.cells; cell++)
      list.set(this.grids.subarray(GRID.size * cell, GRID.size * cell + 3), 3 * cell);
    for (let at = 3 * this.cells, node = 0; at < list.length; at++, node += NODE.size) list[at] = this.nodes[node];
    return list;
  }

  fromList(list: Float64Array): void {
    for (let cell = 0; cell < this.cells; cell++)
      this.setGrid(cell, list[3 * cell], list[3 * cell + 1], list[3 * cell + 2]);
    this.reserve();
    for (let at = 3 * this.cells, node = 0; at < list.length; at++, node += NODE.size) this.nodes[node] = list[at];
  }

  /** Gives every cell the one velocity axis, and the values on it. */
  readState({ values, layout }: State, axis: Axis): void {
    for (let cell = 0; cell < this.cells; cell++) this.setGrid(cell, cellCentre(axis, 0), axis.spacing, axis.cells);
    this.reserve();
    for (let cell = 0, at = 0; cell < this.cells; cell++) {
      for (let node = 0; node < axis.cells; node++, at += NODE.size)
        this.nodes[at] = values[cell + node * layout.strides[1]];
    }
  }

  /** Writes the mean of f over each cell of one velocity axis. */
  writeState(state: State, axis: Axis): void {
    const { values, layout } = state;
    const edge = cellCentre(axis, 0) - axis.spacing / 2;
    const sums = [0, 0, 0];
    values.fill(0);
    for (let cell = 0; cell < this.cells; cell++) {
      const profile = this.profile(cell);
      const [from, to] = [-0.5, profile.count - 0.5].map((node) => (profile.velocity(node) - edge) / axis.spacing);
      for (let node = Math.max(0, Math.floor(from)); node < Math.min(to, axis.cells); node++) {
        sums[0] = 0;
        profile.addArrivals(edge + node * axis.spacing, edge + (node + 1) * axis.spacing, 1, 0, 1, 1, sums);
        values[cell + node * layout.strides[1]] = sums[0] / axis.spacing;
      }
    }
    state.touch();
  }
}
