import type { WenoFaceFlux } from '../face-flux.js';
import { FACE_GAP, WaveFlux } from './face-waves.js';
import type { Faces, RowLaw } from './rows.js';
import type { Reconstruction } from './upwinding.js';
import { splitOffset, timeDirection } from './upwinding.js';
import type { Waves } from './waves.js';
import { excessRoughness } from './weno.js';

/** The finite-difference WENO flux of any order, from a table of candidates. */
export class TabulatedWenoFlux extends WaveFlux implements Reconstruction {
  readonly reach: number;
  readonly side: number;
  private readonly roughness: Float64Array;
  private readonly trust: Float64Array;
  private epsilon = NaN;

  constructor(
    law: RowLaw,
    waves: Waves,
    private readonly options: WenoFaceFlux,
  ) {
    super(law, waves);
    this.reach = options.candidates.length;
    this.side = this.reach - 1;
    this.roughness = new Float64Array(this.reach);
    this.trust = new Float64Array(this.reach);
  }

  reconstruct(differences: Float64Array): number {
    const { side, roughness, trust } = this;
    const { candidates, weights: kind } = this.options;
    let total = 0;
    let contrast = 0;
    for (let k = 0; k <= side; k++) {
      roughness[k] = 0;
      for (let row = 0; row < side; row++) {
        let term = 0;
        for (let n = row; n < side; n++) term += candidates[k].roughness[row][n] * differences[k + n];
        roughness[k] += term * term;
      }
      total += roughness[k];
      contrast += candidates[k].contrast * roughness[k];
    }

    const floor = this.epsilon + 1e-12 * total;
    const top = kind === 'jiang-shu' ? total + floor : Math.abs(contrast);
    let allTrust = 0;
    for (let k = 0; k <= side; k++) {
      const ratio = top / (roughness[k] + floor);
      const cube = (1 + ratio) * (1 + ratio) * (1 + ratio);
      if (kind === 'z') trust[k] = 1 + (side > 2 ? ratio * ratio : ratio);
      else trust[k] = kind === 'teno' ? cube * cube : ratio * ratio;
      allTrust += trust[k];
    }

    let sum = 0;
    let weights = 0;
    for (let k = 0; k <= side; k++) {
      // TENO takes a candidate with its linear weight or not at all (Fu, Hu and Adams 2016).
      if (kind === 'teno') trust[k] = trust[k] < 1e-5 * allTrust ? 0 : 1;
      const weight = candidates[k].weight * trust[k];
      let value = 0;
      for (let n = 0; n < side; n++) value += candidates[k].value[n] * differences[k + n];
      sum += weight * value;
      weights += weight;
    }
    return sum / weights;
  }

  protected offsetOf({ stage }: Faces, wave: number, state: Float64Array, flux: Float64Array): number {
    const speed = timeDirection(stage) * this.waves.speeds[wave];
    if (this.options.isHybrid === true) {
      const inner = flux[FACE_GAP + 1] - flux[FACE_GAP - 1];
      const bend = flux[FACE_GAP + 2] - flux[FACE_GAP - 2] - 2 * inner;
      const fifth =
        state[FACE_GAP + 2] +
        state[FACE_GAP - 2] -
        4 * (state[FACE_GAP + 1] + state[FACE_GAP - 1]) +
        6 * state[FACE_GAP];
      const excess = excessRoughness(bend, speed * fifth, this.options.epsilon * this.waves.scales[wave]);
      if (!(excess > 0)) return (bend - 5 * inner - speed * fifth) * (1 / 60);
    }
    // The option is defined for twelve times the indicators.
    this.epsilon = (this.options.epsilon / 12) * this.waves.scales[wave] + 1e-300;
    return splitOffset(state, flux, speed, this);
  }
}
