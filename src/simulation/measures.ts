// Fields and integrals of a state.
import type { Model } from '../equations/equation.js';
import { fieldFormula } from '../equations/fields.js';
import type { Grid } from '../grids/grid.js';
import { teamOf } from '../grids/partition.js';
import type { State } from '../grids/state.js';
import { ExactSum } from '../math/exact-sum.js';

/** Fills `into` with a conserved or derived field, from the point `start` on. */
export function readFieldRange(state: State, model: Model, name: string, start: number, into: Float64Array): void {
  const formula = fieldFormula(model, name);
  if (model.fields.includes(name)) {
    state.readRange(model.fields.indexOf(name), start, into);
    return;
  }
  const u = new Float64Array(model.fields.length);
  for (let index = 0; index < into.length; index++) {
    state.readPoint(start + index, u);
    into[index] = formula(u);
  }
}

export function fieldOf(state: State, grid: Grid, model: Model, name: string): Float64Array {
  const field = new Float64Array(grid.size);
  readFieldRange(state, model, name, 0, field);
  return field;
}

export function totalsOf(state: State, grid: Grid, model: Model): Record<string, number> {
  const sums = model.fields.map(() => new ExactSum());
  const u = new Float64Array(sums.length);
  for (let index = 0; index < grid.size; index++) {
    state.readPoint(index, u);
    const volume = grid.volumeOf(index);
    for (let field = 0; field < u.length; field++) sums[field].add(u[field] * volume);
  }
  return Object.fromEntries(model.totals.map((name, field) => [name, sums[field].over(teamOf(grid))]));
}
