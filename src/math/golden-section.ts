const SHORTER_SHARE = (3 - Math.sqrt(5)) / 2;

/** The least value of a function with one minimum in the interval, whose place is found to the tolerance. */
export function goldenSection(from: number, to: number, tolerance: number, cost: (x: number) => number): number {
  // The interval's ends are in either order, with the best place so far nearer to `near`.
  let [near, far] = [from, to];
  let place = near + SHORTER_SHARE * (far - near);
  let best = cost(place);
  for (let length = to - from; length > tolerance; length *= 1 - SHORTER_SHARE) {
    const trial = place + SHORTER_SHARE * (far - place);
    const value = cost(trial);
    if (value < best) [near, place, best] = [place, trial, value];
    else [near, far] = [trial, near];
  }
  return best;
}
