// The transports that the shift kernels carry out.
import { SharpwaveError } from '../../core/errors.js';
import { satisfying } from '../../core/options.js';
import type { ShiftMethod } from '../../kernels/shift-plan.js';
import type { Move, Mover, MoverContext, MovingAxis, Range } from './transport.js';

/** Absolute, in the square of the data's units: a number, or the spacing of the axis, or its square. */
export type Epsilon = number | 'spacing' | 'spacing-squared';

export const epsilonSchema = satisfying<Epsilon>(
  "a positive number, 'spacing' or 'spacing-squared'",
  (value) =>
    value === 'spacing' || value === 'spacing-squared' || (typeof value === 'number' && value > 0 && value < Infinity),
).optional();

/** Times the square of the data's range, this is the default, which therefore does not depend on units. */
const RELATIVE_EPSILON = 1e-6;
/** The weights multiply up to six indicators, and these limits keep the product finite and above zero. */
const [LEAST_EPSILON, MOST_EPSILON] = [1e-40, 1e40];

/** A power of two near the size of the data, and the epsilon for the data over that. */
export function scalesOf(
  [least, most]: Range,
  epsilon: Epsilon | undefined,
  spacing: number,
): { unit: number; epsilon: number } {
  const size = Math.max(-least, most);
  const unit = size > 0 ? 2 ** Math.max(-1000, Math.min(Math.ceil(Math.log2(size)), 1000)) : 1;
  const absolute = epsilon === 'spacing' ? spacing : epsilon === 'spacing-squared' ? spacing ** 2 : epsilon;
  const scaled = absolute === undefined ? RELATIVE_EPSILON * (most / unit - least / unit) ** 2 : absolute / unit / unit;
  return { unit, epsilon: Math.max(LEAST_EPSILON, Math.min(scaled, MOST_EPSILON)) };
}

function checkPlaneEnds(axes: readonly MovingAxis[]): void {
  if (axes.every(({ ends }) => ends.every((end) => end !== 'given' && end !== 'mirror'))) return;
  const cause = "A shift of whole planes takes only 'periodic', 'outflow' and dirichlet(0)";
  throw new SharpwaveError('INCOMPATIBLE', `${cause}. Leave planes out, which shifts along one axis at a time.`);
}

export function kernelMover(
  method: ShiftMethod,
  givenEpsilon: Epsilon | undefined,
  axes: readonly MovingAxis[],
  { lattice, kernels }: MoverContext,
): Mover {
  if (axes.length > 1) checkPlaneEnds(axes);
  const shifter = kernels.shifter({ lattice, method, axes });
  const sums = method.kind === 'parabola' ? kernels.latticeSums(lattice) : undefined;
  const [line] = axes;
  let copy: Float64Array | undefined;

  function inputOf({ input, output }: Move): Float64Array {
    // A mirror shows another line, which a shift in place might have moved already.
    if (input !== output || !line.ends.includes('mirror')) return input;
    (copy ??= kernels.allocate(input.length)).set(input);
    return copy;
  }

  /** The parabola always has bounds: zero and the greatest value, unless it is given others. They hold the data. */
  function boundsFor({ input, bounds }: Move, ghosts: readonly (Float64Array | undefined)[]): Range {
    if (!sums) return bounds;
    const range = new Float64Array(2);
    sums.extrema(input, range);
    let [least, most] = range;
    for (const value of ghosts.flatMap((layers) => [...(layers ?? [])]))
      [least, most] = [Math.min(least, value), Math.max(most, value)];
    const [lower, upper] = bounds.map((bound) => (Number.isFinite(bound) ? bound : 0));
    return [Math.min(least, lower), Math.max(most, upper)];
  }

  return {
    move(move) {
      const { output, duration, weight = 1, accumulates = false } = move;
      const { unit, epsilon } = scalesOf(move.range, givenEpsilon, line.spacing);
      const ghosts = line.ends.map((end, side) => (end === 'given' ? line.ghostsOf?.(side, move) : undefined));
      const [lower, upper] = boundsFor(move, ghosts);
      return shifter.shift({
        input: inputOf(move),
        output,
        speeds: axes.map(({ speeds }) => speeds),
        cellsPerSpeed: axes.map(({ spacing }) => duration / spacing),
        ghosts,
        weight,
        accumulates,
        unit,
        lower: lower / unit,
        upper: upper / unit,
        epsilon,
      });
    },
  };
}
