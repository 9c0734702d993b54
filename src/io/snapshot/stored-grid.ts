// All that a snapshot has to know about each kind of grid.
import { startSha256 } from '../../core/hashes.js';
import { z } from '../../core/options.js';
import { isVelocity } from '../../core/point.js';
import type { Axis, AxisOptions, CartesianGrid, StretchedGrid } from '../../grids/cartesian.js';
import { edgesOf, gridOf, gridOfAxes, pointsOf } from '../../grids/cartesian.js';
import type { CurvilinearGrid } from '../../grids/curvilinear.js';
import { gridThrough } from '../../grids/curvilinear.js';
import { embed, isEmbedded } from '../../grids/embedded.js';
import type { Grid } from '../../grids/grid.js';
import { Stretching } from '../../grids/stretching.js';
import { describeMesh, meshRecordSchema, openMesh, storeMesh } from './stored-mesh.js';

const axisRecord = z.object({ name: z.string(), from: z.number(), to: z.number(), cells: z.number() });

const lineRecord = axisRecord.extend({ centring: z.literal('node').optional() });
type LineRecord = z.output<typeof lineRecord>;

/** Of the points that lie in an embedded domain. */
const insideSha256 = z.string().optional();

export const gridRecordSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('cartesian'), axes: z.array(lineRecord), insideSha256 }),
  z.object({
    kind: z.literal('stretched'),
    axes: z.array(lineRecord.extend({ isStretched: z.boolean() })),
    placesSha256: z.string(),
    insideSha256,
  }),
  z.object({
    kind: z.literal('curvilinear'),
    axes: z.array(axisRecord),
    nodesSha256: z.string(),
    wakeCells: z.number().int().positive().optional(),
  }),
  meshRecordSchema,
]);

export type GridRecord = z.output<typeof gridRecordSchema>;
type StructuredRecord = Exclude<GridRecord, { kind: 'triangles' }>;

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
export function shapeOf(grid: Grid | GridRecord): number[] {
  if (grid.kind === 'triangles') return ['size' in grid ? grid.size : grid.triangles];
  return grid.axes.map(({ cells }) => cells).reverse();
}

/** The same without the velocity axes, if there are any. */
export function spaceShapeOf(grid: GridRecord): number[] {
  return shapeOf(grid).slice(grid.kind === 'triangles' ? 0 : grid.axes.filter(isVelocity).length);
}

function recordOf({ name, from, to, cells, centring }: Axis): LineRecord {
  return { name, from, to, cells, ...(centring === 'node' && { centring }) };
}

function optionsFrom({ from, to, cells, centring }: LineRecord): AxisOptions {
  return centring ? { from, to, nodes: cells } : { from, to, cells };
}

const listAt = (path: string, values: Float64Array): GridArray => ({ path, values, shape: [values.length] });

const hashOf = (lists: readonly Float64Array[]): string =>
  lists.reduce((hash, values) => hash.update(values), startSha256()).digest('hex');

function storeCartesian({ kind, axes }: CartesianGrid): StoredGrid {
  return {
    record: { kind, axes: axes.map(recordOf) },
    arrays: () => axes.map((axis) => listAt(`/coordinates/${axis.name}`, pointsOf(axis))),
  };
}

function placeArrays(name: string, points: Float64Array, edges: Float64Array): GridArray[] {
  return [listAt(`/coordinates/${name}`, points), listAt(`/edges/${name}`, edges)];
}

function storeStretched({ kind, axes }: StretchedGrid): StoredGrid {
  const arrays = axes.flatMap((axis) => placeArrays(axis.name, pointsOf(axis), edgesOf(axis)));
  return {
    record: {
      kind,
      axes: axes.map((axis) => ({ ...recordOf(axis), isStretched: axis.stretching !== undefined })),
      placesSha256: hashOf(arrays.map(({ values }) => values)),
    },
    arrays: () => arrays,
  };
}

function nodeArrays(grid: Grid | StructuredRecord, nodes?: readonly Float64Array[]): GridArray[] {
  const shape = shapeOf(grid).map((cells) => cells + 1);
  return grid.axes.map(({ name }, d) => ({
    path: `/nodes/${name}`,
    values: nodes?.[d] ?? new Float64Array(shape.reduce((product, count) => product * count)),
    shape,
  }));
}

function storeCurvilinear(grid: CurvilinearGrid): StoredGrid {
  const { kind, axes, mesh, wakeCells } = grid;
  const nodesSha256 = hashOf(mesh.nodes);
  return {
    record: {
      kind,
      axes: axes.map(({ name, from, to, cells }) => ({ name, from, to, cells })),
      nodesSha256,
      ...(wakeCells > 0 && { wakeCells }),
    },
    arrays: () => [
      ...axes.map(({ name }, d) => ({ path: `/coordinates/${name}`, values: mesh.centroids[d], shape: shapeOf(grid) })),
      ...nodeArrays(grid, mesh.nodes),
    ],
  };
}

export function storeGrid(grid: Grid): StoredGrid {
  if (grid.kind === 'triangles') return storeMesh(grid);
  if (grid.kind === 'curvilinear') return storeCurvilinear(grid);
  const box = grid.kind === 'stretched' ? storeStretched(grid) : storeCartesian(grid);
  if (!isEmbedded(grid)) return box;
  const inside = { path: '/domain/inside', values: Float64Array.from(grid.mask), shape: shapeOf(grid) };
  const record = { ...box.record, insideSha256: hashOf([inside.values]) };
  return { record, arrays: () => [...box.arrays(), inside] };
}

/** The arrays to fill from the file, and the grid that can then be built. */
export function openGrid(record: GridRecord): { arrays: GridArray[]; build(): Grid } {
  if (record.kind === 'triangles') return openMesh(record);
  const box = openBox(record);
  if (record.kind === 'curvilinear' || record.insideSha256 === undefined) return box;
  const shape = shapeOf(record);
  const values = new Float64Array(shape.reduce((product, cells) => product * cells));
  return {
    arrays: [...box.arrays, { path: '/domain/inside', values, shape }],
    build: () => embed(box.build() as CartesianGrid | StretchedGrid, Uint8Array.from(values)),
  };
}

function openBox(record: StructuredRecord): ReturnType<typeof openGrid> {
  if (record.kind === 'curvilinear') {
    const arrays = nodeArrays(record);
    const nodes = arrays.map(({ values }) => values);
    return { arrays, build: () => gridThrough(record.axes, nodes, record.wakeCells) };
  }
  if (record.kind === 'stretched') {
    const lists = record.axes.map(({ name, cells }) =>
      placeArrays(name, new Float64Array(cells), new Float64Array(cells + 1)),
    );
    const recipes = record.axes.map((line, n) => ({
      ...optionsFrom(line),
      ...(line.isStretched && {
        stretch: (axis: Axis) => Stretching.through(axis, lists[n][0].values, lists[n][1].values),
      }),
    }));
    return { arrays: lists.flat(), build: () => gridOf(recipes) };
  }
  const grid = gridOfAxes(record.axes);
  return { arrays: [], build: () => grid };
}

export function describeGrid(record: GridRecord): string {
  if (record.kind === 'triangles') return describeMesh(record);
  if (record.kind !== 'curvilinear' && record.insideSha256 !== undefined) {
    const box = describeGrid({ ...record, insideSha256: undefined });
    return `${box}, cut to a domain that hashes to ${record.insideSha256.slice(0, 8)}`;
  }
  if (record.kind === 'cartesian') return openGrid(record).build().description;
  if (record.kind === 'stretched') {
    const even = describeGrid({ kind: 'cartesian', axes: record.axes });
    return `${even}, stretched to places that hash to ${record.placesSha256.slice(0, 8)}`;
  }
  const counts = record.axes.map(({ cells }) => cells).join(' x ');
  const extent = record.axes.map(({ from, to }) => `[${from}, ${to}]`).join(' x ');
  const cut = record.wakeCells ? ` with a wake cut of ${record.wakeCells}` : '';
  return `${counts} curvilinear cells from ${extent}${cut}, whose nodes hash to ${record.nodesSha256.slice(0, 8)}`;
}
