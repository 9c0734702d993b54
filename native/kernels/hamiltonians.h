// The built-in Hamiltonians: their values, the ranges of their derivatives over a box, and Godunov's extrema.
#pragma once

#include "kernels/hamiltonian-plan.h"
#include "simd/vector.h"

// For what no default scheme calls: one copy of it keeps the build short.
#define SHARPWAVE_APART __attribute__((noinline))

namespace sharpwave::SHARPWAVE_TARGET {

struct Span {
  Vec least, greatest;
};

SHARPWAVE_INLINE Span spanOf(Vec a, Vec b) { return {min(a, b), max(a, b)}; }
SHARPWAVE_INLINE Vec magnitudeOf(Span span) { return max(-span.least, span.greatest); }
SHARPWAVE_INLINE Vec clamp(Vec value, Vec low, Vec high) { return min(max(value, low), high); }
SHARPWAVE_INLINE Vec nearestInteger(Vec value) { return (value + 0x1.8p52) - 0x1.8p52; }

constexpr double kPi = 3.141592653589793;

// sin(x + phase * pi), by its own series: libraries round differently.
SHARPWAVE_INLINE Vec wave(Vec x, double phase) {
  const Vec turns = nearestInteger(x * (1 / kPi) + phase);
  const Vec r = (x - (turns - phase) * 3.141592651605606) - (turns - phase) * 1.984187159361081e-9;
  // Two interleaved halves, for a shorter chain of dependence.
  const Vec square = r * r, fourth = square * square;
  const Vec even =
      1.0 +
      fourth * (1 / 120.0 + fourth * (1 / 362880.0 + fourth * (1 / 6227020800.0 + fourth * (1 / 355687428096000.0))));
  const Vec odd =
      1 / 6.0 + fourth * (1 / 5040.0 + fourth * (1 / 39916800.0 +
                                                 fourth * (1 / 1307674368000.0 + fourth * (1 / 121645100408832000.0))));
  const Vec series = even - square * odd;
  return (1.0 - 2.0 * abs(turns - 2.0 * nearestInteger(0.5 * turns))) * (r * series);
}

// The nearest x at which x + phase * pi is a multiple of 2 pi.
SHARPWAVE_INLINE Vec nearestPeriod(Vec x, double phase) {
  return (2.0 * nearestInteger(0.5 * (x * (1 / kPi) + phase)) - phase) * kPi;
}

// The range of a wave over an interval.
SHARPWAVE_APART inline Span waveSpan(Vec from, Vec to, double phase) {
  const Vec middle = 0.5 * (from + to), half = 0.5 * (to - from);
  const Vec pastCrest = abs(nearestPeriod(middle, phase - 0.5) - middle), pastTrough = kPi - pastCrest;
  if (lanesGreater(max(pastCrest, pastTrough), half) == 0) return {splat(-1), splat(1)};
  const Span ends = spanOf(wave(from, phase), wave(to, phase));
  return {pastTrough > half ? ends.least : splat(-1), pastCrest > half ? ends.greatest : splat(1)};
}

// The largest magnitude in that range, for the price of one wave at most.
SHARPWAVE_INLINE Vec waveHeight(Vec from, Vec to, double phase) {
  const Vec middle = 0.5 * (from + to);
  const Vec shortfall =
      abs(middle - (nearestInteger(middle * (1 / kPi) + (phase - 0.5)) - (phase - 0.5)) * kPi) - 0.5 * (to - from);
  if (lanesGreater(shortfall, Vec{}) == 0) return splat(1);
  return shortfall > 0.0 ? wave(shortfall, 0.5) : splat(1);
}

template <int Dimensions>
class Ridge {
 public:
  Ridge(const HamiltonianPlan& plan, const double*)
      : profile_(plan.hamiltonian.profile),
        shift_(plan.hamiltonian.shift),
        phase_(profile_ == RidgeProfile::kCosine ? -0.5 : 0) {}

  SHARPWAVE_INLINE void moveTo(ptrdiff_t) {}
  SHARPWAVE_INLINE Vec value(const Vec* gradient) const {
    return isWave() ? wave(sumOf(gradient), phase_) : polynomialAt(sumOf(gradient), false);
  }
  SHARPWAVE_INLINE Span slopes(int, const Vec* lower, const Vec* upper) const {
    return spanOver(sumOf(lower), sumOf(upper), true);
  }
  SHARPWAVE_INLINE Vec speed(int axis, const Vec* lower, const Vec* upper) const {
    return isWave() ? waveHeight(sumOf(lower), sumOf(upper), phase_ + 0.5) : magnitudeOf(slopes(axis, lower, upper));
  }

  // The inner extremum is over a window, which the outer one slides. It is best at an end, or with level edges.
  SHARPWAVE_APART Vec godunov(const Vec* backward, const Vec* forward, bool isReordered) const {
    Vec means[Dimensions], rises[Dimensions], falls[Dimensions];
    for (int axis = 0; axis < Dimensions; axis++) {
      means[axis] = 0.5 * (backward[axis] + forward[axis]);
      rises[axis] = max(0.5 * (forward[axis] - backward[axis]), Vec{});
      falls[axis] = max(0.5 * (backward[axis] - forward[axis]), Vec{});
    }
    const Vec centre = sumOf(means), rise = symmetricSum<Dimensions>(rises), fall = symmetricSum<Dimensions>(falls);
    const Mask isMinimum = Dimensions == 2
                               ? backward[isReordered ? Dimensions - 1 : 0] <= forward[isReordered ? Dimensions - 1 : 0]
                               : splat(isReordered ? 1 : 0) == 0.0;
    const Vec slide = isMinimum ? rise : fall, window = isMinimum ? fall : rise;
    Vec places[5] = {centre - slide, centre + slide, Vec{}};
    if (profile_ == RidgeProfile::kQuartic) {
      places[3] = sqrt(max(2.5 - window * window, Vec{}));
      places[4] = -places[3];
    } else if (isWave()) {
      places[2] = isMinimum ? nearestPeriod(centre, phase_ + 0.5) : nearestPeriod(centre, phase_ - 0.5);
    }
    Vec best = isMinimum ? splat(kInfinity) : splat(-kInfinity);
    for (int n = 0; n < (profile_ == RidgeProfile::kQuartic ? 5 : 3); n++) {
      const Vec place = clamp(places[n], places[0], places[1]);
      const Span inner = spanOver(place - window, place + window, false);
      best = isMinimum ? min(best, inner.greatest) : max(best, inner.least);
    }
    return best;
  }

 private:
  SHARPWAVE_INLINE Vec sumOf(const Vec* parts) const { return symmetricSum<Dimensions>(parts) + shift_; }

  bool isWave() const { return profile_ == RidgeProfile::kSine || profile_ == RidgeProfile::kCosine; }

  SHARPWAVE_INLINE Vec polynomialAt(Vec s, bool isSlope) const {
    if (profile_ == RidgeProfile::kQuadratic) return isSlope ? s : 0.5 * (s * s);
    return isSlope ? s * (s * s - 2.5) : 0.25 * ((s * s - 1.0) * (s * s - 4.0));
  }

  Span spanOver(Vec from, Vec to, bool isSlope) const {
    if (isWave()) return waveSpan(from, to, isSlope ? phase_ + 0.5 : phase_);
    Span span = spanOf(polynomialAt(from, isSlope), polynomialAt(to, isSlope));
    const auto include = [&](Vec place) {
      const Vec value = polynomialAt(place, isSlope);
      const Mask isInside = clamp(place, from, to) == place;
      span = {isInside ? min(span.least, value) : span.least, isInside ? max(span.greatest, value) : span.greatest};
    };
    include(Vec{});
    if (profile_ == RidgeProfile::kQuartic) {
      const Vec turn = splat(isSlope ? __builtin_sqrt(2.5 / 3) : __builtin_sqrt(2.5));
      include(turn);
      include(-turn);
    }
    return span;
  }

  const RidgeProfile profile_;
  const double shift_, phase_;
};

template <int Dimensions>
class Front {
 public:
  Front(const HamiltonianPlan& plan, const double* planes)
      : lift_(plan.hamiltonian.lift), firstNormAxis_(plan.hamiltonian.firstNormAxis) {
    for (int n = 0; n < kVelocity + Dimensions; n++) {
      const int plane = plan.hamiltonian.planes[n];
      coefficients_[n] = splat(plan.hamiltonian.coefficients[n]);
      planes_[n] = plane < 0 ? nullptr : planes + plane * plan.layout.planeLength;
    }
  }

  SHARPWAVE_INLINE void moveTo(ptrdiff_t offset) {
    for (int n = 0; n < kVelocity + Dimensions; n++) {
      if (planes_[n] != nullptr) coefficients_[n] = load(planes_[n] + offset);
    }
  }

  SHARPWAVE_INLINE Vec value(const Vec* gradient) const { return combine(gradient, gradient); }

  Span slopes(int axis, const Vec* lower, const Vec* upper) const {
    const Vec velocity = coefficients_[kVelocity + axis], speed = coefficients_[kSpeed];
    if (axis < firstNormAxis_) return {velocity, velocity};
    Vec nearest{}, farthest{};
    for (int other = 0; other < Dimensions; other++) {
      if (other == axis || other < firstNormAxis_) continue;
      const Vec near = clamp(Vec{}, lower[other], upper[other]), far = max(-lower[other], upper[other]);
      nearest += near * near;
      farthest += far * far;
    }
    // The largest component of the normal. Where there is no normal, any will do.
    const auto steepest = [&](Vec part) {
      const Vec length = sqrt((part * part + (part > 0.0 ? nearest : farthest)) + lift_);
      return length > 0.0 ? part / length : splat(1);
    };
    return spanOf(velocity - speed * steepest(-lower[axis]), velocity + speed * steepest(upper[axis]));
  }

  Vec speed(int axis, const Vec* lower, const Vec* upper) const { return magnitudeOf(slopes(axis, lower, upper)); }

  // Each of the two terms is upwinded by itself (Rouy and Tourin 1992).
  SHARPWAVE_INLINE Vec godunov(const Vec* backward, const Vec* forward, bool) const {
    Vec normal[Dimensions], carried[Dimensions];
    for (int axis = 0; axis < Dimensions; axis++) {
      const Vec b = backward[axis], f = forward[axis];
      normal[axis] = max(coefficients_[kSpeed] > 0.0 ? max(b, -f) : max(f, -b), Vec{});
      carried[axis] = coefficients_[kVelocity + axis] > 0.0 ? b : f;
    }
    return combine(normal, carried);
  }

 private:
  static constexpr int kConstant = 0, kSpeed = 1, kVelocity = 2;

  SHARPWAVE_INLINE Vec combine(const Vec* normal, const Vec* carried) const {
    Vec squares[Dimensions], products[Dimensions];
    for (int axis = 0; axis < Dimensions; axis++) {
      squares[axis] = axis < firstNormAxis_ ? Vec{} : normal[axis] * normal[axis];
      products[axis] = coefficients_[kVelocity + axis] * carried[axis];
    }
    const Vec length = sqrt(symmetricSum<Dimensions>(squares) + lift_);
    return (coefficients_[kSpeed] * length + symmetricSum<Dimensions>(products)) + coefficients_[kConstant];
  }

  const double lift_;
  const int firstNormAxis_;
  Vec coefficients_[kVelocity + Dimensions];
  const double* planes_[kVelocity + Dimensions];
};

}  // namespace sharpwave::SHARPWAVE_TARGET
