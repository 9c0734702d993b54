import { CallSite } from '../core/callbacks.js';
import { isRecord } from '../core/options.js';
import type { Point } from '../core/point.js';
import { createPoint } from '../core/point.js';
import type { Model } from '../equations/equation.js';
import { fieldFormula } from '../equations/fields.js';
import { averaging } from '../grids/cell-averages.js';
import { isEmbedded, isInDomain } from '../grids/embedded.js';
import type { Grid } from '../grids/grid.js';
import { wholeOf } from '../grids/partition.js';

/** A problem's exact solution, on the points of its grid or averaged over its cells. It may hold a vacuum, which no state may. */
export class ExactSolution {
  private readonly site: CallSite;

  constructor(
    private readonly stateAt: (point: Point, time: number) => unknown,
    private readonly grid: Grid,
    private readonly model: Model,
    private readonly quadraturePoints = 1,
  ) {
    this.site = new CallSite('The exact solution', grid.axes);
  }

  /** The conserved fields, and those in which the solution is stated. */
  fields(time: number): string[] {
    const first = isEmbedded(this.grid) ? this.grid.mask.indexOf(1) : 0;
    const values = this.read(
      wholeOf(this.grid).locate(first, createPoint()),
      time,
      new Float64Array(this.model.fields.length),
    );
    return [...new Set([...this.model.fields, ...(isRecord(values) ? Object.keys(values) : [])])];
  }

  field(name: string, time: number): Float64Array {
    const formula = fieldFormula(this.model, name);
    const point = createPoint();
    const u = new Float64Array(this.model.fields.length);
    const average = averaging(this.read.bind(this), this.grid, u.length, this.quadraturePoints);
    return new Float64Array(this.grid.size).map((_, index) => {
      if (!isInDomain(this.grid, index)) return 0;
      this.grid.locate(index, point);
      if (this.quadraturePoints > 1) {
        // As in the simulation, a derived field is that of the averages. A vacuum has none, and keeps its stated value.
        average(point, time, u, index);
        if (Number.isFinite(formula(u))) return formula(u);
      }
      const values = this.read(point, time, u);
      const stated = isRecord(values) ? values[name] : undefined;
      return typeof stated === 'number' ? stated : formula(u);
    });
  }

  private read(point: Point, time: number, u: Float64Array): unknown {
    let values: unknown;
    try {
      values = this.stateAt(point, time);
    } catch (error) {
      throw this.site.threw(error, point, time);
    }
    const complaint = this.model.toConserved(values, u);
    if (complaint !== undefined) throw this.site.invalid(complaint, point, time);
    return values;
  }
}
