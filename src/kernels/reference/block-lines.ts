// Block-tridiagonal systems along lines of cells. Blocks are stored by columns.
import type { BlockLines, BlockLinesPlan } from '../residual-plan.js';
import { CELL, CELL_SIDES } from '../residual-plan.js';

/** By cofactors, which need no pivot: the leading entry of a block vanishes in supersonic flow. */
function invertFour(block: Float64Array, inverse: Float64Array): void {
  const [a, b, c, d] = [0, 4, 8, 12].map((at) => block.subarray(at));
  const cross = (p: ArrayLike<number>, q: ArrayLike<number>, i: number): number =>
    p[(i + 1) % 3] * q[(i + 2) % 3] - p[(i + 2) % 3] * q[(i + 1) % 3];
  const rows = [0, 1, 2];
  const [ab, cd] = [rows.map((i) => cross(a, b, i)), rows.map((i) => cross(c, d, i))];
  const [u, v] = [rows.map((i) => a[i] * b[3] - b[i] * a[3]), rows.map((i) => c[i] * d[3] - d[i] * c[3])];
  const scale = 1 / rows.reduce((sum, i) => sum + (ab[i] * v[i] + cd[i] * u[i]), 0);
  const last = [0, 0, 0, 0];
  for (const i of rows) {
    inverse[4 * i] = scale * (cross(b, v, i) + cd[i] * b[3]);
    inverse[4 * i + 1] = scale * (cross(v, a, i) - cd[i] * a[3]);
    inverse[4 * i + 2] = scale * (cross(d, u, i) + ab[i] * d[3]);
    inverse[4 * i + 3] = scale * (cross(u, c, i) - ab[i] * c[3]);
    last[0] -= b[i] * cd[i];
    last[1] += a[i] * cd[i];
    last[2] -= d[i] * ab[i];
    last[3] += c[i] * ab[i];
  }
  for (let row = 0; row < 4; row++) inverse[12 + row] = scale * last[row];
}

export class ReferenceBlockLines implements BlockLines {
  /** For each entry of a line, the inverse of its pivot block, and the product of that with the block onward. */
  private readonly factors: Float64Array;
  private readonly reduced: Float64Array;
  private readonly size: number;

  constructor(private readonly plan: BlockLinesPlan) {
    this.size = plan.fields ** 2;
    this.factors = new Float64Array(2 * plan.cells.length * this.size);
    this.reduced = new Float64Array(plan.cells.length * plan.fields);
  }

  relax(planes: Float64Array, blocks: Float64Array, closures: Float64Array, update: Float64Array): void {
    const { starts, phases } = this.plan;
    update.fill(0);
    for (let line = 0; line < starts.length - 1; line++) this.factor(line, planes, blocks, closures);
    for (const phase of phases) {
      for (let run = 0; run < phase.length; run += 2) {
        const [first, last] = [phase[run], phase[run + 1]];
        const step = last < first ? -1 : 1;
        for (let line = first; line !== last + step; line += step) this.solve(line, planes, blocks, update);
      }
    }
  }

  /** to += sign * block * x, each from its own offset. */
  private addProduct(
    to: Float64Array,
    at: number,
    sign: number,
    m: Float64Array,
    b: number,
    x: Float64Array,
    k: number,
  ): void {
    if (this.size === 1) to[at] += sign * (m[b] * x[k]);
    else {
      for (let row = 0, n = b; row < 4; row++, n++) {
        to[at + row] += sign * (m[n] * x[k] + m[n + 4] * x[k + 1] + (m[n + 8] * x[k + 2] + m[n + 12] * x[k + 3]));
      }
    }
  }

  private factor(line: number, planes: Float64Array, blocks: Float64Array, closures: Float64Array): void {
    const { size, factors } = this;
    const { fields, starts, cells, previousSides, neighbours, layout } = this.plan;
    const pivot = new Float64Array(size);
    const subtract = (block: number, from: Float64Array, at: number): void => {
      for (let n = 0; n < size; n += fields) this.addProduct(pivot, n, -1, blocks, block, from, at + n);
    };
    for (let entry = starts[line]; entry < starts[line + 1]; entry++) {
      const [cell, previous, inverse] = [cells[entry], previousSides[entry], 2 * entry * size];
      const own = cell * CELL_SIDES * size;
      for (let n = 0, at = own; n < size; n++, at++) {
        pivot[n] = blocks[at] + blocks[at + size] + (blocks[at + 2 * size] + blocks[at + 3 * size]);
      }
      for (let f = 0; f < fields; f++) pivot[f * (fields + 1)] += planes[CELL.inertia * layout.planeLength + cell];
      for (let side = 0; side < CELL_SIDES; side++) {
        const beyond = neighbours[cell * CELL_SIDES + side];
        if (beyond < 0) subtract(own + side * size, closures, (-1 - beyond) * size);
      }
      if (entry > starts[line]) subtract(own + previous * size, factors, inverse - size);
      if (size === 1) factors[inverse] = 1 / pivot[0];
      else invertFour(pivot, factors.subarray(inverse));
      factors.fill(0, inverse + size, inverse + 2 * size);
      for (let n = 0; n < size; n += fields) {
        this.addProduct(factors, inverse + size + n, 1, factors, inverse, blocks, own + (previous ^ 1) * size + n);
      }
    }
  }

  /** Takes the cells beside the line as they stand. */
  private solve(line: number, planes: Float64Array, blocks: Float64Array, update: Float64Array): void {
    const { size, factors, reduced } = this;
    const { fields, starts, cells, previousSides, neighbours, layout } = this.plan;
    const [first, last] = [starts[line], starts[line + 1] - 1];
    const known = new Float64Array(fields);
    reduced.fill(0, first * fields, (last + 1) * fields);
    for (let entry = first; entry <= last; entry++) {
      const [cell, previous] = [cells[entry], previousSides[entry]];
      const own = cell * CELL_SIDES * size;
      for (let f = 0; f < fields; f++) known[f] = -planes[(CELL.residual + f) * layout.planeLength + cell];
      for (let side = 0; side < CELL_SIDES; side++) {
        const beyond = neighbours[cell * CELL_SIDES + side];
        const isOnLine = (side === previous && entry > first) || (side === (previous ^ 1) && entry < last);
        if (beyond >= 0 && !isOnLine) this.addProduct(known, 0, 1, blocks, own + side * size, update, beyond * fields);
      }
      if (entry > first) this.addProduct(known, 0, 1, blocks, own + previous * size, reduced, (entry - 1) * fields);
      this.addProduct(reduced, entry * fields, 1, factors, 2 * entry * size, known, 0);
    }
    for (let entry = last; entry >= first; entry--) {
      const at = entry * fields;
      if (entry < last) this.addProduct(reduced, at, 1, factors, (2 * entry + 1) * size, reduced, at + fields);
      for (let f = 0; f < fields; f++) update[cells[entry] * fields + f] = reduced[at + f];
    }
  }
}
