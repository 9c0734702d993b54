// Plain data shared by all targets. It mirrors src/kernels/row-program-plan.ts, which documents each member.
#pragma once

#include <cstddef>

#include "kernels/flux-plan.h"

namespace sharpwave {

enum class Operation {
  kCopy,
  kAdd,
  kSubtract,
  kMultiply,
  kDivide,
  kRatio,
  kRoot,
  kMagnitude,
  kLeast,
  kGreatest,
  kMultiplyAdd,
  kDot,
  kSelect,
  kLean,
  kStore,
  kTally,
  kSolve
};

struct RowInstruction {
  Operation operation;
  int target;
  int operands[4];
};

constexpr int kRegisterPlace = -1, kScalarPlace = -2;

struct RowPlace {
  int array;
  ptrdiff_t distance;
};

// The cells in a register: enough to repay decoding an instruction, and few enough for the first cache.
constexpr int kRegisterWidth = 96;
// What the Riemann solvers need, after the registers.
constexpr int kSolverScratch = 40 * (kTileWidth + 5 * kWidestVector);

struct RowProgramPlan {
  FluxPlan line;
  const RowInstruction* instructions;
  const RowPlace* places;
  int instructionCount;
  int placeCount;
  int registers;

  // Each place also gets a vector for its scalar, and its address and step.
  static constexpr int kScratchPerPlace = kWidestVector + 2;
};

struct RowProgramData {
  const double* scalars;
  double* const* arrays;
};

}  // namespace sharpwave
