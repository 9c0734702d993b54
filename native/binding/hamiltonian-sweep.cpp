#include "binding/hamiltonian-sweep.h"

#include <algorithm>
#include <mutex>

#include "binding/arguments.h"
#include "binding/exposed.h"
#include "simd/blocks.h"
#include "simd/thread-pool.h"

namespace sharpwave::binding {
namespace {

constexpr ptrdiff_t kMostThreads = 1024;
// The lowest and highest gradients, the speeds, the weight, dt and the scale of kinks.
constexpr size_t kExchangeLength = 12;

HamiltonianForm readForm(const Napi::Object& object) {
  HamiltonianForm form{};
  form.kind = readChoice<HamiltonianKind>(object.Get("form"), "form",
                                          {{"ridge", HamiltonianKind::kRidge},
                                           {"front", HamiltonianKind::kFront},
                                           {"tabulated", HamiltonianKind::kTabulated}});
  if (form.kind == HamiltonianKind::kRidge) {
    form.profile = readChoice<RidgeProfile>(object.Get("profile"), "profile",
                                            {{"quadratic", RidgeProfile::kQuadratic},
                                             {"quartic", RidgeProfile::kQuartic},
                                             {"sine", RidgeProfile::kSine},
                                             {"cosine", RidgeProfile::kCosine}});
    form.shift = readNumber(object.Get("shift"), "shift");
  } else if (form.kind == HamiltonianKind::kFront) {
    form.lift = readNumber(object.Get("lift"), "lift");
    form.firstNormAxis = static_cast<int>(readInteger(object.Get("firstNormAxis"), "firstNormAxis", 0, 3));
    readNumbers(object.Get("coefficients"), "coefficients", kFrontCoefficients, form.coefficients);
    const Napi::Object planes = readObject(object.Get("planes"), "planes");
    for (int n = 0; n < kFrontCoefficients; n++) {
      form.planes[n] = static_cast<int>(readInteger(planes.Get(n), "planes", -1, kFrontCoefficients - 1));
    }
  }
  return form;
}

DerivativeRule readRule(const Napi::Object& object) {
  DerivativeRule rule{};
  rule.method = readChoice<DerivativeMethod>(
      object.Get("method"), "method",
      {{"given", DerivativeMethod::kGiven}, {"eno", DerivativeMethod::kEno}, {"weno", DerivativeMethod::kWeno}});
  if (rule.method == DerivativeMethod::kGiven) return rule;
  rule.curvature = readNumber(object.Get("curvature"), "curvature");
  if (rule.method == DerivativeMethod::kEno) {
    rule.order = static_cast<int>(readInteger(object.Get("order"), "order", 1, kLongestReach));
    rule.bias = readNumber(object.Get("bias"), "bias");
  } else {
    rule.order = 3;
    rule.weights = readChoice<WenoWeights>(object.Get("weights"), "weights",
                                           {{"z", WenoWeights::kZ}, {"jiang-shu", WenoWeights::kJiangShu}});
    rule.epsilon = readNumber(object.Get("epsilon"), "epsilon");
  }
  return rule;
}

HamiltonianPlan readPlan(const Napi::Object& object) {
  HamiltonianPlan plan{};
  plan.layout = readLayout(object.Get("layout"));
  readNumbers(object.Get("inverseSpacing"), "inverseSpacing", plan.layout.dimensions, plan.inverseSpacing);
  plan.hamiltonian = readForm(readObject(object.Get("hamiltonian"), "hamiltonian"));
  plan.derivatives = readRule(readObject(object.Get("derivatives"), "derivatives"));
  plan.flux = readChoice<HamiltonianFlux>(object.Get("flux"), "flux",
                                          {{"llf", HamiltonianFlux::kLlf},
                                           {"lf", HamiltonianFlux::kLf},
                                           {"lllf", HamiltonianFlux::kLllf},
                                           {"godunov", HamiltonianFlux::kGodunov},
                                           {"godunov-reordered", HamiltonianFlux::kGodunovReordered},
                                           {"roe-fixed", HamiltonianFlux::kRoeFixed},
                                           {"roe", HamiltonianFlux::kRoe}});
  plan.upwindFirst = readFlag(object.Get("upwindFirst"), "upwindFirst");
  require(object.Env(), plan.layout.ghosts >= plan.derivatives.order, "the layout has too few ghosts");
  return plan;
}

int coefficientPlanes(const HamiltonianForm& form) {
  if (form.kind == HamiltonianKind::kFront) return 1 + *std::max_element(form.planes, form.planes + kFrontCoefficients);
  return form.kind == HamiltonianKind::kTabulated ? 1 : 0;
}

class HamiltonianSweep {
 public:
  explicit HamiltonianSweep(const Napi::CallbackInfo& info)
      : plan_(readPlan(readObject(info[0], "plan"))),
        kernels_(readTarget(info[1])),
        blocks_(plan_.layout, readInteger(info[2], "threads", 1, kMostThreads)),
        isGiven_(plan_.derivatives.method == DerivativeMethod::kGiven),
        derivativePlanes_(2 * plan_.layout.dimensions) {}

  void survey(const Napi::CallbackInfo& info) {
    const Doubles values = readPlanes(info[0], "values", isGiven_ ? derivativePlanes_ : 1);
    double* exchange = readDoubles(info[1], "exchange", kExchangeLength).data;
    const Doubles metrics = readMetrics(info[2]);
    GradientRange whole{};
    std::fill_n(whole.lowest, 3, __builtin_inf());
    std::fill_n(whole.highest, 3, -__builtin_inf());
    std::mutex merging;
    runBlocks(info.Env(), [&](size_t block, double*) {
      const GradientRange part = kernels_.surveyGradients(plan_, values.data, metrics.data, blocks_[block]);
      std::lock_guard lock(merging);
      for (int axis = 0; axis < 3; axis++) {
        whole.lowest[axis] = std::min(whole.lowest[axis], part.lowest[axis]);
        whole.highest[axis] = std::max(whole.highest[axis], part.highest[axis]);
      }
    });
    std::copy_n(whole.lowest, 3, exchange);
    std::copy_n(whole.highest, 3, exchange + 3);
  }

  void differentiate(const Napi::CallbackInfo& info) {
    require(info.Env(), !isGiven_, "the plan has no rule for derivatives");
    const Doubles input = readPlanes(info[0], "input", 1), output = readPlanes(info[1], "output", derivativePlanes_);
    const Doubles metrics = readMetrics(info[3]);
    require(info.Env(), !output.overlaps(input) && !output.overlaps(metrics), "the output overlaps another array");
    HamiltonianStage stage = readExchange(info[2]);
    stage.input = input.data, stage.output = output.data, stage.metrics = metrics.data;
    runBlocks(info.Env(),
              [&](size_t block, double* scratch) { kernels_.writeDerivatives(plan_, stage, blocks_[block], scratch); });
  }

  Napi::Value stage(const Napi::CallbackInfo& info) {
    const Doubles input = readPlanes(info[0], "input", 1), base = readPlanes(info[1], "base", 1);
    const Doubles output = readPlanes(info[2], "output", 1);
    const Doubles source = readPlanes(info[3], "source", info[3].IsUndefined() ? 0 : 1);
    const Doubles coefficients = readPlanes(info[4], "coefficients", coefficientPlanes(plan_.hamiltonian));
    const Doubles derivatives = readPlanes(info[5], "derivatives", isGiven_ ? derivativePlanes_ : 0);
    const Doubles metrics = readMetrics(info[7]);
    for (const Doubles& other : {input, base, source, coefficients, derivatives, metrics}) {
      require(info.Env(), !output.overlaps(other), "the output overlaps another array");
    }
    HamiltonianStage stage = readExchange(info[6]);
    stage.input = input.data, stage.base = base.data, stage.output = output.data, stage.source = source.data;
    stage.coefficients = coefficients.data, stage.derivatives = derivatives.data, stage.metrics = metrics.data;

    ptrdiff_t firstFault = kNoOffset;
    std::mutex merging;
    runBlocks(info.Env(), [&](size_t block, double* scratch) {
      const ptrdiff_t fault = kernels_.hamiltonianStage(plan_, stage, blocks_[block], scratch);
      std::lock_guard lock(merging);
      firstFault = std::min(firstFault, fault);
    });
    return Napi::Number::New(info.Env(), firstFault == kNoOffset ? -1 : static_cast<double>(firstFault));
  }

 private:
  static HamiltonianStage readExchange(const Napi::Value& value) {
    const double* exchange = readDoubles(value, "exchange", kExchangeLength).data;
    HamiltonianStage stage{};
    std::copy_n(exchange, 3, stage.range.lowest);
    std::copy_n(exchange + 3, 3, stage.range.highest);
    std::copy_n(exchange + 6, 3, stage.speeds);
    stage.weight = exchange[9], stage.dt = exchange[10], stage.kinkScale = exchange[11];
    return stage;
  }

  Doubles readPlanes(const Napi::Value& value, const char* name, int planes) const {
    return planes == 0 ? Doubles{} : readDoubles(value, name, static_cast<size_t>(planes * plan_.layout.planeLength));
  }

  Doubles readMetrics(const Napi::Value& value) const {
    return readPlanes(value, "metrics", value.IsUndefined() ? 0 : plan_.layout.dimensions);
  }

  template <class Task>
  void runBlocks(Napi::Env env, const Task& task) const {
    env.GetInstanceData<ThreadPool>()->run(blocks_.count(), blocks_.threads(), kHamiltonianScratch, std::cref(task));
  }

  const HamiltonianPlan plan_;
  const KernelTable& kernels_;
  const Blocks blocks_;
  const bool isGiven_;
  const int derivativePlanes_;
};

}  // namespace

Napi::Function defineHamiltonianSweep(Napi::Env env) {
  using Class = Exposed<HamiltonianSweep>;
  return Class::DefineClass(env, "HamiltonianSweep",
                            {Class::method<&HamiltonianSweep::survey>("survey"),
                             Class::method<&HamiltonianSweep::differentiate>("differentiate"),
                             Class::method<&HamiltonianSweep::stage>("stage")});
}

}  // namespace sharpwave::binding
