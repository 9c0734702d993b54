import { relaxationDirk, relaxationStability, semiLagrangianWeno } from 'sharpwave';
import { bgkPulses, bgkShockTube, bgkTwoBeams, twoVelocityWave } from 'sharpwave/problems';

import { atLeast, atMost, plusOrMinus, withinPercent } from '../checks.js';
import { againstEuler, finalField, solveWithChanges } from '../relaxation.js';
import { greatest, least, meanError, solve } from '../runs.js';

const TABLEAUS = {
  Euler: 'backward-euler',
  DIRK2: 'sdirk2',
  DIRK3: 'sdirk3',
  T1: 'sdirk43-0.127',
  T2: 'sdirk43-0.25',
  T3: 'sdirk43-1.482',
  T4: 'sdirk43-2.272',
  T5: 'sdirk43-0.138',
  T6: 'sdirk43-4.026',
  T7: 'sdirk43-0.5',
  T8: 'sdirk43-0.153',
  T9: 'sdirk43-0.193',
};

/** The paper's CFL number is that of the end of the velocity box, and not of the last cell's centre. */
const published = (problem, method, cfl) => ({
  ...problem,
  scheme: semiLagrangianWeno({ weights: 'jiang-shu', epsilon: 1e-6, limiter: false }),
  stepper: relaxationDirk({ tableau: TABLEAUS[method] }),
  dt: (cfl * problem.grid.axes[0].spacing) / (problem.grid.axes[1]?.to ?? 1),
});

/** The integral of the difference between two runs of a problem, at the points of the first. */
async function distance(entry, until, { method, knudsen }, ...runs) {
  const fields = [];
  for (const [cells, cfl] of runs) {
    const problem = { ...published(entry({ cells, knudsen, maxwellian: 'sampled' }), method, cfl), until };
    fields.push(await finalField([entry.id, until, method, knudsen, cells, cfl].join(), problem, 'f'));
  }
  const [coarse, fine] = fields;
  const ratio = fine.length / coarse.length;
  const sum = coarse.reduce((total, value, n) => total + Math.abs(value - fine[n * ratio + (ratio - 1) / 2]), 0);
  return (sum * 2 * 20) / coarse.length;
}

export default {
  source: 'Li, Qiu and Russo, BGK',
  citation:
    'L. Li, J. Qiu and G. Russo, A high order semi-Lagrangian finite difference method for nonlinear Vlasov and BGK ' +
    "models. The scheme is `semiLagrangianWeno({ weights: 'jiang-shu', epsilon: 1e-6, limiter: false })`, with the " +
    '`sampled` Maxwellian and the tableaus of [BGK and relaxation](bgk.md). Numbers outside the tables come from an ' +
    'independent implementation.',
  tables: [
    {
      title: 'Table 4.3',
      setup:
        '`bgk-pulses` at t = 0.04 and CFL 4: the L1 difference of f from 810 cells. The printed (4.9) lacks a bracket around its two pulses.',
      inputs: ['method', 'knudsen', 'cells'],
      outputs: ['l1'],
      check: atMost(1.1),
      rows: [
        ['DIRK3', 1, 10, '3e-2'],
        ['DIRK3', 1, 30, '1.7e-3'],
        ['DIRK3', 1, 90, '3.2545e-5'],
        ['DIRK3', 1, 270, '1.5491e-7'],
        ['DIRK3', 1e-2, 10, '4e-2'],
        ['DIRK3', 1e-2, 30, '1.5e-3'],
        ['DIRK3', 1e-2, 90, '3.54e-5'],
        ['DIRK3', 1e-2, 270, '1.27e-6'],
        ['DIRK3', 1e-6, 10, '4e-2'],
        ['DIRK3', 1e-6, 30, '2e-3'],
        ['DIRK3', 1e-6, 90, '1.75e-4'],
        ['DIRK3', 1e-6, 270, '1.66e-5'],
        ['T1', 1, 10, '3e-2'],
        ['T1', 1, 30, '1.7e-3'],
        ['T1', 1, 90, '3.19e-5'],
        ['T1', 1, 270, '1.43e-7'],
        ['T1', 1e-2, 10, '4e-2'],
        ['T1', 1e-2, 30, '1.5e-3'],
        ['T1', 1e-2, 90, '2.48e-5'],
        ['T1', 1e-2, 270, '2.02e-7'],
        ['T1', 1e-6, 10, '4e-2'],
        ['T1', 1e-6, 30, '1.7e-3'],
        ['T1', 1e-6, 90, '3.01e-5'],
        ['T1', 1e-6, 270, '7.99e-7'],
        ['T2', 1, 10, '3e-2'],
        ['T2', 1, 30, '1.7e-3'],
        ['T2', 1, 90, '3.25e-5'],
        ['T2', 1, 270, '1.41e-7'],
        ['T2', 1e-2, 10, '4e-2'],
        ['T2', 1e-2, 30, '1.5e-3'],
        ['T2', 1e-2, 90, '2.47e-5'],
        ['T2', 1e-2, 270, '2.64e-7'],
        ['T2', 1e-6, 10, '4e-2'],
        ['T2', 1e-6, 30, '1.7e-3'],
        ['T2', 1e-6, 90, '2.81e-5'],
        ['T2', 1e-6, 270, '2.61e-7'],
      ],
      run: (row) => distance(bgkPulses, 0.04, row, [row.cells, 4], [810, 4]),
    },
    {
      title: 'Table 4.4',
      setup:
        '`bgk-pulses` on 80 cells at t = 0.1 and CFL 4: the change of each total. With 100 velocities it is rounding. The energy of T1 at 1e-6 is printed as 1.96e-6.',
      inputs: ['method', 'knudsen', 'velocities'],
      outputs: ['mass', 'momentumX', 'energy'],
      check: withinPercent(5),
      rows: [
        ['DIRK2', 1e-2, 20, '-1.03e-7', '-6.39e-8', '1.87e-6'],
        ['DIRK2', 1e-2, 100, '-9.44e-16', '7.4e-16', '-3.05e-16', { check: plusOrMinus(1e-10) }],
        ['DIRK2', 1e-6, 20, '-4.72e-7', '-3.46e-7', '8.52e-6'],
        ['DIRK2', 1e-6, 100, '2.51e-12', '-3.4e-14', '1.27e-12', { check: plusOrMinus(1e-10) }],
        ['T1', 1e-2, 20, '-1.18e-7', '-7.36e-8', '2.15e-6'],
        ['T1', 1e-2, 100, '2.08e-16', '2.37e-15', '-9.71e-17', { check: plusOrMinus(1e-10) }],
        ['T1', 1e-6, 20, '-1.09e-6', '-8.05e-7', '1.96e-5'],
        ['T1', 1e-6, 100, '-1.51e-11', '1.83e-13', '-5.81e-12', { check: plusOrMinus(1e-10) }],
        ['T2', 1e-2, 20, '-1.06e-7', '-6.64e-8', '1.94e-6'],
        ['T2', 1e-2, 100, '1.89e-16', '2.14e-15', '-1.1e-16', { check: plusOrMinus(1e-10) }],
        ['T2', 1e-6, 20, '-5.54e-7', '-4.1e-7', '1e-5'],
        ['T2', 1e-6, 100, '7.85e-12', '2.31e-14', '3.85e-12', { check: plusOrMinus(1e-10) }],
      ],
      async run({ method, ...gas }) {
        const problem = published(bgkPulses({ cells: 80, maxwellian: 'sampled', ...gas }), method, 4);
        return (await solveWithChanges({ ...problem, until: 0.1 })).changes;
      },
    },
    {
      title: 'Table 4.5',
      setup:
        '`bgk-two-beams` at CFL 4: the L1 difference of f from 810 cells. The initial layer leaves first order at 1e-6.',
      inputs: ['method', 'knudsen', 'cells'],
      outputs: ['l1'],
      check: atMost(1.1),
      rows: [
        ['T1', 1, 10, '5.03e-4'],
        ['T1', 1, 30, '2.19e-6'],
        ['T1', 1, 90, '1.59e-8'],
        ['T1', 1, 270, '4.9e-10'],
        ['T1', 1e-2, 10, '2.5e-3'],
        ['T1', 1e-2, 30, '1.14e-4'],
        ['T1', 1e-2, 90, '4.2e-6'],
        ['T1', 1e-2, 270, '1.46e-7'],
        ['T1', 1e-6, 10, '1.28e-2'],
        ['T1', 1e-6, 30, '4e-3'],
        ['T1', 1e-6, 90, '1.2e-3'],
        ['T1', 1e-6, 270, '3.08e-4'],
        ['T2', 1, 10, '5.03e-4'],
        ['T2', 1, 30, '2.19e-6'],
        ['T2', 1, 90, '1.65e-8'],
        ['T2', 1, 270, '5.35e-10'],
        ['T2', 1e-2, 10, '1.3e-3'],
        ['T2', 1e-2, 30, '8.54e-5'],
        ['T2', 1e-2, 90, '3.69e-6'],
        ['T2', 1e-2, 270, '1.36e-7'],
        ['T2', 1e-6, 10, '4.8e-3'],
        ['T2', 1e-6, 30, '1.5e-3'],
        ['T2', 1e-6, 90, '4.51e-4'],
        ['T2', 1e-6, 270, '1.13e-4'],
      ],
      run: (row) => distance(bgkTwoBeams, 0.1, row, [row.cells, 4], [810, 4]),
    },
    {
      title: 'Figures 3.3 to 3.5',
      setup:
        'The spectral radius for the cubic shift at CFL 1 in the fluid limit. The paper calls T5 and T7 to T9 stable, and its T4 has a wrong sign.',
      inputs: ['method'],
      outputs: ['radius'],
      check: plusOrMinus(0.001),
      rows: [
        ['Euler', 1],
        ['DIRK2', 1],
        ['DIRK3', 1],
        ['T1', 1],
        ['T2', 1],
        ['T3', '1.0010'],
        ['T4', '1.0146'],
        ['T5', '1.0002'],
        ['T6', '1.5747'],
        ['T7', '1.0014'],
        ['T8', '1.0063'],
        ['T9', '1.0022'],
      ],
      run: ({ method }) => relaxationStability({ tableau: TABLEAUS[method], cfl: 1, shiftOrder: 3 }).spectralRadius,
    },
    {
      title: 'Onset of growth',
      setup:
        'The least CFL number, in steps of 0.05, at which a wave grows by 1e-6 a step in the fluid limit, for the fifth-order shift.',
      inputs: ['method'],
      outputs: ['cfl'],
      check: plusOrMinus(0.1),
      rows: [
        ['DIRK3', 0.65],
        ['DIRK2', 2.8],
        ['T1', 1.3],
        ['T2', 3.2],
      ],
      run({ method }) {
        const grows = (cfl) => relaxationStability({ tableau: TABLEAUS[method], cfl }).spectralRadius > 1 + 1e-6;
        return Array.from({ length: 100 }, (_, n) => n / 20).find(grows);
      },
    },
    {
      title: 'Figure 4.13',
      setup: '`two-velocity-wave` at a Knudsen number of 1e-2: the mean error of the rightward stream.',
      inputs: ['method', 'cfl'],
      outputs: ['error'],
      check: withinPercent(10),
      rows: [
        ['Euler', 0.5, '1.60e-2'],
        ['Euler', 1, '3.13e-2'],
        ['DIRK2', 0.5, '1.40e-6'],
        ['DIRK2', 1, '5.73e-6'],
        ['DIRK3', 0.5, '5.3e-7'],
        ['DIRK3', 1, '3.8e-6'],
        ['T1', 0.5, '7.9e-8'],
        ['T1', 1, '6.5e-7'],
        ['T2', 0.5, '3.2e-8'],
        ['T2', 1, '2.5e-7'],
      ],
      run: async ({ method, cfl }) => meanError(await solve(published(twoVelocityWave(), method, cfl))),
    },
    {
      title: 'Figure 4.14',
      setup: '`bgk-pulses` on 270 cells at t = 0.04: the order in time between CFL 6 and 9, against CFL 0.1.',
      inputs: ['method', 'knudsen'],
      outputs: ['order'],
      check: plusOrMinus(0.2),
      rows: [
        ['Euler', 1e-2, '1.0'],
        ['DIRK2', 1e-2, '2.0'],
        ['DIRK3', 1e-2, '2.8'],
        ['T1', 1e-2, '3.0'],
        ['Euler', 1e-6, '0.9'],
        ['DIRK2', 1e-6, '2.1'],
        ['DIRK3', 1e-6, '2.1'],
        ['T1', 1e-6, '2.6'],
      ],
      async run(row) {
        const errorAt = (cfl) => distance(bgkPulses, 0.04, row, [270, cfl], [270, 0.1]);
        return Math.log((await errorAt(9)) / (await errorAt(6))) / Math.log(1.5);
      },
    },
    {
      title: 'Figure 4.16',
      setup:
        "`bgk-shock-tube` by T1 at CFL 2, against Euler's equations with gamma 3: the mean error and range of the density.",
      inputs: ['knudsen'],
      outputs: ['error', 'least', 'greatest'],
      check: { error: atMost(), least: atLeast(), greatest: atMost() },
      rows: [[1e-6, '0.011', '0.427', '2.251']],
      async run({ knudsen }) {
        const simulation = await solve(published(bgkShockTube({ knudsen, maxwellian: 'sampled' }), 'T1', 2));
        const density = simulation.field('density');
        return {
          error: againstEuler(simulation, [2.25 * 1.125, 1 / 14]).mean,
          least: least(density),
          greatest: greatest(density),
        };
      },
    },
  ],
};
