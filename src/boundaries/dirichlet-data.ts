import type { Moment } from '../core/moment.js';

/** Gives the checked, conserved state of one ghost point. */
type Sampler = (ghost: number, time: number, u: Float64Array) => void;

/** The start, middle and end of a step, and one other stage. */
const KEPT_TIMES = 4;

/**
 * Time-dependent states at a list of ghost points. Exact data at a stage's time does not match the stage, which lowers
 * the order (Carpenter, Gottlieb, Abarbanel and Don 1995), so data that is smooth in time is given the stage's drift.
 */
export class DirichletData {
  /** The most recently used last. */
  private readonly kept: { time: number; states: Float64Array }[] = [];
  private readonly drifted: Float64Array;
  private readonly quarter: Float64Array;
  private readonly u: Float64Array;

  constructor(
    private readonly ghosts: number,
    private readonly fields: number,
    private readonly sample: Sampler,
    private readonly isAdmissible: (u: Float64Array) => boolean,
  ) {
    this.drifted = new Float64Array(ghosts * fields);
    this.quarter = new Float64Array(fields);
    this.u = new Float64Array(fields);
  }

  /** The fields of each ghost in turn, valid until the next call. */
  statesAt({ time, start, step, drift }: Moment): Float64Array {
    const exact = this.exactAt(time);
    if (drift === 0) return exact;
    const { fields, drifted, quarter, u } = this;
    const [first, middle, last] = [0, 0.5, 1].map((share) => this.exactAt(start + share * step));
    drifted.set(exact);
    for (let ghost = 0, at = 0; ghost < this.ghosts; ghost++, at += fields) {
      let isSampled = false;
      for (let field = 0, n = at; field < fields; field++, n++) {
        u[field] = exact[n];
        const curvature = 4 * (first[n] - middle[n] + (last[n] - middle[n]));
        if (curvature === 0) continue;
        if (!isSampled) this.sample(ghost, start + step / 4, quarter);
        isSampled = true;
        // A jump within the step makes this second estimate differ by at least the size of the first.
        const check = 16 * (first[n] - quarter[field] + (middle[n] - quarter[field]));
        if (Math.abs(check - curvature) < Math.abs(curvature) / 2) u[field] += drift * curvature;
      }
      if (!isSampled || !this.isAdmissible(u)) continue;
      for (let field = 0; field < fields; field++) drifted[at + field] = u[field];
    }
    return drifted;
  }

  private exactAt(time: number): Float64Array {
    const { kept, fields, u } = this;
    const known = kept.findIndex((entry) => entry.time === time);
    const reused = known >= 0 || kept.length === KEPT_TIMES ? kept.splice(Math.max(known, 0), 1)[0] : undefined;
    const states = reused?.states ?? new Float64Array(this.drifted.length);
    for (let ghost = 0; known < 0 && ghost < this.ghosts; ghost++) {
      this.sample(ghost, time, u);
      for (let field = 0; field < fields; field++) states[ghost * fields + field] = u[field];
    }
    kept.push({ time, states });
    return states;
  }
}
