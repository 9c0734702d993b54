// The flags of every command that runs a case.
import { resolve } from 'node:path';

import type { Command } from 'commander';

import type { CaseParameters } from '../batch/case.js';
import { COMMON_PARAMETERS } from '../batch/case.js';
import { parseAssignment, parseValue } from '../batch/named-parts.js';
import type { BackendOptions } from '../kernels/backend.js';

/** As parsed, and not yet checked: the library does that, with the same messages as for a script. */
export interface CaseFlags {
  cells?: string;
  scheme?: string;
  stepper?: string;
  cfl?: unknown;
  dt?: unknown;
  until?: unknown;
  initial?: string;
  interpolate?: boolean;
  set?: string[];
}

export interface BackendFlags {
  backend?: unknown;
  threads?: unknown;
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function withCaseFlags(
  command: Command,
  cellsHelp = 'cells along each axis, as in 512x256; one count keeps the proportions',
): Command {
  return command
    .argument('<problem>', 'a name from `sharpwave list`, or a case file')
    .option('--cells <counts>', cellsHelp)
    .option('--scheme <name[:option=value,...]>', 'as in weno:weights=jiang-shu')
    .option('--stepper <name>', 'as in sspRk4')
    .option('--cfl <number>', 'the CFL number', parseValue)
    .option('--dt <step>', 'a fixed step, in place of --cfl', parseValue)
    .option('--until <time>', 'the final time', parseValue)
    .option('--initial <file>', 'start from the fields in a CSV file or a snapshot')
    .option('--interpolate', 'let the initial file be on another grid')
    .option('--set <name=value>', 'a parameter of the problem; may be repeated', collect);
}

export function withBackendFlags(command: Command): Command {
  return command
    .option('--backend <name>', 'native or reference')
    .option('--threads <count>', 'the most threads to use', parseValue);
}

export function parametersOf({ set = [], ...given }: CaseFlags): CaseParameters {
  // A run may be resumed from another folder.
  const flags = Object.entries({ ...given, initial: given.initial && resolve(given.initial) }).filter(
    ([name, value]) => COMMON_PARAMETERS.includes(name) && value !== undefined,
  );
  return Object.fromEntries([...set.map(parseAssignment), ...flags]);
}

export function backendOf({ backend, threads }: BackendFlags): BackendOptions {
  return { backend, threads } as BackendOptions;
}
