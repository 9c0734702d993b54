// Plain data shared by all targets. It mirrors src/kernels/mesh-polynomials-plan.ts, which documents each member.
#pragma once

#include <cstddef>
#include <cstdint>

#include "kernels/face-loop-plan.h"

namespace sharpwave {

constexpr int kMostMeshDegree = 3, kMostTerms = 9, kMostSeriesTerms = 20, kMostStencils = 5, kMostEdgePoints = 2;
// Room for the most fields is more than the stack of a thread may have.
constexpr size_t kMeshFitScratch = 64 * 1024;

// The monomials in x and y up to a degree, without the constant.
constexpr int termsUpTo(int degree) { return degree * (degree + 3) / 2; }

struct MeshPolynomialsPlan {
  enum class Selection { kCentral, kHybrid, kWeighted, kSector, kTermByTerm, kHierarchical };
  enum class Frame { kNone, kScaled, kCharacteristic, kPrimitive, kGiven };
  enum Shape { kCornerX = 0, kCornerY = 3, kInverseSize = 6, kMeans = 7 };
  enum Walk { kStepX = 0, kStepY = 3, kMoments = 6 };

  Selection selection;
  Frame frame;
  Law law;
  bool isShared, isFullNorm, positivity;
  double bias, threshold, gamma, velocity[2];
  int fields, degree, terms, seriesTerms, points;
  double places[kMostEdgePoints];
  ptrdiff_t planeLength, tracePlaneLength;
  int stencils, firstCandidate, widths[kMostStencils], rows;
  const int32_t *neighbours, *sides;
  const double *weights, *pointWeights, *gauges, *shapes, *walk, *frames;

  // Of each term of a series: its powers of x, y and t, and the pairs of terms whose product it is.
  int powers[kMostSeriesTerms][3], factorCounts[kMostSeriesTerms], factors[kMostSeriesTerms][8][2];
  int termOf[kMostMeshDegree + 1][kMostMeshDegree + 1][kMostMeshDegree + 1];
};

struct MeshFit {
  const double* guide;
  const double* values;  // or null for the guide's own
  ptrdiff_t valueStride;
  bool isInterpolation;
  int leader;
  double* series;
  int writtenTerms;
};

struct SeriesWork {
  enum class Kind { kTrace, kToPrimitive, kToConserved, kExpand, kEdgeMeans } kind;
  const double* input;
  double *series, *fluxes, *traces;
  int terms, level;
  double step;
};

}  // namespace sharpwave
