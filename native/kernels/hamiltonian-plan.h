// Plain data shared by all targets. It mirrors src/kernels/hamiltonian-plan.ts, which documents each member.
#pragma once

#include "kernels/flux-plan.h"

namespace sharpwave {

enum class HamiltonianKind { kRidge, kFront, kTabulated };
enum class RidgeProfile { kQuadratic, kQuartic, kSine, kCosine };
enum class HamiltonianFlux { kLlf, kLf, kLllf, kGodunov, kGodunovReordered, kRoeFixed, kRoe };
enum class DerivativeMethod { kGiven, kEno, kWeno };

constexpr int kFrontCoefficients = 5;

struct HamiltonianForm {
  HamiltonianKind kind;
  RidgeProfile profile;
  double shift;
  double lift;
  int firstNormAxis;
  double coefficients[kFrontCoefficients];
  int planes[kFrontCoefficients];
};

struct DerivativeRule {
  DerivativeMethod method;
  int order;
  double bias;
  WenoWeights weights;
  double epsilon;
  double curvature;
};

struct HamiltonianPlan {
  Layout layout;
  double inverseSpacing[3];
  HamiltonianForm hamiltonian;
  DerivativeRule derivatives;
  HamiltonianFlux flux;
  bool upwindFirst;
};

struct GradientRange {
  double lowest[3];
  double highest[3];
};

struct HamiltonianStage {
  const double* input;
  const double* base;
  double* output;
  const double* source;        // or null
  const double* coefficients;  // or null, where the form has none
  const double* derivatives;   // or null, unless they are given
  const double* metrics;       // or null, on a uniform grid
  double weight;
  double dt;
  GradientRange range;
  double speeds[3];
  double kinkScale;
};

constexpr int kGradientStride = kTileWidth + 2 * kWidestVector;
// For each axis two derivatives, a wind and carried work; the numerical Hamiltonian; and a margin.
constexpr size_t kHamiltonianScratch = 14 * kGradientStride;

}  // namespace sharpwave
