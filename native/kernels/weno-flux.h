// The finite-difference WENO5 flux with local Lax-Friedrichs splitting (Jiang and Shu 1996), fused with a built-in law.
#pragma once

#include "kernels/positivity.h"
#include "kernels/upwinding.h"
#include "kernels/weno.h"

namespace sharpwave::SHARPWAVE_TARGET {

constexpr int kWenoReach = 3;
// One vector of faces is a chain of dependent operations too long for a processor to look past. So a few vectors go
// through each short stretch of it together. With AVX-512, four waves are enough, and more only add loads and stores.
constexpr int batchOf(int fields) { return kLanes <= 4 ? 4 : fields < 4 ? 2 : 1; }

// A copy of what the faces of a row share, which stores to the rows cannot alias.
struct WenoSetting {
  WaveSetting waves;
  double epsilon, direction, limiterRatio;
  const double* rows[2 * kWenoReach];
  Upcoming upcoming;

  SHARPWAVE_INLINE explicit WenoSetting(const Faces& faces)
      : waves(waveSettingOf(faces)),
        epsilon(faces.plan.faceFlux.weno.epsilon),
        direction(timeDirection(faces.stage)),
        limiterRatio(SHARPWAVE_TARGET::limiterRatio(faces)),
        upcoming(faces.upcoming) {
    for (int k = 0; k < 2 * kWenoReach; k++) rows[k] = faces.window[k];
  }
};

// The differences of one wave's two split fluxes, upwind first.
struct SplitWave {
  Vec rightward[4], leftward[4];
};

struct WaveShapes {
  WenoShape rightward, leftward;
  Vec epsilon;

  SHARPWAVE_INLINE void measure(const SplitWave& wave) {
    const Vec *r = wave.rightward, *l = wave.leftward;
    rightward = {r[0], r[1], r[2], r[3]};
    leftward = {l[0], l[1], l[2], l[3]};
  }

  template <WenoWeights Weights>
  SHARPWAVE_INLINE Vec correction() const {
    const WenoScale scale(leftward.size() + rightward.size(), epsilon);
    return wenoStencils<Weights>(leftward, scale).correction() - wenoStencils<Weights>(rightward, scale).correction();
  }
};

// The six cells around a vector of faces. A correction is 24 times what a wave adds to the fourth-order central flux.
template <class Waves>
class WenoFaces {
 public:
  using Law = typename Waves::Law;
  static constexpr int kFields = Law::kFields, kGaps = 2 * kWenoReach - 1;

  SHARPWAVE_INLINE WenoFaces(const double* const* rows, int index) : rows_(rows), index_(index) {}

  // Then every correction is zero.
  SHARPWAVE_INLINE bool isUniform() const {
    const auto varies = [&](int plane, int k) { return lanesGreater(abs(at(k)[plane] - at(0)[plane]), Vec{}) != 0; };
    if (Law::kCoefficients > 0 || varies(kFields - 1, kGaps)) return false;
    Vec variation{};
    for (int field = 0; field < kFields; field++) {
      for (int k = 1; k <= kGaps; k++) variation += abs(at(k)[field] - at(0)[field]);
    }
    return lanesGreater(variation, Vec{}) == 0;
  }

  // The correction of the linear fifth-order flux. Returns what is positive where some wave is too rough for it.
  SHARPWAVE_INLINE Vec correctLinearly(const WenoSetting& setting, Vec* correction) const {
    Waves waves;
    waves.moveToSmooth(setting.waves, at(2), at(3));
    Vec fifth[kFields], fourth[kFields], stateWaves[kFields], fluxWaves[kFields], corrections[kFields], excess;
    SHARPWAVE_UNROLL
    for (int field = 0; field < kFields; field++) {
      const auto rise = [&](int k) { return at(kGaps - k)[field] - at(k)[field]; };
      fifth[field] = (rise(0) - 5.0 * rise(1)) + 10.0 * rise(2);
      fourth[field] = bend(Law::kFlux + field);
    }
    if constexpr (Law::kCoefficients > 0) fourth[0] -= level() * bend(Law::kSpeed);
    waves.project(fifth, stateWaves);
    waves.project(fourth, fluxWaves);
    SHARPWAVE_UNROLL
    for (int wave = 0; wave < kFields; wave++) {
      const Vec damping = setting.direction * waves.speeds[wave] * stateWaves[wave];
      const Vec own = excessRoughness(fluxWaves[wave], damping, setting.epsilon * waves.scales[wave]);
      corrections[wave] = 0.4 * (fluxWaves[wave] - damping);
      excess = wave == 0 ? own : max(own, excess);
    }
    combine(waves, corrections, correction);
    return excess;
  }

  SHARPWAVE_INLINE void findWaves(const WenoSetting& setting, Waves& waves) const {
    waves.moveTo(setting.waves, at(2), at(3));
  }

  SHARPWAVE_INLINE void split(const WenoSetting& setting, const Waves& waves, SplitWave* parts,
                              WaveShapes* shapes) const {
    SHARPWAVE_UNROLL
    for (int gap = 0; gap < kGaps; gap++) {
      const auto change = [&](int plane) { return at(gap + 1)[plane] - at(gap)[plane]; };
      Vec stateChange[kFields], fluxChange[kFields], stateWaves[kFields], fluxWaves[kFields];
      SHARPWAVE_UNROLL
      for (int field = 0; field < kFields; field++) {
        stateChange[field] = change(field);
        fluxChange[field] = change(Law::kFlux + field);
      }
      if constexpr (Law::kCoefficients > 0) fluxChange[0] -= level() * change(Law::kSpeed);
      waves.project(stateChange, stateWaves);
      waves.project(fluxChange, fluxWaves);
      SHARPWAVE_UNROLL
      for (int wave = 0; wave < kFields; wave++) {
        const Vec damping = setting.direction * waves.speeds[wave] * stateWaves[wave];
        if (gap < kGaps - 1) parts[wave].rightward[gap] = fluxWaves[wave] + damping;
        if (gap > 0) parts[wave].leftward[kGaps - 1 - gap] = fluxWaves[wave] - damping;
      }
    }
    // The option is defined for twelve times the indicators, and a shape holds four times.
    SHARPWAVE_UNROLL
    for (int wave = 0; wave < kFields; wave++)
      shapes[wave].epsilon = (setting.epsilon / 3) * waves.scales[wave] + 1e-300;
  }

  SHARPWAVE_INLINE void combine(const Waves& waves, const Vec* corrections, Vec* correction) const {
    waves.combine(corrections, correction);
    // Raises the central flux of the level from fourth to sixth order.
    if constexpr (Law::kCoefficients > 0) correction[0] += 0.4 * level() * bend(Law::kSpeed);
  }

  SHARPWAVE_INLINE void addCentralFlux(Vec* correction) const {
    SHARPWAVE_UNROLL
    for (int field = 0; field < kFields; field++) {
      const Vec central = 7.0 * pair(Law::kFlux + field, 2) - pair(Law::kFlux + field, 1);
      correction[field] = (central + 0.5 * correction[field]) * (1.0 / 12);
    }
  }

  // The lanes that the positivity limiter would change.
  SHARPWAVE_INLINE unsigned unsafeLanes(const WenoSetting& setting, const Vec* flux) const {
    if constexpr (kFields == 1)
      return 0;
    else
      return lanesGreater(Vec{}, PositivityLimiter<Law>::margin(at(2), at(3), setting.limiterRatio, flux));
  }

 private:
  SHARPWAVE_INLINE Cells at(int k) const { return {rows_[k] + index_}; }

  // Mirrored cells are paired first, which keeps symmetric flows symmetric to the bit.
  SHARPWAVE_INLINE Vec pair(int plane, int k) const { return at(k)[plane] + at(kGaps - k)[plane]; }

  // The sum of the two fourth differences.
  SHARPWAVE_INLINE Vec bend(int plane) const {
    return (pair(plane, 0) - pair(plane, 1)) + 2.0 * (pair(plane, 2) - pair(plane, 1));
  }

  // A varying velocity carries the level of u at the face linearly, so that this level cannot sway the weights.
  SHARPWAVE_INLINE Vec level() const { return 0.5 * pair(0, 2); }

  const double* const* rows_;
  const int index_;
};

// Sets all fluxes, or with `excess` those where that is positive. Returns whether the limiter would leave them alone.
template <class Waves, WenoWeights Weights>
__attribute__((noinline)) bool weightedFluxes(const Faces& faces, const double* excess) {
  constexpr int kFields = Waves::Law::kFields, kBatch = batchOf(kFields);
  const WenoSetting setting(faces);
  double* const fluxes = faces.fluxes;
  unsigned unsafe = 0;
  const auto finish = [&](int i, Vec* flux) __attribute__((always_inline)) {
    const WenoFaces<Waves> stencil(setting.rows, i);
    stencil.addCentralFlux(flux);
    unsafe |= stencil.unsafeLanes(setting, flux);
    SHARPWAVE_UNROLL
    for (int field = 0; field < kFields; field++) {
      if (excess != nullptr) flux[field] = load(excess + i) > 0.0 ? flux[field] : Cells{fluxes + i}[field];
      storePlane(fluxes + i, field, flux[field]);
    }
  };
  for (int i = 0, count = faces.count; i < count;) {
    int starts[kBatch], taken = 0;
    for (; i < count && taken < kBatch; i += kLanes) {
      if (excess != nullptr && lanesGreater(load(excess + i), Vec{}) == 0) continue;
      if (excess == nullptr) setting.upcoming.prefetch(kFields, i);
      Vec flux[kFields] = {};
      if (WenoFaces<Waves>(setting.rows, i).isUniform())
        finish(i, flux);
      else
        starts[taken++] = i;
    }
    const auto stencil = [&](int n) { return WenoFaces<Waves>(setting.rows, starts[n]); };
    Waves waves[kBatch];
    SplitWave parts[kBatch * kFields];
    WaveShapes shapes[kBatch * kFields];
    Vec corrections[kBatch * kFields];
    for (int n = 0; n < taken; n++) stencil(n).findWaves(setting, waves[n]);
    for (int n = 0; n < taken; n++) stencil(n).split(setting, waves[n], parts + n * kFields, shapes + n * kFields);
    for (int n = 0; n < taken * kFields; n++) shapes[n].measure(parts[n]);
    for (int n = 0; n < taken * kFields; n++) corrections[n] = shapes[n].template correction<Weights>();
    for (int n = 0; n < taken; n++) {
      Vec flux[kFields];
      stencil(n).combine(waves[n], corrections + n * kFields, flux);
      finish(starts[n], flux);
    }
  }
  return unsafe == 0;
}

template <class Waves, WenoWeights Weights>
void wenoFluxes(const Faces& faces) {
  faces.isKnownSafe = weightedFluxes<Waves, Weights>(faces, nullptr);
}

template <class Waves>
void hybridFluxes(const Faces& faces) {
  constexpr int kFields = Waves::Law::kFields;
  const WenoSetting setting(faces);
  double* const fluxes = faces.fluxes;
  double excess[kRowStride];
  unsigned unsafe = 0, rough = 0;
  for (int i = 0, count = faces.count; i < count; i += kLanes) {
    setting.upcoming.prefetch(kFields, i);
    const WenoFaces<Waves> stencil(setting.rows, i);
    Vec flux[kFields];
    const Vec own = stencil.correctLinearly(setting, flux);
    store(excess + i, own);
    rough |= lanesGreater(own, Vec{});
    stencil.addCentralFlux(flux);
    unsafe |= stencil.unsafeLanes(setting, flux);
    SHARPWAVE_UNROLL
    for (int field = 0; field < kFields; field++) storePlane(fluxes + i, field, flux[field]);
  }
  const auto weighted = faces.plan.faceFlux.weno.weights == WenoWeights::kZ
                            ? weightedFluxes<Waves, WenoWeights::kZ>
                            : weightedFluxes<Waves, WenoWeights::kJiangShu>;
  faces.isKnownSafe = (rough == 0 || weighted(faces, excess)) && unsafe == 0;
}

}  // namespace sharpwave::SHARPWAVE_TARGET
