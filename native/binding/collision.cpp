#include "binding/collision.h"

#include <algorithm>
#include <atomic>
#include <vector>

#include "binding/arguments.h"
#include "binding/exposed.h"
#include "binding/shift.h"
#include "simd/thread-pool.h"

namespace sharpwave::binding {
namespace {

// Points of space in a task. Whole cache lines, so that no two threads write to one.
constexpr int kTaskWidth = 8 * kWidestVector;

class Collider {
 public:
  explicit Collider(const Napi::CallbackInfo& info) : kernels_(readTarget(info[1])) {
    const Napi::Object plan = readObject(info[0], "plan");
    const Napi::Object velocities = readObject(plan.Get("velocities"), "velocities");
    plan_.lattice = readLattice(plan.Get("lattice"));
    threads_ = readThreads(info[2], plan_.lattice);
    plan_.dimensions = static_cast<int>(readInteger(velocities.Get("length"), "velocities", 1, 2));
    plan_.spacings[1] = 1;
    readNumbers(plan.Get("spacings"), "spacings", plan_.dimensions, plan_.spacings);
    for (int d = 0; d < plan_.dimensions; d++) {
      const int count = plan_.lattice.counts[plan_.dimensions + d];
      const double* given = readDoubles(velocities.Get(d), "velocities", count).data;
      velocities_[d].assign(given, given + count);
    }
    for (int d = 0; d < 2; d++)
      plan_.velocities[d] = velocities_[d].data(), plan_.counts[d] = static_cast<int>(velocities_[d].size());
    plan_.maxwellian = readChoice<MaxwellianKind>(plan.Get("maxwellian"), "maxwellian",
                                                  {{"sampled", MaxwellianKind::kSampled},
                                                   {"projected", MaxwellianKind::kProjected},
                                                   {"entropic", MaxwellianKind::kEntropic}});
    plan_.gasConstant = readNumber(plan.Get("gasConstant"), "gasConstant");
    plan_.densityExponent = readNumber(plan.Get("densityExponent"), "densityExponent");
    plan_.temperatureExponent = readNumber(plan.Get("temperatureExponent"), "temperatureExponent");
  }

  void measure(const Napi::CallbackInfo& info) { run(info, 0, true); }

  Napi::Value relax(const Napi::CallbackInfo& info) {
    return Napi::Number::New(info.Env(), static_cast<double>(run(info, readNumber(info[3], "duration"), false)));
  }

 private:
  // The arguments are the values, the Knudsen numbers, the gas, the duration and the rates.
  int64_t run(const Napi::CallbackInfo& info, double duration, bool onlyMeasures) const {
    const Lattice& lattice = plan_.lattice;
    const int length = lattice.counts[0];
    const size_t rows = plan_.dimensions == 2 ? lattice.counts[1] : 1, extent = extentOf(lattice, lattice.strides);
    const Doubles values = readDoubles(info[0], "values", extent);
    const Doubles knudsen = readDoubles(info[1], "knudsen", rows * length);
    const Doubles gas = readDoubles(info[2], "gas", kGasPlanes * rows * length);
    const Doubles rates = info[4].IsUndefined() ? Doubles{} : readDoubles(info[4], "rates", extent);
    const Doubles arrays[] = {values, knudsen, gas, rates};
    for (int a = 1; a < (rates.data == nullptr ? 3 : 4); a++) {
      for (int b = 0; b < a; b++) require(info.Env(), !arrays[a].overlaps(arrays[b]), "two arrays overlap");
    }

    const Collision collision{values.data, rates.data, knudsen.data, gas.data, duration, onlyMeasures};
    const size_t pieces = (length + kTaskWidth - 1) / kTaskWidth;
    std::atomic<int64_t> failed{0};
    const auto task = [&](size_t item, double* scratch) {
      const int first = static_cast<int>(item % pieces) * kTaskWidth;
      const int64_t count = kernels_.collide(plan_, collision, static_cast<ptrdiff_t>(item / pieces), first,
                                             std::min(kTaskWidth, length - first), scratch);
      if (count > 0) failed += count;
    };
    const size_t scratch = collisionScratch(plan_.counts[0], plan_.counts[1]);
    info.Env().GetInstanceData<ThreadPool>()->run(rows * pieces, threads_, scratch, std::cref(task));
    return failed;
  }

  const KernelTable& kernels_;
  std::vector<double> velocities_[2] = {{0}, {0}};
  CollisionPlan plan_{};
  size_t threads_ = 1;
};

}  // namespace

Napi::Function defineCollider(Napi::Env env) {
  using Class = Exposed<Collider>;
  return Class::DefineClass(env, "Collider",
                            {Class::method<&Collider::measure>("measure"), Class::method<&Collider::relax>("relax")});
}

}  // namespace sharpwave::binding
