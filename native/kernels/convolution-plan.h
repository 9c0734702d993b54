// Plain data shared by all targets. It mirrors src/kernels/convolution-plan.ts, which says what each entry means.
#pragma once

#include <cstddef>

#include "kernels/layout.h"

namespace sharpwave {

enum class Quadrature { kLinear, kWeno3, kWeno5, kExponentialWeno, kEno };
enum class SegmentEnds { kPeriodic, kClosed, kGhosts };
enum class CellRows { kShared, kSegment, kCell };
enum class SumKind { kForward, kBackward, kEach, kCentral };

template <class Number>
struct CellRow {
  Number decay, chord, linear[4], candidates[6], ideal[3], ratios[4], thirds[6];
};

constexpr int kEndTaps = 7;

struct EndShape {
  double decay, nearGhost[kEndTaps], farGhost[kEndTaps], inward[kEndTaps], outward[kEndTaps];
};

struct LineData {
  double direction, leak;
  struct {
    double reflection, value, targets[3];
  } ends[2];
};

struct Segment {
  ptrdiff_t start;
  int first, count;
  size_t shapes[2];
};

struct ConvolutionPlan {
  ptrdiff_t stride;
  int points;
  const Segment* segments;
  SegmentEnds ends;
  CellRows rows;
  // Chosen by the binding: a multiple of the widest vector, up to kPanelLines.
  int linesAtOnce;
};

struct ConvolutionSum {
  SumKind kind;
  int terms;
  Quadrature quadrature;
  double unit;
  bool filter, damping;
  double scale;
  bool adds;
  const double* input;
  double* output;
  const CellRow<double>* cells;
  const EndShape* shapes;
  const LineData* lines;
};

constexpr int kConvolutionGhosts = 3, kConvolutionBuffers = 5, kPanelLines = 64;

constexpr size_t convolutionScratch(int points, int lines) {
  return (static_cast<size_t>(points) + 2 * kConvolutionGhosts) * kConvolutionBuffers * lines;
}

}  // namespace sharpwave
