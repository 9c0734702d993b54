#include "binding/bounded-slopes.h"

#include <algorithm>
#include <vector>

#include "binding/exposed.h"
#include "binding/mesh-arrays.h"
#include "simd/thread-pool.h"

namespace sharpwave::binding {
namespace {

class BoundedSlopes {
 public:
  explicit BoundedSlopes(const Napi::CallbackInfo& info) : kernels_(readTarget(info[1])) {
    const Napi::Object plan = readObject(info[0], "plan");
    cells_ = readInteger(plan.Get("cells"), "cells", 1, kMostItems);
    vertexCount_ = readInteger(plan.Get("vertexCount"), "vertexCount", 1, 3 * cells_);
    threads_ = std::min(readInteger(info[2], "threads", 1, INT32_MAX), 1 + cells_ / kCellsPerThread);
    plan_.isBounded = readFlag(plan.Get("isBounded"), "isBounded");
    plan_.stride = padded(cells_);
    const auto keep = [&](const char* name, ptrdiff_t length, ptrdiff_t limit) {
      return indices_.emplace_back(copyIndices(plan.Get(name), name, length, limit)).data();
    };
    plan_.neighbours = keep("neighbours", 3 * plan_.stride, cells_);
    plan_.vertices = keep("vertices", 3 * plan_.stride, vertexCount_);
    plan_.fanStarts = keep("fanStarts", vertexCount_ + 1, 3 * cells_ + 1);
    plan_.fanCells = keep("fanCells", 3 * cells_, cells_);
    const size_t length = plan_.kPlanes * plan_.stride;
    const double* geometry = readDoubles(plan.Get("geometry"), "geometry", length).data;
    geometry_.assign(geometry, geometry + length);
    bounds_.resize(2 * vertexCount_);
    plan_.geometry = geometry_.data();
    plan_.least = bounds_.data();
    plan_.greatest = bounds_.data() + vertexCount_;
  }

  void reconstruct(const Napi::CallbackInfo& info) {
    const Doubles values = readDoubles(info[0], "values", plan_.stride);
    const Doubles traces = readDoubles(info[1], "traces", 3 * plan_.stride);
    require(info.Env(), !traces.overlaps(values), "arrays overlap");
    const auto share = [&](ptrdiff_t length, const auto& work) {
      const auto task = [&](size_t item, double*) {
        const ptrdiff_t first = static_cast<ptrdiff_t>(item) * kTaskLength;
        work(first, static_cast<int>(std::min(kTaskLength, length - first)));
      };
      const size_t tasks = (length + kTaskLength - 1) / kTaskLength;
      info.Env().GetInstanceData<ThreadPool>()->run(tasks, threads_, 0, std::cref(task));
    };
    share(vertexCount_, [&](ptrdiff_t first, int count) { kernels_.boundVertices(plan_, values.data, first, count); });
    share(cells_,
          [&](ptrdiff_t first, int count) { kernels_.chooseSlopes(plan_, values.data, traces.data, first, count); });
  }

 private:
  const KernelTable& kernels_;
  BoundedSlopesPlan plan_{};
  ptrdiff_t cells_ = 0, vertexCount_ = 0;
  size_t threads_ = 1;
  std::vector<std::vector<int32_t>> indices_;
  std::vector<double> geometry_, bounds_;
};

}  // namespace

Napi::Function defineBoundedSlopes(Napi::Env env) {
  using Class = Exposed<BoundedSlopes>;
  return Class::DefineClass(env, "BoundedSlopes", {Class::method<&BoundedSlopes::reconstruct>("reconstruct")});
}

}  // namespace sharpwave::binding
