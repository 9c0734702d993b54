// Sums of exp(-κr)/r by Cartesian Taylor series (Cheng, Christlieb, Guo and Ong, 4.4 to 4.6).
import type { TreeSum } from '../treecode-plan.js';
import { CLUSTER, DERIVATIVES, TARGETS_IN_BATCH, treeOutputs, treeTerms } from '../treecode-plan.js';
import { exponential } from './exponential.js';

/** Moments are taken in units of the cluster's radius, so that no power overflows. */
function expandCluster({ order, derivatives, screening, clusters, sources, moments }: TreeSum, index: number): void {
  const [cx, cy, cz, radius, first, count] = clusters.subarray(CLUSTER.size * index);
  if (!(radius > 0)) return;
  const [degree, outputs, scale] = [order + derivatives, treeOutputs(derivatives), 1 / radius];
  const at = (x: number, y: number, z: number): number => (z * (degree + 1) + y) * (degree + 1) + x;
  const [raw, derived] = [0, 1].map(() => new Float64Array((degree + 1) ** 3));
  for (let s = 4 * first; s < 4 * (first + count); s += 4) {
    const [dx, dy, dz] = [(sources[s] - cx) * scale, (sources[s + 1] - cy) * scale, (sources[s + 2] - cz) * scale];
    for (let z = 0, plane = sources[s + 3]; z <= order; z++, plane *= dz) {
      for (let y = 0, line = plane; y + z <= order; y++, line *= dy) {
        for (let x = 0, power = 1; x + y + z <= order; x++, power *= dx) raw[at(x, y, z)] += line * power;
      }
    }
  }
  for (let output = 0; output < outputs; output++) {
    const by = DERIVATIVES[output];
    derived.fill(0);
    for (let z = 0; z <= order; z++) {
      for (let y = 0; y + z <= order; y++) {
        for (let x = 0; x + y + z <= order; x++) {
          let moment = raw[at(x, y, z)] / radius;
          for (let k = 1; k <= by[0]; k++) moment *= -(x + k) / radius;
          for (let k = 1; k <= by[1]; k++) moment *= -(y + k) / radius;
          for (let k = 1; k <= by[2]; k++) moment *= -(z + k) / radius;
          derived[at(x + by[0], y + by[1], z + by[2])] = moment;
        }
      }
    }
    // The kernel obeys ΔG = κ²G, so a term with two derivatives in z can be handed to three others.
    for (let z = degree, depth = screening * radius; z >= 2; z--) {
      for (let y = 0; y + z <= degree; y++) {
        for (let x = 0; x + y + z <= degree; x++) {
          const share = derived[at(x, y, z)] / (z * (z - 1));
          derived[at(x, y, z - 2)] += depth * depth * share;
          derived[at(x + 2, y, z - 2)] -= (x + 2) * (x + 1) * share;
          derived[at(x, y + 2, z - 2)] -= (y + 2) * (y + 1) * share;
        }
      }
    }
    for (let n = 0, to = index * outputs * treeTerms(degree) + output; n <= degree; n++) {
      for (let z = 0; z < 2; z++) {
        for (let x = 0; x + z <= n; x++, to += outputs) moments[to] = derived[at(x, n - x - z, z)];
      }
    }
  }
}

/** The Taylor coefficients of exp(-κr)/r with no or one derivative in z: by degree, then by z, then by the power of x. */
export class Series {
  private readonly list: Float64Array;
  /** Those of exp(-κr)/r and of exp(-κr), with borders of zeros. */
  private readonly a: Float64Array;
  private readonly b: Float64Array;
  private readonly degree: number;

  constructor(degree: number) {
    this.degree = degree;
    this.list = new Float64Array(treeTerms(degree));
    [this.a, this.b] = [0, 1].map(() => new Float64Array(2 * (degree + 3) ** 2));
  }

  at(dx: number, dy: number, dz: number, screening: number): Float64Array {
    const { a, b, list, degree } = this;
    const row = degree + 3;
    const plane = row * row;
    const squared = dx * dx + dy * dy + dz * dz;
    const inverse = 1 / Math.sqrt(squared);
    b[row + 2] = exponential(-screening * (squared * inverse));
    list[0] = a[row + 2] = b[row + 2] * inverse;
    for (let n = 1, listed = 1; n <= degree; n++) {
      const share = 1 / n;
      const rate = screening * share;
      for (let z = 0; z < 2; z++) {
        for (let x = 0, term = z * plane + (n + 1) * row + 2; x + z <= n; x++, term++) {
          const near = term - row;
          const far = near - row;
          const onceA = dx * a[near - 1] + dy * a[near] + (z === 1 ? dz * a[near - plane] : 0);
          const onceB = dx * b[near - 1] + dy * b[near] + (z === 1 ? dz * b[near - plane] : 0);
          const twiceA = a[far - 2] + a[far];
          const scaled = (2 - share) * onceA - (1 - share) * twiceA + rate * (onceB - (b[far - 2] + b[far]));
          b[term] = rate * (onceA - twiceA);
          list[listed++] = a[term] = scaled * (inverse * inverse);
        }
      }
    }
    return list;
  }
}

function isFar({ clusters, targets, theta }: TreeSum, at: number, from: number, to: number): boolean {
  const radius = clusters[at + CLUSTER.radius];
  for (let t = 3 * from; t < 3 * to; t += 3) {
    const dx = targets[t] - clusters[at];
    const dy = targets[t + 1] - clusters[at + 1];
    const dz = targets[t + 2] - clusters[at + 2];
    if (!(theta * theta * (dx * dx + dy * dy + dz * dz) > radius * radius)) return false;
  }
  return true;
}

function addSeries(sum: TreeSum, series: Series, index: number, target: number, totals: Float64Array): void {
  const { clusters, targets, moments } = sum;
  const at = CLUSTER.size * index;
  const radius = clusters[at + CLUSTER.radius];
  const offset = (axis: number): number => (targets[3 * target + axis] - clusters[at + axis]) * (1 / radius);
  const coefficients = series.at(offset(0), offset(1), offset(2), sum.screening * radius);
  for (let k = 0, from = index * totals.length * coefficients.length; k < coefficients.length; k++) {
    for (let n = 0; n < totals.length; n++) totals[n] += coefficients[k] * moments[from++];
  }
}

function addSources(sum: TreeSum, at: number, target: number, totals: Float64Array): void {
  const { clusters, targets, sources, screening, derivatives } = sum;
  const first = clusters[at + CLUSTER.first];
  for (let s = 4 * first; s < 4 * (first + clusters[at + CLUSTER.count]); s += 4) {
    const dx = targets[3 * target] - sources[s];
    const dy = targets[3 * target + 1] - sources[s + 1];
    const dz = targets[3 * target + 2] - sources[s + 2];
    const distance = Math.sqrt(dx * dx + dy * dy + dz * dz);
    const inverse = distance > 0 ? 1 / distance : 0;
    const depth = screening * distance;
    const value = sources[s + 3] * inverse * exponential(-depth);
    totals[0] += value;
    if (derivatives === 0) continue;
    const perSquare = value * (inverse * inverse);
    const slope = (1 + depth) * perSquare;
    totals[1] -= slope * dx;
    totals[2] -= slope * dy;
    totals[3] -= slope * dz;
    if (derivatives === 1) continue;
    const bend = (3 + depth * (3 + depth)) * perSquare * (inverse * inverse);
    totals[4] += bend * dx * dx - slope;
    totals[5] += bend * dy * dy - slope;
    totals[6] += bend * dz * dz - slope;
    totals[7] += bend * dx * dy;
    totals[8] += bend * dx * dz;
    totals[9] += bend * dy * dz;
  }
}

export function sumOverTree(sum: TreeSum): void {
  const { clusters, output } = sum;
  const [clusterCount, targetCount] = [clusters.length / CLUSTER.size, sum.targets.length / 3];
  for (let index = 0; sum.theta !== 0 && index < clusterCount; index++) expandCluster(sum, index);
  const series = new Series(sum.order + sum.derivatives);
  const totals = new Float64Array(treeOutputs(sum.derivatives));
  // A series costs about as much as one source for every four terms.
  const fewest = Math.floor(treeTerms(sum.order + sum.derivatives) / 4);
  output.fill(0, 0, totals.length * targetCount);
  for (let from = 0; from < targetCount; from += TARGETS_IN_BATCH) {
    const to = Math.min(from + TARGETS_IN_BATCH, targetCount);
    for (let index = 0; index < clusterCount;) {
      const at = CLUSTER.size * index;
      const next = clusters[at + CLUSTER.next];
      const hasSeries = clusters[at + CLUSTER.radius] > 0 && clusters[at + CLUSTER.count] > fewest;
      const bySeries = hasSeries && isFar(sum, at, from, to);
      const isTaken = bySeries || next === index + 1;
      for (let target = from; isTaken && target < to; target++) {
        totals.fill(0);
        if (bySeries) addSeries(sum, series, index, target, totals);
        else addSources(sum, at, target, totals);
        for (let n = 0; n < totals.length; n++) output[n * targetCount + target] += totals[n];
      }
      index = isTaken ? next : index + 1;
    }
  }
}
