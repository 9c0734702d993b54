import type { Model } from '../equations/equation.js';
import { hjWeno } from '../schemes/hamilton-jacobi/schemes.js';
import type { Scheme } from '../schemes/scheme.js';
import { semiLagrangianWeno } from '../schemes/semi-lagrangian/schemes.js';
import { weno } from '../schemes/shock-capturing/weno.js';

/** The scheme of a problem that names none. */
export function defaultScheme({ physics }: Model): Scheme {
  switch (physics.law) {
    case 'hamilton-jacobi':
      return hjWeno();
    case 'vlasov':
      return semiLagrangianWeno();
    default:
      return weno();
  }
}
