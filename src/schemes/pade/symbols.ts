// What the formulas do to a wave of `angle` radians a cell.
import { bisect } from '../../math/bisect.js';
import { gaussPoints } from '../../math/quadrature.js';
import type { Derivative, Formula } from './formulas.js';
import { fourthOrderFamily, range } from './formulas.js';

/** The real factor of a sum of terms. A first derivative is a quarter turn ahead of the rest. */
function responseTo({ of, terms }: Formula, source: Derivative | 'mean', angle: number): number {
  const turn = ((Number(source === 1) - Number(of === 1)) * Math.PI) / 2;
  return terms.reduce(
    (sum, term) =>
      term.of === source ? sum + term.weight * Math.cos(angle * (term.at + (source === 'mean' ? 0.5 : 0)) + turn) : sum,
    0,
  );
}

/** The flux difference of each unknown of a solve, for means of size 1. It tends to the angle to the power `of` + 1. */
export function modifiedPowers(formulas: readonly Formula[], angle: number): number[] {
  const entry = (row: number, column: number): number =>
    Number(row === column) - responseTo(formulas[row], formulas[column].of, angle);
  const [first, second] = formulas.map((formula) => responseTo(formula, 'mean', angle));
  const determinant = (): number => entry(0, 0) * entry(1, 1) - entry(0, 1) * entry(1, 0);
  const faces =
    formulas.length === 1
      ? [first / entry(0, 0)]
      : [
          (first * entry(1, 1) - second * entry(0, 1)) / determinant(),
          (second * entry(0, 0) - first * entry(1, 0)) / determinant(),
        ];
  return faces.map((face, n) => (formulas[n].of === 2 ? -2 : 2) * Math.sin(angle / 2) * face);
}

/** (6): by how much the exact values of a wave miss a formula for the value. */
export function spectralError(formula: Formula, angle: number): number {
  const ofMean = angle === 0 ? 1 : (2 * Math.sin(angle / 2)) / angle;
  return (
    1 -
    responseTo(formula, 0, angle) -
    ofMean * responseTo(formula, 'mean', angle) -
    angle * responseTo(formula, 1, angle)
  );
}

const PANELS = 50;

/** The integral of the size of a function of the angle, over the waves a cell from 0 to `waves`. */
export function accumulated(integrand: (angle: number) => number, waves: number): number {
  const rule = gaussPoints(4);
  const at = (count: number): number => integrand(2 * Math.PI * count);
  const between = (from: number, to: number): number =>
    Math.abs(
      rule.reduce((sum, { place, weight }) => sum + weight * (to - from) * at(from + (0.5 + place) * (to - from)), 0),
    );
  return range(0, PANELS).reduce((sum, panel) => {
    const [from, to] = [(waves * panel) / PANELS, (waves * (panel + 1)) / PANELS];
    // The size has a kink where the sign changes.
    const isPositive = at(to) > 0;
    const root =
      panel > 0 && at(from) > 0 !== isPositive ? bisect(from, to, (count) => at(count) > 0 === isPositive, 1e-10) : to;
    return sum + between(from, root) + between(root, to);
  }, 0);
}

/** Where a function with one dip is least, by golden sections. */
function leastOf(cost: (at: number) => number, from: number, to: number): number {
  const golden = (Math.sqrt(5) - 1) / 2;
  while (to - from > 1e-8) {
    const [low, high] = [to - golden * (to - from), from + golden * (to - from)];
    if (cost(low) < cost(high)) to = high;
    else from = low;
  }
  return (from + to) / 2;
}

const bestWeights = new Map<number, number>();

/** Section 4: the member of the fourth-order family with the least accumulated error of the phase speed. */
export function bestNeighbourWeight(waves: number): number {
  const errorOf = (weight: number): number => {
    const formulas = [fourthOrderFamily(weight)];
    return accumulated((angle) => modifiedPowers(formulas, angle)[0] / angle - 1, waves);
  };
  const best = bestWeights.get(waves) ?? leastOf(errorOf, 1 / 3, 0.49);
  bestWeights.set(waves, best);
  return best;
}

export const ANGLES = range(1, 1024).map((n) => (Math.PI * n) / 1024);

/** The greatest of each unknown's modified power, by the derivative that the unknown is. */
export function largestPowers(systems: readonly (readonly Formula[])[]): number[] {
  const largest = [0, 0, 0];
  for (const formulas of systems) {
    for (const angle of ANGLES) {
      modifiedPowers(formulas, angle).forEach(
        (power, n) => (largest[formulas[n].of] = Math.max(largest[formulas[n].of], Math.abs(power))),
      );
    }
  }
  return largest;
}
