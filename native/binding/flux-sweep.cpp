#include "binding/flux-sweep.h"

#include <algorithm>
#include <mutex>
#include <vector>

#include "binding/arguments.h"
#include "binding/exposed.h"
#include "binding/face-flux.h"
#include "simd/blocks.h"
#include "simd/subnormals.h"
#include "simd/thread-pool.h"

namespace sharpwave::binding {
namespace {

constexpr ptrdiff_t kMostThreads = 1024;
// Numbers cross in one small array, both ways: reading named properties would cost more than a small stage.
constexpr size_t kExchangeLength = 7;

Physics readPhysics(const Napi::Value& value, int dimensions) {
  const Napi::Object object = readObject(value, "physics");
  Physics physics{};
  physics.law = readChoice<Law>(object.Get("law"), "law",
                                {{"euler", Law::kEuler},
                                 {"advection", Law::kAdvection},
                                 {"variable-advection", Law::kVariableAdvection},
                                 {"burgers", Law::kBurgers},
                                 {"shallow-water", Law::kShallowWater},
                                 {"tabulated", Law::kTabulated}});
  if (physics.law == Law::kEuler) physics.gamma = readNumber(object.Get("gamma"), "gamma");
  if (physics.law == Law::kAdvection) readNumbers(object.Get("velocity"), "velocity", dimensions, physics.velocity);
  if (physics.law == Law::kShallowWater) {
    require(value.Env(), dimensions < 3, "shallow water has at most two dimensions");
    physics.gravity = readNumber(object.Get("gravity"), "gravity");
  }
  if (physics.law == Law::kTabulated) {
    physics.fields = static_cast<int>(readInteger(object.Get("fields"), "fields", 1, kMostFields));
    physics.contact = static_cast<int>(readInteger(object.Get("contact"), "contact", -1, physics.fields - 1));
    if (const Napi::Value mask = object.Get("vectorFields"); !mask.IsUndefined()) {
      physics.vectorFields = static_cast<unsigned>(readInteger(mask, "vectorFields", 0, 0xffffffff));
    }
    physics.table = readChoice<LawTable>(
        object.Get("table"), "table",
        {{"bounds", LawTable::kBounds}, {"signed", LawTable::kSigned}, {"eigenvectors", LawTable::kEigenvectors}});
  }
  return physics;
}

FluxPlan readPlan(const Napi::Value& value) {
  const Napi::Object object = readObject(value, "plan");
  FluxPlan plan{};
  plan.layout = readLayout(object.Get("layout"));
  readNumbers(object.Get("inverseSpacing"), "inverseSpacing", plan.layout.dimensions, plan.inverseSpacing);
  plan.physics = readPhysics(object.Get("physics"), plan.layout.dimensions);
  plan.faceFlux = readFaceFlux(object.Get("faceFlux"));
  plan.positivity = readFlag(object.Get("positivity"), "positivity");
  if (const Napi::Value flags = object.Get("skipsFirstFaces"); !flags.IsUndefined()) {
    for (int axis = 0; axis < plan.layout.dimensions; axis++) {
      plan.skipsFirstFaces[axis] = readFlag(readObject(flags, "skipsFirstFaces").Get(axis), "skipsFirstFaces");
    }
  }
  return plan;
}

void merge(Survey& whole, const Survey& part) {
  for (int axis = 0; axis < 3; axis++) whole.speeds[axis] = std::max(whole.speeds[axis], part.speeds[axis]);
  whole.minimum = std::min(whole.minimum, part.minimum);
  whole.maximum = std::max(whole.maximum, part.maximum);
  whole.firstInadmissible = std::min(whole.firstInadmissible, part.firstInadmissible);
  whole.limitedFaces += part.limitedFaces;
}

void writeSurvey(const Survey& survey, double* exchange) {
  std::copy_n(survey.speeds, 3, exchange);
  exchange[3] = survey.minimum;
  exchange[4] = survey.maximum;
  exchange[5] = survey.firstInadmissible == kNoOffset ? -1 : static_cast<double>(survey.firstInadmissible);
  exchange[6] = static_cast<double>(survey.limitedFaces);
}

class FluxSweep {
 public:
  explicit FluxSweep(const Napi::CallbackInfo& info)
      : plan_(readPlan(info[0])),
        kernels_(readTarget(info[1])),
        isMapped_(!readObject(info[0], "plan").Get("metrics").IsUndefined()),
        needs_(isMapped_ ? kernels_.mappedNeeds(plan_) : kernels_.fluxNeeds(plan_)),
        blocks_(plan_.layout, readInteger(info[2], "threads", 1, kMostThreads)) {
    require(info.Env(), needs_.ghosts <= kLongestReach, "the stencil is too wide");
    require(info.Env(), plan_.layout.ghosts >= needs_.ghosts, "the layout has too few ghosts");
    require(info.Env(), !isMapped_ || plan_.physics.law != Law::kAdvection, "this law has no mapped sweep");
    copyInverseWidths(readObject(info[0], "plan").Get("inverseWidths"));
    copyWeightTable(readObject(readObject(info[0], "plan").Get("faceFlux"), "faceFlux").Get("weightTable"));
  }

  void stage(const Napi::CallbackInfo& info) { sweep(info, -1); }

  // The arguments of a stage, and then the axis.
  void faces(const Napi::CallbackInfo& info) {
    sweep(info, static_cast<int>(readInteger(info[info.Length() - 1], "axis", 0, plan_.layout.dimensions - 1)));
  }

  void sweep(const Napi::CallbackInfo& info, int faceAxis) {
    const int extras = extraPlanes(plan_, needs_.fields);
    require(info.Env(), faceAxis >= 0 || extras == 0, "this face flux cannot make a stage");
    require(info.Env(), faceAxis < 0 || !isMapped_, "a mapped sweep cannot write its faces");
    const Doubles input = readPlanes(info[0], "input", needs_.fields);
    const Doubles base = readPlanes(info[1], "base", needs_.fields);
    const Doubles start = readPlanes(info[2], "start", needs_.fields);
    const Doubles output = readPlanes(info[3], "output", needs_.fields + extras);
    const Doubles source = info[4].IsUndefined() ? Doubles{} : readPlanes(info[4], "source", needs_.fields);
    const Doubles coefficients =
        needs_.coefficients == 0 ? Doubles{} : readPlanes(info[5], "coefficients", needs_.coefficients);
    double* exchange = readDoubles(info[6], "exchange", kExchangeLength + needs_.fields).data;
    for (const Doubles& other : {input, base, start, source, coefficients}) {
      require(info.Env(), !output.overlaps(other), "the output overlaps another array");
    }
    FluxStage stage{input.data,
                    base.data,
                    start.data,
                    output.data,
                    source.data,
                    coefficients.data,
                    exchange[0],
                    exchange[1],
                    exchange[2],
                    exchange[3],
                    {exchange[4], exchange[5], exchange[6]},
                    {}};
    std::copy_n(exchange + kExchangeLength, needs_.fields, stage.ranges);
    stage.faceAxis = faceAxis;

    Survey whole{};
    std::mutex merging;
    const auto sweepBlock = [&](size_t block, double* scratch) {
      const FlushedSubnormals flushed;
      const Survey part =
          (isMapped_ ? kernels_.mappedStage : kernels_.fluxStage)(plan_, stage, blocks_[block], scratch);
      std::lock_guard lock(merging);
      merge(whole, part);
    };
    ThreadPool& pool = *info.Env().GetInstanceData<ThreadPool>();
    pool.run(blocks_.count(), blocks_.threads(), needs_.scratchDoubles, std::cref(sweepBlock));
    writeSurvey(whole, exchange);
  }

  void survey(const Napi::CallbackInfo& info) {
    // The box first: reading it can run getters, which could detach an array.
    const Box box = readBox(info[1], plan_.layout);
    const Doubles values = readPlanes(info[0], "values", needs_.fields);
    double* exchange = readDoubles(info[2], "exchange", kExchangeLength).data;
    if (!isMapped_) return writeSurvey(kernels_.fluxSurvey(plan_, values.data, box), exchange);
    const Doubles metrics = readPlanes(info[3], "metrics", needs_.coefficients);
    writeSurvey(kernels_.mappedSurvey(plan_, values.data, metrics.data, box), exchange);
  }

 private:
  void copyInverseWidths(const Napi::Value& value) {
    for (int axis = 0; !value.IsUndefined() && axis < plan_.layout.dimensions; axis++) {
      const Napi::Value list = readObject(value, "inverseWidths").Get(axis);
      if (list.IsUndefined()) continue;
      const size_t length = static_cast<size_t>(plan_.layout.cells[axis]) + 2;
      const double* widths = readDoubles(list, "inverseWidths", length).data;
      inverseWidths_[axis].assign(widths, widths + length);
      inverseWidths_[axis].resize(length + kWidestVector, widths[length - 1]);
      plan_.inverseWidths[axis] = inverseWidths_[axis].data();
    }
  }

  void copyWeightTable(const Napi::Value& value) {
    if (value.IsUndefined()) return;
    constexpr size_t kLength = size_t{3} * kWeightSide * kWeightSide;
    const double* table = readDoubles(value, "weightTable", kLength).data;
    weightTable_.assign(table, table + kLength);
    plan_.faceFlux.tvd.weightTable = weightTable_.data();
  }

  Doubles readPlanes(const Napi::Value& value, const char* name, int planes) const {
    return readDoubles(value, name, static_cast<size_t>(planes * plan_.layout.planeLength));
  }

  FluxPlan plan_;
  std::vector<double> inverseWidths_[3], weightTable_;
  const KernelTable& kernels_;
  const bool isMapped_;
  const FluxNeeds needs_;
  const Blocks blocks_;
};

}  // namespace

Napi::Function defineFluxSweep(Napi::Env env) {
  using Class = Exposed<FluxSweep>;
  return Class::DefineClass(env, "FluxSweep",
                            {Class::method<&FluxSweep::stage>("stage"), Class::method<&FluxSweep::faces>("faces"),
                             Class::method<&FluxSweep::survey>("survey")});
}

}  // namespace sharpwave::binding
