/** The index of the last of the rising `values` that is not above `value`, or -1. */
export function lastNotAbove(values: Float64Array, value: number): number {
  let [low, high] = [-1, values.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (values[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}
