// Runs a job on behalf of `run` and `resume`: signals, the time limit, and what is printed.
import { constants } from 'node:os';

import type { Command } from 'commander';

import type { Job, JobHooks } from '../batch/job.js';
import { runJob } from '../batch/job.js';
import { SOLO } from '../core/team.js';
import type { Observer } from '../simulation/observer.js';
import { asRun, Exit, EXIT_STOPPED } from './exit-status.js';
import { printJson, printReport, printWarnings } from './print.js';
import { progressBar } from './progress-bar.js';
import { joinRanks, MPI_FLAG } from './ranks.js';
import { parseWallTime, wallTimeLimit } from './wall-time.js';

export interface JobFlags {
  wallTime?: number;
  json?: boolean;
  mpi?: boolean;
}

export function withJobFlags(command: Command): Command {
  return command
    .option('--wall-time <limit>', 'save and stop after this long, as in 90, 30m, 2h or 01:30:00', parseWallTime)
    .option(...MPI_FLAG)
    .option('--json', 'print one JSON object');
}

/** npm and job launchers pass on a signal that the process has also had directly. Such an echo is no second Ctrl-C. */
const MILLISECONDS_OF_ECHO = 1000;

/** Gives the function that removes the handlers. */
function abortOnSignals(controller: AbortController, signals: readonly NodeJS.Signals[]): () => void {
  let firstInterrupt = Infinity;
  const onSignal = (signal: NodeJS.Signals): void => {
    controller.abort(signal);
    if (signal !== 'SIGINT') return;
    if (performance.now() - firstInterrupt > MILLISECONDS_OF_ECHO) process.exit(128 + constants.signals.SIGINT);
    firstInterrupt = Math.min(firstInterrupt, performance.now());
  };
  for (const signal of signals) process.on(signal, onSignal);
  return () => signals.forEach((signal) => process.off(signal, onSignal));
}

/** Passes a request to stop, which may reach only some ranks, on to `agreed` on all of them after the same step. */
function agreeingOn(request: AbortSignal, agreed: AbortController): Observer {
  return {
    observe({ team }) {
      const reason = team.first(request.aborted ? String(request.reason) : undefined);
      if (reason !== undefined) agreed.abort(reason);
    },
  };
}

function resumeCommand(folder: string): string {
  const path = folder.startsWith('-') ? `./${folder}` : folder;
  return `sharpwave resume ${/^[\w./:@+-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`}`;
}

async function carryOut(job: Job, controller: AbortController, { wallTime, json, mpi }: JobFlags): Promise<void> {
  const { until } = job.loaded.problem;
  const agreed = mpi ? new AbortController() : controller;
  const observers = [
    ...(wallTime === undefined ? [] : [wallTimeLimit(wallTime, () => controller.abort('wall-time'))]),
    ...(mpi ? [agreeingOn(controller.signal, agreed)] : []),
    ...(process.stderr.isTTY && !mpi && until !== undefined ? [progressBar(until)] : []),
  ];
  printWarnings(job.warnings);
  const { report, files, stoppedIn } = await asRun(() => runJob(job, agreed.signal, observers));

  const stopped = stoppedIn === undefined ? undefined : { by: String(agreed.signal.reason), folder: stoppedIn };
  printWarnings(report.warnings.filter((warning) => !job.warnings.includes(warning)));
  if (json) printJson({ ...report, files, stopped });
  else printReport(report, files);
  if (!stopped) return;
  const command = mpi ? `mpirun ${resumeCommand(stopped.folder)} --mpi` : resumeCommand(stopped.folder);
  console.error(`sharpwave: stopped by ${stopped.by}, and saved. Go on with: ${command}`);
  throw new Exit(EXIT_STOPPED);
}

export async function supervise(prepare: (hooks: JobHooks) => Promise<Job>, flags: JobFlags): Promise<void> {
  const controller = new AbortController();
  // Until then a signal just ends the process: nothing is lost, and a case file that hangs can be stopped.
  let removeHandlers: (() => void) | undefined;
  // mpirun kills its ranks a second after it has had one of the first two, but passes the third on.
  const signals = ['SIGINT', 'SIGTERM', ...(flags.mpi ? (['SIGUSR2'] as const) : [])] as const;
  const onAssembled = (): unknown => (removeHandlers = abortOnSignals(controller, signals));
  const communicator = flags.mpi ? await joinRanks() : undefined;
  try {
    const job = await (communicator?.team ?? SOLO).awaitTogether(() => prepare({ onAssembled, communicator }));
    await carryOut(job, controller, flags);
  } finally {
    removeHandlers?.();
  }
}
