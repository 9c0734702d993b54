// Schemes that add limited antidiffusion to a first-order flux, wave by wave (Engquist and Sjogreen 1995).
import { SharpwaveError } from '../../core/errors.js';
import { callback, flag, oneOf, optionsOf, parseOptions, satisfying } from '../../core/options.js';
import { part } from '../../core/part.js';
import type { TvdFaceFlux, TvdForm, ViscousFlux } from '../../kernels/tvd-options.js';
import { sspRk2 } from '../../steppers/ssp.js';
import type { Scheme, SchemeContext } from '../scheme.js';
import type { FluxMethod } from './flux-operator.js';
import { bindFluxMethod } from './flux-scheme.js';
import { hasWaves, wavesOr } from './known-waves.js';
import type { Limiter } from './limiter.js';
import type { LimiterOptions } from './limiter-set.js';
import { contactWaves, Limiters, limiterShape } from './limiter-set.js';
import { bindOneStep } from './one-step.js';
import type { TwoSidedWeight } from './two-sided-weight.js';
import { tabulateWeight } from './two-sided-weight.js';

interface BaseFluxOptions {
  /** The first-order flux. By default Roe's with an entropy fix, or `'llf'` for a law without eigenvectors. */
  flux?: 'roe-fixed' | 'roe' | 'llf' | 'lf';
  /** Whether a conservative limiter keeps density, pressure and depth positive. By default it does. */
  positivity?: boolean;
}

interface WaveLimiterOptions extends BaseFluxOptions, LimiterOptions {
  /** Whether a neighbouring jump is split into the waves of its own face, the default, or of the face being computed. */
  decomposition?: 'own' | 'frozen';
  /**
   * In place of a limiter, and making the form `'two-sided'`: the share of the antidiffusion to keep at a face, from
   * the differences to its left and right, each over the one across it.
   */
  weight?: (left: number, right: number) => number;
}

interface ViscosityOptions {
  /** In place of `flux`: the numerical viscosity Q = q0 + q1 |ν| + q2 ν², where ν is a wave's Courant number. */
  viscosity?: readonly [number, number, number];
}

/** Options of `tvd`. */
export interface TvdOptions extends WaveLimiterOptions {
  /** By default `'linearised'`, or `'upwind'` for a law without eigenvectors. */
  form?: 'linearised' | 'upwind' | 'symmetric' | 'nonlinear-symmetric' | 'jameson' | 'two-sided';
}

/** Options of `laxWendroff`. */
export interface LaxWendroffOptions extends WaveLimiterOptions, ViscosityOptions {
  /** How the flux of Lax and Wendroff is weighed against the first-order one. By default `'upwind'`. */
  form?: 'upwind' | 'flux-ratio' | 'symmetric' | 'two-sided' | 'harten' | 'unlimited' | 'first-order';
}

/** Options of `fct`. */
export interface FctOptions extends BaseFluxOptions, ViscosityOptions {
  /** The corrector: by default one that is TVD; that of Boris and Book; or Harten's artificial compression. */
  form?: 'tvd' | 'boris-book' | 'compression';
}

const baseShape = { flux: oneOf('roe-fixed', 'roe', 'llf', 'lf').optional(), positivity: flag.default(true) };
const waveShape = {
  ...limiterShape,
  decomposition: oneOf('own', 'frozen').optional(),
  weight: callback<TwoSidedWeight>('(left, right) of two ratios').optional(),
  ...baseShape,
};
const viscositySchema = satisfying<readonly number[]>(
  'three numbers from zero up, of which the first two are not both zero',
  (terms) =>
    Array.isArray(terms) &&
    terms.length === 3 &&
    terms.every((term) => Number.isFinite(term) && term >= 0) &&
    (terms[0] > 0 || terms[1] > 0),
).optional();

const ONE_BASE = { path: ['flux'], message: 'left out when viscosity is given' };
const hasOneBase = ({ flux, viscosity }: { flux?: unknown; viscosity?: unknown }): boolean => !flux || !viscosity;

const WEIGHT_ALONE = { path: ['weight'], message: "left out with a limiter, or with any form but 'two-sided'" };
const hasWeightAlone = (options: Partial<Record<'weight' | 'form' | keyof LimiterOptions, unknown>>): boolean =>
  !options.weight || (!options.limiter && !options.contactLimiter && (options.form ?? 'two-sided') === 'two-sided');

/** Of the forms that take their slope from upwind. The others default to minmod, with which all are TVD. */
const DEFAULT_LIMITERS: Partial<Record<TvdForm, Limiter>> = {
  linearised: 'van-leer',
  upwind: 'van-leer',
  weighted: 'van-leer',
  'flux-ratio': 'van-leer',
};

/** UNO raises the order of the forms that take their slope from upwind, and of no others. */
function limitersOf(owner: string, form: TvdForm, options: LimiterOptions, usual = DEFAULT_LIMITERS[form]): Limiters {
  const limiters = new Limiters(owner, usual ?? 'minmod', options);
  if (limiters.side === 1 || form in DEFAULT_LIMITERS) return limiters;
  const remedy = "Use form: 'upwind', or another limiter.";
  throw new SharpwaveError('INVALID_OPTION', `${owner}: the form '${form}' cannot take the UNO limiter. ${remedy}`);
}

function requireWaves(owner: string, context: SchemeContext, what: string, alternative: string): void {
  if (hasWaves(context)) return;
  const remedy = wavesOr(context, alternative);
  throw new SharpwaveError('INCOMPATIBLE', `${owner}: ${what} needs the speed of each wave. ${remedy}`);
}

interface Method {
  readonly form: TvdForm;
  readonly reach: number;
  readonly isOneStep: boolean;
  readonly limiters: Limiters;
  readonly flux?: ViscousFlux;
  readonly viscosity?: readonly number[];
  readonly decomposition?: 'own' | 'frozen';
  readonly weightTable?: Float64Array;
  readonly positivity: boolean;
}

/** The Courant number at which Q passes 1, beyond which the first-order step is unstable. */
function courantLimitOf([constant, linear, quadratic]: readonly number[]): number {
  if (constant >= 1) return 1;
  return Math.min(1, (2 * (1 - constant)) / (linear + Math.sqrt(linear ** 2 + 4 * quadratic * (1 - constant))));
}

function methodOn(context: SchemeContext, method: Method): FluxMethod {
  const { form, reach, isOneStep, viscosity, positivity, weightTable } = method;
  const faceFlux: TvdFaceFlux = {
    ...{ method: 'tvd', form, reach, isOneStep, weightTable, isFrozen: method.decomposition === 'frozen' },
    projection: hasWaves(context) ? 'roe' : 'component',
    flux: viscosity ? 'viscosity' : (method.flux ?? (hasWaves(context) ? 'roe-fixed' : 'llf')),
    viscosity: viscosity ?? [0, 0, 0],
    limiters: method.limiters.bind(context.model, hasWaves(context)),
  };
  return {
    faceFlux,
    ghosts: reach,
    positivity,
    isReversible: false,
    courantLimit: viscosity && courantLimitOf(viscosity),
  };
}

const tvdSchema = optionsOf({
  form: oneOf('linearised', 'upwind', 'symmetric', 'nonlinear-symmetric', 'jameson', 'two-sided').optional(),
  ...waveShape,
})
  .refine(hasWeightAlone, WEIGHT_ALONE)
  .default({});

/** The semi-discrete TVD schemes that limit fluxes and not states: second order, with no Riemann solver. */
export function tvd(options?: TvdOptions): Scheme {
  const resolved = parseOptions('tvd', tvdSchema, options);
  const limiters = limitersOf('tvd', resolved.form ?? 'linearised', resolved);
  const weightTable = resolved.weight && tabulateWeight('tvd', resolved.weight);
  return {
    ...part('scheme', 'tvd', resolved),
    bind(context) {
      const { stepper = sspRk2() } = context;
      const { form = weightTable ? 'two-sided' : hasWaves(context) ? 'linearised' : 'upwind', flux } = resolved;
      if (form === 'linearised') requireWaves('tvd', context, "the form 'linearised'", "form: 'upwind'");
      if (flux === 'roe' || flux === 'roe-fixed') requireWaves('tvd', context, `the flux '${flux}'`, "flux: 'llf'");
      const method = { ...resolved, form, limiters, weightTable, reach: 1 + limiters.side, isOneStep: false };
      return bindFluxMethod({ ...context, stepper }, methodOn(context, method));
    },
  };
}

function oneStepScheme(name: string, options: Record<string, unknown>, method: Omit<Method, 'isOneStep'>): Scheme {
  return {
    ...part('scheme', name, options),
    bind(context) {
      const { model } = context;
      requireWaves(name, context, 'a one-step scheme', 'tvd() or muscl()');
      if (method.form === 'compression' && model.fields.length > 1 && contactWaves(model).length === 0) {
        const cause = 'compression sharpens the contact wave, and this system has none';
        throw new SharpwaveError('INCOMPATIBLE', `${name}: ${cause}. Use form: 'tvd'.`);
      }
      return bindOneStep(name, context, methodOn(context, { ...method, isOneStep: true }));
    },
  };
}

const isLimited = (form: string): boolean => form !== 'unlimited' && form !== 'first-order';

const laxWendroffSchema = optionsOf({
  form: oneOf('upwind', 'flux-ratio', 'symmetric', 'two-sided', 'harten', 'unlimited', 'first-order').optional(),
  ...waveShape,
  viscosity: viscositySchema,
})
  .refine(hasOneBase, ONE_BASE)
  .refine(hasWeightAlone, WEIGHT_ALONE)
  .refine(({ form = 'upwind', limiter, contactLimiter }) => isLimited(form) || (!limiter && !contactLimiter), {
    path: ['form'],
    message: 'one that limits when a limiter is given',
  })
  .default({});

/** One-step schemes between a first-order flux and that of Lax and Wendroff (Harten 1983, Sweby 1984). */
export function laxWendroff(options?: LaxWendroffOptions): Scheme {
  const given = parseOptions('laxWendroff', laxWendroffSchema, options);
  const { form: named = given.weight ? 'two-sided' : 'upwind', ...rest } = given;
  const resolved = { form: named, ...rest };
  const weightTable = resolved.weight && tabulateWeight('laxWendroff', resolved.weight);
  const form = resolved.form === 'upwind' ? 'weighted' : resolved.form === 'first-order' ? 'none' : resolved.form;
  const limiters = limitersOf('laxWendroff', form, resolved, form === 'symmetric' ? 'davis' : undefined);
  const reach = isLimited(resolved.form) ? 1 + limiters.side : 1;
  return oneStepScheme('laxWendroff', resolved, { ...resolved, form, limiters, weightTable, reach });
}

/** With it the antidiffusion is the constant 1/8. */
const BORIS_BOOK_VISCOSITY = [1 / 4, 0, 1];

const fctSchema = optionsOf({
  form: oneOf('tvd', 'boris-book', 'compression').default('tvd'),
  ...baseShape,
  viscosity: viscositySchema,
})
  .refine(hasOneBase, ONE_BASE)
  .default({});

/** Flux-corrected transport: a first-order step, then as much antidiffusion as makes no new extremum. */
export function fct(options?: FctOptions): Scheme {
  const resolved = parseOptions('fct', fctSchema, options);
  const form = resolved.form === 'tvd' ? 'fct' : resolved.form;
  const { viscosity = form === 'boris-book' && !resolved.flux ? BORIS_BOOK_VISCOSITY : undefined } = resolved;
  const limiters = limitersOf('fct', form, {});
  return oneStepScheme('fct', resolved, { ...resolved, form, viscosity, limiters, reach: 3 });
}
