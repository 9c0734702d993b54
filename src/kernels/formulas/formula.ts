// Arithmetic on a quantity that has a value in every cell. Nothing is computed here: formulas are recorded, each
// distinct one once, and `Assembler` turns those that the result needs into row programs.
import type { Point } from '../../core/point.js';
import type { Layout, Triple } from '../../grids/layout.js';
import type { FluxStage } from '../flux-plan.js';
import type { Operation } from '../row-program-plan.js';

export type Value = Formula | number;
/** One value for each field. */
export type Fields = readonly Value[];

/** A place in cell widths from the centre, and a time as a share of the step. */
export interface Site {
  readonly place: Triple;
  readonly time: number;
}

export const CENTRE: Site = { place: [0, 0, 0], time: 0 };

/** A function that TypeScript evaluates in every cell. */
export interface Callback {
  readonly name: string;
  readonly results: number;
  /** Beyond a wall the point is the mirror image, and `parity` is -1 along that axis. On the wall it is 0. */
  evaluate(given: Float64Array, results: Float64Array, point: Point, time: number, parity: Float64Array): void;
}

export type StageData = Pick<FluxStage, 'input' | 'base' | 'output' | 'speeds' | 'time' | 'dt' | 'weight'>;

export type Definition =
  | { readonly kind: 'operation'; readonly operation: Operation }
  | { readonly kind: 'parameter'; readonly read: (stage: StageData) => number }
  | { readonly kind: 'argument'; readonly index: number }
  | { readonly kind: 'plane'; readonly array: number; readonly plane: number }
  | { readonly kind: 'shift'; readonly by: Triple }
  | { readonly kind: 'call'; readonly callback: Callback; readonly site: Site }
  | { readonly kind: 'solve'; readonly axis: number }
  | { readonly kind: 'result'; readonly index: number };

/** As in `RowProgramPlan.places`. */
export type Place = readonly [number, number];

export const isFormula = (value: Value): value is Formula => typeof value !== 'number';

let formulas = 0;

export class Formula {
  /** Above that of every operand. */
  readonly id = formulas++;
  /** The first pass over the grid that can use it. */
  readonly level: number;
  /** Those whose first operand this is. */
  readonly dependants = new Map<string, Formula>();

  constructor(
    readonly definition: Definition,
    readonly operands: Fields = [],
  ) {
    const latest = Math.max(0, ...operands.map((operand) => (typeof operand === 'number' ? 0 : operand.level)));
    this.level = latest + Number(definition.kind === 'shift' && !this.source.isInMemory);
  }

  /** Of a shift or a result. */
  get source(): Formula {
    return this.operands[0] as Formula;
  }

  /** Whether it is in a plane without a row program having put it there. */
  get isInMemory(): boolean {
    const { kind } = this.definition;
    return kind === 'plane' || (kind === 'result' && this.source.definition.kind === 'call');
  }

  is(operation: Operation): boolean {
    return this.definition.kind === 'operation' && this.definition.operation === operation;
  }
}

/** Visits each formula once, and goes on to its operands if `visit` says so. */
export function walk(roots: Fields, visit: (formula: Formula) => boolean): void {
  const found = new Set(roots.filter(isFormula));
  for (const formula of found) {
    if (visit(formula)) for (const operand of formula.operands) if (isFormula(operand)) found.add(operand);
  }
}

/** Where a plane or a shift of one is read. `elsewhere` gives the place of any other formula. */
export function placeIn<Other extends Place | undefined>(
  layout: Layout,
  formula: Formula,
  elsewhere: (formula: Formula) => Other,
): Place | Other {
  const { definition } = formula;
  if (definition.kind === 'plane') return [definition.array, definition.plane * layout.planeLength];
  if (definition.kind !== 'shift') return elsewhere(formula);
  const place = placeIn(layout, formula.source, elsewhere);
  return (
    place && [place[0], definition.by.reduce((total, cells, axis) => total + cells * layout.strides[axis], place[1])]
  );
}

function record(label: string, definition: Definition, operands: Fields): Formula {
  const key = label + operands.map((value) => (typeof value === 'number' ? ` ${value}` : `#${value.id}`)).join('');
  const known = operands.find((value) => typeof value !== 'number')?.dependants;
  const formula = known?.get(key) ?? new Formula(definition, operands);
  known?.set(key, formula);
  return formula;
}

const operate = (operation: Operation, ...operands: Value[]): Formula =>
  record(operation, { kind: 'operation', operation }, operands);

export const parameter = (read: (stage: StageData) => number): Value => new Formula({ kind: 'parameter', read });

export const planes = (array: number, count: number): Formula[] =>
  Array.from({ length: count }, (_, plane) => new Formula({ kind: 'plane', array, plane }));

const negated = (value: Value): Value | undefined =>
  typeof value !== 'number' && value.is('multiply') && value.operands[1] === -1 ? value.operands[0] : undefined;

export function plus(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number') return a + b;
  if (a === 0 || b === 0) return a === 0 ? b : a;
  const [minusA, minusB] = [negated(a), negated(b)];
  if (minusB !== undefined) return minus(a, minusB);
  return minusA === undefined ? operate('add', a, b) : minus(b, minusA);
}

export function minus(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  if (a === 0) return times(b, -1);
  return b === 0 ? a : operate('subtract', a, b);
}

export function times(a: Value, b: Value): Value {
  if (typeof a === 'number') return typeof b === 'number' ? a * b : times(b, a);
  if (b === 0 || b === 1) return b === 0 ? 0 : a;
  return typeof b !== 'number' && b.id < a.id ? operate('multiply', b, a) : operate('multiply', a, b);
}

export const over = (a: Value, b: Value): Value => (b === 1 ? a : operate('divide', a, b));
/** Zero where the divisor is. */
export const ratio = (a: Value, b: Value): Value => operate('ratio', a, b);
export const root = (a: Value): Value => operate('root', a);
export const magnitude = (a: Value): Value => operate('magnitude', a);
export const least = (a: Value, b: Value): Value => operate('least', a, b);
export const greatest = (a: Value, b: Value): Value => operate('greatest', a, b);
export const ifPositive = (test: Value, yes: Value, no: Value): Value =>
  yes === no ? yes : operate('select', test, yes, no);
/** 1 where `a` is smaller in size than `bias` times `b`, 0 where it is larger, and 1/2 at a tie. */
export const lean = (a: Value, b: Value, bias: number): Value => operate('lean', a, b, bias);

export const sum = (terms: Fields): Value => terms.reduce(plus, 0);
export const dot = (a: Fields, b: Fields): Value => sum(a.map((value, n) => times(value, b[n])));
export const added = (a: Fields, b: Fields): Fields => a.map((value, n) => plus(value, b[n]));
export const subtracted = (a: Fields, b: Fields): Fields => a.map((value, n) => minus(value, b[n]));
export const scaled = (a: Fields, factor: Value): Fields => a.map((value) => times(value, factor));

/** Adds the terms from both ends inward, so that reversing them changes no bit. */
export function mirroredSum(terms: Fields): Value {
  if (terms.length < 2) return sum(terms);
  return plus(plus(terms[0], terms[terms.length - 1]), mirroredSum(terms.slice(1, -1)));
}

export const along = (axis: number, amount: number, [x, y, z]: Triple = [0, 0, 0]): Triple => [
  axis === 0 ? x + amount : x,
  axis === 1 ? y + amount : y,
  axis === 2 ? z + amount : z,
];

/** The value in the cell that is `by` away. It goes through a plane, so it is computed once, even for no distance. */
export function fetched(value: Value, by: Triple = [0, 0, 0]): Value {
  if (typeof value === 'number') return value;
  const { definition } = value;
  if (definition.kind === 'shift') {
    const [x, y, z] = definition.by;
    return fetched(value.source, [x + by[0], y + by[1], z + by[2]]);
  }
  return record(`shift${by.join()}`, { kind: 'shift', by }, [value]);
}

export const neighbour = (fields: Fields, axis: number, distance: number): Fields =>
  fields.map((value) => fetched(value, along(axis, distance)));

const resultsOf = (formula: Formula, count: number): Fields =>
  Array.from({ length: count }, (_, index) => record(`result${index}`, { kind: 'result', index }, [formula]));

export function call(callback: Callback, given: Fields, site: Site): Fields {
  const label = `${callback.name} ${site.place.join()} ${site.time}`;
  const operands = given.map((value) => fetched(value));
  return resultsOf(record(label, { kind: 'call', callback, site }, operands), callback.results);
}

/** The flux of the plan's Riemann solver. */
export const solve = (axis: number, left: Fields, right: Fields): Fields =>
  resultsOf(record(`solve${axis}`, { kind: 'solve', axis }, [...left, ...right]), left.length);
