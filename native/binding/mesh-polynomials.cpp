#include "binding/mesh-polynomials.h"

#include <algorithm>
#include <atomic>
#include <vector>

#include "binding/exposed.h"
#include "binding/mesh-arrays.h"
#include "simd/thread-pool.h"

namespace sharpwave::binding {
namespace {

using Plan = MeshPolynomialsPlan;
using Kind = SeriesWork::Kind;

class MeshPolynomials {
 public:
  explicit MeshPolynomials(const Napi::CallbackInfo& info) : kernels_(readTarget(info[1])) {
    const Napi::Object plan = readObject(info[0], "plan");
    cells_ = readInteger(plan.Get("cells"), "cells", 1, kMostItems);
    threads_ = std::min(readInteger(info[2], "threads", 1, INT32_MAX), 1 + 4 * cells_ / kCellsPerThread);
    readMethod(plan);
    listTerms(readFlag(plan.Get("hasTime"), "hasTime"));
    const ptrdiff_t stride = padded(cells_);
    const ptrdiff_t planeLength = plan_.planeLength =
        readInteger(plan.Get("planeLength"), "planeLength", stride, INT32_MAX);
    plan_.tracePlaneLength = readInteger(plan.Get("tracePlaneLength"), "tracePlaneLength", 1, INT32_MAX);
    const Napi::Object widths = readObject(plan.Get("widths"), "widths");
    plan_.firstCandidate = readCount(plan, "firstCandidate", 0, 1);
    plan_.stencils = readCount(widths, "length", plan_.firstCandidate + 1, plan_.firstCandidate + kMostStencils - 1);
    for (int n = 0; n < plan_.stencils; n++)
      plan_.rows += plan_.widths[n] = static_cast<int>(readInteger(widths.Get(n), "a width", 1, 256));
    neighbours_ = copyIndices(plan.Get("neighbours"), "neighbours", plan_.rows * stride, cells_);
    plan_.neighbours = neighbours_.data();

    const auto borrow = [&](const char* name, const double*& data, ptrdiff_t length) {
      const Napi::Value array = plan.Get(name);
      readDoubles(array, name, length);
      tables_.push_back({name, &data, static_cast<size_t>(length), Napi::Persistent(array.As<Napi::Object>())});
    };
    const int terms = plan_.terms;
    borrow("weights", plan_.weights, plan_.rows * terms * stride);
    borrow("gauges", plan_.gauges, (kMostStencils + terms * (terms + 1) / 2) * stride);
    borrow("shapes", plan_.shapes, (plan_.kMeans + terms) * stride);
    if (!plan.Get("pointWeights").IsUndefined())
      borrow("pointWeights", plan_.pointWeights, plan_.rows * terms * stride);
    if (plan_.frame == Plan::Frame::kGiven)
      borrow("frames", plan_.frames, 2 * plan_.fields * plan_.fields * planeLength);
    if (plan_.selection != Plan::Selection::kHierarchical) return;
    borrow("walk", plan_.walk, (plan_.kMoments + termsUpTo(plan_.degree + 1)) * planeLength);
    sides_ = copyIndices(plan.Get("sides"), "sides", 3 * planeLength, cells_);
    plan_.sides = sides_.data();
  }

  void fit(const Napi::CallbackInfo& info) {
    const Doubles guide = readPlanes(info[0], "guide", 1), series = readSeries(info[1]);
    const Doubles values = info[2].IsUndefined() ? Doubles{} : readPlanes(info[2], "values", 1);
    const int leader = values.data == nullptr ? -1 : readInteger(info[3], "leader", 0, plan_.fields - 1);
    requireApart(info.Env(), series, {guide, values});
    run(info.Env(), MeshFit{guide.data, values.data, plan_.planeLength, false, leader, series.data, plan_.terms});
  }

  void interpolate(const Napi::CallbackInfo& info) {
    const Doubles guide = readPlanes(info[0], "guide", 1), fluxes = readFluxes(info[1]);
    const int level = readLevel(info[2]);
    requireApart(info.Env(), fluxes, {guide});
    const ptrdiff_t stride = plan_.seriesTerms * plan_.planeLength;
    for (int axis = 0; axis < 2; axis++) {
      double* series = fluxes.data + axis * plan_.fields * stride + plan_.termOf[0][0][level] * plan_.planeLength;
      run(info.Env(), MeshFit{guide.data, series, stride, true, -1, series, termsUpTo(plan_.degree - level)});
    }
  }

  Napi::Value trace(const Napi::CallbackInfo& info) {
    const Doubles values = readPlanes(info[0], "values", 1), series = readSeries(info[1]);
    const Doubles traces = readTraces(info[2], 1, plan_.points);
    requireApart(info.Env(), series, {values, traces});
    requireApart(info.Env(), traces, {values});
    return run(info.Env(), SeriesWork{Kind::kTrace, values.data, series.data, nullptr, traces.data, 0, 0, 0});
  }

  void convert(const Napi::CallbackInfo& info) {
    require(info.Env(), plan_.law == Law::kEuler, "only a gas has primitive variables");
    const Kind kind =
        readChoice<Kind>(info[0], "to", {{"primitive", Kind::kToPrimitive}, {"conserved", Kind::kToConserved}});
    const bool isSeries = readFlag(info[3], "isSeries");
    const int planes = isSeries ? plan_.seriesTerms : 1;
    const Doubles input = readPlanes(info[1], "input", planes), output = readPlanes(info[2], "output", planes);
    run(info.Env(), SeriesWork{kind, input.data, output.data, nullptr, nullptr, isSeries ? plan_.terms + 1 : 1, 0, 0});
  }

  void expand(const Napi::CallbackInfo& info) {
    require(info.Env(), plan_.law != Law::kTabulated, "a tabulated law brings its own fluxes");
    const Doubles series = readSeries(info[0]), fluxes = readFluxes(info[1]);
    requireApart(info.Env(), series, {fluxes});
    run(info.Env(), SeriesWork{Kind::kExpand, nullptr, series.data, fluxes.data, nullptr, 0, readLevel(info[2]),
                               readNumber(info[3], "step")});
  }

  Napi::Value edgeMeans(const Napi::CallbackInfo& info) {
    require(info.Env(), plan_.law != Law::kTabulated, "a tabulated law brings its own fluxes");
    const Doubles values = readPlanes(info[0], "values", 1), series = readSeries(info[1]);
    const Doubles fluxes = readFluxes(info[2]), traces = readTraces(info[3], 2, 1);
    requireApart(info.Env(), traces, {values, series, fluxes});
    return run(info.Env(), SeriesWork{Kind::kEdgeMeans, values.data, series.data, fluxes.data, traces.data, 0, 0, 0});
  }

 private:
  // Too large to copy, so it is checked anew for each call.
  struct Table {
    const char* name;
    const double** data;
    size_t length;
    Napi::ObjectReference array;
  };

  static int readCount(const Napi::Object& owner, const char* name, int least, int most) {
    return static_cast<int>(readInteger(owner.Get(name), name, least, most));
  }

  void readMethod(const Napi::Object& plan) {
    using Selection = Plan::Selection;
    using Frame = Plan::Frame;
    plan_.selection = readChoice<Selection>(plan.Get("selection"), "selection",
                                            {{"central", Selection::kCentral},
                                             {"hybrid", Selection::kHybrid},
                                             {"weighted", Selection::kWeighted},
                                             {"sector", Selection::kSector},
                                             {"term-by-term", Selection::kTermByTerm},
                                             {"hierarchical", Selection::kHierarchical}});
    plan_.frame = readChoice<Frame>(plan.Get("frame"), "frame",
                                    {{"none", Frame::kNone},
                                     {"scaled", Frame::kScaled},
                                     {"characteristic", Frame::kCharacteristic},
                                     {"primitive", Frame::kPrimitive},
                                     {"given", Frame::kGiven}});
    plan_.law = readChoice<Law>(plan.Get("law"), "law",
                                {{"euler", Law::kEuler},
                                 {"advection", Law::kAdvection},
                                 {"burgers", Law::kBurgers},
                                 {"tabulated", Law::kTabulated}});
    const int least = plan_.law == Law::kEuler ? 4 : 1;
    plan_.fields = readCount(plan, "fields", least, plan_.law == Law::kTabulated ? kMostFields : least);
    require(plan.Env(), plan_.law == Law::kEuler || plan_.frame == Frame::kNone || plan_.frame == Frame::kGiven,
            "only a gas has frames of its own");
    plan_.isShared = readFlag(plan.Get("isShared"), "isShared");
    plan_.isFullNorm = readFlag(plan.Get("isFullNorm"), "isFullNorm");
    plan_.positivity = readFlag(plan.Get("positivity"), "positivity");
    plan_.bias = readNumber(plan.Get("bias"), "bias");
    plan_.threshold = readNumber(plan.Get("threshold"), "threshold");
    plan_.gamma = readNumber(plan.Get("gamma"), "gamma");
    readNumbers(plan.Get("velocity"), "velocity", 2, plan_.velocity);
    plan_.degree = readCount(plan, "degree", 1, kMostMeshDegree);
    plan_.terms = termsUpTo(plan_.degree);
    plan_.points = readCount(readObject(plan.Get("places"), "places"), "length", 1, kMostEdgePoints);
    readNumbers(plan.Get("places"), "places", plan_.points, plan_.places);
  }

  void listTerms(bool hasTime) {
    levels_ = hasTime ? plan_.degree + 1 : 1;
    for (int t = 0; t < levels_; t++) {
      for (int sum = 0; sum + t <= plan_.degree; sum++) {
        for (int b = 0, a = sum; b <= sum; b++, a--) {
          const int term = plan_.termOf[a][b][t] = plan_.seriesTerms++;
          std::copy_n(std::initializer_list<int>{a, b, t}.begin(), 3, plan_.powers[term]);
          for (int factor = 0; factor <= term; factor++) {
            const int* powers = plan_.powers[factor];
            if (powers[0] > a || powers[1] > b) continue;
            int* pair = plan_.factors[term][plan_.factorCounts[term]++];
            pair[0] = factor;
            pair[1] = plan_.termOf[a - powers[0]][b - powers[1]][t - powers[2]];
          }
        }
      }
    }
  }

  int readLevel(const Napi::Value& value) const {
    return static_cast<int>(readInteger(value, "level", 0, levels_ - 1));
  }

  Doubles readPlanes(const Napi::Value& value, const char* name, int perField) const {
    return readDoubles(value, name, perField * plan_.fields * plan_.planeLength);
  }

  Doubles readSeries(const Napi::Value& value) const { return readPlanes(value, "series", plan_.seriesTerms); }
  Doubles readFluxes(const Napi::Value& value) const { return readPlanes(value, "fluxes", 2 * plan_.seriesTerms); }

  Doubles readTraces(const Napi::Value& value, int perField, int points) const {
    require(value.Env(), plan_.tracePlaneLength >= 3 * points * padded(cells_), "tracePlaneLength is too short");
    return readDoubles(value, "traces", perField * plan_.fields * plan_.tracePlaneLength);
  }

  void share(Napi::Env env, const std::function<void(ptrdiff_t first, int count, double* scratch)>& work) {
    const auto task = [&](size_t item, double* scratch) {
      const ptrdiff_t first = static_cast<ptrdiff_t>(item) * kTileWidth;
      work(first, static_cast<int>(std::min<ptrdiff_t>(kTileWidth, cells_ - first)), scratch);
    };
    env.GetInstanceData<ThreadPool>()->run((cells_ + kTileWidth - 1) / kTileWidth, threads_, kMeshFitScratch,
                                           std::cref(task));
  }

  void findTables() {
    for (const Table& table : tables_) *table.data = readDoubles(table.array.Value(), table.name, table.length).data;
  }

  void run(Napi::Env env, const MeshFit& fit) {
    findTables();
    require(env, !fit.isInterpolation || plan_.pointWeights != nullptr, "pointWeights are missing");
    require(env, fit.values == nullptr || plan_.sides == nullptr, "a hierarchy fits only the values that guide it");
    share(env, [&](ptrdiff_t first, int count, double* scratch) {
      kernels_.fitPolynomials(plan_, fit, first, count, scratch);
    });
  }

  Napi::Value run(Napi::Env env, const SeriesWork& work) {
    findTables();
    std::atomic<int> limited{0};
    share(env,
          [&](ptrdiff_t first, int count, double*) { limited += kernels_.workOnSeries(plan_, work, first, count); });
    return Napi::Number::New(env, limited);
  }

  const KernelTable& kernels_;
  Plan plan_{};
  ptrdiff_t cells_ = 0;
  int levels_ = 1;
  size_t threads_ = 1;
  std::vector<int32_t> neighbours_, sides_;
  std::vector<Table> tables_;
};

}  // namespace

Napi::Function defineMeshPolynomials(Napi::Env env) {
  using Class = Exposed<MeshPolynomials>;
  return Class::DefineClass(
      env, "MeshPolynomials",
      {Class::method<&MeshPolynomials::fit>("fit"), Class::method<&MeshPolynomials::interpolate>("interpolate"),
       Class::method<&MeshPolynomials::trace>("trace"), Class::method<&MeshPolynomials::convert>("convert"),
       Class::method<&MeshPolynomials::expand>("expand"), Class::method<&MeshPolynomials::edgeMeans>("edgeMeans")});
}

}  // namespace sharpwave::binding
