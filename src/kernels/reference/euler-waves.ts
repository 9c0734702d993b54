import type { Euler } from './euler.js';
import { DENSITY, NORMAL } from './euler.js';
import type { Faces } from './rows.js';
import { Waves } from './waves.js';

const BACKWARD = 0;
const ENTROPY = 1;

/**
 * The eigenvectors at the average of Roe (1981), or at the mean of the conserved fields.
 * Waves are in the order u - c, entropy, shear, u + c.
 */
export class CharacteristicWaves extends Waves {
  readonly contact = ENTROPY;
  private readonly forward: number;
  private readonly velocity = new Float64Array(3);
  private readonly relative = new Float64Array(3);
  private kinetic = NaN;
  private sound = NaN;
  private enthalpy = NaN;
  private pressureFactor = NaN;
  private velocityFactor = NaN;

  constructor(
    private readonly gas: Euler,
    private readonly isRoe: boolean,
  ) {
    super(gas.fields);
    this.forward = gas.fields - 1;
  }

  moveTo({ row, reach }: Faces, face: number): void {
    const { gas, velocity, relative: jump } = this;
    const left = (face + reach - 1) * gas.planes;
    const right = left + gas.planes;
    const weight = this.isRoe ? gas.rootDensity : DENSITY;
    const gammaLessOne = gas.gamma - 1;
    const inverseSum = 1 / (row[left + weight] + row[right + weight]);
    const leftShare = row[left + weight] * inverseSum;
    const rightShare = row[right + weight] * inverseSum;
    for (let d = 0; d < gas.dimensions; d++) {
      velocity[d] = leftShare * row[left + gas.velocity + d] + rightShare * row[right + gas.velocity + d];
      jump[d] = row[right + gas.velocity + d] - row[left + gas.velocity + d];
    }
    // A sum of positive terms (Einfeldt 1988); enthalpy less kinetic energy would cancel in a cold, fast gas.
    const cLeft = row[left + gas.sound];
    const cRight = row[right + gas.sound];
    const soundSquared =
      leftShare * (cLeft * cLeft) +
      rightShare * (cRight * cRight) +
      0.5 * gammaLessOne * (this.isRoe ? 1 : gas.gamma) * (leftShare * rightShare) * gas.dot(jump, jump);
    this.sound = Math.sqrt(soundSquared);
    this.completeFrom(soundSquared, row, left);
  }

  /** Where the cells hardly differ, plain means serve as well, and spare a division and a root. */
  override moveToSmooth({ row, reach }: Faces, face: number): void {
    const { gas, velocity } = this;
    const left = (face + reach - 1) * gas.planes;
    const right = left + gas.planes;
    for (let d = 0; d < gas.dimensions; d++) {
      velocity[d] = 0.5 * (row[left + gas.velocity + d] + row[right + gas.velocity + d]);
    }
    this.sound = 0.5 * (row[left + gas.sound] + row[right + gas.sound]);
    this.completeFrom(this.sound * this.sound, row, left);
  }

  private completeFrom(soundSquared: number, row: Float64Array, left: number): void {
    const { gas, velocity, speeds, scales, forward } = this;
    const right = left + gas.planes;
    const gammaLessOne = gas.gamma - 1;
    this.kinetic = 0.5 * gas.dot(velocity, velocity);
    this.enthalpy = soundSquared * (1 / gammaLessOne) + this.kinetic;
    this.pressureFactor = (0.5 * gammaLessOne) / soundSquared;
    this.velocityFactor = this.pressureFactor * this.sound * (1 / gammaLessOne);

    const uLeft = row[left + gas.velocity];
    const uRight = row[right + gas.velocity];
    const cLeft = row[left + gas.sound];
    const cRight = row[right + gas.sound];
    // The floor keeps neighbouring rows coupled along a shock that is aligned with the grid.
    const carried = Math.max(Math.abs(uLeft), Math.abs(uRight), 0.5 * this.sound);
    const scale = row[left + DENSITY] * row[right + DENSITY] * soundSquared;
    for (let wave = 0; wave <= forward; wave++) {
      speeds[wave] = carried;
      this.setSpeeds(wave, uLeft, velocity[0], uRight);
      // Shear waves have the units of momentum, the others those of density.
      scales[wave] = wave > ENTROPY && wave < forward ? scale * soundSquared : scale;
    }
    speeds[BACKWARD] = Math.max(Math.abs(uLeft - cLeft), Math.abs(uRight - cRight));
    speeds[forward] = Math.max(Math.abs(uLeft + cLeft), Math.abs(uRight + cRight));
    this.setSpeeds(BACKWARD, uLeft - cLeft, velocity[0] - this.sound, uRight - cRight);
    this.setSpeeds(forward, uLeft + cLeft, velocity[0] + this.sound, uRight + cRight);
  }

  override project(change: Float64Array, waves: Float64Array): void {
    const { gas, velocity } = this;
    const density = change[DENSITY];
    const even =
      this.pressureFactor * (this.kinetic * density + change[gas.energy] - gas.dot(velocity, change, NORMAL));
    const odd = this.velocityFactor * (change[NORMAL] - velocity[0] * density);
    waves[BACKWARD] = even - odd;
    waves[ENTROPY] = density - (even + even);
    for (let d = 1; d < gas.dimensions; d++) waves[ENTROPY + d] = change[NORMAL + d] - velocity[d] * density;
    waves[this.forward] = even + odd;
  }

  override combine(waves: Float64Array, change: Float64Array): void {
    const { gas, velocity, relative, forward } = this;
    // A mirror swaps the acoustic waves, so they are paired first.
    const acoustic = waves[BACKWARD] + waves[forward];
    const density = acoustic + waves[ENTROPY];
    for (let d = 0; d < gas.dimensions; d++) {
      relative[d] = d === 0 ? this.sound * (waves[forward] - waves[BACKWARD]) : waves[ENTROPY + d];
      change[NORMAL + d] = velocity[d] * density + relative[d];
    }
    change[DENSITY] = density;
    change[gas.energy] = this.enthalpy * acoustic + this.kinetic * waves[ENTROPY] + gas.dot(velocity, relative);
  }
}

export class ComponentWaves extends Waves {
  readonly contact = -1;

  constructor(private readonly gas: Euler) {
    super(gas.fields);
  }

  moveTo({ row, reach }: Faces, face: number): void {
    const { gas, speeds, scales } = this;
    const left = (face + reach - 1) * gas.planes;
    const right = left + gas.planes;
    const soundSquared = row[left + gas.sound] * row[right + gas.sound];
    const densityScale = row[left + DENSITY] * row[right + DENSITY] * soundSquared;
    const speed = gas.fastestSpeed(row, left, right);
    for (let field = 0; field < gas.fields; field++) {
      speeds[field] = speed;
      // A field has no one speed, so it counts as spreading both ways at the largest.
      this.setSpeeds(field, -speed, 0, speed);
      scales[field] = field === DENSITY ? densityScale : densityScale * soundSquared;
    }
    scales[gas.energy] *= soundSquared;
  }
}
