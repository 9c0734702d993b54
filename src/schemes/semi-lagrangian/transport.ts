// The seam between the ways of shifting a line and the models that are solved by shifting lines.
import type { Kernels } from '../../kernels/kernels.js';
import type { Lattice, LineEnd, Quadruple } from '../../kernels/shift-plan.js';

export type Range = readonly [least: number, most: number];

export const UNBOUNDED: Range = [-Infinity, Infinity];

/** What a side prescribes on the boundary itself. */
export interface SideData {
  /** Whether that is the outward slope, and not the value. */
  readonly isSlope: boolean;
  readonly isConstant: boolean;
  /** For the line through the point with this index. `clocks` are those of a {@link Move}. */
  at(index: readonly number[], time: number, clocks?: readonly number[]): number;
}

/** An axis along which every line moves at a speed of its own. */
export interface MovingAxis {
  /** Of the lattice. */
  readonly axis: number;
  readonly spacing: number;
  /** Their owner may rewrite them between moves. */
  readonly speeds: Float64Array;
  readonly speedStrides: Quadruple;
  readonly ends: readonly [LineEnd, LineEnd];
  readonly mirrorAxis?: number;
  /** The layers beyond a given end, as a kernel's `Shift` takes them. */
  ghostsOf?(end: number, move: Move): Float64Array;
  /** For each end that has data, in place of its ghosts. */
  readonly sides?: readonly (SideData | undefined)[];
  /** Whether the first and last point lie on the boundary, and not half a cell inside. */
  readonly hasEndNodes?: boolean;
}

/** `output = weight * moved(input)`, or that added to the output. */
export interface Move {
  readonly input: Float64Array;
  /** May be the input itself. */
  readonly output: Float64Array;
  /** That of the input. */
  readonly time: number;
  /** May be negative. */
  readonly duration: number;
  /** Within a split step, the time that each flow has reached. */
  readonly clocks?: readonly number[];
  /** Roughly that of the input. It sets the scale of the nonlinear weights. */
  readonly range: Range;
  /** Those that a limiter is to keep. */
  readonly bounds: Range;
  readonly weight?: number;
  readonly accumulates?: boolean;
}

export interface Mover {
  /** Returns how many fluxes or cells were limited. */
  move(move: Move): number;
}

export interface MoverContext {
  readonly lattice: Lattice;
  readonly kernels: Kernels;
  readonly warn: (topic: string, message: string) => void;
}

/** A way of shifting. Any transport combines with any splitting and model. */
export interface Transport {
  /** Those that the user asked for. A model may have its own where one is missing. */
  readonly min?: number;
  readonly max?: number;
  /** False where there is no limiter, or it is switched off. */
  readonly limiter: boolean;
  /** The most cells that a line may move at once, where there is a limit. */
  readonly courantLimit?: number;
  /** The most cells that a line moves at once by default, if not as many as the model likes. */
  readonly usualCourant?: number;
  /** Whether it can take a `neumann` end. */
  readonly takesSlopes?: boolean;
  /** Whether it widens the bounds of a move to hold all of its data, so that lines depend on each other. */
  readonly widensBounds?: boolean;
  alongLines(axis: MovingAxis, context: MoverContext): Mover;
  /** For a transport that shifts along two axes at once. */
  overPlanes?(axes: readonly MovingAxis[], context: MoverContext): Mover;
}

export function boundsOf(
  { limiter, min, max = Infinity }: Pick<Transport, 'limiter' | 'min' | 'max'>,
  modelMin = -Infinity,
): Range {
  return limiter ? [min ?? modelMin, max] : UNBOUNDED;
}

/** Moves along all of these axes by the same duration. Their speeds must not depend on any of them. */
export function moverOf(transport: Transport, axes: readonly MovingAxis[], context: MoverContext): Mover {
  if (axes.length === 1) return transport.alongLines(axes[0], context);
  if (transport.overPlanes) return transport.overPlanes(axes, context);
  const [first, second] = axes.map((axis) => transport.alongLines(axis, context));
  let spare: Float64Array | undefined;
  return {
    move(move) {
      const between = move.accumulates ? (spare ??= context.kernels.allocate(move.output.length)) : move.output;
      const limited = first.move({ ...move, output: between, weight: 1, accumulates: false });
      return limited + second.move({ ...move, input: between });
    },
  };
}

export function fastestOf(speeds: Float64Array): number {
  let fastest = 0;
  for (const speed of speeds) fastest = Math.max(fastest, Math.abs(speed));
  return fastest;
}

/** The largest speed over spacing along any one of these axes. */
export function lineRateOf(axes: readonly MovingAxis[]): number {
  return Math.max(...axes.map((axis) => rateOf([axis])));
}

/** The sum, across axes, of the largest speed over spacing. */
export function rateOf(axes: readonly MovingAxis[]): number {
  return axes.reduce((sum, { speeds, spacing }) => sum + fastestOf(speeds) / spacing, 0);
}
