// A product of means is the mean of the product only to second order, so fluxes and sources are formed at points.
import type { Axis } from '../../grids/cartesian.js';
import { cellCentre, spacingAt } from '../../grids/cartesian.js';
import type { Layout } from '../../grids/layout.js';
import { lineStarts } from '../../grids/layout.js';
import { cellAt } from '../../kernels/banded-plan.js';
import type { Sample } from '../../math/exact-stencil.js';
import { exactStencil } from '../../math/exact-stencil.js';
import { range } from './formulas.js';

const WIDEST = 13;

type Rows = readonly { readonly cells: readonly number[]; readonly weights: readonly number[] }[];

const meanOf = (cell: number): Sample => ({ of: 'mean', at: cell });
const middleOf = (cell: number): Sample => ({ of: 0, at: cell + 0.5 });

/** For each cell, what gives `target` from the `source` of the nearest cells. */
function rowsOf(count: number, order: number, isPeriodic: boolean, target: typeof meanOf, source: typeof meanOf): Rows {
  const width = Math.min(order - 1, WIDEST, isPeriodic ? Infinity : count);
  const known = new Map<number, number[]>();
  return range(0, count).map((cell) => {
    const centred = cell - (width >> 1);
    const first = isPeriodic ? centred : Math.max(0, Math.min(centred, count - width));
    const weights =
      known.get(first - cell) ??
      exactStencil(
        target(0),
        range(first - cell, width).map((at) => [source(at)]),
      ).map((weight) => weight.toNumber());
    known.set(first - cell, weights);
    return { cells: range(first, width).map((at) => cellAt(at, count, true)), weights };
  });
}

const applyTo = (rows: Rows, valueAt: (cell: number) => number): number[] =>
  rows.map(({ cells, weights }) => cells.reduce((sum, cell, n) => sum + weights[n] * valueAt(cell), 0));

const rescaled = (rows: Rows, before: readonly number[], after: readonly number[]): Rows =>
  rows.map(({ cells, weights }, row) => ({
    cells,
    weights: weights.map((weight, n) => (weight * before[cells[n]]) / after[row]),
  }));

/** Turns means along one axis into values at points, and back. */
export class PointValues {
  /** Of the points. */
  readonly coordinates: readonly number[];
  private readonly rows: Record<'points' | 'means', Rows>;
  private readonly line: Float64Array;
  private readonly starts = new Map<Layout, Uint32Array>();

  constructor(
    along: Axis,
    private readonly axis: number,
    order: number,
    isPeriodic: boolean,
  ) {
    const { cells } = along;
    const points = rowsOf(cells, order, isPeriodic, middleOf, meanOf);
    const widths = range(0, cells).map((cell) => spacingAt(along, cell));
    const slopes = applyTo(points, (cell) => widths[cell]);
    const means = rowsOf(cells, order, isPeriodic, meanOf, middleOf);
    this.rows = {
      points: rescaled(points, widths, slopes),
      means: rescaled(
        means,
        slopes,
        applyTo(means, (cell) => slopes[cell]),
      ),
    };
    const centreOf = (cell: number): number => cellCentre(along, cell);
    this.coordinates = along.stretching
      ? applyTo(rowsOf(cells, order, false, middleOf, meanOf), centreOf)
      : range(0, cells).map(centreOf);
    this.line = new Float64Array(cells);
  }

  /** In place, on every line of the layout. */
  convert(to: 'points' | 'means', layout: Layout, values: Float64Array): void {
    const { line, axis } = this;
    const [rows, stride] = [this.rows[to], layout.strides[axis]];
    const starts = this.starts.get(layout) ?? lineStarts(layout, axis);
    this.starts.set(layout, starts);
    for (const start of starts) {
      for (let cell = 0; cell < line.length; cell++) line[cell] = values[start + cell * stride];
      for (let cell = 0; cell < line.length; cell++) {
        const { cells, weights } = rows[cell];
        let sum = 0;
        for (let n = 0; n < cells.length; n++) sum += weights[n] * line[cells[n]];
        values[start + cell * stride] = sum;
      }
    }
  }
}
