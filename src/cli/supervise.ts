// Runs a job on behalf of `run` and `resume`: signals, the time limit, and what is printed.
import { constants } from 'node:os';

import type { Command } from 'commander';

import type { Job, JobHooks } from '../batch/job.js';
import { runJob } from '../batch/job.js';
import { asRun, Exit, EXIT_STOPPED } from './exit-status.js';
import { printJson, printReport, printWarnings } from './print.js';
import { progressBar } from './progress-bar.js';
import { parseWallTime, wallTimeLimit } from './wall-time.js';

export interface JobFlags {
  wallTime?: number;
  json?: boolean;
}

export function withJobFlags(command: Command): Command {
  return command
    .option('--wall-time <limit>', 'save and stop after this long, as in 90, 30m, 2h or 01:30:00', parseWallTime)
    .option('--json', 'print one JSON object');
}

/** npm and job launchers pass on a signal that the process has also had directly. Such an echo is no second Ctrl-C. */
const MILLISECONDS_OF_ECHO = 1000;

/** Gives the function that removes the handlers. */
function abortOnSignals(controller: AbortController): () => void {
  let firstInterrupt = Infinity;
  const onSignal = (signal: NodeJS.Signals): void => {
    controller.abort(signal);
    if (signal !== 'SIGINT') return;
    if (performance.now() - firstInterrupt > MILLISECONDS_OF_ECHO) process.exit(128 + constants.signals.SIGINT);
    firstInterrupt = Math.min(firstInterrupt, performance.now());
  };
  process.on('SIGINT', onSignal).on('SIGTERM', onSignal);
  return () => process.off('SIGINT', onSignal).off('SIGTERM', onSignal);
}

function resumeCommand(folder: string): string {
  const path = folder.startsWith('-') ? `./${folder}` : folder;
  return `sharpwave resume ${/^[\w./:@+-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`}`;
}

async function carryOut(job: Job, controller: AbortController, { wallTime, json }: JobFlags): Promise<void> {
  const observers = [
    ...(wallTime === undefined ? [] : [wallTimeLimit(wallTime, () => controller.abort('wall-time'))]),
    ...(process.stderr.isTTY && job.loaded.problem.until !== undefined ? [progressBar(job.loaded.problem.until)] : []),
  ];
  printWarnings(job.warnings);
  const { report, files, stoppedIn } = await asRun(() => runJob(job, controller.signal, observers));

  const stopped = stoppedIn === undefined ? undefined : { by: String(controller.signal.reason), folder: stoppedIn };
  printWarnings(report.warnings.filter((warning) => !job.warnings.includes(warning)));
  if (json) printJson({ ...report, files, stopped });
  else printReport(report, files);
  if (!stopped) return;
  console.error(`sharpwave: stopped by ${stopped.by}, and saved. Go on with: ${resumeCommand(stopped.folder)}`);
  throw new Exit(EXIT_STOPPED);
}

export async function supervise(prepare: (hooks: JobHooks) => Promise<Job>, flags: JobFlags): Promise<void> {
  const controller = new AbortController();
  // Until then a signal just ends the process: nothing is lost, and a case file that hangs can be stopped.
  let removeHandlers: (() => void) | undefined;
  try {
    await carryOut(
      await prepare({ onAssembled: () => (removeHandlers = abortOnSignals(controller)) }),
      controller,
      flags,
    );
  } finally {
    removeHandlers?.();
  }
}
