import type { Axis } from '../../grids/cartesian.js';

/** How far past its outermost points the field is continued, in cells. */
const OVERHANG = 2;
const [MOST_MOVES, MOST_NEWTON_STEPS] = [16, 8];

const dot = (a: Float64Array, b: Float64Array): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** The Lagrange weights of up to four points along one axis, and their derivatives. */
class AxisStencil {
  readonly size: number;
  readonly offsets = new Int32Array(4);
  readonly weights = new Float64Array([1, 0, 0, 0]);
  readonly slopes = new Float64Array(4);
  /** The bounds on a place, which is measured from the first point. */
  readonly least: number;
  readonly greatest: number;

  constructor(
    private readonly cells: number,
    readonly spacing: number,
    private readonly stride: number,
    private readonly isPeriodic: boolean,
  ) {
    this.size = isPeriodic && cells > 1 ? 4 : Math.min(cells, 4);
    this.least = isPeriodic ? -Infinity : -OVERHANG * spacing;
    this.greatest = isPeriodic ? Infinity : (cells - 1 + OVERHANG) * spacing;
  }

  moveTo(place: number): void {
    const { size, cells, spacing } = this;
    const below = Math.floor(place / spacing) - 1;
    const first = this.isPeriodic ? below : Math.max(0, Math.min(below, cells - size));
    const local = place / spacing - first;
    for (let n = 0; n < size; n++) {
      let weight = 1;
      let slope = 0;
      let divisor = 1;
      for (let other = 0; other < size; other++) {
        if (other === n) continue;
        slope = slope * (local - other) + weight;
        weight *= local - other;
        divisor *= n - other;
      }
      this.weights[n] = weight / divisor;
      this.slopes[n] = slope / (divisor * spacing);
      this.offsets[n] = (first + n - cells * Math.floor((first + n) / cells)) * this.stride;
    }
  }
}

/** Where the piecewise cubic through a field vanishes. Places are measured from the first point of the grid. */
export class ZeroSet {
  private readonly stencils: AxisStencil[];
  private readonly finest: number;
  private readonly coarsest: number;
  /** At the place that was last evaluated. */
  private readonly gradient = new Float64Array(3);
  private readonly slant = new Float64Array(3);
  private readonly trial = new Float64Array(3);

  constructor(
    private readonly values: Float64Array,
    axes: readonly Axis[],
    isPeriodic: readonly boolean[],
  ) {
    let stride = 1;
    this.stencils = [0, 1, 2].map((axis) => {
      const { cells = 1, spacing = 1 } = axes.at(axis) ?? {};
      return new AxisStencil(cells, spacing, (stride *= cells) / cells, isPeriodic.at(axis) ?? false);
    });
    this.finest = Math.min(...axes.map(({ spacing }) => spacing));
    this.coarsest = Math.max(...axes.map(({ spacing }) => spacing));
  }

  valueAt(place: Float64Array): number {
    const { values, gradient, stencils } = this;
    const x = stencils[0];
    const y = stencils[1];
    const z = stencils[2];
    for (let axis = 0; axis < 3; axis++) {
      if (stencils[axis].size > 1) stencils[axis].moveTo(place[axis]);
      gradient[axis] = 0;
    }
    let value = 0;
    for (let k = 0; k < z.size; k++) {
      for (let j = 0; j < y.size; j++) {
        let row = 0;
        let rowSlope = 0;
        for (let i = 0; i < x.size; i++) {
          const sample = values[x.offsets[i] + y.offsets[j] + z.offsets[k]];
          row += x.weights[i] * sample;
          rowSlope += x.slopes[i] * sample;
        }
        value += row * y.weights[j] * z.weights[k];
        gradient[0] += rowSlope * y.weights[j] * z.weights[k];
        gradient[1] += row * y.slopes[j] * z.weights[k];
        gradient[2] += row * y.weights[j] * z.slopes[k];
      }
    }
    return value;
  }

  /**
   * Slides `foot`, which is on the set, to the nearest place to `target` around there, and returns their distance.
   * The moves are those of Chopp (2001), shortened for the curvature that they meet, and kept only if they gain.
   */
  approach(target: Float64Array, foot: Float64Array): number {
    const { slant, trial, stencils } = this;
    this.valueAt(foot);
    let distance = this.findSlant(target, foot);
    let share = 1;
    for (let moves = 0; moves < MOST_MOVES; moves++) {
      const before = Math.sqrt(dot(slant, slant));
      share = Math.min(share, this.coarsest / before);
      for (let axis = 0; axis < 3; axis++) {
        const room = (slant[axis] > 0 ? stencils[axis].greatest : stencils[axis].least) - foot[axis];
        if (slant[axis] !== 0) share = Math.min(share, room / slant[axis]);
      }
      // The distance stands to fall by about share * before² / distance.
      if (!(share * before * before > 1e-12 * distance * this.finest)) break;

      let gap = 0;
      for (let axis = 0; axis < 3; axis++) trial[axis] = foot[axis] + share * slant[axis];
      const isOnSet = this.project(trial);
      for (let axis = 0; axis < 3; axis++) gap += (target[axis] - trial[axis]) ** 2;
      if (!isOnSet || !(Math.sqrt(gap) < distance)) {
        share /= 4;
        continue;
      }
      const x = slant[0];
      const y = slant[1];
      const z = slant[2];
      foot.set(trial);
      distance = this.findSlant(target, foot);
      const left = (slant[0] * x + slant[1] * y + slant[2] * z) / (before * before);
      share /= Math.max(1 - left, 0.1);
    }
    return distance;
  }

  /** Sets `slant` to the part of the way to the target that lies along the set, and returns the whole length. */
  private findSlant(target: Float64Array, foot: Float64Array): number {
    const { slant, gradient } = this;
    for (let axis = 0; axis < 3; axis++) slant[axis] = target[axis] - foot[axis];
    const length = Math.sqrt(dot(slant, slant));
    const across = dot(slant, gradient) / dot(gradient, gradient);
    for (let axis = 0; axis < 3; axis++) slant[axis] -= across * gradient[axis];
    return length;
  }

  /** Newton's method along the gradient. Returns whether it reached the set nearby. */
  private project(place: Float64Array): boolean {
    const { gradient } = this;
    for (let steps = 0; steps < MOST_NEWTON_STEPS; steps++) {
      const value = this.valueAt(place);
      const steepness = dot(gradient, gradient);
      const length = Math.abs(value) / Math.sqrt(steepness);
      if (!(length < this.coarsest)) return false;
      for (let axis = 0; axis < 3; axis++) place[axis] -= (value / steepness) * gradient[axis];
      if (length < 1e-6 * this.finest) return true;
    }
    return false;
  }
}
