import { notFinite } from '../core/callbacks.js';
import { callback, isRecord, optionsOf, parseOptions, positive } from '../core/options.js';
import { part } from '../core/part.js';
import type { Point } from '../core/point.js';
import { show, suggestName } from '../core/text.js';
import type { Equation, Model } from './equation.js';

/** Options of `maxwell`. */
export interface MaxwellOptions {
  /** One over the speed of light. By default 1. */
  epsilon?: number;
  /** The three components of J. */
  current?: (point: Point, time: number) => readonly number[];
  /** The density of charge, which must obey `epsilon dρ/dt + div J = 0`. */
  charge?: (point: Point, time: number) => number;
}

export interface MaxwellPhysics extends Readonly<MaxwellOptions> {
  readonly law: 'maxwell';
  readonly epsilon: number;
}

/** The fields of `maxwell`. */
export type MaxwellField = `${'electricField' | 'magneticField' | 'vectorPotential'}${'X' | 'Y' | 'Z'}`;

export const componentsOf = (name: string): string[] => ['X', 'Y', 'Z'].map((axis) => name + axis);

const FIELDS = [...componentsOf('electricField'), ...componentsOf('magneticField')];

function findFault(values: ArrayLike<unknown>): string | undefined {
  const field = FIELDS.findIndex((_, k) => !Number.isFinite(values[k]));
  return field < 0 ? undefined : notFinite(FIELDS[field], values[field]);
}

const model: Omit<Model, 'physics'> = {
  fields: FIELDS,
  derived: new Map(),
  totals: ['energy'],
  vectors: [
    [0, 1, 2],
    [3, 4, 5],
  ],
  toConserved(values, u) {
    if (!isRecord(values))
      return `the state must be an object with any of ${FIELDS.join(', ')}, but got ${show(values)}.`;
    for (const name in values) {
      if (!FIELDS.includes(name)) return `there is no field '${name}'. ${suggestName(name, FIELDS)}`;
    }
    const given = FIELDS.map((name) => (name in values ? values[name] : 0));
    const complaint = findFault(given);
    if (complaint === undefined) u.set(given as number[]);
    return complaint;
  },
  findFault,
  refuseWall: () => undefined,
};

const schema = optionsOf({
  epsilon: positive.default(1),
  current: callback<MaxwellOptions['current']>('(point, t) that gives three numbers').optional(),
  charge: callback<MaxwellOptions['charge']>('(point, t) that gives a number').optional(),
}).default({});

/** `epsilon dE/dt = curl B - J` and `epsilon dB/dt = -curl E`, with `div E = charge`. Fields left out of a state are zero. */
export function maxwell(options?: MaxwellOptions): Equation<MaxwellField> {
  const resolved = parseOptions('maxwell', schema, options);
  return {
    ...part('equation', 'maxwell', resolved),
    bind: () => ({ ...model, physics: { law: 'maxwell', ...resolved } }),
  };
}
