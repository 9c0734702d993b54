import type { Box } from '../../grids/layout.js';
import { interiorOf, offsetOfCell, offsetOfPoint } from '../../grids/layout.js';
import { symmetricSum } from '../../math/symmetric-sum.js';
import type { FluxPlan, FluxStage, FluxSweep, Survey } from '../flux-plan.js';
import { inverseWidth } from './inverse-widths.js';
import { rowKernelsFor } from './row-kernels.js';
import type { Faces, RowKernels } from './rows.js';

/** The fused Runge-Kutta stage of a conservative finite-difference scheme, one grid line at a time. */
export class ReferenceFluxSweep implements FluxSweep {
  private readonly kernels: RowKernels;
  private readonly row: Float64Array;
  private readonly fluxes: Float64Array;
  /** The flux divergence along each axis but the first, whose part waits in the output. */
  private readonly divergences: Float64Array[];

  constructor(private readonly plan: FluxPlan) {
    const { cells, dimensions, planeLength } = plan.layout;
    this.kernels = rowKernelsFor(plan);
    const { law, reach } = this.kernels;
    this.row = new Float64Array((Math.max(...cells) + 2 * reach) * law.planes);
    this.fluxes = new Float64Array((Math.max(...cells) + 1) * law.fields);
    this.divergences = Array.from({ length: dimensions - 1 }, () => new Float64Array(law.fields * planeLength));
  }

  stage(stage: FluxStage): Survey {
    const divergences = [stage.output, ...this.divergences];
    const limitedFaces = divergences.reduce((sum, divergence, axis) => sum + this.sweep(stage, axis, divergence), 0);
    this.update(stage, divergences);
    const { law, reach } = this.kernels;
    const { layout } = this.plan;
    const size = law.addForce ? layout.cells[0] * layout.cells[1] * layout.cells[2] : 0;
    for (let index = 0; index < size; index++) law.addForce?.(stage, reach, offsetOfPoint(layout, index));
    return { ...this.survey(stage.output, interiorOf(this.plan.layout)), limitedFaces };
  }

  faces(stage: FluxStage, axis: number): number {
    return this.sweep(stage, axis, undefined);
  }

  survey(values: Float64Array, { from, to }: Box): Survey {
    const survey = { speeds: [0, 0, 0], minimum: Infinity, maximum: -Infinity, firstInadmissible: -1, limitedFaces: 0 };
    for (let k = from[2]; k < to[2]; k++) {
      for (let j = from[1]; j < to[1]; j++) {
        for (let i = from[0]; i < to[0]; i++) {
          const offset = offsetOfCell(this.plan.layout, i, j, k);
          const admissible = this.kernels.law.survey(values, offset, survey);
          if (!admissible && survey.firstInadmissible < 0) survey.firstInadmissible = offset;
        }
      }
    }
    return survey;
  }

  /** Writes the divergence, or else the fluxes to the output. Returns the number of limited faces. */
  private sweep(stage: FluxStage, axis: number, divergence: Float64Array | undefined): number {
    const { law, reach } = this.kernels;
    const { row, fluxes } = this;
    const { cells, strides, origin, planeLength } = this.plan.layout;
    const [count, stride, inverseSpacing] = [cells[axis], strides[axis], this.plan.inverseSpacing[axis]];
    if (inverseSpacing === 0) {
      divergence?.fill(0);
      return 0;
    }
    const inverseWidths = Float64Array.from({ length: count }, (_, cell) =>
      inverseWidth(this.plan, axis, origin, cell),
    );
    const [inner, outer] = [0, 1, 2].filter((other) => other !== axis);
    const faces = { plan: this.plan, stage, axis, reach, row, offset: 0, count: count + 1, fluxes };
    let limited = 0;
    for (let q = 0; q < cells[outer]; q++) {
      for (let p = 0; p < cells[inner]; p++) {
        const first = origin + p * strides[inner] + q * strides[outer];
        faces.offset = first;
        law.derive(stage, axis, first - reach * stride, count + 2 * reach, row);
        if (divergence && this.plan.skipsFirstFaces?.[axis]) limited -= this.computeFluxes({ ...faces, count: 1 });
        limited += this.computeFluxes(faces);
        for (let slot = 0; slot < law.fields; slot++) {
          const line = first + law.fieldInSlot(axis, slot) * planeLength;
          if (!divergence) {
            for (let face = 0; face <= count; face++)
              stage.output[line + face * stride] = fluxes[face * law.fields + slot];
            continue;
          }
          for (let cell = 0, face = slot; cell < count; cell++, face += law.fields) {
            divergence[line + cell * stride] = (fluxes[face + law.fields] - fluxes[face]) * inverseWidths[cell];
          }
        }
      }
    }
    return limited;
  }

  /** Returns how many were limited. */
  private computeFluxes(faces: Faces): number {
    const { faceFlux, limiter } = this.kernels;
    faceFlux.compute(faces);
    return (faceFlux.limitedFaces ?? 0) + (limiter?.limit(faces) ?? 0);
  }

  private update({ input, base, output, source, weight, dt }: FluxStage, divergences: Float64Array[]): void {
    const { layout } = this.plan;
    const { cells, dimensions } = layout;
    const parts = new Float64Array(3);
    for (let field = 0; field < this.kernels.law.fields; field++) {
      for (let k = 0; k < cells[2]; k++) {
        for (let j = 0; j < cells[1]; j++) {
          const first = field * layout.planeLength + offsetOfCell(layout, 0, j, k);
          for (let at = first; at < first + cells[0]; at++) {
            for (let axis = 0; axis < dimensions; axis++) parts[axis] = divergences[axis][at];
            const loss = symmetricSum(parts, dimensions) - (source ? source[at] : 0);
            output[at] = base[at] + weight * (input[at] - base[at] - dt * loss);
          }
        }
      }
    }
  }
}
