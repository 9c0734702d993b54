import { constants } from 'node:os';
import { resolve } from 'node:path';

import type { Command } from 'commander';

import { parseAssignment, parseValue } from '../batch/named-parts.js';
import { readRunsFile } from '../batch/runs-file.js';
import type { SweepSummary } from '../batch/sweep.js';
import { prepareSweep } from '../batch/sweep.js';
import type { SweepResult } from '../batch/sweep-results.js';
import { parseList } from '../batch/value-list.js';
import { SharpwaveError } from '../core/errors.js';
import type { BackendFlags, CaseFlags } from './case-options.js';
import { backendOf, parametersOf, withBackendFlags, withCaseFlags } from './case-options.js';
import { asRun, Exit, EXIT_FAILED, EXIT_STOPPED } from './exit-status.js';
import { printJson, printWarnings } from './print.js';

interface SweepFlags extends CaseFlags, BackendFlags {
  runs?: string;
  out?: string;
  workers?: unknown;
  shard?: string;
  snapshots?: boolean;
  acceptEdits?: boolean;
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** Every parameter's values. A repeated `--set` of one name adds to its list. */
function listsOf({ set = [], initial, ...flags }: CaseFlags): Record<string, unknown[]> {
  const lists = new Map<string, unknown[]>();
  for (const [name, value] of Object.entries(parametersOf(flags))) {
    lists.set(name, typeof value === 'string' ? parseList(value) : [value]);
  }
  if (initial !== undefined)
    lists.set(
      'initial',
      initial.split(',').map((path) => resolve(path)),
    );
  for (const setting of set) {
    const [name] = parseAssignment(setting);
    lists.set(name, [...(lists.get(name) ?? []), ...parseList(setting.slice(setting.indexOf('=') + 1))]);
  }
  return Object.fromEntries(lists);
}

function printResult(result: SweepResult): void {
  printJson(result);
  const subject = JSON.stringify(result.parameters);
  if (result.status === 'failed') console.error(`sharpwave: ${subject} failed: ${result.error.message}`);
  else printWarnings(result.warnings.map((warning) => `${subject}: ${warning}`));
}

function printSummary({ done, failed, skipped, warnings }: SweepSummary): void {
  printWarnings(warnings);
  console.error(`sharpwave: ${done} done, ${failed} failed, ${skipped} skipped as done before.`);
}

async function sweep(target: string, flags: SweepFlags): Promise<void> {
  const { out, workers, shard, snapshots, acceptEdits } = flags;
  const listed = flags.runs === undefined ? {} : await readRunsFile(flags.runs, target);
  const lists = listsOf(flags);
  const twice = Object.keys(lists).find((name) => Object.hasOwn(listed.vary ?? {}, name));
  if (twice !== undefined) {
    throw new SharpwaveError('INVALID_OPTION', `${twice} is set both by a flag and by the file of runs. Keep one.`);
  }
  const controller = new AbortController();
  const work = await prepareSweep(target, {
    ...{ out, workers, shard, snapshots, acceptEdits, ...backendOf(flags) },
    runs: listed.runs,
    vary: { ...listed.vary, ...lists },
    signal: controller.signal,
    onResult: printResult,
  });

  const stop = (signal: NodeJS.Signals): void => controller.abort(signal);
  for (const signal of STOP_SIGNALS) process.once(signal, stop);
  try {
    const summary = await asRun(work);
    printSummary(summary);
    if (summary.failed > 0) throw new Exit(EXIT_FAILED);
  } catch (error) {
    if (!controller.signal.aborted) throw error;
    const signal = controller.signal.reason as NodeJS.Signals;
    console.error(`sharpwave: stopped by ${signal}.${out === undefined ? '' : ' The same command goes on from here.'}`);
    // Without a folder there is nothing to go on from.
    throw new Exit(out === undefined ? 128 + constants.signals[signal] : EXIT_STOPPED);
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
  }
}

export function addSweepCommand(program: Command): void {
  const command = program
    .command('sweep')
    .description('run a problem for many parameters, and print a JSON line for each');
  withBackendFlags(withCaseFlags(command))
    .option('--runs <file>', 'a CSV or JSON file with the parameters of each run')
    .option('--out <directory>', 'keep the results there, and skip the runs that it holds as done')
    .option('--workers <count>', 'the runs at once; by default one for each processor', parseValue)
    .option('--shard <K/N>', 'take every Nth run, from the Kth')
    .option('--snapshots', 'keep the final snapshot of each run')
    .option('--accept-edits', 'keep the results of earlier versions of the case file')
    .option('--json', 'print an error in the input as JSON too')
    .addHelpText(
      'after',
      '\nThe parameters take lists and ranges, and every combination is run:\n  --cfl 0.2,0.4 --set gamma=1.2..1.6:0.1 --cells 50..400:x2',
    )
    .action(sweep);
}
