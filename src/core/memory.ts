// The system hands out memory that it does not have, and kills the process when that is first used. So sizes are
// checked beforehand.
import { readFileSync } from 'node:fs';
import { freemem, totalmem } from 'node:os';

import { SharpwaveError } from './errors.js';
import { brief } from './text.js';

/** The longest typed array in Node 20, less room for alignment. It also lets offsets fit in 32 bits. */
export const MOST_VALUES = 2 ** 32 - 64;
/** Less than this is granted without asking the system, which would slow the making of small simulations. */
const UNCHECKED_BYTES = 2 ** 25;
/** What Node and the libraries take. */
const RESERVED_BYTES = 2 ** 27;

export const gigabytes = (bytes: number): string => `${brief(Number((bytes / 1e9).toPrecision(3)))} GB`;

/** Those of `ulimit -d` and `ulimit -v`. */
function processLimits(): number[] {
  try {
    const limits = readFileSync('/proc/self/limits', 'utf8').matchAll(/^Max (?:data size|address space) +(\d+)/gm);
    return Array.from(limits, (match) => Number(match[1]));
  } catch {
    return [];
  }
}

/**
 * The bytes that one of so many processes on this machine may use. What it holds now counts as available, since that
 * may be garbage. Only Linux counts its file cache as free, and ranks would see each other's blocks as taken.
 */
export function availableMemory(processes = 1): number {
  const isFreeKnown = process.platform === 'linux' && processes === 1;
  const machine = isFreeKnown ? freemem() + process.memoryUsage.rss() : totalmem() / processes;
  const container = process.constrainedMemory() || Infinity;
  return Math.max(0, Math.min(machine, container, ...processLimits()) - RESERVED_BYTES);
}

/** `subject` is what takes the bytes, in the singular. */
export function checkMemory(subject: string, bytes: number, remedy = 'Use fewer cells', processes = 1): void {
  if (bytes < UNCHECKED_BYTES) return;
  const available = availableMemory(processes);
  if (bytes <= available) return;
  const cause = `${subject} takes at least ${gigabytes(bytes)}, but ${gigabytes(available)} of memory is available`;
  throw new SharpwaveError('TOO_LARGE', `${cause}. ${remedy}.`);
}

/** As {@link checkMemory}, for one array of doubles. */
export function checkArray(subject: string, values: number, remedy = 'Use fewer cells'): void {
  if (values > MOST_VALUES) {
    const cause = `${subject} takes ${gigabytes(8 * values)}, which is more than an array can hold`;
    throw new SharpwaveError('TOO_LARGE', `${cause}. ${remedy}.`);
  }
  checkMemory(subject, 8 * values, remedy);
}

/** Names a failed allocation, in V8 or in the addon, which no check foresaw. Any other error comes back as it is. */
export function asOutOfMemory(error: unknown): unknown {
  const messages = /^(Array buffer allocation failed|Invalid typed array length: \d|std::bad_alloc)/;
  if (!(error instanceof Error && messages.test(error.message))) return error;
  return new SharpwaveError('TOO_LARGE', 'Memory has run out. Use fewer cells.', { cause: error });
}
