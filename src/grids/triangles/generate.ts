// Meshes that need no file: a rectangle, or the user's own arrays.
import { SharpwaveError } from '../../core/errors.js';
import { checkMemory } from '../../core/memory.js';
import {
  finite,
  isRecord,
  numberWhere,
  optionsOf,
  parseOptions,
  positiveInteger,
  satisfying,
} from '../../core/options.js';
import { show } from '../../core/text.js';
import { TriangleMesh } from './mesh.js';
import type { MeshOrigin } from './triangulation.js';
import { Triangulation } from './triangulation.js';

interface Side {
  from: number;
  to: number;
  cells: number;
}

/** A mesh that fills a rectangle. */
export interface RectangleMeshOptions {
  /** Each of the rectangular cells is cut into two triangles, along its rising diagonal. */
  x: Side;
  y: Side;
  /** Moves each node at random by up to this share of a cell along each axis. Below 0.25; by default 0. */
  jitter?: number;
  /** Chooses the random moves. By default 1. */
  seed?: number;
}

/** Indices of nodes, from 0: in one flat list, or in a short list for each triangle or edge. */
type NodeLists = ArrayLike<number> | readonly (readonly number[])[];

/** A mesh from your own nodes and triangles. */
export interface ArrayMeshOptions {
  nodes: { x: ArrayLike<number>; y: ArrayLike<number> };
  /** Three nodes for each triangle, in either sense. */
  triangles: NodeLists;
  /** Two nodes for each edge of each named part of the boundary. */
  boundaries?: Readonly<Record<string, NodeLists>>;
}

/** Of the mesh alone, while it is being made. */
const BYTES_PER_TRIANGLE = 150;
/** So that the table of edges has a length that fits in 31 bits. */
const MOST_TRIANGLES = 2 ** 27;

const refusal = (message: string): SharpwaveError => new SharpwaveError('INVALID_OPTION', `triangleMesh: ${message}`);
const origin: MeshOrigin = { refuse: refusal, numberOf: (cell) => cell };

/** Uniform in [-1, 1), from the finaliser of MurmurHash3. It needs no state, so opposite sides can move alike. */
function noise(seed: number, index: number): number {
  let hash = Math.imul(seed, 0x9e3779b1) + index;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) / 2 ** 31;
}

/** For two triangles in each cell. */
export function checkMeshFits(columns: number, rows: number): void {
  const triangles = 2 * columns * rows;
  if (triangles > MOST_TRIANGLES) {
    const cause = `A mesh may have ${MOST_TRIANGLES} triangles, but this one would have ${triangles}`;
    throw new SharpwaveError('TOO_LARGE', `${cause}. Use fewer cells.`);
  }
  checkMemory(`A mesh of ${triangles} triangles`, BYTES_PER_TRIANGLE * triangles);
}

function rectangle(options: Required<RectangleMeshOptions>): TriangleMesh {
  const { jitter, seed } = options;
  const [columns, rows] = [options.x.cells, options.y.cells];
  checkMeshFits(columns, rows);
  const stride = columns + 1;
  const [x, y] = [options.x, options.y].map(({ from, to, cells }, axis) =>
    new Float64Array(stride * (rows + 1)).map((_, node) => {
      const column = node % stride;
      const row = (node - column) / stride;
      const along = axis === 0 ? column : row;
      if (along % cells === 0) return along === 0 ? from : to;
      const move = jitter * noise(seed, 2 * ((column % columns) + columns * (row % rows)) + axis);
      return from + ((to - from) * (along + move)) / cells;
    }),
  );
  const pattern = [0, 1, stride + 1, 0, stride + 1, stride];
  const corners = new Int32Array(6 * columns * rows).map((_, at) => {
    const cell = Math.floor(at / 6);
    return cell + Math.floor(cell / columns) + pattern[at % 6];
  });
  const line = (first: number, step: number, count: number): Int32Array =>
    new Int32Array(2 * count).map((_, at) => first + step * ((at + 1) >> 1));
  const groups = new Map([
    ['xMin', line(0, stride, rows)],
    ['xMax', line(columns, stride, rows)],
    ['yMin', line(0, 1, columns)],
    ['yMax', line(rows * stride, 1, columns)],
  ]);
  return new TriangleMesh(new Triangulation({ x, y, corners, groups }, origin), {
    cells: [columns, rows],
    withCells: ([across, up]) =>
      rectangle({ ...options, x: { ...options.x, cells: across }, y: { ...options.y, cells: up } }),
  });
}

const list = satisfying<ArrayLike<unknown>>(
  'an array',
  (value) => Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value),
);
const arraySchema = optionsOf({
  nodes: optionsOf({ x: list, y: list }),
  triangles: list,
  boundaries: satisfying<Record<string, unknown>>(
    'an object with an array of edges under each name',
    (value) => isRecord(value) && !(value instanceof Map),
  ).default({}),
});

function indicesFrom(name: string, given: ArrayLike<unknown>, width: number, nodes: number): Int32Array {
  const isNested = Array.isArray(given[0]);
  if (!isNested && given.length % width !== 0) {
    throw refusal(`${name} has ${given.length} numbers. Give ${width} nodes for each entry.`);
  }
  return new Int32Array(isNested ? width * given.length : given.length).map((_, at) => {
    const row = isNested ? Math.floor(at / width) : at;
    const entry = given[row];
    const node: unknown = !isNested ? entry : Array.isArray(entry) && entry.length === width ? entry[at % width] : NaN;
    if (typeof node === 'number' && Number.isInteger(node) && node >= 0 && node < nodes) return node;
    const expectation = `${isNested ? `${width} indices of nodes` : 'the index of a node'}, from 0 to ${nodes - 1}`;
    throw refusal(`${name}[${row}] is ${show(entry)}, but must be ${expectation}.`);
  });
}

function fromArrays(options: unknown): TriangleMesh {
  const { nodes, triangles, boundaries } = parseOptions('triangleMesh', arraySchema, options);
  const [x, y] = (['x', 'y'] as const).map((name) =>
    new Float64Array(nodes[name].length).map((_, node) => {
      const value = nodes[name][node];
      if (typeof value === 'number' && Number.isFinite(value)) return value;
      throw refusal(`nodes.${name}[${node}] is ${show(value)}, but must be a finite number.`);
    }),
  );
  if (x.length !== y.length) {
    throw refusal(`nodes.x has ${x.length} numbers and nodes.y has ${y.length}. Give both for each node.`);
  }
  if (triangles.length === 0) throw refusal('triangles is empty. Give at least one.');
  const corners = indicesFrom('triangles', triangles, 3, x.length);
  const groups = Object.entries(boundaries).map(([name, edges]) => {
    const subject = `boundaries.${name}`;
    return [name, indicesFrom(subject, parseOptions(`triangleMesh: ${subject}`, list, edges), 2, x.length)] as const;
  });
  return new TriangleMesh(new Triangulation({ x, y, corners, groups: new Map(groups) }, origin));
}

const side = optionsOf({ from: finite, to: finite, cells: positiveInteger }).refine(({ from, to }) => to > from, {
  path: ['to'],
  message: 'greater than from',
});
const rectangleSchema = optionsOf({
  x: side,
  y: side,
  jitter: numberWhere('a number from 0 up to but not including 0.25', (share) => share >= 0 && share < 0.25).default(0),
  seed: numberWhere('a whole number', Number.isInteger).default(1),
});

/** A mesh of triangles: a rectangle whose sides are named as those of a grid, or your own nodes and triangles. */
export function triangleMesh(options: RectangleMeshOptions | ArrayMeshOptions): TriangleMesh {
  if (isRecord(options) && ('nodes' in options || 'triangles' in options)) return fromArrays(options);
  return rectangle(parseOptions('triangleMesh', rectangleSchema, options));
}
