import { SharpwaveError } from '../core/errors.js';
import { optionsOf, parseOptions, positiveInteger, satisfying } from '../core/options.js';
import type { z } from '../core/options.js';
import type { Problem } from '../simulation/problem.js';

/** One count for each axis. A lone number is for the first axis, and the others keep their proportion to it. */
export type Cells = number | readonly number[];

export interface CatalogueOptions {
  cells?: Cells;
}

/** It has an `until`, unless it is `steady`. */
export type CatalogueProblem<Field extends string = string> = Problem<Field> & { name: string };

/** Makes a published problem. */
export interface CatalogueEntry<Field extends string = string, Options = unknown> {
  (options?: CatalogueOptions & Partial<Options>): CatalogueProblem<Field>;
  /** Its name on the command line. */
  readonly id: string;
  readonly summary: string;
  /** The names of its options, `cells` aside. */
  readonly parameters: readonly string[];
}

const isCount = (value: unknown): boolean => positiveInteger.safeParse(value).success;

export const cellsSchema = satisfying<Cells>(
  'a whole number from 1 up, or one for each axis',
  (value) => isCount(value) || (Array.isArray(value) && value.every(isCount)),
);

export function resolveCells(given: Cells, usual: readonly number[]): readonly number[] {
  if (typeof given === 'number') return usual.map((count) => Math.max(1, Math.round((count * given) / usual[0])));
  if (given.length === usual.length) return given;
  const remedy = `Give one count, or one for each axis as in ${usual.join('x')}.`;
  throw new SharpwaveError(
    'INVALID_OPTION',
    `cells is ${given.join('x')}, but the grid is ${usual.length}D. ${remedy}`,
  );
}

/** Where `velocities` is a parameter, the cells are those of space, but may be given for all of phase space. */
function splitVelocities(given: CatalogueOptions & { velocities?: number }, dimensions: number): void {
  const { cells, velocities } = given;
  if (velocities === undefined || typeof cells !== 'object' || cells.length !== 2 * dimensions) return;
  if (cells[dimensions] !== cells.at(-1)) {
    throw new SharpwaveError('INVALID_OPTION', `cells is ${cells.join('x')}, but vx and vy have one count. Repeat it.`);
  }
  Object.assign(given, { cells: cells.slice(0, dimensions), velocities: cells[dimensions] });
}

interface Definition<Field extends string, Shape extends z.ZodRawShape> {
  id: string;
  summary: string;
  cells: readonly number[];
  parameters: Shape;
  create(cells: readonly number[], parameters: z.output<z.ZodObject<Shape>>): Problem<Field>;
}

export function catalogueEntry<Field extends string, Shape extends z.ZodRawShape>(
  definition: Definition<Field, Shape>,
): CatalogueEntry<Field, z.output<z.ZodObject<Shape>>> {
  const { id, summary, parameters } = definition;
  const create = (options: unknown = {}): CatalogueProblem<Field> => {
    const schema: z.ZodTypeAny = optionsOf({ ...parameters, cells: cellsSchema.optional() });
    const parsed = parseOptions(id, schema, options) as CatalogueOptions & z.output<z.ZodObject<Shape>>;
    splitVelocities(parsed, definition.cells.length);
    const cells = resolveCells(parsed.cells ?? definition.cells, definition.cells);
    return { name: id, ...definition.create(cells, parsed) };
  };
  return Object.assign(create, { id, summary, parameters: Object.keys(parameters) });
}
