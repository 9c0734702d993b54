// All that a snapshot has to know about each kind of grid.
import { createHash } from 'node:crypto';

import { z } from '../../core/options.js';
import type { CartesianGrid } from '../../grids/cartesian.js';
import { cellCentre, gridOfAxes } from '../../grids/cartesian.js';
import type { CurvilinearGrid } from '../../grids/curvilinear.js';
import { gridThrough } from '../../grids/curvilinear.js';
import type { Grid } from '../../grids/grid.js';

const axisRecord = z.object({ name: z.string(), from: z.number(), to: z.number(), cells: z.number() });

export const gridRecordSchema = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('cartesian'),
    axes: z.array(axisRecord.extend({ centring: z.literal('node').optional() })),
  }),
  z.object({ kind: z.literal('curvilinear'), axes: z.array(axisRecord), nodesSha256: z.string() }),
]);

export type GridRecord = z.output<typeof gridRecordSchema>;

export interface GridArray {
  readonly path: string;
  readonly values: Float64Array;
  /** Slowest axis first. */
  readonly shape: readonly number[];
}

export interface StoredGrid {
  /** Equal for two grids only if a state on one is a state on the other. */
  readonly record: GridRecord;
  arrays(): GridArray[];
}

/** The shape of a field, slowest axis first. */
export function shapeOf({ axes }: Grid | GridRecord): number[] {
  return axes.map(({ cells }) => cells).reverse();
}

function storeCartesian({ kind, axes }: CartesianGrid): StoredGrid {
  return {
    record: {
      kind,
      axes: axes.map(({ name, from, to, cells, centring }) => ({
        name,
        from,
        to,
        cells,
        ...(centring === 'node' && { centring }),
      })),
    },
    arrays: () =>
      axes.map((axis) => ({
        path: `/coordinates/${axis.name}`,
        values: new Float64Array(axis.cells).map((_, cell) => cellCentre(axis, cell)),
        shape: [axis.cells],
      })),
  };
}

function nodeArrays(grid: Grid | GridRecord, nodes?: readonly Float64Array[]): GridArray[] {
  const shape = shapeOf(grid).map((cells) => cells + 1);
  return grid.axes.map(({ name }, d) => ({
    path: `/nodes/${name}`,
    values: nodes?.[d] ?? new Float64Array(shape.reduce((product, count) => product * count)),
    shape,
  }));
}

function storeCurvilinear(grid: CurvilinearGrid): StoredGrid {
  const { kind, axes, mesh } = grid;
  const nodesSha256 = mesh.nodes.reduce((hash, values) => hash.update(values), createHash('sha256')).digest('hex');
  return {
    record: { kind, axes: axes.map(({ name, from, to, cells }) => ({ name, from, to, cells })), nodesSha256 },
    arrays: () => [
      ...axes.map(({ name }, d) => ({ path: `/coordinates/${name}`, values: mesh.centroids[d], shape: shapeOf(grid) })),
      ...nodeArrays(grid, mesh.nodes),
    ],
  };
}

export function storeGrid(grid: Grid): StoredGrid {
  return grid.kind === 'cartesian' ? storeCartesian(grid) : storeCurvilinear(grid);
}

/** The arrays to fill from the file, and the grid that can then be built. */
export function openGrid(record: GridRecord): { arrays: GridArray[]; build(): Grid } {
  if (record.kind === 'curvilinear') {
    const arrays = nodeArrays(record);
    const nodes = arrays.map(({ values }) => values);
    return { arrays, build: () => gridThrough(record.axes, nodes) };
  }
  const grid = gridOfAxes(record.axes);
  return { arrays: [], build: () => grid };
}

export function describeGrid(record: GridRecord): string {
  if (record.kind === 'cartesian') return openGrid(record).build().description;
  const counts = record.axes.map(({ cells }) => cells).join(' x ');
  const extent = record.axes.map(({ from, to }) => `[${from}, ${to}]`).join(' x ');
  return `${counts} curvilinear cells from ${extent}, whose nodes hash to ${record.nodesSha256.slice(0, 8)}`;
}
