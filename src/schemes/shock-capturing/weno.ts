import { flag, nonNegative, oneOf, optionsOf, parseOptions } from '../../core/options.js';
import { part } from '../../core/part.js';
import type { WenoFaceFlux } from '../../kernels/face-flux.js';
import { wenoCandidates } from '../../math/weno-candidates.js';
import type { Scheme } from '../scheme.js';
import type { FluxSchemeOptions } from './flux-scheme.js';
import { bindFluxMethod, fluxSchemeShape, projectionOf } from './flux-scheme.js';

/** Options of `weno`. */
export interface WenoOptions extends FluxSchemeOptions {
  /** By default 5. */
  order?: 3 | 5 | 7 | 9;
  /** By default `'z'`, which is sharper than `'jiang-shu'`. `'teno'`, of order 5 only, is linear wherever it can be. */
  weights?: 'z' | 'jiang-shu' | 'teno';
  /**
   * Jumps smaller than about the square root of this, relative to the data, count as smooth. It has no units.
   * By default 1e-6 for a gas or water, and 1e-5 otherwise.
   */
  epsilon?: number;
  /**
   * At order 5: takes the linear flux at faces where the flow is smooth by the measure of `epsilon`, which is about twice
   * as fast there, and the weighted flux elsewhere.
   */
  hybrid?: boolean;
}

const schema = optionsOf({
  order: oneOf(3, 5, 7, 9).default(5),
  weights: oneOf('z', 'jiang-shu', 'teno').default('z'),
  ...fluxSchemeShape,
  epsilon: nonNegative.optional(),
  hybrid: flag.optional(),
})
  .refine(({ order, hybrid }) => hybrid !== true || order === 5, { path: ['order'], message: '5 for the hybrid' })
  .refine(({ order, weights }) => weights !== 'teno' || order === 5, {
    path: ['order'],
    message: "5 with 'teno' weights",
  })
  .default({});

/** Finite-difference WENO with local Lax-Friedrichs splitting: the default scheme for conservation laws. */
export function weno(options?: WenoOptions): Scheme {
  const resolved = parseOptions('weno', schema, options);
  const { order, weights, positivity } = resolved;
  return {
    ...part('scheme', 'weno', resolved),
    bind(context) {
      const epsilon =
        resolved.epsilon ?? (['euler', 'shallow-water'].includes(context.model.physics.law) ? 1e-6 : 1e-5);
      const candidates = wenoCandidates((order + 1) / 2);
      const faceFlux: WenoFaceFlux = {
        method: 'weno',
        projection: projectionOf(resolved, context),
        weights,
        epsilon,
        candidates,
        isHybrid: resolved.hybrid,
      };
      return bindFluxMethod(context, { faceFlux, ghosts: candidates.length, positivity, isReversible: true });
    },
  };
}
