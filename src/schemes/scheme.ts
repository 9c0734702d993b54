import type { BoundaryCondition } from '../boundaries/conditions.js';
import type { MeshBoundary } from '../boundaries/mesh-groups.js';
import type { Side } from '../boundaries/sides.js';
import type { Part } from '../core/part.js';
import type { Point } from '../core/point.js';
import type { Model } from '../equations/equation.js';
import type { Grid } from '../grids/grid.js';
import type { State } from '../grids/state.js';
import type { Kernels } from '../kernels/kernels.js';
import type { Integrator, Stepper } from '../steppers/stepper.js';
import type { ShiftDomain } from './semi-lagrangian/domain.js';
import type { Mover, MovingAxis, Transport } from './semi-lagrangian/transport.js';

/** The rate of change that is added to each conserved field, in their order. */
export type Source = (u: readonly number[], point: Point, time: number) => readonly number[];

/** A discretisation in space. */
export interface Scheme extends Part<'scheme'> {
  /** @internal Throws `INCOMPATIBLE` for a problem that the scheme cannot solve. */
  bind(context: SchemeContext): Discretisation;
}

export interface SchemeContext {
  readonly model: Model;
  readonly grid: Grid;
  readonly sides: readonly Side[];
  /** On a mesh, which has no sides. */
  readonly meshBoundary?: MeshBoundary;
  /** The condition on the edge of an embedded domain. */
  readonly embedded?: BoundaryCondition;
  readonly source: Source | undefined;
  /** The user's choice, if any. */
  readonly stepper: Stepper | undefined;
  readonly kernels: Kernels;
  /** Adds a warning to the run's summary, once for each topic. */
  readonly warn: (topic: string, message: string) => void;
  /** In a distributed run: gives the mover along an axis whose lines go on in other blocks. */
  readonly acrossBlocks?: (transport: Transport, axis: MovingAxis, domain: ShiftDomain) => Mover;
}

/** Fields over space that the present state implies, but no one point of it: the moments of f, or a potential. */
export interface SpaceView {
  readonly fields: readonly string[];
  /** A fresh array on the grid's `space`. */
  field(name: string): Float64Array;
  /** Under the names of the model's `totals`. */
  totals(): Record<string, number>;
  /** Norms, entropy and the like, which a history records beside the totals. */
  diagnostics(): Record<string, number>;
}

/** Initial states in phase space that are given once for each point of space, as a gas in equilibrium is. */
export interface SpaceStates {
  accepts(values: unknown): boolean;
  /** Fills the state at a point of space, or returns a complaint. */
  write(index: number, values: unknown): string | undefined;
}

/** A scheme bound to a problem. A semi-discrete scheme gets its integrator from a stepper; a whole step is its own. */
export interface Discretisation {
  readonly stepper: Stepper;
  readonly integrator: Integrator;
  readonly defaultCfl: number;
  readonly spaceView?: SpaceView;
  readonly spaceStates?: SpaceStates;
  /** For a scalar in 1D, the flux through every face, where the scheme has such fluxes. */
  readonly faceFluxes?: (state: State) => Float64Array;
  /** For a scheme that holds cell averages: the Gauss points along each axis that integrate given data. */
  readonly quadraturePoints?: number;
  /** Whether data from outside can set a state at rest in motion. */
  readonly isForced: boolean;
  /** Whether a step that is small enough is sure to keep the state physical. */
  readonly keepsPositivity: boolean;
  /** A scheme that would keep the state physical, where this one may not. */
  readonly saferScheme: string | undefined;
}
