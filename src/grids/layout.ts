import type { Grid } from './grid.js';

export type Triple = readonly [number, number, number];

/** Doubles in the widest SIMD vector, which is also a cache line. */
export const VECTOR_DOUBLES = 8;

/** An order of storage other than that of a field. */
export interface PointOrder {
  /** For each index in a field, the offset in a plane. */
  readonly offsets: Int32Array;
  /** The inverse. */
  readonly points: Int32Array;
}

/** Where the cells of a grid and their ghosts lie in one plane of an array. Missing axes have one cell. */
export interface Layout {
  readonly dimensions: number;
  readonly cells: Triple;
  /** Ghost layers beyond each side. */
  readonly ghosts: number;
  readonly strides: Triple;
  /** The offset of the first interior cell. */
  readonly origin: number;
  readonly planeLength: number;
  /** On a mesh, whose cells are one row. */
  readonly order?: PointOrder;
}

/** The cells from `from` up to but not including `to`. Ghost cells have indices below 0 or from `cells` up. */
export interface Box {
  readonly from: Triple;
  readonly to: Triple;
}

function roundUp(count: number): number {
  return Math.ceil(count / VECTOR_DOUBLES) * VECTOR_DOUBLES;
}

/** A layout without ghosts for any number of axes. All but the first are counted as one axis of rows. */
export function rowLayoutOf({ axes, size }: Grid): Layout {
  const [length, rows] = [axes[0].cells, size / axes[0].cells];
  // Long rows that are a multiple of a page apart would share a few cache sets.
  const stride = roundUp(length) + (roundUp(length) % 128 === 0 ? VECTOR_DOUBLES : 0);
  return {
    dimensions: 2,
    cells: [length, rows, 1],
    ghosts: 0,
    strides: [1, stride, stride * rows],
    origin: 0,
    planeLength: stride * rows + VECTOR_DOUBLES,
  };
}

export function layoutOf(grid: Grid, ghosts: number): Layout {
  const { dimensions } = grid;
  const [nx, ny = 1, nz = 1] = grid.axes.map(({ cells }) => cells);
  const [ghostsY, ghostsZ] = [dimensions > 1 ? ghosts : 0, dimensions > 2 ? ghosts : 0];
  const strideY = roundUp(ghosts) + roundUp(nx + ghosts);
  const strideZ = strideY * (ny + 2 * ghostsY);
  // One spare vector lets a kernel load past the last row. An odd count of cache lines keeps planes in different sets.
  const lines = (strideZ * (nz + 2 * ghostsZ)) / VECTOR_DOUBLES + 1;
  return {
    dimensions,
    cells: [nx, ny, nz],
    ghosts,
    strides: [1, strideY, strideZ],
    origin: roundUp(ghosts) + ghostsY * strideY + ghostsZ * strideZ,
    planeLength: (lines + 1 - (lines % 2)) * VECTOR_DOUBLES,
  };
}

export function interiorOf(layout: Layout): Box {
  return { from: [0, 0, 0], to: layout.cells };
}

export function offsetOfCell({ origin, strides }: Layout, i: number, j: number, k: number): number {
  return origin + i + j * strides[1] + k * strides[2];
}

/** The offset of the first cell of every line along an axis. The earlier of the other axes runs fastest. */
export function lineStarts({ origin, cells, strides }: Layout, axis: number): Uint32Array {
  const [inner, outer] = [0, 1, 2].filter((other) => other !== axis);
  return new Uint32Array(cells[inner] * cells[outer]).map(
    (_, line) => origin + (line % cells[inner]) * strides[inner] + Math.floor(line / cells[inner]) * strides[outer],
  );
}

/** The offset of the point with this index in a field. */
export function offsetOfPoint(layout: Layout, index: number): number {
  if (layout.order) return layout.order.offsets[index];
  const [nx, ny] = layout.cells;
  const row = Math.floor(index / nx);
  return offsetOfCell(layout, index - row * nx, row % ny, Math.floor(row / ny));
}

/** The inverse of {@link offsetOfPoint}. */
export function pointOfOffset({ origin, strides, cells, order }: Layout, offset: number): number {
  if (order) return order.points[offset];
  const k = Math.floor((offset - origin) / strides[2]);
  const j = Math.floor((offset - origin - k * strides[2]) / strides[1]);
  return ((offset - origin) % strides[1]) + cells[0] * (j + cells[1] * k);
}
