import { SharpwaveError } from '../core/errors.js';
import { callback, isRecord, parseOptions, satisfying } from '../core/options.js';
import type { AxisName, Point } from '../core/point.js';
import { show, suggestName } from '../core/text.js';
import type { PointValues } from '../equations/equation.js';
import type { Responsive } from './responsive.js';

export interface Dirichlet<Field extends string = string> {
  readonly role: 'boundary';
  readonly name: 'dirichlet';
  readonly state: PointValues<Field> | ((point: Point, time: number) => PointValues<Field>);
}

export interface Piecewise<Field extends string = string> {
  readonly role: 'boundary';
  readonly name: 'piecewise';
  readonly choose: (point: Point) => LocalCondition<Field>;
}

/** A condition that can hold on part of a side. */
export type LocalCondition<Field extends string = string> = 'outflow' | 'wall' | Dirichlet<Field> | Responsive;
export type BoundaryCondition<Field extends string = string> = 'periodic' | LocalCondition<Field> | Piecewise<Field>;

export type SideName = `${AxisName}${'Min' | 'Max'}`;

/** One condition for all sides, or one for each axis or side. A side's own overrides that of its axis. */
export type Boundary<Field extends string = string> =
  BoundaryCondition<Field> | Readonly<Partial<Record<AxisName | SideName, BoundaryCondition<Field>>>>;

const dirichletSchema = satisfying(
  'a state, or a function (point, t) that gives one',
  (state) => typeof state === 'function' || typeof state === 'number' || isRecord(state),
);

/** Prescribes the state on and beyond the boundary: a constant, or a function of the point and time. */
export function dirichlet(state: number | ((point: Point, time: number) => number)): Dirichlet<never>;
export function dirichlet<Field extends string>(state: Dirichlet<Field>['state']): Dirichlet<Field>;
export function dirichlet<Field extends string>(state: Dirichlet<Field>['state']): Dirichlet<Field> {
  parseOptions('dirichlet', dirichletSchema, state);
  return { role: 'boundary', name: 'dirichlet', state };
}

/** Different conditions along one side. `choose` is asked once for each boundary face, at its centre. */
export function piecewise<Field extends string>(choose: Piecewise<Field>['choose']): Piecewise<Field> {
  parseOptions('piecewise', callback('(point) that gives a boundary condition'), choose);
  return { role: 'boundary', name: 'piecewise', choose };
}

export function nameOf(condition: BoundaryCondition): string {
  return typeof condition === 'string' ? condition : condition.name;
}

export function isConditionObject(value: unknown): value is Dirichlet | Piecewise | Responsive {
  return isRecord(value) && value.role === 'boundary';
}

const KEYWORDS = ['periodic', 'outflow', 'wall'] as const;

export function checkCondition(subject: string, value: unknown): BoundaryCondition {
  if (isConditionObject(value)) return value;
  const keyword = KEYWORDS.find((known) => known === value);
  if (keyword) return keyword;
  const remedy = suggestName(typeof value === 'string' ? value : '', [
    ...KEYWORDS,
    'dirichlet(...)',
    'farField(...)',
    'piecewise(...)',
  ]);
  throw new SharpwaveError('INVALID_OPTION', `${subject}: ${show(value)} is not a boundary condition. ${remedy}`);
}
