/** The cells that a stencil and its limiter read beyond those that a shift brings in. */
export const STENCIL_CELLS = 6;

/** How many cells beside a side can have a bearing on what crosses it. */
export function ghostDepth(speed: number, duration: number, spacing: number): number {
  return Math.ceil(Math.abs(speed * duration) / spacing) + STENCIL_CELLS;
}

/** Gives arrays of any length from one buffer. */
export function growing(): (length: number) => Float64Array {
  let buffer = new Float64Array(0);
  return (length) => {
    if (buffer.length < length) buffer = new Float64Array(length);
    return buffer.subarray(0, length);
  };
}
