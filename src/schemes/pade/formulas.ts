// The formulas of Kobayashi (1999). Each gives a value or derivative at face 0 from cell means and other faces.
import type { Sample, Term } from '../../math/exact-stencil.js';
import { exactStencil } from '../../math/exact-stencil.js';

export type Derivative = 0 | 1 | 2;

export interface Formula {
  readonly of: Derivative;
  /** `exact` is the weight as a fraction. */
  readonly terms: readonly (Sample & { readonly weight: number; readonly exact?: string })[];
}

export const range = (from: number, count: number): number[] => Array.from({ length: count }, (_, n) => from + n);

const known = new Map<string, Formula>();

function derive(of: Derivative, terms: readonly Term[]): Formula {
  const key = JSON.stringify([of, terms]);
  let formula = known.get(key);
  if (!formula) {
    const weights = exactStencil({ of, at: 0 }, terms);
    const weighted = terms.flatMap((term, n) =>
      term.map(({ sign = 1, ...sample }) => ({
        ...sample,
        weight: sign * weights[n].toNumber(),
        exact: `${sign < 0 ? '-' : ''}${weights[n].toString()}`.replace('--', ''),
      })),
    );
    known.set(key, (formula = { of, terms: weighted }));
  }
  return formula;
}

/** -1 for what changes sign in a mirror. */
const parityOf = (of: Sample['of']): 1 | -1 => (of === 1 ? -1 : 1);
const signBetween = (a: Sample['of'], b: Sample['of']): 1 | -1 => (parityOf(a) === parityOf(b) ? 1 : -1);
const imageOf = ({ of, at }: Sample): Sample => ({ of, at: of === 'mean' ? -1 - at : 0 - at });

/** So many samples on the right, each with its mirror image. */
function pairs(target: Derivative, of: Sample['of'], count: number): Term[] {
  return range(of === 'mean' ? 0 : 1, count).map((at) => [
    { of, at },
    { ...imageOf({ of, at }), sign: signBetween(target, of) },
  ]);
}

export function mirrored({ of, terms }: Formula): Formula {
  return { of, terms: terms.map((term) => ({ ...imageOf(term), weight: signBetween(of, term.of) * term.weight })) };
}

/** (4) and (25): the Padé formula of an even order. */
export function pade(of: 0 | 1, order: number): Formula {
  const faces = Math.floor(order / 4);
  return derive(of, [...pairs(of, of, faces), ...pairs(of, 'mean', order / 2 - faces)]);
}

/** The explicit formula of an even order. */
export function lagrange(of: 0 | 1, order: number): Formula {
  return derive(of, pairs(of, 'mean', order / 2));
}

/** Section 4: the fourth-order formulas on the stencil of order 6 are the line through those of orders 4 and 6. */
export function fourthOrderFamily(neighbourWeight: number): Formula {
  const [fourth, sixth] = [pade(0, 4), pade(0, 6)];
  const share = 12 * neighbourWeight - 3;
  return {
    of: 0,
    terms: sixth.terms.map(({ of, at, weight }) => {
      const start = fourth.terms.find((term) => term.of === of && term.at === at)?.weight ?? 0;
      return { of, at, weight: start + share * (weight - start) };
    }),
  };
}

/** (30) to (33): the value and its first or second derivative, each from the other. The order is 6, 8 or 12. */
export function coupled(derivative: 1 | 2, order: number): Formula[] {
  const [faces, means] = [order === 12 ? 2 : 1, order === 6 ? 1 : 2];
  const termsOf = (of: Derivative, other: Derivative): Term[] => [
    ...pairs(of, of, faces),
    ...pairs(of, 'mean', means),
    ...pairs(of, other, faces),
  ];
  const own: Term[] = derivative === 2 ? [[{ of: 0, at: 0 }]] : [];
  return [derive(0, termsOf(0, derivative)), derive(derivative, [...termsOf(derivative, 0), ...own])];
}

/** Sections 5 and 6: a formula `depth` faces from the low end, with as many means from that end as its order takes. */
export function closure(of: 0 | 1, order: number, faces: readonly Sample[], depth = 0): Formula {
  const means = range(-depth, order + of - faces.length).map((at): Sample => ({ of: 'mean', at }));
  return derive(
    of,
    [...faces, ...means].map((sample) => [sample]),
  );
}
