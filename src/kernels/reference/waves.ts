import type { Faces } from './rows.js';

/** Splits the fields at a face into waves. Each array has one number for each wave. */
export abstract class Waves {
  /** The wave that carries contact discontinuities, or -1. */
  abstract readonly contact: number;
  /** The Lax-Friedrichs speed that WENO uses, which may be raised for robustness. */
  readonly speeds: Float64Array;
  /** The square of a typical flux, against which smoothness is judged. */
  readonly scales: Float64Array;
  /** The signed speed at the face. */
  readonly faceSpeeds: Float64Array;
  /** The extremes of the signed speed between the two cells. */
  readonly slowest: Float64Array;
  readonly fastest: Float64Array;
  /** The signed speed in the right cell less that in the left. */
  readonly expansion: Float64Array;
  /** A row of one cell twice over. */
  private twins = new Float64Array(0);
  /** Whether the differences beyond the face's own are to be taken as zero. */
  isFirstOrder = false;

  constructor(readonly count: number) {
    const perWave = (): Float64Array => new Float64Array(count);
    [this.speeds, this.scales, this.faceSpeeds] = [perWave(), perWave(), perWave()];
    [this.slowest, this.fastest, this.expansion] = [perWave(), perWave(), perWave()];
  }

  /** Moves to the face with this index. */
  abstract moveTo(faces: Faces, face: number): void;

  /** A `moveTo` that may take the two cells to be nearly equal. */
  moveToSmooth(faces: Faces, face: number): void {
    this.moveTo(faces, face);
  }

  /** Moves to the `k`th cell of a face's stencil, in a row with so many planes. */
  moveToCell(faces: Faces, face: number, k: number, planes: number): void {
    if (this.twins.length !== 2 * planes) this.twins = new Float64Array(2 * planes);
    const { twins } = this;
    for (let plane = 0; plane < planes; plane++)
      twins[plane] = twins[planes + plane] = faces.row[(face + k) * planes + plane];
    this.moveTo({ ...faces, row: twins, reach: 1 }, 0);
  }

  /** From a change of the fields to its waves. Unless overridden, each field is its own wave. */
  project(change: Float64Array, waves: Float64Array): void {
    for (let wave = 0; wave < this.count; wave++) waves[wave] = change[wave];
  }

  /** The inverse of `project`. */
  combine(waves: Float64Array, change: Float64Array): void {
    for (let wave = 0; wave < this.count; wave++) change[wave] = waves[wave];
  }

  protected setSpeeds(wave: number, atLeft: number, atFace: number, atRight: number): void {
    this.faceSpeeds[wave] = atFace;
    this.slowest[wave] = Math.min(atLeft, atRight);
    this.fastest[wave] = Math.max(atLeft, atRight);
    this.expansion[wave] = atRight - atLeft;
  }
}
