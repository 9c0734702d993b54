// Reads words and numbers from the bytes of a mesh file, and says where a fault is.
import { SharpwaveError } from '../../core/errors.js';
import { show } from '../../core/text.js';
import { faultAt } from '../text-file.js';

const [NEWLINE, SPACE, MINUS, ZERO] = Buffer.from('\n -0');
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;
/** No number is longer, so a longer word need not be made into a string. */
const LONGEST_WORD = 400;
export const WRITE_AGAIN = 'Export the mesh again.';

/** Numbers as text or as bytes. `what` completes the sentence "expected ...". */
export interface Numbers {
  integer(what: string): number;
  /** A count, or the tag of a node or an element. */
  size(what: string): number;
  real(what: string): number;
  /** The fewest bytes that a number takes. */
  readonly leastBytes: number;
}

export class Scanner implements Numbers {
  readonly leastBytes = 2;
  at = 0;

  constructor(
    readonly path: string,
    readonly bytes: Buffer,
    /** A fault is then placed by its byte, and not by its line. */
    private readonly isBinary = false,
  ) {}

  /** Skips white space, and says whether anything is left. */
  hasMore(): boolean {
    const { bytes } = this;
    while (this.at < bytes.length && bytes[this.at] <= SPACE) this.at++;
    return this.at < bytes.length;
  }

  /** The next byte that is not white space, as a character. */
  peek(): string {
    return this.hasMore() ? String.fromCharCode(this.bytes[this.at]) : '';
  }

  word(what: string): string {
    if (!this.hasMore()) throw this.cutShort(what);
    const { bytes, at: start } = this;
    while (this.at < bytes.length && bytes[this.at] > SPACE) this.at++;
    return bytes.toString('latin1', start, Math.min(this.at, start + LONGEST_WORD));
  }

  expect(word: string): void {
    const found = this.word(word);
    if (found !== word) throw this.unexpected(word, found);
  }

  /** Moves past the end of the line. */
  skipLine(): void {
    const end = this.bytes.indexOf(NEWLINE, this.at);
    this.at = end < 0 ? this.bytes.length : end + 1;
  }

  /** The rest of the line, trimmed. It stops at the line's end, so that a fault is placed on it. */
  restOfLine(): string {
    const [start, end] = [this.at, this.bytes.indexOf(NEWLINE, this.at)];
    this.at = end < 0 ? this.bytes.length : end;
    return this.bytes.toString('utf8', start, Math.min(this.at, start + LONGEST_WORD)).trim();
  }

  integer(what: string): number {
    if (!this.hasMore()) throw this.cutShort(what);
    const { bytes, at: start } = this;
    const first = bytes[start] === MINUS ? start + 1 : start;
    let [at, value] = [first, 0];
    for (; at < bytes.length && bytes[at] >= ZERO && bytes[at] < ZERO + 10; at++)
      value = 10 * value + (bytes[at] - ZERO);
    if (at === first || (at < bytes.length && bytes[at] > SPACE) || !Number.isSafeInteger(value)) {
      throw this.unexpected(what, this.word(what));
    }
    this.at = at;
    return first > start ? -value : value;
  }

  size(what: string): number {
    const value = this.integer(what);
    if (value < 0) throw this.unexpected(what, value);
    return value;
  }

  real(what: string): number {
    const word = this.word(what);
    let value = DECIMAL.test(word) ? Number(word) : Infinity;
    // Fortran writes the exponent of a double with D.
    if (Number.isNaN(value)) value = Number(word.replace(/d/i, 'e'));
    if (!Number.isFinite(value) || word.length === LONGEST_WORD) throw this.unexpected(what, word);
    return value;
  }

  /** Refuses a count of items that the rest of the file cannot hold, before anything of that size is made. */
  checkFits(count: number, items: string, bytesEach: number): number {
    const left = this.bytes.length - this.at;
    if (count >= 0 && count * bytesEach <= left) return count;
    throw this.fault(
      `it claims ${count} ${items}, but only ${left} bytes follow. It is cut short or damaged. ${WRITE_AGAIN}`,
    );
  }

  cutShort(what: string): SharpwaveError {
    return this.fault(`the file ends where ${what} should be. ${WRITE_AGAIN}`);
  }

  unexpected(what: string, found: unknown): SharpwaveError {
    return this.fault(`expected ${what}, but found ${show(found)}. ${WRITE_AGAIN}`);
  }

  fault(complaint: string): SharpwaveError {
    const { path, bytes, at } = this;
    if (this.isBinary) return new SharpwaveError('INVALID_FILE', `'${path}', byte ${at}: ${complaint}`);
    let line = 1;
    for (let byte = 0; byte < Math.min(at, bytes.length - 1); byte++) if (bytes[byte] === NEWLINE) line++;
    return faultAt(path, line, complaint);
  }
}

/** Reads on from where the scanner stands. */
export class BinaryNumbers implements Numbers {
  readonly leastBytes = 4;
  private readonly view: DataView;

  constructor(
    private readonly scanner: Scanner,
    private readonly isLittleEndian: boolean,
    private readonly sizeBytes: number,
  ) {
    const { buffer, byteOffset, length } = scanner.bytes;
    this.view = new DataView(buffer, byteOffset, length);
  }

  integer(what: string): number {
    return this.view.getInt32(this.take(4, what), this.isLittleEndian);
  }

  size(what: string): number {
    const { view, isLittleEndian } = this;
    const at = this.take(this.sizeBytes, what);
    const first = view.getUint32(at, isLittleEndian);
    if (this.sizeBytes === 4) return first;
    const second = view.getUint32(at + 4, isLittleEndian);
    return isLittleEndian ? first + second * 2 ** 32 : first * 2 ** 32 + second;
  }

  real(what: string): number {
    return this.view.getFloat64(this.take(8, what), this.isLittleEndian);
  }

  private take(count: number, what: string): number {
    const { scanner } = this;
    if (scanner.at + count > scanner.bytes.length) throw scanner.cutShort(what);
    return (scanner.at += count) - count;
  }
}
