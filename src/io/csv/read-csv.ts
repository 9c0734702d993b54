import { oneOf, optionsOf, parseOptions, satisfying } from '../../core/options.js';
import { checkPath } from '../files.js';

/** Options of `readCsv`. */
export interface ReadCsvOptions {
  /** The names of the columns, in order, for a file that has no header or other names. `''` skips a column. */
  columns?: readonly string[];
  /** The decimal mark, for a file whose numbers leave it in doubt. */
  decimal?: '.' | ',';
}

/** The columns of a CSV file. It serves as the `initial` of a problem. */
export interface CsvData {
  readonly role: 'csv';
  readonly path: string;
  /** The names, without their units. */
  readonly columns: readonly string[];
  /** The number of rows. */
  readonly rows: number;
  /** A fresh array, in the order of the file. Letter case, blanks, hyphens and underscores in the name do not matter. */
  column(name: string): Float64Array;
  /** @internal */
  lineOf(row: number): number;
}

const schema = optionsOf({
  columns: satisfying<readonly string[]>(
    'a list of names, one for each column',
    (value) => Array.isArray(value) && value.length > 0 && value.every((name) => typeof name === 'string'),
  ).optional(),
  decimal: oneOf('.', ',').optional(),
});

/** Reads a table of numbers. It finds the encoding, the delimiter, the decimal mark and the header itself. */
export async function readCsv(path: string | URL, options: ReadCsvOptions = {}): Promise<CsvData> {
  const checked = parseOptions('readCsv', schema, options);
  const { readColumns } = await import('./columns.js');
  return readColumns(checkPath('readCsv', path), checked);
}
