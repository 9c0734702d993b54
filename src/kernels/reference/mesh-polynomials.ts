import type { MeshPolynomials } from '../mesh-polynomials-plan.js';
import { termsUpTo } from '../mesh-polynomials-plan.js';
import { CellFit } from './mesh-fit.js';
import { MeshSeries } from './mesh-series.js';

export class ReferenceMeshPolynomials extends MeshSeries implements MeshPolynomials {
  private readonly cells = new CellFit(this.plan);

  fit(guide: Float64Array, series: Float64Array, values?: Float64Array, leader = -1): void {
    const { weights, planeLength } = this.plan;
    const carried = values && { values, stride: planeLength, weights };
    this.cells.run({ guide, carried, isInterpolation: false, leader, series, writtenTerms: this.shape.terms });
  }

  interpolate(guide: Float64Array, fluxes: Float64Array, level: number): void {
    const { pointWeights: weights, planeLength, fields, degree } = this.plan;
    const [stride, writtenTerms] = [this.powers.length * planeLength, termsUpTo(degree - level)];
    for (let axis = 0; weights && axis < 2; axis++) {
      const series = fluxes.subarray(axis * fields * stride + this.termOf(0, 0, level) * planeLength);
      const carried = { values: series, stride, weights };
      this.cells.run({ guide, carried, isInterpolation: true, leader: -1, series, writtenTerms });
    }
  }
}
