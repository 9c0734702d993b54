import { ListSite } from '../core/callbacks.js';
import { createPoint } from '../core/point.js';
import { isInDomain } from '../grids/embedded.js';
import type { Grid } from '../grids/grid.js';
import type { State } from '../grids/state.js';
import type { Source } from './scheme.js';

/** Evaluates a user's source at every point. */
export class SourceTerm {
  private readonly site: ListSite;

  constructor(
    private readonly source: Source,
    private readonly grid: Grid,
    fields: readonly string[],
    private readonly rates: State,
  ) {
    this.site = new ListSite('The source', grid.axes, fields);
  }

  /** Returns planes in the layout of the state, which the next call overwrites. */
  evaluate(state: State, time: number): Float64Array {
    const { source, grid, site, rates } = this;
    const point = createPoint();
    const cell = new Float64Array(site.names.length);
    const u = Array.from(cell);
    for (let index = 0; index < grid.size; index++) {
      if (!isInDomain(grid, index)) continue;
      state.readPoint(index, u);
      grid.locate(index, point);
      site.readAt(source, u, point, time, cell);
      rates.writePoint(index, cell);
    }
    return rates.values;
  }
}
