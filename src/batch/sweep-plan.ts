// The runs of a sweep, each with a name that is the same in every process.
import { createReadStream } from 'node:fs';
import { basename } from 'node:path';

import { messageOf, SharpwaveError } from '../core/errors.js';
import { startSha256 } from '../core/hashes.js';
import { isRecord } from '../core/options.js';
import { show, suggestName } from '../core/text.js';
import { catalogue } from '../problems/index.js';
import type { CaseParameters } from './case.js';
import { COMMON_PARAMETERS, locateCase, parseCells } from './case.js';
import { MOST_RUNS } from './value-list.js';

export interface CaseIdentity {
  /** The name in the catalogue, or the file's name without its folder. */
  readonly case: string;
  /** Of the case file's content. */
  readonly caseDigest?: string;
}

export interface PlannedRun {
  readonly id: string;
  readonly parameters: CaseParameters;
}

export interface Design {
  readonly parameters: CaseParameters;
  readonly vary: Readonly<Record<string, readonly unknown[]>>;
  readonly runs: readonly CaseParameters[];
}

const DIGITS = 16;

async function digestOf(path: string): Promise<string> {
  const hash = startSha256();
  try {
    for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  } catch (error) {
    throw new SharpwaveError('INVALID_FILE', `Could not read '${path}': ${messageOf(error)}. Check the path.`);
  }
  return hash.digest('hex').slice(0, DIGITS);
}

export async function identify(target: string): Promise<CaseIdentity & { location: string }> {
  const location = locateCase(target);
  if (catalogue.has(location)) return { location, case: location };
  return { location, case: basename(location), caseDigest: await digestOf(location) };
}

/** The value with its names in order. Anything that a JSON line would not give back is refused. */
function canonical(value: unknown, name: string): unknown {
  if (value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) return value;
  if (Array.isArray(value)) return Array.from(value, (item) => canonical(item, name));
  if (
    isRecord(value) &&
    !('role' in value && 'description' in value) &&
    Object.prototype.toString.call(value) === '[object Object]'
  ) {
    const keys = Object.keys(value).filter((key) => value[key] !== undefined);
    return Object.fromEntries(keys.sort().map((key) => [key, canonical(value[key], name || key)]));
  }
  const remedy =
    "Write a scheme or a stepper as text, as in 'weno:weights=jiang-shu', and build the rest in a case file.";
  throw new SharpwaveError(
    'INVALID_OPTION',
    `sweep: ${name} is ${show(value)}, but must be plain JSON data. ${remedy}`,
  );
}

function combinations({ parameters, vary, runs }: Design): CaseParameters[] {
  const count = Object.values(vary).reduce((product, values) => product * values.length, runs.length);
  if (count > MOST_RUNS) {
    throw new SharpwaveError(
      'TOO_LARGE',
      `sweep: ${count} runs are more than ${MOST_RUNS}. Vary fewer values at once.`,
    );
  }
  const twice = runs.flatMap((run) => Object.keys(run)).find((name) => Object.hasOwn(vary, name));
  if (twice !== undefined) {
    throw new SharpwaveError('INVALID_OPTION', `sweep: ${twice} is both varied and set by the list of runs. Keep one.`);
  }
  return Object.entries(vary).reduce(
    (earlier, [name, values]) => earlier.flatMap((run) => values.map((value) => ({ ...run, [name]: value }))),
    runs.map((run) => ({ ...parameters, ...run })),
  );
}

/** The last name in `vary` changes fastest. A run that is there twice is planned once, and counted. */
export async function planRuns(name: string, design: Design): Promise<{ runs: PlannedRun[]; repeats: number }> {
  const entry = catalogue.get(name);
  const known = entry && [...entry.parameters, ...COMMON_PARAMETERS];
  const all = combinations(design);
  const digests = new Map<string, string>();
  const runs = new Map<string, PlannedRun>();
  for (const parameters of all) {
    const unknown = known && Object.keys(parameters).find((given) => !known.includes(given));
    if (known && unknown !== undefined) {
      throw new SharpwaveError(
        'INVALID_OPTION',
        `${name}: unknown option '${unknown}'. ${suggestName(unknown, known)}`,
      );
    }
    // An initial file counts by its content, so that a changed one is run again.
    let { initial } = parameters;
    if (typeof initial === 'string') {
      const digest = digests.get(initial) ?? (await digestOf(initial));
      digests.set(initial, digest);
      initial = digest;
    }
    const key = JSON.stringify([name, canonical({ ...parameters, initial, cells: parseCells(parameters.cells) }, '')]);
    const id = startSha256().update(key).digest('hex').slice(0, DIGITS);
    if (!runs.has(id)) runs.set(id, { id, parameters });
  }
  return { runs: [...runs.values()], repeats: all.length - runs.size };
}
