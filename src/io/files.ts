import { closeSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { mkdir, open, rename, rm } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

import { messageOf, SharpwaveError } from '../core/errors.js';
import { randomTag } from '../core/hashes.js';
import { isRecord } from '../core/options.js';
import { show } from '../core/text.js';

/** The code of a system error, such as `ENOENT`. */
export function systemCode(error: unknown): unknown {
  return isRecord(error) ? error.code : undefined;
}

/** The error to raise when writing to `path` threw. A SharpwaveError already says more. */
export function writeFailure(path: string, error: unknown): SharpwaveError {
  if (error instanceof SharpwaveError) return error;
  const remedy = 'Check the path, its permissions and the free space.';
  return new SharpwaveError('IO_FAILED', `Could not write '${path}': ${messageOf(error)}. ${remedy}`, { cause: error });
}

/** Runs synchronous work on `path`, and explains a system error. */
export function changing<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw writeFailure(path, error);
  }
}

/** The text of a small file, or nothing if there is no such file. */
export function readIfPresent(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    if (systemCode(error) === 'ENOENT' || systemCode(error) === 'ENOTDIR') return undefined;
    throw readFailure(path, error);
  }
}

export function readFailure(path: string, error: unknown): SharpwaveError {
  if (error instanceof SharpwaveError) return error;
  const remedy = 'Check the path and its permissions.';
  return new SharpwaveError('IO_FAILED', `Could not read '${path}': ${messageOf(error)}. ${remedy}`, { cause: error });
}

/** The value of a JSON text, or nothing if it is none. */
export function parseJson(text: string | undefined): unknown {
  try {
    return JSON.parse(text ?? '');
  } catch {
    return undefined;
  }
}

/** A path as a user may give it, made absolute so that a later change of directory does not move it. */
export function checkPath(owner: string, path: unknown): string {
  if (path instanceof URL && path.protocol === 'file:') return fileURLToPath(path);
  if (typeof path === 'string' && path !== '') return resolve(path);
  throw new SharpwaveError('INVALID_OPTION', `${owner}: the path must be a non-empty string, but got ${show(path)}.`);
}

/** The start of the final name, if `name` is that of a temporary file, as a killed process leaves behind. */
export function targetOfTemporary(name: string): string | undefined {
  return /^\.(.+)\.[0-9a-f]{12}\.tmp$/.exec(name)?.[1];
}

async function flush(path: string, mode: 'r' | 'r+'): Promise<void> {
  const handle = await open(path, mode);
  try {
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/**
 * Has `write` fill a temporary file beside `path`, flushes it and renames it, so that `path` holds the old
 * content or all of the new. Creates the folder. A SharpwaveError from `write` passes through unchanged.
 */
export async function writeAtomically(path: string, write: (temporaryPath: string) => unknown): Promise<void> {
  const folder = dirname(path);
  // The name is cut so that the temporary one is legal whenever the final one is.
  const temporaryPath = join(folder, `.${basename(path).slice(0, 48)}.${randomTag()}.tmp`);
  try {
    await mkdir(folder, { recursive: true });
    await write(temporaryPath);
    await flush(temporaryPath, 'r+');
    await rename(temporaryPath, path);
  } catch (error) {
    await rm(temporaryPath, { force: true }).catch(() => undefined);
    throw writeFailure(path, error);
  }
  // This makes the rename outlast a power cut. Windows and some network file systems cannot flush a folder.
  await flush(folder, 'r').catch(() => undefined);
}

/** Writes a file atomically from pieces. All are taken in one turn of the event loop, so no step comes between two. */
export function writePieces(path: string, pieces: Iterable<string | NodeJS.ArrayBufferView>): Promise<void> {
  return writeAtomically(path, (temporaryPath) => {
    const descriptor = openSync(temporaryPath, 'wx');
    try {
      for (const piece of pieces) writeFileSync(descriptor, piece);
    } finally {
      closeSync(descriptor);
    }
  });
}
