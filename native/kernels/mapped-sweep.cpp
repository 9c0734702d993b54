// Each face sees its stencil in the frame of its own normal, where the law is that along a Cartesian axis.
#include "kernels/mapped-sweep.h"

#include "kernels/bed.h"
#include "kernels/euler.h"
#include "kernels/metric-planes.h"
#include "kernels/row-kernels.h"

namespace sharpwave::SHARPWAVE_TARGET {
namespace {

constexpr int kMomentum = 1;

ptrdiff_t offsetOf(const Layout& layout, const int* cell) {
  return layout.origin + cell[0] + cell[1] * layout.strides[1] + cell[2] * layout.strides[2];
}

template <int Dimensions>
SHARPWAVE_INLINE Vec dot(const Vec* a, const double* planes, ptrdiff_t planeLength) {
  Vec sum = a[0] * load(planes);
  SHARPWAVE_UNROLL
  for (int d = 1; d < Dimensions; d++) sum += a[d] * load(planes + d * planeLength);
  return sum;
}

bool hasMomentum(const FluxPlan& plan) {
  return plan.physics.law == Law::kEuler || plan.physics.law == Law::kShallowWater;
}

// Raises the speeds to those of a gas or of water across the faces of the cells at `metrics`.
template <int Dimensions>
void surveyGas(const FluxPlan& plan, const double* values, const double* metrics, int count, Survey& survey) {
  const ptrdiff_t planeLength = plan.layout.planeLength;
  const MetricPlanes planes(plan);
  Vec speeds[Dimensions] = {};
  for (int i = 0; i < count; i += kLanes) {
    Vec state[Dimensions + 2], lanes{};
    for (int field = 0; field < Dimensions + 2; field++) {
      state[field] = loadUpTo(values + i + field * planeLength, count - i);
    }
    for (int lane = 0; lane < kLanes; lane++) lanes[lane] = lane;
    const typename Euler<Dimensions>::Primitives gas(state, plan.physics.gamma);
    const bool isWater = plan.physics.law == Law::kShallowWater;
    const Vec sound = isWater ? __builtin_sqrt(plan.physics.gravity) * sqrt(state[0]) : gas.sound;
    Vec velocity[Dimensions];
    for (int d = 0; d < Dimensions; d++) velocity[d] = isWater ? state[kMomentum + d] / state[0] : gas.velocity[d];
    for (int axis = 0; axis < Dimensions; axis++) {
      const double* normal = metrics + i + planes.normal(axis) * planeLength;
      const Vec behind = dot<Dimensions>(velocity, normal, planeLength);
      const Vec ahead = dot<Dimensions>(velocity, normal + plan.layout.strides[axis], planeLength);
      const Vec speed = max(abs(behind), abs(ahead)) + sound;
      speeds[axis] = max(lanes < splat(count - i) ? speed : Vec{}, speeds[axis]);
    }
  }
  for (int axis = 0; axis < Dimensions; axis++) raiseTo(survey.speeds[axis], speeds[axis]);
}

void surveyRow(const FluxPlan& plan, const RowKernels& kernels, const double* values, ptrdiff_t offset,
               const double* metrics, int count, Survey& survey) {
  if (!hasMomentum(plan)) return kernels.survey(plan, values, offset, count, survey);
  Survey alongAxes{};
  kernels.survey(plan, values, offset, count, alongAxes);
  if (alongAxes.firstInadmissible < survey.firstInadmissible) survey.firstInadmissible = alongAxes.firstInadmissible;
  const int dimensions = plan.layout.dimensions;
  const auto gas = dimensions == 1 ? surveyGas<1> : dimensions == 2 ? surveyGas<2> : surveyGas<3>;
  gas(plan, values + offset, metrics, count, survey);
}

class MappedSweep {
 public:
  static size_t scratchDoubles(const RowKernels& kernels) {
    return static_cast<size_t>(2 * kernels.reach * kernels.planes + 4 * kernels.fields + 1 + kFramePlanes) * kRowStride;
  }

  MappedSweep(const FluxPlan& plan, const FluxStage& stage, const Box& block, double* scratch)
      : plan_(plan),
        stage_(stage),
        block_(block),
        kernels_(rowKernelsFor(plan)),
        planes_(plan),
        planeLength_(plan.layout.planeLength),
        width_(block.to[0] - block.from[0]),
        rowPlan_(plan),
        rowStage_(stage) {
    const auto take = [&scratch](int planes) { return (scratch += planes * kRowStride) - planes * kRowStride; };
    for (int k = 0; k < 2 * kernels_.reach; k++) window_[k] = take(kernels_.planes);
    frame_ = take(kFramePlanes);
    turned_ = take(kernels_.fields + 1);
    normalFluxes_ = take(kernels_.fields);
    behind_ = take(kernels_.fields);
    ahead_ = take(kernels_.fields);
    rowPlan_.layout.planeLength = kRowStride;
    rowStage_.input = turned_;
    rowStage_.coefficients = turned_ + kernels_.fields * kRowStride;
  }

  Survey run() {
    for (int axis = 0; axis < planes_.dimensions; axis++) {
      const int along = axis == 2 ? 2 : 1, across = 3 - along;
      int cell[3] = {block_.from[0], 0, 0};
      for (cell[across] = block_.from[across]; cell[across] < block_.to[across]; cell[across]++) {
        for (cell[along] = block_.from[along]; cell[along] < block_.to[along]; cell[along]++) {
          sweepRow(axis, offsetOf(plan_.layout, cell), cell[along] == block_.from[along]);
        }
      }
    }
    return survey_;
  }

 private:
  static constexpr int kFramePlanes = 9;

  const double* metric(int plane, ptrdiff_t offset) const {
    return stage_.coefficients + plane * planeLength_ + offset;
  }

  // The output gathers the net outflow, until the last axis turns it into the update.
  void sweepRow(int axis, ptrdiff_t offset, bool isFirst) {
    const bool ownsFirstFace = block_.from[axis] == 0;
    if (axis == 0) {
      computeFluxes(0, offset, width_ + 1, ownsFirstFace ? 0 : 1, behind_);
    } else {
      if (isFirst) computeFluxes(axis, offset, width_, ownsFirstFace ? 0 : width_, ahead_);
      double* const spent = behind_;
      behind_ = ahead_;
      ahead_ = spent;
      computeFluxes(axis, offset + plan_.layout.strides[axis], width_, 0, ahead_);
    }
    const bool isLast = axis == planes_.dimensions - 1;
    const double* inverseVolume = metric(planes_.inverseVolume(), offset);
    const double weight = stage_.weight, dt = stage_.dt;
    for (int field = 0; field < kernels_.fields; field++) {
      const double* behind = behind_ + field * kRowStride;
      const double* ahead = axis == 0 ? behind + 1 : ahead_ + field * kRowStride;
      const ptrdiff_t first = offset + field * planeLength_;
      for (int i = 0, width = width_; i < width; i += kLanes) {
        Vec result = load(ahead + i) - load(behind + i);
        if (axis > 0) result += loadUpTo(stage_.output + first + i, width - i);
        if (isLast) {
          Vec loss = result * load(inverseVolume + i);
          if (stage_.source != nullptr) loss -= load(stage_.source + first + i);
          const Vec start = load(stage_.base + first + i);
          result = start + weight * ((load(stage_.input + first + i) - start) - dt * loss);
        }
        storeUpTo(stage_.output + first + i, result, width - i);
      }
    }
    if (isLast && plan_.physics.law == Law::kShallowWater) addBedForce(offset);
    if (isLast) surveyRow(plan_, kernels_, stage_.output, offset, metric(0, offset), width_, survey_);
  }

  // The gradient of the bed is the sum over the faces of the same values that their fluxes took.
  void addBedForce(ptrdiff_t offset) {
    const int dimensions = planes_.dimensions;
    const double factor = stage_.weight * stage_.dt * plan_.physics.gravity;
    for (int i = 0; i < width_; i += kLanes) {
      const double* bed = stage_.input + (dimensions + 1) * planeLength_ + offset + i;
      Vec rise[3] = {};
      for (int axis = 0; axis < dimensions; axis++) {
        const ptrdiff_t stride = plan_.layout.strides[axis];
        for (int side = 0; side < 2; side++) {
          const ptrdiff_t face = offset + i + side * stride;
          const Vec height = bedAtFace(kernels_.reach, [&](int k) { return load(bed + (k + side) * stride); });
          const Vec amount = (2.0 * side - 1) * height * load(metric(planes_.area(axis), face));
          for (int d = 0; d < dimensions; d++) rise[d] += amount * load(metric(planes_.normal(axis) + d, face));
        }
      }
      const Vec surface = load(stage_.input + offset + i) + load(bed);
      const Vec force = factor * surface * load(metric(planes_.inverseVolume(), offset + i));
      for (int d = 0; d < dimensions; d++) {
        double* output = stage_.output + (kMomentum + d) * planeLength_ + offset + i;
        storeUpTo(output, loadUpTo(output, width_ - i) - force * rise[d], width_ - i);
      }
    }
  }

  // Gives what passes through the whole of each face, in the order of the fields.
  void computeFluxes(int axis, ptrdiff_t offset, int count, int firstOwned, double* fluxes) {
    const Faces faces{plan_,  stage_, axis,       kernels_.reach, kernels_.fieldInSlot, window_,
                      offset, count,  firstOwned, normalFluxes_,  &survey_.limitedFaces};
    if (plan_.physics.law == Law::kTabulated) return tabulatedFluxes(faces, fluxes);
    if (!hasMomentum(plan_)) return scalarFluxes(faces, fluxes);
    if (planes_.dimensions == 1) return gasFluxes<1>(faces, fluxes);
    return planes_.dimensions == 2 ? gasFluxes<2>(faces, fluxes) : gasFluxes<3>(faces, fluxes);
  }

  ptrdiff_t stencilOffset(const Faces& faces, int k) const {
    return faces.offset + (k - faces.reach) * plan_.layout.strides[faces.axis];
  }

  // Burgers' flux across a face is u^2 / 2 times the sum of the normal's components. Where that is negative, -u obeys
  // the usual law.
  void scalarFluxes(const Faces& faces, double* fluxes) {
    const bool isBurgers = plan_.physics.law == Law::kBurgers;
    const int dimensions = planes_.dimensions;
    const double* normal = metric(planes_.normal(faces.axis), faces.offset);
    for (int i = 0; i < faces.count; i += kLanes) {
      Vec sum = load(normal + i);
      for (int d = 1; d < dimensions; d++) sum += load(normal + i + d * planeLength_);
      store(frame_ + i, isBurgers ? sum : splat(1));
    }
    for (int k = 0; k < 2 * faces.reach; k++) {
      const ptrdiff_t cells = stencilOffset(faces, k);
      for (int i = 0; i < faces.count; i += kLanes) {
        const Vec value = load(stage_.input + cells + i);
        store(turned_ + i, load(frame_ + i) < 0.0 ? -value : value);
        if (isBurgers) continue;
        Vec speed = load(normal + i) * load(metric(0, cells + i));
        for (int d = 1; d < dimensions; d++) speed += load(normal + i + d * planeLength_) * load(metric(d, cells + i));
        storePlane(turned_ + i, 1, speed);
      }
      kernels_.derive(rowPlan_, rowStage_, 0, 0, faces.count, window_[k]);
    }
    kernels_.faceFluxes(faces);
    const double* area = metric(planes_.area(faces.axis), faces.offset);
    const double* openness = metric(planes_.openness(faces.axis), faces.offset);
    for (int i = 0; i < faces.count; i += kLanes) {
      store(fluxes + i, load(normalFluxes_ + i) * load(frame_ + i) * load(openness + i) * load(area + i));
    }
  }

  // The table has the fluxes and bounds along the Cartesian axes, except that a scalar's bounds belong to its faces.
  void tabulatedFluxes(const Faces& faces, double* fluxes) {
    const int fields = kernels_.fields, dimensions = planes_.dimensions, perAxis = planes_.ofLaw / dimensions;
    const double* normal = metric(planes_.normal(faces.axis), faces.offset);
    for (int k = 0; k < 2 * faces.reach; k++) {
      const ptrdiff_t cells = stencilOffset(faces, k);
      kernels_.derive(plan_, stage_, faces.axis, cells, faces.count, window_[k]);
      for (int plane = 0; plane < (fields > 1 ? fields + 1 : 1); plane++) {
        for (int i = 0; i < faces.count; i += kLanes) {
          Vec sum{};
          for (int d = 0; d < dimensions; d++) {
            const Vec component = load(normal + i + d * planeLength_);
            sum += (plane < fields ? component : abs(component)) * load(metric(d * perAxis + plane, cells + i));
          }
          storePlane(window_[k] + i, fields + plane, sum);
        }
      }
    }
    kernels_.faceFluxes(faces);
    const double* area = metric(planes_.area(faces.axis), faces.offset);
    const double* openness = metric(planes_.openness(faces.axis), faces.offset);
    for (int field = 0; field < fields; field++) {
      const bool isVector = (plan_.physics.vectorFields >> field & 1) != 0;
      for (int i = 0; i < faces.count; i += kLanes) {
        const Vec flux = Cells{normalFluxes_ + i}[field] * load(area + i);
        storePlane(fluxes + i, field, isVector ? flux : flux * load(openness + i));
      }
    }
  }

  // The first row is the normal. The others are the remaining axes under the reflection that takes the swept one to it.
  template <int Dimensions>
  void findFrames(const Faces& faces) {
    const int axis = faces.axis;
    const double* normal = metric(planes_.normal(axis), faces.offset);
    for (int i = 0; i < faces.count; i += kLanes) {
      const Vec own = load(normal + i + axis * planeLength_);
      const Vec shifted = own + (own < 0.0 ? splat(-1) : splat(1)), scale = 1.0 / abs(shifted);
      for (int d = 0; d < Dimensions; d++) {
        const Vec component = load(normal + i + d * planeLength_);
        storePlane(frame_ + i, d, component);
        for (int row = 1; row < Dimensions; row++) {
          const int other = row == axis ? 0 : row;
          const Vec lean = load(normal + i + other * planeLength_) * scale;
          storePlane(frame_ + i, row * Dimensions + d,
                     (d == other ? 1.0 : 0.0) - lean * (d == axis ? shifted : component));
        }
      }
    }
  }

  // A mirrored stencil lets nothing but pressure through a wall only up to rounding, which can sway a choice of
  // stencil. The last slot of water holds the bed, and no flux.
  void closeWalls(const Faces& faces) {
    const double* openness = metric(planes_.openness(faces.axis), faces.offset);
    for (int slot = 0; slot < kernels_.fields - (plan_.physics.law == Law::kShallowWater ? 1 : 0); slot++) {
      double* flux = normalFluxes_ + slot * kRowStride;
      for (int i = 0; slot != kMomentum && i < faces.count; i += kLanes) {
        store(flux + i, load(flux + i) * load(openness + i));
      }
    }
  }

  // Also those of water, which has its depth and its bed in place of density and energy.
  template <int Dimensions>
  void gasFluxes(const Faces& faces, double* fluxes) {
    constexpr int kEnergy = Dimensions + 1;
    const int count = faces.count;
    const ptrdiff_t planeLength = planeLength_;
    double *const turned = turned_, *const frame = frame_;
    findFrames<Dimensions>(faces);
    for (int k = 0; k < 2 * faces.reach; k++) {
      const double* cells = stage_.input + stencilOffset(faces, k);
      for (int i = 0; i < count; i += kLanes) {
        Vec momentum[Dimensions];
        for (int d = 0; d < Dimensions; d++) momentum[d] = load(cells + i + (kMomentum + d) * planeLength);
        for (int row = 0; row < Dimensions; row++) {
          const double* direction = frame + i + row * Dimensions * kRowStride;
          storePlane(turned + i, kMomentum + row, dot<Dimensions>(momentum, direction, kRowStride));
        }
        storePlane(turned + i, 0, load(cells + i));
        storePlane(turned + i, kEnergy, load(cells + i + kEnergy * planeLength));
      }
      kernels_.derive(rowPlan_, rowStage_, 0, 0, count, window_[k]);
    }
    kernels_.faceFluxes(faces);
    closeWalls(faces);
    if (kernels_.limit != nullptr) {
      // The face flux cannot vouch for what closing the walls has changed.
      faces.isKnownSafe = false;
      const int limited = kernels_.limit(faces);
      survey_.limitedFaces += limited;
      closeWalls(faces);
    }
    const double* areas = metric(planes_.area(faces.axis), faces.offset);
    for (int i = 0; i < count; i += kLanes) {
      const Cells normal{normalFluxes_ + i};
      const Vec area = load(areas + i);
      Vec momentum[Dimensions];
      for (int row = 0; row < Dimensions; row++) momentum[row] = normal[kMomentum + row];
      for (int d = 0; d < Dimensions; d++) {
        const Vec flux = dot<Dimensions>(momentum, frame + i + d * kRowStride, Dimensions * kRowStride);
        storePlane(fluxes + i, kMomentum + d, flux * area);
      }
      storePlane(fluxes + i, 0, normal[0] * area);
      storePlane(fluxes + i, kEnergy, normal[kEnergy] * area);
    }
  }

  const FluxPlan& plan_;
  const FluxStage& stage_;
  const Box block_;
  const RowKernels kernels_;
  const MetricPlanes planes_;
  const ptrdiff_t planeLength_;
  const int width_;
  // These make the law derive its rows from the turned cells.
  FluxPlan rowPlan_;
  FluxStage rowStage_;
  double* window_[2 * kLongestReach] = {};
  double *frame_, *turned_, *normalFluxes_, *behind_, *ahead_;
  Survey survey_{};
};

int clampTo(int index, int cells) { return index < 0 ? 0 : index < cells ? index : cells - 1; }

}  // namespace

FluxNeeds mappedNeeds(const FluxPlan& plan) {
  const RowKernels kernels = rowKernelsFor(plan);
  return {kernels.fields, MetricPlanes(plan).inverseVolume() + 1, kernels.reach, MappedSweep::scratchDoubles(kernels)};
}

Survey mappedStage(const FluxPlan& plan, const FluxStage& stage, const Box& block, double* scratch) {
  return MappedSweep(plan, stage, block, scratch).run();
}

// A ghost is judged by the faces of the nearest cell.
Survey mappedSurvey(const FluxPlan& plan, const double* values, const double* metrics, const Box& box) {
  const RowKernels kernels = rowKernelsFor(plan);
  const int* cells = plan.layout.cells;
  const int run = box.from[0] >= 0 && box.to[0] <= cells[0] ? box.to[0] - box.from[0] : 1;
  Survey survey{};
  for (int k = box.from[2]; k < box.to[2]; k++) {
    for (int j = box.from[1]; j < box.to[1]; j++) {
      for (int i = box.from[0]; i < box.to[0]; i += run) {
        const int cell[3] = {i, j, k}, nearest[3] = {clampTo(i, cells[0]), clampTo(j, cells[1]), clampTo(k, cells[2])};
        surveyRow(plan, kernels, values, offsetOf(plan.layout, cell), metrics + offsetOf(plan.layout, nearest), run,
                  survey);
      }
    }
  }
  return survey;
}

}  // namespace sharpwave::SHARPWAVE_TARGET
