// A sweep's folder. Each shard appends to a file of its own and reads them all, so shards need no lock, even on NFS.
import { appendFile, mkdir, readdir, readFile, truncate } from 'node:fs/promises';
import { join } from 'node:path';

import { SharpwaveError } from '../core/errors.js';
import { isRecord } from '../core/options.js';
import { parseJson, writeFailure } from '../io/files.js';
import { faultAt } from '../io/text-file.js';
import type { RunReport } from './report.js';
import type { CaseIdentity, PlannedRun } from './sweep-plan.js';

export interface FinishedRun extends RunReport {
  readonly status: 'done';
  /** What the case file's `measure` returned. */
  readonly measured?: unknown;
  /** The final snapshot, as a path from the sweep's folder. */
  readonly snapshot?: string;
}

export interface FailedRun {
  readonly status: 'failed';
  /** The code of a SharpwaveError, or `CRASHED`. */
  readonly error: { readonly code: string; readonly message: string };
}

/** One line of a sweep's results. */
export type SweepResult = PlannedRun & CaseIdentity & (FinishedRun | FailedRun);

const LINE_START = '{"id":"';
const ANOTHER_FOLDER = 'Choose another folder for this sweep';

function parseResult(line: string): SweepResult | undefined {
  const value = parseJson(line);
  const isResult = isRecord(value) && [value.id, value.case, value.status].every((item) => typeof item === 'string');
  return isResult ? (value as unknown as SweepResult) : undefined;
}

/** What a crash or a power cut leaves of a line. Some file systems fill the rest with zeros. */
function isTorn(tail: string): boolean {
  const written = tail.replaceAll('\0', '');
  return LINE_START.startsWith(written) || (written.startsWith(LINE_START) && !parseResult(tail));
}

export class ResultsFolder {
  /** The runs that earlier sweeps finished, by their ids. */
  readonly done = new Map<string, SweepResult & FinishedRun>();
  readonly file: string;
  private lastWrite: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly folder: string,
    shard: string | undefined,
  ) {
    this.file = join(folder, shard === undefined ? 'results.jsonl' : `results-${shard.replace('/', '-of-')}.jsonl`);
  }

  /** Refuses a folder that is another case's before it changes anything. */
  async open(identity: CaseIdentity, acceptEdits: boolean): Promise<void> {
    await this.guarded(async () => {
      await mkdir(this.folder, { recursive: true });
      let mend = (): Promise<void> => appendFile(this.file, '');
      for (const name of (await readdir(this.folder)).sort()) {
        if (!/^results(-\d+-of-\d+)?\.jsonl$/.test(name)) continue;
        const path = join(this.folder, name);
        const bytes = await readFile(path);
        const lines = bytes.toString().split('\n');
        const isCut = isTorn(lines[lines.length - 1]);
        if (isCut) lines.pop();
        lines.forEach((line, index) => {
          if (line.trim() === '') return;
          const result = parseResult(line);
          if (!result)
            throw faultAt(path, index + 1, `this is no result of a sweep. ${ANOTHER_FOLDER}, or remove the line.`);
          this.take(result, path, identity, acceptEdits);
        });
        if (path !== this.file) continue;
        mend = () => (isCut ? truncate(path, bytes.lastIndexOf('\n') + 1) : appendFile(path, '\n'));
      }
      await mend();
    });
  }

  /** One write at a time, so that long lines do not interleave. */
  async append(result: SweepResult): Promise<void> {
    const write = this.lastWrite.then(() => appendFile(this.file, `${JSON.stringify(result)}\n`));
    this.lastWrite = write;
    await this.guarded(() => write);
  }

  private take(result: SweepResult, path: string, identity: CaseIdentity, acceptEdits: boolean): void {
    if (result.case !== identity.case) {
      throw new SharpwaveError('FILE_EXISTS', `'${path}' holds the results of ${result.case}. ${ANOTHER_FOLDER}.`);
    }
    if (result.status !== 'done') return;
    if (result.caseDigest !== identity.caseDigest && !acceptEdits) {
      const remedy = `${ANOTHER_FOLDER}, or keep them with acceptEdits (--accept-edits) if the edits leave them true`;
      throw new SharpwaveError(
        'FILE_EXISTS',
        `'${path}' holds results of another version of ${result.case}. ${remedy}.`,
      );
    }
    this.done.set(result.id, result);
  }

  private async guarded(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      throw writeFailure(this.file, error);
    }
  }
}
