// Each face sees its two states in the frame of its normal, where the Riemann solvers of the Cartesian sweep apply.
import type { Layout } from '../../grids/layout.js';
import { padded } from '../../grids/triangles/faces.js';
import type { FaceLoop, FaceLoopPlan } from '../face-loop-plan.js';
import type { FluxPlan, Physics, Survey } from '../flux-plan.js';
import { Euler } from './euler.js';
import { rowKernelsFor } from './row-kernels.js';
import type { Faces, RowKernels } from './rows.js';

const lineOf = (cells: number, planeLength: number): Layout => ({
  ...{ dimensions: 2, cells: [cells, 1, 1], ghosts: 0, origin: 0 },
  ...{ strides: [1, planeLength, planeLength], planeLength },
});

export class ReferenceFaceLoop implements FaceLoop {
  private readonly stride: number;
  private readonly kernels: RowKernels;
  /** A line of two cells, whose state is `turned`, with one face between them. */
  private readonly pair: Faces;
  private readonly turned = new Float64Array(8);
  private readonly velocity = new Float64Array(2);
  private readonly speeds = [0];
  private readonly sums = new Float64Array(4);
  private readonly gas: Euler;

  constructor(private readonly plan: FaceLoopPlan) {
    const { law, gamma, faceFlux } = plan;
    const { turned, velocity, speeds } = this;
    const physics: Physics =
      law === 'euler' ? { law, gamma } : law === 'advection' ? { law: 'variable-advection' } : { law: 'burgers' };
    const line: FluxPlan = { layout: lineOf(2, 2), inverseSpacing: [1, 1], physics, faceFlux, positivity: false };
    const stage = {
      ...{ input: turned, base: turned, start: turned, output: turned, source: undefined, coefficients: velocity },
      ...{ weight: 1, dt: 0, time: 0, step: 0, ranges: [0], rate: 0, speeds },
    };
    this.stride = padded(plan.faces);
    this.kernels = rowKernelsFor(line);
    const row = new Float64Array(2 * this.kernels.law.planes);
    this.pair = { plan: line, stage, axis: 0, reach: 1, row, offset: 1, count: 1, fluxes: new Float64Array(4) };
    this.gas = new Euler(gamma, lineOf(plan.cells, plan.statePlaneLength));
  }

  solve(traces: Float64Array, velocities: Float64Array | undefined, fluxes: Float64Array, globalSpeed: number): number {
    const { plan, stride, kernels, pair, sums } = this;
    const { fields, weights, normalX, normalY, lengths, openness } = plan;
    this.speeds[0] = globalSpeed;
    let fastest = 0;
    for (let face = 0; face < plan.faces; face++) {
      // Burgers' flux is u² / 2 times the sum of the normal's components. Where that is negative, -u obeys the usual law.
      const factor = plan.law === 'burgers' ? normalX[face] + normalY[face] : 1;
      let speed = globalSpeed;
      sums.fill(0);
      for (let point = 0; point < weights.length; point++) {
        this.turn(traces, face, point, factor);
        if (velocities) this.velocity.fill(velocities[point * stride + face]);
        kernels.law.derive(pair.stage, 0, 0, 2, pair.row);
        kernels.faceFlux.compute(pair);
        for (let field = 0; field < fields; field++) sums[field] += weights[point] * pair.fluxes[field];
        speed = Math.max(speed, this.pairSpeed());
      }
      fastest = Math.max(fastest, speed);
      const open = openness[face] * lengths[face];
      fluxes[face] = sums[0] * factor * open;
      fluxes[fields * stride + face] = speed * Math.abs(factor) * lengths[face];
      if (plan.law !== 'euler') continue;
      const across = sums[1] * lengths[face];
      const along = sums[2] * open;
      fluxes[stride + face] = across * normalX[face] - along * normalY[face];
      fluxes[2 * stride + face] = across * normalY[face] + along * normalX[face];
      fluxes[3 * stride + face] = sums[3] * open;
    }
    return fastest;
  }

  rate(fluxes: Float64Array): number {
    const { cells, fields, facesAround, inverseAreas } = this.plan;
    const [plane, stride] = [fields * this.stride, padded(cells)];
    let rate = 0;
    for (let cell = 0; cell < cells; cell++) {
      let sum = 0;
      for (let edge = 0; edge < 3; edge++) sum += fluxes[plane + (facesAround[edge * stride + cell] >> 1)];
      rate = Math.max(rate, sum * inverseAreas[cell]);
    }
    return 0.5 * rate;
  }

  update(...[fluxes, input, base, source, output, weight, dt]: Parameters<FaceLoop['update']>): number {
    const { cells, fields, facesAround, inverseAreas, statePlaneLength } = this.plan;
    const stride = padded(cells);
    for (let field = 0; field < fields; field++) {
      for (let cell = 0, at = field * statePlaneLength; cell < cells; cell++, at++) {
        let outflow = 0;
        for (let edge = 0; edge < 3; edge++) {
          const entry = facesAround[edge * stride + cell];
          const flux = fluxes[field * this.stride + (entry >> 1)];
          outflow += entry & 1 ? -flux : flux;
        }
        let loss = outflow * inverseAreas[cell];
        if (source) loss -= source[at];
        output[at] = base[at] + weight * (input[at] - base[at] - dt * loss);
      }
    }
    return this.inspect(output);
  }

  inspect(values: Float64Array): number {
    const { law, cells, fields, statePlaneLength } = this.plan;
    const unused: Survey = { speeds: [0, 0], minimum: 0, maximum: 0, firstInadmissible: -1, limitedFaces: 0 };
    for (let cell = 0; cell < cells; cell++) {
      if (law === 'euler' && !this.gas.survey(values, cell, unused)) return cell;
      for (let field = 0; law !== 'euler' && field < fields; field++) {
        if (!Number.isFinite(values[field * statePlaneLength + cell])) return cell;
      }
    }
    return -1;
  }

  private turn(traces: Float64Array, face: number, point: number, factor: number): void {
    const { turned } = this;
    const { law, traceOffsets, tracePlaneLength, normalX, normalY } = this.plan;
    for (let side = 0; side < 2; side++) {
      const at = traceOffsets[(2 * point + side) * this.stride + face];
      turned[side] = factor < 0 ? -traces[at] : traces[at];
      if (law !== 'euler') continue;
      const momentumX = traces[tracePlaneLength + at];
      const momentumY = traces[2 * tracePlaneLength + at];
      turned[2 + side] = momentumX * normalX[face] + momentumY * normalY[face];
      turned[4 + side] = momentumY * normalX[face] - momentumX * normalY[face];
      turned[6 + side] = traces[3 * tracePlaneLength + at];
    }
  }

  private pairSpeed(): number {
    const { plan, gas, turned } = this;
    if (plan.law === 'euler') return gas.fastestSpeed(this.pair.row, 0, gas.planes);
    return plan.law === 'burgers' ? Math.max(Math.abs(turned[0]), Math.abs(turned[1])) : Math.abs(this.velocity[0]);
  }
}
