// The flux limiter of Hu, Adams and Shu (2013). A cell's update is an average of half-states, one for each face. Each
// flux is blended toward Rusanov's until the half-states on both its sides keep a share of their density and pressure.
#pragma once

#include "kernels/euler.h"

namespace sharpwave::SHARPWAVE_TARGET {

constexpr double kKeptShare = 0.1;

// The factor of the flux in a half-state. The axes share the update in proportion to their rates, so every half-state
// has the same CFL number.
SHARPWAVE_INLINE double limiterRatio(const Faces& faces) {
  return 2 * faces.stage.dt * faces.stage.rate / faces.stage.speeds[faces.axis];
}

// How far from the low-order flux toward the high-order one a concave quantity stays non-negative.
SHARPWAVE_INLINE Vec safeShare(Vec low, Vec high) {
  return high >= 0.0 ? splat(1) : (low > 0.0 ? low / (low - high) : Vec{});
}

// How many of these lanes, of the faces from `first` on, exist and belong to this block.
SHARPWAVE_INLINE int countOwned(const Faces& faces, int first, unsigned lanes) {
  int count = 0;
  for (int face = first; lanes != 0; face++, lanes >>= 1)
    count += (lanes & 1) != 0 && face >= faces.firstOwned && face < faces.count;
  return count;
}

template <class Gas>
class PositivityLimiter {
 public:
  // Negative where a flux needs limiting.
  static SHARPWAVE_INLINE Vec margin(Cells left, Cells right, double ratio, const Vec* flux) {
    return min(Side{left, -ratio}.margin(flux), Side{right, ratio}.margin(flux));
  }

  static int limit(const Faces& faces) {
    if (faces.isKnownSafe) return 0;
    const double ratio = limiterRatio(faces);
    const double *leftRow = faces.window[faces.reach - 1], *rightRow = faces.window[faces.reach];
    int limited = 0;
    for (int i = 0; i < faces.count; i += kLanes) {
      const Side left{{leftRow + i}, -ratio}, right{{rightRow + i}, ratio};
      Vec flux[kFields];
      SHARPWAVE_UNROLL
      for (int field = 0; field < kFields; field++) flux[field] = Cells{faces.fluxes + i}[field];
      const Vec spare = margin(left.cells, right.cells, ratio, flux);
      const unsigned unsafe = lanesGreater(Vec{}, spare);
      if (unsafe == 0) continue;

      blend(left, right, spare, faces.fluxes + i);
      limited += countOwned(faces, i, unsafe);
    }
    return limited;
  }

 private:
  static constexpr int kFields = Gas::kFields;

  struct Side {
    Cells cells;
    double signedRatio;

    SHARPWAVE_INLINE Vec half(const Vec* flux, int field) const {
      return cells[field] + signedRatio * (flux[field] - cells[Gas::kFlux + field]);
    }

    SHARPWAVE_INLINE Vec momentumSquared(const Vec* flux) const {
      Vec momentum[Gas::kDimensions];
      SHARPWAVE_UNROLL
      for (int d = 0; d < Gas::kDimensions; d++) momentum[d] = half(flux, Gas::kNormal + d);
      return Gas::dot(momentum, momentum);
    }

    SHARPWAVE_INLINE Vec spareDensity(const Vec* flux) const {
      return half(flux, Gas::kDensity) - kKeptShare * cells[Gas::kDensity];
    }

    SHARPWAVE_INLINE Vec spareEnergy(const Vec* flux) const {
      return half(flux, Gas::kEnergy) - kKeptShare * cells[Gas::kInternalEnergy];
    }

    SHARPWAVE_INLINE Vec spareInternalEnergy(const Vec* flux) const {
      return spareEnergy(flux) - 0.5 * momentumSquared(flux) / half(flux, Gas::kDensity);
    }

    // Negative where either bound is broken. Only the sign means anything, and it takes no division.
    SHARPWAVE_INLINE Vec margin(const Vec* flux) const {
      return min(spareDensity(flux), half(flux, Gas::kDensity) * spareEnergy(flux) - 0.5 * momentumSquared(flux));
    }
  };

  static SHARPWAVE_INLINE void moveToward(const Vec* low, Vec share, Vec* flux) {
    for (int field = 0; field < kFields; field++) {
      flux[field] = share < 1.0 ? low[field] + share * (flux[field] - low[field]) : flux[field];
    }
  }

  // Lanes with a margin to spare are left as they are, so that the result does not depend on the vector width.
  __attribute__((noinline)) static void blend(Side left, Side right, Vec margin, double* fluxes) {
    const Vec speed = (right.signedRatio < 0 ? -1.0 : 1.0) * Gas::fastestSpeed(left.cells, right.cells);
    Vec low[kFields], flux[kFields];
    for (int field = 0; field < kFields; field++) {
      const Vec sum = left.cells[Gas::kFlux + field] + right.cells[Gas::kFlux + field];
      low[field] = 0.5 * (sum - speed * (right.cells[field] - left.cells[field]));
      flux[field] = Cells{fluxes}[field];
    }
    moveToward(low,
               min(safeShare(left.spareDensity(low), left.spareDensity(flux)),
                   safeShare(right.spareDensity(low), right.spareDensity(flux))),
               flux);
    moveToward(low,
               min(safeShare(left.spareInternalEnergy(low), left.spareInternalEnergy(flux)),
                   safeShare(right.spareInternalEnergy(low), right.spareInternalEnergy(flux))),
               flux);
    for (int field = 0; field < kFields; field++) {
      storePlane(fluxes, field, margin < 0.0 ? flux[field] : Cells{fluxes}[field]);
    }
  }
};

}  // namespace sharpwave::SHARPWAVE_TARGET
