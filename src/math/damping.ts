import { SharpwaveError } from '../core/errors.js';
import { finite, optionsOf, parseOptions, satisfying } from '../core/options.js';

/** Options of `fitDamping`. */
export interface FitDampingOptions {
  /** Only peaks between these times are fitted. By default all are. */
  from?: number;
  to?: number;
}

/** The decaying oscillation that `fitDamping` finds. */
export interface Damping {
  /** The peaks go as exp(rate t), so it is negative for damping. */
  readonly rate: number;
  /** The angular frequency of a wave whose norm has these peaks, two in each period. */
  readonly frequency: number;
  readonly peaks: readonly { readonly time: number; readonly value: number }[];
}

const series = satisfying<ArrayLike<number>>(
  'an array of finite numbers',
  (values) =>
    (Array.isArray(values) || values instanceof Float64Array) && Array.from<unknown>(values).every(Number.isFinite),
);
const schema = optionsOf({ from: finite.optional(), to: finite.optional() });

/** The top of the parabola through a sample and its two neighbours. */
function peakAt(times: ArrayLike<number>, values: ArrayLike<number>, n: number): Damping['peaks'][number] {
  const [before, after] = [times[n] - times[n - 1], times[n + 1] - times[n]];
  const [rise, fall] = [(values[n] - values[n - 1]) / before, (values[n + 1] - values[n]) / after];
  const slope = (rise * after + fall * before) / (before + after);
  const offset = (slope * (before + after)) / (2 * (rise - fall));
  return { time: times[n] + offset, value: values[n] + (slope * offset) / 2 };
}

function slopeOf(x: readonly number[], y: readonly number[]): number {
  const middle = x.reduce((sum, value) => sum + value, 0) / x.length;
  const moment = (values: readonly number[]): number =>
    values.reduce((sum, value, n) => sum + (x[n] - middle) * (value - values[0]), 0);
  return moment(y) / moment(x);
}

/** Fits an exponential to the peaks of an oscillating norm, such as that of the electric field, by least squares. */
export function fitDamping(
  times: ArrayLike<number>,
  values: ArrayLike<number>,
  options: FitDampingOptions = {},
): Damping {
  const { from = -Infinity, to = Infinity } = parseOptions('fitDamping', schema, options);
  parseOptions('fitDamping', optionsOf({ times: series, values: series }), { times, values });
  if (times.length !== values.length || Array.from(times).some((time, n) => n > 0 && time <= times[n - 1])) {
    throw new SharpwaveError(
      'INVALID_DATA',
      'fitDamping: the times do not rise, or do not match the values. Give one value for each time, in order.',
    );
  }
  const peaks = [];
  for (let n = 1; n + 1 < values.length; n++) {
    if (values[n] > Math.max(values[n - 1], 0) && values[n] >= values[n + 1]) peaks.push(peakAt(times, values, n));
  }
  const kept = peaks.filter(({ time }) => time > from && time < to);
  if (kept.length < 2) {
    const remedy = 'Run for longer, sample more often, or widen from and to.';
    throw new SharpwaveError(
      'INVALID_DATA',
      `fitDamping: a fit takes two peaks, but there are ${kept.length}. ${remedy}`,
    );
  }
  const instants = kept.map(({ time }) => time);
  return {
    rate: slopeOf(
      instants,
      kept.map(({ value }) => Math.log(value)),
    ),
    frequency:
      Math.PI /
      slopeOf(
        instants.map((_, n) => n),
        instants,
      ),
    peaks: kept,
  };
}
