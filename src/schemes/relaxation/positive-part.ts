import type { VelocityAxes } from '../../kernels/collision-plan.js';
import { Maxwellian, sumMoments } from '../../kernels/reference/maxwellian.js';

/** The share starts at this times that of the negative values, and grows by it. */
const MARGIN = 8;

/**
 * Gives a function that removes the negative values of a distribution and keeps its moments: it pools them with a small
 * share of the positive ones, and replaces the pool with its Maxwellian. It does nothing if no share will serve.
 */
export function negativeRemover(axes: VelocityAxes): (f: Float64Array) => void {
  const maxwellian = new Maxwellian(axes);
  const velocities = [axes.velocities[0], axes.velocities.at(1) ?? new Float64Array(1)];
  const pool = new Float64Array(velocities[0].length * velocities[1].length);
  const sums = new Float64Array(4);

  function fitsPool(): boolean {
    sumMoments(pool, velocities, sums);
    const velocity = [sums[1] / sums[0], sums[2] / sums[0]];
    const variance = (sums[3] / sums[0] - velocity[0] ** 2 - velocity[1] ** 2) / axes.velocities.length;
    return sums[0] > 0 && variance > 0 && maxwellian.fit(velocity, variance);
  }

  return (f) => {
    let [positive, negative] = [0, 0];
    for (const value of f) {
      if (value < 0) negative -= value;
      else positive += value;
    }
    if (negative === 0) return;
    for (let share = Math.max(negative / positive, Number.EPSILON); share < 1;) {
      share = Math.min(MARGIN * share, 1);
      for (let n = 0; n < f.length; n++) pool[n] = f[n] < 0 ? f[n] : share * f[n];
      if (!fitsPool()) continue;
      maxwellian.valuesFor(sums[0], pool);
      for (let n = 0; n < f.length; n++) f[n] = (1 - share) * Math.max(f[n], 0) + pool[n];
      return;
    }
  };
}
