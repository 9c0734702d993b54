// The viscous fluxes of a gas, by central differences about each face.
import { offsetOfCell } from '../../grids/layout.js';
import type { ViscousPlan, ViscousSweep } from '../viscous-plan.js';
import { ROUGH_RATIO, viscousMetricsPerAxis } from '../viscous-plan.js';

/** Of the `reach` cells on each side of a face. */
function isSmooth(values: Float64Array, face: number, stride: number, reach: number): boolean {
  let [low, high] = [Infinity, -Infinity];
  for (let k = -reach; k < reach; k++) {
    [low, high] = [Math.min(low, values[face + k * stride]), Math.max(high, values[face + k * stride])];
  }
  return high <= ROUGH_RATIO * low;
}

export class ReferenceViscousSweep implements ViscousSweep {
  /** Of the velocity and the temperature: three derivatives for each. */
  private readonly gradients = new Float64Array(12);
  private readonly differences = new Float64Array(3);

  constructor(private readonly plan: ViscousPlan) {}

  derive(state: Float64Array, primitives: Float64Array): void {
    const { layout, inverseHeatCapacity, scale, sutherland } = this.plan;
    const { dimensions, planeLength } = layout;
    for (let at = 0; at < planeLength; at++) {
      const volume = 1 / state[at];
      let energy = state[at + (dimensions + 1) * planeLength] * volume;
      for (let d = 1; d <= dimensions; d++) {
        const velocity = state[at + d * planeLength] * volume;
        primitives[at + d * planeLength] = velocity;
        energy -= 0.5 * velocity * velocity;
      }
      const temperature = inverseHeatCapacity * energy;
      primitives[at + (dimensions + 1) * planeLength] = temperature;
      primitives[at] =
        sutherland === undefined ? scale : (scale * temperature * Math.sqrt(temperature)) / (temperature + sutherland);
    }
  }

  faces(axis: number, primitives: Float64Array, fluxes: Float64Array, metrics?: Float64Array): void {
    const { layout, order } = this.plan;
    const beyond = order === 4 ? 1 : 0;
    const from = [0, 0, 0].with(axis, -beyond);
    const to = layout.cells.with(axis, layout.cells[axis] + 1 + beyond);
    const face = [0, 0, 0];
    for (face[2] = from[2]; face[2] < to[2]; face[2]++) {
      for (face[1] = from[1]; face[1] < to[1]; face[1]++) {
        for (face[0] = from[0]; face[0] < to[0]; face[0]++) this.flux(axis, face, primitives, fluxes, metrics);
      }
    }
  }

  gather(
    axis: number,
    primitives: Float64Array,
    fluxes: Float64Array,
    metrics: Float64Array | undefined,
    state: Float64Array,
    rates: Float64Array,
  ): number {
    const { layout, order, inverseWidths } = this.plan;
    const { dimensions, cells, strides, planeLength } = layout;
    const [stride, temperatures] = [strides[axis], (dimensions + 1) * planeLength];
    const inverseVolumes = dimensions * viscousMetricsPerAxis(dimensions) * planeLength;
    // The flux whose plain difference is the derivative to fourth order.
    const corrected = (at: number, isHigh: boolean): number =>
      isHigh ? fluxes[at] - (fluxes[at - stride] + fluxes[at + stride] - 2 * fluxes[at]) * (1 / 24) : fluxes[at];
    const cell = [0, 0, 0];
    let stiffest = 0;
    for (cell[2] = 0; cell[2] < cells[2]; cell[2]++) {
      for (cell[1] = 0; cell[1] < cells[1]; cell[1]++) {
        for (cell[0] = 0; cell[0] < cells[0]; cell[0]++) {
          const offset = offsetOfCell(layout, cell[0], cell[1], cell[2]);
          const factor = metrics ? metrics[offset + inverseVolumes] : inverseWidths[axis][cell[axis]];
          const isHighBehind = order === 4 && isSmooth(primitives, offset + temperatures, stride, 3);
          const isHighAhead = order === 4 && isSmooth(primitives, offset + temperatures + stride, stride, 3);
          for (let field = 1, at = offset + planeLength; field <= dimensions + 1; field++, at += planeLength) {
            const change = (corrected(at + stride, isHighAhead) - corrected(at, isHighBehind)) * factor;
            rates[at] = axis === 0 ? change : rates[at] + change;
          }
          const stiffness = ((fluxes[offset] + fluxes[offset + stride]) * factor) / state[offset];
          if (stiffness > stiffest) stiffest = stiffness;
        }
      }
    }
    return stiffest;
  }

  private flux(axis: number, face: number[], values: Float64Array, fluxes: Float64Array, metrics?: Float64Array): void {
    const { gradients, differences } = this;
    const { layout, order, conductivity, inverseGaps, inverseWidths } = this.plan;
    const { dimensions, strides, planeLength } = layout;
    const [offset, stride] = [offsetOfCell(layout, face[0], face[1], face[2]), strides[axis]];
    const isHigh = order === 4 && isSmooth(values, offset + (dimensions + 1) * planeLength, stride, 2);
    const first = offset + axis * viscousMetricsPerAxis(dimensions) * planeLength;
    const mean = (at: number): number => {
      const near = values[at - stride] + values[at];
      return isHigh ? 0.5625 * near - 0.0625 * (values[at - 2 * stride] + values[at + stride]) : 0.5 * near;
    };
    const across = (at: number): number => {
      const near = values[at] - values[at - stride];
      return isHigh ? 1.125 * near - (1 / 24) * (values[at + stride] - values[at - 2 * stride]) : near;
    };
    const along = (at: number, step: number): number => {
      const near = mean(at + step) - mean(at - step);
      return isHigh ? (2 / 3) * near - (1 / 12) * (mean(at + 2 * step) - mean(at - 2 * step)) : 0.5 * near;
    };
    const dot = (vector: Float64Array, start: number, step: number, plane: number, planes: number): number => {
      let sum = 0;
      for (let d = 0; metrics && d < dimensions; d++) {
        sum += vector[start + d * step] * metrics[first + (plane + d * planes) * planeLength];
      }
      return sum;
    };
    /** A vector's product with that of the face. */
    const normal = (start: number, step: number): number =>
      metrics ? dot(gradients, start, step, 0, 1) : gradients[start + axis * step];

    for (let q = 0, at = offset + planeLength; q <= dimensions; q++, at += planeLength) {
      for (let b = 0; b < dimensions; b++) differences[b] = b === axis ? across(at) : along(at, strides[b]);
      for (let d = 0; d < dimensions; d++) {
        gradients[3 * q + d] = metrics
          ? dot(differences, 0, 1, dimensions + d, dimensions)
          : differences[d] * (d === axis ? inverseGaps[d][face[d] + 1] : inverseWidths[d][face[d]]);
      }
    }
    const viscosity = mean(offset);
    let expansion = 0;
    for (let d = 0; d < dimensions; d++) expansion += gradients[4 * d];
    let work = viscosity * conductivity * normal(3 * dimensions, 1);
    for (let d = 0, at = offset + planeLength; d < dimensions; d++, at += planeLength) {
      const area = metrics ? metrics[first + d * planeLength] : Number(d === axis);
      fluxes[at] = viscosity * (normal(3 * d, 1) + normal(d, 3) - (2 / 3) * expansion * area);
      work += mean(at) * fluxes[at];
    }
    fluxes[offset + (dimensions + 1) * planeLength] = work;
    const reach = metrics
      ? Math.abs(dot(metrics, first + dimensions * (axis + 1) * planeLength, planeLength, 0, 1))
      : inverseGaps[axis][face[axis] + 1];
    fluxes[offset] = viscosity * reach;
  }
}
