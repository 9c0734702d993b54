#include "binding/face-flux.h"

#include "binding/arguments.h"
#include "binding/limiter.h"
#include "binding/tvd-options.h"

namespace sharpwave::binding {
namespace {

Upwinding readUpwinding(const Napi::Object& object) {
  const auto splitting = readChoice<Splitting>(object.Get("splitting"), "splitting",
                                               {{"roe", Splitting::kRoe},
                                                {"roe-fixed", Splitting::kRoeFixed},
                                                {"roe-convex", Splitting::kRoeConvex},
                                                {"llf", Splitting::kLocal},
                                                {"lf", Splitting::kGlobal}});
  return {splitting, readNumber(object.Get("speed"), "speed")};
}

WenoOptions readWeno(const Napi::Object& object) {
  WenoOptions weno{};
  weno.weights = readChoice<WenoWeights>(
      object.Get("weights"), "weights",
      {{"z", WenoWeights::kZ}, {"jiang-shu", WenoWeights::kJiangShu}, {"teno", WenoWeights::kTeno}});
  weno.epsilon = readNumber(object.Get("epsilon"), "epsilon");
  if (const Napi::Value flag = object.Get("isHybrid"); !flag.IsUndefined()) weno.isHybrid = readFlag(flag, "isHybrid");
  const Napi::Object candidates = readObject(object.Get("candidates"), "candidates");
  weno.count =
      static_cast<int>(readInteger(candidates.Get("length"), "the number of candidates", 2, kMostWenoCandidates));
  for (int k = 0; k < weno.count; k++) {
    const Napi::Object given = readObject(candidates.Get(k), "a candidate");
    WenoCandidate& candidate = weno.candidates[k];
    candidate.weight = readNumber(given.Get("weight"), "weight");
    candidate.contrast = readNumber(given.Get("contrast"), "contrast");
    readNumbers(given.Get("value"), "value", weno.count - 1, candidate.value);
    const Napi::Object rows = readObject(given.Get("roughness"), "roughness");
    for (int row = 0; row < weno.count - 1; row++) {
      readNumbers(rows.Get(row), "roughness", weno.count - 1, candidate.roughness[row]);
    }
  }
  return weno;
}

EnoOptions readEno(const Napi::Object& object) {
  EnoOptions eno{};
  eno.sharpening = readChoice<Sharpening>(object.Get("sharpening"), "sharpening",
                                          {{"none", Sharpening::kNone},
                                           {"subcell", Sharpening::kSubcell},
                                           {"quadratic-subcell", Sharpening::kQuadraticSubcell},
                                           {"compression", Sharpening::kCompression}});
  eno.order = static_cast<int>(readInteger(object.Get("order"), "order", 1, kLongestReach));
  eno.bias = readNumber(object.Get("bias"), "bias");
  eno.minmod = readFlag(object.Get("minmod"), "minmod");
  require(object.Env(), !eno.minmod || eno.order == 2, "the minmod form is of order 2");
  eno.compression = readNumber(object.Get("compression"), "compression");
  eno.compressionPower = static_cast<int>(readInteger(object.Get("compressionPower"), "compressionPower", 0, 16));
  return eno;
}

ConvexEnoOptions readConvexEno(const Napi::Object& object) {
  return {static_cast<int>(readInteger(object.Get("order"), "order", 1, kLongestReach)),
          readNumber(object.Get("centralWeight"), "centralWeight"), readLimiter(object.Get("limiter"))};
}

}  // namespace

int extraPlanes(const FluxPlan& plan, int fields) {
  const FaceFlux& flux = plan.faceFlux;
  if (flux.method == FluxMethod::kFiniteVolume) return plan.physics.law == Law::kTabulated ? fields : 0;
  if (flux.method == FluxMethod::kSplitJacobians) return 2 * fields * fields + 1;
  return flux.method == FluxMethod::kLinearisedEno ? 2 * flux.eno.order * fields * fields + 1 + 2 * fields : 0;
}

FaceFlux readFaceFlux(const Napi::Value& value) {
  const Napi::Object object = readObject(value, "faceFlux");
  FaceFlux flux{};
  flux.method = readChoice<FluxMethod>(object.Get("method"), "method",
                                       {{"weno", FluxMethod::kWeno},
                                        {"eno", FluxMethod::kEno},
                                        {"convex-eno", FluxMethod::kConvexEno},
                                        {"eno-pade", FluxMethod::kEnoPade},
                                        {"linear-upwind", FluxMethod::kLinearUpwind},
                                        {"central", FluxMethod::kCentral},
                                        {"finite-volume", FluxMethod::kFiniteVolume},
                                        {"tvd", FluxMethod::kTvd},
                                        {"linearised-eno", FluxMethod::kLinearisedEno},
                                        {"split-jacobians", FluxMethod::kSplitJacobians}});
  flux.projection = readChoice<Projection>(
      object.Get("projection"), "projection",
      {{"roe", Projection::kRoe}, {"mean", Projection::kMean}, {"component", Projection::kComponent}});
  switch (flux.method) {
    case FluxMethod::kEnoPade:
      flux.pade = {readNumber(object.Get("bias"), "bias"), readFlag(object.Get("isCentral"), "isCentral"),
                   readFlag(object.Get("isGuarded"), "isGuarded")};
      [[fallthrough]];
    case FluxMethod::kLinearUpwind:
      flux.upwinding = readUpwinding(object);
      break;
    case FluxMethod::kLinearisedEno:
      flux.upwinding = readUpwinding(object);
      flux.eno = readEno(object);
      for (int row = 0; row < flux.eno.order; row++) {
        const Napi::Object rows = readObject(object.Get("stencilWeights"), "stencilWeights");
        readNumbers(rows.Get(row), "stencilWeights", flux.eno.order, flux.stencilWeights[row]);
      }
      break;
    case FluxMethod::kFiniteVolume:
      flux.finiteVolume = readFiniteVolume(object);
      readLimiters(object, flux.limiters);
      break;
    case FluxMethod::kTvd:
      flux.tvd = readTvd(object);
      readLimiters(object, flux.limiters);
      break;
    case FluxMethod::kCentral:
    case FluxMethod::kSplitJacobians:
      break;
    case FluxMethod::kWeno:
      flux.weno = readWeno(object);
      break;
    case FluxMethod::kConvexEno:
      flux.upwinding = readUpwinding(object);
      flux.convexEno = readConvexEno(object);
      break;
    case FluxMethod::kEno:
      flux.upwinding = readUpwinding(object);
      flux.eno = readEno(object);
      break;
  }
  return flux;
}

}  // namespace sharpwave::binding
