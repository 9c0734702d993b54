import type { WenoFaceFlux } from '../face-flux.js';
import type { Faces, RowLaw } from './rows.js';
import { timeDirection } from './upwinding.js';
import type { Waves } from './waves.js';
import { excessRoughness, WenoShape } from './weno.js';

export const WENO_REACH = 3;
const GAPS = 2 * WENO_REACH - 1;

/**
 * The finite-difference WENO5 flux with local Lax-Friedrichs splitting (Jiang and Shu 1996). A correction is 24 times
 * what a wave adds to the fourth-order central flux.
 */
export class WenoFlux {
  private readonly stateChange: Float64Array;
  private readonly fluxChange: Float64Array;
  private readonly stateWaves: Float64Array;
  private readonly fluxWaves: Float64Array;
  private readonly rightward: Float64Array;
  private readonly leftward: Float64Array;
  private readonly leftShape = new WenoShape();
  private readonly rightShape = new WenoShape();

  constructor(
    private readonly law: RowLaw,
    private readonly waves: Waves,
    private readonly options: WenoFaceFlux,
  ) {
    const perField = (count = 1): Float64Array => new Float64Array(count * law.fields);
    [this.stateChange, this.fluxChange] = [perField(), perField()];
    [this.stateWaves, this.fluxWaves] = [perField(), perField()];
    [this.rightward, this.leftward] = [perField(GAPS), perField(GAPS)];
  }

  compute(faces: Faces): void {
    const { row, count, fluxes } = faces;
    const { fluxWaves: corrections, fluxChange: correction } = this;
    const { fields, planes, varyingSpeed } = this.law;
    const isHybrid = this.options.isHybrid === true;

    for (let face = 0; face < count; face++) {
      const first = face * planes;
      // A varying velocity carries the level of u at the face linearly, so that this level cannot sway the weights.
      const level = 0.5 * this.pair(row, first, 2);
      if (!(isHybrid && this.correctLinearly(faces, face, level))) this.correctWithWeights(faces, face, level);
      this.waves.combine(corrections, correction);
      // Raises the central flux of the level from fourth to sixth order.
      if (varyingSpeed !== undefined) correction[0] += 0.4 * level * this.bend(row, first + varyingSpeed);

      for (let field = 0; field < fields; field++) {
        const central = 7 * this.pair(row, first + fields + field, 2) - this.pair(row, first + fields + field, 1);
        fluxes[face * fields + field] = (central + 0.5 * correction[field]) * (1 / 12);
      }
    }
  }

  /** Mirrored cells are paired first, which keeps symmetric flows symmetric to the bit. */
  private pair(row: Float64Array, first: number, k: number): number {
    return row[first + k * this.law.planes] + row[first + (GAPS - k) * this.law.planes];
  }

  private rise(row: Float64Array, first: number, k: number): number {
    return row[first + (GAPS - k) * this.law.planes] - row[first + k * this.law.planes];
  }

  /** The sum of the two fourth differences. */
  private bend(row: Float64Array, first: number): number {
    const middle = this.pair(row, first, 1);
    return this.pair(row, first, 0) - middle + 2 * (this.pair(row, first, 2) - middle);
  }

  /** Leaves the corrections of the linear fifth-order flux in `fluxWaves`. Returns whether every wave is smooth enough. */
  private correctLinearly(faces: Faces, face: number, level: number): boolean {
    const { waves, stateChange: fifth, fluxChange: fourth, stateWaves, fluxWaves } = this;
    const { fields, planes, varyingSpeed } = this.law;
    const { row } = faces;
    waves.moveToSmooth(faces, face);
    for (let field = 0, at = face * planes; field < fields; field++, at++) {
      fifth[field] = this.rise(row, at, 0) - 5 * this.rise(row, at, 1) + 10 * this.rise(row, at, 2);
      fourth[field] = this.bend(row, at + fields);
    }
    if (varyingSpeed !== undefined) fourth[0] -= level * this.bend(row, face * planes + varyingSpeed);
    waves.project(fifth, stateWaves);
    waves.project(fourth, fluxWaves);
    for (let wave = 0; wave < fields; wave++) {
      const damping = timeDirection(faces.stage) * waves.speeds[wave] * stateWaves[wave];
      if (excessRoughness(fluxWaves[wave], damping, this.options.epsilon * waves.scales[wave]) > 0) return false;
      fluxWaves[wave] = 0.4 * (fluxWaves[wave] - damping);
    }
    return true;
  }

  /** Leaves the weighted corrections in `fluxWaves`. */
  private correctWithWeights(faces: Faces, face: number, level: number): void {
    const { waves, rightward: r, leftward: l, leftShape, rightShape } = this;
    const zWeights = this.options.weights === 'z';
    waves.moveTo(faces, face);
    this.splitDifferences(faces.row, face * this.law.planes, level, timeDirection(faces.stage));
    for (let wave = 0, k = 0; wave < this.law.fields; wave++, k += GAPS) {
      const size =
        leftShape.measure(l[k + 4], l[k + 3], l[k + 2], l[k + 1]) +
        rightShape.measure(r[k], r[k + 1], r[k + 2], r[k + 3]);
      // The option is defined for twelve times the indicators, and a shape holds four times.
      const floor = (this.options.epsilon / 3) * waves.scales[wave] + 1e-300;
      this.fluxWaves[wave] = leftShape.correction(size, floor, zWeights) - rightShape.correction(size, floor, zWeights);
    }
  }

  /** The differences of flux plus and minus speed times state, wave by wave, across the stencil that starts at `first`. */
  private splitDifferences(row: Float64Array, first: number, level: number, direction: number): void {
    const { waves, stateChange, fluxChange, stateWaves, fluxWaves } = this;
    const { fields, planes, varyingSpeed } = this.law;
    for (let gap = 0, at = first; gap < GAPS; gap++, at += planes) {
      const next = at + planes;
      for (let field = 0; field < fields; field++) {
        stateChange[field] = row[next + field] - row[at + field];
        fluxChange[field] = row[next + fields + field] - row[at + fields + field];
      }
      if (varyingSpeed !== undefined) fluxChange[0] -= level * (row[next + varyingSpeed] - row[at + varyingSpeed]);
      waves.project(stateChange, stateWaves);
      waves.project(fluxChange, fluxWaves);
      for (let wave = 0; wave < fields; wave++) {
        const damping = direction * waves.speeds[wave] * stateWaves[wave];
        this.rightward[wave * GAPS + gap] = fluxWaves[wave] + damping;
        this.leftward[wave * GAPS + gap] = fluxWaves[wave] - damping;
      }
    }
  }
}
