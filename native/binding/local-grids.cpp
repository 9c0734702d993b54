#include "binding/local-grids.h"

#include <algorithm>
#include <cmath>

#include "binding/arguments.h"
#include "simd/thread-pool.h"

namespace sharpwave::binding {
namespace {

constexpr size_t kNodeDoubles = sizeof(VelocityNode) / sizeof(double), kNodesPerThread = 1 << 11, kCellsInTask = 4;
// The most cells that a particle may cross in a step, which bounds every loop and index.
constexpr double kLongestFlight = 1 << 20;

struct CheckedLevel {
  Doubles grids, nodes;
  size_t longest = 0, total = 0;
  double fastest = 0;

  LocalLevel view() const {
    return {reinterpret_cast<const VelocityGrid*>(grids.data), reinterpret_cast<VelocityNode*>(nodes.data)};
  }
};

CheckedLevel readLevel(const Napi::Value& grids, const Napi::Value& nodes, size_t cells, bool hasNodes) {
  CheckedLevel level{readDoubles(grids, "grids", 4 * cells), readDoubles(nodes, "nodes", 0)};
  for (size_t cell = 0; cell < cells; cell++) {
    const auto [first, spacing, count, offset] = level.view().grids[cell];
    require(grids.Env(), count >= 1 && count <= kMostVelocities && count == std::floor(count),
            "a count is out of range");
    require(grids.Env(), spacing > 0 && std::isfinite(first + count * spacing), "a grid is not finite");
    require(grids.Env(), !hasNodes || offset == static_cast<double>(level.total),
            "the grids do not follow one another");
    level.total += static_cast<size_t>(count), level.longest = std::max(level.longest, static_cast<size_t>(count));
    level.fastest = std::max(level.fastest, std::abs(first) + (count + 1) * spacing);
  }
  require(grids.Env(), !hasNodes || level.total * kNodeDoubles <= level.nodes.length, "nodes is too short");
  return level;
}

LineEnd readEnd(const Napi::Value& value) {
  return readChoice<LineEnd>(
      value, "ends", {{"periodic", LineEnd::kPeriodic}, {"copy", LineEnd::kCopy}, {"mirror", LineEnd::kMirror}});
}

}  // namespace

// After the target, threads and options come the records, and the grids and nodes of the target and two earlier levels.
void workOnLocalGrids(const Napi::CallbackInfo& info) {
  using Task = LocalTask;
  const KernelTable& kernels = readTarget(info[0]);
  const size_t mostThreads = readInteger(info[1], "threads", 1, 1024);
  const Napi::Object options = readObject(info[2], "work"), ends = readObject(options.Get("ends"), "ends");
  LocalWork work{};
  work.task = readChoice<Task>(options.Get("task"), "task",
                               {{"slopes-v", Task::kSlopesV},
                                {"slopes-x", Task::kSlopesX},
                                {"predict", Task::kPredict},
                                {"grow", Task::kGrow},
                                {"transport", Task::kTransport},
                                {"relax", Task::kRelax}});
  work.cells = readInteger(options.Get("cells"), "cells", 1, 1 << 30);
  for (int side = 0; side < 2; side++) work.ends[side] = readEnd(ends.Get(side));
  readNumbers(options.Get("cellsPerSpeed"), "cellsPerSpeed", 2, work.cellsPerSpeed);
  readNumbers(options.Get("weights"), "weights", 2, work.weights);
  work.steepness = readNumber(options.Get("steepness"), "steepness");
  work.corrects = readFlag(options.Get("corrects"), "corrects");

  const size_t cells = work.cells;
  const Doubles records = readDoubles(info[3], "records", cells * sizeof(CellRecord) / sizeof(double));
  const CheckedLevel target = readLevel(info[4], info[5], cells, work.task != Task::kGrow);
  require(info.Env(), !records.overlaps(target.grids) && !target.nodes.overlaps(target.grids),
          "an output overlaps the grids");
  work.records = reinterpret_cast<CellRecord*>(records.data), work.target = target.view();
  const bool moves = work.task == Task::kPredict || work.task == Task::kGrow || work.task == Task::kTransport;
  for (int n = 0; moves && n < (work.weights[1] != 0 ? 2 : 1); n++) {
    const CheckedLevel level = readLevel(info[6 + 2 * n], info[7 + 2 * n], cells, true);
    require(info.Env(), !records.overlaps(level.grids) && !target.nodes.overlaps(level.grids),
            "an output overlaps the grids");
    const double flight = work.cellsPerSpeed[n] * std::max(level.fastest, target.fastest);
    require(info.Env(), work.cellsPerSpeed[n] > 0 && flight < kLongestFlight, "the step is out of range");
    work.earlier[n] = level.view();
    work.fastest = std::max(work.fastest, level.fastest);
  }
  require(info.Env(), work.weights[1] == 0 || work.fastest * work.cellsPerSpeed[1] < kLongestFlight,
          "the step is out of range");
  require(info.Env(), work.fastest * work.cellsPerSpeed[0] < kLongestFlight, "the step is out of range");

  const auto task = [&](size_t item, double* scratch) {
    for (size_t cell = item * kCellsInTask; cell < std::min(cells, (item + 1) * kCellsInTask); cell++) {
      kernels.workOnLocalGrid(work, static_cast<ptrdiff_t>(cell), scratch);
    }
  };
  const size_t threads = std::clamp<size_t>(target.total / kNodesPerThread, 1, mostThreads);
  ThreadPool& pool = *info.Env().GetInstanceData<ThreadPool>();
  pool.run((cells + kCellsInTask - 1) / kCellsInTask, threads, target.longest + kWidestVector, std::cref(task));
}

}  // namespace sharpwave::binding
