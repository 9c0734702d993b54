#include "kernels/bounded-slopes.h"

#include "kernels/gather.h"

namespace sharpwave::SHARPWAVE_TARGET {

void boundVertices(const BoundedSlopesPlan& plan, const double* values, ptrdiff_t first, int count) {
  for (ptrdiff_t vertex = first; vertex < first + count; vertex++) {
    double least = kInfinity, greatest = -kInfinity;
    for (int32_t at = plan.fanStarts[vertex]; at < plan.fanStarts[vertex + 1]; at++) {
      const double value = values[plan.fanCells[at]];
      least = value < least ? value : least;
      greatest = value > greatest ? value : greatest;
    }
    plan.least[vertex] = least;
    plan.greatest[vertex] = greatest;
  }
}

void chooseSlopes(const BoundedSlopesPlan& given, const double* values, double* traces, ptrdiff_t first, int count) {
  // A copy, which the stores below cannot alias.
  const BoundedSlopesPlan plan = given;
  for (ptrdiff_t cell = first; cell < first + count; cell += kLanes) {
    const auto geometry = [&](int plane) { return load(plan.geometry + plane * plan.stride + cell); };
    const Vec own = load(values + cell);
    Vec beyond[3], chosen[3], lower = own, upper = own;
    SHARPWAVE_UNROLL
    for (int edge = 0; edge < 3; edge++) {
      const ptrdiff_t at = edge * plan.stride + cell;
      beyond[edge] = gather(values, plan.neighbours + at);
      lower = min(gather(plan.least, plan.vertices + at), lower);
      upper = max(gather(plan.greatest, plan.vertices + at), upper);
      chosen[edge] = own;
    }
    Vec bestRank{}, bestScore{};
    SHARPWAVE_UNROLL
    for (int omitted = 0; omitted < 3; omitted++) {
      const int a = (omitted + 1) % 3, b = (omitted + 2) % 3;
      const Vec inverse = geometry(plan.kInverse + omitted), riseA = beyond[a] - own, riseB = beyond[b] - own;
      const Vec slopeX = (riseA * geometry(plan.kNeighbourY + b) - riseB * geometry(plan.kNeighbourY + a)) * inverse;
      const Vec slopeY = (riseB * geometry(plan.kNeighbourX + a) - riseA * geometry(plan.kNeighbourX + b)) * inverse;
      Vec edges[3];
      SHARPWAVE_UNROLL
      for (int edge = 0; edge < 3; edge++) {
        edges[edge] = own + (slopeX * geometry(plan.kMidpointX + edge) + slopeY * geometry(plan.kMidpointY + edge));
      }
      // Tests are margins and not joined masks, on which GCC 12 fails for SSE2. A difference has the exact sign.
      const Vec between = min(edges[omitted] - min(own, beyond[omitted]), max(own, beyond[omitted]) - edges[omitted]);
      const Vec lowest = min(edges[0], min(edges[1], edges[2])), highest = max(edges[0], max(edges[1], edges[2]));
      const Vec within = plan.isBounded ? min(lowest - lower, upper - highest) : Vec{};
      const Vec usable = inverse != 0.0 ? within : splat(-1);
      const Vec rank = between >= 0.0 ? splat(2) : splat(1), steepness = slopeX * slopeX + slopeY * slopeY;
      const Vec score = plan.isBounded ? steepness : steepness * (2.0 * rank - 3.0);
      const Vec lead = rank == bestRank ? score - bestScore : rank - bestRank;
      const Vec gain = min(lead, usable >= 0.0 ? splat(1) : Vec{});
      bestRank = gain > 0.0 ? rank : bestRank;
      bestScore = gain > 0.0 ? score : bestScore;
      SHARPWAVE_UNROLL
      for (int edge = 0; edge < 3; edge++) chosen[edge] = gain > 0.0 ? edges[edge] : chosen[edge];
    }
    for (int edge = 0; edge < 3; edge++) store(traces + edge * plan.stride + cell, chosen[edge]);
  }
}

}  // namespace sharpwave::SHARPWAVE_TARGET
