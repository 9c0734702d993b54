import { SOLO } from '../core/team.js';
import { ExactSum } from './exact-sum.js';

/** The size of a difference between two fields. The first two are means over the domain, weighted by volume. */
export interface ErrorNorms {
  readonly l1: number;
  readonly l2: number;
  readonly max: number;
}

export function errorNorms(
  values: Float64Array,
  reference: Float64Array,
  volumes: Float64Array,
  team = SOLO,
): ErrorNorms {
  const sums = [new ExactSum(), new ExactSum(), new ExactSum()];
  let max = 0;
  for (let index = 0; index < values.length; index++) {
    if (volumes[index] === 0) continue;
    const error = Math.abs(values[index] - reference[index]);
    sums[0].add(error * volumes[index]);
    sums[1].add(error * error * volumes[index]);
    sums[2].add(volumes[index]);
    max = Math.max(max, error);
  }
  const [l1, squares, domain] = sums.map((sum) => sum.over(team));
  return { l1: l1 / domain, l2: Math.sqrt(squares / domain), max: team.max([max])[0] };
}
