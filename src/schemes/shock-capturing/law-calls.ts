import { CallSite, readList } from '../../core/callbacks.js';
import { isRecord } from '../../core/options.js';
import type { Point } from '../../core/point.js';
import { AXIS_NAMES, createPoint } from '../../core/point.js';
import { brief, show } from '../../core/text.js';
import { describeState } from '../../equations/conservation-law.js';
import type { UserLaw } from '../../equations/equation.js';
import { invert } from '../../math/inverse.js';

type Name = 'flux' | 'maxSpeed' | 'eigenvectors';

/** Calls a user's law at `u`, `point` and `time`, and checks what it returns. Each result lasts until the next call. */
export class LawCalls {
  readonly u: number[];
  readonly point = createPoint();
  time = 0;
  /** If set, `flux` and `maxSpeed` are those along this unit vector, whatever the axis. */
  normal: Float64Array | undefined;
  /** Row by row, from the last call of `eigenvectors`: the matrix that takes fields to waves, and its inverse. */
  readonly projection: Float64Array;
  readonly combination: Float64Array;
  private readonly list: Float64Array;
  private readonly sum: Float64Array;
  private readonly scratch: Float64Array;
  private readonly waveNames: readonly string[];

  constructor(
    private readonly law: UserLaw,
    private readonly fields: readonly string[],
    private readonly dimensions: number,
  ) {
    this.u = fields.map(() => NaN);
    [this.list, this.sum] = [new Float64Array(fields.length), new Float64Array(fields.length)];
    [this.projection, this.combination, this.scratch] = [0, 1, 2].map(() => new Float64Array(fields.length ** 2));
    this.waveNames = fields.map((_, wave) => `speeds[${wave}]`);
  }

  flux(axis: number): Float64Array {
    const { normal, sum } = this;
    if (!normal) return this.fluxAlong(axis);
    for (let d = 0; d < normal.length; d++) {
      const part = this.fluxAlong(d);
      for (let field = 0; field < sum.length; field++) sum[field] = (d > 0 ? sum[field] : 0) + normal[d] * part[field];
    }
    return sum;
  }

  maxSpeed(axis: number): number {
    const { normal } = this;
    if (!normal) return this.maxSpeedAlong(axis);
    let bound = 0;
    for (let d = 0; d < normal.length; d++) bound += Math.abs(normal[d]) * this.maxSpeedAlong(d);
    return bound;
  }

  waveSpeeds(axis: number): Float64Array {
    return this.readSpeeds(axis, this.call('eigenvectors', axis));
  }

  /** Returns the speeds. */
  eigenvectors(axis: number): Float64Array {
    const { projection, combination, scratch } = this;
    const n = this.fields.length;
    const result = this.call('eigenvectors', axis);
    if (!isRecord(result)) return this.readSpeeds(axis, result);
    this.readRows(axis, 'right', result.right, scratch);
    for (let at = 0; at < n * n; at++) combination[at] = scratch[(at % n) * n + Math.floor(at / n)];
    if (result.left === undefined) {
      scratch.set(combination);
      if (!invert(scratch, projection, n)) {
        this.refuse('eigenvectors', axis, "the right eigenvectors are not independent. Use projection: 'component'.");
      }
    } else {
      this.readRows(axis, 'left', result.left, projection);
      this.refuse('eigenvectors', axis, this.findMismatch());
    }
    return this.readSpeeds(axis, result);
  }

  private fluxAlong(axis: number): Float64Array {
    this.refuse('flux', axis, readList(this.call('flux', axis), this.fields, this.list));
    return this.list;
  }

  private maxSpeedAlong(axis: number): number {
    const speed = this.call('maxSpeed', axis);
    if (typeof speed === 'number' && speed >= 0 && speed < Infinity) return speed;
    throw this.site('maxSpeed', axis).invalid(
      `the result must be a finite number from zero up, but got ${show(speed)}.`,
      this.point,
      this.time,
    );
  }

  private readSpeeds(axis: number, result: unknown): Float64Array {
    const complaint = isRecord(result)
      ? readList(result.speeds, this.waveNames, this.list)
      : `the result must be { speeds, right }, but got ${show(result)}.`;
    this.refuse('eigenvectors', axis, complaint);
    return this.list;
  }

  private readRows(axis: number, side: string, rows: unknown, into: Float64Array): void {
    const { fields, list } = this;
    if (!Array.isArray(rows) || rows.length !== fields.length) {
      this.refuse('eigenvectors', axis, `${side} must be an array of ${fields.length} vectors, but got ${show(rows)}.`);
      return;
    }
    for (let wave = 0; wave < fields.length; wave++) {
      const complaint = readList(rows[wave], fields, list);
      if (complaint !== undefined) this.refuse('eigenvectors', axis, `in ${side}[${wave}], ${complaint}`);
      for (let field = 0; field < fields.length; field++) into[wave * fields.length + field] = list[field];
    }
  }

  private findMismatch(): string | undefined {
    const n = this.fields.length;
    for (let row = 0; row < n; row++) {
      for (let column = 0; column < n; column++) {
        let product = 0;
        let size = 0;
        for (let k = 0; k < n; k++) {
          const term = this.projection[row * n + k] * this.combination[k * n + column];
          product += term;
          size += Math.abs(term);
        }
        if (Math.abs(product - Number(row === column)) <= 1e-6 * (row === column ? size : Math.max(size, 1))) continue;
        return `left[${row}] times right[${column}] is ${brief(product)}, but must be ${Number(row === column)}. Mend it, or leave left out.`;
      }
    }
    return undefined;
  }

  private call(name: Name, axis: number): unknown {
    const point: Point = this.point;
    try {
      return this.law[name]?.(this.u, axis, point, this.time);
    } catch (error) {
      throw this.site(name, axis).threw(error, point, this.time);
    }
  }

  private refuse(name: Name, axis: number, complaint: string | undefined): void {
    if (complaint !== undefined) throw this.site(name, axis).invalid(complaint, this.point, this.time);
  }

  private site(name: Name, axis: number): CallSite {
    return new CallSite(
      `The ${name} along ${AXIS_NAMES[axis]} of ${describeState(this.fields, this.u)}`,
      this.dimensions,
    );
  }
}
