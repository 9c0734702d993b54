import { checkArray, checkMemory } from '../core/memory.js';
import type { Grid } from '../grids/grid.js';
import type { Kernels } from '../kernels/kernels.js';

/** Adds up the arrays of a simulation, and refuses the first that would not fit beside the others. */
export class MemoryBudget {
  private readonly subject: string;
  private held = 0;
  private isSetUp = false;

  /** `processes` are the ranks that share the machine. */
  constructor(
    grid: Grid,
    fields: number,
    private readonly processes = 1,
  ) {
    this.subject = `A simulation on ${grid.description}`;
    // A scheme may walk over the cells before it allocates anything.
    this.check(fields * grid.size);
  }

  /** The same kernels, which allocate within this budget. */
  watch(kernels: Kernels): Kernels {
    const allocate = (length: number): Float64Array => {
      this.check(length);
      if (!this.isSetUp) this.held += length;
      return kernels.allocate(length);
    };
    return { ...kernels, allocate };
  }

  /** Later arrays may replace one another for ever, so they are checked but not added up. */
  endSetUp(): void {
    this.isSetUp = true;
  }

  private check(length: number): void {
    checkMemory(this.subject, 8 * (this.held + length), undefined, this.processes);
    checkArray(this.subject, length);
  }
}
