#include "binding/treecode.h"

#include <algorithm>
#include <cmath>

#include "binding/arguments.h"
#include "simd/thread-pool.h"

namespace sharpwave::binding {
namespace {

constexpr size_t kPointsPerThread = 256;

bool isWholeWithin(double value, size_t least, size_t most) {
  return value >= static_cast<double>(least) && value <= static_cast<double>(most) && value == std::floor(value);
}

}  // namespace

void sumOverTree(const Napi::CallbackInfo& info) {
  const KernelTable& kernels = readTarget(info[0]);
  const size_t mostThreads = readInteger(info[1], "threads", 1, 1024);
  const Napi::Object options = readObject(info[2], "sum");
  TreeSum sum{};
  sum.screening = readNumber(options.Get("screening"), "screening");
  sum.theta = readNumber(options.Get("theta"), "theta");
  sum.order = readInteger(options.Get("order"), "order", 0, kMostTreeOrder);
  sum.derivatives = readInteger(options.Get("derivatives"), "derivatives", 0, 2);

  const Doubles clusters = readDoubles(info[3], "clusters", 0), sources = readDoubles(info[4], "sources", 0);
  const Doubles targets = readDoubles(info[5], "targets", 0);
  const size_t sourceCount = sources.length / 4, outputs = treeOutputs(sum.derivatives);
  const int degree = sum.order + sum.derivatives;
  sum.clusterCount = clusters.length * sizeof(double) / sizeof(Cluster), sum.targetCount = targets.length / 3;
  const Doubles moments = readDoubles(info[6], "moments", sum.clusterCount * outputs * treeTerms(degree));
  const Doubles output = readDoubles(info[7], "output", outputs * sum.targetCount);
  require(info.Env(), !moments.overlaps(clusters) && !output.overlaps(clusters), "an output overlaps the clusters");
  sum.clusters = reinterpret_cast<const Cluster*>(clusters.data);
  for (size_t index = 0; index < sum.clusterCount; index++) {
    const Cluster& cluster = sum.clusters[index];
    require(info.Env(),
            isWholeWithin(cluster.first, 0, sourceCount) &&
                isWholeWithin(cluster.count, 0, sourceCount - static_cast<size_t>(cluster.first)) &&
                isWholeWithin(cluster.next, index + 1, sum.clusterCount),
            "a cluster is out of range");
  }
  sum.sources = reinterpret_cast<const double(*)[4]>(sources.data);
  sum.targets = targets.data, sum.moments = moments.data, sum.output = output.data;

  ThreadPool& pool = *info.Env().GetInstanceData<ThreadPool>();
  const size_t threads = std::clamp<size_t>((sourceCount + sum.targetCount) / kPointsPerThread, 1, mostThreads);
  const auto expand = [&](size_t cluster, double* scratch) { kernels.expandCluster(sum, cluster, scratch); };
  const auto gather = [&](size_t batch, double* scratch) { kernels.sumOnBatch(sum, batch, scratch); };
  if (sum.theta != 0) pool.run(sum.clusterCount, threads, treeScratch(degree), std::cref(expand));
  pool.run((sum.targetCount + kTargetsInBatch - 1) / kTargetsInBatch, threads, treeScratch(degree), std::cref(gather));
}

}  // namespace sharpwave::binding
