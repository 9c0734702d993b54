import type { Part } from '../core/part.js';
import type { Point } from '../core/point.js';
import type { Physics } from '../kernels/flux-plan.js';
import type { BgkPhysics } from './bgk.js';
import type { HamiltonPhysics } from './hamilton-jacobi.js';
import type { IncompressiblePhysics } from './incompressible.js';
import type { GasTransport } from './navier-stokes.js';
import type { KortewegDeVriesPhysics } from './korteweg-de-vries.js';
import type { MaxwellPhysics } from './maxwell.js';
import type { RelaxationPhysics } from './relaxation.js';
import type { SecondOrderPhysics } from './second-order.js';
import type { VlasovPhysics } from './vlasov.js';

/** The state at one point: a number where there is one field, or an object of named fields. */
export type PointValues<Field extends string = string> = number | Readonly<Partial<Record<Field, number>>>;

/** The physics of a problem. `Field` is the union of the names of its fields. */
export interface Equation<Field extends string = string> extends Part<'equation'> {
  /** Never present: it carries the field names for the type checker. */
  readonly fieldType?: Field;
  /** @internal Whether it needs a grid with velocity axes. */
  readonly isKinetic?: boolean;
  /** @internal The dimensions are those of space. */
  bind(dimensions: number): Model;
}

type PointFunction = (u: readonly number[], axis: number, point: Point, time: number) => unknown;

/** A user's physics. Whatever it returns has yet to be checked. */
export interface UserLaw {
  readonly flux: PointFunction;
  readonly maxSpeed: PointFunction;
  readonly eigenvectors?: PointFunction;
  readonly admissible?: (u: readonly number[]) => unknown;
}

/** What a scheme needs to know of an equation. Each family of equations adds its own. */
export type ModelPhysics =
  | Physics
  | SecondOrderPhysics
  | BgkPhysics
  | MaxwellPhysics
  | RelaxationPhysics
  | VlasovPhysics
  | KortewegDeVriesPhysics
  | HamiltonPhysics
  | IncompressiblePhysics;

/** An equation in a known number of dimensions. `u` holds the conserved fields of one point. */
export interface Model {
  readonly fields: readonly string[];
  /** Another full set of fields that `toConserved` takes. */
  readonly primitives?: readonly string[];
  readonly derived: ReadonlyMap<string, (u: Float64Array) => number>;
  /** The name of each conserved field's integral. */
  readonly totals: readonly string[];
  /** The fields that form vectors, each in the order of the axes. */
  readonly vectors: readonly (readonly number[])[];
  readonly physics: ModelPhysics;
  /** The viscous terms that are added to an `'euler'` law. */
  readonly transport?: GasTransport;
  /** The velocity that a `'variable-advection'` law reads from its coefficient planes. */
  readonly velocityField?: (point: Point, time: number) => unknown;
  /** The functions from which a `'tabulated'` law's coefficient planes are filled. */
  readonly userLaw?: UserLaw;
  /** Whether `'outflow'` continues the fields linearly, in place of copying them. */
  readonly extrapolatesOutflow?: boolean;
  /** Converts a user's {@link PointValues}, or returns a complaint. Physical bounds are left to `findFault`. */
  toConserved(values: unknown, u: Float64Array): string | undefined;
  /** Says what is not finite or not physical, if anything is. It agrees exactly with the kernels' survey. */
  findFault(u: Float64Array): string | undefined;
  /** Says why a wall across this axis would make no sense, if it would not. A curved wall has its `normals`. */
  refuseWall(axis: number, normals?: readonly (readonly number[])[]): string | undefined;
}
