import { lineStarts } from '../../grids/layout.js';
import type {
  DerivativeScales,
  GradientRange,
  HamiltonianPlan,
  HamiltonianStage,
  HamiltonianSweep,
} from '../hamiltonian-plan.js';
import { Front, max, min, Ridge } from './hamiltonians.js';
import { NumericalHamiltonian } from './numerical-hamiltonian.js';
import { metricAt, OneSided } from './one-sided.js';

const NO_PLANES = new Float64Array(0);

export class ReferenceHamiltonianSweep implements HamiltonianSweep {
  private readonly rows: Uint32Array;
  private readonly oneSided: OneSided | undefined;

  constructor(private readonly plan: HamiltonianPlan) {
    this.rows = lineStarts(plan.layout, 0);
    if (plan.derivatives.method !== 'given') this.oneSided = new OneSided(plan.derivatives, plan);
  }

  survey(values: Float64Array): GradientRange {
    const { dimensions, cells, strides, planeLength } = this.plan.layout;
    const isGiven = !this.oneSided;
    const range = { lowest: [0, 0, 0], highest: [0, 0, 0] };
    for (let axis = 0; axis < dimensions; axis++) {
      let lowest = Infinity;
      let highest = -Infinity;
      for (const first of this.rows) {
        for (let at = first; at < first + cells[0]; at++) {
          const backward = isGiven ? values[at + 2 * axis * planeLength] : values[at] - values[at - strides[axis]];
          const forward = isGiven ? values[at + (2 * axis + 1) * planeLength] : values[at + strides[axis]] - values[at];
          const metric = metricAt(this.plan, at, axis);
          lowest = min(min(backward, forward) * metric, lowest);
          highest = max(max(backward, forward) * metric, highest);
        }
      }
      // Adding zero drops the sign of a zero, which would depend on the order.
      const scale = isGiven ? 1 : this.plan.inverseSpacing[axis];
      range.lowest[axis] = lowest * scale + 0;
      range.highest[axis] = highest * scale + 0;
    }
    return range;
  }

  differentiate(input: Float64Array, scales: DerivativeScales, derivatives: Float64Array): void {
    const { oneSided, plan } = this;
    const { dimensions, cells, planeLength } = plan.layout;
    if (!oneSided) throw new RangeError('the plan has no rule for derivatives');
    oneSided.scaleTo(scales);
    for (let axis = 0; axis < dimensions; axis++) {
      for (const first of this.rows) {
        for (let at = first; at < first + cells[0]; at++) {
          oneSided.derive(input, at, axis, 0);
          derivatives[at + 2 * axis * planeLength] = oneSided.backward;
          derivatives[at + (2 * axis + 1) * planeLength] = oneSided.forward;
        }
      }
    }
  }

  stage(stage: HamiltonianStage): number {
    const { input, base, output, source, weight, dt } = stage;
    const hamiltonianAt = this.evaluatorFor(stage);
    let firstFault = -1;
    for (const first of this.rows) {
      for (let at = first; at < first + this.plan.layout.cells[0]; at++) {
        const loss = source ? hamiltonianAt(at) - source[at] : hamiltonianAt(at);
        output[at] = base[at] + weight * (input[at] - base[at] - dt * loss);
        if (firstFault < 0 && !Number.isFinite(output[at])) firstFault = at;
      }
    }
    return firstFault;
  }

  private evaluatorFor(stage: HamiltonianStage): (offset: number) => number {
    const { plan, oneSided } = this;
    const { input, coefficients = NO_PLANES, derivatives = NO_PLANES, range, speeds } = stage;
    const { dimensions, planeLength } = plan.layout;
    const form = plan.hamiltonian;
    if (form.form === 'tabulated') return (at) => coefficients[at];

    const hamiltonian = form.form === 'ridge' ? new Ridge(form, dimensions) : new Front(form, dimensions, planeLength);
    const numerical = Object.assign(new NumericalHamiltonian(hamiltonian, plan.flux, dimensions), { range, speeds });
    const direction = stage.dt < 0 ? -1 : 1;
    oneSided?.scaleTo(stage);
    return (at) => {
      hamiltonian.moveTo(coefficients, at);
      if (plan.upwindFirst) numerical.findWindsAt(input, at, plan);
      for (let axis = 0; axis < dimensions; axis++) {
        const wind = plan.upwindFirst ? numerical.winds[axis] : 0;
        oneSided?.derive(input, at, axis, direction * wind);
        const backward = oneSided ? oneSided.backward : derivatives[at + 2 * axis * planeLength];
        const forward = oneSided ? oneSided.forward : derivatives[at + (2 * axis + 1) * planeLength];
        if (direction > 0) numerical.set(axis, backward, forward, wind);
        else numerical.set(axis, forward, backward, wind);
      }
      return numerical.evaluate();
    };
  }
}
