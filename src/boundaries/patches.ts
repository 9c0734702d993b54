import { CallSite } from '../core/callbacks.js';
import { SharpwaveError } from '../core/errors.js';
import type { Point } from '../core/point.js';
import { createPoint } from '../core/point.js';
import type { Grid } from '../grids/grid.js';
import type { LocalCondition, Piecewise } from './conditions.js';
import { checkCondition, nameOf } from './conditions.js';
import { locateFace } from './side-geometry.js';
import type { Side } from './sides.js';

/** The part of a side on which one condition holds. */
export interface Patch {
  readonly side: Side;
  readonly condition: LocalCondition | 'periodic';
  /** The indices of the points next to the boundary. */
  readonly points: readonly number[];
}

/** How many faces at each end of a side are a wake cut, on which no condition holds. */
export function cutFacesOf(grid: Grid, { name }: Side): number {
  return grid.kind === 'curvilinear' && name === 'yMin' ? grid.wakeCells : 0;
}

function pointsAlong(grid: Grid, { axis, outward }: Side): number[] {
  const { cells } = grid.axes[axis];
  const stride = grid.axes.slice(0, axis).reduce((product, earlier) => product * earlier.cells, 1);
  const first = outward < 0 ? 0 : (cells - 1) * stride;
  return Array.from({ length: grid.size / cells }, (_, n) => first + (n % stride) + (n - (n % stride)) * cells);
}

export function chooseAt({ choose }: Piecewise, site: CallSite, place: string, point: Point): LocalCondition {
  let chosen: unknown;
  try {
    chosen = choose(point);
  } catch (error) {
    throw site.threw(error, point);
  }
  const condition = checkCondition(`piecewise on ${place}`, chosen);
  if (condition === 'periodic' || (typeof condition === 'object' && condition.name === 'piecewise')) {
    const cause = `${nameOf(condition)} cannot hold on part of a side`;
    throw new SharpwaveError('INCOMPATIBLE', `piecewise on ${place}: ${cause}. Give any other condition.`);
  }
  return condition;
}

/** A side that is shared with another block has none. */
export function patchesOf(grid: Grid, side: Side): Patch[] {
  const patches = splitSide(grid, side);
  const { name, centring } = grid.axes[side.axis];
  for (const { condition } of patches) {
    if (centring === 'node' && (condition === 'wall' || condition === 'periodic')) {
      const cause = `'${condition}' holds on a face, but ${side.name} is a node`;
      throw new SharpwaveError('INCOMPATIBLE', `boundary: ${cause}. Give the ${name} axis cells in place of nodes.`);
    }
  }
  return side.isShared ? [] : patches;
}

function splitSide(grid: Grid, side: Side): Patch[] {
  const { condition } = side;
  const [all, cut] = [pointsAlong(grid, side), cutFacesOf(grid, side)];
  const points = all.slice(cut, all.length - cut);
  if (typeof condition === 'string' || condition.name !== 'piecewise') return [{ side, condition, points }];
  if (side.isShared) return [];

  const site = new CallSite(`The piecewise function of ${side.name}`, grid.dimensions);
  const point = createPoint();
  const groups = new Map<LocalCondition, number[]>();
  for (const index of points) {
    const chosen = chooseAt(condition, site, side.name, locateFace(grid, side, index, point));
    const group = groups.get(chosen) ?? [];
    group.push(index);
    groups.set(chosen, group);
  }
  return [...groups].map(([chosen, group]) => ({ side, condition: chosen, points: group }));
}
