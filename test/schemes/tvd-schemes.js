import { fct, finiteVolumeEno, firstOrder, laxWendroff, muscl, sspRk1, tvd } from 'sharpwave';

const GAS = ['euler'];
const SCALARS = ['advection', 'burgers'];
const ONE_OF_EACH = ['burgers', 'euler'];
const WITH_WAVES = [...SCALARS, 'euler', 'shallow water', 'a scalar law', 'a law with eigenvectors'];

const LIMITERS = [
  ...['minmod', 'van-leer', 'van-albada', 'superbee', 'spekreijse', 'koren-hemker', 'third-order', 'davis', 'eno'],
  ...['arora-roe', 'uno', { name: 'power', power: 3 }, { name: 'power', power: 2, epsilon: 1e-4 }],
  (r) => Math.max(0, Math.min(1.5 * r, (1 + r) / 2, 1.5)),
];

const oneStep = (scheme, order, laws) => ({ scheme, order, laws, problem: { stepper: sspRk1() } });

/** The rows of schemes.js for the finite-volume, TVD and one-step schemes. Each default runs on every law that it can. */
export const TVD_SCHEMES = [
  { scheme: firstOrder(), order: 1 },
  { scheme: muscl(), order: 2 },
  { scheme: muscl({ flux: 'lf', variables: 'conserved' }), order: 2 },
  ...['hll', 'roe', 'roe-fixed', 'llf'].map((flux) => ({ scheme: muscl({ flux }), order: 2, laws: ONE_OF_EACH })),
  { scheme: muscl({ flux: 'hllc' }), order: 2, laws: GAS },
  { scheme: muscl({ flux: 'engquist-osher' }), order: 2, laws: SCALARS },
  { scheme: muscl({ flux: 'hllc', limiter: 'uno', contactLimiter: 'superbee' }), order: 2, laws: GAS },
  ...LIMITERS.map((limiter) => ({ scheme: muscl({ limiter }), order: 2, laws: ['burgers'] })),

  { scheme: finiteVolumeEno(), order: 3 },
  ...[2, 4, 5].map((order) => ({ scheme: finiteVolumeEno({ order, bias: 2 }), order, laws: ['advection'] })),
  { scheme: finiteVolumeEno({ reconstruction: 'deconvolution', variables: 'primitive' }), order: 3, laws: ONE_OF_EACH },
  // At order 4, two error terms cancel on the coarse grid of the common test; finite-volume.test.js has that order.
  ...[2, 5].map((order) => ({
    scheme: finiteVolumeEno({ order, reconstruction: 'deconvolution', bias: 2 }),
    order,
    laws: ['advection'],
  })),

  { scheme: tvd(), order: 2 },
  { scheme: tvd({ form: 'upwind', decomposition: 'frozen', limiter: 'uno', flux: 'lf' }), order: 2 },
  { scheme: tvd({ flux: 'llf' }), order: 2, laws: ONE_OF_EACH },
  { scheme: tvd({ flux: 'roe', contactLimiter: 'superbee' }), order: 2, laws: GAS },
  ...['symmetric', 'nonlinear-symmetric', 'jameson', 'two-sided'].map((form) => ({
    scheme: tvd({ form }),
    order: 2,
    laws: ONE_OF_EACH,
  })),

  {
    scheme: tvd({ weight: (left, right) => Math.max(0, Math.min(2, 2 * left, 2 * right, (left + right) / 2)) }),
    order: 2,
    laws: ONE_OF_EACH,
  },

  oneStep(laxWendroff(), 2, WITH_WAVES),
  ...['flux-ratio', 'symmetric', 'harten', 'unlimited'].map((form) => oneStep(laxWendroff({ form }), 2, ONE_OF_EACH)),
  oneStep(laxWendroff({ form: 'first-order', viscosity: [0.5, 0, 0.5] }), 1, ONE_OF_EACH),
  oneStep(fct(), 2, WITH_WAVES),
  oneStep(fct({ form: 'boris-book' }), 2, ONE_OF_EACH),
  oneStep(fct({ form: 'compression' }), 1, ONE_OF_EACH),
];
