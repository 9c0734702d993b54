// Cuts a grid's lines into the segments that lie in the domain, and finds the condition at each of their ends.
import type { BoundaryCondition, Dirichlet, Neumann } from '../../boundaries/conditions.js';
import { nameOf } from '../../boundaries/conditions.js';
import { chooseAt } from '../../boundaries/patches.js';
import { CallSite } from '../../core/callbacks.js';
import { SharpwaveError } from '../../core/errors.js';
import type { Point } from '../../core/point.js';
import { createPoint } from '../../core/point.js';
import { pointsOf, spacingAt } from '../../grids/cartesian.js';
import { isEmbedded, isInDomain, refuseStoredDomain } from '../../grids/embedded.js';
import type { Layout } from '../../grids/layout.js';
import { lineStarts, pointOfOffset } from '../../grids/layout.js';
import { bisect } from '../../math/bisect.js';
import type { SchemeContext } from '../scheme.js';
import type { Lines, Segment } from './line-sweep.js';

export interface End {
  /** The name of a side, or `'embedded'`. */
  readonly place: string;
  readonly point: Point;
  /** The index in a field of the nearest point. */
  readonly index: number;
  readonly condition: 'outflow' | 'wall' | Dirichlet | Neumann;
}

/** Ends are numbered as in a sweep. A periodic axis has none. */
export interface GridLines extends Lines {
  readonly axis: number;
  readonly ends: readonly End[];
  /** The narrowest cell. */
  readonly finest: number;
}

const refusal = (message: string): SharpwaveError => new SharpwaveError('INCOMPATIBLE', `boundary: ${message}`);

function conditionAt(
  { grid, model }: SchemeContext,
  axis: number,
  place: string,
  given: BoundaryCondition | undefined,
  point: Point,
): End['condition'] {
  if (given === undefined) {
    throw new SharpwaveError(
      'INVALID_OPTION',
      `boundary: the domain reaches ${place}, which has no condition. Set it.`,
    );
  }
  const site = new CallSite(`The piecewise function of ${place}`, grid.axes);
  const condition =
    typeof given === 'object' && given.name === 'piecewise' ? chooseAt(given, site, place, point) : given;
  const name = nameOf(condition);
  const allowed = [
    'dirichlet',
    ...(place === 'embedded' ? [] : ['neumann', 'wall']),
    ...(model.physics.law === 'wave' || (place === 'embedded' && 'diffusivity' in model.physics) ? [] : ['outflow']),
  ];
  if (!allowed.includes(name)) {
    throw refusal(`kernelBased() has no ${name} condition on ${place} for this equation. Use ${allowed.join(' or ')}.`);
  }
  const crossing = condition === 'wall' ? model.refuseWall(axis) : undefined;
  if (crossing !== undefined)
    throw refusal(`${place} cannot be a wall, because ${crossing}. Use 'outflow' or dirichlet.`);
  return condition as End['condition'];
}

/** The first point and the number of points of each run of a line that lies in the domain. */
function runsOf(count: number, isInside: (point: number) => boolean): [number, number][] {
  const runs: [number, number][] = [];
  for (let point = 0; point < count; point++) {
    if (!isInside(point)) continue;
    const last = runs.at(-1);
    if (last && last[0] + last[1] === point) last[1]++;
    else runs.push([point, 1]);
  }
  return runs;
}

/** `degreeAt` gives the degree of the polynomial that continues the data beyond an end. */
export function gridLines(
  context: SchemeContext,
  layout: Layout,
  axis: number,
  degreeAt: (end: End) => number,
): GridLines {
  const { grid, sides } = context;
  const along = grid.axes[axis];
  const positions = pointsOf(along);
  const isPeriodic = sides[2 * axis].condition === 'periodic';
  if (isPeriodic && along.centring === 'node') {
    throw refusal(`'periodic' holds on a face, but ${along.name}Min is a node. Give the axis cells in place of nodes.`);
  }
  const isInside = isEmbedded(grid) ? (grid.isInside ?? refuseStoredDomain()) : undefined;
  const step = grid.axes.slice(0, axis).reduce((product, { cells }) => product * cells, 1);

  const endOf = (index: number, nearest: number, side: number): End => {
    const point = grid.locate(index, createPoint());
    const isOutside = (at: number): boolean => isInside?.({ ...point, [along.name]: at }) === false;
    const isLast = nearest === (side === 0 ? 0 : along.cells - 1);
    const limit = isLast ? [along.from, along.to][side] : positions[nearest + 2 * side - 1];
    const isCut = isOutside(limit);
    // Mirroring the search keeps the cuts of a symmetric domain symmetric.
    const outward = 2 * side - 1;
    const cut = (): number => bisect(outward * positions[nearest], outward * limit, (at) => isOutside(outward * at));
    point[along.name] = isCut ? outward * cut() : limit;
    const { name, condition, isUnset } = sides[2 * axis + side];
    const [place, given] = isCut ? ['embedded', context.embedded] : [name, isUnset ? undefined : condition];
    return { place, point, index, condition: conditionAt(context, axis, place, given, point) };
  };

  const pieces: { rank: number; segment: Segment; ends: End[] }[] = [];
  for (const start of lineStarts(layout, axis)) {
    const origin = pointOfOffset(layout, start);
    runsOf(along.cells, (point) => isInDomain(grid, origin + point * step)).forEach(([first, count], rank) => {
      if (isPeriodic && count < along.cells) {
        throw refusal(
          `the embedded boundary cuts lines of the periodic axis ${along.name}. Give it another condition.`,
        );
      }
      const outer = isPeriodic ? [] : [first, first + count - 1];
      const ends = outer.map((nearest, side) => endOf(origin + nearest * step, nearest, side));
      const [low = along.from, high = along.to] = ends.map(({ point }) => point[along.name]);
      const [lowDegree = 0, highDegree = 0] = ends.map(degreeAt);
      pieces.push({
        rank,
        ends,
        segment: { start, first, count, ends: [low, high], degrees: [lowDegree, highDegree] },
      });
    });
  }
  // Neighbouring segments are swept together, and those of one rank lie side by side.
  pieces.sort((a, b) => a.rank - b.rank);
  const widths = positions.map((_, cell) => spacingAt(along, cell));
  return {
    axis,
    stride: layout.strides[axis],
    positions,
    spacing: along.stretching && along.cells > 1 ? undefined : along.spacing,
    finest: widths.reduce((least, width) => Math.min(least, width)),
    isPeriodic,
    segments: pieces.map(({ segment }) => segment),
    ends: pieces.flatMap(({ ends }) => ends),
  };
}
