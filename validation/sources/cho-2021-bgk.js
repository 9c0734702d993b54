import { grid, relaxationBdf, relaxationDirk, slidingAverage } from 'sharpwave';
import { bgkBump2d, bgkExplosion2d, bgkPulses, bgkShockTube } from 'sharpwave/problems';

import { atMost, plusOrMinus, withinFactor } from '../checks.js';
import {
  againstEuler,
  asymmetryOf,
  equalSteps,
  frontOf,
  onNodes,
  refinementError,
  solveWithChanges,
} from '../relaxation.js';
import { solve } from '../runs.js';

const STEPPERS = {
  RK2: relaxationDirk(),
  BDF2: relaxationBdf(),
  RK3: relaxationDirk({ tableau: 'dirk3' }),
  BDF3: relaxationBdf({ order: 3, start: 'dirk3' }),
};

const linear = (options) => slidingAverage({ reconstruction: 'polynomial', limiter: false, ...options });

function pulses({ method, knudsen }, cells, cfl) {
  const problem = onNodes(bgkPulses({ cells, knudsen, maxwellian: 'projected' }), { from: -10, to: 10, nodes: 21 });
  const scheme = linear({ order: method.endsWith('2') ? 3 : 5 });
  return { ...problem, scheme, stepper: STEPPERS[method], dt: equalSteps(problem.until, (cfl * 2) / cells / 10) };
}

function pulsesError(row, cells, cfl) {
  return refinementError(`pulses ${row.method} ${row.knudsen} ${cfl}`, (n) => pulses(row, n, cfl), cells, 'density');
}

function bump({ method, knudsen }, cells) {
  const problem = onNodes(bgkBump2d({ cells, knudsen, maxwellian: 'projected' }), {
    from: -5.625,
    to: 5.625,
    nodes: 19,
  });
  return { ...problem, scheme: linear({ planes: true }), stepper: STEPPERS[method], dt: equalSteps(0.6, 0.4 / cells) };
}

export default {
  source: 'Cho, Boscarino, Russo and Yun (2021), BGK',
  citation:
    'S. Y. Cho, S. Boscarino, G. Russo and S.-B. Yun, Conservative semi-Lagrangian schemes for kinetic equations. Part II: ' +
    'Applications, _J. Comput. Phys._ 436, 110281. The scheme is `slidingAverage()` without its limiter, in equal steps. ' +
    'An error is the relative L1 difference of the density from a grid of twice the cells, on nodes.',
  tables: [
    {
      title: 'Table 10',
      setup:
        '`bgk-pulses` on 21 velocities with the `projected` Maxwellian, at CFL 4, or 1 for BDF3. The table matches linear weights, of order 3 for RK2 and BDF2 and 5 for the others. The printed (6.14) lacks a bracket.',
      inputs: ['method', 'knudsen', 'cells'],
      outputs: ['l1'],
      check: withinFactor(1.1),
      rows: [
        ['RK2', 1e-6, 320, '2.29e-5'],
        ['RK2', 1e-6, 640, '4.97e-6'],
        ['RK2', 1e-6, 1280, '1.18e-6'],
        ['RK2', 1e-4, 320, '1.91e-5'],
        ['RK2', 1e-4, 640, '3.75e-6'],
        ['RK2', 1e-4, 1280, '7.84e-7'],
        ['RK2', 1e-2, 320, '2.36e-6'],
        ['RK2', 1e-2, 640, '4.9e-7'],
        ['RK2', 1e-2, 1280, '1.11e-7'],
        ['RK2', 1, 320, '5.31e-6'],
        ['RK2', 1, 640, '6.66e-7'],
        ['RK2', 1, 1280, '8.34e-8'],
        ['BDF2', 1e-6, 320, '7.72e-5'],
        ['BDF2', 1e-6, 640, '1.9e-5'],
        ['BDF2', 1e-6, 1280, '4.72e-6'],
        ['BDF2', 1e-4, 320, '7.39e-5'],
        ['BDF2', 1e-4, 640, '1.81e-5'],
        ['BDF2', 1e-4, 1280, '4.5e-6'],
        ['BDF2', 1e-2, 320, '1.48e-5'],
        ['BDF2', 1e-2, 640, '3.53e-6'],
        ['BDF2', 1e-2, 1280, '8.6e-7'],
        ['BDF2', 1, 320, '8.33e-6'],
        ['BDF2', 1, 640, '1.05e-6'],
        ['BDF2', 1, 1280, '1.31e-7'],
        ['RK3', 1e-6, 640, '4.88e-6'],
        ['RK3', 1e-6, 1280, '1.22e-6'],
        ['RK3', 1e-6, 2560, '3.04e-7', { costly: true }],
        ['RK3', 1e-4, 640, '3.73e-6'],
        ['RK3', 1e-4, 1280, '8.28e-7'],
        ['RK3', 1e-4, 2560, '1.82e-7', { costly: true }],
        ['RK3', 1e-2, 640, '1.87e-7'],
        ['RK3', 1e-2, 1280, '2.83e-8'],
        ['RK3', 1e-2, 2560, '3.96e-9', { costly: true }],
        ['RK3', 1, 640, '1.53e-9'],
        ['RK3', 1, 1280, '4.92e-11'],
        ['RK3', 1, 2560, '1.72e-12', { costly: true }],
        ['BDF3', 1e-6, 640, '1.68e-7'],
        ['BDF3', 1e-6, 1280, '9.26e-9'],
        ['BDF3', 1e-6, 2560, '1.31e-9', { costly: true }],
        ['BDF3', 1e-4, 640, '1.15e-7'],
        ['BDF3', 1e-4, 1280, '8.16e-9'],
        ['BDF3', 1e-4, 2560, '1.16e-9', { costly: true }],
        ['BDF3', 1e-2, 640, '4.27e-9'],
        ['BDF3', 1e-2, 1280, '5.62e-10'],
        ['BDF3', 1e-2, 2560, '7.14e-11', { costly: true }],
        ['BDF3', 1, 640, '3.69e-9'],
        ['BDF3', 1, 1280, '1.15e-10'],
        ['BDF3', 1, 2560, '3.61e-12', { costly: true }],
      ],
      run: (row) => pulsesError(row, row.cells, row.method === 'BDF3' ? 1 : 4),
    },
    {
      title: 'Table 11',
      setup:
        '`bgk-bump-2d` with the `projected` Maxwellian and the linear shift of whole planes, in steps of 0.4 spacings. To save time the velocities beyond 5.625, where f is below 1e-6, are left out.',
      inputs: ['method', 'knudsen', 'cells'],
      outputs: ['l1'],
      check: withinFactor(1.5),
      rows: [
        ['RK2', 1e-6, 40, '5.16e-4', { quick: false, check: withinFactor(1.3) }],
        ['RK2', 1e-6, 80, '8.9e-5', { costly: true, check: withinFactor(1.3) }],
        ['RK2', 1e-6, 160, '1.43e-5', { costly: true, check: withinFactor(1.3) }],
        ['RK2', 1e-4, 40, '4.89e-4'],
        ['RK2', 1e-4, 80, '8.14e-5', { costly: true }],
        ['RK2', 1e-4, 160, '1.25e-5', { costly: true }],
        ['RK2', 1e-2, 40, '8.56e-5', { check: withinFactor(1.3) }],
        ['RK2', 1e-2, 80, '1.47e-5', { costly: true, check: withinFactor(1.3) }],
        ['RK2', 1e-2, 160, '3.01e-6', { costly: true, check: withinFactor(1.3) }],
        ['RK2', 1, 40, '1.74e-5'],
        ['RK2', 1, 80, '2.12e-6', { costly: true }],
        ['RK2', 1, 160, '2.6e-7', { costly: true }],
        ['BDF2', 1e-6, 40, '1.31e-3', { check: withinFactor(1.3) }],
        ['BDF2', 1e-6, 80, '2.57e-4', { costly: true, check: withinFactor(1.3) }],
        ['BDF2', 1e-6, 160, '4.83e-5', { costly: true, check: withinFactor(1.3) }],
        ['BDF2', 1e-4, 40, '1.28e-3', { costly: true }],
        ['BDF2', 1e-4, 80, '2.5e-4', { costly: true }],
        ['BDF2', 1e-4, 160, '4.68e-5', { costly: true }],
        ['BDF2', 1e-2, 40, '5e-4', { check: withinFactor(1.3) }],
        ['BDF2', 1e-2, 80, '1.08e-4', { costly: true, check: withinFactor(1.3) }],
        ['BDF2', 1e-2, 160, '2.42e-5', { costly: true, check: withinFactor(1.3) }],
        ['BDF2', 1, 40, '2.42e-5', { costly: true }],
        ['BDF2', 1, 80, '2.89e-6', { costly: true }],
        ['BDF2', 1, 160, '3.41e-7', { costly: true }],
        ['RK3', 1e-6, 40, '5.39e-4', { costly: true }],
        ['RK3', 1e-6, 80, '9.31e-5', { costly: true }],
        ['RK3', 1e-6, 160, '1.5e-5', { costly: true }],
        ['RK3', 1e-4, 40, '5.13e-4', { costly: true }],
        ['RK3', 1e-4, 80, '8.57e-5', { costly: true }],
        ['RK3', 1e-4, 160, '1.32e-5', { costly: true }],
        ['RK3', 1e-2, 40, '8.71e-5', { costly: true }],
        ['RK3', 1e-2, 80, '1.34e-5', { costly: true }],
        ['RK3', 1e-2, 160, '2.12e-6', { costly: true }],
        ['RK3', 1, 40, '1.74e-5', { costly: true }],
        ['RK3', 1, 80, '2.14e-6', { costly: true }],
        ['RK3', 1, 160, '2.64e-7', { costly: true }],
        ['BDF3', 1e-6, 40, '7.18e-4', { costly: true }],
        ['BDF3', 1e-6, 80, '1.42e-4', { costly: true }],
        ['BDF3', 1e-6, 160, '1.87e-5', { costly: true }],
        ['BDF3', 1e-4, 40, '6.94e-4', { costly: true }],
        ['BDF3', 1e-4, 80, '1.35e-4', { costly: true }],
        ['BDF3', 1e-4, 160, '1.75e-5', { costly: true }],
        ['BDF3', 1e-2, 40, '1.35e-4', { costly: true }],
        ['BDF3', 1e-2, 80, '2.11e-5', { costly: true }],
        ['BDF3', 1e-2, 160, '2.84e-6', { costly: true }],
        ['BDF3', 1, 40, '2.74e-5', { costly: true }],
        ['BDF3', 1, 80, '3.36e-6', { costly: true }],
        ['BDF3', 1, 160, '4.15e-7', { costly: true }],
      ],
      run: (row) => refinementError(`bump ${row.method} ${row.knudsen}`, (n) => bump(row, n), row.cells, 'density'),
    },
    {
      title: 'Figure 14',
      setup:
        "`bgk-shock-tube` with given pressures on 31 velocities, by BDF3 and CWENO of order 5 at CFL 2, against Euler's equations with gamma 3. The totals are the distances from their exact changes. The bounds come from an independent implementation.",
      inputs: ['knudsen'],
      outputs: ['l1', 'shock', 'mass', 'momentum', 'energy'],
      check: { l1: atMost(), shock: plusOrMinus(0.005), mass: atMost(), momentum: atMost(), energy: atMost() },
      rows: [[1e-6, '8e-3', '0.7396', '1e-12', '1e-12', '1e-12']],
      async run({ knudsen }) {
        const { simulation, changes } = await solveWithChanges({
          ...bgkShockTube({ knudsen, given: 'pressure' }),
          grid: grid({ x: { from: 0, to: 1, cells: 200 }, v: { from: -10, to: 10, nodes: 31 } }),
          scheme: slidingAverage({ epsilon: 1e-6, limiter: false }),
          stepper: STEPPERS.BDF3,
          cfl: 2,
        });
        return {
          l1: againstEuler(simulation, [1.125, 1 / 6]).relative,
          shock: frontOf(simulation.grid.space.coordinates('x'), simulation.field('density'), (0.5638 + 3 / 7) / 2),
          mass: Math.abs(changes.mass),
          momentum: Math.abs(changes.momentumX - 0.16 * (1.125 - 1 / 6)),
          energy: Math.abs(changes.energy),
        };
      },
    },
    {
      title: 'Figure 16',
      setup:
        '`bgk-explosion-2d` by BDF3 and CWENO over planes, with the `projected` Maxwellian, in steps of 0.14 spacings: where the density along x = 1 is halfway up the shocks, to within 0.02, and how far it is from its transpose.',
      inputs: ['cells'],
      outputs: ['lower', 'upper', 'asymmetry'],
      check: { lower: plusOrMinus(0.02), upper: plusOrMinus(0.02), asymmetry: atMost() },
      rows: [
        [80, '0.26', '1.74', '1e-10', { quick: false }],
        [200, '0.26', '1.74', '1e-10', { costly: true }],
      ],
      async run({ cells }) {
        const simulation = await solve({
          ...bgkExplosion2d({ cells, maxwellian: 'projected' }),
          scheme: slidingAverage({ planes: true, epsilon: 1e-6, limiter: false }),
          stepper: STEPPERS.BDF3,
          dt: equalSteps(0.07, 0.28 / cells),
        });
        const density = simulation.field('density');
        const y = simulation.grid.space.coordinates('x').slice(0, cells);
        const column = y.map((_, row) => density[row * cells + cells / 2]);
        const level = (0.125 + simulation.sample('density', { x: 1, y: 1.68 })) / 2;
        return {
          lower: 2 - frontOf(y, column.toReversed(), level),
          upper: frontOf(y, column, level),
          asymmetry: asymmetryOf(density),
        };
      },
    },
  ],
};
