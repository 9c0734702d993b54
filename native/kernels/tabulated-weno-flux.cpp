// The finite-difference WENO flux of any order, from a table of candidates.
#include "kernels/upwinding.h"
#include "kernels/wave-fluxes.h"
#include "kernels/weno.h"

namespace sharpwave::SHARPWAVE_TARGET {
namespace {

template <int Count>
SHARPWAVE_INLINE Vec weightedOffset(const WenoOptions& options, const Vec* differences, Vec epsilon) {
  Vec roughness[Count], total{}, contrast{};
  SHARPWAVE_UNROLL
  for (int k = 0; k < Count; k++) {
    roughness[k] = Vec{};
    SHARPWAVE_UNROLL
    for (int row = 0; row < Count - 1; row++) {
      Vec term{};
      SHARPWAVE_UNROLL
      for (int n = row; n < Count - 1; n++) term += options.candidates[k].roughness[row][n] * differences[k + n];
      roughness[k] += term * term;
    }
    total += roughness[k];
    contrast += options.candidates[k].contrast * roughness[k];
  }

  const Vec floor = epsilon + 1e-12 * total;
  const Vec top = options.weights == WenoWeights::kJiangShu ? total + floor : abs(contrast);
  Vec trust[Count], allTrust{};
  SHARPWAVE_UNROLL
  for (int k = 0; k < Count; k++) {
    const Vec ratio = top / (roughness[k] + floor), cube = (1.0 + ratio) * (1.0 + ratio) * (1.0 + ratio);
    if (options.weights == WenoWeights::kZ)
      trust[k] = 1.0 + (Count > 3 ? ratio * ratio : ratio);
    else
      trust[k] = options.weights == WenoWeights::kTeno ? cube * cube : ratio * ratio;
    allTrust += trust[k];
  }

  Vec sum{}, weights{};
  SHARPWAVE_UNROLL
  for (int k = 0; k < Count; k++) {
    // TENO takes a candidate with its linear weight or not at all (Fu, Hu and Adams 2016).
    if (options.weights == WenoWeights::kTeno) trust[k] = trust[k] < 1e-5 * allTrust ? Vec{} : splat(1);
    const Vec weight = options.candidates[k].weight * trust[k];
    Vec value{};
    SHARPWAVE_UNROLL
    for (int n = 0; n < Count - 1; n++) value += options.candidates[k].value[n] * differences[k + n];
    sum += weight * value;
    weights += weight;
  }
  return sum / weights;
}

template <int Count>
void tabulatedWenoFluxes(const Faces& faces, FaceWaves& waves) {
  const WenoOptions& options = faces.plan.faceFlux.weno;
  // The option is defined for twelve times the indicators.
  const double epsilon = options.epsilon / 12, direction = timeDirection(faces.stage);
  fluxesByWave(
      faces, waves, [&](int wave, const Gaps& state, const Gaps& flux, int) __attribute__((always_inline)) {
        const Vec speed = direction * waves.speeds[wave];
        Vec excess = splat(1), linear{};
        if (Count == 3 && options.isHybrid) {
          const Vec inner = flux[1] - flux[-1], bend = (flux[2] - flux[-2]) - 2.0 * inner;
          const Vec fifth = ((state[2] + state[-2]) - 4.0 * (state[1] + state[-1])) + 6.0 * state[0];
          excess = excessRoughness(bend, speed * fifth, options.epsilon * waves.scales[wave]);
          linear = ((bend - 5.0 * inner) - speed * fifth) * (1.0 / 60);
          if (lanesGreater(excess, Vec{}) == 0) return linear;
        }
        const Vec floor = epsilon * waves.scales[wave] + 1e-300;
        const Vec weighted = splitOffset(state, flux, speed, Count - 1, [&](const Vec* differences) {
          return weightedOffset<Count>(options, differences, floor);
        });
        return excess > 0.0 ? weighted : linear;
      });
}

}  // namespace

WaveFlux tabulatedWenoFlux(const WenoOptions& options) {
  static constexpr decltype(WaveFlux::compute) kByCount[] = {tabulatedWenoFluxes<2>, tabulatedWenoFluxes<3>,
                                                             tabulatedWenoFluxes<4>, tabulatedWenoFluxes<5>};
  return {options.count, kByCount[options.count - 2]};
}

}  // namespace sharpwave::SHARPWAVE_TARGET
