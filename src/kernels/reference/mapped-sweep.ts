import type { Box } from '../../grids/layout.js';
import { interiorOf, lineStarts, offsetOfCell, offsetOfPoint } from '../../grids/layout.js';
import type { FluxPlan, FluxStage, FluxSweep, Survey } from '../flux-plan.js';
import { LawTable } from '../law-table.js';
import { MetricPlanes } from '../metric-planes.js';
import { Euler, NORMAL } from './euler.js';
import { rowKernelsFor } from './row-kernels.js';
import type { Faces, RowKernels, RowLaw } from './rows.js';
import { bedAtFace, Water } from './shallow-water.js';

const hasMomentum = (law: RowLaw): law is Euler | Water => law instanceof Euler || law instanceof Water;

/**
 * The fused stage on a curvilinear grid. Each face sees its stencil in the frame of its own normal, where the law is
 * that along a Cartesian axis.
 */
export class ReferenceMappedSweep implements FluxSweep {
  private readonly kernels: RowKernels;
  private readonly planes: MetricPlanes;
  /** The law on `turned`, whose planes are one stencil long. */
  private readonly stencilLaw: RowLaw;
  private readonly turned: Float64Array;
  private readonly speeds: Float64Array;
  private readonly frame = new Float64Array(9);

  constructor(
    private readonly plan: FluxPlan,
    private readonly metrics: Float64Array,
  ) {
    this.kernels = rowKernelsFor(plan);
    this.planes = new MetricPlanes(plan);
    const planeLength = 2 * this.kernels.reach;
    this.stencilLaw = rowKernelsFor({ ...plan, layout: { ...plan.layout, planeLength } }).law;
    this.turned = new Float64Array(planeLength * this.stencilLaw.fields);
    this.speeds = new Float64Array(planeLength);
  }

  stage(stage: FluxStage): Survey {
    const { layout } = this.plan;
    let limitedFaces = 0;
    for (let axis = 0; axis < layout.dimensions; axis++) limitedFaces += this.sweep(stage, axis);
    const { law } = this.kernels;
    for (let index = 0; law instanceof Water && index < layout.cells[0] * layout.cells[1]; index++) {
      this.addBedForce(law, stage, offsetOfPoint(layout, index));
    }
    return { ...this.survey(stage.output, interiorOf(layout)), limitedFaces };
  }

  faces(): number {
    throw new RangeError('a mapped sweep cannot write its faces');
  }

  /** A ghost is judged by the faces of the nearest cell. */
  survey(values: Float64Array, { from, to }: Box): Survey {
    const { layout } = this.plan;
    const { law } = this.kernels;
    const survey = { speeds: [0, 0, 0], minimum: Infinity, maximum: -Infinity, firstInadmissible: -1, limitedFaces: 0 };
    const [acrossFaces, row] = [[0, 0, 0], new Float64Array(law.planes)];
    const clamp = (index: number, axis: number): number => Math.max(0, Math.min(index, layout.cells[axis] - 1));
    for (let k = from[2]; k < to[2]; k++) {
      for (let j = from[1]; j < to[1]; j++) {
        for (let i = from[0]; i < to[0]; i++) {
          const offset = offsetOfCell(layout, i, j, k);
          if (!law.survey(values, offset, survey) && survey.firstInadmissible < 0) survey.firstInadmissible = offset;
          if (!hasMomentum(law)) continue;
          law.derive({ input: values }, 0, offset, 1, row);
          const sound = law instanceof Euler ? row[law.sound] : law.rootGravity * row[law.rootDepth];
          const nearest = offsetOfCell(layout, clamp(i, 0), clamp(j, 1), clamp(k, 2));
          for (let axis = 0; axis < layout.dimensions; axis++) {
            const behind = this.alongNormal(axis, nearest, row, law.velocity, 1);
            const ahead = this.alongNormal(axis, nearest + layout.strides[axis], row, law.velocity, 1);
            const speed = Math.max(Math.abs(behind), Math.abs(ahead)) + sound;
            if (speed > acrossFaces[axis]) acrossFaces[axis] = speed;
          }
        }
      }
    }
    return hasMomentum(law) ? { ...survey, speeds: acrossFaces } : survey;
  }

  private metric(plane: number, offset: number): number {
    return this.metrics[plane * this.plan.layout.planeLength + offset];
  }

  private alongNormal(axis: number, face: number, vector: Float64Array, first: number, stride: number): number {
    const normal = this.planes.normal(axis);
    let sum = vector[first] * this.metric(normal, face);
    for (let d = 1; d < this.plan.layout.dimensions; d++)
      sum += vector[first + d * stride] * this.metric(normal + d, face);
    return sum;
  }

  /** The output gathers the net outflow, until the last axis turns it into the update. */
  private sweep(stage: FluxStage, axis: number): number {
    const { plan } = this;
    const { law, reach } = this.kernels;
    const { cells, strides, planeLength, dimensions } = plan.layout;
    const { input, base, output, source, weight, dt } = stage;
    const [row, fluxes] = [new Float64Array(2 * reach * law.planes), new Float64Array(law.fields)];
    const faces = { plan, stage, axis, reach, row, offset: 0, count: 1, fluxes };
    const stencil = { ...stage, input: this.turned, coefficients: this.speeds };
    const [behind, ahead] = [new Float64Array(law.fields), new Float64Array(law.fields)];
    const { physics } = plan;
    const table =
      physics.law === 'tabulated'
        ? {
            perAxis: new LawTable(physics.fields, physics.table).planesPerAxis,
            vectorFields: physics.vectorFields ?? 0,
          }
        : undefined;
    let limited = 0;
    for (const first of lineStarts(plan.layout, axis)) {
      for (let face = 0; face <= cells[axis]; face++) {
        behind.set(ahead);
        faces.offset = first + face * strides[axis];
        if (table) limited += this.tabulatedFlux(faces, table, ahead);
        else limited += hasMomentum(law) ? this.gasFlux(faces, stencil, ahead) : this.scalarFlux(faces, stencil, ahead);
        const cell = faces.offset - strides[axis];
        for (let field = 0, at = cell; face > 0 && field < law.fields; field++, at += planeLength) {
          output[at] = axis === 0 ? ahead[field] - behind[field] : ahead[field] - behind[field] + output[at];
          if (axis < dimensions - 1) continue;
          const loss = output[at] * this.metric(this.planes.inverseVolume, cell) - (source ? source[at] : 0);
          output[at] = base[at] + weight * (input[at] - base[at] - dt * loss);
        }
      }
    }
    return limited;
  }

  /** The gradient of the bed is the sum over the faces of the same values that their fluxes took. */
  private addBedForce(water: Water, { input, output, weight, dt }: FluxStage, offset: number): void {
    const { planes } = this;
    const { dimensions, strides, planeLength } = this.plan.layout;
    const bed = offset + water.bed * planeLength;
    const force =
      weight * dt * water.gravity * (input[offset] + input[bed]) * this.metric(planes.inverseVolume, offset);
    for (let d = 0; d < dimensions; d++) {
      let rise = 0;
      for (let axis = 0; axis < dimensions; axis++) {
        for (let side = 0; side < 2; side++) {
          const face = offset + side * strides[axis];
          const height = bedAtFace(this.kernels.reach, input, bed + side * strides[axis], strides[axis]);
          rise +=
            (2 * side - 1) * height * this.metric(planes.area(axis), face) * this.metric(planes.normal(axis) + d, face);
        }
      }
      output[offset + (NORMAL + d) * planeLength] -= force * rise;
    }
  }

  /** The table has the fluxes and bounds along the Cartesian axes, except that a scalar's bounds belong to its faces. */
  private tabulatedFlux(
    faces: Faces,
    { perAxis, vectorFields }: { perAxis: number; vectorFields: number },
    into: Float64Array,
  ): number {
    const { planes } = this;
    const { law, faceFlux } = this.kernels;
    const { fields } = law;
    const { axis, offset, reach, row, stage } = faces;
    const { dimensions, strides } = this.plan.layout;
    const first = offset - reach * strides[axis];
    law.derive(stage, axis, first, 2 * reach, row);
    for (let k = 0; k < 2 * reach; k++) {
      for (let plane = 0; plane < (fields > 1 ? fields + 1 : 1); plane++) {
        let sum = 0;
        for (let d = 0; d < dimensions; d++) {
          const component = this.metric(planes.normal(axis) + d, offset);
          sum +=
            (plane < fields ? component : Math.abs(component)) *
            this.metric(d * perAxis + plane, first + k * strides[axis]);
        }
        row[k * law.planes + fields + plane] = sum;
      }
    }
    faceFlux.compute(faces);
    for (let field = 0; field < fields; field++) {
      const openness = (vectorFields >>> field) & 1 ? 1 : this.metric(planes.openness(axis), offset);
      into[field] = faces.fluxes[field] * this.metric(planes.area(axis), offset) * openness;
    }
    return faceFlux.limitedFaces ?? 0;
  }

  private normalFlux(faces: Faces, stencil: FluxStage): number {
    const { faceFlux } = this.kernels;
    this.stencilLaw.derive(stencil, 0, 0, 2 * faces.reach, faces.row);
    faceFlux.compute(faces);
    return faceFlux.limitedFaces ?? 0;
  }

  /**
   * Burgers' flux across a face is u²/2 times the sum of the normal's components. Where that is negative, -u obeys the
   * usual law.
   */
  private scalarFlux(faces: Faces, stencil: FluxStage, into: Float64Array): number {
    const { planes } = this;
    const { axis, offset, reach, stage } = faces;
    const { dimensions, strides, planeLength } = this.plan.layout;
    const isBurgers = this.plan.physics.law === 'burgers';
    let factor = isBurgers ? this.metric(planes.normal(axis), offset) : 1;
    for (let d = 1; isBurgers && d < dimensions; d++) factor += this.metric(planes.normal(axis) + d, offset);
    for (let k = 0; k < 2 * reach; k++) {
      const cell = offset + (k - reach) * strides[axis];
      this.turned[k] = factor < 0 ? -stage.input[cell] : stage.input[cell];
      if (!isBurgers) this.speeds[k] = this.alongNormal(axis, offset, this.metrics, cell, planeLength);
    }
    const limited = this.normalFlux(faces, stencil);
    const openness = this.metric(planes.openness(axis), offset);
    into[0] = faces.fluxes[0] * factor * openness * this.metric(planes.area(axis), offset);
    return limited;
  }

  /** The first row is the normal. The others are the remaining axes under the reflection that takes the swept one to it. */
  private findFrame({ axis, offset }: Faces): void {
    const { frame } = this;
    const { dimensions } = this.plan.layout;
    for (let d = 0; d < dimensions; d++) frame[d] = this.metric(this.planes.normal(axis) + d, offset);
    const shifted = frame[axis] + (frame[axis] < 0 ? -1 : 1);
    for (let row = 1; row < dimensions; row++) {
      const other = row === axis ? 0 : row;
      const lean = frame[other] * (1 / Math.abs(shifted));
      for (let d = 0; d < dimensions; d++) {
        frame[row * dimensions + d] = (d === other ? 1 : 0) - lean * (d === axis ? shifted : frame[d]);
      }
    }
  }

  /** A mirrored stencil lets nothing but pressure through a wall only up to rounding, which can sway a choice of stencil. */
  private closeWall({ axis, offset, fluxes }: Faces): void {
    const openness = this.metric(this.planes.openness(axis), offset);
    // The last slot of water holds the bed, and no flux.
    const slots = fluxes.length - Number(this.kernels.law instanceof Water);
    for (let slot = 0; slot < slots; slot++) if (slot !== NORMAL) fluxes[slot] *= openness;
  }

  /** Also that of water, which has its depth and its bed in place of density and energy. */
  private gasFlux(faces: Faces, stencil: FluxStage, into: Float64Array): number {
    const { frame, turned } = this;
    const { axis, offset, reach, fluxes } = faces;
    const { input } = faces.stage;
    const { dimensions, strides, planeLength } = this.plan.layout;
    const energy = dimensions + 1;
    this.findFrame(faces);
    for (let k = 0; k < 2 * reach; k++) {
      const cell = offset + (k - reach) * strides[axis];
      turned[k] = input[cell];
      turned[k + energy * 2 * reach] = input[cell + energy * planeLength];
      for (let row = 0; row < dimensions; row++) {
        let sum = input[cell + NORMAL * planeLength] * frame[row * dimensions];
        for (let d = 1; d < dimensions; d++)
          sum += input[cell + (NORMAL + d) * planeLength] * frame[row * dimensions + d];
        turned[k + (NORMAL + row) * 2 * reach] = sum;
      }
    }
    let limited = this.normalFlux(faces, stencil);
    this.closeWall(faces);
    limited += this.kernels.limiter?.limit(faces) ?? 0;
    this.closeWall(faces);
    const area = this.metric(this.planes.area(axis), offset);
    into[0] = fluxes[0] * area;
    into[energy] = fluxes[energy] * area;
    for (let d = 0; d < dimensions; d++) {
      let sum = fluxes[NORMAL] * frame[d];
      for (let row = 1; row < dimensions; row++) sum += fluxes[NORMAL + row] * frame[row * dimensions + d];
      into[NORMAL + d] = sum * area;
    }
    return limited;
  }
}
