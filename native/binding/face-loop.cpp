#include "binding/face-loop.h"

#include <algorithm>
#include <vector>

#include "binding/arguments.h"
#include "binding/exposed.h"
#include "binding/face-flux.h"
#include "binding/mesh-arrays.h"
#include "simd/thread-pool.h"

namespace sharpwave::binding {
namespace {

class FaceLoop {
 public:
  explicit FaceLoop(const Napi::CallbackInfo& info) : kernels_(readTarget(info[1])) {
    const Napi::Object plan = readObject(info[0], "plan");
    readLaw(plan);
    cells_ = readInteger(plan.Get("cells"), "cells", 1, kMostItems);
    faces_ = readInteger(plan.Get("faces"), "faces", 1, kMostItems);
    threads_ = std::min(readInteger(info[2], "threads", 1, INT32_MAX), 1 + cells_ / kCellsPerThread);
    plan_.cellStride = padded(cells_);
    plan_.faceStride = padded(faces_);
    plan_.line.layout.dimensions = 2;
    plan_.line.layout.planeLength =
        readInteger(plan.Get("statePlaneLength"), "statePlaneLength", plan_.cellStride, INT32_MAX);
    plan_.tracePlaneLength = readInteger(plan.Get("tracePlaneLength"), "tracePlaneLength", 1, INT32_MAX);
    const Napi::Object weights = readObject(plan.Get("weights"), "weights");
    plan_.points = static_cast<int>(readInteger(weights.Get("length"), "the number of weights", 1, kMostFacePoints));
    readNumbers(weights, "weights", plan_.points, plan_.weights);

    traceOffsets_ = copyIndices(plan.Get("traceOffsets"), "traceOffsets", 2 * plan_.points * plan_.faceStride,
                                plan_.tracePlaneLength);
    facesAround_ = copyIndices(plan.Get("facesAround"), "facesAround", 3 * plan_.cellStride, 2 * faces_);
    plan_.traceOffsets = traceOffsets_.data();
    plan_.facesAround = facesAround_.data();
    const auto keep = [&](const char* name, size_t length) {
      const double* given = readDoubles(plan.Get(name), name, length).data;
      return geometry_.emplace_back(given, given + length).data();
    };
    plan_.normalX = keep("normalX", plan_.faceStride);
    plan_.normalY = keep("normalY", plan_.faceStride);
    plan_.lengths = keep("lengths", plan_.faceStride);
    plan_.openness = keep("openness", plan_.faceStride);
    plan_.inverseAreas = keep("inverseAreas", plan_.cellStride);
    results_.resize((std::max(cells_, faces_) + kTaskLength - 1) / kTaskLength);
  }

  Napi::Value solve(const Napi::CallbackInfo& info) {
    require(info.Env(), !isTabulated_, "a tabulated law brings its own fluxes");
    const Doubles traces = readDoubles(info[0], "traces", plan_.fields * plan_.tracePlaneLength);
    const Doubles velocities = plan_.line.physics.law == Law::kVariableAdvection
                                   ? readDoubles(info[1], "velocities", plan_.points * plan_.faceStride)
                                   : Doubles{};
    const Doubles fluxes = readFluxes(info[2]);
    requireApart(info.Env(), fluxes, {traces, velocities});
    const MeshSolve work{traces.data, velocities.data, fluxes.data, readNumber(info[3], "globalSpeed")};
    return Napi::Number::New(info.Env(), largest(info.Env(), faces_, [&](ptrdiff_t first, int count, double* scratch) {
                               return kernels_.solveMeshFaces(plan_, work, first, count, scratch);
                             }));
  }

  Napi::Value rate(const Napi::CallbackInfo& info) {
    const double* fluxes = readFluxes(info[0]).data;
    return Napi::Number::New(info.Env(), largest(info.Env(), cells_, [&](ptrdiff_t first, int count, double*) {
                               return kernels_.rateOfCells(plan_, fluxes, first, count);
                             }));
  }

  Napi::Value update(const Napi::CallbackInfo& info) {
    const Doubles fluxes = readFluxes(info[0]), input = readState(info[1], "input"), base = readState(info[2], "base");
    const Doubles source = info[3].IsUndefined() ? Doubles{} : readState(info[3], "source");
    const Doubles output = readState(info[4], "output");
    requireApart(info.Env(), output, {fluxes, input, base, source});
    const double weight = readNumber(info[5], "weight"), dt = readNumber(info[6], "dt");
    const CellUpdate work{fluxes.data, input.data, base.data, source.data, output.data, weight, dt};
    return firstInadmissible(info.Env(), output.data, &work);
  }

  Napi::Value inspect(const Napi::CallbackInfo& info) {
    return firstInadmissible(info.Env(), readState(info[0], "values").data, nullptr);
  }

 private:
  void readLaw(const Napi::Object& plan) {
    const Law law = readChoice<Law>(plan.Get("law"), "law",
                                    {{"euler", Law::kEuler},
                                     {"advection", Law::kVariableAdvection},
                                     {"burgers", Law::kBurgers},
                                     {"tabulated", Law::kTabulated}});
    isTabulated_ = law == Law::kTabulated;
    const int least = law == Law::kEuler ? 4 : 1;
    plan_.fields =
        static_cast<int>(readInteger(plan.Get("fields"), "fields", least, isTabulated_ ? kMostFields : least));
    plan_.line.physics.law = isTabulated_ ? Law::kBurgers : law;
    plan_.line.physics.gamma = readNumber(plan.Get("gamma"), "gamma");
    const FaceFlux& flux = plan_.line.faceFlux = readFaceFlux(plan.Get("faceFlux"));
    require(plan.Env(),
            flux.method == FluxMethod::kFiniteVolume && flux.finiteVolume.reach == 1 && flux.finiteVolume.isPrimitive,
            "faceFlux must be a Riemann solver between two primitive states");
  }

  Doubles readFluxes(const Napi::Value& value) const {
    return readDoubles(value, "fluxes", (plan_.fields + 1) * plan_.faceStride);
  }

  Doubles readState(const Napi::Value& value, const char* name) const {
    return readDoubles(value, name, plan_.fields * plan_.line.layout.planeLength);
  }

  // Works on every tile, and returns the largest result. That does not depend on which thread took which.
  template <class Work>
  double largest(Napi::Env env, ptrdiff_t length, const Work& work) {
    const size_t tasks = (length + kTaskLength - 1) / kTaskLength;
    const auto task = [&](size_t item, double* scratch) {
      const ptrdiff_t start = static_cast<ptrdiff_t>(item) * kTaskLength, end = std::min(start + kTaskLength, length);
      double result = -__builtin_inf();
      for (ptrdiff_t first = start; first < end; first += kTileWidth) {
        result = std::max(result, work(first, static_cast<int>(std::min<ptrdiff_t>(kTileWidth, end - first)), scratch));
      }
      results_[item] = result;
    };
    env.GetInstanceData<ThreadPool>()->run(tasks, threads_, kFaceLoopScratch, std::cref(task));
    return *std::max_element(results_.begin(), results_.begin() + static_cast<ptrdiff_t>(tasks));
  }

  // Inspects each tile after its update, if there is one, while it is still in cache.
  Napi::Value firstInadmissible(Napi::Env env, const double* values, const CellUpdate* work) {
    const double cell = -largest(env, cells_, [&](ptrdiff_t first, int count, double*) {
      if (work != nullptr) kernels_.updateCells(plan_, *work, first, count);
      return -static_cast<double>(kernels_.inspectCells(plan_, values, first, count));
    });
    return Napi::Number::New(env, cell < static_cast<double>(cells_) ? cell : -1);
  }

  const KernelTable& kernels_;
  FaceLoopPlan plan_{};
  bool isTabulated_ = false;
  ptrdiff_t cells_ = 0, faces_ = 0;
  size_t threads_ = 1;
  std::vector<int32_t> traceOffsets_, facesAround_;
  std::vector<std::vector<double>> geometry_;
  std::vector<double> results_;
};

}  // namespace

Napi::Function defineFaceLoop(Napi::Env env) {
  using Class = Exposed<FaceLoop>;
  return Class::DefineClass(env, "FaceLoop",
                            {Class::method<&FaceLoop::solve>("solve"), Class::method<&FaceLoop::rate>("rate"),
                             Class::method<&FaceLoop::update>("update"), Class::method<&FaceLoop::inspect>("inspect")});
}

}  // namespace sharpwave::binding
