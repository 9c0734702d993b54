import type { Box, Layout } from '../grids/layout.js';
import type { FaceFlux } from './face-flux.js';
import type { LawTableKind } from './law-table.js';

export const MOST_FIELDS = 32;

/** The laws that the kernels know. A varying velocity and a tabulated law arrive as coefficient planes. */
export type Physics =
  | { readonly law: 'euler'; readonly gamma: number }
  | { readonly law: 'advection'; readonly velocity: readonly number[] }
  | { readonly law: 'variable-advection' }
  | { readonly law: 'burgers' }
  | { readonly law: 'shallow-water'; readonly gravity: number }
  | {
      readonly law: 'tabulated';
      readonly fields: number;
      readonly contact: number;
      readonly table: LawTableKind;
      /** On a curvilinear grid, a bit for each field that is part of a vector. A wall passes no others. */
      readonly vectorFields?: number;
    };

/** What stays the same from stage to stage. */
export interface FluxPlan {
  readonly layout: Layout;
  /** Of the narrowest cell. Zero leaves an axis out. */
  readonly inverseSpacing: readonly number[];
  /** For each axis that is stretched, those of all its cells and of one ghost beyond each end. */
  readonly inverseWidths?: readonly (Float64Array | undefined)[];
  readonly physics: Physics;
  readonly faceFlux: FaceFlux;
  readonly positivity: boolean;
  /** For each axis, whether a stage leaves the faces before the first cells out of its count of limited ones. */
  readonly skipsFirstFaces?: readonly boolean[];
  /** On a curvilinear grid, the `MetricPlanes` that stand for the spacings. They are every stage's coefficients. */
  readonly metrics?: Float64Array;
}

/** `output = base + weight * (input + dt * (source - div flux(input)) - base)`, on the interior. */
export interface FluxStage {
  /** With its ghost cells filled. */
  readonly input: Float64Array;
  readonly base: Float64Array;
  /** The state at the start of the step, with its ghost cells filled. */
  readonly start: Float64Array;
  /** May not overlap any other array. */
  readonly output: Float64Array;
  readonly source: Float64Array | undefined;
  /** With their ghost cells filled. */
  readonly coefficients: Float64Array | undefined;
  readonly weight: number;
  /** Negative for a step back in time, which reverses the winds. */
  readonly dt: number;
  /** That of the input. */
  readonly time: number;
  /** The size of the whole step. */
  readonly step: number;
  /** The maximum less the minimum of each field, for the laws that use it. */
  readonly ranges: ArrayLike<number>;
  /** The sum of `speeds` over the spacings. */
  readonly rate: number;
  /** The largest wave speed of the input along each axis. */
  readonly speeds: readonly number[];
}

/** What a pass over some cells found. Apart from `firstInadmissible`, it is meaningful only if all are admissible. */
export interface Survey {
  /** The largest wave speed along each of the three axes, not counting that of coefficient planes. */
  speeds: number[];
  /** The extrema of a scalar. */
  minimum: number;
  maximum: number;
  /** The lowest offset of a cell that is not finite or not physical, or -1. */
  firstInadmissible: number;
  limitedFaces: number;
}

export interface FluxSweep {
  /** Also surveys the output. */
  stage(stage: FluxStage): Survey;
  /**
   * In place of the update, writes the faces along one axis to the output: a plane for each field's flux, and then any
   * others of the face flux. A face is at the offset of the cell that follows it. Returns how many were limited.
   */
  faces(stage: FluxStage, axis: number): number;
  survey(values: Float64Array, box: Box): Survey;
}
