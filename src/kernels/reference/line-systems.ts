import { lineStarts } from '../../grids/layout.js';
import type { BandShape, GridLines, LineSystems } from '../banded-plan.js';
import { cellAt, FACE_ROW, placeOf, rowStart } from '../banded-plan.js';
import { ReferenceBandedSolver } from './banded.js';

export class ReferenceLineSystems implements LineSystems {
  private readonly starts: Uint32Array;
  private readonly solver: ReferenceBandedSolver;
  private readonly values: Float64Array;

  constructor(
    private readonly lines: GridLines,
    private readonly shape: BandShape,
  ) {
    this.starts = lineStarts(lines.layout, lines.axis);
    this.solver = new ReferenceBandedSolver(shape);
    this.values = new Float64Array(shape.size);
  }

  solveCompact(
    entries: Float64Array,
    pivots: Float64Array,
    right: Float64Array,
    faces: Float64Array,
    output: Float64Array,
  ): void {
    const { values } = this;
    const { layout, axis, fields, reach, periodic } = this.lines;
    const [count, along] = [layout.cells[axis], layout.strides[axis]];
    for (let field = 0; field < fields; field++) {
      for (const start of this.starts) {
        const first = start + field * layout.planeLength;
        for (let cell = 0; cell < count; cell++) {
          const weights = cell * (2 * reach + 1) + reach;
          let sum = 0;
          for (let k = -reach; k <= reach; k++) {
            const neighbour = cellAt(cell + k, count, periodic);
            const face = first + neighbour * along;
            if (neighbour >= 0) sum += right[weights + k] * (faces[face + along] - faces[face]);
          }
          values[placeOf(cell, count, periodic)] = sum;
        }
        this.solver.solve(entries, pivots, values);
        for (let cell = 0; cell < count; cell++) output[first + cell * along] = values[placeOf(cell, count, periodic)];
      }
    }
  }

  solveFaces(
    entries: Float64Array,
    pivots: Float64Array,
    rows: Float64Array,
    means: Float64Array,
    data: Float64Array,
    faces: Float64Array,
  ): void {
    const { values } = this;
    const { layout, axis, reach, periodic } = this.lines;
    const [count, along, length] = [layout.cells[axis], layout.strides[axis], FACE_ROW.weights + 2 * reach];
    for (const start of this.starts) {
      for (let k = 0, row = 0; k < values.length; k++, row += length) {
        let sum = 0;
        for (let n = 0; n < rows[row + FACE_ROW.count]; n++) {
          sum +=
            rows[row + FACE_ROW.weights + n] *
            means[start + cellAt(rows[row + FACE_ROW.first] + n, count, true) * along];
        }
        for (let end = 0; end < 2 && !periodic; end++) {
          const weight = rows[row + FACE_ROW.data + end];
          if (weight !== 0) sum += weight * data[start + end * count * along];
        }
        values[k] = sum;
      }
      this.solver.solve(entries, pivots, values);
      for (let k = 0, row = 0; k < values.length; k++, row += length) {
        faces[start + rows[row + FACE_ROW.plane] * layout.planeLength + rows[row + FACE_ROW.face] * along] = values[k];
      }
    }
  }

  assemble(entries: Float64Array, blocks: Float64Array, weights: Float64Array, diagonal?: Float64Array): void {
    const { shape, starts } = this;
    const { layout, axis, fields, reach, periodic } = this.lines;
    const [count, along, plane] = [layout.cells[axis], layout.strides[axis], layout.planeLength];
    entries.fill(0);
    for (let row = 0; row < shape.size; row++) entries[rowStart(shape, row) + row] = 1;

    const add = (row: number, column: number, weight: number, from: Float64Array, at: number): void => {
      for (let a = 0; a < fields; a++) {
        const start = rowStart(shape, row + a) + column;
        for (let b = 0; b < fields; b++) entries[start + b] += weight * from[at + (a * fields + b) * plane];
      }
    };
    for (let line = 0; line < starts.length; line++) {
      const rowOf = (cell: number): number => (line * count + placeOf(cell, count, periodic)) * fields;
      for (let cell = 0, offset = starts[line]; cell < count; cell++, offset += along) {
        for (let side = 0; side < 2; side++) {
          const face = offset + side * along;
          const weight = side === 0 ? -weights[face] : weights[face];
          for (let k = 0; k < 2 * reach; k++) {
            const neighbour = cellAt(cell + side + k - reach, count, periodic);
            if (neighbour >= 0) add(rowOf(cell), rowOf(neighbour), weight, blocks, face + k * fields * fields * plane);
          }
        }
        if (diagonal) add(rowOf(cell), rowOf(cell), 1, diagonal, offset);
      }
    }
  }
}
