// A discrete Maxwellian of unit sum in each lane. It is a product of one factor for each axis, in the variable
// z = (v - u) / scale, which keeps its equations well conditioned.
#pragma once

#include "kernels/collision-plan.h"
#include "kernels/exponential.h"
#include "kernels/symmetric-solve.h"

namespace sharpwave::SHARPWAVE_TARGET {

class Maxwellian {
 public:
  // For each axis, a vector for each velocity.
  double *offsets[2], *factors[2];
  // The factored Gram matrix of 1, zx, zy and |z|², weighted by the Maxwellian if that is entropic.
  Vec gram[4][4];

  Maxwellian(const CollisionPlan& plan, double* scratch) : plan_(plan) {
    for (int d = 0; d < 2; d++) {
      offsets[d] = scratch, factors[d] = scratch + plan.counts[d] * kLanes;
      scratch += 2 * plan.counts[d] * kLanes;
    }
    store(offsets[1], Vec{}), store(factors[1], splat(1));
  }

  // `variance` is RT. Returns the lanes in which Newton's method found none, and gives up on those that are not wanted.
  Mask fit(const Vec* velocity, Vec variance, unsigned wanted) {
    constexpr int kMostIterations = 40;
    constexpr double kTolerance = 1e-8, kColdest = 1e-6;
    const bool isEntropic = plan_.maxwellian == MaxwellianKind::kEntropic;
    const double coarsest = plan_.spacings[plan_.dimensions == 2 && plan_.spacings[1] > plan_.spacings[0]];
    // A narrower start than half a spacing could fall between the velocities.
    const Vec start = isEntropic ? max(variance, splat(0.25 * coarsest * coarsest)) : variance;
    const Vec inverseScale = 1 / sqrt(start), energy = static_cast<double>(plan_.dimensions) * variance / start;
    Vec exponents[4] = {Vec{}, Vec{}, Vec{}, splat(-0.5)};
    for (int iteration = 1;; iteration++) {
      sample(velocity, inverseScale, exponents);
      Vec step[4] = {1 - gram[0][0], -gram[0][1], -gram[0][2], energy - gram[0][3]};
      factorSymmetric(gram);
      if (!isEntropic) return Mask{};
      solveSymmetric(gram, step);
      const Vec size = abs(step[0]) + abs(step[1]) + abs(step[2]) + abs(step[3]);
      const Mask isFound = size < kTolerance;
      if ((wanted & ~lanesGreater(splat(kTolerance), size)) == 0 || iteration == kMostIterations)
        return ~isFound | (variance < kColdest * coarsest * coarsest);
      const Vec damping = 1 / max(splat(1), size);
      // A lane that is done stands still, so that it does not depend on its neighbours.
      for (int n = 0; n < 4; n++) exponents[n] = isFound ? exponents[n] : exponents[n] + damping * step[n];
    }
  }

 private:
  void sample(const Vec* velocity, Vec inverseScale, const Vec* exponents) {
    const bool isWeighted = plan_.maxwellian == MaxwellianKind::kEntropic;
    Vec powers[2][5] = {{}, {splat(1)}};
    for (int d = 0; d < plan_.dimensions; d++) {
      const Vec height = 0.3989422804014327 * plan_.spacings[d] * inverseScale;
      const Vec constant = d == 0 ? exponents[0] : Vec{};
      Vec sums[5] = {};
      for (int n = 0; n < plan_.counts[d]; n++) {
        const Vec z = (plan_.velocities[d][n] - velocity[d]) * inverseScale;
        const Vec factor = height * exponential(constant + z * (exponents[1 + d] + z * exponents[3]));
        store(offsets[d] + n * kLanes, z), store(factors[d] + n * kLanes, factor);
        Vec term = isWeighted ? factor : splat(1);
        SHARPWAVE_UNROLL
        for (Vec& sum : sums) sum += term, term *= z;
      }
      for (int power = 0; power < 5; power++) powers[d][power] = sums[power];
    }
    const Vec *x = powers[0], *y = powers[1];
    gram[0][0] = x[0] * y[0], gram[0][1] = x[1] * y[0], gram[0][2] = x[0] * y[1];
    gram[0][3] = x[2] * y[0] + x[0] * y[2];
    gram[1][1] = x[2] * y[0], gram[1][2] = x[1] * y[1], gram[1][3] = x[3] * y[0] + x[1] * y[2];
    gram[2][2] = plan_.dimensions == 2 ? x[0] * y[2] : splat(1), gram[2][3] = x[2] * y[1] + x[0] * y[3];
    gram[3][3] = x[4] * y[0] + 2 * x[2] * y[2] + x[0] * y[4];
  }

  const CollisionPlan& plan_;
};

}  // namespace sharpwave::SHARPWAVE_TARGET
