// exp and log from the four basic operations alone, so that they give the bits of the native kernels.

/** log 2 in two parts. The first ends in enough zeros for its product with an exponent to be exact. */
const [LOG2_HIGH, LOG2_LOW] = [0.6931471803691238, 1.9082149292705877e-10];
/** Adding this rounds to a whole number. */
const ROUNDER = 1.5 * 2 ** 52;

const INVERSE_FACTORIALS = new Float64Array(14);
for (let power = 0, factorial = 1; power <= 13; factorial *= ++power) INVERSE_FACTORIALS[power] = 1 / factorial;

const bits = new DataView(new ArrayBuffer(8));

/** Zero below -708, where the result would be subnormal, and held at exp(709) above. */
export function exponential(argument: number): number {
  if (argument < -708) return 0;
  const x = Math.min(argument, 709);
  const twos = x * Math.LOG2E + ROUNDER - ROUNDER;
  const rest = x - twos * LOG2_HIGH - twos * LOG2_LOW;
  let series = INVERSE_FACTORIALS[13];
  for (let power = 12; power >= 0; power--) series = series * rest + INVERSE_FACTORIALS[power];
  bits.setUint32(0, (twos + 1023) << 20);
  bits.setUint32(4, 0);
  return series * bits.getFloat64(0);
}

/** Of a positive normal number. */
export function logarithm(x: number): number {
  bits.setFloat64(0, x);
  const high = bits.getUint32(0);
  bits.setUint32(0, (high & 0xfffff) | 0x3ff00000);
  const mantissa = bits.getFloat64(0);
  const isLarge = mantissa > Math.SQRT2;
  const near = isLarge ? 0.5 * mantissa : mantissa;
  const twos = ((high >> 20) & 0x7ff) - (isLarge ? 1022 : 1023);
  const ratio = (near - 1) / (near + 1);
  let series = 0;
  for (let power = 21; power > 0; power -= 2) series = series * (ratio * ratio) + 2 / power;
  return twos * LOG2_HIGH + (twos * LOG2_LOW + series * ratio);
}
