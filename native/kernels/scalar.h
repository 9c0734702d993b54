// Scalar laws: advection by a constant or a varying velocity, and Burgers' equation.
#pragma once

#include "kernels/rows.h"
#include "kernels/waves.h"

namespace sharpwave::SHARPWAVE_TARGET {

template <Law Which>
struct Scalar {
  static constexpr int kFields = 1;
  // For each axis.
  static constexpr int kCoefficients = Which == Law::kVariableAdvection ? 1 : 0;
  static constexpr int kValue = 0, kFlux = 1, kSpeed = 2, kPlanes = 3;

  static int fieldInSlot(int, int slot) { return slot; }

  static void derive(const FluxPlan& plan, const FluxStage& stage, int axis, ptrdiff_t offset, int count, double* row) {
    for (int i = 0; i < count; i += kLanes) {
      const Vec value = load(stage.input + offset + i);
      Vec speed = value;
      if constexpr (Which == Law::kAdvection) speed = splat(plan.physics.velocity[axis]);
      if constexpr (Which == Law::kVariableAdvection) {
        speed = load(stage.coefficients + axis * plan.layout.planeLength + offset + i);
      }
      storePlane(row + i, kValue, value);
      storePlane(row + i, kFlux, Which == Law::kBurgers ? 0.5 * (value * value) : speed * value);
      storePlane(row + i, kSpeed, speed);
    }
  }

  // The speeds of a varying velocity are known to whoever filled in its planes.
  static void survey(const FluxPlan& plan, const double* values, ptrdiff_t offset, int count, Survey& survey) {
    Vec lowest = splat(survey.minimum), highest = splat(survey.maximum);
    for (int i = 0; i < count; i += kLanes) {
      const Vec value = loadUpTo(values + offset + i, count - i);
      noteInadmissible(lanesGreater(splat(kInfinity), abs(value)), offset + i, survey);
      lowest = min(value, lowest);
      highest = max(value, highest);
    }
    survey.minimum = smallestLane(lowest);
    survey.maximum = largestLane(highest);
    for (int axis = 0; axis < plan.layout.dimensions; axis++) {
      if constexpr (Which == Law::kBurgers) raiseTo(survey.speeds[axis], max(highest, -lowest));
      if constexpr (Which == Law::kAdvection) survey.speeds[axis] = __builtin_fabs(plan.physics.velocity[axis]);
    }
  }
};

template <class ScalarLaw>
struct ScalarWave : Unprojected<1> {
  using Law = ScalarLaw;

  static constexpr int kContact = 0;
  Vec meanSpeed;

  SHARPWAVE_INLINE Vec faceSpeed(int) const { return meanSpeed; }
  SHARPWAVE_INLINE Vec cellSpeed(int, Cells cells, int) const { return cells[Law::kSpeed]; }

  SHARPWAVE_INLINE void moveTo(const WaveSetting& setting, Cells left, Cells right) {
    meanSpeed = 0.5 * (left[Law::kSpeed] + right[Law::kSpeed]);
    speeds[0] = max(abs(left[Law::kSpeed]), abs(right[Law::kSpeed]));
    const Vec typicalFlux = speeds[0] * setting.range;
    scales[0] = typicalFlux * typicalFlux;
  }

  SHARPWAVE_INLINE void moveToSmooth(const WaveSetting& setting, Cells left, Cells right) {
    moveTo(setting, left, right);
  }
};

}  // namespace sharpwave::SHARPWAVE_TARGET
