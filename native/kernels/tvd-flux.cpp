// A first-order flux plus limited antidiffusion, wave by wave. Equations are those of Engquist and Sjogreen (1995).
#include "kernels/inverse-widths.h"
#include "kernels/riemann.h"
#include "kernels/wave-fluxes.h"

namespace sharpwave::SHARPWAVE_TARGET {
namespace {

// The widest stencils take two faces from each side.
constexpr int kSide = 2;

// One wave at one face. The first-order flux is the mean less `viscosity * strength / 2`.
struct Jump {
  Vec strength, fluxStrength, speed, viscosity;
};

class TvdFaces {
 public:
  TvdFaces(const Faces& faces, FaceWaves& waves)
      : faces_(faces), waves_(waves), options_(faces.plan.faceFlux.tvd), count_(waves.count) {}

  void compute() {
    Vec offsets[kMostFields], offset[kMostFields];
    const InverseWidths inverse(faces_.plan, faces_.axis, faces_.offset);
    for (index_ = 0; index_ < faces_.count; index_ += kLanes) {
      if (options_.isOneStep) ratio_ = faces_.stage.dt * inverse.ofFaces(index_);
      gather();
      for (int wave = 0; wave < count_; wave++) {
        const Jump& own = jumps_[wave][kSide];
        offsets[wave] = antidiffusion(wave) - 0.5 * damping(own);
      }
      waves_.combine(offsets, offset);
      for (int field = 0; field < count_; field++) {
        const Vec mean = 0.5 * (cellsAt(-1)[count_ + field] + cellsAt(0)[count_ + field]);
        storePlane(faces_.fluxes + index_, field, mean + offset[field]);
      }
    }
  }

 private:
  // Cell 0 is just past the face.
  Cells cellsAt(int cell) const { return {faces_.window[faces_.reach + cell] + index_}; }

  bool isCorrector() const {
    return options_.form == TvdForm::kFct || options_.form == TvdForm::kBorisBook ||
           options_.form == TvdForm::kCompression;
  }

  // Of a wave at the current face, if it had this speed.
  Vec viscosityOf(int wave, Vec speed) const {
    const Vec size = abs(speed), bound = max(size, waves_.speeds[wave]);
    const double* terms = options_.viscosity;
    switch (options_.flux) {
      case BaseFlux::kRoeFixed:
        if (count_ > 1) return entropyFixed(speed, fixWidth_);
        return min(waves_.fastest[wave], -waves_.slowest[wave]) > 0.0 ? bound : size;
      case BaseFlux::kLocal:
        return bound;
      case BaseFlux::kGlobal:
        return max(size, splat(faces_.stage.speeds[faces_.axis]));
      case BaseFlux::kViscosity:
        return terms[0] / ratio_ + size * (terms[1] + terms[2] * ratio_ * size);
      default:
        return size;
    }
  }

  // Twice what the first-order flux takes from the mean. A one-step scheme also needs the part of the change in flux
  // that the wave's speed does not explain, as where a velocity varies.
  Vec damping(const Jump& jump) const {
    const Vec viscous = jump.viscosity * jump.strength;
    if (options_.form == TvdForm::kNone) return viscous;
    return viscous + ratio_ * jump.speed * (jump.fluxStrength - jump.speed * jump.strength);
  }

  void projectGap(int gap, int plane, Vec Jump::*member) {
    Vec change[kMostFields], projected[kMostFields];
    for (int field = 0; field < count_; field++)
      change[field] = cellsAt(gap)[plane + field] - cellsAt(gap - 1)[plane + field];
    waves_.project(change, projected);
    for (int wave = 0; wave < count_; wave++) jumps_[wave][kSide + gap].*member = projected[wave];
  }

  void measureStrengths(int gap) {
    projectGap(gap, 0, &Jump::strength);
    projectGap(gap, count_, &Jump::fluxStrength);
  }

  void visit(int gap) {
    waves_.moveToNeighbour(index_, gap);
    Vec fastest{};
    for (int wave = 0; wave < count_; wave++) fastest = max(abs(waves_.faceSpeeds[wave]), fastest);
    fixWidth_ = kEntropyFixShare * fastest;
    for (int wave = 0; wave < count_; wave++) {
      Jump& jump = jumps_[wave][kSide + gap];
      jump.speed = waves_.faceSpeeds[wave];
      jump.viscosity = viscosityOf(wave, jump.speed);
    }
    if (gap == 0 || !options_.isFrozen) measureStrengths(gap);
    if (isCorrector()) splitFluxChange(gap);
  }

  // Leaves the waves at the face itself.
  void gather() {
    const int side = faces_.reach - 1;
    for (int gap = 1; gap <= side; gap++) {
      visit(-gap);
      visit(gap);
    }
    visit(0);
    for (int gap = -side; options_.isFrozen && gap <= side; gap++) {
      if (gap != 0) measureStrengths(gap);
    }
    if (isCorrector()) predict();
  }

  // What the first-order flux at a face adds to the divergence of the cell on each side.
  void splitFluxChange(int gap) {
    Vec leftward[kMostFields], rightward[kMostFields];
    for (int wave = 0; wave < count_; wave++) {
      const Jump& jump = jumps_[wave][kSide + gap];
      leftward[wave] = 0.5 * (jump.fluxStrength - damping(jump));
      rightward[wave] = 0.5 * (jump.fluxStrength + damping(jump));
    }
    waves_.combine(leftward, leftward_[kSide + gap]);
    waves_.combine(rightward, rightward_[kSide + gap]);
  }

  // The three differences around the face after a first-order step. Forming them here keeps the two steps in one flux.
  void predict() {
    Vec change[kMostFields];
    for (int gap = -1; gap <= 1; gap++) {
      const int face = kSide + gap;
      for (int field = 0; field < count_; field++) {
        const Vec behind = rightward_[face - 1][field] + leftward_[face][field];
        const Vec ahead = rightward_[face][field] + leftward_[face + 1][field];
        change[field] = (cellsAt(gap)[field] - cellsAt(gap - 1)[field]) - ratio_ * (ahead - behind);
      }
      waves_.project(change, predicted_[1 + gap]);
    }
  }

  // Half the viscosity in excess of that of the second-order flux.
  Vec excess(const Jump& jump) const { return 0.5 * (jump.viscosity - ratio_ * (jump.speed * jump.speed)); }

  Vec antidiffusion(int wave) const {
    const Limiter& limiter = limiterOf(faces_.plan.faceFlux.limiters, wave);
    const Jump* jumps = jumps_[wave] + kSide;
    const Jump& own = jumps[0];
    const int far = faces_.reach - 1;
    // The limited value of a quantity at this face, as the cell on one side sees it.
    const auto limited = [&](int side, auto quantity) {
      return limitedSlope(limiter, quantity(jumps[side * far]), quantity(jumps[side]), quantity(own),
                          quantity(jumps[-side]));
    };
    const auto strength = [](const Jump& jump) { return jump.strength; };
    const auto full = [&](const Jump& jump) { return excess(jump) * jump.strength; };
    const auto fromUpwind = [&](auto quantity) {
      const Vec left = limited(-1, quantity), right = limited(1, quantity);
      return own.speed > 0.0 ? left : own.speed < 0.0 ? right : 0.5 * (left + right);
    };

    switch (options_.form) {
      case TvdForm::kNone:
        return Vec{};
      case TvdForm::kUnlimited:
        return full(own);
      case TvdForm::kLinearised:  // 2.16
        return 0.25 * ((own.viscosity + own.speed) * limited(-1, strength) +
                       (own.viscosity - own.speed) * limited(1, strength));
      case TvdForm::kUpwind:  // 2.15
        return 0.25 * (limited(-1, [](const Jump& at) { return at.viscosity * at.strength + at.fluxStrength; }) +
                       limited(1, [](const Jump& at) { return at.viscosity * at.strength - at.fluxStrength; }));
      case TvdForm::kSymmetric:  // 2.11 and 2.17
        return excess(own) * ((limited(-1, strength) + limited(1, strength)) - own.strength);
      case TvdForm::kNonlinearSymmetric:  // 2.18
        return (limited(-1, full) + limited(1, full)) - full(own);
      case TvdForm::kJameson:
        return 0.5 * excess(own) *
               (limitedSlope(limiter, jumps[-1].strength, jumps[1].strength) +
                limitedSlope(limiter, jumps[1].strength, jumps[-1].strength));
      case TvdForm::kTwoSided:
        if (options_.weightTable != nullptr) {
          return excess(own) *
                 weightedDifference(options_.weightTable, jumps[-1].strength, own.strength, jumps[1].strength);
        }
        return excess(own) * minmod(limited(-1, strength), limited(1, strength));
      case TvdForm::kWeighted:  // 2.10
        return excess(own) * fromUpwind(strength);
      case TvdForm::kFluxRatio:
        return fromUpwind(full);
      case TvdForm::kHarten: {
        const Vec left = limited(-1, full), right = limited(1, full);
        const Vec viscosity = viscosityOf(wave, own.speed + ratioOrZero(right - left, own.strength));
        return 0.5 * ((left + right) - (viscosity - own.viscosity) * own.strength);
      }
      case TvdForm::kFct:
      case TvdForm::kBorisBook:
      case TvdForm::kCompression:
        break;
    }
    // 2.7 and 2.8
    const bool isCompressed = options_.form == TvdForm::kCompression && (count_ == 1 || wave == waves_.contact);
    const double share = isCompressed || options_.form == TvdForm::kBorisBook ? 1 : 0.5;
    const Vec wanted = (isCompressed ? 1.0 / ratio_ : excess(own)) * predicted_[1][wave];
    return minmod(wanted, share / ratio_ * minmod(predicted_[0][wave], predicted_[2][wave]));
  }

  const Faces& faces_;
  FaceWaves& waves_;
  const TvdOptions options_;
  const int count_;
  // The step over the spacing, or 0 for a semi-discrete scheme.
  Vec ratio_{};
  int index_ = 0;
  Vec fixWidth_;
  Jump jumps_[kMostFields][2 * kSide + 1];
  Vec leftward_[2 * kSide + 1][kMostFields], rightward_[2 * kSide + 1][kMostFields], predicted_[3][kMostFields];
};

}  // namespace

WaveFlux tvdFlux(const TvdOptions& options) {
  return {options.reach, [](const Faces& faces, FaceWaves& waves) { TvdFaces(faces, waves).compute(); }};
}

}  // namespace sharpwave::SHARPWAVE_TARGET
