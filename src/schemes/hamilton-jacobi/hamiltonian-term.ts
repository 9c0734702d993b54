import { widenRanges } from '../../core/team.js';
import type { HamiltonPhysics } from '../../equations/hamilton-jacobi.js';
import type { Layout } from '../../grids/layout.js';
import { lineStarts, pointOfOffset } from '../../grids/layout.js';
import { partitionOf, teamOf } from '../../grids/partition.js';
import type { State } from '../../grids/state.js';
import type {
  DerivativeRule,
  DerivativeScales,
  GradientRange,
  HamiltonianFlux,
  HamiltonianForm,
  HamiltonianPlan,
  HamiltonianSweep,
} from '../../kernels/hamiltonian-plan.js';
import { spreadOf } from '../../kernels/hamiltonian-plan.js';
import { Ridge } from '../../kernels/reference/hamiltonians.js';
import type { Fault, Stage } from '../../steppers/stepper.js';
import { firstFault } from '../../steppers/stepper.js';
import { allocateState } from '../allocate.js';
import type { SchemeContext } from '../scheme.js';
import { SourceTerm } from '../source-term.js';
import { FrontCoefficients } from './front-coefficients.js';
import { HamiltonianTable } from './hamiltonian-table.js';
import { metricsOf } from './metrics.js';

export interface HamiltonianMethod {
  /** With `'given'`, the caller fills the term's `derivatives` before `prepare`. */
  readonly derivatives: DerivativeRule;
  /** By default Godunov's for a built-in front, where it is the cheapest, and otherwise `'llf'`. */
  readonly flux?: HamiltonianFlux;
  readonly upwindFirst?: boolean;
  /** By default, only where H is neither convex nor concave. */
  readonly monotoneKinks?: boolean;
}

/** What the next stage has to know about its input. */
interface Prepared extends DerivativeScales {
  readonly speeds: readonly number[];
  readonly time: number;
}

/**
 * The right-hand side of a Hamilton-Jacobi equation, source included, for built-in and users' Hamiltonians alike.
 * Call `prepare` for a state, and then `stage` with that state as the input.
 */
export class HamiltonianTerm {
  /** Whether something other than the gradient can set a state at rest in motion. */
  readonly isForced: boolean;
  private readonly plan: HamiltonianPlan;
  private readonly sweep: HamiltonianSweep;
  private readonly source: SourceTerm | undefined;
  private readonly ridge: Ridge | undefined;
  private readonly front: FrontCoefficients | undefined;
  private readonly table: HamiltonianTable | undefined;
  private readonly monotoneKinks: boolean | undefined;
  private readonly mostCells: number;
  private planes: State | undefined;
  private prepared: Prepared = { range: { lowest: [], highest: [] }, kinkScale: 0, speeds: [], time: NaN };
  private isTableReversed = false;

  constructor(
    private readonly context: SchemeContext,
    readonly layout: Layout,
    { derivatives, flux, upwindFirst = false, monotoneKinks }: HamiltonianMethod,
  ) {
    const { model, grid, kernels, source } = context;
    const { hamiltonian } = model.physics as HamiltonPhysics;
    let form: HamiltonianForm = { form: 'tabulated' };
    if (hamiltonian.form === 'ridge') {
      this.ridge = new Ridge(hamiltonian, grid.dimensions);
      form = hamiltonian;
    } else if (hamiltonian.form === 'front') {
      this.front = new FrontCoefficients(hamiltonian, layout, context);
      form = this.front.form;
    }
    this.plan = {
      layout,
      inverseSpacing: grid.axes.map(({ spacing }) => 1 / spacing),
      metrics: derivatives.method === 'given' ? undefined : metricsOf(grid, layout, kernels),
      hamiltonian: form,
      derivatives,
      flux: flux ?? (this.front ? 'godunov' : 'llf'),
      upwindFirst,
    };
    this.mostCells = Math.max(...(partitionOf(grid)?.whole.axes.map(({ cells }) => cells) ?? layout.cells));
    this.monotoneKinks = this.isGiven ? false : monotoneKinks;
    this.sweep = kernels.hamiltonianSweep(this.plan);
    if (hamiltonian.form === 'user') {
      const { values } = allocateState(kernels, layout, 1);
      this.table = new HamiltonianTable(hamiltonian, this.plan, grid, this.mostCells, this.derivatives.values, values);
    }
    this.source = source && new SourceTerm(source, grid, model.fields, allocateState(kernels, layout, 1));
    this.isForced = source !== undefined || this.table !== undefined || this.front?.planes !== undefined;
  }

  /** Plane `2 * axis` leans backward along that axis, and the next one forward. */
  get derivatives(): State {
    return (this.planes ??= allocateState(this.context.kernels, this.layout, 2 * this.layout.dimensions));
  }

  /** Returns a bound on the speed along each axis. Unless derivatives are given, the ghost cells must be filled. */
  prepare(state: State, time: number): readonly number[] {
    const { sweep, table, ridge } = this;
    const own = sweep.survey(this.isGiven ? this.derivatives.values : state.values);
    const range = { lowest: [...own.lowest], highest: [...own.highest] };
    widenRanges(teamOf(this.context.grid), range.lowest, range.highest);
    table?.survey(range, time);
    let scales = this.scalesFor(range);
    let speeds = this.front?.speedsAt(time, range) ?? [];
    if (ridge) {
      const speed = ridge.speed(0, Float64Array.from(range.lowest), Float64Array.from(range.highest));
      speeds = this.plan.inverseSpacing.map(() => speed);
    } else if (table) {
      speeds = this.tabulate(table, state, scales);
      // A kink may show a bend of H that the survey missed.
      const revised = this.scalesFor(range);
      if (revised.kinkScale !== scales.kinkScale) speeds = this.tabulate(table, state, (scales = revised));
    }
    this.prepared = { ...scales, speeds, time };
    return speeds;
  }

  stage({ input, base, output, weight, dt }: Stage): Fault | undefined {
    const { range, kinkScale, speeds, time } = this.prepared;
    const isReversed = dt < 0;
    if (this.table && isReversed !== this.isTableReversed) {
      this.table.evaluate(input.values, (this.isTableReversed = isReversed));
    }
    const fault = this.sweep.stage({
      input: input.values,
      base: base.values,
      output: output.values,
      source: this.source?.evaluate(input, time),
      coefficients: this.table?.plane ?? this.front?.planes,
      derivatives: this.isGiven ? this.derivatives.values : undefined,
      weight,
      dt,
      range,
      kinkScale,
      speeds,
    });
    output.touch();
    return firstFault(this.context.grid, output, fault < 0 ? undefined : pointOfOffset(this.layout, fault));
  }

  /** Finds a value that is not finite, in a state that no stage made. */
  inspect(state: State): Fault | undefined {
    return firstFault(this.context.grid, state, this.findNotFinite(state));
  }

  private findNotFinite(state: State): number | undefined {
    const { layout } = this;
    for (const first of lineStarts(layout, 0)) {
      for (let at = first; at < first + layout.cells[0]; at++) {
        if (!Number.isFinite(state.values[at])) return pointOfOffset(layout, at);
      }
    }
    return undefined;
  }

  private tabulate(table: HamiltonianTable, state: State, scales: DerivativeScales): number[] {
    if (!this.isGiven) this.sweep.differentiate(state.values, scales, this.derivatives.values);
    return table.evaluate(state.values, (this.isTableReversed = false));
  }

  /**
   * For an H that bends both ways, high-order derivatives can hold a kink that the viscosity solution lacks. The gap
   * that counts as a kink shrinks with the root of the spacing, far slower than that of smooth data.
   */
  private scalesFor(range: GradientRange): DerivativeScales {
    const form = this.plan.hamiltonian;
    const bendsBothWays = this.table?.bendsBothWays ?? (form.form === 'ridge' && form.profile !== 'quadratic');
    const scale = (2 * Math.sqrt(this.mostCells)) / spreadOf(range);
    return { range, kinkScale: (this.monotoneKinks ?? bendsBothWays) && scale < Infinity ? scale : 0 };
  }

  private get isGiven(): boolean {
    return this.plan.derivatives.method === 'given';
  }
}
