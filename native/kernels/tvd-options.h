// The options of the finite-volume and TVD fluxes. It mirrors src/kernels/tvd-options.ts, which documents each member.
#pragma once

#include "kernels/layout.h"
#include "kernels/limiter-options.h"

namespace sharpwave {

constexpr int kMostLimiters = 6;
constexpr int kWeightIntervals = 60, kWeightSide = 2 * kWeightIntervals + 1;

struct LimiterSet {
  int count;
  Limiter distinct[kMostLimiters];
  int choices[kMostFields];
};

enum class BaseFlux { kRoe, kRoeFixed, kLocal, kGlobal, kHll, kHllc, kEngquistOsher, kGodunov, kViscosity };

enum class Reconstruction { kSlopes, kPrimitiveFunction, kDeconvolution };

struct FiniteVolumeOptions {
  int reach;
  BaseFlux flux;
  Reconstruction reconstruction;
  bool isPrimitive;
  double bias;
};

enum class TvdForm {
  kNone,
  kUnlimited,
  kLinearised,
  kUpwind,
  kSymmetric,
  kNonlinearSymmetric,
  kJameson,
  kTwoSided,
  kWeighted,
  kFluxRatio,
  kHarten,
  kFct,
  kBorisBook,
  kCompression
};

struct TvdOptions {
  int reach;
  BaseFlux flux;
  double viscosity[3];
  TvdForm form;
  bool isOneStep;
  bool isFrozen;
  const double* weightTable;  // or null
};

}  // namespace sharpwave
