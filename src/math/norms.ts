/** The size of a difference between two fields. The first two are means over the domain, weighted by volume. */
export interface ErrorNorms {
  readonly l1: number;
  readonly l2: number;
  readonly max: number;
}

export function errorNorms(values: Float64Array, reference: Float64Array, volumes: Float64Array): ErrorNorms {
  let [l1, squares, max, domain] = [0, 0, 0, 0];
  for (let index = 0; index < values.length; index++) {
    if (volumes[index] === 0) continue;
    const error = Math.abs(values[index] - reference[index]);
    l1 += error * volumes[index];
    squares += error * error * volumes[index];
    max = Math.max(max, error);
    domain += volumes[index];
  }
  return { l1: l1 / domain, l2: Math.sqrt(squares / domain), max };
}
