import { SharpwaveError } from '../core/errors.js';
import { callback, isRecord, optionsOf, parseOptions, satisfying } from '../core/options.js';
import type { AxisName, Point } from '../core/point.js';
import { show, suggestName } from '../core/text.js';
import type { PointValues } from '../equations/equation.js';
import type { Responsive } from './responsive.js';

/** Options of `dirichlet` and `neumann`. */
export interface BoundaryDataOptions {
  /**
   * For `kernelBased`, where the equation does not determine them: the derivative of the solution of this order along
   * this axis, at a point of the boundary. Without it they are estimated.
   */
  derivatives?: (point: Point, time: number, axis: number, order: number) => number;
}

export interface Dirichlet<Field extends string = string> extends Readonly<BoundaryDataOptions> {
  readonly role: 'boundary';
  readonly name: 'dirichlet';
  readonly state: PointValues<Field> | ((point: Point, time: number) => PointValues<Field>);
}

export interface Neumann extends Readonly<BoundaryDataOptions> {
  readonly role: 'boundary';
  readonly name: 'neumann';
  readonly slope: number | ((point: Point, time: number) => number);
}

export interface Piecewise<Field extends string = string> {
  readonly role: 'boundary';
  readonly name: 'piecewise';
  readonly choose: (point: Point) => LocalCondition<Field>;
}

/** A condition that can hold on part of a side. */
export type LocalCondition<Field extends string = string> =
  'outflow' | 'wall' | Dirichlet<Field> | Neumann | Responsive<Field>;
/** What holds on one side, or on one group of a mesh. */
export type BoundaryCondition<Field extends string = string> = 'periodic' | LocalCondition<Field> | Piecewise<Field>;

export type SideName = `${AxisName}${'Min' | 'Max'}`;

/**
 * One condition for all sides, or one for each axis or side. A side's own overrides that of its axis. On a mesh
 * the keys are its groups, and `default` covers all other edges. `Group` is `string` there.
 */
export type Boundary<Field extends string = string, Group extends string = never> =
  | BoundaryCondition<Field>
  | Readonly<Partial<Record<AxisName | SideName | 'embedded' | Group, BoundaryCondition<Field>>>>;

const dirichletSchema = satisfying(
  'a state, or a function (point, t) that gives one',
  (state) => typeof state === 'function' || typeof state === 'number' || isRecord(state),
);

const slopeSchema = satisfying(
  'a finite number, or a function (point, t) that gives one',
  (slope) => typeof slope === 'function' || Number.isFinite(slope),
);
const dataSchema = optionsOf({
  derivatives: callback<BoundaryDataOptions['derivatives']>('(point, t, axis, order) that gives a number').optional(),
}).default({});

/** Prescribes the state on and beyond the boundary: a constant, or a function of the point and time. */
export function dirichlet(
  state: number | ((point: Point, time: number) => number),
  options?: BoundaryDataOptions,
): Dirichlet<never>;
/** The same for a system, whose fields are given by name. */
export function dirichlet<Field extends string>(
  state: Dirichlet<Field>['state'],
  options?: BoundaryDataOptions,
): Dirichlet<Field>;
export function dirichlet<Field extends string>(
  state: Dirichlet<Field>['state'],
  options?: BoundaryDataOptions,
): Dirichlet<Field> {
  parseOptions('dirichlet', dirichletSchema, state);
  return { role: 'boundary', name: 'dirichlet', state, ...parseOptions('dirichlet', dataSchema, options) };
}

/** Prescribes the derivative along the outward normal: a constant, or a function of the point and time. */
export function neumann(slope: Neumann['slope'], options?: BoundaryDataOptions): Neumann {
  parseOptions('neumann', slopeSchema, slope);
  return { role: 'boundary', name: 'neumann', slope, ...parseOptions('neumann', dataSchema, options) };
}

/** Different conditions along one side. `choose` is asked once for each boundary face, at its centre. */
export function piecewise<Field extends string>(choose: Piecewise<Field>['choose']): Piecewise<Field> {
  parseOptions('piecewise', callback('(point) that gives a boundary condition'), choose);
  return { role: 'boundary', name: 'piecewise', choose };
}

export function nameOf(condition: BoundaryCondition): string {
  return typeof condition === 'string' ? condition : condition.name;
}

export function isConditionObject(value: unknown): value is Dirichlet | Neumann | Piecewise | Responsive {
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
    'neumann(...)',
    'farField(...)',
    'adiabaticWall()',
    'isothermalWall(...)',
    'piecewise(...)',
  ]);
  throw new SharpwaveError('INVALID_OPTION', `${subject}: ${show(value)} is not a boundary condition. ${remedy}`);
}
