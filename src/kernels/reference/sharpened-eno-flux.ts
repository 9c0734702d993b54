// ENO with its contact wave sharpened (Shu and Osher 1989, section 3). Cell 0 is the one upwind of the face.
import type { EnoFaceFlux } from '../face-flux.js';
import { enoReach } from '../face-flux.js';
import { EnoChoice, minmod } from './eno.js';
import { FACE_GAP, WaveFlux } from './face-waves.js';
import { inverseWidthAtFace } from './inverse-widths.js';
import type { Faces, RowLaw } from './rows.js';
import { upwindedOffset } from './upwinding.js';
import type { Waves } from './waves.js';

/** A wave's difference at a gap, counted along the wind. */
type Gaps = (gap: number) => number;

/** The share of the step before a jump inside `cell` reaches its downwind face, or -1 if the cell holds no jump. */
function shareBeforeJump(start: Gaps, cell: number, courant: number, isQuadratic: boolean): number {
  const steepness = (n: number): number => Math.abs(minmod(start(n), start(n - 1)));
  if (!(steepness(cell) > steepness(cell - 1) && steepness(cell) >= steepness(cell + 1))) return -1;
  const [behind, ahead] = [start(cell - 1), start(cell)];
  let position = ahead / (ahead + behind);
  if (isQuadratic) {
    const a = start(cell - 2) - start(cell + 1);
    const b = 3 * start(cell + 1) + start(cell - 2) - 2 * (ahead + behind);
    const c = 2 * (ahead - start(cell + 1));
    const root = Math.sqrt(b * b - 4 * a * c);
    const q = -0.5 * (b + (b < 0 ? -root : root));
    position = [c / q, q / a].find((candidate) => Math.abs(candidate - 0.5) <= 0.5) ?? position;
  }
  const share = (1 - position) / courant;
  return share < 1 ? share : 1;
}

export class SharpenedEnoFlux extends WaveFlux {
  readonly reach: number;
  private readonly choice: EnoChoice;
  private readonly stencil = new Float64Array(2 * FACE_GAP);
  private readonly atStart = new Float64Array(2 * FACE_GAP + 1);

  constructor(
    law: RowLaw,
    waves: Waves,
    private readonly options: EnoFaceFlux,
  ) {
    super(law, waves);
    this.reach = enoReach(options);
    this.choice = new EnoChoice({ order: options.order, data: 'means', bias: options.bias });
  }

  protected offsetOf(faces: Faces, wave: number, state: Float64Array, flux: Float64Array, face: number): number {
    const { waves, options } = this;
    // Where the wind changes sign there is no upwind side.
    if (wave !== waves.contact || !(waves.slowest[wave] > 0 || waves.fastest[wave] < 0)) {
      return upwindedOffset(options, faces, waves, wave, state, flux, this.choice);
    }
    const sign = waves.faceSpeeds[wave] > 0 ? 1 : -1;
    const alongWind =
      (gaps: Float64Array): Gaps =>
      (gap) =>
        sign * gaps[FACE_GAP + sign * gap];
    const along = alongWind(flux);
    const value =
      options.sharpening === 'compression'
        ? this.compressed(alongWind(state), along)
        : this.withSubcell(faces, face, alongWind(this.contactAtStart(faces, face)), along);
    return value - 0.5 * along(0);
  }

  /** The ENO value at `place` from a stencil that starts in cell `first`, less the value of cell 0. */
  private valueFrom(flux: Gaps, first: number, place: number): number {
    const { side } = this.choice;
    for (let n = 0; n < 2 * side; n++) this.stencil[n] = flux(first + n - side);
    const start = [-flux(-1), 0, flux(0), flux(0) + flux(1)][first + 1];
    return start + this.choice.reconstruct(this.stencil, place - first);
  }

  /** Algorithm 3.2, with equation 3.3. */
  private compressed(state: Gaps, flux: Gaps): number {
    const [value, previousDownwind] = [this.valueFrom(flux, 0, 0.5), this.valueFrom(flux, 0, -0.5)];
    const jump = minmod(this.valueFrom(flux, 1, 0.5) - value, previousDownwind - this.valueFrom(flux, -1, -0.5));
    const variation = Math.abs(state(0)) + Math.abs(state(-1));
    const kink = variation > 0 ? Math.abs(state(0) - state(-1)) / variation : 0;
    let strength = 0.5 * this.options.compression;
    for (let power = 0; power < this.options.compressionPower; power++) strength *= kink;
    return value + minmod(strength * jump, minmod(flux(0) - value, previousDownwind + flux(-1)));
  }

  /** Algorithm 3.1. `start` holds the differences at the start of the step. */
  private withSubcell({ plan, stage, axis, offset }: Faces, face: number, start: Gaps, flux: Gaps): number {
    // Each axis acts as if it made the whole update (remark 3.1e).
    const stepOverSpacing = plan.layout.dimensions * stage.step * inverseWidthAtFace(plan, axis, offset, face);
    const courant = Math.abs(this.waves.faceSpeeds[this.waves.contact]) * stepOverSpacing;
    const isQuadratic = this.options.sharpening === 'quadratic-subcell';
    // After the first stage a jump may have moved on by a cell.
    const hasMoved = (share: number): boolean => stage.input !== stage.start && share >= 0 && share < 1;
    const share = shareBeforeJump(start, 0, courant, isQuadratic);
    if (share < 0) return this.valueFrom(flux, hasMoved(shareBeforeJump(start, -1, courant, isQuadratic)) ? 1 : 0, 0.5);
    return (1 - share) * this.valueFrom(flux, -1, 0.5) + share * this.valueFrom(flux, hasMoved(share) ? 2 : 1, 0.5);
  }

  private contactAtStart({ plan, stage, axis, offset, reach }: Faces, face: number): Float64Array {
    const { law, waves, atStart } = this;
    const stride = plan.layout.strides[axis];
    const [change, projected] = [new Float64Array(law.fields), new Float64Array(law.fields)];
    for (let gap = 1 - reach; gap < reach; gap++) {
      for (let slot = 0; slot < law.fields; slot++) {
        const right = law.fieldInSlot(axis, slot) * plan.layout.planeLength + offset + (face + gap) * stride;
        change[slot] = stage.start[right] - stage.start[right - stride];
      }
      waves.project(change, projected);
      atStart[FACE_GAP + gap] = projected[waves.contact];
    }
    return atStart;
  }
}
