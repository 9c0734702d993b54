import { cpus } from 'node:os';

import type { Command } from 'commander';

import { brief } from '../core/text.js';
import { version } from '../core/version.js';
import { blockCount } from '../grids/partition.js';
import { backendInfo, supportedTargets } from '../kernels/backend.js';
import { describeBackend, printJson, printTable } from './print.js';

async function mpiInUse(): Promise<string | undefined> {
  const { mpiLibrary } = await import('../distributed/addon.js');
  try {
    return mpiLibrary();
  } catch {
    return undefined;
  }
}

/** Checks every file of a snapshot, and holds none of its fields. */
async function describeSnapshot(path: string, json: boolean | undefined): Promise<void> {
  const { readSnapshotFile } = await import('../io/snapshot/snapshot-reader.js');
  const { describeGrid } = await import('../io/snapshot/stored-grid.js');
  const { timeOf } = await import('../io/snapshot/header.js');
  const header = await readSnapshotFile(path, (found) => ({ arrays: [], done: () => found }));
  const { formatVersion, writer, name, equation, scheme, stepper, fields, progress, pieces } = header;
  const facts = {
    ...{ formatVersion, writer, problem: name, equation: equation.description, grid: describeGrid(header.grid) },
    ...{
      scheme: scheme.description,
      stepper: stepper.description,
      fields,
      time: timeOf(header),
      steps: progress.steps,
    },
    pieces: pieces && blockCount(pieces.cuts),
  };
  if (json) {
    printJson(facts);
    return;
  }
  printTable([
    ['Problem', `${name === undefined ? '' : `${name}: `}${facts.equation} on ${facts.grid}`],
    ['Scheme', `${facts.scheme}, ${facts.stepper}`],
    ['Reached', `t = ${brief(facts.time)} in ${facts.steps} steps`],
    ['Fields', fields.join(', ')],
    [
      'Format',
      `version ${formatVersion}, by ${writer}, ${facts.pieces === undefined ? 'in one file' : `pieces: ${facts.pieces}`}`,
    ],
  ]);
}

async function info(snapshot: string | undefined, { json }: { json?: boolean }): Promise<void> {
  if (snapshot !== undefined) return describeSnapshot(snapshot, json);
  const facts = {
    version,
    node: process.versions.node,
    platform: `${process.platform}-${process.arch}`,
    processor: cpus().at(0)?.model ?? 'unknown',
    ...backendInfo(),
    simdTargets: supportedTargets(),
    mpi: await mpiInUse(),
  };
  if (json) {
    printJson(facts);
    return;
  }
  printTable([
    ['sharpwave', version],
    ['Node', `${facts.node} on ${facts.platform}`],
    ['Processor', facts.processor],
    ['Backend', describeBackend(facts)],
    ['SIMD targets', facts.simdTargets.join(', ') || 'none'],
    ['MPI', facts.mpi ?? 'none; see `sharpwave build-mpi`'],
  ]);
}

export function addInfoCommand(program: Command): void {
  program
    .command('info')
    .description('show the version and the backend in use, or check and describe a snapshot')
    .argument('[snapshot]', 'an HDF5 file of a run')
    .option('--json', 'print one JSON object')
    .action(info);
}
