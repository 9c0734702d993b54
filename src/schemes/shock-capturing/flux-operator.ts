import { CornerGhosts } from '../../boundaries/corner-ghosts.js';
import { GhostCells } from '../../boundaries/ghost-cells.js';
import type { Moment } from '../../core/moment.js';
import { exactly, sameMoment } from '../../core/moment.js';
import type { RepairCounts } from '../../core/repairs.js';
import { countRepairs } from '../../core/repairs.js';
import type { Team } from '../../core/team.js';
import type { Layout } from '../../grids/layout.js';
import { interiorOf, layoutOf, pointOfOffset } from '../../grids/layout.js';
import { spanOf, teamOf } from '../../grids/partition.js';
import type { State } from '../../grids/state.js';
import type { FaceFlux } from '../../kernels/face-flux.js';
import type { FluxPlan, FluxStage, FluxSweep, Survey } from '../../kernels/flux-plan.js';
import type { Kernels } from '../../kernels/kernels.js';
import type { Fault, SemiDiscrete, Stage } from '../../steppers/stepper.js';
import { firstFault } from '../../steppers/stepper.js';
import { allocateState, checkStateFits } from '../allocate.js';
import { inverseWidthsAlong } from '../inverse-widths.js';
import type { SchemeContext } from '../scheme.js';
import { SourceTerm } from '../source-term.js';
import { fluxPhysics, FluxTable, physicsFor } from './flux-table.js';
import { checkMappable, Metrics } from './metrics.js';
import { VelocityField } from './velocity-field.js';
import { checkViscous, ViscousTerm } from './viscous-term.js';
import { withSlipWalls } from './viscous-walls.js';

export interface FluxMethod {
  readonly faceFlux: FaceFlux;
  readonly ghosts: number;
  readonly positivity: boolean;
  /** Whether the face flux reverses its winds for a negative step. */
  readonly isReversible: boolean;
  /** By default 1. */
  readonly courantLimit?: number;
  /** Gauss points along each axis, if the ghosts of a Dirichlet boundary are to hold averages. */
  readonly ghostQuadraturePoints?: number;
  /** Whether the sweep reads the ghosts beyond edges and corners. */
  readonly hasCorners?: boolean;
  /** Replaces the sweep that differences the fluxes. */
  readonly createSweep?: (plan: FluxPlan, context: SchemeContext) => FluxSweep;
}

/** Planes that TypeScript evaluates for the kernel before each stage. */
interface Coefficients {
  readonly planes: State;
  /** The largest speed along each axis. */
  readonly speeds: ArrayLike<number>;
  readonly ranges?: ArrayLike<number>;
  readonly monotoneFaces?: number;
  moveTo(time: number, state: State): void;
}

/** What a stage has to know about its input, the boundary data included. */
interface Bounds {
  readonly state: State;
  readonly revision: number;
  readonly moment: Moment;
  readonly speeds: readonly number[];
  readonly rate: number;
  /** What diffusion adds to that rate. */
  readonly viscousRate: number;
  readonly ranges: ArrayLike<number>;
}

/** Conservative differences of face fluxes, dimension by dimension. */
export class FluxOperator implements SemiDiscrete {
  linearisations: SemiDiscrete['linearisations'];
  readonly courantLimit: number;
  readonly isReversible: boolean;
  readonly isForced: boolean;
  readonly kernels: Kernels;
  readonly layout: Layout;
  readonly ghosts: GhostCells;
  readonly source: SourceTerm | undefined;
  private readonly team: Team;
  private readonly plan: FluxPlan;
  private readonly corners: CornerGhosts | undefined;
  private readonly leastWidths: readonly number[];
  private readonly sweep: FluxSweep;
  private readonly coefficients: Coefficients | undefined;
  private readonly metrics: Metrics | undefined;
  private readonly viscous: ViscousTerm | undefined;
  /** Each stage surveys its output, which saves the next one a pass over the grid. */
  private readonly surveys = new WeakMap<State, { revision: number; survey: Survey }>();
  private prepared: Bounds | undefined;

  constructor(
    readonly context: SchemeContext,
    method: FluxMethod,
  ) {
    const { faceFlux, ghosts, positivity, isReversible, courantLimit = 1, ghostQuadraturePoints, createSweep } = method;
    const { model, grid, sides, source, kernels } = context;
    if (grid.kind === 'curvilinear') checkMappable(context, faceFlux);
    if (model.transport) checkViscous(context, faceFlux);
    const layout = (this.layout = layoutOf(grid, ghosts));
    this.kernels = kernels;
    this.isReversible = isReversible;
    this.courantLimit = courantLimit;
    checkStateFits(layout, model.fields.length);
    const convected = model.transport ? sides.map(withSlipWalls) : sides;
    this.ghosts = new GhostCells(grid, layout, model, convected, ghostQuadraturePoints);
    if (method.hasCorners) this.corners = new CornerGhosts(grid, layout, model, sides, ghostQuadraturePoints);
    const inverseWidths = grid.axes.map((_, axis) => inverseWidthsAlong(context, axis));
    const inverseSpacing = grid.axes.map(
      ({ spacing }, axis) => inverseWidths[axis]?.reduce((most, inverse) => Math.max(most, inverse)) ?? 1 / spacing,
    );
    (this.team = teamOf(grid)).max(inverseSpacing);
    this.leastWidths = grid.axes.map(({ spacing, stretching }, axis) =>
      stretching ? 1 / inverseSpacing[axis] : spacing,
    );
    if (grid.kind === 'curvilinear') this.metrics = new Metrics(grid, layout, context, this.ghosts, faceFlux);
    const physics = this.metrics?.physics ?? physicsFor(fluxPhysics(model), faceFlux);
    this.plan = {
      layout,
      inverseSpacing,
      inverseWidths,
      physics,
      faceFlux,
      positivity,
      skipsFirstFaces: grid.axes.map((axis) => spanOf(axis).first > 0),
      metrics: this.metrics?.planes.values,
    };
    this.sweep = createSweep?.(this.plan, context) ?? kernels.fluxSweep(this.plan);
    if (model.transport && physics.law === 'euler') {
      this.viscous = new ViscousTerm(context, layout, physics.gamma, model.transport);
    }
    this.source = source && new SourceTerm(source, grid, model.fields, this.createState());
    if (this.metrics) {
      this.coefficients = this.metrics.table ?? this.metrics;
    } else if (model.velocityField) {
      const planes = allocateState(kernels, layout, grid.dimensions);
      this.coefficients = new VelocityField(model.velocityField, grid, this.ghosts, planes);
    } else if (model.userLaw && physics.law === 'tabulated') {
      this.coefficients = new FluxTable(model.userLaw, physics.table, faceFlux, layout, context);
    }
    const isDriven = this.metrics?.isForced ?? this.coefficients !== undefined;
    this.isForced = this.ghosts.dependsOnTime || this.source !== undefined || isDriven;
  }

  createState(): State {
    return allocateState(this.context.kernels, this.layout, this.context.model.fields.length);
  }

  rate(state: State, moment: Moment): number {
    const { rate, viscousRate } = this.prepare(state, moment);
    return rate + viscousRate;
  }

  stage(stage: Stage, repairs: RepairCounts): Fault | undefined {
    const { input, output, moment } = stage;
    const survey = this.sweep.stage(this.sweepOf(stage, this.source?.evaluate(input, moment.time)));
    output.touch();
    this.surveys.set(output, { revision: output.revision, survey });
    const [limited, monotone] = this.team.sum([survey.limitedFaces, this.coefficients?.monotoneFaces ?? 0]);
    countRepairs(repairs, 'limitedFluxes', limited);
    countRepairs(repairs, 'monotoneFluxes', monotone);
    return this.inspect(output);
  }

  inspect(state: State): Fault | undefined {
    return firstFault(this.context.grid, state, this.findInadmissible(state));
  }

  private findInadmissible(state: State): number | undefined {
    const { firstInadmissible } = this.surveyOf(state);
    if (firstInadmissible >= 0) return pointOfOffset(this.layout, firstInadmissible);
    const { model, grid } = this.context;
    if (!model.userLaw?.admissible) return undefined;
    const u = new Float64Array(model.fields.length);
    for (let index = 0; index < grid.size; index++) {
      state.readPoint(index, u);
      if (model.findFault(u) !== undefined) return index;
    }
    return undefined;
  }

  /** Gives a function that writes what a face flux makes of a state along one axis; see `FluxSweep.faces`. */
  faceWriter(faceFlux: FaceFlux, output: State): (input: State, time: number, axis: number) => void {
    const sweep = this.context.kernels.fluxSweep({ ...this.plan, faceFlux, positivity: false });
    return (input, time, axis) => {
      const stage = { input, base: input, start: input, output, weight: 1, dt: 0, moment: exactly(time) };
      sweep.faces(this.sweepOf(stage, undefined), axis);
    };
  }

  private sweepOf(
    { input, base, start, output, weight, dt, moment }: Stage,
    source: Float64Array | undefined,
  ): FluxStage {
    const { speeds, rate, ranges } = this.prepare(input, moment);
    return {
      input: input.values,
      base: base.values,
      start: start.values,
      output: output.values,
      source: this.viscous?.addedTo(source) ?? source,
      coefficients: this.coefficients?.planes.values,
      weight,
      dt,
      time: moment.time,
      step: moment.step,
      ranges,
      rate,
      speeds,
    };
  }

  private surveyOf(state: State): Survey {
    const known = this.surveys.get(state);
    if (known?.revision === state.revision) return known.survey;
    const survey = this.sweep.survey(state.values, interiorOf(this.layout));
    this.surveys.set(state, { revision: state.revision, survey });
    return survey;
  }

  /** Brings the ghost cells and the coefficients to this state and time. */
  private prepare(state: State, moment: Moment): Bounds {
    const { prepared } = this;
    if (prepared?.state === state && prepared.revision === state.revision && sameMoment(prepared.moment, moment)) {
      return prepared;
    }
    this.prepared = undefined;
    this.ghosts.fill(state.values, moment);
    this.corners?.fill(state.values, moment);
    this.coefficients?.moveTo(moment.time, state);

    const interior = this.surveyOf(state);
    const { axes } = this.context.grid;
    const speeds = axes.map((_, axis) => Math.max(interior.speeds[axis], this.coefficients?.speeds[axis] ?? 0));
    let { minimum, maximum } = interior;
    for (const box of this.ghosts.prescribedBoxes) {
      const beyond = this.sweep.survey(state.values, box);
      speeds.forEach((speed, axis) => (speeds[axis] = Math.max(speed, beyond.speeds[axis])));
      [minimum, maximum] = [Math.min(minimum, beyond.minimum), Math.max(maximum, beyond.maximum)];
    }
    if (this.team.size > 1) {
      const [negated, highest, ...fastest] = this.team.max([-minimum, maximum, ...speeds]);
      [minimum, maximum] = [-negated, highest];
      speeds.splice(0, speeds.length, ...fastest);
    }
    const rate =
      this.metrics?.rateOf(speeds) ?? speeds.reduce((sum, speed, axis) => sum + speed / this.leastWidths[axis], 0);
    const ranges = this.coefficients?.ranges ?? [maximum - minimum];
    const viscousRate = this.viscous?.moveTo(state) ?? 0;
    return (this.prepared = { state, revision: state.revision, moment, speeds, rate, viscousRate, ranges });
  }
}
