// The observers that write files.
import { extname } from 'node:path';

import { messageOf, SharpwaveError } from '../core/errors.js';
import type { z } from '../core/options.js';
import { flag, isRecord, optionsOf, parseOptions, positiveInteger, satisfying } from '../core/options.js';
import type { Point } from '../core/point.js';
import { isVelocity } from '../core/point.js';
import { show } from '../core/text.js';
import { refuseBlock } from '../grids/partition.js';
import { writeCsv } from '../io/csv/write-csv.js';
import type { WriteOptions } from '../io/field-selection.js';
import { blocksOf, fieldsSchema, selectAlike, selectFields } from '../io/field-selection.js';
import { checkPath } from '../io/files.js';
import { Collection } from '../io/series/collection.js';
import { Frames } from '../io/series/frames.js';
import { Table } from '../io/series/table.js';
import { vtkExtension, writeVtk } from '../io/vtk.js';
import type { Observer, Timing } from './observer.js';
import { timingShape } from './observer.js';
import type { Row, Series } from './recorder.js';
import { Recorder } from './recorder.js';
import type { Simulation } from './simulation.js';

/** Where and when a recorder writes. */
export interface RecordOptions extends Timing {
  /** The file. A series of files has the step added to this name, as in `flow-000000040.vti`. */
  path: string;
  /** Removes another run's files at this path, which are otherwise refused. A run always continues its own. */
  overwrite?: boolean;
}

/** Options of `recordSnapshots`. */
export interface RecordSnapshotsOptions extends RecordOptions {
  /** Keeps only so many of the latest. By default all stay. */
  keep?: number;
}

/** Options of `recordVtk`, `recordCsv` and `recordHistory`. */
export interface RecordFieldsOptions<Field extends string = string> extends RecordOptions, WriteOptions<Field> {}

/** Options of `recordProbes`. */
export interface RecordProbesOptions<Field extends string = string> extends RecordFieldsOptions<Field> {
  /** Positions by their names. Those in an array are called `probe1`, `probe2` and so on. */
  points: Readonly<Record<string, Partial<Point>>> | readonly Partial<Point>[];
}

function shapeFor(...extensions: string[]): typeof timingShape & {
  path: z.ZodType<string>;
  overwrite: z.ZodOptional<typeof flag>;
} {
  const path = satisfying<string>(
    `a path that ends in ${extensions.join(' or ')}`,
    (value) => typeof value === 'string' && extensions.includes(extname(value).toLowerCase()),
  ).transform((value) => checkPath('path', value));
  return { path, ...timingShape, overwrite: flag.optional() };
}

export const pointsSchema = satisfying<RecordProbesOptions['points']>(
  'one or more positions by name, such as { inlet: { x: 0.1 } }, or an array of them',
  (points) =>
    (isRecord(points) || Array.isArray(points)) &&
    Object.keys(points).length > 0 &&
    Object.values(points).every(isRecord),
);

const snapshotsSchema = optionsOf({ ...shapeFor('.h5', '.hdf5'), keep: positiveInteger.optional() });
const vtkSchema = optionsOf({ ...shapeFor('.pvd'), field: fieldsSchema });
const csvSchema = optionsOf({ ...shapeFor('.csv'), field: fieldsSchema });
const probesSchema = optionsOf({ ...csvSchema.shape, points: pointsSchema });

/** Saves snapshots: `state.h5` gives `state-000000040.h5` at step 40. */
export function recordSnapshots(options: RecordSnapshotsOptions): Observer {
  const { path, keep, ...settings } = parseOptions('recordSnapshots', snapshotsSchema, options);
  const frames = new Frames(path, extname(path));
  return new Recorder(path, settings, (simulation) => ({
    content: 'snapshots',
    frames,
    measure: () => simulation.save(frames.pathAt(simulation.steps)).then(() => []),
    open: () => ({ record: () => frames.keepLast(keep) }),
  }));
}

/** Writes the fields as VTK files, and at `path` the `.pvd` file that ParaView opens as an animation. */
export function recordVtk<Field extends string>(options: RecordFieldsOptions<NoInfer<Field>>): Observer<Field> {
  const { path, field: given, ...settings } = parseOptions('recordVtk', vtkSchema, options);
  return new Recorder(path, settings, (simulation) => {
    const fields = selectAlike('recordVtk', simulation, { field: given });
    const frames = new Frames(path, vtkExtension(simulation.grid));
    async function open(): Promise<{ record(): Promise<void> }> {
      const collection = new Collection(path, simulation.steps);
      await collection.write();
      return { record: () => collection.add(simulation.steps, simulation.time, frames.nameAt(simulation.steps)) };
    }
    const measure = (): Promise<Row> =>
      writeVtk(simulation, frames.pathAt(simulation.steps), { field: fields }).then(() => []);
    return { content: { frames: fields }, file: path, frames, measure, open };
  });
}

function tableOf(
  path: string,
  simulation: Simulation,
  columns: readonly string[],
  measure: () => Row | Promise<Row>,
): Pick<Series, 'file' | 'measure' | 'open'> {
  return {
    file: path,
    measure,
    open() {
      const table = new Table(path, columns, simulation.steps);
      return {
        record: (row) => table.add(simulation.steps, simulation.time, row),
        close: () => table.close(),
      };
    },
  };
}

/** Writes the fields as CSV files, and at `path` a table of their steps, times and names. */
export function recordCsv<Field extends string>(options: RecordFieldsOptions<NoInfer<Field>>): Observer<Field> {
  const { path, field: given, ...settings } = parseOptions('recordCsv', csvSchema, options);
  const frames = new Frames(path, extname(path));
  return new Recorder(path, settings, (simulation) => {
    refuseBlock('recordCsv', simulation.grid, 'Record VTK or snapshots');
    const fields = selectAlike('recordCsv', simulation, { field: given });
    const index = tableOf(path, simulation, ['file'], async () => {
      await writeCsv(simulation, frames.pathAt(simulation.steps), { field: fields });
      return [frames.nameAt(simulation.steps)];
    });
    return { content: { frames: fields }, frames, ...index };
  });
}

function checkProbe(simulation: Simulation, fields: readonly string[], name: string, point: Partial<Point>): void {
  try {
    for (const field of fields) simulation.sample(field, point);
  } catch (error) {
    if (!(error instanceof SharpwaveError)) throw error;
    throw new SharpwaveError(error.code, `The probe ${show(name)} cannot be placed. ${messageOf(error)}`);
  }
}

/** Writes a CSV table of the fields at some positions, in columns such as `inlet.density`. */
export function recordProbes<Field extends string>(options: RecordProbesOptions<NoInfer<Field>>): Observer<Field> {
  const { path, field: given, points, ...settings } = parseOptions('recordProbes', probesSchema, options);
  const probes = Object.entries<Partial<Point>>(points).map(([key, point], index) => ({
    name: Array.isArray(points) ? `probe${index + 1}` : key,
    point: { ...point },
  }));
  return new Recorder(path, settings, (simulation) => {
    const isInSpace = simulation.grid.axes.some((axis) => isVelocity(axis) && probes[0].point[axis.name] === undefined);
    const fields = selectFields('recordProbes', simulation, {
      field: given ?? (isInSpace ? simulation.spaceFields : undefined),
    });
    for (const { name, point } of probes) checkProbe(simulation, fields, name, point);
    const columns = probes.flatMap(({ name }) => fields.map((field) => `${name}.${field}`));
    const measure = (): Row => probes.flatMap(({ point }) => fields.map((field) => simulation.sample(field, point)));
    return { content: { probes, fields }, ...tableOf(path, simulation, columns, measure) };
  });
}

function extremaOf(simulation: Simulation, field: string): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (const block of blocksOf(simulation, field)) {
    for (let index = 0; index < block.length; index++) {
      least = Math.min(least, block[index]);
      most = Math.max(most, block[index]);
    }
  }
  const [negated, highest] = simulation.team.max([-least, most]);
  return [-negated, highest];
}

/** Writes a CSV table of the totals and of the fields' extrema, in columns such as `total.mass` and `min.density`. */
export function recordHistory<Field extends string>(options: RecordFieldsOptions<NoInfer<Field>>): Observer<Field> {
  const { path, field: given, ...settings } = parseOptions('recordHistory', csvSchema, options);
  return new Recorder(path, settings, (simulation) => {
    const fields = selectFields('recordHistory', simulation, { field: given });
    const { totals } = simulation.model;
    const diagnose = (): Record<string, number> => simulation.spaceView?.diagnostics() ?? {};
    const columns = [
      ...totals.map((name) => `total.${name}`),
      ...Object.keys(diagnose()),
      ...fields.flatMap((name) => [`min.${name}`, `max.${name}`]),
    ];
    const measure = (): Row => {
      const sums = simulation.totals();
      return [
        ...totals.map((name) => sums[name]),
        ...Object.values(diagnose()),
        ...fields.flatMap((field) => extremaOf(simulation, field)),
      ];
    };
    return { content: { history: columns }, ...tableOf(path, simulation, columns, measure) };
  });
}
