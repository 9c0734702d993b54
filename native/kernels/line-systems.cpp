#include "kernels/line-systems.h"

#include "kernels/banded.h"

namespace sharpwave::SHARPWAVE_TARGET {
namespace {

// The cell that an index stands for, or -1 beyond the ends of a line that is not periodic.
SHARPWAVE_INLINE int cellAt(int index, int count, bool periodic) {
  if (index >= 0 && index < count) return index;
  return periodic ? (index % count + count) % count : -1;
}

SHARPWAVE_INLINE Vec gather(const double* from, ptrdiff_t across, int lanes) {
  if (across == 1) return loadUpTo(from, lanes);
  Vec value{};
  SHARPWAVE_UNROLL
  for (int lane = 0; lane < kLanes; lane++) value[lane] = from[(lane < lanes ? lane : 0) * across];
  return value;
}

SHARPWAVE_INLINE void scatter(double* to, ptrdiff_t across, int lanes, Vec value) {
  if (across == 1) return storeUpTo(to, value, lanes);
  SHARPWAVE_UNROLL
  for (int lane = 0; lane < kLanes; lane++) {
    if (lane < lanes) to[lane * across] = value[lane];
  }
}

void assembleCell(const GridLines& lines, const FaceJacobian& jacobian, const BandedMatrix& matrix, ptrdiff_t firstRow,
                  int cell, ptrdiff_t offset) {
  const int fields = lines.fields, count = lines.layout.cells[lines.axis];
  const ptrdiff_t plane = lines.layout.planeLength;
  const auto add = [&](int neighbour, double weight, const double* block) {
    const ptrdiff_t column = firstRow + ptrdiff_t{placeOf(neighbour, count, lines.periodic)} * fields;
    for (int a = 0; a < fields; a++) {
      double* row = rowOf(matrix, firstRow + ptrdiff_t{placeOf(cell, count, lines.periodic)} * fields + a);
      for (int b = 0; b < fields; b++) row[column + b] += weight * block[(a * fields + b) * plane];
    }
  };
  for (int side = 0; side < 2; side++) {
    const ptrdiff_t face = offset + side * lines.layout.strides[lines.axis];
    const double weight = side == 0 ? -jacobian.weights[face] : jacobian.weights[face];
    for (int k = 0; k < 2 * lines.reach; k++) {
      const int neighbour = cellAt(cell + side + k - lines.reach, count, lines.periodic);
      if (neighbour >= 0) add(neighbour, weight, jacobian.blocks + face + k * fields * fields * plane);
    }
  }
  if (jacobian.diagonal != nullptr) add(cell, 1, jacobian.diagonal + offset);
}

}  // namespace

void solveCompact(const GridLines& lines, const CompactSolve& solve, ptrdiff_t offset, ptrdiff_t across, int width,
                  double* scratch) {
  const int count = lines.layout.cells[lines.axis], reach = lines.reach;
  const ptrdiff_t along = lines.layout.strides[lines.axis];
  Vec *differences = reinterpret_cast<Vec*>(scratch), *values = differences + count;
  for (int lanes = width; lanes > 0; lanes -= kLanes, offset += kLanes * across) {
    Vec behind = gather(solve.faces + offset, across, lanes);
    for (int cell = 0; cell < count; cell++) {
      const Vec ahead = gather(solve.faces + offset + (cell + 1) * along, across, lanes);
      differences[cell] = ahead - behind;
      behind = ahead;
    }
    for (int cell = 0; cell < count; cell++) {
      const double* weights = solve.right + ptrdiff_t{cell} * (2 * reach + 1) + reach;
      Vec sum{};
      for (int k = -reach; k <= reach; k++) {
        const int neighbour = cellAt(cell + k, count, lines.periodic);
        if (neighbour >= 0) sum += weights[k] * differences[neighbour];
      }
      values[placeOf(cell, count, lines.periodic)] = sum;
    }
    substitute(solve.left, values);
    for (int cell = 0; cell < count; cell++) {
      scatter(solve.output + offset + cell * along, across, lanes, values[placeOf(cell, count, lines.periodic)]);
    }
  }
}

void solveFaces(const GridLines& lines, const FaceSolve& solve, ptrdiff_t offset, ptrdiff_t across, int width,
                double* scratch) {
  constexpr int kHead = sizeof(FaceRow) / sizeof(double);
  const int count = lines.layout.cells[lines.axis], halo = 2 * lines.reach, length = kHead + halo;
  const ptrdiff_t along = lines.layout.strides[lines.axis], size = solve.left.shape.size;
  Vec *values = reinterpret_cast<Vec*>(scratch), *means = values + size + halo;
  for (int lanes = width; lanes > 0; lanes -= kLanes, offset += kLanes * across) {
    for (int cell = 0; cell < count; cell++) means[cell] = gather(solve.means + offset + cell * along, across, lanes);
    for (int n = 0; n < halo; n++) {
      means[-1 - n] = means[cellAt(-1 - n, count, true)], means[count + n] = means[cellAt(count + n, count, true)];
    }
    for (ptrdiff_t k = 0; k < size; k++) {
      const double* weights = solve.rows + k * length + kHead;
      const FaceRow& row = *reinterpret_cast<const FaceRow*>(weights - kHead);
      const Vec* first = means + static_cast<int>(row.first);
      Vec sum{};
      for (int n = 0, terms = static_cast<int>(row.count); n < terms; n++) sum += weights[n] * first[n];
      for (int end = 0; end < 2 && !lines.periodic; end++) {
        if (row.data[end] != 0) sum += row.data[end] * gather(solve.data + offset + end * count * along, across, lanes);
      }
      values[k] = sum;
    }
    substitute(solve.left, values);
    for (ptrdiff_t k = 0; k < size; k++) {
      const FaceRow& row = *reinterpret_cast<const FaceRow*>(solve.rows + k * length);
      const ptrdiff_t at = static_cast<int>(row.plane) * lines.layout.planeLength + static_cast<int>(row.face) * along;
      scatter(solve.faces + offset + at, across, lanes, values[k]);
    }
  }
}

void assembleLines(const GridLines& lines, const FaceJacobian& jacobian, const BandedMatrix& matrix) {
  const Layout& layout = lines.layout;
  const BandShape& shape = matrix.shape;
  std::memset(matrix.entries, 0, sizeof(double) * shape.size * (2 * shape.lower + shape.upper + 1));
  for (ptrdiff_t row = 0; row < shape.size; row++) rowOf(matrix, row)[row] = 1;

  const int inner = lines.axis == 0 ? 1 : 0, outer = lines.axis == 2 ? 1 : 2, count = layout.cells[lines.axis];
  ptrdiff_t firstRow = 0;
  for (int q = 0; q < layout.cells[outer]; q++) {
    for (int p = 0; p < layout.cells[inner]; p++, firstRow += ptrdiff_t{count} * lines.fields) {
      const ptrdiff_t first = layout.origin + p * layout.strides[inner] + q * layout.strides[outer];
      for (int cell = 0; cell < count; cell++) {
        assembleCell(lines, jacobian, matrix, firstRow, cell, first + cell * layout.strides[lines.axis]);
      }
    }
  }
}

}  // namespace sharpwave::SHARPWAVE_TARGET
