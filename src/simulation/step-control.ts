import { messageOf, SharpwaveError } from '../core/errors.js';
import { asOutOfMemory } from '../core/memory.js';
import { createPoint, describePoint } from '../core/point.js';
import { countRepairs } from '../core/repairs.js';
import type { Team } from '../core/team.js';
import { brief, show } from '../core/text.js';
import type { Model } from '../equations/equation.js';
import type { Grid } from '../grids/grid.js';
import { indexInBlock, partitionOf, teamOf, wholeOf } from '../grids/partition.js';
import { isBefore } from '../math/instants.js';
import type { Discretisation } from '../schemes/scheme.js';
import type { Fault } from '../steppers/stepper.js';
import type { Progress } from './progress.js';

/** Either a CFL number, or a function that gives the step itself. */
export type StepRule = { readonly cfl: number; readonly isDefault: boolean } | { readonly fixedStep: () => unknown };

const MOST_RETAKES = 12;
/** A step is retaken if the waves become this much faster within it, as when an inflow starts. */
const MOST_SPEED_UP = 2;
/** A step may grow by this share to land on a time, which leaves no sliver. */
const MOST_STRETCH = 1e-9;
/** With nothing moving, the CFL number sets no step; data from outside is then followed in this many. */
const STEPS_AT_REST = 100;

/** Chooses the size of each step, retakes those that fail, and explains a breakdown. */
export class StepControl {
  private readonly team: Team;

  constructor(
    private readonly rule: StepRule,
    private readonly discretisation: Discretisation,
    private readonly progress: Progress,
    private readonly grid: Grid,
    private readonly model: Model,
  ) {
    this.team = teamOf(grid);
  }

  /** Takes one step that does not pass `stop`, in a run that ends at `until`. Either may be infinite. */
  step(stop: number, until: number): void {
    try {
      this.team.together(() => this.takeStep(stop, until));
    } catch (thrown) {
      const error = asOutOfMemory(thrown);
      if (!(error instanceof SharpwaveError)) throw error;
      const { steps, time } = this.progress;
      const message = `Step ${steps + 1}, from t = ${brief(time)}, was not taken. ${error.message}`;
      throw new SharpwaveError(error.code, message, error.cause === undefined ? {} : { cause: error.cause });
    }
  }

  private takeStep(stop: number, until: number): void {
    const { rule, progress } = this;
    const { integrator, keepsPositivity } = this.discretisation;
    const { time } = progress;
    const rate = integrator.rate(time);
    const accurate = ('cfl' in rule && rule.isDefault ? integrator.accurateStep?.() : undefined) ?? Infinity;
    let dt =
      'cfl' in rule ? this.courantStep(Math.min(rule.cfl / rate, accurate), until) : this.givenStep(rule.fixedStep);
    dt = Math.min(dt, integrator.longestStep?.(rate) ?? Infinity);

    for (let retakes = 0; ; retakes++) {
      const lands = !isBefore(time + dt * (1 + MOST_STRETCH), stop);
      const uncut = dt;
      if (lands) dt = stop - time;
      if (!(time + dt > time)) {
        const remedy = 'Look for a singularity in the data, or a source that empties a cell.';
        throw new SharpwaveError(
          'BREAKDOWN',
          `The step has shrunk to ${brief(dt)}, which no longer moves the time. ${remedy}`,
        );
      }

      const mayRetake = 'cfl' in rule && retakes < MOST_RETAKES;
      const attempt = integrator.attempt(time, dt, mayRetake ? (MOST_SPEED_UP * rule.cfl) / dt : Infinity, uncut);
      if (attempt.outcome === 'too-fast') {
        // The speeds of a step that was far too long overstate the true ones, so shrink by a bounded factor.
        dt = Math.max(('cfl' in rule ? rule.cfl : 0) / attempt.rate, dt / 16);
      } else if (attempt.outcome === 'inadmissible') {
        if (!mayRetake || !keepsPositivity || !isBefore(time, time + dt / 2))
          throw this.breakdown(attempt.fault, dt * rate, retakes);
        dt /= 2;
      } else if (attempt.outcome === 'unsolved') {
        if (!mayRetake) throw this.unsolved(attempt, dt * rate, retakes);
        dt /= 2;
      } else {
        this.checkCourant(dt * rate);
        for (const kind in attempt.repairs) countRepairs(progress.repairs, kind, attempt.repairs[kind]);
        countRepairs(progress.repairs, 'retakenSteps', retakes);
        if (lands) progress.landOn(stop);
        else progress.clock.add(dt);
        progress.lastStep = uncut;
        progress.steps++;
        return;
      }
    }
  }

  /** A function that looks at the fields may give each rank another step, and the least serves. */
  private givenStep(fixedStep: () => unknown): number {
    return -this.team.max([-checkedStep(fixedStep)])[0];
  }

  private courantStep(dt: number, until: number): number {
    if (this.discretisation.isForced) {
      // Present speeds say little of those to come, as when a velocity passes through zero.
      dt = Math.min(dt > 10 * until ? until / STEPS_AT_REST : dt, MOST_SPEED_UP * this.progress.lastStep);
    }
    if (Number.isFinite(dt)) return dt;
    if (Number.isFinite(until)) return until - this.progress.time;
    throw new SharpwaveError('INVALID_OPTION', 'Nothing moves, so cfl sets no step. Give dt, or call run({ until }).');
  }

  private checkCourant(courant: number): void {
    const { integrator, stepper } = this.discretisation;
    if (courant <= integrator.courantLimit * (1 + 1e-6)) return;
    const limit = `${stepper.description} is safe only up to ${brief(integrator.courantLimit)}`;
    const cause = `Step ${this.progress.steps + 1} had a CFL number of ${brief(courant)}, and ${limit}.`;
    this.progress.warn(
      'courant',
      `${cause} The result may oscillate or grow; lower ${'cfl' in this.rule ? 'cfl' : 'dt'}.`,
    );
  }

  private unsolved(
    { cause, index }: { cause: string; index?: number },
    courant: number,
    retakes: number,
  ): SharpwaveError {
    const grid = wholeOf(this.grid);
    const place =
      index === undefined ? '' : `At ${describePoint(grid.space.locate(index, createPoint()), grid.space.axes)}, `;
    const remedy =
      retakes > 0
        ? `Shrinking the step ${retakes} times did not help. Check the data, or use a more dissipative scheme.`
        : `The CFL number was ${brief(courant)}: lower dt, or leave the step to cfl.`;
    return new SharpwaveError('BREAKDOWN', `${place}${cause} ${remedy}`);
  }

  private breakdown({ state, index }: Fault, courant: number, retakes: number): SharpwaveError {
    const { grid, model } = this;
    const { saferScheme, defaultCfl } = this.discretisation;
    const u = new Float64Array(model.fields.length);
    const own = partitionOf(grid) ? indexInBlock(grid, index) : index;
    if (own !== undefined) state.readPoint(own, u);
    const cause = this.team.first(own === undefined ? undefined : model.findFault(u));
    const place = describePoint(wholeOf(grid).locate(index, createPoint()), grid.axes);

    const remedies = [];
    if (saferScheme !== undefined) remedies.push(`This scheme may not keep the state positive; ${saferScheme} does.`);
    if (retakes > 0) remedies.push(`Shrinking the step ${retakes} times did not help.`);
    if (!('cfl' in this.rule))
      remedies.push(`The CFL number was ${brief(courant)}: lower dt, or leave the step to cfl.`);
    else if (retakes === 0 && this.rule.cfl > defaultCfl) remedies.push(`Lower cfl to ${defaultCfl}.`);
    else if (saferScheme === undefined)
      remedies.push('Check the source, the boundary data and the size of the values.');
    return new SharpwaveError(
      'BREAKDOWN',
      `At ${place}, ${cause ?? 'the state is not physical.'} ${remedies.join(' ')}`,
    );
  }
}

function checkedStep(fixedStep: () => unknown): number {
  let dt: unknown;
  try {
    dt = fixedStep();
  } catch (error) {
    throw new SharpwaveError('CALLBACK_FAILED', `The dt function threw: ${messageOf(error)}`, { cause: error });
  }
  if (typeof dt === 'number' && dt > 0 && dt < Infinity) return dt;
  throw new SharpwaveError(
    'INVALID_DATA',
    `The dt function must give a positive, finite number, but gave ${show(dt)}.`,
  );
}
