#include <napi.h>

#include <cstdint>

#if defined(__linux__)
#include <sys/mman.h>
#endif

#include "binding/arguments.h"
#include "binding/banded.h"
#include "binding/bounded-slopes.h"
#include "binding/collision.h"
#include "binding/convolution.h"
#include "binding/face-loop.h"
#include "binding/flux-sweep.h"
#include "binding/hamiltonian-sweep.h"
#include "binding/local-grids.h"
#include "binding/mesh-polynomials.h"
#include "binding/residual.h"
#include "binding/row-program.h"
#include "binding/shift.h"
#include "binding/transpose.h"
#include "binding/treecode.h"
#include "binding/viscous.h"
#include "simd/thread-pool.h"

namespace sharpwave::binding {
namespace {

Napi::Value doublesToAlignment(const Napi::CallbackInfo& info) {
  const auto index = reinterpret_cast<uintptr_t>(readDoubles(info[0], "array", 0).data) / sizeof(double);
  return Napi::Number::New(info.Env(), static_cast<double>((kWidestVector - index % kWidestVector) % kWidestVector));
}

// Only a hint: a sweep reads many short rows at once, which ordinary pages make miss the address cache.
void preferHugePages(const Napi::CallbackInfo& info) {
  [[maybe_unused]] const Doubles array = readDoubles(info[0], "array", 0);
#if defined(MADV_HUGEPAGE)
  constexpr uintptr_t kHugePage = 2 << 20;
  const uintptr_t first = (reinterpret_cast<uintptr_t>(array.data) + kHugePage - 1) / kHugePage * kHugePage;
  const uintptr_t end = reinterpret_cast<uintptr_t>(array.data + array.length) / kHugePage * kHugePage;
  if (first < end) madvise(reinterpret_cast<void*>(first), end - first, MADV_HUGEPAGE);
#endif
}

Napi::Object initialise(Napi::Env env, Napi::Object exports) {
  // Each Node thread gets a pool of its own, which is joined when that thread ends.
  env.SetInstanceData(new ThreadPool());

  Napi::Array targets = Napi::Array::New(env);
  for (const Target& target : supportedTargets()) targets.Set(targets.Length(), target.name);
  exports.Set("targets", targets);
  exports.Set("doublesToAlignment", Napi::Function::New<doublesToAlignment>(env));
  exports.Set("preferHugePages", Napi::Function::New<preferHugePages>(env));
  exports.Set("FluxSweep", defineFluxSweep(env));
  exports.Set("FaceLoop", defineFaceLoop(env));
  exports.Set("ViscousSweep", defineViscousSweep(env));
  exports.Set("BoundedSlopes", defineBoundedSlopes(env));
  exports.Set("MeshPolynomials", defineMeshPolynomials(env));
  exports.Set("HamiltonianSweep", defineHamiltonianSweep(env));
  exports.Set("ConvolutionSweep", defineConvolutionSweep(env));
  exports.Set("Collider", defineCollider(env));
  exports.Set("TransposeStep", defineTransposeStep(env));
  exports.Set("BandedSolver", defineBandedSolver(env));
  exports.Set("LineSystems", defineLineSystems(env));
  exports.Set("workOnLocalGrids", Napi::Function::New<workOnLocalGrids>(env));
  exports.Set("ResidualSweep", defineResidualSweep(env));
  exports.Set("BlockLines", defineBlockLines(env));
  exports.Set("RowProgram", defineRowProgram(env));
  exports.Set("sumOverTree", Napi::Function::New<sumOverTree>(env));
  exports.Set("Shifter", defineShifter(env));
  exports.Set("LatticeSums", defineLatticeSums(env));
  return exports;
}

}  // namespace

NODE_API_MODULE(sharpwave, initialise)

}  // namespace sharpwave::binding
