#include "binding/residual.h"

#include <algorithm>
#include <vector>

#include "binding/arguments.h"
#include "binding/exposed.h"
#include "simd/thread-pool.h"

namespace sharpwave::binding {
namespace {

using namespace residual;

constexpr ptrdiff_t kCellsPerThread = 2048;

Layout readPlaneLayout(const Napi::Object& plan) {
  const Layout layout = readLayout(plan.Get("layout"));
  require(plan.Env(), layout.dimensions <= 2 && layout.ghosts >= kGhosts, "the layout must be 1D or 2D, with 2 ghosts");
  require(plan.Env(), layout.planeLength <= INT32_MAX / kSides, "the layout is too large");
  return layout;
}

size_t threadsFor(const Napi::Value& value, const Layout& layout) {
  const ptrdiff_t cells = ptrdiff_t{layout.cells[0]} * layout.cells[1];
  return std::clamp<ptrdiff_t>(cells / kCellsPerThread, 1, readInteger(value, "threads", 1, 1024));
}

std::vector<int32_t> readIndices(const Napi::Value& value, const char* name, size_t count, double least, double most) {
  const Doubles given = readDoubles(value, name, count);
  std::vector<int32_t> indices(given.length);
  for (size_t n = 0; n < given.length; n++) {
    require(value.Env(), given.data[n] >= least && given.data[n] <= most, "an index is out of range");
    indices[n] = static_cast<int32_t>(given.data[n]);
  }
  return indices;
}

class ResidualSweep {
 public:
  explicit ResidualSweep(const Napi::CallbackInfo& info) : kernels_(readTarget(info[1])) {
    const Napi::Object plan = readObject(info[0], "plan");
    const auto number = [&](const char* name) { return readNumber(plan.Get(name), name); };
    plan_.layout = readPlaneLayout(plan);
    threads_ = threadsFor(info[2], plan_.layout);
    plan_.law = readChoice<ResidualLaw>(
        plan.Get("law"), "law",
        {{"gas", ResidualLaw::kGas}, {"linear", ResidualLaw::kLinear}, {"burgers", ResidualLaw::kBurgers}});
    plan_.isViscous = readFlag(plan.Get("isViscous"), "isViscous");
    plan_.isSutherland = readFlag(plan.Get("isSutherland"), "isSutherland");
    plan_.upwindsEntropy = readFlag(plan.Get("upwindsEntropy"), "upwindsEntropy");
    plan_.gamma = number("gamma");
    plan_.viscosity = number("viscosity");
    plan_.sutherland = number("sutherland");
    plan_.conduction = number("conduction");
    plan_.eddyConduction = number("eddyConduction");
    plan_.speedFloor = number("speedFloor");
    readNumbers(plan.Get("diffusivities"), "diffusivities", 2, plan_.diffusivities);
  }

  void run(const Napi::CallbackInfo& info) {
    const ResidualPass pass = readChoice<ResidualPass>(info[0], "pass",
                                                       {{"derive", ResidualPass::kDerive},
                                                        {"central", ResidualPass::kCentral},
                                                        {"faces", ResidualPass::kFaces},
                                                        {"balance", ResidualPass::kBalance}});
    const Layout& layout = plan_.layout;
    const size_t length = layout.planeLength, size = plan_.law == ResidualLaw::kGas ? 16 : 1;
    const Doubles planes = readDoubles(info[1], "planes", kPlanes * length);
    const Doubles blocks = info[2].IsUndefined() ? Doubles{} : readDoubles(info[2], "blocks", kSides * size * length);
    const int ghosts = layout.dimensions > 1 ? kGhosts : 0;
    const auto task = [&](size_t item, double*) {
      kernels_.sweepResidual(plan_, pass, static_cast<int>(item) - ghosts, planes.data, blocks.data);
    };
    info.Env().GetInstanceData<ThreadPool>()->run(layout.cells[1] + 2 * ghosts, threads_, 0, std::cref(task));
  }

 private:
  const KernelTable& kernels_;
  ResidualPlan plan_{};
  size_t threads_ = 1;
};

class LineRelaxer {
 public:
  explicit LineRelaxer(const Napi::CallbackInfo& info) : kernels_(readTarget(info[1])) {
    const Napi::Object plan = readObject(info[0], "plan");
    const Layout layout = readPlaneLayout(plan);
    threads_ = threadsFor(info[2], layout);
    length_ = layout.planeLength;
    fields_ = static_cast<int>(readInteger(plan.Get("fields"), "fields", 1, 4));
    require(info.Env(), fields_ == 1 || fields_ == 4, "fields must be 1 or 4");
    closureCount_ = readInteger(plan.Get("closureCount"), "closureCount", 0, INT32_MAX);
    const double lastCell = static_cast<double>(length_ - 1);
    neighbours_ = readIndices(plan.Get("neighbours"), "neighbours", kSides * length_,
                              -static_cast<double>(closureCount_), lastCell);
    cells_ = readIndices(plan.Get("cells"), "cells", 1, 0, lastCell);
    require(info.Env(), cells_.size() <= 2 * length_, "there are too many cells");
    previousSides_ = readIndices(plan.Get("previousSides"), "previousSides", cells_.size(), 0, kSides - 1);
    starts_ = readIndices(plan.Get("starts"), "starts", 2, 0, static_cast<double>(cells_.size()));
    for (size_t line = 1; line < starts_.size(); line++) {
      require(info.Env(), starts_[line] > starts_[line - 1], "a line is empty");
      longest_ = std::max<size_t>(longest_, starts_[line] - starts_[line - 1]);
    }
    const Napi::Object phases = readObject(plan.Get("phases"), "phases");
    phases_.resize(readInteger(phases.Get("length"), "phases", 1, 1 << 16));
    for (uint32_t n = 0; n < phases_.size(); n++) {
      const Napi::Object phase = readObject(phases.Get(n), "phase");
      phases_[n].resize(readInteger(phase.Get("length"), "phase", 2, 1 << 24));
      for (uint32_t k = 0; k < phases_[n].size(); k++) {
        phases_[n][k] = static_cast<int>(readInteger(phase.Get(k), "line", 0, starts_.size() - 2));
      }
    }
    factors_.resize(2 * cells_.size() * fields_ * fields_);
  }

  void relax(const Napi::CallbackInfo& info) {
    const size_t size = static_cast<size_t>(fields_) * fields_;
    const double* planes = readDoubles(info[0], "planes", kPlanes * length_).data;
    const BlockLines lines{fields_,
                           neighbours_.data(),
                           cells_.data(),
                           previousSides_.data(),
                           starts_.data(),
                           readDoubles(info[1], "blocks", kSides * size * length_).data,
                           readDoubles(info[2], "closures", size * closureCount_).data,
                           planes + kInertia * length_,
                           planes + kResidual * length_,
                           static_cast<ptrdiff_t>(length_),
                           factors_.data(),
                           readDoubles(info[3], "update", fields_ * length_).data};
    std::fill_n(lines.update, fields_ * length_, 0.0);
    ThreadPool& pool = *info.Env().GetInstanceData<ThreadPool>();
    const auto factor = [&](size_t line, double*) { kernels_.factorBlockLine(lines, static_cast<int>(line)); };
    pool.run(starts_.size() - 1, threads_, 0, std::cref(factor));
    for (const std::vector<int>& phase : phases_) {
      const auto solve = [&](size_t run, double* scratch) {
        const int first = phase[2 * run], last = phase[2 * run + 1], step = last < first ? -1 : 1;
        for (int line = first; line != last + step; line += step) kernels_.solveBlockLine(lines, line, scratch);
      };
      pool.run(phase.size() / 2, threads_, longest_ * fields_, std::cref(solve));
    }
  }

 private:
  const KernelTable& kernels_;
  std::vector<int32_t> neighbours_, cells_, previousSides_, starts_;
  std::vector<std::vector<int>> phases_;
  std::vector<double> factors_;
  size_t length_ = 0, closureCount_ = 0, longest_ = 0, threads_ = 1;
  int fields_ = 1;
};

}  // namespace

Napi::Function defineResidualSweep(Napi::Env env) {
  using Class = Exposed<ResidualSweep>;
  return Class::DefineClass(env, "ResidualSweep", {Class::method<&ResidualSweep::run>("run")});
}

Napi::Function defineBlockLines(Napi::Env env) {
  using Class = Exposed<LineRelaxer>;
  return Class::DefineClass(env, "BlockLines", {Class::method<&LineRelaxer::relax>("relax")});
}

}  // namespace sharpwave::binding
