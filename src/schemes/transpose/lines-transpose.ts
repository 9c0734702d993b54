import { oneOf, optionsOf, parseOptions } from '../../core/options.js';
import { CellRule } from '../convolution/weights.js';
import type { Scheme } from '../scheme.js';
import { boundShape } from '../semi-lagrangian/bound-options.js';
import { epsilonSchema } from '../semi-lagrangian/kernel-transport.js';
import { poissonShape } from '../semi-lagrangian/poisson.js';
import type { ShiftSchemeOptions } from '../semi-lagrangian/schemes.js';
import { transportScheme } from '../semi-lagrangian/schemes.js';
import type { TransposeMethod } from './mover.js';
import { TransposeMover } from './mover.js';
import { courantLimitOf } from './stability.js';
import { TABLEAUS } from './tableaus.js';

/** Options of `linesTranspose`. */
export interface LinesTransposeOptions extends ShiftSchemeOptions {
  /** Of the quadrature, by default 5. */
  order?: 3 | 5;
  /** The implicit step. By default `'dirk4'`, or `'dirk3'` at order 3. The other two are stable at any step. */
  method?: 'dirk4' | 'dirk3' | 'midpoint' | 'backward-euler';
  /** Of the quadrature, by default `'jiang-shu'`. */
  weights?: 'jiang-shu' | 'linear';
  /**
   * Where a periodic line regains the mass that nonlinear weights lose: by default where they lost it. The published
   * `'edge'` puts it at the end where the line starts, which heats a plasma on a coarse grid.
   */
  massCorrection?: 'local' | 'edge';
}

const schema = optionsOf({
  order: oneOf(3, 5).default(5),
  method: oneOf('dirk4', 'dirk3', 'midpoint', 'backward-euler').optional(),
  weights: oneOf('jiang-shu', 'linear').default('jiang-shu'),
  massCorrection: oneOf('local', 'edge').default('local'),
  epsilon: epsilonSchema,
  ...boundShape,
  ...poissonShape,
});

/** The cells that a line moves by default, where the limit allows it. */
const USUAL_CELLS = { dirk4: 2.8, dirk3: 1.5, midpoint: 1, 'backward-euler': 1 };

/** The WENO method of lines transpose of Christlieb, Guo and Jiang (2016): implicit steps, solved by convolution. */
export function linesTranspose(options: LinesTransposeOptions = {}): Scheme {
  const given = parseOptions('linesTranspose', schema, options);
  const { order, weights, epsilon, method: name = order === 5 ? 'dirk4' : 'dirk3' } = given;
  const method: TransposeMethod = {
    rule: new CellRule({ points: order === 5 ? 6 : 4, tension: 0 }),
    tableau: TABLEAUS[name],
    quadrature: weights === 'linear' ? weights : order === 5 ? 'weno5' : 'weno3',
    correctsLocally: given.massCorrection === 'local' && weights !== 'linear',
    degree: order - 1,
    epsilon,
  };
  return transportScheme(
    'linesTranspose',
    { ...given, method: name },
    {
      courantLimit: courantLimitOf(method.rule, method.tableau),
      usualCourant: USUAL_CELLS[name],
      takesSlopes: true,
      alongLines: (axis, context) => new TransposeMover(method, axis, context),
    },
  );
}
