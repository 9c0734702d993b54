import { SharpwaveError } from '../core/errors.js';

const MOST_SEGMENTS = 1_000_000;

export interface Lattice {
  /** Row by row. */
  readonly values: Float64Array;
  readonly columns: number;
  readonly rows: number;
}

/** A place between two neighbouring cells, `share` of the way from the centre of one to that of the other. */
export interface Crossing {
  readonly from: number;
  readonly to: number;
  readonly share: number;
}

/**
 * For each level, in ascending order, the directed segments as a map from edge to edge. The edge `2 * cell` joins
 * the centre of a cell to the next along the first axis, and `2 * cell + 1` to the next along the second.
 */
function segmentsOf(
  { values, columns, rows }: Lattice,
  levels: readonly number[],
  remedy: string,
): Map<number, number>[] {
  const segments = levels.map(() => new Map<number, number>());
  let count = 0;
  for (let row = 0; row < rows - 1; row++) {
    for (let cell = row * columns; cell < (row + 1) * columns - 1; cell++) {
      const corners = [values[cell], values[cell + 1], values[cell + columns + 1], values[cell + columns]];
      const low = Math.min(corners[0], corners[1], corners[2], corners[3]);
      const high = Math.max(corners[0], corners[1], corners[2], corners[3]);
      if (!(low < high && low > -Infinity && high < Infinity)) continue;
      for (let index = 0; index < levels.length && levels[index] <= high; index++) {
        const level = levels[index];
        if (level <= low) continue;
        const edges = [2 * cell, 2 * cell + 3, 2 * (cell + columns), 2 * cell + 1];
        const isAbove = (corner: number): boolean => corners[corner % 4] >= level;
        // The mean decides which way a saddle is joined.
        const turn = corners.reduce((mean, corner) => mean + corner / 4, 0) >= level ? 1 : 3;
        for (let entry = 0; entry < 4; entry++) {
          if (!isAbove(entry) || isAbove(entry + 1)) continue;
          let exit = entry + turn;
          while (isAbove(exit) || !isAbove(exit + 1)) exit += turn;
          segments[index].set(edges[entry], edges[exit % 4]);
          count++;
        }
      }
    }
    if (count > MOST_SEGMENTS) {
      const cause = 'The contours have over a million segments, as the field is rough or is rounding noise.';
      throw new SharpwaveError('TOO_LARGE', `${cause} ${remedy}`);
    }
  }
  return segments;
}

/**
 * The lines at each of the ascending levels, with the greater values on their left. A closed line ends on its first
 * crossing. `remedy` is for a field that has too many.
 */
export function traceLevels<Place>(
  lattice: Lattice,
  levels: readonly number[],
  remedy: string,
  placeOf: (crossing: Crossing) => Place,
): { places: Place[]; isClosed: boolean }[][] {
  const { values, columns } = lattice;
  return segmentsOf(lattice, levels, remedy).map((next, index) => {
    const crossing = (edge: number): Crossing => {
      const from = Math.floor(edge / 2);
      const to = from + (edge % 2 === 1 ? columns : 1);
      const [here, there] = [values[from], values[to]];
      const shrink = Number.isFinite(there - here) ? 1 : 0.5;
      return { from, to, share: (levels[index] * shrink - here * shrink) / (there * shrink - here * shrink) };
    };
    const ends = new Set(next.values());
    const openStarts = [...next.keys()].filter((edge) => !ends.has(edge));
    const lines = [];
    for (const start of [...openStarts, ...next.keys()]) {
      if (!next.has(start)) continue;
      const places: Place[] = [];
      for (let edge: number | undefined = start; edge !== undefined;) {
        places.push(placeOf(crossing(edge)));
        const following = next.get(edge);
        next.delete(edge);
        edge = following;
      }
      lines.push({ places, isClosed: ends.has(start) });
    }
    return lines;
  });
}
