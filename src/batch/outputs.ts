// What a run writes into its folder, as plain data, and the observers that write it.
import { join } from 'node:path';

import type { z } from '../core/options.js';
import { oneOf, optionsOf, positiveInteger } from '../core/options.js';
import { fieldsSchema } from '../io/field-selection.js';
import { timingShape } from '../simulation/observer.js';
import { Recorder } from '../simulation/recorder.js';
import {
  pointsSchema,
  recordCsv,
  recordHistory,
  recordProbes,
  recordSnapshots,
  recordVtk,
} from '../simulation/recorders.js';

const timing = optionsOf(timingShape).optional();

export const outputsSchema = optionsOf({
  /** Of the final fields. By default CSV in 1D, and otherwise VTK. */
  format: oneOf('csv', 'vtk').optional(),
  fields: fieldsSchema,
  snapshots: timing,
  keepSnapshots: positiveInteger.optional(),
  vtk: timing,
  csv: timing,
  history: timing,
  probes: optionsOf({ ...timingShape, points: pointsSchema }).optional(),
});

export type Outputs = z.output<typeof outputsSchema>;

export const SERIES_NAMES = {
  snapshots: 'snapshot.h5',
  vtk: 'fields.pvd',
  csv: 'fields.csv',
  history: 'history.csv',
  probes: 'probes.csv',
} as const;

export function recordersOf(folder: string, outputs: Outputs): Recorder[] {
  const { fields, snapshots, keepSnapshots: keep, vtk, csv, history, probes } = outputs;
  const pathOf = (series: keyof typeof SERIES_NAMES): string => join(folder, SERIES_NAMES[series]);
  return [
    probes && recordProbes({ path: pathOf('probes'), field: fields, ...probes }),
    history && recordHistory({ path: pathOf('history'), field: fields, ...history }),
    vtk && recordVtk({ path: pathOf('vtk'), field: fields, ...vtk }),
    csv && recordCsv({ path: pathOf('csv'), field: fields, ...csv }),
    snapshots && recordSnapshots({ path: pathOf('snapshots'), keep, ...snapshots }),
  ].filter((recorder) => recorder instanceof Recorder);
}
