// The inverse Lax-Wendroff procedure: the equation turns the derivatives of boundary data in time and along a side into
// derivatives across it.
import type { Moment } from '../../core/moment.js';
import { cellCentre } from '../../grids/cartesian.js';
import type { Grid } from '../../grids/grid.js';
import { basisPolynomials, derivativeWeights } from '../../math/basis-polynomials.js';

/** The `timeRank`-th derivative of u in time is the sum, over the axes, of a coefficient times the `rank`-th. */
export interface ConstantLaw {
  readonly timeRank: 1 | 2;
  readonly rank: 1 | 2;
  readonly coefficients: readonly number[];
  /** The length of the kernel along an axis, for a step. */
  reach(axis: number, step: number): number;
  /** Over how long the data are sampled, where a step is too short to show the derivatives that count. */
  readonly window?: (step: number) => number;
}

const SIDE_POINTS = 7;
/** Data count as rough where their highest difference is more than this share of their range, as at any jump. */
const MOST_ROUGHNESS = 0.25;
const ROUNDING = 1e-11;

/**
 * `SIDE_POINTS` weights for each point of a side, in flat arrays because the sweeps leave nothing in the cache. A short
 * stencil is padded with its own point and zeros. `roughness` gives the highest difference.
 */
interface SideStencils {
  readonly members: Int32Array;
  readonly weights: Float64Array;
  readonly roughness: Float64Array;
}

function blankStencils(points: number): SideStencils {
  const length = points * SIDE_POINTS;
  const members = new Int32Array(length).map((_, at) => Math.floor(at / SIDE_POINTS));
  return { members, weights: new Float64Array(length), roughness: new Float64Array(length) };
}

function isRough(values: Float64Array, count: number, weights: Float64Array, first = 0): boolean {
  let difference = 0;
  let least = Infinity;
  let most = -Infinity;
  for (let k = 0; k < count; k++) {
    difference += weights[first + k] * (values[k] - values[0]);
    least = Math.min(least, values[k]);
    most = Math.max(most, values[k]);
  }
  return Math.abs(difference) > MOST_ROUGHNESS * (most - least) + ROUNDING * Math.abs(most);
}

/** The derivatives across one side, at the points where one condition holds. Each is a polynomial in time. */
export class ImpliedDerivatives {
  /** The points at which the data were too rough to differentiate, in the present step. */
  roughPoints = 0;
  private readonly basis: number[][];
  private readonly highestDifference: Float64Array;
  /** The data, and then each derivative. */
  private readonly levels: Float64Array[];
  private readonly isSmooth: Uint8Array;
  private readonly samples: Float64Array;
  private readonly tangents: { axis: number; skip: number; stencils: SideStencils }[];
  private start = NaN;
  private step = NaN;
  private window = NaN;

  /** `indices` are those of the points next to the side, and `across` the law's coefficient along its outward normal. */
  constructor(
    private readonly law: ConstantLaw,
    private readonly grid: Grid,
    private readonly side: { axis: number; across: number; indices: readonly number[] },
    derivatives: number,
    private readonly sample: (member: number, time: number) => number,
  ) {
    const count = law.window ? 9 : 5;
    this.basis = basisPolynomials(Array.from({ length: count }, (_, k) => k / (count - 1)));
    this.highestDifference = Float64Array.from(derivativeWeights(this.basis.map((_, k) => k))[count - 1]);
    this.levels = Array.from({ length: derivatives + 1 }, () => new Float64Array(side.indices.length * count));
    this.isSmooth = new Uint8Array(side.indices.length);
    this.samples = new Float64Array(Math.max(count, SIDE_POINTS));
    this.tangents = grid.axes
      .map((_, axis) => axis)
      .filter((axis) => axis !== side.axis && law.coefficients[axis] !== 0)
      .map((axis) => ({ axis, skip: 0, stencils: blankStencils(0) }));
  }

  moveTo({ start, step }: Moment): void {
    if (start === this.start && step === this.step) return;
    this.start = NaN;
    this.window = this.law.window?.(step) ?? step;
    this.fitData(start);
    for (const tangent of this.tangents) {
      // Differences over less than the kernel's length would magnify rounding and noise.
      const skip = Math.ceil(this.law.reach(tangent.axis, step) / 2 / this.grid.axes[tangent.axis].spacing);
      if (skip !== tangent.skip) Object.assign(tangent, { skip, stencils: this.stencilsAlong(tangent.axis, skip) });
    }
    for (let level = 1; level < this.levels.length; level++) this.differentiate(level);
    this.roughPoints = this.isSmooth.reduce((count, isSmooth) => count + 1 - isSmooth, 0);
    [this.start, this.step] = [start, step];
  }

  /** The outward derivative of the data, of order `level` times the law's rank, as a stage should see it. */
  at(member: number, level: number, { time, start, step, drift }: Moment): number {
    const count = this.basis.length;
    const terms = this.levels[level];
    const share = (time - start) / this.window;
    const stride = step / this.window;
    let value = 0;
    let curvature = 0;
    for (let power = count - 1; power >= 0; power--) {
      value = value * share + terms[member * count + power];
      if (power > 1) curvature = curvature * share + power * (power - 1) * terms[member * count + power];
    }
    return value + drift * (stride * stride) * curvature;
  }

  private fitData(start: number): void {
    const { basis, samples, isSmooth } = this;
    const count = basis.length;
    const [data] = this.levels;
    for (let member = 0; member < isSmooth.length; member++) {
      for (let k = 0; k < count; k++) samples[k] = this.sample(member, start + (k * this.window) / (count - 1));
      isSmooth[member] = Number(!isRough(samples, count, this.highestDifference));
      data[member * count] = samples[0];
      for (let power = 1; power < count; power++) {
        let term = 0;
        for (let k = 1; k < count; k++) term += basis[k][power] * (samples[k] - samples[0]);
        data[member * count + power] = isSmooth[member] * term;
      }
    }
  }

  private differentiate(level: number): void {
    const { law, samples, isSmooth, tangents } = this;
    const count = this.basis.length;
    const [from, to] = [this.levels[level - 1], this.levels[level]];
    const [perTime, perAcross] = [this.window ** -law.timeRank, 1 / this.side.across];
    for (let member = 0, at = 0; member < isSmooth.length; member++, at += count) {
      for (let power = 0; power < count; power++) {
        const factor = law.timeRank === 1 ? power + 1 : (power + 1) * (power + 2);
        to[at + power] = power + law.timeRank < count ? factor * perTime * from[at + power + law.timeRank] : 0;
      }
      let isUsable = isSmooth[member] === 1;
      const first = member * SIDE_POINTS;
      for (const { axis, stencils } of tangents) {
        const { members, weights, roughness } = stencils;
        for (let k = 0; k < SIDE_POINTS; k++) {
          const other = members[first + k] * count;
          const weight = law.coefficients[axis] * weights[first + k];
          samples[k] = from[other];
          for (let power = 0; power < count; power++)
            to[at + power] -= weight * (from[other + power] - from[at + power]);
        }
        if (isRough(samples, SIDE_POINTS, roughness, first)) isUsable = false;
      }
      // A higher derivative that is mere rounding looks rough too, and dropping it is no repair.
      if (level === 1 && !isUsable) isSmooth[member] = 0;
      for (let power = 0; power < count; power++) to[at + power] *= isUsable ? perAcross : 0;
    }
  }

  /** Stencils take every `skip`-th point, and shift so as to stay where the condition holds. */
  private stencilsAlong(axis: number, skip: number): SideStencils {
    const { axes } = this.grid;
    const { indices } = this.side;
    const stride = axes.slice(0, axis).reduce((product, { cells }) => product * cells, 1);
    const cellOf = (index: number): number => Math.floor(index / stride) % axes[axis].cells;
    const memberOf = new Map(indices.map((index, member) => [index, member]));
    const stencils = blankStencils(indices.length);
    for (const first of indices.filter((index) => cellOf(index) === 0 || !memberOf.has(index - stride))) {
      const run: number[] = [];
      for (let index = first; run.length + cellOf(first) < axes[axis].cells; index += stride) {
        const member = memberOf.get(index);
        if (member === undefined) break;
        run.push(member);
      }
      const size = Math.min(SIDE_POINTS, run.length);
      const apart = Math.max(1, Math.min(skip, Math.floor(run.length / size)));
      run.forEach((member, own) => {
        const [before, after] = [Math.floor(own / apart), Math.floor((run.length - 1 - own) / apart)];
        const back = Math.min(before, Math.max(size >> 1, size - 1 - after));
        const places = Array.from({ length: size }, (_, k) => own + (k - back) * apart);
        const positionAt = (place: number): number => cellCentre(axes[axis], cellOf(first) + place);
        const nodes = places.map((place) => positionAt(place) - positionAt(own));
        const weights = derivativeWeights(nodes);
        const scale = ((nodes[size - 1] - nodes[0]) / (size - 1)) ** (size - 1);
        places.forEach((place, k) => {
          const at = member * SIDE_POINTS + k;
          stencils.members[at] = run[place];
          stencils.weights[at] = weights.at(this.law.rank)?.[k] ?? 0;
          if (size > 3) stencils.roughness[at] = weights[size - 1][k] * scale;
        });
      });
    }
    return stencils;
  }
}
