// One run of a sweep, in a worker thread.
import { Console } from 'node:console';

import { messageOf, SharpwaveError } from '../core/errors.js';
import type { BackendOptions } from '../kernels/backend.js';
import type { Simulation } from '../simulation/simulation.js';
import { createSimulation } from '../simulation/simulation.js';
import type { CaseParameters } from './case.js';
import { loadCase } from './case.js';
import { reportOf } from './report.js';
import type { FinishedRun, FailedRun } from './sweep-results.js';

export interface Task {
  readonly location: string;
  readonly parameters: CaseParameters;
  readonly backend: BackendOptions;
  /** Where to save the final state. */
  readonly snapshot: string | undefined;
}

// Standard output is for the JSON lines, whatever a case file prints.
globalThis.console = new Console(process.stderr);

/** The measures as JSON will hold them, so that a result is the same when it is fresh and when it is read back. */
async function measureWith(
  measure: unknown,
  simulation: Simulation,
  parameters: CaseParameters,
  warnings: string[],
): Promise<unknown> {
  const lost = new Set<string>();
  try {
    const value = await (measure as (simulation: Simulation, parameters: CaseParameters) => unknown)(
      simulation,
      parameters,
    );
    const json = JSON.stringify(value ?? null, (_, item: unknown) => {
      if (typeof item === 'number' && !Number.isFinite(item)) lost.add(String(item));
      return ArrayBuffer.isView(item) ? Array.from(item as Float64Array) : item;
    });
    if (lost.size > 0) warnings.push(`measure gave ${[...lost].join(' and ')}, which JSON holds as null.`);
    return JSON.parse(json);
  } catch (error) {
    throw new SharpwaveError('CALLBACK_FAILED', `The case's measure failed: ${messageOf(error)}`, { cause: error });
  }
}

export default async function run({ location, parameters, backend, snapshot }: Task): Promise<FinishedRun | FailedRun> {
  try {
    const loaded = await loadCase(location, parameters);
    const simulation = createSimulation(loaded.problem, backend);
    const summary = await simulation.run();
    const report = reportOf(simulation, summary, loaded.warnings());
    if (snapshot !== undefined) await simulation.save(snapshot);
    if (loaded.measure === undefined) return { status: 'done', ...report };
    const warnings = [...report.warnings];
    const measured = await measureWith(loaded.measure, simulation, parameters, warnings);
    return { status: 'done', ...report, warnings, measured };
  } catch (error) {
    const code = error instanceof SharpwaveError ? error.code : 'CRASHED';
    return { status: 'failed', error: { code, message: messageOf(error) } };
  }
}
