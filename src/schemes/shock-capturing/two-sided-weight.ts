import { WEIGHT_INTERVALS } from '../../kernels/tvd-options.js';
import { evaluateAtRatios, HUGE_RATIO } from './limiter.js';

/** The share of the antidiffusion at a face, from the differences to its left and right over the one across it. */
export type TwoSidedWeight = (left: number, right: number) => number;

/** What the kernels take, as `TvdFaceFlux.weightTable`. The function is never called again. */
export function tabulateWeight(owner: string, weight: TwoSidedWeight): Float64Array {
  const side = 2 * WEIGHT_INTERVALS + 1;
  const weighted = (left: number, across: number, right: number): number => {
    const divisor = across === 0 ? 1 / HUGE_RATIO : across;
    const value = evaluateAtRatios(owner, 'weight', weight, [left / divisor, right / divisor]) * divisor;
    // A bounded weight must give nothing across a flat stretch.
    return across === 0 && Math.abs(value) < Number.EPSILON ? 0 : value / WEIGHT_INTERVALS;
  };
  return new Float64Array(3 * side * side).map((_, index) => {
    const u = (Math.floor(index / side) % side) - WEIGHT_INTERVALS;
    const v = (index % side) - WEIGHT_INTERVALS;
    if (index < side * side) return weighted(u, WEIGHT_INTERVALS, v);
    return index < 2 * side * side ? weighted(WEIGHT_INTERVALS, u, v) : weighted(v, u, WEIGHT_INTERVALS);
  });
}
