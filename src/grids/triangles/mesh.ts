import { SharpwaveError } from '../../core/errors.js';
import type { AxisName, MutablePoint } from '../../core/point.js';
import { brief, suggestName } from '../../core/text.js';
import type { Axis } from '../cartesian.js';
import type { PointOrder } from '../layout.js';
import { orderAlongCurve, rangeOf } from './ordering.js';
import type { Triangulation } from './triangulation.js';

/** The key of a problem's `boundary` for all edges that no other key covers. */
export const DEFAULT_GROUP = 'default';

/** How a generated mesh was made. */
export interface MeshRecipe {
  readonly cells: readonly number[];
  withCells(cells: readonly number[]): TriangleMesh;
}

const NAMES: readonly AxisName[] = ['x', 'y'];

/** Triangles that cover a domain of any shape in the plane. A field has one value for each, in their given order. */
export class TriangleMesh {
  readonly role = 'grid';
  readonly kind = 'triangles';
  readonly dimensions: number = 2;
  /** The box around the nodes. `cells` counts the rectangles of a generated mesh; any other has `size` by 1. */
  readonly axes: readonly Axis[];
  /** The number of triangles. */
  readonly size: number;
  /** The groups of edges on the boundary, with `'default'` last if some edges are in none. */
  readonly boundaryNames: readonly string[];
  readonly description: string;
  /** @internal */
  readonly triangulation: Triangulation;
  /** @internal */
  readonly recipe: MeshRecipe | undefined;
  private storedOrder: PointOrder | undefined;

  /** @internal */
  constructor(triangulation: Triangulation, recipe?: MeshRecipe) {
    const { x, y, size, groups, rim } = triangulation;
    [this.triangulation, this.recipe, this.size] = [triangulation, recipe, size];
    this.axes = [x, y].map((values, d) => {
      const [{ from, to }, cells] = [rangeOf(values), (recipe?.cells ?? [size, 1])[d]];
      return { name: NAMES[d], from, to, cells, centring: 'cell', spacing: (to - from) / cells };
    });
    const named = new Set([...groups.values()].flatMap((edges) => [...edges]));
    this.boundaryNames = [...new Set([...groups.keys(), ...(named.size < rim.length ? [DEFAULT_GROUP] : [])])];
    const extent = this.axes.map(({ from, to }) => `[${brief(from)}, ${brief(to)}]`).join(' x ');
    this.description = `${size} ${size === 1 ? 'triangle' : 'triangles'} within ${extent}`;
  }

  /** One coordinate of every triangle's centroid, in the order of a field. */
  coordinates(name: AxisName): Float64Array {
    return this.triangulation.centroids[axisNamed(name)].slice();
  }

  /** One coordinate of every node that a triangle uses. */
  nodes(name: AxisName): Float64Array {
    return [this.triangulation.x, this.triangulation.y][axisNamed(name)].slice();
  }

  /** Three indices into `nodes` for each triangle, anticlockwise. */
  triangles(): Int32Array {
    return this.triangulation.corners.slice();
  }

  /** The area of every triangle, in the order of a field. */
  volumes(): Float64Array {
    return this.triangulation.areas.slice();
  }

  /** @internal */
  volumeOf(index: number): number {
    return this.triangulation.areas[index];
  }

  /** @internal Moves `point` to the centroid of the triangle with this index in a field. */
  locate(index: number, point: MutablePoint): MutablePoint {
    const { centroids } = this.triangulation;
    point.x = centroids[0][index];
    point.y = centroids[1][index];
    return point;
  }

  /** @internal The box around the nodes. */
  get bounds(): readonly Axis[] {
    return this.axes;
  }

  /** @internal The order in which a state stores the triangles. */
  get order(): PointOrder {
    return (this.storedOrder ??= orderAlongCurve(...this.triangulation.centroids));
  }

  /** @internal The same rectangle with other numbers of cells. */
  withCells(cells: readonly number[]): TriangleMesh {
    if (this.axes.every((axis, d) => axis.cells === cells[d])) return this;
    if (this.recipe) return this.recipe.withCells(cells);
    const cause = `cells cannot change a mesh of ${this.description} that came from a file or from arrays`;
    throw new SharpwaveError('INCOMPATIBLE', `${cause}. Make another mesh, or use triangleMesh({ x, y }).`);
  }

  /** The grid of fields over space alone, which is this one. */
  get space(): this {
    return this;
  }

  toString(): string {
    return this.description;
  }
}

function axisNamed(name: AxisName): number {
  if (NAMES.includes(name)) return NAMES.indexOf(name);
  throw new SharpwaveError('INVALID_OPTION', `The grid has no axis '${name}'. ${suggestName(name, NAMES)}`);
}
