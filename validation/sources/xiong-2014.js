import { createSimulation, fieldMode, fourierShift, semiLagrangianWeno, unsplitWeno } from 'sharpwave';
import * as problems from 'sharpwave/problems';

import { atMost, plusOrMinus, withinFactor, withinPercent } from '../checks.js';
import { distance, errorsOf, firstPeaks, plasmaHistory } from '../plasmas.js';
import { solve } from '../runs.js';

const PEAK = 1 / Math.sqrt(2 * Math.PI);

function schemeOf(variant, max) {
  const bounds = variant.endsWith('WL') ? { min: 0, max } : { limiter: false };
  return variant.startsWith('RK')
    ? unsplitWeno(bounds)
    : semiLagrangianWeno({ weights: 'jiang-shu', epsilon: 1e-6, ...bounds });
}

const printed = (problem, variant, max) => ({
  ...problem,
  scheme: schemeOf(variant, max),
  cfl: variant.startsWith('RK') ? 0.6 : 0.8,
});
const strongLandau = (variant) => printed(problems.landauDamping({ amplitude: 0.5 }), variant, 1.5 * PEAK);
const waveErrors = ({ variant, cfl, cells }) =>
  errorsOf({ ...problems.diagonalWave({ shape: 'sine-fourth', cells }), scheme: schemeOf(variant, 1), cfl });

function rotationErrors(shape, { variant, cfl, cells }) {
  const problem = problems.rigidRotation({ shape, cells });
  return errorsOf({
    ...problem,
    scheme: schemeOf(variant, 1),
    dt: cfl / cells,
    until: shape === 'three-bodies' ? 12 * Math.PI : problem.until,
  });
}

async function bunchErrors({ variant, cfl, cells }) {
  const problem = problems.bunchedPlasma({ cells });
  const times = [];
  const run = await solve({ ...problem, scheme: schemeOf(variant, PEAK), cfl }, [({ time }) => times.push(time)]);
  const reference = createSimulation({ ...problem, scheme: fourierShift(), dt: 1 });
  for (const until of times) await reference.run({ until });
  return distance(run.field('f'), reference.field('f'));
}

const byCells = { inputs: ['variant', 'cfl', 'cells'], outputs: ['l1', 'max'] };
const minima = {
  setup: 'The least value at the end of the same runs.',
  inputs: ['cfl', 'cells'],
  outputs: ['minimum'],
  check: withinPercent(2),
};

export default {
  source: 'Xiong, Qiu, Xu and Christlieb (2014)',
  citation:
    'T. Xiong, J.-M. Qiu, Z. Xu and A. Christlieb, High order maximum principle preserving semi-Lagrangian finite ' +
    "difference WENO schemes for the Vlasov equation, _J. Comput. Phys._ 273, 618. The scheme is `semiLagrangianWeno({ weights: 'jiang-shu', epsilon: 1e-6 })`, " +
    'or `unsplitWeno()` where marked RK; WL has the limiter, with the bounds of the initial function, and WO has none. ' +
    'L1 is the mean error. Numbers outside the tables come from an independent implementation, unless called printed.',
  tables: [
    {
      title: 'Table 3.1',
      setup: 'The problem `diagonal-wave` with the shape `sine-fourth`.',
      ...byCells,
      check: withinPercent(2),
      rows: [
        ['WL', 0.8, 40, '2.74e-3', '5.53e-3'],
        ['WL', 0.8, 80, '2.35e-4', '7.95e-4'],
        ['WL', 0.8, 160, '7.16e-6', '3.51e-5'],
        ['WL', 0.8, 320, '1.95e-7', '8.99e-7'],
        ['WO', 0.8, 40, '2.86e-3', '6.06e-3'],
        ['WO', 0.8, 80, '2.68e-4', '9.67e-4'],
        ['WO', 0.8, 160, '7.52e-6', '3.42e-5'],
        ['WO', 0.8, 320, '1.95e-7', '8.99e-7'],
        ['WL', 2.2, 40, '1.68e-3', '3.75e-3'],
        ['WL', 2.2, 80, '9.87e-5', '3.76e-4'],
        ['WL', 2.2, 160, '2.9e-6', '1.51e-5'],
        ['WL', 2.2, 320, '7.61e-8', '3.55e-7'],
        ['WO', 2.2, 40, '1.8e-3', '3.83e-3'],
        ['WO', 2.2, 80, '1.2e-4', '4.91e-4'],
        ['WO', 2.2, 160, '2.94e-6', '1.5e-5'],
        ['WO', 2.2, 320, '7.61e-8', '3.55e-7'],
      ],
      run: waveErrors,
    },
    {
      title: 'Table 3.1, minima without the limiter',
      ...minima,
      rows: [
        [0.8, 40, '-1.76e-3'],
        [0.8, 80, '-2.20e-4'],
        [0.8, 160, '-1.03e-5'],
        [0.8, 320, '-3.75e-8'],
        [2.2, 40, '-8.45e-4'],
        [2.2, 80, '-1.21e-4'],
        [2.2, 160, '-3.21e-6'],
        [2.2, 320, '-1.48e-8'],
      ],
      run: (row) => waveErrors({ variant: 'WO', ...row }),
    },
    {
      title: 'Table 3.2',
      setup: 'The problem `rigid-rotation` with the shape `cosine-bell`, and a step of CFL / cells.',
      ...byCells,
      check: withinPercent(2),
      rows: [
        ['WL', 0.8, 40, '5.56e-4', '1.56e-2'],
        ['WL', 0.8, 80, '3.69e-5', '7.17e-4'],
        ['WL', 0.8, 160, '1.32e-6', '2.31e-5'],
        ['WL', 0.8, 320, '3.82e-8', '7.22e-7'],
        ['WO', 0.8, 40, '5.68e-4', '1.56e-2'],
        ['WO', 0.8, 80, '4.05e-5', '7.17e-4'],
        ['WO', 0.8, 160, '1.33e-6', '2.31e-5'],
        ['WO', 0.8, 320, '3.83e-8', '7.22e-7'],
        ['WL', 2.2, 40, '5.31e-4', '1.55e-2'],
        ['WL', 2.2, 80, '3.62e-5', '7.07e-4'],
        ['WL', 2.2, 160, '1.29e-6', '2.28e-5'],
        ['WL', 2.2, 320, '3.72e-8', '7.1e-7'],
        ['WO', 2.2, 40, '5.44e-4', '1.55e-2'],
        ['WO', 2.2, 80, '3.97e-5', '7.07e-4'],
        ['WO', 2.2, 160, '1.29e-6', '2.28e-5'],
        ['WO', 2.2, 320, '3.73e-8', '7.1e-7'],
      ],
      run: (row) => rotationErrors('cosine-bell', row),
    },
    {
      title: 'Table 3.2, minima without the limiter',
      ...minima,
      rows: [
        [0.8, 40, '-8.32e-5'],
        [0.8, 80, '-4.48e-5'],
        [0.8, 160, '-7.41e-8'],
        [0.8, 320, '-2.63e-9'],
        [2.2, 40, '-8.45e-5'],
        [2.2, 80, '-4.45e-5'],
        [2.2, 160, '-7.03e-8'],
        [2.2, 320, '-2.49e-9'],
      ],
      run: (row) => rotationErrors('cosine-bell', { variant: 'WO', ...row }),
    },
    {
      title: 'Table 3.3',
      setup:
        'The problem `bunched-plasma`. The paper names no reference; here it is `fourierShift()` with the same steps.',
      ...byCells,
      check: atMost(1.1),
      rows: [
        ['WL', 0.8, 40, '1.07e-6', '5.22e-5'],
        ['WL', 0.8, 80, '4.05e-8', '1.89e-6'],
        ['WL', 0.8, 160, '1.15e-9', '6.55e-8'],
        ['WL', 0.8, 320, '3.32e-11', '1.8e-9'],
        ['WO', 0.8, 40, '1.08e-6', '5.22e-5'],
        ['WO', 0.8, 80, '4.05e-8', '1.89e-6'],
        ['WO', 0.8, 160, '1.15e-9', '6.55e-8'],
        ['WO', 0.8, 320, '3.32e-11', '1.8e-9'],
        ['WL', 2.2, 40, '1.07e-6', '5.22e-5'],
        ['WL', 2.2, 80, '4.04e-8', '1.89e-6'],
        ['WL', 2.2, 160, '1.15e-9', '6.46e-8'],
        ['WL', 2.2, 320, '3.79e-11', '1.7e-9'],
        ['WO', 2.2, 40, '1.08e-6', '5.22e-5'],
        ['WO', 2.2, 80, '4.04e-8', '1.89e-6'],
        ['WO', 2.2, 160, '1.15e-9', '6.46e-8'],
        ['WO', 2.2, 320, '3.79e-11', '1.7e-9'],
      ],
      run: bunchErrors,
    },
    {
      title: 'Table 3.3, independent figures',
      setup: 'The same runs, against an independent implementation with that reference.',
      ...byCells,
      outputs: ['l1'],
      check: withinPercent(2),
      rows: [
        ['WO', 0.8, 40, '9.32e-7'],
        ['WO', 0.8, 80, '3.49e-8'],
        ['WO', 0.8, 160, '9.77e-10'],
        ['WO', 0.8, 320, '2.64e-11'],
      ],
      run: bunchErrors,
    },
    {
      title: 'Three bodies',
      setup: 'The problem `rigid-rotation` after six turns at CFL 0.8.',
      inputs: ['variant'],
      outputs: ['l1', 'minimum', 'maximum'],
      check: { l1: withinPercent(5), minimum: plusOrMinus(0.001), maximum: plusOrMinus(0.01) },
      rows: [
        ['WO', '0.030', '-0.002', '1.04', { quick: false }],
        ['WL', '0.030', '0', '1', { check: { l1: withinPercent(5), minimum: plusOrMinus(1e-15), maximum: atMost() } }],
      ],
      run: ({ variant }) => rotationErrors('three-bodies', { variant, cfl: 0.8, cells: 100 }),
    },
    {
      title: 'Weak Landau damping',
      setup:
        'The problem `landau-damping`: the peaks of the L2 norm of the field from t = 4 to 30, against linear theory.',
      inputs: ['variant'],
      outputs: ['rate', 'frequency'],
      check: { rate: plusOrMinus(0.002), frequency: plusOrMinus(0.005) },
      rows: [
        ['WL', '-0.1533', '1.415', { quick: false }],
        ['RK-WL', '-0.1533', '1.415'],
      ],
      run: async ({ variant }) =>
        (await plasmaHistory({ ...printed(problems.landauDamping(), variant, 1.01 * PEAK), until: 31 })).fit(4, 30),
    },
    {
      title: 'Strong Landau damping, first peaks',
      setup: 'The same with an amplitude of 0.5.',
      inputs: ['variant'],
      outputs: ['first', 'second', 'third'],
      check: withinPercent(1),
      rows: ['WL', 'WO', 'RK-WL', 'RK-WO'].map((variant) => [variant, '1.114', '0.603', '0.2245']),
      run: ({ variant }) => firstPeaks(strongLandau(variant)),
    },
    {
      title: 'Strong Landau damping to t = 60',
      setup: 'The printed rates, from the first two peaks and from t = 20 to 40, and the drifts of the invariants.',
      inputs: ['variant'],
      outputs: ['decay', 'growth', 'energyDrift', 'l1Drift', 'undershoot'],
      check: withinPercent(15),
      rows: [
        ['WO', '-0.2812', '0.0770', '0.025', '4e-4', '3e-3', { quick: false }],
        ['WL', '-0.2812', '0.0770', '0.025', null, null],
        ['WL', null, null, null, '1e-13', '1e-15', { check: atMost() }],
        ['RK-WL', null, null, null, '1e-13', '1e-15', { check: atMost() }],
      ],
      async run({ variant }) {
        const history = await plasmaHistory(strongLandau(variant));
        return { ...history, decay: history.fit(1, 5).rate, growth: history.fit(20, 40).rate };
      },
    },
    {
      title: 'Two streams',
      setup: 'The problem `two-stream`: the greatest L2 norm of the field.',
      inputs: ['variant'],
      outputs: ['peak', 'peakTime', 'undershoot'],
      check: { peak: withinPercent(1), peakTime: plusOrMinus(0.1), undershoot: atMost() },
      rows: [
        ['WL', '0.868', '23.1', '1e-15', { quick: false }],
        ['WO', '0.868', '23.1', '1e-15'],
      ],
      run: ({ variant }) => plasmaHistory(printed(problems.twoStream(), variant, 0.475781)),
    },
    {
      title: 'Symmetric two streams',
      setup: 'The problem `symmetric-two-stream`.',
      inputs: ['variant'],
      outputs: ['l1Drift', 'undershoot'],
      check: withinFactor(1.3),
      rows: [
        ['WL', '1e-13', '1e-15', { check: atMost() }],
        ['WO', '1.4e-4', '9e-3'],
      ],
      run: ({ variant }) => plasmaHistory(printed(problems.symmetricTwoStream(), variant, (1.05 * PEAK) / 0.6)),
    },
    {
      title: 'KEEN waves',
      setup:
        'The problem `keen-wave` on 100 x 200 cells at CFL 2.2: the decimal logarithm of the first mode of the field.',
      inputs: ['drive'],
      outputs: ['at15', 'at30', 'at60'],
      check: plusOrMinus(0.01),
      rows: [
        ['gentle', '-1.909', '-1.672', '-1.590'],
        ['abrupt', '-0.560', '-0.532', '-0.768'],
      ],
      async run({ drive }) {
        const simulation = createSimulation({
          ...printed(problems.keenWave({ drive, cells: 100 }), 'WL', PEAK),
          cfl: 2.2,
        });
        const modes = {};
        for (const until of [15, 30, 60]) {
          await simulation.run({ until });
          modes[`at${until}`] = Math.log10(fieldMode(simulation, 'electricFieldX', 1));
        }
        return modes;
      },
    },
  ],
};
