// Cho, Boscarino, Russo and Yun (2021), (4.17) and (4.19).
import type { VelocityAxes } from '../collision-plan.js';
import { exponential } from './exponential.js';
import { factorSymmetric, solveSymmetric } from './symmetric-solve.js';

const MOST_ITERATIONS = 40;
/** The linear correction that follows leaves the square of this. */
const TOLERANCE = 1e-8;
/** A variance below this times the spacing squared is a gas on one velocity, and more cooling would end in rounding. */
const COLDEST = 1e-6;
const FIRST_EXPONENTS = [0, 0, 0, -0.5];
const INVERSE_ROOT_OF_TWO_PI = 0.3989422804014327;

/** Sums a function of velocity times 1, x, y and x² + y², row by row. */
export function sumMoments(values: Float64Array, [xs, ys]: readonly Float64Array[], sums: Float64Array): void {
  sums.fill(0);
  for (let j = 0, at = 0; j < ys.length; j++) {
    let zeroth = 0;
    let first = 0;
    let second = 0;
    for (let i = 0; i < xs.length; i++, at++) {
      zeroth += values[at];
      first += xs[i] * values[at];
      second += xs[i] * (xs[i] * values[at]);
    }
    sums[0] += zeroth;
    sums[1] += first;
    sums[2] += ys[j] * zeroth;
    sums[3] += second + ys[j] * (ys[j] * zeroth);
  }
}

/**
 * A discrete Maxwellian of unit sum. It is a product of one factor for each axis, in the variable z = (v - u) / scale,
 * which keeps its equations well conditioned. A line of velocities counts as a plane with one row, at zero.
 */
export class Maxwellian {
  private readonly offsets: readonly Float64Array[];
  private readonly factors: readonly Float64Array[];
  private readonly powers = [new Float64Array(5), Float64Array.of(1, 0, 0, 0, 0)];
  /** Of 1, zx, zy and |z|², weighted by the Maxwellian if that is entropic. */
  private readonly gram = [0, 1, 2, 3].map(() => new Float64Array(4));
  private readonly exponents = new Float64Array(4);
  private readonly step = new Float64Array(4);
  private readonly isEntropic: boolean;
  /** The mean of |z|² that is aimed at. */
  private energy = 0;

  constructor(private readonly axes: VelocityAxes) {
    const counts = [0, 1].map((d) => axes.velocities.at(d)?.length ?? 1);
    this.offsets = counts.map((count) => new Float64Array(count));
    this.factors = counts.map((count) => new Float64Array(count).fill(1));
    this.isEntropic = axes.maxwellian === 'entropic';
  }

  /** `variance` is RT. Returns false if Newton's method finds none. */
  fit(velocity: ArrayLike<number>, variance: number): boolean {
    const { gram, step, exponents, isEntropic } = this;
    const coarsest = Math.max(...this.axes.spacings);
    if (isEntropic && variance < COLDEST * coarsest * coarsest) return false;
    // A narrower start than half a spacing could fall between the velocities.
    const start = isEntropic ? Math.max(variance, 0.25 * coarsest * coarsest) : variance;
    this.energy = (this.axes.velocities.length * variance) / start;
    exponents.set(FIRST_EXPONENTS);
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      this.sample(velocity, 1 / Math.sqrt(start));
      step.set([1 - gram[0][0], -gram[0][1], -gram[0][2], this.energy - gram[0][3]]);
      factorSymmetric(gram);
      if (!isEntropic) return true;
      solveSymmetric(gram, step);
      const size = Math.abs(step[0]) + Math.abs(step[1]) + Math.abs(step[2]) + Math.abs(step[3]);
      if (size < TOLERANCE) return true;
      const damping = 1 / Math.max(1, size);
      for (let n = 0; n < 4; n++) exponents[n] += damping * step[n];
    }
    return false;
  }

  /** Writes M - f, for the M with the moments of f, whose sum is given. */
  gapFrom(f: Float64Array, sum: number, gap: Float64Array): void {
    this.write(sum, gap);
    for (let at = 0; at < gap.length; at++) gap[at] -= f[at];
    this.removeExcess(gap, 0);
  }

  /** Writes the M that has this sum. */
  valuesFor(sum: number, values: Float64Array): void {
    this.write(sum, values);
    this.removeExcess(values, sum);
  }

  private write(sum: number, values: Float64Array): void {
    const [along, across] = this.factors;
    for (let j = 0, at = 0; j < across.length; j++) {
      for (let i = 0; i < along.length; i++) values[at++] = sum * across[j] * along[i];
    }
  }

  /** Subtracts the polynomial that carries whatever moments the values have beyond those of a gas with this sum. */
  private removeExcess(values: Float64Array, sum: number): void {
    if (this.axes.maxwellian === 'sampled') return;
    const { step: excess, offsets, isEntropic } = this;
    sumMoments(values, offsets, excess);
    excess[0] -= sum;
    excess[3] -= sum * this.energy;
    solveSymmetric(this.gram, excess);
    const [xs, ys] = offsets;
    const [along, across] = this.factors;
    for (let j = 0, at = 0; j < ys.length; j++) {
      const constant = excess[0] + ys[j] * (excess[2] + ys[j] * excess[3]);
      for (let i = 0; i < xs.length; i++) {
        const polynomial = constant + xs[i] * (excess[1] + xs[i] * excess[3]);
        values[at++] -= isEntropic ? across[j] * along[i] * polynomial : polynomial;
      }
    }
  }

  private sample(velocity: ArrayLike<number>, inverseScale: number): void {
    const { exponents, gram } = this;
    const { velocities, spacings } = this.axes;
    for (let d = 0; d < velocities.length; d++) {
      const height = INVERSE_ROOT_OF_TWO_PI * spacings[d] * inverseScale;
      const constant = d === 0 ? exponents[0] : 0;
      const sums = this.powers[d].fill(0);
      for (let n = 0; n < velocities[d].length; n++) {
        const z = (this.offsets[d][n] = (velocities[d][n] - velocity[d]) * inverseScale);
        const factor = height * exponential(constant + z * (exponents[1 + d] + z * exponents[3]));
        this.factors[d][n] = factor;
        for (let power = 0, term = this.isEntropic ? factor : 1; power < 5; power++, term *= z) sums[power] += term;
      }
    }
    const [x, y] = this.powers;
    gram[0].set([x[0] * y[0], x[1] * y[0], x[0] * y[1], x[2] * y[0] + x[0] * y[2]]);
    gram[1].set([x[2] * y[0], x[1] * y[1], x[3] * y[0] + x[1] * y[2]], 1);
    gram[2].set([velocities.length === 2 ? x[0] * y[2] : 1, x[2] * y[1] + x[0] * y[3]], 2);
    gram[3][3] = x[4] * y[0] + 2 * x[2] * y[2] + x[0] * y[4];
  }
}
