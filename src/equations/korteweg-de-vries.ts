import { SharpwaveError } from '../core/errors.js';
import { optionsOf, parseOptions } from '../core/options.js';
import { part } from '../core/part.js';
import type { Equation } from './equation.js';
import { scalarModel } from './scalar.js';

export interface KortewegDeVriesPhysics {
  readonly law: 'korteweg-de-vries';
}

/** du/dt + d(u²)/dx + d³u/dx³ = 0. */
export function kortewegDeVries(options?: Record<string, never>): Equation<'u'> {
  parseOptions('kortewegDeVries', optionsOf({}).optional(), options);
  return {
    ...part('equation', 'kortewegDeVries'),
    bind(dimensions) {
      if (dimensions > 1)
        throw new SharpwaveError('INCOMPATIBLE', 'kortewegDeVries() is an equation on a line. Use a 1D grid.');
      return {
        ...scalarModel('u'),
        physics: { law: 'korteweg-de-vries' },
        refuseWall: () => 'u has no direction to reflect',
      };
    },
  };
}
