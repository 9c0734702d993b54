// Runs straight-line code on pieces of rows. Each instruction is one loop over vectors.
#include "kernels/row-program.h"

#include "kernels/euler.h"
#include "kernels/row-kernels.h"

namespace sharpwave::SHARPWAVE_TARGET {
namespace {

static_assert((2 * Euler<3>::kPlanes + Euler<3>::kFields) * kRowStride <= kSolverScratch);

// A scalar is one vector with no step.
struct __attribute__((may_alias)) Row {
  double* first;
  ptrdiff_t step;

  SHARPWAVE_INLINE Vec next() {
    const Vec value = load(first);
    first += step;
    return value;
  }
};
static_assert(sizeof(Row) <= 2 * sizeof(double));

template <class Formula>
SHARPWAVE_INLINE void fill(double* to, int count, Formula formula) {
  for (const double* end = to + count; to < end; to += kLanes) store(to, formula());
}

// Calls the Riemann solvers of the Cartesian sweep.
void solve(const FluxPlan& line, const double* speeds, int axis, int count, double* registers, double* scratch) {
  const RowKernels kernels = rowKernelsFor(line);
  double* const window[2] = {scratch, scratch + kernels.planes * kRowStride};
  double* const fluxes = window[1] + kernels.planes * kRowStride;
  FluxStage stage{};
  stage.input = registers;
  stage.speeds[axis] = speeds[axis];
  for (int side = 0; side < 2; side++)
    kernels.derive(line, stage, axis, side * kernels.fields * kRegisterWidth, count, window[side]);
  ptrdiff_t limited = 0;
  kernels.faceFluxes({line, stage, axis, 1, kernels.fieldInSlot, window, 0, count, 0, fluxes, &limited});
  for (int slot = 0; slot < kernels.fields; slot++) {
    Row flux{fluxes + slot * kRowStride, kLanes};
    fill(registers + kernels.fieldInSlot(axis, slot) * kRegisterWidth, count, [&] { return flux.next(); });
  }
}

int64_t runPiece(const RowProgramPlan& plan, const double* scalars, const Row* rows, int count, double* registers) {
  int64_t tally = 0;
  for (const RowInstruction *line = plan.instructions, *end = line + plan.instructionCount; line < end; line++) {
    double* const to = registers + line->target * kRegisterWidth;
    Row a = rows[line->operands[0]], b = rows[line->operands[1]];
    Row c = rows[line->operands[2]], d = rows[line->operands[3]];
    switch (line->operation) {
      case Operation::kCopy:
        fill(to, count, [&] { return a.next(); });
        break;
      case Operation::kAdd:
        fill(to, count, [&] { return a.next() + b.next(); });
        break;
      case Operation::kSubtract:
        fill(to, count, [&] { return a.next() - b.next(); });
        break;
      case Operation::kMultiply:
        fill(to, count, [&] { return a.next() * b.next(); });
        break;
      case Operation::kDivide:
        fill(to, count, [&] { return a.next() / b.next(); });
        break;
      case Operation::kRatio:
        fill(to, count, [&] {
          const Vec divisor = b.next(), quotient = a.next() / divisor;
          return divisor == 0.0 ? Vec{} : quotient;
        });
        break;
      case Operation::kRoot:
        fill(to, count, [&] { return sqrt(a.next()); });
        break;
      case Operation::kMagnitude:
        fill(to, count, [&] { return abs(a.next()); });
        break;
      case Operation::kLeast:
        fill(to, count, [&] { return min(a.next(), b.next()); });
        break;
      case Operation::kGreatest:
        fill(to, count, [&] { return max(a.next(), b.next()); });
        break;
      case Operation::kMultiplyAdd:
        fill(to, count, [&] { return a.next() * b.next() + c.next(); });
        break;
      case Operation::kDot:
        fill(to, count, [&] { return a.next() * b.next() + c.next() * d.next(); });
        break;
      case Operation::kSelect:
        fill(to, count, [&] {
          const Vec yes = b.next(), no = c.next();
          return a.next() > 0.0 ? yes : no;
        });
        break;
      case Operation::kLean:
        fill(to, count, [&] {
          const Vec own = abs(a.next()), other = c.next() * abs(b.next());
          return own < other ? splat(1) : own == other ? splat(0.5) : Vec{};
        });
        break;
      case Operation::kStore:
        for (int i = 0; i < count; i += kLanes) storeUpTo(b.first + i, a.next(), count - i);
        break;
      case Operation::kTally:
        for (int i = 0; i < count; i += kLanes) {
          const unsigned owned = count - i < kLanes ? (1u << (count - i)) - 1 : kAllLanes;
          if (const unsigned lanes = lanesGreater(a.next(), Vec{}) & owned) tally += __builtin_popcount(lanes);
        }
        break;
      case Operation::kSolve:
        solve(plan.line, scalars, line->target, count, registers, registers + plan.registers * kRegisterWidth);
        break;
    }
  }
  return tally;
}

}  // namespace

int64_t runRowProgram(const RowProgramPlan& plan, const RowProgramData& data, const Box& box, double* scratch) {
  double* const splats = scratch + plan.registers * kRegisterWidth + kSolverScratch;
  Row* const rows = reinterpret_cast<Row*>(splats + plan.placeCount * kWidestVector);
  for (int n = 0; n < plan.placeCount; n++) {
    const RowPlace place = plan.places[n];
    if (place.array == kRegisterPlace) rows[n] = {scratch + place.distance * kRegisterWidth, kLanes};
    if (place.array != kScalarPlace) continue;
    rows[n] = {splats + n * kWidestVector, 0};
    store(rows[n].first, splat(data.scalars[place.distance]));
  }
  const Layout& layout = plan.line.layout;
  int64_t tally = 0;
  for (int k = box.from[2]; k < box.to[2]; k++) {
    for (int j = box.from[1]; j < box.to[1]; j++) {
      for (int i = box.from[0]; i < box.to[0]; i += kRegisterWidth) {
        const ptrdiff_t offset = layout.origin + i + j * layout.strides[1] + k * layout.strides[2];
        for (int n = 0; n < plan.placeCount; n++) {
          const RowPlace place = plan.places[n];
          if (place.array >= 0) rows[n] = {data.arrays[place.array] + offset + place.distance, kLanes};
        }
        const int left = box.to[0] - i;
        tally += runPiece(plan, data.scalars, rows, left < kRegisterWidth ? left : kRegisterWidth, scratch);
      }
    }
  }
  return tally;
}

}  // namespace sharpwave::SHARPWAVE_TARGET
