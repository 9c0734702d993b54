import { messageOf, SharpwaveError } from './errors.js';
import type { AxesOfPoint, Point } from './point.js';
import { describePoint } from './point.js';
import { brief, show } from './text.js';

/** One of the user's functions of a point, for errors that say which function failed and where. */
export class CallSite {
  constructor(
    private readonly name: string,
    private readonly axes: AxesOfPoint,
  ) {}

  /** The error to raise when the function threw `cause`. */
  threw(cause: unknown, point: Point, time?: number): SharpwaveError {
    if (cause instanceof SharpwaveError && cause.code === 'INVALID_DATA')
      return this.invalid(cause.message, point, time);
    return new SharpwaveError('CALLBACK_FAILED', `${this.at(point, time)} threw: ${messageOf(cause)}`, { cause });
  }

  /** The error to raise when the function's result is unusable. */
  invalid(complaint: string, point: Point, time?: number): SharpwaveError {
    return new SharpwaveError('INVALID_DATA', `${this.at(point, time)}: ${complaint}`);
  }

  private at(point: Point, time?: number): string {
    return `${this.name} at ${describePoint(point, this.axes)}${time === undefined ? '' : `, t = ${brief(time)}`}`;
  }
}

/** One of the user's functions that gives a number for each name. Its checked result is copied into `into`. */
export class ListSite extends CallSite {
  constructor(
    name: string,
    axes: AxesOfPoint,
    readonly names: readonly string[],
  ) {
    super(name, axes);
  }

  read(ask: (point: Point, time: number) => unknown, point: Point, time: number, into: Float64Array): void {
    let result: unknown;
    try {
      result = ask(point, time);
    } catch (error) {
      throw this.threw(error, point, time);
    }
    this.copy(result, point, time, into);
  }

  /** For a function of the state as well. It has its own call, so that V8 can inline a source beside a velocity. */
  readAt(
    ask: (u: readonly number[], point: Point, time: number) => unknown,
    u: readonly number[],
    point: Point,
    time: number,
    into: Float64Array,
  ): void {
    let result: unknown;
    try {
      result = ask(u, point, time);
    } catch (error) {
      throw this.threw(error, point, time);
    }
    this.copy(result, point, time, into);
  }

  private copy(result: unknown, point: Point, time: number, into: Float64Array): void {
    const complaint = readList(result, this.names, into);
    if (complaint !== undefined) throw this.invalid(complaint, point, time);
  }
}

export function velocitySite(axes: Exclude<AxesOfPoint, number>): ListSite {
  return new ListSite(
    'The velocity',
    axes,
    axes.map(({ name }) => `the ${name} component`),
  );
}

/** Copies one finite number for each name, or returns a complaint. A lone number serves for a list of one. */
export function readList(result: unknown, names: readonly string[], into: Float64Array): string | undefined {
  const list = (typeof result === 'number' ? [result] : result) as ArrayLike<unknown> | null | undefined;
  if (list?.length !== names.length)
    return `the result must be an array [${names.join(', ')}], but got ${show(result)}.`;
  for (let index = 0; index < names.length; index++) {
    const value = list[index];
    if (typeof value !== 'number' || !Number.isFinite(value)) return notFinite(names[index], value);
    into[index] = value;
  }
  return undefined;
}

export function notFinite(name: string, value: unknown): string {
  return `${name} is ${show(value)}, but must be a finite number.`;
}
