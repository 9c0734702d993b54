// Reads a user's text file, however it was saved. Every reader of such files starts here.
import { readFile, stat } from 'node:fs/promises';
import { getHeapStatistics } from 'node:v8';

import { SharpwaveError } from '../core/errors.js';
import { checkMemory, gigabytes } from '../core/memory.js';
import { readFailure, systemCode } from './files.js';

/** Stands for bytes that are not UTF-8. A title may hold them; a reader refuses them in text that it uses. */
const UNDECODED = '\ufffd';

/** Node reads no more at once, and V8 has no longer string. */
const [MOST_BYTES, MOST_TEXT_BYTES] = [2e9, 5e8];
/** Of the JavaScript heap, whose exhaustion ends the process. Readers keep copies of a text, and objects for its lines. */
const [HEAP_PER_BYTE, HEAP_PER_LINE] = [4, 100];
const SMALLER = 'Use a coarser file, or a binary format';

const NOT_TEXT: readonly (readonly [string, string])[] = [
  ['PK\x03\x04', 'a workbook or a zip archive. Save the sheet as CSV, or unpack the archive'],
  ['\xd0\xcf\x11\xe0', 'a workbook. Save the sheet as CSV'],
  ['\x1f\x8b', 'compressed. Unpack it first'],
  ['\x89HDF', 'an HDF5 file. Open a snapshot with readSnapshot'],
];

/** The bytes in a code unit, and their order. Without a byte-order mark, the zeros in Latin text show them. */
function unitOf(bytes: Buffer): { size: number; isBigEndian: boolean } {
  const head = bytes.subarray(0, 4096);
  const start = head.toString('hex', 0, 4);
  const isMostlyZero = (offset: number, size: number): boolean =>
    head.filter((byte, index) => byte === 0 && index % size === offset).length > head.length / size / 2;
  if (isMostlyZero(1, 4) && isMostlyZero(2, 4)) return { size: 4, isBigEndian: bytes[0] === 0 };
  if (start.startsWith('fffe') || isMostlyZero(1, 2)) return { size: 2, isBigEndian: false };
  if (start.startsWith('feff') || isMostlyZero(0, 2)) return { size: 2, isBigEndian: true };
  return { size: 1, isBigEndian: false };
}

function decode(bytes: Buffer): string {
  const { size, isBigEndian } = unitOf(bytes);
  if (size === 1) return bytes.toString('utf8');
  const whole = bytes.subarray(0, bytes.length - (bytes.length % size));
  const rest = whole.length < bytes.length ? UNDECODED : '';
  if (size === 2) return (isBigEndian ? whole.swap16() : whole).toString('utf16le') + rest;
  if (isBigEndian) whole.swap32();
  const characters = Array.from({ length: whole.length / 4 }, (_, index) => {
    const code = whole.readUInt32LE(4 * index);
    return code > 0x10ffff ? UNDECODED : String.fromCodePoint(code);
  });
  return characters.join('') + rest;
}

function checkSize(path: string, bytes: number, most: number): void {
  if (bytes <= most) return;
  const cause = `'${path}' has ${gigabytes(bytes)}, but such a file may have ${gigabytes(most)}`;
  throw new SharpwaveError('TOO_LARGE', `${cause}. ${SMALLER}.`);
}

/** Refuses a file of which a reader would make so many bytes of strings and objects. */
export function checkHeap(path: string, bytes: number): void {
  const limit = getHeapStatistics().heap_size_limit;
  if (bytes <= limit) return;
  const cause = `Reading '${path}' takes about ${gigabytes(bytes)}, but Node's heap is limited to ${gigabytes(limit)}`;
  throw new SharpwaveError('TOO_LARGE', `${cause}. Raise that with NODE_OPTIONS=--max-old-space-size=MEGABYTES.`);
}

function countLines(bytes: Buffer): number {
  const count = (end: number): number => {
    let found = 0;
    for (let at = bytes.indexOf(end); at >= 0; at = bytes.indexOf(end, at + 1)) found++;
    return found;
  };
  return count(0x0a) || count(0x0d);
}

export async function readBytes(path: string, most = MOST_BYTES): Promise<Buffer> {
  try {
    const { size } = await stat(path);
    checkSize(path, size, most);
    // The bytes, and what is made of them.
    checkMemory(`Reading '${path}'`, 2 * size, SMALLER);
    return await readFile(path);
  } catch (error) {
    if (error instanceof SharpwaveError) throw error;
    if (systemCode(error) !== 'ENOENT') throw readFailure(path, error);
    throw new SharpwaveError('INVALID_FILE', `There is no file '${path}'. Check the path.`, { cause: error });
  }
}

/** The text of a file in UTF-8, UTF-16 or UTF-32, without byte-order marks, and with `\n` at the ends of its lines. */
export async function readText(path: string): Promise<string> {
  const bytes = await readBytes(path, MOST_TEXT_BYTES);
  checkHeap(path, HEAP_PER_BYTE * bytes.length + HEAP_PER_LINE * countLines(bytes));
  return textOf(path, bytes);
}

/** As {@link readText}, for bytes that have been read. It may change them. */
export function textOf(path: string, bytes: Buffer): string {
  const kind = NOT_TEXT.find(([magic]) => bytes.toString('latin1', 0, magic.length) === magic);
  if (kind) throw new SharpwaveError('INVALID_FILE', `'${path}' is ${kind[1]}.`);
  checkSize(path, bytes.length, MOST_TEXT_BYTES);
  checkHeap(path, HEAP_PER_BYTE * bytes.length);
  const text = decode(bytes);
  if (text.includes('\0')) {
    throw new SharpwaveError('INVALID_FILE', `'${path}' is not text, or is damaged. Save it again as UTF-8.`);
  }
  // Old DOS programs end a file with Ctrl-Z.
  const end = text.endsWith('\x1a') ? -1 : undefined;
  return text
    .slice(0, end)
    .replaceAll('\ufeff', '')
    .replace(/\r\r?\n|\r/g, '\n');
}

/** What to add to a complaint about this text, if its encoding is the cause. Legacy code pages cannot be told apart. */
export function encodingRemedy(text: string): string | undefined {
  return text.includes(UNDECODED) ? 'The file is in a legacy code page. Save it as UTF-8.' : undefined;
}

/** A fault at a line of a file. */
export function faultAt(path: string, line: number, complaint: string): SharpwaveError {
  return new SharpwaveError('INVALID_FILE', `'${path}', line ${line}: ${complaint}`);
}
