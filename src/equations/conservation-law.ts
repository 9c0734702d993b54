import { notFinite, readList } from '../core/callbacks.js';
import { messageOf, SharpwaveError } from '../core/errors.js';
import { callback, isRecord, numberWhere, optionsOf, parseOptions, satisfying } from '../core/options.js';
import { part } from '../core/part.js';
import type { Point } from '../core/point.js';
import { AXIS_NAMES } from '../core/point.js';
import { brief, show, suggestName } from '../core/text.js';
import type { Physics } from '../kernels/flux-plan.js';
import { MOST_FIELDS } from '../kernels/flux-plan.js';
import type { Equation, Model, UserLaw } from './equation.js';

/** The waves of a system along one axis. Keep them in the same order at every state. */
export interface Eigenvectors {
  speeds: readonly number[];
  /** `right[k]` is the right eigenvector of wave k. */
  right: readonly (readonly number[])[];
  /** Scaled so that `left[k]` times `right[k]` is 1. By default they are found by inversion. */
  left?: readonly (readonly number[])[];
}

/** `u` is in the order of `fields`, and `axis` is 0, 1 or 2. */
type OfState<Result> = (u: readonly number[], axis: number, point: Point, time: number) => Result;

/** Options of `conservationLaw`. */
export interface ConservationLawOptions<Field extends string = string> {
  fields: readonly Field[];
  flux: OfState<readonly number[]>;
  /** At least the magnitude of every wave speed along the axis. */
  maxSpeed: OfState<number>;
  /** Lets a system be reconstructed wave by wave, and upwinded. */
  eigenvectors?: OfState<Eigenvectors>;
  /** The index of the wave that carries contact discontinuities, for schemes that sharpen it. */
  contact?: number;
  /** A step that leaves a state outside this set is retaken, and in the end refused. */
  admissible?: (u: readonly number[]) => boolean;
  /** The fields that form vectors, each in the order of the axes. A wall needs them, and flips their normal parts. */
  vectors?: readonly (readonly NoInfer<Field>[])[];
}

class UserModel implements Model {
  readonly derived = new Map<string, (u: Float64Array) => number>();
  readonly totals: readonly string[];
  readonly vectors: readonly (readonly number[])[];
  readonly physics: Physics;
  readonly userLaw: UserLaw;
  readonly fields: readonly string[];
  /** What a field is when a state omits it: zero in a vector, and otherwise missing. */
  private readonly omitted: readonly number[];
  private readonly cell: number[];

  constructor(private readonly options: ConservationLawOptions) {
    const { fields, vectors = [], eigenvectors, contact = -1 } = options;
    const isScalar = fields.length === 1;
    this.fields = this.totals = fields;
    this.vectors = vectors.map((names) => names.map((name) => fields.indexOf(name)));
    this.userLaw = options;
    const table = isScalar ? 'signed' : eigenvectors ? 'eigenvectors' : 'bounds';
    this.physics = { law: 'tabulated', fields: fields.length, contact: isScalar ? 0 : contact, table };
    this.omitted = fields.map((name) => (vectors.some((names) => names.includes(name)) ? 0 : NaN));
    this.cell = [...this.omitted];
  }

  toConserved(values: unknown, u: Float64Array): string | undefined {
    const { fields } = this;
    if (!isRecord(values)) return readList(values, fields, u);
    u.set(this.omitted);
    for (const name in values) {
      const value = values[name];
      if (!fields.includes(name)) return `there is no field '${name}'. ${suggestName(name, fields)}`;
      if (typeof value !== 'number' || !Number.isFinite(value)) return notFinite(name, value);
      u[fields.indexOf(name)] = value;
    }
    const missing = u.findIndex(Number.isNaN);
    return missing < 0 ? undefined : `${fields[missing]} is missing. Give { ${fields.join(', ')} }.`;
  }

  findFault(u: Float64Array): string | undefined {
    const { fields, cell } = this;
    for (let field = 0; field < u.length; field++) {
      if (!Number.isFinite(u[field])) return notFinite(fields[field], u[field]);
      cell[field] = u[field];
    }
    const { admissible } = this.userLaw;
    try {
      if (!admissible || admissible(cell)) return undefined;
    } catch (error) {
      return `the admissible function threw on ${describeState(fields, u)}: ${messageOf(error)}.`;
    }
    return `the state ${describeState(fields, u)} is not admissible.`;
  }

  refuseWall(): string | undefined {
    return this.options.vectors ? undefined : 'the law declares no `vectors` to reflect';
  }
}

export function describeState(fields: readonly string[], u: ArrayLike<number>): string {
  return `{ ${fields.map((name, field) => `${name}: ${brief(u[field])}`).join(', ')} }`;
}

const isNames = (names: unknown): names is string[] =>
  Array.isArray(names) &&
  names.length > 0 &&
  new Set(names).size === names.length &&
  names.every((name) => typeof name === 'string' && name !== '');
const RESERVED = [...AXIS_NAMES, '__proto__'];

const schema = optionsOf({
  fields: satisfying<readonly string[]>(
    `an array of 1 to ${MOST_FIELDS} different names, other than x, y and z`,
    (names) => isNames(names) && names.length <= MOST_FIELDS && !names.some((name) => RESERVED.includes(name)),
  ),
  flux: callback<ConservationLawOptions['flux']>('(u, axis, point, t) that gives one flux for each field'),
  maxSpeed: callback<ConservationLawOptions['maxSpeed']>('(u, axis, point, t) that gives the largest wave speed'),
  eigenvectors: callback<ConservationLawOptions['eigenvectors']>(
    '(u, axis, point, t) that gives { speeds, right }',
  ).optional(),
  contact: numberWhere('the index of a wave', (index) => Number.isInteger(index) && index >= 0).optional(),
  admissible: callback<ConservationLawOptions['admissible']>('(u) that gives true or false').optional(),
  vectors: satisfying<readonly (readonly string[])[]>(
    "an array of arrays of names, such as [['momentumX', 'momentumY']]",
    (vectors) => Array.isArray(vectors) && vectors.every(isNames),
  ).optional(),
}).refine(({ contact, fields, eigenvectors }) => contact === undefined || (eigenvectors && contact < fields.length), {
  path: ['contact'],
  message: 'the index of one of the waves that eigenvectors gives',
});

/** Your own system du/dt + div flux(u, point, t) = 0. */
export function conservationLaw<const Field extends string>(options: ConservationLawOptions<Field>): Equation<Field> {
  const given = parseOptions('conservationLaw', schema, options);
  const law = { ...given, ...structuredClone({ fields: given.fields, vectors: given.vectors }) };
  const unknown = law.vectors?.flat().find((name) => !law.fields.includes(name));
  if (unknown !== undefined) {
    const remedy = suggestName(unknown, law.fields);
    throw new SharpwaveError(
      'INVALID_OPTION',
      `conservationLaw: vectors names '${unknown}', which is no field. ${remedy}`,
    );
  }
  return {
    ...part('equation', 'conservationLaw', law),
    bind(dimensions) {
      const short = law.vectors?.find((names) => names.length < dimensions);
      if (!short) return new UserModel(law);
      const cause = `the vector ${show(short)} has fewer components than the ${dimensions}D grid has axes`;
      throw new SharpwaveError('INCOMPATIBLE', `conservationLaw: ${cause}. Give one field for each axis.`);
    },
  };
}
