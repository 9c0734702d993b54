// A first-order flux plus limited antidiffusion, wave by wave. Equations are those of Engquist and Sjogreen (1995).
import type { SlopeLimiter } from '../limiter-options.js';
import type { TvdFaceFlux } from '../tvd-options.js';
import { minmod } from './eno.js';
import { inverseWidthAtFace } from './inverse-widths.js';
import { cellSlope, limitedSlope, ratioOrZero, weightedDifference } from './limiters.js';
import { ENTROPY_FIX_SHARE, entropyFixed } from './riemann.js';
import type { Faces, RowLaw } from './rows.js';
import type { Waves } from './waves.js';

/** The widest stencils take two faces from each side. */
const SIDE = 2;

/** One wave at one face. The first-order flux is the mean less `viscosity * strength / 2`. */
class Jump {
  strength = NaN;
  fluxStrength = NaN;
  speed = NaN;
  viscosity = NaN;
  /** Half the viscosity in excess of that of the second-order flux. */
  excess = NaN;
}

type Quantity = (jump: Jump) => number;
const STRENGTH: Quantity = (jump) => jump.strength;
const FULL: Quantity = (jump) => jump.excess * jump.strength;
const RIGHTWARD: Quantity = (jump) => jump.viscosity * jump.strength + jump.fluxStrength;
const LEFTWARD: Quantity = (jump) => jump.viscosity * jump.strength - jump.fluxStrength;

export class TvdFlux {
  readonly reach: number;
  private readonly isCorrector: boolean;
  /** By wave, then by face. */
  private readonly jumps: Jump[][];
  /** By face, what its first-order flux adds to the divergence of the cell on each side. */
  private readonly leftward: Float64Array[];
  private readonly rightward: Float64Array[];
  /** The waves of the three differences around the face after a first-order step. */
  private readonly predicted: Float64Array[];
  private readonly change: Float64Array;
  private readonly projected: Float64Array;
  /** The step over the spacing, or 0 for a semi-discrete scheme. */
  private ratio = 0;
  private globalSpeed = NaN;
  private fixWidth = NaN;

  constructor(
    private readonly law: RowLaw,
    private readonly waves: Waves,
    private readonly options: TvdFaceFlux,
  ) {
    const lists = (length: number): Float64Array[] => Array.from({ length }, () => new Float64Array(law.fields));
    this.reach = options.reach;
    this.isCorrector = ['fct', 'boris-book', 'compression'].includes(options.form);
    this.jumps = Array.from({ length: law.fields }, () => Array.from({ length: 2 * SIDE + 1 }, () => new Jump()));
    [this.leftward, this.rightward, this.predicted] = [lists(2 * SIDE + 1), lists(2 * SIDE + 1), lists(3)];
    [this.change, this.projected] = lists(2);
  }

  compute(faces: Faces): void {
    const { change: offset, projected: offsets } = this;
    const { fields, planes } = this.law;
    const { row, fluxes, reach, stage, axis } = faces;
    this.globalSpeed = stage.speeds[axis];
    for (let face = 0; face < faces.count; face++) {
      if (this.options.isOneStep) this.ratio = stage.dt * inverseWidthAtFace(faces.plan, axis, faces.offset, face);
      this.gather(faces, face);
      for (let wave = 0; wave < fields; wave++) {
        offsets[wave] = this.antidiffusion(wave) - 0.5 * this.damping(this.jumps[wave][SIDE]);
      }
      this.waves.combine(offsets, offset);
      const left = (face + reach - 1) * planes + fields;
      for (let field = 0; field < fields; field++) {
        fluxes[face * fields + field] = 0.5 * (row[left + field] + row[left + planes + field]) + offset[field];
      }
    }
  }

  /** Of a wave at the current face, if it had this speed. */
  private viscosityOf(wave: number, speed: number): number {
    const { waves, ratio } = this;
    const size = Math.abs(speed);
    const bound = Math.max(size, waves.speeds[wave]);
    const terms = this.options.viscosity;
    switch (this.options.flux) {
      case 'roe-fixed':
        if (waves.count > 1) return entropyFixed(speed, this.fixWidth);
        return waves.slowest[wave] < 0 && waves.fastest[wave] > 0 ? bound : size;
      case 'llf':
        return bound;
      case 'lf':
        return Math.max(size, this.globalSpeed);
      case 'viscosity':
        return terms[0] / ratio + size * (terms[1] + terms[2] * ratio * size);
      case 'roe':
        return size;
    }
  }

  /**
   * Twice what the first-order flux takes from the mean. A one-step scheme also needs the part of the change in flux
   * that the wave's speed does not explain, as where a velocity varies.
   */
  private damping({ strength, fluxStrength, speed, viscosity }: Jump): number {
    if (this.options.form === 'none') return viscosity * strength;
    return viscosity * strength + this.ratio * speed * (fluxStrength - speed * strength);
  }

  private measureStrengths({ row, reach }: Faces, face: number, gap: number): void {
    const { change, projected, jumps } = this;
    const { fields, planes } = this.law;
    const right = (face + gap + reach) * planes;
    for (let field = 0; field < fields; field++) change[field] = row[right + field] - row[right - planes + field];
    this.waves.project(change, projected);
    for (let wave = 0; wave < fields; wave++) jumps[wave][SIDE + gap].strength = projected[wave];
    for (let field = 0, at = right + fields; field < fields; field++, at++) change[field] = row[at] - row[at - planes];
    this.waves.project(change, projected);
    for (let wave = 0; wave < fields; wave++) jumps[wave][SIDE + gap].fluxStrength = projected[wave];
  }

  private visit(faces: Faces, face: number, gap: number): void {
    const { waves } = this;
    waves.moveTo(faces, face + gap);
    let fastest = 0;
    for (let wave = 0; wave < waves.count; wave++) fastest = Math.max(Math.abs(waves.faceSpeeds[wave]), fastest);
    this.fixWidth = ENTROPY_FIX_SHARE * fastest;
    for (let wave = 0; wave < waves.count; wave++) {
      const jump = this.jumps[wave][SIDE + gap];
      jump.speed = waves.faceSpeeds[wave];
      jump.viscosity = this.viscosityOf(wave, jump.speed);
      jump.excess = 0.5 * (jump.viscosity - this.ratio * (jump.speed * jump.speed));
    }
    if (gap === 0 || !this.options.isFrozen) this.measureStrengths(faces, face, gap);
    if (this.isCorrector) this.splitFluxChange(gap);
  }

  /** Leaves the waves at the face itself. */
  private gather(faces: Faces, face: number): void {
    const side = this.reach - 1;
    for (let gap = 1; gap <= side; gap++) {
      this.visit(faces, face, -gap);
      this.visit(faces, face, gap);
    }
    this.visit(faces, face, 0);
    for (let gap = -side; this.options.isFrozen && gap <= side; gap++) {
      if (gap !== 0) this.measureStrengths(faces, face, gap);
    }
    if (this.isCorrector) this.predict(faces, face);
  }

  private splitFluxChange(gap: number): void {
    const { waves, change: leftward, projected: rightward } = this;
    for (let wave = 0; wave < waves.count; wave++) {
      const jump = this.jumps[wave][SIDE + gap];
      leftward[wave] = 0.5 * (jump.fluxStrength - this.damping(jump));
      rightward[wave] = 0.5 * (jump.fluxStrength + this.damping(jump));
    }
    waves.combine(leftward, this.leftward[SIDE + gap]);
    waves.combine(rightward, this.rightward[SIDE + gap]);
  }

  /** Forming the prediction here keeps the two steps in one flux. */
  private predict({ row, reach }: Faces, face: number): void {
    const { change, leftward, rightward } = this;
    const { fields, planes } = this.law;
    for (let gap = -1; gap <= 1; gap++) {
      const near = SIDE + gap;
      for (let field = 0, at = (face + gap + reach) * planes; field < fields; field++, at++) {
        const behind = rightward[near - 1][field] + leftward[near][field];
        const ahead = rightward[near][field] + leftward[near + 1][field];
        change[field] = row[at] - row[at - planes] - this.ratio * (ahead - behind);
      }
      this.waves.project(change, this.predicted[1 + gap]);
    }
  }

  private limiterOf(wave: number): SlopeLimiter {
    const { distinct, choices } = this.options.limiters;
    return distinct[choices[wave]];
  }

  /** The limited value of a quantity at this face, as the cell on one side sees it. */
  private limited(wave: number, side: number, quantity: Quantity): number {
    const jumps = this.jumps[wave];
    const far = quantity(jumps[SIDE + side * (this.reach - 1)]);
    const beyond = quantity(jumps[SIDE - side]);
    return cellSlope(this.limiterOf(wave), far, quantity(jumps[SIDE + side]), quantity(jumps[SIDE]), beyond);
  }

  private fromUpwind(wave: number, quantity: Quantity): number {
    const { speed } = this.jumps[wave][SIDE];
    if (speed !== 0) return this.limited(wave, speed > 0 ? -1 : 1, quantity);
    return 0.5 * (this.limited(wave, -1, quantity) + this.limited(wave, 1, quantity));
  }

  private antidiffusion(wave: number): number {
    const jumps = this.jumps[wave];
    const own = jumps[SIDE];
    const { strength, speed, viscosity, excess } = own;
    switch (this.options.form) {
      case 'none':
        return 0;
      case 'unlimited':
        return FULL(own);
      case 'linearised': {
        // 2.16
        const left = (viscosity + speed) * this.limited(wave, -1, STRENGTH);
        return 0.25 * (left + (viscosity - speed) * this.limited(wave, 1, STRENGTH));
      }
      case 'upwind': // 2.15
        return 0.25 * (this.limited(wave, -1, RIGHTWARD) + this.limited(wave, 1, LEFTWARD));
      case 'symmetric': // 2.11 and 2.17
        return excess * (this.limited(wave, -1, STRENGTH) + this.limited(wave, 1, STRENGTH) - strength);
      case 'nonlinear-symmetric': // 2.18
        return this.limited(wave, -1, FULL) + this.limited(wave, 1, FULL) - FULL(own);
      case 'jameson': {
        const limiter = this.limiterOf(wave);
        const left = jumps[SIDE - 1].strength;
        const right = jumps[SIDE + 1].strength;
        return 0.5 * excess * (limitedSlope(limiter, left, right) + limitedSlope(limiter, right, left));
      }
      case 'two-sided':
        if (this.options.weightTable) {
          const [left, right] = [jumps[SIDE - 1].strength, jumps[SIDE + 1].strength];
          return excess * weightedDifference(this.options.weightTable, left, strength, right);
        }
        return excess * minmod(this.limited(wave, -1, STRENGTH), this.limited(wave, 1, STRENGTH));
      case 'weighted': // 2.10
        return excess * this.fromUpwind(wave, STRENGTH);
      case 'flux-ratio':
        return this.fromUpwind(wave, FULL);
      case 'harten': {
        const left = this.limited(wave, -1, FULL);
        const right = this.limited(wave, 1, FULL);
        const modified = this.viscosityOf(wave, speed + ratioOrZero(right - left, strength));
        return 0.5 * (left + right - (modified - viscosity) * strength);
      }
      case 'fct':
      case 'boris-book':
      case 'compression':
        return this.correction(wave, excess);
    }
  }

  /** 2.7 and 2.8. */
  private correction(wave: number, excess: number): number {
    const { predicted, ratio, waves } = this;
    const { form } = this.options;
    const isCompressed = form === 'compression' && (waves.count === 1 || wave === waves.contact);
    const share = isCompressed || form === 'boris-book' ? 1 : 0.5;
    const wanted = (isCompressed ? 1 / ratio : excess) * predicted[1][wave];
    return minmod(wanted, (share / ratio) * minmod(predicted[0][wave], predicted[2][wave]));
  }
}
