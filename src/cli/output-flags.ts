// The flags that say what a run writes.
import type { Command } from 'commander';
import { InvalidArgumentError, Option } from 'commander';

import { parseValue } from '../batch/named-parts.js';
import type { Outputs } from '../batch/outputs.js';
import { SharpwaveError } from '../core/errors.js';
import { nonNegative, positive, positiveInteger } from '../core/options.js';
import type { Point } from '../core/point.js';
import { AXIS_NAMES } from '../core/point.js';
import type { Timing } from '../simulation/observer.js';

type Probes = Record<string, Partial<Point>>;

export interface OutputFlags {
  out?: string;
  overwrite?: boolean;
  format?: 'csv' | 'vtk';
  field?: string[];
  snapshotEvery?: Timing;
  snapshotAt?: number[];
  keepSnapshots?: number;
  vtkEvery?: Timing;
  vtkAt?: number[];
  csvEvery?: Timing;
  csvAt?: number[];
  probe?: Probes;
  probeEvery?: Timing;
  history?: boolean;
  historyEvery?: Timing;
}

const listOf = (text: string): string[] => text.split(',').map((item) => item.trim());

function parseInterval(text: string): Timing {
  const steps = /^(\d+) ?steps?$/.exec(text)?.[1];
  const interval = positive.safeParse(parseValue(steps ?? text)).data;
  if (interval === undefined)
    throw new InvalidArgumentError('Give a simulated time as in 0.05, or steps as in 100steps.');
  return steps === undefined ? { every: interval } : { everySteps: interval };
}

function parseTimes(text: string): number[] {
  const times = nonNegative.array().safeParse(listOf(text).map(parseValue)).data;
  if (!times) throw new InvalidArgumentError('Give times from zero up, as in 0.1,0.25.');
  return times;
}

function parseCount(text: string): number {
  const count = positiveInteger.safeParse(parseValue(text)).data;
  if (count === undefined) throw new InvalidArgumentError('Give a whole number from 1 up.');
  return count;
}

function addProbe(text: string, earlier: Probes = {}): Probes {
  const split = text.lastIndexOf('=');
  const name = split > 0 ? text.slice(0, split) : `probe${Object.keys(earlier).length + 1}`;
  const coordinates = listOf(text.slice(split + 1)).map(parseValue);
  if (coordinates.length > AXIS_NAMES.length || !coordinates.every(Number.isFinite) || /,.*=/.test(text)) {
    throw new InvalidArgumentError('Give one coordinate for each axis, as in 0.5,0.2 or inlet=0.5,0.2.');
  }
  if (Object.hasOwn(earlier, name)) throw new InvalidArgumentError('Another probe has that name.');
  return { ...earlier, [name]: Object.fromEntries(coordinates.map((value, axis) => [AXIS_NAMES[axis], value])) };
}

function option(flags: string, help: string, parse?: (text: string, earlier: never) => unknown): Option {
  const made = new Option(flags, help);
  return parse ? made.argParser(parse as (text: string, earlier: unknown) => unknown) : made;
}

const needingFolder = [
  option('--overwrite', 'replace the results of an earlier run there'),
  option('--format <name>', 'of the final fields; by default csv in 1D, else vtk').choices(['csv', 'vtk']),
  option('--field <names>', 'write only these, as in density,pressure', listOf),
  option('--snapshot-every <interval>', 'a simulated time as in 0.05, or steps as in 100steps', parseInterval),
  option('--snapshot-at <times>', 'as in 0.1,0.25', parseTimes),
  option('--keep-snapshots <count>', 'remove all but so many of the latest', parseCount),
  option('--vtk-every <interval>', 'write a VTK series', parseInterval),
  option('--vtk-at <times>', 'the same, at these times', parseTimes),
  option('--csv-every <interval>', 'write a CSV series', parseInterval),
  option('--csv-at <times>', 'the same, at these times', parseTimes),
  option('--probe <[name=]x,y,z>', 'record the fields at a position; may be repeated', addProbe),
  option('--probe-every <interval>', 'by default every step', parseInterval),
  option('--history', 'record the totals and extrema at every step'),
  option('--history-every <interval>', 'the same, less often', parseInterval),
];

export function withOutputFlags(command: Command): Command {
  command.option('--out <directory>', 'write the final snapshot, fields and picture there');
  for (const flag of needingFolder) command.addOption(flag);
  return command;
}

export function outputsOf(flags: OutputFlags): Outputs {
  const refuse = (message: string): never => {
    throw new SharpwaveError('INVALID_OPTION', message);
  };
  const stray = needingFolder.find((flag) => flag.attributeName() in flags);
  if (flags.out === '') refuse('--out is empty. Name a folder.');
  if (flags.out === undefined && stray) refuse(`--${stray.name()} needs a folder to write to. Add --out DIR.`);
  if (flags.probeEvery && !flags.probe) refuse('--probe-every has nothing to record. Add a position with --probe.');

  // A series at intervals also gets the last state. Snapshots have final.h5 for that.
  const series = (interval?: Timing, at?: number[]): Timing | undefined =>
    interval ? { ...interval, at, atEnd: true } : at && { at };
  const { format, field: fields, keepSnapshots, snapshotEvery, snapshotAt, probe } = flags;
  return {
    format,
    fields,
    keepSnapshots,
    snapshots: (snapshotEvery ?? snapshotAt) && { ...snapshotEvery, at: snapshotAt },
    vtk: series(flags.vtkEvery, flags.vtkAt),
    csv: series(flags.csvEvery, flags.csvAt),
    history: series(flags.historyEvery) ?? (flags.history ? {} : undefined),
    probes: probe && { points: probe, ...series(flags.probeEvery) },
  };
}
