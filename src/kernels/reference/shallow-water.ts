// The shallow-water equations, with the bed b as a last field that has no flux.
//
// With the surface s, the momentum flux is hu² + g s (s/2 - b) and the force is -g s db/dx (Xing and Shu 2005). At each
// face, with m the mean surface of its cells, the scheme reconstructs that flux plus g m b, which is constant in a lake
// at rest, and damps the surface in place of the depth. The g m b is taken off again with the same central value of b
// that the force differences, so the two cancel for any scheme. For this the flux of a row carries b in its last slot.
import type { Layout } from '../../grids/layout.js';
import type { FluxPlan, FluxStage, Survey } from '../flux-plan.js';
import { NORMAL, swappedSlot } from './euler.js';
import { inverseWidth } from './inverse-widths.js';
import { KEPT_SHARE, limiterRatio, safeShare } from './positivity.js';
import type { Faces, RowLaw } from './rows.js';
import { Waves } from './waves.js';

export const SURFACE = 0;

/** The central value at a face from the pairs of cells around it, innermost first, for each reach. */
const PAIR_WEIGHTS = [
  [1 / 2],
  [7 / 12, -1 / 12],
  [37 / 60, -8 / 60, 1 / 60],
  [533 / 840, -139 / 840, 29 / 840, -3 / 840],
  [1627 / 2520, -473 / 2520, 127 / 2520, -23 / 2520, 2 / 2520],
];

/** `past` is the index of the bed in the cell just past the face. */
export function bedAtFace(reach: number, values: Float64Array, past: number, stride: number): number {
  const weights = PAIR_WEIGHTS[Math.min(reach, PAIR_WEIGHTS.length) - 1];
  let sum = 0;
  for (let k = 0; k < weights.length; k++)
    sum += weights[k] * (values[past + k * stride] + values[past - (1 + k) * stride]);
  return sum;
}

export class Water implements RowLaw {
  readonly dimensions: number;
  readonly fields: number;
  readonly bed: number;
  // Planes of a row, after the state and the flux.
  readonly velocity: number;
  readonly depth: number;
  readonly rootDepth: number;
  readonly planes: number;
  readonly rootGravity: number;
  private readonly layout: Layout;
  private readonly low: Float64Array;

  constructor(
    readonly gravity: number,
    private readonly plan: FluxPlan,
  ) {
    this.layout = plan.layout;
    this.dimensions = plan.layout.dimensions;
    this.fields = this.dimensions + 2;
    this.bed = this.fields - 1;
    this.velocity = 2 * this.fields;
    this.depth = this.velocity + this.dimensions;
    this.rootDepth = this.depth + 1;
    this.planes = this.rootDepth + 1;
    this.low = new Float64Array(this.fields);
    this.rootGravity = Math.sqrt(gravity);
  }

  fieldInSlot = swappedSlot;

  derive({ input }: Pick<FluxStage, 'input'>, axis: number, offset: number, count: number, row: Float64Array): void {
    const { strides, planeLength } = this.layout;
    for (let cell = 0, at = 0; cell < count; cell++, at += this.planes) {
      const from = offset + cell * strides[axis];
      const [depth, bed] = [input[from], input[from + this.bed * planeLength]];
      const flux = at + this.fields;
      for (let d = 0; d < this.dimensions; d++) {
        const discharge = input[from + swappedSlot(axis, NORMAL + d) * planeLength];
        row[at + NORMAL + d] = discharge;
        row[at + this.velocity + d] = discharge / depth;
        row[flux + NORMAL + d] = discharge * row[at + this.velocity];
      }
      const surface = depth + bed;
      row[at + SURFACE] = surface;
      row[at + this.bed] = 0;
      row[flux + SURFACE] = row[at + NORMAL];
      row[flux + NORMAL] += this.gravity * surface * (0.5 * surface - bed);
      row[flux + this.bed] = bed;
      row[at + this.depth] = depth;
      row[at + this.rootDepth] = Math.sqrt(depth);
    }
  }

  fastestSpeed(row: Float64Array, left: number, right: number): number {
    const speedOf = (cell: number): number =>
      Math.abs(row[cell + this.velocity]) + this.rootGravity * row[cell + this.rootDepth];
    return Math.max(speedOf(left), speedOf(right));
  }

  levelForce(row: Float64Array, left: number, right: number): number {
    return 0.5 * this.gravity * (row[left + SURFACE] + row[right + SURFACE]);
  }

  /** Keeps the depth positive, and takes the bed out of the fluxes. */
  limit(faces: Faces): number {
    const { row, reach, fluxes } = faces;
    const { fields, planes } = this;
    let limited = 0;
    for (let face = 0, at = 0; face < faces.count; face++, at += fields) {
      const right = (face + reach) * planes;
      if (this.plan.positivity && this.keepDepth(faces, right - planes, right, at)) limited++;
      const bed = bedAtFace(reach, row, right + fields + this.bed, planes);
      fluxes[at + NORMAL] += this.levelForce(row, right - planes, right) * (fluxes[at + this.bed] - bed);
      fluxes[at + this.bed] = 0;
    }
    return limited;
  }

  addForce({ input, output, weight, dt }: FluxStage, reach: number, offset: number): void {
    const { strides, planeLength } = this.layout;
    const bed = offset + this.bed * planeLength;
    for (let axis = 0; axis < this.dimensions; axis++) {
      const factor = weight * dt * this.gravity * inverseWidth(this.plan, axis, offset);
      const rise =
        bedAtFace(reach, input, bed + strides[axis], strides[axis]) - bedAtFace(reach, input, bed, strides[axis]);
      output[offset + (NORMAL + axis) * planeLength] -= factor * (input[offset] + input[bed]) * rise;
    }
  }

  survey(values: Float64Array, offset: number, { speeds }: Survey): boolean {
    const { planeLength } = this.layout;
    const depth = values[offset];
    let size = Math.abs(values[offset + this.bed * planeLength]);
    for (let d = 0; d < this.dimensions; d++) {
      const speed = Math.abs(values[offset + (NORMAL + d) * planeLength] / depth) + this.rootGravity * Math.sqrt(depth);
      if (speed > speeds[d]) speeds[d] = speed;
      size += speed;
    }
    return depth > 0 && size < Infinity;
  }

  /** Blends a flux toward Rusanov's as the positivity limiter of a gas does. Returns whether it had to. */
  private keepDepth(faces: Faces, left: number, right: number, at: number): boolean {
    const { row } = faces;
    const { fields, low } = this;
    const ratio = limiterRatio(faces);
    const high = faces.fluxes.subarray(at, at + fields);
    const spareLeft = this.spareDepth(row, left, right, -ratio, high);
    const spareRight = this.spareDepth(row, right, left, ratio, high);
    if (!(spareLeft < 0 || spareRight < 0)) return false;

    const speed = (ratio < 0 ? -1 : 1) * this.fastestSpeed(row, left, right);
    for (let slot = 0; slot < fields; slot++) {
      const plane = slot === SURFACE ? this.depth : slot;
      low[slot] =
        0.5 *
        (row[left + fields + slot] + row[right + fields + slot] - speed * (row[right + plane] - row[left + plane]));
    }
    const share = Math.min(
      safeShare(this.spareDepth(row, left, right, -ratio, low), spareLeft),
      safeShare(this.spareDepth(row, right, left, ratio, low), spareRight),
    );
    for (let slot = 0; share < 1 && slot < fields; slot++) high[slot] = low[slot] + share * (high[slot] - low[slot]);
    return true;
  }

  /**
   * How much deeper a cell's half-state is than it has to be, to keep a share of its depth and to move no faster than
   * water that runs onto a dry bed. Without the second bound, a draining cell would keep its discharge and race.
   */
  private spareDepth(row: Float64Array, cell: number, other: number, signedRatio: number, flux: Float64Array): number {
    const gain = (slot: number): number => signedRatio * (flux[slot] - row[cell + this.fields + slot]);
    const larger = (plane: number): number => Math.max(Math.abs(row[cell + plane]), Math.abs(row[other + plane]));
    const escape = 2 * this.rootGravity * larger(this.rootDepth);
    let needed = KEPT_SHARE * row[cell + this.depth];
    for (let d = 0; d < this.dimensions; d++) {
      const bedForce = d === 0 ? this.levelForce(row, cell, other) * gain(this.bed) : 0;
      const discharge = row[cell + NORMAL + d] + gain(NORMAL + d) + bedForce;
      needed = Math.max(Math.abs(discharge) / (larger(this.velocity + d) + escape), needed);
    }
    return row[cell + this.depth] + gain(SURFACE) - needed;
  }
}

/** Waves are in the order u - c, shear, u + c, and an empty one for the bed. */
export class WaterWaves extends Waves {
  readonly contact: number;
  private readonly isCharacteristic: boolean;
  private readonly velocity = new Float64Array(2);
  private celerity = NaN;
  private force = NaN;

  constructor(
    private readonly water: Water,
    { faceFlux }: FluxPlan,
  ) {
    super(water.fields);
    this.isCharacteristic = faceFlux.projection !== 'component';
    this.contact = this.isCharacteristic && water.dimensions > 1 ? 1 : -1;
  }

  moveTo({ plan, row, reach }: Faces, face: number): void {
    const { water, velocity, speeds, isCharacteristic } = this;
    const right = (face + reach) * water.planes;
    const left = right - water.planes;
    this.force = water.levelForce(row, left, right);
    const celeritySquared = 0.5 * water.gravity * (row[left + water.depth] + row[right + water.depth]);
    this.celerity = Math.sqrt(celeritySquared);
    const weight = plan.faceFlux.projection === 'roe' ? water.rootDepth : water.depth;
    for (let d = 0; d < water.dimensions; d++) {
      const sum =
        row[left + weight] * row[left + water.velocity + d] + row[right + weight] * row[right + water.velocity + d];
      velocity[d] = sum / (row[left + weight] + row[right + weight]);
    }
    const scale = row[left + water.depth] * row[right + water.depth] * celeritySquared;
    for (let wave = 0; wave < this.count; wave++) {
      const direction = wave === 0 ? -1 : wave === water.dimensions ? 1 : 0;
      const isDepth = wave === 0 || (isCharacteristic && direction !== 0);
      this.scales[wave] = isDepth ? scale : scale * celeritySquared;
      if (isCharacteristic) {
        const atLeft = row[left + water.velocity] + direction * water.rootGravity * row[left + water.rootDepth];
        const atRight = row[right + water.velocity] + direction * water.rootGravity * row[right + water.rootDepth];
        speeds[wave] = Math.max(Math.abs(atLeft), Math.abs(atRight), isDepth ? 0 : 0.5 * this.celerity);
        this.setSpeeds(wave, atLeft, velocity[0] + direction * this.celerity, atRight);
      } else {
        speeds[wave] = water.fastestSpeed(row, left, right);
        this.setSpeeds(wave, -speeds[wave], 0, speeds[wave]);
      }
    }
  }

  override project(change: Float64Array, waves: Float64Array): void {
    const { velocity } = this;
    const { bed, dimensions } = this.water;
    super.project(change, waves);
    waves[NORMAL] += this.force * change[bed];
    waves[bed] = 0;
    if (!this.isCharacteristic) return;
    const odd = (waves[NORMAL] - velocity[0] * change[0]) / this.celerity;
    if (dimensions > 1) waves[1] = change[2] - velocity[1] * change[0];
    waves[0] = 0.5 * (change[0] - odd);
    waves[dimensions] = 0.5 * (change[0] + odd);
  }

  override combine(waves: Float64Array, change: Float64Array): void {
    const { velocity } = this;
    const { bed, dimensions } = this.water;
    super.combine(waves, change);
    change[bed] = 0;
    if (!this.isCharacteristic) return;
    change[0] = waves[0] + waves[dimensions];
    change[NORMAL] = velocity[0] * change[0] + this.celerity * (waves[dimensions] - waves[0]);
    if (dimensions > 1) change[2] = velocity[1] * change[0] + waves[1];
  }
}
