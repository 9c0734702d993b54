#include "kernels/convolution.h"

#include <optional>

#include "kernels/cell-integrals.h"

namespace sharpwave::SHARPWAVE_TARGET {
namespace {

// Relative to the data. Tails would otherwise decay into subnormal numbers, which are a hundred times slower.
constexpr double kLeastCarry = 0x1p-130;
constexpr double kLeastUnit = 0x1p-800;
constexpr int kPointsInTurn = 8;

// One term on a vector of segments, with its values at their low and high ends.
struct Term {
  Vec* points;
  Vec ends[2];
};

// Side 0 is the low end, from which a forward sweep starts. Lanes keep their places along the line, so that they share
// the rows of its cells; outside its own segment a lane holds values that mean nothing.
class Bundle {
 public:
  Bundle(const ConvolutionPlan& plan, const ConvolutionSum& sum, size_t first, int lanes, double* scratch)
      : plan_(plan), sum_(sum), lanes_(lanes), isPeriodic_(plan.ends == SegmentEnds::kPeriodic) {
    for (int lane = 0; lane < kLanes; lane++) {
      const size_t index = first + (lane < lanes ? lane : lanes - 1);
      const Segment& segment = *(segments_[lane] = plan.segments + index);
      lines_[lane] = sum.lines + index;
      starts_[lane] = segment.start;
      isAdjacent_ &= segment.start == starts_[0] + lane;
      edge_[0][lane] = segment.first;
      edge_[1][lane] = segment.first + segment.count - 1;
      leak_[lane] = lines_[lane]->leak;
      const auto* row = reinterpret_cast<const double*>(sum.cells + (plan.rows == CellRows::kSegment ? index : 0));
      for (size_t k = 0; k < sizeof row_ / sizeof(Vec); k++) reinterpret_cast<Vec*>(&row_)[k][lane] = row[k];
    }
    outer_[0] = static_cast<int>(smallestLane(edge_[0]));
    outer_[1] = static_cast<int>(largestLane(edge_[1]));
    inner_[0] = static_cast<int>(largestLane(edge_[0]));
    inner_[1] = static_cast<int>(smallestLane(edge_[1]));
    const ptrdiff_t length = ptrdiff_t{plan.points} + 2 * kConvolutionGhosts;
    for (int k = 0; k < kConvolutionBuffers; k++) {
      buffers_[k] = reinterpret_cast<Vec*>(scratch) + k * length + kConvolutionGhosts;
    }
  }

  // Picks the lanes that sweep from a side, and tells if there are any. A central sum counts as one from side 0.
  bool choose(int side) {
    const SumKind own = side == 0 ? SumKind::kForward : SumKind::kBackward;
    chosen_ = sum_.kind == own || (sum_.kind == SumKind::kCentral && side == 0) ? (1u << lanes_) - 1 : 0;
    for (int lane = 0; sum_.kind == SumKind::kEach && lane < lanes_; lane++) {
      if (side == 0 ? lines_[lane]->direction > 0 : lines_[lane]->direction < 0) chosen_ |= 1u << lane;
    }
    return chosen_ != 0;
  }

  // Reads the points from `begin` up to `end`, as far as any lane needs them.
  void gather(int begin, int end) const {
    const int reach = plan_.ends == SegmentEnds::kGhosts ? 2 : 0;
    const int stop = end <= outer_[1] + reach ? end : outer_[1] + reach + 1;
    for (int i = begin > outer_[0] - reach ? begin : outer_[0] - reach; i < stop; i++) {
      const double* from = sum_.input + i * plan_.stride;
      Vec value{};
      if (isAdjacent_) {
        value = load(from + starts_[0]);
      } else {
        SHARPWAVE_UNROLL
        for (int lane = 0; lane < kLanes; lane++) value[lane] = from[starts_[lane]];
      }
      buffers_[0][i] = value;
    }
  }

  void convolve(int side) { total_ = sum_.kind == SumKind::kCentral ? centralSum() : oneSidedSum(side); }

  // Another thread may own the rest of a line, so nothing outside a segment is touched.
  void scatter(int begin, int end) const {
    const double scale = sum_.scale;
    const bool adds = sum_.adds;
    const Vec* total = total_;
    const unsigned chosen = chosen_;
    const int stop = end <= outer_[1] ? end : outer_[1] + 1;
    for (int i = begin > outer_[0] ? begin : outer_[0]; i < stop; i++) {
      double* to = sum_.output + i * plan_.stride;
      const Vec value = scale * total[i];
      const bool isWhole = chosen == kAllLanes && i >= inner_[0] && i <= inner_[1];
      if (isWhole && isAdjacent_) {
        store(to + starts_[0], adds ? load(to + starts_[0]) + value : value);
      } else if (isWhole) {
        SHARPWAVE_UNROLL
        for (int lane = 0; lane < kLanes; lane++)
          to[starts_[lane]] = adds ? to[starts_[lane]] + value[lane] : value[lane];
      } else {
        for (int lane = 0; lane < lanes_; lane++) {
          if ((chosen >> lane & 1) == 0 || i < edge_[0][lane] || i > edge_[1][lane]) continue;
          to[starts_[lane]] = adds ? to[starts_[lane]] + value[lane] : value[lane];
        }
      }
    }
  }

 private:
  const Vec* oneSidedSum(int side) {
    Term input = gaugedInput(), first{buffers_[1], {}}, second{buffers_[2], {}}, opposite{buffers_[3], {}};
    Vec* filter = sum_.filter && sum_.terms > 1 ? buffers_[4] : nullptr;
    extend(input, plan_.ends == SegmentEnds::kGhosts);
    sweep(input, first, side, target(side, 0), sum_.quadrature);
    if (sum_.terms == 1) return first.points;
    if (filter != nullptr) findKinks(input, side, filter);
    extend(first, false);
    sweep(first, second, side, target(side, 1), Quadrature::kLinear);
    if (sum_.terms == 3) {
      Term& third = input;
      extend(second, false);
      sweep(second, third, side, target(side, 2), Quadrature::kLinear);
      if (sum_.damping) {
        const Vec reflections[2] = {splat(1 - 2 * side), splat(2 * side - 1)}, slope = target(1 - side, 2);
        const Vec targets[2] = {side == 0 ? Vec{} : slope, side == 0 ? slope : Vec{}};
        sweep(second, opposite, 1 - side, Vec{}, Quadrature::kLinear);
        centre(third, opposite, opposite, reflections, targets);
        for (int i = outer_[0]; i <= outer_[1]; i++) second.points[i] += third.points[i] - opposite.points[i];
      } else {
        for (int i = outer_[0]; i <= outer_[1]; i++) second.points[i] += third.points[i];
      }
    }
    for (int i = outer_[0]; i <= outer_[1]; i++) {
      first.points[i] += filter != nullptr ? (1.0 - filter[i]) * second.points[i] : second.points[i];
    }
    return first.points;
  }

  const Vec* centralSum() {
    Term term = gaugedInput(), forward{buffers_[1], {}}, backward{buffers_[2], {}};
    Vec* total = buffers_[3];
    const Vec reflections[2] = {reflection(0), reflection(1)};
    for (int p = 0; p < sum_.terms; p++) {
      const Quadrature rule = p == 0 ? sum_.quadrature : Quadrature::kLinear;
      const Vec targets[2] = {target(0, p), target(1, p)};
      extend(term, p == 0 && plan_.ends == SegmentEnds::kGhosts);
      sweep(term, forward, 0, Vec{}, rule);
      sweep(term, backward, 1, Vec{}, rule);
      centre(forward, backward, term, reflections, targets);
      for (int i = outer_[0]; i <= outer_[1]; i++) total[i] = p == 0 ? term.points[i] : total[i] + term.points[i];
    }
    return total;
  }

  // The mean of two opposite sweeps, plus the two exponentials that make it meet its targets.
  void centre(const Term& one, const Term& other, Term& mean, const Vec* reflections, const Vec* targets) const {
    for (int i = outer_[0]; i <= outer_[1]; i++) mean.points[i] = 0.5 * (one.points[i] + other.points[i]);
    if (isPeriodic_) return;
    const Vec across = 1.0 - leak_;
    Vec missing[2], echo[2], amplitude[2];
    for (int side = 0; side < 2; side++) {
      mean.ends[side] = 0.5 * (one.ends[side] + other.ends[side]);
      missing[side] = targets[side] - reflections[side] * mean.ends[side];
      echo[side] = reflections[side] * across;
    }
    for (int side = 0; side < 2; side++) {
      amplitude[side] = (missing[side] - echo[side] * missing[1 - side]) / (1.0 - echo[0] * echo[1]);
    }
    for (int side = 0; side < 2; side++) {
      mean.ends[side] += amplitude[side] + across * amplitude[1 - side];
      addTail(mean.points, side, amplitude[side], endDecay_[side]);
    }
  }

  void addTail(Vec* points, int side, Vec amplitude, Vec firstDecay) const {
    const int step = 1 - 2 * side;
    Vec factor{};
    for (int i = outer_[side]; i != outer_[1 - side] + step; i += step) {
      factor = edge_[side] == static_cast<double>(i) ? firstDecay : factor * decayAt(side, i);
      factor = factor > kLeastTail ? factor : Vec{};
      points[i] = factor > 0.0 ? points[i] + amplitude * factor : points[i];
      if (lanesGreater(factor, Vec{}) == 0 && step * (i - inner_[side]) >= 0) return;
    }
  }

  Vec decayAt(int side, int i) const {
    return plan_.rows == CellRows::kCell ? splat(rowsOf(side)[i].decay) : row_.decay;
  }

  const CellRow<double>* rowsOf(int side) const { return sum_.cells + ptrdiff_t{side} * plan_.points; }

  Vec reflection(int side) const {
    Vec value{};
    for (int lane = 0; lane < kLanes; lane++) value[lane] = lines_[lane]->ends[side].reflection;
    return value;
  }

  Vec target(int side, int term) const {
    Vec value{};
    for (int lane = 0; lane < kLanes; lane++) value[lane] = lines_[lane]->ends[side].targets[term];
    return value;
  }

  // Fills the ghosts of a term, and integrates it over the end cells.
  void extend(const Term& term, bool hasGhosts) {
    Vec* points = term.points;
    for (int k = 1, n = plan_.points; isPeriodic_ && k <= kConvolutionGhosts; k++) {
      points[-k] = points[n - k];
      points[n - 1 + k] = points[k - 1];
    }
    for (int side = 0, step = 1; !isPeriodic_ && side < 2; side++, step = -1) {
      for (int lane = 0; lane < kLanes; lane++) {
        const EndShape& shape = sum_.shapes[segments_[lane]->shapes[side]];
        Vec* edge = points + static_cast<int>(edge_[side][lane]);
        const double nearest = edge[0][lane];
        double near = 0, far = 0, inward = 0, outward = 0;
        for (int k = 0; k < kEndTaps; k++) {
          const bool isEnd = k == 0 || k == kEndTaps - 1;
          const double value = isEnd                        ? term.ends[k == 0 ? side : 1 - side][lane]
                               : k < segments_[lane]->count ? edge[k * step][lane]
                                                            : nearest;
          near += shape.nearGhost[k] * (value - nearest);
          far += shape.farGhost[k] * (value - nearest);
          inward += shape.inward[k] * (value - nearest);
          outward += shape.outward[k] * (value - nearest);
        }
        if (!hasGhosts) edge[-step][lane] = nearest + near;
        if (!hasGhosts) edge[-2 * step][lane] = nearest + far;
        edge[-3 * step][lane] = nearest + 3 * (edge[-2 * step][lane] - edge[-step][lane]);
        inward_[side][lane] = inward;
        outward_[side][lane] = outward;
        endDecay_[side][lane] = shape.decay;
      }
    }
  }

  void sweep(const Term& from, Term& to, int side, Vec start, Quadrature rule) const {
    const Vec seed = isPeriodic_ ? Vec{} : endDecay_[side] * start + inward_[side];
    const bool isGraded = plan_.rows == CellRows::kCell;
    isGraded ? recur<true>(from.points, to.points, side, seed, rule)
             : recur<false>(from.points, to.points, side, seed, rule);
    if (isPeriodic_) return addTail(to.points, side, to.points[outer_[1 - side]] / leak_, decayAt(side, outer_[side]));
    Vec last{};
    for (int lane = 0; lane < kLanes; lane++) last[lane] = to.points[static_cast<int>(edge_[1 - side][lane])][lane];
    to.ends[side] = start;
    to.ends[1 - side] = endDecay_[1 - side] * last + outward_[1 - side];
  }

  template <bool IsGraded>
  void recur(const Vec* from, Vec* to, int side, Vec seed, Quadrature rule) const {
    switch (rule) {
      case Quadrature::kLinear:
        return recurBy<Quadrature::kLinear, IsGraded>(from, to, side, seed);
      case Quadrature::kWeno3:
        return recurBy<Quadrature::kWeno3, IsGraded>(from, to, side, seed);
      case Quadrature::kWeno5:
        return recurBy<Quadrature::kWeno5, IsGraded>(from, to, side, seed);
      case Quadrature::kExponentialWeno:
        return recurBy<Quadrature::kExponentialWeno, IsGraded>(from, to, side, seed);
      case Quadrature::kEno:
        return recurBy<Quadrature::kEno, IsGraded>(from, to, side, seed);
    }
  }

  // The five differences about the cell that ends at `at`, in units of its own width, and their four jumps.
  static SHARPWAVE_INLINE void differences(const Vec* at, int step, const double* ratios, Vec* rise, Vec* bend) {
    SHARPWAVE_UNROLL
    for (int k = 0; k < 5; k++) {
      rise[k] = at[(k - 2) * step] - at[(k - 3) * step];
      if (ratios != nullptr && k != 2) rise[k] *= ratios[k < 2 ? k : k - 1];
    }
    SHARPWAVE_UNROLL
    for (int k = 0; k < 4; k++) bend[k] = rise[k + 1] - rise[k];
  }

  template <Quadrature Rule, bool IsGraded>
  __attribute__((noinline)) void recurBy(const Vec* __restrict from, Vec* __restrict to, int side, Vec seed) const {
    const int step = 1 - 2 * side, stop = outer_[1 - side] + step;
    const int lastSeeded = isPeriodic_ ? outer_[side] - step : inner_[side];
    const CellRow<double>* rows = IsGraded ? rowsOf(side) : nullptr;
    const Vec gauge = gauge_, least = leastCarry_;
    // Meanwhile memory fetches where this bundle will write, and where the next one will read. A panel has no use for
    // that, and stays on one address.
    const int turns = isAdjacent_ ? 0 : kLanes - 1;
    const ptrdiff_t stride = plan_.linesAtOnce > kWidestVector ? 0 : plan_.stride, across = starts_[1] - starts_[0];
    const uintptr_t written = reinterpret_cast<uintptr_t>(sum_.output + starts_[0]);
    const uintptr_t read = reinterpret_cast<uintptr_t>(sum_.input + starts_[0]) + sizeof(Vec) * across;
    Vec carry{}, rise[5], bend[4];
    for (int i = outer_[side]; i != stop; i += step) {
      const uintptr_t ahead = sizeof(double) * ((i & turns) * across + (i & ~turns) * stride);
      __builtin_prefetch(reinterpret_cast<const void*>(written + ahead), 1, 2);
      __builtin_prefetch(reinterpret_cast<const void*>(read + ahead), 0, 2);
      differences(from + i, step, IsGraded ? rows[i].ratios : nullptr, rise, bend);
      // A tail is cut off here, beside the chain of the recurrence and not in it.
      const Mask isSpent = abs(carry) < least;
      if constexpr (IsGraded) {
        carry = (isSpent ? Vec{} : rows[i].decay * carry) + cellIntegral<Rule>(rows[i], rise[2], bend, gauge);
      } else {
        carry = (isSpent ? Vec{} : row_.decay * carry) + cellIntegral<Rule>(row_, rise[2], bend, gauge);
      }
      if (__builtin_expect(step * (i - lastSeeded) <= 0, 0))
        carry = edge_[side] == static_cast<double>(i) ? seed : carry;
      to[i] = carry;
    }
  }

  // How much of the later terms to drop. They remember a kink for as long as the kernel does, and so must this.
  void findKinks(const Term& input, int side, Vec* kinks) const {
    const int step = 1 - 2 * side, stop = outer_[1 - side] + step;
    Vec trail{}, rise[5], bend[4];
    for (int i = outer_[side]; i != stop; i += step) {
      differences(input.points + i, step, plan_.rows == CellRows::kCell ? rowsOf(side)[i].ratios : nullptr, rise, bend);
      const Mask isTrailing = (trail > kLeastTail) & (edge_[side] != static_cast<double>(i));
      kinks[i] = trail = max(isTrailing ? trail * decayAt(side, i) : Vec{}, 1.0 - kinkFilter(rise, bend, gauge_));
    }
    for (int i = outer_[side]; isPeriodic_ && i != stop; i += step) {
      const Vec behind = trail > kLeastTail ? trail * decayAt(side, i) : Vec{};
      if (lanesGreater(behind, kinks[i]) == 0) return;
      kinks[i] = trail = max(behind, kinks[i]);
    }
  }

  Term gaugedInput() {
    Term input{buffers_[0], {}};
    for (int lane = 0; lane < kLanes; lane++) {
      for (int side = 0; side < 2; side++) input.ends[side][lane] = lines_[lane]->ends[side].value;
    }
    const Vec unit = sum_.unit > 0 ? splat(sum_.unit) : max(halfRange(input), splat(kLeastUnit));
    gauge_ = 1.0 / unit;
    leastCarry_ = kLeastCarry * unit;
    return input;
  }

  Vec halfRange(const Term& input) const {
    Vec least = isPeriodic_ ? input.points[0] : min(input.ends[0], input.ends[1]);
    Vec most = isPeriodic_ ? input.points[0] : max(input.ends[0], input.ends[1]);
    for (int i = outer_[0]; i <= outer_[1]; i++) {
      const Mask isInside = (edge_[0] <= static_cast<double>(i)) & (edge_[1] >= static_cast<double>(i));
      least = min(isInside ? input.points[i] : splat(kInfinity), least);
      most = max(isInside ? input.points[i] : splat(-kInfinity), most);
    }
    return 0.5 * most - 0.5 * least;
  }

  const ConvolutionPlan& plan_;
  const ConvolutionSum& sum_;
  const int lanes_;
  const bool isPeriodic_;
  bool isAdjacent_ = true;
  const Segment* segments_[kLanes];
  const LineData* lines_[kLanes];
  ptrdiff_t starts_[kLanes];
  // The first and last point of each lane, of any lane, and of all lanes.
  Vec edge_[2] = {};
  int outer_[2], inner_[2];
  Vec* buffers_[kConvolutionBuffers];
  const Vec* total_ = nullptr;
  unsigned chosen_ = 0;
  CellRow<Vec> row_ = {};
  Vec leak_{}, gauge_{}, leastCarry_{}, inward_[2] = {}, outward_[2] = {}, endDecay_[2] = {};
};

// The bundles read and write a few points each in turn, so that they visit a page of memory together.
template <int MostBundles>
void convolvePanel(const ConvolutionPlan& plan, const ConvolutionSum& sum, size_t first, int count, double* scratch) {
  std::optional<Bundle> bundles[MostBundles];
  int built = 0;
  for (int done = 0; done < count; done += kLanes) {
    bundles[built++].emplace(plan, sum, first + done, count - done < kLanes ? count - done : kLanes,
                             scratch + convolutionScratch(plan.points, done));
  }
  const int turn = MostBundles > 1 ? kPointsInTurn : plan.points + 2 * kConvolutionGhosts;
  for (int side = 0; side < 2; side++) {
    Bundle* chosen[MostBundles];
    int active = 0;
    for (int k = 0; k < built; k++) {
      if (bundles[k]->choose(side)) chosen[active++] = &*bundles[k];
    }
    if (active == 0) continue;
    for (int i = -kConvolutionGhosts; i < plan.points + kConvolutionGhosts; i += turn) {
      for (int k = 0; k < active; k++) chosen[k]->gather(i, i + turn);
    }
    for (int k = 0; k < active; k++) chosen[k]->convolve(side);
    for (int i = 0; i < plan.points; i += turn) {
      for (int k = 0; k < active; k++) chosen[k]->scatter(i, i + turn);
    }
  }
}

}  // namespace

void convolveSegments(const ConvolutionPlan& plan, const ConvolutionSum& sum, size_t first, int count,
                      double* scratch) {
  if (plan.linesAtOnce > kWidestVector) return convolvePanel<kPanelLines / kLanes>(plan, sum, first, count, scratch);
  for (int done = 0; done < count; done += kLanes) {
    convolvePanel<1>(plan, sum, first + done, count - done < kLanes ? count - done : kLanes, scratch);
  }
}

}  // namespace sharpwave::SHARPWAVE_TARGET
