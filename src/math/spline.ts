import { lastNotAbove } from './search.js';

/** The cubic spline through values at four or more rising knots. Its end pieces are parabolas. */
export function spline(knots: Float64Array, values: Float64Array): (at: number) => number {
  const last = knots.length - 1;
  const [curvatures, uppers] = [new Float64Array(last + 1), new Float64Array(last + 1)];
  uppers[0] = -1;
  for (let k = 1; k < last; k++) {
    const [before, after] = [knots[k] - knots[k - 1], knots[k + 1] - knots[k]];
    const bend = (values[k + 1] - values[k]) / after - (values[k] - values[k - 1]) / before;
    const pivot = 2 * (before + after) - before * uppers[k - 1] + (k === last - 1 ? after : 0);
    uppers[k] = after / pivot;
    curvatures[k] = (6 * bend - before * curvatures[k - 1]) / pivot;
  }
  curvatures[last] = curvatures[last - 1];
  for (let k = last - 2; k >= 0; k--) curvatures[k] -= uppers[k] * curvatures[k + 1];
  return (at) => {
    const k = Math.max(0, Math.min(lastNotAbove(knots, at), last - 1));
    const width = knots[k + 1] - knots[k];
    const [a, b] = [(knots[k + 1] - at) / width, (at - knots[k]) / width];
    const bow = (a * a - 1) * a * curvatures[k] + (b * b - 1) * b * curvatures[k + 1];
    return a * values[k] + b * values[k + 1] + (bow * width * width) / 6;
  };
}
