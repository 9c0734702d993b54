// Tells a run's own series from another's. The mark is a hidden file beside the series, because a comment in a CSV
// file would trip up most readers.
import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

import { SharpwaveError } from '../../core/errors.js';
import { isRecord } from '../../core/options.js';
import { changing, parseJson, readIfPresent } from '../files.js';
import { removeFile } from '../pieces.js';

export function markOf(path: string): string {
  return join(dirname(path), `.${basename(path)}.run`);
}

const held = new Set<string>();

/** One run's right to write the series at a path. */
export class Claim {
  private readonly mark: string;

  /** `content` is whatever must be the same for one series to continue another. */
  constructor(
    private readonly path: string,
    private readonly runId: string,
    content: unknown,
  ) {
    this.mark = `${JSON.stringify({ runId, content })}\n`;
  }

  /** Declares the files that are there to be this run's. */
  stamp(): void {
    const target = markOf(this.path);
    changing(this.path, () => {
      mkdirSync(dirname(target), { recursive: true });
      writeFileSync(`${target}.next`, this.mark);
      renameSync(`${target}.next`, target);
    });
  }

  /** Keeps `existing` files if they are this run's. Otherwise they are removed or refused. */
  take(existing: readonly string[], overwrite: boolean): void {
    if (held.has(this.path)) {
      throw new SharpwaveError('BUSY', `Another observer is writing '${this.path}'. Give each its own path.`);
    }
    const found = readIfPresent(markOf(this.path));
    if (found !== this.mark) {
      if (existing.length > 0 && !overwrite) throw this.refusal(existing[0], parseJson(found));
      for (const file of existing) removeFile(file);
      this.stamp();
    }
    held.add(this.path);
  }

  /** Throws if another run has taken the series over. */
  confirm(): void {
    const found = readIfPresent(markOf(this.path));
    if (found === undefined || found === this.mark) return;
    throw new SharpwaveError('BUSY', `Another run has started to write '${this.path}'. Give each its own path.`);
  }

  release(): void {
    held.delete(this.path);
  }

  private refusal(file: string, found: unknown): SharpwaveError {
    const isOwn = isRecord(found) && found.runId === this.runId;
    const cause = isOwn ? 'holds other fields or points of this run' : 'exists, and is not from this run';
    return new SharpwaveError('FILE_EXISTS', `'${file}' ${cause}. Choose another path, or set overwrite: true.`);
  }
}
