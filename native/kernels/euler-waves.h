// The two ways of splitting the gas at a face into waves.
#pragma once

#include "kernels/euler.h"
#include "kernels/waves.h"

namespace sharpwave::SHARPWAVE_TARGET {

// The eigenvectors at the average of Roe (1981), or at the mean of the conserved fields.
// Waves are in the order u - c, entropy, shear, u + c.
template <class Gas>
struct CharacteristicWaves {
  using Law = Gas;
  static constexpr int kCount = Gas::kFields, kDimensions = Gas::kDimensions;
  static constexpr int kBackward = 0, kEntropy = 1, kForward = kCount - 1, kContact = kEntropy;

  Vec speeds[kCount], scales[kCount];
  Vec velocity[kDimensions], kinetic, sound, enthalpy, pressureFactor, velocityFactor;

  SHARPWAVE_INLINE void moveTo(const WaveSetting& setting, Cells left, Cells right) {
    const double gammaLessOne = setting.gamma - 1;
    const int weight = setting.isRoe ? Gas::kRootDensity : Gas::kDensity;
    const Vec inverseSum = 1.0 / (left[weight] + right[weight]);
    const Vec leftShare = left[weight] * inverseSum, rightShare = right[weight] * inverseSum;
    Vec jump[kDimensions];
    SHARPWAVE_UNROLL
    for (int d = 0; d < kDimensions; d++) {
      velocity[d] = leftShare * left[Gas::kVelocity + d] + rightShare * right[Gas::kVelocity + d];
      jump[d] = right[Gas::kVelocity + d] - left[Gas::kVelocity + d];
    }
    // A sum of positive terms (Einfeldt 1988); enthalpy less kinetic energy would cancel in a cold, fast gas.
    const Vec cLeft = left[Gas::kSound], cRight = right[Gas::kSound];
    const Vec soundSquared =
        (leftShare * (cLeft * cLeft) + rightShare * (cRight * cRight)) +
        (0.5 * gammaLessOne * (setting.isRoe ? 1 : setting.gamma)) * (leftShare * rightShare) * Gas::dot(jump, jump);
    sound = sqrt(soundSquared);
    completeFrom(soundSquared, gammaLessOne, left, right);
  }

  // Where the cells hardly differ, plain means serve as well, and spare a division and a root.
  SHARPWAVE_INLINE void moveToSmooth(const WaveSetting& setting, Cells left, Cells right) {
    SHARPWAVE_UNROLL
    for (int d = 0; d < kDimensions; d++) velocity[d] = 0.5 * (left[Gas::kVelocity + d] + right[Gas::kVelocity + d]);
    sound = 0.5 * (left[Gas::kSound] + right[Gas::kSound]);
    completeFrom(sound * sound, setting.gamma - 1, left, right);
  }

  SHARPWAVE_INLINE void completeFrom(Vec soundSquared, double gammaLessOne, Cells left, Cells right) {
    kinetic = 0.5 * Gas::dot(velocity, velocity);
    enthalpy = soundSquared * (1 / gammaLessOne) + kinetic;
    pressureFactor = (0.5 * gammaLessOne) / soundSquared;
    velocityFactor = pressureFactor * sound * (1 / gammaLessOne);

    const Vec uLeft = left[Gas::kVelocity], uRight = right[Gas::kVelocity];
    const Vec cLeft = left[Gas::kSound], cRight = right[Gas::kSound];
    // The floor keeps neighbouring rows coupled along a shock that is aligned with the grid.
    const Vec carried = max(max(abs(uLeft), abs(uRight)), 0.5 * sound);
    const Vec scale = left[Gas::kDensity] * right[Gas::kDensity] * soundSquared;
    SHARPWAVE_UNROLL
    for (int wave = 0; wave < kCount; wave++) {
      speeds[wave] = carried;
      // Shear waves have the units of momentum, the others those of density.
      // NOLINTNEXTLINE(misc-redundant-expression): 1D has none.
      scales[wave] = wave > kEntropy && wave < kForward ? scale * soundSquared : scale;
    }
    speeds[kBackward] = max(abs(uLeft - cLeft), abs(uRight - cRight));
    speeds[kForward] = max(abs(uLeft + cLeft), abs(uRight + cRight));
  }

  static SHARPWAVE_INLINE Vec waveSpeed(int wave, Vec flow, Vec sound) {
    return wave == kBackward ? flow - sound : wave == kForward ? flow + sound : flow;
  }
  SHARPWAVE_INLINE Vec faceSpeed(int wave) const { return waveSpeed(wave, velocity[0], sound); }
  SHARPWAVE_INLINE Vec cellSpeed(int wave, Cells cells, int) const {
    return waveSpeed(wave, cells[Gas::kVelocity], cells[Gas::kSound]);
  }

  SHARPWAVE_INLINE void project(const Vec* change, Vec* waves) const {
    const Vec density = change[Gas::kDensity];
    const Vec even =
        pressureFactor * ((kinetic * density + change[Gas::kEnergy]) - Gas::dot(velocity, change + Gas::kNormal));
    const Vec odd = velocityFactor * (change[Gas::kNormal] - velocity[0] * density);
    waves[kBackward] = even - odd;
    waves[kEntropy] = density - (even + even);
    SHARPWAVE_UNROLL
    for (int d = 1; d < kDimensions; d++) waves[kEntropy + d] = change[Gas::kNormal + d] - velocity[d] * density;
    waves[kForward] = even + odd;
  }

  SHARPWAVE_INLINE void combine(const Vec* waves, Vec* change) const {
    // A mirror swaps the acoustic waves, so they are paired first.
    const Vec acoustic = waves[kBackward] + waves[kForward];
    const Vec density = acoustic + waves[kEntropy];
    Vec relative[kDimensions];
    SHARPWAVE_UNROLL
    for (int d = 0; d < kDimensions; d++) {
      relative[d] = d == 0 ? sound * (waves[kForward] - waves[kBackward]) : waves[kEntropy + d];
      change[Gas::kNormal + d] = velocity[d] * density + relative[d];
    }
    change[Gas::kDensity] = density;
    change[Gas::kEnergy] = (enthalpy * acoustic + kinetic * waves[kEntropy]) + Gas::dot(velocity, relative);
  }
};

template <class Gas>
struct ComponentWaves : Unprojected<Gas::kFields> {
  using Law = Gas;

  static constexpr int kContact = -1;

  // A field has no one speed, so it counts as spreading both ways at the largest.
  SHARPWAVE_INLINE Vec faceSpeed(int) const { return Vec{}; }
  SHARPWAVE_INLINE Vec cellSpeed(int wave, Cells, int side) const { return 1.0 * side * this->speeds[wave]; }

  SHARPWAVE_INLINE void moveTo(const WaveSetting&, Cells left, Cells right) {
    const Vec soundSquared = left[Gas::kSound] * right[Gas::kSound];
    const Vec densityScale = left[Gas::kDensity] * right[Gas::kDensity] * soundSquared;
    SHARPWAVE_UNROLL
    for (int field = 0; field < Gas::kFields; field++) {
      this->speeds[field] = Gas::fastestSpeed(left, right);
      this->scales[field] = field == Gas::kDensity ? densityScale : densityScale * soundSquared;
    }
    this->scales[Gas::kEnergy] *= soundSquared;
  }

  SHARPWAVE_INLINE void moveToSmooth(const WaveSetting& setting, Cells left, Cells right) {
    moveTo(setting, left, right);
  }
};

}  // namespace sharpwave::SHARPWAVE_TARGET
