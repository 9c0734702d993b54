import { checkArray } from '../../core/memory.js';
import { spacingAt } from '../../grids/cartesian.js';
import { lineStarts } from '../../grids/layout.js';
import { BandedMatrix } from '../../kernels/banded-matrix.js';
import type { GridLines, LineSystems } from '../../kernels/banded-plan.js';
import { placeOf, rowLength } from '../../kernels/banded-plan.js';
import { scaleAlong } from '../divergences.js';
import type { FluxOperator } from '../shock-capturing/flux-operator.js';

/** The implicit equations of all lines along one axis, as one band. */
export class AxisMatrix {
  readonly lines: GridLines;
  private readonly matrix: BandedMatrix;
  private readonly systems: LineSystems;
  /** Where each unknown lies in a state. */
  private readonly offsets: Uint32Array;
  private readonly unknowns: Float64Array;
  /** On a stretched axis, each equation is multiplied by its cell's width over the mean one. */
  private readonly weighting: { weigh(values: Float64Array): void; diagonal: Float64Array } | undefined;

  constructor({ layout, context }: FluxOperator, axis: number, reach: number) {
    const { kernels, grid, model, sides } = context;
    const [fields, count] = [model.fields.length, layout.cells[axis]];
    const periodic = sides.some((side) => side.axis === axis && side.condition === 'periodic');
    const diagonals = ((periodic ? 2 : 1) * reach + 1) * fields - 1;
    const shape = { size: grid.size * fields, lower: diagonals, upper: diagonals };
    const subject = `On ${grid.description}, the matrix of one axis`;
    checkArray(subject, shape.size * rowLength(shape), 'Use fewer cells, or an explicit stepper');
    this.lines = { layout, axis, fields, reach, periodic };
    this.matrix = new BandedMatrix(kernels, shape);
    this.systems = kernels.lineSystems(this.lines, shape);
    this.unknowns = new Float64Array(shape.size);
    this.offsets = new Uint32Array(shape.size);
    const starts = lineStarts(layout, axis);
    const along = grid.axes[axis];
    if (along.stretching) {
      const shares = new Float64Array(count).map((_, cell) => spacingAt(along, cell) / along.spacing);
      this.weighting = {
        weigh: (values) => scaleAlong(layout, starts, axis, shares, values),
        diagonal: new Float64Array(fields * fields * layout.planeLength),
      };
    }
    starts.forEach((start, line) => {
      for (let cell = 0; cell < count; cell++) {
        const row = (line * count + placeOf(cell, count, periodic)) * fields;
        for (let field = 0; field < fields; field++) {
          this.offsets[row + field] = start + cell * layout.strides[axis] + field * layout.planeLength;
        }
      }
    });
  }

  /** Takes the arguments of `LineSystems.assemble` for the mean spacing, and returns whether the matrix is regular. */
  factor(blocks: Float64Array, weights: Float64Array, diagonal: Float64Array | undefined): boolean {
    this.systems.assemble(this.matrix.entries, blocks, weights, this.weighted(diagonal));
    return this.matrix.factor();
  }

  /** In place, on planes like a state's. */
  solve(values: Float64Array): void {
    const { offsets, unknowns } = this;
    this.weighting?.weigh(values);
    for (let row = 0; row < offsets.length; row++) unknowns[row] = values[offsets[row]];
    this.matrix.solve(unknowns);
    for (let row = 0; row < offsets.length; row++) values[offsets[row]] = unknowns[row];
  }

  /** What must be added to the identity, to give the weighted sum of the identity and `given`. */
  private weighted(given: Float64Array | undefined): Float64Array | undefined {
    if (!this.weighting) return given;
    const { diagonal } = this.weighting;
    const { fields, layout } = this.lines;
    const addIdentity = (times: number): void => {
      for (let first = 0; first < diagonal.length; first += (fields + 1) * layout.planeLength) {
        for (let at = first; at < first + layout.planeLength; at++) diagonal[at] += times;
      }
    };
    if (given) diagonal.set(given);
    else diagonal.fill(0);
    addIdentity(1);
    this.weighting.weigh(diagonal);
    addIdentity(-1);
    return diagonal;
  }
}
