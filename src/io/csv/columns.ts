// A table of numbers, as named columns.
import { SharpwaveError } from '../../core/errors.js';
import { AXIS_NAMES } from '../../core/point.js';
import { foldName, show, suggestName } from '../../core/text.js';
import { encodingRemedy, faultAt } from '../text-file.js';
import type { DecimalMark } from './numerals.js';
import { MarkSurvey, parseNumeral } from './numerals.js';
import type { CsvData, ReadCsvOptions } from './read-csv.js';
import type { Table } from './table.js';
import { readTable } from './table.js';

interface Numbers {
  readonly columns: Float64Array[];
  /** The first cell of each column that is no number. It matters only if the column is used. */
  readonly faults: (SharpwaveError | undefined)[];
  readonly lines: readonly number[];
}

function isUnitsRow(cells: readonly string[]): boolean {
  const isUnit = (cell: string): boolean =>
    /^([[(]|[^\d+.,−-]|-?$|1(\/|$))/.test(cell) && !/^(nan?|inf|n\/a|#)/i.test(cell);
  return cells.every(isUnit) && cells.some((cell) => /[a-z[(-]/i.test(cell));
}

function numbersOf(path: string, table: Table, mark: DecimalMark, survey?: MarkSurvey): Numbers {
  const { names } = table;
  const columns = names.map(() => new Float64Array(table.lines.length));
  const faults: (SharpwaveError | undefined)[] = names.map(() => undefined);
  let row = 0;
  for (const { cells, line } of table.rows()) {
    if (line === table.lines[0] && table.lines.length > 1 && isUnitsRow(cells)) continue;
    cells.forEach((cell, column) => {
      survey?.note(cell, line);
      const value = (columns[column][row] = parseNumeral(cell, mark));
      if (Number.isFinite(value) || faults[column]) return;
      const cause = `${names[column]} is ${cell === '' ? 'empty' : show(cell)}, but must be a finite number.`;
      faults[column] = faultAt(path, line, `${cause} ${encodingRemedy(cell) ?? 'Correct that cell.'}`);
    });
    row++;
  }
  return { columns: columns.map((column) => column.subarray(0, row)), faults, lines: table.lines.slice(-row) };
}

export async function readColumns(path: string, { columns: given, decimal }: ReadCsvOptions): Promise<CsvData> {
  const table = await readTable(path, { likelyNames: AXIS_NAMES, isNumeric: true }, given);
  const survey = decimal === undefined ? new MarkSurvey(path, table.delimiter) : undefined;
  let numbers = numbersOf(path, table, decimal ?? '.', survey);
  const remedy = "Say which with readCsv(path, { decimal: '.' }) or { decimal: ',' }, or save more decimals.";
  if (survey?.decide(remedy) === ',') numbers = numbersOf(path, table, ',');

  const { columns, faults, lines } = numbers;
  const { names, headerLine } = table;
  return {
    role: 'csv',
    path,
    columns: names.filter((name) => name !== ''),
    rows: lines.length,
    lineOf: (row) => lines[row],
    column(name) {
      const [index, other] = names.flatMap((own, column) => (foldName(own) === foldName(name) ? [column] : [])) as (
        number | undefined
      )[];
      if (index === undefined) {
        throw new SharpwaveError('UNKNOWN_FIELD', `'${path}' has no column ${show(name)}. ${suggestName(name, names)}`);
      }
      if (other !== undefined) {
        throw faultAt(
          path,
          headerLine,
          `columns ${index + 1} and ${other + 1} are both ${name}. Remove or rename one.`,
        );
      }
      if (faults[index]) throw faults[index];
      return columns[index].slice();
    },
  };
}
