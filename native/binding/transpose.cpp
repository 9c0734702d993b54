#include "binding/transpose.h"

#include <algorithm>
#include <atomic>
#include <vector>

#include "binding/arguments.h"
#include "binding/exposed.h"
#include "simd/thread-pool.h"

namespace sharpwave::binding {
namespace {

constexpr ptrdiff_t kMostPoints = ptrdiff_t{1} << 28, kLongestStride = ptrdiff_t{1} << 32, kMostThreads = 1024;
constexpr size_t kLeastPointsPerThread = 4096;

// They are copied, so that indices which were checked once cannot change.
std::vector<uint32_t> readIndices(const Napi::Value& value) {
  require(value.Env(), value.IsTypedArray() && value.As<Napi::TypedArray>().TypedArrayType() == napi_uint32_array,
          "starts and speedOfPath must be Uint32Arrays");
  const auto table = value.As<Napi::Uint32Array>();
  return {table.Data(), table.Data() + table.ElementLength()};
}

Extrapolation readExtrapolation(const Napi::Value& value) {
  const Napi::Object object = readObject(value, "extrapolation");
  Extrapolation rule{};
  readNumbers(object.Get("differences"), "differences", std::size(rule.differences), rule.differences);
  readNumbers(object.Get("roughness"), "roughness", std::size(rule.roughness), rule.roughness);
  readNumbers(object.Get("ghosts"), "ghosts", std::size(rule.ghosts), rule.ghosts);
  readNumbers(object.Get("shares"), "shares", std::size(rule.shares), rule.shares);
  return rule;
}

TransposeMove readMove(const Napi::Value& value) {
  const Napi::Object object = readObject(value, "numbers");
  const auto number = [&](const char* name) { return readNumber(object.Get(name), name); };
  TransposeMove move{};
  move.gauge = number("gauge");
  move.flatRoughness = number("flatRoughness");
  move.negligible = number("negligible");
  move.lower = number("lower");
  move.upper = number("upper");
  move.weight = number("weight");
  move.accumulates = readFlag(object.Get("accumulates"), "accumulates");
  return move;
}

class TransposeStep {
 public:
  explicit TransposeStep(const Napi::CallbackInfo& info) : kernels_(readTarget(info[1])) {
    const Napi::Object plan = readObject(info[0], "plan");
    plan_.ends = readChoice<PathEnds>(
        plan.Get("ends"), "ends",
        {{"periodic", PathEnds::kPeriodic}, {"nodes", PathEnds::kNodes}, {"cells", PathEnds::kCells}});
    plan_.quadrature = readChoice<Quadrature>(
        plan.Get("quadrature"), "quadrature",
        {{"linear", Quadrature::kLinear}, {"weno3", Quadrature::kWeno3}, {"weno5", Quadrature::kWeno5}});
    plan_.correctsLocally = readFlag(plan.Get("correctsLocally"), "correctsLocally");
    plan_.stages = static_cast<int>(readInteger(plan.Get("stages"), "stages", 1, kMostStages));
    plan_.degree = static_cast<int>(readInteger(plan.Get("degree"), "degree", 1, kMostExtrapolated));
    const int fewest = plan_.ends == PathEnds::kPeriodic ? 1 : plan_.degree + 1;
    plan_.points = static_cast<int>(readInteger(plan.Get("points"), "points", fewest, kMostPoints));
    readNumbers(plan.Get("mix"), "mix", plan_.stages * kMostStages, plan_.mix);
    plan_.fromPoints = readExtrapolation(plan.Get("fromPoints"));
    plan_.fromBoundary = readExtrapolation(plan.Get("fromBoundary"));
    speedOfPath_ = readIndices(plan.Get("speedOfPath"));
    plan_.speedOfPath = speedOfPath_.data();
    for (const size_t speed : speedOfPath_) speeds_ = std::max(speeds_, speed + 1);
    readLegs(readObject(plan.Get("legs"), "legs"));
    const size_t threads = readInteger(info[2], "threads", 1, kMostThreads);
    threads_ = std::clamp<size_t>(speedOfPath_.size() * plan_.points / kLeastPointsPerThread, 1, threads);
  }

  Napi::Value take(const Napi::CallbackInfo& info) {
    TransposeMove move = readMove(info[0]);
    const size_t paths = speedOfPath_.size(), fed = plan_.ends == PathEnds::kPeriodic ? 0 : paths;
    const Doubles input = readDoubles(info[1], "input", extent_), output = readDoubles(info[2], "output", extent_);
    const Doubles winds = readDoubles(info[3], "winds", speeds_);
    const Doubles weights =
        readDoubles(info[4], "weights", speeds_ * plan_.stages * sizeof(StageRow<double>) / sizeof(double));
    const Doubles inflows = readDoubles(info[5], "inflows", fed * sizeof(Inflow<double>) / sizeof(double));
    require(info.Env(), !output.overlaps(input) || output.data == input.data, "the output overlaps the input");
    for (const Doubles& other : {winds, weights, inflows}) {
      require(info.Env(), !output.overlaps(other), "the output overlaps another array");
    }
    move.input = input.data;
    move.output = output.data;
    move.winds = winds.data;
    move.weights = reinterpret_cast<const StageRow<double>*>(weights.data);
    move.inflows = reinterpret_cast<const Inflow<double>*>(inflows.data);

    std::atomic<int64_t> limited{0};
    const auto stepBundle = [&](size_t item, double* scratch) {
      const size_t first = item * kWidestVector;
      limited += kernels_.stepPaths(plan_, move, first,
                                    static_cast<int>(std::min<size_t>(kWidestVector, paths - first)), scratch);
    };
    ThreadPool& pool = *info.Env().GetInstanceData<ThreadPool>();
    pool.run((paths + kWidestVector - 1) / kWidestVector, threads_, transposeScratch(plan_.legCount * plan_.points),
             std::cref(stepBundle));
    return Napi::Number::New(info.Env(), static_cast<double>(limited.load()));
  }

 private:
  void readLegs(const Napi::Object& legs) {
    plan_.legCount = static_cast<int>(readInteger(legs.Get("length"), "legs", 1, 2));
    for (int n = 0; n < plan_.legCount; n++) {
      const Napi::Object leg = readObject(legs.Get(n), "leg");
      plan_.strides[n] = readInteger(leg.Get("stride"), "stride", -kLongestStride, kLongestStride);
      starts_[n] = readIndices(leg.Get("starts"));
      plan_.starts[n] = starts_[n].data();
      require(legs.Env(), starts_[n].size() == speedOfPath_.size(), "each path needs a start and a speed");
      for (const ptrdiff_t start : starts_[n]) {
        const ptrdiff_t last = start + (plan_.points - 1) * plan_.strides[n];
        require(legs.Env(), last >= 0, "a path runs out of the array");
        extent_ = std::max<size_t>(extent_, std::max(start, last) + 1);
      }
    }
  }

  const KernelTable& kernels_;
  TransposePlan plan_{};
  std::vector<uint32_t> starts_[2], speedOfPath_;
  size_t extent_ = 0, speeds_ = 0, threads_ = 1;
};

}  // namespace

Napi::Function defineTransposeStep(Napi::Env env) {
  using Class = Exposed<TransposeStep>;
  return Class::DefineClass(env, "TransposeStep", {Class::method<&TransposeStep::take>("take")});
}

}  // namespace sharpwave::binding
