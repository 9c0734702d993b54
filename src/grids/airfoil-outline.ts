// Brings the points of a section to one form, or says why they are no airfoil.
import type { SharpwaveError } from '../core/errors.js';
import { brief } from '../core/text.js';
import { lastNotAbove } from '../math/search.js';

export interface OutlinePoint {
  readonly x: number;
  readonly y: number;
  /** Its index in an array, or its line in a file. */
  readonly origin: number;
}

export interface Outline {
  readonly points: readonly OutlinePoint[];
  readonly givenChord: number;
  readonly trailingEdgeGap: number;
}

export type Refusal = (complaint: string, point?: OutlinePoint) => SharpwaveError;

/** From the nose to the trailing edge. */
type Surface = OutlinePoint[];

const FEWEST_POINTS = 7;
/** In chords: how far short of the trailing edge a surface may end, and how wide that edge may be. */
const MOST_SHORTFALL = 0.02;
const WIDEST_GAP = 0.25;
/** Ends that are nearer than this along the chord are those of an open edge. */
const SLANTED_BASE = 0.005;
/** Rounded ordinates may make the surfaces of a cusp cross by this much. */
const ROUNDING = 2e-4;

const ORDER = 'List the points from the trailing edge around the nose and back.';

export const indexOfLeast = (values: readonly number[]): number =>
  values.reduce((least, value, index) => (value < values[least] ? index : least), 0);

const lastOf = (surface: Surface): OutlinePoint => surface[surface.length - 1];

/** Points on the base of a blunt trailing edge belong to neither surface. */
function withoutBase(surface: Surface, tail: number, chord: number): Surface {
  const isOnBase = (before: OutlinePoint, point: OutlinePoint): boolean =>
    tail - before.x < 1e-3 * chord && point.x - before.x <= 0.1 * Math.abs(point.y - before.y);
  let count = surface.length;
  while (count > 2 && isOnBase(surface[count - 2], surface[count - 1])) count--;
  return surface.slice(0, count);
}

/** A quarter of published files list a sharp trailing edge once, and leave the last side of the polygon implied. */
function withTail(surface: Surface, tail: OutlinePoint, chord: number): Surface {
  const [before, end] = surface.slice(-2);
  if (surface.length < 3) return surface;
  const missing = tail.x - end.x;
  const isOneStep = missing <= Math.max(MOST_SHORTFALL * chord, Math.min(3 * (end.x - before.x), 0.11 * chord));
  return isOneStep && missing > Math.max(Math.abs(tail.y - end.y), SLANTED_BASE * chord) ? [...surface, tail] : surface;
}

function checkRising(surface: Surface, refusal: Refusal): void {
  // Rounding may give the points around the nose one x.
  const turn = surface.find(({ x }, k) => k > 0 && x <= surface[k - 1].x && (x > surface[0].x || k > 2));
  if (!turn) return;
  const remedy = `Correct the point: x must rise along each surface. ${ORDER}`;
  throw refusal(`the surface turns back at (${brief(turn.x)}, ${brief(turn.y)}). ${remedy}`, turn);
}

/** The height of each point of one surface above the other surface. */
function clearances(surface: Surface, other: Surface): number[] {
  const places = Float64Array.from(other, ({ x }) => Math.sqrt(x));
  return surface.map(({ x, y }) => {
    const k = Math.min(lastNotAbove(places, Math.sqrt(x)), other.length - 2);
    const share = (Math.sqrt(x) - places[k]) / (places[k + 1] - places[k]);
    return y - other[k].y - share * (other[k + 1].y - other[k].y);
  });
}

/** Returns the upper surface first. */
function upright([first, second]: Surface[], refusal: Refusal): Surface[] {
  const heights = [...clearances(first, second), ...clearances(second, first).map((height) => -height)];
  const sign = Math.sign(heights.reduce((sum, height) => sum + height));
  const points = [...first, ...second];
  const thickest = indexOfLeast(heights.map((height) => -sign * height));
  const thickness = sign * heights[thickest];
  if (thickness < ROUNDING) throw refusal('the points enclose no area. Give an upper and a lower surface.');
  if (thickness > 1.01) {
    const cause = `the section is ${brief(thickness)} chords thick`;
    throw refusal(`${cause}. Correct the point, or give x along the chord and y in the same unit.`, points[thickest]);
  }
  const worst = indexOfLeast(heights.map((height, k) => (points[k].x > 0 ? sign * height : 0)));
  if (points[worst].x > 0 && sign * heights[worst] < -ROUNDING) {
    const cause = `the upper and lower surfaces cross, at ${brief(100 * points[worst].x)}% of the chord`;
    throw refusal(`${cause}. Correct the points there.`, points[worst]);
  }
  return sign > 0 ? [first, second] : [second, first];
}

/** Joins surfaces that are listed one after the other, and moves the start of a loop from the nose to the tail. */
function fromTail(points: readonly OutlinePoint[]): readonly OutlinePoint[] {
  const places = points.map(({ x }) => x);
  const [front, tail] = [places[indexOfLeast(places)], indexOfLeast(places.map((x) => -x))];
  const along = places.map((x) => (x - front) / (places[tail] - front));
  const [first, last] = [along[0], along[along.length - 1]];
  if (first < 0.1 && last < 0.1) {
    const next = along[tail + 1] > 1 - 1e-3 && along[tail + 1] > along[tail - 1] ? tail + 1 : tail;
    return [...points.slice(next), ...points.slice(0, tail + 1)];
  }
  const jump = along.findIndex((share, k) => k > 0 && Math.abs(share - along[k - 1]) > 0.9);
  if (jump < 2 || jump > points.length - 2 || Math.abs(first - last) < 0.5) return points;
  const [one, other] = [points.slice(0, jump), points.slice(jump)];
  return first < last ? [...one.reverse(), ...other] : [...one, ...other.reverse()];
}

export function outlineOf(given: readonly OutlinePoint[], refusal: Refusal): Outline {
  const points = fromTail(given).filter(({ x, y }, k, all) => k === 0 || x !== all[k - 1].x || y !== all[k - 1].y);
  if (points.length < FEWEST_POINTS) {
    throw refusal(`there are ${points.length} different points, but an airfoil needs ${FEWEST_POINTS} or more.`);
  }
  const nose = indexOfLeast(points.map(({ x }) => x));
  const [front, rearmost] = [points[nose].x, points[indexOfLeast(points.map(({ x }) => -x))]];
  const span = rearmost.x - front;
  if (!(span > 0 && span < Infinity)) throw refusal('the points have no extent in x. Give x along the chord.');
  const surfaces = [points.slice(0, nose + 1).reverse(), points.slice(nose)].map((surface) =>
    withTail(withoutBase(surface, rearmost.x, span), rearmost, span),
  );
  for (const surface of surfaces) checkRising(surface, refusal);
  const ends = surfaces.map(lastOf);
  const short = ends.find(({ x }) => rearmost.x - x > MOST_SHORTFALL * span);
  if (short) {
    const cause = `a surface ends at x = ${brief(short.x)}, but the trailing edge is at ${brief(rearmost.x)}`;
    throw refusal(`${cause}. ${ORDER}`, short);
  }
  const tail = { x: (ends[0].x + ends[1].x) / 2, y: (ends[0].y + ends[1].y) / 2 };
  const givenChord = tail.x - front;
  const trailingEdgeGap = Math.hypot(ends[0].x - ends[1].x, ends[0].y - ends[1].y) / givenChord;
  if (trailingEdgeGap > WIDEST_GAP) {
    throw refusal(`the trailing edge is open by ${brief(trailingEdgeGap)} chords. ${ORDER}`, ends[1]);
  }
  // The fourth power is how the NACA sections are closed. It leaves the front half almost as it was.
  const closed = surfaces.map((surface, side) =>
    surface.map(({ x, y, origin }) => {
      const along = (x - front) / (ends[side].x - front);
      return { x: along, y: (y - tail.y - along ** 4 * (ends[side].y - tail.y)) / givenChord, origin };
    }),
  );
  const [upper, lower] = upright(closed, refusal);
  return { points: [...upper.toReversed(), ...lower.slice(1)], givenChord, trailingEdgeGap };
}
