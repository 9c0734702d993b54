// One Riemann problem for each face (Harten and Chakravarthy 1991, 4.6), and with terms in time a whole step (10.3).
// The flux is that between the mean states, plus the mean of what each side's mean flux has over its mean state's.
import type { TraceTable } from '../../boundaries/outer-states.js';
import type { Moment } from '../../core/moment.js';
import { VECTOR_DOUBLES } from '../../grids/layout.js';
import type { State } from '../../grids/state.js';
import type { MeshFaces } from '../../grids/triangles/faces.js';
import { blockOf } from '../../kernels/mesh-polynomials-plan.js';
import type { MeshContext } from './mesh-operator.js';
import type { CellPolynomials } from './polynomials.js';
import type { Reconstruction } from './reconstruction.js';
import { SampledSeries } from './sampled-series.js';

export class EdgeMeans implements Reconstruction {
  readonly planeLength: number;
  readonly outerOffset: number;
  readonly source: Reconstruction['source'];
  limited = 0;
  private readonly traces: Float64Array;
  private readonly fluxes: Float64Array;
  private readonly sampled: SampledSeries | undefined;

  constructor(
    private readonly context: MeshContext,
    private readonly faces: MeshFaces,
    private readonly polynomials: CellPolynomials,
  ) {
    const { plan, series, traces } = polynomials;
    ({ planeLength: this.planeLength, outerOffset: this.outerOffset, source: this.source } = polynomials);
    [this.traces, this.fluxes] = [traces, series].map(({ length }) => context.kernels.allocate(2 * length));
    this.sampled = plan.law === 'tabulated' ? new SampledSeries(plan, context) : undefined;
  }

  offsetOf(cell: number, edge: number): number {
    return blockOf(3, cell) + edge * VECTOR_DOUBLES;
  }

  reconstruct(state: State, moment: Moment, step: number): Float64Array {
    const { polynomials, traces, fluxes } = this;
    const { plan, kernel, series } = polynomials;
    if (plan.hasTime && step === 0) return this.ownValues(state);
    const start = moment.time - step / 2;
    polynomials.reconstruct(state, { ...moment, time: start });
    const expansion = this.sampled?.during(start, step) ?? kernel;
    for (let level = 0; level <= (plan.hasTime ? plan.degree : 0); level++) {
      expansion.expand(series, fluxes, level, step);
      if (plan.pointWeights && level < plan.degree) kernel.interpolate(polynomials.guide, fluxes, level);
    }
    this.limited = polynomials.limited + expansion.edgeMeans(state.values, series, fluxes, traces);
    return traces;
  }

  correct(fluxes: Float64Array, { offsets }: TraceTable, openness: Float64Array): void {
    const { traces, planeLength, outerOffset } = this;
    const { count, stride, lengths, normalX, normalY } = this.faces;
    const { fields, vectors } = this.context.model;
    for (let field = 0; field < fields.length; field++) {
      const excess = traces.subarray((fields.length + field) * planeLength);
      for (let face = 0; face < count; face++) {
        const ahead = offsets[stride + face];
        const mean = ahead < outerOffset ? 0.5 * (excess[offsets[face]] - excess[ahead]) : excess[offsets[face]];
        fluxes[field * stride + face] += mean * lengths[face] * openness[face];
      }
    }
    // A wall's mirror image cancels all but the normal part of a vector's flux.
    for (const [x, y] of vectors) {
      for (let face = openness.indexOf(0); face >= 0; face = openness.indexOf(0, face + 1)) {
        const at = fields.length * planeLength + offsets[face];
        const across = traces[at + x * planeLength] * normalX[face] + traces[at + y * planeLength] * normalY[face];
        fluxes[x * stride + face] += across * normalX[face] * lengths[face];
        fluxes[y * stride + face] += across * normalY[face] * lengths[face];
      }
    }
  }

  /** Enough to find the speeds, from which the step follows. */
  private ownValues({ values }: State): Float64Array {
    const { cells, fields, planeLength } = this.polynomials.plan;
    for (let field = 0; field < fields; field++) {
      for (let cell = 0; cell < cells; cell++) {
        const at = field * this.planeLength + blockOf(3, cell);
        for (let edge = 0; edge < 3; edge++)
          this.traces[at + edge * VECTOR_DOUBLES] = values[field * planeLength + cell];
      }
    }
    return this.traces;
  }
}
