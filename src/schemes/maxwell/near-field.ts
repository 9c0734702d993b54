import type { Vector3 } from '../../math/vector3.js';
import { vector3 } from '../../math/vector3.js';
import type { PackedPoints } from './treecode.js';

/** Adds what a sum of point charges misses of a source's potential and gradient at a target nearby. */
type Correction = (sums: Float64Array, source: number, target: Vector3) => void;

/** A sparse matrix that corrects a sum wherever a source and a target are nearer than `radius`. */
export class NearField {
  private readonly pairs: Uint32Array;
  private readonly weights: Float64Array;

  constructor(
    sources: PackedPoints,
    targets: PackedPoints,
    radius: number,
    private readonly outputs: number,
    correct: Correction,
  ) {
    // Bins whose keys collide only add candidates, which the distance then rules out.
    const keyOf = (points: PackedPoints, at: number): number =>
      [0, 1, 2].reduce((key, axis) => key * 1024 + Math.floor((points[at + axis] - sources[axis]) / radius), 0);
    const bins = new Map<number, number[]>();
    for (let source = 0; 3 * source < sources.length; source++) {
      const key = keyOf(sources, 3 * source);
      if (!bins.get(key)?.push(source)) bins.set(key, [source]);
    }
    const [pairs, weights]: number[][] = [[], []];
    const sums = new Float64Array(4);
    for (let target = 0; 3 * target < targets.length; target++) {
      const [point, key] = [vector3((axis) => targets[3 * target + axis]), keyOf(targets, 3 * target)];
      for (let n = 0; n < 27; n++) {
        const step = (Math.floor(n / 9) - 1) * 1024 ** 2 + ((Math.floor(n / 3) % 3) - 1) * 1024 + (n % 3) - 1;
        for (const source of bins.get(key + step) ?? []) {
          const at = 3 * source;
          const squared =
            (point[0] - sources[at]) ** 2 + (point[1] - sources[at + 1]) ** 2 + (point[2] - sources[at + 2]) ** 2;
          if (squared >= radius * radius) continue;
          correct(sums.fill(0), source, point);
          pairs.push(target, source);
          for (let k = 0; k < outputs; k++) weights.push(sums[k]);
        }
      }
    }
    this.pairs = Uint32Array.from(pairs);
    this.weights = Float64Array.from(weights);
  }

  addTo(sums: Float64Array[], densities: Float64Array): Float64Array[] {
    const { pairs, weights, outputs } = this;
    sums.forEach((values, output) => {
      for (let n = 0; 2 * n < pairs.length; n++)
        values[pairs[2 * n]] += weights[outputs * n + output] * densities[pairs[2 * n + 1]];
    });
    return sums;
  }
}
