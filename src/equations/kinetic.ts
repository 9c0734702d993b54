// What the equations for a distribution f on phase space share.
import type { Model } from './equation.js';
import { scalarModel } from './scalar.js';

export function vectorNames(prefix: string, dimensions: number): string[] {
  return ['X', 'Y'].slice(0, dimensions).map((axis) => prefix + axis);
}

/** `dimensions` are those of space. */
export function kineticModel(dimensions: number): Omit<Model, 'physics'> {
  return {
    ...scalarModel('f'),
    totals: ['mass', ...vectorNames('momentum', dimensions), 'energy'],
    refuseWall: () => undefined,
  };
}
