import type { Shifter } from '../shift-plan.js';

type Optional = Float64Array | undefined;

export interface AddonShifter {
  /** `numbers` brings the cells per speed of two axes, weight, accumulates, unit, lower, upper and epsilon. */
  shift(numbers: Float64Array, input: Float64Array, output: Float64Array, ...speedsAndGhosts: Optional[]): number;
}

export function nativeShifter(shifter: AddonShifter): Shifter {
  const numbers = new Float64Array(8);
  return {
    shift({ input, output, speeds, cellsPerSpeed, ghosts, weight, accumulates, unit, lower, upper, epsilon }) {
      numbers.set([
        cellsPerSpeed[0],
        cellsPerSpeed.at(1) ?? 0,
        weight,
        Number(accumulates),
        unit,
        lower,
        upper,
        epsilon,
      ]);
      return shifter.shift(numbers, input, output, speeds[0], speeds.at(1), ghosts[0], ghosts[1]);
    },
  };
}
