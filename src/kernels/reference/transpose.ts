// The WENO method of lines transpose of Christlieb, Guo and Jiang (2016).
import { CELL, SMOOTHNESS_FLOOR } from '../convolution-plan.js';
import type { Extrapolation, TransposeNumbers, TransposePlan, TransposeStep } from '../transpose-plan.js';
import { INFLOW, MOST_DEGREE, MOST_STAGES, STAGE } from '../transpose-plan.js';
import { CellStencil, LEAST_TAIL } from './cell-integrals.js';

const GHOSTS = 3;

const square = (a: number): number => a * a;

/** What a stage reads besides its input. */
interface Stage {
  readonly numbers: TransposeNumbers;
  readonly weights: Float64Array;
  readonly row: number;
}

/** Each path is turned so that its wind blows towards higher indices. Its points lie from `GHOSTS` up to `stop`. */
export class ReferenceTransposeStep implements TransposeStep {
  private readonly stop: number;
  private readonly data: Float64Array;
  private readonly value: Float64Array;
  private readonly excess: Float64Array;
  private readonly changes: readonly Float64Array[];
  private readonly terms = new Float64Array(MOST_DEGREE);
  private readonly shares = new Float64Array(MOST_DEGREE);
  private readonly stencil = new CellStencil(false);

  constructor(private readonly plan: TransposePlan) {
    this.stop = GHOSTS + plan.legs.length * plan.points;
    const buffer = (): Float64Array => new Float64Array(this.stop + GHOSTS);
    [this.data, this.value, this.excess] = [buffer(), buffer(), buffer()];
    this.changes = Array.from({ length: plan.stages }, buffer);
  }

  take(...[numbers, input, output, winds, weights, inflows]: Parameters<TransposeStep['take']>): number {
    const { data, value } = this;
    const { legs, points, speedOfPath, stages } = this.plan;
    this.stencil.gauge = numbers.gauge;
    let limited = 0;
    speedOfPath.forEach((speed, path) => {
      legs.forEach(({ starts, stride }, leg) => {
        for (let i = 0; i < points; i++) data[GHOSTS + leg * points + i] = input[starts[path] + i * stride];
      });
      if (winds[speed] < 0) data.reverse();
      if (Math.abs(winds[speed]) > 0) {
        const inflow = inflows.subarray(path * INFLOW.length);
        this.advance({ numbers, weights, row: speed * stages * STAGE.length }, inflow);
        if (numbers.lower > -Infinity || numbers.upper < Infinity) limited += this.limit(numbers);
      } else value.set(data);
      if (winds[speed] < 0) value.reverse();
      legs.forEach(({ starts, stride }, leg) => {
        // A line at rest between walls is its own mirror image.
        if (leg === 1 && starts[path] === legs[0].starts[path] + (points - 1) * legs[0].stride) return;
        for (let i = 0, to = starts[path]; i < points; i++, to += stride) {
          const moved = numbers.weight * value[GHOSTS + leg * points + i];
          output[to] = numbers.accumulates ? output[to] + moved : moved;
        }
      });
    });
    return limited;
  }

  private advance(first: Stage, inflow: Float64Array): void {
    const { data, value, changes, stop } = this;
    const { ends, mix } = this.plan;
    if (ends === 'nodes') data[GHOSTS] = inflow[INFLOW.before];
    let boundary = inflow[INFLOW.before];
    changes.forEach((change, n) => {
      const stage = { ...first, row: first.row + n * STAGE.length };
      const input = n === 0 ? data : value;
      if (ends === 'periodic') this.solvePeriodic(stage, input, change);
      else this.solveBounded(stage, input, boundary, inflow[INFLOW.stages + n], change);
      boundary = inflow[INFLOW.before];
      for (let k = 0; k <= n; k++) boundary -= mix[n * MOST_STAGES + k] * inflow[INFLOW.stages + k];
      for (let i = GHOSTS; i < stop; i++) {
        let sum = mix[n * MOST_STAGES] * changes[0][i];
        for (let k = 1; k <= n; k++) sum += mix[n * MOST_STAGES + k] * changes[k][i];
        value[i] = data[i] - sum;
      }
    });
    if (ends === 'nodes') value[GHOSTS] = inflow[INFLOW.after];
  }

  private solveBounded(
    stage: Stage,
    input: Float64Array,
    boundary: number,
    atBoundary: number,
    change: Float64Array,
  ): void {
    const { fromPoints, fromBoundary, ends, degree } = this.plan;
    const { numbers, weights, row } = stage;
    const last = this.stop - 1;
    let start = atBoundary;
    this.extrapolate(fromPoints, numbers, input, input[last], last - 1, last, -1);
    if (ends === 'nodes') {
      this.extrapolate(fromPoints, numbers, input, input[GHOSTS], GHOSTS + 1, GHOSTS, 1);
    } else {
      this.extrapolate(fromBoundary, numbers, input, boundary, GHOSTS, GHOSTS, 1);
      // The half cell keeps its whole chord, or a jump at the boundary would never enter.
      this.terms[0] = 2 * (input[GHOSTS] - boundary);
      start *= weights[row + STAGE.halfDecay];
      for (let r = 0; r < degree; r++) start += weights[row + STAGE.halfCell + r] * this.terms[r];
    }
    this.integrate(stage, input, change, false);
    change[GHOSTS] = start;
    this.recur(stage, change);
  }

  /** (2.16): the exponential from the start of the path makes D sum to zero, which conserves mass. */
  private solvePeriodic(stage: Stage, input: Float64Array, change: Float64Array): void {
    const { excess, stop } = this;
    for (let k = 1; k <= GHOSTS; k++) {
      input[GHOSTS - k] = input[stop - k];
      input[stop - 1 + k] = input[GHOSTS - 1 + k];
    }
    this.integrate(stage, input, change, this.plan.correctsLocally);
    if (this.plan.correctsLocally) {
      let [defect, total] = [0, 0];
      for (let i = GHOSTS; i < stop; i++) {
        defect += change[i];
        total += excess[i];
      }
      const share = total > Math.abs(0.5 * defect) ? defect / total : 0;
      for (let i = GHOSTS; i < stop; i++) change[i] -= share * excess[i];
    }
    const sum = this.recur(stage, change);
    const tail = excess;
    let [reach, tailSum] = [GHOSTS, 0];
    for (let factor = 1; reach < stop && factor > LEAST_TAIL; factor *= stage.weights[stage.row + CELL.decay]) {
      tail[reach++] = factor;
      tailSum += factor;
    }
    const amplitude = sum / tailSum;
    for (let i = GHOSTS; i < reach; i++) change[i] -= amplitude * tail[i];
  }

  /** The excess is how far the integral over a cell lies from that with linear weights, which conserves. */
  private integrate({ weights, row }: Stage, input: Float64Array, integrals: Float64Array, findsExcess: boolean): void {
    const { stencil, excess } = this;
    for (let i = GHOSTS; i < this.stop; i++) {
      stencil.read(input, i, 1, weights, row);
      integrals[i] = stencil.integral(this.plan.quadrature, weights, row);
      if (findsExcess) excess[i] = Math.abs(integrals[i] - stencil.integral('linear', weights, row));
    }
  }

  /** Turns the integrals over cells into D, and returns its sum. */
  private recur({ numbers, weights, row }: Stage, change: Float64Array): number {
    let [carry, sum] = [0, 0];
    for (let i = GHOSTS; i < this.stop; i++) {
      carry = weights[row + CELL.decay] * carry + change[i];
      if (Math.abs(carry) < numbers.negligible) carry = 0;
      change[i] = carry;
      sum += carry;
    }
    return sum;
  }

  /** (2.24)-(2.25). Fills the two ghosts beyond `edge`, and leaves the weighted divided differences in `terms`. */
  private extrapolate(
    rule: Extrapolation,
    { gauge, flatRoughness }: TransposeNumbers,
    values: Float64Array,
    first: number,
    later: number,
    edge: number,
    inward: number,
  ): void {
    const { terms, shares } = this;
    const { degree } = this.plan;
    for (let r = 0, roughness = 0; r < degree; r++) {
      let [difference, cross] = [0, 0];
      for (let k = 0; k <= r; k++)
        difference += rule.differences[r * MOST_DEGREE + k] * (values[later + k * inward] - first);
      terms[r] = difference;
      for (let k = 0; k <= r; k++) cross += rule.roughness[r * MOST_DEGREE + k] * (gauge * terms[k]);
      roughness += cross * (gauge * difference);
      shares[r] = rule.shares[r + 1] / square(SMOOTHNESS_FLOOR + roughness);
    }
    let [total, near, far] = [0, 0, 0];
    for (let r = degree - 1; r >= 0; r--) shares[r] = total += shares[r];
    total += rule.shares[0] / square(SMOOTHNESS_FLOOR + flatRoughness);
    for (let r = 0; r < degree; r++) {
      terms[r] *= shares[r] / total;
      near += rule.ghosts[r] * terms[r];
      far += rule.ghosts[MOST_DEGREE + r] * terms[r];
    }
    values[edge - inward] = first + near;
    values[edge - 2 * inward] = first + far;
  }

  /** Section 2.4: what a point lacks, or has too much of, is passed downwind. A periodic path goes round again. */
  private limit({ lower, upper }: TransposeNumbers): number {
    const { value, stop } = this;
    const { ends } = this.plan;
    let [carry, limited] = [0, 0];
    const pass = (i: number): void => {
      const trial = value[i] + carry;
      value[i] = trial < lower ? lower : trial > upper ? upper : trial;
      if (trial < lower || trial > upper) limited++;
      carry = trial - value[i];
    };
    for (let i = GHOSTS + (ends === 'nodes' ? 1 : 0); i < stop; i++) pass(i);
    for (let i = GHOSTS; ends === 'periodic' && i < stop && Math.abs(carry) > 0; i++) pass(i);
    return limited;
  }
}
