#include "kernels/block-lines.h"

#include "simd/vector.h"

namespace sharpwave::SHARPWAVE_TARGET {
namespace {

using residual::kSides;

// to += sign * block * x. A column of four is one register, or two on the baseline.
template <int N>
SHARPWAVE_INLINE void addProduct(double* to, double sign, const double* block, const double* x) {
  if constexpr (N == 1) {
    to[0] += sign * (block[0] * x[0]);
  } else {
    using Column = double __attribute__((vector_size(32)));
    // Copied, since the arrays are not aligned, and Clang ignores a lower alignment on an alias.
    Column columns[4], sum;
    SHARPWAVE_UNROLL
    for (int k = 0; k < 4; k++) std::memcpy(&columns[k], block + 4 * k, sizeof(Column));
    std::memcpy(&sum, to, sizeof sum);
    sum += sign * ((columns[0] * x[0] + columns[1] * x[1]) + (columns[2] * x[2] + columns[3] * x[3]));
    std::memcpy(to, &sum, sizeof sum);
  }
}

// By cofactors, which need no pivot: the leading entry of a block vanishes in supersonic flow.
SHARPWAVE_INLINE void invertFour(const double* block, double* inverse) {
  const double *a = block, *b = block + 4, *c = block + 8, *d = block + 12;
  double ab[3], cd[3], u[3], v[3], determinant = 0, last[4] = {};
  SHARPWAVE_UNROLL
  for (int i = 0; i < 3; i++) {
    const int j = (i + 1) % 3, k = (i + 2) % 3;
    ab[i] = a[j] * b[k] - a[k] * b[j];
    cd[i] = c[j] * d[k] - c[k] * d[j];
    u[i] = a[i] * b[3] - b[i] * a[3];
    v[i] = c[i] * d[3] - d[i] * c[3];
    determinant += ab[i] * v[i] + cd[i] * u[i];
  }
  const double scale = 1 / determinant;
  SHARPWAVE_UNROLL
  for (int i = 0; i < 3; i++) {
    const int j = (i + 1) % 3, k = (i + 2) % 3;
    inverse[4 * i] = scale * (b[j] * v[k] - b[k] * v[j] + cd[i] * b[3]);
    inverse[4 * i + 1] = scale * (v[j] * a[k] - v[k] * a[j] - cd[i] * a[3]);
    inverse[4 * i + 2] = scale * (d[j] * u[k] - d[k] * u[j] + ab[i] * d[3]);
    inverse[4 * i + 3] = scale * (u[j] * c[k] - u[k] * c[j] - ab[i] * c[3]);
    last[0] -= b[i] * cd[i];
    last[1] += a[i] * cd[i];
    last[2] -= d[i] * ab[i];
    last[3] += c[i] * ab[i];
  }
  for (int row = 0; row < 4; row++) inverse[12 + row] = scale * last[row];
}

template <int N>
SHARPWAVE_INLINE void addBlockProduct(double* to, double sign, const double* first, const double* second) {
  for (int column = 0; column < N; column++) addProduct<N>(to + N * column, sign, first, second + N * column);
}

// Keeps the inverse of each pivot block, and its product with the block towards the next cell.
template <int N>
void factor(const BlockLines& lines, int line) {
  constexpr int kSize = N * N;
  for (ptrdiff_t entry = lines.starts[line]; entry < lines.starts[line + 1]; entry++) {
    const ptrdiff_t cell = lines.cells[entry], previous = lines.previousSides[entry];
    const double* blocks = lines.blocks + cell * kSides * kSize;
    double* inverse = lines.factors + 2 * entry * kSize;
    double pivot[kSize], onward[kSize] = {};
    for (int n = 0; n < kSize; n++) {
      pivot[n] = (blocks[n] + blocks[kSize + n]) + (blocks[2 * kSize + n] + blocks[3 * kSize + n]);
    }
    for (int f = 0; f < N; f++) pivot[f * (N + 1)] += lines.inertia[cell];
    for (int side = 0; side < kSides; side++) {
      const ptrdiff_t beyond = lines.neighbours[cell * kSides + side];
      if (beyond < 0) addBlockProduct<N>(pivot, -1, blocks + side * kSize, lines.closures + (-1 - beyond) * kSize);
    }
    if (entry > lines.starts[line]) addBlockProduct<N>(pivot, -1, blocks + previous * kSize, inverse - kSize);
    if constexpr (N == 1) {
      inverse[0] = 1 / pivot[0];
    } else {
      invertFour(pivot, inverse);
    }
    addBlockProduct<N>(onward, 1, inverse, blocks + (previous ^ 1) * kSize);
    std::memcpy(inverse + kSize, onward, sizeof onward);
  }
}

template <int N>
void solve(const BlockLines& lines, int line, double* scratch) {
  constexpr int kSize = N * N;
  const ptrdiff_t first = lines.starts[line], last = lines.starts[line + 1] - 1;
  for (ptrdiff_t entry = first; entry <= last; entry++) {
    const ptrdiff_t cell = lines.cells[entry], previous = lines.previousSides[entry];
    const double* blocks = lines.blocks + cell * kSides * kSize;
    double* reduced = scratch + (entry - first) * N;
    double known[N], solved[N] = {};
    for (int f = 0; f < N; f++) known[f] = -lines.residuals[f * lines.planeLength + cell];
    for (int side = 0; side < kSides; side++) {
      const ptrdiff_t beyond = lines.neighbours[cell * kSides + side];
      const bool isOnLine = (side == previous && entry > first) || (side == (previous ^ 1) && entry < last);
      if (beyond >= 0 && !isOnLine) addProduct<N>(known, 1, blocks + side * kSize, lines.update + beyond * N);
    }
    if (entry > first) addProduct<N>(known, 1, blocks + previous * kSize, reduced - N);
    addProduct<N>(solved, 1, lines.factors + 2 * entry * kSize, known);
    std::memcpy(reduced, solved, sizeof solved);
  }
  for (ptrdiff_t entry = last; entry >= first; entry--) {
    double* x = scratch + (entry - first) * N;
    if (entry < last) addProduct<N>(x, 1, lines.factors + (2 * entry + 1) * kSize, x + N);
    std::memcpy(lines.update + ptrdiff_t{lines.cells[entry]} * N, x, N * sizeof(double));
  }
}

}  // namespace

void factorBlockLine(const BlockLines& lines, int line) {
  return lines.fields == 1 ? factor<1>(lines, line) : factor<4>(lines, line);
}

void solveBlockLine(const BlockLines& lines, int line, double* scratch) {
  return lines.fields == 1 ? solve<1>(lines, line, scratch) : solve<4>(lines, line, scratch);
}

}  // namespace sharpwave::SHARPWAVE_TARGET
