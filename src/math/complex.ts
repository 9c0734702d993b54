export type Complex = readonly [real: number, imaginary: number];

export const times = (a: Complex, b: Complex): Complex => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];

/** a + factor b. */
export const plus = (a: Complex, factor: number, b: Complex): Complex => [a[0] + factor * b[0], a[1] + factor * b[1]];

export const over = (a: Complex, b: Complex): Complex =>
  plus([0, 0], 1 / (b[0] ** 2 + b[1] ** 2), times(a, [b[0], -b[1]]));
