// What the tests of Maxwell's equations share.
import { box, solve } from './runs.js';

export const cube = (cells) => box(0, 1, cells, cells, cells);
export const worstError = (simulation) => Math.max(...Object.values(simulation.errors()).map(({ l1 }) => l1));

export async function errorsOn(counts, problemOn) {
  const errors = [];
  for (const cells of counts) errors.push(worstError(await solve(problemOn(cells))));
  return errors;
}
