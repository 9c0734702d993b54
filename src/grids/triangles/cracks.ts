import type { Triangulation } from './triangulation.js';
import { nextEdge } from './triangulation.js';

/** Two midpoints count as one if they round alike to this share of their edges' length. */
const RESOLUTION = 2 ** -16;

/** An edge of the boundary, in no group, that lies on another such edge, as where two surfaces were meshed apart. */
export function findCrack({ x, y, corners, rim, groups }: Triangulation): number | undefined {
  const named = new Set([...groups.values()].flatMap((edges) => [...edges]));
  const seen = new Set<string>();
  return rim.find((edge) => {
    if (named.has(edge)) return false;
    const [from, to] = [corners[edge], corners[nextEdge(edge)]];
    // The quarter keeps the lengths of regular meshes, 1 and √2, away from a jump of the unit.
    const unit = RESOLUTION * 2 ** Math.floor(0.25 + Math.log2(Math.hypot(x[to] - x[from], y[to] - y[from])));
    const key = [unit, ...[x, y].map((values) => Math.round((values[from] + values[to]) / unit))].join();
    return seen.size === seen.add(key).size;
  });
}
