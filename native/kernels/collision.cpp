#include "kernels/collision.h"

#include "kernels/maxwellian.h"

namespace sharpwave::SHARPWAVE_TARGET {
namespace {

// Sums of a function of velocity times 1, x, y and x² + y², taken row by row.
struct MomentSums {
  Vec total[4] = {}, row[3] = {};

  SHARPWAVE_INLINE void add(Vec value, Vec x) {
    const Vec moment = x * value;
    row[0] += value, row[1] += moment, row[2] += x * moment;
  }

  SHARPWAVE_INLINE void endRow(Vec y) {
    const Vec moment = y * row[0];
    total[0] += row[0], total[1] += row[1], total[2] += moment, total[3] += row[2] + y * moment;
    row[0] = row[1] = row[2] = Vec{};
  }
};

// Up to a vector of neighbouring points of space.
class Points {
 public:
  Points(const CollisionPlan& plan, const Collision& collision, ptrdiff_t row, int first, int count, double* scratch)
      : plan_(plan),
        collision_(collision),
        count_(count),
        point_(row * plan.lattice.counts[0] + first),
        offset_(row * plan.lattice.strides[1] + first),
        stride_(plan.lattice.strides[plan.dimensions]),
        copy_(scratch),
        maxwellian_(plan, scratch + ptrdiff_t{plan.counts[0]} * plan.counts[1] * kLanes) {}

  // Also copies the distribution to scratch, because its rows lie far apart.
  void measure() {
    const int columns = plan_.counts[0], count = count_;
    const ptrdiff_t stride = stride_;
    MomentSums sums;
    double* copy = copy_;
    for (int j = 0; j < plan_.counts[1]; j++) {
      const double* from = collision_.values + offset_ + j * plan_.lattice.strides[3];
      for (int i = 0; i < columns; i++, from += stride, copy += kLanes) {
        const Vec f = loadUpTo(from, count);
        __builtin_prefetch(from + kWidestVector, 0, 2);
        store(copy, f);
        sums.add(f, splat(plan_.velocities[0][i]));
      }
      sums.endRow(splat(plan_.velocities[1][j]));
    }
    sum_ = sums.total[0];
    for (int d = 0; d < 2; d++) velocity_[d] = sums.total[1 + d] / sum_;
    const Vec speedSquared = velocity_[0] * velocity_[0] + velocity_[1] * velocity_[1];
    variance_ = (sums.total[3] / sum_ - speedSquared) / static_cast<double>(plan_.dimensions);
    const Vec rounding = 0x1p-46 * speedSquared;
    variance_ = abs(variance_) < rounding ? rounding : variance_;

    const Vec density = sum_ * (plan_.spacings[0] * plan_.spacings[1]), temperature = variance_ / plan_.gasConstant;
    time_ = loadUpTo(collision_.knudsen + point_, count);
    if (plan_.densityExponent != 0 || plan_.temperatureExponent != 0) {
      time_ *=
          exponential(plan_.densityExponent * logarithm(density) + plan_.temperatureExponent * logarithm(temperature));
    }
    const Vec gas[kGasPlanes] = {density, velocity_[0], velocity_[1], temperature, time_};
    const ptrdiff_t points = ptrdiff_t{plan_.lattice.counts[0]} * (plan_.dimensions == 2 ? plan_.lattice.counts[1] : 1);
    for (int plane = 0; plane < kGasPlanes; plane++)
      storeUpTo(collision_.gas + plane * points + point_, gas[plane], count);
  }

  int relax() {
    const unsigned wanted = lanesGreater(sum_, Vec{}) & lanesGreater(variance_, Vec{}) & ((1u << count_) - 1);
    const Mask failed = maxwellian_.fit(velocity_, variance_, wanted);
    Vec excess[4] = {};
    if (plan_.maxwellian != MaxwellianKind::kSampled) findExcess(excess);
    update(excess, failed);
    return __builtin_popcount(wanted & lanesGreater(failed ? splat(1) : Vec{}, Vec{}));
  }

 private:
  // The polynomial that carries the moments of M - f. Those of the difference are exact to its own rounding.
  void findExcess(Vec (&excess)[4]) const {
    const double* copy = copy_;
    MomentSums sums;
    for (int j = 0; j < plan_.counts[1]; j++) {
      const Vec height = sum_ * load(maxwellian_.factors[1] + j * kLanes);
      for (int i = 0; i < plan_.counts[0]; i++, copy += kLanes) {
        sums.add(height * load(maxwellian_.factors[0] + i * kLanes) - load(copy),
                 load(maxwellian_.offsets[0] + i * kLanes));
      }
      sums.endRow(load(maxwellian_.offsets[1] + j * kLanes));
    }
    for (int n = 0; n < 4; n++) excess[n] = sums.total[n];
    solveSymmetric(maxwellian_.gram, excess);
  }

  void update(const Vec (&excess)[4], Mask failed) const {
    const bool isWeighted = plan_.maxwellian == MaxwellianKind::kEntropic;
    const int columns = plan_.counts[0], count = count_;
    const ptrdiff_t stride = stride_;
    const Vec frequency = 1 / (time_ + collision_.duration);
    const Vec share = collision_.duration / (time_ + collision_.duration), linear = excess[1], quadratic = excess[3];
    const double *copy = copy_, *factors = maxwellian_.factors[0], *offsets = maxwellian_.offsets[0];
    double *values = collision_.values, *rates = collision_.rates;
    for (int j = 0; j < plan_.counts[1]; j++) {
      const Vec y = load(maxwellian_.offsets[1] + j * kLanes), across = load(maxwellian_.factors[1] + j * kLanes);
      const Vec height = sum_ * across, constant = excess[0] + y * (excess[2] + y * quadratic);
      ptrdiff_t at = offset_ + j * plan_.lattice.strides[3];
      for (int i = 0; i < columns; i++, at += stride, copy += kLanes) {
        const Vec x = load(offsets + i * kLanes), along = load(factors + i * kLanes), f = load(copy);
        const Vec polynomial = constant + x * (linear + x * quadratic);
        const Vec gap = failed ? Vec{} : (height * along - f) - (isWeighted ? across * along * polynomial : polynomial);
        storeUpTo(values + at, f + share * gap, count);
        if (rates == nullptr) continue;
        __builtin_prefetch(rates + at + kWidestVector, 1, 2);
        storeUpTo(rates + at, frequency * gap, count);
      }
    }
  }

  const CollisionPlan& plan_;
  const Collision& collision_;
  const int count_;
  const ptrdiff_t point_, offset_, stride_;
  double* const copy_;
  Maxwellian maxwellian_;
  Vec sum_{}, velocity_[2] = {}, variance_{}, time_{};
};

}  // namespace

int64_t collide(const CollisionPlan& plan, const Collision& collision, ptrdiff_t row, int first, int width,
                double* scratch) {
  int64_t failed = 0;
  for (int done = 0; done < width; done += kLanes) {
    Points points(plan, collision, row, first + done, width - done < kLanes ? width - done : kLanes, scratch);
    points.measure();
    if (!collision.onlyMeasures) failed += points.relax();
  }
  return failed;
}

}  // namespace sharpwave::SHARPWAVE_TARGET
