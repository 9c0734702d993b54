// Which formulas a Padé scheme uses along a line.
import { SharpwaveError } from '../../core/errors.js';
import { flag, numberWhere, oneOf, optionsOf, satisfying } from '../../core/options.js';
import type { Formula } from './formulas.js';
import { closure, coupled, fourthOrderFamily, lagrange, pade } from './formulas.js';
import { bestNeighbourWeight } from './symbols.js';

/** Options of `padeFiniteVolume`. */
export interface PadeFiniteVolumeOptions {
  /** Even, from 2 to 32, by default 6. `'spectral'` is an eighth of the cells of each axis, within those limits. */
  order?: number | 'spectral';
  /** Solves for value and derivative together, at order 6, 8 or 12. By default it does where both are needed. */
  coupled?: boolean;
  /** Uses the wider formulas that need no solve. */
  explicit?: boolean;
  /** Chooses the fourth-order formula with the least error of phase, up to so many waves a cell. */
  optimiseUpTo?: number;
  /** Chooses the fourth-order formula with this weight on the neighbouring faces. */
  neighbourWeight?: number;
  /** Of the formula at an open end: the scheme's order, which is the default, or one less. */
  outletOrder?: number;
  /** Takes whole steps of third order along the characteristics. `'hermite'` is as published, and unstable. */
  characteristic?: 'parabola' | 'hermite';
}

const HIGHEST_ORDER = 32;
const COUPLED_ORDERS: readonly unknown[] = [6, 8, 12];

const isFamily = ({ optimiseUpTo, neighbourWeight }: PadeFiniteVolumeOptions): boolean =>
  (optimiseUpTo ?? neighbourWeight) !== undefined;

export const padeSchema = optionsOf({
  order: satisfying<number | 'spectral'>(
    `an even number from 2 to ${HIGHEST_ORDER}, or 'spectral'`,
    (value) =>
      value === 'spectral' || (typeof value === 'number' && value % 2 === 0 && value >= 2 && value <= HIGHEST_ORDER),
  ).optional(),
  coupled: flag.optional(),
  explicit: flag.optional(),
  optimiseUpTo: numberWhere('a positive number up to 0.5', (value) => value > 0 && value <= 0.5).optional(),
  neighbourWeight: numberWhere('a number from 0 to below 0.5', (value) => value >= 0 && value < 0.5).optional(),
  outletOrder: oneOf(1, 2, 3, 4, 5, 6).optional(),
  characteristic: oneOf('parabola', 'hermite').optional(),
})
  .transform((options) => ({
    ...options,
    order: options.order ?? (isFamily(options) || options.characteristic ? 4 : 6),
  }))
  .refine((options) => !isFamily(options) || (options.order === 4 && !options.explicit), {
    path: ['order'],
    message: '4, and not explicit, with optimiseUpTo or neighbourWeight',
  })
  .refine(({ optimiseUpTo, neighbourWeight }) => optimiseUpTo === undefined || neighbourWeight === undefined, {
    path: ['neighbourWeight'],
    message: 'left out with optimiseUpTo',
  })
  .refine(
    (options) =>
      !options.coupled || (COUPLED_ORDERS.includes(options.order) && !options.explicit && !options.characteristic),
    {
      path: ['coupled'],
      message: 'left out, unless the order is 6, 8 or 12 and neither explicit nor characteristic is set',
    },
  )
  .refine(({ order, outletOrder }) => outletOrder === undefined || order === outletOrder || order === outletOrder + 1, {
    path: ['outletOrder'],
    message: "the scheme's order, or one less",
  });

export type ResolvedPadeOptions = PadeFiniteVolumeOptions & Pick<Required<PadeFiniteVolumeOptions>, 'order'>;

/** The terms of an equation. */
export interface Needs {
  readonly convection: boolean;
  readonly diffusion: boolean;
  readonly dispersion: boolean;
}

/** What is known at an end: the value, the slope, or nothing; or the value is to be the nearest cell's. */
export type EndKind = 'value' | 'slope' | 'open' | 'copy';

/** At an end face, the unknown is the boundary's datum. */
export const GIVEN = 'given';

/** The unknowns of one banded solve. */
export interface LineMethod {
  /** One for each unknown of a face. */
  readonly interior: readonly Formula[];
  /** For the faces from the low end inwards. A term of the kind `datum` at the end face is the boundary's datum. */
  closures(end: EndKind): { faces: (readonly (Formula | typeof GIVEN)[])[]; datum?: 0 };
}

export function orderOn({ order }: ResolvedPadeOptions, cells: number): number {
  return order === 'spectral' ? Math.max(2, Math.min(2 * Math.floor(cells / 16), HIGHEST_ORDER)) : order;
}

function checkBounded(options: ResolvedPadeOptions): void {
  if (options.order !== 'spectral' && options.order <= 6 && !options.explicit) return;
  const cause = 'padeFiniteVolume: only the compact formulas of orders 2, 4 and 6 have closures';
  throw new SharpwaveError('INCOMPATIBLE', `${cause}. Use one of those, or make every axis periodic.`);
}

function singleMethod(of: 0 | 1, options: ResolvedPadeOptions, order: number): LineMethod {
  const weight = options.neighbourWeight ?? (options.optimiseUpTo && bestNeighbourWeight(options.optimiseUpTo));
  const isWide = order === 6 || (of === 0 && weight !== undefined);
  const interior =
    of === 0 && weight !== undefined ? fourthOrderFamily(weight) : (options.explicit ? lagrange : pade)(of, order);
  function atEnd(end: EndKind): Formula | typeof GIVEN {
    if (of === 1)
      return end === 'value'
        ? closure(1, order, [{ of: 0, at: 0 }, ...(order > 2 ? [{ of: 1, at: 1 } as const] : [])])
        : GIVEN;
    if (end === 'copy') return closure(0, 1, []);
    const outlet = options.outletOrder ?? order;
    return end === 'value' ? GIVEN : closure(0, outlet, outlet > 2 ? [{ of: 0, at: 1 }] : []);
  }
  return {
    interior: [interior],
    closures(end) {
      checkBounded(options);
      const inner = isWide
        ? [
            [
              closure(
                of,
                6,
                [
                  { of, at: -1 },
                  { of, at: 1 },
                ],
                1,
              ),
            ],
          ]
        : [];
      return { faces: [[atEnd(end)], ...inner], datum: of === 1 ? 0 : undefined };
    },
  };
}

function coupledMethod(derivative: 1 | 2, options: ResolvedPadeOptions, order: number): LineMethod {
  return {
    interior: coupled(derivative, order),
    closures(end) {
      checkBounded(options);
      const next = [
        { of: 0, at: 1 },
        { of: 1, at: 1 },
      ] as const;
      if (end === 'value') return { faces: [[GIVEN, closure(1, order, [{ of: 0, at: 0 }, ...next])]] };
      return { faces: [[closure(0, options.outletOrder ?? order, [{ of: 1, at: 0 }, ...next]), GIVEN]] };
    },
  };
}

export function isCoupled(options: ResolvedPadeOptions, { convection, diffusion, dispersion }: Needs): boolean {
  return (
    options.coupled ??
    (COUPLED_ORDERS.includes(options.order) && !options.explicit && (dispersion || (convection && diffusion)))
  );
}

export function lineMethods(options: ResolvedPadeOptions, needs: Needs, cells: number): LineMethod[] {
  const order = orderOn(options, cells);
  if (isCoupled(options, needs)) return [coupledMethod(needs.dispersion ? 2 : 1, options, order)];
  if (needs.dispersion) {
    throw new SharpwaveError(
      'INCOMPATIBLE',
      'padeFiniteVolume: a third derivative needs the coupled formulas. Use order 6, 8 or 12.',
    );
  }
  return ([0, 1] as const)
    .filter((of) => (of === 0 ? needs.convection : needs.diffusion))
    .map((of) => singleMethod(of, options, order));
}
