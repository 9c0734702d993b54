// What the writers share: which fields, and how to go through them without holding them whole.
import { SharpwaveError } from '../core/errors.js';
import { isRecord, optionsOf, parseOptions, satisfying } from '../core/options.js';
import { show, suggestName } from '../core/text.js';
import type { Solution } from './solution.js';
import { fieldNames, gridOf } from './solution.js';

/** Options of `writeCsv` and `writeVtk`. */
export interface WriteOptions<Field extends string = string> {
  /** By default all of them. A file from phase space holds `f` in 1+1 dimensions, and the fields over space in 2+2. */
  field?: Field | readonly Field[];
}

export const fieldsSchema = satisfying<string | readonly string[]>(
  'a name, or an array of one or more different names',
  (given) => {
    const names: unknown[] = Array.isArray(given) ? given : [given];
    return names.length > 0 && names.every((name) => typeof name === 'string') && new Set(names).size === names.length;
  },
)
  .transform((names): readonly string[] => [names].flat())
  .optional();

const schema = optionsOf({ field: fieldsSchema }).default({});

/** Checks a writer's solution and options, and gives the names of the fields to write. */
export function selectFields(owner: string, solution: Solution, options: unknown): readonly string[] {
  const given: unknown = solution;
  if (!isRecord(given) || typeof given.field !== 'function' || !isRecord(given.grid)) {
    const expectation = 'a simulation or a snapshot that has been read';
    throw new SharpwaveError(
      'INVALID_OPTION',
      `${owner}: the solution must be ${expectation}, but got ${show(given)}.`,
    );
  }
  const known = fieldNames(solution);
  const { field: fields = known } = parseOptions(owner, schema, options);
  const unknown = fields.find((name) => !known.includes(name));
  if (unknown === undefined) return fields;
  const remedy = suggestName(unknown, known);
  throw new SharpwaveError('UNKNOWN_FIELD', `${owner}: there is no field ${show(unknown)}. ${remedy}`);
}

/** As {@link selectFields}, for a file that holds one grid. */
export function selectAlike(owner: string, solution: Solution, options: unknown): readonly string[] {
  const fields = selectFields(owner, solution, options);
  if (solution.grid.space === solution.grid) return fields;
  const [overSpace, others] = [true, false].map((wanted) =>
    fields.filter((name) => (solution.spaceFields ?? []).includes(name) === wanted),
  );
  if (overSpace.length === 0 || others.length === 0) return fields;
  if (!isRecord(options) || options.field === undefined) return solution.grid.dimensions > 3 ? overSpace : others;
  const cause = `${others[0]} lies in phase space and ${overSpace[0]} in space alone, but a file holds one grid`;
  throw new SharpwaveError('INCOMPATIBLE', `${owner}: ${cause}. Write them to two files.`);
}

const POINTS_IN_A_BLOCK = 2 ** 14;

/** A field in consecutive blocks, each of which is good until the next is asked for. */
export function* blocksOf(solution: Solution, name: string): Generator<Float64Array, void> {
  const grid = gridOf(solution, name);
  const { size } = grid;
  const whole = solution.readRange && !solution.spaceFields?.includes(name) ? undefined : solution.field(name);
  if (whole && whole.length !== size) {
    const cause = `The field ${show(name)} has ${whole.length} values, but the grid has ${size} points.`;
    throw new SharpwaveError('INVALID_DATA', `${cause} Give one for each point.`);
  }
  const buffer = new Float64Array(Math.min(size, POINTS_IN_A_BLOCK));
  for (let start = 0; start < size; start += buffer.length) {
    const block = buffer.subarray(0, Math.min(buffer.length, size - start));
    if (whole) block.set(whole.slice(start, start + block.length));
    else solution.readRange?.(name, start, block);
    yield block;
  }
}
