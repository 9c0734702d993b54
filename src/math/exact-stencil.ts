// Finds the weights that make a formula exact on 1, x, x² and so on, in exact arithmetic. Cells have width 1.
import { Rational } from './rational.js';

/** A derivative at a point, which is a multiple of 1/2; or the mean over the cell that begins there. */
export interface Sample {
  readonly of: 0 | 1 | 2 | 'mean';
  readonly at: number;
}

/** Samples that share one weight, each with a sign. */
export type Term = readonly (Sample & { readonly sign?: 1 | -1 })[];

const ZERO = new Rational(0n);

function sampleOfPower({ of, at }: Sample, power: number): Rational {
  const raised = (place: number, exponent: number): Rational =>
    new Rational(BigInt(2 * place) ** BigInt(exponent), 2n ** BigInt(exponent));
  if (of === 'mean')
    return raised(at + 1, power + 1)
      .minus(raised(at, power + 1))
      .over(new Rational(BigInt(power + 1)));
  if (of > power) return ZERO;
  return raised(at, power - of).times(new Rational(BigInt([1, power, power * (power - 1)][of])));
}

function termOfPower(term: Term, power: number): Rational {
  return term.reduce(
    (sum, sample) =>
      sample.sign === -1 ? sum.minus(sampleOfPower(sample, power)) : sum.plus(sampleOfPower(sample, power)),
    ZERO,
  );
}

/** The weights with which the terms add up to the target. Powers that symmetry already satisfies cost no term. */
export function exactStencil(target: Sample, terms: readonly Term[]): Rational[] {
  const rows = new Map<number, Rational[]>();
  const eliminate = (row: Rational[], column: number, by: Rational[]): Rational[] =>
    row.map((entry, n) => entry.minus(row[column].times(by[n])));
  for (let power = 0; rows.size < terms.length; power++) {
    let row = [...terms, [target]].map((term) => termOfPower(term, power));
    for (const [column, earlier] of rows) row = eliminate(row, column, earlier);
    const pivot = row.findIndex(({ top }) => top !== 0n);
    if (pivot === terms.length || power > 4 * terms.length + 4)
      throw new RangeError('The terms cannot give the target.');
    if (pivot < 0) continue;
    const unit = row.map((entry) => entry.over(row[pivot]));
    for (const [column, earlier] of rows) rows.set(column, eliminate(earlier, pivot, unit));
    rows.set(pivot, unit);
  }
  return terms.map((_, column) => rows.get(column)?.at(-1) ?? ZERO);
}
