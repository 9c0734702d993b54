// The finite-volume operator that every scheme on triangles shares.
import type { MeshBoundary } from '../../boundaries/mesh-groups.js';
import { OuterStates } from '../../boundaries/outer-states.js';
import { SharpwaveError } from '../../core/errors.js';
import type { Moment } from '../../core/moment.js';
import { sameMoment } from '../../core/moment.js';
import type { RepairCounts } from '../../core/repairs.js';
import { countRepairs } from '../../core/repairs.js';
import type { ModelPhysics } from '../../equations/equation.js';
import type { Layout } from '../../grids/layout.js';
import { pointOfOffset, VECTOR_DOUBLES } from '../../grids/layout.js';
import type { State } from '../../grids/state.js';
import { findCrack } from '../../grids/triangles/cracks.js';
import { MeshFaces, padded } from '../../grids/triangles/faces.js';
import type { TriangleMesh } from '../../grids/triangles/mesh.js';
import type { FaceLoop, FaceLoopPlan } from '../../kernels/face-loop-plan.js';
import type { RiemannSolver } from '../../kernels/tvd-options.js';
import type { Fault, SemiDiscrete, Stage, Stepper } from '../../steppers/stepper.js';
import { allocateState, checkStateFits } from '../allocate.js';
import type { Discretisation, SchemeContext } from '../scheme.js';
import { bareRiemannSolver } from '../shock-capturing/bare-solver.js';
import { SourceTerm } from '../source-term.js';
import type { FaceSetting, FaceSolver } from './face-physics.js';
import { faceSolverFor } from './face-physics.js';
import { FluxRescue } from './gas-faces.js';
import type { Reconstruction } from './reconstruction.js';
import { traceTableOf } from './reconstruction.js';

export interface MeshContext extends SchemeContext {
  readonly grid: TriangleMesh;
  readonly meshBoundary: MeshBoundary;
}

export function isOnMesh(context: SchemeContext): context is MeshContext {
  return context.meshBoundary !== undefined;
}

export interface MeshMethod {
  readonly flux: RiemannSolver;
  /** Gauss points on each face, from 1 to 4. */
  readonly points: number;
  /** The Gauss points over which a face with one point averages prescribed states. By default 1. */
  readonly boundaryPoints?: number;
  /** Whether the fluxes are means over a step, which a forward Euler stage then completes. */
  readonly takesWholeSteps?: boolean;
  /** Whether fluxes that would leave a gas unphysical are replaced. */
  readonly positivity?: boolean;
  /** The default. */
  readonly stepper: Stepper;
  /** By default 0.5 and 1. */
  readonly defaultCfl?: number;
  readonly courantLimit?: number;
  reconstruction(layout: Layout, faces: MeshFaces): Reconstruction;
}

/** One row of cells in the mesh's order of storage, and then room for the states outside the boundary. */
function layoutOfMesh({ size, order, triangulation }: TriangleMesh, points: number): Layout {
  // An odd count of cache lines keeps planes in different sets.
  const planeLength = padded(size + points * triangulation.rim.length) | VECTOR_DOUBLES;
  const strides = [1, planeLength, planeLength] as const;
  return { dimensions: 1, cells: [size, 1, 1], ghosts: 0, strides, origin: 0, planeLength, order };
}

/** TypeScript fills the fluxes of any other law. */
const KERNEL_LAWS: Partial<Record<ModelPhysics['law'], FaceLoopPlan['law']>> = {
  euler: 'euler',
  burgers: 'burgers',
  advection: 'advection',
  'variable-advection': 'advection',
};

function lawOf(
  { model }: MeshContext,
  flux: RiemannSolver,
): Pick<FaceLoopPlan, 'law' | 'gamma' | 'fields' | 'faceFlux'> {
  const { physics, fields } = model;
  return {
    law: KERNEL_LAWS[physics.law] ?? 'tabulated',
    gamma: physics.law === 'euler' ? physics.gamma : 0,
    fields: fields.length,
    faceFlux: bareRiemannSolver(model, flux),
  };
}

interface Solved {
  readonly state: State;
  readonly revision: number;
  readonly moment: Moment;
  readonly step: number;
  readonly traces: Float64Array;
  rate?: number;
}

export class MeshOperator implements SemiDiscrete {
  readonly courantLimit: number;
  readonly isReversible = false;
  readonly isForced: boolean;
  private readonly layout: Layout;
  private readonly reconstruction: Reconstruction;
  private readonly outer: OuterStates;
  private readonly loop: FaceLoop;
  private readonly solve: FaceSolver;
  private readonly setting: FaceSetting;
  private readonly source: Reconstruction['source'];
  /** Made when it is first needed. */
  private rescue: FluxRescue | undefined;
  private readonly fluxes: Float64Array;
  /** What the fluxes belong to. They do not depend on the step, so its size and its first stage share them. */
  private solved: Solved | undefined;

  constructor(
    private readonly context: MeshContext,
    private readonly method: MeshMethod,
  ) {
    const { grid, model, meshBoundary, kernels, source } = context;
    this.courantLimit = method.courantLimit ?? 1;
    const layout = (this.layout = layoutOfMesh(grid, method.points));
    checkStateFits(layout, model.fields.length);
    const faces = new MeshFaces(grid, meshBoundary.joins, method.points);
    this.reconstruction = method.reconstruction(layout, faces);
    const table = traceTableOf(faces, this.reconstruction);
    const { openness, dependsOnTime } = (this.outer = new OuterStates(
      faces,
      table,
      model,
      meshBoundary.patches,
      method.boundaryPoints,
    ));
    const inverseAreas = new Float64Array(padded(grid.size));
    grid.order.points.forEach((cell, offset) => (inverseAreas[offset] = 1 / grid.volumeOf(cell)));
    const { normalX, normalY, lengths } = faces;
    const loop = (this.loop = kernels.faceLoop({
      ...lawOf(context, method.flux),
      ...{ cells: grid.size, statePlaneLength: layout.planeLength, facesAround: faces.aroundCells(), inverseAreas },
      ...{ faces: faces.count, normalX, normalY, lengths, openness, weights: faces.rule.map(({ weight }) => weight) },
      ...{ tracePlaneLength: table.planeLength, traceOffsets: table.offsets },
    }));
    this.setting = { model, faces, table, openness, loop };
    this.solve = faceSolverFor(this.setting, method.flux);
    this.fluxes = kernels.allocate((model.fields.length + 1) * faces.stride);
    this.source =
      this.reconstruction.source ?? (source && new SourceTerm(source, grid, model.fields, this.createState()));
    this.isForced =
      dependsOnTime ||
      model.physics.law === 'incompressible' ||
      (source ?? model.velocityField ?? model.userLaw) !== undefined;
  }

  createState(): State {
    return allocateState(this.context.kernels, this.layout, this.context.model.fields.length);
  }

  rate(state: State, moment: Moment): number {
    return (this.solveFaces(state, moment).rate ??= this.loop.rate(this.fluxes));
  }

  stage({ input, base, output, weight, dt, moment }: Stage, repairs: RepairCounts): Fault | undefined {
    const { method, fluxes, loop } = this;
    // With this drift, smooth data on the boundary are their means over the step.
    const middle = { ...moment, time: moment.time + dt / 2, drift: 1 / 24 };
    const { traces } = method.takesWholeSteps ? this.solveFaces(input, middle, dt) : this.solveFaces(input, moment);
    countRepairs(repairs, 'limitedFluxes', this.reconstruction.limited ?? 0);
    const source = this.source?.evaluate(input, moment.time);
    const update = (): number => loop.update(fluxes, input.values, base.values, source, output.values, weight, dt);
    let offset = update();
    const { physics } = this.context.model;
    if (offset >= 0 && method.positivity && physics.law === 'euler') {
      this.solved = undefined;
      this.rescue ??= new FluxRescue(this.setting, physics.gamma, this.layout.planeLength);
      countRepairs(repairs, 'limitedFluxes', this.rescue.apply(fluxes, input.values, traces, dt));
      offset = update();
    }
    output.touch();
    return this.faultOf(output, offset);
  }

  inspect(state: State): Fault | undefined {
    return this.faultOf(state, this.loop.inspect(state.values));
  }

  private faultOf(state: State, offset: number): Fault | undefined {
    if (offset >= 0) return { state, index: pointOfOffset(this.layout, offset) };
    const { model, grid } = this.context;
    if (!model.userLaw?.admissible) return undefined;
    const u = new Float64Array(model.fields.length);
    const index = grid.order.points.find((cell) => {
      state.readPoint(cell, u);
      return model.findFault(u) !== undefined;
    });
    return index === undefined ? undefined : { state, index };
  }

  private solveFaces(state: State, moment: Moment, step = 0): Solved {
    const { solved, fluxes, reconstruction } = this;
    const { revision } = state;
    const isSame = solved?.state === state && solved.revision === revision && solved.step === step;
    if (isSame && sameMoment(solved.moment, moment)) return solved;
    this.solved = undefined;
    const traces = reconstruction.reconstruct(state, moment, step);
    this.outer.fill(traces, moment, state);
    const fastest = this.solve(traces, moment.time, fluxes, 0);
    if (this.method.flux === 'lf') this.solve(traces, moment.time, fluxes, fastest);
    if (step > 0 || !this.method.takesWholeSteps)
      reconstruction.correct?.(fluxes, this.setting.table, this.setting.openness);
    return (this.solved = { state, revision, moment, step, traces });
  }
}

function warnOfCrack({ grid: { triangulation }, warn }: MeshContext): void {
  const edge = findCrack(triangulation);
  if (edge === undefined) return;
  const cause = `The mesh has a crack ${triangulation.describeEdge(edge)}, which counts as boundary: its sides share no nodes.`;
  warn('crack', `${cause} Merge them, as Gmsh's Coherence does, or put a thin wall in a group.`);
}

export function bindOnMesh(context: MeshContext, method: MeshMethod): Discretisation {
  const { physics, userLaw } = context.model;
  const stepper = context.stepper ?? method.stepper;
  if (stepper.isImplicit) {
    const remedy = 'Leave the stepper out, or use an explicit one such as sspRk3().';
    throw new SharpwaveError('INCOMPATIBLE', `${stepper.name}() cannot run on a triangle mesh. ${remedy}`);
  }
  warnOfCrack(context);
  const operator = new MeshOperator(context, method);
  const isGas = physics.law === 'euler';
  return {
    stepper,
    integrator: stepper.bind(operator),
    defaultCfl: method.defaultCfl ?? 0.5,
    quadraturePoints: 3,
    isForced: operator.isForced,
    keepsPositivity: isGas ? method.positivity === true : userLaw?.admissible !== undefined,
    saferScheme: isGas && !method.positivity ? 'meshEno({ positivity: true })' : undefined,
  };
}
