#include "binding/row-program.h"

#include <algorithm>
#include <atomic>
#include <vector>

#include "binding/arguments.h"
#include "binding/exposed.h"
#include "binding/face-flux.h"
#include "simd/thread-pool.h"

namespace sharpwave::binding {
namespace {

constexpr int kMostArrays = 8, kMostEntries = 1 << 24, kMostRegisters = 1 << 16;
constexpr ptrdiff_t kFarthest = ptrdiff_t{1} << 40;
// A task is a band of rows, or part of a long one. Work is counted in cells times instructions.
constexpr ptrdiff_t kTaskWidth = 32 * kRegisterWidth, kTaskRows = 8, kWorkPerThread = 1 << 18;

class RowProgram {
 public:
  explicit RowProgram(const Napi::CallbackInfo& info) : kernels_(readTarget(info[1])) {
    const Napi::Object plan = readObject(info[0], "plan");
    plan_.line.layout = readLayout(plan.Get("layout"));
    const Box box = readBox(plan.Get("box"), plan_.line.layout);
    plan_.registers = static_cast<int>(readInteger(plan.Get("registers"), "registers", 3, kMostRegisters));
    const bool solves = !plan.Get("riemann").IsUndefined();
    if (solves) readRiemann(readObject(plan.Get("riemann"), "riemann"));
    readPlaces(readObject(plan.Get("places"), "places"), box);
    readInstructions(readObject(plan.Get("instructions"), "instructions"), solves);
    // The solvers take their fields from registers.
    plan_.line.layout.planeLength = kRegisterWidth;

    double work = plan_.instructionCount;
    for (int axis = 0; axis < 3; axis++) work *= box.to[axis] - box.from[axis];
    threads_ =
        std::min(readInteger(info[2], "threads", 1, INT32_MAX), 1 + static_cast<ptrdiff_t>(work / kWorkPerThread));
    const auto upTo = [](ptrdiff_t end, int limit) { return static_cast<int>(std::min<ptrdiff_t>(end, limit)); };
    for (int k = box.from[2]; k < box.to[2]; k++) {
      for (int j = box.from[1]; j < box.to[1]; j += kTaskRows) {
        for (int i = box.from[0]; i < box.to[0]; i += kTaskWidth)
          tasks_.push_back({{i, j, k}, {upTo(i + kTaskWidth, box.to[0]), upTo(j + kTaskRows, box.to[1]), k + 1}});
      }
    }
  }

  Napi::Value run(const Napi::CallbackInfo& info) {
    double* arrays[kMostArrays] = {};
    for (int n = 0; n < kMostArrays; n++) {
      if (lengths_[n] > 0) arrays[n] = readDoubles(info[1 + n], "an array", lengths_[n]).data;
    }
    const RowProgramData data{readDoubles(info[0], "scalars", scalars_).data, arrays};
    std::atomic<int64_t> tally{0};
    const auto task = [&](size_t item, double* scratch) {
      tally += kernels_.runRowProgram(plan_, data, tasks_[item], scratch);
    };
    const size_t scratch =
        plan_.registers * kRegisterWidth + kSolverScratch + places_.size() * RowProgramPlan::kScratchPerPlace;
    info.Env().GetInstanceData<ThreadPool>()->run(tasks_.size(), threads_, scratch, std::cref(task));
    return Napi::Number::New(info.Env(), static_cast<double>(tally));
  }

 private:
  void readRiemann(const Napi::Object& riemann) {
    const Napi::Object given = readObject(riemann.Get("physics"), "physics");
    const int dimensions = plan_.line.layout.dimensions;
    Physics& physics = plan_.line.physics;
    physics.law = readChoice<Law>(given.Get("law"), "law",
                                  {{"euler", Law::kEuler}, {"advection", Law::kAdvection}, {"burgers", Law::kBurgers}});
    if (physics.law == Law::kEuler) physics.gamma = readNumber(given.Get("gamma"), "gamma");
    if (physics.law == Law::kAdvection) readNumbers(given.Get("velocity"), "velocity", dimensions, physics.velocity);
    const FaceFlux& flux = plan_.line.faceFlux = readFaceFlux(riemann.Get("faceFlux"));
    require(riemann.Env(), flux.method == FluxMethod::kFiniteVolume && flux.finiteVolume.reach == 1,
            "the face flux must be a bare Riemann solver");
    require(riemann.Env(), plan_.registers >= 2 * (physics.law == Law::kEuler ? dimensions + 2 : 1),
            "the registers cannot hold two states");
  }

  void readPlaces(const Napi::Object& list, const Box& box) {
    const Layout& layout = plan_.line.layout;
    ptrdiff_t first = layout.origin, last = layout.origin;
    for (int axis = 0; axis < 3; axis++) {
      first += box.from[axis] * layout.strides[axis];
      last += (box.to[axis] - 1) * layout.strides[axis];
    }
    plan_.placeCount = static_cast<int>(readInteger(list.Get("length"), "the length of places", 2, kMostEntries) / 2);
    for (int n = 0; n < plan_.placeCount; n++) {
      const int array = static_cast<int>(readInteger(list.Get(2 * n), "an array", kScalarPlace, kMostArrays - 1));
      const ptrdiff_t distance = readInteger(list.Get(2 * n + 1), "a place", array < 0 ? 0 : -first,
                                             array == kRegisterPlace ? plan_.registers - 1 : kFarthest);
      if (array == kScalarPlace) scalars_ = std::max(scalars_, distance + 1);
      if (array >= 0) lengths_[array] = std::max(lengths_[array], last + distance + kWidestVector);
      places_.push_back({array, distance});
    }
    plan_.places = places_.data();
  }

  void readInstructions(const Napi::Object& list, bool solves) {
    plan_.instructionCount = static_cast<int>(readInteger(list.Get("length"), "the program", 0, kMostEntries) / 6);
    uint32_t at = 0;
    const auto next = [&](const char* name, int count) {
      return static_cast<int>(readInteger(list.Get(at++), name, 0, count - 1));
    };
    for (int n = 0; n < plan_.instructionCount; n++) {
      RowInstruction& line = instructions_.emplace_back();
      line.operation = static_cast<Operation>(next("an operation", static_cast<int>(Operation::kSolve) + solves));
      line.target =
          next("a target", line.operation == Operation::kSolve ? plan_.line.layout.dimensions : plan_.registers);
      for (int& operand : line.operands) operand = next("an operand", plan_.placeCount);
      require(list.Env(), line.operation != Operation::kStore || places_[line.operands[1]].array >= 0,
              "only an array can be stored to");
    }
    plan_.instructions = instructions_.data();
  }

  const KernelTable& kernels_;
  RowProgramPlan plan_{};
  std::vector<RowInstruction> instructions_;
  std::vector<RowPlace> places_;
  std::vector<Box> tasks_;
  // The least lengths of the arguments.
  ptrdiff_t scalars_ = 3, lengths_[kMostArrays] = {};
  size_t threads_ = 1;
};

}  // namespace

Napi::Function defineRowProgram(Napi::Env env) {
  using Class = Exposed<RowProgram>;
  return Class::DefineClass(env, "RowProgram", {Class::method<&RowProgram::run>("run")});
}

}  // namespace sharpwave::binding
