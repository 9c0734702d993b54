import { createSimulation, kernelBased } from 'sharpwave';
import * as problems from 'sharpwave/problems';

import { atLeast, atMost, plusOrMinus, withinFactor } from '../checks.js';
import { byOrder, errorTable, largestError, ORDERS } from '../kernel-tables.js';
import { greatest, least, meanError, solve } from '../runs.js';

const {
  catalogue,
  hjAdvection,
  hjAdvection2d,
  hjBurgers,
  hjBurgers2d,
  hjBurgersMapped,
  hjCosine2d,
  hjRiemann,
  optimalControl,
} = problems;
const SMOOTH_TIME = 0.5 / Math.PI ** 2;
const CLOSE = withinFactor(1.15);
const scheme = kernelBased();

const largestGap = (values, other) => greatest(values.map((value, n) => Math.abs(value - other(n))));

/** The most that one step multiplies a mode by. The modes are well resolved, so the integrals are all but exact. */
function gainPerStep({ beta }) {
  const gains = Array.from({ length: 40 }, (_, n) => {
    const simulation = createSimulation({
      ...hjAdvection({ cells: 64 }),
      initial: ({ x }) => Math.sin(2 * Math.PI * x),
      scheme: kernelBased({ beta, quadrature: 'linear', filter: false }),
      until: undefined,
      dt: 1.3 ** n / 100,
    });
    const before = Math.hypot(...simulation.field('phi'));
    simulation.step();
    return Math.hypot(...simulation.field('phi')) / before;
  });
  return greatest(gains);
}

export default {
  source: 'Christlieb, Sands and Yang (2020)',
  citation:
    'A. Christlieb, W. Sands and H. Yang, _A kernel-based explicit unconditionally stable scheme for Hamilton-Jacobi equations on nonuniform meshes_. ' +
    'Errors are the largest over the points. The printed ones belong to a tension of 0, and in 2D to a CFL number that sums over the axes.',
  tables: [
    errorTable(
      'Table 4.1',
      '`hj-advection` of a sine.',
      CLOSE,
      (order, cfl, cells) => ({ ...hjAdvection({ shape: 'sine', cells }), scheme: kernelBased({ order }), cfl }),
      [
        [0.5, 20, '1.28e-2', '1.73e-1', '2.25e-3'],
        [0.5, 40, '3.23e-3', '4.48e-2', '1.72e-4'],
        [0.5, 80, '8.07e-4', '1.13e-2', '1.74e-5'],
        [0.5, 160, '2.02e-4', '2.82e-3', '2.02e-6'],
        [0.5, 320, '5.05e-5', '7.06e-4', '2.40e-7'],
        [1, 20, '5.08e-2', '5.61e-1', '3.15e-2'],
        [1, 40, '1.29e-2', '1.73e-1', '2.35e-3'],
        [1, 80, '3.23e-3', '4.48e-2', '1.86e-4'],
        [1, 160, '8.07e-4', '1.13e-2', '1.80e-5'],
        [1, 320, '2.02e-4', '2.82e-3', '2.06e-6'],
        [2, 20, '1.94e-1', '9.92e-1', '3.08e-1'],
        [2, 40, '5.09e-2', '5.66e-1', '3.16e-2'],
        [2, 80, '1.29e-2', '1.73e-1', '2.36e-3'],
        [2, 160, '3.23e-3', '4.48e-2', '1.86e-4'],
        [2, 320, '8.07e-4', '1.13e-2', '1.80e-5'],
      ],
    ),
    errorTable(
      'Table 4.2',
      '`hj-burgers` at t = 0.5 / pi². The error of order 3 on 20 cells depends on the map of the filter, which is only drawn. At CFL 0.5 it is left out: 3.30e-4 is printed, and 5 times that obtained.',
      byOrder(CLOSE, CLOSE, atMost(1.15)),
      (order, cfl, cells) => ({ ...hjBurgers({ cells }), until: SMOOTH_TIME, scheme: kernelBased({ order }), cfl }),
      [
        [0.5, 20, '1.57e-2', '1.69e-2', null],
        [0.5, 40, '7.94e-3', '4.73e-3', '3.63e-5', { check: { 'order 3': atMost(1.3) } }],
        [0.5, 80, '4.09e-3', '1.29e-3', '4.58e-6'],
        [0.5, 160, '2.07e-3', '3.31e-4', '5.20e-7'],
        [0.5, 320, '1.05e-3', '8.47e-5', '6.00e-8'],
        [1, 20, '3.19e-2', '5.48e-2', '4.06e-3'],
        [1, 40, '1.57e-2', '1.70e-2', '5.08e-4'],
        [1, 80, '7.95e-3', '4.76e-3', '4.98e-5'],
        [1, 160, '4.12e-3', '1.29e-3', '5.00e-6'],
        [1, 320, '2.07e-3', '3.31e-4', '5.32e-7'],
        [2, 20, '9.14e-2', '1.92e-1', '3.36e-2'],
        [2, 40, '3.23e-2', '5.67e-2', '4.51e-3'],
        [2, 80, '1.57e-2', '1.71e-2', '5.12e-4'],
        [2, 160, '8.03e-3', '4.76e-3', '5.00e-5'],
        [2, 320, '4.12e-3', '1.29e-3', '5.01e-6'],
      ],
    ),
    errorTable(
      'Table 4.3',
      '`hj-advection-2d` of a sine.',
      CLOSE,
      (order, cfl, cells) => ({ ...hjAdvection2d({ shape: 'sine', cells }), scheme: kernelBased({ order }), cfl }),
      [
        [0.5, 20, '1.28e-2', '1.73e-1', '2.25e-3'],
        [0.5, 40, '3.22e-3', '4.48e-2', '1.69e-4'],
        [0.5, 80, '8.07e-4', '1.13e-2', '1.65e-5'],
        [0.5, 160, '2.02e-4', '2.82e-3', '1.90e-6'],
        [0.5, 320, '5.05e-5', '7.06e-4', '2.33e-7'],
        [1, 20, '5.08e-2', '5.61e-1', '3.15e-2'],
        [1, 40, '1.29e-2', '1.73e-1', '2.35e-3'],
        [1, 80, '3.23e-3', '4.48e-2', '1.86e-4'],
        [1, 160, '8.07e-4', '1.13e-2', '1.80e-5'],
        [1, 320, '2.02e-4', '2.82e-3', '2.04e-6'],
        [2, 20, '1.94e-1', '9.92e-1', '3.08e-1'],
        [2, 40, '5.09e-2', '5.66e-1', '3.16e-2'],
        [2, 80, '1.29e-2', '1.73e-1', '2.36e-3'],
        [2, 160, '3.23e-3', '4.48e-2', '1.86e-4'],
        [2, 320, '8.07e-4', '1.13e-2', '1.80e-5'],
      ],
    ),
    errorTable(
      'Table 4.4',
      "`hj-burgers-2d` at t = 0.5 / pi². The figures belong to `flux: 'lf'`. Order 3 on 20 cells is left out at CFL 0.5 and 1, as in Table 4.2: it gives 12 and 2.1 times the printed errors.",
      byOrder(CLOSE, withinFactor(1.5), withinFactor(1.5)),
      (order, cfl, cells) => ({
        ...hjBurgers2d({ cells }),
        until: SMOOTH_TIME,
        scheme: kernelBased({ order, flux: 'lf' }),
        cfl,
      }),
      [
        [0.5, 20, '5.48e-2', '1.68e-2', null],
        [0.5, 40, '2.98e-2', '4.72e-3', '5.11e-5'],
        [0.5, 80, '1.63e-2', '1.28e-3', '4.29e-6'],
        [0.5, 160, '8.37e-3', '3.30e-4', '5.13e-7'],
        [0.5, 320, '4.27e-3', '8.46e-5', '6.03e-8'],
        [1, 20, '9.84e-2', '5.89e-2', null],
        [1, 40, '5.54e-2', '1.69e-2', '9.22e-4'],
        [1, 80, '3.05e-2', '4.74e-3', '6.16e-5'],
        [1, 160, '1.63e-2', '1.28e-3', '4.75e-6'],
        [1, 320, '8.37e-3', '3.30e-4', '5.25e-7'],
        [2, 20, '1.66e-1', '2.41e-1', '5.63e-2'],
        [2, 40, '9.94e-2', '5.96e-2', '8.39e-3'],
        [2, 80, '5.64e-2', '1.70e-2', '9.15e-4'],
        [2, 160, '3.05e-2', '4.74e-3', '6.26e-5'],
        [2, 320, '1.63e-2', '1.28e-3', '4.76e-6'],
      ],
    ),
    {
      title: 'Table 4.5',
      setup: 'The problem of Table 4.4 on a perturbed mesh.',
      inputs: ['CFL', 'cells'],
      outputs: ORDERS,
      unreproducible: 'The mesh is random and not given. The next table has a smooth map in its place.',
      rows: [
        [0.5, 40, '1.09e-1', '6.43e-2', '7.76e-3'],
        [0.5, 80, '6.14e-2', '1.66e-2', '1.00e-3'],
        [0.5, 160, '3.30e-2', '4.47e-3', '7.88e-5'],
        [0.5, 320, '1.71e-2', '1.19e-3', '4.69e-6'],
        [0.5, 640, '8.72e-3', '3.05e-4', '3.36e-7'],
        [1, 40, '1.73e-1', '1.98e-1', '4.67e-2'],
        [1, 80, '1.09e-1', '6.45e-2', '7.72e-3'],
        [1, 160, '6.15e-2', '1.66e-2', '9.92e-4'],
        [1, 320, '3.30e-2', '4.46e-3', '7.13e-5'],
        [1, 640, '1.71e-2', '1.18e-3', '6.97e-6'],
        [2, 40, '2.16e-1', '3.21e-1', '1.73e-1'],
        [2, 80, '1.72e-1', '1.98e-1', '4.68e-2'],
        [2, 160, '1.10e-1', '6.45e-2', '7.72e-3'],
        [2, 320, '6.15e-2', '1.66e-2', '1.00e-3'],
        [2, 640, '3.30e-2', '4.46e-3', '7.62e-5'],
      ],
    },
    errorTable(
      'Example 4.11',
      '`hj-burgers-mapped`. The figures are from an independent implementation.',
      withinFactor(1.5),
      (order, cfl, cells) => ({
        ...hjBurgersMapped({ cells }),
        scheme: kernelBased({ order, stretching: 'mapped', flux: 'lllf' }),
        cfl,
      }),
      [
        [1, 40, '2.5e-2', '2.4e-2', '2.4e-3'],
        [1, 80, '1.3e-2', '7.4e-3', '1.5e-4'],
      ],
    ),
    {
      title: 'Theorem 3.4',
      setup:
        'The greatest gain of a sine in one step of order 3, over steps from a hundredth of its period to 280 periods. The second figure is from an independent analysis.',
      inputs: ['beta'],
      outputs: ['gain'],
      rows: [
        [1.243, '1', { check: atMost() }],
        [1.26, '1.046', { check: plusOrMinus(0.001) }],
      ],
      run: gainPerStep,
    },
    {
      title: 'Example 4.1, trapezoid',
      setup:
        '`hj-advection`, of height 2. From here on the figures are bounds, or are from an independent implementation.',
      inputs: ['cells'],
      outputs: ['least', 'greatest', 'error'],
      check: { least: atLeast(), greatest: atMost(), error: atMost() },
      rows: [[80, '-0.005', '2.005', '0.2']],
      async run({ cells }) {
        const simulation = await solve(hjAdvection({ cells }));
        const phi = simulation.field('phi');
        return { least: least(phi), greatest: greatest(phi), error: simulation.errors().phi.max };
      },
    },
    {
      title: 'Example 4.2, with a kink',
      setup: '`hj-burgers` on 40 cells, at t = 3.5 / pi².',
      inputs: ['CFL'],
      outputs: ['error'],
      check: atMost(),
      rows: [
        [0.5, '0.01'],
        [2, '0.08'],
      ],
      run: ({ CFL }) => largestError({ ...hjBurgers({ cells: 40 }), until: 7 * SMOOTH_TIME, scheme, cfl: CFL }),
    },
    {
      title: 'Example 4.3',
      setup: '`hj-riemann`.',
      inputs: ['CFL', 'cells'],
      outputs: ['error'],
      check: withinFactor(1.5),
      rows: [
        [0.5, 80, '2.9e-2'],
        [0.5, 160, '1.4e-2'],
        [0.5, 320, '6.4e-3'],
        [2, 80, '0.12'],
        [2, 160, '0.061'],
        [2, 320, '0.031'],
      ],
      run: ({ CFL, cells }) => largestError({ ...hjRiemann({ cells: cells + 1 }), cfl: CFL }),
    },
    {
      title: 'Examples 4.4, 4.9, 4.10, 4.13 and 4.14',
      setup:
        'The errors on 120² cells over those on 60², against the exact solutions. The largest lie at kinks, and vary with where those fall between the points.',
      inputs: ['problem', 'CFL'],
      outputs: ['mean error', 'largest error'],
      check: atMost(),
      rows: ['annulus-distance', 'hj-advection-2d', 'optics', 'rising-surface', 'rising-bowl'].flatMap((name) =>
        [0.5, 2].map((cfl) => [name, cfl, '0.6', '1', { quick: false }]),
      ),
      async run({ problem, CFL }) {
        const runOn = (cells) => solve({ ...catalogue.get(problem)({ cells }), cfl: CFL });
        const [coarse, fine] = [await runOn(60), await runOn(120)];
        return {
          'mean error': meanError(fine) / meanError(coarse),
          'largest error': fine.errors().phi.max / coarse.errors().phi.max,
        };
      },
    },
    {
      title: 'Example 4.6',
      setup: '`hj-cosine-2d` on 40² cells: the most that phi changes along a line of constant x + y.',
      inputs: ['CFL'],
      outputs: ['change'],
      check: atMost(),
      rows: [
        [0.5, '1e-10'],
        [2, '1e-10'],
      ],
      async run({ CFL }) {
        const phi = (await solve({ ...hjCosine2d({ cells: 40 }), scheme, cfl: CFL })).field('phi');
        return largestGap(phi, (n) => phi[((n % 40) + Math.floor(n / 40)) % 40]);
      },
    },
    {
      title: 'Example 4.7',
      setup:
        '`optimal-control` with a drift of 1, on 60² cells. The cost lies between 0 and 2.5 t, and is even. At CFL 2 the filter magnifies rounding errors, to an asymmetry of about 1e-5.',
      inputs: ['CFL'],
      outputs: ['least', 'greatest', 'asymmetry'],
      check: { least: atLeast(), greatest: atMost(), asymmetry: atMost() },
      rows: [
        [2, '0', '2.5', null],
        [0.5, '0', '2.5', '1e-10'],
      ],
      async run({ CFL }) {
        const phi = (await solve({ ...optimalControl({ drift: 1, cells: 60 }), scheme, cfl: CFL })).field('phi');
        const opposite = (n) => phi[((60 - (n % 60)) % 60) + 60 * ((60 - Math.floor(n / 60)) % 60)];
        return { least: least(phi), greatest: greatest(phi), asymmetry: largestGap(phi, opposite) };
      },
    },
    {
      title: 'Examples 4.8 and 4.12',
      setup:
        'As |H| is at most 1, phi moves by at most t = 1. The bound adds the rise of the data, pi, over the mean cell, or over two at CFL 2.',
      inputs: ['problem', 'CFL'],
      outputs: ['movement'],
      check: atMost(),
      rows: [
        ['hj-riemann-2d', 2, '1.16'],
        ['hj-riemann-2d', 0.5, '1.08'],
        ['hj-riemann-graded', 2, '1.21'],
        ['hj-riemann-graded', 0.5, '1.10'],
      ],
      async run({ problem, CFL }) {
        const given = { ...catalogue.get(problem)(), scheme, cfl: CFL };
        const start = createSimulation(given).field('phi');
        return largestGap((await solve(given)).field('phi'), (n) => start[n]);
      },
    },
  ],
};
