// The folder that holds the results of one run. docs/file-formats.md lists its files.
import { copyFileSync, existsSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';

import { SharpwaveError } from '../core/errors.js';
import { awaitLeader, onLeader, SOLO } from '../core/team.js';
import { partitionOf } from '../grids/partition.js';
import { writeCsv } from '../io/csv/write-csv.js';
import { changing, targetOfTemporary } from '../io/files.js';
import { PIECES_SUFFIX, removeFile } from '../io/pieces.js';
import { plot } from '../io/plot/plot.js';
import { Frames } from '../io/series/frames.js';
import { markOf } from '../io/series/ownership.js';
import { VTK_EXTENSIONS, vtkExtension, writeVtk } from '../io/vtk.js';
import type { Simulation } from '../simulation/simulation.js';
import { lockFolder } from './folder-lock.js';
import type { Outputs } from './outputs.js';
import { SERIES_NAMES } from './outputs.js';
import type { RunRecord } from './run-record.js';
import { readRunRecord, RECORD_NAME, writeRunRecord } from './run-record.js';

const FINAL_SNAPSHOT = 'final.h5';
const FINAL_PICTURE = 'final.png';
const FINAL_VIEWS = ['final.csv', ...VTK_EXTENSIONS.map((extension) => `final${extension}`), FINAL_PICTURE];
const DAMAGED = '.damaged';

type Plan = Pick<RunRecord, 'outputs' | 'parameters'>;

/** Whether a run with these outputs may write a file of this name. */
function isWrittenWith(outputs: Outputs, name: string): boolean {
  const isFrame = (series: string, extension: string): boolean => new Frames(series, extension).includes(name);
  const series = (['snapshots', 'vtk', 'csv', 'history', 'probes'] as const).filter((kind) => outputs[kind]);
  return (
    [RECORD_NAME, FINAL_SNAPSHOT, ...FINAL_VIEWS].includes(name) ||
    isFrame(SERIES_NAMES.snapshots, '.h5') ||
    series.some(
      (kind) => name === markOf(SERIES_NAMES[kind]) || (kind !== 'snapshots' && name === SERIES_NAMES[kind]),
    ) ||
    (outputs.csv !== undefined && isFrame(SERIES_NAMES.csv, '.csv')) ||
    (outputs.vtk !== undefined && VTK_EXTENSIONS.some((extension) => isFrame(SERIES_NAMES.vtk, extension))) ||
    (name.endsWith(`.h5${DAMAGED}`) && isWrittenWith(outputs, name.slice(0, -DAMAGED.length)))
  );
}

/** The snapshots in a run's folder, oldest first. */
export function snapshotsIn(folder: string): string[] {
  const series = new Frames(join(folder, SERIES_NAMES.snapshots), '.h5');
  const final = join(folder, FINAL_SNAPSHOT);
  return [...series.steps().map((step) => series.pathAt(step)), ...(existsSync(final) ? [final] : [])];
}

/** Moves a snapshot. One in pieces is whole under one of the two names at every moment. */
function moveSnapshot(from: string, to: string): void {
  changing(from, () => {
    if (!existsSync(`${from}${PIECES_SUFFIX}`)) {
      renameSync(from, to);
      return;
    }
    removeFile(to);
    copyFileSync(from, to);
    renameSync(`${from}${PIECES_SUFFIX}`, `${to}${PIECES_SUFFIX}`);
    rmSync(from);
  });
}

/**
 * A folder that this run has locked. Paths are given relative to the working directory if the folder's was. In a
 * distributed run every rank makes every call, and rank 0 holds the lock, looks at the folder and tidies it.
 */
export class RunFolder {
  unlock = (): void => undefined;
  readonly finalSnapshot: string;
  private readonly snapshots: Frames;

  constructor(
    readonly path: string,
    private readonly team = SOLO,
  ) {
    this.lead(() => void (this.unlock = lockFolder(resolve(path))));
    this.finalSnapshot = join(path, FINAL_SNAPSHOT);
    this.snapshots = new Frames(join(path, SERIES_NAMES.snapshots), '.h5');
  }

  /** Locks a folder for a new run. What an earlier run wrote and what this one would replace is removed or refused. */
  static claim(path: string, plan: Plan, overwrite = false, team = SOLO): RunFolder {
    const folder = new RunFolder(path, team);
    try {
      folder.lead(() => folder.clear(plan, overwrite));
    } catch (error) {
      folder.unlock();
      throw error;
    }
    return folder;
  }

  private clear({ outputs, parameters }: Plan, overwrite: boolean): void {
    const earlier = this.earlierOutputs();
    const found = this.names().filter((name) => isWrittenWith(outputs, name) || isWrittenWith(earlier, name));
    if (found.length > 0 && !overwrite) {
      const example = found.find((name) => !name.startsWith('.')) ?? found[0];
      const resume = found.includes(RECORD_NAME) ? 'go on with that run with `sharpwave resume`, ' : '';
      const remedy = `Choose another folder, ${resume}or replace them with --overwrite.`;
      throw new SharpwaveError('FILE_EXISTS', `'${this.path}' already holds results, such as ${example}. ${remedy}`);
    }
    const input = found.find((name) => resolve(this.path, name) === parameters.initial);
    if (input !== undefined) {
      const remedy = 'Copy it elsewhere first, or choose another folder.';
      throw new SharpwaveError('FILE_EXISTS', `The run would remove its own initial data, ${input}. ${remedy}`);
    }
    this.remove(this.leftoversOf(earlier));
    // The record goes last: should this be cut short, it still says which files were the run's.
    this.remove([...found.filter((name) => name !== RECORD_NAME), RECORD_NAME]);
  }

  /** Removes the temporary files of a process that was killed, and pieces that never got their index. */
  removeLeftovers(outputs: Outputs): void {
    this.lead(() => this.remove(this.leftoversOf(outputs)));
  }

  async writeRecord(record: RunRecord): Promise<void> {
    await awaitLeader(this.team, () => writeRunRecord(this.path, record));
  }

  newestSnapshotsFirst(): string[] {
    return this.lead(() => snapshotsIn(this.path).reverse());
  }

  hasFinalFields(): boolean {
    return this.lead(() => this.names().some((name) => FINAL_VIEWS.includes(name)));
  }

  /** Keeps a damaged snapshot, under a name that no restart picks. */
  setAside(snapshot: string): void {
    this.lead(() => moveSnapshot(snapshot, `${snapshot}${DAMAGED}`));
  }

  /** For a run that goes on from `step`. Its final snapshot, if it has one, becomes one of the series. */
  reopen(step: number, { keepSnapshots }: Outputs): void {
    const { finalSnapshot, snapshots } = this;
    this.lead(() => {
      this.remove(FINAL_VIEWS);
      if (existsSync(finalSnapshot)) moveSnapshot(finalSnapshot, snapshots.pathAt(step));
      snapshots.keepLast(keepSnapshots);
    });
  }

  /** Saves a run that has not reached its end, and gives the snapshot's path. */
  async saveUnfinished(simulation: Simulation, { keepSnapshots }: Outputs): Promise<string> {
    const path = this.snapshots.pathAt(simulation.steps);
    if (!this.lead(() => existsSync(path))) await simulation.save(path);
    this.lead(() => this.snapshots.keepLast(keepSnapshots));
    return path;
  }

  /** Writes the snapshot first, since the rest can be made again from it. Gives the paths. */
  async saveFinished(simulation: Simulation, { format, fields }: Outputs): Promise<string[]> {
    const { grid } = simulation;
    const isWhole = !partitionOf(grid);
    const isCsv = format === undefined ? grid.dimensions === 1 && isWhole : format === 'csv';
    const table = join(this.path, `final${isCsv ? '.csv' : vtkExtension(grid)}`);
    const picture = join(this.path, FINAL_PICTURE);
    if (!this.lead(() => existsSync(this.finalSnapshot))) await simulation.save(this.finalSnapshot);
    await (isCsv ? writeCsv : writeVtk)(simulation, table, { field: fields });
    if (!isWhole) return [this.finalSnapshot, table];
    await plot(simulation, picture, { field: fields?.[0] });
    return [this.finalSnapshot, table, picture];
  }

  private lead<Data>(work: () => Data): Data {
    return onLeader(this.team, work);
  }

  /** Removing the name of an index that is not there removes its pieces. */
  private leftoversOf(outputs: Outputs): string[] {
    const names = this.names();
    const indices = names
      .filter((name) => name.endsWith(PIECES_SUFFIX))
      .map((name) => name.slice(0, -PIECES_SUFFIX.length));
    return [
      ...names.filter((name) => isWrittenWith(outputs, targetOfTemporary(name) ?? '')),
      ...indices.filter((name) => !names.includes(name) && isWrittenWith(outputs, name)),
    ];
  }

  private names(): string[] {
    return changing(this.path, () => readdirSync(this.path)).sort();
  }

  private remove(names: readonly string[]): void {
    for (const name of names) removeFile(join(this.path, name));
  }

  /** Without a readable record, nothing says that a file such as history.csv is a run's and not the user's. */
  private earlierOutputs(): Outputs {
    try {
      return readRunRecord(this.path).outputs;
    } catch {
      return {};
    }
  }
}
