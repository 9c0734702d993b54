// The bed of shallow water at a face.
#pragma once

#include "simd/vector.h"

namespace sharpwave::SHARPWAVE_TARGET {

// The central value at a face from the pairs of cells around it, innermost first, for each reach.
constexpr int kWidestPairs = 5;
constexpr double kPairWeights[kWidestPairs][kWidestPairs] = {
    {1.0 / 2},
    {7.0 / 12, -1.0 / 12},
    {37.0 / 60, -8.0 / 60, 1.0 / 60},
    {533.0 / 840, -139.0 / 840, 29.0 / 840, -3.0 / 840},
    {1627.0 / 2520, -473.0 / 2520, 127.0 / 2520, -23.0 / 2520, 2.0 / 2520}};

// `bedAt(k)` is the bed in cell k, where cell 0 is just past the face.
template <class BedAt>
SHARPWAVE_INLINE Vec bedAtFace(int reach, BedAt bedAt) {
  const int pairs = reach < kWidestPairs ? reach : kWidestPairs;
  Vec sum{};
  for (int k = 0; k < pairs; k++) sum += kPairWeights[pairs - 1][k] * (bedAt(k) + bedAt(-1 - k));
  return sum;
}

}  // namespace sharpwave::SHARPWAVE_TARGET
