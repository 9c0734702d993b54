// A Hamilton-Jacobi stage, row by row: derivatives and numerical Hamiltonian never leave the cache.
#include "kernels/hamiltonian-sweep.h"

#include "kernels/numerical-hamiltonian.h"
#include "kernels/one-sided.h"
#include "kernels/rows.h"

namespace sharpwave::SHARPWAVE_TARGET {
namespace {

// The rows of scratch. Derivatives start at the second, for the margin.
constexpr int kDerivatives = 1, kWinds = 7, kCarried = 10, kValues = 13;

// A run of points along x, and whether the run before it was the one below.
struct Run {
  ptrdiff_t offset;
  int count;
  bool follows;
};

// A tile's rows are too short for the processor to see them coming.
SHARPWAVE_INLINE void prefetch(const double* row, int count) {
  for (int i = 0; i < count; i += kWidestVector) __builtin_prefetch(row + i, 0, 2);
}

template <class Visit>
SHARPWAVE_INLINE void forEachRow(const Layout& layout, const Box& box, Visit visit) {
  for (int k = box.from[2]; k < box.to[2]; k++) {
    for (int j = box.from[1]; j < box.to[1]; j++) {
      visit(Run{layout.origin + box.from[0] + j * layout.strides[1] + k * layout.strides[2], box.to[0] - box.from[0],
                j > box.from[1]});
    }
  }
}

GradientRow deriveInto(double* scratch, const HamiltonianPlan& plan, const DerivativeRule& rule,
                       const HamiltonianStage& stage, Run run, const double* winds) {
  const auto [offset, count, follows] = run;
  GradientRow row{offset, count, {}, {}};
  for (int axis = 0; axis < plan.layout.dimensions; axis++) {
    double *backward = scratch + (kDerivatives + 2 * axis) * kGradientStride, *forward = backward + kGradientStride;
    oneSidedDerivatives(rule, stage,
                        {stage.input + offset, plan.layout.strides[axis], plan.inverseSpacing[axis], count,
                         stage.metrics == nullptr ? nullptr : stage.metrics + axis * plan.layout.planeLength + offset,
                         winds == nullptr ? nullptr : winds + axis * kGradientStride, backward, forward,
                         scratch + (kCarried + axis) * kGradientStride, follows && axis == 1});
    row.backward[axis] = backward, row.forward[axis] = forward;
  }
  return row;
}

const double* hamiltonianRow(const HamiltonianPlan& plan, const HamiltonianStage& stage, Run run, double* scratch) {
  const ptrdiff_t offset = run.offset;
  if (plan.hamiltonian.kind == HamiltonianKind::kTabulated) return stage.coefficients + offset;
  double *winds = plan.upwindFirst ? scratch + kWinds * kGradientStride : nullptr,
         *values = scratch + kValues * kGradientStride;
  GradientRow row{offset, run.count, {}, {}};
  if (plan.derivatives.method == DerivativeMethod::kGiven) {
    for (int axis = 0; axis < plan.layout.dimensions; axis++) {
      row.backward[axis] = stage.derivatives + 2 * axis * plan.layout.planeLength + offset;
      row.forward[axis] = row.backward[axis] + plan.layout.planeLength;
    }
  } else {
    if (plan.upwindFirst) {
      constexpr DerivativeRule kFirstOrder{DerivativeMethod::kEno, 1, 1, WenoWeights::kZ, 0, kInfinity};
      numericalHamiltonian(plan, stage, deriveInto(scratch, plan, kFirstOrder, stage, run, nullptr), nullptr, winds);
    }
    row = deriveInto(scratch, plan, plan.derivatives, stage, run, winds);
  }
  for (int axis = 0; stage.dt < 0 && axis < 3; axis++) {
    const double* backward = row.backward[axis];
    row.backward[axis] = row.forward[axis], row.forward[axis] = backward;
  }
  numericalHamiltonian(plan, stage, row, values, nullptr);
  return values;
}

}  // namespace

GradientRange surveyGradients(const HamiltonianPlan& plan, const double* values, const double* metrics,
                              const Box& box) {
  const Layout& layout = plan.layout;
  const bool isGiven = plan.derivatives.method == DerivativeMethod::kGiven;
  Vec lowest[3], highest[3];
  for (int axis = 0; axis < 3; axis++) lowest[axis] = splat(kInfinity), highest[axis] = splat(-kInfinity);
  forEachRow(layout, box, [&](Run run) {
    for (int axis = 0; axis < layout.dimensions; axis++) {
      const ptrdiff_t first = isGiven ? 2 * axis * layout.planeLength : -layout.strides[axis];
      const ptrdiff_t second = isGiven ? first + layout.planeLength : layout.strides[axis];
      const double* row = values + run.offset;
      if (axis > 0) prefetch(row + second + 2 * layout.strides[1], run.count);
      Vec low = lowest[axis], high = highest[axis];
      for (int i = 0; i < run.count; i += kLanes) {
        const int left = run.count - i;
        Vec backward = loadUpTo(row + i + first, left), forward = loadUpTo(row + i + second, left);
        if (!isGiven) {
          const Vec centre = loadUpTo(row + i, left);
          backward = centre - backward, forward = forward - centre;
        }
        if (metrics != nullptr) {
          const Vec metric = loadUpTo(metrics + axis * layout.planeLength + run.offset + i, left);
          backward *= metric, forward *= metric;
        }
        low = min(min(backward, forward), low), high = max(max(backward, forward), high);
      }
      lowest[axis] = low, highest[axis] = high;
    }
  });
  GradientRange range{};
  for (int axis = 0; axis < layout.dimensions; axis++) {
    // Adding zero drops the sign of a zero, which would depend on the order.
    const double scale = isGiven ? 1 : plan.inverseSpacing[axis];
    range.lowest[axis] = smallestLane(lowest[axis]) * scale + 0.0;
    range.highest[axis] = largestLane(highest[axis]) * scale + 0.0;
  }
  return range;
}

void writeDerivatives(const HamiltonianPlan& plan, const HamiltonianStage& stage, const Box& box, double* scratch) {
  forEachRow(plan.layout, box, [&](Run run) {
    const auto [offset, count, follows] = run;
    deriveInto(scratch, plan, plan.derivatives, stage, run, nullptr);
    for (int plane = 0; plane < 2 * plan.layout.dimensions; plane++) {
      std::memcpy(stage.output + plane * plan.layout.planeLength + offset,
                  scratch + (kDerivatives + plane) * kGradientStride, sizeof(double) * count);
    }
  });
}

ptrdiff_t hamiltonianStage(const HamiltonianPlan& plan, const HamiltonianStage& stage, const Box& box,
                           double* scratch) {
  Survey survey{};
  const double weight = stage.weight, dt = stage.dt;
  const ptrdiff_t nextRow = plan.layout.dimensions > 1 ? (plan.layout.ghosts + 1) * plan.layout.strides[1] : 0;
  forEachRow(plan.layout, box, [&](Run run) {
    const auto [offset, count, follows] = run;
    const double *input = stage.input + offset, *base = stage.base + offset;
    const double* source = stage.source == nullptr ? nullptr : stage.source + offset;
    double* output = stage.output + offset;
    prefetch(base, count), prefetch(output, count), prefetch(input + nextRow, count);
    if (plan.hamiltonian.kind == HamiltonianKind::kFront) {
      for (const int plane : plan.hamiltonian.planes) {
        if (plane >= 0) prefetch(stage.coefficients + plane * plan.layout.planeLength + offset, count);
      }
    }
    const double* losses = hamiltonianRow(plan, stage, run, scratch);
    for (int i = 0; i < count; i += kLanes) {
      const Vec loss = source == nullptr ? load(losses + i) : load(losses + i) - load(source + i);
      const Vec start = load(base + i), result = start + weight * ((load(input + i) - start) - dt * loss);
      storeUpTo(output + i, result, count - i);
      const unsigned pastEnd = count - i < kLanes ? kAllLanes << (count - i) & kAllLanes : 0;
      noteInadmissible(lanesGreater(splat(kInfinity), abs(result)) | pastEnd, offset + i, survey);
    }
  });
  return survey.firstInadmissible;
}

}  // namespace sharpwave::SHARPWAVE_TARGET
