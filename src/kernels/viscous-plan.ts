import type { Layout } from '../grids/layout.js';

/** A stencil over which the temperature varies by more than this factor is of second order, and cannot undershoot. */
export const ROUGH_RATIO = 2;

export interface ViscousPlan {
  /** With three layers of ghosts for fourth order. */
  readonly layout: Layout;
  readonly order: 2 | 4;
  /** (gamma - 1) / R, which turns internal energy into temperature. */
  readonly inverseHeatCapacity: number;
  /** The heat conductivity over the viscosity. */
  readonly conductivity: number;
  /** The viscosity is `scale`, or with Sutherland's temperature S it is `scale` T^(3/2) / (T + S). */
  readonly scale: number;
  readonly sutherland: number | undefined;
  /** For each axis of a box, from the face before the first to the one after the last. */
  readonly inverseGaps: readonly Float64Array[];
  /** For each axis of a box, those of its cells. */
  readonly inverseWidths: readonly Float64Array[];
}

/**
 * On a curvilinear grid, each axis has the planes of its faces' vectors and then, for each axis in turn, of the vector
 * that turns a difference along that one into its part of a gradient. The inverse volumes come last.
 */
export const viscousMetricsPerAxis = (dimensions: number): number => dimensions * (dimensions + 1);

/** All arrays but the metrics have the planes of a gas. A face is at the offset of the cell that follows it. */
export interface ViscousSweep {
  /** Writes viscosity, velocity and temperature everywhere. Where no ghost was filled, they mean nothing. */
  derive(state: Float64Array, primitives: Float64Array): void;
  /**
   * Writes the stress and the flow of energy at the faces across an axis, and for fourth order at one more beyond each
   * end. In place of a mass flux goes the viscosity times the face's area over the gap between its cells.
   */
  faces(axis: number, primitives: Float64Array, fluxes: Float64Array, metrics?: Float64Array): void;
  /**
   * Adds the differences of the fluxes to the rates, or for the first axis writes them. Returns the largest, over the
   * cells, of the sum of their two faces' first planes over their mass.
   */
  gather(
    axis: number,
    primitives: Float64Array,
    fluxes: Float64Array,
    metrics: Float64Array | undefined,
    state: Float64Array,
    rates: Float64Array,
  ): number;
}
