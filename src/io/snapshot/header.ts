// The description of a run that a snapshot holds as JSON, and the paths of its arrays.
import { z } from '../../core/options.js';
import type { Part } from '../../core/part.js';
import { gridRecordSchema, shapeOf } from './stored-grid.js';

/** A snapshot in one file, and one in pieces, which readers of the first version must refuse. */
export const [FORMAT_VERSION, PIECES_VERSION] = [1, 2];

const count = z.number().int().nonnegative();
const partSchema = z.object({ name: z.string(), options: z.record(z.unknown()), description: z.string() });

const progressSchema = z.object({
  runId: z.string(),
  /** The two parts of the compensated sum. */
  clock: z.tuple([z.number(), z.number()]),
  steps: count,
  /** Null before the first step. */
  lastStep: z.number().nullable(),
  repairs: z.record(count),
  warnings: z.array(z.tuple([z.string(), z.string()])),
});

const membersSchema = z.object({
  formatVersion: z.literal(FORMAT_VERSION).or(z.literal(PIECES_VERSION)),
  writer: z.string(),
  name: z.string().optional(),
  grid: gridRecordSchema,
  equation: partSchema,
  scheme: partSchema,
  stepper: partSchema,
  /** The condition on each side. */
  boundary: z.record(z.string()),
  /** Absent where `dt` set the step. */
  cfl: z.number().optional(),
  fields: z.array(z.string()).min(1),
  /** In phase space, the fields over space alone. They are stored for readers, and a restart does not need them. */
  spaceFields: z.array(z.string()).optional(),
  /** The number of fields in each earlier state that the stepper keeps, and how many numbers it keeps. */
  history: z.object({ states: z.array(count), numbers: count }),
  /** The lengths of the lists that a scheme with ragged storage keeps. */
  ragged: z.array(count).optional(),
  progress: progressSchema,
  /** From a distributed run: the id in the names of the pieces, and the cells at which their blocks start and end. */
  pieces: z.object({ id: z.string().regex(/^[0-9a-f]{12}$/), cuts: z.array(z.array(count)) }).optional(),
  /** In a piece, its number. */
  piece: count.optional(),
});

function piecesCoverGrid({ grid, pieces }: z.output<typeof membersSchema>): boolean {
  const cells = shapeOf(grid).reverse();
  const covers = (edges: number[], axis: number): boolean =>
    edges.at(-1) === cells[axis] && edges.every((edge, n) => (n === 0 ? edge === 0 : edge > edges[n - 1]));
  return !pieces || (pieces.cuts.length === cells.length && pieces.cuts.every(covers));
}

export const headerSchema = membersSchema.refine(piecesCoverGrid, { path: ['pieces'] });

export type Header = z.output<typeof headerSchema>;
export type PartRecord = z.output<typeof partSchema>;
export type ProgressRecord = z.output<typeof progressSchema>;

/** An option that is a function is stored as that word. */
export function partRecord({ name, options, description }: Part<string>): PartRecord {
  const json = JSON.stringify(options, (_, value: unknown) => (typeof value === 'function' ? 'function' : value));
  return { name, options: JSON.parse(json) as PartRecord['options'], description };
}

export function timeOf({ progress }: Header): number {
  return progress.clock[0] + progress.clock[1];
}

/** HDF5 reads a slash or a lone dot as a path, so those are percent-encoded. */
export function fieldPath(name: string): string {
  const encoded = name.replace(/[%/\0]|^\.$/g, (character) => `%${Buffer.from(character).toString('hex')}`);
  return `/fields/${encoded}`;
}

export function spaceFieldPath(name: string): string {
  return `/space/${name}`;
}

/** Whether an array has a value for each point of the grid or its space, and so is shared out among pieces. */
export function liesOnGrid(path: string): boolean {
  return /^\/(fields\/|space\/|history\/state)/.test(path);
}

export const HEADER_PATH = '/run';
export const HISTORY_NUMBERS_PATH = '/history/numbers';

export function raggedPath(list: number): string {
  return `/history/ragged${list}`;
}

export function historyPath(state: number, field: number): string {
  return `/history/state${state}-field${field}`;
}
