// Harten and Chakravarthy (1991): high-order finite volumes on triangles.
import { SharpwaveError } from '../../core/errors.js';
import { flag, numberWhere, oneOf, optionsOf, parseOptions } from '../../core/options.js';
import type { z } from '../../core/options.js';
import { part } from '../../core/part.js';
import type { Model } from '../../equations/equation.js';
import type { MeshPolynomialsPlan } from '../../kernels/mesh-polynomials-plan.js';
import { sspRk1, sspRk2, sspRk3, sspRk4 } from '../../steppers/ssp.js';
import type { Stepper } from '../../steppers/stepper.js';
import type { Scheme } from '../scheme.js';
import { chooseSolver } from '../shock-capturing/finite-volume.js';
import { EdgeMeans } from './edge-means.js';
import type { MeshContext } from './mesh-operator.js';
import { bindOnMesh, isOnMesh } from './mesh-operator.js';
import type { PolynomialMethod } from './polynomials.js';
import { CellPolynomials } from './polynomials.js';

export interface MeshStencilOptions {
  /** By default 3. */
  order?: 2 | 3 | 4;
  /**
   * The default, `'weighted'`, blends the central stencil and three sectors by their smoothness, and bounds the result
   * at jumps. `'sector'` takes the smoothest of the four, and `'term-by-term'` the least of each derivative.
   * `'hierarchical'` grows a stencil cell by cell. `'central'` is fixed, and `'hybrid'` damps it where data are rough.
   */
  stencil?: 'weighted' | 'sector' | 'term-by-term' | 'hierarchical' | 'central' | 'hybrid';
  /**
   * By default `'least-squares'`. The others have one equation for each term: the nearest cells that will do, those
   * merged with the rest, or the cells that give the least error.
   */
  fit?: 'least-squares' | 'square' | 'merged' | 'automatic';
  /** The factor by which the central stencil is favoured. By default 2, or 1 for `'hierarchical'`. */
  bias?: number;
  /** What `'hierarchical'` keeps small: by default the `'last'` coefficient, or the `'full'` polynomial. */
  norm?: 'last' | 'full';
  /** A cell keeps its central stencil unless its roughness, which runs from 0 to 1, is above this. By default 0. */
  threshold?: number;
}

/** Options of `meshEno`. */
export interface MeshEnoOptions extends MeshStencilOptions {
  /** The Riemann solver, as for `firstOrder`. `'godunov'` is the exact one, for a gas too. */
  flux?: 'hllc' | 'hll' | 'roe' | 'roe-fixed' | 'llf' | 'lf' | 'engquist-osher' | 'godunov';
  /**
   * How the mean flux over a face is found. By default `'quadrature'` solves a Riemann problem at each Gauss point. The
   * others solve one a face, and get the derivatives of the flux by the chain rule or by interpolating it.
   */
  faceMeans?: 'quadrature' | 'chain-rule' | 'interpolation';
  /** What chooses the stencils of a system. By default the waves of a gas, and otherwise each conserved field. */
  variables?: 'characteristic' | 'conserved' | 'shared' | 'primitive' | 'primitive-stencils' | 'primitive-linearised';
  /** By default a stepper integrates in time. `'one-step'` takes whole steps, by the Cauchy-Kowalewski procedure. */
  evolution?: 'stages' | 'one-step';
  /** Whether conservative limiters keep density and pressure positive. By default they do. */
  positivity?: boolean;
}

export const meshStencilShape = {
  order: oneOf(2, 3, 4).default(3),
  stencil: oneOf('weighted', 'sector', 'term-by-term', 'hierarchical', 'central', 'hybrid').default('weighted'),
  fit: oneOf('least-squares', 'square', 'merged', 'automatic').optional(),
  bias: numberWhere('a number from 1 to 1e6', (bias) => bias >= 1 && bias <= 1e6).optional(),
  norm: oneOf('last', 'full').optional(),
  threshold: numberWhere('a number from 0 up to but not including 1', (share) => share >= 0 && share < 1).optional(),
};

type StencilRule = Pick<PolynomialMethod, 'degree' | 'selection' | 'fit' | 'bias' | 'isFullNorm' | 'threshold'>;

const isFixed = (stencil: StencilRule['selection']): boolean => stencil === 'central' || stencil === 'hybrid';

/** Checks the options against each other, and fills in the defaults. */
export function stencilRuleOf(owner: string, given: z.output<z.ZodObject<typeof meshStencilShape>>): StencilRule {
  const { order, stencil, fit = 'least-squares', norm, threshold = 0 } = given;
  const idle = [...(isFixed(stencil) ? ['bias', 'threshold'] : []), ...(stencil === 'hierarchical' ? [] : ['norm'])];
  const unused = Object.entries<unknown>(given).find(([name, value]) => value !== undefined && idle.includes(name));
  if (unused) {
    throw new SharpwaveError('INVALID_OPTION', `${owner}: a ${stencil} stencil has no ${unused[0]}. Leave it out.`);
  }
  const bias = given.bias ?? (stencil === 'hierarchical' ? 1 : 2);
  return { degree: order - 1, selection: stencil, fit, bias, isFullNorm: norm === 'full', threshold };
}

type Variables = NonNullable<MeshEnoOptions['variables']>;

const GAS_FRAMES: Record<Variables, MeshPolynomialsPlan['frame']> = {
  characteristic: 'characteristic',
  conserved: 'none',
  shared: 'scaled',
  primitive: 'none',
  'primitive-stencils': 'none',
  'primitive-linearised': 'primitive',
};

const schema = optionsOf({
  ...meshStencilShape,
  flux: oneOf('hllc', 'hll', 'roe', 'roe-fixed', 'llf', 'lf', 'engquist-osher', 'godunov').optional(),
  faceMeans: oneOf('quadrature', 'chain-rule', 'interpolation').optional(),
  variables: oneOf(...(Object.keys(GAS_FRAMES) as Variables[])).optional(),
  evolution: oneOf('stages', 'one-step').optional(),
  positivity: flag.default(true),
})
  .refine(({ evolution, faceMeans }) => evolution !== 'one-step' || faceMeans !== 'quadrature', {
    path: ['faceMeans'],
    message: "'chain-rule' or 'interpolation' for whole steps",
  })
  .refine(({ stencil, faceMeans }) => stencil !== 'hierarchical' || faceMeans !== 'interpolation', {
    path: ['faceMeans'],
    message: "'quadrature' or 'chain-rule' with hierarchical stencils",
  })
  .refine(({ stencil, variables }) => stencil !== 'hierarchical' || variables !== 'primitive-stencils', {
    path: ['variables'],
    message: "another choice with hierarchical stencils, such as 'primitive-linearised'",
  })
  .default({});

const incompatible = (message: string): SharpwaveError => new SharpwaveError('INCOMPATIBLE', `meshEno: ${message}`);

type SystemRule = Pick<PolynomialMethod, 'frame' | 'isShared' | 'primitives'>;

function systemRuleOf({ physics, fields, userLaw }: Model, given: Variables | undefined): SystemRule {
  if (fields.length === 1) return { frame: 'none', isShared: false };
  const isShared = given === 'shared';
  if (physics.law === 'euler') {
    const primitives = given === 'primitive' ? 'fitted' : given === 'primitive-stencils' ? 'guiding' : undefined;
    return { frame: GAS_FRAMES[given ?? 'characteristic'], isShared, primitives };
  }
  const offered = ['conserved', 'shared', ...(userLaw?.eigenvectors ? ['characteristic'] : [])];
  if (given !== undefined && !offered.includes(given)) {
    throw incompatible(`this equation cannot take variables: '${given}'. Choose from: ${offered.join(', ')}.`);
  }
  return { frame: given === 'characteristic' ? 'given' : 'none', isShared };
}

function wholeStepper({ stepper = sspRk1(), source }: MeshContext): Stepper {
  if (source) throw incompatible("whole steps take no source. Use evolution: 'stages'.");
  if (stepper.name === 'sspRk1') return stepper;
  throw incompatible(`whole steps need no ${stepper.description}. Leave it out, or use evolution: 'stages'.`);
}

/** Finite volumes of orders 2 to 4 on triangles (Harten and Chakravarthy 1991): the default on a mesh. */
export function meshEno(options?: MeshEnoOptions): Scheme {
  const resolved = parseOptions('meshEno', schema, options);
  const rule = stencilRuleOf('meshEno', resolved);
  const hasTime = resolved.evolution === 'one-step';
  const { order, positivity, faceMeans = hasTime ? 'chain-rule' : 'quadrature' } = resolved;
  return {
    ...part('scheme', 'meshEno', resolved),
    bind(context) {
      if (!isOnMesh(context)) throw incompatible('use a triangle mesh.');
      const { model } = context;
      const isQuadrature = faceMeans === 'quadrature';
      if (!isQuadrature && model.physics.law === 'incompressible') {
        throw incompatible("a stream function gives no flux inside a cell. Use faceMeans: 'quadrature' and stages.");
      }
      if (isFixed(rule.selection) && rule.fit !== 'least-squares') {
        const cause = `A ${rule.selection} stencil with fit: '${rule.fit}' can be unstable on an irregular mesh`;
        context.warn('square-stencil', `${cause}. Leave out the fit, or choose a stencil that adapts.`);
      }
      const data = faceMeans === 'interpolation' ? 'both' : 'means';
      const method = { ...rule, ...systemRuleOf(model, resolved.variables), data, hasTime, positivity } as const;
      const isExact = resolved.flux === 'godunov' && model.physics.law === 'euler';
      return bindOnMesh(context, {
        flux: isExact ? 'godunov' : chooseSolver('meshEno', model, resolved.flux),
        points: isQuadrature ? Math.ceil(order / 2) : 1,
        ...{ positivity, takesWholeSteps: hasTime, boundaryPoints: isQuadrature ? 1 : Math.ceil(order / 2) },
        stepper: hasTime ? wholeStepper(context) : [sspRk2, sspRk3, sspRk4][order - 2](),
        reconstruction(layout, faces) {
          const polynomials = new CellPolynomials(context, layout, faces, method);
          return isQuadrature ? polynomials : new EdgeMeans(context, faces, polynomials);
        },
      });
    },
  };
}
