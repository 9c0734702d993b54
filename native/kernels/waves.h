// A "Waves" type splits the fields of a built-in law at a vector of faces into waves, at compile time. It has the
// members of FaceWaves in face-waves.h, except that it gives the speeds one by one:
//   faceSpeed(wave)               at the face
//   cellSpeed(wave, cells, side)  in the cells to the left (side -1) or the right (side 1)
// `moveToSmooth` is a `moveTo` that may take its two cells to be nearly equal.
#pragma once

#include "kernels/rows.h"

namespace sharpwave::SHARPWAVE_TARGET {

// What waves need to know besides their two cells. A copy, which stores to the rows cannot alias.
struct WaveSetting {
  double gamma;
  double gravity;
  double range;
  bool isRoe;
};

SHARPWAVE_INLINE WaveSetting waveSettingOf(const Faces& faces) {
  return {faces.plan.physics.gamma, faces.plan.physics.gravity, faces.stage.ranges[0],
          faces.plan.faceFlux.projection == Projection::kRoe};
}

// Each conserved field is its own wave.
template <int Count>
struct Unprojected {
  static constexpr int kCount = Count;
  Vec speeds[Count], scales[Count];

  SHARPWAVE_INLINE void project(const Vec* change, Vec* waves) const {
    SHARPWAVE_UNROLL
    for (int wave = 0; wave < Count; wave++) waves[wave] = change[wave];
  }
  SHARPWAVE_INLINE void combine(const Vec* waves, Vec* change) const { project(waves, change); }
};

}  // namespace sharpwave::SHARPWAVE_TARGET
