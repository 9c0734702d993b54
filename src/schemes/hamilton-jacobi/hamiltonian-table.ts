import { isTrueOnAny } from '../../core/team.js';
import type { UserHamiltonian } from '../../equations/hamilton-jacobi.js';
import type { Grid } from '../../grids/grid.js';
import { teamOf, wholeOf } from '../../grids/partition.js';
import type { GradientRange, HamiltonianPlan } from '../../kernels/hamiltonian-plan.js';
import { spreadOf } from '../../kernels/hamiltonian-plan.js';
import { NumericalHamiltonian } from '../../kernels/reference/numerical-hamiltonian.js';
import { PointRows } from './point-rows.js';
import type { Row, RowLoop } from './row-loop.js';
import { compileRowLoop } from './row-loop.js';
import { SampledHamiltonian } from './sampled-hamiltonian.js';

/** The points at which H is sampled over the whole range of the gradient. */
const SURVEYED_POINTS = 5;
/** A probe starts at this share of the gradient, and grows until it changes H by `RESOLVED` of itself. */
const FIRST_PROBE = 2 ** -22;
const RESOLVED = 2 ** -30;
/** A gap between the one-sided derivatives, as a share of their range, whose dissipation need not be local. */
const NEGLIGIBLE = 2 ** -26;
const [TINY_PROBE, MOST_GROWTHS] = [2 ** -200, 64];

/** Evaluates a user's numerical Hamiltonian into a plane, and finds its speeds on the way. */
export class HamiltonianTable {
  private readonly rows: PointRows;
  private readonly planes: readonly Float64Array[];
  private readonly sampled: SampledHamiltonian;
  private readonly numerical: NumericalHamiltonian;
  private readonly localLoop: RowLoop | undefined;
  private readonly fixedLoop: RowLoop;
  private readonly surveyed: readonly number[];
  private readonly surveyedSpeeds = [0, 0, 0];

  constructor(
    private readonly user: UserHamiltonian,
    private readonly plan: HamiltonianPlan,
    private readonly grid: Grid,
    /** Along any axis of the whole grid. */
    private readonly mostCells: number,
    derivatives: Float64Array,
    readonly plane: Float64Array,
  ) {
    const { dimensions } = grid;
    this.rows = new PointRows(grid, plan.layout);
    const { planeLength } = plan.layout;
    this.planes = Array.from({ length: 2 * dimensions }, (_, n) => derivatives.subarray(n * planeLength));
    this.sampled = new SampledHamiltonian(user, this.rows.point, dimensions);
    this.numerical = new NumericalHamiltonian(this.sampled, plan.flux, dimensions);
    this.fixedLoop = compileRowLoop(dimensions, 'fixed');
    if (typeof user.bounds !== 'object') {
      this.localLoop = compileRowLoop(dimensions, user.bounds ? 'bounded' : 'estimated');
    }
    // Steps of the golden ratio line up with no axis.
    this.surveyed = Array.from({ length: SURVEYED_POINTS }, (_, n) =>
      Math.floor((((n + 0.5) * 0.6180339887498949) % 1) * wholeOf(grid).size),
    );
  }

  /** Whether H was seen to be neither convex nor concave along some axis, since the last survey began. */
  get bendsBothWays(): boolean {
    return this.sampled.bendsBothWays;
  }

  /** Samples H over the whole range of the gradient at a few points. It comes before `evaluate`. */
  survey(range: GradientRange, time: number): void {
    const { sampled, grid, user, surveyedSpeeds: speeds } = this;
    const { lowest, highest } = (this.numerical.range = range);
    sampled.time = time;
    sampled.spread = spreadOf(range);
    sampled.probe = this.findProbe(range);
    sampled.bendsBothWays = false;
    sampled.centre.fill(0);
    speeds.fill(0);
    for (const index of this.surveyed) {
      wholeOf(grid).locate(index, this.rows.point);
      for (let axis = 0; axis < grid.dimensions; axis++) {
        if (user.bounds) sampled.sampleBox(axis, lowest, highest);
        speeds[axis] = Math.max(speeds[axis], sampled.speed(axis, lowest, highest));
      }
    }
  }

  /** Returns the speed along each axis. `state` is read only for the winds of `upwindFirst`. */
  evaluate(state: Float64Array, isReversed: boolean): number[] {
    const { user, sampled, numerical, localLoop, planes, plan, surveyedSpeeds: surveyed } = this;
    const { dimensions } = plan.layout;
    const team = teamOf(this.grid);
    const { point, xs, ys } = this.rows;
    const row: Row = {
      user,
      sampled,
      point,
      xs,
      ys,
      planes,
      output: this.plane,
      range: numerical.range,
      speeds: Float64Array.from(surveyed),
      surveyed,
      negligible: NEGLIGIBLE * sampled.spread,
      direction: isReversed ? -1 : 1,
      // It shrinks with the spacing, so in the limit every kink is sampled.
      narrow: Math.max(sampled.spread / (4 * this.mostCells), sampled.probe),
      speedAt: this.speedAt,
      failure: undefined,
    };

    const isLaxFriedrichs = (plan.flux === 'llf' || plan.flux === 'lf') && !plan.upwindFirst;
    if (localLoop) this.run(localLoop, row);
    team.max(row.speeds);
    if (isLaxFriedrichs && (plan.flux === 'lf' || !localLoop)) this.run(this.fixedLoop, row);
    const speeds = Array.from(row.speeds.subarray(0, dimensions));
    numerical.speeds = speeds;
    if (!isLaxFriedrichs) this.rows.forEach((offset) => this.evaluateAt(state, offset, isReversed));
    sampled.bendsBothWays = isTrueOnAny(team, sampled.bendsBothWays);
    return speeds;
  }

  private run(loop: RowLoop, row: Row): void {
    const { rows, sampled } = this;
    for (let index = 0; index < rows.starts.length; index++) {
      rows.moveTo(index);
      const failed = loop(row, rows.phaseOf(index), rows.starts[index]);
      if (failed < 0) continue;
      // The careful way says which function is at fault.
      sampled.value(sampled.gradient);
      for (let axis = 0; axis < this.grid.dimensions; axis++) this.speedAt(failed, axis);
      throw sampled.site.threw(row.failure ?? 'a result that it did not give again', rows.point, sampled.time);
    }
  }

  private evaluateAt(state: Float64Array, offset: number, isReversed: boolean): void {
    const { numerical, plan } = this;
    if (plan.upwindFirst) {
      this.load(offset, false, false);
      numerical.findWindsAt(state, offset, plan);
    }
    this.load(offset, isReversed, plan.upwindFirst);
    this.plane[offset] = numerical.evaluate();
  }

  private load(offset: number, isReversed: boolean, hasWinds: boolean): void {
    const { numerical, planes } = this;
    const { dimensions } = this.grid;
    for (let axis = 0; axis < dimensions; axis++) {
      const backward = planes[2 * axis + Number(isReversed)][offset];
      const forward = planes[2 * axis + Number(!isReversed)][offset];
      numerical.set(axis, backward, forward, hasWinds ? numerical.winds[axis] : 0);
      this.sampled.centre[axis] = 0.5 * (backward + forward);
    }
  }

  private readonly speedAt = (offset: number, axis: number): number => {
    this.load(offset, false, false);
    return this.numerical.speedAlong(axis, false);
  };

  /** The gradient alone sets no scale where it is tiny beside the rest of H, as when phi starts from zero. */
  private findProbe({ lowest, highest }: GradientRange): number {
    const { sampled, grid } = this;
    const { gradient } = sampled;
    const first = Math.max(FIRST_PROBE * Math.max(-Math.min(...lowest), ...highest), TINY_PROBE);
    for (let growths = 0, probe = first; growths < MOST_GROWTHS; growths++, probe *= 16) {
      let [size, change] = [0, 0];
      for (const index of this.surveyed) {
        wholeOf(grid).locate(index, this.rows.point);
        for (let axis = 0; axis < gradient.length; axis++) {
          gradient.forEach((_, n) => (gradient[n] = highest[n]));
          const value = sampled.trial();
          gradient[axis] += probe;
          const difference = Math.abs(sampled.trial() - value);
          if (difference < Infinity) [size, change] = [Math.max(size, Math.abs(value)), Math.max(change, difference)];
        }
      }
      if (change >= RESOLVED * size) return probe;
    }
    return first;
  }
}
