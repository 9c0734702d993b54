// The physics of the residual-based scheme: fluxes, and functions of their Jacobians.
#pragma once

#include "kernels/residual-plan.h"
#include "simd/vector.h"

namespace sharpwave::SHARPWAVE_TARGET::residual {

using namespace sharpwave::residual;

// Up to a vector of cells, and their faces on one axis. `s` steps through those faces, and `t` beside them.
struct Site {
  double* at;
  ptrdiff_t planeLength, s, t;
  int face, count;

  SHARPWAVE_INLINE Vec get(int plane, ptrdiff_t shift = 0) const { return load(at + plane * planeLength + shift); }
  SHARPWAVE_INLINE void set(int plane, Vec value) const { storeUpTo(at + plane * planeLength, value, count); }
  SHARPWAVE_INLINE Vec mean(int plane) const { return 0.5 * (get(plane, -s) + get(plane)); }
  SHARPWAVE_INLINE Vec through(int plane) const { return get(plane) - get(plane, -s); }
  SHARPWAVE_INLINE Vec beside(int plane) const {
    return (get(plane, t - s) + get(plane, t)) - (get(plane, -t - s) + get(plane, -t));
  }
};

// Equations 22 and 23 of Lerat and Corre (2001). The least normal number makes 0 / 0 zero.
SHARPWAVE_INLINE Vec upwinding(Vec speed, Vec crossSpeed) {
  return speed / max(max(abs(speed), crossSpeed), splat(0x1p-1022));
}

struct ScalarLaw {
  static constexpr int kFields = 1;
  const ResidualPlan& plan;

  SHARPWAVE_INLINE void derive(const Site& site) const {
    if (plan.law != ResidualLaw::kBurgers) return;
    for (int d = 0; d < 2; d++) site.set(kVelocity + d, site.get(kState));
  }

  SHARPWAVE_INLINE Vec waveRate(const Site& site, Vec sx, Vec sy) const {
    return abs(site.get(kVelocity) * sx + site.get(kVelocity + 1) * sy);
  }

  SHARPWAVE_INLINE Vec diffusion(const Site&, Vec sx, Vec sy) const {
    return plan.diffusivities[0] * (sx * sx) + plan.diffusivities[1] * (sy * sy);
  }

  SHARPWAVE_INLINE void flux(const Site& site, ptrdiff_t shift, Vec sx, Vec sy, Vec open, Vec* out) const {
    const Vec speed = open * (site.get(kVelocity, shift) * sx + site.get(kVelocity + 1, shift) * sy);
    out[0] = (plan.law == ResidualLaw::kBurgers ? 0.5 : 1.0) * site.get(kState, shift) * speed;
  }

  SHARPWAVE_INLINE Vec conductance(const Site& site, int weights) const {
    return plan.diffusivities[0] * site.get(site.face + weights) * site.get(site.face + kNormal) +
           plan.diffusivities[1] * site.get(site.face + weights + 1) * site.get(site.face + kNormal + 1);
  }

  SHARPWAVE_INLINE void viscous(const Site& site, int weights, Vec* out) const {
    out[0] = conductance(site, weights) * (weights == kAlong ? site.through(kState) : site.beside(kState));
  }

  // Multiplies the predictor by Phi. The blocks are those of equation 39, with more diffusion where the flow is
  // oblique: the third derivatives in the dissipation would otherwise make long steps unstable.
  SHARPWAVE_INLINE void dissipate(const Site& site, Vec tx, Vec ty, Vec* predictor, Vec* low, Vec* high) const {
    const Vec u = site.mean(kVelocity), v = site.mean(kVelocity + 1);
    const Vec speed = u * site.get(site.face + kNormal) + v * site.get(site.face + kNormal + 1);
    const Vec across = abs(u * tx + v * ty), phi = upwinding(speed, across);
    predictor[0] = phi * predictor[0];
    if (low == nullptr) return;
    const Vec obliqueness = abs(phi) * upwinding(across, abs(speed));
    const Vec damping = 0.5 * (phi * speed) + (1 + obliqueness) * conductance(site, kAlong);
    low[0] = damping + 0.5 * speed;
    high[0] = damping - 0.5 * speed;
  }
};

struct GasLaw {
  static constexpr int kFields = 4;
  const ResidualPlan& plan;

  SHARPWAVE_INLINE void derive(const Site& site) const {
    const Vec density = site.get(kState), mx = site.get(kState + 1), my = site.get(kState + 2);
    const Vec volume = 1 / density, u = mx * volume, v = my * volume;
    const Vec pressure = (plan.gamma - 1) * (site.get(kState + 3) - 0.5 * (mx * u + my * v)), heat = pressure * volume;
    site.set(kVelocity, u);
    site.set(kVelocity + 1, v);
    site.set(kPressure, pressure);
    site.set(kHeat, heat);
    site.set(kRoot, sqrt(density));
    if (!plan.isViscous) return;
    const Vec molecular =
        plan.isSutherland ? plan.viscosity * heat * sqrt(heat) / (heat + plan.sutherland) : splat(plan.viscosity);
    site.set(kViscosity, molecular + site.get(kEddy));
    site.set(kConductivity, plan.conduction * molecular + plan.eddyConduction * site.get(kEddy));
  }

  SHARPWAVE_INLINE Vec waveRate(const Site& site, Vec sx, Vec sy) const {
    return abs(site.get(kVelocity) * sx + site.get(kVelocity + 1) * sy) +
           sqrt(plan.gamma * site.get(kHeat) * (sx * sx + sy * sy));
  }

  SHARPWAVE_INLINE Vec diffusion(const Site& site, Vec sx, Vec sy) const {
    const Vec most = max(4.0 / 3 * site.get(kViscosity), (plan.gamma - 1) * site.get(kConductivity));
    return most * (sx * sx + sy * sy) / site.get(kState);
  }

  SHARPWAVE_INLINE void flux(const Site& site, ptrdiff_t shift, Vec sx, Vec sy, Vec open, Vec* out) const {
    const Vec speed = open * (site.get(kVelocity, shift) * sx + site.get(kVelocity + 1, shift) * sy);
    const Vec pressure = site.get(kPressure, shift);
    out[0] = site.get(kState, shift) * speed;
    out[1] = site.get(kState + 1, shift) * speed + pressure * sx;
    out[2] = site.get(kState + 2, shift) * speed + pressure * sy;
    out[3] = (site.get(kState + 3, shift) + pressure) * speed;
  }

  // The part of the viscous flux that comes from the differences through the face, or from those beside it.
  SHARPWAVE_INLINE void viscous(const Site& site, int weights, Vec* out) const {
    const bool isThrough = weights == kAlong;
    const Vec du = isThrough ? site.through(kVelocity) : site.beside(kVelocity);
    const Vec dv = isThrough ? site.through(kVelocity + 1) : site.beside(kVelocity + 1);
    const Vec dHeat = isThrough ? site.through(kHeat) : site.beside(kHeat);
    const Vec gx = site.get(site.face + weights), gy = site.get(site.face + weights + 1);
    const Vec sx = site.get(site.face + kNormal), sy = site.get(site.face + kNormal + 1);
    const Vec reach = gx * sx + gy * sy, outflow = du * sx + dv * sy, swelling = 2.0 / 3 * (du * gx + dv * gy);
    out[0] = Vec{};
    out[1] = site.mean(kViscosity) * (du * reach + gx * outflow - swelling * sx);
    out[2] = site.mean(kViscosity) * (dv * reach + gy * outflow - swelling * sy);
    out[3] =
        site.mean(kVelocity) * out[1] + site.mean(kVelocity + 1) * out[2] + site.mean(kConductivity) * reach * dHeat;
  }

  // Multiplies the predictor by Phi. The blocks have Roe's |A|, because those with Phi A diverge around an airfoil.
  SHARPWAVE_INLINE void dissipate(const Site& site, Vec tx, Vec ty, Vec* predictor, Vec* low, Vec* high) const {
    const ptrdiff_t s = site.s;
    const double g1 = plan.gamma - 1;
    const Vec share = site.get(kRoot, -s) / (site.get(kRoot, -s) + site.get(kRoot)), rest = 1 - share;
    const Vec u = share * site.get(kVelocity, -s) + rest * site.get(kVelocity);
    const Vec v = share * site.get(kVelocity + 1, -s) + rest * site.get(kVelocity + 1);
    const Vec du = site.through(kVelocity), dv = site.through(kVelocity + 1), kinetic = 0.5 * (u * u + v * v);
    const Vec heat = share * site.get(kHeat, -s) + rest * site.get(kHeat);
    const Vec squared = plan.gamma * heat + 0.5 * g1 * (share * rest) * (du * du + dv * dv), c = sqrt(squared);
    const Vec sx = site.get(site.face + kNormal), sy = site.get(site.face + kNormal + 1);
    const Vec area = sqrt(sx * sx + sy * sy), nx = sx / area, ny = sy / area, un = u * nx + v * ny;
    const Vec enthalpy = squared / g1 + kinetic, half = 0.5 / squared;

    // A function of A is its value on the entropy wave times I, plus a term of rank one for each sound wave.
    const Vec byPressure[4] = {g1 * kinetic, -g1 * u, -g1 * v, splat(g1)}, bySpeed[4] = {-un, nx, ny, Vec{}};
    const Vec right[2][4] = {{splat(1), u - c * nx, v - c * ny, enthalpy - c * un},
                             {splat(1), u + c * nx, v + c * ny, enthalpy + c * un}};
    Vec left[2][4], strengths[2] = {};
    for (int f = 0; f < 4; f++) {
      left[0][f] = half * (byPressure[f] - c * bySpeed[f]);
      left[1][f] = half * (byPressure[f] + c * bySpeed[f]);
      for (int wave = 0; wave < 2; wave++) strengths[wave] += left[wave][f] * predictor[f];
    }
    const Vec speeds[3] = {(un - c) * area, (un + c) * area, un * area};
    const Vec across = abs(u * tx + v * ty), slowest = min(across, abs(across - c * sqrt(tx * tx + ty * ty)));
    const Vec phi = upwinding(speeds[2], slowest);
    for (int wave = 0; wave < 2; wave++) strengths[wave] *= upwinding(speeds[wave], slowest) - phi;
    for (int f = 0; f < 4; f++)
      predictor[f] = phi * predictor[f] + (strengths[0] * right[0][f] + strengths[1] * right[1][f]);
    // Where the flow parts, as at a nose, nothing in Phi holds the entropy of a thin cell, so it is upwinded there.
    if (plan.upwindsEntropy) {
      const Vec parting = (1 - abs(phi)) * max(du * sx + dv * sy - abs(speeds[2]), Vec{});
      const Vec entropy = parting * (site.through(kState) - site.through(kPressure) / squared);
      const Vec carried[4] = {splat(1), u, v, kinetic};
      for (int f = 0; f < 4; f++) predictor[f] += entropy * carried[f];
    }
    if (low == nullptr) return;

    Vec forward[3], backward[3];
    for (int wave = 0; wave < 3; wave++) {
      const Vec size = max(abs(speeds[wave]), plan.speedFloor * c * area);
      forward[wave] = 0.5 * (size + speeds[wave]);
      backward[wave] = 0.5 * (size - speeds[wave]);
    }
    const Vec reach = (site.get(site.face + kAlong) * sx + site.get(site.face + kAlong + 1) * sy) / site.mean(kState);
    const Vec friction = site.mean(kViscosity) * reach, conduction = site.mean(kConductivity) * reach;
    const Vec byU[4] = {-u, splat(1), Vec{}, Vec{}}, byV[4] = {-v, Vec{}, splat(1), Vec{}};
    for (int column = 0; column < 4; column++) {
      // The Jacobian of the viscous flux in a thin layer.
      const Vec fx = friction * (byU[column] + 1.0 / 3 * nx * bySpeed[column]);
      const Vec fy = friction * (byV[column] + 1.0 / 3 * ny * bySpeed[column]);
      const Vec byHeat = column == 0 ? byPressure[0] - heat : byPressure[column];
      const Vec layer[4] = {Vec{}, fx, fy, u * fx + v * fy + conduction * byHeat};
      for (int side = 0; side < 2; side++) {
        const Vec* parts = side == 0 ? forward : backward;
        Vec* out = (side == 0 ? low : high) + 4 * column;
        const Vec first = (parts[0] - parts[2]) * left[0][column], second = (parts[1] - parts[2]) * left[1][column];
        for (int f = 0; f < 4; f++) out[f] = first * right[0][f] + second * right[1][f] + layer[f];
        out[column] += parts[2];
      }
    }
  }
};

}  // namespace sharpwave::SHARPWAVE_TARGET::residual
