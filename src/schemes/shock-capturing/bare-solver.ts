import type { Model } from '../../equations/equation.js';
import type { FiniteVolumeFaceFlux, RiemannSolver } from '../../kernels/tvd-options.js';
import { Limiters } from './limiter-set.js';

/** A Riemann solver between the two states that it is given. */
export function bareRiemannSolver(model: Model, flux: RiemannSolver): FiniteVolumeFaceFlux {
  return {
    ...{ method: 'finite-volume', reach: 1, reconstruction: 'slopes', bias: 1, isPrimitive: true },
    ...{ projection: 'component', flux, limiters: new Limiters('firstOrder', 'minmod').bind(model, false) },
  };
}
