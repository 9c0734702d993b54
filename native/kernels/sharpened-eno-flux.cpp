// ENO with its contact wave sharpened (Shu and Osher 1989, section 3). Cell 0 is the one upwind of the face.
#include "kernels/eno.h"
#include "kernels/inverse-widths.h"
#include "kernels/upwinding.h"
#include "kernels/wave-fluxes.h"

namespace sharpwave::SHARPWAVE_TARGET {
namespace {

// Reverses the differences where the wind blows to the left.
Gaps alongWind(const Gaps& gaps, Vec wind, int reach) {
  Gaps along;
  for (int gap = 1 - reach; gap < reach; gap++) along[gap] = wind > 0.0 ? gaps[gap] : -gaps[-gap];
  return along;
}

// The ENO value at `place` from a stencil that starts in cell `first`, less the value of cell 0.
Vec valueFrom(const Gaps& flux, int first, double place, EnoRule rule) {
  Vec differences[2 * kLongestReach];
  for (int n = 0; n < 2 * (rule.order - 1); n++) differences[n] = flux[first + n + 1 - rule.order];
  const Vec start = first < 0 ? -flux[-1] : first == 0 ? Vec{} : first == 1 ? flux[0] : flux[0] + flux[1];
  return start + enoChoice(differences, rule, place - first).offset;
}

// Algorithm 3.2, with equation 3.3.
Vec compressed(const Gaps& state, const Gaps& flux, EnoRule rule, const EnoOptions& options) {
  const Vec value = valueFrom(flux, 0, 0.5, rule), previousDownwind = valueFrom(flux, 0, -0.5, rule);
  const Vec jump = minmod(valueFrom(flux, 1, 0.5, rule) - value, previousDownwind - valueFrom(flux, -1, -0.5, rule));
  const Vec variation = abs(state[0]) + abs(state[-1]);
  const Vec kink = variation > 0.0 ? abs(state[0] - state[-1]) / variation : Vec{};
  Vec strength = splat(0.5 * options.compression);
  for (int power = 0; power < options.compressionPower; power++) strength *= kink;
  return value + minmod(strength * jump, minmod(flux[0] - value, previousDownwind + flux[-1]));
}

// The share of the step before a jump inside `cell` reaches its downwind face, or -1 where the cell holds no jump.
Vec shareBeforeJump(const Gaps& start, int cell, Vec courant, bool isQuadratic) {
  const auto steepness = [&](int n) { return abs(minmod(start[n], start[n - 1])); };
  const Vec behind = start[cell - 1], ahead = start[cell];
  Vec position = ahead / (ahead + behind);
  if (isQuadratic) {
    const Vec a = start[cell - 2] - start[cell + 1];
    const Vec b = (3.0 * start[cell + 1] + start[cell - 2]) - 2.0 * (ahead + behind);
    const Vec c = 2.0 * (ahead - start[cell + 1]);
    const Vec root = sqrt(b * b - 4.0 * a * c), q = -0.5 * (b + (b < 0.0 ? -root : root));
    const Vec candidates[] = {q / a, c / q};
    for (const Vec candidate : candidates) position = abs(candidate - 0.5) <= 0.5 ? candidate : position;
  }
  const Vec share = steepness(cell) > steepness(cell - 1) ? min((1.0 - position) / courant, splat(1)) : splat(-1);
  return steepness(cell) >= steepness(cell + 1) ? share : splat(-1);
}

// Algorithm 3.1. `start` holds the differences at the start of the step.
Vec withSubcell(const Gaps& start, const Gaps& flux, EnoRule rule, Vec courant, bool isQuadratic, bool isFirstStage) {
  const Vec share = shareBeforeJump(start, 0, courant, isQuadratic);
  Vec plain = valueFrom(flux, 0, 0.5, rule), ahead = valueFrom(flux, 1, 0.5, rule);
  if (!isFirstStage) {
    // By now a jump may have moved on by a cell.
    const Vec previous = shareBeforeJump(start, -1, courant, isQuadratic);
    plain = (previous < 0.0 ? splat(1) : previous) < 1.0 ? ahead : plain;
    ahead = share < 1.0 ? valueFrom(flux, 2, 0.5, rule) : ahead;
  }
  return share < 0.0 ? plain : (1.0 - share) * valueFrom(flux, -1, 0.5, rule) + share * ahead;
}

Gaps contactAtStart(const Faces& faces, const FaceWaves& waves, int index) {
  const Layout& layout = faces.plan.layout;
  const ptrdiff_t stride = layout.strides[faces.axis];
  Gaps gaps;
  Vec change[kMostFields], projected[kMostFields];
  for (int gap = 1 - faces.reach; gap < faces.reach; gap++) {
    for (int slot = 0; slot < waves.count; slot++) {
      const ptrdiff_t plane = faces.fieldInSlot(faces.axis, slot) * layout.planeLength;
      const double* right = faces.stage.start + plane + faces.offset + index + gap * stride;
      change[slot] = load(right) - load(right - stride);
    }
    waves.project(change, projected);
    gaps[gap] = projected[waves.contact];
  }
  return gaps;
}

void sharpenedEnoFluxes(const Faces& faces, FaceWaves& waves) {
  const EnoOptions options = faces.plan.faceFlux.eno;
  const EnoRule rule{options.order, options.bias};
  const FluxStage& stage = faces.stage;
  // Each axis acts as if it made the whole update (remark 3.1e).
  const double step = faces.plan.layout.dimensions * stage.step;
  const InverseWidths inverse(faces.plan, faces.axis, faces.offset);

  fluxesByWave(faces, waves, [&](int wave, const Gaps& state, const Gaps& flux, int index) {
    const Vec plain = upwindedOffset(faces, waves, wave, state, flux, rule.order - 1,
                                     [&](Vec* differences) { return enoChoice(differences, rule).offset; });
    if (wave != waves.contact) return plain;
    const Vec wind = waves.faceSpeeds[wave];
    const Gaps along = alongWind(flux, wind, faces.reach);
    const Vec value =
        options.sharpening == Sharpening::kCompression
            ? compressed(alongWind(state, wind, faces.reach), along, rule, options)
            : withSubcell(alongWind(contactAtStart(faces, waves, index), wind, faces.reach), along, rule,
                          abs(wind) * (step * inverse.ofFaces(index)),
                          options.sharpening == Sharpening::kQuadraticSubcell, stage.input == stage.start);
    // Where the wind changes sign there is no upwind side.
    return max(waves.slowest[wave], -waves.fastest[wave]) > 0.0 ? value - 0.5 * along[0] : plain;
  });
}

}  // namespace

WaveFlux sharpenedEnoFlux(const EnoOptions& options) {
  return {options.order < 3 ? 4 : options.order + 1, sharpenedEnoFluxes};
}

}  // namespace sharpwave::SHARPWAVE_TARGET
