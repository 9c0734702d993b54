#include "kernels/portions.h"

namespace sharpwave::SHARPWAVE_TARGET {
namespace {

SHARPWAVE_INLINE Vec square(Vec a) { return a * a; }

// Xiong, Qiu, Xu and Christlieb (2014), Appendix A, in terms of slopes and second differences.
template <ShiftWeights Weights>
void wenoPortions(const Strip& strip) {
  const double* __restrict values = strip.values;
  double* __restrict excess = strip.excess;
  const ptrdiff_t step = strip.step, end = strip.vectors * kLanes;
  const Vec t = strip.fraction, epsilon = splat(4 * strip.epsilon);
  const Vec g0 = (t + 1) * (t + 2), g1 = 2 * (t + 2) * (3 - t), g2 = (2 - t) * (3 - t);
  const Vec ofSlope = t * (1 - t) / 4, ofBend = t * (1 - t) * (1 - 2 * t) / 12;
  for (ptrdiff_t at = 0; at < end; at += kLanes) {
    const double* cell = values + at;
    const Vec left = load(cell - step), own = load(cell), right = load(cell + step);
    const Vec a = left - load(cell - 2 * step), b = own - left, c = right - own, d = load(cell + 2 * step) - right;
    const Vec q0 = b - a, q1 = c - b, q2 = d - c;
    const Vec s0 = (b + b) + q0, s1 = b + c, s2 = (c + c) - q2;
    Vec w0 = g0, w1 = g1, w2 = g2;
    if constexpr (Weights != ShiftWeights::kLinear) {
      const Vec b0 = (13. / 3 * square(q0) + epsilon) + square(s0), b1 = (13. / 3 * square(q1) + epsilon) + square(s1),
                b2 = (13. / 3 * square(q2) + epsilon) + square(s2);
      if constexpr (Weights == ShiftWeights::kZ) {
        const Vec tau = abs(b0 - b2);
        w0 = g0 * (b0 + tau) * (b1 * b2), w1 = g1 * (b1 + tau) * (b0 * b2), w2 = g2 * (b2 + tau) * (b0 * b1);
      } else {
        w0 = g0 * square(b1 * b2), w1 = g1 * square(b0 * b2), w2 = g2 * square(b0 * b1);
      }
    }
    const Vec slope = w0 * s0 + w1 * s1 + w2 * s2, bend = w0 * q0 + w1 * q1 + w2 * q2;
    store(excess + at, (ofSlope * slope + ofBend * bend) / (w0 + w1 + w2));
  }
}

// Christlieb, Link, Yang and Chang (2021), (28) to (30). The nearer face of the cell is the one that is reconstructed.
void trigonometricPortions(const ShiftMethod& method, const Strip& strip) {
  const ptrdiff_t step = strip.step;
  const Mask isBackward = strip.fraction > 0.5;
  const Vec t = isBackward ? 1 - strip.fraction : strip.fraction, factor = isBackward ? -t : t;
  const Vec t2 = t * t, t3 = t2 * t, t4 = t2 * t2;
  const Vec ofA = t4 / 120 - t2 / 24, ofB = (t3 - t) / 24 + (t2 / 4 - t4 / 30);
  const Vec ofD = (t3 - 5 * t) / 8 + (t2 / 12 - t4 / 30), ofE = (t + t2 - t3) / 24 + t4 / 120;
  const double *linear = method.linearWeights, (*faces)[2] = method.faceValues, epsilon = strip.epsilon;
  for (ptrdiff_t at = 0; at < strip.vectors * kLanes; at += kLanes) {
    const double* cell = strip.values + at;
    const Vec own = load(cell), farLeft = load(cell - 2 * step), left = load(cell - step), right = load(cell + step),
              farRight = load(cell + 2 * step);
    const Vec a = (isBackward ? farRight : farLeft) - own, b = (isBackward ? right : left) - own;
    const Vec d = (isBackward ? left : right) - own, e = (isBackward ? farLeft : farRight) - own;
    const Vec q0 = a - 2 * b, q1 = b + d, q2 = e - 2 * d;
    Vec w0, w1, w2;
    if (method.weights == ShiftWeights::kZ) {
      const Vec b0 = square(q0 - b) + square(q0), b1 = square(d) + square(q1), b2 = square(d) + square(q2);
      const Vec tau = square(b0 - b2), r0 = square(b0 + epsilon), r1 = square(b1 + epsilon), r2 = square(b2 + epsilon);
      w0 = (r0 + tau) * (r1 * r2), w1 = (r1 + tau) * (r0 * r2), w2 = (r2 + tau) * (r0 * r1);
    } else {
      const Vec b0 = 13. / 12 * square(q0) + square(q0 - 2 * b) / 4 + epsilon;
      const Vec b1 = 13. / 12 * square(q1) + square(d - b) / 4 + epsilon;
      const Vec b2 = 13. / 12 * square(q2) + square(2 * d - q2) / 4 + epsilon;
      w0 = square(b1 * b2), w1 = square(b0 * b2), w2 = square(b0 * b1);
    }
    w0 *= linear[0], w1 *= linear[1], w2 *= linear[2];
    const Vec face = w0 * (faces[0][0] * a + faces[0][1] * b) + w1 * (faces[1][0] * b + faces[1][1] * d) +
                     w2 * (faces[2][0] * d + faces[2][1] * e);
    store(strip.excess + at, factor * (face / (w0 + w1 + w2) + ((ofA * a + ofB * b) + (ofD * d + ofE * e))));
  }
}

// The means from `from` to `to` of the powers ξ to ξ^Degree, less their means over the cell.
template <int Degree>
SHARPWAVE_INLINE void powerMeans(Vec from, Vec to, Vec* means) {
  Vec sum = splat(1), power = splat(1);
  double half = 1;
  SHARPWAVE_UNROLL for (int k = 1; k <= Degree; k++) {
    power *= to, half /= 2;
    sum = sum * from + power;
    means[k - 1] = (k % 2 == 0 ? sum - half : sum) / (k + 1);
  }
}

template <int Count>
SHARPWAVE_INLINE Vec dot(const Vec* a, const Vec* b) {
  Vec sum = a[0] * b[0];
  SHARPWAVE_UNROLL for (int k = 1; k < Count; k++) sum += a[k] * b[k];
  return sum;
}

// The polynomial's coefficients of ξ to ξ^Degree, from the differences between its cells.
template <int Degree, int Width>
SHARPWAVE_INLINE void coefficientsOf(const double (*matrix)[Width], const Vec* gaps, Vec* into) {
  SHARPWAVE_UNROLL for (int k = 0; k < Degree; k++) {
    into[k] = matrix[k][0] * gaps[0];
    SHARPWAVE_UNROLL for (int n = 1; n < Degree; n++) into[k] += matrix[k][n] * gaps[n];
  }
}

// Odd and even powers are orthogonal, so every second entry of the factor is zero.
template <int Degree>
SHARPWAVE_INLINE Vec roughnessOf(const CentralTables& tables, const Vec* a) {
  Vec sum{};
  SHARPWAVE_UNROLL for (int k = 0; k < Degree; k++) {
    Vec term = tables.roughness[k][k] * a[k];
    SHARPWAVE_UNROLL for (int n = k + 2; n < Degree; n += 2) term += tables.roughness[k][n] * a[n];
    sum += square(term);
  }
  return sum;
}

// Cho, Boscarino, Russo and Yun (2021), (2.17) to (2.20).
template <int Radius>
SHARPWAVE_INLINE void blendCandidates(const ShiftMethod& method, const Vec* gaps, double epsilon, Vec* a) {
  const CentralTables& tables = method.tables;
  Vec candidates[Radius + 1][Radius], weights[Radius + 2], contrast{}, total{};
  SHARPWAVE_UNROLL for (int n = 0; n <= Radius; n++) {
    coefficientsOf<Radius>(tables.candidates[n], gaps + n, candidates[n]);
    weights[n] = roughnessOf<Radius>(tables, candidates[n]);
    contrast += tables.contrasts[n] * weights[n];
  }
  weights[Radius + 1] = roughnessOf<2 * Radius>(tables, a);
  SHARPWAVE_UNROLL for (int n = 0; n <= Radius + 1; n++) {
    const Vec inverse = 1 / (weights[n] + epsilon);
    const Vec root = method.weights == ShiftWeights::kZ ? 1 + abs(contrast) * inverse : inverse;
    weights[n] = (n <= Radius ? tables.weights[n] : 0.5) * square(root);
    total += weights[n];
  }
  total = 1 / total;
  SHARPWAVE_UNROLL for (int k = 0; k < 2 * Radius; k++) {
    a[k] *= weights[Radius + 1];
    if (k < Radius) {
      SHARPWAVE_UNROLL for (int n = 0; n <= Radius; n++) a[k] += weights[n] * candidates[n][k];
    }
    a[k] *= total;
  }
}

template <int Radius>
int64_t centralPortions(const ShiftMethod& method, const Strip& strip) {
  constexpr int kDegree = 2 * Radius, kSamples = 2 * kDegree + 2;
  const bool isLimited = strip.lower > -kInfinity || strip.upper < kInfinity;
  // The limiter looks at the two parts into which the shift cuts the cell, which makes it strict, and at equal steps.
  Vec leaving[kDegree], samples[kSamples][kDegree];
  powerMeans<kDegree>(0.5 - strip.fraction, splat(0.5), leaving);
  for (int n = 0; isLimited && n < kSamples; n++) {
    const Vec at = splat(n / (2.0 * kDegree) - 0.5);
    const bool isStaying = n == kSamples - 1;
    powerMeans<kDegree>(isStaying ? splat(-0.5) : at, isStaying ? 0.5 - strip.fraction : at, samples[n]);
  }

  int64_t limited = 0;
  for (ptrdiff_t at = 0; at < strip.vectors * kLanes; at += kLanes) {
    const double* cell = strip.values + at;
    Vec gaps[kDegree], a[kDegree];
    SHARPWAVE_UNROLL for (int n = 0; n < kDegree; n++) {
      gaps[n] = load(cell + (n + 1 - Radius) * strip.step) - load(cell + (n - Radius) * strip.step);
    }
    coefficientsOf<kDegree>(method.tables.central, gaps, a);
    if (method.weights != ShiftWeights::kLinear) blendCandidates<Radius>(method, gaps, strip.epsilon, a);
    Vec mean = dot<kDegree>(a, leaving);
    if (isLimited) {
      Vec least = mean, most = mean;
      for (const auto& sample : samples) {
        const Vec value = dot<kDegree>(a, sample);
        least = min(least, value), most = max(most, value);
      }
      const Vec factor = shrinkage(load(cell), least, most, strip.lower, strip.upper);
      limited += strip.countOf(lanesGreater(splat(1), factor), at);
      mean *= factor;
    }
    store(strip.excess + at, strip.fraction * mean);
  }
  return limited;
}

// The positive parabola of Filbet, Sonnendrücker and Bertrand (2001), or a line with the generalised minmod slope.
void clampedPortions(const ShiftMethod& method, const Strip& strip) {
  const Vec zero{};
  Vec leaving[2];
  powerMeans<2>(0.5 - strip.fraction, splat(0.5), leaving);
  for (ptrdiff_t at = 0; at < strip.vectors * kLanes; at += kLanes) {
    const double* cell = strip.values + at;
    const Vec own = load(cell);
    Vec behind = own - load(cell - strip.step), ahead = load(cell + strip.step) - own, a[2] = {};
    if (method.kind == ShiftKind::kParabola) {
      const Vec below = 2 * max(own - strip.lower, zero), above = 2 * max(strip.upper - own, zero);
      ahead = min(below, max(-above, ahead)), behind = min(above, max(-below, behind));
      a[0] = (ahead + behind) / 2, a[1] = (ahead - behind) / 2;
    } else {
      const Vec central = (ahead + behind) / 2;
      const Vec least = method.steepness * min(behind, ahead), most = method.steepness * max(behind, ahead);
      a[0] = max(zero, min(least, central)) + min(zero, max(most, central));
    }
    store(strip.excess + at, strip.fraction * dot<2>(a, leaving));
  }
}

// Carlini, Ferretti and Russo (2005): what blended point interpolants add to the line from the left neighbour.
void pointwiseCorrections(const ShiftMethod& method, const Strip& strip) {
  const ptrdiff_t step = strip.step;
  const Vec t = 1 - strip.fraction, ofSquare = t * t - t, ofCube = t * t * t - t, zero{};
  const bool isCubic = method.radius == 3;
  const Vec linear[3] = {isCubic ? (t - 2) * (t - 3) / 20 : (2 - t) / 3, isCubic ? (t + 2) * (3 - t) / 10 : (1 + t) / 3,
                         (t + 2) * (t + 1) / 20};
  for (ptrdiff_t at = 0; at < strip.vectors * kLanes; at += kLanes) {
    const double* cell = strip.values + at;
    Vec bends[4];
    for (int n = 0; n < 4; n++) {
      const double* middle = cell + (n - 2) * step;
      bends[n] = (load(middle + step) - load(middle)) - (load(middle) - load(middle - step));
    }
    const Vec rise = square(load(cell) - load(cell - step));
    Vec sum = zero, total = zero;
    for (int n = 0; n < method.radius; n++) {
      const Vec a3 = isCubic ? (bends[n + 1] - bends[n]) / 6 : zero;
      const Vec a2 = n == method.radius - 1 ? bends[2] / 2 - 3 * a3 : bends[1] / 2;
      const Vec roughness = rise + (13. / 3 * square(a2) + 13 * a2 * a3 + 244. / 5 * square(a3));
      const Vec weight = linear[n] / square(roughness + strip.epsilon);
      sum += weight * (a2 * ofSquare + a3 * ofCube), total += weight;
    }
    store(strip.excess + at, sum / total);
  }
}

}  // namespace

int64_t writePortions(const ShiftMethod& method, const Strip& strip) {
  switch (method.kind) {
    case ShiftKind::kWeno:
      if (method.weights == ShiftWeights::kZ) wenoPortions<ShiftWeights::kZ>(strip);
      if (method.weights == ShiftWeights::kJiangShu) wenoPortions<ShiftWeights::kJiangShu>(strip);
      if (method.weights == ShiftWeights::kLinear) wenoPortions<ShiftWeights::kLinear>(strip);
      break;
    case ShiftKind::kTrigonometric:
      trigonometricPortions(method, strip);
      break;
    case ShiftKind::kCentral:
      return method.radius == 1   ? centralPortions<1>(method, strip)
             : method.radius == 2 ? centralPortions<2>(method, strip)
                                  : centralPortions<3>(method, strip);
    case ShiftKind::kParabola:
    case ShiftKind::kSlope:
      clampedPortions(method, strip);
      break;
    case ShiftKind::kPointwise:
      pointwiseCorrections(method, strip);
      break;
  }
  return 0;
}

}  // namespace sharpwave::SHARPWAVE_TARGET
