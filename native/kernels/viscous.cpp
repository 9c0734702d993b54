#include "kernels/viscous.h"

#include "simd/vector.h"

namespace sharpwave::SHARPWAVE_TARGET {
namespace {

// Of the `reach` cells on each side of a face.
SHARPWAVE_INLINE Mask isSmooth(const double* face, ptrdiff_t stride, int reach) {
  Vec low = load(face), high = low;
  for (int k = -reach; k < reach; k++) {
    const Vec value = load(face + k * stride);
    low = min(low, value), high = max(high, value);
  }
  return high <= kRoughRatio * low;
}

// The entries of a list along an axis, for the vector that starts `done` points into a row.
SHARPWAVE_INLINE Vec entries(const double* list, int axis, const ViscousRow& row, int done) {
  return axis == 0 ? loadUpTo(list + row.indices[0] + done, row.count - done) : splat(list[row.indices[axis]]);
}

void derive(const ViscousPlan& plan, const ViscousWork& work, const ViscousRow& row) {
  const int dimensions = plan.layout.dimensions;
  const ptrdiff_t plane = plan.layout.planeLength;
  for (int done = 0; done < row.count; done += kLanes) {
    const int count = row.count - done;
    const double* from = work.state + row.offset + done;
    double* to = work.primitives + row.offset + done;
    const Vec volume = 1 / loadUpTo(from, count);
    Vec energy = loadUpTo(from + (dimensions + 1) * plane, count) * volume;
    for (int d = 1; d <= dimensions; d++) {
      const Vec velocity = loadUpTo(from + d * plane, count) * volume;
      storeUpTo(to + d * plane, velocity, count);
      energy -= 0.5 * velocity * velocity;
    }
    const Vec temperature = plan.inverseHeatCapacity * energy;
    storeUpTo(to + (dimensions + 1) * plane, temperature, count);
    Vec viscosity = splat(plan.scale);
    if (plan.hasSutherland) viscosity = viscosity * temperature * sqrt(temperature) / (temperature + plan.sutherland);
    storeUpTo(to, viscosity, count);
  }
}

// Values and differences at a vector of faces: of fourth order where the plan and the lane's smoothness allow.
struct Stencil {
  ptrdiff_t stride;
  bool isWide;
  Mask isHigh;

  SHARPWAVE_INLINE Vec mean(const double* at) const {
    const Vec near = load(at - stride) + load(at);
    if (!isWide) return 0.5 * near;
    return isHigh ? 0.5625 * near - 0.0625 * (load(at - 2 * stride) + load(at + stride)) : 0.5 * near;
  }

  SHARPWAVE_INLINE Vec across(const double* at) const {
    const Vec near = load(at) - load(at - stride);
    if (!isWide) return near;
    return isHigh ? 1.125 * near - (1.0 / 24) * (load(at + stride) - load(at - 2 * stride)) : near;
  }

  SHARPWAVE_INLINE Vec along(const double* at, ptrdiff_t step) const {
    const Vec near = mean(at + step) - mean(at - step);
    if (!isWide) return 0.5 * near;
    return isHigh ? (2.0 / 3) * near - (1.0 / 12) * (mean(at + 2 * step) - mean(at - 2 * step)) : 0.5 * near;
  }

  // The flux whose plain difference is the derivative to fourth order.
  SHARPWAVE_INLINE Vec corrected(const double* at) const {
    const Vec flux = load(at);
    if (!isWide) return flux;
    return isHigh ? flux - (load(at - stride) + load(at + stride) - 2 * flux) * (1.0 / 24) : flux;
  }
};

SHARPWAVE_INLINE Stencil stencilAt(const ViscousPlan& plan, const ViscousWork& work, ptrdiff_t face, int reach) {
  const Layout& layout = plan.layout;
  const ptrdiff_t stride = layout.strides[work.axis];
  const double* temperature = work.primitives + face + (layout.dimensions + 1) * layout.planeLength;
  return {stride, plan.order == 4, plan.order == 4 ? isSmooth(temperature, stride, reach) : Mask{}};
}

template <int Dimensions>
SHARPWAVE_INLINE Vec dot(const Vec* vector, int step, const double* planes, ptrdiff_t planeStep) {
  Vec sum{};
  for (int d = 0; d < Dimensions; d++) sum += vector[d * step] * load(planes + d * planeStep);
  return sum;
}

template <int Dimensions>
void faces(const ViscousPlan& plan, const ViscousWork& work, const ViscousRow& row) {
  const int axis = work.axis;
  const ptrdiff_t plane = plan.layout.planeLength;
  for (int done = 0; done < row.count; done += kLanes) {
    const int count = row.count - done;
    const ptrdiff_t offset = row.offset + done;
    const double* values = work.primitives + offset;
    const double* metrics =
        work.metrics ? work.metrics + offset + axis * Dimensions * (Dimensions + 1) * plane : nullptr;
    const Stencil stencil = stencilAt(plan, work, offset, 2);

    // On a box the inverse spacings, and otherwise the part of a gradient that the difference across the face gives.
    Vec scales[Dimensions];
    for (int d = 0; d < Dimensions; d++) {
      scales[d] = metrics ? load(metrics + (Dimensions * (axis + 1) + d) * plane)
                          : entries(d == axis ? plan.inverseGaps[d] + 1 : plan.inverseWidths[d], d, row, done);
    }
    Vec gradients[(Dimensions + 1) * Dimensions];
    for (int q = 0; q <= Dimensions; q++) {
      const double* at = values + (q + 1) * plane;
      Vec differences[Dimensions];
      for (int b = 0; b < Dimensions; b++)
        differences[b] = b == axis ? stencil.across(at) : stencil.along(at, plan.layout.strides[b]);
      for (int d = 0; d < Dimensions; d++) {
        gradients[Dimensions * q + d] =
            metrics ? dot<Dimensions>(differences, 1, metrics + (Dimensions + d) * plane, Dimensions * plane)
                    : differences[d] * scales[d];
      }
    }

    // A vector's product with that of the face.
    const auto normal = [&](const Vec* vector, int step) {
      return metrics ? dot<Dimensions>(vector, step, metrics, plane) : vector[axis * step];
    };
    const Vec viscosity = stencil.mean(values);
    Vec expansion{};
    for (int d = 0; d < Dimensions; d++) expansion += gradients[(Dimensions + 1) * d];
    Vec energy = viscosity * plan.conductivity * normal(gradients + Dimensions * Dimensions, 1);
    double* fluxes = work.fluxes + offset;
    for (int d = 0; d < Dimensions; d++) {
      const Vec area = metrics ? load(metrics + d * plane) : splat(d == axis ? 1 : 0);
      const Vec shear = normal(gradients + Dimensions * d, 1) + normal(gradients + d, Dimensions);
      const Vec stress = viscosity * (shear - (2.0 / 3) * expansion * area);
      storeUpTo(fluxes + (d + 1) * plane, stress, count);
      energy += stencil.mean(values + (d + 1) * plane) * stress;
    }
    storeUpTo(fluxes + (Dimensions + 1) * plane, energy, count);
    storeUpTo(fluxes, viscosity * abs(normal(scales, 1)), count);
  }
}

double gather(const ViscousPlan& plan, const ViscousWork& work, const ViscousRow& row) {
  const int axis = work.axis, dimensions = plan.layout.dimensions;
  const ptrdiff_t plane = plan.layout.planeLength, stride = plan.layout.strides[axis];
  const ptrdiff_t inverseVolumes = dimensions * dimensions * (dimensions + 1) * plane;
  Vec stiffest{};
  for (int done = 0; done < row.count; done += kLanes) {
    const int count = row.count - done;
    const ptrdiff_t offset = row.offset + done;
    const Vec factor = work.metrics ? loadUpTo(work.metrics + offset + inverseVolumes, count)
                                    : entries(plan.inverseWidths[axis], axis, row, done);
    const Stencil behind = stencilAt(plan, work, offset, 3), ahead = stencilAt(plan, work, offset + stride, 3);
    for (ptrdiff_t at = offset + plane; at <= offset + (dimensions + 1) * plane; at += plane) {
      const Vec change = (ahead.corrected(work.fluxes + at + stride) - behind.corrected(work.fluxes + at)) * factor;
      storeUpTo(work.rates + at, axis == 0 ? change : loadUpTo(work.rates + at, count) + change, count);
    }
    const Vec sum = loadUpTo(work.fluxes + offset, count) + loadUpTo(work.fluxes + offset + stride, count);
    stiffest = max(sum * factor / loadUpTo(work.state + offset, count), stiffest);
  }
  return largestLane(stiffest);
}

}  // namespace

double viscousRow(const ViscousPlan& plan, const ViscousWork& work, const ViscousRow& row) {
  if (work.pass == ViscousPass::kGather) return gather(plan, work, row);
  const int dimensions = plan.layout.dimensions;
  const auto facesOfGrid = dimensions == 1 ? faces<1> : dimensions == 2 ? faces<2> : faces<3>;
  (work.pass == ViscousPass::kDerive ? derive : facesOfGrid)(plan, work, row);
  return 0;
}

}  // namespace sharpwave::SHARPWAVE_TARGET
