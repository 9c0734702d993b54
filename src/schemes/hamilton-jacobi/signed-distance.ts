// Distances by nearest points, which leave the contour where it is. Evolving phi to a steady state would move it.
import type { Boundary } from '../../boundaries/conditions.js';
import { resolveSides } from '../../boundaries/sides.js';
import { SharpwaveError } from '../../core/errors.js';
import { optionsOf, parseOptions, positive } from '../../core/options.js';
import type { Axis, CartesianGrid } from '../../grids/cartesian.js';
import { bisect } from '../../math/bisect.js';
import { fieldShape, readField } from './operators.js';
import { ZeroSet } from './zero-set.js';

/** Options of `signedDistance`. */
export interface SignedDistanceOptions {
  grid: CartesianGrid;
  /** As in a problem. All that matters is which axes are periodic; by default none is. */
  boundary?: Boundary<'phi'>;
  /** Distances are cut off at this magnitude, which saves finding those beyond it. */
  band?: number;
}

/** For each point, the way to the nearest known crossing of the contour with a grid line. */
class Ways {
  readonly squares: Float64Array;
  /** Three components for each point. */
  readonly ways: Float64Array;
  readonly cells: number[];
  readonly spacings: number[];
  readonly strides: number[];

  constructor(
    size: number,
    axes: readonly Axis[],
    private readonly isPeriodic: readonly boolean[],
  ) {
    this.squares = new Float64Array(size).fill(Infinity);
    this.ways = new Float64Array(3 * size);
    this.cells = [0, 1, 2].map((axis) => axes.at(axis)?.cells ?? 1);
    this.spacings = [0, 1, 2].map((axis) => axes.at(axis)?.spacing ?? 0);
    this.strides = [1, this.cells[0], this.cells[0] * this.cells[1]];
  }

  cellOf(index: number, axis: number): number {
    return Math.floor(index / this.strides[axis]) % this.cells[axis];
  }

  locate(index: number, place: Float64Array): void {
    for (let axis = 0; axis < 3; axis++) place[axis] = this.cellOf(index, axis) * this.spacings[axis];
  }

  /** The point one step along an axis, or -1. */
  neighbour(index: number, axis: number, step: number): number {
    const cell = this.cellOf(index, axis) + step;
    if (cell >= 0 && cell < this.cells[axis]) return index + step * this.strides[axis];
    return this.isPeriodic[axis] ? index - step * (this.cells[axis] - 1) * this.strides[axis] : -1;
  }

  /** Offers a point the way of `other`, or no way at all, plus a shift along an axis. Returns whether it is shorter. */
  offer(index: number, other: number, axis: number, shift: number): boolean {
    const { ways } = this;
    const x = (other < 0 ? 0 : ways[3 * other]) + (axis === 0 ? shift : 0);
    const y = (other < 0 ? 0 : ways[3 * other + 1]) + (axis === 1 ? shift : 0);
    const z = (other < 0 ? 0 : ways[3 * other + 2]) + (axis === 2 ? shift : 0);
    const square = x * x + y * y + z * z;
    // Rounding alone must not count as a gain, or the passes might never end.
    if (!(square < this.squares[index] * (1 - 1e-9))) return false;
    this.squares[index] = square;
    ways[3 * index] = x;
    ways[3 * index + 1] = y;
    ways[3 * index + 2] = z;
    return true;
  }

  /** Passes ways on from neighbour to neighbour (Danielsson 1980), as far as `reach`, until none gets shorter. */
  spread(dimensions: number, reach: number): void {
    const { squares, spacings } = this;
    const isQueued = Uint8Array.from(squares, (square) => Number(square < Infinity));
    let front: number[] = [];
    isQueued.forEach((flag, index) => flag && front.push(index));
    while (front.length > 0) {
      const next: number[] = [];
      for (const index of front) {
        isQueued[index] = 0;
        for (let side = 0; side < 2 * dimensions && squares[index] < reach * reach; side++) {
          const axis = side >> 1;
          const step = side % 2 === 0 ? 1 : -1;
          const other = this.neighbour(index, axis, step);
          if (other < 0 || !this.offer(other, index, axis, -step * spacings[axis]) || isQueued[other]) continue;
          isQueued[other] = 1;
          next.push(other);
        }
      }
      front = next;
    }
  }
}

function seed(ways: Ways, values: Float64Array, zeroSet: ZeroSet, dimensions: number): void {
  const place = new Float64Array(3);
  for (let index = 0; index < values.length; index++) {
    if (values[index] === 0) ways.offer(index, -1, 0, 0);
    for (let axis = 0; axis < dimensions; axis++) {
      const other = ways.neighbour(index, axis, 1);
      if (other < 0 || Math.sign(values[index]) * Math.sign(values[other]) >= 0) continue;
      ways.locate(index, place);
      const [start, spacing] = [place[axis], ways.spacings[axis]];
      // From 1 to 2, where bisection takes the same number of steps wherever the root is.
      const root = bisect(1, 2, (trial) => {
        place[axis] = start + (trial - 1) * spacing;
        return zeroSet.valueAt(place) > 0 === values[other] > 0;
      });
      ways.offer(index, -1, axis, (root - 1) * spacing);
      ways.offer(other, -1, axis, (root - 2) * spacing);
    }
  }
}

/** Gives nothing if there is neither a zero contour nor a band. */
export function distancesOf(
  field: Float64Array,
  { axes, dimensions }: CartesianGrid,
  isPeriodic: readonly boolean[],
  band = Infinity,
): Float64Array | undefined {
  const scale = field.reduce((largest, value) => Math.max(largest, Math.abs(value)), Number.MIN_VALUE);
  const values = field.map((value) => value / scale);
  const zeroSet = new ZeroSet(values, axes, isPeriodic);
  const ways = new Ways(field.length, axes, isPeriodic);
  seed(ways, values, zeroSet, dimensions);
  if (band === Infinity && ways.squares.every((square) => square === Infinity)) return undefined;
  const reach = band + 2 * Math.hypot(...ways.spacings);
  ways.spread(dimensions, reach);

  const [target, foot] = [new Float64Array(3), new Float64Array(3)];
  return field.map((value, index) => {
    if (!(ways.squares[index] < reach * reach)) return Math.sign(value) * band;
    ways.locate(index, target);
    for (let axis = 0; axis < 3; axis++) foot[axis] = target[axis] + ways.ways[3 * index + axis];
    // However near the contour a point is, it keeps its side.
    return Math.sign(value) * Math.min(Math.max(zeroSet.approach(target, foot), Number.MIN_VALUE), band);
  });
}

const schema = optionsOf({ ...fieldShape, band: positive.optional() });

/** The distance to the zero contour of a field, with the field's sign. It is fourth order for a smooth contour. */
export function signedDistance(values: ArrayLike<number>, options: SignedDistanceOptions): Float64Array {
  const { grid, boundary, band } = parseOptions('signedDistance', schema, options);
  const lowSides = resolveSides(grid, boundary).filter(({ outward }) => outward < 0);
  const isPeriodic = lowSides.map(({ condition }) => condition === 'periodic');
  const distances = distancesOf(readField('signedDistance', values, grid), grid, isPeriodic, band);
  if (distances) return distances;
  const remedy = 'Subtract the level that you mean, or give a band, which is then the result everywhere.';
  throw new SharpwaveError('INVALID_DATA', `signedDistance: the field never reaches zero. ${remedy}`);
}
