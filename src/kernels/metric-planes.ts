import type { FluxPlan } from './flux-plan.js';
import { LawTable } from './law-table.js';

/**
 * The coefficient planes of a sweep on a curvilinear grid. Those of the law come first: a varying velocity, or a table.
 * A face is at the offset of the cell that follows it.
 */
export class MetricPlanes {
  readonly inverseVolume: number;
  readonly count: number;
  private readonly dimensions: number;
  private readonly ofLaw: number;

  constructor({ layout, physics }: Pick<FluxPlan, 'layout' | 'physics'>) {
    this.dimensions = layout.dimensions;
    const perAxis =
      physics.law === 'tabulated'
        ? new LawTable(physics.fields, physics.table).planesPerAxis
        : Number(physics.law === 'variable-advection');
    this.ofLaw = perAxis * layout.dimensions;
    this.inverseVolume = this.normal(layout.dimensions);
    this.count = this.inverseVolume + 1;
  }

  /** The first component of the unit normal. */
  normal(axis: number): number {
    return this.ofLaw + axis * (this.dimensions + 2);
  }

  area(axis: number): number {
    return this.normal(axis) + this.dimensions;
  }

  /** 0 at a wall, and otherwise 1. */
  openness(axis: number): number {
    return this.area(axis) + 1;
  }
}
