import { existsSync } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';

import { SharpwaveError } from '../core/errors.js';
import {
  callback,
  flag,
  isRecord,
  optionsOf,
  parseOptions,
  positiveInteger,
  satisfying,
  text,
} from '../core/options.js';
import { targetOfTemporary } from '../io/files.js';
import { selectKernels } from '../kernels/backend.js';
import type { CaseParameters } from './case.js';
import type { StudyOptions } from './options.js';
import { studyShape } from './options.js';
import type { Design, PlannedRun } from './sweep-plan.js';
import { identify, planRuns } from './sweep-plan.js';
import { runOnPool } from './sweep-pool.js';
import type { FinishedRun, FailedRun, SweepResult } from './sweep-results.js';
import { ResultsFolder } from './sweep-results.js';

/** Options of `sweep`. */
export interface SweepOptions extends StudyOptions {
  /** The values of each parameter. Every combination is run. */
  vary?: Readonly<Record<string, readonly unknown[]>>;
  /** A list of runs. With `vary`, each is run in every combination. */
  runs?: readonly CaseParameters[];
  /** The folder for the results. Runs that it holds as done are skipped. */
  out?: string;
  /** The number of runs at once. By default the processors over `threads`. */
  workers?: number;
  /** The threads of each run. By default 1. */
  threads?: number;
  /** `'K/N'` takes every Nth run, from the Kth. */
  shard?: string;
  /** Keeps the final state of each run in the folder. */
  snapshots?: boolean;
  /** Keeps the results of earlier versions of the case file, which are otherwise refused. */
  acceptEdits?: boolean;
  /** Called as each run ends, once its line is written. */
  onResult?: (result: SweepResult) => unknown;
}

/** The counts and results of a sweep. */
export interface SweepSummary {
  /** In the order of the runs, those that were skipped included. */
  readonly results: readonly SweepResult[];
  readonly done: number;
  readonly failed: number;
  /** The runs that the folder held as done. */
  readonly skipped: number;
  readonly warnings: readonly string[];
}

const SNAPSHOTS = 'snapshots';
const isFilledList = (value: unknown): value is unknown[] => Array.isArray(value) && value.length > 0;

const schema = optionsOf({
  vary: satisfying<Design['vary']>(
    'an object of lists, such as { cfl: [0.2, 0.4] }, none of them empty',
    (value) => isRecord(value) && Object.values(value).every(isFilledList),
  ).default({}),
  runs: satisfying<Design['runs']>(
    'a list of one or more objects of parameters',
    (value) => isFilledList(value) && value.every(isRecord),
  ).default([{}]),
  out: text.optional(),
  workers: positiveInteger.optional(),
  shard: satisfying<string>("'K/N' with K from 1 to N, as in a job array 1-N", (value) => {
    const [, index, count] = (typeof value === 'string' && /^([1-9]\d*)\/([1-9]\d*)$/.exec(value)) || [];
    return Number(index) <= Number(count);
  }).optional(),
  snapshots: flag.default(false),
  acceptEdits: flag.default(false),
  onResult: callback<SweepOptions['onResult']>('(result)').optional(),
  ...studyShape,
}).default({});

/** A worker that is ended while it saves leaves its temporary file. */
async function removeUnfinishedSnapshots(folder: string, runs: readonly PlannedRun[]): Promise<void> {
  const names = new Set(runs.map(({ id }) => `${id}.h5`));
  for (const name of await readdir(folder).catch(() => [])) {
    if (names.has(targetOfTemporary(name) ?? '')) await rm(join(folder, name), { force: true });
  }
}

/** Checks the input and opens the folder, and returns the work that is left. */
export async function prepareSweep(target: unknown, options: unknown): Promise<() => Promise<SweepSummary>> {
  if (typeof target !== 'string') {
    const cause = 'each worker builds the problem itself, so the case must be a name or the path of a case file';
    throw new SharpwaveError('INVALID_OPTION', `sweep: ${cause}. Export the problem from a file.`);
  }
  const settings = parseOptions('sweep', schema, options);
  const { out, shard, snapshots, signal, threads = 1 } = settings;
  if (snapshots && out === undefined) {
    throw new SharpwaveError('INVALID_OPTION', 'sweep: snapshots need a folder. Give one as out.');
  }
  const backend = { backend: settings.backend, simd: settings.simd, threads };
  selectKernels(backend);
  const { location, ...identity } = await identify(target);
  const plan = await planRuns(identity.case, settings);
  const [index, count] = (shard ?? '1/1').split('/').map(Number);
  const runs = plan.runs.filter((_, position) => position % count === index - 1);
  const folder = out === undefined ? undefined : new ResultsFolder(resolve(out), shard);
  await folder?.open(identity, settings.acceptEdits);

  const root = resolve(out ?? '.');
  const snapshotOf = ({ id }: PlannedRun): string => `${SNAPSHOTS}/${id}.h5`;
  const results = new Map<string, SweepResult>();
  for (const run of runs) {
    const earlier = folder?.done.get(run.id);
    if (earlier && (!snapshots || existsSync(join(root, snapshotOf(run))))) results.set(run.id, earlier);
  }
  const pending = runs.filter(({ id }) => !results.has(id));

  const record = async (position: number, outcome: FinishedRun | FailedRun): Promise<void> => {
    const run = pending[position];
    const saved = snapshots && outcome.status === 'done' && { snapshot: snapshotOf(run) };
    const result = { id: run.id, ...identity, parameters: run.parameters, ...outcome, ...saved };
    await folder?.append(result);
    results.set(run.id, result);
    await settings.onResult?.(result);
  };

  return async () => {
    const tasks = pending.map((run) => {
      const snapshot = snapshots ? join(root, snapshotOf(run)) : undefined;
      return { location, parameters: run.parameters, backend, snapshot };
    });
    const workers = settings.workers ?? Math.max(1, Math.floor(availableParallelism() / threads));
    try {
      if (tasks.length > 0) await runOnPool(tasks, workers, record, signal);
    } finally {
      if (snapshots) await removeUnfinishedSnapshots(join(root, SNAPSHOTS), pending);
    }
    const failed = [...results.values()].filter(({ status }) => status === 'failed').length;
    return {
      results: runs.flatMap(({ id }) => results.get(id) ?? []),
      done: pending.length - failed,
      failed,
      skipped: runs.length - pending.length,
      warnings: plan.repeats > 0 ? [`${plan.repeats} of the runs repeat others, and were left out.`] : [],
    };
  };
}
