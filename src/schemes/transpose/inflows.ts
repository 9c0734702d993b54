// The Dirichlet and Neumann closures, (2.14)-(2.15). Either fixes how the value on the boundary changes in each stage.
import { INFLOW, MOST_STAGES } from '../../kernels/transpose-plan.js';
import { derivativeWeights } from '../../math/basis-polynomials.js';
import type { Move, MovingAxis, Range, SideData } from '../semi-lagrangian/transport.js';
import type { PathEnd } from './paths.js';
import { INSTANTS, StageData } from './stage-data.js';
import type { Tableau } from './tableaus.js';
import { mixOf } from './tableaus.js';

export class Inflows {
  /** A row of {@link INFLOW} for each path. */
  readonly rows: Float64Array;
  private readonly data: StageData;
  private readonly mix: readonly number[];
  /** The inward slope at a boundary, on its value and on those of the points half a cell and more inside. */
  private readonly slopeWeights: readonly number[];
  private readonly constants: (number | undefined)[] = [];

  constructor(
    private readonly axis: MovingAxis,
    private readonly ends: readonly (readonly PathEnd[])[],
    private readonly tableau: Tableau,
    degree: number,
  ) {
    this.rows = new Float64Array(INFLOW.length * ends.length);
    this.data = new StageData(tableau);
    this.mix = mixOf(tableau);
    // One degree more than the extrapolation, since a slope loses one.
    this.slopeWeights = derivativeWeights([0, ...Array.from({ length: degree + 1 }, (_, point) => point + 0.5)])[1];
  }

  /** Fills the row of a path that moves by so many cells. Returns false if its data were too rough to differentiate. */
  fill(path: number, cells: number, move: Move): boolean {
    const { rows, data, mix } = this;
    const end = this.ends[path][cells > 0 ? 0 : 1];
    const side = this.axis.sides?.[end.side];
    const row = path * INFLOW.length;
    const isSmooth = this.sample(end, side, move);
    const isSlope = side?.isSlope ?? this.axis.ends[end.side] === 'copy';
    const given = data.samples[0];
    let taken = 0;
    for (let stage = 0; stage < data.changes.length; stage++) {
      const travel = this.tableau.a[stage][stage] * Math.abs(cells) * this.axis.spacing;
      const change = data.changes[stage];
      rows[row + INFLOW.stages + stage] = isSlope ? -travel * (given + change) : -taken - change;
      taken = 0;
      for (let k = 0; k <= stage; k++) taken += mix[stage * MOST_STAGES + k] * rows[row + INFLOW.stages + k];
    }
    const before = !isSlope ? given : side ? this.valueForSlope(end, move.input, given) : move.input[end.offset];
    rows[row + INFLOW.before] = before;
    rows[row + INFLOW.after] = isSlope ? clamp(before - taken, move.bounds) : data.samples[INSTANTS.length - 1];
    return isSmooth;
  }

  /** An end without data is one of zero value or of zero slope. */
  private sample(end: PathEnd, side: SideData | undefined, { time, duration, clocks }: Move): boolean {
    const { samples, changes } = this.data;
    if (side && !side.isConstant) {
      for (let n = 0; n < samples.length; n++) samples[n] = side.at(end.index, time + INSTANTS[n] * duration, clocks);
      return this.data.update();
    }
    samples[0] = samples[samples.length - 1] = this.constants[end.side] ??= side?.at(end.index, time) ?? 0;
    for (let stage = 0; stage < changes.length; stage++) changes[stage] = 0;
    return true;
  }

  private valueForSlope({ offset, inward }: PathEnd, input: Float64Array, outwardSlope: number): number {
    const { slopeWeights, axis } = this;
    const nearest = input[offset];
    if (axis.hasEndNodes) return nearest;
    let known = outwardSlope * axis.spacing;
    for (let k = 2; k < slopeWeights.length; k++)
      known += slopeWeights[k] * (input[offset + (k - 1) * inward] - nearest);
    return nearest - known / slopeWeights[0];
  }
}

function clamp(value: number, [lower, upper]: Range): number {
  return Math.max(lower, Math.min(value, upper));
}
