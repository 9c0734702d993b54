// The options of every face flux, as plain data. It mirrors src/kernels/face-flux.ts, which documents each member.
#pragma once

#include "kernels/layout.h"
#include "kernels/tvd-options.h"

namespace sharpwave {

enum class FluxMethod {
  kWeno,
  kEno,
  kConvexEno,
  kEnoPade,
  kLinearUpwind,
  kCentral,
  kLinearisedEno,
  kSplitJacobians,
  kFiniteVolume,
  kTvd
};

enum class Projection { kRoe, kMean, kComponent };

enum class Splitting { kRoe, kRoeFixed, kRoeConvex, kLocal, kGlobal };

struct Upwinding {
  Splitting splitting;
  double speed;
};

enum class WenoWeights { kZ, kJiangShu, kTeno };

constexpr int kMostWenoCandidates = 5;

struct WenoCandidate {
  double weight;
  double contrast;
  double value[kMostWenoCandidates - 1];
  double roughness[kMostWenoCandidates - 1][kMostWenoCandidates - 1];
};

struct WenoOptions {
  WenoWeights weights;
  double epsilon;
  bool isHybrid;
  int count;
  WenoCandidate candidates[kMostWenoCandidates];
};

enum class Sharpening { kNone, kSubcell, kQuadraticSubcell, kCompression };

struct EnoOptions {
  int order;
  double bias;
  bool minmod;
  Sharpening sharpening;
  double compression;
  int compressionPower;
};

struct EnoPadeOptions {
  double bias;
  bool isCentral;
  bool isGuarded;
};

struct ConvexEnoOptions {
  int order;
  double centralWeight;
  Limiter limiter;
};

struct FaceFlux {
  FluxMethod method;
  Projection projection;
  Upwinding upwinding;
  WenoOptions weno;
  EnoOptions eno;
  EnoPadeOptions pade;
  double stencilWeights[kLongestReach][kLongestReach];
  ConvexEnoOptions convexEno;
  FiniteVolumeOptions finiteVolume;
  TvdOptions tvd;
  LimiterSet limiters;
};

}  // namespace sharpwave
