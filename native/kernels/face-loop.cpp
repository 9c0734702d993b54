// Each face sees its two states in the frame of its normal, where the Riemann solvers of the Cartesian sweep apply.
#include "kernels/face-loop.h"

#include "kernels/euler.h"
#include "kernels/gather.h"
#include "kernels/row-kernels.h"

namespace sharpwave::SHARPWAVE_TARGET {
namespace {

using Gas = RootlessRows<Euler<2>>;
static_assert((3 * Gas::kFields + 2 * Gas::kPlanes + 1) * kRowStride <= kFaceLoopScratch);

// The sign bit, in the lanes whose entry is odd.
SHARPWAVE_INLINE Mask signsOf(const int32_t* entries) {
  using Entries = int32_t __attribute__((vector_size(4 * kLanes)));
  Entries narrow;
  std::memcpy(&narrow, entries, sizeof narrow);
  return -(__builtin_convertvector(narrow, Mask) & 1) & INT64_MIN;
}

class FaceTile {
 public:
  FaceTile(const FaceLoopPlan& plan, const MeshSolve& solve, ptrdiff_t first, int count, double* scratch)
      : plan_(plan),
        solve_(solve),
        first_(first),
        count_(count),
        law_(plan.line.physics.law),
        turned_(scratch),
        pointFluxes_(turned_ + Gas::kFields * kRowStride),
        sums_(pointFluxes_ + Gas::kFields * kRowStride),
        speeds_(sums_ + Gas::kFields * kRowStride),
        window_{speeds_ + kRowStride, speeds_ + (1 + Gas::kPlanes) * kRowStride} {}

  double run() const {
    FluxPlan line = plan_.line;
    line.layout.planeLength = kRowStride;
    FluxStage stage{};
    stage.input = turned_;
    stage.speeds[0] = solve_.globalSpeed;
    const RowKernels kernels = rowKernelsFor(line);
    ptrdiff_t limited = 0;
    const Faces faces{line, stage, 0, 1, kernels.fieldInSlot, window_, 0, count_, 0, pointFluxes_, &limited};
    for (int point = 0; point < plan_.points; point++) {
      if (solve_.velocities != nullptr) stage.coefficients = solve_.velocities + point * plan_.faceStride + first_;
      for (int side = 0; side < 2; side++) {
        turn(plan_.traceOffsets + (2 * point + side) * plan_.faceStride + first_);
        kernels.derive(line, stage, 0, 0, count_, window_[side]);
      }
      kernels.faceFluxes(faces);
      accumulate(point, stage.coefficients);
    }
    return turnBack();
  }

 private:
  // Burgers' flux is u^2 / 2 times the sum of the normal's components. Where that is negative, -u obeys the usual law.
  SHARPWAVE_INLINE Vec factor(int i) const {
    return law_ == Law::kBurgers ? load(plan_.normalX + first_ + i) + load(plan_.normalY + first_ + i) : splat(1);
  }

  void turn(const int32_t* offsets) const {
    const double *traces = solve_.traces, *normalX = plan_.normalX + first_, *normalY = plan_.normalY + first_;
    const ptrdiff_t planeLength = plan_.tracePlaneLength;
    double* const turned = turned_;
    for (int i = 0, count = count_; i < count; i += kLanes) {
      const Vec value = gather(traces, offsets + i);
      if (law_ != Law::kEuler) {
        store(turned + i, factor(i) < 0.0 ? -value : value);
        continue;
      }
      const Vec x = gather(traces + planeLength, offsets + i), y = gather(traces + 2 * planeLength, offsets + i);
      const Vec energy = gather(traces + 3 * planeLength, offsets + i);
      storePlane(turned + i, 0, value);
      storePlane(turned + i, 1, x * load(normalX + i) + y * load(normalY + i));
      storePlane(turned + i, 2, y * load(normalX + i) - x * load(normalY + i));
      storePlane(turned + i, 3, energy);
    }
  }

  void accumulate(int point, const double* velocities) const {
    const double weight = plan_.weights[point];
    for (int i = 0; i < count_; i += kLanes) {
      for (int field = 0; field < plan_.fields; field++) {
        const Vec before = point == 0 ? Vec{} : Cells{sums_ + i}[field];
        storePlane(sums_ + i, field, before + weight * Cells{pointFluxes_ + i}[field]);
      }
      const Cells left{window_[0] + i}, right{window_[1] + i};
      const Vec speed = law_ == Law::kEuler     ? Gas::fastestSpeed(left, right)
                        : law_ == Law::kBurgers ? max(abs(left[0]), abs(right[0]))
                                                : abs(load(velocities + i));
      store(speeds_ + i, max(speed, point == 0 ? splat(solve_.globalSpeed) : load(speeds_ + i)));
    }
  }

  double turnBack() const {
    const ptrdiff_t stride = plan_.faceStride;
    Vec fastest{};
    for (int i = 0; i < count_; i += kLanes) {
      const ptrdiff_t face = first_ + i;
      const Cells sums{sums_ + i};
      const Vec length = load(plan_.lengths + face), open = load(plan_.openness + face) * length;
      double* fluxes = solve_.fluxes + face;
      fastest = max(loadUpTo(speeds_ + i, count_ - i), fastest);
      store(fluxes, sums[0] * factor(i) * open);
      store(fluxes + plan_.fields * stride, load(speeds_ + i) * abs(factor(i)) * length);
      if (law_ != Law::kEuler) continue;
      const Vec across = sums[1] * length, along = sums[2] * open;
      const Vec normalX = load(plan_.normalX + face), normalY = load(plan_.normalY + face);
      store(fluxes + stride, across * normalX - along * normalY);
      store(fluxes + 2 * stride, across * normalY + along * normalX);
      store(fluxes + 3 * stride, sums[3] * open);
    }
    return largestLane(fastest);
  }

  const FaceLoopPlan& plan_;
  const MeshSolve& solve_;
  const ptrdiff_t first_;
  const int count_;
  const Law law_;
  double *const turned_, *const pointFluxes_, *const sums_, *const speeds_;
  double* const window_[2];
};

}  // namespace

double solveMeshFaces(const FaceLoopPlan& plan, const MeshSolve& solve, ptrdiff_t first, int count, double* scratch) {
  return FaceTile(plan, solve, first, count, scratch).run();
}

double rateOfCells(const FaceLoopPlan& plan, const double* fluxes, ptrdiff_t first, int count) {
  const double* speeds = fluxes + plan.fields * plan.faceStride;
  Vec rate{};
  for (int i = 0; i < count; i += kLanes) {
    Vec sum{};
    for (int edge = 0; edge < 3; edge++)
      sum += gather(speeds, plan.facesAround + edge * plan.cellStride + first + i, 1);
    // The cells that pad the last vector have no inverse area.
    rate = max(sum * load(plan.inverseAreas + first + i), rate);
  }
  return 0.5 * largestLane(rate);
}

void updateCells(const FaceLoopPlan& plan, const CellUpdate& update, ptrdiff_t first, int count) {
  const CellUpdate stage = update;
  const ptrdiff_t cellStride = plan.cellStride, planeLength = plan.line.layout.planeLength;
  const int32_t* around = plan.facesAround + first;
  const double* inverseAreas = plan.inverseAreas + first;
  for (int field = 0; field < plan.fields; field++) {
    const double* fluxes = stage.fluxes + field * plan.faceStride;
    for (int i = 0; i < count; i += kLanes) {
      Vec outflow{};
      SHARPWAVE_UNROLL
      for (int edge = 0; edge < 3; edge++) {
        const int32_t* entries = around + edge * cellStride + i;
        outflow += (Vec)((Mask)gather(fluxes, entries, 1) ^ signsOf(entries));
      }
      const ptrdiff_t at = field * planeLength + first + i;
      Vec loss = outflow * load(inverseAreas + i);
      if (stage.source != nullptr) loss -= load(stage.source + at);
      const Vec base = load(stage.base + at);
      storeUpTo(stage.output + at, base + stage.weight * ((load(stage.input + at) - base) - stage.dt * loss),
                count - i);
    }
  }
}

ptrdiff_t inspectCells(const FaceLoopPlan& plan, const double* values, ptrdiff_t first, int count) {
  const RowKernels kernels = rowKernelsFor(plan.line);
  Survey survey{};
  for (int field = 0; field < plan.fields; field += kernels.fields) {
    kernels.survey(plan.line, values + field * plan.line.layout.planeLength, first, count, survey);
  }
  return survey.firstInadmissible;
}

}  // namespace sharpwave::SHARPWAVE_TARGET
