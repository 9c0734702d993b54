import { CallSite, readList } from '../core/callbacks.js';
import { SharpwaveError } from '../core/errors.js';
import { checkMemory } from '../core/memory.js';
import {
  callback,
  isRecord,
  numberWhere,
  optionsOf,
  parseOptions,
  positiveInteger,
  satisfying,
} from '../core/options.js';
import type { AxisName, MutablePoint, Point } from '../core/point.js';
import { AXIS_NAMES, createPoint } from '../core/point.js';
import { brief, show, suggestName } from '../core/text.js';
import { resample } from '../math/resample.js';
import type { Axis } from './cartesian.js';
import { CartesianGrid, gridSchema } from './cartesian.js';
import { NodeMesh } from './node-mesh.js';
import { coincidentFaces, placeAlongC, weldCut } from './wake-cut.js';

interface LogicalAxis {
  from: number;
  to: number;
  cells: number;
}

/** A curvilinear grid as the image of a box. */
export interface MappedGridOptions {
  x: LogicalAxis;
  y?: LogicalAxis;
  z?: LogicalAxis;
  /** Takes a logical point to the physical one. It is asked once for each corner of the cells. */
  map: (logical: Point) => { x: number; y?: number; z?: number } | readonly number[] | number;
}

/** A curvilinear grid from the corners of its cells. */
export interface NodeGridOptions {
  /** One count for each axis. */
  cells: readonly number[];
  /** The corners of the cells, one more than those along each axis, first axis fastest. */
  nodes: { x: ArrayLike<number>; y?: ArrayLike<number>; z?: ArrayLike<number> };
  /** For a C-mesh in 2D: how many faces at each end of side `yMin` are the wake cut. */
  wakeCells?: number;
}

type NodesOn = (axes: readonly Axis[], wakeCells: number) => Float64Array[];

const nodeCount = (counts: readonly number[]): number => counts.reduce((product, cells) => product * (cells + 1), 1);

/** Cells with straight edges, in rows and columns that follow a body or crowd where they are needed. */
export class CurvilinearGrid {
  readonly role = 'grid';
  readonly kind = 'curvilinear';
  /** The logical axes, which name the sides and count the cells. */
  readonly axes: readonly Axis[];
  readonly dimensions: number;
  /** The number of cells. */
  readonly size: number;
  /**
   * On a C-mesh, how many faces at each end of side `yMin` are the wake cut, where cell i faces cell n - 1 - i. The
   * condition given for `yMin` holds between them. On any other grid it is 0.
   */
  readonly wakeCells: number;
  readonly description: string;
  /** @internal */
  readonly mesh: NodeMesh;
  /** @internal The box around the nodes. */
  readonly bounds: readonly { name: AxisName; from: number; to: number }[];
  private readonly nodesOn: NodesOn;
  /** What a refusal names as the maker of the grid. */
  private readonly owner: string;

  /** @internal */
  constructor(axes: readonly LogicalAxis[], nodesOn: NodesOn, wakeCells = 0, owner = 'curvilinearGrid') {
    const logical = new CartesianGrid(axes);
    const counts = axes.map(({ cells }) => cells);
    const geometry = `${owner}: the geometry of ${counts.join(' x ')} cells`;
    checkMemory(geometry, 8 * (2 * axes.length + 1) * nodeCount(counts));
    if (nodeCount(counts) >= 2 ** 31) {
      throw new SharpwaveError('TOO_LARGE', `${geometry} has 2³¹ nodes or more. Use fewer cells.`);
    }
    [this.axes, this.dimensions, this.size, this.nodesOn] = [logical.axes, logical.dimensions, logical.size, nodesOn];
    [this.wakeCells, this.owner] = [wakeCells, owner];
    this.mesh = new NodeMesh(counts, weldCut(counts[0], wakeCells, nodesOn(this.axes, wakeCells)), owner);
    this.bounds = this.mesh.nodes.map((values, d) => ({
      name: AXIS_NAMES[d],
      from: values.reduce((least, value) => Math.min(least, value)),
      to: values.reduce((most, value) => Math.max(most, value)),
    }));
    const extent = this.bounds.map(({ from, to }) => `[${brief(from)}, ${brief(to)}]`).join(' x ');
    const cut = wakeCells > 0 ? `, with a wake cut of ${wakeCells}` : '';
    this.description = `${counts.join(' x ')} curvilinear cells within ${extent}${cut}`;
  }

  /** One physical coordinate of every cell's centroid, in the order of a field: first axis fastest. */
  coordinates(name: AxisName): Float64Array {
    return this.mesh.centroids[this.axisNamed(name)].slice();
  }

  /** One physical coordinate of every corner of the cells, first axis fastest. */
  nodes(name: AxisName): Float64Array {
    return this.mesh.nodes[this.axisNamed(name)].slice();
  }

  /** The length, area or volume of every cell, in the order of a field. */
  volumes(): Float64Array {
    return this.mesh.volumes.slice();
  }

  /** @internal */
  volumeOf(index: number): number {
    return this.mesh.volumes[index];
  }

  /** @internal Moves `point` to the centroid of the cell with this index in a field. */
  locate(index: number, point: MutablePoint): MutablePoint {
    const { centroids } = this.mesh;
    point.x = centroids[0][index];
    if (this.dimensions > 1) point.y = centroids[1][index];
    if (this.dimensions > 2) point.z = centroids[2][index];
    return point;
  }

  /** @internal The same domain with other numbers of cells, one for each axis. */
  withCells(cells: readonly number[]): CurvilinearGrid {
    const share = Math.round((this.wakeCells * cells[0]) / this.axes[0].cells);
    const wakeCells = this.wakeCells > 0 ? Math.max(1, share) : 0;
    if (wakeCells > 0 && cells[0] - 2 * wakeCells < 3) {
      const cause = `${cells[0]} cells cannot go along the wake and around the body`;
      throw new SharpwaveError('INVALID_OPTION', `${this.owner}: ${cause}. Use more cells.`);
    }
    return new CurvilinearGrid(
      this.axes.map(({ from, to }, axis) => ({ from, to, cells: cells[axis] })),
      this.nodesOn,
      wakeCells,
      this.owner,
    );
  }

  /** The grid of fields over space alone, which is this one. */
  get space(): this {
    return this;
  }

  toString(): string {
    return this.description;
  }

  private axisNamed(name: AxisName): number {
    const names: readonly AxisName[] = AXIS_NAMES.slice(0, this.dimensions);
    if (names.includes(name)) return names.indexOf(name);
    throw new SharpwaveError('INVALID_OPTION', `The grid has no axis '${name}'. ${suggestName(name, names)}`);
  }
}

function mapNodes(map: MappedGridOptions['map'], axes: readonly Axis[]): Float64Array[] {
  const names = axes.map(({ name }) => name);
  const count = nodeCount(axes.map(({ cells }) => cells));
  const nodes = axes.map(() => new Float64Array(count));
  const site = new CallSite('The map of curvilinearGrid', axes.length);
  const [point, physical] = [createPoint(), new Float64Array(axes.length)];
  for (let node = 0; node < count; node++) {
    let rest = node;
    for (const { name, from, to, cells } of axes) {
      const along = rest % (cells + 1);
      point[name] = along === cells ? to : from + ((to - from) * along) / cells;
      rest = (rest - along) / (cells + 1);
    }
    let result: unknown;
    try {
      result = map(point);
    } catch (error) {
      throw site.threw(error, point);
    }
    const named = isRecord(result) ? result : undefined;
    const complaint = readList(named ? names.map((name) => named[name]) : result, names, physical);
    if (complaint !== undefined) throw site.invalid(complaint, point);
    for (let d = 0; d < nodes.length; d++) nodes[d][node] = physical[d];
  }
  return nodes;
}

/** With other numbers of cells, the nodes are interpolated linearly along the grid lines. */
export function gridThrough(
  axes: readonly LogicalAxis[],
  nodes: readonly Float64Array[],
  wakeCells = 0,
  owner?: string,
): CurvilinearGrid {
  const nodesOn: NodesOn = (wanted, wake) => {
    const maps = wanted.map(({ cells }, axis) => ({
      count: axes[axis].cells + 1,
      taps: Array.from({ length: cells + 1 }, (_, node) => {
        const position =
          axis === 0 ? placeAlongC(node, [cells, wake], [axes[0].cells, wakeCells]) : (node * axes[axis].cells) / cells;
        const [cell, share] = [Math.floor(position), position % 1];
        return [{ cell, weight: 1 - share }, ...(share > 0 ? [{ cell: cell + 1, weight: share }] : [])];
      }),
    }));
    return nodes.map((values) => resample(values, maps));
  };
  return new CurvilinearGrid(axes, nodesOn, wakeCells, owner);
}

export const numberList = satisfying<ArrayLike<unknown>>(
  'an array of numbers',
  (value) => Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value),
);
const nodeSchema = optionsOf({
  cells: satisfying<number[]>(
    'an array of one to three whole numbers from 1 up',
    (value) =>
      Array.isArray(value) &&
      [1, 2, 3].includes(value.length) &&
      value.every((count) => positiveInteger.safeParse(count).success),
  ),
  nodes: optionsOf({ x: numberList, y: numberList.optional(), z: numberList.optional() }),
  wakeCells: numberWhere('a whole number from 0 up', (value) => Number.isInteger(value) && value >= 0).default(0),
});
const mapSchema = optionsOf({
  ...gridSchema.shape,
  map: callback<MappedGridOptions['map']>('(point) that gives the physical point'),
});

const refusal = (message: string): SharpwaveError =>
  new SharpwaveError('INVALID_OPTION', `curvilinearGrid: ${message}`);

function fromNodes(options: unknown): CurvilinearGrid {
  const { cells, nodes, wakeCells } = parseOptions('curvilinearGrid', nodeSchema, options);
  const spare = AXIS_NAMES.slice(cells.length).find((name) => nodes[name]);
  if (spare) throw refusal(`nodes.${spare} is given, but cells is ${cells.length}D. Give one count for each axis.`);
  const arrays = cells.map((_, d) => {
    const [name, given] = [`nodes.${AXIS_NAMES[d]}`, nodes[AXIS_NAMES[d]]];
    if (given?.length !== nodeCount(cells)) {
      const needed = `${cells.map((count) => count + 1).join(' x ')} corners of the cells`;
      throw refusal(`${name} must have a number for each of the ${needed}, but it has ${given?.length ?? 'none'}.`);
    }
    return Float64Array.from(given, (value, node) => {
      if (typeof value === 'number' && Number.isFinite(value)) return value;
      throw refusal(`${name}[${node}] is ${show(value)}, but must be a finite number.`);
    });
  });
  if (wakeCells > 0) {
    if (cells.length !== 2) throw refusal('only a 2D grid can have a wake cut. Leave wakeCells out.');
    const found = coincidentFaces(cells[0], arrays);
    if (found < wakeCells) {
      throw refusal(`wakeCells is ${wakeCells}, but only ${found} faces at the two ends of yMin lie on each other.`);
    }
  }
  return gridThrough(
    cells.map((count) => ({ from: 0, to: 1, cells: count })),
    arrays,
    wakeCells,
  );
}

/** A structured grid of any shape: logical axes and a map to physical space, or the coordinates of the nodes. */
export function curvilinearGrid(options: MappedGridOptions | NodeGridOptions): CurvilinearGrid {
  if (isRecord(options) && ('nodes' in options || 'cells' in options)) return fromNodes(options);
  const { x, y, z, map } = parseOptions('curvilinearGrid', mapSchema, options);
  if (z && !y) throw refusal('a z axis needs a y axis. In 2D, use x and y.');
  const axes = [x, y, z]
    .filter((axis) => axis !== undefined)
    .map(({ from, to, cells, map: own }, axis) => {
      if (own)
        throw refusal(`the ${AXIS_NAMES[axis]} axis has a map of its own. Put the stretching in the grid's map.`);
      if (cells !== undefined) return { from, to, cells };
      throw refusal(`values lie in cells and not at nodes. Give the ${AXIS_NAMES[axis]} axis cells.`);
    });
  return new CurvilinearGrid(axes, (wanted) => mapNodes(map, wanted));
}
