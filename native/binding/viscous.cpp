#include "binding/viscous.h"

#include <algorithm>
#include <vector>

#include "binding/arguments.h"
#include "binding/exposed.h"
#include "simd/blocks.h"
#include "simd/thread-pool.h"

namespace sharpwave::binding {
namespace {

constexpr ptrdiff_t kDerivedInTask = 4096;

class ViscousSweep {
 public:
  explicit ViscousSweep(const Napi::CallbackInfo& info)
      : kernels_(readTarget(info[1])),
        layout_(readLayout(readObject(info[0], "plan").Get("layout"))),
        blocks_(layout_, readInteger(info[2], "threads", 1, 1 << 20)),
        stiffness_(blocks_.count()) {
    const Napi::Object plan = readObject(info[0], "plan");
    plan_.layout = layout_;
    plan_.order = static_cast<int>(readInteger(plan.Get("order"), "order", 2, 4));
    require(info.Env(), plan_.order != 3 && layout_.ghosts >= plan_.order - 1, "the order does not fit the ghosts");
    plan_.inverseHeatCapacity = readNumber(plan.Get("inverseHeatCapacity"), "inverseHeatCapacity");
    plan_.conductivity = readNumber(plan.Get("conductivity"), "conductivity");
    plan_.scale = readNumber(plan.Get("scale"), "scale");
    plan_.hasSutherland = !plan.Get("sutherland").IsUndefined();
    if (plan_.hasSutherland) plan_.sutherland = readNumber(plan.Get("sutherland"), "sutherland");
    const auto copy = [&](const char* name, int axis, size_t count, std::vector<double>& into) {
      const double* given = readDoubles(readObject(plan.Get(name), name).Get(axis), name, count).data;
      into.assign(given, given + count);
      return into.data();
    };
    for (int axis = 0; axis < layout_.dimensions; axis++) {
      plan_.inverseGaps[axis] = copy("inverseGaps", axis, layout_.cells[axis] + 3, inverseGaps_[axis]);
      plan_.inverseWidths[axis] = copy("inverseWidths", axis, layout_.cells[axis], inverseWidths_[axis]);
    }
  }

  void derive(const Napi::CallbackInfo& info) {
    const Doubles state = readGas(info[0], "state"), primitives = readGas(info[1], "primitives");
    require(info.Env(), !state.overlaps(primitives), "two arrays overlap");
    const ViscousWork work{ViscousPass::kDerive, 0, state.data, primitives.data, nullptr, nullptr, nullptr};
    run(info, (layout_.planeLength + kDerivedInTask - 1) / kDerivedInTask, [&](size_t item, double*) {
      const ptrdiff_t first = static_cast<ptrdiff_t>(item) * kDerivedInTask;
      const int count = static_cast<int>(std::min(kDerivedInTask, layout_.planeLength - first));
      kernels_.viscousRow(plan_, work, {first, {}, count});
    });
  }

  void faces(const Napi::CallbackInfo& info) { sweep(info, ViscousPass::kFaces); }

  Napi::Value gather(const Napi::CallbackInfo& info) {
    sweep(info, ViscousPass::kGather);
    return Napi::Number::New(info.Env(), *std::max_element(stiffness_.begin(), stiffness_.end()));
  }

 private:
  Doubles readGas(const Napi::Value& value, const char* name) const {
    return readDoubles(value, name, (layout_.dimensions + 2) * layout_.planeLength);
  }

  void run(const Napi::CallbackInfo& info, size_t items, const ThreadPool::Task& task) const {
    info.Env().GetInstanceData<ThreadPool>()->run(items, blocks_.threads(), 0, task);
  }

  // The arguments are the axis, the primitives, the fluxes and the metrics, and to gather the state and the rates.
  void sweep(const Napi::CallbackInfo& info, ViscousPass pass) {
    const int dimensions = layout_.dimensions, axis = static_cast<int>(readInteger(info[0], "axis", 0, dimensions - 1));
    const bool gathers = pass == ViscousPass::kGather;
    const size_t metricLength = (dimensions * dimensions * (dimensions + 1) + 1) * layout_.planeLength;
    const Doubles primitives = readGas(info[1], "primitives"), fluxes = readGas(info[2], "fluxes");
    const Doubles metrics = info[3].IsUndefined() ? Doubles{} : readDoubles(info[3], "metrics", metricLength);
    const Doubles state = gathers ? readGas(info[4], "state") : Doubles{};
    const Doubles rates = gathers ? readGas(info[5], "rates") : Doubles{};
    for (const Doubles& input : {primitives, metrics, state, gathers ? fluxes : Doubles{}})
      require(info.Env(), !input.overlaps(gathers ? rates : fluxes), "two arrays overlap");

    const ViscousWork work{pass, axis, state.data, primitives.data, fluxes.data, metrics.data, rates.data};
    const auto task = [&](size_t item, double*) {
      Box box = blocks_[item];
      // The faces at and beyond the ends of the axis belong to the blocks there.
      const int beyond = plan_.order == 4 ? 1 : 0;
      if (!gathers && box.from[axis] == 0) box.from[axis] -= beyond;
      if (!gathers && box.to[axis] == layout_.cells[axis]) box.to[axis] += 1 + beyond;
      double stiffest = 0;
      for (int k = box.from[2]; k < box.to[2]; k++) {
        for (int j = box.from[1]; j < box.to[1]; j++) {
          const ptrdiff_t offset = layout_.origin + box.from[0] + j * layout_.strides[1] + k * layout_.strides[2];
          const ViscousRow row{offset, {box.from[0], j, k}, box.to[0] - box.from[0]};
          stiffest = std::max(stiffest, kernels_.viscousRow(plan_, work, row));
        }
      }
      stiffness_[item] = stiffest;
    };
    run(info, blocks_.count(), std::cref(task));
  }

  const KernelTable& kernels_;
  const Layout layout_;
  const Blocks blocks_;
  std::vector<double> stiffness_, inverseGaps_[3], inverseWidths_[3];
  ViscousPlan plan_{};
};

}  // namespace

Napi::Function defineViscousSweep(Napi::Env env) {
  using Class = Exposed<ViscousSweep>;
  return Class::DefineClass(
      env, "ViscousSweep",
      {Class::method<&ViscousSweep::derive>("derive"), Class::method<&ViscousSweep::faces>("faces"),
       Class::method<&ViscousSweep::gather>("gather")});
}

}  // namespace sharpwave::binding
