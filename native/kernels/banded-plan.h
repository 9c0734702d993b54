// Plain data shared by all targets. It mirrors src/kernels/banded-plan.ts, which documents each member.
#pragma once

#include <cstddef>

#include "kernels/layout.h"

namespace sharpwave {

struct BandShape {
  ptrdiff_t size;
  ptrdiff_t lower;
  ptrdiff_t upper;
};

struct BandedMatrix {
  BandShape shape;
  double* entries;
  double* pivots;
};

struct GridLines {
  Layout layout;
  int axis;
  int fields;
  int reach;
  bool periodic;
};

struct CompactSolve {
  BandedMatrix left;
  const double* right;
  const double* faces;
  double* output;
};

// The numbers of a row of a face solve. `count` weights of the means from the cell `first` on follow them.
struct FaceRow {
  double face, plane, first, count, data[2];
};

struct FaceSolve {
  BandedMatrix left;
  const double* rows;
  const double* means;
  const double* data;
  double* faces;
};

struct FaceJacobian {
  const double* blocks;
  const double* weights;
  const double* diagonal;  // or null
};

// A compact solve takes this many neighbouring lines at a time.
constexpr int kLinesInBundle = 32;

}  // namespace sharpwave
