// The coefficients of Christlieb, Link, Yang and Chang (2021), for waves of θ radians a cell.
import { invert } from './inverse.js';

/** Below this the closed forms cancel, and series take over. */
const SMALL_ANGLE = 0.01;

/** The factors of the five cells in the face value of (25), for the basis 1, sin θx, cos θx, x³, x⁴, x⁵. */
export function trigonometricFace(angle: number): number[] {
  const edges = [-3, -2, -1, 1, 2];
  const basis = (x: number): number[] => [
    Math.sin(angle * x) / angle,
    (Math.sin((angle * x) / 2) / angle) ** 2,
    x ** 3,
    x ** 4,
    x ** 5,
  ];
  const inverse = new Float64Array(25);
  invert(Float64Array.from(edges.flatMap(basis)), inverse, 5);
  // Only the first function has a slope at the face, and the primitive is measured from there.
  const [a, b, c, d, e] = inverse;
  return [-a, -a - b, -a - b - c, d + e, e];
}

/** The three stencils' factors, each from left to right. At an angle of zero they are the polynomial ones. */
export function trigonometricStencils(angle: number): number[][] {
  const p = angle === 0 ? 1 / 2 : angle / (2 * Math.sin(angle));
  const q =
    angle < SMALL_ANGLE
      ? 1 / 6 + angle ** 2 / 60
      : (1 - angle / 2 / Math.tan(angle / 2)) / (2 * Math.sin(angle / 2) ** 2);
  const [r, l] = [(q + p) / 2, (q - p) / 2];
  const w = r * (1 + 2 * Math.cos(angle));
  return [
    [r, l - w, 1 - q + w],
    [l, 1 - q, r],
    [r, 1 - q, l],
  ];
}

/** The linear weights (27). */
export function trigonometricWeights(angle: number, isPolynomial: boolean): number[] {
  if (angle < SMALL_ANGLE) {
    const square = isPolynomial ? 0 : angle ** 2;
    return [0.1 - 0.015 * square, 0.6 + 0.075 * square, 0.3 - 0.06 * square];
  }
  const face = trigonometricFace(angle);
  const stencils = trigonometricStencils(isPolynomial ? 0 : angle);
  const first = face[0] / stencils[0][0];
  const second = (face[1] - first * stencils[0][1]) / stencils[1][0];
  return [first, second, 1 - first - second];
}
