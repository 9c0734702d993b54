#include "binding/banded.h"

#include <algorithm>

#include "binding/arguments.h"
#include "binding/exposed.h"
#include "simd/blocks.h"
#include "simd/thread-pool.h"

namespace sharpwave::binding {
namespace {

constexpr ptrdiff_t kMostRows = ptrdiff_t{1} << 32, kMostDiagonals = 1 << 20, kMostFields = 256, kMostThreads = 1024;

BandShape readShape(const Napi::Value& value) {
  const Napi::Object object = readObject(value, "shape");
  return {readInteger(object.Get("size"), "size", 1, kMostRows),
          readInteger(object.Get("lower"), "lower", 0, kMostDiagonals),
          readInteger(object.Get("upper"), "upper", 0, kMostDiagonals)};
}

GridLines readLines(const Napi::Value& value) {
  const Napi::Object object = readObject(value, "lines");
  GridLines lines{};
  lines.layout = readLayout(object.Get("layout"));
  require(value.Env(), lines.layout.ghosts > 0, "the layout has no room for the last face");
  lines.axis = static_cast<int>(readInteger(object.Get("axis"), "axis", 0, lines.layout.dimensions - 1));
  lines.fields = static_cast<int>(readInteger(object.Get("fields"), "fields", 1, kMostFields));
  lines.reach = static_cast<int>(readInteger(object.Get("reach"), "reach", 0, 16));
  lines.periodic = readFlag(object.Get("periodic"), "periodic");
  return lines;
}

Doubles readEntries(const Napi::Value& value, const BandShape& shape) {
  return readDoubles(value, "entries", static_cast<size_t>(shape.size * (2 * shape.lower + shape.upper + 1)));
}

// The pivots are indices, so each is checked, and nothing that a kernel writes may overlap them.
BandedMatrix readFactors(const Napi::CallbackInfo& info, const BandShape& shape, const Doubles& written) {
  const Doubles entries = readEntries(info[0], shape);
  const Doubles pivots = readDoubles(info[1], "pivots", static_cast<size_t>(2 * shape.size));
  require(info.Env(), !written.overlaps(entries) && !written.overlaps(pivots), "the output overlaps the factors");
  bool inside = true;
  for (ptrdiff_t k = 0; k < shape.size; k++) {
    const double swap = pivots.data[2 * k], reach = pivots.data[2 * k + 1], left = static_cast<double>(shape.size - k);
    inside &= swap >= 0 && swap < left && reach >= 0 && reach < left &&
              reach <= static_cast<double>(shape.lower + shape.upper);
  }
  require(info.Env(), inside, "a pivot lies outside the band");
  return {shape, entries.data, pivots.data};
}

class BandedSolver {
 public:
  explicit BandedSolver(const Napi::CallbackInfo& info) : shape_(readShape(info[0])), kernels_(readTarget(info[1])) {}

  Napi::Value factor(const Napi::CallbackInfo& info) {
    const Doubles entries = readEntries(info[0], shape_);
    const Doubles pivots = readDoubles(info[1], "pivots", static_cast<size_t>(2 * shape_.size));
    require(info.Env(), !entries.overlaps(pivots), "the pivots overlap the entries");
    const ptrdiff_t column = kernels_.factorBanded({shape_, entries.data, pivots.data});
    return Napi::Number::New(info.Env(), static_cast<double>(column));
  }

  void solve(const Napi::CallbackInfo& info) {
    const Doubles values = readDoubles(info[2], "values", static_cast<size_t>(shape_.size));
    kernels_.solveBanded(readFactors(info, shape_, values), values.data);
  }

 private:
  const BandShape shape_;
  const KernelTable& kernels_;
};

class LineSystems {
 public:
  explicit LineSystems(const Napi::CallbackInfo& info)
      : lines_(readLines(info[0])),
        shape_(readShape(info[1])),
        kernels_(readTarget(info[2])),
        threads_(Blocks(lines_.layout, readInteger(info[3], "threads", 1, kMostThreads)).threads()) {}

  void solveCompact(const Napi::CallbackInfo& info) {
    const size_t count = lines_.layout.cells[lines_.axis];
    require(info.Env(), static_cast<size_t>(shape_.size) == count, "the matrix needs a row for each cell of a line");
    const Doubles right = readDoubles(info[2], "right", count * (2 * lines_.reach + 1));
    const Doubles faces = readPlanes(info[3], "faces", lines_.fields);
    const Doubles output = readPlanes(info[4], "output", lines_.fields);
    require(info.Env(), !output.overlaps(right) && !output.overlaps(faces), "the output overlaps another array");
    const CompactSolve solve{readFactors(info, shape_, output), right.data, faces.data, output.data};

    forEachBundle(info.Env(), 2 * count, [&](ptrdiff_t offset, ptrdiff_t across, int width, double* scratch) {
      kernels_.solveCompact(lines_, solve, offset, across, width, scratch);
    });
  }

  void solveFaces(const Napi::CallbackInfo& info) {
    const double count = lines_.layout.cells[lines_.axis], halo = 2 * lines_.reach;
    const size_t length = sizeof(FaceRow) / sizeof(double) + 2 * lines_.reach;
    require(info.Env(), lines_.fields == 1, "a face solve takes one field");
    const Doubles rows = readDoubles(info[2], "rows", shape_.size * length);
    bool inside = true;
    for (ptrdiff_t k = 0; k < shape_.size; k++) {
      const FaceRow& row = *reinterpret_cast<const FaceRow*>(rows.data + k * length);
      inside &= row.face >= 0 && row.face <= count && row.plane >= 0 && row.plane <= 1 && row.count >= 0 &&
                row.count <= halo && row.first >= -halo && row.first + row.count <= count + halo;
    }
    require(info.Env(), inside, "a row lies outside the line");
    const Doubles means = readPlanes(info[3], "means", 1), data = readPlanes(info[4], "data", 1);
    const Doubles faces = readPlanes(info[5], "faces", 2);
    require(info.Env(), !faces.overlaps(rows) && !faces.overlaps(means) && !faces.overlaps(data),
            "the faces overlap another array");
    const FaceSolve solve{readFactors(info, shape_, faces), rows.data, means.data, data.data, faces.data};
    const auto vectors = static_cast<size_t>(count + 2 * halo) + shape_.size;
    forEachBundle(info.Env(), vectors, [&](ptrdiff_t offset, ptrdiff_t across, int width, double* scratch) {
      kernels_.solveFaces(lines_, solve, offset, across, width, scratch);
    });
  }

  void assemble(const Napi::CallbackInfo& info) {
    const int* cells = lines_.layout.cells;
    const int fields = lines_.fields, diagonals = ((lines_.periodic ? 2 : 1) * lines_.reach + 1) * fields - 1;
    require(info.Env(),
            shape_.size == ptrdiff_t{cells[0]} * cells[1] * cells[2] * fields && shape_.lower >= diagonals &&
                shape_.upper >= diagonals,
            "the band does not fit the lines");
    const Doubles entries = readEntries(info[0], shape_);
    const Doubles blocks = readPlanes(info[1], "blocks", 2 * lines_.reach * fields * fields);
    const Doubles weights = readPlanes(info[2], "weights", 1);
    const Doubles diagonal = info[3].IsUndefined() ? Doubles{} : readPlanes(info[3], "diagonal", fields * fields);
    for (const Doubles& other : {blocks, weights, diagonal}) {
      require(info.Env(), !entries.overlaps(other), "the entries overlap another array");
    }
    kernels_.assembleLines(lines_, {blocks.data, weights.data, diagonal.data}, {shape_, entries.data, nullptr});
  }

 private:
  template <class Solve>
  void forEachBundle(Napi::Env env, size_t scratchVectors, const Solve& solve) const {
    const Layout& layout = lines_.layout;
    const int inner = lines_.axis == 0 ? 1 : 0, outer = lines_.axis == 2 ? 1 : 2;
    const size_t bundles = (layout.cells[inner] + kLinesInBundle - 1) / kLinesInBundle, sheets = layout.cells[outer];
    const auto solveBundle = [&](size_t item, double* scratch) {
      const int first = static_cast<int>(item % bundles) * kLinesInBundle;
      const auto sheet = static_cast<ptrdiff_t>(item / bundles % sheets);
      const auto field = static_cast<ptrdiff_t>(item / bundles / sheets);
      const ptrdiff_t offset = layout.origin + first * layout.strides[inner] + sheet * layout.strides[outer];
      solve(offset + field * layout.planeLength, layout.strides[inner],
            std::min(kLinesInBundle, layout.cells[inner] - first), scratch);
    };
    ThreadPool& pool = *env.GetInstanceData<ThreadPool>();
    pool.run(bundles * sheets * lines_.fields, threads_, scratchVectors * kWidestVector, std::cref(solveBundle));
  }

  Doubles readPlanes(const Napi::Value& value, const char* name, int planes) const {
    return readDoubles(value, name, static_cast<size_t>(planes * lines_.layout.planeLength));
  }

  const GridLines lines_;
  const BandShape shape_;
  const KernelTable& kernels_;
  const size_t threads_;
};

}  // namespace

Napi::Function defineBandedSolver(Napi::Env env) {
  using Class = Exposed<BandedSolver>;
  return Class::DefineClass(
      env, "BandedSolver",
      {Class::method<&BandedSolver::factor>("factor"), Class::method<&BandedSolver::solve>("solve")});
}

Napi::Function defineLineSystems(Napi::Env env) {
  using Class = Exposed<LineSystems>;
  return Class::DefineClass(
      env, "LineSystems",
      {Class::method<&LineSystems::solveCompact>("solveCompact"), Class::method<&LineSystems::solveFaces>("solveFaces"),
       Class::method<&LineSystems::assemble>("assemble")});
}

}  // namespace sharpwave::binding
