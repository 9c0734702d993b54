import type { MeshBoundary } from '../boundaries/mesh-groups.js';
import { resolveMeshBoundary } from '../boundaries/mesh-groups.js';
import type { Side } from '../boundaries/sides.js';
import { resolveEmbedded, resolveSides } from '../boundaries/sides.js';
import { SharpwaveError } from '../core/errors.js';
import { asOutOfMemory } from '../core/memory.js';
import { optionsOf, parseOptions } from '../core/options.js';
import type { Point } from '../core/point.js';
import type { Team } from '../core/team.js';
import { isTrueOnAny, onLeader, SOLO } from '../core/team.js';
import type { Equation, Model } from '../equations/equation.js';
import { checkFieldName } from '../equations/fields.js';
import type { Grid } from '../grids/grid.js';
import { spanOf, teamOf } from '../grids/partition.js';
import { checkPath } from '../io/files.js';
import type { Solution } from '../io/solution.js';
import { fieldNames } from '../io/solution.js';
import type { BackendOptions } from '../kernels/backend.js';
import { backendShape, selectKernels } from '../kernels/backend.js';
import type { BackendInfo } from '../kernels/kernels.js';
import { isBefore } from '../math/instants.js';
import type { ErrorNorms } from '../math/norms.js';
import { errorNorms } from '../math/norms.js';
import type { Scheme, SpaceView } from '../schemes/scheme.js';
import { checkAxes, checkEmbedding, checkMesh, checkSpacing, checkSuitable } from '../schemes/suitability.js';
import type { Integrator, Stepper } from '../steppers/stepper.js';
import type { Communicator } from './communicator.js';
import { communicatorSchema } from './communicator.js';
import { defaultScheme } from './default-scheme.js';
import { ExactSolution } from './exact.js';
import { fillInitial } from './initial.js';
import { fieldOf, readFieldRange, totalsOf } from './measures.js';
import { MemoryBudget } from './memory-budget.js';
import type { Problem } from './problem.js';
import { checkProblem } from './problem.js';
import { Progress } from './progress.js';
import type { RunOptions } from './run-loop.js';
import { checkRunOptions, RunLoop } from './run-loop.js';
import { sampleOf } from './sample.js';
import type { RunToSteadyOptions, SteadySummary } from './steady.js';
import { SteadySearch } from './steady.js';
import type { StepRule } from './step-control.js';
import { StepControl } from './step-control.js';
import type { Forces, Surface } from './surface.js';
import { forcesOf, refuseLoads, surfaceOf } from './surface.js';

/** Where a simulation stands. The counts are since time zero. */
export interface Status {
  readonly time: number;
  readonly steps: number;
  /** The sum of `repairsByKind`. */
  readonly repairs: number;
  /** Such as `limitedFluxes` and `retakenSteps`, where there were any. */
  readonly repairsByKind: Readonly<Record<string, number>>;
  readonly warnings: readonly string[];
  /** The iterations of an implicit stepper. */
  readonly iterations?: number;
}

/** Where a run ended, and how long it took. */
export interface RunSummary extends Status {
  /** The wall time of this call. */
  readonly seconds: number;
}

/** A problem on its way through time. */
export class Simulation<Field extends string = string> implements Solution<Field> {
  readonly equation: Equation<Field>;
  /** In a distributed run, this rank's block. Fields are given on it. */
  readonly grid: Grid;
  /** The problem's grid, which is `grid` unless the run is distributed. */
  readonly wholeGrid: Grid;
  /** For each axis, the index in `wholeGrid` of the first cell of `grid`. */
  readonly firstCell: readonly number[];
  /** The problem's scheme, or the default that stands in for it. */
  readonly scheme: Scheme;
  readonly stepper: Stepper;
  readonly backendInfo: BackendInfo;
  readonly conservedFields: readonly Field[];
  readonly derivedFields: readonly Field[];
  /** In phase space, the fields over space alone, which lie on `grid.space`. */
  readonly spaceFields: readonly Field[];
  /** @internal */
  readonly spaceView: SpaceView | undefined;
  /** @internal */
  readonly team: Team;
  /** @internal */
  readonly problem: Problem;
  /** @internal */
  readonly model: Model;
  /** @internal */
  readonly sides: readonly Side[];
  /** @internal On a mesh, which has no sides. */
  readonly meshBoundary: MeshBoundary | undefined;
  /** @internal */
  readonly integrator: Integrator;
  /** @internal */
  readonly progress = new Progress();
  /** @internal */
  readonly stepRule: StepRule;
  private readonly exact: ExactSolution | undefined;
  private readonly control: StepControl;
  private readonly loop: RunLoop;
  private isRunning = false;

  /** @internal */
  constructor(input: Problem<Field>, backend?: BackendOptions, communicator?: Communicator) {
    const problem = (this.problem = checkProblem(input));
    const { grid: whole, source, dt } = problem;
    checkAxes(problem.equation, whole);
    const model = (this.model = problem.equation.bind(whole.space.dimensions));
    this.scheme = problem.scheme ?? defaultScheme(model, whole);
    const grid = communicator?.blockOf(problem, this.scheme, model) ?? whole;
    const budget = new MemoryBudget(grid, model.fields.length, communicator?.ranksOnMachine);
    const team = (this.team = teamOf(grid));
    this.progress.runId = onLeader(team, () => this.progress.runId);
    const sides = (this.sides = grid.kind === 'triangles' ? [] : resolveSides(grid, problem.boundary));
    const meshBoundary = (this.meshBoundary =
      grid.kind === 'triangles' ? resolveMeshBoundary(grid, problem.boundary) : undefined);
    const { kernels, warning } = selectKernels(backend, communicator?.processors);
    if (warning !== undefined) this.progress.warn('backend', warning);

    this.equation = input.equation;
    this.grid = grid;
    this.wholeGrid = whole;
    this.firstCell = grid.axes.map((axis) => spanOf(axis).first);
    checkMesh(this.scheme, input.equation, grid, model);
    checkEmbedding(this.scheme, input.equation, grid, model);
    if (grid.kind !== 'triangles') checkSuitable(this.scheme, input.equation, grid, model);
    checkSpacing(this.scheme, grid, model);
    const warn = (topic: string, message: string): void => this.progress.warn(topic, message);
    const embedded = resolveEmbedded(grid, problem.boundary);
    const { stepper } = problem;
    const discretisation = this.scheme.bind({
      model,
      grid,
      sides,
      meshBoundary,
      embedded,
      source,
      stepper,
      kernels: budget.watch(kernels),
      warn,
      acrossBlocks: communicator?.acrossBlocks,
    });
    this.stepper = discretisation.stepper;
    this.integrator = discretisation.integrator;
    this.backendInfo = { ...kernels.info };
    this.conservedFields = [...model.fields] as Field[];
    this.derivedFields = [...model.derived.keys()] as Field[];
    this.spaceView = discretisation.spaceView;
    this.spaceFields = [...(this.spaceView?.fields ?? [])] as Field[];
    this.exact = problem.exact && new ExactSolution(problem.exact, grid, model, discretisation.quadraturePoints);

    this.stepRule =
      dt === undefined
        ? {
            cfl: problem.cfl ?? this.integrator.defaultCfl ?? discretisation.defaultCfl,
            isDefault: problem.cfl === undefined,
          }
        : { fixedStep: () => (typeof dt === 'function' ? dt(this) : dt) };
    const isForced = isTrueOnAny(team, discretisation.isForced);
    this.control = new StepControl(this.stepRule, { ...discretisation, isForced }, this.progress, grid, model);
    this.loop = new RunLoop(this, this.control, this.progress);

    const refusal = problem.freeStream && refuseLoads(this);
    if (refusal !== undefined) throw new SharpwaveError('INCOMPATIBLE', `freeStream: ${refusal}`);
    fillInitial(this, discretisation);
    // Evaluates the boundary data, so that bad data is refused now and not in the first step.
    this.integrator.rate(0);
    budget.endSetUp();
  }

  get time(): number {
    return this.progress.time;
  }

  get steps(): number {
    return this.progress.steps;
  }

  /**
   * Runs to a time, yielding to the event loop. After an abort or a failure the state is that of the last good step.
   * A `steady` problem with no time to run to goes to its steady state, and rejects if it finds none.
   */
  async run(options?: RunOptions<Field>): Promise<RunSummary> {
    const { until, steady } = this.problem;
    if (!steady || (options?.until ?? until) !== undefined)
      return this.timed('run', () => this.loop.run(options, until));
    checkRunOptions(options);
    const summary = await this.runToSteady(options && { signal: options.signal, observers: options.observers });
    if (summary.converged) return summary;
    throw new SharpwaveError('NOT_CONVERGED', summary.warnings[summary.warnings.length - 1]);
  }

  /** Steps until the state stops changing, the search stalls or diverges, or for `maxSteps`. Look at `converged` in the result. */
  async runToSteady(options?: RunToSteadyOptions<Field>): Promise<SteadySummary> {
    const search = new SteadySearch(this, options);
    const work = (): Promise<void> => this.loop.pursue(search).catch((error: unknown) => search.fail(error));
    return search.summarise(await this.timed('runToSteady', work));
  }

  /** Takes one step, synchronously. Before the problem's `until`, the step does not pass it. */
  step(): void {
    this.refuseWhileRunning('step');
    const { until = Infinity } = this.problem;
    const stop = isBefore(this.time, until) ? until : Infinity;
    this.control.step(stop, stop);
  }

  /** Writes an HDF5 snapshot, from which the run goes on bit for bit. A file at `path` is replaced atomically. */
  async save(path: string): Promise<void> {
    const target = checkPath('save', path);
    const { saveSimulation } = await import('./restart.js');
    await saveSimulation(this, target);
  }

  /** Takes over the state, time and counts of a snapshot. One that is refused leaves the simulation as it was. */
  async restore(path: string | URL): Promise<void> {
    const before = (): void => this.refuseWhileRunning('restore');
    before();
    const source = checkPath('restore', path);
    const { restoreSimulation } = await import('./restart.js');
    await restoreSimulation(this, source, { before, after: () => this.loop.forgetObservations() });
  }

  status(): Status {
    const { time, steps, repairs, warnings } = this.progress;
    const total = Object.values(repairs).reduce((sum, count) => sum + count, 0);
    const status = { time, steps, repairs: total, repairsByKind: { ...repairs }, warnings: [...warnings.values()] };
    const { iterations } = this.integrator;
    return iterations === undefined ? status : { ...status, iterations };
  }

  /** A fresh array on `grid`, first axis fastest. */
  field(name: Field): Float64Array {
    if (this.spaceView && !this.conservedFields.includes(name)) {
      checkFieldName(name, fieldNames(this));
      return this.spaceView.field(name);
    }
    return fieldOf(this.integrator.state, this.grid, this.model, name);
  }

  /**
   * A field at any position in the domain, by linear interpolation. A periodic axis wraps around.
   * In a distributed run every rank must ask, and all get the value, as with `totals`, `errors` and `diagnostics`.
   */
  sample(name: Field, point: Partial<Point>): number {
    return sampleOf(this, name, point);
  }

  /** @internal */
  readRange(name: Field, start: number, into: Float64Array): void {
    readFieldRange(this.integrator.state, this.model, name, start, into);
  }

  /** The integral of each conserved field. For a gas or plasma they are `mass`, `momentumX` and so on, and `energy`. */
  totals(): Record<string, number> {
    return this.spaceView?.totals() ?? totalsOf(this.integrator.state, this.grid, this.model);
  }

  /** The lift, drag and moment of a gas on its walls, as coefficients of the problem's `freeStream`. */
  forces(): Forces {
    return forcesOf(this);
  }

  /** The pressure coefficient and skin friction along those walls. */
  surface(): Surface {
    return surfaceOf(this);
  }

  /** For a kinetic equation: norms of f, its entropy and minimum, and the parts of the energy. */
  diagnostics(): Record<string, number> {
    if (this.spaceView) return this.spaceView.diagnostics();
    throw new SharpwaveError('INCOMPATIBLE', `diagnostics: ${this.equation.name}() is not kinetic. Use totals().`);
  }

  exactField(name: Field): Float64Array | undefined {
    return this.spaceFields.includes(name) ? undefined : this.exact?.field(name, this.time);
  }

  /** The distance from the problem's `exact` solution, in the conserved fields and those in which it is stated. */
  errors(): Record<string, ErrorNorms> {
    const { exact, time, team } = this;
    if (!exact) throw new SharpwaveError('INCOMPATIBLE', 'errors: the problem has no exact solution. Set its `exact`.');
    const volumes = this.grid.volumes();
    const normsOf = (name: string): ErrorNorms =>
      errorNorms(this.field(name as Field), exact.field(name, time), volumes, team);
    return team.together(() => Object.fromEntries(exact.fields(time).map((name) => [name, normsOf(name)])));
  }

  private async timed(method: string, work: () => Promise<void>): Promise<RunSummary> {
    this.refuseWhileRunning(method);
    const start = performance.now();
    this.isRunning = true;
    try {
      await work();
    } finally {
      this.isRunning = false;
    }
    return { ...this.status(), seconds: (performance.now() - start) / 1000 };
  }

  private refuseWhileRunning(method: string): void {
    if (this.isRunning) throw new SharpwaveError('BUSY', `${method}: the simulation is running. Await that run first.`);
  }
}

/** The second argument of `createSimulation`. */
export interface SimulationOptions extends BackendOptions {
  /** From `sharpwave/mpi`. It shares the grid out among the ranks, all of which must make this call. */
  communicator?: Communicator;
}

const optionsSchema = optionsOf({ ...backendShape, communicator: communicatorSchema.optional() }).default({});

/** Checks a problem and sets up its initial state. */
export function createSimulation<Field extends string, OnGrid extends Grid = Grid>(
  problem: Problem<Field, OnGrid>,
  options?: SimulationOptions,
): Simulation<Field> {
  const { communicator, ...backend } = parseOptions('createSimulation', optionsSchema, options);
  return (communicator?.team ?? SOLO).together(() => {
    try {
      return new Simulation(problem, backend, communicator);
    } catch (error) {
      throw asOutOfMemory(error);
    }
  });
}
