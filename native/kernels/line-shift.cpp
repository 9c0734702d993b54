// A line is copied to scratch, moved by whole cells on the way. Along the first axis a vector holds neighbouring cells
// of one line; along any other, the same cell of neighbouring lines.
#include "kernels/line-shift.h"

#include "kernels/portions.h"

namespace sharpwave::SHARPWAVE_TARGET {
namespace {

class Line {
 public:
  Line(const ShiftPlan& plan, const Shift& shift, const int* index) : shift_(shift), ends_(plan.axes[0].ends) {
    const auto& [counts, strides] = plan.lattice;
    const int axis = plan.axes[0].axis, mirrorAxis = plan.axes[0].mirrorAxis;
    count = counts[axis], stride = strides[axis];
    ptrdiff_t numbering[kLatticeAxes];
    for (int other = 0; other < kLatticeAxes; other++) {
      numbering[other] = other == axis ? 0 : lines_;
      if (other != axis) lines_ *= counts[other];
    }
    const ptrdiff_t turn = counts[mirrorAxis] - 1 - 2 * index[mirrorAxis];
    offsets[0] = offsetOf(index, strides), offsets[1] = offsets[0] + turn * strides[mirrorAxis];
    numbers_[0] = offsetOf(index, numbering), numbers_[1] = numbers_[0] + turn * numbering[mirrorAxis];
  }

  // Null stands for zeros.
  SHARPWAVE_INLINE const double* at(ptrdiff_t cell) const {
    const CellSource source = sourceOf(cell, ends_, count);
    if (source.kind == CellSource::kLine) return shift_.input + offsets[source.isMirrored] + source.cell * stride;
    if (source.kind == CellSource::kZero) return nullptr;
    const int side = source.kind == CellSource::kHighGhosts;
    const ptrdiff_t layer = source.cell < shift_.ghostDepths[side] ? source.cell : shift_.ghostDepths[side] - 1;
    return shift_.ghosts[side] + layer * lines_ + numbers_[source.isMirrored];
  }

  ptrdiff_t count, stride, offsets[2];

 private:
  const Shift& shift_;
  const LineEnd* ends_;
  ptrdiff_t lines_ = 1, numbers_[2];
};

void gatherAlong(const Line& line, const Shift& shift, bool isPeriodic, ptrdiff_t from, ptrdiff_t to, double* into) {
  const double scale = 1 / shift.unit, *first = shift.input + line.offsets[0];
  for (ptrdiff_t cell = from; cell < to;) {
    const double* source = line.at(cell);
    const bool isRun = isPeriodic || (cell >= 0 && cell < line.count);
    const ptrdiff_t rest = isRun ? first + line.count - source : 1, length = rest < to - cell ? rest : to - cell;
    if (length >= kLanes) {
      for (ptrdiff_t n = 0; n + kLanes < length; n += kLanes) store(into + n, load(source + n) * scale);
      store(into + length - kLanes, load(source + length - kLanes) * scale);
    } else {
      for (ptrdiff_t n = 0; n < length; n++) into[n] = source ? source[n] * scale : 0;
    }
    cell += length, into += length;
  }
}

// Fills the lanes of `mask`, which move by the same number of whole cells.
template <bool IsMasked>
void gatherAcross(const Line& line, double scale, int width, Mask mask, ptrdiff_t from, ptrdiff_t to, double* into) {
  const auto put = [&](const double* source) {
    const Vec value = source ? loadUpTo(source, width) * scale : Vec{};
    store(into, IsMasked ? (mask ? value : load(into)) : value);
    into += kLanes;
  };
  ptrdiff_t cell = from;
  for (; cell < to && cell < 0; cell++) put(line.at(cell));
  const ptrdiff_t end = to < line.count ? to : line.count, stride = line.stride;
  for (const double* source = line.at(cell); cell < end; cell++, source += stride) put(source);
  for (; cell < to; cell++) put(line.at(cell));
}

// Xiong, Qiu, Xu and Christlieb (2014), (2.18) to (2.23): each cell allows its faces the share that keeps it in bounds.
template <bool HasUpper>
int64_t limitFluxes(const Strip& strip, double* fallShares, double* riseShares) {
  const Vec zero{}, one = splat(1), fraction = strip.fraction, lower = splat(strip.lower), upper = splat(strip.upper);
  const ptrdiff_t step = strip.step, end = strip.vectors * kLanes;
  const double* values = strip.values;
  double* excess = strip.excess;
  ptrdiff_t first = end, last = -1;
  store(excess - kLanes, zero);
  for (ptrdiff_t at = 0; at < end; at += kLanes) {
    const Vec own = load(values + at), low = own + fraction * (load(values + at - step) - own);
    const Vec in = load(excess + at - step), out = load(excess + at);
    const Vec fall = max(out, zero) - min(in, zero), below = max(low - lower, zero);
    const Vec rise = max(in, zero) - min(out, zero), above = max(upper - low, zero);
    Vec fallShare = one, riseShare = one;
    if ((lanesGreater(fall, below) | (HasUpper ? lanesGreater(rise, above) : 0)) != 0) {
      fallShare = fall > below ? below / fall : one;
      if (HasUpper) riseShare = rise > above ? above / rise : one;
      first = first < at ? first : at, last = at;
    }
    store(fallShares + at, fallShare);
    if (HasUpper) store(riseShares + at, riseShare);
  }
  store(fallShares + end, one), store(riseShares + end, one);

  int64_t limited = 0;
  for (ptrdiff_t at = first > 0 ? first - kLanes : 0; at <= last; at += kLanes) {
    const Vec flux = load(excess + at);
    Vec share = flux > 0 ? load(fallShares + at) : load(fallShares + at + step);
    if (HasUpper) share = min(share, flux > 0 ? load(riseShares + at + step) : load(riseShares + at));
    limited += strip.countOf(lanesGreater(one, share), at);
    store(excess + at, flux * share);
  }
  return limited;
}

struct Destination {
  double* first;
  ptrdiff_t advance, vectors;
  // How many lanes of each vector, and of the last, are cells.
  int width, lastWidth;
};

template <bool IsConservative, bool IsBounded>
void update(const Strip& strip, const Shift& shift, const Destination& to) {
  const double *values = strip.values + strip.countFrom, *excess = strip.excess + strip.countFrom;
  const Vec fraction = strip.fraction, weight = splat(shift.weight * shift.unit);
  const Vec lower = splat(strip.lower), upper = splat(strip.upper);
  const ptrdiff_t step = strip.step, advance = to.advance;
  const bool accumulates = shift.accumulates;
  double* output = to.first;
  const auto write = [&](int width) {
    const Vec own = load(values), left = load(values - step);
    Vec value = own + fraction * (left - own) + (IsConservative ? load(excess - step) - load(excess) : load(excess));
    // Only rounding is cut off here.
    if (IsBounded) value = min(max(upper, max(own, left)), max(min(lower, min(own, left)), value));
    storeUpTo(output, accumulates ? loadUpTo(output, width) + weight * value : weight * value, width);
    values += kLanes, excess += kLanes, output += advance;
  };
  const ptrdiff_t whole = to.width < kLanes ? 0 : to.vectors - 1;
  for (ptrdiff_t n = 0; n < whole; n++) write(kLanes);
  for (ptrdiff_t n = whole; n < to.vectors; n++) write(n == to.vectors - 1 ? to.lastWidth : to.width);
}

int64_t finish(const ShiftPlan& plan, const Shift& shift, const Strip& strip, ptrdiff_t room, const Destination& to) {
  const ShiftKind kind = plan.method.kind;
  const bool isBounded = shift.lower > -kInfinity || shift.upper < kInfinity;
  int64_t limited = writePortions(plan.method, strip);
  if (isBounded && kind != ShiftKind::kCentral && kind != ShiftKind::kParabola && kind != ShiftKind::kPointwise) {
    double *fallShares = strip.excess + room, *riseShares = fallShares + room;
    limited += shift.upper < kInfinity ? limitFluxes<true>(strip, fallShares, riseShares)
                                       : limitFluxes<false>(strip, fallShares, riseShares);
  }
  if (kind == ShiftKind::kPointwise) {
    update<false, false>(strip, shift, to);
  } else if (isBounded) {
    update<true, true>(strip, shift, to);
  } else {
    update<true, false>(strip, shift, to);
  }
  return limited;
}

double displacementOf(const ShiftPlan& plan, const Shift& shift, const int* index, int lane) {
  const ptrdiff_t* strides = plan.axes[0].speedStrides;
  return shift.speeds[0][offsetOf(index, strides) + lane * strides[0]] * shift.cellsPerSpeed[0];
}

// The limiter reads the excess of the two cells before a line and of one after it.
constexpr int kBefore = 2, kAfter = 1, kReach = 3;

int64_t shiftAlong(const ShiftPlan& plan, const Shift& shift, const int* index, double* scratch) {
  const Line line(plan, shift, index);
  double fraction;
  const ptrdiff_t whole = splitDisplacement(displacementOf(plan, shift, index, 0), plan.axes[0], line.count,
                                            shift.ghostDepths[0] + shift.ghostDepths[1], fraction);
  constexpr int kLead = kLanes > kBefore ? kLanes : 2 * kLanes;
  const ptrdiff_t vectors = (kLead + line.count + kAfter + kLanes - 1) / kLanes;
  const ptrdiff_t room = (vectors + 1) * kLanes;
  double* values = scratch + kShiftHalo;
  gatherAlong(line, shift, plan.axes[0].ends[0] == LineEnd::kPeriodic, -whole - kLead - kReach,
              -whole - kLead + vectors * kLanes + kReach, values - kReach);
  const Strip strip{
      values, values + room + kShiftHalo, 1,        vectors, splat(fraction), shift.lower, shift.upper, shift.epsilon,
      kLead,  kLead + line.count,         kAllLanes};
  const ptrdiff_t written = (line.count + kLanes - 1) / kLanes;
  return finish(
      plan, shift, strip, room,
      {shift.output + line.offsets[0], kLanes, written, kLanes, static_cast<int>(line.count - (written - 1) * kLanes)});
}

int64_t shiftAcross(const ShiftPlan& plan, const Shift& shift, const int* index, int width, double* scratch) {
  const Line line(plan, shift, index);
  Vec fractions{};
  Mask wholes{};
  for (int lane = 0; lane < kLanes; lane++) {
    double fraction;
    wholes[lane] = splitDisplacement(displacementOf(plan, shift, index, lane < width ? lane : width - 1), plan.axes[0],
                                     line.count, shift.ghostDepths[0] + shift.ghostDepths[1], fraction);
    fractions[lane] = fraction;
  }
  for (int lane = 0; lane < width; lane++) {
    bool isDone = false;
    for (int earlier = 0; earlier < lane; earlier++) isDone |= wholes[earlier] == wholes[lane];
    if (isDone) continue;
    const ptrdiff_t from = -wholes[lane] - kBefore - kReach, to = -wholes[lane] + line.count + kAfter + kReach;
    (lane == 0 ? gatherAcross<false> : gatherAcross<true>)(line, 1 / shift.unit, width, wholes == wholes[lane], from,
                                                           to, scratch);
  }
  const ptrdiff_t vectors = kBefore + line.count + kAfter, room = (vectors + 1) * kLanes;
  double* values = scratch + kReach * kLanes;
  const Strip strip{values,           values + room + kReach * kLanes,
                    kLanes,           vectors,
                    fractions,        shift.lower,
                    shift.upper,      shift.epsilon,
                    kBefore * kLanes, (kBefore + line.count) * kLanes,
                    (1u << width) - 1};
  return finish(plan, shift, strip, room, {shift.output + line.offsets[0], line.stride, line.count, width, width});
}

}  // namespace

ptrdiff_t splitDisplacement(double cells, const ShiftedAxis& axis, ptrdiff_t count, ptrdiff_t ghostDepth,
                            double& fraction) {
  double whole = __builtin_floor(cells);
  fraction = cells - whole;
  // An infinite displacement has the fraction NaN, and so has every value that it gives.
  if (fraction != fraction) return 0;
  const double reach = static_cast<double>(2 * count + ghostDepth + 2 * kShiftHalo);
  if (whole < reach && whole > -reach && (axis.ends[0] != LineEnd::kPeriodic || __builtin_fabs(whole) < count)) {
    return static_cast<ptrdiff_t>(whole);
  }
  const bool isClosed =
      axis.ends[0] == axis.ends[1] && (axis.ends[0] == LineEnd::kPeriodic || axis.ends[0] == LineEnd::kMirror);
  const double period = static_cast<double>(axis.ends[0] == LineEnd::kMirror ? 2 * count : count);
  return static_cast<ptrdiff_t>(isClosed ? __builtin_fmod(whole, period) : whole > 0 ? reach : -reach);
}

int64_t shiftLines(const ShiftPlan& plan, const Shift& shift, const ShiftSite& site, double* scratch) {
  if (plan.axes[0].axis == 0) return shiftAlong(plan, shift, site.index, scratch);
  int64_t limited = 0;
  for (ShiftSite part = site; part.width > 0; part.width -= kLanes, part.index[0] += kLanes) {
    limited += shiftAcross(plan, shift, part.index, part.width < kLanes ? part.width : kLanes, scratch);
  }
  return limited;
}

}  // namespace sharpwave::SHARPWAVE_TARGET
