// Plain data shared by all targets. It mirrors src/kernels/transpose-plan.ts, which says what each entry means.
#pragma once

#include <cstddef>
#include <cstdint>

#include "kernels/convolution-plan.h"

namespace sharpwave {

constexpr int kMostStages = 4, kMostExtrapolated = 4;

enum class PathEnds { kPeriodic, kNodes, kCells };

template <class Number>
struct StageRow {
  CellRow<Number> cell;
  Number halfDecay, halfCell[kMostExtrapolated];
};

template <class Number>
struct Inflow {
  Number before, after, stages[kMostStages];
};

struct Extrapolation {
  double differences[kMostExtrapolated * kMostExtrapolated], roughness[kMostExtrapolated * kMostExtrapolated];
  double ghosts[2 * kMostExtrapolated], shares[kMostExtrapolated + 1];
};

struct TransposePlan {
  int legCount, points;
  const uint32_t* starts[2];
  ptrdiff_t strides[2];
  const uint32_t* speedOfPath;
  PathEnds ends;
  Quadrature quadrature;
  bool correctsLocally;
  int stages, degree;
  double mix[kMostStages * kMostStages];
  Extrapolation fromPoints, fromBoundary;
};

struct TransposeMove {
  double gauge, flatRoughness, negligible, lower, upper, weight;
  bool accumulates;
  const double* input;
  double* output;
  const double* winds;
  const StageRow<double>* weights;
  const Inflow<double>* inflows;
};

constexpr size_t transposeScratch(size_t length) {
  return (length + 2 * kConvolutionGhosts) * (kMostStages + 3) * kWidestVector;
}

}  // namespace sharpwave
