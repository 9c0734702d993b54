// Linear equations with a Laplacian.
import { notFinite } from '../core/callbacks.js';
import { SharpwaveError } from '../core/errors.js';
import { isRecord, nonNegative, optionsOf, parseOptions, positive, satisfying } from '../core/options.js';
import { part } from '../core/part.js';
import { suggestName } from '../core/text.js';
import type { Equation, Model } from './equation.js';
import type { AdvectionOptions } from './scalar.js';
import { advection, advectionSchema, scalarModel } from './scalar.js';

/** Options of `heat`. */
export interface HeatOptions {
  /** By default 1. */
  diffusivity?: number;
}

/** Options of `convectionDiffusion`. */
export interface ConvectionDiffusionOptions extends AdvectionOptions {
  /** By default 1. `residualBased` also takes one for each axis, which may be zero. */
  diffusivity?: number | readonly number[];
}

/** Options of `wave`. */
export interface WaveOptions {
  /** By default 1. */
  speed?: number;
}

/** The fields of `wave`. */
export type WaveField = 'u' | 'dudt';

/** A velocity that varies is the model's `velocityField`. */
export type SecondOrderPhysics =
  | { readonly law: 'heat'; readonly diffusivity: number }
  | { readonly law: 'convection-diffusion'; readonly diffusivity: number; readonly velocity?: readonly number[] }
  | {
      readonly law: 'directional-diffusion';
      readonly diffusivities: readonly number[];
      readonly velocity?: readonly number[];
    }
  | { readonly law: 'wave'; readonly speed: number };

const heatSchema = optionsOf({ diffusivity: positive.default(1) });

/** du/dt = diffusivity times the Laplacian of u. */
export function heat(options?: HeatOptions): Equation<'u'> {
  const { diffusivity } = parseOptions('heat', heatSchema.default({}), options);
  return {
    ...part('equation', 'heat', { diffusivity }),
    bind: () => ({ ...scalarModel('u'), physics: { law: 'heat', diffusivity }, refuseWall: () => undefined }),
  };
}

const diffusivitySchema = satisfying<number | readonly number[]>(
  'a positive number, or for each axis one that is zero or more',
  (value) =>
    Array.isArray(value)
      ? value.every((part) => nonNegative.safeParse(part).success)
      : positive.safeParse(value).success,
).default(1);

/** du/dt + div(velocity u) = diffusivity times the Laplacian of u. */
export function convectionDiffusion(options: ConvectionDiffusionOptions): Equation<'u'> {
  const schema = optionsOf({ ...advectionSchema.shape, diffusivity: diffusivitySchema });
  const { velocity, diffusivity } = parseOptions('convectionDiffusion', schema, options);
  const transport = advection({ velocity });
  return {
    ...part('equation', 'convectionDiffusion', { ...transport.options, diffusivity }),
    bind(dimensions) {
      const model = transport.bind(dimensions);
      const constant = model.physics.law === 'advection' ? model.physics.velocity : undefined;
      if (typeof diffusivity === 'number')
        return { ...model, physics: { law: 'convection-diffusion', diffusivity, velocity: constant } };
      if (diffusivity.length !== dimensions) {
        const cause = `the diffusivity has ${diffusivity.length} components, but the grid is ${dimensions}D`;
        throw new SharpwaveError('INCOMPATIBLE', `convectionDiffusion: ${cause}. Give one for each axis.`);
      }
      return {
        ...model,
        physics: { law: 'directional-diffusion', diffusivities: [...diffusivity], velocity: constant },
      };
    },
  };
}

const WAVE_FIELDS = ['u', 'dudt'];

function findWaveFault(values: ArrayLike<unknown>): string | undefined {
  const field = Number.isFinite(values[0]) ? 1 : 0;
  return Number.isFinite(values[field]) ? undefined : notFinite(WAVE_FIELDS[field], values[field]);
}

const waveModel: Omit<Model, 'physics'> = {
  fields: WAVE_FIELDS,
  derived: new Map(),
  totals: WAVE_FIELDS,
  vectors: [],
  toConserved(values, u) {
    const named = isRecord(values) ? values : { u: values };
    for (const name in named) {
      if (!WAVE_FIELDS.includes(name)) return `there is no field '${name}'. ${suggestName(name, WAVE_FIELDS)}`;
    }
    const given = [named.u, named.dudt ?? 0];
    const complaint = findWaveFault(given);
    if (complaint === undefined) u.set(given as number[]);
    return complaint;
  },
  findFault: findWaveFault,
  refuseWall: () => undefined,
};

/** d²u/dt² = speed² times the Laplacian of u. Its fields are `u` and `dudt`, which is zero unless given. */
export function wave(options?: WaveOptions): Equation<WaveField> {
  const { speed } = parseOptions('wave', optionsOf({ speed: positive.default(1) }).default({}), options);
  return { ...part('equation', 'wave', { speed }), bind: () => ({ ...waveModel, physics: { law: 'wave', speed } }) };
}
