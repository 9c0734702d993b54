// The parameters of a sweep, from a JSON or CSV file.
import { extname } from 'node:path';

import { messageOf, SharpwaveError } from '../core/errors.js';
import { isRecord } from '../core/options.js';
import { foldName, show } from '../core/text.js';
import { isNumeral, MarkSurvey, parseNumeral } from '../io/csv/numerals.js';
import { encodingRemedy, faultAt, readText } from '../io/text-file.js';
import { catalogue } from '../problems/index.js';
import type { CaseParameters } from './case.js';
import { COMMON_PARAMETERS, parseCells } from './case.js';
import { parseValue } from './named-parts.js';
import type { Design } from './sweep-plan.js';

type Listed = Partial<Pick<Design, 'vary' | 'runs'>>;

function parseJson(path: string, text: string): Listed {
  const refuse = (cause: string): SharpwaveError => new SharpwaveError('INVALID_FILE', `'${path}' ${cause}`);
  const remedy = encodingRemedy(text);
  if (remedy !== undefined) throw refuse(`cannot be read. ${remedy}`);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw refuse(
      `is not JSON: ${messageOf(error).replace(/\s+/g, ' ')}. It may hold no comment, trailing comma or NaN.`,
    );
  }
  if (Array.isArray(value) && value.length > 0 && value.every(isRecord)) return { runs: value };
  if (!isRecord(value)) throw refuse('lists no runs. Write an array of objects, or an object of arrays.');
  const lists = Object.entries(value).map(([name, item]) => [name, Array.isArray(item) ? item : [item]] as const);
  return { vary: Object.fromEntries(lists) };
}

async function readCsvRuns(path: string, known: readonly string[]): Promise<CaseParameters[]> {
  const { readTable } = await import('../io/csv/table.js');
  const table = await readTable(path, { likelyNames: known.map(foldName), isNumeric: false });
  const names = table.names.map((name) => known.find((own) => foldName(own) === foldName(name)) ?? name);
  const twice = names.find((name, column) => name !== '' && names.indexOf(name) < column);
  if (twice !== undefined) throw faultAt(path, table.headerLine, `two columns are ${twice}. Remove or rename one.`);

  const rows = [...table.rows()];
  const survey = new MarkSurvey(path, table.delimiter);
  for (const { cells, line } of rows) for (const cell of cells) survey.note(cell, line);
  const mark = survey.decide('Add a trailing zero to a fraction, or remove the mark between thousands.');

  const numeric = names.filter((_, column) => rows.some(({ cells }) => isNumeral(cells[column])));

  return rows.map(({ cells, line }) => {
    const filled = cells.map((cell, column) => [names[column], cell]).filter((pair) => !pair.includes(''));
    return Object.fromEntries(
      filled.map(([name, cell]): [string, unknown] => {
        const remedy = encodingRemedy(name + cell);
        if (remedy !== undefined) throw faultAt(path, line, `${name} is ${show(cell)}. ${remedy}`);
        const number = parseNumeral(cell, mark);
        if (!Number.isNaN(number)) return [name, number];
        if (numeric.includes(name) && !Array.isArray(parseCells(cell))) {
          const cause = `${name} is ${show(cell)}, but is a number in other rows`;
          throw faultAt(path, line, `${cause}. Correct that cell, or list the runs as JSON to mix numbers and text.`);
        }
        return [name, parseValue(/^(true|false)$/i.test(cell) ? cell.toLowerCase() : cell)];
      }),
    );
  });
}

/** A CSV file has a run on each row, where an empty cell leaves the default. */
export async function readRunsFile(path: string, target: string): Promise<Listed> {
  const text = await readText(path);
  if (extname(path).toLowerCase() === '.json' || /^\s*(\{|\[\s*\{)/.test(text)) return parseJson(path, text);
  return { runs: await readCsvRuns(path, [...COMMON_PARAMETERS, ...(catalogue.get(target)?.parameters ?? [])]) };
}
