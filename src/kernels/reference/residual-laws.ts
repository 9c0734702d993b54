// The physics of the residual-based scheme: fluxes, and functions of their Jacobians.
import type { ResidualPlan } from '../residual-plan.js';
import { CELL, FACE } from '../residual-plan.js';

/** A cell, and its face on one axis. `s` steps through that face, and `t` beside it. */
export class Site {
  planes: Float64Array = new Float64Array(0);
  at = 0;
  s = 0;
  t = 0;
  face = 0;

  constructor(private readonly planeLength: number) {}

  get(plane: number, shift = 0): number {
    return this.planes[this.at + plane * this.planeLength + shift];
  }

  set(plane: number, value: number): void {
    this.planes[this.at + plane * this.planeLength] = value;
  }

  mean(plane: number): number {
    return 0.5 * (this.get(plane, -this.s) + this.get(plane));
  }

  through(plane: number): number {
    return this.get(plane) - this.get(plane, -this.s);
  }

  beside(plane: number): number {
    const { s, t } = this;
    return this.get(plane, t - s) + this.get(plane, t) - (this.get(plane, -t - s) + this.get(plane, -t));
  }

  /** The difference that these weights of a gradient go with. */
  difference(weights: number, plane: number): number {
    return weights === FACE.along ? this.through(plane) : this.beside(plane);
  }

  speed(shift: number, sx: number, sy: number): number {
    return this.get(CELL.velocity, shift) * sx + this.get(CELL.velocity + 1, shift) * sy;
  }
}

export interface Law {
  readonly fields: number;
  derive(site: Site): void;
  waveRate(site: Site, sx: number, sy: number): number;
  diffusion(site: Site, sx: number, sy: number): number;
  flux(site: Site, shift: number, sx: number, sy: number, open: number, out: Float64Array): void;
  /** The part of the viscous flux that comes from the differences through the face, or from those beside it. */
  viscous(site: Site, weights: number, out: Float64Array): void;
  /** Multiplies the predictor by Phi, and gives the blocks of the cells after and before the face. */
  dissipate(site: Site, tx: number, ty: number, predictor: Float64Array, blocks?: readonly Float64Array[]): void;
}

/** Equations 22 and 23 of Lerat and Corre (2001). The least normal number makes 0 / 0 zero. */
export function upwinding(speed: number, crossSpeed: number): number {
  return speed / Math.max(Math.abs(speed), crossSpeed, 2 ** -1022);
}

export class ScalarLaw implements Law {
  readonly fields = 1;

  constructor(private readonly plan: ResidualPlan) {}

  derive(site: Site): void {
    if (this.plan.law !== 'burgers') return;
    for (let d = 0; d < 2; d++) site.set(CELL.velocity + d, site.get(CELL.state));
  }

  waveRate(site: Site, sx: number, sy: number): number {
    return Math.abs(site.speed(0, sx, sy));
  }

  diffusion(_site: Site, sx: number, sy: number): number {
    return this.plan.diffusivities[0] * (sx * sx) + this.plan.diffusivities[1] * (sy * sy);
  }

  flux(site: Site, shift: number, sx: number, sy: number, open: number, out: Float64Array): void {
    out[0] = (this.plan.law === 'burgers' ? 0.5 : 1) * site.get(CELL.state, shift) * (open * site.speed(shift, sx, sy));
  }

  viscous(site: Site, weights: number, out: Float64Array): void {
    out[0] = this.conductance(site, weights) * site.difference(weights, CELL.state);
  }

  /**
   * The blocks are those of equation 39, with more diffusion where the flow is oblique: the third derivatives in the
   * dissipation would otherwise make long steps unstable.
   */
  dissipate(site: Site, tx: number, ty: number, predictor: Float64Array, blocks?: readonly Float64Array[]): void {
    const u = site.mean(CELL.velocity);
    const v = site.mean(CELL.velocity + 1);
    const speed = u * site.get(site.face + FACE.normal) + v * site.get(site.face + FACE.normal + 1);
    const across = Math.abs(u * tx + v * ty);
    const phi = upwinding(speed, across);
    predictor[0] *= phi;
    if (!blocks) return;
    const obliqueness = Math.abs(phi) * upwinding(across, Math.abs(speed));
    const damping = 0.5 * (phi * speed) + (1 + obliqueness) * this.conductance(site, FACE.along);
    blocks[0][0] = damping + 0.5 * speed;
    blocks[1][0] = damping - 0.5 * speed;
  }

  private conductance(site: Site, weights: number): number {
    const { diffusivities } = this.plan;
    return (
      diffusivities[0] * site.get(site.face + weights) * site.get(site.face + FACE.normal) +
      diffusivities[1] * site.get(site.face + weights + 1) * site.get(site.face + FACE.normal + 1)
    );
  }
}

export class GasLaw implements Law {
  readonly fields = 4;

  constructor(private readonly plan: ResidualPlan) {}

  derive(site: Site): void {
    const { plan } = this;
    const [density, mx, my] = [site.get(CELL.state), site.get(CELL.state + 1), site.get(CELL.state + 2)];
    const volume = 1 / density;
    const [u, v] = [mx * volume, my * volume];
    const pressure = (plan.gamma - 1) * (site.get(CELL.state + 3) - 0.5 * (mx * u + my * v));
    const heat = pressure * volume;
    site.set(CELL.velocity, u);
    site.set(CELL.velocity + 1, v);
    site.set(CELL.pressure, pressure);
    site.set(CELL.heat, heat);
    site.set(CELL.root, Math.sqrt(density));
    if (!plan.isViscous) return;
    const molecular = plan.isSutherland
      ? (plan.viscosity * heat * Math.sqrt(heat)) / (heat + plan.sutherland)
      : plan.viscosity;
    site.set(CELL.viscosity, molecular + site.get(CELL.eddy));
    site.set(CELL.conductivity, plan.conduction * molecular + plan.eddyConduction * site.get(CELL.eddy));
  }

  waveRate(site: Site, sx: number, sy: number): number {
    return Math.abs(site.speed(0, sx, sy)) + Math.sqrt(this.plan.gamma * site.get(CELL.heat) * (sx * sx + sy * sy));
  }

  diffusion(site: Site, sx: number, sy: number): number {
    const most = Math.max((4 / 3) * site.get(CELL.viscosity), (this.plan.gamma - 1) * site.get(CELL.conductivity));
    return (most * (sx * sx + sy * sy)) / site.get(CELL.state);
  }

  flux(site: Site, shift: number, sx: number, sy: number, open: number, out: Float64Array): void {
    const speed = open * site.speed(shift, sx, sy);
    const pressure = site.get(CELL.pressure, shift);
    out[0] = site.get(CELL.state, shift) * speed;
    out[1] = site.get(CELL.state + 1, shift) * speed + pressure * sx;
    out[2] = site.get(CELL.state + 2, shift) * speed + pressure * sy;
    out[3] = (site.get(CELL.state + 3, shift) + pressure) * speed;
  }

  viscous(site: Site, weights: number, out: Float64Array): void {
    const [du, dv] = [site.difference(weights, CELL.velocity), site.difference(weights, CELL.velocity + 1)];
    const [gx, gy] = [site.get(site.face + weights), site.get(site.face + weights + 1)];
    const [sx, sy] = [site.get(site.face + FACE.normal), site.get(site.face + FACE.normal + 1)];
    const [reach, outflow, swelling] = [gx * sx + gy * sy, du * sx + dv * sy, (2 / 3) * (du * gx + dv * gy)];
    out[0] = 0;
    out[1] = site.mean(CELL.viscosity) * (du * reach + gx * outflow - swelling * sx);
    out[2] = site.mean(CELL.viscosity) * (dv * reach + gy * outflow - swelling * sy);
    out[3] =
      site.mean(CELL.velocity) * out[1] +
      site.mean(CELL.velocity + 1) * out[2] +
      site.mean(CELL.conductivity) * reach * site.difference(weights, CELL.heat);
  }

  /** The blocks have Roe's |A|, because those with Phi A diverge around an airfoil. */
  dissipate(site: Site, tx: number, ty: number, predictor: Float64Array, blocks?: readonly Float64Array[]): void {
    const { gamma, speedFloor } = this.plan;
    const { s, face } = site;
    const g1 = gamma - 1;
    const share = site.get(CELL.root, -s) / (site.get(CELL.root, -s) + site.get(CELL.root));
    const rest = 1 - share;
    const u = share * site.get(CELL.velocity, -s) + rest * site.get(CELL.velocity);
    const v = share * site.get(CELL.velocity + 1, -s) + rest * site.get(CELL.velocity + 1);
    const [du, dv, kinetic] = [site.through(CELL.velocity), site.through(CELL.velocity + 1), 0.5 * (u * u + v * v)];
    const heat = share * site.get(CELL.heat, -s) + rest * site.get(CELL.heat);
    const squared = gamma * heat + 0.5 * g1 * (share * rest) * (du * du + dv * dv);
    const [sx, sy] = [site.get(face + FACE.normal), site.get(face + FACE.normal + 1)];
    const [c, area] = [Math.sqrt(squared), Math.sqrt(sx * sx + sy * sy)];
    const [nx, ny] = [sx / area, sy / area];
    const [un, enthalpy, half] = [u * nx + v * ny, squared / g1 + kinetic, 0.5 / squared];

    // A function of A is its value on the entropy wave times I, plus a term of rank one for each sound wave.
    const byPressure = [g1 * kinetic, -g1 * u, -g1 * v, g1];
    const bySpeed = [-un, nx, ny, 0];
    const right = [-c, c].map((sound) => [1, u + sound * nx, v + sound * ny, enthalpy + sound * un]);
    const left = [-c, c].map((sound) => byPressure.map((part, f) => half * (part + sound * bySpeed[f])));
    const speeds = [(un - c) * area, (un + c) * area, un * area];
    const across = Math.abs(u * tx + v * ty);
    const slowest = Math.min(across, Math.abs(across - c * Math.sqrt(tx * tx + ty * ty)));
    const phi = upwinding(speeds[2], slowest);
    const strengths = left.map(
      (row, wave) =>
        row.reduce((sum, part, f) => sum + part * predictor[f], 0) * (upwinding(speeds[wave], slowest) - phi),
    );
    for (let f = 0; f < 4; f++) {
      predictor[f] = phi * predictor[f] + (strengths[0] * right[0][f] + strengths[1] * right[1][f]);
    }
    // Where the flow parts, as at a nose, nothing in Phi holds the entropy of a thin cell, so it is upwinded there.
    if (this.plan.upwindsEntropy) {
      const parting = (1 - Math.abs(phi)) * Math.max(du * sx + dv * sy - Math.abs(speeds[2]), 0);
      const entropy = parting * (site.through(CELL.state) - site.through(CELL.pressure) / squared);
      [1, u, v, kinetic].forEach((carried, f) => (predictor[f] += entropy * carried));
    }
    if (!blocks) return;

    const split = [1, -1].map((sign) =>
      speeds.map((speed) => 0.5 * (Math.max(Math.abs(speed), speedFloor * c * area) + sign * speed)),
    );
    const reach = (site.get(face + FACE.along) * sx + site.get(face + FACE.along + 1) * sy) / site.mean(CELL.state);
    const [friction, conduction] = [site.mean(CELL.viscosity) * reach, site.mean(CELL.conductivity) * reach];
    const byU = [-u, 1, 0, 0];
    const byV = [-v, 0, 1, 0];
    for (let column = 0; column < 4; column++) {
      // The Jacobian of the viscous flux in a thin layer.
      const fx = friction * (byU[column] + (1 / 3) * nx * bySpeed[column]);
      const fy = friction * (byV[column] + (1 / 3) * ny * bySpeed[column]);
      const byHeat = column === 0 ? byPressure[0] - heat : byPressure[column];
      const layer = [0, fx, fy, u * fx + v * fy + conduction * byHeat];
      for (let side = 0; side < 2; side++) {
        const [parts, out] = [split[side], blocks[side]];
        const [first, second] = [(parts[0] - parts[2]) * left[0][column], (parts[1] - parts[2]) * left[1][column]];
        for (let f = 0; f < 4; f++) out[4 * column + f] = first * right[0][f] + second * right[1][f] + layer[f];
        out[5 * column] += parts[2];
      }
    }
  }
}
