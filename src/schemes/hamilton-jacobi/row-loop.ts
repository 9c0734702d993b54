import type { MutablePoint } from '../../core/point.js';
import type { UserHamiltonian } from '../../equations/hamilton-jacobi.js';
import type { GradientRange } from '../../kernels/hamiltonian-plan.js';
import { compileLoop } from '../compile-loop.js';
import type { SampledHamiltonian } from './sampled-hamiltonian.js';

/** Where the dissipation of Lax and Friedrichs comes from: the row's `speeds`, the user's function, or probes of H. */
export type Dissipation = 'fixed' | 'bounded' | 'estimated';

/** However smooth phi is, one point in so many is probed for the sake of the step's size. */
const WATCHED_EVERY = 8;

export interface Row {
  readonly user: UserHamiltonian;
  readonly sampled: SampledHamiltonian;
  readonly point: MutablePoint;
  readonly xs: Float64Array;
  readonly ys: Float64Array;
  /** Backward and forward along each axis in turn. */
  readonly planes: readonly Float64Array[];
  readonly output: Float64Array;
  readonly range: GradientRange;
  /** The largest along each axis so far, which the row raises. */
  readonly speeds: Float64Array;
  /** -1 for a step back in time. */
  readonly direction: number;
  /** The speeds at a few points. They serve where the derivatives are within `negligible` of their mean. */
  readonly surveyed: readonly number[];
  readonly negligible: number;
  /** One probe serves where the derivatives are no further than this from their mean. */
  readonly narrow: number;
  /** The speed along an axis at an offset, by the slow and careful way. */
  readonly speedAt: (offset: number, axis: number) => number;
  /** What a function threw. */
  failure?: unknown;
}

/**
 * Writes the numerical Hamiltonian of the row at `first`. `phase` staggers the points that are probed. Returns -1, or the
 * offset at which a function failed.
 */
export type RowLoop = (row: Row, phase: number, first: number) => number;

export function compileRowLoop(dimensions: number, dissipation: Dissipation): RowLoop {
  const forAxes = (line: (axis: number) => string, separator = '\n'): string =>
    Array.from({ length: dimensions }, (_, n) => line(n)).join(separator);
  const speedAlong = {
    fixed: (n: number) => `const speed${n} = fastest${n};`,
    bounded: (n: number) => `
      ${forAxes((m) =>
        m === n
          ? `lower[${m}] = low${m}; upper[${m}] = high${m};`
          : `lower[${m}] = low${m} < lowest${m} ? low${m} : lowest${m};
             upper[${m}] = high${m} > highest${m} ? high${m} : highest${m};`,
      )}
      const bound${n} = bounds(lower, upper, ${n}, point, time);
      let speed${n} = NaN;
      if (typeof bound${n} === 'number') speed${n} = +bound${n};
      else if (bound${n}.length === 2) {
        const least = bound${n}[0], greatest = bound${n}[1];
        if (typeof least === 'number' && typeof greatest === 'number' && least <= greatest)
          speed${n} = -least > greatest ? -least : +greatest;
      }
      if (!(speed${n} >= 0 && speed${n} < Infinity)) return at;
      if (speed${n} > fastest${n}) fastest${n} = speed${n};`,
    // Probing away from zero keeps mirror symmetry, and stays on one side of the usual kink of H.
    estimated: (n: number) => `
      const gap${n} = Math.abs(half${n});
      let speed${n} = surveyed${n};
      if (gap${n} > negligible || isWatched) {
        let found = NaN;
        if (gap${n} <= narrow) {
          const step = gap${n} > probe ? gap${n} : probe;
          gradient[${n}] = mean${n} < 0 ? mean${n} - step : mean${n} + step;
          found = Math.abs(value(gradient, point, time) - central) / step;
        }
        if (!(found < Infinity)) found = +speedAt(at, ${n});
        ${forAxes((m) => `gradient[${m}] = mean${m};`)}
        if (found > fastest${n}) fastest${n} = found;
        if (gap${n} > negligible) speed${n} = found;
      }`,
  }[dissipation];
  return compileLoop(
    ['row', 'phase', 'first'],
    `
    const { point, xs, ys, planes, output, range, speeds, speedAt } = row;
    const { gradient, lower, upper, time } = row.sampled;
    // The plus signs let V8 keep these out of the heap.
    const direction = +row.direction, negligible = +row.negligible, narrow = +row.narrow, probe = +row.sampled.probe;
    const { value, bounds } = row.user;
    ${forAxes((n) => `let fastest${n} = speeds[${n}];`)}
    ${forAxes((n) => `const surveyed${n} = +row.surveyed[${n}];`)}
    ${forAxes((n) => `const lowest${n} = +range.lowest[${n}], highest${n} = +range.highest[${n}];`)}
    ${forAxes((n) => `const backwards${n} = planes[${2 * n}], forwards${n} = planes[${2 * n + 1}];`)}
    let at = first;
    try {
      for (let i = 0; i < xs.length; i++, at++) {
        point.x = xs[i];
        point.y = ys[i];
        const isWatched = (i + phase) % ${WATCHED_EVERY} === 0;
        ${forAxes(
          (n) => `
          const backward${n} = backwards${n}[at];
          const forward${n} = forwards${n}[at];
          const mean${n} = (gradient[${n}] = 0.5 * (backward${n} + forward${n}));
          const half${n} = 0.5 * (forward${n} - backward${n});
          const low${n} = mean${n} - Math.abs(half${n}), high${n} = mean${n} + Math.abs(half${n});`,
        )}
        const central = value(gradient, point, time);
        if (typeof central !== 'number' || central - central !== 0) return at;
        ${forAxes(speedAlong)}
        output[at] = central - direction * (${forAxes((n) => `speed${n} * half${n}`, ' + ')});
      }
    } catch (error) {
      row.failure = error;
      return at;
    }
    ${forAxes((n) => `speeds[${n}] = fastest${n};`)}
    return -1;`,
  ) as RowLoop;
}
