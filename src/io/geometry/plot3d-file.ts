// A Plot3D file does not state its layout. Each layout is tried, and the one that accounts for the whole file is taken.
import { SharpwaveError } from '../../core/errors.js';
import { show } from '../../core/text.js';
import { parseNumeral } from '../csv/numerals.js';
import { checkHeap, faultAt, readBytes, readText } from '../text-file.js';

export interface Block {
  /** The nodes along each axis. */
  readonly counts: readonly number[];
  readonly coordinates: readonly Float64Array[];
}

/** The numbers of a file, in one way of reading it. Places and sizes are in bytes, or for text in numbers. */
interface Stream {
  readonly length: number;
  readonly integerSize: number;
  readonly realSize: number;
  integer(at: number): number;
  real(at: number): number;
}

const LAYOUTS = [true, false].flatMap((hasBlanks) =>
  [true, false].flatMap((countsBlocks) => [2, 3].map((dimensions) => ({ hasBlanks, countsBlocks, dimensions }))),
);
/** In a text file, with repeats written out. V8 ends the process at an array twice as long. */
const MOST_NUMBERS = 2 ** 26;
/** A growing array is copied into one that is half as long again. */
const HEAP_PER_NUMBER = 24;

export const fileFault = (path: string, complaint: string): SharpwaveError =>
  new SharpwaveError('INVALID_FILE', `'${path}' ${complaint}`);

const product = (counts: readonly number[]): number => counts.reduce((all, count) => all * count, 1);

function blockIn(path: string, stream: Stream): Block | undefined {
  const { length, integerSize, realSize } = stream;
  const integers = (start: number, count: number): number[] =>
    Array.from({ length: count }, (_, n) => stream.integer(start + n * integerSize));
  for (const { hasBlanks, countsBlocks, dimensions } of length < 4 * integerSize ? [] : LAYOUTS) {
    const blocks = countsBlocks ? stream.integer(0) : 1;
    const start = (Number(countsBlocks) + blocks * dimensions) * integerSize;
    if (!Number.isInteger(blocks) || blocks < 1 || start > length) continue;
    const counts = integers(Number(countsBlocks) * integerSize, blocks * dimensions);
    if (!counts.every((count) => Number.isInteger(count) && count > 0)) continue;
    let nodes = 0;
    for (let at = 0; at < counts.length; at += dimensions) nodes += product(counts.slice(at, at + dimensions));
    if (start + nodes * (dimensions * realSize + Number(hasBlanks) * integerSize) !== length) continue;
    if (blocks > 1) throw fileFault(path, `has ${blocks} blocks, but a grid is one. Join them, or export one block.`);
    if (hasBlanks) {
      const blanks = integers(start + nodes * dimensions * realSize, nodes);
      if (!blanks.includes(1) || !blanks.every((blank) => Number.isInteger(blank) && Math.abs(blank) < 1e6)) continue;
      const hole = blanks.indexOf(0);
      if (hole >= 0) throw fileFault(path, `blanks out node ${hole}, but a grid has no holes. Export it without them.`);
    }
    const coordinates = counts.map((_, d) =>
      new Float64Array(nodes).map((_, node) => stream.real(start + (d * nodes + node) * realSize)),
    );
    return { counts, coordinates };
  }
  return undefined;
}

/** Fortran puts the length of each record before and after it. */
function withoutMarkers(bytes: Buffer, isLittle: boolean): Buffer | undefined {
  const markerAt = (at: number): number => (isLittle ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at));
  const records: Buffer[] = [];
  for (let at = 0; at < bytes.length;) {
    const end = at + 8 > bytes.length ? Infinity : at + 4 + markerAt(at);
    if (end + 4 > bytes.length || end === at + 4 || markerAt(end) !== markerAt(at)) return undefined;
    records.push(bytes.subarray(at + 4, end));
    at = end + 4;
  }
  return Buffer.concat(records);
}

function binaryStreams(bytes: Buffer): Stream[] {
  return [true, false].flatMap((isLittle) => {
    const { buffer, byteOffset, length } = withoutMarkers(bytes, isLittle) ?? bytes;
    const view = new DataView(buffer, byteOffset, length);
    return [8, 4].map((realSize) => ({
      length,
      integerSize: 4,
      realSize,
      integer: (at: number) => view.getInt32(at, isLittle),
      real: (at: number) => (realSize === 8 ? view.getFloat64(at, isLittle) : view.getFloat32(at, isLittle)),
    }));
  });
}

function numbersIn(path: string, text: string): number[] {
  const numbers: number[] = [];
  // Commas part the numbers, unless nothing else could be their decimal mark.
  const hasDecimalCommas = !text.includes('.') && /\d,\d+(e[+-]?\d+)?[ \t;]+[+-]?\d/i.test(text);
  text.split('\n').forEach((line, index) => {
    const words = line.replace(/[#!].*/, '').split(hasDecimalCommas ? /[\s;]+/ : /[\s,;]+/);
    // A title may come first.
    if (numbers.length === 0 && /^\s*\p{L}/u.test(line)) return;
    for (const word of words.filter(Boolean)) {
      // Fortran writes three zeros as 3*0.0.
      const [, repeats = '1', numeral] = /^(?:(\d+)\*)?(.*)$/.exec(word) ?? [];
      const value = parseNumeral(numeral, hasDecimalCommas ? ',' : '.');
      if (!Number.isFinite(value)) {
        throw faultAt(path, index + 1, `${show(word)} is not a finite number. Correct it, or export the grid again.`);
      }
      const total = numbers.length + Number(repeats);
      if (total > MOST_NUMBERS) {
        throw new SharpwaveError('TOO_LARGE', `'${path}' has more than ${MOST_NUMBERS} numbers. Export it as binary.`);
      }
      if (total >> 16 > numbers.length >> 16) checkHeap(path, 2 * text.length + HEAP_PER_NUMBER * total);
      for (let count = Number(repeats); count > 0; count--) numbers.push(value);
    }
  });
  return numbers;
}

export async function readBlock(path: string): Promise<Block> {
  const bytes = await readBytes(path);
  for (const stream of binaryStreams(bytes)) {
    const block = blockIn(path, stream);
    if (block) return block;
  }
  const remedy = 'It may be cut short, or hold a solution. Export the grid again, as one whole block.';
  // Small counts have bytes of zero beside bytes that no encoding of text would hold.
  const head = bytes.subarray(0, 12);
  if (head.includes(0) && head.some((byte) => byte > 0 && byte < 9)) {
    throw fileFault(path, `has ${bytes.length} bytes, which fit no binary Plot3D grid with its header. ${remedy}`);
  }
  const numbers = numbersIn(path, await readText(path));
  const numberAt = (at: number): number => numbers[at];
  const block = blockIn(path, {
    length: numbers.length,
    integerSize: 1,
    realSize: 1,
    integer: numberAt,
    real: numberAt,
  });
  if (block) return block;
  const start = numbers.length > 0 ? ` that starts with ${numbers.slice(0, 4).join(', ')}` : '';
  throw fileFault(path, `has ${numbers.length} numbers, which fit no Plot3D grid${start}. ${remedy}`);
}
