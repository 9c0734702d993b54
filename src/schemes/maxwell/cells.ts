import { isInDomain } from '../../grids/embedded.js';
import type { Grid } from '../../grids/grid.js';
import type { State } from '../../grids/state.js';
import { createPoint } from '../../core/point.js';
import type { Vector3 } from '../../math/vector3.js';
import { AXES3, vector3 } from '../../math/vector3.js';
import type { PackedPoints } from './treecode.js';

/** The cells of a uniform 3D grid that lie in the domain. Arrays over cells hold these alone, in the grid's order. */
export class Cells {
  readonly counts: Vector3;
  readonly spacings: Vector3;
  readonly volume: number;
  readonly length: number;
  /** The index in the grid of each. */
  readonly indices: Uint32Array;
  readonly centres: PackedPoints;
  /** For each point of the grid, its cell or -1. */
  private readonly numbers: Int32Array;

  constructor(readonly grid: Grid) {
    this.counts = vector3((axis) => grid.axes[axis].cells);
    this.spacings = vector3((axis) => (grid.axes[axis].to - grid.axes[axis].from) / this.counts[axis]);
    this.volume = this.spacings[0] * this.spacings[1] * this.spacings[2];
    this.indices = new Uint32Array(grid.size).map((_, index) => index).filter((index) => isInDomain(grid, index));
    this.length = this.indices.length;
    this.numbers = new Int32Array(grid.size).fill(-1);
    this.centres = new Float64Array(3 * this.length);
    const point = createPoint();
    this.indices.forEach((index, cell) => {
      const { x, y, z } = grid.locate(index, point);
      this.centres.set([x, y, z], 3 * cell);
      this.numbers[index] = cell;
    });
  }

  placeOf(cell: number): Vector3 {
    const [index, [nx, ny]] = [this.indices[cell], this.counts];
    return [index % nx, Math.floor(index / nx) % ny, Math.floor(index / (nx * ny))];
  }

  isInBox(i: number, j: number, k: number): boolean {
    const { counts } = this;
    return i >= 0 && j >= 0 && k >= 0 && i < counts[0] && j < counts[1] && k < counts[2];
  }

  /** -1 outside the domain. */
  at(i: number, j: number, k: number): number {
    return this.isInBox(i, j, k) ? this.numbers[i + this.counts[0] * (j + this.counts[1] * k)] : -1;
  }

  /** By differences of second order, which are one-sided at walls. */
  slopeAt(values: Float64Array, cell: number, axis: number): number {
    const { counts, numbers } = this;
    const index = this.indices[cell];
    const stride = axis === 0 ? 1 : axis === 1 ? counts[0] : counts[0] * counts[1];
    const place = Math.floor(index / stride) % counts[axis];
    const below = place > 0 ? numbers[index - stride] : -1;
    const above = place + 1 < counts[axis] ? numbers[index + stride] : -1;
    if (below >= 0 && above >= 0) return (values[above] - values[below]) / (2 * this.spacings[axis]);
    if (below < 0 && above < 0) return 0;
    const step = above < 0 ? -1 : 1;
    const far = place + 2 * step >= 0 && place + 2 * step < counts[axis] ? numbers[index + 2 * step * stride] : -1;
    const rise = values[Math.max(below, above)] - values[cell];
    return (step * (far < 0 ? rise : 2 * rise - (values[far] - values[cell]) / 2)) / this.spacings[axis];
  }

  gradient(values: Float64Array): Float64Array[] {
    return AXES3.map((axis) => values.map((_, cell) => this.slopeAt(values, cell, axis)));
  }

  curl(vector: readonly Float64Array[]): Float64Array[] {
    return curlOf(vector.map((values) => this.gradient(values)));
  }

  /** Continues a field linearly from a cell to a point nearby. */
  extrapolate(values: Float64Array, cell: number, point: Vector3): number {
    const riseAlong = (axis: number): number =>
      this.slopeAt(values, cell, axis) * (point[axis] - this.centres[3 * cell + axis]);
    return values[cell] + riseAlong(0) + riseAlong(1) + riseAlong(2);
  }

  read(state: State, field: number): Float64Array {
    const whole = new Float64Array(this.grid.size);
    state.readRange(field, 0, whole);
    return Float64Array.from(this.indices, (index) => whole[index]);
  }

  /** On the whole grid, with zeros outside the domain. */
  spread(values: Float64Array): Float64Array {
    const whole = new Float64Array(this.grid.size);
    this.indices.forEach((index, cell) => (whole[index] = values[cell]));
    return whole;
  }
}

/** From the gradient of each component. */
export function curlOf(gradients: readonly (readonly Float64Array[])[]): Float64Array[] {
  return AXES3.map((axis) => {
    const [next, last] = [(axis + 1) % 3, (axis + 2) % 3];
    return gradients[last][next].map((slope, k) => slope - gradients[next][last][k]);
  });
}
