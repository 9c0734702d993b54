#include "kernels/local-grids.h"

#include "kernels/exponential.h"
#include "kernels/line-shift.h"

namespace sharpwave::SHARPWAVE_TARGET {
namespace {

SHARPWAVE_INLINE double lesser(double a, double b) { return a < b ? a : b; }
SHARPWAVE_INLINE double greater(double a, double b) { return a > b ? a : b; }

SHARPWAVE_INLINE double minmod(double steepness, double behind, double ahead) {
  const double central = (ahead + behind) / 2;
  return greater(0, lesser(steepness * lesser(behind, ahead), central)) +
         lesser(0, greater(steepness * greater(behind, ahead), central));
}

// A cell's nodes, as seen directly or in a wall.
struct Profile {
  Profile(const LocalWork& work, const LocalLevel& level, ptrdiff_t cell) {
    const CellSource source = sourceOf(cell, work.ends, work.cells);
    grid = level.grids[source.cell];
    nodes = level.nodes + static_cast<ptrdiff_t>(grid.offset);
    count = static_cast<ptrdiff_t>(grid.count);
    sign = source.isMirrored ? -1 : 1;
  }

  SHARPWAVE_INLINE const VelocityNode& at(double node) const {
    static constexpr VelocityNode kEmpty{};
    return node >= 0 && node < grid.count ? nodes[static_cast<ptrdiff_t>(node)] : kEmpty;
  }

  // The means over a window of one spacing around a velocity.
  SHARPWAVE_INLINE void meansAround(double velocity, double* into) const {
    const double place = (sign * velocity - grid.first) / grid.spacing, node = __builtin_floor(place), t = place - node;
    const VelocityNode &low = at(node), &high = at(node + 1);
    for (int n = 0; n < 3; n++) {
      into[n] = (1 - t) * low.means[n] + t * high.means[n] + t * (1 - t) / 2 * (low.slopesV[n] - high.slopesV[n]);
    }
    into[1] *= sign;
  }

  // Adds what this cell sends at velocities from `from` to `to`, where its overlap is `overlap + slope * v`. The part
  // that arrives is on its right if `side` is 1, and on its left if that is -1.
  SHARPWAVE_INLINE void addArrivals(double from, double to, double overlap, double slope, double side, double weight,
                                    double* sums) const {
    const double low = lesser(sign * from, sign * to), high = greater(sign * from, sign * to), rise = sign * slope;
    const double start = greater(0, __builtin_floor((low - grid.first) / grid.spacing + 0.5));
    double part[3] = {};
    // NOLINTNEXTLINE(clang-analyzer-security.FloatLoopCounter): a whole number below the count.
    for (double node = start; node < grid.count; node++) {
      const double a = greater(low, grid.first + (node - 0.5) * grid.spacing);
      const double b = lesser(high, grid.first + (node + 0.5) * grid.spacing), length = b - a, middle = (a + b) / 2;
      if (a >= high) break;
      const double share = overlap + rise * middle, spread = rise * length * length / 12;
      const double ofV = (share * (middle - (grid.first + node * grid.spacing)) + spread) / grid.spacing;
      const double ofX = sign * side * (share * (1 - share) - rise * spread) / 2;
      const VelocityNode& source = nodes[static_cast<ptrdiff_t>(node)];
      for (int n = 0; n < 3; n++) {
        part[n] += length * (share * source.means[n] + ofV * source.slopesV[n] + ofX * source.slopesX[n]);
      }
    }
    sums[0] += weight * part[0], sums[1] += weight * sign * part[1], sums[2] += weight * part[2];
  }

  VelocityGrid grid;
  VelocityNode* nodes;
  ptrdiff_t count;
  double sign;
};

// The integrals of the three profiles over the sheared cell that arrives, (4.5) and (4.7).
void addLevel(const LocalWork& work, int level, double weight, ptrdiff_t cell, double from, double to, double* sums) {
  const double s = work.cellsPerSpeed[level];
  // NOLINTNEXTLINE(clang-analyzer-security.FloatLoopCounter): a whole number, which the binding bounds.
  for (double whole = __builtin_floor(from * s); whole < to * s; whole++) {
    const double low = greater(from, whole / s), high = lesser(to, (whole + 1) / s);
    const ptrdiff_t source = cell - static_cast<ptrdiff_t>(whole);
    Profile(work, work.earlier[level], source).addArrivals(low, high, 1 + whole, -s, -1, weight, sums);
    Profile(work, work.earlier[level], source - 1).addArrivals(low, high, -whole, s, 1, weight, sums);
  }
}

void arriveAt(const LocalWork& work, ptrdiff_t cell, const VelocityGrid& grid, double node, bool isFirstOrder,
              double* sums) {
  const double from = grid.first + (node - 0.5) * grid.spacing, to = grid.first + (node + 0.5) * grid.spacing;
  addLevel(work, 0, isFirstOrder ? 1 : work.weights[0], cell, from, to, sums);
  if (!isFirstOrder && work.weights[1] != 0) addLevel(work, 1, work.weights[1], cell, from, to, sums);
}

void writeSlopesV(const LocalWork& work, const Profile& own) {
  for (ptrdiff_t k = 0; k < own.count; k++) {
    const double v = own.grid.first + k * own.grid.spacing;
    double* means = own.nodes[k].means;
    means[1] = v * means[0], means[2] = v * means[1];
  }
  for (ptrdiff_t k = 0; k < own.count; k++) {
    VelocityNode& node = own.nodes[k];
    for (int n = 0; n < 3; n++) {
      node.slopesV[n] =
          minmod(work.steepness, node.means[n] - own.at(k - 1).means[n], own.at(k + 1).means[n] - node.means[n]);
    }
  }
}

void writeSlopesX(const LocalWork& work, ptrdiff_t cell, const Profile& own) {
  const Profile left(work, work.target, cell - 1), right(work, work.target, cell + 1);
  for (ptrdiff_t k = 0; k < own.count; k++) {
    VelocityNode& node = own.nodes[k];
    double behind[3], ahead[3];
    left.meansAround(own.grid.first + k * own.grid.spacing, behind);
    right.meansAround(own.grid.first + k * own.grid.spacing, ahead);
    for (int n = 0; n < 3; n++)
      node.slopesX[n] = minmod(work.steepness, node.means[n] - behind[n], ahead[n] - node.means[n]);
  }
}

void predict(const LocalWork& work, ptrdiff_t cell, double* moments) {
  moments[0] = moments[1] = moments[2] = 0;
  for (int level = 0; level < 2 && work.weights[level] != 0; level++) {
    const VelocityGrid& grid = work.earlier[level].grids[cell];
    addLevel(work, level, work.weights[level], cell, grid.first - 0.5 * grid.spacing,
             grid.first + (grid.count - 0.5) * grid.spacing, moments);
  }
}

// Whether more mass than the floor arrives at velocities beyond an edge of the target's grid.
bool spillsOver(const LocalWork& work, ptrdiff_t cell, double edge, double direction) {
  const VelocityGrid& grid = work.target.grids[cell];
  const double velocity = grid.first + edge * grid.spacing;
  const double from = direction > 0 ? velocity : -work.fastest, to = direction > 0 ? work.fastest : velocity;
  double spilt = 0;
  for (int level = 0; from < to && level < 2 && work.weights[level] != 0; level++) {
    double sums[3] = {};
    addLevel(work, level, work.weights[level], cell, from, to, sums);
    spilt += __builtin_fabs(sums[0]);
  }
  return spilt > work.records[cell].floor;
}

// After Remark 4.1, but by all the mass beyond an edge, which finds particles on the far side of a gap too.
double growthFrom(const LocalWork& work, ptrdiff_t cell, double edge, double direction) {
  double few = -1, enough = 0;
  while (enough < kMostVelocities && spillsOver(work, cell, edge + direction * enough, direction)) {
    few = enough, enough = 2 * enough + 1;
  }
  while (enough - few > 1) {
    const double middle = __builtin_floor((few + enough) / 2);
    (spillsOver(work, cell, edge + direction * middle, direction) ? few : enough) = middle;
  }
  return enough;
}

void transport(const LocalWork& work, ptrdiff_t cell, const Profile& own, CellRecord& record) {
  double* moments = record.moments;
  for (int attempt = 0; attempt < (work.weights[1] != 0 ? 2 : 1); attempt++) {
    record.isFirstOrder = attempt;
    moments[0] = moments[1] = moments[2] = 0;
    for (ptrdiff_t k = 0; k < own.count; k++) {
      double sums[3] = {};
      arriveAt(work, cell, own.grid, k, attempt == 1, sums);
      own.nodes[k].means[0] = sums[0] / own.grid.spacing;
      for (int n = 0; n < 3; n++) moments[n] += sums[n];
    }
    const double velocity = moments[1] / moments[0];
    if (moments[0] > 0 && moments[2] / moments[0] > velocity * velocity) return;
  }
}

// The weighted least squares of (3.1): adds weight² (λ0 + λ1 z + λ2 z²) so that the sums times 1, z and z² are t, 0, t.
void correct(double* values, ptrdiff_t stride, const double* weights, ptrdiff_t count, double z0, double dz, double t) {
  double g[5] = {}, r[3] = {t, 0, t};
  for (ptrdiff_t k = 0; k < count; k++) {
    const double z = z0 + k * dz, value = values[k * stride];
    double term = weights[k] * weights[k];
    for (int n = 0; n < 5; n++, term *= z) g[n] += term;
    r[0] -= value, r[1] -= value * z, r[2] -= value * z * z;
  }
  const double a = g[1] / g[0], b = g[2] / g[0], p = g[2] - a * g[1], q = g[3] - a * g[2], r1 = r[1] - a * r[0];
  const double l2 = (r[2] - b * r[0] - q / p * r1) / (g[4] - b * g[2] - q / p * q);
  const double l1 = (r1 - q * l2) / p, l0 = r[0] / g[0] - a * l1 - b * l2;
  for (ptrdiff_t k = 0; k < count; k++) {
    const double z = z0 + k * dz;
    values[k * stride] += weights[k] * weights[k] * (l0 + z * (l1 + z * l2));
  }
}

void relax(const LocalWork& work, const Profile& own, const CellRecord& record, double* shape) {
  constexpr double kRootOfTwoPi = 2.5066282746310002;
  const double density = record.moments[0], velocity = record.moments[1] / density;
  const double thermal = __builtin_sqrt(record.moments[2] / density - velocity * velocity);
  const double z0 = (own.grid.first - velocity) / thermal, dz = own.grid.spacing / thermal;
  Vec numbers{};
  for (int lane = 0; lane < kLanes; lane++) numbers[lane] = lane;
  for (ptrdiff_t k = 0; k < own.count; k += kLanes, numbers += kLanes) {
    const Vec z = z0 + numbers * dz;
    store(shape + k, exponential(z * z / -2));
  }
  if (work.corrects) {
    correct(shape, 1, shape, own.count, z0, dz, kRootOfTwoPi / dz);
    correct(reinterpret_cast<double*>(own.nodes), sizeof(VelocityNode) / sizeof(double), shape, own.count, z0, dz,
            density / own.grid.spacing);
  }
  const double peak = density / (kRootOfTwoPi * thermal);
  for (ptrdiff_t k = 0; k < own.count; k++) {
    double& f = own.nodes[k].means[0];
    f = (1 - record.share) * f + record.share * (peak * shape[k]);
  }
}

}  // namespace

void workOnLocalGrid(const LocalWork& work, ptrdiff_t cell, double* scratch) {
  CellRecord& record = work.records[cell];
  switch (work.task) {
    case LocalTask::kSlopesV:
      return writeSlopesV(work, {work, work.target, cell});
    case LocalTask::kSlopesX:
      return writeSlopesX(work, cell, {work, work.target, cell});
    case LocalTask::kPredict:
      return predict(work, cell, record.moments);
    case LocalTask::kGrow:
      record.below = growthFrom(work, cell, -0.5, -1);
      record.above = growthFrom(work, cell, work.target.grids[cell].count - 0.5, 1);
      return;
    case LocalTask::kTransport:
      return transport(work, cell, {work, work.target, cell}, record);
    case LocalTask::kRelax:
      return relax(work, {work, work.target, cell}, record, scratch);
  }
}

}  // namespace sharpwave::SHARPWAVE_TARGET
