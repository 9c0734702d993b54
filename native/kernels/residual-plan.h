// Plain data shared by all targets. It mirrors src/kernels/residual-plan.ts, which explains the planes.
#pragma once

#include <cstddef>
#include <cstdint>

#include "kernels/layout.h"

namespace sharpwave {
namespace residual {

constexpr int kState = 0, kVelocity = 4, kPressure = 6, kHeat = 7, kRoot = 8, kViscosity = 9, kConductivity = 10;
constexpr int kEddy = 11, kVolume = 12, kWaveRate = 13, kDiffusionRate = 14, kInertia = 15, kResidual = 16;
constexpr int kCellPlanes = 20;
constexpr int kNormal = 0, kAlong = 2, kAcross = 4, kOpen = 6, kInner = 7, kThetaAcross = 8, kThetaAlong = 9;
constexpr int kCentral = 10, kViscous = 14, kThin = 18, kFlux = 22, kFacePlanes = 26;
constexpr int kPlanes = kCellPlanes + 2 * kFacePlanes;
constexpr int kGhosts = 2, kSides = 4;

}  // namespace residual

enum class ResidualLaw { kGas, kLinear, kBurgers };
enum class ResidualPass { kDerive, kCentral, kFaces, kBalance };

struct ResidualPlan {
  Layout layout;
  ResidualLaw law;
  bool isViscous, isSutherland, upwindsEntropy;
  double gamma, viscosity, sutherland, conduction, eddyConduction, speedFloor;
  double diffusivities[2];
};

struct BlockLines {
  int fields;
  const int32_t *neighbours, *cells, *previousSides, *starts;
  const double *blocks, *closures, *inertia, *residuals;
  ptrdiff_t planeLength;
  // Two blocks for each entry of a line.
  double* factors;
  double* update;
};

}  // namespace sharpwave
