/** Values that lie `stride` apart from `first` on, at the points z0 + k dz. */
export interface Samples {
  readonly values: Float64Array;
  readonly first: number;
  readonly stride: number;
  readonly count: number;
  readonly z0: number;
  readonly dz: number;
}

/**
 * The weighted least squares of Boscarino, Cho and Russo (2022), (3.1): adds weight² (λ0 + λ1 z + λ2 z²), so that the
 * sums of the values times 1, z and z² become `total`, 0 and `total`. The weights may be the values themselves.
 */
export function correctMoments(
  { values, first, stride, count, z0, dz }: Samples,
  weights: Float64Array,
  total: number,
): void {
  const g = [0, 0, 0, 0, 0];
  const r = [total, 0, total];
  for (let k = 0; k < count; k++) {
    const z = z0 + k * dz;
    const value = values[first + k * stride];
    for (let n = 0, term = weights[k] * weights[k]; n < 5; n++, term *= z) g[n] += term;
    r[0] -= value;
    r[1] -= value * z;
    r[2] -= value * z * z;
  }
  const [a, b] = [g[1] / g[0], g[2] / g[0]];
  const [p, q, r1] = [g[2] - a * g[1], g[3] - a * g[2], r[1] - a * r[0]];
  const l2 = (r[2] - b * r[0] - (q / p) * r1) / (g[4] - b * g[2] - (q / p) * q);
  const l1 = (r1 - q * l2) / p;
  const l0 = r[0] / g[0] - a * l1 - b * l2;
  for (let k = 0; k < count; k++) {
    const z = z0 + k * dz;
    values[first + k * stride] += weights[k] * weights[k] * (l0 + z * (l1 + z * l2));
  }
}
