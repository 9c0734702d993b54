import { semiLagrangianWeno } from 'sharpwave';
import * as problems from 'sharpwave/problems';

import { atMost, plusOrMinus, withinPercent } from '../checks.js';
import { errorsOf, firstPeaks, plasmaHistory } from '../plasmas.js';

const scheme = semiLagrangianWeno({ weights: 'jiang-shu', epsilon: 1e-6, limiter: false });
const integralError = async (problem) => (2 * Math.PI) ** 2 * (await errorsOf({ ...problem, scheme })).l1;
const plasma = (problem) => ({ ...problem, scheme, cfl: 0.8 });

export default {
  source: 'Li, Qiu and Russo, transport',
  citation:
    'L. Li, J. Qiu and G. Russo, A high order semi-Lagrangian finite difference method for nonlinear Vlasov and BGK ' +
    "models. The scheme is `semiLagrangianWeno({ weights: 'jiang-shu', epsilon: 1e-6, limiter: false })`. Numbers " +
    'outside the tables come from an independent implementation.',
  tables: [
    {
      title: 'Table 4.1',
      setup: 'The problem `diagonal-wave` at CFL 2.2. The error is the integral of its absolute value.',
      inputs: ['cells'],
      outputs: ['l1'],
      check: withinPercent(3),
      rows: [
        [40, '5.49e-4'],
        [80, '1.63e-5'],
        [120, '2.13e-6'],
        [160, '5.08e-7'],
      ],
      run: ({ cells }) => integralError({ ...problems.diagonalWave({ cells }), cfl: 2.2 }),
    },
    {
      title: 'Table 4.2',
      setup:
        'The problem `rigid-rotation` with the shape `ellipse`. The step is 5 / cells, or the spacing to the power 2.5.',
      inputs: ['step', 'cells'],
      outputs: ['l1'],
      check: withinPercent(3),
      rows: [
        ['CFL 5', 40, '4.58e-2'],
        ['CFL 5', 80, '3.75e-3'],
        ['CFL 5', 120, '8.96e-4'],
        ['CFL 5', 160, '4.39e-4'],
        ['power', 40, '6.77e-2'],
        ['power', 80, '5.11e-3'],
        ['power', 120, '8.51e-4'],
        ['power', 160, '2.25e-4'],
      ],
      run: ({ step, cells }) =>
        integralError({
          ...problems.rigidRotation({ shape: 'ellipse', cells }),
          dt: step === 'power' ? ((2 * Math.PI) / cells) ** 2.5 : 5 / cells,
        }),
    },
    {
      title: 'Three bodies',
      setup: 'The problem `rigid-rotation` after six turns at CFL 2.',
      inputs: ['cells'],
      outputs: ['l1', 'minimum', 'maximum'],
      check: { l1: withinPercent(5), minimum: plusOrMinus(0.001), maximum: plusOrMinus(0.01) },
      rows: [[100, '0.029', '-0.002', '1.04', { quick: false }]],
      run: ({ cells }) =>
        errorsOf({ ...problems.rigidRotation({ cells }), scheme, dt: 2 / cells, until: 12 * Math.PI }),
    },
    {
      title: 'Landau damping and two streams',
      setup:
        'The problems `landau-damping`, weak and strong, and `two-stream`, at CFL 0.8. Peaks are those of the L2 norm of the field.',
      inputs: ['cells'],
      outputs: ['weakRate', 'massDrift', 'first', 'second', 'third', 'l1Drift', 'energyDrift', 'peak', 'peakTime'],
      check: {
        weakRate: plusOrMinus(0.002),
        massDrift: atMost(),
        first: withinPercent(1),
        second: withinPercent(1),
        third: withinPercent(1),
        l1Drift: withinPercent(15),
        energyDrift: withinPercent(15),
        peak: withinPercent(1),
        peakTime: plusOrMinus(0.1),
      },
      rows: [[80, '-0.1533', '1e-13', '1.114', '0.603', '0.224', '4e-4', '0.025', '0.868', '23.1', { quick: false }]],
      async run({ cells }) {
        const strong = plasma(problems.landauDamping({ cells, amplitude: 0.5 }));
        const { fit, massDrift } = await plasmaHistory(plasma(problems.landauDamping({ cells })));
        const { peak, peakTime } = await plasmaHistory(plasma(problems.twoStream({ cells })));
        return {
          ...(await plasmaHistory(strong)),
          ...(await firstPeaks(strong)),
          weakRate: fit(4, 30).rate,
          massDrift,
          peak,
          peakTime,
        };
      },
    },
  ],
};
