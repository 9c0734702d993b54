import { SharpwaveError } from '../core/errors.js';
import { exactly } from '../core/moment.js';
import type { Model } from '../equations/equation.js';
import type { State } from '../grids/state.js';
import type { ImplicitLine } from './implicit.js';
import { addToInterior, linearisationsOf, unphysical } from './implicit.js';
import type { Attempt, SemiDiscrete } from './stepper.js';

/** Equation 22 of Wilcoxson and Manousiouthakis (1994) for one step, with a theta at each face so that it conserves. */
export class ThetaEquations {
  readonly model: Model;
  /** On the whole grid. The other states hold the unknowns alone. */
  readonly state: State;
  readonly iterate: State;
  readonly update: State;
  private readonly line: ImplicitLine;
  /** The part of the new state that the old one gives. */
  private readonly known: Float64Array;
  private readonly faceWeights: Float64Array;
  private readonly cellWeights: Float64Array;
  private endTime = NaN;

  constructor(stepper: string, operator: SemiDiscrete) {
    const linearisations = linearisationsOf(stepper, operator);
    const { model, dimensions } = linearisations;
    if (dimensions > 1) {
      const cause = `its Jacobian is a narrow band only in 1D, but the grid is ${dimensions}D`;
      throw new SharpwaveError('INCOMPATIBLE', `${stepper}: ${cause}. Use bdf2(), or an explicit stepper.`);
    }
    this.model = model;
    this.state = operator.createState();
    this.line = linearisations.line();
    [this.iterate, this.update] = [this.line.operator.createState(), this.line.operator.createState()];
    this.known = new Float64Array(this.iterate.values.length);
    this.faceWeights = new Float64Array(this.iterate.layout.planeLength);
    this.cellWeights = new Float64Array(this.iterate.layout.planeLength);
  }

  rate(time: number): number {
    this.line.enter(this.state, this.iterate);
    return this.iterateRate(time);
  }

  iterateRate(time: number): number {
    return this.line.operator.rate(this.iterate, exactly(time));
  }

  /**
   * Sets up a step, with one theta or one for the CFL number of each face. The iterate is then the old state, unless
   * the step is explicit: then it is the new one, and the result is false.
   */
  begin(time: number, dt: number, theta: number | ((courant: number) => number)): boolean {
    const { line, iterate, known, faceWeights, cellWeights } = this;
    const { origin, cells } = iterate.layout;
    const [end, ratio] = [origin + cells[0], dt / line.spacing];
    line.enter(this.state, iterate);
    this.endTime = time + dt;
    if (typeof theta === 'number') faceWeights.fill(theta);
    else {
      const speeds = line.speeds(iterate, time);
      for (let face = origin; face <= end; face++) {
        const crowding = Math.max(line.crowding[face - origin], line.crowding[face - origin + 1]);
        faceWeights[face] = theta(ratio * crowding * speeds[face]);
      }
    }
    const weigh = (shareOf: (theta: number) => number): void => {
      for (let cell = origin; cell < end; cell++) {
        cellWeights[cell] = dt * shareOf(0.5 * (faceWeights[cell] + faceWeights[cell + 1]));
      }
    };

    known.set(iterate.values);
    if (theta !== 1) {
      weigh((share) => 1 - share);
      this.addTerms(known, time, false, (face) => ratio * (1 - faceWeights[face]));
    }
    if (theta === 0) {
      iterate.values.set(known);
      iterate.touch();
      return false;
    }
    weigh((share) => share);
    for (let face = origin; face <= end; face++) faceWeights[face] *= ratio;
    return true;
  }

  /** Leaves Newton's correction of the iterate in `update`, and returns whether there is one. */
  findUpdate(isFrozen: boolean): boolean {
    const { line, iterate, known, endTime, faceWeights } = this;
    const { values } = this.update;
    for (let at = 0; at < values.length; at++) values[at] = known[at] - iterate.values[at];
    this.addTerms(values, endTime, isFrozen, (face) => faceWeights[face]);
    if (!line.factor(iterate, endTime, faceWeights, this.cellWeights)) return false;
    line.solve(values);
    return true;
  }

  applyUpdate(share: number): void {
    addToInterior(this.iterate, share, this.update);
  }

  /** The failure of the step, if the iterate is not physical. */
  checkIterate(): Attempt | undefined {
    const fault = this.line.operator.inspect(this.iterate);
    return fault && unphysical(this.model, fault, this.line.endNodes);
  }

  accept(): void {
    this.line.leave(this.iterate, this.endTime, this.state);
  }

  private addTerms(sum: Float64Array, time: number, isFrozen: boolean, weightAt: (face: number) => number): void {
    const { fluxes, source } = this.line.terms(this.iterate, time, isFrozen);
    const { layout, fieldCount } = this.iterate;
    const { crowding } = this.line;
    for (let field = 0; field < fieldCount; field++) {
      const plane = field * layout.planeLength;
      for (let cell = layout.origin, at = plane + cell; cell < layout.origin + layout.cells[0]; cell++, at++) {
        sum[at] -=
          (weightAt(cell + 1) * fluxes[at + 1] - weightAt(cell) * fluxes[at]) * crowding[1 + cell - layout.origin];
        if (source) sum[at] += this.cellWeights[cell] * source[at];
      }
    }
  }
}
