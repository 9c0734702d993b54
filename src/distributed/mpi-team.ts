// MPI has no way to interrupt a rank that waits. So everything that the ranks do together starts with a roll call: one
// reduction that has the same size whatever follows. A rank that has failed answers the next one with that news.
import type { ErrorCode } from '../core/errors.js';
import { messageOf, SharpwaveError } from '../core/errors.js';
import type { Team } from '../core/team.js';
import type { Message, MpiAddon } from './addon.js';

/** What a roll call is for. It shows ranks that are out of step, which would otherwise wait for ever. */
const [MAX, SUM, FIRST, EXCHANGE, END_OF_WORK, PURPOSES] = [0, 1, 2, 3, 4, 5];
/** The entries of a roll call. A short list of values travels in it. */
const [NEWS, PURPOSE, NEGATED_PURPOSE, VALUES, LENGTH] = [0, 1, 2, 3, 16];

const SAME_CALLS = 'Every rank must make the same calls of run, step, totals, sample, save and the like, in one order.';

interface Report {
  readonly code?: ErrorCode;
  readonly message: string;
  readonly stack?: string;
}

/** It holds until this rank has left `depth` levels of work. At a depth of 0 it holds for good. */
interface Failure {
  readonly depth: number;
  readonly error: Error;
}

const codeOf = (error: unknown): ErrorCode | undefined => (error instanceof SharpwaveError ? error.code : undefined);

function errorFrom(rank: number, { code, message, stack }: Report): Error {
  const text = `On rank ${rank}: ${message}`;
  if (code) return new SharpwaveError(code, text);
  return Object.assign(new Error(text), { stack: `On rank ${rank}: ${stack ?? message}` });
}

export class MpiTeam implements Team {
  private readonly roll = new Float64Array(LENGTH);
  /** How many calls of `together` are under way. */
  private depth = 0;
  private failure: Failure | undefined;
  private hasLeft = false;

  constructor(
    private readonly addon: MpiAddon,
    readonly rank: number,
    readonly size: number,
  ) {}

  max<List extends number[] | Float64Array>(values: List): List {
    const isShort = values.length <= LENGTH - VALUES;
    this.callRoll(MAX, values.length, isShort ? values : []);
    if (!isShort) return this.reduce('max', values);
    for (let n = 0; n < values.length; n++) values[n] = this.roll[VALUES + n];
    return values;
  }

  sum<List extends number[] | Float64Array>(counts: List): List {
    this.callRoll(SUM, counts.length, [Number(counts.some((count) => count !== 0))]);
    return this.roll[VALUES] > 0 ? this.reduce('sum', counts) : counts;
  }

  first<Data>(data: Data | undefined): Data | undefined {
    this.callRoll(FIRST, 0, [data === undefined ? -Infinity : -this.rank]);
    return this.roll[VALUES] === -Infinity ? undefined : this.broadcast(-this.roll[VALUES], data);
  }

  /** All ranks must call it, also those that have no messages. */
  exchange(outgoing: readonly Message[], incoming: readonly Message[]): void {
    this.callRoll(EXCHANGE, 0, []);
    this.addon.exchange(outgoing, incoming);
  }

  together<Result>(work: () => Result): Result {
    const depth = ++this.depth;
    try {
      const result = work();
      this.callRoll(END_OF_WORK, depth, []);
      return result;
    } catch (error) {
      throw this.agreeOn(error, depth);
    } finally {
      this.depth--;
    }
  }

  async awaitTogether<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    const depth = ++this.depth;
    try {
      const result = await work();
      this.callRoll(END_OF_WORK, depth, []);
      return result;
    } catch (error) {
      throw this.agreeOn(error, depth);
    } finally {
      this.depth--;
    }
  }

  /** Ends MPI, once all ranks have got here. Those that still expect something of this one get an error. */
  leave(): void {
    if (this.hasLeft) return;
    this.hasLeft = true;
    const message = `The process has ended, while other ranks wait for it. ${SAME_CALLS}`;
    if (this.failure?.depth !== 0) this.announce({ code: 'INCOMPATIBLE', message }, 0);
    this.addon.finish();
  }

  private reduce<List extends number[] | Float64Array>(operation: 'max' | 'sum', values: List): List {
    const array = values instanceof Float64Array ? values : Float64Array.from(values);
    this.addon[operation](array);
    for (let n = 0; array !== values && n < array.length; n++) values[n] = array[n];
    return values;
  }

  private broadcast<Data>(root: number, data: Data | undefined): Data {
    return JSON.parse(this.addon.broadcast(root, root === this.rank ? JSON.stringify(data) : undefined)) as Data;
  }

  private callRoll(kind: number, detail: number, values: ArrayLike<number>): void {
    if (this.failure) throw this.failure.error;
    const { roll } = this;
    roll.fill(-Infinity).set(values, VALUES);
    roll[NEGATED_PURPOSE] = -(roll[PURPOSE] = kind + PURPOSES * detail);
    this.addon.max(roll);
    if (roll[NEWS] > -Infinity) throw this.hearNews(undefined).error;
    if (roll[PURPOSE] === -roll[NEGATED_PURPOSE]) return;
    this.failure = { depth: 0, error: new SharpwaveError('INCOMPATIBLE', `The ranks are out of step. ${SAME_CALLS}`) };
    throw this.failure.error;
  }

  /** Of several failures, the one that ends the most work prevails, and then that of the lowest rank. */
  private announce(report: Report, depth: number): Failure {
    this.roll.fill(-Infinity)[NEWS] = -(depth * this.size + this.rank);
    this.addon.max(this.roll);
    return this.hearNews(report);
  }

  private hearNews(own: Report | undefined): Failure {
    const news = Math.abs(this.roll[NEWS]);
    const rank = news % this.size;
    return (this.failure = { depth: (news - rank) / this.size, error: errorFrom(rank, this.broadcast(rank, own)) });
  }

  /** Gives the error with which this rank leaves its work. All ranks get the same code, and so act alike on it. */
  private agreeOn(error: unknown, depth: number): unknown {
    const stack = error instanceof Error ? error.stack : undefined;
    const failure = this.failure ?? this.announce({ code: codeOf(error), message: messageOf(error), stack }, depth);
    if (failure.depth >= depth) this.failure = undefined;
    return codeOf(error) === codeOf(failure.error) ? error : failure.error;
  }
}
