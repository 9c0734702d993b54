// One step of a splitting, for any model and transport.
import { SharpwaveError } from '../../core/errors.js';
import type { RepairCounts } from '../../core/repairs.js';
import { countRepairs } from '../../core/repairs.js';
import { brief } from '../../core/text.js';
import type { Grid } from '../../grids/grid.js';
import { firstInWhole } from '../../grids/partition.js';
import type { State } from '../../grids/state.js';
import type { Splitting } from '../../steppers/splitting.js';
import { isSplitting, splitting } from '../../steppers/splitting.js';
import type { Attempt, History, Integrator, Stepper } from '../../steppers/stepper.js';
import type { ShiftDomain } from './domain.js';
import { sourceFlow } from './source-flow.js';
import type { Move, Range } from './transport.js';

/** One part of a split equation. */
export interface Flow {
  /**
   * `move.time` is this flow's own clock. Time as a variable of the equation moves with the first flow, and stands at
   * `frozenTime` during the others, which keeps the order of the splitting. Returns how many fluxes were limited.
   */
  advance(move: Move, input: State, frozenTime: number): number;
}

export interface SplitSystem {
  readonly flows: readonly Flow[];
  readonly bounds: Range;
  readonly courantLimit?: number;
  rate(state: State, time: number): number;
  /** For each flow, the cells that its fastest line crosses in unit time, as of the last call of `rate`. */
  lineRates?(): readonly number[];
  /** The square of the plasma frequency. */
  stiffness?(state: State): number;
  accurateStep?(state: State): number;
  /** Sees the initial state with a step of zero, and then each step that is taken. */
  review?(state: State, time: number, dt: number): void;
}

export function splittingOf(stepper: Stepper = splitting()): Splitting {
  if (isSplitting(stepper)) return stepper;
  const cause = `A semi-Lagrangian scheme moves along one axis at a time, which ${stepper.description} cannot drive`;
  throw new SharpwaveError('INCOMPATIBLE', `${cause}. Use splitting(), or leave the stepper out.`);
}

/** Says so if the limiter is given bounds that the data break from the start. */
export function checkBounds(domain: ShiftDomain, state: State, [lower, upper]: Range): void {
  const [least, most] = domain.rangeOf(state);
  const slack = 1e-12 * Math.max(-least, most);
  if (least >= lower - slack && most <= upper + slack) return;
  const cause = `The initial data range from ${brief(least)} to ${brief(most)}, beyond the limiter's bounds of ${lower} and ${upper}`;
  domain.warn('bounds', `${cause}. The scheme is of first order there; set min and max, or limiter: false.`);
}

/** For a state that is known to hold a value that is not finite, on some rank. */
export function notFinite(grid: Grid, state: State): Attempt {
  const u = [0];
  let own = 0;
  for (; own < grid.size; own++) {
    state.readPoint(own, u);
    if (!Number.isFinite(u[0])) break;
  }
  const index = firstInWhole(grid, own < grid.size ? own : undefined) ?? 0;
  return { outcome: 'inadmissible', fault: { state, index } };
}

export class SplitIntegrator implements Integrator {
  state: State;
  readonly history: History = { states: [], numbers: new Float64Array(0) };
  /** It holds for any speeds until `rate` has seen the present ones. */
  courantLimit: number;
  /** Of a step, that any one move takes. */
  readonly longestShare: number;
  private readonly flows: readonly Flow[];
  /** The first move of a step fills it, and the others work in it. */
  private work: State;
  private hasStarted = false;

  constructor(
    private readonly system: SplitSystem,
    private readonly stepper: Splitting,
    private readonly domain: ShiftDomain,
  ) {
    const { source } = domain.context;
    this.flows = source ? [...system.flows, sourceFlow(source, domain)] : system.flows;
    this.longestShare = Math.max(...stepper.substeps(this.flows.length, 0).map(({ weight }) => Math.abs(weight)));
    this.courantLimit = (system.courantLimit ?? Infinity) / this.longestShare;
    this.state = domain.createState();
    this.work = domain.createState();
  }

  rate(time: number): number {
    const { system, state } = this;
    if (!this.hasStarted) {
      this.hasStarted = true;
      checkBounds(this.domain, state, system.bounds);
      system.review?.(state, time, 0);
    }
    const rate = system.rate(state, time);
    if (system.courantLimit !== undefined && system.lineRates && rate > 0) {
      // The limit is on each move, while a CFL number sums over the axes.
      const rates = system.lineRates();
      const moves = this.stepper.substeps(this.flows.length, 0);
      const fastest = Math.max(...moves.map(({ flow, weight }) => Math.abs(weight) * (rates.at(flow) ?? 0)));
      this.courantLimit = (system.courantLimit * rate) / fastest;
    }
    return rate;
  }

  accurateStep(): number {
    return this.system.accurateStep?.(this.state) ?? Infinity;
  }

  attempt(time: number, dt: number): Attempt {
    const { system, flows, domain, state, work } = this;
    const { bounds } = system;
    const range = domain.rangeOf(state);
    const shares = flows.map(() => 0);
    const repairs: RepairCounts = {};
    let input = state;
    for (const { flow, weight } of this.stepper.substeps(flows.length, (system.stiffness?.(state) ?? 0) * dt * dt)) {
      const move = {
        input: input.values,
        output: work.values,
        time: time + shares[flow] * dt,
        duration: weight * dt,
        clocks: shares.map((share) => time + share * dt),
        range,
        bounds,
      };
      countRepairs(repairs, 'limitedFluxes', flows[flow].advance(move, input, time + shares[0] * dt));
      shares[flow] += weight;
      work.touch();
      input = work;
    }
    if (Number.isNaN(domain.rangeOf(work)[0])) return notFinite(domain.grid, work);
    [this.state, this.work] = [work, state];
    system.review?.(work, time + dt, dt);
    return { outcome: 'taken', repairs };
  }
}
