// What a shift by the fraction θ of a cell carries over the cell's right face, less θ times the cell's value.
import type { ShiftMethod, ShiftWeights } from '../shift-plan.js';

type MethodOf<Kind> = Extract<ShiftMethod, { kind: Kind }>;

/** The cells of a line from `from` up to `to`. Those from `countFrom` up to `countTo` are no ghosts. */
export interface Strip {
  readonly values: Float64Array;
  readonly excess: Float64Array;
  readonly from: number;
  readonly to: number;
  readonly countFrom: number;
  readonly countTo: number;
  fraction: number;
  lower: number;
  upper: number;
  epsilon: number;
}

// As in the kernels, these give their second argument when the two are equal or unordered.
export const min = (a: number, b: number): number => (a < b ? a : b);
export const max = (a: number, b: number): number => (a > b ? a : b);
const square = (a: number): number => a * a;

/** The generalised minmod slope. */
export function minmod(steepness: number, behind: number, ahead: number): number {
  const central = (ahead + behind) / 2;
  return max(0, min(steepness * min(behind, ahead), central)) + min(0, max(steepness * max(behind, ahead), central));
}

/** Zhang and Shu (2010): the factor that brings deviations from `least` to `most` within the bounds. */
export function shrinkage(value: number, least: number, most: number, lower: number, upper: number): number {
  const below = max(value - lower, 0);
  const above = max(upper - value, 0);
  return min(-least > below ? below / -least : 1, most > above ? above / most : 1);
}

/** Xiong, Qiu, Xu and Christlieb (2014), Appendix A, in terms of slopes and second differences. */
function wenoPortions(weights: ShiftWeights, { values, excess, from, to, fraction: t, epsilon: given }: Strip): void {
  const epsilon = 4 * given;
  const [g0, g1, g2] = [(t + 1) * (t + 2), 2 * (t + 2) * (3 - t), (2 - t) * (3 - t)];
  const [ofSlope, ofBend] = [(t * (1 - t)) / 4, (t * (1 - t) * (1 - 2 * t)) / 12];
  for (let at = from; at < to; at++) {
    const b = values[at] - values[at - 1];
    const c = values[at + 1] - values[at];
    const q0 = b - (values[at - 1] - values[at - 2]);
    const q1 = c - b;
    const q2 = values[at + 2] - values[at + 1] - c;
    const s0 = b + b + q0;
    const s1 = b + c;
    const s2 = c + c - q2;
    let w0 = g0;
    let w1 = g1;
    let w2 = g2;
    if (weights !== 'linear') {
      const b0 = (13 / 3) * square(q0) + epsilon + square(s0);
      const b1 = (13 / 3) * square(q1) + epsilon + square(s1);
      const b2 = (13 / 3) * square(q2) + epsilon + square(s2);
      const tau = Math.abs(b0 - b2);
      w0 = weights === 'z' ? g0 * (b0 + tau) * (b1 * b2) : g0 * square(b1 * b2);
      w1 = weights === 'z' ? g1 * (b1 + tau) * (b0 * b2) : g1 * square(b0 * b2);
      w2 = weights === 'z' ? g2 * (b2 + tau) * (b0 * b1) : g2 * square(b0 * b1);
    }
    excess[at] = (ofSlope * (w0 * s0 + w1 * s1 + w2 * s2) + ofBend * (w0 * q0 + w1 * q1 + w2 * q2)) / (w0 + w1 + w2);
  }
}

/** Christlieb, Link, Yang and Chang (2021), (28) to (30). The nearer face of the cell is the one reconstructed. */
function trigonometricPortions(method: MethodOf<'trigonometric'>, strip: Strip): void {
  const { values, excess, fraction, epsilon } = strip;
  const { linearWeights: linear, faceValues: faces } = method;
  const [t, wind] = fraction > 0.5 ? [1 - fraction, -1] : [fraction, 1];
  const t2 = t * t;
  const [t3, t4] = [t2 * t, t2 * t2];
  const [ofA, ofB] = [t4 / 120 - t2 / 24, (t3 - t) / 24 + (t2 / 4 - t4 / 30)];
  const [ofD, ofE] = [(t3 - 5 * t) / 8 + (t2 / 12 - t4 / 30), (t + t2 - t3) / 24 + t4 / 120];
  for (let at = strip.from; at < strip.to; at++) {
    const a = values[at - 2 * wind] - values[at];
    const b = values[at - wind] - values[at];
    const d = values[at + wind] - values[at];
    const e = values[at + 2 * wind] - values[at];
    const q0 = a - 2 * b;
    const q1 = b + d;
    const q2 = e - 2 * d;
    let w0, w1, w2;
    if (method.weights === 'z') {
      const b0 = square(q0 - b) + square(q0);
      const b2 = square(d) + square(q2);
      const tau = square(b0 - b2);
      const r0 = square(b0 + epsilon);
      const r1 = square(square(d) + square(q1) + epsilon);
      const r2 = square(b2 + epsilon);
      w0 = (r0 + tau) * (r1 * r2) * linear[0];
      w1 = (r1 + tau) * (r0 * r2) * linear[1];
      w2 = (r2 + tau) * (r0 * r1) * linear[2];
    } else {
      const b0 = (13 / 12) * square(q0) + square(q0 - 2 * b) / 4 + epsilon;
      const b1 = (13 / 12) * square(q1) + square(d - b) / 4 + epsilon;
      const b2 = (13 / 12) * square(q2) + square(2 * d - q2) / 4 + epsilon;
      w0 = square(b1 * b2) * linear[0];
      w1 = square(b0 * b2) * linear[1];
      w2 = square(b0 * b1) * linear[2];
    }
    const face =
      w0 * (faces[0][0] * a + faces[0][1] * b) +
      w1 * (faces[1][0] * b + faces[1][1] * d) +
      w2 * (faces[2][0] * d + faces[2][1] * e);
    excess[at] = wind * t * (face / (w0 + w1 + w2) + (ofA * a + ofB * b + (ofD * d + ofE * e)));
  }
}

/** The means from `from` to `to` of the powers ξ to ξ^degree, less their means over the cell. */
function powerMeans(degree: number, from: number, to: number): number[] {
  let [sum, power] = [1, 1];
  return Array.from({ length: degree }, (_, index) => {
    power *= to;
    sum = sum * from + power;
    return (index % 2 === 1 ? sum - 0.5 ** (index + 1) : sum) / (index + 2);
  });
}

function dot(a: readonly number[], b: Float64Array, first = 0): number {
  let sum = a[0] * b[first];
  for (let k = 1; k < a.length; k++) sum += a[k] * b[first + k];
  return sum;
}

/** Odd and even powers are orthogonal, so every second entry of the factor is zero. */
function roughnessOf({ roughness }: MethodOf<'central'>, a: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) {
    let term = roughness[k][k] * a[k];
    for (let n = k + 2; n < a.length; n += 2) term += roughness[k][n] * a[n];
    sum += square(term);
  }
  return sum;
}

/** Cho, Boscarino, Russo and Yun (2021), (2.17) to (2.20). Gives a function that turns `a` into the blend. */
function candidateBlender(
  method: MethodOf<'central'>,
  gaps: Float64Array,
  epsilon: number,
  a: Float64Array,
): () => void {
  const { radius } = method;
  const candidates = method.candidates.map(() => new Float64Array(radius));
  const weights = new Float64Array(radius + 2);
  return () => {
    let contrast = 0;
    for (let n = 0; n <= radius; n++) {
      for (let k = 0; k < radius; k++) candidates[n][k] = dot(method.candidates[n][k], gaps, n);
      weights[n] = roughnessOf(method, candidates[n]);
      contrast += method.contrasts[n] * weights[n];
    }
    weights[radius + 1] = roughnessOf(method, a);
    let total = 0;
    for (let n = 0; n <= radius + 1; n++) {
      const inverse = 1 / (weights[n] + epsilon);
      const root = method.weights === 'z' ? 1 + Math.abs(contrast) * inverse : inverse;
      weights[n] = (n <= radius ? method.linearWeights[n] : 0.5) * square(root);
      total += weights[n];
    }
    for (let k = 0; k < 2 * radius; k++) {
      a[k] *= weights[radius + 1];
      for (let n = 0; k < radius && n <= radius; n++) a[k] += weights[n] * candidates[n][k];
      a[k] *= 1 / total;
    }
  };
}

function centralPortions(method: MethodOf<'central'>, strip: Strip): number {
  const { values, excess, fraction, lower, upper } = strip;
  const degree = 2 * method.radius;
  const leaving = powerMeans(degree, 0.5 - fraction, 0.5);
  // The limiter looks at the two parts into which the shift cuts the cell, which makes it strict, and at equal steps.
  const places =
    lower > -Infinity || upper < Infinity
      ? Array.from({ length: 2 * degree + 1 }, (_, n) => n / (2 * degree) - 0.5)
      : [];
  const samples = [...places.map((at) => powerMeans(degree, at, at)), powerMeans(degree, -0.5, 0.5 - fraction)];
  const [gaps, a] = [new Float64Array(degree), new Float64Array(degree)];
  const blend = method.weights === 'linear' ? undefined : candidateBlender(method, gaps, strip.epsilon, a);

  let limited = 0;
  for (let at = strip.from; at < strip.to; at++) {
    for (let n = 0; n < degree; n++) gaps[n] = values[at + n + 1 - method.radius] - values[at + n - method.radius];
    for (let k = 0; k < degree; k++) a[k] = dot(method.central[k], gaps);
    blend?.();
    let mean = dot(leaving, a);
    if (places.length > 0) {
      let least = mean;
      let most = mean;
      for (const sample of samples) {
        least = min(least, dot(sample, a));
        most = max(most, dot(sample, a));
      }
      const factor = shrinkage(values[at], least, most, lower, upper);
      if (factor < 1 && at >= strip.countFrom && at < strip.countTo) limited++;
      mean *= factor;
    }
    excess[at] = fraction * mean;
  }
  return limited;
}

/** The positive parabola of Filbet, Sonnendrücker and Bertrand (2001), or a line with the generalised minmod slope. */
function clampedPortions(method: MethodOf<'parabola' | 'slope'>, strip: Strip): void {
  const { values, excess, fraction } = strip;
  const leaving = powerMeans(2, 0.5 - fraction, 0.5);
  const a = new Float64Array(2);
  for (let at = strip.from; at < strip.to; at++) {
    let behind = values[at] - values[at - 1];
    let ahead = values[at + 1] - values[at];
    if (method.kind === 'parabola') {
      const below = 2 * max(values[at] - strip.lower, 0);
      const above = 2 * max(strip.upper - values[at], 0);
      ahead = min(below, max(-above, ahead));
      behind = min(above, max(-below, behind));
      a[0] = (ahead + behind) / 2;
      a[1] = (ahead - behind) / 2;
    } else {
      a[0] = minmod(method.steepness, behind, ahead);
    }
    excess[at] = fraction * dot(leaving, a);
  }
}

/** Carlini, Ferretti and Russo (2005): what blended point interpolants add to the line from the left neighbour. */
function pointwiseCorrections(radius: number, { values, excess, from, to, fraction, epsilon }: Strip): void {
  const t = 1 - fraction;
  const [ofSquare, ofCube] = [t * t - t, t * t * t - t];
  const isCubic = radius === 3;
  const linear = isCubic
    ? [((t - 2) * (t - 3)) / 20, ((t + 2) * (3 - t)) / 10, ((t + 2) * (t + 1)) / 20]
    : [(2 - t) / 3, (1 + t) / 3];
  const bend = (at: number): number => values[at + 1] - values[at] - (values[at] - values[at - 1]);
  for (let at = from; at < to; at++) {
    const rise = square(values[at] - values[at - 1]);
    let sum = 0;
    let total = 0;
    for (let n = 0; n < radius; n++) {
      const a3 = isCubic ? (bend(at + n - 1) - bend(at + n - 2)) / 6 : 0;
      const a2 = n === radius - 1 ? bend(at) / 2 - 3 * a3 : bend(at - 1) / 2;
      const roughness = rise + ((13 / 3) * square(a2) + 13 * a2 * a3 + (244 / 5) * square(a3));
      const weight = linear[n] / square(roughness + epsilon);
      sum += weight * (a2 * ofSquare + a3 * ofCube);
      total += weight;
    }
    excess[at] = sum / total;
  }
}

/** Returns how many cells a limiter of the method itself has changed. */
export function writePortions(method: ShiftMethod, strip: Strip): number {
  if (method.kind === 'central') return centralPortions(method, strip);
  if (method.kind === 'weno') wenoPortions(method.weights, strip);
  else if (method.kind === 'trigonometric') trigonometricPortions(method, strip);
  else if (method.kind === 'pointwise') pointwiseCorrections(method.radius, strip);
  else clampedPortions(method, strip);
  return 0;
}
