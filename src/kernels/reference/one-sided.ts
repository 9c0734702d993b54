// One-sided derivatives. A slope between two points is the mean of the derivative, so they are reconstructions.
import type { DerivativeRule, GradientRange } from '../hamiltonian-plan.js';
import { ghostsOf, spreadOf } from '../hamiltonian-plan.js';
import { EnoChoice } from './eno.js';
import { wenoCorrection } from './weno.js';

export class OneSided {
  private readonly reach: number;
  /** Upwind first. */
  private readonly slopes: Float64Array;
  private readonly eno: EnoChoice | undefined;
  private epsilon = 0;

  constructor(private readonly rule: Exclude<DerivativeRule, { method: 'given' }>) {
    this.reach = ghostsOf(rule);
    this.slopes = new Float64Array(2 * this.reach - 1);
    if (rule.method === 'eno') this.eno = new EnoChoice({ order: rule.order, data: 'means', bias: rule.bias });
  }

  scaleTo(range: GradientRange): void {
    const spread = spreadOf(range);
    if (this.rule.method === 'weno') this.epsilon = 4 * this.rule.epsilon * (spread * spread) + 1e-300;
  }

  /** `side` is 1 for the stencil that leans backward, and -1 for the other. */
  derivative(values: Float64Array, at: number, stride: number, inverseSpacing: number, side: number): number {
    const { slopes, reach } = this;
    for (let n = 0; n < slopes.length; n++) {
      const behind = at + (side > 0 ? n - reach : reach - 1 - n) * stride;
      slopes[n] = (values[behind + stride] - values[behind]) * inverseSpacing;
    }
    const nearest = slopes[reach - 1];
    const derivative = this.eno ? nearest + this.enoOffset(this.eno) : this.weno();
    const leeway = this.rule.curvature / inverseSpacing;
    if (nearest - leeway > derivative) return nearest - leeway;
    return nearest + leeway < derivative ? nearest + leeway : derivative;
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
    const correction = wenoCorrection(s[1] - s[0], s[2] - s[1], s[3] - s[2], s[4] - s[3], this.epsilon, isZ);
    return 0.5 * (s[2] + s[3]) + (s[2] - s[1] - (s[4] - s[3]) - correction) * (1 / 12);
  }
}
