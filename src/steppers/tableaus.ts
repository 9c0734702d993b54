// Diagonally implicit Runge-Kutta methods, as the rows of their matrices. The last row also holds the weights.
import { satisfying } from '../core/options.js';
import { show } from '../core/text.js';

export type Tableau = readonly (readonly number[])[];

/** Appends the same diagonal entry to every row. */
function singly(diagonal: number, ...below: Tableau): Tableau {
  return [[], ...below].map((row) => [...row, diagonal]);
}

function alexander(): Tableau {
  const gamma = 0.435866521508459;
  const delta = (6 * gamma * gamma - 20 * gamma + 5) / 4;
  return singly(gamma, [(1 - gamma) / 2], [1 - delta - gamma, delta]);
}

function kennedyCarpenter(): Tableau {
  const gamma = 1767732205903 / 4055673282236;
  const delta = -640167445237 / 6845629431997;
  const [second, third] = [-4482444167858 / 7529755066697, 11266239266428 / 11593286722821];
  return [[0], [gamma, gamma], [0.6 - delta - gamma, delta, gamma], [1 - second - third - gamma, second, third, gamma]];
}

export type TableauName =
  | 'backward-euler'
  | 'sdirk2'
  | 'sdirk3'
  | 'dirk3'
  | 'esdirk43'
  | `sdirk43-${'0.127' | '0.138' | '0.153' | '0.193' | '0.25' | '0.5' | '1.482' | '2.272' | '4.026'}`;

/** The nine of four stages and third order are T1 to T9 of Li, Qiu and Russo, and go by their diagonals. */
export const TABLEAUS: Readonly<Record<TableauName, Tableau>> = {
  'backward-euler': [[1]],
  sdirk2: singly(1 - Math.SQRT1_2, [Math.SQRT1_2]),
  sdirk3: alexander(),
  dirk3: [[0.3], [-5 / 3, 13 / 3], [0.7 + 3 / 710, -3 / 710, 0.3]],
  esdirk43: kennedyCarpenter(),
  'sdirk43-0.127': singly(
    0.127224858518235,
    [0.204378631032151],
    [0, 0.862399381468212],
    [0, 0.746092420734223, 0.126682720747542],
  ),
  'sdirk43-0.25': singly(1 / 4, [1 / 7], [61 / 144, -49 / 144], [0, 0, 3 / 4]),
  'sdirk43-1.482': singly(
    1.482285978970554,
    [-0.6416366731243188],
    [0.849139645385794, -1.961651886907531],
    [-0.1539440520308502, -1.343634476018696, 1.015292549078992],
  ),
  'sdirk43-2.272': singly(
    2.27150570419991,
    [0.7847208246936352],
    [-0.1820073706066531, -0.5268507825070748],
    [-0.3087181277990522, 0.2907425312065166, -1.253530107607374],
  ),
  'sdirk43-0.138': singly(
    0.1376586577601238,
    [0.4224699960590905],
    [0.3693098698936377, 0.1203368321096427],
    [0.330756291090243, 0.2479472066914047, 0.2836378444582285],
  ),
  'sdirk43-4.026': singly(
    4.025563222205342,
    [-1.13430013749107],
    [0.8450375691764959, -2.998987699483981],
    [-1.33950660036402, 4.925563641076701, -6.611620262918024],
  ),
  'sdirk43-0.5': singly(1 / 2, [-1 / 4], [-1, 2], [-1 / 12, 2 / 3, -1 / 12]),
  'sdirk43-0.153': singly(
    0.153198102889014,
    [0.448032922908699],
    [0, 0.021595742145288],
    [0, 0.466155735240408, 0.380646161870577],
  ),
  'sdirk43-0.193': singly(
    0.193031472980198,
    [-0.10582475879129],
    [0, 0.286826200347934],
    [0, 0.204409312996206, 0.602559214023597],
  ),
};

/** Tables are often printed to nine or ten digits. */
const TOLERANCE = 1e-8;

/** The time of each stage, as a share of the step. The last is 1 exactly, whatever the rounding of its row. */
export function stageTimes(tableau: Tableau): number[] {
  return tableau.map((row, stage) => (stage + 1 === tableau.length ? 1 : row.reduce((sum, entry) => sum + entry)));
}

/** How far a tableau is from meeting the conditions of each order, from 1 to 4. */
export function orderDefects(tableau: Tableau): number[] {
  const apply = (values: number[]): number[] =>
    tableau.map((row) => row.reduce((sum, entry, column) => sum + entry * values[column], 0));
  const miss = (values: number[], exact: number): number => Math.abs(apply(values)[tableau.length - 1] - exact);
  const c = apply(tableau.map(() => 1));
  const timesC = (values: number[]): number[] => values.map((value, stage) => value * c[stage]);
  const [squares, ac] = [timesC(c), apply(c)];
  return [
    Math.abs(c[c.length - 1] - 1),
    miss(c, 1 / 2),
    Math.max(miss(squares, 1 / 3), miss(ac, 1 / 6)),
    Math.max(
      miss(timesC(squares), 1 / 4),
      miss(timesC(ac), 1 / 8),
      miss(apply(squares), 1 / 12),
      miss(apply(ac), 1 / 24),
    ),
  ];
}

/** It is 4 for any higher order too. */
export function orderOf(tableau: Tableau): number {
  return [...orderDefects(tableau), Infinity].findIndex((defect) => !(defect < TOLERANCE));
}

function isTableau(rows: unknown): boolean {
  if (!Array.isArray(rows) || rows.length === 0) return false;
  const isRow = (row: unknown, stage: number): boolean =>
    Array.isArray(row) &&
    row.length <= rows.length &&
    row[stage] >= 0 &&
    [...(row as unknown[])].every((entry, column) => (column > stage ? entry === 0 : Number.isFinite(entry)));
  return [...(rows as unknown[])].every(isRow) && orderOf(rows as Tableau) > 0;
}

const NAMES = Object.keys(TABLEAUS);

export const tableauSchema = satisfying<TableauName | Tableau>(
  `one of ${NAMES.map(show).join(', ')}; or the rows of a lower triangular matrix, with no negative number on its ` +
    'diagonal and a last row that sums to 1',
  (value) => (typeof value === 'string' ? NAMES.includes(value) : isTableau(value)),
);

export function tableauOf(given: TableauName | Tableau): Tableau {
  return typeof given === 'string' ? TABLEAUS[given] : given.map((row, stage) => row.slice(0, stage + 1));
}
