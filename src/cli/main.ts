import { Command, CommanderError } from 'commander';

import { SharpwaveError } from '../core/errors.js';
import { version } from '../core/version.js';
import { addBuildMpiCommand } from './build-mpi.js';
import { addConvergeCommand } from './converge.js';
import { Exit, EXIT_BAD_INPUT, EXIT_FAILED, RunFailure } from './exit-status.js';
import { addInfoCommand } from './info.js';
import { addListCommand } from './list.js';
import { addPlotCommand } from './plot.js';
import { printJson } from './print.js';
import { leaveRanks, silenceLaterRanks } from './ranks.js';
import { addResumeCommand } from './resume.js';
import { addRunCommand } from './run.js';
import { addSteadyCommand } from './steady.js';
import { addSweepCommand } from './sweep.js';

const commands = [
  addRunCommand,
  addResumeCommand,
  addSteadyCommand,
  addPlotCommand,
  addConvergeCommand,
  addSweepCommand,
  addListCommand,
  addInfoCommand,
  addBuildMpiCommand,
];

function reportFailure(thrown: unknown, asJson: boolean): number {
  if (thrown instanceof Exit) return thrown.status;
  // Commander has printed its own message.
  if (thrown instanceof CommanderError) return thrown.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
  const error = thrown instanceof RunFailure ? thrown.cause : thrown;
  if (!(error instanceof SharpwaveError)) {
    console.error(error);
    return EXIT_FAILED;
  }
  console.error(`sharpwave: ${error.message}`);
  if (asJson) printJson({ error: { code: error.code, message: error.message } });
  return thrown instanceof RunFailure ? EXIT_FAILED : EXIT_BAD_INPUT;
}

/** Runs the command line, and returns its exit status. */
export async function main(argv: readonly string[]): Promise<number> {
  const program = new Command('sharpwave')
    .description('High-order, non-oscillatory PDE solvers')
    .version(version)
    .exitOverride();
  for (const add of commands) add(program);
  if (argv.includes('--mpi')) silenceLaterRanks();
  const status = await program.parseAsync(argv).then(
    () => 0,
    (error: unknown) => reportFailure(error, argv.includes('--json')),
  );
  await leaveRanks(status);
  return status;
}
