// What a distribution implies over space, and over the whole of phase space.
import { vectorNames } from '../../equations/kinetic.js';
import { cellCentre } from '../../grids/cartesian.js';
import type { State } from '../../grids/state.js';
import { forEachStart, offsetOf } from '../../kernels/shift-plan.js';
import { ExactSum } from '../../math/exact-sum.js';
import type { ShiftDomain } from './domain.js';

export class PhaseMoments {
  /** The weights of 1, each component of v, and |v|²/2, for every velocity. */
  private readonly weights: Float64Array;
  private readonly velocities: number;
  private readonly volumes: Float64Array;

  constructor(private readonly domain: ShiftDomain) {
    const { axes, space, size } = domain.grid;
    const velocityAxes = axes.slice(space.dimensions);
    const volume = velocityAxes.reduce((product, { spacing }) => product * spacing, 1);
    const velocities = (this.velocities = size / space.size);
    this.volumes = space.volumes();
    this.weights = new Float64Array((space.dimensions + 2) * velocities);
    for (let n = 0; n < velocities; n++) {
      const v = velocityAxes.map((axis, d) =>
        cellCentre(axis, d === 0 ? n % axis.cells : Math.floor(n / velocityAxes[0].cells)),
      );
      const energy = v.reduce((sum, component) => sum + component ** 2, 0) / 2;
      [1, ...v, energy].forEach((factor, moment) => (this.weights[moment * velocities + n] = factor * volume));
    }
  }

  density(state: State, into: Float64Array): void {
    const { sums, grid } = this.domain;
    sums.moments(grid.space.dimensions, state.values, this.weights.subarray(0, this.velocities), into);
  }

  /** The densities of mass, each component of momentum, and kinetic energy. */
  densities(state: State): Float64Array[] {
    const { dimensions, size } = this.domain.grid.space;
    const all = new Float64Array((dimensions + 2) * size);
    this.domain.sums.moments(dimensions, state.values, this.weights, all);
    return Array.from({ length: dimensions + 2 }, (_, moment) => all.slice(moment * size, (moment + 1) * size));
  }

  /** The integral of a field over space. */
  integral(field: Float64Array): number {
    const sum = new ExactSum();
    field.forEach((value, index) => sum.add(value * this.volumes[index]));
    return sum.over(this.domain.team);
  }

  /** Of the particles alone. */
  totals(state: State): Record<string, number> {
    const names = ['mass', ...vectorNames('momentum', this.domain.grid.space.dimensions), 'energy'];
    return Object.fromEntries(this.densities(state).map((field, moment) => [names[moment], this.integral(field)]));
  }

  /** The entropy is the integral of -f log f where f is positive. */
  norms({ values }: State): { l1Norm: number; l2Norm: number; entropy: number; minimum: number } {
    const { lattice } = this.domain;
    const [l1, l2, entropy] = [0, 1, 2].map(() => new Float64Array(this.volumes.length));
    let minimum = Infinity;
    forEachStart(lattice, [0], (index, row) => {
      const first = offsetOf(index, lattice.strides);
      for (let i = 0, point = (row * lattice.counts[0]) % l1.length; i < lattice.counts[0]; i++, point++) {
        const f = values[first + i];
        l1[point] += Math.abs(f);
        l2[point] += f * f;
        if (f < minimum) minimum = f;
        if (f > 0) entropy[point] -= f * Math.log(f);
      }
    });
    const over = (sums: Float64Array): number => this.integral(sums) * this.weights[0];
    minimum = -this.domain.team.max([-minimum])[0];
    return { l1Norm: over(l1), l2Norm: Math.sqrt(over(l2)), entropy: over(entropy), minimum };
  }
}
