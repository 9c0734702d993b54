import { SharpwaveError } from '../core/errors.js';
import { checkArray } from '../core/memory.js';
import { callback, finite, numberWhere, optionsOf, parseOptions, positiveInteger } from '../core/options.js';
import type { AxisName, MutablePoint } from '../core/point.js';
import { AXIS_NAMES, COORDINATE_NAMES, createPoint, isVelocity } from '../core/point.js';
import { suggestName } from '../core/text.js';
import type { Partition } from './partition.js';
import type { AxisMap } from './stretching.js';
import { Stretching } from './stretching.js';

/** An axis has a point at the centre of each of its `cells`, or `nodes` that include both ends. */
export type AxisOptions =
  | { from: number; to: number; cells: number; nodes?: undefined }
  | { from: number; to: number; nodes: number; cells?: undefined };

/** An axis whose points may be unevenly spaced. */
export type StretchedAxisOptions = AxisOptions & {
  /** Smooth and increasing, from [0, 1] to [0, 1]. It moves evenly spaced edges, or nodes, to these shares of the axis. */
  map?: (s: number) => number;
};

/** @internal A snapshot has the places of its points in place of a map, and a block has its axes ready. */
export type AxisRecipe = StretchedAxisOptions & { stretch?: (axis: Axis) => Stretching; ready?: Axis };

/** Options of `grid`. */
export interface GridOptions<Options = AxisOptions & { map?: undefined }> {
  x: Options;
  y?: Options;
  z?: Options;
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
  /** On a stretched axis, the mean. */
  readonly spacing: number;
  /** @internal */
  readonly stretching?: Stretching;
  /** @internal Where this is part of a longer axis, from which it takes its coordinates to the bit. */
  readonly span?: { readonly whole: Axis; readonly first: number };
}

/**
 * The centre of a cell, which may lie beyond the ends. Measuring from the middle of the axis makes the
 * coordinates of a symmetric domain exact mirror images. Half a cell on is an edge.
 */
export function cellCentre(axis: Axis, cell: number): number {
  if (axis.stretching) return axis.stretching.place(cell);
  if (axis.span) return cellCentre(axis.span.whole, axis.span.first + cell);
  if (isEndNode(axis, cell)) return cell === 0 ? axis.from : axis.to;
  return (axis.from + axis.to) / 2 + (cell - (axis.cells - 1) / 2) * axis.spacing;
}

/** The derivative of the coordinate by the index, at a point or a ghost. It is also the width of any whole cell. */
export function spacingAt(axis: Axis, cell: number): number {
  const { stretching, spacing } = axis;
  return stretching ? stretching.place(cell + 0.5) - stretching.place(cell - 0.5) : spacing;
}

export function pointsOf(axis: Axis): Float64Array {
  return new Float64Array(axis.cells).map((_, cell) => cellCentre(axis, cell));
}

/** The low edge of a cell. They run from `from` to `to`, so an end node is on one. */
function edgeOf(axis: Axis, cell: number): number {
  return cell === 0 ? axis.from : cell === axis.cells ? axis.to : cellCentre(axis, cell - 0.5);
}

export function edgesOf(axis: Axis): Float64Array {
  return new Float64Array(axis.cells + 1).map((_, cell) => edgeOf(axis, cell));
}

/** The cell that holds a coordinate, or else the nearest. */
export function cellAround(axis: Axis, coordinate: number): number {
  const { from, to } = asCells(axis);
  const below = axis.stretching?.pointBelow(coordinate);
  const cell =
    below === undefined
      ? Math.floor(((coordinate - from) / (to - from)) * axis.cells)
      : below + Number(coordinate >= cellCentre(axis, below + 0.5));
  return Math.max(0, Math.min(cell, axis.cells - 1));
}

function isEndNode({ centring, cells, span }: Axis, cell: number): boolean {
  if (centring !== 'node') return false;
  return span ? isEndNode(span.whole, span.first + cell) : cell === 0 || cell === cells - 1;
}

function partOf(whole: Axis, first: number, cells: number): Axis {
  if (cells === whole.cells) return whole;
  const [from, to] = [edgeOf(whole, first), edgeOf(whole, first + cells)];
  return { ...whole, from, to, cells, stretching: whole.stretching?.startingAt(first), span: { whole, first } };
}

/** The axis whose equal cells are centred on the same points, as pictures draw them. */
export function asCells(axis: Axis): Axis {
  if (axis.centring === 'cell') return axis;
  return { ...axis, from: axis.from - axis.spacing / 2, to: axis.to + axis.spacing / 2, centring: 'cell' };
}

function evenAxisOf({ from, to, cells, nodes }: AxisOptions, name: AxisName): Axis {
  return nodes === undefined
    ? { name, from, to, cells, centring: 'cell', spacing: (to - from) / cells }
    : { name, from, to, cells: nodes, centring: 'node', spacing: (to - from) / (nodes - 1) };
}

function axisOf(recipe: AxisRecipe, name: AxisName): Axis {
  if (recipe.ready) return recipe.ready;
  const axis = evenAxisOf(recipe, name);
  const stretching = recipe.map ? Stretching.of(axis, recipe.map) : recipe.stretch?.(axis);
  return stretching ? { ...axis, stretching } : axis;
}

function describeCounts(axes: readonly Axis[]): string {
  const isAlike = axes.every(({ centring }) => centring === axes[0].centring);
  if (isAlike) return `${axes.map(({ cells }) => cells).join(' x ')} ${axes[0].centring}s`;
  return axes.map(({ cells, centring }) => `${cells} ${centring}s`).join(' x ');
}

/** The product of axes in space or phase space. They are uniform, unless the kind is `'stretched'`. */
export class CartesianGrid<Kind extends 'cartesian' | 'stretched' = 'cartesian'> {
  readonly role = 'grid';
  readonly kind: Kind;
  readonly axes: readonly Axis[];
  readonly dimensions: number;
  /** The number of points. */
  readonly size: number;
  readonly description: string;
  /** The grid of fields over space alone. It is this one, unless there are velocity axes. */
  declare readonly space: CartesianGrid<Kind>;
  /** @internal Where this is one block of a larger grid. */
  declare readonly partition?: Partition;
  private readonly cellVolume: number;

  /** @internal */
  constructor(axes: readonly AxisRecipe[], names: readonly AxisName[] = AXIS_NAMES, partition?: Partition) {
    this.axes = axes.map((axis, index) => Object.freeze(axisOf(axis, names[index])));
    this.dimensions = axes.length;
    this.size = this.axes.reduce((product, { cells }) => product * cells, 1);
    this.cellVolume = this.axes.reduce((product, axis) => product * (axis.stretching ? 1 : axis.spacing), 1);
    const stretched = this.axes.filter(({ stretching }) => stretching).map(({ name }) => name);
    this.kind = (stretched.length > 0 ? 'stretched' : 'cartesian') as Kind;
    const extent = axes.map(({ from, to }) => `[${from}, ${to}]`).join(' x ');
    this.description = `${describeCounts(this.axes)} on ${extent}${stretched.length > 0 ? `, stretched along ${stretched.join(', ')}` : ''}`;
    const half = axes.length / 2;
    const overSpace = partition && { ...partition, whole: partition.whole.space, cuts: partition.cuts.slice(0, half) };
    const space = this.axes.some(isVelocity) ? new CartesianGrid(axes.slice(0, half), names, overSpace) : this;
    // Not enumerable, or a grid that holds itself could not be printed as JSON.
    Object.defineProperty(this, 'space', { value: space });
    if (partition) Object.defineProperty(this, 'partition', { value: partition });
  }

  /** One coordinate of every point, in the order of a field: first axis fastest. */
  coordinates(name: AxisName): Float64Array {
    const names = this.axes.map((axis) => axis.name);
    if (!names.includes(name)) {
      throw new SharpwaveError('INVALID_OPTION', `The grid has no axis '${name}'. ${suggestName(name, names)}`);
    }
    const point = createPoint();
    return this.emptyField().map((_, index) => this.locate(index, point)[name]);
  }

  /** The length, area or volume of every cell, in the order of a field. */
  volumes(): Float64Array {
    return this.emptyField().map((_, index) => this.volumeOf(index));
  }

  private emptyField(): Float64Array {
    checkArray(`A field on ${this.description}`, this.size);
    return new Float64Array(this.size);
  }

  /** @internal */
  volumeOf(index: number): number {
    let volume = this.cellVolume;
    let rest = index;
    for (const axis of this.axes) {
      const cell = rest % axis.cells;
      if (axis.stretching) volume *= edgeOf(axis, cell + 1) - edgeOf(axis, cell);
      else if (isEndNode(axis, cell) && !isVelocity(axis)) volume /= 2;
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
  withCells(cells: readonly number[]): CartesianGrid<Kind> {
    const axes = this.axes.map((axis, index) => ({ ...axis, cells: cells[index], map: axis.stretching?.map }));
    return gridOfAxes(axes) as CartesianGrid<Kind>;
  }

  /** @internal The block with these cells along each axis. */
  block(ranges: readonly { first: number; cells: number }[], partition: Partition): CartesianGrid<Kind> {
    const axes = this.axes.map((whole, axis) => partOf(whole, ranges[axis].first, ranges[axis].cells));
    return new CartesianGrid(
      axes.map((ready) => ({ from: ready.from, to: ready.to, cells: ready.cells, ready })),
      axes.map(({ name }) => name),
      partition,
    );
  }

  toString(): string {
    return this.description;
  }
}

/** What `grid` gives when an axis has a `map`. */
export type StretchedGrid = CartesianGrid<'stretched'>;

/** @internal */
export function gridOf(axes: readonly AxisRecipe[], names?: readonly AxisName[]): CartesianGrid | StretchedGrid {
  const isStretched = axes.some(({ map, stretch }) => map ?? stretch);
  return isStretched ? new CartesianGrid<'stretched'>(axes, names) : new CartesianGrid<'cartesian'>(axes, names);
}

const axisSchema = optionsOf({
  from: finite,
  to: finite,
  cells: positiveInteger.optional(),
  nodes: numberWhere('a whole number from 2 up', (nodes) => Number.isInteger(nodes) && nodes > 1).optional(),
  map: callback<(s: number) => number>('(s) that takes [0, 1] to [0, 1]').optional(),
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

/** A Cartesian grid. An axis is uniform, unless it has a `map`. */
export function grid(options: GridOptions): CartesianGrid;
/** The same, with axes that may be stretched. */
export function grid(options: GridOptions<StretchedAxisOptions>): CartesianGrid | StretchedGrid;
export function grid(options: GridOptions<StretchedAxisOptions>): CartesianGrid | StretchedGrid {
  const given = parseOptions('grid', phaseSchema, options);
  if (given.z && !given.y)
    throw new SharpwaveError('INVALID_OPTION', 'grid: a z axis needs a y axis. In 2D, use x and y.');
  const present = COORDINATE_NAMES.filter((name) => given[name]).join(', ');
  const names = AXIS_SETS.find((set) => set.join(', ') === present);
  if (!names) {
    const remedy = 'Phase space has the axes x, v or x, y, vx, vy.';
    throw new SharpwaveError('INVALID_OPTION', `grid: the axes ${present} do not go together. ${remedy}`);
  }
  if (names.some((name) => isVelocity({ name })) && names.some((name) => given[name]?.map)) {
    throw new SharpwaveError('INVALID_OPTION', 'grid: the axes of a phase space must be uniform. Leave the map out.');
  }
  return gridOf(
    names.map((name) => given[name] as AxisRecipe),
    names,
  );
}

/** The grid that has axes such as these. */
export function gridOfAxes(
  axes: readonly {
    name: string;
    from: number;
    to: number;
    cells: number;
    centring?: Axis['centring'];
    map?: AxisMap;
  }[],
): CartesianGrid | StretchedGrid {
  const entries = axes.map(({ name, from, to, cells, centring, map }) => [
    name,
    centring === 'node' ? { from, to, nodes: cells, map } : { from, to, cells, map },
  ]);
  return grid(Object.fromEntries(entries) as GridOptions<StretchedAxisOptions>);
}
