#include "kernels/flux-sweep.h"

#include "kernels/inverse-widths.h"
#include "kernels/row-kernels.h"

namespace sharpwave::SHARPWAVE_TARGET {
namespace {

ptrdiff_t offsetOf(const Layout& layout, int i, int j, int k) {
  return layout.origin + i + j * layout.strides[1] + k * layout.strides[2];
}

// Sweeps x within a row, and marches along y and z with a ring of derived rows, so that fluxes never leave the cache.
class BlockSweep {
 public:
  static size_t scratchDoubles(const RowKernels& kernels) {
    return static_cast<size_t>((2 * kernels.reach + 1) * kernels.planes + 3 * kernels.fields) * kRowStride;
  }

  BlockSweep(const FluxPlan& plan, const FluxStage& stage, const Box& block, double* scratch)
      : plan_(plan), stage_(stage), block_(block), kernels_(rowKernelsFor(plan)), width_(block.to[0] - block.from[0]) {
    const auto take = [&scratch](int planes) { return (scratch += planes * kRowStride) - planes * kRowStride; };
    for (int k = 0; k < 2 * kernels_.reach; k++) ring_[k] = take(kernels_.planes);
    row_ = take(kernels_.planes);
    fluxesAlongX_ = take(kernels_.fields);
    fluxesBehind_ = take(kernels_.fields);
    fluxesAhead_ = take(kernels_.fields);
  }

  template <int Dimensions>
  Survey run() {
    if constexpr (Dimensions == 3) parkDivergenceAlongZ();
    for (int k = block_.from[2]; k < block_.to[2]; k++) {
      if constexpr (Dimensions > 1) startMarch(1, rowOffset(block_.from[1], k));
      for (int j = block_.from[1]; j < block_.to[1]; j++) {
        const ptrdiff_t offset = rowOffset(j, k);
        if constexpr (Dimensions > 1) march(1, offset, stage_.base + offset);
        sweepAlongX(offset, upcoming(stage_.output + offset, Dimensions > 1 ? nullptr : stage_.base + offset));
        for (int field = 0; field < kernels_.fields; field++) update<Dimensions>(field, offset);
        if (kernels_.addForce != nullptr) kernels_.addForce(plan_, stage_, kernels_.reach, offset, width_);
        kernels_.survey(plan_, stage_.output, offset, width_, survey_);
      }
    }
    return survey_;
  }

  Survey runFaces() {
    const int axis = stage_.faceAxis, along = axis == 2 ? 2 : 1, across = 3 - along;
    for (int q = block_.from[across]; q < block_.to[across]; q++) {
      for (int p = block_.from[along]; p < block_.to[along]; p++) {
        const ptrdiff_t offset = along == 1 ? rowOffset(p, q) : rowOffset(q, p);
        if (axis == 0) {
          sweepAlongX(offset);
        } else {
          if (p == block_.from[along]) startMarch(axis, offset);
          march(axis, offset);
        }
      }
    }
    return survey_;
  }

 private:
  ptrdiff_t rowOffset(int j, int k) const { return offsetOf(plan_.layout, block_.from[0], j, k); }

  Upcoming upcoming(const double* one, const double* other) const { return {{one, other}, plan_.layout.planeLength}; }

  // fieldInSlot swaps two slots, so it is its own inverse.
  int planeOf(int axis, int field) const { return kernels_.fieldInSlot(axis, field) * kRowStride; }

  void computeFluxes(int axis, const double* const* window, ptrdiff_t offset, int count, int firstOwned, double* fluxes,
                     Upcoming upcoming = {}) {
    if (plan_.inverseSpacing[axis] == 0) {
      std::memset(fluxes, 0, sizeof(double) * kernels_.fields * kRowStride);
      return;
    }
    const Faces faces{plan_,  stage_, axis,       kernels_.reach, kernels_.fieldInSlot,  window,
                      offset, count,  firstOwned, fluxes,         &survey_.limitedFaces, upcoming};
    for (int i = 0; !kernels_.prefetches && i < count; i += kWidestVector) upcoming.prefetch(kernels_.fields, i);
    kernels_.faceFluxes(faces);
    if (kernels_.limit != nullptr) survey_.limitedFaces += kernels_.limit(faces);
    for (int field = 0; stage_.faceAxis >= 0 && field < kernels_.fields; field++) {
      for (int i = 0; i < count; i += kLanes) writeFaces(faces, i, field, load(fluxes + planeOf(axis, field) + i));
    }
  }

  bool ownsFirstFace(int axis) const {
    return block_.from[axis] == 0 && (stage_.faceAxis >= 0 || !plan_.skipsFirstFaces[axis]);
  }

  void sweepAlongX(ptrdiff_t offset, Upcoming upcoming = {}) {
    const int reach = kernels_.reach;
    kernels_.derive(plan_, stage_, 0, offset - reach, width_ + 2 * reach, row_);
    const double* window[2 * kLongestReach];
    for (int k = 0; k < 2 * reach; k++) window[k] = row_ + k;
    computeFluxes(0, window, offset, width_ + 1, ownsFirstFace(0) ? 0 : 1, fluxesAlongX_, upcoming);
  }

  // Computes the fluxes into the row at `offset`.
  void startMarch(int axis, ptrdiff_t offset) {
    for (int k = 0; k < 2 * kernels_.reach; k++) {
      kernels_.derive(plan_, stage_, axis, offset + (k - kernels_.reach) * plan_.layout.strides[axis], width_,
                      ring_[k]);
    }
    computeFluxes(axis, ring_, offset, width_, ownsFirstFace(axis) ? 0 : width_, fluxesAhead_);
  }

  // Moves on to the row at `offset`, which then has its fluxes behind and ahead.
  void march(int axis, ptrdiff_t offset, const double* upcomingRow = nullptr) {
    const int last = 2 * kernels_.reach - 1;
    double* const oldest = ring_[0];
    for (int k = 0; k < last; k++) ring_[k] = ring_[k + 1];
    ring_[last] = oldest;
    kernels_.derive(plan_, stage_, axis, offset + kernels_.reach * plan_.layout.strides[axis], width_, oldest);
    double* const spent = fluxesBehind_;
    fluxesBehind_ = fluxesAhead_;
    fluxesAhead_ = spent;
    const double* nextInput = stage_.input + offset + (kernels_.reach + 1) * plan_.layout.strides[axis];
    computeFluxes(axis, ring_, offset + plan_.layout.strides[axis], width_, 0, fluxesAhead_,
                  upcoming(upcomingRow, nextInput));
  }

  // The output holds this part until the update overwrites it, which saves an array of the grid's size.
  void parkDivergenceAlongZ() {
    for (int j = block_.from[1]; j < block_.to[1]; j++) {
      startMarch(2, rowOffset(j, block_.from[2]));
      for (int k = block_.from[2]; k < block_.to[2]; k++) {
        march(2, rowOffset(j, k), stage_.output + rowOffset(j, k));
        const Vec inverseSpacing = InverseWidths(plan_, 2, rowOffset(j, k)).ofCells(0);
        for (int field = 0; field < kernels_.fields; field++) {
          const double *behind = fluxesBehind_ + planeOf(2, field), *ahead = fluxesAhead_ + planeOf(2, field);
          double* output = stage_.output + rowOffset(j, k) + field * plan_.layout.planeLength;
          for (int i = 0, width = width_; i < width; i += kLanes) {
            storeUpTo(output + i, (load(ahead + i) - load(behind + i)) * inverseSpacing, width - i);
          }
        }
      }
    }
  }

  template <int Dimensions>
  void update(int field, ptrdiff_t offset) {
    const InverseWidths inverseX(plan_, 0, offset);
    const Vec inverseY = InverseWidths(plan_, 1, offset).ofCells(0);
    offset += field * plan_.layout.planeLength;
    const double *input = stage_.input + offset, *base = stage_.base + offset;
    const double* source = stage_.source == nullptr ? nullptr : stage_.source + offset;
    double* output = stage_.output + offset;
    const double* alongX = fluxesAlongX_ + planeOf(0, field);
    const int plane = Dimensions > 1 ? planeOf(1, field) : 0;
    const double *behind = fluxesBehind_ + plane, *ahead = fluxesAhead_ + plane;
    const double weight = stage_.weight, dt = stage_.dt;

    for (int i = 0, width = width_; i < width; i += kLanes) {
      Vec parts[Dimensions];
      parts[0] = (load(alongX + i + 1) - load(alongX + i)) * inverseX.ofCells(i);
      if constexpr (Dimensions > 1) parts[1] = (load(ahead + i) - load(behind + i)) * inverseY;
      if constexpr (Dimensions > 2) parts[2] = load(output + i);
      Vec loss = symmetricSum<Dimensions>(parts);
      if (source != nullptr) loss -= load(source + i);
      const Vec start = load(base + i);
      storeUpTo(output + i, start + weight * ((load(input + i) - start) - dt * loss), width - i);
    }
  }

  const FluxPlan& plan_;
  const FluxStage& stage_;
  const Box block_;
  const RowKernels kernels_;
  const int width_;
  double* ring_[2 * kLongestReach] = {};
  double *row_, *fluxesAlongX_, *fluxesBehind_, *fluxesAhead_;
  Survey survey_{};
};

}  // namespace

FluxNeeds fluxNeeds(const FluxPlan& plan) {
  const RowKernels kernels = rowKernelsFor(plan);
  return {kernels.fields, kernels.coefficients, kernels.reach, BlockSweep::scratchDoubles(kernels)};
}

Survey fluxStage(const FluxPlan& plan, const FluxStage& stage, const Box& block, double* scratch) {
  BlockSweep sweep(plan, stage, block, scratch);
  if (stage.faceAxis >= 0) return sweep.runFaces();
  if (plan.layout.dimensions == 1) return sweep.run<1>();
  return plan.layout.dimensions == 2 ? sweep.run<2>() : sweep.run<3>();
}

Survey fluxSurvey(const FluxPlan& plan, const double* values, const Box& box) {
  const RowKernels kernels = rowKernelsFor(plan);
  Survey survey{};
  for (int k = box.from[2]; k < box.to[2]; k++) {
    for (int j = box.from[1]; j < box.to[1]; j++) {
      kernels.survey(plan, values, offsetOf(plan.layout, box.from[0], j, k), box.to[0] - box.from[0], survey);
    }
  }
  return survey;
}

}  // namespace sharpwave::SHARPWAVE_TARGET
