import { createSimulation, exponential, padeAnalysis, padeFiniteVolume } from 'sharpwave';
import { faceValues } from 'sharpwave/operators';
import * as problems from 'sharpwave/problems';

import { atMost, plusOrMinus, toLastDigit, withinPercent } from '../checks.js';
import { greatest, solve } from '../runs.js';

const FAMILIES = { Padé: {}, Lagrange: { explicit: true }, coupled: { coupled: true } };
const analysisOf = ({ family = 'Padé', order, ...rest }) =>
  padeAnalysis(padeFiniteVolume({ order, ...FAMILIES[family], ...rest }));

const bellError = async (options, cells, scheme, more) =>
  (await solve({ ...problems.advectedBell({ cells, ...options }), scheme: padeFiniteVolume(scheme), ...more })).errors()
    .u.max;

async function layerErrors({ outletOrder, cells }) {
  const problem = { ...problems.outflowLayer({ cells }), scheme: padeFiniteVolume({ outletOrder }) };
  const simulation = await solve(problem);
  const exactSlope = (x) => (10 * Math.exp(10 * x)) / Math.expm1(10);
  const { values, slopes } = faceValues(simulation.field('u'), {
    scheme: problem.scheme,
    spacing: 1 / cells,
    low: { value: 0 },
    high: { slope: exactSlope(1) },
    slopes: true,
  });
  const gap = (found, exact) => greatest(found.map((value, face) => Math.abs(value - exact(face / cells))));
  return {
    means: simulation.errors().u.max,
    values: gap(values, (x) => problem.exact({ x })),
    slopes: gap(slopes, exactSlope),
  };
}

export default {
  source: 'Kobayashi (1999)',
  citation:
    'M. H. Kobayashi, On a class of Padé finite volume methods, 1999. The scheme is `padeFiniteVolume()`, ' +
    'and errors are the largest of the cell means unless stated. Numbers outside the tables come from an independent implementation.',
  tables: [
    {
      title: 'Table III',
      setup: 'The accumulated spectral error.',
      inputs: ['family', 'order'],
      outputs: ['error'],
      check: withinPercent(0.2),
      rows: [
        ['Padé', 4, '5.788e-2'],
        ['Padé', 6, '2.897e-2'],
        ['Padé', 8, '1.109e-2'],
        ['Padé', 12, '2.341e-3'],
        ['Lagrange', 4, '1.446e-1'],
        ['Lagrange', 6, '1.167e-1'],
        ['Lagrange', 8, '1.001e-1'],
        ['Lagrange', 12, '8.055e-2'],
      ],
      run: (row) => analysisOf(row).accumulatedError,
    },
    {
      title: 'Example 4.1',
      setup:
        'The problem `advected-bell`. The optimised scheme has `optimiseUpTo: 3 / 8`, and the spectral one the stepper `exponential()`.',
      inputs: ['order', 'cells'],
      outputs: ['max'],
      check: withinPercent(2),
      rows: [
        [2, 64, '1.525e-1'],
        [2, 128, '4.020e-2'],
        [4, 64, '2.363e-3'],
        [4, 128, '1.470e-4'],
        [6, 64, '1.153e-4'],
        [6, 128, '1.763e-6'],
        [8, 64, '9.626e-6'],
        [8, 128, '3.527e-8'],
        ['optimised', 64, '9.720e-4'],
        ['optimised', 128, '6.664e-5'],
        ...[
          [16, '0.503'],
          [32, '4.29e-2'],
          [64, '9.57e-6'],
          [128, '1.39e-11'],
        ].map((row) => ['spectral', ...row, { check: withinPercent(5) }]),
      ],
      run: ({ order, cells }) =>
        bellError(
          {},
          cells,
          order === 'optimised' ? { optimiseUpTo: 3 / 8 } : { order },
          order === 'spectral' ? { stepper: exponential(), cfl: 8 } : {},
        ),
    },
    {
      title: 'Optimised weights',
      setup: 'The weight of the neighbouring faces that `optimiseUpTo` finds.',
      inputs: ['optimiseUpTo'],
      outputs: ['weight'],
      check: toLastDigit(2),
      rows: [
        [0.375, '0.37895', { quick: false }],
        [0.5, '0.42386'],
      ],
      run: (row) => -analysisOf(row).formulas()[0].terms[0].weight,
    },
    {
      title: 'Table IX',
      setup: 'The problem `advected-bell` with `periodic: false`. The rows of order 6 are not in the paper.',
      inputs: ['order', 'outletOrder', 'cells'],
      outputs: ['max'],
      check: withinPercent(1),
      rows: [
        [4, 3, 8, '1.3831e-1'],
        [4, 3, 16, '2.5453e-1'],
        [4, 3, 32, '8.8983e-2'],
        [4, 3, 64, '5.5606e-3'],
        [4, 3, 128, '4.5039e-4'],
        [4, 3, 256, '4.9249e-5'],
        [4, 4, 8, '1.0871e-1'],
        [4, 4, 16, '2.2546e-1'],
        [4, 4, 32, '7.7016e-2'],
        [4, 4, 64, '5.3655e-3'],
        [4, 4, 128, '3.4711e-4'],
        [4, 4, 256, '2.1577e-5'],
        [6, 5, 128, '8.773e-6'],
        [6, 5, 256, '1.875e-7'],
        [6, 6, 128, '4.359e-6'],
        [6, 6, 256, '6.963e-8'],
      ],
      run: ({ cells, ...scheme }) => bellError({ periodic: false }, cells, scheme),
    },
    {
      title: 'Tables X to XII',
      setup: 'The problem `outflow-layer`: the errors of the means, and of the values and slopes at the faces.',
      inputs: ['outletOrder', 'cells'],
      outputs: ['means', 'values', 'slopes'],
      check: withinPercent(2),
      rows: [
        [5, 8, '5.3693e-3', '7.0614e-3', '6.8994e-2'],
        [5, 16, '3.6119e-4', '5.5274e-4', '5.5270e-3'],
        [5, 32, '1.8785e-5', '2.8681e-5', '2.8682e-4'],
        [5, 64, '8.5455e-7', '1.1643e-6', '1.1643e-5'],
        [5, 128, '3.2238e-8', '4.1542e-8', '4.1544e-7'],
        [5, 256, '1.1071e-9', '1.3877e-9', '1.3878e-8'],
        [6, 8, '2.9127e-3', '3.7353e-3', '3.6472e-2'],
        [6, 16, '1.2802e-4', '1.9197e-4', '1.9191e-3'],
        [6, 32, '3.8778e-6', '5.7913e-6', '5.7910e-5'],
        [6, 64, '9.4831e-8', '1.2720e-7', '1.2719e-6'],
        [6, 128, '1.8570e-9', '2.3622e-9', '2.3622e-8'],
        [6, 256, '3.2359e-11', '4.0085e-11', '4.0083e-10'],
      ],
      run: layerErrors,
    },
    {
      title: 'Table XIII',
      setup: 'The largest stable CFL number of classical Runge-Kutta steps. The last row is from the text.',
      inputs: ['family', 'order'],
      outputs: ['cfl'],
      check: withinPercent(0.1),
      rows: [
        ['Lagrange', 4, '2.0612'],
        ['Padé', 4, '1.63299'],
        ['Padé', 6, '1.4217'],
        ['Padé', 8, '1.2829'],
        ['Padé', 12, '1.1640'],
        ['coupled', 6, '1.3304'],
      ],
      run: (row) => analysisOf(row).stabilityLimit('convection'),
    },
    {
      title: 'Table XIV',
      setup:
        'The largest stable ν Δt / h² of the coupled schemes at a CFL number, on a periodic line or on so many cells between an inlet and an outlet.',
      inputs: ['order', 'convection', 'cells'],
      outputs: ['diffusion'],
      check: withinPercent(0.2),
      rows: [
        [6, 0.5, 'periodic', '0.2901'],
        [8, 0.5, 'periodic', '0.2849'],
        [12, 0.5, 'periodic', '0.2823'],
        [6, 1, 'periodic', '0.2407'],
        [8, 1, 'periodic', '0.1912'],
        [12, 1, 'periodic', '0.1422'],
        [6, 0, 'periodic', '0.2901'],
        [6, 1, 64, '0.2125'],
        [6, 0.5, 64, '0.2202'],
        [6, 0, 64, '0.2406'],
      ],
      run: ({ order, convection, cells }) =>
        analysisOf({ family: 'coupled', order }).stabilityLimit('diffusion', {
          convection,
          cells: cells === 'periodic' ? undefined : cells,
        }),
    },
    {
      title: 'Other limits',
      setup: 'The largest stable ν Δt / h² of the uncoupled schemes, and Δt / h³ for the third derivative.',
      inputs: ['of', 'order'],
      outputs: ['limit'],
      check: toLastDigit(1),
      rows: [
        ['diffusion', 4, '0.4642'],
        ['diffusion', 6, '0.4062'],
        ['diffusion', 8, '0.3728'],
        ['diffusion', 12, '0.3425'],
        ['dispersion', 6, '0.272'],
        ['dispersion', 8, '0.214'],
        ['dispersion', 12, '0.163'],
      ],
      run: ({ of, order }) => analysisOf({ order }).stabilityLimit(of),
    },
    {
      title: 'Figures 14 to 17',
      setup: 'The greatest real part in the spectrum of convection from an inlet to an outlet.',
      inputs: ['family', 'order', 'outletOrder', 'cells'],
      outputs: ['realPart'],
      check: atMost(),
      rows: [
        ['Padé', 4, 3],
        ['Padé', 4, 4],
        ['Padé', 6, 5],
        ['Padé', 6, 6],
        ['coupled', 6, 6],
      ].flatMap((scheme) => [32, 64, 128].map((cells) => [...scheme, cells, '0'])),
      run: ({ cells, ...scheme }) =>
        greatest(
          analysisOf(scheme)
            .spectrum({ convection: 1, cells })
            .map(([real]) => real),
        ),
    },
    {
      title: 'Reflection and group velocity',
      setup:
        'At order 4: the size of the published reflection ratio over s to the order of the outlet, at s = 0.01, and the group velocities at three and two cells a wave.',
      inputs: ['outletOrder'],
      outputs: ['reflection', 'atThree', 'atTwo'],
      check: { reflection: withinPercent(0.2), atThree: plusOrMinus(1e-8), atTwo: plusOrMinus(1e-8) },
      rows: [
        [3, 1 / 72, '0', '-3'],
        [4, 1 / 96, '0', '-3'],
      ],
      run({ outletOrder }) {
        const { reflection, groupVelocity } = analysisOf({ order: 4, outletOrder });
        return {
          reflection: Math.hypot(...reflection(0.01).published) / 0.01 ** outletOrder,
          atThree: groupVelocity((2 * Math.PI) / 3),
          atTwo: groupVelocity(Math.PI),
        };
      },
    },
    {
      title: 'Characteristic steps',
      setup:
        "The greatest gain of a step of the published `characteristic: 'hermite'`, which is unstable, and of `'parabola'`.",
      inputs: ['characteristic', 'cfl'],
      outputs: ['gain'],
      check: plusOrMinus(0.001),
      rows: [
        ['hermite', 0.1, '1.008'],
        ['hermite', 0.5, '1.113'],
        ...[0.1, 0.5, 1].map((cfl) => ['parabola', cfl, '1', { check: plusOrMinus(1e-12) }]),
      ],
      run({ characteristic, cfl }) {
        const u = Array.from({ length: 128 }, (_, cell) => Number(cell === 0));
        const simulation = createSimulation({
          ...problems.advectedBell({ cells: 128 }),
          initial: { u },
          scheme: padeFiniteVolume({ characteristic }),
          cfl,
        });
        simulation.step();
        const response = simulation.field('u');
        const partOf = (wave, k) =>
          response.reduce((sum, value, cell) => sum + value * wave((Math.PI * k * cell) / 64), 0);
        return greatest(u.map((_, k) => Math.hypot(partOf(Math.cos, k), partOf(Math.sin, k))));
      },
    },
  ],
};
