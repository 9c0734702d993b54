// The electrons' density and field, whatever scheme moves them.
import { createPoint } from '../../core/point.js';
import { brief } from '../../core/text.js';
import { vectorNames } from '../../equations/kinetic.js';
import type { VlasovPhysics } from '../../equations/vlasov.js';
import { wholeOf } from '../../grids/partition.js';
import type { State } from '../../grids/state.js';
import { FourierTransform, transformAll, waveNumber } from '../../math/fourier.js';
import type { SpaceView } from '../scheme.js';
import type { ShiftDomain } from './domain.js';
import { PhaseMoments } from './phase-moments.js';
import type { FieldSolver, PoissonOptions } from './poisson.js';
import { fieldSolver, onBlock } from './poisson.js';
import type { MovingAxis } from './transport.js';
import { fastestOf, rateOf } from './transport.js';
import type { VectorReader } from './vector-reader.js';
import { vectorReader } from './vector-reader.js';
import { velocityBoxWatcher } from './velocity-box.js';

/** In steps of this many radians, Strang splitting misses the plasma frequency by 0.04%. */
const ACCURATE_PHASE = 0.1;
/** Beyond this it makes a plasma oscillation grow. */
const STABLE_PHASE = 2;

export class Plasma {
  readonly spaceAxes: readonly MovingAxis[];
  /** Their speeds are those of the last call of `accelerate`. */
  readonly velocityAxes: readonly MovingAxis[];
  private readonly moments: PhaseMoments;
  private readonly solve: FieldSolver;
  private readonly externalAt: VectorReader | undefined;
  private readonly watchBox: (state: State, time: number) => void;
  private readonly isPeriodic: boolean;
  private readonly density: Float64Array;
  private readonly field: readonly Float64Array[];
  /** Over the whole of space. It is `density`, unless the grid is a block. */
  private readonly wholeDensity: Float64Array;
  private solved: { state: State; revision: number } | undefined;
  private recurrence = Infinity;

  constructor(
    private readonly domain: ShiftDomain,
    { externalField, background }: VlasovPhysics,
    options: PoissonOptions,
  ) {
    const { space } = domain.grid;
    const overSpace = (): Float64Array => new Float64Array(space.size);
    this.spaceAxes = domain.streamingAxes();
    this.velocityAxes = space.axes.map((_, d) =>
      domain.movingAxis(space.dimensions + d, overSpace(), [1, space.dimensions > 1 ? space.axes[0].cells : 0, 0, 0]),
    );
    this.isPeriodic = this.spaceAxes.every(({ ends }) => ends[0] === 'periodic');
    this.moments = new PhaseMoments(domain);
    this.externalAt = externalField && vectorReader('The external field', externalField, space);
    this.watchBox = velocityBoxWatcher(domain);
    this.density = overSpace();
    this.field = space.axes.map(overSpace);
    const solve = fieldSolver(wholeOf(space), this.isPeriodic, background, options);
    this.wholeDensity = space.partition ? new Float64Array(wholeOf(space).size) : this.density;
    this.solve = space.partition ? onBlock(solve, space, this.wholeDensity) : solve;
  }

  /** Sets the speeds of the velocity axes to the whole field. */
  accelerate(state: State, time: number): void {
    const { externalAt, velocityAxes } = this;
    this.fieldOf(state).forEach((component, d) => velocityAxes[d].speeds.set(component));
    if (!externalAt) return;
    const { space } = this.domain.grid;
    const point = createPoint();
    for (let index = 0; index < space.size; index++) {
      const external = externalAt(space.locate(index, point), time);
      for (let d = 0; d < external.length; d++) velocityAxes[d].speeds[index] += external[d];
    }
  }

  rate(state: State, time: number): number {
    this.accelerate(state, time);
    const kicks = this.domain.team.max(this.velocityAxes.map((axis) => rateOf([axis])));
    return rateOf(this.spaceAxes) + kicks.reduce((sum, rate) => sum + rate);
  }

  /** The mean density, which is the square of the plasma frequency. */
  stiffness(state: State): number {
    this.fieldOf(state);
    return Math.abs(this.wholeDensity.reduce((sum, value) => sum + value, 0)) / this.wholeDensity.length;
  }

  accurateStep(state: State): number {
    return ACCURATE_PHASE / Math.sqrt(this.stiffness(state));
  }

  /** Sees the initial state with a step of zero, and then each step that is taken. */
  review(state: State, time: number, dt: number): void {
    const { warn } = this.domain;
    if (dt === 0 && this.isPeriodic) this.recurrence = this.recurrenceOf(state);
    this.watchBox(state, time);
    if (time >= this.recurrence) {
      const cause = `On this velocity grid the initial mode recurs near t = ${brief(Number(this.recurrence.toPrecision(3)))}`;
      warn(
        'recurrence',
        `${cause}, and the run has passed that. The recurrence is no physics; use more velocity cells.`,
      );
    }
    const longest = STABLE_PHASE / Math.sqrt(this.stiffness(state));
    if (dt > longest) {
      const cause = `A step of ${brief(dt)} does not resolve the plasma oscillation, which is unstable beyond ${brief(longest)}`;
      warn('plasma-frequency', `${cause}. Lower cfl or dt.`);
    }
  }

  viewOf(present: () => State): SpaceView {
    const { moments, domain } = this;
    const fields = ['density', ...vectorNames('electricField', this.field.length)];
    const squaredField = (): Float64Array => {
      const field = this.fieldOf(present());
      return field[0].map((_, index) => field.reduce((sum, component) => sum + component[index] ** 2, 0));
    };
    return {
      fields,
      field: (name) => [this.density, ...this.fieldOf(present())][fields.indexOf(name)].slice(),
      totals() {
        const totals = moments.totals(present());
        return { ...totals, energy: totals.energy + moments.integral(squaredField()) / 2 };
      },
      diagnostics() {
        const squared = squaredField();
        const electricEnergy = moments.integral(squared) / 2;
        return {
          ...moments.norms(present()),
          kineticEnergy: moments.totals(present()).energy,
          electricEnergy,
          electricL2Norm: Math.sqrt(2 * electricEnergy),
          electricMaxNorm: Math.sqrt(domain.team.max([fastestOf(squared)])[0]),
        };
      },
    };
  }

  private fieldOf(state: State): readonly Float64Array[] {
    if (this.solved?.state !== state || this.solved.revision !== state.revision) {
      this.moments.density(state, this.density);
      this.solve(this.density, this.field);
      this.solved = { state, revision: state.revision };
    }
    return this.field;
  }

  /** Free streaming brings a wave back after 2π/(k Δv). The wave is the strongest in the density, or else the longest. */
  private recurrenceOf(state: State): number {
    const { axes, space } = wholeOf(this.domain.grid);
    this.fieldOf(state);
    const data = new Float64Array(2 * space.size).map((_, n) => (n % 2 === 0 ? this.wholeDensity[n / 2] : 0));
    transformAll(
      space.axes.map(({ cells }) => new FourierTransform(cells)),
      data,
      false,
    );
    let [strongest, size] = [1, 1e-12 * Math.abs(data[0])];
    for (let n = 1; n < space.size; n++) {
      const amplitude = Math.hypot(data[2 * n], data[2 * n + 1]);
      if (amplitude > size * (1 + 1e-9)) [strongest, size] = [n, amplitude];
    }
    const entries = [strongest % space.axes[0].cells, Math.floor(strongest / space.axes[0].cells)];
    const times = space.axes.map(
      ({ from, to, cells }, d) =>
        (to - from) / Math.abs(waveNumber(entries[d], cells)) / axes[space.dimensions + d].spacing,
    );
    // A wave along two axes is back only when it is back along both.
    return Math.max(...times.filter(Number.isFinite), 0) || Infinity;
  }
}
