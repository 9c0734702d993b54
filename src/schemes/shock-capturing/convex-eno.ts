import { numberWhere, oneOf, optionsOf, parseOptions, positive } from '../../core/options.js';
import { part } from '../../core/part.js';
import type { ConvexEnoFaceFlux } from '../../kernels/face-flux.js';
import { convexEnoReach } from '../../kernels/face-flux.js';
import type { Scheme } from '../scheme.js';
import { enoOrderSchema, SPEED_NEEDS_LF } from './eno.js';
import type { FluxSchemeOptions } from './flux-scheme.js';
import { bindFluxMethod, fluxSchemeShape, projectionOf } from './flux-scheme.js';
import type { Limiter } from './limiter.js';
import { limiterSchema, resolveLimiter } from './limiter.js';

/** Options of `convexEno`. */
export interface ConvexEnoOptions extends FluxSchemeOptions {
  /** By default 3. Order 2 is the limited flux that the higher orders stay close to, and 1 is Lax-Friedrichs. */
  order?: number;
  /** By default `'minmod'`. */
  limiter?: Limiter;
  /** By default component by component, which is what the scheme is made for. */
  variables?: 'characteristic' | 'conserved';
  /** Lax-Friedrichs splitting with a local speed, the default, or a global one. */
  flux?: 'llf' | 'lf';
  /** The speed of `'lf'`. By default the largest on the grid. */
  speed?: number;
  /** Below 1, this favours the central candidate. By default 0.7 component by component, and 0.5 wave by wave. */
  centralWeight?: number;
}

const schema = optionsOf({
  order: enoOrderSchema,
  limiter: limiterSchema.default('minmod'),
  flux: oneOf('llf', 'lf').default('llf'),
  speed: positive.optional(),
  centralWeight: numberWhere('a number above 0 and at most 1', (weight) => weight > 0 && weight <= 1).optional(),
  ...fluxSchemeShape,
  variables: fluxSchemeShape.variables.default('conserved'),
})
  .refine(({ speed, flux }) => speed === undefined || flux === 'lf', SPEED_NEEDS_LF)
  .default({});

/** Convex ENO (Liu and Osher 1998), which needs only a flux and a bound on the wave speeds. */
export function convexEno(options?: ConvexEnoOptions): Scheme {
  const resolved = parseOptions('convexEno', schema, options);
  const {
    order,
    flux,
    speed = 0,
    positivity,
    centralWeight = resolved.variables === 'conserved' ? 0.7 : 0.5,
  } = resolved;
  const fixed = {
    splitting: flux,
    speed,
    order,
    centralWeight,
    limiter: resolveLimiter('convexEno', resolved.limiter),
  };
  return {
    ...part('scheme', 'convexEno', resolved),
    bind(context) {
      const faceFlux: ConvexEnoFaceFlux = {
        method: 'convex-eno',
        projection: projectionOf(resolved, context),
        ...fixed,
      };
      return bindFluxMethod(context, { faceFlux, ghosts: convexEnoReach(faceFlux), positivity, isReversible: true });
    },
  };
}
