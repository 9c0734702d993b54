// Pairs each law with its face flux.
#include "kernels/row-kernels.h"

#include "kernels/euler-waves.h"
#include "kernels/positivity.h"
#include "kernels/scalar.h"
#include "kernels/weno-flux.h"

namespace sharpwave::SHARPWAVE_TARGET {
namespace {

template <class Waves>
RowKernels kernelsOn(const FluxPlan& plan) {
  RowKernels kernels = builtInKernels<Waves>(plan);
  const FaceFlux& flux = plan.faceFlux;
  if (flux.method == FluxMethod::kWeno && flux.weno.count == kWenoReach && flux.weno.weights != WenoWeights::kTeno) {
    kernels.faceFluxes = flux.weno.weights == WenoWeights::kZ ? wenoFluxes<Waves, WenoWeights::kZ>
                                                              : wenoFluxes<Waves, WenoWeights::kJiangShu>;
    if (flux.weno.isHybrid) kernels.faceFluxes = hybridFluxes<Waves>;
    kernels.prefetches = true;
  }
  return kernels;
}

template <class Gas>
RowKernels gasKernels(const FluxPlan& plan) {
  RowKernels kernels = plan.faceFlux.projection != Projection::kComponent ? kernelsOn<CharacteristicWaves<Gas>>(plan)
                                                                          : kernelsOn<ComponentWaves<Gas>>(plan);
  if (plan.positivity) kernels.limit = PositivityLimiter<Gas>::limit;
  if (plan.faceFlux.method == FluxMethod::kFiniteVolume && plan.faceFlux.finiteVolume.isPrimitive) {
    kernels.derive = RootlessRows<Gas>::derive;
    if (plan.positivity) kernels.limit = PositivityLimiter<RootlessRows<Gas>>::limit;
  }
  return kernels;
}

}  // namespace

RowKernels rowKernelsFor(const FluxPlan& plan) {
  switch (plan.physics.law) {
    case Law::kAdvection:
      return kernelsOn<ScalarWave<Scalar<Law::kAdvection>>>(plan);
    case Law::kVariableAdvection:
      return kernelsOn<ScalarWave<Scalar<Law::kVariableAdvection>>>(plan);
    case Law::kBurgers:
      return kernelsOn<ScalarWave<Scalar<Law::kBurgers>>>(plan);
    case Law::kShallowWater:
      return shallowWaterKernels(plan);
    case Law::kTabulated:
      return tabulatedKernels(plan);
    case Law::kEuler:
      break;
  }
  if (plan.layout.dimensions == 1) return gasKernels<Euler<1>>(plan);
  return plan.layout.dimensions == 2 ? gasKernels<Euler<2>>(plan) : gasKernels<Euler<3>>(plan);
}

}  // namespace sharpwave::SHARPWAVE_TARGET
