// What of a simulation goes into a snapshot, and which snapshots it takes back.
import { isDeepStrictEqual } from 'node:util';

import { nameOf } from '../boundaries/conditions.js';
import { SharpwaveError } from '../core/errors.js';
import { partitionOf } from '../grids/partition.js';
import type { State } from '../grids/state.js';
import { WRITER } from '../io/format-version.js';
import { flushTables } from '../io/series/table.js';
import type { Header, PartRecord } from '../io/snapshot/header.js';
import {
  fieldPath,
  FORMAT_VERSION,
  HISTORY_NUMBERS_PATH,
  historyPath,
  partRecord,
  raggedPath,
  spaceFieldPath,
} from '../io/snapshot/header.js';
import type { SnapshotContent, StoredArray } from '../io/snapshot/snapshot-file.js';
import { storedList, writeSnapshotFile } from '../io/snapshot/snapshot-file.js';
import type { SnapshotReader } from '../io/snapshot/snapshot-reader.js';
import { readSnapshotFile } from '../io/snapshot/snapshot-reader.js';
import { describeGrid, shapeOf, storeGrid } from '../io/snapshot/stored-grid.js';
import type { Simulation } from './simulation.js';

function headerOf(simulation: Simulation, ragged?: readonly Float64Array[]): Header {
  const { problem, wholeGrid, equation, scheme, stepper, sides, stepRule, model, integrator, progress } = simulation;
  const { states, numbers } = integrator.history;
  return {
    formatVersion: FORMAT_VERSION,
    writer: WRITER,
    name: problem.name,
    grid: storeGrid(wholeGrid).record,
    equation: partRecord(equation),
    scheme: partRecord(scheme),
    stepper: partRecord(stepper),
    boundary: Object.fromEntries(
      (simulation.meshBoundary?.groups ?? sides).map(({ name, condition }) => [name, nameOf(condition)]),
    ),
    cfl: 'cfl' in stepRule ? stepRule.cfl : undefined,
    fields: [...model.fields],
    spaceFields: simulation.spaceView && [...simulation.spaceFields],
    history: { states: states.map(({ fieldCount }) => fieldCount), numbers: numbers.length },
    ragged: ragged?.map(({ length }) => length),
    progress: progress.toRecord(),
  };
}

function arraysOf({ grid, model, integrator }: Simulation, ragged: readonly Float64Array[] = []): StoredArray[] {
  const shape = shapeOf(grid);
  const planesOf = (state: State, pathOf: (field: number) => string): StoredArray[] =>
    Array.from({ length: state.fieldCount }, (_, field) => ({
      path: pathOf(field),
      shape,
      read: (start, into) => state.readRange(field, start, into),
      write: (start, from) => state.writeRange(field, start, from),
    }));
  const { states, numbers } = integrator.history;
  return [
    ...planesOf(integrator.state, (field) => fieldPath(model.fields[field])),
    ...states.flatMap((state, index) => planesOf(state, (field) => historyPath(index, field))),
    ...(numbers.length > 0 ? [storedList(HISTORY_NUMBERS_PATH, numbers)] : []),
    ...ragged.map((list, number) => storedList(raggedPath(number), list)),
  ];
}

export async function saveSimulation(simulation: Simulation, path: string): Promise<void> {
  const content = (): SnapshotContent => {
    flushTables();
    const { grid, spaceFields } = simulation;
    const overSpace = spaceFields.map((name) =>
      storedList(spaceFieldPath(name), simulation.field(name), shapeOf(grid.space)),
    );
    const ragged = simulation.integrator.history.ragged?.save();
    return { header: headerOf(simulation, ragged), grid, arrays: [...arraysOf(simulation, ragged), ...overSpace] };
  };
  await writeSnapshotFile(path, content, partitionOf(simulation.grid));
}

function isSamePart(a: PartRecord, b: PartRecord): boolean {
  return a.name === b.name && isDeepStrictEqual(a.options, b.options);
}

function checkFits(path: string, stored: Header, own: Header): void {
  const refuse = (theirs: string, ours: string, remedy: string): never => {
    throw new SharpwaveError('INCOMPATIBLE', `restore: '${path}' ${theirs}, but this simulation ${ours}. ${remedy}`);
  };
  const otherwise = 'or give the result of readSnapshot as `initial`';
  if (JSON.stringify(stored.grid) !== JSON.stringify(own.grid)) {
    const [theirs, ours] = [stored, own].map(({ grid }) => describeGrid(grid));
    refuse(`has a grid of ${theirs}`, `has ${ours}`, `Use the same grid, ${otherwise}.`);
  }
  if (!isSamePart(stored.equation, own.equation) || !isDeepStrictEqual(stored.fields, own.fields)) {
    const [theirs, ours] = [stored, own].map(
      ({ equation, fields }) => `${equation.description} for ${fields.join(', ')}`,
    );
    refuse(`solves ${theirs}`, `solves ${ours}`, `Use the same equation, ${otherwise}.`);
  }
  const needsHistory = own.history.states.length + own.history.numbers > 0;
  if (needsHistory && !(isSamePart(stored.stepper, own.stepper) && isDeepStrictEqual(stored.history, own.history))) {
    const ours = `needs the earlier steps of ${own.stepper.description}`;
    refuse(`was made by ${stored.stepper.description}`, ours, `Use the same stepper and scheme, ${otherwise}.`);
  }
}

/** What may differ on a restart, though the result is then not that of the unbroken run. */
function changesOf(stored: Header, own: Header): string[] {
  const rule = ({ cfl }: Header): string => (cfl === undefined ? 'a given dt' : `cfl ${cfl}`);
  const sides = Object.keys(own.boundary).filter((side) => stored.boundary[side] !== own.boundary[side]);
  return [
    ...(['scheme', 'stepper'] as const)
      .filter((role) => !isSamePart(stored[role], own[role]))
      .map((role) => `${stored[role].description} to ${own[role].description}`),
    ...(stored.cfl === own.cfl ? [] : [`${rule(stored)} to ${rule(own)}`]),
    ...sides.map((side) => `${stored.boundary[side]} to ${own.boundary[side]} on ${side}`),
  ];
}

export interface RestoreHooks {
  /** The last chance to refuse: no other code runs between this and `after`. */
  before(): void;
  after(): void;
}

export async function restoreSimulation(simulation: Simulation, path: string, hooks: RestoreHooks): Promise<void> {
  const reader: SnapshotReader<void> = (stored) => {
    const own = headerOf(simulation);
    checkFits(path, stored, own);
    hooks.before();
    const { ragged } = simulation.integrator.history;
    const lists = ragged && stored.ragged?.map((length) => new Float64Array(length));
    return {
      arrays: arraysOf(simulation, lists),
      done() {
        ragged?.restore(lists ?? []);
        const { progress } = simulation;
        const changes = changesOf(stored, own).join(', and from ');
        const change = `After step ${stored.progress.steps} the run changed from ${changes}.`;
        progress.restore(stored.progress);
        if (changes !== '') progress.warn(change, change);
        hooks.after();
      },
    };
  };
  await readSnapshotFile(path, reader, simulation.grid);
}
