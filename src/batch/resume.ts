import { SharpwaveError } from '../core/errors.js';
import { brief } from '../core/text.js';
import type { BackendOptions } from '../kernels/backend.js';
import { isBefore } from '../math/instants.js';
import type { Simulation } from '../simulation/simulation.js';
import { createSimulation } from '../simulation/simulation.js';
import type { LoadedCase } from './case.js';
import { loadCase } from './case.js';
import type { Job, JobHooks } from './job.js';
import { checkOutputs, preparing } from './job.js';
import { RunFolder } from './run-folder.js';
import type { RunRecord } from './run-record.js';
import { digestOfCase, readRunRecord } from './run-record.js';

/** What is given replaces the run's own, for later restarts too. */
export interface ResumeOptions extends JobHooks {
  until?: unknown;
  backend?: BackendOptions;
}

function updated(record: RunRecord, { until, backend = {} }: ResumeOptions): RunRecord {
  const given = Object.entries(backend).filter(([, value]) => value !== undefined);
  return {
    ...record,
    caseDigest: digestOfCase(record.case),
    parameters: until === undefined ? record.parameters : { ...record.parameters, until },
    backend: { ...record.backend, ...Object.fromEntries(given) },
  };
}

/** A file of initial data is not needed once there is a snapshot, and may be gone. */
async function reload({ case: location, parameters }: RunRecord, hasSnapshot: boolean): Promise<LoadedCase> {
  if (!hasSnapshot || parameters.initial === undefined) return loadCase(location, parameters);
  const loaded = await loadCase(location, { ...parameters, initial: undefined, interpolate: undefined });
  return { ...loaded, problem: { ...loaded.problem, exact: undefined } };
}

/** Restores the first snapshot that is whole, and gives the errors of those before it by their paths. */
async function restoreNewest(simulation: Simulation, paths: string[], runId: string): Promise<Map<string, Error>> {
  const damaged = new Map<string, SharpwaveError>();
  for (const path of paths) {
    try {
      await simulation.restore(path);
    } catch (error) {
      if (!(error instanceof SharpwaveError && error.code === 'INVALID_FILE')) throw error;
      damaged.set(path, error);
      continue;
    }
    if (simulation.progress.runId === runId) return damaged;
    throw new SharpwaveError('INCOMPATIBLE', `'${path}' is from another run. Move it out of the folder.`);
  }
  const [newest] = damaged.values();
  throw new SharpwaveError('INVALID_FILE', `The run has no whole snapshot to go on from. ${newest.message}`);
}

async function resumeIn(folder: RunFolder, options: ResumeOptions): Promise<Job> {
  const stored = readRunRecord(folder.path);
  const record = updated(stored, options);
  const snapshots = folder.newestSnapshotsFirst();
  if (snapshots.length === 0 && folder.hasFinalFields()) {
    const remedy = 'Put final.h5 back, or start again with `sharpwave run --overwrite`.';
    throw new SharpwaveError(
      'INVALID_FILE',
      `The run in '${folder.path}' ended, but its snapshots are gone. ${remedy}`,
    );
  }
  const loaded = await reload(record, snapshots.length > 0);
  const simulation = createSimulation(loaded.problem, { ...record.backend, communicator: options.communicator });
  checkOutputs(simulation, record);
  options.onAssembled?.();

  simulation.progress.runId = record.runId;
  const damaged =
    snapshots.length > 0 ? await restoreNewest(simulation, snapshots, record.runId) : new Map<string, Error>();
  const { time, steps } = simulation;
  const { until = Infinity } = loaded.problem;
  if (isBefore(until, time)) {
    throw new SharpwaveError(
      'OUT_OF_RANGE',
      `until is ${until}, but the run is already at t = ${time}. Give a later time.`,
    );
  }

  const warnings = [...damaged.values()].map(
    ({ message }) => `Going back to step ${steps}, t = ${brief(time)}, since a later snapshot failed. ${message}`,
  );
  if (snapshots.length === 0) warnings.push('The run left no snapshot, so it starts again from t = 0.');
  const isEdited = record.caseDigest !== stored.caseDigest;
  if (isEdited) warnings.push(`The case file ${record.case} has changed since it last ran.`);
  const isSteady = until === Infinity && !isEdited && snapshots[damaged.size] === folder.finalSnapshot;

  for (const path of damaged.keys()) folder.setAside(path);
  folder.removeLeftovers(record.outputs);
  if (!isSteady && isBefore(time, until)) folder.reopen(steps, record.outputs);
  await folder.writeRecord(record);
  return { simulation, loaded, record, folder, warnings, isSteady };
}

/** Builds the run in a folder again, at its newest whole snapshot. A refusal changes nothing there. */
export function resumeJob(path: string, options: ResumeOptions = {}): Promise<Job> {
  // Locking would create a folder that is not there.
  readRunRecord(path);
  const folder = new RunFolder(path, options.communicator?.team);
  return preparing(folder, () => resumeIn(folder, options));
}
