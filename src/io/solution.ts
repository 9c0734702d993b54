import type { Grid } from '../grids/grid.js';

/** Fields on a grid at one time. Writers and plots take this, so they serve a simulation and a stored one alike. */
export interface Solution<Field extends string = string> {
  readonly grid: Grid;
  readonly time: number;
  readonly steps: number;
  /** The names of the fields that are evolved. */
  readonly conservedFields: readonly Field[];
  /** The names of the fields that are computed from those. */
  readonly derivedFields: readonly Field[];
  /** In phase space, the names of the fields over space alone, which lie on `grid.space`. */
  readonly spaceFields?: readonly Field[];
  /** A fresh array with one number for each point of the field's grid, first axis fastest. */
  field(name: Field): Float64Array;
  /** @internal Fills `into` with a field from the point `start` on, which spares a writer a copy of the whole. */
  readRange?(name: Field, start: number, into: Float64Array): void;
  /** The same field of the exact solution, where the problem states one. */
  exactField?(name: Field): Float64Array | undefined;
}

export function fieldNames({ conservedFields, derivedFields, spaceFields = [] }: Solution): string[] {
  return [...conservedFields, ...derivedFields, ...spaceFields];
}

export function gridOf({ grid, spaceFields }: Solution, name: string): Grid {
  return spaceFields?.includes(name) ? grid.space : grid;
}

/** The solution itself, or its fields over space as a solution of their own, whichever holds the first of `fields`. */
export function overGridOf(solution: Solution, fields: readonly string[]): Solution {
  const { time, steps, spaceFields = [] } = solution;
  if (gridOf(solution, fields[0]) === solution.grid) return solution;
  return {
    grid: solution.grid.space,
    time,
    steps,
    conservedFields: [],
    derivedFields: spaceFields,
    field: (name) => solution.field(name),
    exactField: (name) => solution.exactField?.(name),
  };
}
