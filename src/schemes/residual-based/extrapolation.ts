// Reduced-rank extrapolation: the mix of some earlier states whose change is least. It removes the slow and
// the growing modes of an iteration, such as a wake that sheds vortices in pseudo-time.
import type { State } from '../../grids/state.js';
import { invert } from '../../math/inverse.js';

const DIFFERENCES = 8;
/** Keeps the weights bounded when the differences are nearly dependent. */
const RIDGE = 1e-10;

/** The solution of `matrix x = 1`, scaled to a sum of 1. It is not finite if the matrix is singular. */
function mixingWeights(matrix: Float64Array): Float64Array {
  const [inverse, weights] = [new Float64Array(matrix.length), new Float64Array(DIFFERENCES)];
  if (!invert(matrix, inverse, DIFFERENCES)) return weights.fill(NaN);
  inverse.forEach((entry, n) => (weights[Math.floor(n / DIFFERENCES)] += entry));
  const sum = weights.reduce((total, weight) => total + weight);
  return weights.map((weight) => weight / sum);
}

export class Extrapolation {
  readonly samples: readonly State[];

  /** `homes` are the offsets of the cells in a state. */
  constructor(
    private readonly interval: number,
    private readonly homes: Uint32Array,
    createState: () => State,
  ) {
    this.samples = Array.from({ length: DIFFERENCES + 1 }, createState);
  }

  /** Notes the state after this many steps. Says whether that completes a set of samples. */
  record(state: State, steps: number): boolean {
    if (steps % this.interval !== 0) return false;
    const slot = (steps / this.interval - 1) % this.samples.length;
    this.samples[slot].values.set(state.values);
    return slot === DIFFERENCES;
  }

  /** Each field counts relative to its scale. If nothing has changed, the result is not finite. */
  writeLimit(into: State, scales: Float64Array): void {
    const { homes } = this;
    const samples = this.samples.map(({ values }) => values);
    const products = new Float64Array(DIFFERENCES ** 2);
    const changes = new Float64Array(DIFFERENCES);
    scales.forEach((scale, field) => {
      for (const home of homes) {
        const at = home + field * into.layout.planeLength;
        for (let a = 0; a < DIFFERENCES; a++) {
          changes[a] = (samples[a + 1][at] - samples[a][at]) / scale;
          for (let b = 0; b <= a; b++) products[a * DIFFERENCES + b] += changes[a] * changes[b];
        }
      }
    });
    for (let a = 0; a < DIFFERENCES; a++) {
      for (let b = 0; b < a; b++) products[b * DIFFERENCES + a] = products[a * DIFFERENCES + b];
      products[a * DIFFERENCES + a] *= 1 + RIDGE;
    }
    const [weights, last] = [mixingWeights(products), samples[DIFFERENCES]];
    for (let at = 0; at < last.length; at++) {
      let change = 0;
      for (let a = 0; a < DIFFERENCES; a++) change += weights[a] * (samples[a + 1][at] - last[at]);
      into.values[at] = last[at] + change;
    }
  }
}
