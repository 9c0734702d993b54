// The linear change of variables in which a cell chooses its stencils (Harten and Chakravarthy 1991, 8.1 and 8.3).
#pragma once

#include "kernels/mesh-shapes.h"

namespace sharpwave::SHARPWAVE_TARGET {

using Polynomials = Vec[kMostFields][kMostTerms];

struct Frame {
  // Row by row: the matrix that takes fields to the new variables, and its inverse.
  Vec left[kMostFields * kMostFields], right[kMostFields * kMostFields];

  // `central` has the gradients, which tell the direction of a jump.
  void moveTo(const MeshPolynomialsPlan& plan, ptrdiff_t cell, const Vec* own, const Polynomials& central) {
    using Kind = MeshPolynomialsPlan::Frame;
    if (plan.frame == Kind::kNone) return;
    if (plan.frame == Kind::kGiven) {
      for (int size = plan.fields * plan.fields, at = 0; at < size; at++) {
        left[at] = load(plan.frames + at * plan.planeLength + cell);
        right[at] = load(plan.frames + (size + at) * plan.planeLength + cell);
      }
      return;
    }
    const Vec o{}, one = splat(1), momentum = sqrt(own[0]) * sqrt(own[3]);
    const Vec inverses[4] = {1.0 / own[0], 1.0 / momentum, 1.0 / momentum, 1.0 / own[3]};
    if (plan.frame == Kind::kScaled) {
      return set({inverses[0], o, o, o, o, inverses[1], o, o, o, o, inverses[2], o, o, o, o, inverses[3]},
                 {own[0], o, o, o, o, momentum, o, o, o, o, momentum, o, o, o, o, own[3]});
    }

    // The direction in which the fields together change fastest.
    Vec spread{}, shear{};
    for (int field = 0; field < 4; field++) {
      const Vec x = central[field][0] * inverses[field], y = central[field][1] * inverses[field];
      spread += x * x - y * y;
      shear += 2.0 * (x * y);
    }
    const Vec major = abs(spread) + sqrt(spread * spread + shear * shear);
    const Vec slope = major > 0.0 ? shear / major : o, cosine = 1.0 / sqrt(1.0 + slope * slope);
    const Vec x = spread < 0.0 ? slope * cosine : cosine, y = spread < 0.0 ? cosine : slope * cosine;

    const Vec u = own[1] * inverses[0], v = own[2] * inverses[0], kinetic = 0.5 * (u * u + v * v);
    const Vec across = u * x + v * y, along = v * x - u * y;
    if (plan.frame == Kind::kPrimitive) {
      return set({one, o, o, o, -across, x, y, o, -along, -y, x, o, kinetic, -u, -v, one},
                 {one, o, o, o, u, x, -y, o, v, y, x, o, kinetic, across, along, one});
    }
    const Vec heat = plan.gamma * ((own[3] - 0.5 * (own[1] * u + own[2] * v)) * inverses[0]);
    const Vec sound = sqrt((plan.gamma - 1) * heat), enthalpy = heat + kinetic;
    const Vec b = 0.5 / heat, s = 0.5 / sound, bk = b * kinetic, bu = b * u, bv = b * v;
    set({bk + s * across, -bu - s * x, -bv - s * y, b,  //
         1.0 - 2.0 * bk, 2.0 * bu, 2.0 * bv, -2.0 * b,  //
         -along, -y, x, o,                              //
         bk - s * across, s * x - bu, s * y - bv, b},
        {one, one, o, one,                     //
         u - sound * x, u, -y, u + sound * x,  //
         v - sound * y, v, x, v + sound * y,   //
         enthalpy - sound * across, kinetic, along, enthalpy + sound * across});
  }

 private:
  SHARPWAVE_INLINE void set(const Vec (&to)[16], const Vec (&back)[16]) {
    std::memcpy(left, to, sizeof to);
    std::memcpy(right, back, sizeof back);
  }
};

}  // namespace sharpwave::SHARPWAVE_TARGET
