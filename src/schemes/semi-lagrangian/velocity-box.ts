import { isVelocity } from '../../core/point.js';
import { brief } from '../../core/text.js';
import type { State } from '../../grids/state.js';
import { latticeWith } from '../../kernels/shift-plan.js';
import type { ShiftDomain } from './domain.js';

/** A Maxwellian falls to this share of its peak at 3.7 thermal speeds, beyond which lie 0.3% of its energy. */
const MOST_AT_EDGE = 1e-3;

/** Gives a function that warns if a distribution is not negligible at the ends of a velocity axis. */
export function velocityBoxWatcher(domain: ShiftDomain): (state: State, time: number) => void {
  const { grid, kernels, lattice } = domain;
  const range = new Float64Array(2);
  const edges = grid.axes.flatMap((along, axis) => {
    if (!isVelocity(along)) return [];
    const { counts } = latticeWith(lattice.counts.with(axis, 1));
    const sums = kernels.latticeSums({ counts, strides: lattice.strides });
    return [
      { name: along.name, at: along.from, sums, first: 0 },
      { name: along.name, at: along.to, sums, first: (along.cells - 1) * lattice.strides[axis] },
    ];
  });
  return (state, time) => {
    const peak = domain.rangeOf(state)[1];
    const highest = edges.map(({ sums, first }) => {
      sums.extrema(state.values.subarray(first), range);
      return range[1];
    });
    for (const [edge, value] of domain.team.max(highest).entries()) {
      if (!(peak > 0 && value > MOST_AT_EDGE * peak)) continue;
      const { name, at } = edges[edge];
      const found = `at t = ${brief(time)}, f is ${brief(value / peak)} of its peak at ${name} = ${brief(at)}`;
      domain.warn('velocity-box', `The velocity box cuts off the distribution: ${found}. Widen the ${name} axis.`);
    }
  };
}
