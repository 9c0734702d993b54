// Plain data shared by all targets. It mirrors src/kernels/flux-plan.ts, which documents each member.
#pragma once

#include <cstddef>

#include "kernels/face-flux.h"
#include "kernels/layout.h"

namespace sharpwave {

enum class Law { kEuler, kAdvection, kVariableAdvection, kBurgers, kShallowWater, kTabulated };

enum class LawTable { kBounds, kSigned, kEigenvectors };

struct Physics {
  Law law;
  double gamma;
  double velocity[3];
  double gravity;
  int fields;
  int contact;
  LawTable table;
  unsigned vectorFields;
};

struct FluxPlan {
  Layout layout;
  double inverseSpacing[3];
  Physics physics;
  FaceFlux faceFlux;
  bool positivity;
  // Whether a stage leaves the faces before the first cells of an axis out of its count of limited ones.
  bool skipsFirstFaces[3];
  // Each is null, or has a spare vector past its end.
  const double* inverseWidths[3];
};

// What a plan asks of its caller.
struct FluxNeeds {
  int fields;
  int coefficients;
  int ghosts;
  size_t scratchDoubles;
};

struct FluxStage {
  const double* input;
  const double* base;
  const double* start;
  double* output;
  const double* source;        // or null
  const double* coefficients;  // or null, where the law has none
  double weight;
  double dt;
  double step;
  double rate;
  double speeds[3];
  double ranges[kMostFields];
  // From 0 up, the output gets the faces along this axis in place of the update.
  int faceAxis = -1;
};

constexpr ptrdiff_t kNoOffset = __PTRDIFF_MAX__;

// Every member merges by an exact operation, so the order in which blocks finish does not matter.
struct Survey {
  double speeds[3] = {0, 0, 0};
  double minimum = __builtin_inf();
  double maximum = -__builtin_inf();
  ptrdiff_t firstInadmissible = kNoOffset;
  ptrdiff_t limitedFaces = 0;
};

}  // namespace sharpwave
