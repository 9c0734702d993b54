// Where the points and edges of a stretched axis lie.
import { notFinite } from '../core/callbacks.js';
import { messageOf, SharpwaveError } from '../core/errors.js';
import { brief } from '../core/text.js';
import { lagrangeWeights } from '../math/lagrange.js';
import { gaussPoints } from '../math/quadrature.js';
import { lastNotAbove } from '../math/search.js';

export type AxisMap = (s: number) => number;

interface Span {
  readonly name: string;
  readonly from: number;
  readonly to: number;
  readonly cells: number;
  readonly centring: 'cell' | 'node';
}

/** Ghosts that continue the axis smoothly. Any beyond them are evenly spaced. */
const MARGIN = 8;
const MOST_EXTRAPOLATED_FROM = 8;
const MOST_POINTS = 2 ** 24;
/** How far the ends of a map may be from 0 and 1. */
const ROUNDING = 1e-9;
/** The eighth-order value at a face from the means of the four cells on each side, nearest first. */
const FACE_WEIGHTS = [533, -139, 29, -3].map((weight) => weight / 840);

/**
 * What follows the last of `inner`, by the highest polynomial that clears the `end` of the axis and whose gaps change by
 * less than a factor of 2 each. Failing that, the gaps are even.
 */
function continuation(inner: readonly number[], end: number): number[] {
  const last = inner[inner.length - 1];
  const ghosts = [...Array(MARGIN).keys()];
  for (let count = inner.length; count > 1; count--) {
    const known = inner.slice(-count).map((value) => value - last);
    const beyond = ghosts.map((ghost) =>
      lagrangeWeights(count, count + ghost).reduce((sum, weight, n) => sum + weight * known[n], 0),
    );
    const line = [...known.slice(-2), ...beyond];
    const growth = beyond.map((value, n) => (value - line[n + 1]) / (line[n + 1] - line[n]));
    if (Math.abs(beyond[0]) > 1.5 * Math.abs(end - last) && growth.every((factor) => factor > 0.5 && factor < 2)) {
      return beyond.map((value) => last + value);
    }
  }
  return ghosts.map((ghost) => last + 2 * (ghost + 1) * (end - last));
}

function withGhosts(points: Float64Array, from: number, to: number): Float64Array {
  const all = new Float64Array(points.length + 2 * MARGIN);
  all.set(continuation([...points.subarray(0, MOST_EXTRAPOLATED_FROM)].reverse(), from).reverse());
  all.set(points, MARGIN);
  all.set(continuation([...points.subarray(-MOST_EXTRAPOLATED_FROM)], to), MARGIN + points.length);
  return all;
}

function entry(values: Float64Array, index: number): number {
  const last = values.length - 1;
  if (index < 0) return values[0] + index * (values[1] - values[0]);
  return index > last ? values[last] + (index - last) * (values[last] - values[last - 1]) : values[index];
}

/** The edges of the cells whose mean positions are these points. Where the points are too rough, they lie midway. */
function edgesAround(points: Float64Array): Float64Array {
  return new Float64Array(points.length + 1).map((_, face) => {
    const [left, right] = [entry(points, face - 1), entry(points, face)];
    const shift = FACE_WEIGHTS.reduce(
      (sum, weight, n) => sum + weight * (entry(points, face - 1 - n) - left + (entry(points, face + n) - right)),
      0,
    );
    return (left + right) / 2 + (Math.abs(shift) < (right - left) / 4 ? shift : 0);
  });
}

/**
 * Each point is the mean of its cell's position over the even coordinate s. The curve through the points then has a
 * slope of exactly the cell's width, so one metric makes a scheme both conservative and of its full order.
 */
export class Stretching {
  private constructor(
    /** Gives the same stretching with another number of points. */
    readonly map: AxisMap,
    private readonly points: Float64Array,
    private readonly edges: Float64Array,
    private readonly margin: number,
  ) {}

  static of(span: Span, map: AxisMap): Stretching {
    const { cells, centring } = span;
    if (cells > MOST_POINTS) {
      const cause = `a stretched axis may have ${MOST_POINTS} points, but ${span.name} has ${cells}`;
      throw new SharpwaveError('TOO_LARGE', `grid: ${cause}. Use fewer.`);
    }
    const placeOf = risingPlaces(span, map);
    const [points, edges] = [new Float64Array(cells), new Float64Array(cells + 1)];
    if (centring === 'node') {
      const nodes = points.map((_, node) => placeOf(node / (cells - 1)));
      return Stretching.through(span, nodes, edges, map);
    }
    const rule = gaussPoints(4);
    for (let cell = 0; cell < cells; cell++) {
      const edge = (edges[cell] = placeOf(cell / cells));
      points[cell] =
        edge +
        rule.reduce((sum, { place, weight }) => sum + weight * (placeOf((cell + 0.5 + place) / cells) - edge), 0);
    }
    edges[cells] = placeOf(1);
    return Stretching.through(span, points, edges, map);
  }

  /** The edges of nodes follow from the points. By default the map runs straight from edge to edge, or node to node. */
  static through({ from, to, centring }: Span, points: Float64Array, edges: Float64Array, map?: AxisMap): Stretching {
    const allPoints = withGhosts(points, from, to);
    const allEdges = edgesAround(allPoints);
    if (centring === 'cell') allEdges.set(edges, MARGIN);
    const knots = centring === 'cell' ? edges : points;
    const straight: AxisMap = (s) => {
      const position = s * (knots.length - 1);
      const below = Math.floor(position);
      return (knots[below] + (position - below) * (entry(knots, below + 1) - knots[below]) - from) / (to - from);
    };
    return new Stretching(map ?? straight, allPoints, allEdges, MARGIN);
  }

  /** Whole numbers are points, which may be ghosts, and halves are the edges between them. */
  place(cell: number): number {
    const index = cell + this.margin;
    return Number.isInteger(index) ? entry(this.points, index) : entry(this.edges, index + 0.5);
  }

  /** The last point, which may be a ghost, that is not beyond `coordinate`. */
  pointBelow(coordinate: number): number {
    return lastNotAbove(this.points, coordinate) - this.margin;
  }

  /** The same places, with the end points taken for ghosts. */
  withoutEnds(): Stretching {
    return new Stretching(this.map, this.points, this.edges, this.margin + 1);
  }

  /** The same places, counted from this point. */
  startingAt(first: number): Stretching {
    return new Stretching(this.map, this.points, this.edges, this.margin + first);
  }
}

/** Gives a function from s to the coordinate, which must be asked for rising values of s from 0. */
function risingPlaces({ name, from, to }: Span, map: AxisMap): AxisMap {
  const subject = `grid: the map of the ${name} axis`;
  const refusal = (complaint: string): SharpwaveError =>
    new SharpwaveError('INVALID_OPTION', `${subject} ${complaint}`);
  const shareAt = (s: number): number => {
    let share: unknown;
    try {
      share = map(s);
    } catch (cause) {
      throw new SharpwaveError('CALLBACK_FAILED', `${subject} at s = ${brief(s)} threw: ${messageOf(cause)}`, {
        cause,
      });
    }
    if (typeof share === 'number' && Number.isFinite(share)) return share;
    throw new SharpwaveError('INVALID_DATA', `${subject} at s = ${brief(s)}: ${notFinite('the result', share)}`);
  };
  const [first, last] = [shareAt(0), shareAt(1)];
  if (Math.abs(first) > ROUNDING || Math.abs(last - 1) > ROUNDING) {
    throw refusal(`must take 0 to 0 and 1 to 1, but gives ${first} and ${last}. Give the share of the axis's length.`);
  }
  let before = { s: NaN, share: NaN, place: -Infinity };
  return (s) => {
    const share = shareAt(s);
    const place = s === 0 ? from : s === 1 ? to : from + (to - from) * share;
    if (!(place > before.place)) {
      const values = `${before.share} at s = ${brief(before.s)} and ${share} at s = ${brief(s)}`;
      const remedy = share > before.share ? 'Those are one coordinate: stretch less.' : 'Give it a positive slope.';
      throw refusal(`must be increasing, but gives ${values}. ${remedy}`);
    }
    before = { s, share, place };
    return place;
  };
}
