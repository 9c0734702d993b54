import { createPoint } from '../../core/point.js';
import { refuseBlock } from '../../grids/partition.js';
import type { WriteOptions } from '../field-selection.js';
import { blocksOf, selectAlike } from '../field-selection.js';
import { checkPath, writePieces } from '../files.js';
import type { Solution } from '../solution.js';
import { overGridOf } from '../solution.js';

/** The shortest digits that read back as the same bits. */
export function exactDigits(value: number): string {
  return Object.is(value, -0) ? '-0' : String(value);
}

/** Quotes as in RFC 4180. A leading apostrophe stops a spreadsheet from taking the text for a formula. */
function textCell(text: string): string {
  const inert = /^(\s*[=+\-@]|[\t\r])/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]|^\s|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function csvLine(cells: readonly (string | number)[]): string {
  return `${cells.map((cell) => (typeof cell === 'number' ? exactDigits(cell) : textCell(cell))).join(',')}\n`;
}

function* csvPieces(solution: Solution, fields: readonly string[]): Generator<string> {
  const { grid } = solution;
  const axes = grid.axes.map(({ name }) => name);
  yield csvLine([...axes, ...fields]);

  const columns = fields.map((name) => blocksOf(solution, name));
  const point = createPoint();
  for (let index = 0; index < grid.size;) {
    const blocks = columns.flatMap((column) => column.next().value ?? []);
    let text = '';
    for (let row = 0; row < blocks[0].length; row++, index++) {
      grid.locate(index, point);
      text += csvLine([...axes.map((axis) => point[axis]), ...blocks.map((block) => block[row])]);
    }
    yield text;
  }
}

/** Writes a header, then the coordinates and fields of each point on a line, first axis fastest. */
export async function writeCsv<Field extends string>(
  solution: Solution<Field>,
  path: string,
  options?: WriteOptions<NoInfer<Field>>,
): Promise<void> {
  const fields = selectAlike('writeCsv', solution, options);
  refuseBlock('writeCsv', solution.grid, 'Write VTK, or save a snapshot and use readSnapshot on it');
  await writePieces(checkPath('writeCsv', path), csvPieces(overGridOf(solution, fields), fields));
}
