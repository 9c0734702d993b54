// The walls of a domain as flat panels: one for each face between a cell inside and one outside.
import type { BoundaryCondition, LocalCondition } from '../../boundaries/conditions.js';
import { checkCondition } from '../../boundaries/conditions.js';
import { CallSite } from '../../core/callbacks.js';
import { SharpwaveError } from '../../core/errors.js';
import type { Point } from '../../core/point.js';
import { createPoint } from '../../core/point.js';
import { isEmbedded, refuseStoredDomain } from '../../grids/embedded.js';
import type { Vector3 } from '../../math/vector3.js';
import { AXES3, cross3, length3, vector3 } from '../../math/vector3.js';
import type { SchemeContext } from '../scheme.js';
import type { Cells } from './cells.js';

/** The points `centre + s edges[0] + t edges[1]`, for s and t from -1/2 to 1/2. */
export interface Parallelogram {
  readonly centre: Vector3;
  readonly edges: readonly [Vector3, Vector3];
  /** Outward. */
  readonly normal: Vector3;
  readonly area: number;
}

export interface Panel extends Parallelogram {
  /** The one inside. */
  readonly cell: number;
  readonly side: string;
  readonly condition: LocalCondition;
}

const BISECTIONS = 30;

export const pointAt = ([x, y, z]: Vector3): Point => Object.assign(createPoint(), { x, y, z });

/** The wall of a domain. A place counts cells from the box's first corner. */
class Wall {
  private readonly isInside: ((point: Point) => boolean) | undefined;

  constructor(private readonly cells: Cells) {
    this.isInside = isEmbedded(cells.grid) ? (cells.grid.isInside ?? refuseStoredDomain()) : undefined;
  }

  /** Whether the domain reaches from a cell to the side of the box beyond it, with no curved wall in between. */
  reachesBox(cell: Vector3, beyond: Vector3): boolean {
    return !this.cells.isInBox(...beyond) && this.holds(this.between(cell, beyond, 0.5));
  }

  /** Moves a corner of the staircase to the mean of the nearby points of the true wall (Gibson 1998). */
  cornerAt(corner: Vector3): Vector3 {
    const { cells } = this;
    const fixed = this.positionOf(corner);
    if (!this.isInside) return fixed;
    const [crossings, isOnBox]: [Vector3[], boolean[]] = [[], []];
    for (let edge = 0; edge < 12; edge++) {
      const axis = edge >> 2;
      const low = vector3((d) => corner[d] - (d === axis ? 1 : (edge >> ((d + 2 - axis) % 3)) & 1));
      const high = vector3((d) => low[d] + (d === axis ? 1 : 0));
      if (cells.at(...low) >= 0 === cells.at(...high) >= 0) continue;
      const [inner, outer] = cells.at(...low) >= 0 ? [low, high] : [high, low];
      if (this.reachesBox(inner, outer)) isOnBox[axis] = true;
      else crossings.push(this.crossing(inner, outer));
    }
    return vector3((axis) =>
      crossings.length === 0 || isOnBox[axis]
        ? fixed[axis]
        : crossings.reduce((sum, crossing) => sum + crossing[axis], 0) / crossings.length,
    );
  }

  private crossing(inner: Vector3, outer: Vector3): Vector3 {
    let [inside, outside] = [0, this.cells.isInBox(...outer) ? 1 : 0.5];
    for (let n = 0; n < BISECTIONS; n++) {
      const share = (inside + outside) / 2;
      if (this.holds(this.between(inner, outer, share))) inside = share;
      else outside = share;
    }
    return this.between(inner, outer, (inside + outside) / 2);
  }

  private holds(position: Vector3): boolean {
    return this.isInside?.(pointAt(position)) ?? true;
  }

  /** From the centre of one cell toward that of another. */
  private between(from: Vector3, to: Vector3, share: number): Vector3 {
    return this.positionOf(vector3((d) => from[d] + 0.5 + share * (to[d] - from[d])));
  }

  private positionOf(place: Vector3): Vector3 {
    return vector3((axis) => this.cells.grid.axes[axis].from + place[axis] * this.cells.spacings[axis]);
  }
}

function conditionAt(
  given: BoundaryCondition | undefined,
  side: string,
  centre: Vector3,
  cells: Cells,
): LocalCondition {
  if (given === undefined)
    throw new SharpwaveError('INVALID_OPTION', `boundary: ${side} has no condition. Set ${side}.`);
  if (given === 'periodic') {
    throw new SharpwaveError(
      'INCOMPATIBLE',
      `boundary: boundaryIntegral() needs walls, and ${side} is periodic. Use 'wall'.`,
    );
  }
  if (typeof given === 'string' || given.name !== 'piecewise') return given;
  let chosen: unknown;
  try {
    chosen = given.choose(pointAt(centre));
  } catch (error) {
    throw new CallSite(`The piecewise condition of ${side}`, cells.grid.axes).threw(error, pointAt(centre));
  }
  return conditionAt(checkCondition(`boundary.${side}`, chosen), side, centre, cells);
}

export function panelsOf(cells: Cells, { sides, embedded }: SchemeContext): Panel[] {
  const wall = new Wall(cells);
  const panels: Panel[] = [];
  for (let cell = 0; cell < cells.length; cell++) {
    const place = cells.placeOf(cell);
    for (const { axis, outward, name, condition, isUnset } of sides) {
      const beyond = vector3((d) => place[d] + (d === axis ? outward : 0));
      if (cells.at(...beyond) >= 0) continue;
      const offsetOf = (d: number, corner: number): number =>
        d === axis ? (outward + 1) / 2 : (corner >> ((d + 2 - axis) % 3)) & 1;
      const [a, b, c, e] = [0, 1, 2, 3].map((corner) => wall.cornerAt(vector3((d) => place[d] + offsetOf(d, corner))));
      const centre = vector3((d) => (a[d] + b[d] + (c[d] + e[d])) / 4);
      const edges = [
        vector3((d) => (b[d] - a[d] + (e[d] - c[d])) / 2),
        vector3((d) => (c[d] - a[d] + (e[d] - b[d])) / 2),
      ] as const;
      const across = cross3(...edges);
      const area = length3(across);
      if (area < (1e-6 * cells.volume) / cells.spacings[axis]) continue;
      const [side, given] = wall.reachesBox(place, beyond)
        ? [name, isUnset ? undefined : condition]
        : ['embedded', embedded];
      const normal = vector3((d) => (outward * across[d]) / area);
      panels.push({ centre, edges, normal, area, cell, side, condition: conditionAt(given, side, centre, cells) });
    }
  }
  return panels;
}

export const isAligned = ({ normal }: Parallelogram): boolean =>
  AXES3.some((axis) => Math.abs(normal[axis]) > 1 - 1e-12);
