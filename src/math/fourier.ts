import { createRequire } from 'node:module';

import type Fft from 'fft.js';

/** Loaded on first use, like every package that most runs do without. */
function powerOfTwoTransform(size: number): Fft {
  return new (createRequire(import.meta.url)('fft.js') as typeof Fft)(size);
}

/** The product of two complex numbers, each a pair in an array, or that with the second's conjugate. */
function multiplyInto(into: Float64Array, a: Float64Array, b: Float64Array, count: number, sign: 1 | -1): void {
  for (let n = 0; n < 2 * count; n += 2) {
    const real = a[n] * b[n] - sign * a[n + 1] * b[n + 1];
    into[n + 1] = a[n + 1] * b[n] + sign * a[n] * b[n + 1];
    into[n] = real;
  }
}

/** The discrete Fourier transform of any length, on real and imaginary parts in turn. */
export class FourierTransform {
  private readonly fft: Fft;
  private readonly line: Float64Array;
  private readonly spectrum: Float64Array;
  /** Bluestein (1970) turns a length that is no power of two into a convolution with this chirp. */
  private readonly chirp: { values: Float64Array; spectrum: Float64Array } | undefined;

  constructor(readonly length: number) {
    const isDirect = length > 1 && Number.isInteger(Math.log2(length));
    const size = isDirect ? length : 2 ** Math.ceil(Math.log2(2 * length));
    this.fft = powerOfTwoTransform(size);
    this.line = new Float64Array(2 * size);
    this.spectrum = new Float64Array(2 * size);
    if (isDirect) return;
    const values = new Float64Array(2 * size);
    for (let n = 0; n < length; n++) {
      const angle = (Math.PI * ((n * n) % (2 * length))) / length;
      for (const at of [n, (size - n) % size]) values.set([Math.cos(angle), Math.sin(angle)], 2 * at);
    }
    this.chirp = { values, spectrum: new Float64Array(2 * size) };
    this.fft.transform(this.chirp.spectrum, values);
  }

  /** Transforms in place the complex numbers at `first`, `first + stride` and so on. The inverse divides by the length. */
  apply(data: Float64Array, isInverse: boolean, first = 0, stride = 1): void {
    const { length, fft, line, spectrum, chirp } = this;
    const sign = isInverse ? -1 : 1;
    for (let n = 0, at = 2 * first; n < length; n++, at += 2 * stride) {
      line[2 * n] = data[at];
      line[2 * n + 1] = sign * data[at + 1];
    }
    if (chirp) {
      line.fill(0, 2 * length);
      multiplyInto(line, line, chirp.values, length, -1);
      fft.transform(spectrum, line);
      multiplyInto(spectrum, spectrum, chirp.spectrum, fft.size, 1);
      fft.inverseTransform(line, spectrum);
      multiplyInto(spectrum, line, chirp.values, length, -1);
    } else fft.transform(spectrum, line);
    const scale = isInverse ? 1 / length : 1;
    for (let n = 0, at = 2 * first; n < length; n++, at += 2 * stride) {
      data[at] = scale * spectrum[2 * n];
      data[at + 1] = sign * scale * spectrum[2 * n + 1];
    }
  }
}

/** The signed number of waves of each entry of a transform. */
export function waveNumber(entry: number, length: number): number {
  return 2 * entry > length ? entry - length : entry;
}

/** Transforms an array of several axes in place, the first axis fastest. */
export function transformAll(transforms: readonly FourierTransform[], data: Float64Array, isInverse: boolean): void {
  let stride = 1;
  for (const transform of transforms) {
    const span = stride * transform.length;
    for (let block = 0; block < data.length / 2; block += span) {
      for (let first = block; first < block + stride; first++) transform.apply(data, isInverse, first, stride);
    }
    stride = span;
  }
}
