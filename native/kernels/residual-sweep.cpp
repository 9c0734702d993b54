#include "kernels/residual-sweep.h"

#include "kernels/residual-laws.h"

namespace sharpwave::SHARPWAVE_TARGET {
namespace {

using namespace residual;

constexpr int facePlanes(int axis) { return kCellPlanes + kFacePlanes * axis; }

template <class Law>
SHARPWAVE_INLINE void central(const Law& law, const Site& site) {
  constexpr int N = Law::kFields;
  const int face = site.face;
  const Vec sx = site.get(face + kNormal), sy = site.get(face + kNormal + 1), open = site.get(face + kOpen);
  Vec first[N], second[N];
  law.flux(site, -site.s, sx, sy, open, first);
  law.flux(site, 0, sx, sy, open, second);
  for (int f = 0; f < N; f++) site.set(face + kCentral + f, 0.5 * (first[f] + second[f]));
  if (!law.plan.isViscous) return;
  law.viscous(site, kAlong, first);
  law.viscous(site, kAcross, second);
  for (int f = 0; f < N; f++) {
    site.set(face + kThin + f, first[f]);
    site.set(face + kViscous + f, first[f] + second[f]);
  }
}

SHARPWAVE_INLINE Vec secondDifference(const Site& site, int plane, ptrdiff_t step) {
  return (site.get(plane, -step) + site.get(plane, step)) - 2 * site.get(plane);
}

// What leaves the two cells of a face through their faces on the other axis.
SHARPWAVE_INLINE Vec sideways(const Site& site, int plane) {
  return (site.get(plane, site.t - site.s) + site.get(plane, site.t)) - (site.get(plane, -site.s) + site.get(plane));
}

// Equations 35 and 36. The predictor is the net flux out of the cell that is centred on the face.
template <class Law>
SHARPWAVE_INLINE void faceFlux(const Law& law, const Site& site, int axis, double* blocks) {
  constexpr int N = Law::kFields;
  const int face = site.face, other = facePlanes(1 - axis);
  const ptrdiff_t s = site.s, t = site.t;
  const Vec inner = site.get(face + kInner), open = site.get(face + kOpen), one = splat(1);
  Vec before[2], after[2], cross[2], bend[2];
  for (int d = 0; d < 2; d++) {
    const Vec normal = site.get(face + kNormal + d);
    before[d] = normal + 0.5 * inner * (site.get(face + kNormal + d, -s) - normal);
    after[d] = normal + 0.5 * inner * (site.get(face + kNormal + d, s) - normal);
    const int plane = other + kNormal + d;
    cross[d] = 0.25 * inner * ((site.get(plane, t - s) + site.get(plane, t)) + (site.get(plane, -s) + site.get(plane)));
    bend[d] = secondDifference(site, face + kNormal + d, t);
  }
  Vec first[N], second[N], predictor[N], low[N * N], high[N * N];
  law.flux(site, -s, before[0], before[1], one, first);
  law.flux(site, 0, after[0], after[1], one, second);
  for (int f = 0; f < N; f++) {
    const Vec viscous =
        (site.get(face + kViscous + f, s) - site.get(face + kViscous + f, -s)) + sideways(site, other + kViscous + f);
    predictor[f] = (second[f] - first[f]) + 0.5 * inner * (sideways(site, other + kCentral + f) - viscous);
  }
  law.dissipate(site, cross[0], cross[1], predictor, blocks == nullptr ? nullptr : low, high);

  // Without the part that the grid's own bending makes, the correction keeps any uniform stream.
  law.flux(site, -s, bend[0], bend[1], open, first);
  law.flux(site, 0, bend[0], bend[1], open, second);
  for (int f = 0; f < N; f++) {
    const Vec across = secondDifference(site, face + kCentral + f, t) - 0.5 * (first[f] + second[f]) -
                       secondDifference(site, face + kThin + f, t);
    const Vec correction = site.get(face + kThetaAcross) * across -
                           site.get(face + kThetaAlong) * secondDifference(site, face + kThin + f, s);
    const Vec plain = site.get(face + kCentral + f) - site.get(face + kViscous + f);
    // On a wall the correction carries momentum alone.
    site.set(face + kFlux + f, plain + (f == 1 || f == 2 ? one : open) * correction - 0.5 * open * predictor[f]);
  }
  for (int lane = 0; blocks != nullptr && lane < site.count; lane++) {
    double* own = blocks + (lane * kSides + 2 * axis) * N * N;
    double* neighbour = blocks + ((lane - s) * kSides + 2 * axis + 1) * N * N;
    for (int entry = 0; entry < N * N; entry++) own[entry] = low[entry][lane];
    for (int entry = 0; entry < N * N; entry++) neighbour[entry] = high[entry][lane];
  }
}

template <class Law>
SHARPWAVE_INLINE void balance(const Law& law, const Site& site) {
  Vec net[Law::kFields] = {}, waves{}, diffusion{};
  for (int axis = 0; axis < law.plan.layout.dimensions; axis++) {
    const int face = facePlanes(axis);
    const ptrdiff_t s = axis == 0 ? site.s : site.t;
    for (int f = 0; f < Law::kFields; f++) net[f] += site.get(face + kFlux + f, s) - site.get(face + kFlux + f);
    const Vec sx = 0.5 * (site.get(face + kNormal) + site.get(face + kNormal, s));
    const Vec sy = 0.5 * (site.get(face + kNormal + 1) + site.get(face + kNormal + 1, s));
    waves += law.waveRate(site, sx, sy);
    diffusion += law.diffusion(site, sx, sy);
  }
  for (int f = 0; f < Law::kFields; f++) site.set(kResidual + f, net[f]);
  site.set(kWaveRate, waves);
  site.set(kDiffusionRate, 2 * diffusion / site.get(kVolume));
}

template <class Law>
void sweep(const Law& law, ResidualPass pass, int row, double* planes, double* blocks) {
  const Layout& layout = law.plan.layout;
  const bool isOnFaces = pass == ResidualPass::kCentral || pass == ResidualPass::kFaces;
  const int margin = pass == ResidualPass::kDerive ? kGhosts : pass == ResidualPass::kCentral ? 1 : 0;
  const ptrdiff_t strides[2] = {1, layout.dimensions > 1 ? layout.strides[1] : 0};
  for (int axis = 0; axis < (isOnFaces && layout.dimensions > 1 ? 2 : 1); axis++) {
    if (row < -margin || row >= layout.cells[1] + margin + axis) continue;
    const int end = layout.cells[0] + margin + (isOnFaces && axis == 0 ? 1 : 0);
    for (int i = -margin; i < end; i += kLanes) {
      const ptrdiff_t offset = layout.origin + row * strides[1] + i;
      const int count = end - i < kLanes ? end - i : kLanes;
      const Site site{planes + offset, layout.planeLength, strides[axis], strides[1 - axis], facePlanes(axis), count};
      if (pass == ResidualPass::kDerive) {
        law.derive(site);
      } else if (pass == ResidualPass::kCentral) {
        central(law, site);
      } else if (pass == ResidualPass::kFaces) {
        faceFlux(law, site, axis, blocks == nullptr ? nullptr : blocks + offset * kSides * Law::kFields * Law::kFields);
      } else {
        balance(law, site);
      }
    }
  }
}

}  // namespace

void sweepResidual(const ResidualPlan& plan, ResidualPass pass, int row, double* planes, double* blocks) {
  if (plan.law == ResidualLaw::kGas) return sweep(GasLaw{plan}, pass, row, planes, blocks);
  sweep(ScalarLaw{plan}, pass, row, planes, blocks);
}

}  // namespace sharpwave::SHARPWAVE_TARGET
