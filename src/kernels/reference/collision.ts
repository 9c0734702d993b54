// The BGK collision: moments, Maxwellian and relaxation.
import type { Collider, CollisionPlan } from '../collision-plan.js';
import { VARIANCE_ROUNDING } from '../collision-plan.js';
import { exponential, logarithm } from './exponential.js';
import { Maxwellian, sumMoments } from './maxwellian.js';

export class ReferenceCollider implements Collider {
  private readonly maxwellian: Maxwellian;
  private readonly velocities: readonly Float64Array[];
  private readonly points: number;
  /** Between consecutive velocities, whichever axis they are along. */
  private readonly stride: number;
  /** The rest are those of the point at hand. */
  private readonly f: Float64Array;
  private readonly gap: Float64Array;
  private readonly sums = new Float64Array(4);
  private readonly velocity = new Float64Array(2);
  private variance = 0;
  private time = 0;

  constructor(private readonly plan: CollisionPlan) {
    const { counts, strides } = plan.lattice;
    const dimensions = plan.velocities.length;
    this.maxwellian = new Maxwellian(plan);
    this.velocities = [plan.velocities[0], plan.velocities.at(1) ?? new Float64Array(1)];
    this.points = counts[0] * (dimensions === 2 ? counts[1] : 1);
    this.stride = strides[dimensions];
    this.f = new Float64Array(this.velocities[0].length * this.velocities[1].length);
    this.gap = this.f.slice();
  }

  measure(values: Float64Array, knudsen: Float64Array, gas: Float64Array): void {
    for (let point = 0; point < this.points; point++) this.measurePoint(point, values, knudsen, gas);
  }

  relax(
    values: Float64Array,
    knudsen: Float64Array,
    gas: Float64Array,
    duration: number,
    rates?: Float64Array,
  ): number {
    const { maxwellian, f, gap, sums, stride } = this;
    let failed = 0;
    for (let point = 0; point < this.points; point++) {
      this.measurePoint(point, values, knudsen, gas);
      if (!(sums[0] > 0 && this.variance > 0)) continue;
      const isFound = maxwellian.fit(this.velocity, this.variance);
      if (isFound) maxwellian.gapFrom(f, sums[0], gap);
      else gap.fill(0);
      failed += Number(!isFound);
      const frequency = 1 / (this.time + duration);
      const share = duration / (this.time + duration);
      for (let n = 0, at = this.offsetOf(point); n < f.length; n++, at += stride) {
        values[at] = f[n] + share * gap[n];
        if (rates) rates[at] = frequency * gap[n];
      }
    }
    return failed;
  }

  private offsetOf(point: number): number {
    const { counts, strides } = this.plan.lattice;
    return (point % counts[0]) + Math.floor(point / counts[0]) * strides[1];
  }

  private measurePoint(point: number, values: Float64Array, knudsen: Float64Array, gas: Float64Array): void {
    const { f, sums, velocity, stride, points } = this;
    const { spacings, gasConstant, densityExponent, temperatureExponent } = this.plan;
    for (let n = 0, at = this.offsetOf(point); n < f.length; n++, at += stride) f[n] = values[at];
    sumMoments(f, this.velocities, sums);
    for (let d = 0; d < 2; d++) velocity[d] = sums[1 + d] / sums[0];
    const speedSquared = velocity[0] * velocity[0] + velocity[1] * velocity[1];
    this.variance = (sums[3] / sums[0] - speedSquared) / spacings.length;
    if (Math.abs(this.variance) < VARIANCE_ROUNDING * speedSquared) this.variance = VARIANCE_ROUNDING * speedSquared;

    const density = sums[0] * (spacings[0] * (spacings.at(1) ?? 1));
    const temperature = this.variance / gasConstant;
    this.time = knudsen[point];
    if (densityExponent !== 0 || temperatureExponent !== 0) {
      this.time *= exponential(densityExponent * logarithm(density) + temperatureExponent * logarithm(temperature));
    }
    gas[point] = density;
    gas[points + point] = velocity[0];
    gas[2 * points + point] = velocity[1];
    gas[3 * points + point] = temperature;
    gas[4 * points + point] = this.time;
  }
}
