// The sums of states that stages are made of.
import type { Layout } from '../grids/layout.js';
import type { State } from '../grids/state.js';
import type { Fields } from '../kernels/formulas/formula.js';
import { added, planes, scaled, subtracted } from '../kernels/formulas/formula.js';
import { assigned, numbersOfCall, pointwise } from '../kernels/formulas/pointwise.js';
import type { Kernels } from '../kernels/kernels.js';
import type { Stage } from './stepper.js';

/** `output = base + weight * (input - origin)` */
export type Blend = (output: State, base: State, weight: number, input: State, origin: State) => void;

export function blendOf(kernels: Kernels, { layout, fieldCount }: State): Blend {
  const [to, start, end, from] = [0, 1, 2, 3].map((array) => planes(array, fieldCount));
  const [factor] = numbersOfCall();
  const assignments = assigned(to, added(start, scaled(subtracted(end, from), factor)));
  const run = pointwise(kernels, layout, { assignments });
  return (output, base, weight, input, origin) => {
    run([output.values, base.values, input.values, origin.values], weight);
    output.touch();
  };
}

/** Finishes a stage from the arrays that hold its rates, and returns whether the result is finite. */
export type Advance = (stage: Stage, ...arrays: Float64Array[]) => boolean;

/** `ratesOf` gets the fields of the input, and the index of the first array that the stage is given. */
export function advanceOf(
  kernels: Kernels,
  layout: Layout,
  fieldCount: number,
  ratesOf: (input: Fields, array: number) => Fields,
): Advance {
  const [to, start, from] = [0, 1, 2].map((array) => planes(array, fieldCount));
  const [factor, step] = numbersOfCall();
  const results = added(start, scaled(added(subtracted(from, start), scaled(ratesOf(from, 3), step)), factor));
  const run = pointwise(kernels, layout, { assignments: assigned(to, results), checked: results });
  return ({ output, base, input, weight, dt }, ...arrays) => {
    const faults = run([output.values, base.values, input.values, ...arrays], weight, dt);
    output.touch();
    return faults === 0;
  };
}
