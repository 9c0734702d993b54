import { SharpwaveError } from '../core/errors.js';
import { finite, numberWhere, optionsOf, parseOptions, positiveInteger } from '../core/options.js';
import type { AxisName, MutablePoint } from '../core/point.js';
import { AXIS_NAMES, COORDINATE_NAMES, createPoint, isVelocity } from '../core/point.js';
import { suggestName } from '../core/text.js';

/** An axis has a point at the centre of each of its `cells`, or `nodes` that include both ends. */
export type AxisOptions =
  | { from: number; to: number; cells: number; nodes?: undefined }
  | { from: number; to: number; nodes: number; cells?: undefined };

export interface GridOptions {
  x: AxisOptions;
  y?: AxisOptions;
  z?: AxisOptions;
  /** The velocity, in a phase space over `x`. */
  v?: AxisOptions;
  /** The velocities, in a phase space over `x` and `y`. */
  vx?: AxisOptions;
  vy?: AxisOptions;
}

const AXIS_SETS: readonly (readonly AxisName[])[] = [
  ['x'],
  ['x', 'y'],
  ['x', 'y', 'z'],
  ['x', 'v'],
  ['x', 'y', 'vx', 'vy'],
];

export interface Axis {
  readonly name: AxisName;
  readonly from: number;
  readonly to: number;
  /** The number of points. In space, the cell of an end node is half as wide as the others. */
  readonly cells: number;
  readonly centring: 'cell' | 'node';
  readonly spacing: number;
}

/**
 * The centre of a cell, which may lie beyond the ends. Measuring from the middle of the axis makes the
 * coordinates of a symmetric domain exact mirror images.
 */
export function cellCentre(axis: Axis, cell: number): number {
  if (isEndNode(axis, cell)) return cell === 0 ? axis.from : axis.to;
  return (axis.from + axis.to) / 2 + (cell - (axis.cells - 1) / 2) * axis.spacing;
}

function isEndNode(axis: Axis, cell: number): boolean {
  return axis.centring === 'node' && (cell === 0 || cell === axis.cells - 1);
}

/** The axis whose equal cells are centred on the same points, as pictures draw them. */
export function asCells(axis: Axis): Axis {
  if (axis.centring === 'cell') return axis;
  return { ...axis, from: axis.from - axis.spacing / 2, to: axis.to + axis.spacing / 2, centring: 'cell' };
}

function axisOf({ from, to, cells, nodes }: AxisOptions, name: AxisName): Axis {
  return nodes === undefined
    ? { name, from, to, cells, centring: 'cell', spacing: (to - from) / cells }
    : { name, from, to, cells: nodes, centring: 'node', spacing: (to - from) / (nodes - 1) };
}

function describeCounts(axes: readonly Axis[]): string {
  const isAlike = axes.every(({ centring }) => centring === axes[0].centring);
  if (isAlike) return `${axes.map(({ cells }) => cells).join(' x ')} ${axes[0].centring}s`;
  return axes.map(({ cells, centring }) => `${cells} ${centring}s`).join(' x ');
}

/** A uniform grid in one to three dimensions of space, or in a phase space. */
export class CartesianGrid {
  readonly role = 'grid';
  readonly kind = 'cartesian';
  readonly axes: readonly Axis[];
  readonly dimensions: number;
  /** The number of points. */
  readonly size: number;
  readonly description: string;
  /** The grid of fields over space alone. It is this one, unless there are velocity axes. */
  declare readonly space: CartesianGrid;
  private readonly cellVolume: number;

  /** @internal */
  constructor(axes: readonly AxisOptions[], names: readonly AxisName[] = AXIS_NAMES) {
    this.axes = axes.map((axis, index) => Object.freeze(axisOf(axis, names[index])));
    this.dimensions = axes.length;
    this.size = this.axes.reduce((product, { cells }) => product * cells, 1);
    this.cellVolume = this.axes.reduce((product, { spacing }) => product * spacing, 1);
    const extent = axes.map(({ from, to }) => `[${from}, ${to}]`).join(' x ');
    this.description = `${describeCounts(this.axes)} on ${extent}`;
    const space = this.axes.some(isVelocity) ? new CartesianGrid(axes.slice(0, axes.length / 2)) : this;
    // Not enumerable, or a grid that holds itself could not be printed as JSON.
    Object.defineProperty(this, 'space', { value: space });
  }

  /** One coordinate of every point, in the order of a field: first axis fastest. */
  coordinates(name: AxisName): Float64Array {
    const names = this.axes.map((axis) => axis.name);
    if (!names.includes(name)) {
      throw new SharpwaveError('INVALID_OPTION', `The grid has no axis '${name}'. ${suggestName(name, names)}`);
    }
    const point = createPoint();
    return new Float64Array(this.size).map((_, index) => this.locate(index, point)[name]);
  }

  /** The length, area or volume of every cell, in the order of a field. */
  volumes(): Float64Array {
    return new Float64Array(this.size).map((_, index) => this.volumeOf(index));
  }

  /** @internal */
  volumeOf(index: number): number {
    let volume = this.cellVolume;
    let rest = index;
    for (const axis of this.axes) {
      if (isEndNode(axis, rest % axis.cells) && !isVelocity(axis)) volume /= 2;
      rest = Math.floor(rest / axis.cells);
    }
    return volume;
  }

  /** @internal Moves `point` to the point with this index in a field. */
  locate(index: number, point: MutablePoint): MutablePoint {
    const { axes, dimensions } = this;
    const row = Math.floor(index / axes[0].cells);
    point.x = cellCentre(axes[0], index - row * axes[0].cells);
    if (this.space !== this) return this.locateInPhaseSpace(row, point);
    if (dimensions > 1) point.y = cellCentre(axes[1], row % axes[1].cells);
    if (dimensions > 2) point.z = cellCentre(axes[2], Math.floor(row / axes[1].cells));
    return point;
  }

  private locateInPhaseSpace(row: number, point: MutablePoint): MutablePoint {
    const { axes } = this;
    if (axes.length === 2) {
      point.v = cellCentre(axes[1], row);
      return point;
    }
    const plane = Math.floor(row / axes[1].cells);
    point.y = cellCentre(axes[1], row % axes[1].cells);
    point.vx = cellCentre(axes[2], plane % axes[2].cells);
    point.vy = cellCentre(axes[3], Math.floor(plane / axes[2].cells));
    return point;
  }

  /** @internal The same domain with other numbers of cells, one for each axis. */
  withCells(cells: readonly number[]): CartesianGrid {
    return gridOfAxes(this.axes.map((axis, index) => ({ ...axis, cells: cells[index] })));
  }

  toString(): string {
    return this.description;
  }
}

const axisSchema = optionsOf({
  from: finite,
  to: finite,
  cells: positiveInteger.optional(),
  nodes: numberWhere('a whole number from 2 up', (nodes) => Number.isInteger(nodes) && nodes > 1).optional(),
})
  .refine(({ cells, nodes }) => (cells === undefined) !== (nodes === undefined), 'an axis with either cells or nodes')
  .refine(({ from, to }) => to > from && Number.isFinite(to - from), "an axis whose 'to' is greater than its 'from'");
export const gridSchema = optionsOf({ x: axisSchema, y: axisSchema.optional(), z: axisSchema.optional() });
const phaseSchema = optionsOf({
  ...gridSchema.shape,
  v: axisSchema.optional(),
  vx: axisSchema.optional(),
  vy: axisSchema.optional(),
});

/** A uniform Cartesian grid. */
export function grid(options: GridOptions): CartesianGrid {
  const given = parseOptions('grid', phaseSchema, options);
  if (given.z && !given.y)
    throw new SharpwaveError('INVALID_OPTION', 'grid: a z axis needs a y axis. In 2D, use x and y.');
  const present = COORDINATE_NAMES.filter((name) => given[name]).join(', ');
  const names = AXIS_SETS.find((set) => set.join(', ') === present);
  if (!names) {
    const remedy = 'Phase space has the axes x, v or x, y, vx, vy.';
    throw new SharpwaveError('INVALID_OPTION', `grid: the axes ${present} do not go together. ${remedy}`);
  }
  return new CartesianGrid(
    names.map((name) => given[name] as AxisOptions),
    names,
  );
}

/** The grid that has axes such as these. */
export function gridOfAxes(
  axes: readonly { name: string; from: number; to: number; cells: number; centring?: Axis['centring'] }[],
): CartesianGrid {
  const entries = axes.map(({ name, from, to, cells, centring }) => [
    name,
    centring === 'node' ? { from, to, nodes: cells } : { from, to, cells },
  ]);
  return grid(Object.fromEntries(entries) as GridOptions);
}
