// The BGK equation on one velocity grid.
import { CallSite } from '../../core/callbacks.js';
import { createPoint } from '../../core/point.js';
import type { RepairCounts } from '../../core/repairs.js';
import { countRepairs } from '../../core/repairs.js';
import { show } from '../../core/text.js';
import type { BgkPhysics } from '../../equations/bgk.js';
import { findGasFault } from '../../equations/bgk.js';
import type { Grid } from '../../grids/grid.js';
import { offsetOfPoint } from '../../grids/layout.js';
import { firstInWhole, indexInBlock } from '../../grids/partition.js';
import type { State } from '../../grids/state.js';
import type { Collider } from '../../kernels/collision-plan.js';
import { GAS_PLANES, VARIANCE_ROUNDING } from '../../kernels/collision-plan.js';
import type { ShiftDomain } from '../semi-lagrangian/domain.js';
import type { Range, Transport } from '../semi-lagrangian/transport.js';
import { velocityBoxWatcher } from '../semi-lagrangian/velocity-box.js';
import { Equilibria } from './equilibria.js';
import { GasStreaming } from './gas-streaming.js';
import { negativeRemover } from './positive-part.js';
import type { Failure, RelaxationSystem, Survey, Term } from './system.js';
import { remembering, SKIPPED } from './system.js';

/** The Knudsen number at every point of space. */
export function knudsenField({ knudsen }: BgkPhysics, space: Grid): Float64Array {
  const field = new Float64Array(space.size);
  if (typeof knudsen === 'number') return field.fill(knudsen);
  const [site, point] = [new CallSite('The knudsen function', space.axes), createPoint()];
  return field.map((_, index) => {
    let value: unknown;
    try {
      value = knudsen(space.locate(index, point));
    } catch (error) {
      throw site.threw(error, point);
    }
    if (typeof value === 'number' && value > 0 && value < Infinity) return value;
    throw site.invalid(`the result must be a positive number, but got ${show(value)}.`, point);
  });
}

export class GasSystem implements RelaxationSystem {
  readonly rate: number;
  readonly longestMove: number;
  readonly rateUnit = 1;
  readonly survey = remembering((state) => this.surveyOf(state));
  readonly review: RelaxationSystem['review'];
  private readonly equilibria: Equilibria;
  private readonly streaming: GasStreaming;
  private readonly collider: Collider;
  private readonly knudsen: Float64Array;
  /** What the collider last measured, and its planes. */
  private readonly gas: Float64Array;
  private readonly planes: readonly Float64Array[];
  /** Between consecutive velocities. */
  private readonly stride: number;
  private spare: State | undefined;

  constructor(
    readonly domain: ShiftDomain,
    readonly physics: BgkPhysics,
    transport: Transport,
  ) {
    const { grid, kernels, lattice } = domain;
    const { size } = grid.space;
    this.stride = lattice.strides[grid.space.dimensions];
    this.equilibria = new Equilibria(grid, physics);
    this.streaming = new GasStreaming(domain, transport, this.equilibria);
    this.rate = this.streaming.rate;
    this.longestMove = this.streaming.longestMove;
    this.review = velocityBoxWatcher(domain);
    this.collider = kernels.collider({ ...physics, ...this.equilibria.axes, lattice });
    this.knudsen = knudsenField(physics, grid.space);
    this.gas = kernels.allocate(GAS_PLANES.length * size);
    this.planes = GAS_PLANES.map((_, plane) => this.gas.subarray(plane * size, (plane + 1) * size));
  }

  createState(): State {
    return this.domain.createState();
  }

  rangeOf(state: State): Range {
    return this.domain.rangeOf(state);
  }

  move({ input, isRate, ...term }: Term, output: State, accumulates: boolean): number {
    return this.streaming.move({ ...term, input: input.values, output: output.values, accumulates }, isRate);
  }

  relax(state: State, duration: number, rates: State | undefined, repairs: RepairCounts): Failure | undefined {
    const skipped = this.collider.relax(state.values, this.knudsen, this.gas, duration, rates?.values);
    countRepairs(repairs, SKIPPED, this.domain.team.sum([skipped])[0]);
    return this.findFailure();
  }

  findInitialFailure(state: State): Failure | undefined {
    const [, x, y, temperature] = this.measure(state);
    const least = (2 * VARIANCE_ROUNDING) / this.physics.gasConstant;
    const index = temperature.findIndex((value, n) => value < least * (x[n] ** 2 + y[n] ** 2));
    return this.firstFailure(index, () => 'temperature is 0 to within rounding, but must be positive.');
  }

  withoutNegatives(state: State): State {
    if (this.physics.maxwellian !== 'entropic' || this.rangeOf(state)[0] >= 0) return state;
    const copy = (this.spare ??= this.createState());
    const [remove, f] = [negativeRemover(this.equilibria.axes), new Float64Array(this.equilibria.values.length)];
    for (let index = 0; index < this.knudsen.length; index++) {
      const first = offsetOfPoint(state.layout, index);
      for (let n = 0; n < f.length; n++) f[n] = state.values[first + n * this.stride];
      remove(f);
      this.writePoint(copy, index, f);
    }
    return copy;
  }

  /** The planes of `GAS_PLANES`, which hold until the next call of any method. */
  measure(state: State): readonly Float64Array[] {
    this.collider.measure(state.values, this.knudsen, this.gas);
    return this.planes;
  }

  /** Fills one point of space with the Maxwellian of a user's state, or returns a complaint. */
  writeEquilibrium(state: State, index: number, given: unknown): string | undefined {
    const complaint = this.equilibria.read(given);
    if (complaint === undefined) this.writePoint(state, index, this.equilibria.values);
    return complaint;
  }

  private writePoint(state: State, index: number, f: Float64Array): void {
    const first = offsetOfPoint(state.layout, index);
    for (let n = 0; n < f.length; n++) state.values[first + n * this.stride] = f[n];
    state.touch();
  }

  private findFailure(): Failure | undefined {
    const [density, , , temperature] = this.planes;
    const causeAt = (index: number): string | undefined => findGasFault(density[index], temperature[index]);
    let own = 0;
    while (own < density.length && causeAt(own) === undefined) own++;
    return this.firstFailure(own < density.length ? own : -1, causeAt);
  }

  /** Of any rank. `own` is this one's first point that fails, or -1. */
  private firstFailure(own: number, causeAt: (index: number) => string | undefined): Failure | undefined {
    const { grid, team } = this.domain;
    const index = firstInWhole(grid.space, own < 0 ? undefined : own);
    if (index === undefined) return undefined;
    return { index, cause: team.first(indexInBlock(grid.space, index) === own ? causeAt(own) : undefined) ?? '' };
  }

  private surveyOf(state: State): Survey {
    const [, velocityX, velocityY, temperature, times] = this.measure(state);
    const { axes, dimensions } = this.domain.grid.space;
    const soundFactor = ((dimensions + 2) / dimensions) * this.physics.gasConstant;
    let [alongX, alongY, relaxationTime] = [0, 0, Infinity];
    for (let index = 0; index < times.length; index++) {
      const sound = Math.sqrt(soundFactor * temperature[index]);
      alongX = Math.max(alongX, Math.abs(velocityX[index]) + sound);
      alongY = Math.max(alongY, Math.abs(velocityY[index]) + sound);
      relaxationTime = Math.min(relaxationTime, times[index]);
    }
    const ownRate = Math.max(...axes.map(({ spacing }, d) => (d === 0 ? alongX : alongY) / spacing));
    const [signalRate, negated] = this.domain.team.max([ownRate, -relaxationTime]);
    return { failure: this.findFailure(), range: this.rangeOf(state), signalRate, relaxationTime: -negated };
  }
}
