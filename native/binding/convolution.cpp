#include "binding/convolution.h"

#include <algorithm>
#include <vector>

#include "binding/arguments.h"
#include "binding/exposed.h"
#include "simd/thread-pool.h"

namespace sharpwave::binding {
namespace {

constexpr ptrdiff_t kMostPoints = ptrdiff_t{1} << 30, kLongestStride = ptrdiff_t{1} << 32, kMostThreads = 1024;
constexpr size_t kSegmentLength = 5, kLeastPointsPerThread = 8192;
// Eight panels keep the threads evenly loaded, and all their scratch smaller than the input.
constexpr size_t kLeastPointsForPanels = size_t{1} << 19, kLeastPanelsPerThread = 8;

template <class Row>
Doubles readRows(const Napi::Value& value, const char* name, size_t rows) {
  return readDoubles(value, name, rows * (sizeof(Row) / sizeof(double)));
}

ConvolutionSum readSum(const Napi::Value& value) {
  const Napi::Object object = readObject(value, "sum");
  ConvolutionSum sum{};
  sum.kind = readChoice<SumKind>(object.Get("kind"), "kind",
                                 {{"forward", SumKind::kForward},
                                  {"backward", SumKind::kBackward},
                                  {"each", SumKind::kEach},
                                  {"central", SumKind::kCentral}});
  sum.terms = static_cast<int>(readInteger(object.Get("terms"), "terms", 1, 3));
  sum.quadrature = readChoice<Quadrature>(object.Get("quadrature"), "quadrature",
                                          {{"linear", Quadrature::kLinear},
                                           {"weno3", Quadrature::kWeno3},
                                           {"weno5", Quadrature::kWeno5},
                                           {"exponential-weno", Quadrature::kExponentialWeno},
                                           {"eno", Quadrature::kEno}});
  sum.unit = readNumber(object.Get("unit"), "unit");
  sum.filter = readFlag(object.Get("filter"), "filter");
  sum.damping = readFlag(object.Get("damping"), "damping");
  sum.scale = readNumber(object.Get("scale"), "scale");
  sum.adds = readFlag(object.Get("adds"), "adds");
  return sum;
}

class ConvolutionSweep {
 public:
  explicit ConvolutionSweep(const Napi::CallbackInfo& info) : kernels_(readTarget(info[1])) {
    const Napi::Object plan = readObject(info[0], "plan");
    plan_.stride = readInteger(plan.Get("stride"), "stride", 1, kLongestStride);
    plan_.points = static_cast<int>(readInteger(plan.Get("points"), "points", 1, kMostPoints));
    plan_.ends = readChoice<SegmentEnds>(
        plan.Get("ends"), "ends",
        {{"periodic", SegmentEnds::kPeriodic}, {"closed", SegmentEnds::kClosed}, {"ghosts", SegmentEnds::kGhosts}});
    plan_.rows = readChoice<CellRows>(
        plan.Get("rows"), "rows",
        {{"shared", CellRows::kShared}, {"segment", CellRows::kSegment}, {"cell", CellRows::kCell}});
    readSegments(plan.Get("segments"));
    const size_t threads = readInteger(info[2], "threads", 1, kMostThreads);
    threads_ = std::clamp<size_t>(segments_.size() * plan_.points / kLeastPointsPerThread, 1, threads);
    plan_.linesAtOnce = linesAtOnce();
  }

  void apply(const Napi::CallbackInfo& info) {
    ConvolutionSum sum = readSum(info[0]);
    const size_t count = segments_.size();
    const size_t rows = plan_.rows == CellRows::kShared    ? 1
                        : plan_.rows == CellRows::kSegment ? count
                                                           : 2 * static_cast<size_t>(plan_.points);
    const Doubles input = readDoubles(info[1], "input", length_), output = readDoubles(info[2], "output", length_);
    const Doubles cells = readRows<CellRow<double>>(info[3], "cells", rows);
    const Doubles shapes = readRows<EndShape>(info[4], "shapes", shapes_);
    const Doubles lines = readRows<LineData>(info[5], "lines", count);
    for (const Doubles& other : {input, cells, shapes, lines}) {
      require(info.Env(), !output.overlaps(other), "the output overlaps another array");
    }
    sum.input = input.data;
    sum.output = output.data;
    sum.cells = reinterpret_cast<const CellRow<double>*>(cells.data);
    sum.shapes = reinterpret_cast<const EndShape*>(shapes.data);
    sum.lines = reinterpret_cast<const LineData*>(lines.data);

    const size_t width = plan_.linesAtOnce;
    const auto sweepLines = [&](size_t item, double* scratch) {
      const size_t first = item * width;
      kernels_.convolveSegments(plan_, sum, first, static_cast<int>(std::min(width, count - first)), scratch);
    };
    ThreadPool& pool = *info.Env().GetInstanceData<ThreadPool>();
    pool.run((count + width - 1) / width, threads_, convolutionScratch(plan_.points, plan_.linesAtOnce),
             std::cref(sweepLines));
  }

 private:
  // Across the rows of a large grid every point of a line lies on another page, so neighbouring lines go as one panel.
  int linesAtOnce() const {
    if (plan_.stride == 1 || segments_.size() * plan_.points < kLeastPointsForPanels) return kWidestVector;
    const size_t vectors = segments_.size() / (kLeastPanelsPerThread * threads_ * kWidestVector);
    return kWidestVector * static_cast<int>(std::clamp<size_t>(vectors, 1, kPanelLines / kWidestVector));
  }

  // They are copied, so that indices which were checked once cannot change.
  void readSegments(const Napi::Value& value) {
    const Napi::Env env = value.Env();
    require(env, value.IsTypedArray() && value.As<Napi::TypedArray>().TypedArrayType() == napi_uint32_array,
            "segments must be a Uint32Array");
    const auto table = value.As<Napi::Uint32Array>();
    require(env, table.ElementLength() % kSegmentLength == 0, "each segment needs five numbers");
    const ptrdiff_t reach = plan_.ends == SegmentEnds::kGhosts ? 2 : 0;
    for (size_t at = 0; at < table.ElementLength(); at += kSegmentLength) {
      const ptrdiff_t start = table[at], first = table[at + 1], count = table[at + 2];
      require(env, count > 0 && first + count <= plan_.points, "a segment lies outside its line");
      require(env, start >= reach * plan_.stride, "a line has no room for its ghosts");
      require(env, plan_.ends != SegmentEnds::kPeriodic || count == plan_.points, "a periodic segment must be whole");
      segments_.push_back({start, static_cast<int>(first), static_cast<int>(count), {table[at + 3], table[at + 4]}});
      length_ = std::max<size_t>(length_, start + (plan_.points - 1 + reach) * plan_.stride + 1);
      if (plan_.ends != SegmentEnds::kPeriodic) {
        shapes_ = std::max(shapes_, size_t{std::max(table[at + 3], table[at + 4])} + 1);
      }
    }
    plan_.segments = segments_.data();
  }

  const KernelTable& kernels_;
  ConvolutionPlan plan_{};
  std::vector<Segment> segments_;
  size_t length_ = 0, shapes_ = 0, threads_ = 1;
};

}  // namespace

Napi::Function defineConvolutionSweep(Napi::Env env) {
  using Class = Exposed<ConvolutionSweep>;
  return Class::DefineClass(env, "ConvolutionSweep", {Class::method<&ConvolutionSweep::apply>("apply")});
}

}  // namespace sharpwave::binding
