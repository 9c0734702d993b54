// The length and SHA-256 of the whole file, as a line of text near its start. It is found and checked without HDF5,
// whose parser can loop or crash on damaged bytes. Every version of the format must keep this line as it is.
import type { FileHandle } from 'node:fs/promises';

import { startSha256 } from '../../core/hashes.js';

const LABEL = 'sharpwave snapshot, bytes ';
const LINE = new RegExp(`${LABEL}(\\d{16}), sha256 ([0-9a-f]{64})`);
/** The line lies within this many bytes of the start. */
const REACH = 8192;
const HDF5_SIGNATURE = '\x89HDF\r\n\x1a\n';

function lineOf(bytes: number, digest: string): string {
  return `${LABEL}${String(bytes).padStart(16, '0')}, sha256 ${digest}`;
}

/** What stands in the file until it is sealed, and in place of the line while the digest is taken. */
export const BLANK_CHECKSUM = lineOf(0, '0'.repeat(64));

async function headOf(handle: FileHandle): Promise<string> {
  const { buffer, bytesRead } = await handle.read(Buffer.alloc(REACH), 0, REACH, 0);
  return buffer.toString('latin1', 0, bytesRead);
}

async function digestOf(handle: FileHandle, head: string): Promise<string> {
  const hash = startSha256().update(head.replace(LINE, BLANK_CHECKSUM), 'latin1');
  const buffer = Buffer.allocUnsafe(2 ** 20);
  for (let position = head.length; ;) {
    const { bytesRead } = await handle.read(buffer, 0, buffer.length, position);
    if (bytesRead === 0) return hash.digest('hex');
    hash.update(buffer.subarray(0, bytesRead));
    position += bytesRead;
  }
}

/** Fills in the line of a file that is otherwise complete. */
export async function seal(handle: FileHandle): Promise<void> {
  const head = await headOf(handle);
  const position = head.indexOf(BLANK_CHECKSUM);
  if (position < 0) throw new Error('the place for the checksum is missing');
  const { size } = await handle.stat();
  await handle.write(lineOf(size, await digestOf(handle, head)), position, 'latin1');
}

/** Says what is wrong with the file, if anything is. */
export async function findDamage(handle: FileHandle): Promise<string | undefined> {
  const head = await headOf(handle);
  const { size } = await handle.stat();
  const line = LINE.exec(head);
  if (size === 0) return 'it is empty';
  if (!line) {
    return head.startsWith(HDF5_SIGNATURE)
      ? "it has no checksum, so it is another program's HDF5 file, or its start is damaged or cut short"
      : 'it is not an HDF5 file, or its start is damaged';
  }
  const [written, digest] = [Number(line[1]), line[2]];
  if (written === 0) return 'its writing was never finished';
  if (size < written) return `it is cut short, to ${size} of ${written} bytes`;
  if (size === written && digest === (await digestOf(handle, head))) return undefined;
  return 'its checksum does not match, so it was damaged or edited after it was written';
}
