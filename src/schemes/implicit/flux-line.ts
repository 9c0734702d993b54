import { SharpwaveError } from '../../core/errors.js';
import { exactly } from '../../core/moment.js';
import { gridOf } from '../../grids/cartesian.js';
import type { State } from '../../grids/state.js';
import type { FaceFlux, LinearisedEnoFaceFlux } from '../../kernels/face-flux.js';
import { derivative, evaluate, interpolant } from '../../math/polynomial.js';
import type { ImplicitLine, LineTerms } from '../../steppers/implicit.js';
import { allocateState } from '../allocate.js';
import { inverseWidthsAlong } from '../inverse-widths.js';
import type { SchemeContext } from '../scheme.js';
import type { FluxMethod } from '../shock-capturing/flux-operator.js';
import { FluxOperator } from '../shock-capturing/flux-operator.js';
import { AxisMatrix } from './axis-matrix.js';
import { Derivatives } from './derivatives.js';
import type { SplitJacobians } from './upwind-factors.js';
import { splitJacobians } from './upwind-factors.js';

/** The matrix D of Wilcoxson and Manousiouthakis (1994), by the number of upwind cells. */
function stencilWeights(order: number): number[][] {
  const cells = Array.from({ length: order }, (_, cell) => cell);
  return cells.map((upwind) => {
    const faces = [...cells, order].map((face) => face - upwind - 1);
    const primitiveOf = (cell: number): number[] => faces.map((_, face) => (face > cell ? 1 : 0));
    return cells.map((cell) => evaluate(derivative(interpolant(faces, primitiveOf(cell))), 0));
  });
}

function linearisedEno(flux: FaceFlux): LinearisedEnoFaceFlux | undefined {
  if (flux.method !== 'eno' || flux.minmod) return undefined;
  return { ...flux, method: 'linearised-eno', stencilWeights: stencilWeights(flux.order) };
}

/** Whether the waves give the Jacobian of the physical flux in every cell. */
function hasCellWaves({ projection }: FaceFlux, { model }: SchemeContext): boolean {
  const { law } = model.physics;
  return law === 'euler' ? projection !== 'component' : ['advection', 'variable-advection', 'burgers'].includes(law);
}

/** The same problem without its end nodes, which thus become the first ghosts. */
function withoutEndNodes(context: SchemeContext, reach: number): SchemeContext {
  const { from, to, cells, spacing, stretching } = context.grid.axes[0];
  const least = Math.max(3, reach + 1);
  if (cells < least) {
    const cause = `This scheme and stepper need at least ${least} nodes, but the grid has ${cells}`;
    throw new SharpwaveError('INCOMPATIBLE', `${cause}. Use more nodes, or a lower order.`);
  }
  const inner = stretching
    ? { from: stretching.place(0.5), to: stretching.place(cells - 1.5), stretch: () => stretching.withoutEnds() }
    : { from: from + spacing / 2, to: to - spacing / 2 };
  return { ...context, grid: gridOf([{ ...inner, cells: cells - 2 }]) };
}

/** A scheme of face fluxes in 1D. ENO has an analytic Jacobian; any other flux gets one by differences. */
export class FluxLine implements ImplicitLine {
  readonly operator: FluxOperator;
  readonly spacing: number;
  readonly crowding: Float64Array;
  readonly endNodes: number;
  private readonly isAnalytic: boolean;
  private readonly matrix: AxisMatrix;
  private readonly derivatives: Derivatives;
  private readonly write: (state: State, time: number, axis: number) => void;
  private readonly fluxes: Float64Array;
  private readonly blocks: Float64Array;
  /** What the linearised ENO flux reads, where it is used. */
  private readonly settings: Float64Array | undefined;
  private readonly diagonal: Float64Array | undefined;
  private split: SplitJacobians | undefined;

  constructor(context: SchemeContext, method: FluxMethod) {
    const [{ centring, spacing }] = context.grid.axes;
    const [fields, reach] = [context.model.fields.length, method.ghosts];
    this.endNodes = centring === 'node' ? 1 : 0;
    const operator = (this.operator = new FluxOperator(
      this.endNodes ? withoutEndNodes(context, reach) : context,
      method,
    ));
    const [unknowns] = operator.context.grid.axes;
    this.spacing = unknowns.stretching ? unknowns.spacing : spacing;
    this.crowding =
      inverseWidthsAlong(operator.context, 0)?.map((inverse) => inverse * this.spacing) ??
      new Float64Array(unknowns.cells + 2).fill(1);
    this.matrix = new AxisMatrix(operator, 0, reach);
    this.derivatives = new Derivatives(operator);

    const { origin, planeLength } = operator.layout;
    const linearised = linearisedEno(method.faceFlux);
    const settingsPlane = fields + 2 * reach * fields * fields;
    const planes = allocateState(context.kernels, operator.layout, settingsPlane + 1 + 2 * fields);
    this.write = operator.faceWriter(linearised ?? method.faceFlux, planes);
    this.fluxes = planes.values.subarray(0, fields * planeLength);
    this.isAnalytic = linearised !== undefined && hasCellWaves(linearised, context);
    const blocks = planes.values.subarray(fields * planeLength, settingsPlane * planeLength);
    this.blocks = this.isAnalytic ? blocks : blocks.slice();
    // On nodes, stencils stay within the grid.
    this.settings =
      linearised && planes.values.subarray(settingsPlane * planeLength + origin).fill(this.endNodes || reach, 1, 3);
    this.diagonal = operator.source && new Float64Array(fields * fields * planeLength);
  }

  enter(whole: State, unknowns: State): void {
    copyCells(whole, this.endNodes, unknowns);
  }

  leave(unknowns: State, time: number, whole: State): void {
    this.operator.rate(unknowns, exactly(time));
    copyCells(unknowns, -this.endNodes, whole);
  }

  speeds(state: State, time: number): Float64Array {
    this.split ??= splitJacobians(this.operator);
    this.split.write(state, time, 0);
    return this.split.speeds;
  }

  terms(state: State, time: number, isFrozen: boolean): LineTerms {
    if (this.settings) this.settings[0] = Number(isFrozen);
    this.write(state, time, 0);
    return { fluxes: this.fluxes, source: this.operator.source?.evaluate(state, time) };
  }

  factor(state: State, time: number, faceWeights: Float64Array, cellWeights: Float64Array): boolean {
    const { derivatives, matrix, blocks, diagonal } = this;
    // A nudge that switched a stencil would make the flux jump.
    if (this.settings) this.settings[0] = 1;
    if (this.isAnalytic) derivatives.foldGhosts(state, time, matrix.lines, blocks);
    else derivatives.ofFluxes(state, matrix.lines, (probe) => this.write(probe, time, 0), this.fluxes, blocks);
    if (diagonal) derivatives.ofSource(state, time, cellWeights, diagonal);
    return matrix.factor(blocks, faceWeights, diagonal);
  }

  solve(values: Float64Array): void {
    this.matrix.solve(values);
  }
}

function copyCells(from: State, first: number, to: State): void {
  for (let field = 0; field < to.fieldCount; field++) {
    const start = from.layout.origin + first + field * from.layout.planeLength;
    to.values.set(
      from.values.subarray(start, start + to.layout.cells[0]),
      to.layout.origin + field * to.layout.planeLength,
    );
  }
  to.touch();
}
