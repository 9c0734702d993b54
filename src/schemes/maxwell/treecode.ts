// Sorts points into a tree, and sums the Green's function -exp(-κr) / (4πr) over it.
import type { Kernels } from '../../kernels/kernels.js';
import { CLUSTER, TARGETS_IN_BATCH, treeOutputs, treeTerms } from '../../kernels/treecode-plan.js';

/** The x, y and z of each point in turn. */
export type PackedPoints = Float64Array;

export interface TreeAccuracy {
  readonly order: number;
  /** Zero gives the direct sum. */
  readonly theta: number;
}

const MOST_IN_LEAF = 2 * TARGETS_IN_BATCH;

/** Points in an order that keeps neighbours together, with the clusters that halving their bounding boxes gives. */
export class PointTree {
  readonly points: PackedPoints;
  /** Where each point stood in the caller's list. */
  readonly origins: Uint32Array;
  readonly clusters: Float64Array;

  constructor(points: PackedPoints, mostInLeaf: number) {
    this.points = points.slice();
    this.origins = new Uint32Array(points.length / 3).map((_, k) => k);
    const clusters: number[] = [];
    if (points.length > 0) this.split(0, this.origins.length, mostInLeaf, clusters);
    this.clusters = Float64Array.from(clusters);
  }

  private split(first: number, count: number, mostInLeaf: number, clusters: number[]): void {
    const { points } = this;
    const [from, to, at] = [3 * first, 3 * (first + count), clusters.length];
    let [longest, extent] = [0, -1];
    for (let axis = 0; axis < 3; axis++) {
      let [low, high] = [Infinity, -Infinity];
      for (let k = from + axis; k < to; k += 3) {
        low = Math.min(low, points[k]);
        high = Math.max(high, points[k]);
      }
      clusters.push((low + high) / 2);
      if (high - low > extent) [longest, extent] = [axis, high - low];
    }
    const [x, y, z] = clusters.slice(at);
    let squared = 0;
    for (let k = from; k < to; k += 3) {
      squared = Math.max(squared, (points[k] - x) ** 2 + (points[k + 1] - y) ** 2 + (points[k + 2] - z) ** 2);
    }
    clusters.push(Math.sqrt(squared), first, count, 0);
    if (count > mostInLeaf) {
      // Whole batches on either side, so that no batch of targets straddles a cut.
      const lower = TARGETS_IN_BATCH * Math.ceil(count / TARGETS_IN_BATCH / 2);
      this.select(first, first + count - 1, first + lower, longest);
      this.split(first, lower, mostInLeaf, clusters);
      this.split(first + lower, count - lower, mostInLeaf, clusters);
    } else if (count > TARGETS_IN_BATCH && count <= MOST_IN_LEAF) {
      // A leaf holds two batches, if its points are targets.
      this.select(first, first + count - 1, first + TARGETS_IN_BATCH, longest);
    }
    clusters[at + CLUSTER.next] = clusters.length / CLUSTER.size;
  }

  /** Hoare's selection: no point before `middle` lies beyond one after it. */
  private select(low: number, high: number, middle: number, axis: number): void {
    const { points } = this;
    while (low < high) {
      const pivot = points[3 * middle + axis];
      let [up, down] = [low, high];
      while (up <= down) {
        while (points[3 * up + axis] < pivot) up++;
        while (points[3 * down + axis] > pivot) down--;
        if (up <= down) this.swap(up++, down--);
      }
      if (down < middle) low = up;
      if (middle < up) high = down;
    }
  }

  private swap(one: number, other: number): void {
    const { points, origins } = this;
    for (let axis = 0; axis < 3; axis++) {
      const kept = points[3 * one + axis];
      points[3 * one + axis] = points[3 * other + axis];
      points[3 * other + axis] = kept;
    }
    const kept = origins[one];
    origins[one] = origins[other];
    origins[other] = kept;
  }
}

/** Sums from fixed sources to fixed targets, for any charges. A source at the target itself is left out. */
export class Treecode {
  private readonly kernels: Kernels;
  private readonly accuracy: TreeAccuracy;
  private readonly sources: PointTree;
  private readonly targets: PointTree;

  constructor(kernels: Kernels, sources: PackedPoints, targets: PackedPoints, accuracy: TreeAccuracy) {
    this.kernels = kernels;
    this.accuracy = accuracy;
    const mostInLeaf = accuracy.theta === 0 ? Infinity : MOST_IN_LEAF;
    this.sources = new PointTree(sources, mostInLeaf);
    this.targets = targets === sources ? this.sources : new PointTree(targets, mostInLeaf);
  }

  /** The potential, and then its derivatives in the order of `DERIVATIVES`. */
  sum(charges: ArrayLike<number>, screening: number, derivatives: number): Float64Array[] {
    const { points, origins, clusters } = this.sources;
    const sources = new Float64Array(4 * origins.length);
    origins.forEach((origin, k) => {
      for (let axis = 0; axis < 3; axis++) sources[4 * k + axis] = points[3 * k + axis];
      sources[4 * k + 3] = charges[origin] / (-4 * Math.PI);
    });
    const { order, theta } = this.accuracy;
    const [outputs, places, targets] = [treeOutputs(derivatives), this.targets.origins, this.targets.points];
    const moments = new Float64Array((clusters.length / CLUSTER.size) * outputs * treeTerms(order + derivatives));
    const output = new Float64Array(outputs * places.length);
    this.kernels.sumOverTree({ screening, theta, order, derivatives, clusters, sources, targets, moments, output });
    return Array.from({ length: outputs }, (_, n) => {
      const values = new Float64Array(places.length);
      places.forEach((place, k) => (values[place] = output[n * places.length + k]));
      return values;
    });
  }
}
