// A case is a catalogue problem or a user's file. With its parameters it is plain data, so another thread or a later
// process can build the same problem from it.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

import type { ErrorCode } from '../core/errors.js';
import { messageOf, SharpwaveError } from '../core/errors.js';
import { flag, isRecord, nonNegative, optionsOf, parseOptions, positive, text } from '../core/options.js';
import { show, suggestName } from '../core/text.js';
import type { Cells } from '../problems/entry.js';
import { cellsSchema, resolveCells } from '../problems/entry.js';
import { catalogue } from '../problems/index.js';
import { schemes } from '../schemes/registry.js';
import type { Problem } from '../simulation/problem.js';
import { checkProblem } from '../simulation/problem.js';
import { interpolated, isInterpolated, isStoredData } from '../simulation/stored-data.js';
import { readInitialFile } from './initial-file.js';
import { parsePart, steppers } from './named-parts.js';

/**
 * `cells`, `scheme`, `stepper`, `cfl`, `dt`, `until`, `initial` and `interpolate` apply to any case.
 * Other names go to the case itself.
 */
export type CaseParameters = Readonly<Record<string, unknown>>;

/** A name from the catalogue, the path of a case file, or what such a file exports. */
export type Case = string | Problem | ((parameters: never) => Problem | Promise<Problem>);

export interface LoadedCase {
  /** It has an `until`, unless it is `steady`. */
  readonly problem: Problem;
  /** A case file's export of this name, which gives a sweep more to record. */
  readonly measure: unknown;
  /** One for each parameter that a case file has not read so far, as happens to a misspelt one. */
  warnings(): string[];
}

const overridesSchema = optionsOf({
  cells: cellsSchema.optional(),
  scheme: text.optional(),
  stepper: text.optional(),
  cfl: positive.optional(),
  dt: positive.optional(),
  until: nonNegative.optional(),
  initial: text.optional(),
  interpolate: flag.optional(),
}).passthrough();

export const COMMON_PARAMETERS = Object.keys(overridesSchema.shape);

/** `512x256` as two counts. Anything else is left for the schema to judge. */
export function parseCells(cells: unknown): unknown {
  if (typeof cells !== 'string' || !/^\d+([x×]\d+)*$/i.test(cells)) return cells;
  const counts = cells.split(/[x×]/i).map(Number);
  return counts.length === 1 ? counts[0] : counts;
}

/** The name of a catalogue problem, or the absolute path of a case file. */
export function locateCase(target: string): string {
  if (catalogue.has(target)) return target;
  if (existsSync(target)) return resolve(target);
  if (/[./\\]/.test(target)) {
    throw new SharpwaveError('INVALID_FILE', `There is no case file ${show(resolve(target))}. Check the path.`);
  }
  const remedy = suggestName(target, [...catalogue.keys()]);
  throw new SharpwaveError('INVALID_OPTION', `There is no problem ${show(target)}. ${remedy}`);
}

interface CaseModule {
  readonly default?: unknown;
  readonly measure?: unknown;
}

/** Runs the user's code, and says whose fault a failure is. */
async function blaming<Result>(subject: string, code: ErrorCode, work: () => Result): Promise<Awaited<Result>> {
  try {
    return await work();
  } catch (error) {
    const message = `${subject} failed: ${messageOf(error)}`;
    throw new SharpwaveError(error instanceof SharpwaveError ? error.code : code, message, { cause: error });
  }
}

/** Takes the names that the case reads out of `unread`. */
async function openCase(target: Case, parameters: CaseParameters, unread: Set<string>): Promise<CaseModule> {
  const location = typeof target === 'string' ? locateCase(target) : undefined;
  const entry = location === undefined ? undefined : catalogue.get(location);
  if (entry) {
    unread.clear();
    return { default: entry(parameters) };
  }
  const subject = location === undefined ? 'The case' : `The case file ${location}`;
  const code = location === undefined ? 'CALLBACK_FAILED' : 'INVALID_FILE';
  const { default: exported, measure }: CaseModule =
    location === undefined
      ? { default: target }
      : await blaming(subject, code, () => import(pathToFileURL(location).href) as Promise<CaseModule>);
  if (typeof exported === 'function') {
    const watched = new Proxy(parameters, {
      get(given, name: string) {
        unread.delete(name);
        return given[name];
      },
    });
    const create = exported as (parameters: CaseParameters) => unknown;
    return { default: await blaming(subject, code, () => create(watched)), measure };
  }
  if (!isRecord(exported)) {
    const remedy =
      'Write `export default { equation, grid, initial, boundary, until }`, or a function that returns that.';
    throw new SharpwaveError('INVALID_FILE', `${subject} exports no problem. ${remedy}`);
  }
  if (unread.size > 0) {
    const remedy = 'To take parameters, make it a function of them that returns the problem.';
    throw new SharpwaveError('INVALID_OPTION', `${subject} has no parameter '${[...unread][0]}'. ${remedy}`);
  }
  return { default: exported, measure };
}

export function withCells(problem: Problem, cells: Cells): Problem {
  const usual = problem.grid.axes.map((axis) => axis.cells);
  return { ...problem, grid: problem.grid.withCells(resolveCells(cells, usual)) };
}

/** `defaultUntil` serves a case that has no `until` and is given none. */
export async function loadCase(
  target: Case,
  parameters: CaseParameters = {},
  defaultUntil?: number,
): Promise<LoadedCase> {
  const label = typeof target === 'string' ? target : 'The case';
  const given = { ...parameters, cells: parseCells(parameters.cells) };
  const { cells, scheme, stepper, cfl, dt, until, initial, interpolate, ...own } = parseOptions(
    label,
    overridesSchema,
    given,
  );
  const unread = new Set(Object.keys(own));
  const opened = await openCase(target, { ...own, cells }, unread);

  let problem = checkProblem(opened.default);
  if (cells !== undefined) problem = withCells(problem, cells);
  if (scheme !== undefined) problem.scheme = parsePart('scheme', schemes, scheme);
  if (stepper !== undefined) problem.stepper = parsePart('stepper', steppers, stepper);
  if (cfl !== undefined || dt !== undefined) problem = { ...problem, cfl, dt };
  // The exact solution belongs to the case's own initial data.
  if (initial !== undefined) problem = { ...problem, initial: await readInitialFile(initial), exact: undefined };
  if (interpolate) {
    if (!isStoredData(problem.initial)) {
      throw new SharpwaveError('INVALID_OPTION', `${label}: there is no file to interpolate. Give one with --initial.`);
    }
    if (!isInterpolated(problem.initial)) problem.initial = interpolated(problem.initial);
  }
  const end = until ?? problem.until ?? defaultUntil;
  if (end === undefined && !problem.steady) {
    throw new SharpwaveError('INVALID_OPTION', `${label} has no until. Give it in the problem, or with --until.`);
  }
  return {
    problem: { ...problem, until: end },
    measure: opened.measure,
    warnings: () => [...unread].map((name) => `The case never read the parameter '${name}'. Check its spelling.`),
  };
}
