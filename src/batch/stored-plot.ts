// Draws what a run left on disk.
import { existsSync, statSync } from 'node:fs';
import { extname, join } from 'node:path';

import { SharpwaveError } from '../core/errors.js';
import { readCsv } from '../io/csv/read-csv.js';
import type { AnimateOptions, PlotReport } from '../io/plot/options.js';
import { animate, plot, plotHistory } from '../io/plot/plot.js';
import { readSnapshot } from '../io/snapshot/read-snapshot.js';
import type { Solution } from '../io/solution.js';
import { catalogue } from '../problems/index.js';
import { createSimulation } from '../simulation/simulation.js';
import type { CaseParameters } from './case.js';
import { loadCase, locateCase } from './case.js';
import { snapshotsIn } from './run-folder.js';
import { readRunRecord, RECORD_NAME } from './run-record.js';

export interface StoredPlotOptions {
  /** The case whose exact solution is drawn, or false for none. By default a folder's own, if it is in the catalogue. */
  exact?: string | false;
  parameters: CaseParameters;
  /** Those of the plotting function, which checks them. */
  picture: Readonly<Record<string, unknown>>;
}

const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;

function snapshotsOf(input: string): string[] {
  if (!isFolder(input)) return [input];
  const snapshots = snapshotsIn(input);
  if (snapshots.length > 0) return snapshots;
  throw new SharpwaveError(
    'INVALID_FILE',
    `'${input}' holds no snapshots. Name the folder that a run was given with --out.`,
  );
}

/** Reads a snapshot, with the exact solution where there is one. A case file runs only if the user names it. */
async function solutionIn(input: string, path: string, { exact, parameters }: StoredPlotOptions): Promise<Solution> {
  const snapshot = await readSnapshot(path);
  const record = existsSync(join(input, RECORD_NAME)) ? readRunRecord(input) : undefined;
  const isKnown = record && catalogue.has(record.case) && record.parameters.initial === undefined;
  const target = exact ?? (isKnown ? record.case : false);
  if (target === false) return snapshot;

  // The record has the counts that its case takes, which need not be those of the axes. A stored mesh has none.
  const isSizedByParameters = record?.case === locateCase(target) || snapshot.grid.kind === 'triangles';
  const size = isSizedByParameters ? {} : { cells: snapshot.grid.axes.map((axis) => axis.cells) };
  const { problem } = await loadCase(target, { ...record?.parameters, ...parameters, ...size });
  if (!problem.exact) {
    if (exact === undefined) return snapshot;
    throw new SharpwaveError(
      'INCOMPATIBLE',
      `${target} has no exact solution. Leave --exact out, or give the case one.`,
    );
  }
  const simulation = createSimulation(problem);
  await simulation.restore(path);
  return simulation;
}

async function plotColumns(
  path: string,
  output: string,
  { field, ...picture }: StoredPlotOptions['picture'],
): Promise<PlotReport> {
  const table = await readCsv(path);
  if (!table.columns.includes('time')) {
    const remedy = 'Name a history, a file of probes, a snapshot or the folder of a run.';
    throw new SharpwaveError('INVALID_FILE', `'${path}' has no column 'time'. ${remedy}`);
  }
  const names = (field as string[] | undefined) ?? table.columns.filter((name) => name !== 'step' && name !== 'time');
  const history = Object.fromEntries(['time', ...names].map((name) => [name, table.column(name)]));
  return plotHistory(history, output, {
    stacked: field === undefined && names.length > 1,
    ...picture,
  });
}

/** A GIF has a frame for every snapshot. A still picture shows the newest of each input. */
export async function plotStored(
  inputs: readonly string[],
  output: string,
  options: StoredPlotOptions,
): Promise<PlotReport> {
  const picture = options.picture as AnimateOptions;
  if (inputs.length === 1 && extname(inputs[0]).toLowerCase() === '.csv')
    return plotColumns(inputs[0], output, options.picture);
  if (extname(output).toLowerCase() === '.gif') {
    const frames = async function* (): AsyncGenerator<Solution> {
      for (const input of inputs) for (const path of snapshotsOf(input)) yield await solutionIn(input, path, options);
    };
    return animate(frames(), output, picture);
  }
  const solutions: [string, Solution][] = [];
  for (const input of inputs)
    solutions.push([input, await solutionIn(input, snapshotsOf(input).slice(-1)[0], options)]);
  return plot(solutions.length === 1 ? solutions[0][1] : Object.fromEntries(solutions), output, picture);
}
