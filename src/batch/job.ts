// A case that runs to its end or is stopped on the way, and leaves a folder from which it can go on.
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, parse } from 'node:path';

import { messageOf, SharpwaveError } from '../core/errors.js';
import { parseOptions } from '../core/options.js';
import { onLeader } from '../core/team.js';
import { refuseBlock } from '../grids/partition.js';
import { selectFields } from '../io/field-selection.js';
import { changing } from '../io/files.js';
import type { BackendOptions } from '../kernels/backend.js';
import type { Communicator } from '../simulation/communicator.js';
import type { Observer } from '../simulation/observer.js';
import type { Simulation } from '../simulation/simulation.js';
import { createSimulation } from '../simulation/simulation.js';
import type { LoadedCase, CaseParameters } from './case.js';
import { loadCase, locateCase } from './case.js';
import { outputsSchema, recordersOf, SERIES_NAMES } from './outputs.js';
import type { RunReport } from './report.js';
import { reportOf } from './report.js';
import { RunFolder } from './run-folder.js';
import type { RunRecord } from './run-record.js';
import { digestOfCase } from './run-record.js';

/** A run that is ready to go. Making one throws for bad input, and running it for a failure. */
export interface Job {
  readonly simulation: Simulation;
  readonly loaded: LoadedCase;
  readonly record: RunRecord;
  /** Locked until the job has run. */
  readonly folder: RunFolder | undefined;
  /** What the user should hear before the run and not after it. */
  readonly warnings: readonly string[];
  /** An earlier run found the steady state. A new search could tell so only by taking a step. */
  readonly isSteady?: boolean;
}

export interface JobHooks {
  /** Called once the case's own code has run, and before the folder changes. From then on a stop should wait. */
  onAssembled?: () => void;
  /** For a distributed run. Every rank then makes and runs the job. */
  communicator?: Communicator;
}

export interface JobOptions extends JobHooks {
  folder?: string;
  overwrite?: boolean;
  /** As {@link outputsSchema} has them. */
  outputs?: unknown;
  backend?: BackendOptions;
}

export interface JobResult {
  readonly report: RunReport;
  readonly files: readonly string[];
  /** The folder to resume, if the signal stopped the run. */
  readonly stoppedIn?: string;
}

/** Unlocks the folder if `work` fails. */
export async function preparing<Result>(folder: RunFolder, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    folder.unlock();
    throw error;
  }
}

export function checkOutputs(simulation: Simulation, { outputs }: RunRecord): void {
  selectFields('outputs', simulation, { field: outputs.fields });
  if (outputs.format === 'csv') refuseBlock('--format csv', simulation.grid, 'Leave it out, which writes VTK');
  for (const recorder of recordersOf('.', outputs)) recorder.check(simulation);
}

/** Checks all input before it touches the folder, so that a mistake costs no earlier results. */
export async function createJob(target: string, parameters: CaseParameters, options: JobOptions = {}): Promise<Job> {
  const { overwrite, backend = {}, communicator } = options;
  const outputs = parseOptions('outputs', outputsSchema, options.outputs ?? {});
  const loaded = await loadCase(target, parameters);
  const simulation = createSimulation(loaded.problem, { ...backend, communicator });
  const location = locateCase(target);
  const { runId } = simulation.progress;
  const record = { runId, case: location, caseDigest: digestOfCase(location), parameters, backend, outputs };
  checkOutputs(simulation, record);
  options.onAssembled?.();

  const folder =
    options.folder === undefined ? undefined : RunFolder.claim(options.folder, record, overwrite, simulation.team);
  if (folder) await preparing(folder, () => folder.writeRecord(record));
  return { simulation, loaded, record, folder, warnings: [] };
}

/** A run that was given no folder gets one when it is stopped: here, or else among the temporary files. */
async function saveInNewFolder({ simulation, record }: Job): Promise<{ stoppedIn: string; files: string[] }> {
  const prefix = `stopped-${parse(record.case).name}-`;
  const path = onLeader(simulation.team, () => {
    try {
      return mkdtempSync(prefix);
    } catch {
      return changing(tmpdir(), () => mkdtempSync(join(tmpdir(), prefix)));
    }
  });
  const folder = new RunFolder(path, simulation.team);
  try {
    await folder.writeRecord(record);
    return { stoppedIn: path, files: [await folder.saveUnfinished(simulation, record.outputs)] };
  } finally {
    folder.unlock();
  }
}

/** Keeps the last good state, and adds to the error where. */
async function salvage({ simulation, record, folder }: Job, error: unknown): Promise<unknown> {
  if (!folder) return error;
  const outcome = await folder.saveUnfinished(simulation, record.outputs).then(
    (path) => `The last good state is in '${path}'.`,
    (failure: unknown) => `The last good state could not be saved. ${messageOf(failure)}`,
  );
  if (!(error instanceof SharpwaveError)) return error;
  return new SharpwaveError(error.code, `${error.message} ${outcome}`, { cause: error });
}

/** Says whether the run reached its end. */
async function advance(job: Job, signal: AbortSignal, observers: readonly Observer[]): Promise<boolean> {
  const { simulation, record, folder } = job;
  const recorders = folder ? recordersOf(folder.path, record.outputs) : [];
  try {
    // The record and the lock vouch for the folder, which may have been copied without its hidden files.
    for (const recorder of recorders) recorder.adopt(simulation);
    await simulation.run({ signal, observers: [...recorders, ...observers] });
    return true;
  } catch (error) {
    if (signal.aborted && error === signal.reason) return false;
    throw await salvage(job, error);
  }
}

async function saveResults(job: Job, isFinished: boolean): Promise<Omit<JobResult, 'report'>> {
  const { simulation, folder } = job;
  const { outputs } = job.record;
  if (!folder) return isFinished ? { files: [] } : saveInNewFolder(job);
  const series = (['vtk', 'csv', 'probes', 'history'] as const)
    .filter((kind) => outputs[kind])
    .map((kind) => join(folder.path, SERIES_NAMES[kind]));
  if (isFinished) return { files: [...(await folder.saveFinished(simulation, outputs)), ...series] };
  return { files: [await folder.saveUnfinished(simulation, outputs), ...series], stoppedIn: folder.path };
}

/** Runs a job once. The signal stops it with a snapshot, which is a result and not an error. */
export async function runJob(job: Job, signal: AbortSignal, observers: readonly Observer[] = []): Promise<JobResult> {
  const { simulation, loaded, folder, warnings } = job;
  try {
    const start = performance.now();
    const isFinished = job.isSteady === true || (await advance(job, signal, observers));
    const summary = { ...simulation.status(), seconds: (performance.now() - start) / 1000 };
    const saved = await saveResults(job, isFinished);
    return { ...saved, report: reportOf(simulation, summary, [...warnings, ...loaded.warnings()]) };
  } finally {
    folder?.unlock();
  }
}
