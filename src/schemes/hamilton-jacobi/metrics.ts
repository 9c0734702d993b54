import { spacingAt } from '../../grids/cartesian.js';
import type { Grid } from '../../grids/grid.js';
import type { Layout } from '../../grids/layout.js';
import type { Kernels } from '../../kernels/kernels.js';
import { allocateState } from '../allocate.js';

/** The `metrics` of a plan, which only a stretched grid has. */
export function metricsOf(grid: Grid, layout: Layout, kernels: Kernels): Float64Array | undefined {
  if (grid.kind !== 'stretched') return undefined;
  const planes = allocateState(kernels, layout, grid.dimensions);
  let stride = 1;
  grid.axes.forEach((axis, plane) => {
    const metricOf = (_: number, index: number): number =>
      axis.spacing / spacingAt(axis, Math.floor(index / stride) % axis.cells);
    planes.writeRange(plane, 0, new Float64Array(grid.size).map(metricOf));
    stride *= axis.cells;
  });
  return planes.values;
}

/** The least spacing along each axis. */
export function finestSpacings(grid: Grid): number[] {
  if (grid.kind !== 'stretched') return grid.axes.map(({ spacing }) => spacing);
  return grid.axes.map((axis) =>
    new Float64Array(axis.cells).reduce((finest, _, cell) => Math.min(finest, spacingAt(axis, cell)), Infinity),
  );
}
