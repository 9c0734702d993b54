import { CallSite, readList } from '../core/callbacks.js';
import { createPoint } from '../core/point.js';
import { isInDomain } from '../grids/embedded.js';
import type { Grid } from '../grids/grid.js';
import type { State } from '../grids/state.js';
import type { Source } from './scheme.js';

/** Evaluates a user's source at every point. */
export class SourceTerm {
  private readonly site: CallSite;

  constructor(
    private readonly source: Source,
    private readonly grid: Grid,
    private readonly fields: readonly string[],
    private readonly rates: State,
  ) {
    this.site = new CallSite('The source', grid.axes);
  }

  /** Returns planes in the layout of the state, which the next call overwrites. */
  evaluate(state: State, time: number): Float64Array {
    const { source, grid, fields, rates } = this;
    const point = createPoint();
    const cell = new Float64Array(fields.length);
    const u = Array.from(cell);
    for (let index = 0; index < grid.size; index++) {
      if (!isInDomain(grid, index)) continue;
      state.readPoint(index, u);
      grid.locate(index, point);
      let result: unknown;
      try {
        result = source(u, point, time);
      } catch (error) {
        throw this.site.threw(error, point, time);
      }
      const complaint = readList(result, fields, cell);
      if (complaint !== undefined) throw this.site.invalid(complaint, point, time);
      rates.writePoint(index, cell);
    }
    return rates.values;
  }
}
