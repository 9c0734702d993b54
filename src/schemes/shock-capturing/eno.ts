import { SharpwaveError } from '../../core/errors.js';
import { numberWhere, oneOf, optionsOf, parseOptions, positive } from '../../core/options.js';
import { part } from '../../core/part.js';
import type { Model } from '../../equations/equation.js';
import type { EnoFaceFlux, Projection } from '../../kernels/face-flux.js';
import { enoReach, LONGEST_REACH } from '../../kernels/face-flux.js';
import type { Scheme } from '../scheme.js';
import type { FluxSchemeOptions } from './flux-scheme.js';
import { bindFluxMethod, fluxSchemeShape, projectionOf } from './flux-scheme.js';

/** Options of `eno`. */
export interface EnoOptions extends FluxSchemeOptions {
  /** The number of points in a stencil, from 1 to 12. By default 3. */
  order?: number;
  /**
   * `'roe'` upwinds by the Roe speed, and keeps expansion shocks. `'llf'` and `'lf'` split the flux with a local or a
   * global Lax-Friedrichs speed. The default, `'roe-fixed'`, is `'llf'` at sonic points and `'roe'` elsewhere.
   * `'roe-convex'` splits only at sonic expansions, which is enough for a convex flux.
   */
  flux?: 'roe' | 'roe-fixed' | 'roe-convex' | 'llf' | 'lf';
  /** The speed of `'lf'`. By default the largest on the grid. */
  speed?: number;
  /** The factor by which the more central stencil is favoured. By default 1; 2 gives modified ENO. */
  bias?: number;
  /** At order 2, take no slope at an extremum, which makes the scheme TVD. */
  limiter?: 'minmod';
  /** Where the eigenvectors of a gas are taken. By default at the Roe average. */
  average?: 'roe' | 'mean';
  /** Sharpens the contact wave, by subcell resolution or artificial compression. The default CFL number is then 0.2. */
  sharpening?: 'subcell' | 'quadratic-subcell' | 'compression';
  /** The strength of the compression. By default 2. */
  compression?: number;
  /** Above the default of 0, compression fades where the data is smooth. */
  compressionPower?: number;
}

export const enoOrderSchema = numberWhere(
  `a whole number from 1 to ${LONGEST_REACH}`,
  (n) => Number.isInteger(n) && n >= 1 && n <= LONGEST_REACH,
).default(3);
export const biasSchema = numberWhere('a number from 1 up', (bias) => bias >= 1);
export const SPEED_NEEDS_LF = { path: ['flux'], message: "'lf' when speed is given" };

const schema = optionsOf({
  order: enoOrderSchema,
  flux: oneOf('roe', 'roe-fixed', 'roe-convex', 'llf', 'lf').default('roe-fixed'),
  speed: positive.optional(),
  bias: biasSchema.optional(),
  limiter: oneOf('minmod').optional(),
  average: oneOf('roe', 'mean').optional(),
  sharpening: oneOf('subcell', 'quadratic-subcell', 'compression').optional(),
  compression: positive.optional(),
  compressionPower: numberWhere(
    'a whole number from 0 to 16',
    (n) => Number.isInteger(n) && n >= 0 && n <= 16,
  ).optional(),
  ...fluxSchemeShape,
})
  .refine(({ sharpening, order, limiter }) => !sharpening || (order < LONGEST_REACH && !limiter), {
    path: ['sharpening'],
    message: `left out with a limiter or order ${LONGEST_REACH}`,
  })
  .refine(
    ({ sharpening, compression, compressionPower }) =>
      sharpening === 'compression' || (compression ?? compressionPower) === undefined,
    { path: ['sharpening'], message: "'compression' when its strength is given" },
  )
  .refine(({ limiter, order }) => !limiter || order === 2, { path: ['order'], message: '2 with a limiter' })
  .refine(({ speed, flux }) => speed === undefined || flux === 'lf', SPEED_NEEDS_LF)
  .default({});

function hasContact({ physics, fields }: Model, dimensions: number, projection: Projection): boolean {
  if (fields.length === 1) return true;
  if (projection === 'component') return false;
  return physics.law === 'tabulated' ? physics.contact >= 0 : physics.law === 'euler' || dimensions > 1;
}

/** Finite-difference ENO of any order (Shu and Osher 1989). */
export function eno(options?: EnoOptions): Scheme {
  const resolved = parseOptions('eno', schema, options);
  const { order, flux, speed = 0, bias = 1, limiter, sharpening = 'none', positivity } = resolved;
  const { compression = 2, compressionPower = 0 } = resolved;
  const minmod = limiter !== undefined;
  const fixed = { splitting: flux, speed, order, bias, minmod, sharpening, compression, compressionPower } as const;
  return {
    ...part('scheme', 'eno', resolved),
    bind(context) {
      const { model, grid } = context;
      const projection = projectionOf(resolved, context);
      if (flux === 'roe' && projection === 'component' && model.fields.length > 1) {
        const remedy = "Project on its eigenvectors, or use flux: 'llf'.";
        throw new SharpwaveError('INCOMPATIBLE', `eno: the fields of a system have no Roe speed. ${remedy}`);
      }
      if (sharpening !== 'none' && !hasContact(model, grid.dimensions, projection)) {
        const remedy = 'Project on its eigenvectors, name the contact of your own law, or leave sharpening out.';
        throw new SharpwaveError('INCOMPATIBLE', `eno: the system has no contact wave to sharpen. ${remedy}`);
      }
      const faceFlux: EnoFaceFlux = { method: 'eno', projection, ...fixed };
      const isPlain = sharpening === 'none';
      const method = { faceFlux, ghosts: enoReach(faceFlux), positivity, isReversible: isPlain };
      return bindFluxMethod(context, method, isPlain ? 0.5 : 0.2);
    },
  };
}
