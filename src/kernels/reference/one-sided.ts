// One-sided derivatives. A slope between two points is the mean of the derivative, so they are reconstructions.
import type { DerivativeRule, DerivativeScales, HamiltonianPlan } from '../hamiltonian-plan.js';
import { ghostsOf, spreadOf } from '../hamiltonian-plan.js';
import { EnoChoice } from './eno.js';
import { max, min } from './hamiltonians.js';
import { WenoShape } from './weno.js';

export function metricAt({ metrics, layout }: HamiltonianPlan, at: number, axis: number): number {
  return metrics ? metrics[at + axis * layout.planeLength] : 1;
}

export class OneSided {
  backward = 0;
  forward = 0;
  private readonly reach: number;
  /** Upwind first. */
  private readonly slopes: Float64Array;
  private readonly eno: EnoChoice | undefined;
  private readonly shape = new WenoShape();
  private epsilon = 0;
  private kinkScale = 0;

  constructor(
    private readonly rule: Exclude<DerivativeRule, { method: 'given' }>,
    private readonly plan: HamiltonianPlan,
  ) {
    this.reach = ghostsOf(rule);
    this.slopes = new Float64Array(2 * this.reach - 1);
    if (rule.method === 'eno') this.eno = new EnoChoice({ order: rule.order, data: 'means', bias: rule.bias });
  }

  scaleTo({ range, kinkScale }: DerivativeScales): void {
    const spread = spreadOf(range);
    if (this.rule.method === 'weno') this.epsilon = 4 * this.rule.epsilon * (spread * spread) + 1e-300;
    this.kinkScale = kinkScale;
  }

  /** Sets `backward` and `forward`, but may leave out the one that a wind makes needless. */
  derive(values: Float64Array, at: number, axis: number, wind: number): void {
    const { kinkScale, plan } = this;
    const stride = plan.layout.strides[axis];
    const inverseSpacing = plan.inverseSpacing[axis];
    const metric = metricAt(plan, at, axis);
    const behind = (values[at] - values[at - stride]) * inverseSpacing * metric;
    const ahead = (values[at + stride] - values[at]) * inverseSpacing * metric;
    let backward = wind >= 0 || kinkScale > 0 ? this.fromSide(1, values, at, stride, inverseSpacing) * metric : 0;
    let forward = wind <= 0 || kinkScale > 0 ? this.fromSide(-1, values, at, stride, inverseSpacing) * metric : 0;
    if (kinkScale > 0) {
      const gap = (forward - backward) * kinkScale;
      const fade = min(gap * gap, 1);
      backward += fade * (behind - backward);
      forward += fade * (ahead - forward);
    }
    // The projection of Osher and Shu (1991), equation 2.22.
    const leeway = this.rule.curvature / inverseSpacing;
    this.backward = min(behind + leeway, max(behind - leeway, backward));
    this.forward = min(ahead + leeway, max(ahead - leeway, forward));
  }

  /** `side` is 1 for the stencil that leans backward, and -1 for the other. */
  private fromSide(side: number, values: Float64Array, at: number, stride: number, inverseSpacing: number): number {
    const { slopes, reach } = this;
    for (let n = 0; n < slopes.length; n++) {
      const behind = at + (side > 0 ? n - reach : reach - 1 - n) * stride;
      slopes[n] = (values[behind + stride] - values[behind]) * inverseSpacing;
    }
    return this.eno ? slopes[reach - 1] + this.enoOffset(this.eno) : this.weno();
  }

  /** Osher and Shu (1991), equation 2.16. */
  private enoOffset(eno: EnoChoice): number {
    const { slopes } = this;
    for (let n = 0; n < slopes.length - 1; n++) slopes[n] = slopes[n + 1] - slopes[n];
    return eno.reconstruct(slopes);
  }

  /** Jiang and Peng (2000). */
  private weno(): number {
    const { slopes: s, rule } = this;
    const isZ = rule.method === 'weno' && rule.weights === 'z';
    const size = this.shape.measure(s[1] - s[0], s[2] - s[1], s[3] - s[2], s[4] - s[3]);
    const correction = this.shape.correction(size, this.epsilon, isZ);
    return 0.5 * (s[2] + s[3]) + (s[2] - s[1] - (s[4] - s[3]) - correction) * (1 / 12);
  }
}
