import { SharpwaveError } from '../../core/errors.js';
import { brief } from '../../core/text.js';
import type { BgkPhysics, Gas } from '../../equations/bgk.js';
import { createGas, gasReader } from '../../equations/bgk.js';
import type { Axis, CartesianGrid } from '../../grids/cartesian.js';
import { pointsOf } from '../../grids/cartesian.js';
import type { VelocityAxes } from '../../kernels/collision-plan.js';
import { Maxwellian } from '../../kernels/reference/maxwellian.js';

/** A Maxwellian has this many moments along an axis. */
const FEWEST_VELOCITIES = 3;

/** The discrete Maxwellians of the states that a user gives. */
export class Equilibria {
  readonly axes: VelocityAxes;
  /** The last one that was made, with vx running fastest. */
  readonly values: Float64Array;
  private readonly box: readonly Axis[];
  private readonly maxwellian: Maxwellian;
  private readonly readGas: ReturnType<typeof gasReader>;
  private readonly gas = createGas();
  private made: readonly number[] = [];

  constructor(
    grid: CartesianGrid,
    private readonly physics: BgkPhysics,
  ) {
    const box = (this.box = grid.axes.slice(grid.space.dimensions));
    const short = box.find(({ cells }) => cells < FEWEST_VELOCITIES);
    if (short) {
      const cause = `A Maxwellian needs ${FEWEST_VELOCITIES} points along ${short.name}, and there are ${short.cells}`;
      throw new SharpwaveError('INCOMPATIBLE', `${cause}. Use more.`);
    }
    const spacings = box.map(({ spacing }) => spacing);
    this.axes = { velocities: box.map(pointsOf), spacings, maxwellian: physics.maxwellian };
    this.values = new Float64Array(grid.size / grid.space.size);
    this.maxwellian = new Maxwellian(this.axes);
    this.readGas = gasReader(box.length, physics.gasConstant);
  }

  /** Makes that of a user's density, velocity and temperature, or returns a complaint. */
  read(state: unknown): string | undefined {
    return this.readGas(state, this.gas) ?? this.make(this.gas);
  }

  make({ density, velocity, temperature }: Gas): string | undefined {
    const wanted = [density, velocity[0], velocity[1], temperature];
    if (wanted.every((value, n) => value === this.made[n])) return undefined;
    const variance = this.physics.gasConstant * temperature;
    if (!this.maxwellian.fit(velocity, variance)) return this.explain(velocity, Math.sqrt(variance));
    this.maxwellian.valuesFor(density / this.axes.spacings.reduce((a, b) => a * b), this.values);
    this.made = wanted;
    return undefined;
  }

  private explain(velocity: Float64Array, thermalSpeed: number): string {
    const gas = `a velocity of ${this.box.map((_, d) => brief(velocity[d])).join(', ')} and a thermal speed of ${brief(thermalSpeed)}`;
    const cut = this.box.find(
      ({ from, to }, d) => velocity[d] - 2 * thermalSpeed < from || velocity[d] + 2 * thermalSpeed > to,
    );
    const remedy = cut
      ? `Widen the ${cut.name} axis`
      : 'Make the spacing of the velocities less than the thermal speed';
    return `no positive distribution on this velocity grid has ${gas}. ${remedy}.`;
  }
}
