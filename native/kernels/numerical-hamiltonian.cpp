// The numerical Hamiltonians of Osher and Shu (1991), section 2.
#include "kernels/numerical-hamiltonian.h"

#include "kernels/hamiltonians.h"

namespace sharpwave::SHARPWAVE_TARGET {
namespace {

template <template <int> class Form, int Dimensions>
class Points {
 public:
  Points(const HamiltonianPlan& plan, const HamiltonianStage& stage)
      : form_(plan, stage.coefficients), stage_(stage), flux_(plan.flux) {}

  SHARPWAVE_INLINE void moveTo(const GradientRow& row, int i) {
    form_.moveTo(row.offset + i);
    for (int axis = 0; axis < Dimensions; axis++) {
      backward_[axis] = load(row.backward[axis] + i), forward_[axis] = load(row.forward[axis] + i);
    }
  }

  // All zero at a sonic point, unless the flux is Roe's.
  SHARPWAVE_APART void findWinds(Vec* winds) const {
    Vec product = splat(1);
    for (int axis = 0; axis < Dimensions; axis++) {
      winds[axis] = flux_ == HamiltonianFlux::kRoe ? roeWind(axis) : windIn(boxAlong(axis, true), axis);
      product *= winds[axis];
    }
    for (int axis = 0; axis < Dimensions; axis++) winds[axis] = product == 0.0 ? Vec{} : winds[axis];
  }

  SHARPWAVE_INLINE Vec evaluate() const {
    if (flux_ == HamiltonianFlux::kGodunov || flux_ == HamiltonianFlux::kGodunovReordered) {
      return form_.godunov(backward_, forward_, flux_ == HamiltonianFlux::kGodunovReordered);
    }
    const bool upwinds = flux_ == HamiltonianFlux::kRoe || flux_ == HamiltonianFlux::kRoeFixed;
    Vec winds[Dimensions] = {}, gradient[Dimensions], dissipation[Dimensions];
    if (upwinds) findWinds(winds);
    for (int axis = 0; axis < Dimensions; axis++) {
      Vec speed = splat(stage_.speeds[axis]), wind = winds[axis];
      if (flux_ != HamiltonianFlux::kLf) {
        const GradientBox box = boxAlong(axis, flux_ == HamiltonianFlux::kLllf);
        speed = form_.speed(axis, box.lower, box.upper);
        if (upwinds) wind = wind == 0.0 ? windIn(box, axis) : wind;
      }
      const Vec backward = backward_[axis], forward = forward_[axis];
      gradient[axis] = wind > 0.0 ? backward : wind < 0.0 ? forward : 0.5 * (backward + forward);
      dissipation[axis] = wind == 0.0 ? speed * (0.5 * (forward - backward)) : Vec{};
    }
    return form_.value(gradient) - symmetricSum<Dimensions>(dissipation);
  }

 private:
  struct GradientBox {
    Vec lower[Dimensions], upper[Dimensions];
  };

  SHARPWAVE_APART Vec windIn(const GradientBox& box, int axis) const {
    const Span slopes = form_.slopes(axis, box.lower, box.upper);
    return slopes.least >= 0.0 ? splat(1) : slopes.greatest <= 0.0 ? splat(-1) : Vec{};
  }

  // Unless it is local, the box takes the other components over their whole range, which makes the scheme monotone.
  SHARPWAVE_INLINE GradientBox boxAlong(int axis, bool isLocal) const {
    GradientBox box;
    Vec *lower = box.lower, *upper = box.upper;
    for (int n = 0; n < Dimensions; n++) {
      lower[n] = min(backward_[n], forward_[n]), upper[n] = max(backward_[n], forward_[n]);
      if (isLocal || n == axis) continue;
      lower[n] = min(lower[n], splat(stage_.range.lowest[n])), upper[n] = max(upper[n], splat(stage_.range.highest[n]));
    }
    return box;
  }

  SHARPWAVE_APART Vec roeWind(int axis) const {
    Vec gradient[Dimensions];
    for (int n = 0; n < Dimensions; n++) gradient[n] = 0.5 * (backward_[n] + forward_[n]);
    gradient[axis] = min(backward_[axis], forward_[axis]);
    const Vec below = form_.value(gradient);
    gradient[axis] = max(backward_[axis], forward_[axis]);
    return form_.value(gradient) >= below ? splat(1) : splat(-1);
  }

  Form<Dimensions> form_;
  const HamiltonianStage& stage_;
  const HamiltonianFlux flux_;
  Vec backward_[Dimensions], forward_[Dimensions];
};

template <template <int> class Form, int Dimensions>
void evaluateRow(const HamiltonianPlan& plan, const HamiltonianStage& stage, const GradientRow& row, double* values,
                 double* winds) {
  Points<Form, Dimensions> points(plan, stage);
  for (int i = 0; i < row.count; i += kLanes) {
    points.moveTo(row, i);
    if (values != nullptr) {
      store(values + i, points.evaluate());
      continue;
    }
    Vec found[Dimensions];
    points.findWinds(found);
    for (int axis = 0; axis < Dimensions; axis++) {
      store(winds + axis * kGradientStride + i, stage.dt < 0 ? -found[axis] : found[axis]);
    }
  }
}

}  // namespace

void numericalHamiltonian(const HamiltonianPlan& plan, const HamiltonianStage& stage, const GradientRow& row,
                          double* values, double* winds) {
  constexpr decltype(&numericalHamiltonian) kRows[2][3] = {
      {evaluateRow<Ridge, 1>, evaluateRow<Ridge, 2>, evaluateRow<Ridge, 3>},
      {evaluateRow<Front, 1>, evaluateRow<Front, 2>, evaluateRow<Front, 3>}};
  kRows[plan.hamiltonian.kind == HamiltonianKind::kFront][plan.layout.dimensions - 1](plan, stage, row, values, winds);
}

}  // namespace sharpwave::SHARPWAVE_TARGET
