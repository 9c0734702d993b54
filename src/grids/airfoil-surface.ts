// The smooth curve through an airfoil's points: a spline in the root of x, in which a round nose is a straight line.
import { spline } from '../math/spline.js';
import type { Airfoil } from './airfoil.js';
import { indexOfLeast } from './airfoil-outline.js';

export interface AirfoilSurface {
  /** `root` runs from -1 at the trailing edge along the lower surface, through 0 at the nose, to 1. */
  at(root: number): [number, number];
  readonly noseRadius: number;
}

/**
 * A parabola that reaches further ahead has met a sharp nose: in chords, or as a share of the step to the next point.
 * Between evenly spaced points, a round nose takes an eighth of that step.
 */
const FURTHEST_NOSE = { chords: 2e-3, share: 0.2 };
/** A flat nose bulges by this share of its height. */
const BULGE = 0.1;

/** The foremost point seldom is a given one. It is the vertex of the parabola through the nearest three. */
function noseOf(x: readonly number[], y: readonly number[]): { front: number; firstUpper: number } {
  const first = indexOfLeast(x);
  const last = x.lastIndexOf(x[first]);
  const k = (first + last) >> 1;
  const [below, above] = [k - 1, k + 1].map((other) => (x[other] - x[k]) / (y[other] - y[k]));
  const bend = (above - below) / (y[k + 1] - y[k - 1]);
  const slope = below + bend * (y[k] - y[k - 1]);
  const reach = (slope * slope) / (4 * bend);
  const furthest = Math.max(FURTHEST_NOSE.chords, FURTHEST_NOSE.share * (Math.max(x[k - 1], x[k + 1]) - x[k]));
  const isRound = y[k - 1] < y[k] && y[k] < y[k + 1] && reach < furthest;
  if (isRound && reach > Number.EPSILON) return { front: x[k] - reach, firstUpper: slope > 0 ? k : k + 1 };
  return { front: x[k] - BULGE * Math.abs(y[last] - y[first]), firstUpper: k + 1 };
}

export function surfaceOf(airfoil: Airfoil): AirfoilSurface {
  const [x, y] = [airfoil.x.toReversed(), airfoil.y.toReversed()];
  const { front, firstUpper } = noseOf(x, y);
  const roots = x.map((along, k) => (k < firstUpper ? -1 : 1) * Math.sqrt((along - front) / (1 - front)));
  // Of points that rounding gave one x, the first stands for all.
  const isKept = (_: number, k: number): boolean => k === 0 || roots[k] > roots[k - 1];
  const height = spline(Float64Array.from(roots.filter(isKept)), Float64Array.from(y.filter(isKept)));
  const step = 0.02;
  return {
    at: (root) => (Math.abs(root) === 1 ? [1, 0] : [front + (1 - front) * root * root, height(root)]),
    noseRadius: ((height(step) - height(-step)) / (2 * step)) ** 2 / 2,
  };
}
