// Plain data shared by all targets. It mirrors src/kernels/treecode-plan.ts, which says what each entry means.
#pragma once

#include <cstddef>

#include "kernels/layout.h"

namespace sharpwave {

constexpr int kTargetsInBatch = 16, kMostTreeOrder = 16, kMostTreeOutputs = 10;

struct Cluster {
  double centre[3], radius, first, count, next;
};

struct TreeSum {
  double screening, theta;
  int order, derivatives;
  size_t clusterCount, targetCount;
  const Cluster* clusters;
  const double (*sources)[4];
  const double* targets;
  double* moments;
  double* output;
};

constexpr int treeOutputs(int derivatives) { return derivatives == 0 ? 1 : derivatives == 1 ? 4 : 10; }

constexpr size_t treeTerms(int degree) { return static_cast<size_t>(degree + 1) * (degree + 1); }

// Enough for the two cubes of moments, and for the padded tables of coefficients.
constexpr size_t treeScratch(int degree) { return 6 * treeTerms(degree + 2) * kWidestVector; }

}  // namespace sharpwave
