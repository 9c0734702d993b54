// The kernels of the residual-based scheme, on one array of planes. native/kernels/residual-plan.h mirrors this.
import type { Layout } from '../grids/layout.js';

/** The first plane of each quantity in cells. A state or residual has room for four fields, and a vector has two. */
export const CELL = {
  state: 0,
  velocity: 4,
  pressure: 6,
  /** Pressure over density. */
  heat: 7,
  /** The square root of the density. */
  root: 8,
  viscosity: 9,
  conductivity: 10,
  eddy: 11,
  volume: 12,
  /** The volume over the step at a CFL number of 1, for waves alone and for diffusion alone. */
  waveRate: 13,
  diffusionRate: 14,
  /** The volume over the step that is being taken. */
  inertia: 15,
  /** The net flux out. */
  residual: 16,
} as const;

/** The same on faces, counted from {@link facePlanes}. A face goes by the cell that follows it. */
export const FACE = {
  /** Area times unit normal. */
  normal: 0,
  /** A gradient is `along` times the difference through the face, plus `across` times the two centred ones beside it. */
  along: 2,
  across: 4,
  /** 0 on a wall, and otherwise 1. */
  open: 6,
  /** 0 on a boundary that takes Roe's flux, and otherwise 1. */
  inner: 7,
  /** The weights of the second differences in equation 36. */
  thetaAcross: 8,
  thetaAlong: 9,
  central: 10,
  viscous: 14,
  /** The part of the viscous flux that comes from the difference through the face. */
  thin: 18,
  flux: 22,
} as const;

export const facePlanes = (axis: number): number => 20 + 26 * axis;
export const RESIDUAL_PLANES = facePlanes(2);
export const RESIDUAL_GHOSTS = 2;
/** The sides of a cell are xMin, xMax, yMin and yMax. */
export const CELL_SIDES = 4;

export interface ResidualPlan {
  readonly layout: Layout;
  /** A gas has four fields, even in 1D. A linear law reads its velocity from the planes. */
  readonly law: 'gas' | 'linear' | 'burgers';
  readonly isViscous: boolean;
  /** If so, `viscosity` is multiplied by heat^(3/2) / (heat + `sutherland`). */
  readonly isSutherland: boolean;
  /** Whether a gas gets the added dissipation of its entropy wave. */
  readonly upwindsEntropy: boolean;
  readonly gamma: number;
  readonly viscosity: number;
  readonly sutherland: number;
  /** What the molecular and eddy viscosities are multiplied by to conduct heat. */
  readonly conduction: number;
  readonly eddyConduction: number;
  /** The least wave speed in the blocks, over the speed of sound. */
  readonly speedFloor: number;
  /** Of a scalar, along x and y. */
  readonly diffusivities: readonly number[];
}

/** In this order they make a residual. */
export type ResidualPass = 'derive' | 'central' | 'faces' | 'balance';

export interface ResidualSweep {
  /** `'faces'` also fills `blocks`: for each offset and side, by columns, how a cell is tied to its neighbour. */
  run(pass: ResidualPass, planes: Float64Array, blocks?: Float64Array): void;
}

/** Lines of cells that cover the grid once for each axis. All numbers are whole, and cells go by their offsets. */
export interface BlockLinesPlan {
  readonly layout: Layout;
  readonly fields: number;
  /** For each offset and side, the cell beyond it, or -1 - n on the boundary face with closure n. */
  readonly neighbours: Float64Array;
  readonly closureCount: number;
  /** The entries of all lines in turn, and the side of each that looks back along its line. */
  readonly cells: Float64Array;
  readonly previousSides: Float64Array;
  /** The first entry of each line, and then the number of entries. */
  readonly starts: Float64Array;
  /** Each phase lists the first and last line of runs that do not touch each other, and so can go at once. */
  readonly phases: readonly (readonly number[])[];
}

export interface BlockLines {
  /**
   * Relaxes `inertia x + sum over sides of block (x - x beyond) = -residual` from x = 0, by line Gauss-Seidel. Beyond a
   * boundary x is the closure times the cell's own. `update` gets x, with the fields of each offset together.
   */
  relax(planes: Float64Array, blocks: Float64Array, closures: Float64Array, update: Float64Array): void;
}
