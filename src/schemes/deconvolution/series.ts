// Truncated Taylor arithmetic in x, y, z and t, scaled by the cell and the step. It is the chain rule to any order.
import type { Fields, Value } from '../../kernels/formulas/formula.js';
import { minus, over, plus, sum, times } from '../../kernels/formulas/formula.js';

/** The powers of x, y, z and t. */
export type Powers = readonly number[];
/** Gives the coefficient of a term. Only those that are asked for are ever worked out. */
export type Series = (powers: Powers) => Value;

export const TIME = 3;
export const CONSTANT: Powers = [0, 0, 0, 0];

export const degreeOf = (powers: Powers): number => powers[0] + powers[1] + powers[2] + powers[3];
export const raised = (powers: Powers, axis: number, by = 1): Powers => powers.with(axis, powers[axis] + by);
export const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
export const binomial = (n: number, k: number): number => factorial(n) / (factorial(k) * factorial(n - k));
/** A derivative is this times its Taylor coefficient. */
export const factorials = (powers: Powers): number => powers.reduce((all, power) => all * factorial(power), 1);

export function memoised<Result>(compute: (powers: Powers) => Result): (powers: Powers) => Result {
  const known = new Map<number, Result>();
  return (powers) => {
    const key = powers.reduce((digits, power) => 16 * digits + power, 0);
    const result = known.get(key) ?? compute(powers);
    known.set(key, result);
    return result;
  };
}

/** All terms up to these powers and this degree. The constant is first. */
export function termsUpTo(most: Powers, degree = Infinity): Powers[] {
  let terms = [CONSTANT];
  most.forEach((limit, axis) => {
    terms = terms.flatMap((term) =>
      Array.from({ length: Math.min(limit, degree - degreeOf(term)) + 1 }, (_, power) => term.with(axis, power)),
    );
  });
  return terms;
}

const less = (a: Powers, b: Powers): Powers => a.map((power, axis) => power - b[axis]);

export const constant =
  (value: Value): Series =>
  (powers) =>
    degreeOf(powers) === 0 ? value : 0;

/** Each series has its own constant factor. */
export const linear = (...terms: (readonly [number, Series])[]): Series =>
  memoised((powers) => sum(terms.map(([factor, series]) => times(series(powers), factor))));

export const product = (a: Series, b: Series): Series =>
  memoised((powers) => sum(termsUpTo(powers).map((term) => times(a(term), b(less(powers, term))))));

export function quotient(a: Series, b: Series): Series {
  const result: Series = memoised((powers) => {
    const known = termsUpTo(powers).slice(1);
    const rest = minus(a(powers), sum(known.map((term) => times(b(term), result(less(powers, term))))));
    return times(rest, over(1, b(CONSTANT)));
  });
  return result;
}

/** A series for each field, from the coefficients of all. */
export function seriesOf(count: number, coefficients: (powers: Powers) => Fields): Series[] {
  const known = memoised(coefficients);
  return Array.from({ length: count }, (_, field) => (powers) => known(powers)[field]);
}

export const termOf = (series: readonly Series[], powers: Powers): Fields => series.map((each) => each(powers));

/** The derivative of a function at `at` in the direction `change`. */
export function differential(of: (u: readonly Series[]) => readonly Series[], at: Fields, change: Fields): Fields {
  const line = seriesOf(at.length, (powers) => (degreeOf(powers) === 0 ? at : change));
  return termOf(of(line), raised(CONSTANT, 0));
}

/** What a linear measure, such as a mean or a point value, makes of each power of one variable. */
export type Measure = (power: number) => number;

export const valueAt =
  (place: number): Measure =>
  (power) =>
    place ** power;
export const integralOver =
  (from: number, to: number): Measure =>
  (power) =>
    (to ** (power + 1) - from ** (power + 1)) / (power + 1);
export const OVER_CELL = integralOver(-0.5, 0.5);

/** Polynomials of one degree, in the axes of one grid and in time. */
export class Polynomials {
  readonly terms: readonly Powers[];

  constructor(
    readonly dimensions: number,
    readonly order: number,
  ) {
    const most = [0, 1, 2, TIME].map((axis) => (axis < dimensions || axis === TIME ? order : 0));
    this.terms = termsUpTo(most, order - 1);
  }

  /** Takes a measure for x, y, z and t. The terms that are even along `axis` come first, for both faces to share. */
  measure(series: readonly Series[], measures: readonly Measure[], axis = 0): Fields {
    const weightOf = (term: Powers): number =>
      term.reduce((all, power, n) => (n < this.dimensions || n === TIME ? all * measures[n](power) : all), 1);
    const terms = this.terms.filter((term) => weightOf(term) !== 0).sort((a, b) => (a[axis] % 2) - (b[axis] % 2));
    return series.map((each) => terms.reduce<Value>((all, term) => plus(all, times(each(term), weightOf(term))), 0));
  }
}
