// run.json: all that a later process needs, besides a snapshot, to go on with a run.
import { existsSync } from 'node:fs';
import { isAbsolute, join, relative, resolve } from 'node:path';

import { SharpwaveError } from '../core/errors.js';
import { startSha256 } from '../core/hashes.js';
import { z } from '../core/options.js';
import { parseJson, readIfPresent, writePieces } from '../io/files.js';
import { refuseNewerFormat, WRITER } from '../io/format-version.js';
import type { BackendOptions } from '../kernels/backend.js';
import { outputsSchema } from './outputs.js';

export const RECORD_NAME = 'run.json';
const FORMAT_VERSION = 1;

const recordSchema = z.object({
  runId: z.string(),
  /** A name from the catalogue, or the absolute path of a case file. */
  case: z.string(),
  /** Of a case file. */
  caseDigest: z.string().optional(),
  parameters: z.record(z.unknown()),
  // The backend checks its own options.
  backend: z.custom<BackendOptions>(),
  outputs: outputsSchema,
});

const storedSchema = recordSchema.extend({ caseFromHere: z.string().optional() });

export type RunRecord = z.output<typeof recordSchema>;

export function digestOfCase(location: string): string | undefined {
  const source = isAbsolute(location) ? readIfPresent(location) : undefined;
  return source === undefined ? undefined : startSha256().update(source).digest('hex');
}

export function writeRunRecord(folder: string, record: RunRecord): Promise<void> {
  const caseFromHere = isAbsolute(record.case) ? relative(folder, record.case) : undefined;
  const stored = { formatVersion: FORMAT_VERSION, writer: WRITER, ...record, caseFromHere };
  return writePieces(join(folder, RECORD_NAME), [`${JSON.stringify(stored, undefined, 2)}\n`]);
}

export function readRunRecord(folder: string): RunRecord {
  const path = join(folder, RECORD_NAME);
  const text = readIfPresent(path);
  if (text === undefined) {
    const remedy = 'Name the folder that a run was given with --out.';
    throw new SharpwaveError('INVALID_FILE', `There is no run in '${folder}': it has no ${RECORD_NAME}. ${remedy}`);
  }
  const stored = parseJson(text);
  refuseNewerFormat(path, stored, FORMAT_VERSION);
  const { data, error } = storedSchema.safeParse(stored);
  if (!data) {
    const place = error.issues[0].path.join('.');
    const cause = `'${path}' does not describe a run${place === '' ? '' : `: its ${place} is missing or wrong`}.`;
    throw new SharpwaveError('INVALID_FILE', `${cause} Repair it, or restore a snapshot from a script.`);
  }
  const { caseFromHere, ...record } = data;
  // A project may have been moved as a whole.
  const moved = caseFromHere === undefined || existsSync(record.case) ? undefined : resolve(folder, caseFromHere);
  return moved !== undefined && existsSync(moved) ? { ...record, case: moved } : record;
}
