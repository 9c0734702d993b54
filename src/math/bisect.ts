/** Where `isBeyond` turns true, to the last bit or the given width. */
export function bisect(from: number, to: number, isBeyond: (x: number) => boolean, width = 0): number {
  let [low, high] = [from, to];
  for (let middle = (low + high) / 2; middle > low && middle < high && high - low > width; middle = (low + high) / 2) {
    if (isBeyond(middle)) high = middle;
    else low = middle;
  }
  return high;
}
