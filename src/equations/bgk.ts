import { notFinite } from '../core/callbacks.js';
import { finite, isRecord, oneOf, optionsOf, parseOptions, positive, satisfying } from '../core/options.js';
import { part } from '../core/part.js';
import type { Point } from '../core/point.js';
import { brief, show, suggestName } from '../core/text.js';
import type { Equation } from './equation.js';
import { kineticModel, vectorNames } from './kinetic.js';

/** The fields of `bgk`. All but `f` are over space only. */
export type BgkField =
  'f' | 'density' | 'velocityX' | 'velocityY' | 'temperature' | 'pressure' | 'heatFluxX' | 'heatFluxY' | 'shearStress';

/** Options of `bgk`. */
export interface BgkOptions {
  /** The relaxation time where density and temperature are 1: a number, or a function of the point in space. */
  knudsen: number | ((point: Point) => number);
  /** By default 1. */
  gasConstant?: number;
  /** The relaxation time is `knudsen` times the density and the temperature to these powers, by default 0. */
  densityExponent?: number;
  temperatureExponent?: number;
  /**
   * By default `'entropic'`, which is positive and conserves on any velocity grid. `'projected'` conserves but may be
   * negative, and `'sampled'` conserves only as far as the grid resolves it.
   */
  maxwellian?: 'entropic' | 'projected' | 'sampled';
}

export interface BgkPhysics extends Readonly<Required<BgkOptions>> {
  readonly law: 'bgk';
}

/** What sets a Maxwellian. */
export interface Gas {
  density: number;
  /** Two components, of which a line uses the first. */
  readonly velocity: Float64Array;
  temperature: number;
}

export function createGas(): Gas {
  return { density: 1, velocity: new Float64Array(2), temperature: 1 };
}

/** Whether a user's state is a gas in equilibrium, and not a value of f. */
export function isGasState(values: unknown): values is Record<string, unknown> {
  return isRecord(values) && !('f' in values);
}

export function findGasFault(density: number, temperature: number): string | undefined {
  if (density > 0 && density < Infinity && temperature > 0 && temperature < Infinity) return undefined;
  const [name, value] = density > 0 && density < Infinity ? ['temperature', temperature] : ['density', density];
  return Number.isFinite(value) ? `${name} is ${brief(value)}, but must be positive.` : notFinite(name, value);
}

/** Gives a function that converts a user's density, velocity and temperature or pressure, or returns a complaint. */
export function gasReader(dimensions: number, gasConstant: number): (values: unknown, gas: Gas) => string | undefined {
  const velocities = vectorNames('velocity', dimensions);
  const known = ['density', ...velocities, 'temperature', 'pressure'];
  const form = `{ ${known.slice(0, -1).join(', ')} }`;
  return (values, gas) => {
    if (!isGasState(values)) return `the state must be ${form} at every point or at none, but got ${show(values)}.`;
    for (const name in values) {
      if (!known.includes(name)) return `a ${dimensions}D gas is not set by '${name}'. ${suggestName(name, known)}`;
      if (!Number.isFinite(values[name])) return notFinite(name, values[name]);
    }
    const given = values as Partial<Record<string, number>>;
    const { density, temperature, pressure } = given;
    if (density === undefined) return `density is missing. Give ${form}.`;
    if ((temperature === undefined) === (pressure === undefined)) return 'give either temperature or pressure.';
    gas.density = density;
    gas.temperature = temperature ?? (pressure ?? 0) / (gasConstant * density);
    velocities.forEach((name, d) => (gas.velocity[d] = given[name] ?? 0));
    return findGasFault(density, gas.temperature);
  };
}

const schema = optionsOf({
  knudsen: satisfying<BgkOptions['knudsen']>(
    'a positive number, or a function (point) that gives one',
    (value) => typeof value === 'function' || positive.safeParse(value).success,
  ),
  gasConstant: positive.default(1),
  densityExponent: finite.optional(),
  temperatureExponent: finite.optional(),
  maxwellian: oneOf('entropic', 'projected', 'sampled').default('entropic'),
});

/** A gas that relaxes towards the Maxwellian M with its own moments: df/dt + v·grad f = (M - f) / tau. */
export function bgk(options: BgkOptions): Equation<BgkField> {
  const resolved = parseOptions('bgk', schema, options);
  const { densityExponent = 0, temperatureExponent = 0 } = resolved;
  const physics: BgkPhysics = { law: 'bgk', ...resolved, densityExponent, temperatureExponent };
  return {
    ...part('equation', 'bgk', resolved),
    isKinetic: true,
    bind: (dimensions) => ({ ...kineticModel(dimensions), physics }),
  };
}
