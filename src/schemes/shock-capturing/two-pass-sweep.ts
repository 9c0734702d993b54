import type { UserLaw } from '../../equations/equation.js';
import type { Box } from '../../grids/layout.js';
import { interiorOf, lineStarts, pointOfOffset } from '../../grids/layout.js';
import type { FluxPlan, FluxStage, FluxSweep, Survey } from '../../kernels/flux-plan.js';
import { LawTable } from '../../kernels/law-table.js';
import type { RiemannSolver } from '../../kernels/tvd-options.js';
import { allocateState } from '../allocate.js';
import { applyDivergences, scaleAlong } from '../divergences.js';
import type { SchemeContext } from '../scheme.js';
import { FaceFrames } from './face-frames.js';
import { facePlace } from './flux-table.js';
import { LawCalls } from './law-calls.js';
import type { ScalarSolver } from './scalar-riemann.js';
import { scalarSolver } from './scalar-riemann.js';

const SCALAR_TABLE = new LawTable(1, 'bounds');

/**
 * A finite-volume stage of a user's law. The kernel reconstructs the states at each face; the law is evaluated there,
 * and a Lax-Friedrichs flux follows, or for a scalar an upwind one.
 */
export class TwoPassSweep implements FluxSweep {
  private readonly kernel: FluxSweep;
  private readonly calls: LawCalls;
  private readonly upwind: ScalarSolver | undefined;
  /** The left states, and then the right ones. */
  private readonly states: Float64Array;
  private readonly fluxes: Float64Array;
  private readonly divergences: Float64Array[];
  private readonly lines: Uint32Array[];
  private readonly state: Float64Array;
  private readonly frames: FaceFrames | undefined;
  private readonly isVector: readonly boolean[];
  private replacedStates = 0;

  constructor(
    private readonly plan: FluxPlan,
    private readonly context: SchemeContext,
    private readonly law: UserLaw,
    private readonly solver: RiemannSolver,
  ) {
    const { kernels, model, grid } = context;
    const planes = (count: number): Float64Array =>
      allocateState(kernels, plan.layout, count * model.fields.length).values;
    this.kernel = kernels.fluxSweep({ ...plan, metrics: undefined });
    if (grid.kind === 'curvilinear' && plan.metrics) this.frames = new FaceFrames(grid, plan, plan.metrics, context);
    this.isVector = model.fields.map((_, field) => model.vectors.flat().includes(field));
    this.calls = new LawCalls(law, model.fields, grid.dimensions);
    this.upwind = scalarSolver(this.calls, solver);
    [this.states, this.fluxes] = [planes(2), planes(1)];
    this.divergences = grid.axes.map(() => planes(1));
    this.lines = grid.axes.map((_, axis) => lineStarts(plan.layout, axis));
    this.state = new Float64Array(model.fields.length);
  }

  stage(stage: FluxStage): Survey {
    const { fluxes } = this;
    const { layout, inverseSpacing } = this.plan;
    let limitedFaces = 0;
    this.divergences.forEach((divergence, axis) => {
      limitedFaces += this.faces({ ...stage, output: fluxes }, axis);
      const stride = layout.strides[axis];
      const widths = this.plan.inverseWidths?.[axis];
      const inverse = widths || this.frames ? 1 : inverseSpacing[axis];
      for (let at = 0; at < fluxes.length - stride; at++) divergence[at] = (fluxes[at + stride] - fluxes[at]) * inverse;
      if (widths) scaleAlong(layout, this.lines[axis], axis, widths.subarray(1), divergence);
      this.frames?.divideByVolumes(divergence);
    });
    applyDivergences(layout, this.lines[0], this.divergences, stage);
    return { ...this.survey(stage.output, interiorOf(layout)), limitedFaces };
  }

  faces(stage: FluxStage, axis: number): number {
    const { calls, frames, isVector } = this;
    const { layout } = this.plan;
    const { grid, sides } = this.context;
    const line = grid.axes[axis];
    this.kernel.faces({ ...stage, output: this.states }, axis);
    calls.time = stage.time;
    let limited = 0;
    for (const first of this.lines[axis]) {
      grid.locate(pointOfOffset(layout, first), calls.point);
      for (let face = 0; face <= line.cells; face++) {
        const offset = first + face * layout.strides[axis];
        if (frames) frames.moveTo(calls, axis, first, face);
        else calls.point[line.name] = facePlace(line, sides, axis, face);
        this.replacedStates = 0;
        this.solve(stage, axis, offset);
        for (let field = 0; frames && field < isVector.length; field++) {
          stage.output[offset + field * layout.planeLength] *= frames.areaFor(isVector[field], axis, offset);
        }
        if (this.replacedStates > 0 && (face > 0 || !this.plan.skipsFirstFaces?.[axis])) limited++;
      }
    }
    return limited;
  }

  survey(values: Float64Array, box: Box): Survey {
    return this.kernel.survey(values, box);
  }

  /** `face` is the offset of the cell just past it. */
  private solve({ input, output, coefficients, speeds }: FluxStage, axis: number, face: number): void {
    const { calls, states } = this;
    const { planeLength, strides } = this.plan.layout;
    const fields = calls.u.length;
    const right = face + fields * planeLength;
    if (this.upwind) {
      this.load(face, input, face - strides[axis]);
      this.load(right, input, face);
      output[face] = this.upwind(axis, states[face], states[right]);
      return;
    }
    let speed = this.solver === 'lf' ? speeds[axis] : 0;
    if (fields === 1 && coefficients) {
      // The speed of a scalar may peak between the two states.
      const plane = axis * SCALAR_TABLE.planesPerAxis + SCALAR_TABLE.bound;
      speed = Math.max(speed, coefficients[plane * planeLength + face - strides[axis]]);
    }
    for (let side = 0; side < 2; side++) {
      this.load(side === 0 ? face : right, input, side === 0 ? face - strides[axis] : face);
      speed = Math.max(speed, calls.maxSpeed(axis));
      const flux = calls.flux(axis);
      for (let field = 0, at = face; field < fields; field++, at += planeLength) {
        output[at] =
          side === 0 ? flux[field] : 0.5 * (output[at] + flux[field] - speed * (calls.u[field] - states[at]));
      }
    }
  }

  /** Takes the reconstructed state at `from`. One that the law does not admit is replaced by its cell. */
  private load(from: number, input: Float64Array, cell: number): void {
    const { states, state, calls } = this;
    const { planeLength } = this.plan.layout;
    for (let field = 0; field < state.length; field++) state[field] = states[from + field * planeLength];
    if (this.law.admissible && this.context.model.findFault(state) !== undefined) {
      this.replacedStates++;
      for (let field = 0; field < state.length; field++) {
        state[field] = states[from + field * planeLength] = input[cell + field * planeLength];
      }
    }
    for (let field = 0; field < state.length; field++) calls.u[field] = state[field];
  }
}
