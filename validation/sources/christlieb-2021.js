import { advection, dirichlet, fourierShift, grid, splitting, trigonometricWeno } from 'sharpwave';
import * as problems from 'sharpwave/problems';

import { atMost, plusOrMinus, withinFactor, withinPercent } from '../checks.js';
import { distance, errorsOf, onNodes, plasmaHistory, spacingOf } from '../plasmas.js';
import { solve } from '../runs.js';

const VARIANTS = {
  default: {},
  published: { waveNumber: 'grid', basis: 'polynomial' },
  previous: { waveNumber: 0, weights: 'jiang-shu', epsilon: 1e-6 },
};

const printed = (problem, variant, step, extra) => ({
  ...problem,
  scheme: trigonometricWeno({ ...VARIANTS[variant], limiter: false, ...extra }),
  stepper: splitting({ method: 'rkn4', outer: 'x' }),
  cfl: undefined,
  dt: step * spacingOf(problem),
});

const warpedSine = (cells) => onNodes(problems.warpedSine({ cells }));

function diagonalSine(cells) {
  const axis = { from: -1, to: 1, cells };
  const exact = ({ x, y }, time) => Math.sin(Math.PI * (x + y - 2 * time));
  return onNodes({
    equation: advection({ velocity: [1, 1] }),
    grid: grid({ x: axis, y: axis }),
    initial: exact,
    exact,
    boundary: 'periodic',
    until: 2,
  });
}

function plasma(entry, variant, options) {
  const problem = onNodes(entry({ cells: 64, fastest: 5, ...options }));
  return plasmaHistory({
    ...printed(problem, variant, 1, { poisson: 2 }),
    boundary: { x: 'periodic', v: dirichlet(0) },
  });
}

async function withIndependent(problem) {
  const errors = await errorsOf(problem);
  return { ...errors, independent: errors.l1 };
}

const byCells = { inputs: ['cfl', 'cells'], outputs: ['l1', 'max', 'independent'] };
const bounded = (factor) => ({ l1: atMost(factor), max: atMost(factor), independent: withinPercent(5) });

export default {
  source: 'Christlieb, Link, Yang and Chang (2021)',
  citation:
    'A. Christlieb, M. Link, H. Yang and R. Chang, High-order semi-Lagrangian WENO schemes based on non-polynomial space ' +
    'for the Vlasov equation, _Commun. Appl. Math. Comput._ The scheme is `trigonometricWeno({ limiter: false })` with the ' +
    "splitting `'rkn4'`, x first, on nodes. No printed table can be reproduced, since the printed wave number loses the " +
    'fifth order: the tables serve as upper bounds. The column `independent`, and all other numbers, are the mean error or ' +
    'other result of an independent implementation.',
  tables: [
    {
      title: 'Table 2',
      setup: 'The problem `warped-sine`. The step is CFL times the spacing.',
      ...byCells,
      check: bounded(1),
      rows: [
        [1.2, 20, '4.6728e-3', '1.2061e-2', '3.63e-4'],
        [1.2, 40, '2.143e-4', '7.8085e-4', '1.15e-5'],
        [1.2, 80, '7.0679e-6', '3.1722e-5', '3.49e-7'],
        [1.2, 160, '2.2433e-7', '1.0378e-6', '1.1e-8'],
        [1.2, 320, '7.035e-9', '3.3023e-8', '3.41e-10'],
        [2, 20, '6.4228e-2', '1.8441e-1', null],
        [2, 40, '1.3637e-3', '2.3062e-2', null],
        [2, 80, '8.284e-6', '1.0786e-4', null],
        [2, 160, '2.0849e-7', '1.4404e-6', null],
        [2, 320, '6.238e-9', '3.0852e-8', null],
      ],
      run: ({ cfl, cells }) => withIndependent(printed(warpedSine(cells), 'default', cfl)),
    },
    {
      title: 'Table 2, variants',
      setup:
        'The same run. A shift by whole cells is exact; the published wave number is of third order on fine grids; the previous scheme is that of Qiu and Christlieb (2010).',
      inputs: ['variant', 'cfl', 'cells'],
      outputs: ['l1'],
      check: withinPercent(5),
      rows: [
        ['default', 2, 320, '1e-14', { check: atMost() }],
        ['published', 1.2, 320, '7.38e-9'],
        ['published', 1.2, 640, '9.51e-10'],
        ['published', 1.2, 1280, '1.19e-10'],
        ['previous', 1.2, 40, '4.44e-5'],
        ['previous', 1.2, 320, '1.32e-9'],
      ],
      run: ({ variant, cfl, cells }) => errorsOf(printed(warpedSine(cells), variant, cfl)),
    },
    {
      title: 'Table 3',
      setup: 'A diagonal sine on a square.',
      ...byCells,
      check: bounded(1),
      rows: [
        [1.2, 20, '2.6649e-3', '4.3319e-3', '4.86e-4'],
        [1.2, 40, '8.4621e-5', '1.6081e-4', '1.32e-5'],
        [1.2, 80, '2.645e-6', '5.1958e-6', '4.09e-7'],
        [1.2, 160, '8.2605e-8', '1.5972e-7', '1.28e-8'],
        [1.2, 320, '2.5798e-9', '4.8984e-9', '3.99e-10'],
        [2, 20, '2.6468e-3', '4.6636e-3', '2.84e-4'],
        [2, 40, '8.1719e-5', '1.6317e-4', '7.79e-6'],
        [2, 80, '2.5105e-6', '5.1882e-6', '2.42e-7'],
        [2, 160, '7.8373e-8', '1.5866e-7', '7.55e-9'],
        [2, 320, '2.4474e-9', '4.7651e-9', '2.36e-10'],
      ],
      run: ({ cfl, cells }) => withIndependent(printed(diagonalSine(cells), 'default', cfl)),
    },
    {
      title: 'Table 4',
      setup: 'The problem `rigid-rotation` with the shape `gaussian`. The step is CFL times the spacing over 2π.',
      ...byCells,
      check: bounded(1.2),
      rows: [
        [1.2, 18, '6.5781e-3', '2.1287e-1', '7.1e-3'],
        [1.2, 36, '7.1605e-4', '3.1951e-2', '7e-4'],
        [1.2, 72, '4.4391e-5', '2.2924e-3', '2.9e-5'],
        [1.2, 144, '1.8481e-6', '8.6384e-5', '9.5e-7'],
        [1.2, 288, '6.3305e-8', '2.791e-6', '3e-8'],
        [2, 18, '6.6392e-3', '2.1572e-1', '7.1e-3'],
        [2, 36, '7.148e-4', '3.2175e-2', '7e-4'],
        [2, 72, '4.4557e-5', '2.2893e-3', '2.9e-5'],
        [2, 144, '1.8475e-6', '8.6306e-5', '9.5e-7'],
        [2, 288, '6.3237e-8', '2.7879e-6', '3e-8'],
      ],
      run: ({ cfl, cells }) =>
        withIndependent(
          printed(onNodes(problems.rigidRotation({ shape: 'gaussian', cells })), 'default', cfl / (2 * Math.PI)),
        ),
    },
    {
      title: 'Order in time',
      setup:
        'Strong Landau damping with `fourierShift()` on 64 x 128 cells and v within ±8: the largest error at t = 2, against steps of 1/16.',
      inputs: ['method', 'dt'],
      outputs: ['max'],
      check: withinFactor(1.5),
      rows: [
        ['strang', 0.5, '4.1e-3', { quick: false }],
        ['strang', 0.25, '1.0e-3'],
        ['rkn4', 0.5, '1.1e-6'],
        ['rkn4', 0.25, '4.8e-8'],
        ['rkn6', 0.5, '4.2e-8'],
        ['rkn6', 0.25, '2.3e-10'],
      ],
      async run({ method, dt }) {
        const problem = {
          ...problems.landauDamping({ amplitude: 0.5, cells: 64, fastest: 8 }),
          scheme: fourierShift(),
          until: 2,
        };
        const fieldOf = async (options, step) =>
          (await solve({ ...problem, stepper: splitting(options), dt: step })).field('f');
        return distance(await fieldOf({ method }, dt), await fieldOf({ method: 'rkn6' }, 1 / 16));
      },
    },
    {
      title: 'Cross',
      setup: 'The problem `rigid-rotation` with the shape `cross`, on 90 x 90 cell centres at CFL 1.2.',
      inputs: ['variant'],
      outputs: ['l1', 'minimum', 'maximum'],
      check: { l1: withinPercent(5), minimum: plusOrMinus(0.005), maximum: plusOrMinus(0.005) },
      rows: [
        ['default', '0.036', '-0.08', '1.08'],
        ['previous', '0.043', '0', '1'],
      ],
      run: ({ variant }) =>
        errorsOf(printed(problems.rigidRotation({ shape: 'cross', cells: 90 }), variant, 1.2 / (2 * Math.PI))),
    },
    {
      title: 'Plasmas',
      setup:
        'On 64 x 128 nodes with v within ±5 and nothing beyond, the second-order field, and a step equal to the spacing. Peaks are those of the L2 norm of the field.',
      inputs: ['case'],
      outputs: ['rate', 'energyDrift', 'minimum', 'peak', 'peakTime', 'massDrift'],
      check: {
        rate: plusOrMinus(0.002),
        energyDrift: atMost(),
        minimum: withinPercent(25),
        peak: withinPercent(1),
        peakTime: plusOrMinus(0.2),
        massDrift: atMost(),
      },
      rows: [
        ['weak Landau', '-0.1533', null, null, null, null, '2e-5'],
        ['strong Landau', null, '5e-3', '-0.012', null, null, null],
        ['strong Landau, previous', null, '3.5e-2', null, null, null, null, { check: withinPercent(10) }],
        ['two streams', null, '1e-3', null, '0.87', '23.2', null],
      ],
      async run({ case: name }) {
        const entry = name === 'two streams' ? problems.twoStream : problems.landauDamping;
        const history = await plasma(entry, name.endsWith('previous') ? 'previous' : 'default', {
          amplitude: name.startsWith('strong') ? 0.5 : 0.01,
        });
        return { ...history, rate: history.fit(4, 30).rate };
      },
    },
  ],
};
