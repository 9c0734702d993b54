// The tables of the WENO extrapolation of Christlieb, Guo and Jiang (2016), (2.24)-(2.25), derived from the stencil.
import type { Extrapolation } from '../../kernels/transpose-plan.js';
import { MOST_DEGREE } from '../../kernels/transpose-plan.js';
import type { Polynomial } from '../../math/polynomial.js';
import { derivative, evaluate, integral, multiply } from '../../math/polynomial.js';

/** In cells from the first point, for a path that has a point on its boundary, or has that half a cell before. */
export const NODES = { nodes: [0, 1, 2, 3, 4], cells: [-0.5, 0, 1, 2, 3] } as const;

/** From degree 1 up. */
export function newtonPolynomials(nodes: readonly number[]): Polynomial[] {
  let product: Polynomial = [1];
  return nodes.slice(0, MOST_DEGREE).map((node) => (product = multiply(product, [-node, 1])));
}

/**
 * What stands for the spacing in the weights, which must not depend on units: that of a line 2π long, as published.
 * On a short line it is capped, or the weight of the highest degree would turn negative.
 */
export function nominalSpacing(cells: number): number {
  return Math.min((2 * Math.PI) / cells, 0.4);
}

/** Over the cell beyond the first point, the sum of the products of all derivatives. */
function roughnessBetween(p: Polynomial, q: Polynomial): number {
  if (Math.min(p.length, q.length) < 2) return 0;
  const [dp, dq] = [derivative(p), derivative(q)];
  return integral(multiply(dp, dq), -1, 0) + roughnessBetween(dp, dq);
}

export function extrapolationOf(nodes: readonly number[], degree: number, spacing: number): Extrapolation {
  const basis = newtonPolynomials(nodes);
  const triangle = (entry: (r: number, k: number) => number): number[] =>
    basis.flatMap((_, r) => basis.map((__, k) => (k <= r ? entry(r, k) : 0)));
  const lower = Array.from({ length: MOST_DEGREE + 1 }, (_, r) => (r < degree ? spacing ** (degree - r) : 0));
  return {
    differences: triangle((r, k) =>
      nodes.slice(0, r + 2).reduce((weight, node, n) => (n === k + 1 ? weight : weight / (nodes[k + 1] - node)), 1),
    ),
    roughness: triangle((r, k) => (k < r ? 2 : 1) * roughnessBetween(basis[r], basis[k])),
    ghosts: [-1, -2].flatMap((ghost) => basis.map((polynomial) => evaluate(polynomial, ghost))),
    shares: lower.with(degree, 1 - lower.reduce((sum, share) => sum + share)),
  };
}
