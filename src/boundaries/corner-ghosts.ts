import { CallSite } from '../core/callbacks.js';
import type { Moment } from '../core/moment.js';
import { exactly } from '../core/moment.js';
import { createPoint } from '../core/point.js';
import type { Model } from '../equations/equation.js';
import { readState } from '../equations/point-reader.js';
import { cellCentre } from '../grids/cartesian.js';
import { averaging } from '../grids/cell-averages.js';
import type { Grid } from '../grids/grid.js';
import type { Layout } from '../grids/layout.js';
import { offsetOfCell } from '../grids/layout.js';
import type { HaloExchange } from '../grids/partition.js';
import { partitionOf } from '../grids/partition.js';
import type { Dirichlet } from './conditions.js';
import { DirichletData } from './dirichlet-data.js';
import { patchesOf } from './patches.js';
import type { Side } from './sides.js';
import { periodicAxes } from './sides.js';

type Cell = readonly number[];

/** The ghosts beyond two or three sides at once, nearest first. */
function cornersOf({ dimensions, cells, ghosts }: Layout): Cell[] {
  const depthOf = (index: number, axis: number): number => Math.max(0, -index, index + 1 - cells[axis]);
  let found: { cell: Cell; sides: number; depth: number }[] = [{ cell: [0, 0, 0], sides: 0, depth: 0 }];
  for (let axis = 0; axis < dimensions; axis++) {
    const indices = Array.from({ length: cells[axis] + 2 * ghosts }, (_, n) => n - ghosts);
    const outside = indices.filter((index) => depthOf(index, axis) > 0);
    const toCome = dimensions - 1 - axis;
    found = found.flatMap(({ cell, sides, depth }) =>
      (sides + toCome >= 2 ? indices : sides + toCome === 1 ? outside : []).map((index) => ({
        cell: cell.with(axis, index),
        sides: sides + Math.sign(depthOf(index, axis)),
        depth: depth + depthOf(index, axis),
      })),
    );
  }
  return found.sort((a, b) => a.depth - b.depth).map(({ cell }) => cell);
}

/**
 * Continues the conditions into the ghosts that `GhostCells` leaves alone, for a scheme whose stencil is a whole box.
 * A side that copies or mirrors does so to the other side's ghosts. Failing that, Dirichlet data are evaluated.
 */
export class CornerGhosts {
  /** For each ghost that is a copy: its offset, that of its original, and the axis of the mirror or -1. */
  private readonly copies: number[] = [];
  private readonly prescribed: { offsets: number[]; statesAt: (moment: Moment) => Float64Array }[];
  /** By 1 + the axis of the mirror, and then by field. */
  private readonly signs: number[][];
  private readonly exchange: HaloExchange | undefined;

  constructor(
    private readonly grid: Grid,
    private readonly layout: Layout,
    private readonly model: Model,
    sides: readonly Side[],
    private readonly quadraturePoints = 1,
  ) {
    const { cells } = layout;
    this.exchange = partitionOf(grid)?.haloOf(layout, periodicAxes(sides), true);
    this.signs = [-1, 0, 1, 2].map((axis) =>
      model.fields.map((_, field) => (model.vectors.some((vector) => vector[axis] === field) ? -1 : 1)),
    );
    const conditions = sides.map(
      (side) =>
        new Map(patchesOf(grid, side).flatMap(({ points, condition }) => [...points].map((n) => [n, condition]))),
    );
    const given = new Map<Dirichlet, Cell[]>();
    for (const cell of cornersOf(layout)) {
      const nearest = cell.map((index, axis) => Math.max(0, Math.min(index, cells[axis] - 1)));
      const point = nearest[0] + cells[0] * (nearest[1] + cells[1] * nearest[2]);
      const beyond = sides.flatMap((side, n) =>
        side.outward * (cell[side.axis] - nearest[side.axis]) > 0 ? [{ ...side, local: conditions[n].get(point) }] : [],
      );
      if (beyond.some(({ isShared }) => isShared)) continue;
      const isDirichlet = ({ local }: (typeof beyond)[0]): boolean =>
        typeof local === 'object' && local.name === 'dirichlet';
      const { axis, outward, local } =
        beyond.find(({ local }) => local === 'periodic') ??
        beyond.find(({ local }) => typeof local === 'string') ??
        beyond.find(isDirichlet) ??
        beyond[0];
      if (typeof local === 'object' && local.name === 'dirichlet') {
        if (!given.get(local)?.push(cell)) given.set(local, [cell]);
        continue;
      }
      const mirrored = 2 * nearest[axis] + outward - cell[axis];
      const image =
        local === 'periodic' ? cell[axis] - outward * cells[axis] : local === 'wall' ? mirrored : nearest[axis];
      this.copies.push(this.offsetOf(cell), this.offsetOf(cell.with(axis, image)), local === 'wall' ? axis : -1);
    }
    this.prescribed = [...given].map(([condition, ghosts]) => ({
      offsets: ghosts.map((cell) => this.offsetOf(cell)),
      statesAt: this.dataOf(condition, ghosts),
    }));
  }

  /** Call after the ghosts beyond single sides have been filled. */
  fill(values: Float64Array, moment: Moment): void {
    const { copies, signs } = this;
    const { planeLength } = this.layout;
    const fields = this.model.fields.length;
    for (const { offsets, statesAt } of this.prescribed) {
      const states = statesAt(moment);
      for (let n = 0; n < states.length; n++)
        values[offsets[Math.floor(n / fields)] + (n % fields) * planeLength] = states[n];
    }
    for (let field = 0, plane = 0; field < fields; field++, plane += planeLength) {
      for (let n = 0; n < copies.length; n += 3)
        values[plane + copies[n]] = signs[1 + copies[n + 2]][field] * values[plane + copies[n + 1]];
    }
    // Each exchange fills the ghosts beyond one more side.
    for (let sides = 2; sides <= this.layout.dimensions; sides++) this.exchange?.(values, fields);
  }

  private offsetOf([i, j, k]: Cell): number {
    return offsetOfCell(this.layout, i, j, k);
  }

  private dataOf({ state }: Dirichlet, ghosts: readonly Cell[]): (moment: Moment) => Float64Array {
    const { grid, model } = this;
    const stateAt = typeof state === 'function' ? state : () => state;
    const [site, centre] = [new CallSite('The dirichlet state of a corner', grid.dimensions), createPoint()];
    const read = averaging(
      (point, time, u) => readState(model, site, stateAt, point, time, u),
      grid,
      model.fields.length,
      this.quadraturePoints,
    );
    const sample = (ghost: number, time: number, u: Float64Array): void => {
      grid.axes.forEach((line, axis) => (centre[line.name] = cellCentre(line, ghosts[ghost][axis])));
      read(centre, time, u);
    };
    const data = new DirichletData(ghosts.length, model.fields.length, sample, (u) => model.findFault(u) === undefined);
    return (moment) => data.statesAt(typeof state === 'function' ? moment : exactly(0));
  }
}
