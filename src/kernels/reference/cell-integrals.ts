// The integral of the kernel times the slope over one cell, by each quadrature.
import type { Quadrature } from '../convolution-plan.js';
import { CELL, SMOOTHNESS_FLOOR } from '../convolution-plan.js';

/** An exponential is dropped once it is below the rounding of what it is added to. */
export const LEAST_TAIL = 2 ** -70;

const square = (a: number): number => a * a;

/** Jiang and Shu's indicator of a cubic, from its difference, its bend at the middle and its third difference. */
function cubicRoughness(common: number, twiceBend: number, third: number): number {
  return square(common + ((13 / 48) * square(twiceBend) + (781 / 720) * square(third)));
}

/** The values about one cell, and the weights that integrate them. */
export class CellStencil {
  /** Smoothness is judged on the differences times this. */
  gauge = 1;
  private readonly rise = new Float64Array(5);
  private readonly bend = new Float64Array(4);
  private readonly part = new Float64Array(3);
  private readonly share = new Float64Array(3);

  constructor(private readonly isGraded: boolean) {}

  /** Takes the five differences about the cell that ends at `at`, in units of its own width, and their four jumps. */
  read(values: Float64Array, at: number, step: number, cells: Float64Array, row: number): void {
    const { rise, bend } = this;
    for (let k = 0; k < 5; k++) {
      rise[k] = values[at + (k - 2) * step] - values[at + (k - 3) * step];
      if (this.isGraded && k !== 2) rise[k] *= cells[row + CELL.ratios + (k < 2 ? k : k - 1)];
    }
    for (let k = 0; k < 4; k++) bend[k] = rise[k + 1] - rise[k];
  }

  integral(rule: Quadrature, cells: Float64Array, row: number): number {
    const { bend, part, share } = this;
    const chord = cells[row + CELL.chord] * this.rise[2];
    if (rule === 'linear') {
      const at = row + CELL.linear;
      const upwind = cells[at] * bend[0] + cells[at + 1] * bend[1];
      return chord + (upwind + (cells[at + 2] * bend[2] + cells[at + 3] * bend[3]));
    }
    for (let r = 0, at = row + CELL.candidates; r < 3; r++, at += 2) {
      part[r] = cells[at] * bend[r] + cells[at + 1] * bend[r + 1];
    }
    if (rule === 'eno') {
      for (let r = 0, at = row + CELL.thirds; r < 3; r++, at += 2) {
        share[r] = Math.abs(cells[at + 1] * bend[r + 1] - cells[at] * bend[r]);
      }
      return chord + (Math.min(share[0], share[2]) < share[1] ? part[share[2] < share[0] ? 2 : 0] : part[1]);
    }
    this.weigh(rule, cells, row + CELL.ideal);
    if (rule === 'weno3') return chord + (share[0] * part[0] + share[2] * part[2]) / (share[0] + share[2]);
    return chord + (share[0] * part[0] + share[1] * part[1] + share[2] * part[2]) / (share[0] + share[1] + share[2]);
  }

  /** 1 where the four parabolas about a point agree, and 0 at a kink: Christlieb, Sands and Yang (2020), (3.24). */
  kinkFilter(): number {
    const { rise, bend, gauge } = this;
    const a = Math.abs(rise[1] + 1.5 * bend[0]) + Math.abs(bend[0]);
    const b = Math.abs(rise[2] + 0.5 * bend[1]) + Math.abs(bend[1]);
    const c = Math.abs(rise[2] + 0.5 * bend[2]) + Math.abs(bend[2]);
    const d = Math.abs(rise[3] - 0.5 * bend[3]) + Math.abs(bend[3]);
    const theta = (gauge * Math.min(a, b, c, d) + SMOOTHNESS_FLOOR) / (gauge * Math.max(a, b, c, d) + SMOOTHNESS_FLOOR);
    // The integral of the cubic B-spline, which is odd about its middle.
    const y = Math.min(8 * square(theta), 4);
    const near = Math.min(y, 4 - y);
    const tail = (square(square(near)) - 4 * square(square(Math.max(near - 1, 0)))) * (1 / 24);
    return y > 2 ? 1 - tail : tail;
  }

  private weigh(rule: Quadrature, cells: Float64Array, ideal: number): void {
    const { bend, gauge, share } = this;
    const a = gauge * bend[0];
    const b = gauge * bend[1];
    const c = gauge * bend[2];
    const d = gauge * bend[3];
    const common = SMOOTHNESS_FLOOR + square(gauge * this.rise[2]);
    if (rule === 'weno3') {
      share[0] = cells[ideal] * square(common + (13 / 12) * square(c));
      share[2] = cells[ideal + 2] * square(common + (13 / 12) * square(b));
    } else if (rule === 'weno5') {
      const r0 = cubicRoughness(common, 3 * b - a, b - a);
      const r1 = cubicRoughness(common, b + c, c - b);
      const r2 = cubicRoughness(common, 3 * c - d, d - c);
      share[0] = cells[ideal] * (r1 * r2);
      share[1] = cells[ideal + 1] * (r0 * r2);
      share[2] = cells[ideal + 2] * (r0 * r1);
    } else {
      // Christlieb, Sands and Yang (2020), (3.22), over a common denominator.
      const beta0 = square(2 * b - a) + square(b - a);
      const beta1 = square(c) + square(c - b);
      const beta2 = square(c) + square(d - c);
      const tau = Math.abs(beta0 - beta2);
      const twice = 2 * square(SMOOTHNESS_FLOOR + tau);
      const r0 = SMOOTHNESS_FLOOR + beta0;
      const r1 = SMOOTHNESS_FLOOR + beta1;
      const r2 = SMOOTHNESS_FLOOR + beta2;
      share[0] = cells[ideal] * (r1 * r2) * (r0 * (twice + square(beta0)) + tau * twice);
      share[1] = cells[ideal + 1] * (r0 * r2) * (r1 * (twice + square(beta1)) + tau * twice);
      share[2] = cells[ideal + 2] * (r0 * r1) * (r2 * (twice + square(beta2)) + tau * twice);
    }
  }
}
