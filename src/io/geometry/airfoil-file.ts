// Airfoil coordinates, as databases publish them and as editors and spreadsheets save them again.
import { parse } from 'node:path';

import { SharpwaveError } from '../../core/errors.js';
import { show } from '../../core/text.js';
import type { Airfoil } from '../../grids/airfoil.js';
import { airfoilThrough } from '../../grids/airfoil.js';
import type { OutlinePoint } from '../../grids/airfoil-outline.js';
import { parseNumeral } from '../csv/numerals.js';
import { faultAt, readText } from '../text-file.js';

interface Row {
  readonly line: number;
  readonly text: string;
  /** NaN for a word. */
  readonly numbers: readonly number[];
}

/** A spreadsheet's #N/A is no comment. Brackets may enclose a point, but around one number they may mean a minus. */
function numbersIn(text: string): number[] {
  const bare = text
    .normalize('NFKC')
    .replace(/#(N\/A|[A-Z/0]+[!?])/g, 'error')
    .replace(/(#|!|\/\/).*/, '')
    .replace(/^[([]([^()]*)[)\]][,\s]*$/, '$1')
    .replace(/"\s*,|,\s*"/g, ';')
    .replace(/["']/g, ' ');
  const words = bare.split(/[\s;|]+/).filter(Boolean);
  const hasDecimalCommas = !bare.includes('.') && words.length > 1 && !words.some((word) => /^,|,$|,.*,/.test(word));
  if (hasDecimalCommas) return words.map((word) => parseNumeral(word, ','));
  // Fixed columns leave no blank before a minus sign.
  const cells = words.flatMap((word) => word.split(/,|(?<=\.\d+)(?=-\d*\.)/)).filter(Boolean);
  return cells.map((cell) => parseNumeral(cell, '.'));
}

const isNumeric = ({ numbers }: Row): boolean => numbers.length > 0 && numbers.every(Number.isFinite);

/** The rows of coordinates. Titles, headings and notes may surround them, but a damaged row is never skipped. */
function tableOf(path: string, rows: readonly Row[]): Row[] {
  const withColumns = (count: number): Row[] => rows.filter((row) => isNumeric(row) && row.numbers.length === count);
  const table = withColumns(3).length > withColumns(2).length ? withColumns(3) : withColumns(2);
  if (table.length === 0) {
    throw new SharpwaveError('INVALID_FILE', `'${path}' holds no coordinates. Give x and y of one point on each line.`);
  }
  const [first, last] = [table[0], table[table.length - 1]];
  const columns = first.numbers.length;
  const sound = new Set(table);
  const highest = table.reduce((most, { numbers }) => Math.max(most, Math.abs(numbers[columns - 1])), 0);
  const damaged = rows.find((row) => {
    if (sound.has(row) || row.numbers.length === 0) return false;
    if (row.line > first.line && row.line < last.line) return row.numbers.some(Number.isFinite);
    if (row.line !== last.line + 1 && row.line !== first.line - 1) return false;
    const { numbers, text } = row;
    const endsInOrdinate = /[.,]\d+"?$/.test(text) && Math.abs(numbers[numbers.length - 1]) <= highest;
    if (endsInOrdinate && numbers.length <= columns + 1 && !isNumeric(row)) return true;
    return row !== rows[0] && numbers.length <= columns && Number.isFinite(numbers[0]);
  });
  if (!damaged) return table;
  throw faultAt(path, damaged.line, `${show(damaged.text)} is not ${columns} numbers. Correct the line, or remove it.`);
}

/** Lednicer's first row counts the points of each surface. Real files often miscount, so the points decide. */
function withoutCounts(points: OutlinePoint[]): OutlinePoint[] {
  const [{ x, y }, ...rest] = points;
  const areCounts = [x, y].every((count) => Number.isInteger(count) && count > 1);
  const isApart = rest.every((point) => 2 * Math.abs(point.y) < y);
  return areCounts && (x + y === rest.length || isApart) ? rest : points;
}

function pointsOf(path: string, table: readonly Row[]): OutlinePoint[] {
  const pairs = (x: number, y: number): OutlinePoint[] =>
    table.map(({ numbers, line }) => ({ x: numbers[x], y: numbers[y], origin: line }));
  if (table[0].numbers.length === 2) return withoutCounts(pairs(0, 1));
  const columns = [0, 1, 2].map((column) => table.map(({ numbers }) => numbers[column]));
  const first = columns[0];
  const isCounter = first.every((value, row) => value === row + 1);
  const isOneWay = (values: number[]): boolean =>
    [1, -1].some((sign) => values.every((value, row) => row === 0 || sign * (value - values[row - 1]) >= 0));
  // A curve from a CAD program lies in a plane.
  const flat = columns.findIndex((values) => values.every((value) => value === values[0]));
  if (flat === 0) return pairs(1, 2);
  if (isOneWay(first) && !isCounter) {
    return [...pairs(0, 1), ...pairs(0, 2)];
  }
  if (flat > 0) return pairs(0, 3 - flat);
  if (isCounter) return pairs(1, 2);
  throw faultAt(
    path,
    table[0].line,
    'three columns must be x, upper y and lower y, or a curve in a plane. Keep x and y alone.',
  );
}

/** Below a header of a spreadsheet that names x and y, keeps those two columns. */
function namedColumns(lines: string[]): string[] {
  for (const delimiter of [';', '\t', ',']) {
    const cellsOf = (line: string): string[] => line.split(delimiter);
    const columnOf = (line: string, name: string): number =>
      cellsOf(line).findIndex((cell) => cell.toLowerCase().replace(/["\s]|\/c/g, '') === name);
    const header = lines.findIndex((line) => columnOf(line, 'x') >= 0 && columnOf(line, 'y') >= 0);
    if (header < 0 || columnOf(lines[header], 'z') >= 0) continue;
    const [x, y] = [columnOf(lines[header], 'x'), columnOf(lines[header], 'y')];
    const count = cellsOf(lines[header]).length;
    return lines.map((line, index) => {
      const cells = cellsOf(line);
      return index >= header && cells.length === count ? `${cells[x]} ${cells[y]}` : line;
    });
  }
  return lines;
}

export async function loadAirfoil(path: string): Promise<Airfoil> {
  const lines = namedColumns((await readText(path)).split('\n')).map((text) => text.trim());
  const rows = lines
    .map((text, index) => ({ line: index + 1, text, numbers: numbersIn(text) }))
    .filter(({ text }) => text);
  const table = tableOf(path, rows);
  const title = rows[0] === table[0] ? '' : rows[0].text.replace(/^[#!"\s]+|[",;\s]+$/g, '').replace(/\s+/g, ' ');
  const name = title === '' || /^(x\b|sep=)/i.test(title) ? parse(path).name : title;
  return airfoilThrough(name, pointsOf(path, table), (complaint, point) =>
    point ? faultAt(path, point.origin, complaint) : new SharpwaveError('INVALID_FILE', `'${path}': ${complaint}`),
  );
}
