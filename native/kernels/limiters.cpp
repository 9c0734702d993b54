#include "kernels/limiters.h"

namespace sharpwave::SHARPWAVE_TARGET {
namespace {

// Engquist and Sjogreen (1995), equation 2.13.
Vec powerSlope(const Limiter& limiter, Vec upwind, Vec across) {
  // Without an epsilon only the ratio matters, and sizes up to 1 cannot overflow.
  const Vec unit = limiter.epsilon > 0 ? splat(1) : max(abs(upwind), abs(across));
  const Vec upwindSize = ratioOrZero(abs(upwind), unit), acrossSize = ratioOrZero(abs(across), unit);
  Vec upwindWeight = acrossSize, acrossWeight = upwindSize;
  for (int n = 1; n < limiter.power; n++) {
    upwindWeight *= acrossSize;
    acrossWeight *= upwindSize;
  }
  upwindWeight += limiter.epsilon;
  acrossWeight += limiter.epsilon;
  return ratioOrZero(upwindWeight * upwind + acrossWeight * across, upwindWeight + acrossWeight);
}

Vec tabulatedSlope(const double* table, Vec upwind, Vec across) {
  const Vec size = abs(upwind) + abs(across);
  const Vec signedSize = (across != 0.0 ? across : upwind) < 0.0 ? -size : size;
  // In this order, max and min also turn a NaN into a place within the table.
  const Vec place = min(max(ratioOrZero(upwind, signedSize), splat(-1)), splat(1)) * (1.0 * kLimiterIntervals);
  Vec share{};
  for (int lane = 0; lane < kLanes; lane++) {
    // Interpolating away from r = 0 keeps the digits of a small ratio.
    const int node = static_cast<int>(place[lane]);
    const double rest = place[lane] - node;
    const double* near = table + kLimiterIntervals + node;
    share[lane] = near[0] + __builtin_fabs(rest) * (near[(rest > 0) - (rest < 0)] - near[0]);
  }
  return share * signedSize;
}

}  // namespace

Vec weightedDifference(const double* table, Vec left, Vec across, Vec right) {
  const auto isMiddle = abs(across) >= max(abs(left), abs(right));
  const Vec square = isMiddle ? Vec{} : abs(left) >= abs(right) ? splat(1) : splat(2);
  const Vec largest = isMiddle ? across : square == 1.0 ? left : right;
  // In this order, max and min also turn a NaN into a place within the table.
  const auto placeOf = [&](Vec difference) {
    return min(max(ratioOrZero(difference, largest), splat(-1)), splat(1)) * (1.0 * kWeightIntervals);
  };
  const Vec u = placeOf(isMiddle ? left : across), v = placeOf(square == 2.0 ? left : right);
  Vec share{};
  for (int lane = 0; lane < kLanes; lane++) {
    const int row = static_cast<int>(u[lane]), column = static_cast<int>(v[lane]);
    const double* near = table + (static_cast<int>(square[lane]) * kWeightSide + kWeightIntervals + row) * kWeightSide +
                         kWeightIntervals + column;
    const double restU = __builtin_fabs(u[lane] - row), restV = __builtin_fabs(v[lane] - column);
    const int stepU = ((u[lane] > row) - (u[lane] < row)) * kWeightSide,
              stepV = (v[lane] > column) - (v[lane] < column);
    const bool isUFirst = restU > restV;
    const double between = near[isUFirst ? stepU : stepV];
    share[lane] = near[0] + (isUFirst ? restU : restV) * (between - near[0]) +
                  (isUFirst ? restV : restU) * (near[stepU + stepV] - between);
  }
  return largest != 0.0 ? share * largest : Vec{};
}

Vec anySlope(const Limiter& limiter, Vec upwind, Vec across) {
  const Vec product = upwind * across, squares = upwind * upwind + across * across;
  switch (limiter.kind) {
    case LimiterKind::kMinmod:
      return minmod(upwind, across);
    case LimiterKind::kVanLeer:
      return vanLeer(upwind, across);
    case LimiterKind::kVanAlbada:
      return ratioOrZero(product, squares) * (upwind + across);
    case LimiterKind::kSuperbee:
      return minmod(abs(upwind) > abs(across) ? upwind : across, 2.0 * minmod(upwind, across));
    case LimiterKind::kMonotonizedCentral:
      return monotonizedCentral(upwind, across);
    case LimiterKind::kPower:
      return powerSlope(limiter, upwind, across);
    case LimiterKind::kSpekreijse:
      return ratioOrZero(product, 1.5 * squares) * (upwind + 2.0 * across);
    case LimiterKind::kKorenHemker:
      return ratioOrZero(product, 2.0 * squares - product) * (upwind + 2.0 * across);
    case LimiterKind::kThirdOrder:
      return minmod((upwind + 2.0 * across) * (1.0 / 3), 2.0 * minmod(upwind, across));
    case LimiterKind::kDavis:
      return minmod(2.0 * upwind, across);
    case LimiterKind::kEno:
      return abs(upwind) <= abs(across) ? upwind : across;
    case LimiterKind::kAroraRoe:
      return minmod(across + (1 + limiter.courant) / 3 * (upwind - across),
                    minmod(2 / limiter.courant * upwind, 2 / (1 - limiter.courant) * across));
    case LimiterKind::kTable:
      break;
  }
  return tabulatedSlope(limiter.table, upwind, across);
}

}  // namespace sharpwave::SHARPWAVE_TARGET
