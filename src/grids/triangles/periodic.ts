// Joins edges of the boundary that are translates of each other.
import { SharpwaveError } from '../../core/errors.js';
import { show } from '../../core/text.js';
import { lastNotAbove } from '../../math/search.js';
import { rangeOf } from './ordering.js';
import type { Triangulation } from './triangulation.js';
import { nextEdge } from './triangulation.js';

export type Shift = readonly [number, number];

/** A mesh's connections with its periodic edges joined. */
export interface Joins {
  readonly twins: Int32Array;
  /** The nodes, with those of joined edges made exact translates. A uniform stream would feel a file's rounding. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly shifts: readonly Shift[];
}

/** The ends of two edges may miss each other by this share of their length. */
const MOST_MISMATCH = 1e-4;
/** Edges are sorted along a direction that no side is likely to be square to. */
const SLANT = 0.7548776662466927;

function middleOf(mesh: Triangulation, edges: Int32Array): number[] {
  const ends = mesh.endsOf(edges);
  return [mesh.x, mesh.y].map((values) => ends.reduce((sum, node) => sum + values[node], 0) / ends.length);
}

/** `groups` holds the periodic edges, under the names that the user knows. */
export function joinPeriodic(mesh: Triangulation, groups: ReadonlyMap<string, Int32Array>): Joins {
  if (groups.size === 0) return { twins: mesh.twins, x: mesh.x, y: mesh.y, shifts: [] };
  const { corners } = mesh;
  const joins = { twins: mesh.twins.slice(), x: mesh.x.slice(), y: mesh.y.slice(), shifts: [] as Shift[] };
  const { twins, x, y } = joins;
  const placeOf = (node: number): number => mesh.x[node] + SLANT * mesh.y[node];
  const edges = [...groups.values()].flatMap((group) => [...group]);
  edges.sort((a, b) => placeOf(corners[a]) - placeOf(corners[b]));
  const places = Float64Array.from(edges, (edge) => placeOf(corners[edge]));

  const partnerOf = (edge: number, [alongX, alongY]: Shift): number => {
    const [from, to] = [corners[edge], corners[nextEdge(edge)]];
    const slack = MOST_MISMATCH * Math.hypot(x[to] - x[from], y[to] - y[from]);
    const meets = (node: number, image: number): boolean =>
      Math.hypot(x[node] + alongX - x[image], y[node] + alongY - y[image]) <= slack;
    const place = placeOf(to) + alongX + SLANT * alongY;
    for (let at = lastNotAbove(places, place + 2 * slack); at >= 0 && places[at] >= place - 2 * slack; at--) {
      const other = edges[at];
      if (twins[other] < 0 && meets(to, corners[other]) && meets(from, corners[nextEdge(other)])) return other;
    }
    return -1;
  };

  const join = (edge: number, shift: Shift): void => {
    const other = twins[edge] < 0 ? partnerOf(edge, shift) : -1;
    if (other < 0) return;
    [twins[edge], twins[other]] = [other, edge];
    const follow = (image: number, own: number): void => {
      x[corners[image]] = x[corners[own]] + shift[0];
      y[corners[image]] = y[corners[own]] + shift[1];
    };
    follow(nextEdge(other), edge);
    follow(other, nextEdge(edge));
    if (!joins.shifts.includes(shift)) joins.shifts.push(shift);
  };

  // Whole groups come first: across the box, the sides of a parallelogram would match in part.
  const lists = [...groups.values()];
  const middles = lists.map((group) => middleOf(mesh, group));
  lists.forEach((group, a) => {
    for (let b = a + 1; b < lists.length && twins[group[0]] < 0; b++) {
      const shift: Shift = [middles[b][0] - middles[a][0], middles[b][1] - middles[a][1]];
      if (group.length !== lists[b].length || group.some((edge) => partnerOf(edge, shift) < 0)) continue;
      for (const edge of group) join(edge, shift);
    }
  });
  const [width, height] = [mesh.x, mesh.y].map(rangeOf).map(({ from, to }) => to - from);
  for (const shift of [[width, 0] as const, [0, height] as const]) for (const edge of edges) join(edge, shift);
  for (const [name, group] of groups) {
    const lone = group.find((edge) => twins[edge] < 0);
    if (lone === undefined) continue;
    const cause = `${show(name)} is periodic, but no periodic edge is a translate of the one ${mesh.describeEdge(lone)}`;
    const remedy = "Make the opposite side periodic too, and give both the same nodes, as Gmsh's Periodic Curve does.";
    throw new SharpwaveError('INCOMPATIBLE', `boundary: ${cause}. ${remedy}`);
  }
  return joins;
}
