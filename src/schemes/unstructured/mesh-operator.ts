// The finite-volume operator that every scheme on triangles shares.
import type { MeshBoundary } from '../../boundaries/mesh-groups.js';
import { OuterStates } from '../../boundaries/outer-states.js';
import { SharpwaveError } from '../../core/errors.js';
import type { Moment } from '../../core/moment.js';
import { sameMoment } from '../../core/moment.js';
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
import { Limiters } from '../shock-capturing/limiter-set.js';
import { SourceTerm } from '../source-term.js';
import type { FaceSolver } from './face-physics.js';
import { faceSolverFor } from './face-physics.js';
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
    faceFlux: {
      ...{ method: 'finite-volume', reach: 1, reconstruction: 'slopes', bias: 1, isPrimitive: true },
      ...{ projection: 'component', flux, limiters: new Limiters('firstOrder', 'minmod').bind(model, false) },
    },
  };
}

interface Solved {
  readonly state: State;
  readonly revision: number;
  readonly moment: Moment;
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
  private readonly source: SourceTerm | undefined;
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
    const { openness, dependsOnTime } = (this.outer = new OuterStates(faces, table, model, meshBoundary.patches));
    const inverseAreas = new Float64Array(padded(grid.size));
    grid.order.points.forEach((cell, offset) => (inverseAreas[offset] = 1 / grid.volumeOf(cell)));
    const { normalX, normalY, lengths } = faces;
    const loop = (this.loop = kernels.faceLoop({
      ...lawOf(context, method.flux),
      ...{ cells: grid.size, statePlaneLength: layout.planeLength, facesAround: faces.aroundCells(), inverseAreas },
      ...{ faces: faces.count, normalX, normalY, lengths, openness, weights: faces.rule.map(({ weight }) => weight) },
      ...{ tracePlaneLength: table.planeLength, traceOffsets: table.offsets },
    }));
    this.solve = faceSolverFor({ model, faces, table, openness, loop });
    this.fluxes = kernels.allocate((model.fields.length + 1) * faces.stride);
    this.source = source && new SourceTerm(source, grid, model.fields, this.createState());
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

  stage({ input, base, output, weight, dt, moment }: Stage): Fault | undefined {
    this.solveFaces(input, moment);
    const source = this.source?.evaluate(input, moment.time);
    const offset = this.loop.update(this.fluxes, input.values, base.values, source, output.values, weight, dt);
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

  private solveFaces(state: State, moment: Moment): Solved {
    const { solved, fluxes } = this;
    if (solved?.state === state && solved.revision === state.revision && sameMoment(solved.moment, moment))
      return solved;
    this.solved = undefined;
    const traces = this.reconstruction.reconstruct(state, moment);
    this.outer.fill(traces, moment);
    const fastest = this.solve(traces, moment.time, fluxes, 0);
    if (this.method.flux === 'lf') this.solve(traces, moment.time, fluxes, fastest);
    return (this.solved = { state, revision: state.revision, moment });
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
  const [isGas, isRoe] = [physics.law === 'euler', method.flux.startsWith('roe')];
  return {
    stepper,
    integrator: stepper.bind(operator),
    defaultCfl: method.defaultCfl ?? 0.5,
    quadraturePoints: 3,
    isForced: operator.isForced,
    keepsPositivity: isGas ? !isRoe : userLaw?.admissible !== undefined,
    saferScheme: isGas && isRoe ? "firstOrder({ flux: 'hll' })" : undefined,
  };
}
