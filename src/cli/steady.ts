import type { Command } from 'commander';

import { loadCase } from '../batch/case.js';
import { parseValue } from '../batch/named-parts.js';
import { reportOf } from '../batch/report.js';
import { RunFolder } from '../batch/run-folder.js';
import { SharpwaveError } from '../core/errors.js';
import { SOLO } from '../core/team.js';
import { createSimulation } from '../simulation/simulation.js';
import { checkSteadyOptions } from '../simulation/steady.js';
import type { BackendFlags, CaseFlags } from './case-options.js';
import { backendOf, parametersOf, withBackendFlags, withCaseFlags } from './case-options.js';
import { asRun, Exit, EXIT_FAILED } from './exit-status.js';
import { printJson, printReport, printWarnings } from './print.js';
import { joinRanks, MPI_FLAG } from './ranks.js';

interface SteadyFlags extends CaseFlags, BackendFlags {
  tolerance?: number;
  maxSteps?: number;
  patience?: number;
  out?: string;
  overwrite?: boolean;
  json?: boolean;
  mpi?: boolean;
}

async function steady(target: string, flags: SteadyFlags): Promise<void> {
  const parameters = parametersOf(flags);
  if (parameters.until !== undefined) {
    throw new SharpwaveError('INVALID_OPTION', 'steady: a steady run has no final time. Bound it with --max-steps.');
  }
  const limits = { tolerance: flags.tolerance, maxSteps: flags.maxSteps, patience: flags.patience };
  checkSteadyOptions(limits);
  const communicator = flags.mpi ? await joinRanks() : undefined;
  const team = communicator?.team ?? SOLO;
  const loaded = await team.awaitTogether(() => loadCase(target, parameters, 0));
  const simulation = createSimulation(loaded.problem, { ...backendOf(flags), communicator });
  const plan = { outputs: {}, parameters };
  const folder = flags.out === undefined ? undefined : RunFolder.claim(flags.out, plan, flags.overwrite, team);
  const converged = await asRun(async () => {
    const summary = await simulation.runToSteady(limits);
    const files = folder ? await folder.saveFinished(simulation, {}) : [];
    const report = reportOf(simulation, summary, loaded.warnings());
    const verdict = `${summary.residual.toExponential(2)}, ${summary.converged ? 'converged' : `not converged (${summary.outcome})`}`;
    printWarnings(report.warnings);
    if (flags.json) printJson({ ...report, files });
    else printReport(report, files, [['Residual', verdict]]);
    return summary.converged;
  }).finally(folder?.unlock);
  if (!converged) throw new Exit(EXIT_FAILED);
}

export function addSteadyCommand(program: Command): void {
  const command = withBackendFlags(withCaseFlags(program.command('steady').description('find a steady state')))
    .option('--tolerance <residual>', 'the relative change per time that counts as steady', parseValue)
    .option('--max-steps <count>', 'give up after so many steps, with exit status 1', parseValue)
    .option('--patience <count>', 'give up after so many steps without progress', parseValue)
    .option('--out <directory>', 'write the snapshot, fields and picture there')
    .option('--overwrite', 'replace the results of an earlier run in that directory')
    .option(...MPI_FLAG)
    .option('--json', 'print one JSON object, with the history of the residual')
    .action(steady);
  command.options.find(({ long }) => long === '--until')?.hideHelp();
}
