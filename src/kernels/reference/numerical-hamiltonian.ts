// The numerical Hamiltonians of Osher and Shu (1991), section 2.
import { symmetricSum } from '../../math/symmetric-sum.js';
import type { GradientRange, HamiltonianFlux, HamiltonianPlan } from '../hamiltonian-plan.js';
import type { PointHamiltonian } from './hamiltonians.js';
import { max, min } from './hamiltonians.js';
import { metricAt } from './one-sided.js';

/** At one point, whose derivatives the caller writes to `backward` and `forward`. */
export class NumericalHamiltonian {
  readonly backward = new Float64Array(3);
  readonly forward = new Float64Array(3);
  /** 1 along an axis whose backward derivative is upwind, and -1 where the forward one is. */
  readonly winds = new Float64Array(3);
  range: GradientRange = { lowest: [0, 0, 0], highest: [0, 0, 0] };
  speeds: readonly number[] = [0, 0, 0];
  private readonly gradient = new Float64Array(3);
  private readonly dissipation = new Float64Array(3);
  private readonly lower = new Float64Array(3);
  private readonly upper = new Float64Array(3);

  constructor(
    private readonly hamiltonian: PointHamiltonian,
    private readonly flux: HamiltonianFlux,
    private readonly dimensions: number,
  ) {}

  /** The winds of algorithm 2.2, from the first differences of a state. */
  findWindsAt(values: Float64Array, at: number, plan: HamiltonianPlan): void {
    const { layout, inverseSpacing } = plan;
    for (let axis = 0; axis < this.dimensions; axis++) {
      const stride = layout.strides[axis];
      const metric = metricAt(plan, at, axis);
      this.backward[axis] = (values[at] - values[at - stride]) * inverseSpacing[axis] * metric;
      this.forward[axis] = (values[at + stride] - values[at]) * inverseSpacing[axis] * metric;
    }
    this.findWinds();
  }

  /** Sets the derivatives along an axis. A wind lets the upwind one stand for both. */
  set(axis: number, backward: number, forward: number, wind = 0): void {
    this.backward[axis] = wind < 0 ? forward : backward;
    this.forward[axis] = wind > 0 ? backward : forward;
  }

  evaluate(): number {
    const { flux, hamiltonian, winds, gradient, dissipation } = this;
    if (flux === 'godunov' || flux === 'godunov-reordered') {
      return hamiltonian.godunov(this.backward, this.forward, flux === 'godunov-reordered');
    }
    const upwinds = flux === 'roe' || flux === 'roe-fixed';
    if (upwinds) this.findWinds();
    for (let axis = 0; axis < this.dimensions; axis++) {
      let speed = this.speeds[axis];
      let wind = upwinds ? winds[axis] : 0;
      if (flux !== 'lf' && wind === 0) {
        if (upwinds) wind = this.windAlong(axis, false);
        if (wind === 0) speed = this.speedAlong(axis, flux === 'lllf');
      }
      const backward = this.backward[axis];
      const forward = this.forward[axis];
      gradient[axis] = wind > 0 ? backward : wind < 0 ? forward : 0.5 * (backward + forward);
      dissipation[axis] = wind === 0 ? speed * (0.5 * (forward - backward)) : 0;
    }
    return hamiltonian.value(gradient) - symmetricSum(dissipation, this.dimensions);
  }

  speedAlong(axis: number, isLocal: boolean): number {
    this.setBox(axis, isLocal);
    return this.hamiltonian.speed(axis, this.lower, this.upper);
  }

  private windAlong(axis: number, isLocal: boolean): number {
    this.setBox(axis, isLocal);
    const { least, greatest } = this.hamiltonian.slopes(axis, this.lower, this.upper);
    return least >= 0 ? 1 : greatest <= 0 ? -1 : 0;
  }

  /** Unless it is local, the box takes the other components over their whole range, which makes the scheme monotone. */
  private setBox(axis: number, isLocal: boolean): void {
    const { backward, forward, lower, upper, range } = this;
    for (let n = 0; n < this.dimensions; n++) {
      lower[n] = min(backward[n], forward[n]);
      upper[n] = max(backward[n], forward[n]);
      if (isLocal || n === axis) continue;
      lower[n] = min(lower[n], range.lowest[n]);
      upper[n] = max(upper[n], range.highest[n]);
    }
  }

  /** All zero at a sonic point, unless the flux is Roe's. */
  private findWinds(): void {
    const { winds } = this;
    for (let axis = 0; axis < this.dimensions; axis++) {
      winds[axis] = this.flux === 'roe' ? this.roeWind(axis) : this.windAlong(axis, true);
      if (winds[axis] !== 0) continue;
      winds.fill(0);
      return;
    }
  }

  private roeWind(axis: number): number {
    const { backward, forward, gradient, hamiltonian } = this;
    for (let n = 0; n < this.dimensions; n++) gradient[n] = 0.5 * (backward[n] + forward[n]);
    gradient[axis] = min(backward[axis], forward[axis]);
    const below = hamiltonian.value(gradient);
    gradient[axis] = max(backward[axis], forward[axis]);
    return hamiltonian.value(gradient) >= below ? 1 : -1;
  }
}
