// The shallow-water equations, with the bed as a last field that has no flux. src/kernels/reference/shallow-water.ts
// says how a lake stays at rest.
#include "kernels/bed.h"
#include "kernels/inverse-widths.h"
#include "kernels/positivity.h"
#include "kernels/row-kernels.h"

namespace sharpwave::SHARPWAVE_TARGET {
namespace {

template <int Dimensions>
struct Water {
  static constexpr int kDimensions = Dimensions, kFields = Dimensions + 2, kCoefficients = 0;
  static constexpr int kSurface = 0, kNormal = 1, kBed = Dimensions + 1;
  static constexpr int kFlux = kFields, kVelocity = 2 * kFields, kDepth = kVelocity + Dimensions,
                       kRootDepth = kDepth + 1, kPlanes = kRootDepth + 1;

  static int fieldInSlot(int axis, int slot) { return Euler<Dimensions>::fieldInSlot(axis, slot); }

  static void derive(const FluxPlan& plan, const FluxStage& stage, int axis, ptrdiff_t offset, int count, double* row) {
    const double gravity = plan.physics.gravity;
    for (int i = 0; i < count; i += kLanes) {
      const auto input = [&](int slot) {
        return load(stage.input + offset + i + fieldInSlot(axis, slot) * plan.layout.planeLength);
      };
      const Vec depth = input(0), bed = input(kBed), surface = depth + bed, flow = input(kNormal) / depth;
      for (int d = 0; d < Dimensions; d++) {
        const Vec discharge = input(kNormal + d), carried = discharge * flow;
        storePlane(row + i, kNormal + d, discharge);
        storePlane(row + i, kVelocity + d, discharge / depth);
        storePlane(row + i, kFlux + kNormal + d,
                   d == 0 ? carried + gravity * surface * (0.5 * surface - bed) : carried);
      }
      storePlane(row + i, kSurface, surface);
      storePlane(row + i, kBed, Vec{});
      storePlane(row + i, kFlux + kSurface, input(kNormal));
      storePlane(row + i, kFlux + kBed, bed);
      storePlane(row + i, kDepth, depth);
      storePlane(row + i, kRootDepth, sqrt(depth));
    }
  }

  static SHARPWAVE_INLINE Vec fastestSpeed(double gravity, Cells left, Cells right) {
    const double root = __builtin_sqrt(gravity);
    return max(abs(left[kVelocity]) + root * left[kRootDepth], abs(right[kVelocity]) + root * right[kRootDepth]);
  }

  static SHARPWAVE_INLINE Vec levelForce(double gravity, Cells left, Cells right) {
    return 0.5 * gravity * (left[kSurface] + right[kSurface]);
  }

  // Returns the lanes that it changed.
  static unsigned keepDepth(const Faces& faces, Cells left, Cells right, double* fluxes) {
    const double ratio = limiterRatio(faces), gravity = faces.plan.physics.gravity;
    const Vec force = levelForce(gravity, left, right);
    const Vec escape = 2 * __builtin_sqrt(gravity) * max(left[kRootDepth], right[kRootDepth]);
    const auto spare = [&](Cells cells, double sign, const Vec* flux) {
      const auto gain = [&](int slot) { return sign * ratio * (flux[slot] - cells[kFlux + slot]); };
      const Vec depth = cells[kDepth] + gain(kSurface);
      Vec needed = kKeptShare * cells[kDepth];
      for (int d = 0; d < Dimensions; d++) {
        const Vec discharge = cells[kNormal + d] + gain(kNormal + d) + (d == 0 ? force * gain(kBed) : Vec{});
        needed = max(abs(discharge) / (max(abs(left[kVelocity + d]), abs(right[kVelocity + d])) + escape), needed);
      }
      return depth - needed;
    };
    Vec high[kFields], low[kFields];
    for (int slot = 0; slot < kFields; slot++) high[slot] = Cells{fluxes}[slot];
    const unsigned unsafe = lanesGreater(Vec{}, min(spare(left, -1, high), spare(right, 1, high)));
    if (unsafe == 0) return 0;

    const Vec speed = (ratio < 0 ? -1.0 : 1.0) * fastestSpeed(gravity, left, right);
    for (int slot = 0; slot < kFields; slot++) {
      const int plane = slot == kSurface ? kDepth : slot;
      low[slot] = 0.5 * ((left[kFlux + slot] + right[kFlux + slot]) - speed * (right[plane] - left[plane]));
    }
    const Vec share = min(safeShare(spare(left, -1, low), spare(left, -1, high)),
                          safeShare(spare(right, 1, low), spare(right, 1, high)));
    for (int slot = 0; slot < kFields; slot++) {
      storePlane(fluxes, slot, share < 1.0 ? low[slot] + share * (high[slot] - low[slot]) : high[slot]);
    }
    return unsafe;
  }

  static int finishFluxes(const Faces& faces) {
    int limited = 0;
    for (int i = 0; i < faces.count; i += kLanes) {
      const auto cell = [&](int k) { return Cells{faces.window[faces.reach + k] + i}; };
      if (faces.plan.positivity) limited += countOwned(faces, i, keepDepth(faces, cell(-1), cell(0), faces.fluxes + i));
      const Cells flux{faces.fluxes + i};
      const Vec bed = bedAtFace(faces.reach, [&](int k) { return cell(k)[kFlux + kBed]; });
      const Vec force = levelForce(faces.plan.physics.gravity, cell(-1), cell(0));
      storePlane(faces.fluxes + i, kNormal, flux[kNormal] + force * (flux[kBed] - bed));
      storePlane(faces.fluxes + i, kBed, Vec{});
    }
    return limited;
  }

  static void addBedForce(const FluxPlan& plan, const FluxStage& stage, int reach, ptrdiff_t offset, int count) {
    const Layout& layout = plan.layout;
    for (int axis = 0; axis < Dimensions; axis++) {
      const InverseWidths inverse(plan, axis, offset);
      for (int i = 0; i < count; i += kLanes) {
        const Vec factor = stage.weight * stage.dt * plan.physics.gravity * inverse.ofCells(i);
        const double* bed = stage.input + kBed * layout.planeLength + offset + i;
        const auto bedAt = [&](int k) { return load(bed + k * layout.strides[axis]); };
        const Vec rise = bedAtFace(reach, [&](int k) { return bedAt(k + 1); }) - bedAtFace(reach, bedAt);
        double* output = stage.output + (kNormal + axis) * layout.planeLength + offset + i;
        const Vec surface = load(stage.input + offset + i) + bedAt(0);
        storeUpTo(output, loadUpTo(output, count - i) - factor * surface * rise, count - i);
      }
    }
  }

  static void survey(const FluxPlan& plan, const double* values, ptrdiff_t offset, int count, Survey& survey) {
    const double root = __builtin_sqrt(plan.physics.gravity);
    Vec speeds[Dimensions] = {};
    for (int i = 0; i < count; i += kLanes) {
      const auto field = [&](int n) { return loadUpTo(values + offset + i + n * plan.layout.planeLength, count - i); };
      const Vec depth = field(0);
      Vec size = abs(field(kBed));
      for (int d = 0; d < Dimensions; d++) {
        const Vec speed = abs(field(kNormal + d) / depth) + root * sqrt(depth);
        speeds[d] = max(speed, speeds[d]);
        size += speed;
      }
      noteInadmissible(lanesGreater(depth, Vec{}) & lanesGreater(splat(kInfinity), size), offset + i, survey);
    }
    for (int d = 0; d < Dimensions; d++) raiseTo(survey.speeds[d], speeds[d]);
  }
};

// Waves are in the order u - c, shear, u + c, and an empty one for the bed.
template <class Lake, bool IsCharacteristic>
struct WaterWaves {
  using Law = Lake;
  static constexpr int kCount = Lake::kFields, kDimensions = Lake::kDimensions, kForward = kDimensions;
  static constexpr int kContact = IsCharacteristic && kDimensions > 1 ? 1 : -1;

  Vec speeds[kCount], scales[kCount], velocity[kDimensions], celerity, force;
  double rootGravity;

  SHARPWAVE_INLINE void moveTo(const WaveSetting& setting, Cells left, Cells right) {
    rootGravity = __builtin_sqrt(setting.gravity);
    force = Lake::levelForce(setting.gravity, left, right);
    const Vec celeritySquared = 0.5 * setting.gravity * (left[Lake::kDepth] + right[Lake::kDepth]);
    celerity = sqrt(celeritySquared);
    const int weight = setting.isRoe ? Lake::kRootDepth : Lake::kDepth;
    for (int d = 0; d < kDimensions; d++) {
      velocity[d] = (left[weight] * left[Lake::kVelocity + d] + right[weight] * right[Lake::kVelocity + d]) /
                    (left[weight] + right[weight]);
    }
    const Vec scale = left[Lake::kDepth] * right[Lake::kDepth] * celeritySquared;
    for (int wave = 0; wave < kCount; wave++) {
      const bool isDepth = wave == 0 || (IsCharacteristic && wave == kForward);
      scales[wave] = isDepth ? scale : scale * celeritySquared;
      speeds[wave] = Lake::fastestSpeed(setting.gravity, left, right);
      if (!IsCharacteristic) continue;
      speeds[wave] = max(abs(cellSpeed(wave, left, -1)), abs(cellSpeed(wave, right, 1)));
      if (!isDepth) speeds[wave] = max(speeds[wave], 0.5 * celerity);
    }
  }

  static constexpr double direction(int wave) { return wave == 0 ? -1 : wave == kForward ? 1 : 0; }
  SHARPWAVE_INLINE Vec faceSpeed(int wave) const {
    return IsCharacteristic ? velocity[0] + direction(wave) * celerity : Vec{};
  }
  SHARPWAVE_INLINE Vec cellSpeed(int wave, Cells cells, int side) const {
    if (!IsCharacteristic) return 1.0 * side * speeds[wave];
    return cells[Lake::kVelocity] + direction(wave) * rootGravity * cells[Lake::kRootDepth];
  }

  SHARPWAVE_INLINE void project(const Vec* change, Vec* waves) const {
    for (int slot = 0; slot < Lake::kBed; slot++) waves[slot] = change[slot];
    waves[Lake::kNormal] += force * change[Lake::kBed];
    waves[Lake::kBed] = Vec{};
    if (!IsCharacteristic) return;
    const Vec odd = (waves[Lake::kNormal] - velocity[0] * change[0]) / celerity;
    if constexpr (kDimensions > 1) waves[1] = change[2] - velocity[1] * change[0];
    waves[0] = 0.5 * (change[0] - odd);
    waves[kForward] = 0.5 * (change[0] + odd);
  }

  SHARPWAVE_INLINE void combine(const Vec* waves, Vec* change) const {
    for (int slot = 0; slot < Lake::kBed; slot++) change[slot] = waves[slot];
    change[Lake::kBed] = Vec{};
    if (!IsCharacteristic) return;
    change[0] = waves[0] + waves[kForward];
    change[Lake::kNormal] = velocity[0] * change[0] + celerity * (waves[kForward] - waves[0]);
    if constexpr (kDimensions > 1) change[2] = velocity[1] * change[0] + waves[1];
  }
};

template <class Lake>
RowKernels kernelsOf(const FluxPlan& plan) {
  RowKernels kernels = plan.faceFlux.projection == Projection::kComponent
                           ? builtInKernels<WaterWaves<Lake, false>>(plan)
                           : builtInKernels<WaterWaves<Lake, true>>(plan);
  kernels.limit = Lake::finishFluxes;
  kernels.addForce = Lake::addBedForce;
  return kernels;
}

}  // namespace

RowKernels shallowWaterKernels(const FluxPlan& plan) {
  return plan.layout.dimensions == 1 ? kernelsOf<Water<1>>(plan) : kernelsOf<Water<2>>(plan);
}

}  // namespace sharpwave::SHARPWAVE_TARGET
