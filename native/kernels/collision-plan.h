// Plain data shared by all targets. It mirrors src/kernels/collision-plan.ts.
#pragma once

#include "kernels/shift-plan.h"

namespace sharpwave {

enum class MaxwellianKind { kSampled, kProjected, kEntropic };

// The planes of the gas: density, two velocities, temperature and relaxation time.
constexpr int kGasPlanes = 5;

struct CollisionPlan {
  Lattice lattice;
  int dimensions;
  // A line of velocities counts as a plane with one row, at zero.
  const double* velocities[2];
  int counts[2];
  double spacings[2];
  MaxwellianKind maxwellian;
  double gasConstant, densityExponent, temperatureExponent;
};

struct Collision {
  double* values;
  // May be null.
  double* rates;
  const double* knudsen;
  double* gas;
  double duration;
  bool onlyMeasures;
};

constexpr size_t collisionScratch(size_t columns, size_t rows) {
  return (columns * rows + 2 * (columns + rows)) * kWidestVector;
}

}  // namespace sharpwave
