import type { BandedSolver, BandShape } from './banded-plan.js';
import { rowLength, rowStart } from './banded-plan.js';
import type { Kernels } from './kernels.js';

/** A banded matrix that starts as zeros, and that `factor` replaces by its factors. */
export class BandedMatrix {
  readonly entries: Float64Array;
  readonly pivots: Float64Array;
  private readonly solver: BandedSolver;

  constructor(
    kernels: Kernels,
    readonly shape: BandShape,
  ) {
    this.entries = kernels.allocate(shape.size * rowLength(shape));
    this.pivots = new Float64Array(2 * shape.size);
    this.solver = kernels.bandedSolver(shape);
  }

  add(row: number, column: number, value: number): void {
    this.entries[rowStart(this.shape, row) + column] += value;
  }

  /** Returns whether the matrix is regular. */
  factor(): boolean {
    return this.solver.factor(this.entries, this.pivots) < 0;
  }

  /** Replaces a right-hand side by the solution. */
  solve(values: Float64Array): void {
    this.solver.solve(this.entries, this.pivots, values);
  }
}
