import type { Team } from '../core/team.js';

const EXPONENTS = 2047;
/** So many halves of a significand add up without rounding. */
const MOST_PENDING = 2 ** 20;
/** Digits of 32 bits. They hold the sum of 2^64 of the largest doubles, in units of the least. */
const DIGITS = 68;

const bits = new DataView(new ArrayBuffer(8));

/** The nearest double to so many units of 2^-1074. */
function rounded(units: bigint): number {
  const size = units < 0n ? -units : units;
  const excess = Math.max(0, 4 * size.toString(16).length - 64);
  const head = size >> BigInt(excess);
  // The lowest bit stands for all that were dropped, which decides a tie.
  const value = Number(head << BigInt(excess) === size ? head : head | 1n);
  const half = (excess - 1074) >> 1;
  return (units < 0n ? -value : value) * 2 ** half * 2 ** (excess - 1074 - half);
}

/**
 * A sum that is rounded once, at the end, and so does not depend on the order or grouping of its terms. Significands are
 * added as integers, in a bin for each exponent (Neal 2015).
 */
export class ExactSum {
  /** The low and the high half for each exponent. */
  private readonly bins = new Float64Array(2 * EXPONENTS);
  private pending = 0;
  private units = 0n;
  private notFinite = 0;

  add(term: number): void {
    bits.setFloat64(0, term, true);
    const high = bits.getInt32(4, true);
    const exponent = (high >>> 20) & 0x7ff;
    if (exponent === EXPONENTS) {
      this.notFinite += term;
      return;
    }
    const sign = high < 0 ? -1 : 1;
    this.bins[2 * exponent] += sign * bits.getUint32(0, true);
    this.bins[2 * exponent + 1] += sign * ((high & 0xfffff) | (exponent > 0 ? 0x100000 : 0));
    if (++this.pending === MOST_PENDING) this.emptyBins();
  }

  /** The sum of the terms of all ranks. */
  over(team: Team): number {
    this.emptyBins();
    if (team.size === 1) return this.notFinite === 0 ? rounded(this.units) : this.notFinite;
    const digits = Array.from({ length: DIGITS }, (_, n) => Number(BigInt.asUintN(32, this.units >> BigInt(32 * n))));
    const [notFinite, ...sums] = team.sum([this.notFinite, ...digits]);
    const units = sums.reduce((total, digit, n) => total + (BigInt(digit) << BigInt(32 * n)), 0n);
    return notFinite === 0 ? rounded(BigInt.asIntN(32 * DIGITS, units)) : notFinite;
  }

  private emptyBins(): void {
    const { bins } = this;
    for (let bin = 0; bin < bins.length; bin++) {
      if (bins[bin] !== 0) this.units += BigInt(bins[bin]) << BigInt(Math.max((bin >> 1) - 1, 0) + 32 * (bin & 1));
    }
    bins.fill(0);
    this.pending = 0;
  }
}
