import { centralPade, convexEno, eno, enoPade, linearUpwind, weno } from 'sharpwave';

import { TVD_SCHEMES } from './tvd-schemes.js';

const WITH_CONTACT = ['advection', 'burgers', 'euler', 'a scalar law', 'a law with eigenvectors'];
// A user's law is slow to evaluate, and reaches a face flux as any other does. The narrowest, usual and widest stencils
// of each scheme run on all laws, and the variants between them on these.
const BUILT_IN = ['advection', 'burgers', 'euler', 'shallow water'];
const lawsIf = (isOnAll) => (isOnAll ? undefined : BUILT_IN);

/**
 * Every scheme for conservation laws, with what the common tests need to know.
 *   order     on a smooth, monotone wave
 *   laws      those that it solves, if not all of those in every-scheme.test.js
 *   problem   further keys of the problem, such as a stepper or a CFL number
 *   rounding  the allowed difference between backends and axes, if they do not agree to the bit
 */
export const SCHEMES = [
  ...[3, 5, 7, 9].flatMap((order) =>
    ['z', 'jiang-shu'].map((weights) => ({
      scheme: weno({ order, weights }),
      order,
      laws: lawsIf(order === 5 || (weights === 'z' && order !== 7)),
    })),
  ),
  { scheme: weno({ weights: 'teno' }), order: 5 },
  { scheme: weno({ variables: 'conserved' }), order: 5 },
  // With this epsilon the noisy data of the common tests has smooth faces and rough ones.
  { scheme: weno({ hybrid: true, epsilon: 1 }), order: 5 },
  { scheme: weno({ hybrid: true, weights: 'jiang-shu', variables: 'conserved' }), order: 5, laws: ['euler'] },
  { scheme: weno({ order: 7, variables: 'conserved' }), order: 7, laws: BUILT_IN },

  ...[1, 2, 3, 4, 5].map((order) => ({ scheme: convexEno({ order }), order, laws: lawsIf(order % 2 === 1) })),
  { scheme: convexEno({ order: 2, limiter: 'uno', flux: 'lf' }), order: 2 },
  {
    scheme: convexEno({ variables: 'characteristic', limiter: 'uno' }),
    order: 3,
    laws: [...WITH_CONTACT, 'shallow water'],
  },

  ...[1, 2, 3, 4, 5, 6].map((order) => ({
    scheme: eno({ order, bias: order > 3 ? 2 : 1 }),
    order,
    laws: lawsIf([1, 3, 6].includes(order)),
  })),
  ...['roe-convex', 'llf', 'lf'].map((flux) => ({ scheme: eno({ flux }), order: 3 })),
  { scheme: eno({ flux: 'roe' }), order: 3, laws: [...WITH_CONTACT, 'shallow water'] },
  { scheme: eno({ flux: 'lf', speed: 4, variables: 'conserved' }), order: 3, problem: { cfl: 0.2 } },
  { scheme: eno({ order: 2, limiter: 'minmod', average: 'mean' }), order: 2 },
  ...['subcell', 'quadratic-subcell', 'compression'].map((sharpening) => ({
    scheme: eno({ sharpening }),
    order: 3,
    laws: WITH_CONTACT,
  })),
  {
    scheme: eno({ order: 2, sharpening: 'compression', compression: 5, compressionPower: 2 }),
    order: 2,
    laws: WITH_CONTACT,
  },

  // Their boundary rows are of third order; compact/eno-pade.test.js has the order on a periodic line.
  { scheme: enoPade(), order: 3, laws: [...WITH_CONTACT, 'a law without eigenvectors'] },
  { scheme: enoPade({ flux: 'central', entropyFix: false }), order: 3, laws: ['euler'] },
  { scheme: centralPade(), order: 3, laws: ['advection'] },
  { scheme: linearUpwind(), order: 5 },

  ...TVD_SCHEMES,
];
