// The WENO method of lines transpose of Christlieb, Guo and Jiang (2016).
#include "kernels/transpose.h"

#include "kernels/cell-integrals.h"

namespace sharpwave::SHARPWAVE_TARGET {
namespace {

template <template <class> class Row>
void setLane(Row<Vec>& rows, int lane, const Row<double>& row) {
  for (size_t k = 0; k < sizeof row / sizeof(double); k++) {
    reinterpret_cast<Vec*>(&rows)[k][lane] = reinterpret_cast<const double*>(&row)[k];
  }
}

// A vector of paths, each turned so that its wind blows towards higher indices.
class PathBundle {
 public:
  PathBundle(const TransposePlan& plan, const TransposeMove& move, size_t first, int lanes, double* scratch)
      : plan_(plan), move_(move), lanes_(lanes), length_(plan.legCount * plan.points) {
    Vec wind{};
    for (int lane = 0; lane < kLanes; lane++) {
      const size_t path = paths_[lane] = first + (lane < lanes ? lane : lanes - 1);
      wind[lane] = lane < lanes ? move.winds[plan.speedOfPath[path]] : 0;
      if (plan.ends != PathEnds::kPeriodic) setLane(inflow_, lane, move.inflows[path]);
    }
    isBackward_ = wind < 0.0;
    isMoving_ = abs(wind) > 0.0;
    turns_ = lanesGreater(Vec{}, wind) != 0;
    const auto buffer = [&](ptrdiff_t k) {
      return reinterpret_cast<Vec*>(scratch) + k * (length_ + 2 * kConvolutionGhosts) + kConvolutionGhosts;
    };
    data_ = buffer(0), value_ = buffer(1), excess_ = buffer(2);
    for (int stage = 0; stage < kMostStages; stage++) changes_[stage] = buffer(3 + stage);
  }

  int64_t run() {
    gather();
    turn(data_);
    if (plan_.ends == PathEnds::kNodes) data_[0] = isMoving_ ? inflow_.before : data_[0];
    Vec boundary = inflow_.before;
    for (int stage = 0; stage < plan_.stages; stage++) {
      for (int lane = 0; lane < kLanes; lane++) {
        setLane(row_, lane, move_.weights[size_t{plan_.speedOfPath[paths_[lane]]} * plan_.stages + stage]);
      }
      Vec* input = stage == 0 ? data_ : value_;
      if (plan_.ends == PathEnds::kPeriodic) {
        solvePeriodic(input, changes_[stage]);
      } else {
        solveBounded(input, boundary, inflow_.stages[stage], changes_[stage]);
      }
      const double* mix = plan_.mix + stage * kMostStages;
      boundary = inflow_.before;
      for (int k = 0; k <= stage; k++) boundary -= mix[k] * inflow_.stages[k];
      combine(mix, stage);
    }
    if (plan_.ends == PathEnds::kNodes) value_[0] = isMoving_ ? inflow_.after : value_[0];
    const int64_t limited = move_.lower > -kInfinity || move_.upper < kInfinity ? limit() : 0;
    turn(value_);
    scatter();
    return limited;
  }

 private:
  void combine(const double* mix, int stage) const {
    const Mask isMoving = isMoving_;
    for (int i = 0; i < length_; i++) {
      Vec sum = mix[0] * changes_[0][i];
      for (int k = 1; k <= stage; k++) sum += mix[k] * changes_[k][i];
      value_[i] = isMoving ? data_[i] - sum : data_[i];
    }
  }

  void solveBounded(Vec* input, Vec boundary, Vec atBoundary, Vec* change) const {
    Vec* last = input + length_ - 1;
    Vec terms[kMostExtrapolated], start = atBoundary;
    extrapolate(plan_.fromPoints, *last, last - 1, last, -1, terms);
    if (plan_.ends == PathEnds::kNodes) {
      extrapolate(plan_.fromPoints, *input, input + 1, input, 1, terms);
    } else {
      extrapolate(plan_.fromBoundary, boundary, input, input, 1, terms);
      // The half cell keeps its whole chord, or a jump at the boundary would never enter.
      terms[0] = 2.0 * (*input - boundary);
      start *= row_.halfDecay;
      for (int r = 0; r < plan_.degree; r++) start += row_.halfCell[r] * terms[r];
    }
    integrate<false>(input, change, 1);
    change[0] = start;
    recur(change);
  }

  // (2.16): the exponential from the start of the path makes D sum to zero, which conserves mass.
  void solvePeriodic(Vec* input, Vec* change) const {
    for (int k = 1; k <= kConvolutionGhosts; k++) {
      input[-k] = input[length_ - k];
      input[length_ - 1 + k] = input[k - 1];
    }
    if (plan_.correctsLocally) {
      integrate<true>(input, change, 0);
      Vec defect{}, total{};
      for (int i = 0; i < length_; i++) defect += change[i], total += excess_[i];
      const Vec share = total > abs(0.5 * defect) ? defect / total : Vec{};
      for (int i = 0; i < length_; i++) change[i] -= share * excess_[i];
    } else {
      integrate<false>(input, change, 0);
    }
    const Vec sum = recur(change);
    Vec* tail = excess_;
    Vec factor = splat(1), tailSum{};
    int reach = 0;
    for (; reach < length_ && lanesGreater(factor, Vec{}) != 0; reach++) {
      tailSum += tail[reach] = factor;
      factor *= row_.cell.decay;
      factor = factor > kLeastTail ? factor : Vec{};
    }
    const Vec amplitude = sum / tailSum;
    for (int i = 0; i < reach; i++) change[i] -= amplitude * tail[i];
  }

  template <bool FindsExcess>
  void integrate(const Vec* input, Vec* integrals, int from) const {
    if (plan_.quadrature == Quadrature::kWeno5)
      return integrateBy<Quadrature::kWeno5, FindsExcess>(input, integrals, from);
    if (plan_.quadrature == Quadrature::kWeno3)
      return integrateBy<Quadrature::kWeno3, FindsExcess>(input, integrals, from);
    integrateBy<Quadrature::kLinear, FindsExcess>(input, integrals, from);
  }

  // The excess is how far the integral over a cell lies from that with linear weights, which conserves.
  template <Quadrature Rule, bool FindsExcess>
  __attribute__((noinline)) void integrateBy(const Vec* __restrict input, Vec* __restrict integrals, int from) const {
    const Vec gauge = splat(move_.gauge);
    Vec* __restrict excess = excess_;
    for (int i = from, stop = length_; i < stop; i++) {
      Vec rise[5], bend[4];
      SHARPWAVE_UNROLL
      for (int k = 0; k < 5; k++) rise[k] = input[i + k - 2] - input[i + k - 3];
      SHARPWAVE_UNROLL
      for (int k = 0; k < 4; k++) bend[k] = rise[k + 1] - rise[k];
      const Vec integral = integrals[i] = cellIntegral<Rule>(row_.cell, rise[2], bend, gauge);
      if (FindsExcess) excess[i] = abs(integral - cellIntegral<Quadrature::kLinear>(row_.cell, rise[2], bend, gauge));
    }
  }

  // Turns the integrals over cells into D, and returns its sum.
  Vec recur(Vec* change) const {
    const Vec decay = row_.cell.decay, negligible = splat(move_.negligible);
    Vec carry{}, sum{};
    Mask isSpent{};
    for (int i = 0, stop = length_; i < stop; i++) {
      carry = (isSpent ? Vec{} : decay * carry) + change[i];
      isSpent = abs(carry) < negligible;
      sum += change[i] = isSpent ? Vec{} : carry;
    }
    return sum;
  }

  // (2.24)-(2.25). Fills the two ghosts beyond `edge`, and leaves the weighted divided differences in `terms`.
  void extrapolate(const Extrapolation& rule, Vec first, const Vec* later, Vec* edge, int inward, Vec* terms) const {
    Vec scaled[kMostExtrapolated], weights[kMostExtrapolated], roughness{};
    for (int r = 0; r < plan_.degree; r++) {
      Vec difference{}, cross{};
      for (int k = 0; k <= r; k++)
        difference += rule.differences[r * kMostExtrapolated + k] * (later[k * inward] - first);
      terms[r] = difference;
      scaled[r] = move_.gauge * difference;
      for (int k = 0; k <= r; k++) cross += rule.roughness[r * kMostExtrapolated + k] * scaled[k];
      roughness += cross * scaled[r];
      weights[r] = rule.shares[r + 1] / square(kSmoothnessFloor + roughness);
    }
    Vec total{};
    for (int r = plan_.degree - 1; r >= 0; r--) weights[r] = total += weights[r];
    total += rule.shares[0] / square(splat(kSmoothnessFloor + move_.flatRoughness));
    Vec near{}, far{};
    for (int r = 0; r < plan_.degree; r++) {
      terms[r] *= weights[r] / total;
      near += rule.ghosts[r] * terms[r];
      far += rule.ghosts[kMostExtrapolated + r] * terms[r];
    }
    edge[-inward] = first + near;
    edge[-2 * inward] = first + far;
  }

  // Section 2.4: what a point lacks, or has too much of, is passed downwind. A periodic path goes round again.
  int64_t limit() const {
    const Vec lower = isMoving_ ? splat(move_.lower) : splat(-kInfinity);
    const Vec upper = isMoving_ ? splat(move_.upper) : splat(kInfinity);
    Vec carry{};
    Mask limited{};
    const auto pass = [&](Vec& value) {
      const Vec trial = value + carry;
      limited -= (trial < lower) | (trial > upper);
      value = min(upper, max(lower, trial));
      carry = trial - value;
    };
    for (int i = plan_.ends == PathEnds::kNodes ? 1 : 0; i < length_; i++) pass(value_[i]);
    for (int i = 0; plan_.ends == PathEnds::kPeriodic && i < length_ && lanesGreater(abs(carry), Vec{}) != 0; i++) {
      pass(value_[i]);
    }
    int64_t count = 0;
    for (int lane = 0; lane < kLanes; lane++) count += limited[lane];
    return count;
  }

  void turn(Vec* values) const {
    const Mask isBackward = isBackward_;
    for (int low = 0, high = length_ - 1; turns_ && low < high; low++, high--) {
      const Vec a = values[low], b = values[high];
      values[low] = isBackward ? b : a;
      values[high] = isBackward ? a : b;
    }
  }

  // Returns whether the lanes lie side by side.
  bool findStarts(int leg, ptrdiff_t* starts) const {
    bool isAdjacent = true;
    for (int lane = 0; lane < kLanes; lane++) {
      starts[lane] = plan_.starts[leg][paths_[lane]];
      isAdjacent &= starts[lane] == starts[0] + lane && !isRepeated(leg, lane);
    }
    return isAdjacent;
  }

  // A line at rest between walls is its own mirror image.
  bool isRepeated(int leg, int lane) const {
    return leg == 1 &&
           plan_.starts[1][paths_[lane]] == plan_.starts[0][paths_[lane]] + (plan_.points - 1) * plan_.strides[0];
  }

  void gather() const {
    for (int leg = 0; leg < plan_.legCount; leg++) {
      ptrdiff_t starts[kLanes];
      const bool isAdjacent = findStarts(leg, starts);
      for (int i = 0; i < plan_.points; i++) {
        const double* from = move_.input + i * plan_.strides[leg];
        Vec value{};
        if (isAdjacent) {
          value = load(from + starts[0]);
          // The next bundle reads the next cache line, which no hardware prefetcher foresees.
          __builtin_prefetch(from + starts[0] + kWidestVector, 0, 2);
        } else {
          SHARPWAVE_UNROLL
          for (int lane = 0; lane < kLanes; lane++) value[lane] = from[starts[lane]];
        }
        data_[leg * plan_.points + i] = value;
      }
    }
  }

  void scatter() const {
    const double weight = move_.weight;
    const bool adds = move_.accumulates;
    for (int leg = 0; leg < plan_.legCount; leg++) {
      ptrdiff_t starts[kLanes];
      const ptrdiff_t stride = plan_.strides[leg];
      const Vec* values = value_ + leg * plan_.points;
      if (findStarts(leg, starts)) {
        double* to = move_.output + starts[0];
        for (int i = 0; i < plan_.points; i++, to += stride)
          store(to, adds ? load(to) + weight * values[i] : weight * values[i]);
        continue;
      }
      for (int lane = 0; lane < lanes_; lane++) {
        if (isRepeated(leg, lane)) continue;
        double* to = move_.output + starts[lane];
        for (int i = 0; i < plan_.points; i++, to += stride)
          *to = adds ? *to + weight * values[i][lane] : weight * values[i][lane];
      }
    }
  }

  const TransposePlan& plan_;
  const TransposeMove& move_;
  const int lanes_, length_;
  size_t paths_[kLanes];
  Mask isBackward_, isMoving_;
  bool turns_;
  Vec *data_, *value_, *excess_, *changes_[kMostStages];
  StageRow<Vec> row_ = {};
  Inflow<Vec> inflow_ = {};
};

}  // namespace

int64_t stepPaths(const TransposePlan& plan, const TransposeMove& move, size_t first, int count, double* scratch) {
  int64_t limited = 0;
  for (int done = 0; done < count; done += kLanes) {
    limited += PathBundle(plan, move, first + done, count - done < kLanes ? count - done : kLanes, scratch).run();
  }
  return limited;
}

}  // namespace sharpwave::SHARPWAVE_TARGET
