#include "binding/shift.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <vector>

#include "binding/arguments.h"
#include "binding/exposed.h"
#include "simd/thread-pool.h"

namespace sharpwave::binding {
namespace {

constexpr ptrdiff_t kLongestArray = ptrdiff_t{1} << 40, kPointsPerThread = 1 << 13, kPointsPerTask = 1 << 12;

void readStrides(const Napi::Value& value, const char* name, ptrdiff_t* into) {
  const Napi::Object list = readObject(value, name);
  for (int axis = 0; axis < kLatticeAxes; axis++) into[axis] = readInteger(list.Get(axis), name, 0, kLongestArray);
}

ptrdiff_t pointsOf(const Lattice& lattice) {
  ptrdiff_t points = 1;
  for (int count : lattice.counts) points *= count;
  return points;
}

template <int Width>
void readMatrix(const Napi::Value& value, const char* name, int rows, int columns, double (*into)[Width]) {
  const Napi::Object list = readObject(value, name);
  for (int row = 0; row < rows; row++) readNumbers(list.Get(row), name, columns, into[row]);
}

ShiftMethod readMethod(const Napi::Value& value) {
  using Kind = ShiftKind;
  const Napi::Object object = readObject(value, "method");
  ShiftMethod method{};
  method.kind = readChoice<Kind>(object.Get("kind"), "kind",
                                 {{"weno", Kind::kWeno},
                                  {"trigonometric", Kind::kTrigonometric},
                                  {"central", Kind::kCentral},
                                  {"parabola", Kind::kParabola},
                                  {"slope", Kind::kSlope},
                                  {"pointwise", Kind::kPointwise}});
  if (method.kind == Kind::kWeno || method.kind == Kind::kTrigonometric || method.kind == Kind::kCentral) {
    method.weights = readChoice<ShiftWeights>(
        object.Get("weights"), "weights",
        {{"jiang-shu", ShiftWeights::kJiangShu}, {"z", ShiftWeights::kZ}, {"linear", ShiftWeights::kLinear}});
  }
  if (method.kind == Kind::kSlope) method.steepness = readNumber(object.Get("steepness"), "steepness");
  if (method.kind == Kind::kPointwise)
    method.radius = static_cast<int>(readInteger(object.Get("radius"), "radius", 2, 3));
  if (method.kind == Kind::kTrigonometric) {
    readNumbers(object.Get("linearWeights"), "linearWeights", 3, method.linearWeights);
    readMatrix(object.Get("faceValues"), "faceValues", 3, 2, method.faceValues);
  }
  if (method.kind == Kind::kCentral) {
    const int radius = method.radius =
        static_cast<int>(readInteger(object.Get("radius"), "radius", 1, kMostDegree / 2));
    CentralTables& tables = method.tables;
    readMatrix(object.Get("central"), "central", 2 * radius, 2 * radius, tables.central);
    readMatrix(object.Get("roughness"), "roughness", 2 * radius, 2 * radius, tables.roughness);
    readNumbers(object.Get("linearWeights"), "linearWeights", radius + 1, tables.weights);
    readNumbers(object.Get("contrasts"), "contrasts", radius + 1, tables.contrasts);
    const Napi::Object candidates = readObject(object.Get("candidates"), "candidates");
    for (int n = 0; n <= radius; n++) readMatrix(candidates.Get(n), "candidates", radius, radius, tables.candidates[n]);
  }
  return method;
}

ShiftedAxis readShiftedAxis(const Napi::Value& value, bool isOfPlane) {
  const Napi::Object object = readObject(value, "axis");
  const Napi::Object ends = readObject(object.Get("ends"), "ends");
  ShiftedAxis axis{};
  axis.axis = axis.mirrorAxis = static_cast<int>(readInteger(object.Get("axis"), "axis", 0, kLatticeAxes - 1));
  readStrides(object.Get("speedStrides"), "speedStrides", axis.speedStrides);
  for (int side = 0; side < 2; side++) {
    const LineEnd end = axis.ends[side] = readChoice<LineEnd>(ends.Get(side), "ends",
                                                              {{"periodic", LineEnd::kPeriodic},
                                                               {"copy", LineEnd::kCopy},
                                                               {"zero", LineEnd::kZero},
                                                               {"given", LineEnd::kGiven},
                                                               {"mirror", LineEnd::kMirror}});
    require(value.Env(), !isOfPlane || (end != LineEnd::kGiven && end != LineEnd::kMirror),
            "a plane cannot have such ends");
    if (end != LineEnd::kMirror) continue;
    axis.mirrorAxis =
        static_cast<int>(readInteger(object.Get("mirrorAxis"), "mirrorAxis", axis.axis + 1, kLatticeAxes - 1));
  }
  require(value.Env(), (axis.ends[0] == LineEnd::kPeriodic) == (axis.ends[1] == LineEnd::kPeriodic),
          "only one end is periodic");
  return axis;
}

ShiftPlan readShiftPlan(const Napi::Value& value) {
  const Napi::Object object = readObject(value, "plan"), axes = readObject(object.Get("axes"), "axes");
  ShiftPlan plan{readLattice(object.Get("lattice")),
                 readMethod(object.Get("method")),
                 static_cast<int>(readInteger(axes.Get("length"), "axes", 1, 2)),
                 {}};
  for (int d = 0; d < plan.axisCount; d++) plan.axes[d] = readShiftedAxis(axes.Get(d), plan.axisCount == 2);
  require(value.Env(), plan.axisCount == 1 || plan.axes[0].axis < plan.axes[1].axis, "the axes of a plane must rise");
  return plan;
}

class Shifter {
 public:
  explicit Shifter(const Napi::CallbackInfo& info)
      : plan_(readShiftPlan(info[0])), kernels_(readTarget(info[1])), threads_(readThreads(info[2], plan_.lattice)) {}

  Napi::Value shift(const Napi::CallbackInfo& info) {
    const Shift shift = readShift(info);
    const auto& counts = plan_.lattice.counts;
    const bool isPlane = plan_.axisCount == 2, isAcross = plan_.axes[0].axis != 0;
    const size_t columns = counts[plan_.axes[0].axis], rows = isPlane ? counts[plan_.axes[1].axis] : 1;

    // A site is a line or plane, or a cache line's worth of neighbouring ones.
    size_t sites[kLatticeAxes], total = 1;
    for (int axis = 0; axis < kLatticeAxes; axis++) {
      const bool isShifted = axis == plan_.axes[0].axis || (isPlane && axis == plan_.axes[1].axis);
      total *= sites[axis] = isShifted ? 1 : axis == 0 ? (counts[0] + kWidestVector - 1) / kWidestVector : counts[axis];
    }
    const size_t inTask = std::max<size_t>(1, kPointsPerTask / (columns * rows * (isAcross ? kWidestVector : 1)));
    std::atomic<int64_t> limited{0};
    const auto task = [&](size_t item, double* scratch) {
      int64_t count = 0;
      for (size_t number = item * inTask; number < std::min(total, (item + 1) * inTask); number++) {
        ShiftSite site{};
        for (size_t axis = 0, rest = number; axis < kLatticeAxes; rest /= sites[axis++])
          site.index[axis] = static_cast<int>(rest % sites[axis]);
        site.index[0] *= kWidestVector;
        site.width = isAcross ? std::min(kWidestVector, counts[0] - site.index[0]) : 1;
        count += (isPlane ? kernels_.shiftPlanes : kernels_.shiftLines)(plan_, shift, site, scratch);
      }
      if (count > 0) limited += count;
    };
    const size_t scratch = isPlane ? planeScratch(columns, rows, isAcross) : lineScratch(columns, isAcross);
    info.Env().GetInstanceData<ThreadPool>()->run((total + inTask - 1) / inTask, threads_, scratch, std::cref(task));
    return Napi::Number::New(info.Env(), static_cast<double>(limited.load()));
  }

 private:
  // The arguments are the numbers, the input, the output, the speeds of two axes, and the ghosts of two ends.
  Shift readShift(const Napi::CallbackInfo& info) const {
    const Lattice& lattice = plan_.lattice;
    const double* numbers = readDoubles(info[0], "numbers", 8).data;
    const Doubles input = readDoubles(info[1], "input", extentOf(lattice, lattice.strides));
    const Doubles output = readDoubles(info[2], "output", extentOf(lattice, lattice.strides));
    const bool isMirrored = plan_.axes[0].mirrorAxis != plan_.axes[0].axis;
    require(info.Env(), !input.overlaps(output) || (input.data == output.data && !isMirrored),
            "the output overlaps the input");
    Shift shift{input.data, output.data, {},         {numbers[0], numbers[1]},
                {},         {},          numbers[2], numbers[3] != 0,
                numbers[4], numbers[5],  numbers[6], numbers[7]};
    for (int d = 0; d < plan_.axisCount; d++) {
      const Doubles speeds = readDoubles(info[3 + d], "speeds", extentOf(lattice, plan_.axes[d].speedStrides));
      require(info.Env(), !speeds.overlaps(output), "the output overlaps the speeds");
      shift.speeds[d] = speeds.data;
    }
    const size_t lines = pointsOf(lattice) / lattice.counts[plan_.axes[0].axis];
    for (int side = 0; side < 2; side++) {
      if (plan_.axes[0].ends[side] != LineEnd::kGiven) continue;
      const Doubles ghosts = readDoubles(info[5 + side], "ghosts", lines);
      require(info.Env(), !ghosts.overlaps(output), "the output overlaps the ghosts");
      shift.ghosts[side] = ghosts.data, shift.ghostDepths[side] = static_cast<ptrdiff_t>(ghosts.length / lines);
    }
    return shift;
  }

  const ShiftPlan plan_;
  const KernelTable& kernels_;
  const size_t threads_;
};

class LatticeSums {
 public:
  explicit LatticeSums(const Napi::CallbackInfo& info)
      : lattice_(readLattice(info[0])), kernels_(readTarget(info[1])), threads_(readThreads(info[2], lattice_)) {}

  void moments(const Napi::CallbackInfo& info) {
    const int* counts = lattice_.counts;
    const MomentPlan plan{lattice_, 2 * static_cast<int>(readInteger(info[0], "dimensions", 1, 2))};
    const ptrdiff_t rows = plan.axes == 4 ? counts[1] : 1, points = counts[0] * rows;
    const ptrdiff_t velocities = plan.axes == 4 ? ptrdiff_t{counts[2]} * counts[3] : counts[1];
    const Doubles values = readDoubles(info[1], "values", extentOf(lattice_, lattice_.strides));
    const Doubles weights = readDoubles(info[2], "weights", velocities);
    const int count = static_cast<int>(std::min<size_t>(weights.length / velocities, 64));
    const Doubles sums = readDoubles(info[3], "sums", count * points);
    require(info.Env(), !sums.overlaps(values) && !sums.overlaps(weights), "the sums overlap another array");

    const ptrdiff_t pieces = rows > 1 ? 1 : static_cast<ptrdiff_t>(threads_);
    const ptrdiff_t width = (counts[0] + pieces * kWidestVector - 1) / (pieces * kWidestVector) * kWidestVector;
    const auto task = [&](size_t item, double*) {
      const ptrdiff_t row = item / pieces, first = item % pieces * width;
      if (first >= counts[0]) return;
      kernels_.sumMoments(plan, values.data + row * lattice_.strides[1] + first,
                          static_cast<int>(std::min(width, counts[0] - first)), weights.data, count,
                          sums.data + row * counts[0] + first, points);
    };
    info.Env().GetInstanceData<ThreadPool>()->run(rows * pieces, threads_, 0, std::cref(task));
  }

  void extrema(const Napi::CallbackInfo& info) {
    const auto& [counts, strides] = lattice_;
    const double* values = readDoubles(info[0], "values", extentOf(lattice_, strides)).data;
    double* range = readDoubles(info[1], "range", 2).data;
    const size_t rows = pointsOf(lattice_) / counts[0], pieces = std::min(rows, 8 * threads_);
    std::vector<double> ranges(2 * pieces);
    const auto task = [&, counts = counts, strides = strides](size_t item, double*) {
      double own[2] = {INFINITY, -INFINITY};
      for (size_t row = rows * item / pieces; row < rows * (item + 1) / pieces && !std::isnan(own[0]); row++) {
        const size_t sheet = row / counts[1];
        kernels_.surveyRow(
            values + row % counts[1] * strides[1] + sheet % counts[2] * strides[2] + sheet / counts[2] * strides[3],
            counts[0], own);
      }
      ranges[2 * item] = own[0], ranges[2 * item + 1] = own[1];
    };
    info.Env().GetInstanceData<ThreadPool>()->run(pieces, threads_, 0, std::cref(task));
    range[0] = INFINITY, range[1] = -INFINITY;
    for (size_t item = 0; item < pieces && !std::isnan(range[0]); item++) {
      // In this order a NaN is kept, and adding zero makes the sign of a zero the same whatever the cut.
      range[0] = std::min(ranges[2 * item], range[0]) + 0.0, range[1] = std::max(ranges[2 * item + 1], range[1]) + 0.0;
    }
  }

 private:
  const Lattice lattice_;
  const KernelTable& kernels_;
  const size_t threads_;
};

}  // namespace

Lattice readLattice(const Napi::Value& value) {
  const Napi::Object object = readObject(value, "lattice"), counts = readObject(object.Get("counts"), "counts");
  Lattice lattice{};
  readStrides(object.Get("strides"), "strides", lattice.strides);
  require(value.Env(), lattice.strides[0] == 1, "the first axis is not contiguous");
  double span = 1;
  for (int axis = 0; axis < kLatticeAxes; axis++) {
    lattice.counts[axis] = static_cast<int>(readInteger(counts.Get(axis), "counts", 1, 1 << 30));
    require(value.Env(), static_cast<double>(lattice.strides[axis]) >= span, "the rows of the lattice overlap");
    span = static_cast<double>(lattice.strides[axis]) * lattice.counts[axis];
  }
  require(value.Env(), span <= static_cast<double>(kLongestArray), "the lattice is too large");
  return lattice;
}

size_t extentOf(const Lattice& lattice, const ptrdiff_t* strides) {
  // In doubles, which cannot overflow. No array is as long as the cap.
  double extent = 1;
  for (int axis = 0; axis < kLatticeAxes; axis++)
    extent += static_cast<double>(strides[axis]) * (lattice.counts[axis] - 1);
  return static_cast<size_t>(std::min(extent, 0x1p52));
}

size_t readThreads(const Napi::Value& value, const Lattice& lattice) {
  return std::clamp<ptrdiff_t>(pointsOf(lattice) / kPointsPerThread, 1, readInteger(value, "threads", 1, 1024));
}

Napi::Function defineShifter(Napi::Env env) {
  using Class = Exposed<Shifter>;
  return Class::DefineClass(env, "Shifter", {Class::method<&Shifter::shift>("shift")});
}

Napi::Function defineLatticeSums(Napi::Env env) {
  using Class = Exposed<LatticeSums>;
  return Class::DefineClass(
      env, "LatticeSums",
      {Class::method<&LatticeSums::moments>("moments"), Class::method<&LatticeSums::extrema>("extrema")});
}

}  // namespace sharpwave::binding
