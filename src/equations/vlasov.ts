import { callback, nonNegative, optionsOf, parseOptions } from '../core/options.js';
import { part } from '../core/part.js';
import type { Point } from '../core/point.js';
import type { Equation } from './equation.js';
import { kineticModel } from './kinetic.js';

/** The fields of `vlasovPoisson`. All but `f` are over space only. */
export type VlasovField = 'f' | 'density' | 'electricFieldX' | 'electricFieldY';

/** Options of `vlasovPoisson`. */
export interface VlasovPoissonOptions {
  /** Added to the electrons' own field: one number for each axis of space. */
  externalField?: (point: Point, time: number) => number | readonly number[];
  /** The density of the ions, by default the electrons' mean. A periodic plasma is neutral whatever this is. */
  background?: number;
}

export interface VlasovPhysics extends VlasovPoissonOptions {
  readonly law: 'vlasov';
}

const schema = optionsOf({
  externalField: callback<VlasovPoissonOptions['externalField']>('(point, t) that gives the field').optional(),
  background: nonNegative.optional(),
}).default({});

/** Electrons on a fixed background: df/dt + v·grad f + E·grad_v f = 0, with div E = density - background. */
export function vlasovPoisson(options?: VlasovPoissonOptions): Equation<VlasovField> {
  const resolved = parseOptions('vlasovPoisson', schema, options);
  return {
    ...part('equation', 'vlasovPoisson', resolved),
    isKinetic: true,
    bind: (dimensions) => ({ ...kineticModel(dimensions), physics: { law: 'vlasov', ...resolved } }),
  };
}
