// Arithmetic on whole planes, run by the kernels in one pass.
import type { Box, Layout } from '../../grids/layout.js';
import { interiorOf } from '../../grids/layout.js';
import type { Kernels } from '../kernels.js';
import { Assembler } from './assembler.js';
import type { Fields, Place, Value } from './formula.js';
import { Formula, ifPositive, magnitude, minus, placeIn } from './formula.js';

/** The two numbers of a call. A formula holds on to those made from it, so each program needs its own. */
export const numbersOfCall = (): Formula[] => [0, 1].map((index) => new Formula({ kind: 'argument', index }));

export interface Assignment {
  readonly to: Formula;
  readonly value: Value;
}

export const assigned = (targets: readonly Formula[], values: Fields): Assignment[] =>
  targets.map((to, index) => ({ to, value: values[index] }));

export interface PointwiseWork {
  /** All values are found before any is written, so a plane may be both read and written at the same point. */
  readonly assignments: readonly Assignment[];
  /** The call returns how many of these values are not finite. */
  readonly checked?: Fields;
  /** By default the interior. */
  readonly box?: Box;
}

export type Pointwise = (arrays: readonly Float64Array[], first?: number, second?: number) => number;

/** Row programs keep three scalars for speeds. */
const FIRST_SCALAR = 3;

export function pointwise(kernels: Kernels, layout: Layout, work: PointwiseWork): Pointwise {
  const { assignments, checked = [], box = interiorOf(layout) } = work;
  const scalars = [0, 0];
  const placeOf = (formula: Formula): Place | undefined => placeIn(layout, formula, () => undefined);
  const scalarOf = (value: Value): number => {
    if (typeof value === 'number') return FIRST_SCALAR + scalars.push(value) - 1;
    return FIRST_SCALAR + (value.definition.kind === 'argument' ? value.definition.index : NaN);
  };
  const faults = checked.map((value) => ifPositive(minus(Infinity, magnitude(value)), 0, 1));
  const values = assignments.map(({ value }) => value);
  const assembler = new Assembler([...values, ...faults], { placeOf, scalarOf }, 1);
  for (const fault of faults) assembler.finish(fault, undefined);
  for (const value of values) assembler.keep(value);
  for (const { to, value } of assignments) assembler.finish(value, placeOf(to));

  const program = kernels.rowProgram({ layout, box, ...assembler.code });
  const numbers = new Float64Array(FIRST_SCALAR + scalars.length);
  numbers.set(scalars, FIRST_SCALAR);
  return (arrays, first = 0, second = 0) => {
    numbers[FIRST_SCALAR] = first;
    numbers[FIRST_SCALAR + 1] = second;
    return program.run(numbers, ...arrays);
  };
}
