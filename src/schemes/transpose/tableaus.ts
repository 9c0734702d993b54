// The diagonally implicit steps of Christlieb, Guo and Jiang (2016), Appendix B.
import { MOST_STAGES } from '../../kernels/transpose-plan.js';

export interface Tableau {
  readonly order: number;
  /** The lower triangle, with its diagonal. */
  readonly a: readonly (readonly number[])[];
  readonly b: readonly number[];
}

const DIAGONAL = (1 - 1 / Math.sqrt(3)) / 2;

export const TABLEAUS = {
  'backward-euler': { order: 1, a: [[1]], b: [1] },
  midpoint: { order: 2, a: [[1 / 2]], b: [1] },
  dirk3: { order: 3, a: [[DIAGONAL], [1 / Math.sqrt(3), DIAGONAL]], b: [1 / 2, 1 / 2] },
  dirk4: {
    order: 4,
    a: [
      [0.087475824368378],
      [0.306653000581791, 0.106634669130071],
      [0.306653000581791, 0.325811845343484, 0.106634688637712],
      [0.306049667930486, 0.220166571892301, 0.220166585074543, 0.087475807723977],
    ],
    b: [0.306092539007907, 0.204522170534763, 0.204522182780312, 0.284863107677018],
  },
} satisfies Record<string, Tableau>;

/** A stage's D is minus its diagonal entry times its rate of change. Gives the `mix` of a kernel's plan. */
export function mixOf({ a, b }: Tableau): number[] {
  return [...a.slice(1), b].flatMap((row, stage) =>
    Array.from({ length: MOST_STAGES }, (_, k) => (k <= stage ? row[k] / a[k][k] : 0)),
  );
}
