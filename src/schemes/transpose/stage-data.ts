// The boundary data of each stage. Plain values at the stages' times would lower the order to two.
import { basisPolynomials } from '../../math/basis-polynomials.js';
import type { Polynomial } from '../../math/polynomial.js';
import { derivative, evaluate } from '../../math/polynomial.js';
import type { Tableau } from './tableaus.js';

/** The shares of a step at which the data are read. Their polynomial gives the derivatives in time. */
export const INSTANTS = [0, 0.2, 0.4, 0.6, 0.8, 1];
const FIFTH_DIFFERENCE = [-1, 5, -10, 10, -5, 1];
/** A jump makes the fifth difference as large as the range of the samples, or larger. */
const MOST_ROUGHNESS = 0.25;
const ROUNDING = 1e-12;

/** (2.30) for one polynomial, by Horner's rule in the tableau's matrix. */
function stageValues({ order, a }: Tableau, data: Polynomial): number[] {
  if (order === 1)
    return a.map((row) =>
      evaluate(
        data,
        row.reduce((sum, entry) => sum + entry),
      ),
    );
  const rates = stageValues({ order: order - 1, a, b: [] }, derivative(data));
  return a.map((row) => row.reduce((sum, entry, k) => sum + entry * rates[k], data[0]));
}

/** Turns samples over a step into each stage's change from the first sample. */
export class StageData {
  readonly samples = new Float64Array(INSTANTS.length);
  readonly changes: Float64Array;
  private readonly weights: readonly (readonly number[])[];
  private readonly times: readonly number[];

  constructor(tableau: Tableau) {
    this.weights = basisPolynomials(INSTANTS).map((polynomial) => stageValues(tableau, polynomial));
    this.times = tableau.a.map((row) => row.reduce((sum, entry) => sum + entry));
    this.changes = new Float64Array(tableau.b.length);
  }

  /** Returns false for samples too rough to differentiate, which are replaced by a ramp across the step. */
  update(): boolean {
    const { samples, changes, weights } = this;
    let least = 0;
    let most = 0;
    let fifth = 0;
    changes.fill(0);
    for (let n = 1; n < samples.length; n++) {
      const change = samples[n] - samples[0];
      least = Math.min(least, change);
      most = Math.max(most, change);
      fifth += FIFTH_DIFFERENCE[n] * change;
      for (let stage = 0; stage < changes.length; stage++) changes[stage] += weights[n][stage] * change;
    }
    if (Math.abs(fifth) <= MOST_ROUGHNESS * (most - least) + ROUNDING * Math.abs(samples[0])) return true;
    this.times.forEach((time, stage) => (changes[stage] = time * (samples[samples.length - 1] - samples[0])));
    return false;
  }
}
