import { lineStarts } from '../../grids/layout.js';
import type { GradientRange, HamiltonianPlan, HamiltonianStage, HamiltonianSweep } from '../hamiltonian-plan.js';
import { Front, max, min, Ridge } from './hamiltonians.js';
import { NumericalHamiltonian } from './numerical-hamiltonian.js';
import { OneSided } from './one-sided.js';

export class ReferenceHamiltonianSweep implements HamiltonianSweep {
  private readonly rows: Uint32Array;
  private readonly oneSided: OneSided | undefined;

  constructor(private readonly plan: HamiltonianPlan) {
    this.rows = lineStarts(plan.layout, 0);
    if (plan.derivatives.method !== 'given') this.oneSided = new OneSided(plan.derivatives);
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
          lowest = min(min(backward, forward), lowest);
          highest = max(max(backward, forward), highest);
        }
      }
      // Adding zero drops the sign of a zero, which would depend on the order.
      const scale = isGiven ? 1 : this.plan.inverseSpacing[axis];
      range.lowest[axis] = lowest * scale + 0;
      range.highest[axis] = highest * scale + 0;
    }
    return range;
  }

  differentiate(input: Float64Array, range: GradientRange, derivatives: Float64Array): void {
    const { dimensions, cells, planeLength } = this.plan.layout;
    this.oneSided?.scaleTo(range);
    for (let plane = 0; plane < 2 * dimensions; plane++) {
      for (const first of this.rows) {
        for (let at = first; at < first + cells[0]; at++) {
          derivatives[at + plane * planeLength] = this.derivative(input, at, plane >> 1, plane % 2 === 0 ? 1 : -1);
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
    const { plan } = this;
    const { input, coefficients, derivatives, range, speeds } = stage;
    const { dimensions, planeLength } = plan.layout;
    const form = plan.hamiltonian;
    if (form.form === 'tabulated') return (at) => coefficients?.[at] ?? NaN;

    const hamiltonian = form.form === 'ridge' ? new Ridge(form, dimensions) : new Front(form, dimensions, planeLength);
    const numerical = Object.assign(new NumericalHamiltonian(hamiltonian, plan.flux, dimensions), { range, speeds });
    const values = this.oneSided || !derivatives ? input : derivatives;
    const side = stage.dt < 0 ? -1 : 1;
    this.oneSided?.scaleTo(range);
    return (at) => {
      hamiltonian.moveTo(coefficients, at);
      if (plan.upwindFirst) numerical.findWindsAt(input, at, plan);
      for (let axis = 0; axis < dimensions; axis++) {
        const wind = plan.upwindFirst ? numerical.winds[axis] : 0;
        const backward = wind < 0 ? 0 : this.derivative(values, at, axis, side);
        numerical.set(axis, backward, wind > 0 ? 0 : this.derivative(values, at, axis, -side), wind);
      }
      return numerical.evaluate();
    };
  }

  /** `values` are the planes of derivatives if they are given, and otherwise the state. */
  private derivative(values: Float64Array, at: number, axis: number, side: number): number {
    const { layout, inverseSpacing } = this.plan;
    if (!this.oneSided) return values[at + (side > 0 ? 2 * axis : 2 * axis + 1) * layout.planeLength];
    return this.oneSided.derivative(values, at, layout.strides[axis], inverseSpacing[axis], side);
  }
}
