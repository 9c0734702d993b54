// Cho, Boscarino, Russo and Yun (2021), (3.3), over the central WENO quadratic of Levy, Puppo and Russo (2000).
import { sourceOf } from '../line-ends.js';
import type { Shift, Shifter, ShiftPlan } from '../shift-plan.js';
import { forEachStart, offsetOf } from '../shift-plan.js';
import { wholeCells } from './line-shift.js';
import { max, min, shrinkage } from './portions.js';

/** The means of ξ and of ξ² - 1/12 over part of a cell's width. */
export interface Span {
  readonly first: number;
  readonly second: number;
}

export function spanOf(from: number, to: number): Span {
  return { first: (from + to) / 2, second: (from * from + to * to + from * to - 0.25) / 3 };
}

/** A cell's reconstruction, less its mean: the coefficients of ξ, η, ξ² - 1/12, η² - 1/12 and ξη. */
export class Quadratic {
  private x = 0;
  private y = 0;
  private xx = 0;
  private yy = 0;
  private xy = 0;

  /** `up` is the distance between rows. */
  reconstruct(values: Float64Array, cell: number, up: number, isLinear: boolean, epsilon: number): void {
    const own = values[cell];
    const west = own - values[cell - 1];
    const east = values[cell + 1] - own;
    const south = own - values[cell - up];
    const north = values[cell + up] - own;
    const x = (this.x = (west + east) / 2);
    const y = (this.y = (south + north) / 2);
    const xx = east - west;
    const yy = north - south;
    const xy = (values[cell + up + 1] + values[cell - up - 1] - (values[cell + up - 1] + values[cell - up + 1])) / 4;
    let share = 0.5;
    if (!isLinear) {
      const roughness = x * x + y * y + (13 * (xx * xx + yy * yy) + 14 * (xy * xy)) / 3 + epsilon;
      const central = 4 / (roughness * roughness);
      let total = central;
      let sumX = central * x;
      let sumY = central * y;
      for (let corner = 0; corner < 4; corner++) {
        const p = corner % 2 === 0 ? west : east;
        const q = corner < 2 ? south : north;
        const root = p * p + q * q + epsilon;
        const weight = 1 / (root * root);
        total += weight;
        sumX += weight * p;
        sumY += weight * q;
      }
      this.x = sumX * (1 / total);
      this.y = sumY * (1 / total);
      share = central * (1 / total);
    }
    this.xx = share * xx;
    this.yy = share * yy;
    this.xy = 2 * share * xy;
  }

  meanOver(x: Span, y: Span): number {
    return (
      this.x * x.first + this.y * y.first + (this.xx * x.second + this.yy * y.second) + this.xy * (x.first * y.first)
    );
  }
}

export class ReferencePlaneShifter implements Shifter {
  private readonly counts: readonly number[];
  /** The plane, from two cells before it to one after it on each axis. */
  private readonly values: Float64Array;
  /** For each cell, the parts that stay, go right, go up, and go both ways. */
  private readonly parts: Float64Array[];

  constructor(private readonly plan: ShiftPlan) {
    this.counts = plan.axes.map(({ axis }) => plan.lattice.counts[axis]);
    this.values = new Float64Array((this.counts[0] + 3) * (this.counts[1] + 3));
    this.parts = [0, 1, 2, 3].map(() => new Float64Array(this.values.length));
  }

  shift(shift: Shift): number {
    const { lattice, axes } = this.plan;
    const { output, weight, unit, accumulates } = shift;
    const [columns, rows] = this.counts;
    const [strideX, strideY] = axes.map(({ axis }) => lattice.strides[axis]);
    const [stays, right, upward, diagonal] = this.parts;
    const up = columns + 3;
    let limited = 0;
    forEachStart(
      lattice,
      axes.map(({ axis }) => axis),
      (index) => {
        const cells = axes.map(
          ({ speedStrides }, d) => shift.speeds[d][offsetOf(index, speedStrides)] * shift.cellsPerSpeed[d],
        );
        const [left, bottom] = cells.map((moved, d) => -2 - wholeCells(moved, axes[d].ends, this.counts[d], 0));
        const first = offsetOf(index, lattice.strides);
        const sources = Array.from({ length: up }, (_, i) => sourceOf(left + i, axes[0].ends, columns));
        for (let j = 0; j < rows + 3; j++) {
          const row = sourceOf(bottom + j, axes[1].ends, rows);
          sources.forEach(({ kind, cell }, i) => {
            const isZero = row.kind !== 'line' || kind !== 'line';
            this.values[j * up + i] = isZero
              ? 0
              : shift.input[first + row.cell * strideY + cell * strideX] * (1 / unit);
          });
        }
        limited += this.cut(shift, cells[0] - Math.floor(cells[0]), cells[1] - Math.floor(cells[1]));
        for (let j = 0; j < rows; j++) {
          for (let i = 0, at = (j + 2) * up + 2, to = first + j * strideY; i < columns; i++, at++, to += strideX) {
            const value = weight * unit * (stays[at] + diagonal[at - up - 1] + (right[at - 1] + upward[at - up]));
            output[to] = accumulates ? output[to] + value : value;
          }
        }
      },
    );
    return limited;
  }

  private cut({ lower, upper, epsilon }: Shift, s: number, t: number): number {
    const { values, parts, plan } = this;
    const [columns, rows] = this.counts;
    const [spansX, spansY] = [s, t].map((fraction) => [spanOf(-0.5, 0.5 - fraction), spanOf(0.5 - fraction, 0.5)]);
    const areas = [(1 - s) * (1 - t), s * (1 - t), (1 - s) * t, s * t];
    const isLinear = 'weights' in plan.method && plan.method.weights === 'linear';
    const isBounded = lower > -Infinity || upper < Infinity;
    const quadratic = new Quadratic();
    const means = new Float64Array(4);
    let limited = 0;
    for (let j = 1; j < rows + 2; j++) {
      for (let i = 1, at = j * (columns + 3) + 1; i < columns + 2; i++, at++) {
        const own = values[at];
        quadratic.reconstruct(values, at, columns + 3, isLinear, epsilon);
        for (let n = 0; n < 4; n++) means[n] = quadratic.meanOver(spansX[n % 2], spansY[n >> 1]);
        const least = min(min(means[0], means[1]), min(means[2], means[3]));
        const most = max(max(means[0], means[1]), max(means[2], means[3]));
        const factor = shrinkage(own, least, most, lower, upper);
        if (factor < 1 && i > 1 && j > 1) limited++;
        for (let n = 0; n < 4; n++) {
          const value = own + means[n] * factor;
          parts[n][at] = areas[n] * (isBounded ? min(max(upper, own), max(min(lower, own), value)) : value);
        }
      }
    }
    return limited;
  }
}
