/** The weights that take values at `places` to the value of their polynomial at `position`. */
export function lagrangeWeightsAt(places: readonly number[], position: number): number[] {
  return places.map((own, node) =>
    places.reduce((weight, other, n) => (n === node ? weight : weight * ((position - other) / (own - other))), 1),
  );
}

/** As {@link lagrangeWeightsAt}, for the places 0, 1, ..., `count` - 1. */
export function lagrangeWeights(count: number, position: number): number[] {
  return lagrangeWeightsAt([...Array(count).keys()], position);
}
