// Fluxes through the faces of a triangle mesh, and their sums around its cells.
import type { FiniteVolumeFaceFlux } from './tvd-options.js';

/** A plane over the faces or the cells is padded to whole vectors, except for a state's, which has its own length. */
export interface FaceLoopPlan {
  /** `'advection'` is given its speeds across the faces, and `'tabulated'` its fluxes. */
  readonly law: 'euler' | 'advection' | 'burgers' | 'tabulated';
  readonly gamma: number;
  readonly fields: number;
  /** The Riemann solver, with a reach of 1. For a gas it takes primitive variables. */
  readonly faceFlux: FiniteVolumeFaceFlux;
  readonly cells: number;
  readonly faces: number;
  readonly statePlaneLength: number;
  readonly tracePlaneLength: number;
  /** Those of the Gauss points of a face. They sum to 1. */
  readonly weights: readonly number[];
  /** Two planes for each Gauss point: where the traces hold the state behind each face, and that ahead of it. */
  readonly traceOffsets: Int32Array;
  readonly normalX: Float64Array;
  readonly normalY: Float64Array;
  readonly lengths: Float64Array;
  /** 0 on a wall, which passes nothing but pressure, and otherwise 1. */
  readonly openness: Float64Array;
  /** Three planes over the cells: twice the face of each edge, plus 1 if its normal points into the cell. */
  readonly facesAround: Int32Array;
  readonly inverseAreas: Float64Array;
}

/** `fluxes` has a plane for each field, of what passes through a whole face, and one of length times fastest speed. */
export interface FaceLoop {
  /**
   * Fills `fluxes` from physical traces, and returns the fastest wave's speed. `velocities` has a plane for each Gauss
   * point, for advection alone. Only the global Lax-Friedrichs flux heeds `globalSpeed`; for the others it is 0.
   */
  solve(traces: Float64Array, velocities: Float64Array | undefined, fluxes: Float64Array, globalSpeed: number): number;
  /** The largest, over the cells, of half the sum of length times speed, over the area. */
  rate(fluxes: Float64Array): number;
  /** `output = base + weight * (input + dt * (source - outflow / area) - base)`. Returns what `inspect` would. */
  update(
    fluxes: Float64Array,
    input: Float64Array,
    base: Float64Array,
    source: Float64Array | undefined,
    output: Float64Array,
    weight: number,
    dt: number,
  ): number;
  /** The lowest offset of a cell that is not finite or not physical, or -1. */
  inspect(values: Float64Array): number;
}
